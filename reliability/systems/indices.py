"""Probabilities as indices β = −Φ⁻¹(pf), which keep their digits near 0 and near 1 alike."""

import numpy as np
from scipy import special

from reliability.arrays import FloatArray
from reliability.variables.tails import log_complement, standard_of

# Below this logarithm, a union of independent events has the sum of their probabilities.
_RARE = -50.0


def union(standard: FloatArray) -> FloatArray:
    """Φ⁻¹ of the probability that any of the independent events Φ(u) on the last axis occurs."""
    log_none = special.log_ndtr(-standard).sum(axis=-1)
    log_sum = np.logaddexp.reduce(special.log_ndtr(standard), axis=-1)
    return standard_of(np.where(log_sum < _RARE, log_sum, log_complement(log_none)), log_none)
