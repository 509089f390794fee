"""The field of a study that a heading names, and the study with a test's values in place."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from pydantic import BaseModel

from composite_fe.inputs import fold, leaf_types
from reliability.studies.catalogue import study_class
from reliability.studies.paths import FieldPath, Key, value_at, with_settings, with_value

# No list of a structure is longer, so a higher index is a slip of the pen.
_LONGEST_LIST = 10_000


def keys_of(annotation: Any) -> dict[str, Any]:
    """The keys of the table, or list of tables, that `annotation` describes, with their own."""
    tables = [t for t in leaf_types(annotation) if isinstance(t, type) and issubclass(t, BaseModel)]
    return {name: field.annotation for t in tables for name, field in t.model_fields.items()}


def field_path(heading: str, base: Mapping[str, Any]) -> FieldPath | None:
    """The path in the study `base` that a heading names in any letter case, or None.

    The structure's name may be left out. Only the first key must exist: validation names the rest.
    """
    parts = re.sub(r"\[(\d+)\]", r".\1", heading).split(".")
    annotation: Any = study_class(base["kind"])
    if fold(parts[0]) not in (base["kind"], "en1994"):
        parts.insert(0, base["kind"])
    path: list[Key] = []
    for part in map(str.strip, parts):
        if len(path) >= 2 and part.isdecimal() and int(part) < _LONGEST_LIST:
            path.append(int(part))
            continue
        keys = keys_of(annotation)
        key = part if part in keys else next((k for k in keys if fold(k) == fold(part)), None)
        if key is None and len(path) < 2:
            return None
        path.append(key or part)
        annotation = keys.get(key or part)
    return tuple(path)


def filled_in(
    base: Mapping[str, Any], settings: Mapping[FieldPath, Any], blank: Collection[FieldPath]
) -> Mapping[str, Any]:
    """`base` with a test's `settings`, its lists as long as these need.

    An entry of a list is left out if the table describes it, but neither this row nor `base` does.
    That is how tests differ in their number of loads or layers of bars.
    """
    study: Mapping[str, Any] = base
    for path in settings:
        for place, key in enumerate(path):
            if isinstance(key, int):
                entries = value_at(study, path[:place])
                entries = list(entries) if isinstance(entries, list | tuple) else []
                study = with_value(study, path[:place], entries + [None] * (key + 1 - len(entries)))
    study = with_settings(study, settings)
    given = [*settings, *(path for path in blank if value_at(study, path) is not None)]
    unused = {_entry(path) for path in blank} - {_entry(path) for path in given} - {()}
    for *table, index in sorted(unused, key=lambda entry: entry[-1], reverse=True):
        entries = value_at(study, table)
        if isinstance(entries, list | tuple):
            study = with_value(study, table, [e for i, e in enumerate(entries) if i != index])
    return dict(study)


def _entry(path: FieldPath) -> FieldPath:
    """The path as far as its first index, or nothing."""
    return next((path[: i + 1] for i, key in enumerate(path) if isinstance(key, int)), ())
