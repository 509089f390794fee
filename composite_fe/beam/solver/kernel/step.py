"""One step along the path: Newton's method, landing on a limit if one lies within reach.

At a given displacement of the loads the beam's energy is least, and it is convex unless a law
softens. So a line search on the energy's slope converges from anywhere.
"""

import math

from composite_fe.beam.solver.kernel.equations import solve_linearised
from composite_fe.beam.solver.kernel.handle import Solver, parts
from composite_fe.beam.solver.kernel.landing import move_towards_limit
from composite_fe.beam.solver.kernel.layout import CORRECTION, RESIDUAL, STATE
from composite_fe.beam.solver.kernel.limits import distance_to_limit
from composite_fe.beam.solver.kernel.sections import evaluate_sections
from composite_fe.beam.solver.kernel.springs import evaluate_springs
from composite_fe.beam.solver.kernel.step_size import relative_size
from composite_fe.beam.solver.kernel.vectors import add_scaled, dot
from composite_fe.jit import inner, spliced

# A step has `JUMPED` if it finds a limit behind its own start.
FAILED, JUMPED, STEPPED, LANDED = range(4)
# Shares of the beam's energy that may be out of balance: on a limit, and when heading for one.
TIGHT_TOLERANCE = 1e-13
_AIMING_TOLERANCE = 3e-3
# Where a step only records what has yielded, or shows that the load stays low.
ROUGH_TOLERANCE = 1e-2
# A limit this many nominal steps ahead is landed on at once.
REACH = 1.3
# After so many landings that missed, each waits for a tight balance.
_EAGER_LANDINGS = 6
# A correction within this share of the laws' ranges is added without a check. Before the first
# move to a limit it may be larger, since the balance is checked after that.
_SMALL_SIZE, _FIRST_SIZE = 0.05, 0.25
# What has yielded or cracked has no stiffness, and Newton's method overshoots there. As Levenberg
# and Marquardt do, a short step raises a share of the secants in the matrix, and each iteration
# lowers it. The whole secants never overshoot. A random search found no better values than these.
_FIRST_DAMPING, _DAMPING_RISE, _DAMPING_FALL = 5e-3, 2.0, 0.4
# Below these shares, damping does not mislead a rough landing, hides no error that the lamellae
# would remember, and is not worth its time.
_SLIGHT, _HARMLESS, _NO_DAMPING = 3e-3, 3e-4, 1e-8
# This share of a step that went too far is enough, while the energy still falls.
_ENOUGH = 0.3
# Past a kink the slope rises steeply, so its root lies farther out than the secant's.
_PAST_SECANT = 0.6


@spliced
def evaluate(solver: Solver, least: float) -> None:
    """Forces, residual and flexibilities of the present state, with no tangent below `least`."""
    work = parts(solver)[2]
    work.status.energy, work.status.unstable = evaluate_sections(solver, least)
    evaluate_springs(solver, least)
    work.status.iterations += 1


@spliced
def linearise(solver: Solver) -> None:
    """Solve with the true tangent where it is stable, else one without the softening."""
    work = parts(solver)[2]
    if solve_linearised(solver) + work.status.unstable > 0:
        evaluate(solver, 0.0)
        solve_linearised(solver)


@spliced
def _search_line(solver: Solver, descent: float, size: float) -> None:
    """Move along the correction until the energy's slope, −`descent` at first, has halved."""
    work = parts(solver)[2]
    status, vectors, damps = work.status, work.vectors, work.options.damps
    low, high, before, slope_low, slope_high = 0.0, math.inf, 0.0, -1.0, 0.0
    # Yielded parts can ask for a correction far beyond the range of their laws.
    length, damping = min(1.0, 0.5 / size), max(status.damping, _FIRST_DAMPING)
    for _ in range(30):
        add_scaled(vectors[STATE], vectors[CORRECTION], length - before)
        if damps and length < 0.5:
            status.damping = min(_DAMPING_RISE * damping / math.sqrt(length), 1.0)
        evaluate(solver, -math.inf)
        slope, before = -dot(vectors[RESIDUAL], vectors[CORRECTION]) / descent, length
        if abs(slope) <= 0.5 or (damps and slope < 0.0 and length >= _ENOUGH * high):
            return
        if slope < 0.0:
            low, slope_low = length, slope
        else:
            high, slope_high = length, slope
        if high < math.inf:
            length = low + (high - low) * (slope_low / (slope_low - slope_high)) ** _PAST_SECANT
        elif length * size > 0.25 or slope > -0.9:
            return
        else:
            length *= 2.0


@inner
def converge(solver: Solver, tolerance: float, lands: bool) -> int:
    """Bring the state into balance. It leaves the tangent, and `status` names the next limit."""
    work = parts(solver)[2]
    status, vectors = work.status, work.vectors
    landings, aiming, precision = 0, lands and status.limit >= 0, work.options.landing
    status.short, status.far = 0.0, math.inf
    evaluate(solver, -math.inf)
    for _ in range(60 if lands else 1000):
        linearise(solver)
        descent = dot(vectors[RESIDUAL], vectors[CORRECTION])
        error = abs(descent) / status.energy if descent else 0.0
        size = relative_size(solver, vectors[CORRECTION])
        if not error + size < math.inf:
            return FAILED
        # Damping hides some of the error, and bends the tangent.
        damped, wanted = status.damping > _SLIGHT * 100.0 * precision, tolerance
        hides = status.damping > _HARMLESS and not (status.screening or work.options.persists)
        status.damping *= _DAMPING_FALL if status.damping > _NO_DAMPING else 0.0
        if aiming:
            wanted = _AIMING_TOLERANCE if landings < _EAGER_LANDINGS else TIGHT_TOLERANCE
        small = size <= (_FIRST_SIZE if aiming and not landings else _SMALL_SIZE)
        if error > wanted or (not small and error > TIGHT_TOLERANCE):
            _search_line(solver, abs(descent), size)
            continue
        add_scaled(vectors[STATE], vectors[CORRECTION], 1.0 if small else 0.0)
        horizon = max(REACH * status.nominal - status.travelled, 0.0) if lands else 0.0
        distance = distance_to_limit(solver, horizon)
        aiming = lands and status.limit >= 0
        settled = size <= _SMALL_SIZE or error <= TIGHT_TOLERANCE
        balanced = error <= tolerance and (tolerance >= ROUGH_TOLERANCE or not damped)
        if balanced and settled and not (aiming or hides):
            return STEPPED
        if aiming:
            behind = status.travelled + distance < -1e-9 * status.nominal
            if behind and (status.best_factor > 0.0 or landings >= _EAGER_LANDINGS):
                return JUMPED
            move_towards_limit(solver, distance)
            landings += 1
            # The last step along the tangent leaves an error of the square of these.
            way = 3.0 * (status.displacement + status.travelled) + 1e-6 * status.nominal
            near = error <= precision**2 * 1e-2 and abs(distance) <= precision * min(
                status.nominal, way
            )
            if near and settled and not damped:
                return LANDED
        evaluate(solver, -math.inf)
    return FAILED
