"""The design of the connection: the fewest rows for the plastic rule and the minimum degree.

Each even number of rows has a largest γ_V with which it passes. These limits are found once, and
the design for any γ_V is then the first number whose limit is high enough.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from composite_fe.arrays import FloatArray, IntArray
from composite_fe.beam.en1994.effective_width import equivalent_spans
from composite_fe.beam.en1994.layouts import row_positions
from composite_fe.beam.en1994.partial_connection import flange_ratio, minimum_degree
from composite_fe.beam.en1994.plastic import single_rule
from composite_fe.beam.en1994.plastic_checks import Check, ConnectorSums, PlasticRule, Supply
from composite_fe.beam.en1994.plastic_span import first_least
from composite_fe.beam.model.beam import Beam
from composite_fe.errors import InputError
from composite_fe.sections import Values

Combinations = Sequence[Mapping[str, ArrayLike]]

# More connectors than this on one girder are no design, and too many variables to sample.
_MOST_CONNECTORS = 1600
# Limits on γ_V are sought between these. Each round cuts the range into so many parts, and the
# rounds leave 1e-9 of a limit.
_LEAST_FACTOR, _GREATEST_FACTOR, _PARTS, _ROUNDS = 1e-3, 1e3, 18, 8


class _Layouts(ConnectorSums):
    """The samples are the layouts, once for each row of `row_force`: what a row of them gives."""

    def __init__(self, rule: PlasticRule, counts: IntArray) -> None:
        super().__init__(rule.fields)
        self._rows = np.full((len(counts), counts.max()), np.nan)
        for layout, count in zip(self._rows, counts, strict=True):
            layout[:count] = row_positions(rule.fields.beam, int(count))
        self.row_force: Values = 0.0

    def between(self, one: Values, other: Values) -> Supply:
        start, end = np.minimum(one, other), np.maximum(one, other)
        inside = (start + self.tolerance < self._rows) & (self._rows < end - self.tolerance)
        return Supply(start, end, np.ravel(inside.sum(axis=1) * self.row_force))


@dataclass(frozen=True)
class ConnectionTable:
    """What each of the `counts` of rows allows. The last axis of each array is the count.

    Attributes:
        moment_limit: The largest γ_V with which the plastic rule carries the design loads.
        supplied: Bounds on the degree of connection: η ≤ supplied / γ_V − anchored.
        anchored: What the reinforcement over an inner support takes, in shares of N_c,f.
        spans: L_e of the span that each bound belongs to, in mm.
    """

    beam: Beam
    counts: IntArray
    moment_limit: FloatArray
    supplied: FloatArray
    anchored: FloatArray
    spans: FloatArray

    def degree(self, gamma_v: float) -> FloatArray:
        """η of each count, in the span where it is least."""
        bounds = self.supplied / gamma_v - self.anchored
        return np.asarray(np.clip(bounds.min(axis=0, initial=1.0), 0.0, 1.0))

    def least_degrees(self, **line: ArrayLike) -> FloatArray:
        """η_min by bound, for the keywords of `minimum_degree`; arrays of them add a first axis."""
        lines = {name: np.asarray(value, float)[..., None] for name, value in line.items()}
        least = minimum_degree(
            self.spans, self.beam.steel.fy or 0, flange_ratio(self.beam), **lines
        )
        # Outside 6.6.1.2 there is no partial connection.
        return np.nan_to_num(least, nan=1.0)

    def degree_limit(self, **line: ArrayLike) -> FloatArray:
        """The largest γ_V with which the minimum degree holds."""
        needed = self.least_degrees(**line)[..., None] + self.anchored
        limits = np.where(needed > 0, self.supplied / np.where(needed > 0, needed, 1.0), np.inf)
        return np.asarray(limits.min(axis=-2, initial=np.inf))

    def limit(self, **line: ArrayLike) -> FloatArray:
        """The largest γ_V with which the design has at most this count. It never falls."""
        both = np.minimum(self.moment_limit, self.degree_limit(**line))
        return np.asarray(np.maximum.accumulate(both, axis=-1))

    def design(self, gamma_v: float, **line: ArrayLike) -> int:
        """The index of the designed count, or the last if the table ends before it."""
        return min(int(np.searchsorted(self.limit(**line), gamma_v)), len(self.counts) - 1)


def full_load_factor(beam: Beam, combinations: Combinations) -> float:
    """The factor on the design loads that the plastic rule allows with full connection."""
    rules = [single_rule(beam, values) for values in combinations]
    return min(float(np.min(rule.full_factor)) for rule in rules)


def connection_table(
    beam: Beam, combinations: Combinations, resistance: float, gamma_v: float, reach: float
) -> ConnectionTable:
    """The limits of all counts up to full connection with a γ_V of `reach`.

    `combinations` hold the design values by dotted path, and `resistance` is one connector's P_Rk
    in N. Under point loads η is that of the section which governs with `gamma_v`.
    """
    assert beam.connectors is not None
    if (full := full_load_factor(beam, combinations)) < 1:
        raise InputError(
            f"even with full connection the plastic rule carries only {full:.3g} times the design "
            "loads; choose a stronger section or lower the loads"
        )
    rules = [single_rule(beam, values) for values in combinations]
    row, most = resistance * beam.connectors.per_row, _MOST_CONNECTORS // beam.connectors.per_row
    rows = 4 + int(2 * reach * rules[0].section.full_compression.item() / row)
    while True:
        table = _table(rules, np.arange(2, min(rows, most) + 1, 2), row, gamma_v)
        if table.limit(floor=1.0)[-1] >= reach or rows >= most:
            break
        rows *= 2
    if table.limit()[-1] < gamma_v:
        raise InputError(
            f"the design needs more than {_MOST_CONNECTORS} evenly spaced connectors of "
            f"{resistance / 1e3:.3g} kN; check their resistance, and any point load near a support"
        )
    return table


def _table(
    rules: list[PlasticRule], counts: IntArray, row: float, gamma_v: float
) -> ConnectionTable:
    layouts = _Layouts(rules[0], counts)
    for rule in rules:
        rule.joint = layouts

    def checks(rule: PlasticRule, factor: Values) -> list[Check]:
        layouts.row_force = row / factor
        return rule.checks()

    def carried(factors: FloatArray) -> np.ndarray:
        allowed = (check.load_factor for rule in rules for check in checks(rule, factors))
        least = reduce(np.minimum, allowed, np.full(factors.size, np.inf))
        return np.reshape(least >= 1, factors.shape)

    low, high = np.full(len(counts), _LEAST_FACTOR), np.full(len(counts), _GREATEST_FACTOR)
    sometimes, always = carried(np.array([low, high]))
    for _ in range(_ROUNDS):
        tried = np.geomspace(low, high, _PARTS + 1)
        last = carried(tried[1:-1]).sum(axis=0)
        low, high = np.take_along_axis(tried, np.array([last, last + 1]), axis=0)
    moment_limit = np.where(always, np.inf, np.where(sometimes, low, 0.0))

    # A supply is concave in 1 / γ_V with at most one bend, so its two ends give it exactly.
    ends = (_GREATEST_FACTOR, _GREATEST_FACTOR / 2), (2 * _LEAST_FACTOR, _LEAST_FACTOR)
    beam, bounds = rules[0].fields.beam, []
    for rule in rules:
        full, governing = rule.section.full_compression, checks(rule, gamma_v)
        for weak, strong in ends:
            lower, upper = (_supplies(governing, checks(rule, each)) for each in (weak, strong))
            for (span, one), (_, other) in zip(lower, upper, strict=True):
                slope = (other - one) / (1 / strong - 1 / weak)
                bounds.append((slope / full, (slope / weak - one) / full, span))
    supplied, anchored = (np.reshape([b[i] for b in bounds], (-1, len(counts))) for i in (0, 1))
    spans = np.array(equivalent_spans(beam))[[b[2] for b in bounds]]
    return ConnectionTable(beam, counts, moment_limit, supplied, anchored, spans)


def _supplies(governing: list[Check], checks: list[Check]) -> Iterator[tuple[int, FloatArray]]:
    """Each span with the force on either side of the section that governs among `governing`."""
    sagging = [
        (one, other)
        for one, other in zip(governing, checks, strict=True)
        if one.bending == "sagging" and np.isfinite(one.load_factor).all()
    ]
    for span in sorted({check.index for check, _ in sagging}):
        own = [pair for pair in sagging if pair[0].index == span]
        first = first_least(np.array([one.load_factor for one, _ in own]))
        for side in (0, 1):
            forces = np.array([other.supplies[side].force for _, other in own])
            yield span, np.take_along_axis(forces, first[None], axis=0)[0]
