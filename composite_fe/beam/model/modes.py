"""The failure modes. A new one is an entry here and its limit in the kernel's `limits`."""

from dataclasses import dataclass

from composite_fe.beam.model.beam import Beam
from composite_fe.beam.model.laws import CONNECTOR_LAWS, ConnectorLaw
from composite_fe.beam.solver.kernel import layout


@dataclass(frozen=True)
class FailureMode:
    """`code` is the kernel's. `limits` name the arrays and columns of its sample that set it."""

    code: int
    description: str
    limits: tuple[tuple[str, str], ...] = ()


# The end of a path that meets no limit, so it has no utilisation.
PEAK_LOAD = "peak-load"
_RUPTURE = (("connectors", "limit"),)
FAILURE_MODES = {
    "slip-limit": FailureMode(layout.SLIP, "a connector reaches its slip limit", _RUPTURE),
    "connector-strength": FailureMode(layout.SLIP, "a connector reaches its strength", _RUPTURE),
    "concrete-crushing": FailureMode(
        layout.CRUSHING, "the concrete crushes", (("girder", "slab_limit"),)
    ),
    "steel-strain": FailureMode(
        layout.STEEL_STRAIN, "the steel reaches its strain limit", (("girder", "steel_limit"),)
    ),
    "reinforcement-strain": FailureMode(
        layout.BAR_STRAIN, "the reinforcement reaches its strain limit", (("bars", "limit"),)
    ),
    "deflection-limit": FailureMode(
        layout.DEFLECTION, "the deflection reaches its limit", (("girder", "deflection_limit"),)
    ),
    PEAK_LOAD: FailureMode(layout.PEAK, "the load reaches its peak"),
}


def connector_law(beam: Beam) -> ConnectorLaw:
    """The law of the beam's connectors; the elastic one if it has none."""
    return CONNECTOR_LAWS[beam.connectors.law if beam.connectors else "elastic"]


def beam_modes(beam: Beam) -> dict[str, FailureMode]:
    """The failure modes by name, with the one rupture that suits the beam's connectors."""
    other = "slip-limit" if connector_law(beam).brittle else "connector-strength"
    return {name: mode for name, mode in FAILURE_MODES.items() if name != other}


def mode_names(beam: Beam) -> dict[int, str]:
    """By the kernel's code for the end of a path."""
    names = {mode.code: name for name, mode in beam_modes(beam).items()}
    return names | {
        layout.WEAKEST_LINK: names[layout.SLIP],
        layout.NO_LIMIT: "none",
        layout.TARGET: "none",
        layout.DIVERGED: "not-converged",
    }
