"""Priebe's (2022) plastic limit state, equations 4.11 to 4.20, in sympy.

Her plastic axis lies in the web. Written with the section moduli about that axis, wherever it lies,
the moment is stationary in the axis's depth, so the derivatives need not follow its movement.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from composite_fe.arrays import FloatArray
from composite_fe.beam.en1994.plastic_checks import Check, PlasticRule, Supply
from composite_fe.beam.en1994.plastic_section import STRESS_BLOCK
from composite_fe.beam.en1994.plastic_span import Span, first_least, primary_moments
from composite_fe.beam.model.fields import Fields, connector_positions
from composite_fe.derived import given
from composite_fe.sections import Values

# The symbols by which the formula is differentiated, and the fields that they stand for.
_FIELDS = {
    "sum_P": "connectors.resistance",
    "f_y": "steel.fy",
    "f_yw": "steel.fy_web",
    "f_yt": "steel.fy_top",
    "f_c": "slab.fc",
    "b_c": "slab.width",
    "h_c": "slab.depth",
    "h_p": "slab.rib_height",
}
_SYMBOLS = (*_FIELDS, "A_f", "A_w", "A_t", "W_f", "W_w", "W_t", "z_pl", "M_constant", "M_growing")


@cache
def plastic_expression() -> Any:
    """The load factor of a sagging section, with the 0.85 that equation 4.20 drops."""
    import sympy

    sum_p, fy, fyw, fyt, fc, width, depth, rib, *geometry = sympy.symbols(_SYMBOLS, real=True)
    a_f, a_w, a_t, w_f, w_w, w_t, axis, constant, growing = geometry
    block = STRESS_BLOCK * fc * width
    squash, slab = fy * a_f + fyw * a_w + fyt * a_t, block * depth
    force = sympy.Piecewise(
        (sum_p, (sum_p <= squash) & (sum_p <= slab)), (squash, squash <= slab), (slab, True)
    )
    lever = axis + rib + depth - force / (2 * block)
    moment = fy * w_f + fyw * w_w + fyt * w_t + force * lever
    return (moment - constant) / growing


@cache
def _compiled() -> Callable[..., list[FloatArray]]:
    import sympy

    symbols, factor = sympy.symbols(_SYMBOLS, real=True), plastic_expression()
    outputs = [factor, *(factor.diff(symbol) for symbol in symbols[: len(_FIELDS)])]
    function: Callable[..., list[FloatArray]] = sympy.lambdify(symbols, outputs, np, cse=True)
    return function


def linearise_span(fields: Fields, count: int) -> tuple[FloatArray, dict[str, FloatArray]]:
    """The load factor of a span on two end supports, and its derivatives by strengths and slab.

    Fields that also act through the self-weight or the studs' resistance are left out.
    """
    rule = PlasticRule(fields, grade_reduction=False)
    *under_loads, peak = checks = rule.checks()
    span = Span(rule.fields, 0.0, rule.fields.beam.length, 0.0, 0.0)
    places = [*(check.position for check in under_loads), span.largest_moment(peak.moment)]
    sections = [_linearise(rule, *pair, count) for pair in zip(checks, places, strict=True)]
    governing = first_least(np.array([np.broadcast_to(c.load_factor, count) for c in checks]))
    factor, *slopes = (
        np.array(parts)[governing, np.arange(count)] for parts in zip(*sections, strict=True)
    )
    gradient = dict(zip(_FIELDS.values(), slopes, strict=True))
    fy = fields.get("steel.fy")
    for plate in ("steel.fy_web", "steel.fy_top"):
        if plate not in fields.samples and given(fields.beam.value_at(plate)) is None:
            share = fields.get(plate, fy) / fy
            gradient["steel.fy"] = gradient["steel.fy"] + share * gradient[plate]
    indirect = ["slab.width", "slab.depth", "slab.rib_height"] * fields.beam.self_weight
    indirect += ["slab.fc", "slab.rib_height"] * fields.moves_studs()
    return factor, {path: slope for path, slope in gradient.items() if path not in indirect}


def _linearise(rule: PlasticRule, check: Check, x: FloatArray, count: int) -> list[FloatArray]:
    forces = np.array([np.broadcast_to(supply.force, count) for supply in check.supplies])
    slab = (rule.fields.get(f"slab.{name}") for name in ("fc", "width", "depth", "rib_height"))
    with np.errstate(divide="ignore", invalid="ignore"):
        outputs = _compiled()(
            *np.broadcast_arrays(
                forces.min(axis=0),
                *rule.section.strengths,
                *slab,
                *_steel_geometry(rule, check.slab_force),
                *primary_moments(rule.fields, x),
            )
        )
    factor, by_sum, *others = (np.nan_to_num(np.broadcast_to(each, count)) for each in outputs)
    left, right = (_members(rule, supply) for supply in check.supplies)
    counted = np.where(first_least(forces)[:, None] == 0, left, right)
    return [factor, by_sum[:, None] * counted, *others]


def _members(rule: PlasticRule, supply: Supply) -> FloatArray:
    """By sample and connector: 1 for those in the supply."""
    positions, near = connector_positions(rule.fields.beam), rule.joint.tolerance
    start, end = (np.reshape(edge, (-1, 1)) for edge in (supply.start, supply.end))
    return np.where((start + near < positions) & (positions < end - near), 1.0, 0.0)


def _steel_geometry(rule: PlasticRule, force: FloatArray) -> tuple[Any, ...]:
    """Areas and plastic moduli of bottom flange, web and top flange, and the axis's depth."""
    steel, (fy, fy_web, fy_top) = rule.section.steel, rule.section.strengths
    axis, moment = steel.plastic_state(force, fy, fy_web, fy_top)

    def modulus(width: Values, top: Values, bottom: Values) -> FloatArray:
        above, below = top - axis, bottom - axis
        return np.asarray(width * (below * np.abs(below) - above * np.abs(above)) / 2)

    a_f, a_t = steel.b * steel.tf, steel.b_top * steel.tf_top
    w_f, w_t = modulus(steel.b, steel.h - steel.tf, steel.h), modulus(steel.b_top, 0, steel.tf_top)
    w_w = (moment - force * axis - fy * w_f - fy_top * w_t) / fy_web
    return a_f, steel.area - a_f - a_t, a_t, w_f, w_w, w_t, axis
