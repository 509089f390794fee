"""Distributions of scipy.stats as variables."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.variables.distribution import Distribution, TwoTailed
from reliability.variables.tails import floats

# These have an inverse of their own, which searches all the same.
_SEARCHING = ("ksone", "kstwo")


class _Scipy(TwoTailed):
    def __init__(self, frozen: Any) -> None:
        self.frozen = frozen
        median = frozen.ppf(0.5)
        if np.ndim(median) or not np.isfinite(median):
            raise ProblemError(f"{self!r} has invalid parameters; give one valid number for each")
        self._median = float(median)
        self.mean, self.std = float(frozen.mean()), float(frozen.std())

    @cached_property
    def _table(self) -> Callable[[FloatArray], FloatArray] | None:
        """In the place of an inverse that scipy would search for, value by value."""
        from scipy.stats import rv_continuous

        family = self.frozen.dist
        if (
            getattr(type(family), "_ppf", None) is not rv_continuous._ppf
            and family.name not in _SEARCHING
        ):
            return None
        from reliability.variables.inverse_table import InverseTable

        return InverseTable(self.frozen, self._median)

    def _log_tails(self, x: ArrayLike) -> tuple[FloatArray, FloatArray]:
        return self.frozen.logcdf(x), self.frozen.logsf(x)

    def pdf(self, x: ArrayLike) -> FloatArray:
        """The density; for a discrete distribution, the probability of `x`."""
        return floats(
            self.frozen.pdf(x) if hasattr(self.frozen.dist, "pdf") else self.frozen.pmf(x)
        )

    def from_standard(self, u: ArrayLike) -> FloatArray:
        u = floats(u)
        if self._table is not None:
            return self._table(u.ravel()).reshape(u.shape)
        tail, lower = floats(special.ndtr(-np.abs(u))), u < 0
        x = np.empty(u.shape)
        x[lower], x[~lower] = self.frozen.ppf(tail[lower]), self.frozen.isf(tail[~lower])
        # Many of scipy's inverses give up far out, where the distribution function still holds.
        if (lost := ~np.isfinite(x) & (tail > 0)).any():
            x[lost] = super().from_standard(u[lost])
        return x

    def __repr__(self) -> str:
        keywords = [f"{name}={value}" for name, value in self.frozen.kwds.items()]
        return f"{self.frozen.dist.name}({', '.join([*map(str, self.frozen.args), *keywords])})"


def as_distribution(distribution: object) -> Distribution:
    """One of our distributions as it is, or a frozen one of scipy.stats wrapped.

    Args:
        distribution: One of ours, or for instance `scipy.stats.norm(10, 2)`.

    Returns:
        A distribution that every method takes.

    Raises:
        ProblemError: It is neither.

    Example:
        >>> from scipy import stats
        >>> float(as_distribution(stats.norm(10, 2)).from_standard(1.5).round(6))
        13.0
    """
    if isinstance(distribution, Distribution):
        return distribution
    if all(hasattr(distribution, name) for name in ("dist", "ppf", "isf", "logcdf", "logsf")):
        return _Scipy(distribution)
    raise ProblemError(
        f"{distribution!r} is not a distribution; give one such as Normal(10, 2), or a frozen one "
        "of scipy.stats such as scipy.stats.norm(10, 2)"
    )
