"""The units that a study states for the quantities of a formula, checked against each other."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace

from composite_fe.errors import InputError
from composite_fe.inputs import FieldError, at_field
from reliability.errors import ProblemError
from reliability.expression.terms import Term
from reliability.expression.unit_check import UnitCheck
from reliability.studies.reading.inputs.loads import FLOOR_UNIT
from reliability.studies.reading.inputs.quantities import Stated
from reliability.studies.reading.inputs.random_table import RandomInput
from reliability.studies.study import Context
from reliability.variables import Distribution

NamedInputs = Mapping[str, float | RandomInput]


def table_unit(table: RandomInput, context: Context, floor_unit: str = "MPa") -> str:
    """The unit that a table or its data file states, in N and mm; empty if there is none."""
    if table.tests is not None:
        with at_field("tests", FieldError):
            return table.tests.stated_unit(context) or ""
    return floor_unit if table.own_unit() == FLOOR_UNIT else table.own_unit() or ""


def floor_loads(given: NamedInputs) -> list[str]:
    """The names of the named loads that are per area."""
    tables = {name: each for name, each in given.items() if isinstance(each, RandomInput)}
    return [name for name, table in tables.items() if table.load and table.load.unit == FLOOR_UNIT]


def _stated_units(given: NamedInputs, context: Context) -> set[str]:
    """Those of the user's, in N and mm. A named load has its own."""
    units = {each.unit for each in given.values() if isinstance(each, Stated)}
    for each in given.values():
        # A faulty table is refused, with its path, when its variable is built.
        with suppress(FieldError):
            if isinstance(each, RandomInput) and each.load is None:
                units.add(table_unit(each, context))
    return units - {""}


def floor_unit(given: NamedInputs, context: Context) -> str:
    """Named loads per area are in kN/m² among bare numbers, and in N and mm beside units."""
    return "MPa" if floor_loads(given) and _stated_units(given, context) - {"rad"} else FLOOR_UNIT


def term_of(name: str, given: float | RandomInput, variable: object, context: Context) -> Term:
    """A number, or the `variable` that was built from a table, as a part of a formula."""
    if not isinstance(given, RandomInput):
        if isinstance(given, Stated):
            return Term.named(name, float(given), given.unit, given.written)
        return Term.named(name, given)
    assert isinstance(variable, Distribution)
    low, median, high = variable.from_standard([-1.0, 0.0, 1.0]).tolist()
    usual = median if low * high > 0 else (high - low) / 2
    return Term.named(name, usual, table_unit(given, context), given.written_unit)


def check_units(
    path: str, given: NamedInputs, compare: Callable[[UnitCheck], object], context: Context
) -> None:
    """Warn of what `compare` finds among `given`, or refuse it."""
    check, has_units = UnitCheck(), bool(_stated_units(given, context))
    converted = floor_loads(given) if floor_unit(given, context) != FLOOR_UNIT else []
    conversion = (
        f". Beside values with units the named load {', '.join(converted)} is converted from kN/m² "
        "to N and mm too; its `width` or `loaded_area` makes a line load or a force of it"
    )
    try:
        compare(check)
    except ProblemError as error:
        if has_units:
            raise InputError(f"{path}: {error}{conversion * bool(converted)}") from None
        check = replace(check, doubts=[str(error)])
    # Such a number may be meant in the kN/m² of the load or in MPa, and either gives a likely β.
    if converted and check.doubts:
        raise InputError(f"{path}: {check.doubts[0]}{conversion}")
    context.warn(*(f"{path}: {text}" for text in (check.warnings if has_units else check.doubts)))
