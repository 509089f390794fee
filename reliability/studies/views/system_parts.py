"""What the views of systems and joints share."""

import math
from collections.abc import Sequence

from reliability.studies.views.plotting import Axes
from reliability.studies.views.presentation import ResultData, Table
from reliability.studies.views.shown_units import PERCENT

PRIEBE = (
    "H. Priebe, Probabilistische Bemessung von Verbundträgern, master's thesis, RWTH Aachen, 2022"
)
_MOST_NAMED = 12


def probability(log10: float | None) -> str:
    """From its logarithm, so that it does not underflow."""
    if log10 is None:
        return "–"
    if log10 > -300:
        return f"{10**log10:.3g}"
    exponent = math.floor(round(log10, 3))
    return f"{10 ** (log10 - exponent):.3g}e{exponent}"


def sequence_table(sequences: Sequence[ResultData], what: str) -> Table:
    rows = []
    for sequence in sequences:
        order = [str(index) for index in sequence["order"]]
        shown = order if len(order) <= _MOST_NAMED else [*order[: _MOST_NAMED - 2], "…", order[-1]]
        box = probability(sequence["log10_probability"])
        rows.append((" ".join(shown), PERCENT.text(sequence["share"], ".1f"), box))
    columns = (f"Order of {what}, from 0", "Failures that start so", "Probability")
    return Table("Likeliest sequences", rows, columns)


def count_axis(axes: Axes, counts: Sequence[int], label: str) -> None:
    from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

    axes.set_xlabel(label)
    if max(counts) > 60 * min(counts):
        axes.set_xscale("log")
        axes.xaxis.set(
            major_locator=LogLocator(subs=(1, 3) if max(counts) < 2000 else (1,)),
            minor_formatter=NullFormatter(),
        )
        axes.xaxis.set_major_formatter("{x:g}")
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
