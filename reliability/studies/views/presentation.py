"""How a kind shows its result. A view reads the result's JSON alone, so reports can be rebuilt."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from math import floor, log10
from typing import TYPE_CHECKING, Any, Protocol

from composite_fe_shared.display import data_frame, html_table
from reliability.studies.views.notation import as_html, as_text

if TYPE_CHECKING:
    from pandas import DataFrame

ResultData = Mapping[str, Any]
Cell = str | float | int | None

_GLIMPSE = 10
_NUMBER = re.compile(r"[+-]?[\d.]+(e[+-]\d+)?( %)?|–")


@dataclass(frozen=True, repr=False)
class Table:
    """Rows under a title. Without `columns` the rows are pairs of label and value.

    `meanings` gives the `Quantity` of each column that its heading does not tell, and `words` the
    names of the keys that stand in cells.
    """

    title: str
    rows: Sequence[Sequence[Cell]]
    columns: Sequence[str] = ()
    meanings: Mapping[str, Any] = field(default_factory=dict, compare=False)
    words: Mapping[str, str] = field(default_factory=dict, compare=False)

    def __repr__(self) -> str:
        rest = len(self.rows) - _GLIMPSE
        return table_text(self, _GLIMPSE) + f"\n  and {rest} more rows" * (rest > 0)

    def _repr_html_(self) -> str:
        rest = len(self.rows) - _GLIMPSE
        note = [[f"and {rest} more rows"]] * (rest > 0)
        cells = [[*map(as_html, row)] for row in (self.columns, *row_texts(self, _GLIMPSE), *note)]
        return html_table(as_html(self.title), cells[0], cells[1:])

    def to_pandas(self) -> "DataFrame":
        """The table as a `pandas.DataFrame`. pandas must be installed."""
        return data_frame(self.rows, self.columns or ("quantity", "value"))


def column_table(title: str, columns: Mapping[str, Iterable[Cell]], **meanings: Any) -> Table:
    """From the cells under each heading."""
    return Table(title, list(zip(*columns.values(), strict=True)), tuple(columns), meanings)


def rows_of(record: ResultData, keys: Iterable[str]) -> list[tuple[Cell, ...]]:
    """The rows of those lists of a result."""
    return list(zip(*(record[key] for key in keys), strict=True))


class View(Protocol):
    """A module or package under `views`, which does not import matplotlib. See `figures_of`.

    Its text is in the notation of `notation`, with names and units from `quantities`.
    """

    SOURCES: Sequence[str]

    def summary(self, result: ResultData) -> list[Table]:
        """For people, headline first, in shown units, sampled figures with intervals."""

    def method(self, result: ResultData) -> str:
        """A paragraph on how this result was computed and what it assumes."""

    def tables(self, result: ResultData) -> dict[str, Table]:
        """Tidy numeric tables by file stem, in stored units, under headings like `slip_mm`."""


def cell_text(cell: Cell) -> str:
    """A cell for people: four significant digits, and a dash for no value."""
    if cell is None:
        return "–"
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{cell:.0f}" if 1e4 <= abs(cell) < 1e9 else f"{cell + 0.0:.4g}"
    return str(cell)


def number_text(value: float, form: str) -> str:
    """In the format `form`, but without an exponent for thousands and millions."""
    text = f"{value + 0.0:{form}}"
    return f"{value:.0f}" if form.endswith("g") and re.search(r"e\+0[0-8]", text) else text


def with_interval(
    value: float | None, interval: Sequence[float | None] | None, form: str, missing: str = ""
) -> str:
    """A figure, with its interval if it was sampled. Without one, `missing` and the known bound."""
    low, high = (
        None if end is None else number_text(end, form) for end in interval or (None, None)
    )
    if value is None:
        bound = f"above {low}" if low else f"below {high}" if high else ""
        return "; ".join(filter(None, (missing, bound))) or "–"
    ends = f"  ({low or 'unbounded'} to {high or 'unbounded'})" if interval else ""
    return number_text(value, form) + ends


def confidence_note(result: ResultData) -> str:
    """The end of a title above sampled figures."""
    return f" ({100 * result['confidence']:g} % intervals)" if result.get("confidence") else ""


def row_texts(table: Table, limit: int | None = None) -> list[list[str]]:
    """The first rows for people. Numbers of like size in a column get the same decimals."""
    rows = [[cell_text(cell) for cell in row] for row in table.rows[:limit]]
    for index in numeric_columns(table):
        cells = [
            (texts, row[index])
            for texts, row in zip(rows, table.rows, strict=False)
            if index < len(row)
        ]
        numbers = [(texts, cell) for texts, cell in cells if isinstance(cell, float)]
        sizes = [abs(cell) for _, cell in numbers if cell]
        if sizes and min(sizes) >= 1e-3 and max(sizes) < min(1e4, 30 * min(sizes)):
            decimals = max(len(texts[index].partition(".")[2]) for texts, _ in numbers)
            # Four digits of the largest are enough, if that leaves three of the smallest.
            enough = max(3 - floor(log10(max(sizes))), 2 - floor(log10(min(sizes))))
            decimals = min(decimals, enough)
            for texts, cell in numbers:
                texts[index] = f"{cell + 0.0:.{decimals}f}"
    return rows


def table_text(table: Table, limit: int | None = None) -> str:
    """A table as plain text. Numbers under a heading are set to the right; nothing is cut off."""
    rows = [[*map(as_text, row)] for row in (table.columns, *row_texts(table, limit)) if row]
    widths = [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]
    right = numeric_columns(table)
    lines = [
        "  ".join(
            cell.rjust(widths[i]) if i in right else cell.ljust(widths[i])
            for i, cell in enumerate(row)
        )
        for row in rows
    ]
    return "\n".join([as_text(table.title), *(f"  {line}".rstrip() for line in lines)])


def numeric_columns(table: Table) -> set[int]:
    """The indices of the headed columns that hold no text."""
    worded = {
        index
        for row in table.rows
        for index, cell in enumerate(row)
        if isinstance(cell, str) and not _NUMBER.fullmatch(cell)
    }
    return set(range(len(table.columns))) - worded


def in_blocks(table: Table, letters: int) -> list[Table]:
    """A table too wide for so many letters, as several that repeat the columns naming a row."""
    if not table.columns:
        return [table]
    rows, numeric = row_texts(table), numeric_columns(table)
    widths = []
    for index, heading in enumerate(table.columns):
        cells = [as_text(text) for text in (heading, *(row[index] for row in rows))]
        # Headings and sentences wrap between words.
        width = 3 + max(len(word) for cell in cells for word in cell.split(" "))
        widths.append(width if index in numeric else max(width, min(16, max(map(len, cells)))))
    naming = (n for n in (1, 2, 3) if len({tuple(row[:n]) for row in rows}) == len(rows))
    repeated = list(range(min(next(naming, 1), len(widths))))
    blocks = [repeated.copy()]
    for index in range(len(repeated), len(widths)):
        if sum(widths[i] for i in (*blocks[-1], index)) > letters and blocks[-1] != repeated:
            blocks.append(repeated.copy())
        blocks[-1].append(index)
    return [
        Table(
            table.title + f", part {number}" * (len(blocks) > 1),
            [[row[index] for index in block] for row in table.rows],
            [table.columns[index] for index in block],
        )
        for number, block in enumerate(blocks, 1)
    ]
