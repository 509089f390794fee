"""The slope of Priebe's (2022) plastic limit state, equations 4.11 to 4.20, by each connector.

Differences would take a row of all connectors for each of them.
"""

import numpy as np

from composite_fe.arrays import FloatArray
from composite_fe.beam.en1994.plastic_checks import Check, PlasticRule
from composite_fe.beam.en1994.plastic_span import Span, first_least, primary_moments
from composite_fe.beam.model.fields import Fields


def linearise_span(fields: Fields, count: int) -> FloatArray:
    """By sample and connector, the derivative of the load factor of a span on two end supports."""
    rule = PlasticRule(fields, grade_reduction=False)
    *under_loads, peak = checks = rule.checks()
    span = Span(fields, 0.0, fields.beam.length, 0.0, 0.0)
    places = [*(check.position for check in under_loads), span.largest_moment(peak.moment)]
    slopes = np.array([_slopes(rule, *pair, count) for pair in zip(checks, places, strict=True)])
    governing = first_least(np.array([np.broadcast_to(c.load_factor, count) for c in checks]))
    return np.asarray(slopes[governing, np.arange(count)])


def _slopes(rule: PlasticRule, check: Check, x: FloatArray, count: int) -> FloatArray:
    """Only the connectors on the weaker side count, and only below full connection."""
    forces = np.array([np.broadcast_to(supply.force, count) for supply in check.supplies])
    left, right = map(rule.joint.members, check.supplies)
    counted = np.where(first_least(forces)[:, None] == 0, left, right)
    growing = primary_moments(rule.fields, x)[1]
    acts = (forces.min(axis=0) <= rule.section.full_compression) & (growing > 0)
    by_force = rule.section.sagging_slope(check.slab_force) / np.where(acts, growing, np.inf)
    return np.asarray(by_force[:, None] * counted)
