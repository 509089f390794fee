"""The lamellae of steel and slab, for every sample: shape (samples, rows, lamellae)."""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from composite_fe.arrays import FloatArray, IntArray
from composite_fe.beam.model.fields import Fields
from composite_fe.grades import hardening_strains, usual_tensile_strength
from composite_fe.lamellae import cut_plate, cut_to_faces
from composite_fe.sections import FILLET_AREA, FILLET_FIRST_MOMENT, FILLET_SECOND_MOMENT

# Pairs of lamellae: enough for the ultimate load to about 0.02 %, and time grows with each.
_FLANGE_PAIRS, _WEB_PAIRS, _SLAB_PAIRS = 2, 8, 8
# The rectangle with the area, centroid and second moment of two root fillets of unit radius.
_FILLET_CENTROID = 1 - FILLET_FIRST_MOMENT / FILLET_AREA
_FILLET_DEPTH = np.sqrt(12 * (FILLET_SECOND_MOMENT / FILLET_AREA - (1 - _FILLET_CENTROID) ** 2))


class Cuts(NamedTuple):
    """Multiples of the usual numbers of lamellae."""

    steel: float = 1.0
    slab: float = 1.0


class _Plate(NamedTuple):
    top: FloatArray
    thickness: FloatArray
    width: FloatArray
    # The kernel's rows from `YIELD_STRAIN` on.
    law: tuple[FloatArray, ...]
    pairs: int


def _law(fields: Fields, part: str) -> tuple[FloatArray, ...]:
    """`part` ends the names of its strengths: "", "_web" or "_top"."""
    fy = fields.get(f"steel.fy{part}", fields.get("steel.fy", np.inf))
    yield_strain = fy / fields.get("steel.E")
    if fields.beam.steel.law != "quad-linear":
        return (yield_strain,)
    fu = fields.get(f"steel.fu{part}", fields.get("steel.fu", usual_tensile_strength(fy)))
    # A sampled yield strength may pass a tensile strength that is fixed.
    fu = np.maximum(fu, fy)
    onset, end = hardening_strains(fy, fu)
    return yield_strain, onset, 1 / (end - onset), fu - fy


def _is_own(fields: Fields, part: str) -> bool:
    paths = f"steel.fy{part}", f"steel.fu{part}"
    return any(path in fields.samples or fields.beam.value_at(path) for path in paths)


def _steel_plates(fields: Fields) -> list[_Plate]:
    h, b, tw, tf, r = (fields.get(f"steel.{name}") for name in ("h", "b", "tw", "tf", "r"))
    b_top, tf_top = fields.get("steel.b_top", b), fields.get("steel.tf_top", tf)
    bottom = _law(fields, "")
    top, web = (
        _law(fields, part) if _is_own(fields, part) else bottom for part in ("_top", "_web")
    )
    plates = [
        _Plate(0 * h, tf_top, b_top, top, _FLANGE_PAIRS),
        _Plate(h - tf, tf, b, bottom, _FLANGE_PAIRS),
    ]
    clear = np.maximum(h - tf - tf_top, 0.0)
    if not r.any():
        return [*plates, _Plate(tf_top, clear, tw, web, _WEB_PAIRS)]
    depth, width = _FILLET_DEPTH * r, FILLET_AREA / _FILLET_DEPTH * r
    return [
        *plates,
        _Plate(tf_top, clear, tw, web, _WEB_PAIRS + 2),
        _Plate(tf_top + _FILLET_CENTROID * r - depth / 2, depth, width * (tf_top > 0), web, 1),
        _Plate(h - tf - _FILLET_CENTROID * r - depth / 2, depth, width, web, 1),
    ]


@cache
def _rule(pairs: tuple[int, ...]) -> tuple[IntArray, FloatArray, FloatArray]:
    """Each lamella's plate, its depth in that plate, and its share of it."""
    offsets, shares = np.hstack([cut_plate(0.0, 1.0, 1.0, count) for count in pairs])
    return np.repeat(np.arange(len(pairs)), 2 * np.array(pairs)), offsets, shares


def steel_lamellae(fields: Fields, cuts: float) -> FloatArray:
    """Rows: level below the interface, area and its moments, and the constants of the law."""
    plates = _steel_plates(fields)
    owners, offsets, shares = _rule(tuple(math.ceil(cuts * plate.pairs) for plate in plates))
    top, thickness, width, *law = (
        _side_by_side(row) for row in zip(*((*p[:3], *p.law) for p in plates), strict=True)
    )
    level = top[:, owners] + thickness[:, owners] * offsets
    shape = _with_moments(level, (width * thickness)[:, owners] * shares)
    return _side_by_side([*shape, *(row[:, owners] for row in law)])


def _with_moments(level: FloatArray, area: FloatArray) -> tuple[FloatArray, ...]:
    first = area * level
    return level, area, first, first * level


def _side_by_side(arrays: Sequence[FloatArray]) -> FloatArray:
    """Along a new second axis, with those of one sample repeated."""
    joined = np.empty((max(map(len, arrays)), len(arrays), *arrays[0].shape[1:]))
    for index, array in enumerate(arrays):
        joined[:, index] = array
    return joined


def slab_lamellae(fields: Fields, cuts: float) -> FloatArray:
    """Rows: level below the interface, so negative, and area and its moments."""
    depth = fields.get("slab.depth")
    top = -fields.get("slab.rib_height") - depth
    cut = cut_to_faces(top, depth, fields.get("slab.width"), 2 * math.ceil(_SLAB_PAIRS * cuts))
    return _side_by_side(_with_moments(*cut))
