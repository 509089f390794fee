"""The unit of a study's field, found from its annotation."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import BaseModel

from composite_fe.units import unit_at
from reliability.studies.paths import FieldPath, Key, dotted, split_path, value_at

# The tables whose fields `[random]` and `[sweep]` may name without the table.
STRUCTURES = ("beam", "column")
VARIABLE_KEYS = ("mean", "std", "lower", "upper", "characteristic")


def unit_in_study(model: type[BaseModel], study: Mapping[str, Any], path: Sequence[Key]) -> str:
    """Like `unit_at`, also where the unit follows from other keys of the study."""
    field = described_field(study, path)
    if field[:2] == ("beam", "loads") and field[-1] == "value":
        from composite_fe.beam.interface import LOAD_UNITS

        return LOAD_UNITS.get(str(value_at(study, (*field[:-1], "type"))).lower(), "")
    if field[:1] == ("beam",):
        from composite_fe.beam import Beam

        # A kind whose girders complete the table [beam] does not annotate it.
        return unit_at(Beam, field[1:]) or ""
    return unit_at(model, field) or ""


def described_field(study: Mapping[str, Any], path: Sequence[Key]) -> FieldPath:
    """For the mean or bound of a random field, that field's path. Any other path is its own."""
    structure = next((name for name in STRUCTURES if study.get(name)), None)
    if structure and len(path) >= 3 and path[0] == "random" and path[-1] in VARIABLE_KEYS:
        return (structure, *split_path(dotted(path[1:-1])))
    return tuple(path)
