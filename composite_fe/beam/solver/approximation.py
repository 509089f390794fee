"""Cheap approximations of a beam whose samples are slow, for estimates that are then corrected.

An approximation keeps every law and limit. It has few sections and lamellae, long steps and loose
tolerances, may couple the chords rigidly, and never falls back on the full model for accuracy. So
it may be off by a few per cent, and no result may rest on it alone.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from composite_fe.beam.model.beam import Beam
from composite_fe.beam.solver.discretisation import refined
from composite_fe.beam.solver.girders import lamella_cuts
from composite_fe.beam.solver.kernel_call import FINE_PACE
from composite_fe.beam.solver.mesh import split_vectors
from composite_fe.beam.solver.reduction import SHORTEST_PACE, Reduction, guide_of, tried_models
from composite_fe.beam.solver.section_lamellae import Cuts
from composite_fe.beam.solver.thinning import thinned
from composite_fe.beam.solver.trials import Tried, ratios, trial_girders, tried_on

# Below this effort of a solve, some 0.15 ms, Python takes as long as all solves of an estimate.
_SLOW = 2.5e5
# Of an estimate's solves, about this share is unlike the trials, and takes the full model.
_FALLING_BACK = 0.03
# The share of the beam's rotation that thinning may miss in an element.
_THINNING = 1e-2
# An approximation must save half, and its ratio to the model may scatter this much in the trials.
_LARGEST_COST, _LARGEST_SCATTER = 0.5, 0.04
# At this scatter a usual estimate would need every sample corrected; less costs by its square.
_USELESS_SCATTER = 0.05


class Approximation(NamedTuple):
    """`cost` is that of a solve, as a share of an exact one's."""

    reduction: Reduction
    cost: float
    scatter: float


def _candidates(beam: Beam, exact: Tried, refinement: int) -> Iterator[Reduction]:
    coarse, has_lost_gaps = exact, len(exact.model.layout.gaps) and not beam.coupling_stiffness
    if refinement < exact.model.refinement or has_lost_gaps:
        coarse = tried_on(beam, refined(beam, replace(exact.model, pace=SHORTEST_PACE), refinement))
    if not coarse.paths:
        return
    model, usual = coarse.model, lamella_cuts(beam, refinement)
    strains = split_vectors(model.layout.mesh, np.array([path[-1] for path in coarse.paths]))[1]
    mesh = thinned(beam, model, strains, _THINNING)
    mesh.points["caution"] = 1.0
    cuts = Cuts(usual.steel / 2, usual.slab)
    unguided = Reduction(mesh, cuts, SHORTEST_PACE, np.empty(0), False, is_rough=True)
    guide, aims = guide_of(beam, mesh, trial_girders(beam, model, cuts), SHORTEST_PACE, 1.0)
    yield replace(unguided, guide=guide, aims=aims)
    yield unguided
    if exact.model.pace == FINE_PACE:
        yield replace(unguided, pace=FINE_PACE)


def _rated(beam: Beam, exact: Tried, effort: float, reduction: Reduction) -> Approximation | None:
    factors, own = reduction.tried(beam, exact, trial_girders(beam, exact.model, reduction.cuts))
    found = ratios(exact.factors, factors)
    if 2 * len(found) <= len(factors) or found.std() > _LARGEST_SCATTER:
        return None
    corrected = replace(reduction, correction=float(found.mean()))
    return Approximation(corrected, float(own.mean() / effort), float(found.std()))


@lru_cache(maxsize=16)
def approximations(beam: Beam) -> tuple[Approximation, ...]:
    """The most promising first. There is none if the beam names its own `refinement`."""
    exact, reduction = tried_models(beam)
    if exact is None:
        return ()
    effort = reduction.effort + _FALLING_BACK * exact.effort if reduction else exact.effort
    if effort < _SLOW:
        return ()
    variants = [beam.replaced({"coupling_stiffness": None})] * bool(beam.coupling_stiffness)
    rated = [
        _rated(beam, exact, effort, candidate)
        for variant in (*variants, beam)
        for refinement in sorted({1, max(exact.model.refinement // 2, 1), exact.model.refinement})
        for candidate in _candidates(variant, exact, refinement)
    ]
    useful = [each for each in rated if each and each.cost < _LARGEST_COST]
    return tuple(sorted(useful, key=lambda a: a.cost + (a.scatter / _USELESS_SCATTER) ** 2))
