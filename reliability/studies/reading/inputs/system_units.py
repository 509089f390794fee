"""The units of a system's load and elements, checked against each other."""

from dataclasses import dataclass, replace
from functools import reduce

from composite_fe.dimensions import AREA, STRESS
from reliability.errors import ProblemError
from reliability.expression.terms import Term
from reliability.expression.unit_check import UnitCheck
from reliability.studies.reading.inputs.blame import blaming
from reliability.studies.reading.inputs.loads import FLOOR_UNIT
from reliability.studies.reading.inputs.random_table import RandomInput
from reliability.studies.reading.inputs.system import SystemInput
from reliability.studies.reading.inputs.system_tables import distribution_of
from reliability.studies.reading.inputs.unit_checks import (
    check_units,
    floor_loads,
    floor_unit,
    term_of,
)
from reliability.studies.study import Context


@dataclass(frozen=True)
class _SystemUnits:
    """`terms` are by key, with `resistance.0`, ... for a list."""

    system: SystemInput
    terms: dict[str, Term]

    def compare(self, check: UnitCheck) -> None:
        resistances = [term for key, term in self.terms.items() if key.startswith("resistance")]
        strength = reduce(check.alike, resistances)
        if "rupture_strain" in self.terms:
            check.alike(self.terms["stiffness"] * self.terms["rupture_strain"], strength)
        if "load" not in self.terms:
            return
        load, element = self.terms["load"], self._element(strength)
        if load.has_unit and element.has_unit and load.dimension != element.dimension:
            lacks_area = (
                self.system.model == "bundle" and load.dimension == element.dimension * AREA
            )
            raise ProblemError(
                f"`load` is in {load.dimension.unit}, but `{element.text}` in "
                f"{element.dimension.unit}, which is another dimension; "
                + ("give the elements' `area`" if lacks_area else "check the units")
            )
        count = self.system.count or 1
        check.alike(
            load, replace(element, text=f"{count} * {element.text}", size=count * element.size)
        )

    def _element(self, strength: Term) -> Term:
        """What one element carries. A bare area is in mm² under a stress, and else a factor."""
        area = self.terms.get("area")
        if area is None:
            return strength
        if area.dimension == AREA and not strength.has_unit:
            strength = replace(strength, dimension=STRESS)
        elif strength.dimension == STRESS and not area.has_unit and not self._is_load_a_stress:
            area = replace(area, dimension=AREA)
        return replace(strength * area, written="")

    @property
    def _is_load_a_stress(self) -> bool:
        return "load" in self.terms and self.terms["load"].dimension == STRESS

    def force_unit(self) -> str:
        """The unit of loads, where that of the elements or of the load tells it."""
        resistances = [term for key, term in self.terms.items() if key.startswith("resistance")]
        element = self._element(max(resistances, key=lambda term: term.has_unit))
        return self.terms.get("load", element).dimension.unit or element.dimension.unit


def checked_force_unit(system: SystemInput, context: Context) -> str:
    """The unit of the system's loads, after all its units have been checked."""
    given, terms = system.quantities, {}
    unit = floor_unit(given, context)
    for key, each in given.items():
        with blaming(f"system.{key}"):
            variable = (
                distribution_of(each, unit, context) if isinstance(each, RandomInput) else each
            )
            terms[key] = term_of(key, each, variable, context)
    units = _SystemUnits(system, terms)
    check_units("system", given, units.compare, context)
    return FLOOR_UNIT if floor_loads(given) and unit == FLOOR_UNIT else units.force_unit()
