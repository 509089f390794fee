"""`[beam]`, `[scatter]`, `[random]` and `correlations`, read into the one random girder."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
from pydantic import BeforeValidator, Field

from composite_fe.beam import Beam
from composite_fe.beam.interface import connector_positions, sampled_fields
from composite_fe.errors import InputError
from composite_fe.inputs import FieldError
from reliability.arrays import FloatArray
from reliability.members.beam.design_values import is_strength, nominal_values
from reliability.members.beam.girder import RandomGirder, Resistance, girder_member
from reliability.members.beam.paths import CONNECTOR_RESISTANCE, is_load
from reliability.members.beam.resistance_formula import formula_names
from reliability.members.beam.scatter.model import Scatter, ScatterModel
from reliability.members.member import MemberField
from reliability.studies.reading.inputs.blame import blaming
from reliability.studies.reading.inputs.formula_units import check_resistance_formula
from reliability.studies.reading.inputs.random_model import (
    MAX_TABLES,
    Correlation,
    RandomModel,
    build_random,
    correlation_pairs,
    with_dotted_names,
)
from reliability.studies.reading.inputs.random_table import RandomInput
from reliability.studies.reading.inputs.unit_checks import table_unit
from reliability.studies.study import Context
from reliability.variables import Group, RandomVector
from reliability.variables.fitting import CHARACTERISTIC_FRACTILE
from reliability.variables.group import mean_of
from reliability.variables.sequences import LoadSequence

# Under a scatter model a study needs no table of its own.
GirderTables = Annotated[
    dict[str, RandomInput],
    BeforeValidator(with_dotted_names),
    Field(default_factory=dict, max_length=MAX_TABLES),
]


class ScatterInput(Scatter):
    """How real girders differ from their drawing, whose values are all nominal."""

    sensitivity: bool = Field(False, description="Repeats β with each assumed entry changed.")


@dataclass(frozen=True)
class GirderModel:
    """`random` describes all variables of `girder`, those of its scatter model too."""

    girder: RandomGirder
    random: RandomModel


def require_random(tables: Mapping[str, RandomInput], scatter: Scatter | None) -> None:
    """From a study's validator, refuse a girder in which nothing is random."""
    if not tables and (scatter is None or scatter.model == "none"):
        raise FieldError(
            "random", 'is missing; give a table, or for a beam [scatter] model = "standard"'
        )


def read_girder(
    beam: Beam,
    tables: Mapping[str, RandomInput],
    correlations: Sequence[Correlation],
    context: Context,
    *,
    scatter: Scatter | None = None,
    resistance: Resistance = "model",
    constants: Mapping[str, float] | None = None,
    factors: Mapping[str, float] | None = None,
    unused: Collection[str] = (),
) -> GirderModel:
    """The girder of a study. `unused` names the keys of `tables` that its kind refuses."""
    defaults = _Defaults(beam, ScatterModel.of(beam, scatter, tables, resistance), resistance)
    tables = {path: defaults.completed(path, table, context) for path, table in tables.items()}
    given: dict[str, object] = {}
    characteristic: dict[str, float | FloatArray] = {}
    units: dict[str, str] = {}
    if tables:
        own = build_random(
            tables,
            field=lambda path: defaults.field(path, tables[path], context),
            context=context,
            unused=unused,
            positions=connector_positions(beam),
        )
        given = {**own.variables.variables, **own.sequences}
        characteristic, units = own.characteristic, own.units
    stated = {path: t.factor for path, t in tables.items() if t.factor is not None}
    if twice := sorted(stated.keys() & (factors or {}).keys()):
        raise InputError(f"random.{twice[0]}.factor: is given under `factors` too; remove one")
    psi_0 = {path: table.load.psi_0() for path, table in tables.items() if table.load}
    with blaming("correlations"):
        pairs = correlation_pairs(correlations)
    girder = RandomGirder(
        beam,
        given,
        scatter=scatter,
        correlations=pairs,
        constants=constants,
        characteristic={p: v for p, v in characteristic.items() if p not in defaults.further},
        factors={**stated, **(factors or {})},
        psi_0={path: psi for path, psi in psi_0.items() if psi is not None},
        resistance=resistance,
        workers=context.workers,
    )
    sequences = {p: each for p, each in girder.variables.items() if isinstance(each, LoadSequence)}
    marginals = girder.variables | (dict(own.variables.variables) if tables else {})
    with blaming("correlations"):
        vector = RandomVector(marginals, girder.correlations)
    nominal = {p: value for p, value in defaults.nominal.items() if p in girder.variables}
    units = {path: units[path] if path in units else girder.field(path).unit for path in marginals}
    if girder.formula is not None:
        check_resistance_formula(girder.formula, {p: (marginals[p], units[p]) for p in marginals})
    return GirderModel(girder, RandomModel(vector, sequences, nominal | characteristic, units))


class _Defaults:
    """What a `[random]` table takes from the girder where it is silent."""

    def __init__(self, beam: Beam, model: ScatterModel, resistance: Resistance) -> None:
        self._beam, self._entries = beam, model.entries
        self._member = girder_member(beam, resistance)
        self.nominal = nominal_values(beam, every=model.loads is not None)
        self.further = set(formula_names(model.modes)) - sampled_fields(beam).keys()

    def field(self, path: str, table: RandomInput, context: Context) -> MemberField:
        """Its value is the default mean: that of the scatter model's entry, if there is one."""
        if path in self.further:
            own = table.correlation is not None or table.correlation_length is not None
            ones = np.ones(len(connector_positions(self._beam))) if own else 1.0
            field = MemberField(ones, table_unit(table, context))
        else:
            field = self._member.field(path)
        if path not in self._entries or table.bias is not None:
            return field
        return replace(field, value=mean_of(self._entries[path].variable))

    def completed(self, path: str, table: RandomInput, context: Context) -> RandomInput:
        """The table with the entry's correlation, and with a nominal strength as a fractile."""
        unplaced = table.follows_field and table.bias is None
        if path in self._entries:
            real = self._entries[path].variable
            if isinstance(real, Group) and (table.correlation, table.correlation_length) == (
                None,
                None,
            ):
                return table.model_copy(update={"correlation": real.correlation})
            return table
        is_stud = path == CONNECTOR_RESISTANCE and self._beam.value_at("connectors.stud")
        if not (unplaced and (is_stud or path in self.nominal)):
            return table
        if is_load(path):
            if any(x.path == path and x.psi_0 is not None for x in self._beam.applied_loads):
                context.warn(
                    f"random.{path}: takes the characteristic load as its mean, which is mostly "
                    "too high; give `mean` or `bias`"
                )
            return table
        if not is_strength(path):
            return table
        nominal = table.characteristic or float(np.min(self._member.field(path).value))
        fractile = table.fractile or CHARACTERISTIC_FRACTILE
        return table.model_copy(update={"characteristic": nominal, "fractile": fractile})
