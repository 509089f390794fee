"""Load-slip records after EN 1994-1-1, annex B."""

from collections.abc import Sequence

import numpy as np

from reliability.studies.views.notation import plain_text
from reliability.studies.views.plotting import REFERENCE, Figure, new_figure, series
from reliability.studies.views.presentation import Cell, ResultData, Table
from reliability.studies.views.quantities import quantity
from reliability.studies.views.shown_units import FORCE, LENGTH, PERCENT

SOURCES: Sequence[str] = (
    "EN 1994-1-1:2004, Design of composite steel and concrete structures, annex B: Standard tests",
)

_RULES = {
    "least peak": "the least peak less 10 %",
    "annex D": "the 5 % fractile after EN 1990, annex D",
    None: "too few tests",
}
# A specimen's keys, with their quantities and their headings in a file.
_COLUMNS = {
    "peak": ("peak", "peak_N"),
    "slip_at_peak": ("slip_at_peak", "slip_at_peak_mm"),
    "stiffness": ("connectors.stiffness", "stiffness_N_per_mm"),
    "slip_capacity": ("slip_capacity", "slip_capacity_mm"),
}
_NAMED_IN_LEGEND = 6


def summary(result: ResultData) -> list[Table]:
    annex_b, law = result["annex_b"], result["mean_law"]
    headline: list[tuple[str, Cell]] = [
        quantity("annex_b.resistance").row(annex_b["resistance"]),
        quantity("annex_b.slip_capacity").row(annex_b["slip_capacity"], ".3g"),
        ("Ductile (6.6.1.1)", annex_b["ductile"]),
        ("P_Rk is", _RULES[annex_b["rule"]]),
        ("Largest deviation of a peak", PERCENT.text(annex_b["deviation"], ".1f")),
    ]
    shown = {key: quantity(path) for key, (path, _) in _COLUMNS.items()}
    rows: list[list[Cell]] = [
        [plain_text(s["name"]), *(q.measure.cell(s[key]) for key, q in shown.items()), s["failed"]]
        for s in result["specimens"]
    ]
    headings = ["Specimen", *(q.heading for q in shown.values()), "Failed"]
    means = [
        (q.title, q.measure.text(law[key]) + (f", CoV {cov:.3f}" if cov is not None else ""))
        for key, q in shown.items()
        if key in law
        for cov in [law[f"{key}_cov"]]
    ]
    return [
        Table("One connector after EN 1994-1-1, B.2.5", headline),
        Table("Specimens", rows, headings),
        Table(f"Mean law of {result['count']} tests", means),
    ]


def method(result: ResultData) -> str:
    return (
        "Each record is reduced to its first loading: load cycles are left out, and noise is "
        "averaged by a least-squares polyline. If no peak lies more than 10 % from the mean of at "
        "least three, P_Rk is the least peak less 10 %; otherwise it takes six tests and is their "
        "5 % fractile after EN 1990, annex D. A specimen's slip capacity is its largest slip at "
        "P_Rk, and δ_uk the least of these less 10 % (EN 1994-1-1, B.2.5). The stiffness is the "
        "secant at 0.7 P_Rk. The mean law averages slip and force at like stages of the tests, so "
        "that it has their mean peak and their mean slip capacity."
    )


def tables(result: ResultData) -> dict[str, Table]:
    specimens = result["specimens"]
    rows = [[s["name"], *(s[key] for key in _COLUMNS), s["failed"]] for s in specimens]
    headings = ["specimen", *(heading for _, heading in _COLUMNS.values()), "failed"]
    meanings = {heading: quantity(path) for path, heading in _COLUMNS.values()}
    curves = [[s["name"], *point] for s in specimens for point in s["curve"]]
    return {
        "specimens": Table("Specimens", rows, headings, meanings),
        "mean_law": Table("Mean law", result["mean_law"]["curve"], ["slip_mm", "force_N"]),
        "curves": Table("First loading", curves, ["specimen", "slip_mm", "force_N"]),
    }


def figures(result: ResultData) -> dict[str, Figure]:
    figure, (axes,) = new_figure(
        caption="Push-out records of one connector, their mean law, and each slip capacity at the "
        "characteristic load.",
        height=2.7,
    )
    annex_b, specimens = result["annex_b"], result["specimens"]
    for index, specimen in enumerate(specimens):
        slips, forces = np.transpose(specimen["record"])
        style, label = series(index), plain_text(specimen["name"])
        if len(specimens) > _NAMED_IN_LEGEND:
            style, label = {"color": "0.6", "linestyle": "-"}, "Records"
        axes.plot(LENGTH.of(slips), FORCE.of(forces), label=label, linewidth=0.6, **style)
    slips, forces = np.transpose(result["mean_law"]["curve"])
    axes.plot(
        LENGTH.of(slips), FORCE.of(forces), "-", color="0.05", linewidth=1.6, label="Mean law"
    )
    capacities = LENGTH.of([specimen["slip_capacity"] for specimen in specimens])
    at = FORCE.of([np.interp(s["slip_capacity"], *np.transpose(s["curve"])) for s in specimens])
    axes.plot(capacities, at, "o", color="0.05", markerfacecolor="white", label="δ_u")
    if annex_b["rule"]:
        level, capacity = annex_b["resistance"], annex_b["slip_capacity"]
        axes.axhline(FORCE.cell(level), label=f"P_Rk = {FORCE.text(level)}", **REFERENCE)
        label = f"δ_uk = {LENGTH.text(capacity, '.3g')}"
        axes.axvline(LENGTH.cell(capacity), label=label, **REFERENCE).set_linestyle(":")
    axes.set(xlabel=quantity("slip").label, ylabel=quantity("connector_force").label)
    axes.set(xlim=(0, None), ylim=(0, None))
    return {"records": figure}
