"""Logarithms of probabilities that stay accurate, and quiet, far into the tails."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability.arrays import FloatArray

_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


def log_phi(u: FloatArray) -> FloatArray:
    return -u * u / 2 - _LOG_ROOT_TWO_PI


def safe_log(x: ArrayLike) -> FloatArray:
    with np.errstate(divide="ignore"):
        return np.log(np.maximum(floats(x), 0.0))


def safe_exp(x: ArrayLike) -> FloatArray:
    with np.errstate(over="ignore"):
        return np.exp(floats(x))


def floats(values: ArrayLike) -> FloatArray:
    return np.asarray(values, dtype=float)


def log_complement(log_p: ArrayLike) -> FloatArray:
    """ln(1 − p) from ln p, without cancellation at either end."""
    log_p = np.minimum(floats(log_p), 0.0)
    with np.errstate(divide="ignore"):
        return np.where(log_p > -np.log(2), np.log(-np.expm1(log_p)), np.log1p(-np.exp(log_p)))


def log_between(low: ArrayLike, high: ArrayLike) -> FloatArray:
    """ln(Φ(high) − Φ(low)), taken in the nearer tail."""
    low, high = floats(low), floats(high)
    mirrored = low > 0
    larger = special.log_ndtr(np.where(mirrored, -low, high))
    smaller = special.log_ndtr(np.where(mirrored, -high, low))
    with np.errstate(invalid="ignore"):
        return np.where(larger <= smaller, -np.inf, larger + log_complement(smaller - larger))


def standard_of(log_below: ArrayLike, log_above: ArrayLike) -> FloatArray:
    """Φ⁻¹(p) from the smaller of ln p and ln(1 − p)."""
    sign = np.where(np.less(log_below, log_above), 1.0, -1.0)
    return floats(sign * special.ndtri_exp(np.minimum(log_below, log_above)))


def normal_grid(reach: float, points: int) -> tuple[FloatArray, FloatArray]:
    """Evenly spaced standard normal values within ± `reach`, and weights that sum to 1."""
    u = np.linspace(-reach, reach, points)
    weights = np.exp(-u * u / 2)
    return u, weights / weights.sum()
