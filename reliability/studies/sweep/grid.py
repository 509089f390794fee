"""The `[sweep]` table: which fields vary, and the study at each point."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from composite_fe.errors import InputError
from composite_fe.inputs import offer
from reliability.studies.catalogue import study_class
from reliability.studies.paths import FieldPath, Key, dotted, flattened, value_at, with_settings
from reliability.studies.reading.field_units import STRUCTURES
from reliability.studies.reading.inputs.blame import inside
from reliability.studies.strict_json import plain
from reliability.studies.sweep.display import SweepDisplay
from reliability.studies.sweep.ranges import MAX_POINTS, Range

Changes = dict[FieldPath, Any]

# The column that names an entry of `cases`. It is no field of the study.
CASE: FieldPath = ("case",)
_FORMS = "a list, as in [1, 2, 5], or a range, as in { from = 1, to = 5, step = 2 }"


@dataclass(frozen=True)
class SweepGrid:
    """Every combination of one entry of each axis, set in the `base` study."""

    base: Mapping[str, Any]
    axes: dict[FieldPath, list[Changes]]
    display: SweepDisplay

    @property
    def count(self) -> int:
        return math.prod(map(len, self.axes.values()))

    @property
    def fields(self) -> list[FieldPath]:
        entries = (entry for axis in self.axes.values() for entry in axis)
        return list(dict.fromkeys(path for entry in entries for path in entry))

    def points(self) -> Iterator[tuple[Changes, Mapping[str, Any]]]:
        """The settings and the study of each point. The last axis varies fastest."""
        for entries in product(*self.axes.values()):
            settings = {path: value for entry in entries for path, value in entry.items()}
            fields = {path: value for path, value in settings.items() if path != CASE}
            yield settings, with_settings(self.base, fields)


@dataclass(frozen=True)
class Axes:
    """Reads the fields of the `base` study that a table varies. Refusals name that `table`."""

    base: Mapping[str, Any]
    table: str
    # Whether an entry may bring a random variable that `base` lacks.
    adds_variables: bool = False

    def values(self, name: str, given: Any) -> Sequence[Any]:
        """Of a list or a range."""
        key = f"{self.table}.{name}"
        if isinstance(given, Mapping):
            with inside(key):
                return Range.parse(given).values()
        values = plain(given) if hasattr(given, "tolist") else given
        if not isinstance(values, list | tuple | range) or not values:
            raise InputError(f"{key}: must be {_FORMS}")
        if len(values) > MAX_POINTS:
            raise InputError(f"{key}: has too many points; the limit is {MAX_POINTS}")
        return values

    def path(self, name: str) -> FieldPath:
        """The keys of a dotted name. A random variable's name may itself hold dots."""
        key, base = f"{self.table}.{name}", self.base
        parts = re.sub(r"\[(\d+)\]", r".\1", re.sub("[\"']", "", name)).split(".")
        if parts[0] in ("kind", "format", "sweep", *CASE):
            raise InputError(f"{key}: cannot be swept")
        if parts[0] not in study_class(base.get("kind")).model_fields:
            parts = [*(structure for structure in STRUCTURES if structure in base), *parts]
        path: list[Key] = []
        while parts:
            here = value_at(base, path)
            if isinstance(here, list | tuple):
                if not parts[0].isdecimal() or int(parts[0]) >= len(here):
                    raise InputError(
                        f"{key}: {dotted(path)} is a list; "
                        f"name an entry by its index, 0 to {len(here) - 1}"
                    )
                path.append(int(parts.pop(0)))
                continue
            known = list(here) if isinstance(here, Mapping) else []
            lengths = (n for n in range(len(parts) + 1) if ".".join(parts[:n]) in known)
            length = max(lengths, default=0)
            if not length and path == ["random"] and not self.adds_variables:
                variable = ".".join(parts[:-1] or parts)
                raise InputError(f"{key}: `{variable}` is not random; {offer(variable, known)}")
            path.append(".".join(parts[: length or 1]))
            del parts[: length or 1]
        return tuple(path)


def read_grid(written: Mapping[str, Any]) -> SweepGrid:
    base = {key: value for key, value in written.items() if key != "sweep"}
    table = written["sweep"]
    if not isinstance(table, Mapping) or not table.keys() - SweepDisplay.model_fields.keys():
        raise InputError(f"sweep: must be a table that gives at least one field {_FORMS}")
    swept = {key: value for key, value in table.items() if key not in SweepDisplay.model_fields}
    axes: dict[FieldPath, list[Changes]] = {}
    read = Axes(base, "sweep")
    for name, given in flattened(swept):
        path = CASE if name == "cases" else read.path(name)
        axis = (
            _cases(given, read) if path == CASE else [{path: v} for v in read.values(name, given)]
        )
        _refuse_overlap(name, axis, axes)
        axes[path] = axis
    with inside("sweep"):
        display = SweepDisplay.parse({key: table[key] for key in table.keys() - swept.keys()})
    grid = SweepGrid(base, axes, display)
    if grid.count > MAX_POINTS:
        raise InputError(f"sweep: has {grid.count} points; the limit is {MAX_POINTS}, so split it")
    return grid


def _cases(given: Any, read: Axes) -> list[Changes]:
    if not isinstance(given, list | tuple) or not all(isinstance(c, Mapping) for c in given):
        raise InputError("sweep.cases: must be a list of tables, each written as [[sweep.cases]]")
    return [
        {CASE: case.get("name", number)}
        | {read.path(name): value for name, value in flattened(case) if name != "name"}
        for number, case in enumerate(read.values("cases", given), start=1)
    ]


def _refuse_overlap(name: str, axis: list[Changes], axes: dict[FieldPath, list[Changes]]) -> None:
    taken = {path for other in axes.values() for entry in other for path in entry}
    for path in taken.intersection(path for entry in axis for path in entry):
        raise InputError(f"sweep.{name}: {dotted(path)} is swept twice; keep one")
