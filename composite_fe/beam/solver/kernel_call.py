"""Call the kernel."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from composite_fe.arrays import FloatArray, IntArray
from composite_fe.beam.model.beam import Beam
from composite_fe.beam.solver.girders import cracks, softens
from composite_fe.beam.solver.kernel import layout
from composite_fe.beam.solver.kernel.layout import (
    Mesh,
    Record,
    Records,
    Sample,
    Trace,
    allocate_work,
)
from composite_fe.beam.solver.kernel.solve import solve_batch


class _Precision(NamedTuple):
    """Shares of the beam's energy that may be out of balance after a step, and near a peak or
    after a rupture; the share of a step to which a limit is met; that of the load at a peak."""

    tolerance: float
    balance: float
    landing: float
    peak_tolerance: float


_EXACT = _Precision(1e-10, 1e-13, 1e-5, 1e-6)
# Each keeps the ultimate load to a few parts in 100,000.
_SOFTENING = _Precision(1e-4, 1e-6, 1e-2, 1e-4)
_QUICK = _Precision(1e-2, 1e-5, 1e-2, 1e-4)
# For approximations, to a few parts in 1000.
_ROUGH = _Precision(1e-2, 1e-4, 3e-2, 2e-3)
FINE_PACE = 0.025
# What a section's equations and a connector take, as measured against a lamella.
_CHAIN_EFFORT, _SKYLINE_EFFORT, _CONNECTOR_EFFORT = 20, 150, 15
_FIRST_TRACE_LENGTH = 256
_NO_GUIDE = np.empty(0)
_NO_TRACE = Trace(np.empty((0, 0)), np.empty(0, dtype=np.int64))


def path_options(
    beam: Beam,
    pace: float = FINE_PACE,
    *,
    halts: bool = False,
    differentiates: bool = False,
    surveys: bool = False,
    is_rough: bool = False,
) -> Record:
    """How a path is followed. `pace` is the length of a step, as a share of the laws' ranges."""
    options, softening = np.zeros(1, layout.OPTIONS)[0], softens(beam)
    precision = _EXACT if pace <= FINE_PACE else _SOFTENING if softening else _QUICK
    for name, value in (_ROUGH if is_rough else precision)._asdict().items():
        options[name] = value
    options["pace"], options["halts"], options["surveys"] = pace, halts, surveys
    options["continues"] = beam.after_rupture == "continue"
    options["softens"], options["differentiates"] = softening, differentiates
    # Damping may open another crack, and can keep a tight balance among cracks from settling.
    options["damps"] = not cracks(beam) or pace > FINE_PACE
    options["persists"] = is_rough
    return options


def aimed(girders: Sample, target: ArrayLike = np.inf, guess: ArrayLike = 1.0) -> Sample:
    """With the load factor to stop at, and the one that the bare steel is tried with first."""
    girder = np.empty(np.broadcast(girders.girder, target, guess).shape, layout.GIRDER)
    girder[:] = girders.girder
    girder["target"], girder["guess"] = target, np.where(np.greater(guess, 0), guess, 1.0)
    return girders._replace(girder=girder)


def some_rows(girders: Sample, rows: IntArray | list[int]) -> Sample:
    return Sample(*(part if len(part) == 1 else part[rows] for part in girders))


def solve(
    mesh: Mesh,
    girders: Sample,
    options: Record,
    count: int = 1,
    *,
    trace: Trace = _NO_TRACE,
    guide: FloatArray = _NO_GUIDE,
) -> tuple[Records, FloatArray]:
    """The outcomes of `count` samples, and their derivatives if the options ask for them."""
    outcomes = np.zeros(count, layout.OUTCOME)
    derivatives = np.zeros((count, 3 * options["differentiates"], len(mesh.connector_unknowns)))
    work = allocate_work(mesh, girders, options, trace, guide)
    solve_batch(mesh, girders, work, outcomes, derivatives)
    return outcomes, derivatives


def solve_corrected(
    mesh: Mesh,
    girders: Sample,
    options: Record,
    count: int,
    correction: float,
    guide: FloatArray = _NO_GUIDE,
) -> tuple[Records, FloatArray]:
    """As `solve`, for a model whose load factors are to be multiplied by `correction`."""
    girders = aimed(girders, girders.girder["target"] / correction, girders.girder["guess"])
    outcomes, derivatives = solve(mesh, girders, options, count, guide=guide)
    for values in (outcomes["factor"], outcomes["hazard_slope"], derivatives):
        values *= correction
    return outcomes, derivatives


def effort_of(mesh: Mesh, girders: Sample, outcomes: Records) -> FloatArray:
    """Of each solve, in evaluations of a lamella, with what else an iteration takes."""
    lamellae = girders.steel.shape[2] + girders.slab.shape[2]
    section = lamellae + (_CHAIN_EFFORT if len(mesh.joints) else _SKYLINE_EFFORT)
    iteration = mesh.sections * section + _CONNECTOR_EFFORT * len(mesh.connector_unknowns)
    return np.asarray(outcomes["iterations"] * float(iteration))


def solve_traced(mesh: Mesh, girder: Sample, options: Record) -> tuple[Record, Trace]:
    """The outcome of one sample, and all its steps."""
    width = layout.vector_size(mesh) + 2 * mesh.sections + 3 * len(mesh.connector_unknowns)
    room = _FIRST_TRACE_LENGTH
    while True:
        trace = Trace(np.empty((room, width)), np.empty(room, dtype=np.int64))
        outcome = solve(mesh, girder, options, trace=trace)[0][0]
        steps = int(outcome["steps"])
        if steps <= room:
            return outcome, Trace(trace.states[:steps].copy(), trace.stages[:steps])
        room = steps
