"""Ductile elements: the system carries the sum of their resistances."""

import math

from scipy.special import log_ndtr

from reliability.errors import NoAnswerError
from reliability.systems.averaging import average_index
from reliability.systems.elements import Given
from reliability.systems.lattice import Summand, index_of_sum
from reliability.systems.system import Conditional, Load, System
from reliability.variables import Distribution, Normal

_NEGLIGIBLE = 1e-3


class PlasticDaniels(System):
    """Every element holds its resistance at any strain.

    Normal resistances follow Priebe (2022), equations 3.23 and 3.24. Others are convolved.

    Example:
        >>> from reliability import Normal
        >>> round(PlasticDaniels(Normal(100, 10), 4).reliability(load=320).beta, 2)
        4.0
    """

    def _average(self, load: Load, conditional: Conditional) -> float:
        counts = {each: len(columns) for each, columns in self._elements.columns.items()}
        if not all(isinstance(each, Normal) for each in counts):
            return self._convolved(load, conditional)
        rho = self._elements.group.correlation
        mean = sum(count * each.mean for each, count in counts.items())
        own = sum(count * each.std**2 for each, count in counts.items())
        common = sum(count * each.std for each, count in counts.items()) ** 2
        total = Normal(mean, math.sqrt((1 - rho) * own + rho * common))
        if isinstance(load, Distribution):
            return average_index(lambda u: -float(total.to_standard(load.from_standard(u))))
        return (total.mean - load) / total.std

    def _convolved(self, load: Load, conditional: Conditional) -> float:
        """A heavy tail cannot be resolved far out. It is left out where that does not matter."""
        left_out: list[tuple[float, float, NoAnswerError]] = []

        def lenient(level: float, given: Given) -> float:
            try:
                return conditional(level, given)
            except NoAnswerError as error:
                centre = sum(s.count * float(s.from_standard(0.0)) for s in self._summands(given))
                side = math.copysign(1.0, centre - level)
                # The tail is no larger than that beyond a nearer level, and this factor is rare.
                nearer = side * conditional(centre + (level - centre) / 3, given)
                factor = side * given.shift / math.sqrt(self._elements.normal_correlation or 1.0)
                rarity = log_ndtr(-factor) if factor > 0 else 0.0
                left_out.append((side, float(log_ndtr(-nearer) + rarity), error))
                return side * math.inf

        beta = super()._average(load, lenient)
        for side, log_bound, error in left_out:
            if log_bound > log_ndtr(-side * beta) + math.log(_NEGLIGIBLE):
                raise error
        return beta

    def _summands(self, given: Given) -> list[Summand]:
        return [Summand(each, len(at), given) for each, at in self._elements.columns.items()]

    def _index(self, load: float, given: Given) -> float:
        summands = self._summands(given)
        if given.spread == 0:
            total = sum(s.count * float(s.from_standard(0.0)) for s in summands)
            return math.inf if total >= load else -math.inf
        if self.count == 1:
            return -float(summands[0].to_standard(load))
        return index_of_sum(summands, load)
