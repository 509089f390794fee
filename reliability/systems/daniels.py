"""Brittle elements that share the load equally among the survivors."""

import math

import numpy as np
from scipy import special

from composite_fe_shared.kernel_cache import strict_kernel
from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.systems.elements import Given
from reliability.systems.system import Resistance, System
from reliability.variables import Distribution
from reliability.variables.tails import log_between, standard_of

MAX_EXACT_COUNT = 5000
# Of Daniels' correction to the mean, as Priebe (2022) prints it in equation 3.4.
_CORRECTION = 0.966
# Terms this far below the largest, in the logarithm, do not reach the last bit of the sum.
_NEGLIGIBLE = 40.0


class BrittleDaniels(System):
    """The exact brittle bundle of Daniels.

    Priebe's recursion 3.6 alternates in sign and needs hundreds of digits. This is the same
    probability as a sum of positive terms, kept as logarithms.

    Example:
        >>> from reliability import Normal
        >>> round(BrittleDaniels(Normal(100, 20), 15).load_at(beta=3.8).value)
        768
    """

    def __init__(
        self, resistance: Resistance, count: int | None = None, *, correlation: float = 0.0
    ) -> None:
        super().__init__(resistance, count, correlation=correlation)
        self._distribution = self._elements.only_distribution("the brittle Daniels system")
        if self.count > MAX_EXACT_COUNT:
            raise ProblemError(
                f"the exact brittle Daniels system takes a count of at most {MAX_EXACT_COUNT};"
                " use the asymptotic one"
            )

    def _index(self, load: float, given: Given) -> float:
        count = self.count
        survivors = np.arange(count, 0, -1)
        standard = given.own_part(self._distribution.to_standard(max(load, 0.0) / survivors))
        log_steps = log_between(np.append(-np.inf, standard[:-1]), standard)
        log_factorials = special.gammaln(np.arange(1.0, count + 2))
        volumes = _cascade_volumes(log_steps, log_factorials) + log_factorials[-1]
        # The cascade stops after k failures if all the others hold their new load.
        stops = volumes[:-1] - log_factorials[survivors] + survivors * special.log_ndtr(-standard)
        return -float(standard_of(volumes[-1], np.logaddexp.reduce(stops)))


@strict_kernel
def _cascade_volumes(log_steps: FloatArray, log_factorials: FloatArray) -> FloatArray:
    """For each k: ln of the probability that k given elements fail in a cascade, over k!.

    After step k, `ways[j]` is that measure for j elements that are all weaker than the k-th load,
    with at least i of them weaker than the i-th load for every i up to k.
    """
    count = len(log_steps)
    ways = np.full(count + 1, -np.inf)
    ways[0] = 0.0
    terms = np.empty(count + 1)
    for step in range(count):
        if log_steps[step] == -np.inf:
            continue
        for total in range(count, step, -1):
            terms[0] = largest = ways[total]
            used = 1
            # The terms are log-concave in the number of newcomers, so they have one peak.
            while used <= total - step and terms[used - 1] >= largest - _NEGLIGIBLE:
                terms[used] = ways[total - used] + used * log_steps[step] - log_factorials[used]
                largest = max(largest, terms[used])
                used += 1
            if largest > -np.inf:
                scaled = 0.0
                for term in terms[:used]:
                    if term > largest - _NEGLIGIBLE:
                        scaled += math.exp(term - largest)
                ways[total] = largest + math.log(scaled)
    return ways


class AsymptoticDaniels(System):
    """Daniels' normal limit of a large brittle bundle: Priebe (2022), equations 3.1 to 3.5.

    `mean` and `std` are those of the bundle's strength. The limit describes the centre of that
    distribution, not its tail.

    Example:
        >>> from reliability import Normal
        >>> round(AsymptoticDaniels(Normal(100, 20), 100).mean)
        6923
    """

    _METHOD = "asymptotic"

    def __init__(self, resistance: Resistance, count: int | None = None) -> None:
        super().__init__(resistance, count)
        distribution = self._elements.only_distribution("the asymptotic Daniels system")
        if self._elements.normal_correlation:
            raise ProblemError(
                "the asymptotic Daniels system needs independent resistances; use the exact one"
            )
        peak = _peak_stress(distribution)
        step = 1e-5 * min(distribution.std, peak)
        before, density, after = distribution.pdf(peak + step * np.array([-1.0, 0.0, 1.0]))
        curvature = 2 * density + peak * (after - before) / (2 * step)
        if not (before > 0 and after > 0 and curvature > 0):
            raise ProblemError(
                "this resistance has no normal limit: the bundle is strongest at the edge of its"
                " distribution, before any element fails; use the exact brittle Daniels system"
            )
        broken = float(distribution.cdf(peak))
        correction = _CORRECTION * (self.count * density**2 * peak**4 / curvature) ** (1 / 3)
        self.mean: float = self.count * peak * (1 - broken) + float(correction)
        self.std: float = peak * math.sqrt(self.count * broken * (1 - broken))

    def _index(self, load: float, given: Given) -> float:
        return (self.mean - load) / self.std


def _peak_stress(distribution: Distribution) -> float:
    """Where x (1 − F(x)), the load per element of an infinite bundle, is largest."""
    from scipy.optimize import brentq

    def slope(x: float) -> float:
        return float(distribution.sf(x) - x * distribution.pdf(x))

    grid = distribution.from_standard(np.linspace(-8, 8, 801))
    best = int(np.argmax(grid * distribution.sf(grid)))
    low, high = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    if not (grid[best] > 0 and slope(low) > 0 > slope(high)):
        raise ProblemError(
            "this resistance has no normal limit: x (1 − F(x)) has no smooth positive peak; use"
            " the exact brittle Daniels system"
        )
    return float(brentq(slope, low, high, xtol=1e-14 * high))
