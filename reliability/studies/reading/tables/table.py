"""A table that a study names."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from pydantic import Field, field_validator

from composite_fe.inputs import Input
from reliability.studies.study import Context

if TYPE_CHECKING:
    from reliability.studies.reading.tables.columns import Columns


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

    def read(self, names: Mapping[str, str], context: Context) -> "Columns":
        """The columns `names`, by the key that asks for each. A FieldError blames such a key."""
        from reliability.studies.reading.tables.columns import read_columns  # slow to import

        path = context.folder / self.data.replace("\\", "/")
        return read_columns(path, names, self.sheet, self.decimal, self.skip_rows, context.warn)

    def read_all(self, names: Mapping[str, str], context: Context) -> "Columns":
        """As `read`, and every other column under its heading without the unit."""
        return self.read(names, context).with_all_others()
