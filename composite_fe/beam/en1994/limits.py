"""Warnings for a use of the plastic rule outside the limits of EN 1994-1-1."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from composite_fe.beam.en1994.classification import class_faults
from composite_fe.beam.en1994.detailing import detailing_faults
from composite_fe.beam.en1994.effective_width import effective_width
from composite_fe.beam.en1994.partial_connection import governing_in_each_span, span_figures
from composite_fe.beam.en1994.plastic import single_rule
from composite_fe.beam.en1994.plastic_checks import Check, PlasticRule
from composite_fe.beam.en1994.plastic_section import DEEPEST_AXIS
from composite_fe.beam.en1994.shear import shear_faults
from composite_fe.beam.en1994.steel_checks import construction_faults, hogging_hinges
from composite_fe.beam.model.beam import Beam
from composite_fe.beam.model.connectors import DUCTILE_SLIP
from composite_fe.beam.model.modes import connector_law
from composite_fe.beam.model.statics import redundant_supports
from composite_fe.derived import agree

# Annex B.2.5 reads the slip capacity where the force has fallen to this share of its peak.
_CHARACTERISTIC_LEVEL = 0.9
_S355, _S460 = 355.0, 460.0


def plastic_rule_warnings(beam: Beam, values: Mapping[str, ArrayLike] | None = None) -> list[str]:
    """The limits that EN 1994-1-1 sets to the plastic rule and that the beam passes.

    Args:
        beam: The beam.
        values: Replaces fields by dotted path, as for `plastic_resistance`.

    Returns:
        One sentence for each limit.

    Example:
        >>> beam = Beam(
        ...     length="10 m",
        ...     steel={"profile": "IPE 500", "fy": 355},
        ...     slab={"width": 2000, "depth": 160, "fc": 30},
        ...     connectors={"count": 21, "stiffness": "100 kN/mm", "resistance": "100 kN"},
        ...     loads=[{"type": "uniform", "value": 50}],
        ... )
        >>> any("degree" in warning for warning in plastic_rule_warnings(beam))
        True
    """
    rule = single_rule(beam, values)
    checks = rule.checks()
    sagging = governing_in_each_span(checks)
    hogging = hogging_hinges(beam, checks)
    factor = min(check.load_factor.item() for check in checks)
    faults = [
        *_loads(checks),
        *construction_faults(rule.fields),
        *_slab_width(rule),
        *_ductility(rule),
        *_studs(beam),
        *detailing_faults(beam),
        *(fault for check in sagging for fault in _connection(rule, check)),
        *(fault for check in hogging for fault in _anchorage(rule, check)),
        *class_faults(rule, [*sagging, *hogging]),
        *(shear_faults(rule, checks, factor) if 0 < factor < np.inf else ()),
        *_grade(rule, sagging),
        *_global_analysis(beam),
    ]
    return [f"Plastic rule: {fault}." for fault in dict.fromkeys(faults)]


def _at(check: Check) -> str:
    return f"x = {check.position.item():.0f} mm"


def _loads(checks: list[Check]) -> Iterator[str]:
    weakest = min(checks, key=lambda check: check.load_factor.item())
    if weakest.load_factor.item() <= 0:
        yield f"the constant loads alone exceed the resistance at {_at(weakest)}"


def _slab_width(rule: PlasticRule) -> Iterator[str]:
    beam, width = rule.fields.beam, rule.fields.beam.slab.width or 0.0
    # Connectors side by side add b0 between the outer ones, at most the flange's width.
    between = beam.steel.dimensions()[4] * (beam.value_at("connectors.per_row", 1) > 1)
    allowed = effective_width(beam)
    if width > allowed + between and not agree(width, allowed + between):
        yield (
            f"`slab.width` of {width:.0f} mm exceeds the effective width of {allowed:.0f} mm "
            "(EN 1994-1-1, 5.4.1.2); give the girders' `spacing` in its place"
        )


def _ductility(rule: PlasticRule) -> Iterator[str]:
    connectors = rule.fields.beam.connectors
    if connectors is None:
        return
    capacity = float(rule.fields.get("connectors.slip_limit", np.inf).min())
    if connector_law(rule.fields.beam).brittle:
        ratio = rule.fields.get("connectors.resistance") / rule.fields.get("connectors.stiffness")
        capacity = float(ratio.min())
    elif connectors.curve is not None:
        capacity = min(capacity, _curve_capacity(connectors.curve_points()))
    if capacity < DUCTILE_SLIP:
        yield (
            f"the slip capacity of {capacity:.3g} mm is under 6 mm, so the connectors are not "
            "ductile (EN 1994-1-1, 6.6.1.1(5))"
        )
    elif connector_law(rule.fields.beam).brittle:
        yield "brittle connectors are not ductile: they do not share their load (6.6.1.1(4))"


def _curve_capacity(points: tuple[tuple[float, float], ...]) -> float:
    """The largest slip at which the curve still holds the characteristic level."""
    level = _CHARACTERISTIC_LEVEL * max(force for _, force in points)
    last = max(index for index, (_, force) in enumerate(points) if force >= level)
    slips, forces = np.transpose(points[last : last + 2])
    return float(np.interp(-level, -forces, slips))


def _studs(beam: Beam) -> Iterator[str]:
    stud = beam.connectors.stud if beam.connectors else None
    if stud is None:
        return
    if not 20 <= (stud.fck or 0) <= 60:
        yield "the studs' fck lies outside C20/25 to C60/75 (EN 1994-1-1, 3.1(2))"
    if beam.slab.rib_height and beam.slab.deck is None:
        yield (
            "the stud resistance is that in a solid slab, and too high in ribs; give `slab.deck` "
            "to reduce it after EN 1994-1-1, 6.6.4"
        )


def _connection(rule: PlasticRule, check: Check) -> Iterator[str]:
    if rule.fields.beam.connectors is None:
        return
    span = span_figures(rule, check)
    degree = f"the degree of connection at {_at(check)} is {span.degree_of_connection:.3f}"
    if span.minimum_degree is None and span.degree_of_connection < 1:
        yield (
            f"{degree}, but EN 1994-1-1, 6.6.1.2 allows partial connection only where the bottom "
            "flange has at most 3 times the area of the top one"
        )
    elif span.degree_of_connection < (span.minimum_degree or 0):
        yield (
            f"too few connectors: {degree}, below the minimum of {span.minimum_degree:.3f} "
            "(EN 1994-1-1, 6.6.1.2)"
        )
    if span.full_moment > 2.5 * span.steel_moment:
        yield (
            "M_pl,Rd exceeds 2.5 times that of the steel alone, so sections between the critical "
            "ones need a check too (EN 1994-1-1, 6.6.1.3(4))"
        )


def _anchorage(rule: PlasticRule, check: Check) -> Iterator[str]:
    if rule.fields.beam.connectors and -check.slab_force.item() < rule.section.full_tension.item():
        yield (
            f"too few connectors to make the reinforcement yield at {_at(check)} "
            "(EN 1994-1-1, 6.2.1.3(2))"
        )


def _grade(rule: PlasticRule, sagging: list[Check]) -> Iterator[str]:
    if (rule.fields.beam.steel.fy or 0) > _S460:
        yield "EN 1994-1-1, 3.3(2) covers steel up to a nominal fy of 460 MPa"
    section = rule.section
    if not sagging or rule.fields.beam.connectors is None or section.reduction.item() == 1:
        return
    share = section.axis_share.item()
    axis = f"with S420 or S460 and the plastic axis at {100 * share:.0f} % of the depth"
    if share > DEEPEST_AXIS:
        yield (
            f"{axis}, EN 1994-1-1, 6.2.1.2(2) allows no plastic moment; the figures use its least "
            f"reduction factor, {section.reduction.item():g}"
        )
    elif rule.fields.beam.steel.grade is None:
        yield (
            f"fy is taken as nominal, and {axis}, EN 1994-1-1, 6.2.1.2(2) reduces the sagging "
            f"resistance to {section.reduction.item():.3f} of the plastic moment"
        )


def _global_analysis(beam: Beam) -> Iterator[str]:
    if not redundant_supports(beam):
        return
    clause = "rigid-plastic global analysis (EN 1994-1-1, 5.4.5(4))"
    spans = np.diff([support.at for support in beam.ordered_supports()])
    if (beam.steel.fy or 0) > _S355:
        yield f"{clause} is for steel up to S355"
    if any(max(pair) > 1.5 * min(pair) for pair in pairwise(spans)):
        yield f"{clause} needs adjacent spans to differ by at most half the shorter one"
    elif len(spans) > 1 and (spans[0] > 1.15 * spans[1] or spans[-1] > 1.15 * spans[-2]):
        yield f"{clause} needs an end span of at most 115 % of the adjacent one"
