"""Priebe's ideal-plastic factor for the connectors that the plastic rule counts."""

from collections.abc import Sequence

import numpy as np

from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.members.beam.calibration.results import Factor
from reliability.systems.ideal_factors import ideal_plastic_factor
from reliability.variables import Group, Normal
from reliability.variables.fitting import CHARACTERISTIC_FRACTILE
from reliability.variables.group import fractile_of


def ideal_factor(
    resistances: object, characteristic: FloatArray, counted: Sequence[int], beta: float
) -> Factor:
    """A characteristic value other than the 5 % fractile scales the factor."""
    if not isinstance(resistances, Group):
        return Factor(None, reason="the formula needs a random connectors.resistance")
    if not counted:
        return Factor(None, reason="the plastic rule counts no connector at its governing section")
    entries = [resistances.distributions[i] for i in counted]
    cov = sum(entry.std for entry in entries) / sum(entry.mean for entry in entries)
    fractiles = np.take(fractile_of(resistances, CHARACTERISTIC_FRACTILE), counted)
    scale = np.sum(characteristic[list(counted)]) / sum(fractiles)
    # The mean correlation of the pairs gives their sum its variance.
    pairs = resistances.correlation_matrix()[np.ix_(counted, counted)]
    rho = float(np.mean(pairs[np.triu_indices(len(counted), 1)])) if len(counted) > 1 else 0.0
    try:
        value = float(scale * ideal_plastic_factor(len(counted), cov, beta, rho))
    except ProblemError as error:
        return Factor(None, reason=str(error))
    normal = all(isinstance(entry, Normal) for entry in entries)
    return Factor(value, reason=None if normal else "the formula takes the resistances as normal")
