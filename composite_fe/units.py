"""Numeric input fields with their units. Bare numbers are in N, mm and MPa."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, get_args, get_origin

from pydantic import BaseModel, GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema, core_schema

from composite_fe.quantities import read_quantity, split_quantity


@dataclass(frozen=True)
class Unit:
    """Marks a float field with the unit of its bare numbers; text is converted to that unit."""

    name: str

    @classmethod
    def of(cls, text: object) -> "Unit":
        """The unit in which a text such as "8 m" is written. A number has none."""
        return cls(split_quantity(text)[1] if isinstance(text, str) else "")

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        return core_schema.no_info_before_validator_function(self.convert, handler(source))

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        return {**handler(schema), "unit": self.name}

    def convert(self, value: object) -> object:
        """Text such as "10,2 cm" as a number in this unit. Other values pass unchanged."""
        if isinstance(value, bool):
            raise ValueError("must be a number, not true or false")
        if isinstance(value, str):
            return read_quantity(value, self.name)
        return value


Ratio = Annotated[float, Unit("")]
Angle = Annotated[float, Unit("rad")]
Length = Annotated[float, Unit("mm")]
Area = Annotated[float, Unit("mm^2")]
Force = Annotated[float, Unit("N")]
ForcePerLength = Annotated[float, Unit("N/mm")]
Moment = Annotated[float, Unit("N*mm")]
Stress = Annotated[float, Unit("MPa")]


def unit_at(annotation: Any, path: Sequence[str | int]) -> str | None:
    """The unit of the number, or of the list of numbers, at `path`. None unless there is one."""
    units = set(_units(annotation, tuple(path)))
    return units.pop() if len(units) == 1 else None


def _units(annotation: Any, path: tuple[str | int, ...]) -> Iterator[str]:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        yield from (mark.name for mark in arguments[1:] if isinstance(mark, Unit) and not path)
        yield from _units(arguments[0], path)
    elif origin in (tuple, list, dict):
        for argument in arguments:
            yield from _units(argument, path[1:])
    elif origin is not None:
        for argument in arguments:
            yield from _units(argument, path)
    elif path and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            if (field.alias or name) == path[0]:
                yield from _units(field.rebuild_annotation(), path[1:])
