"""A result against one swept field, with a curve for each combination of the others."""

import math
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from reliability.studies.sweep.columns import SweepColumn
from reliability.studies.views.notation import as_text, plain_text, shortened
from reliability.studies.views.plotting import legend, new_figure, series
from reliability.studies.views.presentation import Cell, cell_text
from reliability.studies.views.quantities import lower

_MAX_CURVES = 20
_MAX_NAMED_TICKS = 30


def curves_figure(axes: list[SweepColumn], result: SweepColumn) -> Figure:
    """The first numeric axis runs along x. Failed points leave gaps."""
    varied = [axis for axis in axes if len(set(axis.values)) > 1] or axes
    across = next((axis for axis in varied if axis.is_numeric), varied[0])
    others = [axis for axis in varied if axis is not across]
    caption = f"{result.title} against {lower(across.title)}."
    caption += " Bars are confidence intervals." * any(result.intervals)
    figure, (panel,) = new_figure(caption=caption)
    x = _place(panel, across)
    curves: dict[tuple[Cell, ...], list[int]] = {}
    for index in sorted(range(len(x)), key=x.__getitem__):
        curves.setdefault(tuple(axis.values[index] for axis in others), []).append(index)
    if len(curves) > _MAX_CURVES:
        _draw(panel, x, result, list(range(len(x))), series(0, line=False))
    else:
        for number, points in enumerate(curves.values()):
            _draw(panel, x, result, points, series(number, line=across.is_numeric, marker=True))
        if others:
            lines = [container[0] for container in panel.containers]
            for line, key in zip(lines, curves, strict=True):
                line.set_label("; ".join(map(_label, key)))
            legend(figure, lines, "; ".join(axis.label for axis in others))
    panel.set(xlabel=across.label, ylabel=result.label)
    if _spans_decades([value for value in result.values if isinstance(value, int | float)]):
        panel.set_yscale("log")
    return figure


def _place(panel: Axes, across: SweepColumn) -> list[float]:
    """Set up the x axis and return each point's place on it."""
    if across.is_numeric:
        places = [_number(value) for value in across.values]
        if _spans_decades(places):
            panel.set_xscale("log")
        elif all(isinstance(value, int) for value in across.values):
            panel.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        return places
    order = {value: place for place, value in enumerate(dict.fromkeys(across.values))}
    named = list(order)[:: math.ceil(len(order) / _MAX_NAMED_TICKS)]
    panel.set_xticks([order[v] for v in named], [_label(v, 30) for v in named])
    if sum(len(str(value)) + 2 for value in named) > 45:
        panel.tick_params("x", labelrotation=90)
    panel.set_xlim(-0.5, len(order) - 0.5)
    return [order[value] for value in across.values]


def _draw(
    panel: Axes, x: list[float], result: SweepColumn, points: list[int], style: dict[str, Any]
) -> None:
    y = [_number(result.values[index]) for index in points]
    ends = [result.intervals[index] or (None, None) for index in points]
    bars = [
        [abs(_number(end[side]) - v) for end, v in zip(ends, y, strict=True)] for side in (0, 1)
    ]
    sampled = any(result.intervals)
    across = [x[index] for index in points]
    panel.errorbar(across, y, bars if sampled else None, elinewidth=0.7, **style)


def _number(value: Cell) -> float:
    return float(value) if isinstance(value, int | float) else math.nan


def _spans_decades(values: list[float]) -> bool:
    return bool(values) and min(values) > 0 and max(values) >= 100 * min(values)


def _label(value: Cell, width: int = 60) -> str:
    return plain_text(shortened(as_text(cell_text(value)), width))
