"""The tables of each girder of a family, validated and turned into a girder to be designed."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from typing import Any, Self

import numpy as np
from pydantic import PlainSerializer, WrapValidator, model_validator

from composite_fe.beam import Beam
from composite_fe.beam.interface import LAYOUT_KEYS, sampled_fields
from composite_fe.errors import InputError
from composite_fe.inputs import Input
from composite_fe.profiles import profile_series
from reliability.batches import gathered
from reliability.errors import ProblemError
from reliability.members.beam.code_calibration.inputs import FamilyGirder, Sizing
from reliability.members.beam.code_calibration.sizing import SECTION_KEYS
from reliability.members.beam.girder import RandomGirder
from reliability.members.beam.scatter.model import Scatter
from reliability.studies.paths import common, merged, value_at, with_value
from reliability.studies.provenance import data_files
from reliability.studies.reading.inputs.connector_sources import CONNECTORS, with_tabulated_law
from reliability.studies.reading.inputs.family import OWN_TABLES, FamilyEntry, varies_law
from reliability.studies.reading.inputs.girder import (
    GirderModel,
    GirderTables,
    read_girder,
    require_random,
)
from reliability.studies.reading.inputs.random_model import Correlations
from reliability.studies.reading.overridden import OverriddenField, overridden_warnings
from reliability.studies.reading.plausibility import unit_doubts
from reliability.studies.reading.reader import file_digest
from reliability.studies.strict_json import plain
from reliability.studies.study import Context

# Keeps a table as it is written, while its type still gives the schema and the units.
AS_WRITTEN = WrapValidator(lambda value, _: plain(value)), PlainSerializer(lambda value: value)
_STEEL = ("beam", "steel")


class _Tables(Input):
    """What one girder of a family consists of."""

    beam: Beam
    scatter: Scatter | None = None
    random: GirderTables
    correlations: Correlations = ()
    sizing: Sizing | None = None
    factors: dict[str, float] | None

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_random(self.random, self.scatter)
        return self


@dataclass(frozen=True)
class ReadGirder:
    """`inputs` are all that its β depends on: the validated tables, and digests of data files.

    `model` describes its random variables, for the beam with any profile and number of rows.
    """

    girder: FamilyGirder
    model: Callable[[Beam], GirderModel]
    values: dict[str, Any]
    inputs: dict[str, Any]
    tables: _Tables


def read_family(entries: Sequence[FamilyEntry], context: Context) -> list[ReadGirder]:
    """A refusal names the first girder that it concerns."""
    girders, warnings = [], []
    for entry in entries:
        # With several girders each has one core.
        own = Context(context.folder.resolve(), context.workers if len(entries) == 1 else 1)
        try:
            girders.append(_read(entry, own))
        except (InputError, ProblemError) as error:
            if len(entries) > 1:
                error.args = (f"{error}\nThis is in the girder {entry.name!r}.",)
            raise
        finally:
            warnings += [(entry.name, w) for w in own.warnings if w not in context.warnings]
    overridden = (field for each in girders for field in _overridden(each.tables))
    context.warn(*gathered(warnings, "girders"), *overridden_warnings(overridden, "girders"))
    return girders


def _overridden(tables: _Tables) -> Iterator[OverriddenField]:
    """A characteristic value of its own keeps a field out of the design too."""
    fields = sampled_fields(tables.beam) if tables.random else {}
    for path, table in tables.random.items():
        if path in fields and not (table.follows_field and table.characteristic is None):
            yield path, table, float(np.min(fields[path]))


def _read(entry: FamilyEntry, context: Context) -> ReadGirder:
    context.warn(*map(str, unit_doubts(entry.tables)))
    if not isinstance(value_at(entry.tables, CONNECTORS), Mapping):
        raise InputError("beam.connectors: is missing; describe one connector, without a count")
    written = _replacing(entry.tables, CONNECTORS, LAYOUT_KEYS, {"count": 2}, context)
    if isinstance(series := value_at(written, ("sizing", "series")), str):
        try:
            lightest = {"profile": profile_series(series)[0].name}
        except ValueError as error:
            raise InputError(f"sizing.series: {error}") from None
        written = _replacing(written, _STEEL, SECTION_KEYS, lightest, context)
    written = with_tabulated_law(written, context)
    own = {name: written[name] for name in OWN_TABLES if name in written}
    tables = _Tables.parse(own | {"factors": written["calibration"]["factors"]})
    _model(tables, context, tables.beam)  # for its refusals and warnings
    model = partial(_model, tables, Context(context.folder, context.workers))
    as_built = partial(_as_built, model)
    girder = FamilyGirder(tables.beam, as_built, entry.name, entry.weight, tables.sizing)
    files = {name: file_digest(context.folder / name) for name in data_files(entry.tables)}
    inputs = {"tables": plain(tables), "files": files}
    return ReadGirder(girder, model, plain(entry.values), inputs, tables)


def _as_built(model: Callable[[Beam], GirderModel], beam: Beam) -> RandomGirder:
    return model(beam).girder


def _model(tables: _Tables, context: Context, beam: Beam) -> GirderModel:
    return read_girder(
        beam,
        tables.random,
        tables.correlations,
        context,
        scatter=tables.scatter,
        factors=tables.factors,
    )


def _replacing(
    study: Mapping[str, Any],
    path: tuple[str, ...],
    designed: Sequence[str],
    placeholder: Mapping[str, Any],
    context: Context,
) -> Mapping[str, Any]:
    """The study with a placeholder for keys that are designed."""
    table = value_at(study, path) or {}
    if not isinstance(table, Mapping):
        return study
    for key in designed:
        if table.get(key) is not None:
            context.warn(f"{'.'.join(path)}.{key}: has no effect, as it is designed; remove it")
    kept = {key: value for key, value in table.items() if key not in designed}
    return dict(with_value(study, path, {**kept, **placeholder}))


def shared_tables(written: Mapping[str, Any], girders: Sequence[ReadGirder]) -> dict[str, Any]:
    """The study's own tables, with every validated value that all its girders have."""
    tables = [girder.inputs["tables"] for girder in girders]
    shared = reduce(common, tables)
    designed: list[tuple[str, ...]] = [(*CONNECTORS, key) for key in LAYOUT_KEYS]
    designed += [(*_STEEL, key) for key in SECTION_KEYS if any(t["sizing"] for t in tables)]
    # The girders read their laws from sources that the points would stand in the way of.
    designed += [CONNECTORS] * varies_law(written)
    for path in designed:
        shared = with_value(shared, path, None)
    # TOML may nest the names of random variables, so these tables cannot be merged.
    random = shared.pop("random")
    del shared["factors"]
    filled = merged({name: written.get(name) for name in OWN_TABLES}, shared, overwrite=True)
    return filled | ({"random": random} if all(t["random"] == random for t in tables) else {})
