"""The inputs of a study, as tables for its report."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from composite_fe.derived import agree
from reliability.studies.catalogue import study_class
from reliability.studies.paths import FieldPath, dotted, leaves, split_path, with_settings
from reliability.studies.reading.field_units import unit_in_study
from reliability.studies.views.glossary import GLOSSARY, SILENT
from reliability.studies.views.notation import plain_text
from reliability.studies.views.presentation import ResultData, Table, cell_text
from reliability.studies.views.quantities import lower, quantity, variable
from reliability.studies.views.shown_units import Measure, measure_of

# The whole study stands at the report's end.
_MOST_ROWS, _MOST_LISTED, _MOST_GIRDERS = 200, 60, 30
_NO_INPUTS = ("kind", "format", "title", "display", "girders")
_WITH_UNIT = re.compile(r"(-?\d+\.?\d*) ([A-Za-z][\w/*^]*)")

_Row = tuple[str, str]


def input_tables(result: ResultData) -> list[Table]:
    """The study's values with their names and units, one table for each of its own."""
    groups: dict[str, list[_Row]] = {}
    for title, row in (*_own_values(result), *_girders(result["study"])):
        groups.setdefault(title, []).append(row)
    return [
        Table(title + f", the first {_MOST_ROWS}" * (len(rows) > _MOST_ROWS), rows[:_MOST_ROWS])
        for title, rows in groups.items()
    ]


def _own_values(result: ResultData) -> Iterator[tuple[str, _Row]]:
    study, swept = result["study"], result.get("sweep", {}).get("fields", ())
    for path, value in leaves(study):
        table, inner = str(path[0]), path[1:]
        if value in (None, []) or table in _NO_INPUTS or dotted(path) in swept:
            continue
        if table == "sweep" and inner[0] in ("show", "labels"):
            continue
        title = quantity(table).name if inner else "Study"
        named = path if table in SILENT or not inner or dotted(path) in GLOSSARY else inner
        if table == "random" and inner[1:]:
            title, named = f"Random: {lower(variable(str(inner[0])).title)}", inner[1:]
        elif inner and isinstance(inner[0], int):
            named = path
        variables = result.get("variables")
        random = variables.get(dotted(inner), {}) if isinstance(variables, Mapping) else {}
        yield title, _row(study, path, dotted(named), value, random.get("mean"))


def _girders(study: ResultData) -> Iterator[tuple[str, _Row]]:
    """Each girder of a family, whose keys are those of the beam."""
    girders = study.get("girders") or ()
    for number, girder in enumerate(girders[:_MOST_GIRDERS], 1):
        settings = {_in_study(study, path): value for path, value in leaves(girder)}
        own = with_settings(study, settings)
        for path, value in settings.items():
            if value is not None:
                yield f"Girder {number} of {len(girders)}", _row(own, path, dotted(path), value)


def _in_study(study: ResultData, path: FieldPath) -> FieldPath:
    keys = split_path(dotted(path))
    if keys[0] == "random":
        return "random", dotted(keys[1:-1]), keys[-1]
    return keys if keys[0] in study else ("beam", *keys)


def _row(
    study: ResultData, path: FieldPath, name: str, value: Any, mean: float | None = None
) -> _Row:
    """`mean` is that of a random variable which has taken the value's place."""
    entries = value if isinstance(value, list) else [value]
    if path[-1] == "name":
        return quantity(name).title, plain_text(str(value))
    numbers = [entry for entry in entries if type(entry) in (int, float)]
    meaning = quantity(name, unit_in_study(study_class(study["kind"]), study, path), numbers)
    text = _value_text(entries, meaning.measure)
    if mean is not None and numbers and not agree(mean, sum(numbers) / len(numbers)):
        role = "nominal;" if study.get("scatter") else "as written, but"
        text += f" {role} analysed with a mean of {meaning.measure.text(mean)}"
    return meaning.title, text


def _value_text(entries: list[Any], measure: Measure) -> str:
    listed, rest = entries[:_MOST_LISTED], len(entries) - _MOST_LISTED
    if all(type(entry) in (int, float) for entry in entries):
        text = f"{', '.join(measure.number(entry, '.6g') for entry in listed)} {measure.unit}"
    else:
        text = ", ".join(map(_entry_text, listed))
    return f"{text} and {rest} more" if rest > 0 else text.rstrip()


def _entry_text(entry: Any) -> str:
    """A choice in words, a quantity that was kept as written in shown units, or else as it is."""
    text = json.dumps(entry) if isinstance(entry, list) else cell_text(entry)
    if "_" in text and text in GLOSSARY:
        return lower(quantity(text).heading)
    if (written := _WITH_UNIT.fullmatch(text)) and (measure := measure_of(written[2])).us:
        return measure.text(float(written[1]), ".6g")
    return plain_text(text)
