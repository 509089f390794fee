"""The critical sections of the plastic rule, each with its slab force and its load factor.

Where the sections lie follows from the beam with full connection. It does not depend on the
connectors, so every load factor is continuous and non-decreasing in each one's resistance.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from composite_fe.arrays import FloatArray, IntArray
from composite_fe.beam.en1994.plastic_section import PlasticSection
from composite_fe.beam.en1994.plastic_span import Span, load_factor, primary_moments
from composite_fe.beam.model.beam import POSITION_TOLERANCE
from composite_fe.beam.model.fields import Fields, connector_positions
from composite_fe.beam.model.statics import redundant_supports
from composite_fe.sections import Values


@dataclass(frozen=True)
class Supply:
    """The force that the connectors strictly between `start` and `end` give to a section."""

    start: Values
    end: Values
    force: FloatArray


@dataclass(frozen=True)
class Check:
    """A critical section over the samples. `index` is that of its span or, in hogging, support."""

    bending: Literal["sagging", "hogging"]
    index: int
    position: FloatArray
    supplies: list[Supply]
    slab_force: FloatArray
    moment: FloatArray
    load_factor: FloatArray


class ConnectorSums:
    """Sums of the connectors' resistances along the beam."""

    def __init__(self, fields: Fields) -> None:
        positions = connector_positions(fields.beam)
        self.tolerance = POSITION_TOLERANCE * fields.beam.length
        self._order = np.argsort(positions, kind="stable")
        self._positions = positions[self._order]
        resistances = fields.get("connectors.resistance", 0.0)
        self._sums = np.zeros((len(resistances), len(positions) + 1))
        np.cumsum(resistances[:, self._order], axis=1, out=self._sums[:, 1:])

    def between(self, one: Values, other: Values) -> Supply:
        """The connectors strictly between two positions."""
        start, end = np.minimum(one, other), np.maximum(one, other)
        first, stop = self._range(start, end)
        rows = np.arange(len(self._sums))
        return Supply(start, end, self._sums[rows, stop] - self._sums[rows, first])

    def members(self, supply: Supply) -> tuple[int, ...]:
        """The indices of the connectors in the supply of a single sample."""
        first, stop = self._range(supply.start, supply.end)
        return tuple(sorted(self._order[first.item() : stop.item()].tolist()))

    def _range(self, start: Values, end: Values) -> tuple[IntArray, IntArray]:
        first = np.searchsorted(self._positions, start + self.tolerance, side="right")
        stop = np.searchsorted(self._positions, end - self.tolerance, side="left")
        return np.asarray(first), np.maximum(first, stop)


