"""One beam along its whole load path."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from composite_fe.beam.model.beam import Beam
from composite_fe.beam.model.modes import mode_names
from composite_fe.beam.solver.discretisation import (
    PROMISED_ERROR,
    Discretised,
    discretise,
    mesh_warnings,
)
from composite_fe.beam.solver.elastic_limit import elastic_limit
from composite_fe.beam.solver.kernel import layout
from composite_fe.beam.solver.kernel.layout import Record
from composite_fe.beam.solver.kernel.nearest import PLACES
from composite_fe.beam.solver.kernel_call import aimed, path_options, solve_traced
from composite_fe.beam.solver.results import BeamState, Rupture, Ultimate
from composite_fe.beam.solver.states import RecordedPath
from composite_fe.errors import ConvergenceError, InputError
from composite_fe_shared.display import Mechanical

# Beyond this, equilibrium on the undeformed beam is doubtful.
_LARGE_DEFLECTION_PER_LENGTH = 0.1
# Shares of the ultimate load, closer where the load-deflection curve bends.
_UNPROPPED_SHARES = np.sin(np.linspace(0, np.pi / 2, 20, endpoint=False))


class PathError(ConvergenceError):
    """The load path could not be followed past `last_state`."""

    def __init__(self, message: str, last_state: BeamState | None = None) -> None:
        super().__init__(message)
        self.last_state = last_state


@dataclass(frozen=True)
class BeamAnalysis(Mechanical):
    """`response` is the state at load factor 1, or None if the beam fails before.

    `ultimate` is None if nothing in the beam can fail, or if all its loads are constant. `path`
    holds the steps from the constant loads on. `refinement` is that of the mesh that was used.
    """

    response: BeamState | None
    ultimate: Ultimate | None
    path: tuple[BeamState, ...]
    ruptures: tuple[Rupture, ...]
    refinement: int
    warnings: tuple[str, ...]
    _beam: Beam = field(repr=False)

    @cached_property
    def elastic_limit(self) -> float | None:
        """The load factor at which a connector or the steel first leaves its linear range."""
        return elastic_limit(self._beam)

    def state_at(self, load_factor: float) -> BeamState:
        """The state in which the path first reaches `load_factor`."""
        highest = np.inf if self.ultimate is None else self.ultimate.load_factor
        if not 0 <= load_factor <= highest:
            raise InputError(f"load factor {load_factor:g} is not on the path (0 to {highest:g})")
        if load_factor == 0:
            return self.path[0]
        if self.ultimate is not None and load_factor == highest:
            return self.ultimate.state
        return _state_at(self._beam, load_factor)


def _state_at(beam: Beam, load_factor: float) -> BeamState:
    """Or the ultimate state, since other steps may end a hair below the ultimate load."""
    recorded, outcome = _record(beam, discretise(beam), load_factor, halts=True)
    return recorded.state(outcome["step"])


def _record(
    beam: Beam, model: Discretised, target: float, halts: bool
) -> tuple[RecordedPath, Record]:
    girder = aimed(model.girder, target, target if halts else model.factor)
    outcome, trace = solve_traced(model.layout.mesh, girder, path_options(beam, halts=halts))
    recorded = RecordedPath(beam, model, *trace)
    if outcome["limit"] == layout.DIVERGED:
        state = recorded.state(len(trace.stages) - 1)
        raise PathError(
            f"the load path cannot be followed past load factor {state.load_factor:.6g} and a "
            f"deflection of {state.max_deflection:.4g} mm: no equilibrium was found even for the "
            "smallest step. This is not an ultimate load. Try another `refinement`, some "
            "`hardening`, or a law that softens less",
            state,
        )
    if recorded.stages[-1] in (layout.CONSTANT_ON_STEEL, layout.CONSTANT) and outcome["factor"] < 0:
        raise InputError(
            f"loads: the beam fails ({mode_names(beam)[outcome['limit']]}) under "
            f"{outcome['factor'] + 1:.1%} of its constant loads; reduce them or let them grow"
        )
    return recorded, outcome


def _can_fail(model: Discretised) -> bool:
    girder = model.girder.girder[0]
    limits = [girder[name] for name in ("steel_limit", "slab_limit", "deflection_limit")]
    ruptures = np.isfinite(model.girder.limits).any()
    yields = np.isfinite(girder["yield_strain"]) or np.isfinite(model.girder.bars["limit"]).any()
    return bool(np.isfinite(limits).any() or ruptures or yields)


def _ultimate(beam: Beam, recorded: RecordedPath, outcome: Record) -> Ultimate | None:
    limit, where = int(outcome["limit"]), int(outcome["where"])
    if limit in (layout.NO_LIMIT, layout.TARGET):
        return None
    state, mode = recorded.state(outcome["step"]), mode_names(beam)[limit]
    if limit == layout.SLIP:
        return Ultimate(
            state.load_factor, mode, float(state.connector_positions[where]), where, state
        )
    position = None if limit == layout.PEAK else float(state.x[where // PLACES])
    return Ultimate(state.load_factor, mode, position, None, state)


def _ruptures(recorded: RecordedPath, ultimate: Ultimate | None) -> tuple[Rupture, ...]:
    ranks = recorded.rupture_ranks()
    order = [int(i) for i in np.argsort(ranks[-1]) if ranks[-1, i]]
    steps = {i: int(np.argmax(ranks[:, i] > 0)) - 1 for i in order}
    states = {step: recorded.state(step) for step in set(steps.values())}
    before = {i: states[step] for i, step in steps.items()}
    if not before and ultimate is not None and ultimate.connector is not None:
        before = {ultimate.connector: ultimate.state}
    return tuple(
        Rupture(i, float(state.connector_positions[i]), state.load_factor, state.max_deflection)
        for i, state in before.items()
    )


def _warnings(beam: Beam, ultimate: Ultimate | None) -> list[str]:
    if ultimate is None or ultimate.load_factor <= 0:
        return []
    deflection, warnings = ultimate.state.max_deflection, []
    if (change := abs(discretise(beam).factor / ultimate.load_factor - 1)) > PROMISED_ERROR:
        warnings.append(
            f"other steps along the path change the ultimate load by {change:.2%}, since they "
            "decide which crack opens or which part softens first"
        )
    if deflection > _LARGE_DEFLECTION_PER_LENGTH * beam.length:
        warnings.append(
            f"the beam deflects by {deflection:.0f} mm at its ultimate load, beyond the reach of "
            "small-deflection theory; consider a `deflection_limit`"
        )
    return warnings


def _unpropped_path(beam: Beam, recorded: RecordedPath, outcome: Record) -> list[BeamState]:
    """Each load factor has a history of its own, since the bare steel takes its share first."""
    highest = 1.0 if outcome["limit"] == layout.NO_LIMIT else float(outcome["factor"])
    factors = np.union1d(highest * _UNPROPPED_SHARES, [1.0] if highest > 1 else [])
    rising = [_state_at(beam, factor) for factor in factors.tolist()]
    if outcome["limit"] == layout.NO_LIMIT:
        return [*rising, _state_at(beam, highest)]
    return [*rising, *map(recorded.state, range(outcome["step"], len(recorded.stages)))]


def analyse_beam(beam: Beam) -> BeamAnalysis:
    """Trace the load path through load factor 1 and on to the ultimate load.

    Args:
        beam: The girder. Its strengths and loads enter as they stand, without partial factors.

    Returns:
        The response at load factor 1, the ultimate state with its failure mode, and the path, in N
        and mm.

    Raises:
        ConvergenceError: The path cannot be followed. Its `last_state` is the last that converged.

    Example:
        >>> beam = Beam(
        ...     length="10 m",
        ...     steel={"profile": "IPE 500", "fy": 355, "hardening": 0.005},
        ...     slab={"width": 2000, "depth": 160, "fc": 30},
        ...     connectors={"count": 51, "stiffness": 100e3, "resistance": 100e3, "slip_limit": 6},
        ...     loads=[{"type": "uniform", "value": 50}],
        ... )
        >>> ultimate = analyse_beam(beam).ultimate
        >>> round(ultimate.load_factor, 1), ultimate.mode
        (2.1, 'slip-limit')
    """
    model = discretise(beam)
    unpropped, fails = layout.GROWING_ON_STEEL in model.layout.mesh.load_stages, _can_fail(model)
    recorded, outcome = _record(beam, model, np.inf if unpropped and fails else 1.0, not fails)
    steps = np.flatnonzero(recorded.stages == layout.GROWING).tolist()
    if unpropped:
        path = _unpropped_path(beam, recorded, outcome)
    else:
        path = [recorded.state(step) for step in steps]
    grows = len(path) > 1
    response = next((s for s in path if s.load_factor >= 1 - 1e-9), None) if grows else path[0]
    ultimate = _ultimate(beam, recorded, outcome)
    if ultimate is None and response is not None:
        path = [state for state in path if state.load_factor <= response.load_factor]
    warnings = (*mesh_warnings(beam), *_warnings(beam, ultimate))
    ruptures = _ruptures(recorded, ultimate)
    return BeamAnalysis(response, ultimate, tuple(path), ruptures, model.refinement, warnings, beam)
