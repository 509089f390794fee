"""Variants of a beam, as far from it as its samples will be, on which their model is tried."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from composite_fe.arrays import FloatArray, IntArray
from composite_fe.beam.model.beam import Beam
from composite_fe.beam.model.fields import Fields, connector_positions
from composite_fe.beam.solver.discretisation import PROMISED_ERROR, Discretised, discretise, refined
from composite_fe.beam.solver.girders import recut
from composite_fe.beam.solver.kernel import layout
from composite_fe.beam.solver.kernel.layout import Mesh, Record, Sample
from composite_fe.beam.solver.kernel_call import (
    aimed,
    effort_of,
    path_options,
    solve,
    solve_traced,
    some_rows,
)
from composite_fe.beam.solver.mesh import build_layout
from composite_fe.beam.solver.section_lamellae import Cuts

# Multiples of the resistances on the left and on the right, of the slip limits, of the steel's and
# the concrete's strength, of the first load, and of growing loads on the bare steel. The first
# trial is the beam as written.
_TRIALS = np.array(
    [
        [1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0],
        [1.0, 1.0, 1.2, 1.0, 1.25, 1.0, 0.6],
        [0.7, 0.7, 1.0, 1.0, 1.0, 1.0, 0.8],
        [1.3, 1.3, 1.5, 1.1, 1.3, 1.0, 0.6],
        [0.8, 1.0, 1.0, 1.15, 1.0, 0.7, 1.0],
        [1.0, 0.8, 1.0, 0.85, 1.0, 1.4, 0.8],
        [1.0, 1.0, 0.6, 1.0, 0.7, 1.0, 1.0],
        [1.15, 1.15, 1.6, 1.0, 0.8, 1.0, 0.6],
    ]
)
# The other trials' connectors differ among themselves, in no pattern, by up to this share.
_SCATTER, _GOLDEN_ANGLE = 0.12, 2.399963
# Samples take a mesh up to this refinement, and up to so many evaluations of a lamella in one
# solve, some 15 ms: beyond, a calibration would take minutes.
_FINEST_REFINEMENT, _MOST_WORK = 4, 2e7


def trial_girders(beam: Beam, model: Discretised, cuts: Cuts) -> Sample:
    """Each with its guess of the load factor."""
    girder, rows = model.girder, np.zeros(len(_TRIALS), dtype=int)
    if cuts != model.cuts:
        girder = recut(girder, Fields(beam), cuts)
    record, steel = girder.girder[rows], girder.steel[rows]
    left, right, slip, fy, fc, first, bare = _TRIALS.T[:, :, None]
    positions, loads = connector_positions(beam), girder.loads[rows]
    turns = np.outer(np.arange(len(rows)), np.arange(1, len(positions) + 1))
    scatter = 1 + _SCATTER * np.sin(_GOLDEN_ANGLE * turns)
    resistances = girder.resistances * scatter * np.where(positions < beam.length / 2, left, right)
    limits = girder.limits * slip * scatter[:, ::-1]
    steel[:, layout.YIELD_STRAIN] *= fy
    loads[:, :1] *= first
    loads[:, model.layout.mesh.load_stages == layout.GROWING_ON_STEEL] *= bare
    for name, share in (("yield_strain", fy), ("strength", fc), ("slab_modulus", fc)):
        record[name] *= share[:, 0]
    trials = girder._replace(
        girder=record, steel=steel, resistances=resistances, limits=limits, loads=loads
    )
    return aimed(trials, guess=model.guesses(loads))


def growing_paths(
    beam: Beam, mesh: Mesh, girders: Sample, pace: float
) -> Iterator[tuple[Record, FloatArray]]:
    """Each outcome, with the vectors under the growing loads up to the first limit or the peak."""
    options = path_options(beam, pace)
    options["continues"] = False
    for row in range(len(girders.girder)):
        outcome, trace = solve_traced(mesh, some_rows(girders, [row]), options)
        end = 0 if outcome["limit"] == layout.DIVERGED else int(outcome["step"]) + 1
        path = trace.states[:end][trace.stages[:end] == layout.GROWING]
        yield outcome, path[:, : layout.vector_size(mesh)]


@dataclass(frozen=True)
class Tried:
    """A model with the trials' ultimate loads and limits, and the paths that have growing loads.

    `effort` is the mean of their solves.
    """

    model: Discretised
    factors: FloatArray
    limits: IntArray
    paths: list[FloatArray]
    effort: float


def tried_on(beam: Beam, model: Discretised) -> Tried:
    mesh, trials = model.layout.mesh, trial_girders(beam, model, model.cuts)
    each, paths = zip(*growing_paths(beam, mesh, trials, model.pace), strict=True)
    outcomes = np.array(each)
    if beam.after_rupture == "continue":
        outcomes = solve(mesh, trials, path_options(beam, model.pace), len(paths))[0]
    limits, effort = outcomes["limit"], float(effort_of(mesh, trials, outcomes).mean())
    ended = ~np.isin(limits, (layout.DIVERGED, layout.NO_LIMIT))
    factors = np.where(ended, model.correction * outcomes["factor"], np.nan)
    return Tried(model, factors, limits, [path for path in paths if len(path) > 1], effort)


def ratios(one: FloatArray, other: FloatArray) -> FloatArray:
    """Of the trials' load factors, where both have one."""
    both = (one > 0) & (other > 0)
    return np.asarray(one[both] / other[both])


def full_model(beam: Beam) -> Tried:
    """The mesh for samples, which may fail in another mode than the beam as written does.

    If it is slow, a coarser one stands in for it, corrected by its error on that beam.
    """
    model = coarser = discretise(beam)
    while coarser.work > _MOST_WORK and coarser.refinement > 1:
        coarser = refined(beam, coarser, coarser.refinement // 2)
    if coarser is not model and coarser.factor > 0:
        return tried_on(beam, replace(coarser, correction=model.factor / coarser.factor))
    tried = tried_on(beam, model)
    while tried.model.refinement < _FINEST_REFINEMENT and tried.model.work < _MOST_WORK:
        others = np.flatnonzero(tried.limits != tried.model.limit)
        if not len(others):
            break
        # Only the elements: more lamellae cost as much, and are seldom what is missing.
        model, refinement = tried.model, 2 * tried.model.refinement
        finer = replace(model, refinement=refinement, layout=build_layout(beam, refinement))
        trials = some_rows(trial_girders(beam, model, model.cuts), others)
        outcomes = solve(finer.layout.mesh, trials, path_options(beam, model.pace), len(others))[0]
        changes = ratios(outcomes["factor"], tried.factors[others]) - 1
        if not changes @ changes > len(_TRIALS) * PROMISED_ERROR**2:
            break
        tried = tried_on(beam, finer)
    return tried
