"""The columns of a table, as numbers in one unit or as they were written."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np

from composite_fe.dimensions import conversion_factor
from composite_fe.inputs import FieldError
from composite_fe_shared.messages import listed
from reliability.arrays import FloatArray
from reliability.studies.reading.tables.body import data_rows
from reliability.studies.reading.tables.cells import Cell, Formatted, Uncalculated, as_text
from reliability.studies.reading.tables.grids import read_grids
from reliability.studies.reading.tables.header import find_header, places_of
from reliability.studies.reading.tables.headings import is_known, read_heading
from reliability.studies.reading.tables.notation import decimal_marks, read_number, unclear_mark
from reliability.studies.reading.tables.stated_units import (
    StatedUnits,
    agrees,
    not_understood,
    split_unit_row,
)

_NAMED = 5
_CLOSING_ROWS = 3
_ROUNDED_TOTAL = 5e-4

# A number with its unit, which is None if none is stated; or text, or "" for an empty cell.
Entry = tuple[Cell, str | None]


@dataclass(frozen=True)
class Columns:
    """The columns that were asked for, by their keys. Each row has an entry in each of them."""

    file: str
    places: Mapping[str, int]
    units: StatedUnits
    decimal: str | None

    @property
    def keys(self) -> list[str]:
        return list(self.places)

    @property
    def rows(self) -> list[int]:
        """The number of each row, as a spreadsheet shows it."""
        return [number for number, _ in self.units.rows]

    def with_first_of(self, key: str, names: Iterable[str]) -> "Columns | None":
        """With one more column under `key`, if the table has one of these `names`."""
        for name in names:
            if places := places_of(name, self.units.header.cells):
                if len(places) > 1:
                    raise FieldError(
                        key, f"{self.file} has {len(places)} columns {name!r}; name one"
                    )
                return replace(self, places={**self.places, key: places[0]})
        return None

    def with_all_others(self) -> Self:
        """With every other column too, under its heading without the unit."""
        taken = {*self.places.values(), *self.units.unit_columns}
        headings = {
            place: as_text(cell)
            for place, cell in enumerate(self.units.header.cells)
            if cell != "" and place not in taken
        }
        places = dict(self.places)
        uses = Counter(read_heading(text).name for text in headings.values())
        for place, text in headings.items():
            name = read_heading(text).name
            key = text if uses[name] > 1 else name
            if key in self.places:
                key = f"{text} (column {place + 1})"
            if key in places:
                raise FieldError("data", f"{self.file} has two columns {text!r}; rename one")
            places[key] = place
        return replace(self, places=places)

    def without_empty_rows(self, *keys: str) -> "Columns":
        """For columns that may be shorter than others: less the rows that hold none of them.

        At the end, a row goes as soon as it lacks the last one.
        """
        places = [self.places[key] for key in keys]
        rows = [row for row in self.units.rows if any(row[1][place] != "" for place in places)]
        while rows and rows[-1][1][places[-1]] == "":
            rows.pop()
        return replace(self, units=replace(self.units, rows=rows)) if rows else self

    def labels(self) -> list[str]:
        """The first cell of each row, or its number where the first column was asked for."""
        if 0 in self.places.values():
            return [f"row {number}" for number in self.rows]
        return [as_text(cells[0]) or f"row {number}" for number, cells in self.units.rows]

    def texts(self, key: str) -> list[str]:
        """A column as it was written."""
        return [as_text(cell) for cell in self._cells(key)]

    def entries(self, key: str) -> list[Entry]:
        """A column of mixed cells: each as a number or else as text, with its unit, known or not.

        What follows the number in a cell must be a known unit, or the cell is text, as "30BS" is.
        """
        return [
            (cell, None) if _is_label(cell, *entry) else entry
            for cell, entry in zip(self._cells(key), self._quantities(key, None), strict=True)
        ]

    def _quantities(self, key: str, given: str | None) -> list[Entry]:
        """`given` is the study's unit for bare numbers."""
        place, cells = self.places[key], self._cells(key)
        common = self.units.of_column(place, key, given)
        by_row, decimal = self.units.of_rows(place) or [None] * len(cells), self._decimal_mark(key)
        entries: list[Entry] = []
        for number, cell, unit in zip(self.rows, cells, by_row, strict=True):
            try:
                value, own = read_number(cell, decimal)
            except ValueError:
                entries.append((cell, unit or common))
                continue
            # A unit that is typed after a number overrules the column's; a format does not.
            shown = own if isinstance(cell, Formatted) and own != "%" else None
            for first, second in ((unit, common), (shown, common), (unit, own or None)):
                if first and second and (given or is_known(second)) and not agrees(first, second):
                    raise FieldError(
                        key,
                        f"{self.file}, row {number} is in {first}, not in {second}; to convert "
                        "each row from its own unit, state none for the whole column",
                    )
            if given is not None and unit and not is_known(unit):
                unit = given
            entries.append((value, own or unit or (unit if common is None else common)))
        if any(isinstance(value, float) and unit is None for value, unit in entries):
            self.units.warn_of_unused(place)
        return entries

    def unit(self, key: str, given: str | None = None) -> str | None:
        """The unit of a column, or of its first number that has one. "" is that of a ratio."""
        common = self.units.of_column(self.places[key], key, given)
        if common is not None and is_known(common):
            return common
        units = (unit for value, unit in self._quantities(key, given) if isinstance(value, float))
        unit = next((unit for unit in units if unit is not None), None)
        if unit and not is_known(unit):
            raise self._unknown(key, unit, given)
        return unit

    def numbers(self, key: str, unit: str | None = None, to: str | None = None) -> FloatArray:
        """A column in the unit `to`, by default its own. Bare numbers are in `unit`, else in `to`.

        A cell that holds no number is refused, and named by its row. So is an unknown unit.
        """
        to = (self.unit(key, unit) or "") if to is None else to
        entries = self._quantities(key, unit)
        common = self.units.of_column(self.places[key], key, unit)
        scales: dict[str | None, float] = {None: 1.0}
        written = {own for value, own in entries if isinstance(value, float)}
        for own in (own for own in written if own is not None):
            if own == common and not is_known(own):
                raise self._unknown(key, own, unit)
            try:
                scales[own] = conversion_factor(own, to) if is_known(own) else math.nan
            except ValueError as error:
                if own == common:
                    cause = str(error) if own else f"is a pure number, where {to} is needed"
                    raise FieldError(key, f"{self.file}, {self._heading(key)!r}: {cause}") from None
        values = np.array(
            [
                float(f"{value * scales.get(own, math.nan):.15g}")
                if isinstance(value, float)
                else math.nan
                for value, own in entries
            ]
        )
        if not np.isfinite(values).all():
            raise self._refusal(key, "a number", self._faults(key, entries, values, to))
        if None in written and len(written) > 1:
            bare = [str(n) for n, (_, own) in zip(self.rows, entries, strict=True) if own is None]
            raise FieldError(
                key,
                f"has a unit in some cells only; give that of row {listed(bare, _NAMED)} too",
            )
        return values

    def require(self, key: str, holds: Iterable[object], what: str) -> None:
        """Refuse the rows in which `holds` is false: the column needs `what` there."""
        rows = zip(self.rows, self.texts(key), holds, strict=True)
        if wrong := [f"row {n} {_holding(text)}" for n, text, good in rows if not good]:
            raise self._refusal(key, what, wrong)

    def warn_of_totals(self, values: FloatArray) -> None:
        """Name a closing row that holds the mean or the sum of those above it."""
        for index in range(max(len(values) - _CLOSING_ROWS, _CLOSING_ROWS), len(values)):
            for name, total in (("mean", values[:index].mean()), ("sum", values[:index].sum())):
                if math.isclose(values[index], total, rel_tol=_ROUNDED_TOTAL):
                    self.units.warn(
                        f"{self.file}, row {self.rows[index]} equals the {name} of the rows above "
                        "it and is read as a test; if it is none, list it in `skip_rows`"
                    )

    def _heading(self, key: str) -> str:
        return as_text(self.units.header.cells[self.places[key]])

    def _cells(self, key: str) -> list[Cell]:
        place = self.places[key]
        cells = [row[place] for _, row in self.units.rows]
        rows = zip(self.units.rows, cells, strict=True)
        if blank := [str(number) for (number, _), cell in rows if isinstance(cell, Uncalculated)]:
            raise FieldError(
                "data",
                f"{self.file}: column {self._heading(key)!r} has a formula without a stored value "
                f"in row {listed(blank, _NAMED)}; open the workbook in a spreadsheet program "
                "and save it",
            )
        if any(place in hidden for hidden in self.units.header.grid.hidden.columns):
            self.units.warn(f"{self.file}: the hidden column {self._heading(key)!r} is read")
        return cells

    def _faults(self, key: str, entries: list[Entry], values: FloatArray, to: str) -> list[str]:
        faults = []
        for number, text, (cell, unit), value in zip(
            self.rows, self.texts(key), entries, values, strict=True
        ):
            if math.isfinite(value):
                continue
            cause = ""
            if isinstance(cell, float) and math.isfinite(cell) and unit is not None:
                unfit = f"its unit, {unit or 'none'}, does not convert to {to or 'a pure number'}"
                cause = f" ({unfit if is_known(unit) else not_understood(unit[:40])})"
            faults.append(f"row {number} {_holding(text)}{cause}")
        return faults

    def _unknown(self, key: str, unit: str, given: str | None) -> FieldError:
        if unit == given:
            return FieldError(key, not_understood(unit))
        return FieldError(
            key,
            f"{self.file}, column {self._heading(key)!r}: {not_understood(unit[:40])}. "
            "Correct the file, or give the unit in the study",
        )

    def _refusal(self, key: str, what: str, faults: list[str]) -> FieldError:
        return FieldError(
            "data",
            f"{self.file}: column {self._heading(key)!r} needs {what} in every row, but "
            f"{listed(faults, _NAMED)}; correct the file, or list such rows in `skip_rows`",
        )

    def _decimal_mark(self, key: str) -> str:
        place, rows, header = self.places[key], self.units.rows, self.units.header
        unclear = next((row for row in rows if unclear_mark(row[1][place])), None)
        if unclear is None or self.decimal:
            return self.decimal or "."
        cell, separator = unclear[1][place], header.grid.separator
        where = f"{self.file}, row {unclear[0]}: {cell}"
        own = decimal_marks(cells[place] for _, cells in rows)
        marks = own or decimal_marks(cell for _, cells in rows for cell in cells)
        usual = "," if separator == ";" and len(header.cells) > 1 else "."
        written = {unclear_mark(cells[place]) for _, cells in rows} - {None}
        if len(marks) > 1 or len(written) > 1 or (not marks and written != {usual}):
            raise FieldError("decimal", f'{where} could be read in two ways; give "." or ","')
        mark = next(iter(marks), usual)
        if written != {mark} or not (separator == "," or own or decimal_marks(unclear[1])):
            with suppress(ValueError):
                self.units.warn(
                    f"{where} is read as {read_number(cell, mark)[0]:g}; if wrong, set `decimal`"
                )
        return mark


