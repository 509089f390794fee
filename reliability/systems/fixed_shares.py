"""Systems in which every element keeps its first share of the load."""

import numpy as np
from numpy.typing import ArrayLike

from reliability.arrays import FloatArray
from reliability.systems.elements import Given, checked_shares, count_of
from reliability.systems.indices import union
from reliability.systems.system import Resistance, System


class _FixedShares(System):
    def __init__(
        self,
        resistance: Resistance,
        count: int | None = None,
        *,
        shares: ArrayLike | None = None,
        correlation: float = 0.0,
    ) -> None:
        weights = None if shares is None else checked_shares(shares)
        super().__init__(resistance, count_of(weights, count), correlation=correlation)
        self._shares = np.full(self.count, 1 / self.count) if weights is None else weights

    def _standard(self, load: float, given: Given) -> FloatArray:
        return self._elements.to_standard(load * self._shares, given)[self._shares > 0]


class Series(_FixedShares):
    """Fails with its first element: Priebe (2022), equations 3.25 and 4.6.

    The load is split in proportion to `shares`, by default equally.

    Example:
        >>> from reliability import Normal
        >>> round(Series(Normal(100, 10), 4).reliability(load=240).beta, 2)
        3.66
    """

    def _index(self, load: float, given: Given) -> float:
        return -float(union(self._standard(load, given)))


class Parallel(_FixedShares):
    """Fails when every loaded element does under its first share: Priebe (2022), equation 3.27.

    Example:
        >>> from reliability import Normal
        >>> round(Parallel(Normal(100, 10), 4).reliability(load=360).beta, 2)
        3.22
    """

    def _index(self, load: float, given: Given) -> float:
        return float(union(-self._standard(load, given)))
