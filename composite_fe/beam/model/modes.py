"""The failure modes. A new one is an entry here and its limit in the kernel's `limits`."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from composite_fe.beam.model.beam import Beam
from composite_fe.beam.model.laws import CONNECTOR_LAWS, ConnectorLaw
from composite_fe.beam.solver.kernel import layout


@dataclass(frozen=True)
class FailureMode:
    """`code` is the kernel's. `limit` gives the values of a sample that set it."""

    code: int
    description: str
    limit: Callable[[layout.Sample], ArrayLike] = lambda _: math.inf


# The end of a path that meets no limit, so it has no utilisation.
PEAK_LOAD = "peak-load"
FAILURE_MODES = {
    "slip-limit": FailureMode(
        layout.SLIP, "a connector reaches its slip limit", lambda s: s.limits
    ),
    "connector-strength": FailureMode(
        layout.SLIP, "a connector reaches its strength", lambda s: s.limits
    ),
    "concrete-crushing": FailureMode(
        layout.CRUSHING, "the concrete crushes", lambda s: s.girder["slab_limit"]
    ),
    "steel-strain": FailureMode(
        layout.STEEL_STRAIN, "the steel reaches its strain limit", lambda s: s.girder["steel_limit"]
    ),
    "reinforcement-strain": FailureMode(
        layout.BAR_STRAIN, "the reinforcement reaches its strain limit", lambda s: s.bars["limit"]
    ),
    "deflection-limit": FailureMode(
        layout.DEFLECTION,
        "the deflection reaches its limit",
        lambda s: s.girder["deflection_limit"],
    ),
    PEAK_LOAD: FailureMode(layout.PEAK, "the load reaches its peak"),
}


def connector_law(beam: Beam) -> ConnectorLaw:
    """The law of the beam's connectors; the elastic one if it has none."""
    return CONNECTOR_LAWS[beam.connectors.law if beam.connectors else "elastic"]


def beam_modes(beam: Beam) -> dict[str, FailureMode]:
    """The failure modes by name, with the one rupture that suits the beam's connectors."""
    own = connector_law(beam).rupture_mode
    return {n: mode for n, mode in FAILURE_MODES.items() if mode.code != layout.SLIP or n == own}


def mode_names(beam: Beam) -> dict[int, str]:
    """By the kernel's code for the end of a path."""
    names = {mode.code: name for name, mode in beam_modes(beam).items()}
    return names | {
        layout.WEAKEST_LINK: names[layout.SLIP],
        layout.NO_LIMIT: "none",
        layout.TARGET: "none",
        layout.DIVERGED: "not-converged",
    }
