"""Follow one pattern of loads from step to step, up to its target or the end of the path."""

import math

from composite_fe.arrays import FloatArray
from composite_fe.beam.solver.kernel import layout
from composite_fe.beam.solver.kernel.handle import Solver, parts
from composite_fe.beam.solver.kernel.history import remember
from composite_fe.beam.solver.kernel.layout import COMMITTED, GUIDE, PREDICTOR, STATE, TANGENT
from composite_fe.beam.solver.kernel.limits import distance_to_limit
from composite_fe.beam.solver.kernel.peaks import skipped_peak, step_towards_peak
from composite_fe.beam.solver.kernel.recording import record
from composite_fe.beam.solver.kernel.ruptures import (
    break_overstrained,
    rupture,
    screen_if_past_peak,
    unzip,
)
from composite_fe.beam.solver.kernel.sensitivity import differentiate
from composite_fe.beam.solver.kernel.step import (
    FAILED,
    JUMPED,
    REACH,
    ROUGH_TOLERANCE,
    STEPPED,
    TIGHT_TOLERANCE,
    converge,
    evaluate,
    linearise,
)
from composite_fe.beam.solver.kernel.step_size import relative_size
from composite_fe.beam.solver.kernel.utilisation import survey
from composite_fe.beam.solver.kernel.vectors import add_scaled, copy, strains_of
from composite_fe.jit import inline, inner, spliced
from composite_fe.simd import block_at, lanes, total

# At this share of the usual step the beam is let to jump, as it would in a stiff testing machine.
_SMALLEST_CUT = 1e-5
# A guided step is shortened gently, since a short one is no cheaper. Neither it nor a step in
# screening is cut far: the sample is solved the long way instead.
_GUIDE_CUT, _SMALLEST_ROUGH_CUT = 0.7, 0.02
# Where concrete softens in compression, crushing may lie past a snap if it comes before this share
# of an aiming step, whose guide is half of it.
_EARLY = 0.35
# Longer steps in screening cost more iterations than they save.
_SCREENING_PACE, _PAST_LIMIT = 0.5, 0.1
# The second number holds for a reduced model, which has the full one to fall back on.
_MOST_STEPS, _MOST_ROUGH_STEPS = 20_000, 400
# Hinges have become a mechanism when their strain is past the first, and doubling the displacement
# would raise the load by less than the second.
_HINGE_STRAIN, _PLATEAU = 0.15, 1e-4
# A rough step is off by less than this share of the load. Nearer to a peak, that matters.
_NEAR_PEAK = 0.01


@inner
def displacement_of(solver: Solver, change: FloatArray) -> tuple[float, float]:
    """The work of the growing loads on a change of the state, and of those on the bare steel."""
    mesh, _, work = parts(solver)
    growing, bare = lanes(0.0), lanes(0.0)
    for b in range(len(mesh.points)):
        rotation = block_at(mesh.points, b).weight * strains_of(mesh, change, b)[1]
        growing += rotation * block_at(work.sections, b).growing_moment
        bare += rotation * block_at(work.sections, b).bare_moment
    return total(growing), total(bare)


@inner
def _predict(solver: Solver, cut: float, guided: bool) -> None:
    """Step from the committed state, `cut` times as far as usual."""
    work = parts(solver)[2]
    options, status, vectors = work.options, work.status, work.vectors
    copy(vectors[STATE], vectors[COMMITTED])
    if guided:
        aims = options.guide_aims and cut == 1.0
        add_scaled(vectors[STATE], vectors[GUIDE], cut)
        status.travelled = cut * displacement_of(solver, vectors[GUIDE])[0]
        status.nominal = (2.0 if aims else 1.0) * status.travelled
        status.limit = layout.SLIP if aims else -1
        return
    copy(vectors[TANGENT], vectors[PREDICTOR])
    pace = _SCREENING_PACE if status.screening else options.pace
    status.travelled, status.nominal = 0.0, cut * pace / relative_size(solver, vectors[TANGENT])
    if status.bracket > 0.0:
        status.nominal = min(status.nominal, step_towards_peak(solver))
    distance = distance_to_limit(solver, REACH * status.nominal)
    lands = cut > _SMALLEST_CUT and status.limit >= 0
    status.travelled = max(distance, 0.0) if lands else status.nominal
    if status.screening:
        # Only to know that a limit is passed.
        status.travelled = min(status.travelled + _PAST_LIMIT * status.nominal, status.nominal)
    add_scaled(vectors[STATE], vectors[TANGENT], status.travelled)


@inline
def _hinged(solver: Solver, strain: float) -> bool:
    _, sample, work = parts(solver)
    return bool(work.status.strain > max(strain, sample.girder.hinge_strain))


@spliced
def _balance(solver: Solver, lands: bool) -> bool:
    """Roughly, and then closely if a peak is near. Returns whether it converged."""
    mesh, _, work = parts(solver)
    options, status, last = work.options, work.status, len(mesh.unknowns) - 1
    if status.screening:
        return converge(solver, ROUGH_TOLERANCE, False) != FAILED
    # Telling a plateau takes exact load factors.
    exact = not lands or _hinged(solver, _HINGE_STRAIN / 8)
    tolerance = max(_PLATEAU * options.balance, TIGHT_TOLERANCE) if exact else options.tolerance
    while True:
        result = converge(solver, tolerance, lands)
        factor, rise = work.vectors[STATE, last], work.vectors[TANGENT, last] * status.nominal
        if result == JUMPED:
            # Where in a snap a limit lies does not matter, as the peak before it stands.
            return bool(options.softens and factor < (1.0 - _NEAR_PEAK) * status.best_factor)
        near = rise < _NEAR_PEAK * factor and factor > (1.0 - _NEAR_PEAK) * status.best_factor
        if not (
            result == STEPPED
            and options.softens
            and near
            and tolerance > max(options.balance, 1e-10)
        ):
            return result != FAILED
        tolerance = options.balance


