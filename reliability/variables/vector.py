"""Named random variables with their correlations, as a map from standard normal space."""

from collections.abc import Collection, Mapping
from types import MappingProxyType
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from composite_fe_shared.messages import offer
from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.variables.dependence import Dependence
from reliability.variables.distribution import Distribution
from reliability.variables.from_scipy import as_distribution
from reliability.variables.group import Group, entries_of
from reliability.variables.marginals import Marginals
from reliability.variables.nataf import normal_correlation

Correlations = Mapping[tuple[str, str], float]
_Number = TypeVar("_Number", bound=np.generic)


def _within(variable: Distribution | Group) -> float | FloatArray:
    if not isinstance(variable, Group):
        return 1.0
    equal = variable.positions is None
    return variable.normal_correlation() if equal else variable.normal_correlation_matrix()


class RandomVector:
    """Distributions or `Group`s by name, joined by Nataf's model.

    `correlations` maps pairs of names to Pearson's ρ between the variables themselves; ±1 is
    allowed. Between two groups it holds entry by entry, and between a variable and a group for
    every entry. `names` lists every single variable, a group's as `name[0]`, `name[1]`, ...
    `dimension` is that of the independent standard normal space.

    Example:
        >>> from reliability import Normal
        >>> vector = RandomVector({"R": Normal(10, 1), "E": Normal(5, 2)}, {("R", "E"): 0.3})
        >>> vector.sample(1000, seed=1)["R"].shape
        (1000,)
    """

    def __init__(
        self, variables: Mapping[str, object], correlations: Correlations | None = None
    ) -> None:
        if not variables:
            raise ProblemError("there is no random variable; give at least one")
        self._variables = {
            name: v if isinstance(v, Group) else as_distribution(v) for name, v in variables.items()
        }
        self._correlations = dict(correlations or {})
        self._columns: dict[str, int | slice] = {}
        names: list[str] = []
        for name, variable in self._variables.items():
            if isinstance(variable, Group):
                self._columns[name] = slice(len(names), len(names) + len(variable))
                names += [f"{name}[{i}]" for i in range(len(variable))]
            else:
                self._columns[name] = len(names)
                names.append(name)
        self.names = tuple(names)
        blocks = self._variables.values()
        self.distributions = tuple(d for block in blocks for d in entries_of(block))
        self.marginals = Marginals(self.distributions)
        self.dependence = Dependence(
            [len(entries_of(block)) for block in blocks],
            [_within(block) for block in blocks],
            self._normal_correlations(),
        )
        self.dimension = self.dependence.dimension

    def _normal_correlations(self) -> dict[tuple[int, int], float]:
        index = {name: i for i, name in enumerate(self._variables)}
        found: dict[tuple[int, int], float] = {}
        solved: dict[tuple[object, ...], float] = {}
        for (a, b), rho in self._correlations.items():
            what = f"between {a} and {b}"
            for name in (a, b):
                if name not in index:
                    raise ProblemError(
                        f"the correlation {what} names {name}, which is not a random variable; "
                        + offer(name, index)
                    )
                if rho and getattr(self._variables[name], "positions", None) is not None:
                    raise ProblemError(
                        f"the correlation {what} is not possible, since that within {name} decays "
                        "with distance; give one of the two"
                    )
            if a == b or (index[b], index[a]) in found:
                raise ProblemError(f"the correlation {what} is given twice or for one variable")
            first, second = entries_of(self._variables[a]), entries_of(self._variables[b])
            if len(first) != len(second) and min(len(first), len(second)) > 1:
                raise ProblemError(f"the correlation {what} needs groups of equal size")
            key = id(first[0]), id(second[0]), rho
            if key not in solved:
                solved[key] = normal_correlation(first[0], second[0], rho, what)
            found[index[a], index[b]] = solved[key]
        return found

    @property
    def variables(self) -> Mapping[str, Distribution | Group]:
        """The distributions and groups by name."""
        return MappingProxyType(self._variables)

    @property
    def correlations(self) -> Correlations:
        """Pearson's ρ by pair of names."""
        return MappingProxyType(self._correlations)

    def from_standard(self, u: ArrayLike) -> FloatArray:
        """Values of shape (samples, names) from standard normals of shape (samples, dimension)."""
        u = np.asarray(u, dtype=float)
        if u.shape[-1:] != (self.dimension,):
            raise ProblemError(f"u has the shape {u.shape}, not (samples, {self.dimension})")
        return self.marginals.from_standard(self.dependence.correlate(u))

    def sample(self, count: int, *, seed: int | None = None) -> dict[str, FloatArray]:
        """`count` random values of each variable."""
        u = np.random.default_rng(seed).standard_normal((count, self.dimension))
        return self.split(self.from_standard(u))

    def split(self, x: NDArray[_Number]) -> dict[str, NDArray[_Number]]:
        """Columns by name: of shape (samples,), or (samples, count) for a group."""
        return {name: x[..., columns] for name, columns in self._columns.items()}

    def join(self, by_name: Mapping[str, ArrayLike], samples: int) -> FloatArray:
        """The inverse of `split`. Missing names give zeros."""
        x = np.zeros((samples, len(self.names)))
        for name, values in by_name.items():
            x[:, self._columns[name]] = values
        return x

    def only(self, names: Collection[str]) -> "RandomVector":
        """The joint distribution of some of the variables."""
        kept = {name: v for name, v in self._variables.items() if name in names}
        if len(kept) == len(self._variables):
            return self
        pairs = {(a, b): r for (a, b), r in self._correlations.items() if a in kept and b in kept}
        return RandomVector(kept, pairs)

    def __repr__(self) -> str:
        return f"RandomVector({self._variables!r}, correlations={self._correlations!r})"
