"""The approximation of Rackwitz and Knappe (1974), equations 11 to 13.

For each axial force, each mode's head moment is normal and cut off at zero, with the mean and
variance of its linearisation at the means. The modes are combined as if they were independent.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from composite_fe.column.fields import column_fields
from composite_fe.column.model import MODES
from composite_fe_shared.display import Summarised
from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.members.column.member import ColumnMember, scalar_variables
from reliability.methods.results import beta_of, finite_or_none
from reliability.variables import Distribution, RandomVector

_INTEGRATED_LOADS = ("axial_force", "head_moment", "eccentricity")
# The integrals run over standard normal values up to this, in so many steps.
_REACH, _FORCE_STEPS, _MOMENT_STEPS = 9.0, 120, 360


@dataclass(frozen=True)
class Approximation(Summarised):
    """The paper's failure probability. `mode_pf` is that of each mode on its own."""

    beta: float | None
    pf: float
    mode_pf: dict[str, float]


@dataclass(frozen=True)
class CapacityMoments:
    """Equations 12 and 13 over `axial_force`, by mode; NaN where the mean column lacks the mode."""

    axial_force: FloatArray
    mean: dict[str, FloatArray]
    std: dict[str, FloatArray]


def _covariance(variables: RandomVector, names: list[str]) -> FloatArray:
    correlation = np.eye(len(names))
    for pair, rho in variables.correlations.items():
        if rho and set(pair) & set(_INTEGRATED_LOADS):
            raise ProblemError(f"it needs independent loads, but {' and '.join(pair)} are not")
        if rho:
            first, second = map(names.index, pair)
            correlation[first, second] = correlation[second, first] = rho
    std = np.array([scalar_variables(variables)[name].std for name in names])
    return np.asarray(correlation * np.outer(std, std))


def capacity_moments(
    member: ColumnMember,
    variables: RandomVector,
    axial_force: FloatArray,
    *,
    sense: float = 1.0,
    constants: Mapping[str, float] | None = None,
) -> CapacityMoments:
    """Mean and standard deviation of each mode's head moment times `sense`, to first order."""
    resisting = {n: d for n, d in scalar_variables(variables).items() if n not in _INTEGRATED_LOADS}
    if not resisting:
        raise ProblemError("it needs a random resistance, but only loads are random")
    covariance = _covariance(variables, list(resisting))
    means = member.held({name: np.full(len(axial_force), d.mean) for name, d in resisting.items()})
    varied, widths = member.neighbours(means)
    fixed = {path: np.array([value]) for path, value in (constants or {}).items()}
    # A moment that nothing carries picks the capacity in its own sense.
    loads = {"head_moment": np.array([sense * 1e30]), "eccentricity": np.zeros(1)}
    loads["axial_force"] = np.tile(axial_force, 2 * len(means) + 1)
    found = member.capacities(fixed | varied | loads)
    mean, std = {}, {}
    for mode, moments in found.mode_moments.items():
        rows = sense * moments.reshape(-1, len(axial_force))
        # A mode that begins or ends within a step has no slope on that side.
        sides = np.array([rows[1::2] - rows[0], rows[0] - rows[2::2]])
        slopes = (
            2 * np.nansum(sides, axis=0) / np.maximum(np.isfinite(sides).sum(axis=0), 1) / widths
        )
        variance = np.einsum("in,ij,jn->n", slopes, covariance, slopes)
        mean[mode] = np.where(rows[0] > 0, rows[0], np.nan)
        std[mode] = np.where(rows[0] > 0, np.sqrt(np.maximum(variance, 0.0)), np.nan)
    return CapacityMoments(axial_force, mean, std)


def _nodes(load: Distribution | float, steps: int) -> tuple[FloatArray, FloatArray]:
    """Values of a load and their probabilities."""
    if not isinstance(load, Distribution):
        return np.array([load]), np.ones(1)
    u = np.linspace(-_REACH, _REACH, steps + 1)
    return load.from_standard(u), special.softmax(-(u**2) / 2)


def _cut_normal_cdf(x: FloatArray, mean: FloatArray, std: FloatArray) -> FloatArray:
    """0 where the mean is NaN."""
    with np.errstate(divide="ignore", invalid="ignore"):
        below = special.ndtr(-mean / std)
        probability = (special.ndtr((x - mean) / std) - below) / (1 - below)
    return np.asarray(np.clip(np.nan_to_num(probability), 0.0, 1.0))


def paper_approximation(
    member: ColumnMember, variables: RandomVector, *, constants: Mapping[str, float] | None = None
) -> Approximation:
    """The failure probability by Rackwitz and Knappe (1974), equations 11 to 13.

    Args:
        member: The column.
        variables: Its random fields by dotted path, in N, mm and MPa.
        constants: Values for other fields.

    Returns:
        β and the failure probability, of the column and of each mode on its own.

    Raises:
        ProblemError: The loads are correlated, the head moment changes its sign, or no resistance
            is random.

    Example:
        >>> from composite_fe.column import Column
        >>> from reliability import Lognormal, Normal
        >>> column = Column(
        ...     height=3031, width=300, depth=300, cover=30, steel_area=1800,
        ...     concrete={"fc": 27.5}, steel={"fy": 451}, axial_force="600 kN",
        ... )
        >>> variables = RandomVector(
        ...     {"concrete.fc": Lognormal(27.5, cov=0.15), "head_moment": Normal(80e6, cov=0.15)}
        ... )
        >>> 2 < paper_approximation(ColumnMember(column), variables).beta < 3
        True
    """
    loads: dict[str, Distribution | float] = {
        **column_fields(member.column),
        **(constants or {}),
        **scalar_variables(variables),
    }
    if all(isinstance(loads[name], Distribution) for name in ("head_moment", "eccentricity")):
        raise ProblemError("it takes a random head moment or a random eccentricity, not both")
    forces, force_weights = _nodes(loads["axial_force"], _FORCE_STEPS)
    moments, moment_weights = _nodes(loads["head_moment"], _MOMENT_STEPS)
    arms, arm_weights = _nodes(loads["eccentricity"], _MOMENT_STEPS)
    forces = np.maximum(forces, 0.0)
    applied = moments + forces[:, None] * arms
    weights = force_weights[:, None] * moment_weights * arm_weights
    sense = -1.0 if (applied * weights).sum() < 0 else 1.0
    if weights[sense * applied <= 0].sum() > 0.1:
        raise ProblemError("it needs a head moment of one sign, and this one is often zero or less")
    capacity = capacity_moments(member, variables, forces, sense=sense, constants=constants)
    failing = {
        mode: _cut_normal_cdf(
            sense * applied, capacity.mean[mode][:, None], capacity.std[mode][:, None]
        )
        for mode in MODES
    }
    failing["instability"][np.isnan(list(capacity.mean.values())).all(axis=0)] = 1.0
    with np.errstate(divide="ignore"):
        either = -np.expm1(sum(np.log1p(-chance) for chance in failing.values()))
    pf = min(float((weights * either).sum()), 1.0)
    mode_pf = {mode: float((weights * chance).sum()) for mode, chance in failing.items()}
    return Approximation(finite_or_none(beta_of(pf)), pf, mode_pf)