class PlasticRule:
    """The rule for one beam and its samples."""

    def __init__(self, fields: Fields, grade_reduction: bool = True) -> None:
        self.fields, self.section = fields, PlasticSection.of(fields, grade_reduction)
        self.joint = ConnectorSums(fields)
        beam = fields.beam
        supports = beam.ordered_supports()
        self._supports = [support.at for support in supports]
        self._redundant = redundant_supports(beam)
        first, last = self._supports[0], self._supports[-1]
        # The supports whose hogging moment follows from equilibrium, with the tip beyond each.
        tips = [(0, 0.0, first), (len(supports) - 1, beam.length, beam.length - last)]
        self._overhangs = {i: tip for i, tip, length in tips if length > self.joint.tolerance}
        self._peaks, self.full_factor = self._with_full_connection()

    def checks(self) -> list[Check]:
        """Every critical section: those in sagging first, span by span."""
        hogging = {i: self._hogging(i) for i in sorted({*self._redundant, *self._overhangs})}
        spans = self._spans({i: hogging[i].moment for i in self._redundant})
        sagging = []
        for index, span in enumerate(spans):
            sagging += [self._sagging(index, span, np.array([at])) for at in span.point_loads()]
            peak = self._sagging(index, span, self._peaks[index])
            # With less than full connection the largest moment may lie a little to one side.
            factor = span.load_factor(span.largest_moment(peak.moment), peak.moment)
            sagging.append(replace(peak, load_factor=factor))
        return [*sagging, *hogging.values()]

    def _spans(self, hinges: dict[int, FloatArray]) -> list[Span]:
        at = self._supports
        return [
            Span(self.fields, at[i], at[i + 1], hinges.get(i, 0.0), hinges.get(i + 1, 0.0))
            for i in range(len(at) - 1)
        ]

    def _with_full_connection(self) -> tuple[list[FloatArray], Values]:
        """Where each span has its largest moment, and the load factor of the whole beam."""
        connected = self.fields.beam.connectors is not None
        sagging = self.section.sagging_resistance(connected * self.section.full_compression)
        hogging = self.section.hogging(connected * self.section.full_tension)
        peaks = []
        factor: Values = np.inf
        for span in self._spans(dict.fromkeys(self._redundant, hogging)):
            peaks.append(span.largest_moment(sagging))
            factor = np.minimum(factor, span.load_factor(peaks[-1], sagging))
        for index in self._overhangs:
            factor = np.minimum(factor, self._overhang_factor(index, hogging))
        return peaks, factor

    def _support_moments(self, index: int) -> tuple[FloatArray, FloatArray]:
        return primary_moments(self.fields, np.array([self._supports[index]]))

    def _overhang_factor(self, index: int, resistance: FloatArray) -> FloatArray:
        constant, growing = self._support_moments(index)
        return load_factor(resistance + constant, -growing)

    def _hogging(self, index: int) -> Check:
        """The reinforcement is anchored on both sides, up to a sagging peak or a tip."""
        at = self._supports[index]
        reaches: list[Values] = [*self._peaks[max(index - 1, 0) : index + 1]]
        if index in self._overhangs:
            reaches.append(np.copysign(np.inf, self._overhangs[index] - at))
        supplies = [self.joint.between(at, reach) for reach in reaches]
        force = _least(supplies, self.section.full_tension)
        moment = self.section.hogging(force)
        # A redundant moment is part of the mechanisms of its spans, and no limit of its own.
        limits = index in self._overhangs
        factor = self._overhang_factor(index, moment) if limits else np.array([np.inf])
        return Check("hogging", index, np.array([at]), supplies, -force, moment, factor)

    def _sagging(self, index: int, span: Span, x: FloatArray) -> Check:
        supplies = [self._supply(x, index, -np.inf), self._supply(x, index + 1, np.inf)]
        force = _least(supplies, self.section.full_compression)
        moment = self.section.sagging_resistance(force)
        return Check("sagging", index, x, supplies, force, moment, span.load_factor(x, moment))

    def _supply(self, x: FloatArray, index: int, beam_end: float) -> Supply:
        """What the connectors on the side of one support give to the sagging section at `x`."""
        to_end = self.joint.between(x, beam_end)
        if index not in self._redundant and index not in self._overhangs:
            return to_end
        in_span = self.joint.between(x, self._supports[index])
        if index in self._redundant:
            # EN 1994-1-1, 6.6.2.2: the same connectors anchor the reinforcement over the support.
            return Supply(in_span.start, in_span.end, in_span.force - self.section.full_tension)
        # The connectors on an overhang count as far as their force can pass over the support.
        constant, growing = self._support_moments(index)
        factor = np.where(np.isfinite(self.full_factor), self.full_factor, 0.0)
        passing = self.section.compression_under_hogging(-constant - factor * growing)
        reach = to_end if np.all(to_end.force <= in_span.force + passing) else in_span
        return Supply(reach.start, reach.end, np.minimum(to_end.force, in_span.force + passing))


def _least(supplies: list[Supply], full: FloatArray) -> FloatArray:
    force = full
    for supply in supplies:
        force = np.minimum(force, supply.force)
    return np.maximum(force, 0.0)
