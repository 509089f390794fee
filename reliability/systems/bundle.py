"""A simulated bundle whose elements scatter in strength, area, stiffness and rupture strain."""

import math
from dataclasses import dataclass, replace
from numbers import Real

import numpy as np

from composite_fe_shared.display import Summarised
from reliability.arrays import FloatArray
from reliability.errors import NoAnswerError, ProblemError
from reliability.estimate import Estimate
from reliability.limit_state import Values
from reliability.methods.sampling.moments import RunningMoments
from reliability.systems.elements import Elements
from reliability.systems.results import SystemResult
from reliability.systems.sampling import MAX_SAMPLED, SampledSystem, Sampling
from reliability.systems.system import Load, Resistance, checked_load, checked_target
from reliability.variables import Distribution, Group, RandomVector, as_distribution

# A property that is sampled below this share of its median is held there.
_LEAST_SHARE = 1e-9
_NUMBERS_PER_CHUNK = 2**18


@dataclass(frozen=True)
class BundleStrength(Summarised):
    """Of the largest force of a bundle. `reduction` is Priebe's κ: `mean` over the elements'."""

    mean: Estimate
    std: Estimate
    reduction: Estimate
    samples: int


class Bundle:
    """Parallel elements under one growing strain: Priebe (2022), sections 3.1.2, 3.2.2 and 3.3.2.

    An element carries `area` · min(`stiffness` · strain, `strength`). It breaks at its
    `rupture_strain`, or without one as it reaches its strength. `correlation` is the strengths'.

    Example:
        >>> from reliability import Normal
        >>> bundle = Bundle(Normal(100, 10), 10, stiffness=2e5, rupture_strain=0.01)
        >>> round(bundle.strength(1000).mean.value, -1)
        1000.0
    """

    def __init__(
        self,
        strength: Resistance,
        count: int | None = None,
        *,
        area: float | Distribution = 1.0,
        stiffness: float | Distribution | None = None,
        rupture_strain: float | Distribution | None = None,
        correlation: float = 0.0,
        sampling: Sampling | None = None,
    ) -> None:
        self._elements = Elements(strength, count, correlation)
        self.count = self._elements.count
        if self.count > MAX_SAMPLED:
            raise ProblemError(f"a simulated bundle takes at most {MAX_SAMPLED} elements")
        if rupture_strain is not None and stiffness is None:
            raise ProblemError("rupture_strain needs stiffness, the modulus of the elements")
        given = {"area": area, "stiffness": 1.0 if stiffness is None else stiffness}
        if rupture_strain is not None:
            given["rupture_strain"] = rupture_strain
        self._properties = {name: _checked(name, value) for name, value in given.items()}
        self._groups = {"strength": self._elements.group} | {
            name: Group(each, self.count)
            for name, each in self._properties.items()
            if isinstance(each, Distribution)
        }
        self._variables = RandomVector(self._groups)
        self._sampling = sampling or Sampling()

    def reliability(self, load: Load) -> SystemResult:
        """The probability that the bundle's largest force is below `load`."""
        result, failures = self._sampled(checked_load(load)).below_one()
        negative = [name for name in self._groups if failures[name].min() <= 0]
        notes = (f"{name} is negative in some failing samples, and held at 0" for name in negative)
        return replace(result, warnings=(*result.warnings, *notes))

    def load_at(self, beta: float) -> Estimate:
        """The fixed total load under which the bundle has the reliability `beta`."""
        return self._sampled(1.0).fractile(checked_target(beta))

    def strength(self, samples: int = 10_000) -> BundleStrength:
        """Mean and standard deviation of the largest force, by plain sampling."""
        if samples < 10:
            raise ProblemError(f"samples must be at least 10, not {samples}")
        random, variables = np.random.default_rng(self._sampling.seed), self._variables
        forces, chunk = RunningMoments(), _NUMBERS_PER_CHUNK // variables.dimension
        for start in range(0, samples, chunk):
            u = random.standard_normal((min(chunk, samples - start), variables.dimension))
            forces.add(self._capacities(variables.split(variables.from_standard(u))))
        if (found := forces.moments(confidence=0.95)) is None:
            raise NoAnswerError("the bundle's strength has no finite moments; bound its variables")
        area = self._properties["area"]
        alone = sum(each.mean * len(at) for each, at in self._elements.columns.items())
        alone *= area.mean if isinstance(area, Distribution) else area
        low, high = found.mean_interval
        return BundleStrength(
            Estimate(found.mean, found.mean_interval),
            Estimate(found.std, found.std_interval),
            Estimate(found.mean / alone, (low / alone, high / alone)),
            samples,
        )

    def paths(self, samples: int) -> tuple[FloatArray, FloatArray]:
        """The corners of the curves of force over strain, a row for each of `samples` bundles."""
        drawn = self._variables.sample(samples, seed=self._sampling.seed)
        strains, before, drops = self._events(drawn)
        forces = np.stack([before, before - drops], axis=2).reshape(samples, -1)
        origin = ((0, 0), (1, 0))
        return np.pad(strains.repeat(2, axis=1), origin), np.pad(forces, origin)

    def _sampled(self, load: Load) -> SampledSystem:
        cost = 150.0 * (self._variables.dimension + isinstance(load, Distribution))
        return SampledSystem(self._capacities, load, self._groups, cost, self._sampling)

    def _capacities(self, sampled: Values, _ceilings: FloatArray | None = None) -> FloatArray:
        capacities: FloatArray = self._events(sampled)[1].max(axis=1)
        return capacities

    def _events(self, sampled: Values) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Each yield and rupture in order: its strain, the force before it, and the force lost."""
        strength = np.maximum(sampled["strength"], 0.0)
        area, modulus, *ductile = (
            np.maximum(sampled[name], _LEAST_SHARE * value.from_standard(0.0))
            if isinstance(value, Distribution)
            else np.full(strength.shape, value)
            for name, value in self._properties.items()
        )
        spring = area * modulus
        strains = np.minimum(strength / modulus, *ductile) if ductile else strength / modulus
        drops = held = spring * strains
        if ductile:
            none = np.zeros(strength.shape)
            strains, spring = np.hstack([strains, *ductile]), np.hstack([spring, none])
            drops, held = np.hstack([none, held]), np.hstack([held, none])
        order = np.argsort(strains, axis=1, kind="stable" if ductile else None)
        strains, spring, held, drops = (
            np.take_along_axis(each, order, axis=1) for each in (strains, spring, held, drops)
        )
        elastic = spring[:, ::-1].cumsum(axis=1)[:, ::-1] * strains
        return strains, elastic + (held - drops).cumsum(axis=1) - (held - drops), drops


def _checked(name: str, value: object) -> float | Distribution:
    checked = float(value) if isinstance(value, Real) else as_distribution(value)
    median = checked if isinstance(checked, float) else float(checked.from_standard(0.0))
    if not 0 < median < math.inf:
        raise ProblemError(f"{name} must be positive, not {median:g}")
    return checked
