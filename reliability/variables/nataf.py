"""Nataf's model: the correlation of two normals that gives two variables their Pearson's ρ."""

import math

import numpy as np

from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.variables.constant import Constant
from reliability.variables.distribution import Distribution
from reliability.variables.families import Lognormal, Normal
from reliability.variables.tails import normal_grid

# A ρ this close to the attainable bound is the bound; the quadrature is no better at a kink.
_AT_BOUND = 1e-6
_ZERO_PIVOT = 1e-12
_GRID = normal_grid(8, 129)


@np.errstate(all="ignore")
def pearson_correlation(first: Distribution, second: Distribution, normal_rho: float) -> float:
    """The correlation of two variables whose underlying normals have `normal_rho`.

    It is not finite where the variables leave the range of floating-point numbers.
    """
    if isinstance(first, Lognormal) and isinstance(second, Lognormal):
        return math.expm1(normal_rho * first.log_std * second.log_std) / (first.cov * second.cov)
    # Integrating over independent normals, not the joint density, stays regular at ±1.
    nodes, weights = _GRID
    x, y = first.from_standard(nodes), second.from_standard(nodes)
    joint = second.from_standard(normal_rho * nodes[:, None] + math.sqrt(1 - normal_rho**2) * nodes)
    x, y, joint = x - weights @ x, y - weights @ y, joint - weights @ y
    # Squares of the values themselves may overflow.
    x, y, joint = x / first.std, y / second.std, joint / second.std
    return float((weights * x) @ joint @ weights / np.sqrt((weights @ x**2) * (weights @ y**2)))


def normal_correlation(first: Distribution, second: Distribution, rho: float, what: str) -> float:
    """The inverse of `pearson_correlation`. `what` names the pair in errors."""
    if not -1 <= rho <= 1:
        raise ProblemError(f"the correlation {what} must lie between -1 and 1, not {rho:g}")
    if isinstance(first, Constant) or isinstance(second, Constant):
        return 0.0
    if rho == 0 or (isinstance(first, Normal) and isinstance(second, Normal)):
        return float(rho)
    if not (math.isfinite(first.std) and math.isfinite(second.std)):
        raise ProblemError(f"the correlation {what} is undefined without finite variances")
    end = math.copysign(1, rho)
    bound = pearson_correlation(first, second, end)
    if not math.isfinite(bound):
        raise ProblemError(
            f"the correlation {what} cannot be computed: a mean or a scatter is too large"
        )
    if abs(rho) > abs(bound) + _AT_BOUND:
        low, high = (pearson_correlation(first, second, limit) for limit in (-1, 1))
        raise ProblemError(
            f"the correlation {what} cannot be {rho:g}: with these distributions it lies between "
            f"{math.ceil(low * 1e6) / 1e6:g} and {math.floor(high * 1e6) / 1e6:g}"
        )
    if abs(rho) >= abs(bound) - (_AT_BOUND if abs(rho) < 1 - _AT_BOUND else 0):
        return end
    if isinstance(first, Lognormal) and isinstance(second, Lognormal):
        return math.log1p(rho * first.cov * second.cov) / (first.log_std * second.log_std)
    if isinstance(first, Normal) or isinstance(second, Normal):
        return rho / abs(bound)
    from scipy.optimize import brentq

    return float(brentq(lambda r: pearson_correlation(first, second, r) - rho, -1, 1, xtol=1e-13))


def semidefinite_factor(covariance: FloatArray) -> FloatArray | None:
    """The lower Cholesky factor, or None if there is none. It has zero columns where ρ = ±1."""
    try:
        factor = np.asarray(np.linalg.cholesky(covariance), dtype=float)
        if factor.diagonal().min(initial=1.0) ** 2 > _ZERO_PIVOT:
            return factor
    except np.linalg.LinAlgError:
        pass
    factor = np.zeros_like(covariance)
    for j in range(len(covariance)):
        column = covariance[j:, j] - factor[j:, :j] @ factor[j, :j]
        if column[0] > _ZERO_PIVOT:
            factor[j:, j] = column / math.sqrt(column[0])
        elif column[0] < -1e-8 or np.abs(column).max() > 1e-5:
            return None
    return factor
