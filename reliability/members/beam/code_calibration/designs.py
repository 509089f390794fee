"""A girder of the family before any sampling: its profile, and the design for every rule."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from composite_fe.beam import Beam, plastic_rule_warnings, ultimate_loads
from composite_fe.beam.interface import (
    CONNECTOR_FIELDS,
    ConnectionTable,
    connection_table,
    connector_law,
    full_load_factor,
    with_rows,
)
from composite_fe.derived import agree
from composite_fe.errors import InputError
from reliability.members.beam.code_calibration.inputs import FamilyGirder
from reliability.members.beam.design_values import DesignValues
from reliability.members.beam.girder import RandomGirder
from reliability.members.beam.paths import CONNECTOR_RESISTANCE, SLIP_CAPACITY
from reliability.members.member import THETA_E, THETA_R

# In mm. It stands for no slip limit, and the share of it that is used gives the slip.
_ENDLESS_SLIP = 1000.0


@dataclass(frozen=True)
class DesignCase:
    """A girder with the values of its design checks, whatever its number of rows.

    Attributes:
        combinations: The design values by dotted path, without those of the connectors.
        connector: The characteristic values of one connector, by dotted path.
        alpha: The share of β that its scatter model stands for.
        warnings: Where the design may not be the one that was meant.
    """

    girder: FamilyGirder
    combinations: list[dict[str, float]]
    connector: dict[str, float]
    alpha: float
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, girder: FamilyGirder) -> Self:
        """Refuses connectors that cannot be designed."""
        _check_connectors(girder.beam)
        girder = replace(girder, beam=with_rows(girder.beam, 2))
        built = girder.as_built(girder.beam)
        loads, combinations = {load.path: load.nominal for load in girder.beam.applied_loads}, []
        for design in built.design_values.combinations(1.0):
            own = {path: float(np.min(value)) for path, value in design.items()}
            ratio = own.pop(THETA_E, 1.0) / own.pop(THETA_R, 1.0)
            connector = {path: own.pop(path) for path in CONNECTOR_FIELDS if path in own}
            combinations.append(own | {p: own.get(p, load) * ratio for p, load in loads.items()})
        if (slip := girder.beam.value_at(SLIP_CAPACITY)) is not None:
            connector.setdefault(SLIP_CAPACITY, slip)
        values = built.design_values
        warnings = *girder.beam.warnings(), *values.warnings(), *_unlike_the_code(values)
        return cls(girder, combinations, connector, built.alpha, warnings)

    @property
    def beam(self) -> Beam:
        return self.girder.beam

    @property
    def propped(self) -> bool:
        return all(load.on != "steel" for load in self.beam.applied_loads)

    @property
    def slip_capacity(self) -> float | None:
        """The characteristic one, in mm."""
        curve = self.beam.value_at("connectors.curve")
        slip = self.connector.get(SLIP_CAPACITY, curve[-1][0] if curve else None)
        return None if slip is None else float(f"{slip:.6g}")

    def utilisation(self) -> float:
        """The design loads over those that the plastic rule allows with full connection."""
        factor = full_load_factor(self.beam, self.combinations)
        return 1 / factor if factor > 0 else np.inf

    def table(self, code_factor: float, reach: float) -> ConnectionTable:
        resistance = self.connector[CONNECTOR_RESISTANCE]
        return connection_table(self.beam, self.combinations, resistance, code_factor, reach)

    def as_built(self, rows: int) -> RandomGirder:
        return self.girder.as_built(with_rows(self.beam, rows))

    def design_values(self, gamma_v: float) -> list[dict[str, float]]:
        """With those of one connector."""
        resistance = {CONNECTOR_RESISTANCE: self.connector[CONNECTOR_RESISTANCE] / gamma_v}
        return [values | self.connector | resistance for values in self.combinations]

    def rule_warnings(self, rows: int, gamma_v: float) -> list[str]:
        """The limits of the plastic rule that the design passes."""
        beam = with_rows(self.beam, rows)
        found = (plastic_rule_warnings(beam, values) for values in self.design_values(gamma_v))
        return list(dict.fromkeys(warning for warnings in found for warning in warnings))

    def slip_demand(self, rows: int, gamma_v: float) -> tuple[float | None, float | None]:
        """The largest slip in mm under the design loads, and the share of them that is reached."""
        if (law := connector_law(self.beam)).brittle:
            return None, None
        designs = self.design_values(gamma_v)
        samples = {path: np.array([each[path] for each in designs]) for path in designs[0]}
        samples[SLIP_CAPACITY] = np.full(len(designs), _ENDLESS_SLIP)
        beam = with_rows(self.beam, rows)
        if SLIP_CAPACITY not in self.connector and not beam.value_at("connectors.curve"):
            beam = beam.replaced({SLIP_CAPACITY: _ENDLESS_SLIP})
        solved = ultimate_loads(beam, samples, workers=1, stop_at=1.0, utilisation=True)
        if not solved.converged.all() or solved.utilisation is None:
            return None, None
        slip = _ENDLESS_SLIP * float(solved.utilisation[law.rupture_mode].max())
        return slip, min(float(solved.load_factor.min()), 1.0)


def _unlike_the_code(values: DesignValues) -> Iterator[str]:
    """Without the standard scatter model, a field enters the design as its own table says."""
    beam, taken = values.beam, values.characteristic
    fixed = [x.path for x in beam.applied_loads if x.factor != 1 and x.path not in taken]
    if "slab.fc" not in taken and (beam.slab.grade or any(x.action for x in beam.applied_loads)):
        fixed.append("slab.fc")
    if fixed:
        yield (
            f"{', '.join(fixed)}: is not random and so gets no partial factor, and the design is "
            'not that of EN 1994-1-1; make it random, or give [scatter] model = "standard"'
        )
    if "steel.fy" in taken and not agree(fy := float(taken["steel.fy"]), beam.steel.fy or 0):
        yield (
            f"steel.fy: the minimum degree of connection goes by the beam's {beam.steel.fy:.4g} "
            f"MPa, but the moments by the characteristic {fy:.4g} MPa; give the nominal value in "
            "the beam and as `characteristic`, and the real one as `mean`"
        )


def _check_connectors(beam: Beam) -> None:
    if beam.connectors is None or not connector_law(beam).has_resistance:
        raise InputError("beam.connectors: a code calibration needs connectors with a resistance")
    for path in CONNECTOR_FIELDS:
        if isinstance(beam.value_at(path), tuple):
            raise InputError(f"beam.{path}: must be one value, as the number of rows is designed")
