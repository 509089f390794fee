"""Which fields of a beam can be sampled, over what range, and the check of sampled arrays."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from composite_fe.arrays import FloatArray
from composite_fe.beam.model.applied_loads import SELF_WEIGHTS
from composite_fe.beam.model.beam import Beam
from composite_fe.beam.model.fields import CONNECTOR_FIELDS, Fields, connector_values
from composite_fe.beam.model.loads import LOAD_UNITS, Load
from composite_fe.beam.solver.girders import crushing_strain
from composite_fe.errors import InputError
from composite_fe.grades import usual_tensile_strength
from composite_fe.inputs import Input, numeric_fields, offer
from composite_fe.units import unit_at

_POSITIONS = ("at", "start", "end", "first", "positions")
# They choose a factor of a design rule, and are no property of the girder.
_DESIGN_KEYS = (".factor", ".psi_0", ".deck.thickness")


class FieldRange(NamedTuple):
    """A field's value and unit, and its bounds, which an `open` range excludes at the bottom."""

    value: float | FloatArray
    unit: str
    lower: float
    upper: float
    open: bool


def sampled_fields(beam: Beam) -> dict[str, float | FloatArray]:
    """The value of every field that can be sampled, also where it follows from others."""
    skipped = ("connectors.curve", "connectors.records", *CONNECTOR_FIELDS)
    values: dict[str, float | FloatArray] = {
        path: float(value)
        for path, value in numeric_fields(beam)
        if not (path.startswith(skipped) or path.endswith(_DESIGN_KEYS))
    }
    values |= {load.path: load.nominal for load in beam.applied_loads}
    for path in CONNECTOR_FIELDS:
        if (each := connector_values(beam, path.partition(".")[2])) is not None:
            values[path] = each
    values["steel.b_top"], values["steel.tf_top"] = beam.steel.dimensions()[4:6]
    if beam.steel.fy is not None:
        values.setdefault("steel.fy_web", beam.steel.fy)
        if values["steel.b_top"]:
            values.setdefault("steel.fy_top", beam.steel.fy)
    if beam.steel.law == "quad-linear":
        values.setdefault("steel.fu", float(usual_tensile_strength(values["steel.fy"])))
    if beam.slab.law != "elastic":
        values.setdefault("slab.strain_limit", crushing_strain(beam))
    return values


def _owner(beam: Beam, path: str) -> tuple[Input, str]:
    """The innermost input on a path, and the name of its field."""
    owner: Input = beam
    part: object = beam
    field = path
    for name in path.split("."):
        if isinstance(part, tuple):
            part = part[int(name)]
        elif isinstance(part, Input):
            owner, field, part = part, name, getattr(part, name)
    return owner, field


# Every call of a solver asks for the fields of the same beam.
_known_fields = lru_cache(maxsize=16)(sampled_fields)


@lru_cache(maxsize=256)
def field_range(beam: Beam, path: str) -> FieldRange:
    """Describe the field at `path`, or refuse it."""
    values = _known_fields(beam)
    if path not in values:
        raise InputError(f"{path}: the beam gives no such number; {offer(path, values)}")
    if path in SELF_WEIGHTS:
        return FieldRange(values[path], LOAD_UNITS["uniform"], 0.0, np.inf, open=False)
    owner, name = _owner(beam, path)
    if isinstance(owner, Load) and name == "value":
        lower, upper = (-np.inf, 0.0) if owner.value < 0 else (0.0, np.inf)
        return FieldRange(owner.value, LOAD_UNITS[owner.type], lower, upper, open=False)
    info = type(owner).model_fields[name]
    unit = unit_at(type(owner), [name]) or ""
    if name in _POSITIONS:
        return FieldRange(values[path], unit, 0.0, beam.length, open=False)
    positive = path in CONNECTOR_FIELDS or any(hasattr(rule, "gt") for rule in info.metadata)
    upper = next((0.99 * rule.lt for rule in info.metadata if hasattr(rule, "lt")), np.inf)
    return FieldRange(values[path], unit, 0.0, upper, open=positive)


def _checked_field(path: str, values: ArrayLike, allowed: FieldRange) -> FloatArray:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{path}: the samples must be an array of numbers") from None
    shape = np.shape(allowed.value)
    if shape and array.ndim == 1:
        array = np.broadcast_to(array[:, None], (len(array), *shape))
    if array.ndim == 0 or array.shape[1:] != shape:
        wanted = f"(samples, {shape[0]}) or (samples,)" if shape else "(samples,)"
        raise InputError(f"{path}: the samples have shape {array.shape}, not {wanted}")
    # A load may change its direction.
    lower, upper = (-np.inf, np.inf) if path.endswith(".value") else allowed[2:4]
    for value in (array.min(), array.max()) if array.size else ():
        if not (np.isfinite(value) and lower <= value <= upper) or (allowed.open and value == 0):
            bounds = f"{'above ' if allowed.open else ''}{lower:g} to {upper:g}"
            raise InputError(f"{path}: a sample is {value:g}, outside its range ({bounds})")
    return array


def checked_samples(beam: Beam, samples: Mapping[str, ArrayLike]) -> tuple[Fields, int]:
    """The samples as arrays of floats, and their number: 1 if no field is sampled."""
    arrays = {
        path: _checked_field(path, values, field_range(beam, path))
        for path, values in samples.items()
    }
    counts = {len(array) for array in arrays.values()} or {1}
    if len(counts) > 1:
        lengths = ", ".join(f"{path} has {len(array)}" for path, array in arrays.items())
        raise InputError(f"samples: every field needs the same number, but {lengths}")
    if "connectors.resistance" in arrays and any(".stud." in path for path in arrays):
        raise InputError("connectors.resistance: follows from `stud`; sample only one of them")
    return Fields(beam, arrays), counts.pop()