def read_columns(
    path: Path,
    names: Mapping[str, str],
    sheet: str | None,
    decimal: str | None,
    skip_rows: tuple[int, ...],
    warn: Callable[[str], None],
) -> Columns:
    """What `DataFile.read` gives, from its keys."""
    header = find_header(read_grids(path, sheet), names, path.name, warn)
    unit_row, rows = split_unit_row(header, data_rows(header, skip_rows, path.name, warn))
    if not rows:
        raise FieldError("data", f"{path.name} has no rows under its header")
    if hidden := [number for number, _ in rows if number in header.grid.hidden.rows]:
        warn(
            f"{path.name}: hidden or filtered rows are read like the others: "
            f"{listed(hidden, _NAMED)}; to leave them out, list them in `skip_rows`"
        )
    places = {key: place for key, (place,) in header.places.items()}
    return Columns(path.name, places, StatedUnits(path.name, header, unit_row, rows, warn), decimal)


def _is_label(cell: Cell, value: Cell, unit: str | None) -> bool:
    if not isinstance(cell, str) or isinstance(value, str):
        return False
    return not math.isfinite(value) or bool(unit and cell.endswith(unit) and not is_known(unit))


def _holding(text: str) -> str:
    return f"holds {text[:40]!r}" if text else "is empty"
