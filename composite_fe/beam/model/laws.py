"""The connector laws. A new one is an entry here and its branch of the kernel's `envelope`."""

from dataclasses import dataclass

from composite_fe.beam.solver.kernel import layout


@dataclass(frozen=True)
class ConnectorLaw:
    """`envelope` is the kernel's code for the most that a connector carries at a given slip."""

    envelope: int
    # Keys of the connectors that it needs, and that it has no use for.
    requires: tuple[str, ...]
    forbids: tuple[str, ...]
    # It ruptures at its resistance, and not at a slip limit.
    brittle: bool = False
    starts_linear: bool = True
    # A headed stud with this law is ductile in the sense of EN 1994-1-1, 6.6.1.1(5).
    ductile: bool = False

    @property
    def rupture_field(self) -> str:
        """The path of the field at which a connector ruptures."""
        return "connectors.resistance" if self.brittle else "connectors.slip_limit"

    @property
    def rupture_mode(self) -> str:
        """The name of the failure mode in which it does."""
        return "connector-strength" if self.brittle else "slip-limit"

    @property
    def has_resistance(self) -> bool:
        return "resistance" not in self.forbids


CONNECTOR_LAWS = {
    "elastic": ConnectorLaw(layout.LINEAR, ("stiffness",), ("curve", "stud", "resistance")),
    "elastic-plastic": ConnectorLaw(
        layout.ELASTIC_PLASTIC, ("stiffness", "resistance"), ("curve",), ductile=True
    ),
    "brittle": ConnectorLaw(
        layout.LINEAR, ("stiffness", "resistance"), ("curve", "slip_limit"), brittle=True
    ),
    "ollgaard": ConnectorLaw(
        layout.OLLGAARD, ("resistance",), ("curve",), starts_linear=False, ductile=True
    ),
    "tabulated": ConnectorLaw(layout.TABULATED, ("curve",), ("stiffness",)),
}
