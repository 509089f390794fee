"""The `[comparison]` table, and the tests that it lists."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, Self, cast

from pydantic import Field, field_validator, model_validator

from composite_fe.inputs import FieldError, fold, offer
from composite_fe.units import Ratio
from reliability.studies.catalogue import study_class
from reliability.studies.comparison.headings import field_path, filled_in, keys_of
from reliability.studies.paths import FieldPath, dotted, flattened
from reliability.studies.reading.tables.headings import read_heading
from reliability.studies.reading.tables.table import DataFile
from reliability.studies.strict_json import as_written
from reliability.studies.study import Context

MAX_TESTS = 10_000
# The columns that describe a test, and the headings under which each is found unasked.
_LABELS = {
    "name": ("name", "specimen", "test", "id", "label"),
    "series": ("series",),
    "observed": ("observed", "observed mode", "failure mode", "mode"),
}
# From this likeness to a field's name on, a heading is taken for a misspelling of it.
_MISSPELT = 0.8

# A row's cells by heading: None if empty, a bare number, or text such as "30 MPa" and "IPE 400".
Row = Mapping[str, Any]


@dataclass(frozen=True)
class ComparedSpecimen:
    """A test with its own beam or column study. `measured` is as it was written."""

    name: str
    row: int
    series: str | None
    observed: str | None
    measured: Any
    study: Mapping[str, Any]


class Tests(DataFile):
    """The tests, and what of them is set beside the model."""

    data: str | None = Field(  # type: ignore[assignment]
        None, min_length=1, description="A CSV or xlsx file with a row for each test."
    )
    tests: tuple[dict[str, Any], ...] | None = Field(
        None,
        min_length=1,
        max_length=MAX_TESTS,
        description="In the place of `data`: tables with its headings as keys.",
    )
    measured: str = Field("measured", min_length=1, description="The column of test results.")
    computed: str | None = Field(
        None, min_length=1, description="A dotted result key; for a beam `ultimate.load_factor`."
    )
    name: str | None = Field(None, description="The column that names the tests.")
    series: str | None = Field(None, description="The column that groups them.")
    observed: str | None = Field(None, description="The column of observed failure modes.")
    modes: dict[str, str | tuple[str, ...]] = Field(
        {},
        description="For an observed failure mode, those of the model that agree with it; [] for "
        "none.",
    )
    exclude: tuple[str, ...] = Field(
        (), description="Tests or series that are shown but kept out of the statistics."
    )
    ignore: tuple[str, ...] = Field((), description="Columns that are meant to play no part.")
    min_cov: Ratio | None = Field(
        None, gt=0, lt=1, description="A floor for the CoV of θ_R. EN 1990, D.7.1 advises 0.1."
    )

    @field_validator("tests", mode="before")
    @classmethod
    def _from_objects(cls, tests: object) -> object:
        is_frame = hasattr(tests, "to_dict") and hasattr(tests, "columns")
        return as_written(cast(Any, tests).to_dict("records") if is_frame else tests)

    @property
    def agreeing(self) -> dict[str, tuple[str, ...]]:
        """`modes`, each as a list."""
        return {text: (m,) if isinstance(m, str) else m for text, m in self.modes.items()}

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.tests is None:
            self._require("a comparison without [[comparison.tests]]", "data")
        else:
            self._forbid("`tests`", "data", "sheet", "decimal")
            if self.skip_rows:
                raise FieldError("skip_rows", "has no effect with `tests`; use `exclude`")
        return self

    def specimens(self, base: Mapping[str, Any], context: Context) -> list[ComparedSpecimen]:
        """Every test, as the beam or column study `base` with its values. Raises FieldError."""
        rows = self._rows(context)
        headings = list(dict.fromkeys(heading for row in rows.values() for heading in row))
        labels = self._labels(headings)
        paths = self._paths([h for h in headings if h not in labels.values()], base, context)
        found = []
        for number, row in rows.items():
            cells = {path: row[heading] for heading, path in paths.items() if heading in row}
            settings = {path: value for path, value in cells.items() if value is not None}
            name, series, observed = (_text(row.get(labels.get(key, ""))) for key in _LABELS)
            study = filled_in(base, settings, cells.keys() - settings.keys())
            measured = row.get(labels["measured"])
            found.append(
                ComparedSpecimen(name or f"row {number}", number, series, observed, measured, study)
            )
        known = [label for test in found for label in (test.name, test.series) if label]
        for name in set(self.exclude) - set(known):
            raise FieldError(
                "exclude", f"no test or series is called {name!r}; {offer(name, known)}"
            )
        return found

    def _rows(self, context: Context) -> dict[int, Row]:
        if self.tests is not None:
            return {number: _with_units(test) for number, test in enumerate(self.tests, 1)}
        asked = {name: name for key in ("measured", *_LABELS) if (name := getattr(self, key))}
        try:
            columns = self.read_all(asked, context)
        except FieldError as error:
            keys = (key for key in ("measured", *_LABELS) if getattr(self, key) == error.field)
            raise FieldError(next(keys, error.field), str(error)) from None
        if len(columns.rows) > MAX_TESTS:
            raise FieldError("data", f"has {len(columns.rows)} tests; the limit is {MAX_TESTS}")
        labels = self._labels(columns.keys)
        del labels["measured"]
        cells = {
            key: [_value(text, None) for text in columns.texts(key)]
            if key in labels.values() or self._ignores(key)
            else [_value(*entry) for entry in columns.entries(key)]
            for key in columns.keys
        }
        return {
            n: {h: column[i] for h, column in cells.items()} for i, n in enumerate(columns.rows)
        }

    def _ignores(self, heading: str) -> bool:
        return fold(heading) in (fold(read_heading(name).name) for name in self.ignore)

    def _labels(self, headings: list[str]) -> dict[str, str]:
        """The heading of the measured value, and of each label that the table has."""
        by_fold, labels = {fold(read_heading(h).name): h for h in headings}, {}
        for key, usual in {"measured": (), **_LABELS}.items():
            given = getattr(self, key) and read_heading(getattr(self, key)).name
            if given and fold(given) not in by_fold:
                raise FieldError(key, f"no test has {given!r}; {offer(given, headings)}")
            names = [fold(given)] if given else [fold(n) for n in usual if not self._ignores(n)]
            if heading := next((by_fold[name] for name in names if name in by_fold), None):
                labels[key] = heading
        return labels

    def _paths(
        self, headings: list[str], base: Mapping[str, Any], context: Context
    ) -> dict[str, FieldPath]:
        """The fields among the headings. One that is almost a field is refused."""
        source, structure = "data" if self.data else "tests", base["kind"]
        fields = keys_of(keys_of(study_class(structure))[structure])
        paths: dict[str, FieldPath] = {}
        unused = []
        for heading in (h for h in headings if not self._ignores(h)):
            path = field_path(read_heading(heading).name, base)
            if path is None:
                first = heading.lower().removeprefix(f"{structure}.").partition(".")[0]
                for near in get_close_matches(first, fields, n=1, cutoff=_MISSPELT):
                    raise FieldError(
                        source,
                        f"{heading!r} is no field of the {structure}; did you mean `{near}`? "
                        "If not, list it in `ignore`",
                    )
                unused.append(repr(heading))
            elif path in paths.values():
                raise FieldError(source, f"{dotted(path)} is given under two headings; keep one")
            else:
                paths[heading] = path
        if unused:
            context.warn(
                f"comparison: {', '.join(unused)} name no field of the {structure} and play no "
                "part. Head a column with a dotted path such as `steel.fy`, or list it in `ignore`"
            )
        return paths


def _text(cell: Any) -> str | None:
    return None if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _with_units(test: Mapping[str, Any]) -> Row:
    """A test of the study itself, whose keys may have units as headings do."""
    row: dict[str, Any] = {}
    for key, value in flattened(test):
        heading = read_heading(key)
        row[key if heading.name in row else heading.name] = _value(value, heading.unit)
    return row


def _value(cell: Any, unit: str | None) -> Any:
    """A cell as a study file would hold it. "[0, 300, 600]" is a list in the column's unit."""
    if isinstance(cell, str) and cell.startswith("["):
        try:
            cell = json.loads(cell)
        except (ValueError, RecursionError):
            return cell
    if isinstance(cell, list):
        return [_value(entry, unit) for entry in cell]
    if unit and type(cell) in (int, float):
        # With a fourth decimal, no reader doubts whether the point groups thousands.
        digits = repr(float(cell))
        return f"{digits}{'0' * (digits[-4:-3] == '.' and 'e' not in digits)} {unit}"
    return None if cell in ("", "-", "–", "—") else cell
