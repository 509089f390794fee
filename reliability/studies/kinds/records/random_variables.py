"""Result keys that describe the random variables and where they fail."""

from typing import Any

import numpy as np

from reliability.limit_state import LimitState
from reliability.methods import Result
from reliability.methods.problem import StandardProblem
from reliability.studies.reading.inputs.random_model import RandomModel
from reliability.variables import RandomVector
from reliability.variables.group import entries_of, fractile_of

RESISTANCE_FRACTILE, LOAD_FRACTILE = 0.05, 0.95


def variable_keys(model: RandomModel) -> dict[str, dict[str, Any]]:
    """What each variable came to, with defaults and truncation taken into account."""
    keys = {}
    for name, variable in model.variables.variables.items():
        entries = entries_of(variable)
        keys[name] = {
            "count": len(entries),
            "mean": np.mean([entry.mean for entry in entries]),
            "std": np.mean([entry.std for entry in entries]),
            "unit": model.units[name],
        }
    return keys


def partial_factor_keys(result: Result, model: RandomModel) -> dict[str, Any]:
    """Factors at the nearest design point. Without a characteristic value of its own, a variable
    takes its 5 % fractile if it resists and its 95 % fractile if it loads."""
    if not result.design_points:
        return {}
    point, characteristic = result.design_points[0], {}
    for name, variable in model.variables.variables.items():
        if name in model.characteristic and name in point.values:
            characteristic[name] = model.characteristic[name]
        elif point.importance.get(name, 0.0) > 0 and name not in model.sequences:
            low, high = (fractile_of(variable, p) for p in (RESISTANCE_FRACTILE, LOAD_FRACTILE))
            # A factor means nothing for a variable that scatters around zero.
            if np.all(low * high > 0):
                characteristic[name] = low if np.sum(point.alpha[name]) > 0 else high
    return {
        "characteristic_values": characteristic,
        "partial_factors": point.partial_factors(characteristic),
    }


def failure_domain_keys(
    limit_state: LimitState, variables: RandomVector, result: Result, resolution: int
) -> dict[str, Any]:
    """For two variables, the outline of failure over their standard normal values Φ⁻¹(F(x))."""
    problem = StandardProblem(limit_state, variables)
    pair = problem.variables
    if len(pair.variables) != 2 or len(pair.names) != 2 or pair.dimension != 2:
        return {}
    import contourpy

    distances = [abs(point.beta) for point in result.design_points] or [abs(result.beta or 3.0)]
    reach = float(np.clip(np.ceil(max(distances) + 1.5), 4, 20))
    axis = np.linspace(-reach, reach, resolution)
    grid = np.stack(np.meshgrid(axis, axis), axis=-1)
    values = problem.at_normals(grid.reshape(-1, 2)).reshape(resolution, resolution)
    contours = contourpy.contour_generator(
        axis, axis, np.clip(values, -1e150, 1e150), fill_type="OuterOffset"
    )
    outlines = [
        ring.round(3)
        for points, offsets in zip(*contours.filled(-np.inf, -1e-300), strict=True)
        for ring in np.split(points, offsets[1:-1])
    ]
    ticks = np.arange(-reach, reach + 1)
    ticks = ticks[ticks % np.ceil(reach / 4) == 0]
    factor = pair.dependence.correlate(np.eye(2))
    return {
        "failure_domain": {
            "names": pair.names,
            "reach": reach,
            "correlation": (factor.T @ factor)[0, 1],
            "ticks": ticks,
            "tick_values": [entry.from_standard(ticks) for entry in pair.distributions],
            "outlines": [_without_edge_points(ring, reach).T for ring in outlines],
        }
    }


def _without_edge_points(ring: Any, reach: float) -> Any:
    """Along the frame, only the ends of a straight run are needed."""
    on_edge = np.abs(ring) == reach
    inner = on_edge & np.roll(on_edge, 1, axis=0) & np.roll(on_edge, -1, axis=0)
    inner[[0, -1]] = False
    return ring[~inner.any(axis=1)]
