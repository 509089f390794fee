"""Load-slip records in a laboratory's files: one as a connector law, or a series."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from composite_fe.inputs import FieldError, Input, at_field, fold, offer
from composite_fe.units import Ratio
from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.studies.reading.inputs.measured import warn_of_kilonewtons
from reliability.studies.reading.tables.columns import Columns
from reliability.studies.reading.tables.table import DataFile
from reliability.studies.study import Context
from reliability.variables.records import RecordsEvaluation, evaluate_records
from reliability.variables.records.evaluation import TOLERANCE
from reliability.variables.records.first_loading import first_loading, restarts, upright
from reliability.variables.records.polyline import with_fewer_points

MAX_SOURCES = 200
# Below this, bare slips are probably in m.
_LEAST_SLIP = 0.1
# Under these headings, a column tells specimens apart unasked.
_SPECIMEN_HEADINGS = (
    *("specimen", "specimen id", "specimen no", "specimen name", "test", "test id", "test no"),
    *("sample", "name", "id", "probe", "prüfkörper", "versuch"),
)
LISTED_KEYS = ("data", "sheet", "slip", "force")

Record = tuple[FloatArray, FloatArray]


class MeasuredCurve(DataFile):
    """Records of force against slip, each in the order in which it was measured."""

    slip: str = Field("slip", min_length=1, description="The name of that column.")
    force: str = Field("force", min_length=1, description="The name of that column.")
    specimen: str | None = Field(None, min_length=1, description="The column that names the tests.")
    only: tuple[str, ...] | None = Field(None, min_length=1, description="The specimens to use.")
    slip_unit: str | None = Field(None, description="By default the header's, else mm.")
    force_unit: str | None = Field(None, description="By default the header's, else N.")
    connectors: int = Field(1, ge=1, description="How many shared the measured force.")
    tolerance: Ratio = Field(
        TOLERANCE, ge=0, lt=0.5, description="Share of the peak by which a law may be simplified."
    )

    def records(self, context: Context) -> dict[str, Record]:
        """Slips in mm and forces of one connector in N, by specimen. Raises FieldError.

        A file of one specimen without a name has it under "".
        """
        asked = {"slip": self.slip, "force": self.force}
        asked |= {"specimen": self.specimen} if self.specimen else {}
        columns = self.read(asked, context).without_empty_rows("slip", "force")
        slips = columns.numbers("slip", self.slip_unit, "mm")
        forces = columns.numbers("force", self.force_unit, "N")
        if columns.unit("force", self.force_unit) is None:
            warn_of_kilonewtons(np.abs(forces), columns.file, "force_unit", context)
        if columns.unit("slip", self.slip_unit) is None and np.abs(slips).max() < _LEAST_SLIP:
            context.warn(f"{columns.file}: slips of up to {np.abs(slips).max():g} are read as mm")
        rows = _rows_by_name(columns) or _rows_by_restart(slips, forces, columns, context)
        for name in (name for name in self.only or () if name not in rows):
            raise FieldError(
                "only", f"{columns.file} has no specimen {name!r}; {offer(name, rows)}"
            )
        return {n: (slips[rows[n]], forces[rows[n]] / self.connectors) for n in self.only or rows}

    def points(self, context: Context) -> tuple[tuple[float, float], ...]:
        """The law of one connector in mm and N, from the origin on. Raises FieldError."""
        records, file = self.records(context), Path(self.data).name
        if len(records) > 1:
            first = next(iter(records))
            raise FieldError(
                "data",
                f"{file} holds {len(records)} specimens, and one law from all their rows would "
                "belong to none of them; write `records` in the place of `curve` for their mean "
                f'law, or choose one with only = ["{first}"]',
            )
        try:
            loading = first_loading(*records.popitem()[1])
        except ProblemError as error:
            raise FieldError("data", f"{file} {error}") from None
        context.warn(*(f"{file}: {note}" for note in loading.notes))
        law = with_fewer_points(loading.curve, self.tolerance * loading.curve[:, 1].max())
        return tuple(map(tuple, law.tolist()))


def _rows_by_name(columns: Columns) -> dict[str, list[int]]:
    """A name holds until the next one, as under merged cells."""
    is_asked = "specimen" in columns.keys
    named = columns if is_asked else None
    if not is_asked:
        # Specimens that stand side by side may each have such a column.
        with suppress(FieldError):
            named = columns.with_first_of("specimen", _SPECIMEN_HEADINGS)
    if named is None:
        return {}
    names = named.texts("specimen")
    # A column that numbers the rows names no specimens.
    if not is_asked and (not names[0] or 2 * len(set(names)) > len(names)):
        return {}
    if not names[0]:
        raise FieldError("specimen", f"{columns.file} names none in row {columns.rows[0]}")
    spellings: dict[str, str] = {}
    rows: dict[str, list[int]] = {}
    current = ""
    for index, name in enumerate(names):
        current = spellings.setdefault(fold(name), name) if name else current
        rows.setdefault(current, []).append(index)
    return rows


def _rows_by_restart(
    slips: FloatArray, forces: FloatArray, columns: Columns, context: Context
) -> dict[str, list[int]]:
    starts = restarts(*upright(slips, forces))
    if not starts:
        return {"": list(range(len(slips)))}
    context.warn(
        f"{columns.file}: the slip starts again in row "
        f"{', '.join(str(columns.rows[start]) for start in starts)}, which is read as another "
        "specimen; `specimen` names a column that tells them apart"
    )
    parts = np.split(np.arange(len(slips)), starts)
    return {str(number): part.tolist() for number, part in enumerate(parts, 1)}


def _one_table_each(written: object) -> object:
    """A list of files, sheets or columns stands for a table for each."""
    tables: list[object] = []
    for table in written if isinstance(written, list | tuple) else [written]:
        if not isinstance(table, Mapping):
            tables.append(table)
            continue
        lists = {k: table[k] for k in LISTED_KEYS if isinstance(table.get(k), list | tuple)}
        if len({len(entries) for entries in lists.values()}) > 1:
            raise ValueError(f"the lists {' and '.join(lists)} must be equally long")
        each = zip(*lists.values(), strict=True) if lists else [()]
        tables += [{**table, **dict(zip(lists, values, strict=True))} for values in each]
    return tables


Sources = Annotated[
    tuple[MeasuredCurve, ...],
    BeforeValidator(_one_table_each),
    Field(min_length=1, max_length=MAX_SOURCES),
]


class RecordsInput(Input):
    """The records of a beam's connectors."""

    records: Sources


