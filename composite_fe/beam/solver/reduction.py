"""A reduced model for the samples of a beam: fewer sections, and a first step along its path.

Slip and deflection sum the strains along the beam, so where these vary gently one section in the
middle of an element gives them almost as well as three. And little unloads on the way, so a sample
can take the path of the beam as written in one step, and find its own from there. The error of
both is nearly the same in every sample, and is divided out. The cheapest reduction that keeps to
the full model on a set of trial girders is used, and a sample unlike them takes the full model.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from composite_fe.arrays import FloatArray, IntArray
from composite_fe.beam.model.beam import Beam
from composite_fe.beam.solver.discretisation import Discretised, discretise, refined
from composite_fe.beam.solver.kernel import layout
from composite_fe.beam.solver.kernel.layout import Mesh, Records, Sample
from composite_fe.beam.solver.kernel.nearest import PLACES
from composite_fe.beam.solver.kernel_call import effort_of, path_options, solve_corrected, some_rows
from composite_fe.beam.solver.mesh import split_vectors
from composite_fe.beam.solver.section_lamellae import Cuts
from composite_fe.beam.solver.thinning import thinned
from composite_fe.beam.solver.trials import (
    Tried,
    full_model,
    growing_paths,
    ratios,
    trial_girders,
    tried_on,
)

# The trials' mean error may be the first, and their scatter about it the second. Beside a scatter
# of the resistance of several per cent, that changes no probability. The scatter may also be as
# large as the error of the mesh itself.
_LARGEST_BIAS, _LARGEST_SCATTER = 5e-3, 5e-4
_FIRST_TRIALS = 3
# After a guided step the path is short, and needs no finer steps than these.
SHORTEST_PACE = 0.08
# A guide towards a peak ends at this share of it at most, since the peak itself takes short steps.
_SHORT_OF_PEAK = 0.97
# Where slips are under the first share of the largest, a connector may slip one way and then back,
# which one step misses. That breaks only one whose limit is under the second share.
_REVERSING_SHARE, _SLIP_SHARE = 0.6, 0.3
# A connector with less than this share of its resistance as written yields early and may unload.
_STRENGTH_SHARE = 0.5


class _Choice(NamedTuple):
    """What is saved.

    The share of the path that the first step takes, the least pace, the share of the beam's
    rotation that thinning may miss in an element, and the most lamellae, as in `Cuts`.
    """

    guided: float = 0.0
    pace: float = 0.0
    thinning: float = 0.0
    steel: float = math.inf
    slab: float = math.inf


# Each from the cheapest on, in the order of what they save.
_SAVINGS = {
    "guided": (1.0, 0.85),
    "pace": (SHORTEST_PACE,),
    "thinning": (3e-3, 3e-4),
    "steel": (0.5, 1.0),
    "slab": (1.0, 2.0),
}


@dataclass(frozen=True)
class Reduction:
    """`guide` is the change of the state in the first step, or empty. It `aims` at a limit.

    `correction` is the full model's ultimate load over this one's, in the mean of the trials.
    A connector under `least_limits` or `least_resistances` sends its sample to the full model.
    `effort` is the mean of the trials' solves. If it `is_rough`, it is an `approximation`.
    """

    mesh: Mesh
    cuts: Cuts
    pace: float
    guide: FloatArray
    aims: bool
    least_limits: FloatArray | float = 0.0
    least_resistances: FloatArray | float = 0.0
    correction: float = 1.0
    effort: float = 0.0
    is_rough: bool = False

    def solve(
        self,
        beam: Beam,
        girders: Sample,
        count: int,
        differentiates: bool = False,
        surveys: bool = False,
    ) -> tuple[Records, FloatArray, IntArray]:
        """Outcomes and derivatives, and the samples for which they do not hold."""
        asked = {"differentiates": differentiates, "surveys": surveys, "is_rough": self.is_rough}
        options = path_options(beam, self.pace, halts=True, **asked)
        if beam.coupling_stiffness and not self.mesh.unknowns["bar_length"].any():
            girders = girders._replace(girder=girders.girder.copy())
            girders.girder["coupling"] = 0.0
        options["screens"], options["guide_aims"] = True, self.aims
        outcomes, derivatives = solve_corrected(
            self.mesh, girders, options, count, self.correction, self.guide
        )
        lost = (outcomes["limit"] == layout.DIVERGED) | (outcomes["factor"] <= 0)
        missed = lost | self._cut_short(girders, outcomes) | self._frail(girders)
        return outcomes, derivatives, np.flatnonzero(missed)

    def tried(self, beam: Beam, full: Tried, trials: Sample) -> tuple[FloatArray, FloatArray]:
        """The ultimate loads of `trials`, NaN where they do not hold, and their efforts."""
        outcomes, _, missed = self.solve(beam, trials, len(trials.girder))
        efforts = effort_of(self.mesh, trials, outcomes)
        outcomes["factor"][missed], efforts[missed] = np.nan, efforts[missed] + full.effort
        return outcomes["factor"], efforts

    def _cut_short(self, girders: Sample, outcomes: Records) -> NDArray[np.bool_]:
        """By a limit that is drawn in, since the section may miss the peak of strain."""
        limit, pointwise = outcomes["ending"], girders.girder["crushing_length"] == 0
        strained = (limit == layout.STEEL_STRAIN) | (limit == layout.BAR_STRAIN)
        strained |= (limit == layout.CRUSHING) & pointwise
        sections = outcomes["last_where"][strained] // PLACES
        strained[strained] = self.mesh.points["caution"].ravel()[sections] < 1
        return np.asarray(strained)

    def _frail(self, girders: Sample) -> NDArray[np.bool_]:
        brief = (girders.limits < self.least_limits).any(axis=1)
        return np.asarray(brief | (girders.resistances < self.least_resistances).any(axis=1))


def guide_of(
    beam: Beam, mesh: Mesh, trials: Sample, pace: float, share: float
) -> tuple[FloatArray, bool]:
    """From the first trial whose growing loads reach the composite beam."""
    for outcome, path in growing_paths(beam, mesh, trials, pace) if share else ():
        if len(path) < 2:
            continue
        if outcome["limit"] != layout.PEAK and share == 1:
            return path[-1] - path[0], True
        factors = path[:, len(mesh.unknowns) - 1]
        step = np.argmax(factors >= share * _SHORT_OF_PEAK * factors[-1])
        return path[step] - path[0], False
    return np.empty(0), False


def _least_limits(mesh: Mesh, path: FloatArray) -> FloatArray:
    slips = np.abs(path[-1, mesh.connector_unknowns])
    largest = slips.max(initial=0.0)
    return np.where(slips < _REVERSING_SHARE * largest, _SLIP_SHARE * largest, 0.0)


def _reduced(beam: Beam, full: Tried, choice: _Choice) -> Reduction | None:
    """None unless it keeps to the full model on the trials."""
    model, mesh = full.model, full.model.layout.mesh
    least = (
        _least_limits(mesh, full.paths[0]),
        _STRENGTH_SHARE * model.girder.resistances,
    )
    if choice.thinning:
        strains = split_vectors(mesh, np.array([path[-1] for path in full.paths]))[1]
        mesh = thinned(beam, model, strains, choice.thinning)
    cuts = Cuts(min(choice.steel, model.cuts.steel), min(choice.slab, model.cuts.slab))
    trials = trial_girders(beam, model, cuts)
    guide = guide_of(beam, mesh, trials, model.pace, choice.guided)
    pace = max(model.pace, SHORTEST_PACE if choice.guided else choice.pace)
    reduction = Reduction(mesh, cuts, pace, *guide, *least)
    count = len(full.factors)
    factors, efforts = np.full(count, np.nan), np.zeros(count)
    # Most that fail do so on the first few, and further trials can only add to their squares.
    for rows in np.split(np.arange(count), [_FIRST_TRIALS]):
        found = ratios(full.factors, factors)
        if len(found) and len(found) * found.var() > count * _allowed_scatter(full) ** 2:
            return None
        factors[rows], efforts[rows] = reduction.tried(beam, full, some_rows(trials, rows))
    correction = _correction(full, factors)
    return replace(reduction, correction=correction, effort=efforts.mean()) if correction else None


def _allowed_scatter(full: Tried) -> float:
    return max(_LARGEST_SCATTER, full.model.mesh_error)


def _correction(full: Tried, factors: FloatArray) -> float | None:
    """None unless these ultimate loads keep to those of the full model."""
    found = ratios(full.factors, factors)
    if 2 * len(found) <= len(factors) or abs(found.mean() - 1) > _LARGEST_BIAS:
        return None
    return float(found.mean()) if found.std() < _allowed_scatter(full) else None


def _coarsest(beam: Beam, full: Tried) -> Tried:
    """Elements that thinning cannot touch may still be longer. The loads stay those of `full`."""
    refinement = 1
    while 4 * refinement <= full.model.refinement:
        tried = tried_on(beam, refined(beam, full.model, refinement))
        if tried.paths and _correction(full, tried.factors):
            return replace(tried, factors=full.factors)
        refinement *= 2
    return full


def _saves(model: Discretised, choice: _Choice, name: str, value: float) -> bool:
    if name == "pace":
        return not choice.guided and value > model.pace
    return bool(value < model.cuts._asdict().get(name, math.inf))


def _cheapest(beam: Beam, full: Tried) -> Reduction | None:
    """With all savings at once, or else with each in turn that the trials allow."""
    if best := _reduced(beam, full, _Choice(**{name: each[0] for name, each in _SAVINGS.items()})):
        return best
    choice = _Choice()
    for name, values in _SAVINGS.items():
        for value in values:
            tried = choice._replace(**{name: value})
            if _saves(full.model, choice, name, value) and (
                reduction := _reduced(beam, full, tried)
            ):
                best, choice = reduction, tried
                break
    return best or _reduced(beam, full, choice)


@lru_cache(maxsize=16)
def tried_models(beam: Beam) -> tuple[Tried | None, Reduction | None]:
    """The trials on the full model for samples, and a reduced model if any suits.

    The beam's own `refinement` stands, and turns both off.
    """
    if beam.refinement or np.isnan(discretise(beam).factor):
        return None, None
    tried = full_model(beam)
    return tried, _cheapest(beam, _coarsest(beam, tried)) if tried.paths else None


def sample_models(beam: Beam) -> tuple[Discretised, Reduction | None]:
    """The full model for samples, and the reduced one."""
    tried, reduction = tried_models(beam)
    return discretise(beam) if tried is None else tried.model, reduction
