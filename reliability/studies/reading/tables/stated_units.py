"""Where a table states its units: in headings, in a row, or in a column of their own."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from composite_fe.dimensions import conversion_factor
from composite_fe.inputs import FieldError
from reliability.studies.reading.tables.cells import Cell, Row, as_text
from reliability.studies.reading.tables.header import Header
from reliability.studies.reading.tables.headings import (
    is_known,
    looks_like_unit,
    read_heading,
    spelled,
    unit_in_prose,
)

_UNIT_WORDS = {"unit", "units", "uom", "einheit", "einheiten", "maßeinheit", "unité", "unidad"}
_FILLERS = {"of", "for", "the", "der", "measure", "measurement"}
# What a mass in a column of forces may stand for. Tons are short, long or metric.
_WEIGHTS = {r"t|tons?|tonf|tonnen": ("tf", 0.11), r"kg|kilo(gram)?s?": ("kgf", 1e-9)}
_SAMPLED_ROWS = 50


def same_unit(first: str, second: str, tolerance: float = 1e-9) -> bool:
    try:
        return math.isclose(conversion_factor(first, second), 1, rel_tol=tolerance)
    except ValueError:
        return first == second


def agrees(stated: str, given: str) -> bool:
    """Whether the study's unit may be the file's. It explains one that is not understood."""
    for written, (weight, tolerance) in _WEIGHTS.items():
        if re.fullmatch(written, stated, re.IGNORECASE):
            return same_unit(given, weight, tolerance)
    return not stated or not is_known(stated) or same_unit(given, stated)


def not_understood(unit: str) -> str:
    if any(re.fullmatch(written, unit, re.IGNORECASE) for written in _WEIGHTS):
        return f"{unit!r} is no unit of force; write tf, kgf, kN or kip"
    return f"{unit!r} is not a known unit; write for example kN, kN/mm, mm or MPa"


def split_unit_row(header: Header, rows: list[Row]) -> tuple[list[Cell], list[Row]]:
    """The row of units under or over the header, if there is one, and the rows of data."""
    if rows and _is_unit_row(units := rows[0][1], rows[1:]):
        # It comes again where the header does.
        repeats = {number + 1 for number, cells in header.grid.rows if cells == header.cells}
        return units, [row for row in rows[1:] if row[0] not in repeats or row[1] != units]
    above = header.grid.rows[header.index - 1][1] if header.index else []
    texts = [as_text(cell) for cell in above if spelled(as_text(cell))]
    return (above if texts and all(map(looks_like_unit, texts)) else []), rows


def _is_unit_row(cells: Sequence[Cell], below: list[Row]) -> bool:
    """It holds no number, and a unit over a column of numbers, or else nothing but dashes."""
    texts = [as_text(cell) for cell in cells if cell != ""]
    if any(re.match(r"[-+−<>=]? ?[.,]?\d(?!/)", text) for text in texts):
        return False
    others = [t for t in texts if spelled(t) and not _words(t) <= _UNIT_WORDS and t[0] not in "[("]
    units = (place for place, cell in enumerate(cells) if looks_like_unit(as_text(cell)))
    return not others or any(_is_numeric(below, place) for place in units)


def _is_numeric(rows: list[Row], place: int) -> bool:
    texts = [as_text(row[place]) for _, row in rows[:_SAMPLED_ROWS] if row[place] != ""]
    numbers = [text for text in texts if re.match(r"""(?:['+−-]|=")*[.,]?\d(?!/[a-z])""", text)]
    return bool(numbers) and 2 * len(numbers) >= len(texts)


@dataclass(frozen=True)
class StatedUnits:
    """The units of a table's columns, which are given by their place."""

    file: str
    header: Header
    unit_row: Sequence[Cell]
    rows: list[Row]
    warn: Callable[[str], None]

    def of_column(self, place: int, key: str, given: str | None) -> str | None:
        """The unit that the study, the heading or the row of units gives. It may be unknown."""
        text = as_text(self.header.cells[place])
        heading = read_heading(text)
        under = as_text(self.unit_row[place]) if place < len(self.unit_row) else ""
        stated = [spelled(under)] if under else []
        if heading.unit is not None and not (heading.doubtful and (any(stated) or given)):
            stated.append(heading.unit)
        known = [unit for unit in stated if unit and is_known(unit)]
        if known and not all(agrees(unit, known[0]) for unit in stated):
            raise FieldError(
                "data", f"{self.file} gives both {' and '.join(stated)} as the unit of {text!r}"
            )
        if given is not None:
            for unit in (unit for unit in stated if not agrees(unit, given)):
                raise FieldError(
                    key, f"is in {unit} according to {self.file}, not in {given or 'no unit'}"
                )
            return given
        if heading.doubtful and not under and heading.unit != "N":
            self.warn(
                f"{self.file}: column {text!r} is read as {heading.name} in {heading.unit}; "
                "if that is a subscript, add the unit in brackets"
            )
        return next(iter(known or sorted(stated, key=len, reverse=True)), None)

    def of_rows(self, place: int) -> list[str | None] | None:
        """Each row's unit, if the column has a column of units."""
        own = [other for other, owners in self.unit_columns.items() if place in owners]
        if len(own) > 1:
            names = " and ".join(repr(self._heading(other)) for other in own)
            raise FieldError("data", f"{self.file} has two columns of units, {names}; keep one")
        if not own:
            return None
        return [spelled(as_text(c[own[0]])) if c[own[0]] != "" else None for _, c in self.rows]

    def warn_of_unused(self, place: int) -> None:
        """For a column without a unit: name those in the file that may have been meant for it."""
        titles = (as_text(c) for _, row in self.header.grid.rows[: self.header.index] for c in row)
        sources = [f"{title[:60]!r} above the header" for title in titles if unit_in_prose(title)]
        sources += [
            f"column {self._heading(other)!r}"
            for other, owners in self.unit_columns.items()
            if not owners or self._heading(other).casefold() in _UNIT_WORDS
        ]
        if sources:
            self.warn(
                f"{self.file}: column {self._heading(place)!r} has no unit, and {sources[0]} is "
                "not applied to it; give the unit in its heading or in the study"
            )

    @cached_property
    def unit_columns(self) -> dict[int, list[int]]:
        """The columns that hold units, each with those whose numbers it describes."""
        width = len(self.rows[0][1])
        numeric = [place for place in range(width) if _is_numeric(self.rows, place)]
        found = {}
        for place in sorted(set(range(width)) - set(numeric)):
            words = _words(self._heading(place))
            cells = {as_text(row[place]) for _, row in self.rows} - {""}
            is_named, follows = bool(words & _UNIT_WORDS), place - 1 in numeric
            named = self._named_by(words - _UNIT_WORDS - _FILLERS, numeric) if is_named else []
            if is_named:
                # "Unit" may also head the names of test units.
                is_text = follows and not any(re.search(r"\d", cell) for cell in cells)
                holds_units = bool(named) or is_text or any(map(looks_like_unit, cells))
            else:
                units = [cell for cell in cells if looks_like_unit(cell, surely=bool(words))]
                holds_units = follows and 2 * len(units) >= len(cells)
            if cells and holds_units:
                before = [other for other in numeric if other < place and not self._counts(other)]
                after = [other for other in numeric if other > place]
                beside = [place - 1] if follows and not after else before[-1:] or after[:1]
                found[place] = named or beside
        return found

    def _named_by(self, words: set[str], places: list[int]) -> list[int]:
        """`load_unit` describes `load`, or else `peak load` and `last load`."""
        names = {p: _words(read_heading(self._heading(p)).name) for p in places}
        exact = [place for place, name in names.items() if words and name == words]
        return exact or [place for place, name in names.items() if words and words < name]

    def _counts(self, place: int) -> bool:
        """Whether the column only numbers the rows."""
        cells = [as_text(row[place]) for _, row in self.rows[:_SAMPLED_ROWS]]
        return place == 0 and cells == [str(number + 1) for number in range(len(cells))]

    def _heading(self, place: int) -> str:
        return as_text(self.header.cells[place]) if place < len(self.header.cells) else ""


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", text).lower()))