@inner
def _next_cut(solver: Solver, cut: float, converged: bool, guided: bool) -> float:
    """0 if the step stands, else the cut with which to try it again; NaN to give up."""
    mesh, sample, work = parts(solver)
    status, softens, last = work.status, work.options.softens, len(mesh.unknowns) - 1
    if guided or status.screening:
        foreseen = work.options.guide_aims and cut == 1.0
        foreseen = foreseen and status.travelled > _EARLY * status.nominal
        snaps = sample.girder.last > 1.0 and status.limit == layout.CRUSHING and not foreseen
        falls = softens and (work.vectors[TANGENT, last] < 0.0 or snaps)
        regains = work.vectors[STATE, last] > (1.0 - _NEAR_PEAK) * status.best_factor
        if converged and status.travelled >= 0.0 and not (falls if guided else regains):
            return 0.0
        if not guided and (status.ruptures == status.careful_ruptures or work.options.persists):
            # Unless a connector has broken out of turn, the path can go on with care.
            status.screening = 0
            return cut
        cut *= _GUIDE_CUT if guided else 0.25
        return cut if cut > _SMALLEST_ROUGH_CUT else math.nan
    if cut <= _SMALLEST_CUT:
        return 0.0 if converged else math.nan
    if converged and not (softens and skipped_peak(solver)):
        return 0.0
    if converged and status.bracket > 0.0 and status.travelled < status.longest:
        status.longest = status.travelled
        return cut
    status.bracket = 0.0
    return 0.25 * cut


@inner
def _collapsed(solver: Solver) -> bool:
    mesh, _, work = parts(solver)
    status, last = work.status, len(mesh.unknowns) - 1
    factor = work.vectors[STATE, last]
    rise = (factor - work.vectors[COMMITTED, last]) * status.displacement
    level = abs(rise) < _PLATEAU * factor * status.travelled and status.ruptures == 0
    long_step = status.travelled > 1e-3 * status.displacement
    return bool(level and long_step and _hinged(solver, _HINGE_STRAIN))


@inner
def _accept(solver: Solver) -> None:
    mesh, _, work = parts(solver)
    options, trace = work.options, work.trace
    status, factor = work.status, work.vectors[STATE, len(mesh.unknowns) - 1]
    highest = factor >= status.best_factor * (1.0 - 1e-7)
    if not options.softens:
        # The load rises from rupture to rupture, and the steps between them are rough.
        highest = status.ruptures == 0 or (highest and status.limit >= 0)
    if highest:
        status.best_factor, status.best_step = factor, status.steps
        status.best_limit = status.limit if status.limit >= 0 else layout.PEAK
        status.best_where = status.where
        may_end = options.softens or status.limit >= 0 or _hinged(solver, _HINGE_STRAIN)
        if options.differentiates and may_end:
            differentiate(solver)
        if options.surveys and may_end:
            survey(solver)
    if status.limit < 0 or status.limit == layout.TARGET or options.continues or len(trace.stages):
        remember(solver)
    record(solver)


@inner
def _commit(solver: Solver, guided: bool) -> None:
    work = parts(solver)[2]
    status, vectors = work.status, work.vectors
    status.displacement += status.travelled
    status.bracket, status.longest = max(status.bracket - status.travelled, 0.0), math.inf
    if guided and work.options.guide_aims:
        # It serves the same sample again, with another load on the bare steel.
        copy(vectors[GUIDE], vectors[STATE])
        add_scaled(vectors[GUIDE], vectors[COMMITTED], -1.0)
    if status.limit == layout.SLIP or vectors[TANGENT, len(parts(solver)[0].unknowns) - 1] < 0.0:
        screen_if_past_peak(solver)


@spliced
def follow(solver: Solver, guided: bool) -> int:
    """Returns what ended the path; `status` holds its highest load factor.

    If `guided`, the first step is the guide in place of one along the tangent.
    """
    work = parts(solver)[2]
    options, status, vectors = work.options, work.status, work.vectors
    if not guided:
        evaluate(solver, -math.inf)
        linearise(solver)
    cut, again, status.bracket, status.longest, status.screening = 1.0, 0.0, 0.0, math.inf, 0
    for _ in range(_MOST_ROUGH_STEPS if options.screens else _MOST_STEPS):
        if again == 0.0:
            copy(vectors[COMMITTED], vectors[STATE])
            copy(vectors[PREDICTOR], vectors[TANGENT])
        _predict(solver, cut, guided)
        again = _next_cut(solver, cut, _balance(solver, cut > _SMALLEST_CUT), guided)
        if again > 0.0:
            cut = again
            continue
        if again != 0.0:
            break
        _commit(solver, guided)
        cut, guided = 1.0 if guided else min(1.0, 2.0 * cut), False
        _accept(solver)
        broken = options.continues and status.screening and break_overstrained(solver)
        if status.limit == layout.SLIP and options.continues:
            rupture(solver, status.where)
            broken, status.bracket = True, 0.0
        if broken:
            if unzip(solver) == FAILED:
                break
            _accept(solver)
        if status.limit == layout.TARGET and status.stage == layout.GROWING and not options.halts:
            status.target = math.inf
        elif status.limit >= 0:
            return int(status.limit)
        elif _collapsed(solver):
            return layout.PEAK
    return layout.DIVERGED