def evaluate_sources(
    sources: Sequence[MeasuredCurve], context: Context, **options: Any
) -> RecordsEvaluation:
    """All their specimens as one series, with the `options` of `evaluate_records`.

    A FieldError blames a key from `records` on.
    """
    records: dict[str, Record] = {}
    for source, label in zip(sources, _labels(sources), strict=True):
        with at_field("records", FieldError):
            found = source.records(context)
        for name, record in found.items():
            unique = name if name and name not in records else f"{label} {name}".strip()
            for other, earlier in records.items():
                if unique == other or np.array_equal(record, earlier):
                    raise FieldError("records", f"{unique} repeats {other}; give each test once")
            records[unique] = record
    with at_field("records", ProblemError):
        tolerance = min(source.tolerance for source in sources)
        evaluation = evaluate_records(records, tolerance=tolerance, **options)
    context.warn(*evaluation.warnings)
    return evaluation


def _labels(sources: Sequence[MeasuredCurve]) -> list[str]:
    """What tells the sources apart: their files, sheets or columns."""
    stems = [Path(source.data).stem for source in sources]
    files = [source.data for source in sources]
    parts = [
        stems if len(set(stems)) == len(set(files)) else files,
        [source.sheet or "" for source in sources],
        [source.force for source in sources],
    ]
    differing = [part for part in parts if len(set(part)) > 1] or [stems]
    return [" ".join(words).strip() for words in zip(*differing, strict=True)]
