"""A table that a study names."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Literal

from pydantic import Field, field_validator

from composite_fe.inputs import FieldError, Input
from composite_fe_shared.messages import listed
from reliability.studies.reading.tables.body import data_rows
from reliability.studies.reading.tables.cells import Row, as_text
from reliability.studies.reading.tables.columns import NAMED_ROWS, Columns
from reliability.studies.reading.tables.grids import read_grids
from reliability.studies.reading.tables.header import Header, find_header
from reliability.studies.reading.tables.headings import read_heading
from reliability.studies.reading.tables.stated_units import StatedUnits, split_unit_row
from reliability.studies.study import Context


class DataFile(Input):
    """A CSV or xlsx file with a row of column names. Subclasses add the columns they need."""

    data: str = Field(min_length=1, description="A CSV or xlsx file, from the study's folder.")
    sheet: str | None = Field(None, description="By default the one that has the columns.")
    decimal: Literal[".", ","] | None = Field(None, description="Only where 1,234 is unclear.")
    skip_rows: tuple[int, ...] = Field((), description="Numbered as the spreadsheet shows them.")

    @field_validator("data", mode="before")
    @classmethod
    def _from_path(cls, value: object) -> object:
        return str(value) if isinstance(value, Path) else value

    def read(self, names: Mapping[str, str], context: Context) -> Columns:
        """The columns `names`, by the key that asks for each. A FieldError blames such a key."""
        path = context.folder / self.data.replace("\\", "/")
        header = find_header(read_grids(path, self.sheet), names, path.name, context.warn)
        rows = data_rows(header, self.skip_rows, path.name, context.warn)
        unit_row, rows = split_unit_row(header, rows)
        if not rows:
            raise FieldError("data", f"{path.name} has no rows under its header")
        _warn_of_hidden_rows(header, rows, path.name, context.warn)
        units = StatedUnits(path.name, header, unit_row, rows, context.warn)
        places = {key: place for key, (place,) in header.places.items()}
        return Columns(path.name, places, units, self.decimal)

    def read_all(self, names: Mapping[str, str], context: Context) -> Columns:
        """As `read`, and every other column under its heading without the unit."""
        columns = self.read(names, context)
        taken = {*columns.places.values(), *columns.units.unit_columns}
        headings = {
            place: as_text(cell)
            for place, cell in enumerate(columns.units.header.cells)
            if cell != "" and place not in taken
        }
        places = dict(columns.places)
        uses = Counter(read_heading(text).name for text in headings.values())
        for place, text in headings.items():
            name = read_heading(text).name
            key = text if uses[name] > 1 else name
            if key in names:
                key = f"{text} (column {place + 1})"
            if key in places:
                raise FieldError("data", f"{columns.file} has two columns {text!r}; rename one")
            places[key] = place
        return replace(columns, places=places)


def _warn_of_hidden_rows(
    header: Header, rows: list[Row], file: str, warn: Callable[[str], None]
) -> None:
    if hidden := [str(number) for number, _ in rows if number in header.grid.hidden.rows]:
        warn(
            f"{file}: hidden or filtered rows are read like the others: "
            f"{listed(hidden, NAMED_ROWS)}; to leave them out, list them in `skip_rows`"
        )
