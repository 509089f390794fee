"""The `[random]` tables and `correlations` of a study, turned into a random vector."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from composite_fe.errors import InputError
from composite_fe.inputs import FieldError, Input, at_field
from composite_fe.units import Ratio
from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.members.member import MemberField
from reliability.studies.reading.inputs.blame import blaming
from reliability.studies.reading.inputs.loads import FLOOR_UNIT
from reliability.studies.reading.inputs.measured import GROUP_FROM_TESTS
from reliability.studies.reading.inputs.random_table import RandomInput
from reliability.studies.reading.inputs.unit_checks import table_unit
from reliability.studies.study import Context
from reliability.variables import Distribution, Group, RandomVector
from reliability.variables.constant import Constant
from reliability.variables.group import entries_of, fractile_of
from reliability.variables.predictive import Predictive
from reliability.variables.sequences import LoadSequence

MAX_TABLES = 1000
MAX_VARIABLES = 5000


def with_dotted_names(tables: object) -> object:
    """TOML nests [random.steel.fy] unless the path is in quotes. Both mean the same."""
    if not isinstance(tables, Mapping):
        return tables
    flat: dict[object, object] = {}
    for name, table in tables.items():
        entries = {name: table}
        if isinstance(table, Mapping) and table and not table.keys() & RandomInput.model_fields:
            inner: Any = with_dotted_names(table)
            if all(isinstance(entry, Mapping) for entry in inner.values()):
                entries = {f"{name}.{key}": entry for key, entry in inner.items()}
        if twice := entries.keys() & flat.keys():
            raise ValueError(f"{twice.pop()} is given twice")
        flat |= entries
    return flat


class Correlation(Input):
    """Pearson's correlation between two random variables."""

    between: tuple[str, str] = Field(description="The names or dotted paths of the two.")
    rho: Ratio = Field(ge=-1, le=1, description="Pearson's ρ.")


RandomTables = Annotated[
    dict[str, RandomInput],
    BeforeValidator(with_dotted_names),
    Field(min_length=1, max_length=MAX_TABLES),
]
Correlations = Annotated[tuple[Correlation, ...], Field(max_length=100_000)]


@dataclass(frozen=True)
class RandomModel:
    """The variables of a study. Those in `sequences` vary in time, which `variables` ignores.

    `characteristic` holds the values of the tables that give one or a `fractile`.
    """

    variables: RandomVector
    sequences: dict[str, LoadSequence]
    characteristic: dict[str, float | FloatArray]
    units: dict[str, str]


def tested_variable(table: RandomInput, unit: str | None, context: Context) -> Predictive:
    assert table.tests is not None
    family: Any = table.distribution
    with at_field("tests", FieldError):
        return table.tests.predictive(family, table.cov, unit, context)


def _variable(
    table: RandomInput, field: MemberField | None, unit: str, context: Context
) -> Distribution | Group:
    if table.bias is not None:
        if field is None:
            raise FieldError("bias", "applies to a field of a structure; give `mean`")
        field = replace(field, value=table.bias * field.value)
    if field is not None and np.ndim(field.value):
        return _group(table, field, context)
    for key in ("correlation", "correlation_length"):
        if getattr(table, key) is not None:
            raise FieldError(key, "applies to a connector field; use `correlations`")
    if table.tests is not None:
        return tested_variable(table, None if field is None else field.unit, context)
    if field is not None and table.load is not None:
        table.load.check_field(unit)
    return table.build(None if field is None else float(field.value), unit)


def _group(table: RandomInput, field: MemberField, context: Context) -> Group:
    for key in ("repetitions", "occurrence", "load"):
        if getattr(table, key) is not None:
            raise FieldError(key, "applies to a load, not to a connector field")
    means, correlation = np.asarray(field.value).tolist(), table.correlation or 0.0
    if table.tests is not None:
        if table.cov is None:
            context.warn(GROUP_FROM_TESTS)
        return tested_variable(table, field.unit, context).group(
            len(means), correlation=correlation
        )
    distinct = {mean: table.build(mean, field.unit) for mean in set(means)}
    return Group([distinct[mean] for mean in means], correlation=correlation)


def _check_range(variable: Distribution | Group, field: MemberField) -> None:
    for median in np.atleast_1d(fractile_of(variable, 0.5))[:1]:
        if not field.lower <= median <= field.upper:
            raise ProblemError(
                f"its median, {median:g}, lies outside the field's physical range "
                f"({field.lower:g} to {field.upper:g}); check the mean and its unit"
            )


def correlation_pairs(correlations: Sequence[Correlation]) -> dict[tuple[str, str], float]:
    """ρ by pair of names."""
    pairs: dict[tuple[str, str], float] = {}
    for entry in correlations:
        if entry.between in pairs:
            raise ProblemError(f"the one between {' and '.join(entry.between)} is given twice")
        pairs[entry.between] = entry.rho
    return pairs


def build_random(
    tables: Mapping[str, RandomInput],
    correlations: Sequence[Correlation] = (),
    *,
    field: Callable[[str], MemberField] | None = None,
    context: Context | None = None,
    unused: Collection[str] = (),
    floor_unit: str = FLOOR_UNIT,
    positions: FloatArray | None = None,
) -> RandomModel:
    """The variables of `tables`. With `field`, a member's, their names are dotted paths.

    `unused` names the keys that the caller would ignore, so that they are refused. Without
    `field`, named loads per area come in `floor_unit`. `positions` are the connectors'.
    """
    variables: dict[str, Distribution | Group] = {}
    sequences: dict[str, LoadSequence] = {}
    characteristic: dict[str, float | FloatArray] = {}
    units, context = {}, context or Context()
    for name, table in tables.items():
        with blaming(f"random.{name}"):
            table._forbid("this kind of study", *unused)
            described = None if field is None else field(name)
            unit = table_unit(table, context, floor_unit) if described is None else described.unit
            variable = variables[name] = _variable(table, described, unit, context)
            units[name] = unit
            if isinstance(variable, Group) and table.correlation_length is not None:
                if positions is None:
                    raise FieldError("correlation_length", "applies to the connectors of a beam")
                variable = variables[name] = variable.along(positions, table.correlation_length)
            if described is not None:
                _check_range(variable, described)
            if isinstance(variable, Distribution) and (table.repetitions or table.occurrence):
                sequences[name] = LoadSequence(
                    variable, table.repetitions or 1, occurrence=table.occurrence or 1.0
                )
            if table.load is not None:
                characteristic[name] = table.load.characteristic(unit)
                if "repetitions" not in unused:
                    sequences[name] = table.load.sequence(unit)
            elif table.characteristic is not None:
                characteristic[name] = table.number("characteristic", unit)
            elif table.fractile is not None:
                characteristic[name] = fractile_of(variable, table.fractile)
    entries = [entry for variable in variables.values() for entry in entries_of(variable)]
    if len(entries) > MAX_VARIABLES:
        raise InputError(f"random: {len(entries)} variables exceed the limit, {MAX_VARIABLES}")
    if field is None and all(isinstance(entry, Constant) for entry in entries):
        raise InputError("random: no variable scatters; give one a `std` or `cov` above 0")
    with blaming("correlations"):
        vector = RandomVector(variables, correlation_pairs(correlations))
    return RandomModel(vector, sequences, characteristic, units)
