"""A test's measured value beside the computed one, in one unit."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from composite_fe.dimensions import base_unit_of
from composite_fe.errors import InputError
from composite_fe.inputs import FieldError, offer
from composite_fe.units import Unit
from reliability.studies.comparison.structures import growing_load
from reliability.studies.paths import FieldPath, dotted, leaves, split_path, value_at
from reliability.studies.sweep.display import result_unit

# The results that are multiples of a beam's growing loads.
_LOAD_FACTORS = ("load_factor", "elastic_limit")


@dataclass(frozen=True)
class Pair:
    """Both values in `unit`. The mode is the one that the result holds beside the computed key."""

    measured: float
    computed: float
    unit: str
    mode: str | None


def measured_value(written: Any) -> tuple[float, str | None]:
    """In N and mm, with that unit if the test states one. Raises InputError."""
    if written is None:
        raise InputError("it has no measured value")
    try:
        stated = Unit.of(written).name
        unit = base_unit_of(stated) if stated else None
        value = Unit(unit or "").convert(written)
    except ValueError as error:
        raise InputError(f"the measured value: {error}") from None
    if type(value) not in (int, float) or not value:
        raise InputError(f"the measured value must be a number other than 0, not {written!r}")
    return float(str(value)), unit


def pair(written: Any, key: str, result: Mapping[str, Any]) -> Pair:
    """Raises InputError for a fault of this test, and FieldError for one of `key`."""
    measured, unit = measured_value(written)
    path = split_path(key)
    computed, own = _computed(path, result), result_unit(result["kind"], key, [{key: 0}])
    if unit and path[-1] in _LOAD_FACTORS:
        from composite_fe.beam import Beam

        computed *= growing_load(Beam.parse(result["study"]["beam"]), unit)
    elif unit is not None and own and unit != own:
        raise InputError(f"the measured value is in {unit or 'no unit'}, but {key} is in {own}")
    if measured * computed <= 0:
        raise InputError(f"the measured {measured:g} and the computed {computed:g} have no ratio")
    return Pair(measured, computed, unit or own, value_at(result, [*path[:-1], "mode"]))


def _computed(path: FieldPath, result: Mapping[str, Any]) -> float:
    """Of values along the structure, the largest in size."""
    value = value_at(result, path)
    if isinstance(value, list) and value and all(type(v) in (int, float) for v in value):
        value = max(map(abs, value))
    if type(value) in (int, float):
        return float(value)
    table = value_at(result, path[:-1])
    is_null = path[-1] in table if isinstance(table, Mapping) else path[0] in result
    if value is None and is_null:
        reason = result.get("not_applicable", {}).get(path[0])
        raise InputError(f"its result has no {dotted(path)}" + (f": {reason}" if reason else ""))
    numbers = [
        dotted(at)
        for at, leaf in leaves({k: v for k, v in result.items() if k != "study"})
        if isinstance(leaf, float) and len(at) <= 2
    ]
    raise FieldError(
        "computed",
        f"the result of a {result['kind']} has no number `{dotted(path)}`; "
        + offer(dotted(path), numbers),
    )
