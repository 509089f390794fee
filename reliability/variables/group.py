"""Many variables under one name, such as the resistances of a row of connectors."""

import copy
from collections.abc import Sequence
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.variables.constant import Constant
from reliability.variables.distribution import Distribution
from reliability.variables.from_scipy import as_distribution
from reliability.variables.nataf import normal_correlation

# Nataf's correction is nearly straight, so this many points of it give three digits.
_NATAF_POINTS = 9


class Group:
    """`count` variables of one distribution, or one for each of a list of distributions.

    Any two of them have the Pearson correlation `correlation`, from 0 to 1. A limit state receives
    a group as an array of shape (samples, count).

    Example:
        >>> from reliability import Normal
        >>> len(Group(Normal(100e3, cov=0.1), 51, correlation=0.1))
        51
    """

    positions: FloatArray | None = None
    correlation_length: float | None = None

    def __init__(
        self, distribution: object, count: int | None = None, *, correlation: float = 0.0
    ) -> None:
        self.distributions: tuple[Distribution, ...]
        if isinstance(distribution, Sequence) and count in (None, len(distribution)):
            self.distributions = tuple(map(as_distribution, distribution))
        elif count is not None and not isinstance(distribution, Sequence):
            self.distributions = (as_distribution(distribution),) * count
        else:
            raise ProblemError("a group takes one distribution and a count, or a list of them")
        if not self.distributions:
            raise ProblemError("a group needs at least one variable")
        if not 0 <= correlation <= 1:
            raise ProblemError(
                f"an equal correlation must lie between 0 and 1, not {correlation:g}"
            )
        self.correlation = float(correlation)

    def __len__(self) -> int:
        return len(self.distributions)

    def __repr__(self) -> str:
        equal = f"Group({self.distributions[0]!r}, {len(self)}, correlation={self.correlation!r})"
        return equal + f".along(..., {self.correlation_length!r})" * (self.positions is not None)

    def along(self, positions: ArrayLike, correlation_length: float) -> Self:
        """A copy whose correlation decays with distance: ρ + (1 − ρ) exp(−distance / length).

        Args:
            positions: Of each variable on a line.
            correlation_length: In the unit of `positions`.

        Returns:
            A group in which `correlation` holds between variables that are far apart.

        Raises:
            ProblemError: The positions do not fit the group, or the length is not positive.

        Example:
            >>> from reliability import Normal
            >>> Group(Normal(1, 0.1), 2).along([0, 500], 500).correlation_matrix().round(3)
            array([[1.   , 0.368],
                   [0.368, 1.   ]])
        """
        along = copy.copy(self)
        along.positions = np.array(positions, dtype=float)
        along.correlation_length = float(correlation_length)
        if along.positions.shape != (len(self),) or not np.isfinite(along.positions).all():
            raise ProblemError(f"a group of {len(self)} needs as many finite positions")
        if not 0 < correlation_length < np.inf:
            raise ProblemError(f"a correlation length must be positive, not {correlation_length:g}")
        return along

    def correlation_matrix(self) -> FloatArray:
        """Pearson's ρ between any two."""
        near = np.eye(len(self))
        if self.positions is not None:
            distances = np.abs(self.positions[:, None] - self.positions)
            near = np.exp(-distances / self.correlation_length)
        return self.correlation + (1 - self.correlation) * near

    def normal_correlation_matrix(self) -> FloatArray:
        """That of the underlying normals."""
        nodes = np.linspace(self.correlation, 1, _NATAF_POINTS)
        equal = (type(self)(self.distributions, correlation=rho) for rho in nodes)
        normal = [group.normal_correlation() for group in equal]
        return np.asarray(np.interp(self.correlation_matrix(), nodes, normal))

    def normal_correlation(self) -> float:
        """Of the underlying normals. Entries that differ in shape share the average."""
        distinct = {id(entry): entry for entry in self.distributions}.values()
        scattering = [entry for entry in distinct if not isinstance(entry, Constant)]
        each = [normal_correlation(d, d, self.correlation, "within a group") for d in scattering]
        return float(np.mean(each)) if each else 1.0


def entries_of(variable: Distribution | Group) -> tuple[Distribution, ...]:
    """The distributions of a group, or the one of a single variable."""
    return variable.distributions if isinstance(variable, Group) else (variable,)


def fractile_of(variable: Distribution | Group, fractile: float) -> float | FloatArray:
    """The fractile of a variable, or of each one of a group."""
    distinct = {id(entry): entry for entry in entries_of(variable)}
    values = {key: float(entry.ppf(fractile)) for key, entry in distinct.items()}
    each = [values[id(entry)] for entry in entries_of(variable)]
    return np.array(each) if isinstance(variable, Group) else each[0]


def mean_of(variable: Distribution | Group) -> float | FloatArray:
    """The mean of a variable, or of each one of a group."""
    each = [entry.mean for entry in entries_of(variable)]
    return np.array(each) if isinstance(variable, Group) else each[0]
