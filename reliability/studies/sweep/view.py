"""How a sweep of any kind is shown. This module fulfils `presentation.View`."""

import math

from reliability.studies.catalogue import figures_of, view_of
from reliability.studies.sweep.columns import SweepColumn, as_cell, field_column, result_column
from reliability.studies.sweep.display import result_unit
from reliability.studies.sweep.gaps import OPEN_END, gap_tables
from reliability.studies.views.notation import plain_text
from reliability.studies.views.plotting import Figure
from reliability.studies.views.presentation import Cell, ResultData, Table, cell_text
from reliability.studies.views.quantities import lower, quantity

SOURCES: tuple[str, ...] = ()

_MAX_ROWS = 60
_MAX_FAILURES = 10


def summary(result: ResultData) -> list[Table]:
    sweep = result["sweep"]
    points = sweep["points"]
    title = f"Sweep of {len(points)} points"
    if len(points) > _MAX_ROWS:
        title += f", the first {_MAX_ROWS} (sweep.csv has all)"
    shown = [_points(sweep, min(len(points), _MAX_ROWS), title), *gap_tables(sweep)]
    failed = [
        (n, plain_text(" ".join(p["error"].split()))) for n, p in enumerate(points, 1) if p["error"]
    ]
    if failed:
        title = f"Failed points: {len(failed)}"
        shown.append(Table(title, failed[:_MAX_FAILURES], ("Point", "Cause")))
    return shown


def _points(sweep: ResultData, count: int, title: str) -> Table:
    columns = [field_column(sweep, name) for name in sweep["axes"]]
    columns += [result_column(sweep, key) for key in sweep["show"]]
    rows = [[n + 1, *(_cell(column, n) for column in columns)] for n in range(count)]
    if any(any(column.intervals) for column in columns):
        title += "; confidence intervals in brackets"
    return Table(title, rows, ["Point", *(column.label for column in columns)])


def method(result: ResultData) -> str:
    sweep = result["sweep"]
    first = sweep["first"]["result"]
    swept = " and ".join(lower(quantity(name).title) for name in sweep["axes"])
    return (
        f"The study was run once for each combination of {swept}. Each point "
        "gives what that study gives on its own. Points with one seed share their random numbers, "
        "so their sampling errors are not independent. The sketch, if there is one, and the rest "
        f"of this section describe point {sweep['first']['index'] + 1}.\n\n"
        + view_of(first).method(first)
    )


def tables(result: ResultData) -> dict[str, Table]:
    """One row for each point, with every single value of its result, in the study's bare units."""
    sweep = result["sweep"]
    points, fields = sweep["points"], sweep["fields"]
    results = [point["results"] for point in points]
    found = (key for values in results for key, value in values.items() if value is not None)
    names = dict.fromkeys([*sweep["show"], *found])
    keys = {key: result_unit(result["kind"], key, results) for key in names}
    rows = [
        [
            number,
            *(as_cell(point["values"][name]) for name in fields),
            point["status"],
            *(point["results"].get(key) for key in keys),
            point["error"],
            " | ".join(point["warnings"]),
        ]
        for number, point in enumerate(points, start=1)
    ]
    columns = ["point", *_headings(fields), "status", *_headings(keys), "error", "warnings"]
    return {"sweep": Table("Every point of the sweep", rows, columns)}


def readable_tables(result: ResultData) -> dict[str, Table]:
    """For the report and LaTeX: every point, but only the shown results."""
    sweep = result["sweep"]
    return {"sweep": _points(sweep, len(sweep["points"]), "Every point of the sweep")}


def figures(result: ResultData) -> dict[str, Figure]:
    from reliability.studies.sweep.curves import curves_figure

    sweep = {**result["sweep"], "points": _placeable(result["sweep"])}
    first = sweep["first"]["result"]
    drawn = {k: v for k, v in figures_of(first).items() if k == "structure"}
    axes = [field_column(sweep, name) for name in sweep["axes"]]
    for key in sweep["show"]:
        column = result_column(sweep, key)
        if column.is_numeric:
            stem = key.removesuffix(".value").replace(".", "_")
            drawn[f"sweep_{stem}"] = curves_figure(axes, column)
    return drawn


def _placeable(sweep: ResultData) -> list[ResultData]:
    """Without the points that failed on a value which is no number, on an axis of numbers."""
    points: list[ResultData] = sweep["points"]
    for name in sweep["axes"]:
        numeric = [p for p in points if type(p["values"][name]) in (int, float)]
        if sum(not p["error"] for p in numeric) == sum(not p["error"] for p in points):
            points = numeric
    return points


def _cell(column: SweepColumn, index: int) -> Cell:
    value, interval = column.values[index], column.intervals[index]
    if interval is None:
        return value
    return "{} ({} to {})".format(*_resolving(value, *interval))


def _resolving(value: Cell, low: float | None, high: float | None) -> list[str]:
    """Texts with the same decimals, and enough of them to tell the interval's ends apart."""
    if isinstance(value, float) and low is not None and high is not None:
        width = high - low
        if width > 0 and 1e-3 <= abs(value) < 1e9:
            decimals = max(0, -math.floor(math.log10(max(width / 2, 1e-9 * abs(value)))))
            decimals = max(decimals, 2 - math.floor(math.log10(abs(value))))
            return [f"{number:.{decimals}f}" for number in (value, low, high)]
    return [cell_text(value), *(OPEN_END if end is None else cell_text(end) for end in (low, high))]


def _headings(units: dict[str, str]) -> list[str]:
    return [f"{name} ({unit})" if unit else name for name, unit in units.items()]
