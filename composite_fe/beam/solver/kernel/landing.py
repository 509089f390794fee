"""Move the state along the path, towards a limit."""

import math

from composite_fe.beam.solver.kernel.handle import Solver, parts
from composite_fe.beam.solver.kernel.layout import COMMITTED, STATE, TANGENT
from composite_fe.beam.solver.kernel.step_size import relative_size
from composite_fe.beam.solver.kernel.vectors import add_scaled
from composite_fe.jit import inner

# A move of more than this share of the step shows, despite a rough balance, on which side the limit
# lies. It then crosses at most the second share of the bracket.
_LONG_MOVE, _BRACKET_SHARE = 0.05, 0.4
# Shares of the laws' ranges over which the tangent holds, forwards and backwards.
_FORWARD_SIZE, _BACKWARD_SIZE = 0.2, 0.5


@inner
def move_towards_limit(solver: Solver, distance: float) -> None:
    """Newton's move by `distance`, kept within a bracket, since long ones can go in circles."""
    work = parts(solver)[2]
    status, vectors = work.status, work.vectors
    here, goal = status.travelled, status.travelled + distance
    if abs(distance) > _LONG_MOVE * here > 0.0:
        size = relative_size(solver, vectors[TANGENT])
        if distance < 0.0:
            status.short, status.far = status.short if status.short < here else 0.0, here
            goal = max(goal, here - _BRACKET_SHARE * (here - status.short))
        else:
            status.short, status.far = here, status.far if status.far > here else math.inf
            goal = min(goal, here + min(_BRACKET_SHARE * (status.far - here), _FORWARD_SIZE / size))
        if (here - goal) * size > _BACKWARD_SIZE and not work.options.softens:
            # The tangent would turn a hinge the other way, so it goes along the step's chord.
            # That would keep cracks open that belong to the far state.
            add_scaled(vectors[STATE], vectors[STATE], goal / here - 1.0)
            add_scaled(vectors[STATE], vectors[COMMITTED], 1.0 - goal / here)
            here = goal
    add_scaled(vectors[STATE], vectors[TANGENT], goal - here)
    status.travelled = goal
