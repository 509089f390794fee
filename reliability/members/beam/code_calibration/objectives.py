"""One γ_V for the family. No rule changes β over the count, so trying one costs no solve."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from composite_fe.beam.interface import ConnectionTable
from reliability.arrays import FloatArray, IntArray
from reliability.members.beam.calibration.results import Factor
from reliability.members.beam.code_calibration.beta_by_count import BetaCurve
from reliability.members.beam.code_calibration.inputs import Objective
from reliability.members.beam.code_calibration.results import FamilyFactor

# A γ_V below this is no design rule.
LEAST_FACTOR = 0.5
# A girder of which no sample fails counts with this β in means and squares.
LARGEST_BETA = 10.0
# A design changes only beyond its limit on γ_V, and limits are known to 1e-9.
_JUST_ABOVE = 1 + 1e-7


@dataclass(frozen=True)
class Rated:
    """A girder with its designs and its β, each by the index of the count."""

    name: str
    weight: float
    table: ConnectionTable
    curve: BetaCurve

    @cached_property
    def limit(self) -> FloatArray:
        """On γ_V, with today's minimum degree."""
        return self.table.limit()

    @property
    def connectors(self) -> FloatArray:
        return np.asarray(self.table.counts * self.table.beam.value_at("connectors.per_row"), float)

    def designs(self, factors: FloatArray) -> IntArray:
        return np.minimum(np.searchsorted(self.limit, factors), len(self.limit) - 1)

    def betas(self, errors: float = 0.0) -> FloatArray:
        return np.clip(self.curve.shifted(errors), -LARGEST_BETA, LARGEST_BETA)

    def least_factor(self, target: float, errors: float = 0.0) -> float:
        """From which γ_V on its design reaches `target`: 0 if all do, infinite if none does."""
        index = self.curve.first_reaching(target, errors)
        return np.inf if index is None else least_factor(self.limit, index)


@dataclass(frozen=True)
class FamilyAim:
    """`reach` is the largest γ_V that is tried, and an interval spans ± `errors` standard errors.

    All girders are sampled with one seed, so their errors are taken to move together.
    """

    target: float
    objective: Objective
    reach: float
    errors: float


def least_factor(limit: FloatArray, index: int) -> float:
    """From which γ_V on the design has at least the count at `index`, by a table's `limit`."""
    return float(limit[index - 1]) * _JUST_ABOVE if index else 0.0


def family_factor(family: Sequence[Rated], aim: FamilyAim, complete: bool) -> FamilyFactor:
    """γ_V with today's minimum degree of connection."""
    if aim.objective == "least-squares":
        found = _least_squares_factor(family, aim)
        return FamilyFactor(found.value, found.interval, found.reason, complete)
    needs = [girder.least_factor(aim.target) for girder in family]
    able = [girder for girder, need in zip(family, needs, strict=True) if need <= aim.reach]
    found = _minimum_factor(family, aim)
    if len(able) == len(family):
        governing = family[int(np.argmax(needs))].name if found.value else None
        return FamilyFactor(found.value, found.interval, found.reason, complete, governing)
    first = next(g.name for g, need in zip(family, needs, strict=True) if need > aim.reach)
    others = len(family) - len(able) - 1
    reason = (
        f"no γ_V up to {aim.reach:g} brings {first}{f' and {others} more' if others else ''} "
        "to the target"
    )
    attainable = _minimum_factor(able, aim) if able else None
    return FamilyFactor(None, found.interval, reason, complete, None, attainable)


def _minimum_factor(family: Sequence[Rated], aim: FamilyAim) -> Factor:
    def least(errors: float) -> float | None:
        need = max(girder.least_factor(aim.target, errors) for girder in family)
        return need if LEAST_FACTOR <= need <= aim.reach else None

    value, interval = least(0.0), (least(aim.errors), least(-aim.errors))
    reason = None if value else f"every γ_V from {LEAST_FACTOR:g} on reaches the target"
    return Factor(value, interval if any(interval) else None, reason)


def _least_squares_factor(family: Sequence[Rated], aim: FamilyAim) -> Factor:
    """Σ w (β − target)² is constant between the limits of the girders' designs."""
    limits = np.concatenate([girder.limit[:-1] for girder in family])
    order = np.argsort(limits, kind="stable")
    inside = limits[(limits > LEAST_FACTOR) & (limits < aim.reach)]
    edges = np.unique([LEAST_FACTOR, *inside, aim.reach])
    middles = (edges[1:] + edges[:-1]) / 2
    passed = np.searchsorted(limits[order], middles)

    def best(errors: float) -> int:
        squares = [g.weight * (g.betas(errors) - aim.target) ** 2 for g in family]
        steps = np.concatenate([np.diff(each) for each in squares])[order]
        sums = np.concatenate([[0.0], steps.cumsum()])[passed]
        # Rounding must not decide between equal sums, or the order of the girders would.
        return int(np.argmax(sums <= sums.min() + 1e-9 * sum(g.weight for g in family)))

    step, *shifted = (best(errors) for errors in (0.0, aim.errors, -aim.errors))
    if len(middles) > 1 and step in (0, len(middles) - 1):
        side = f"falls to {LEAST_FACTOR:g}" if step == 0 else f"rises to {aim.reach:g}"
        return Factor(None, reason=f"Σ w (β − target)² still shrinks where γ_V {side}")
    interval = float(edges[min(step, *shifted)]), float(edges[max(step, *shifted) + 1])
    return Factor(float(middles[step]), interval)
