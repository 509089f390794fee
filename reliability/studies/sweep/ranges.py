"""A range of values for a swept field."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from composite_fe.inputs import FieldError, Input, at_field
from composite_fe.units import Unit

MAX_POINTS = 10_000
# 0.3 / 0.1 falls just short of 3.
_ROUNDING = 1e-9


class Range(Input):
    """Values from one end to the other, both included, by `step` or by `count`."""

    start: float | str = Field(alias="from", description="The first value.")
    to: float | str = Field(description="The last.")
    step: float | str | None = Field(
        None, description="Up to and including `to`, if a step meets it."
    )
    count: int | None = Field(None, ge=2, le=MAX_POINTS, description="Of values.")
    scale: Literal["linear", "log"] = Field("linear", description="`log` gives equal ratios.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.count is None:
            self._require("a range without `count`", "step")
        else:
            self._forbid("`count`", "step")
        if self.scale == "log":
            self._require("a logarithmic range", "count")
            if min(self._number("start"), self._number("to")) <= 0:
                raise FieldError("scale", "log needs positive ends")
        if self._number("start") == self._number("to"):
            raise FieldError("to", "must differ from `from`")
        if self.step is not None:
            self._steps()
        return self

    def values(self) -> list[int | float | str]:
        """Numbers, or text in the unit of `from`. Whole numbers stay whole."""
        start, end = self._number("start"), self._number("to")
        if self.count is None:
            numbers = [start + i * self._number("step") for i in range(self._steps() + 1)]
        elif self.scale == "log":
            shares = (i / (self.count - 1) for i in range(self.count))
            numbers = [start ** (1 - share) * end**share for share in shares]
        else:
            numbers = [start + (end - start) * i / (self.count - 1) for i in range(self.count)]
        noise = 0.0 if self.scale == "log" else 1e-13 * abs(end - start)
        rounded = [0.0 if abs(n) < noise else float(f"{n:.13g}") for n in numbers]
        if unit := Unit.of(self.start).name:
            return [f"{number:.13g} {unit}" for number in rounded]
        return [int(number) if number.is_integer() else number for number in rounded]

    def _steps(self) -> int:
        step = self._number("step")
        steps = (self._number("to") - self._number("start")) / step if step else 0.0
        if steps < 1 - _ROUNDING:
            raise FieldError("step", "must lead from `from` towards `to`, and not beyond it")
        if steps >= MAX_POINTS:
            raise FieldError("step", f"gives too many points; the limit is {MAX_POINTS}")
        return math.floor(steps + _ROUNDING)

    def _number(self, name: str) -> float:
        value = getattr(self, name)
        with at_field("from" if name == "start" else name):
            unit = Unit.of(self.start)
            if bool(unit.name) != bool(Unit.of(value).name):
                raise ValueError("give a unit with all of `from`, `to` and `step`, or with none")
            number = unit.convert(value)
            if not isinstance(number, float) or not math.isfinite(number):
                raise ValueError("must be a finite number")
        return number
