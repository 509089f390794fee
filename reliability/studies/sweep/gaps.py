"""Why a point of a sweep lacks a figure, or an end of its interval."""

from collections.abc import Iterator, Mapping
from typing import Any

from composite_fe_shared.messages import listed
from reliability.studies.sweep.columns import result_column
from reliability.studies.views.notation import plain_text
from reliability.studies.views.presentation import ResultData, Table

OPEN_END = "open"
_MOST_REASONS, _MOST_POINTS = 12, 8
_OPEN_FACTOR = (
    "no lower end: within the sampling error, every factor reaches the target",
    "no upper end: within the sampling error, no factor reaches the target",
)


def gap_tables(sweep: ResultData) -> list[Table]:
    """The reasons for the dashes and open intervals of the points that have an answer."""
    points: dict[tuple[str, str], list[int]] = {}
    for key in sweep["show"]:
        column = result_column(sweep, key)
        for index, point in enumerate(sweep["points"]):
            found = _reasons(key, point, column.intervals[index] or ())
            for reason in () if point["error"] else found:
                points.setdefault((column.title, reason), []).append(index + 1)
    rows = [
        (listed(at, _MOST_POINTS), title, plain_text(reason))
        for (title, reason), at in points.items()
    ]
    title = "Missing figures and open intervals"
    if len(rows) > _MOST_REASONS:
        title += f", the first {_MOST_REASONS} of {len(rows)}"
    return [Table(title, rows[:_MOST_REASONS], ("Points", "Figure", "Reason"))] if rows else []


def _reasons(key: str, point: Mapping[str, Any], ends: tuple[float | None, ...]) -> Iterator[str]:
    if point["results"].get(key) is None:
        yield _why_missing(key, point)
        return
    for side, end in enumerate(ends):
        if end is None and key.startswith("gamma_v"):
            yield _OPEN_FACTOR[side]
        elif end is None:
            yield f"no {('lower', 'upper')[side]} end: too few samples bound it on that side"


def _why_missing(key: str, point: Mapping[str, Any]) -> str:
    results, parts = point["results"], key.split(".")
    for length in range(len(parts), 0, -1):
        table = ".".join(parts[:length])
        if reason := results.get(f"{table}.reason") or results.get(f"not_applicable.{table}"):
            return str(reason)
    if parts[-1] == "beta" and results.get(".".join([*parts[:-1], "pf"])) in (0, 1):
        outcome = "survival" if results[".".join([*parts[:-1], "pf"])] else "failure"
        return f"no {outcome} was found, so β has no finite value"
    if parts[0] in ("response", "state") and results.get(parts[0], "") is None:
        return "the structure fails before the given load"
    if parts[0] == "achieved":
        return "β at the code's factor lies too far from the target to be estimated"
    for warning in point["warnings"]:
        if warning.startswith((f"{parts[0]}:", f"{parts[0]}.")):
            return str(warning)
    return "does not apply to the study at this point"
