"""A column's numbers by dotted path, with sampled arrays in the place of some of them."""

from collections.abc import Mapping
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from composite_fe.arrays import FloatArray
from composite_fe.column.model import Column
from composite_fe.errors import InputError
from composite_fe.inputs import numeric_fields, offer, set_field
from composite_fe.units import unit_at

_SIGNED = ("head_moment", "eccentricity", "horizontal_force", "inclination")
_MAY_VANISH = ("axial_force", "cover", "creep_ratio", "hardening")


def column_fields(column: Column) -> dict[str, float]:
    """Every number that can vary. A head moment or eccentricity that is left out is 0."""
    return {"head_moment": 0.0, "eccentricity": 0.0} | dict(numeric_fields(column))


def with_fields(column: Column, values: Mapping[str, float | None]) -> Column:
    """The column with other numbers at these dotted paths. None removes a load."""
    fields = column.model_dump(mode="json")
    for path, value in values.items():
        set_field(fields, path, value, "column")
    return Column.parse(fields)


@cache
def field_unit(path: str) -> str:
    """The unit of a field's bare numbers."""
    return unit_at(Column, path.split(".")) or ""


def is_signed(path: str) -> bool:
    """Whether a field may be negative."""
    return path in _SIGNED


def may_vanish(path: str) -> bool:
    """Whether a field that may not be negative may be zero."""
    return path.rpartition(".")[2] in _MAY_VANISH


def sampled_fields(
    column: Column, samples: Mapping[str, ArrayLike] | None
) -> tuple[dict[str, float | FloatArray], int]:
    """The fields with `samples` in their places, checked, and the number of samples."""
    fields: dict[str, float | FloatArray] = dict(column_fields(column))
    counts = set()
    for path, given in (samples or {}).items():
        if path not in fields and path != "axial_force":
            raise InputError(f"samples: the column has no number `{path}`; {offer(path, fields)}")
        fields[path] = values = _checked(path, given)
        counts.add(len(values))
    if len(counts - {1}) > 1:
        raise InputError(f"samples: the arrays differ in length, {sorted(counts)}")
    if "axial_force" not in fields:
        raise InputError("axial_force: is needed; give the compressive force on the column")
    return fields, max(counts - {1}, default=1)


def _checked(path: str, given: ArrayLike) -> FloatArray:
    try:
        values = np.atleast_1d(np.asarray(given, dtype=float))
    except (TypeError, ValueError):
        raise InputError(f"samples.{path}: must be numbers") from None
    if values.ndim != 1:
        raise InputError(f"samples.{path}: needs one value per sample, not shape {values.shape}")
    if not np.isfinite(values).all():
        raise InputError(f"samples.{path}: holds NaN or an infinity")
    if not is_signed(path) and (values < 0 if may_vanish(path) else values <= 0).any():
        wanted = "must not be negative" if may_vanish(path) else "must be positive"
        raise InputError(f"samples.{path}: {wanted}, but holds {values.min():g}")
    return values
