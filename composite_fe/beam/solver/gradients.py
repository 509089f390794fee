"""Derivatives of the ultimate load factor by the sampled fields."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from composite_fe.arrays import FloatArray
from composite_fe.beam.model.beam import Beam
from composite_fe.beam.model.fields import CONNECTOR_FIELDS, Fields
from composite_fe.beam.model.modes import connector_law
from composite_fe.beam.model.sampling import field_range
from composite_fe.beam.solver.girders import connector_arrays
from composite_fe.beam.solver.sample_solver import Request, solve_samples

# Wide enough to average over the small kinks that single lamellae leave in the load factor.
_RELATIVE_STEP = 4e-3


def connector_gradient(fields: Fields, derivatives: FloatArray) -> dict[str, FloatArray]:
    """By all three connector fields, through the kernel's values that follow from them."""
    connectors = fields.beam.connectors
    if connectors is None:
        return {}
    stiffness, resistance, _ = connector_arrays(fields)
    by_stiffness, by_resistance, by_limit = derivatives.transpose(1, 0, 2)
    if connector_law(fields.beam).brittle:
        by_resistance = by_limit / stiffness
        by_stiffness = by_stiffness - by_resistance * resistance / stiffness
    elif connectors.stiffness is None:
        by_resistance = by_resistance + by_stiffness * stiffness / resistance
    return dict(zip(CONNECTOR_FIELDS, (by_stiffness, by_resistance, by_limit), strict=True))


def _either_side(fields: Fields, path: str) -> FloatArray:
    values, allowed = fields.samples[path], field_range(fields.beam, path)
    scale = np.where(allowed.open, values, np.maximum(np.abs(values), np.abs(allowed.value)))
    step = _RELATIVE_STEP * np.where(scale > 0, scale, 1.0)
    low = np.maximum(values - step, np.minimum(allowed.lower, values))
    return np.array([low, np.minimum(values + step, np.maximum(allowed.upper, values))])


def _central_differences(
    fields: Fields, paths: list[str], request: Request
) -> dict[str, FloatArray]:
    """All in one batch, since preparing a batch costs more than a few solves."""
    if not paths:
        return {}
    sides = [_either_side(fields, path) for path in paths]
    count = sides[0].shape[1]
    rows = np.tile(np.arange(count), 2 * len(paths))
    moved = fields.rows(rows)
    for i, path in enumerate(paths):
        moved.samples[path].reshape(len(paths), 2, count)[i] = sides[i]
    plain = replace(request.rows(rows), gradient=False, utilisation=False)
    factors = solve_samples(moved, len(rows), plain)[0]["factor"].reshape(len(paths), 2, count)
    with np.errstate(invalid="ignore"):
        return {
            path: np.where(above == below, 0.0, above - below) / (high - low)
            for path, (low, high), (below, above) in zip(paths, sides, factors, strict=True)
        }


def differenced_fields(beam: Beam, paths: Collection[str]) -> dict[str, str]:
    """For each field that needs a difference, whose it takes: loads of one shape share one."""
    taken = {path: path for path in paths if path not in CONNECTOR_FIELDS}
    first: dict[tuple[object, ...], str] = {}
    for load in (load for load in beam.applied_loads if load.path in taken):
        shape = load.type, load.at, load.start, load.end, load.on, load.constant
        taken[load.path] = first.setdefault(shape, load.path)
    return taken


def load_factor_gradient(
    fields: Fields, derivatives: FloatArray, request: Request
) -> dict[str, FloatArray]:
    """Connector fields from the converged equations, the few others by central differences."""
    known, taken = (
        connector_gradient(fields, derivatives),
        differenced_fields(fields.beam, fields.samples),
    )
    known |= _central_differences(fields, list(dict.fromkeys(taken.values())), request)
    if shared := [path for path, source in taken.items() if source != path]:
        paths = [load.path for load in fields.beam.applied_loads]
        ones = Fields(fields.beam, {**fields.samples, **dict.fromkeys(paths, np.ones(1))})
        on_axis = dict(zip(paths, ones.load_values(), strict=True))
        known |= {
            path: known[taken[path]] * on_axis[path] / on_axis[taken[path]] for path in shared
        }
    return {path: known[path] for path in fields.samples}
