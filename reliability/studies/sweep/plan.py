"""The points of a sweep, validated before any of them is computed."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from composite_fe.errors import InputError
from composite_fe.inputs import numeric_fields
from composite_fe.units import Unit
from reliability.errors import ProblemError
from reliability.studies.catalogue import study_class
from reliability.studies.paths import FieldPath, common, dotted, leaves, merged, value_at
from reliability.studies.provenance import outside_sources
from reliability.studies.reading.field_units import STRUCTURES, unit_in_study
from reliability.studies.reading.overridden import OverriddenField, overridden_warnings
from reliability.studies.single import checked_study
from reliability.studies.strict_json import plain
from reliability.studies.study import Context, Study
from reliability.studies.sweep.checkpoint import checkpoint_key
from reliability.studies.sweep.grid import CASE, SweepGrid, read_grid


@dataclass(frozen=True)
class Point:
    """`key` digests all the inputs of the result. A refused point has an `error` instead."""

    values: dict[str, Any]
    study: Mapping[str, Any]
    key: str = ""
    error: str = ""
    sources: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Plan:
    """`units` are those of the swept fields; `shared` is what all valid points have in common."""

    grid: SweepGrid
    points: list[Point]
    units: dict[str, str]
    shared: Mapping[str, Any]


def plan_sweep(written: Mapping[str, Any], context: Context) -> Plan:
    """Refuses the sweep if none of its points is valid."""
    model, grid = study_class(written.get("kind")), read_grid(written)
    _, first = next(grid.points())
    units = {
        path: unit_in_study(model, first, path) or _written_unit(grid, path) for path in grid.fields
    }
    points, shared, overridden = [], None, list[OverriddenField]()
    for settings, study in grid.points():
        values = {
            dotted(path): plain(settings[path])
            if path == CASE
            else _in_unit(settings.get(path, value_at(study, path)), unit)
            for path, unit in units.items()
        }
        point, filled, own = _validate(values, study, context)
        overridden += own
        points.append(point)
        if context.progress is not None:
            context.progress("checking points", len(points), grid.count)
        if filled is not None:
            shared = filled if shared is None else common(shared, filled)
    if shared is None:
        raise InputError(no_point_message(points[0].values, points[0].error))
    context.warn(*overridden_warnings(overridden, "points of the sweep"))
    return Plan(grid, points, {dotted(path): unit for path, unit in units.items()}, shared)


def check_sweep(written: Mapping[str, Any], context: Context) -> None:
    """Warn of each point that a run would refuse."""
    points = plan_sweep(written, context).points
    for point in points:
        if point.error:
            context.warn(f"the point {point_label(point.values)} will fail: {point.error}")


def filled_study(written: Mapping[str, Any], plan: Plan, folder: Path) -> dict[str, Any]:
    """The study with the defaults that hold at every point, as far as it stays the same sweep."""
    study: dict[str, Any] = {**plain(written), "kind": plan.shared["kind"]}
    filled = merged(study, plan.shared, overwrite=False)
    with suppress(InputError):
        again = plan_sweep(filled, Context(folder))
        if [point.key for point in again.points] == [point.key for point in plan.points]:
            return filled
    return study


def point_label(values: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in values.items())


def no_point_message(values: Mapping[str, Any], error: str) -> str:
    return f"{error}\nEvery point of the sweep fails; this is the first, {point_label(values)}."


def _validate(
    values: dict[str, Any], study: Mapping[str, Any], context: Context
) -> tuple[Point, dict[str, Any] | None, list[OverriddenField]]:
    own = Context(context.folder)
    try:
        parsed = checked_study(study, own)
    except (InputError, ProblemError) as error:
        return Point(values, study, error=str(error)), None, []
    finally:
        context.warn(*own.warnings)
    filled, sources = plain(parsed), outside_sources(study, parsed, context.folder)
    key = checkpoint_key(sources, {**filled, "title": None, "display": None})
    return Point(values, study, key, sources=sources), filled, [*_overridden(parsed, filled)]


def _overridden(study: Study, filled: Mapping[str, Any]) -> Iterator[OverriddenField]:
    """The fields of the structure whose `[random]` table has a mean of its own."""
    if not (tables := filled.get("random")):
        return
    from reliability.studies.reading.inputs.random_table import RandomInput

    values = dict(value_at(filled, ("model", "parameters")) or {})
    for name in STRUCTURES:
        values |= {dotted(path): value for path, value in leaves(filled.get(name) or {})}
        values |= numeric_fields(getattr(study, name, None))  # those that a grade gives too
    for path, table in tables.items():
        # A family's shared tables may be complete only in its girders.
        with suppress(ValueError):
            if values.get(path) is not None and not RandomInput.parse(table).follows_field:
                yield path, table, float(np.min(np.array(values[path], dtype=float)))


def _written_unit(grid: SweepGrid, path: FieldPath) -> str:
    """For a field that takes any unit: that of its first value, if every value states one."""
    units = []
    for _, study in grid.points():
        value, unit = value_at(study, path), ""
        with suppress(ValueError):
            unit = Unit.of(value).name
        if not re.fullmatch(r"[^\W\d]\S*", unit):
            return ""
        units.append(unit)
    return units[0]


def _in_unit(value: Any, unit: str) -> Any:
    """A quantity as a number in its field's unit. A choice or a faulty value stays as it is."""
    with suppress(ValueError):
        value = Unit(unit).convert(value)
    return plain(value)
