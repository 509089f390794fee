"""The `[system]` table."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, SerializerFunctionWrapHandler, field_serializer, model_validator

from composite_fe.inputs import FieldError, Input
from composite_fe.units import Ratio
from reliability.studies.reading.inputs.quantities import with_unit
from reliability.studies.reading.inputs.random_table import RandomInput
from reliability.studies.reading.inputs.system_tables import (
    Counts,
    NumberOrRandom,
    OneOrEach,
)
from reliability.studies.reading.inputs.unit_checks import floor_loads
from reliability.systems.elements import MAX_ELEMENTS
from reliability.systems.sharing import BoolArray

_OWN_KEYS = {
    "shares": ("series", "parallel", "hypercube"),
    **dict.fromkeys(("sharing", "groups", "fails_after", "cut_sets"), ("hypercube",)),
    **dict.fromkeys(("area", "stiffness", "rupture_strain"), ("bundle",)),
}

_Sets = Annotated[
    tuple[Annotated[tuple[Annotated[int, Field(ge=0)], ...], Field(min_length=1)], ...],
    Field(min_length=1, max_length=10_000),
]


class SystemInput(Input):
    """Elements under one total load. They are numbered from 0."""

    model: Literal[
        "series",
        "parallel",
        "daniels-brittle",
        "daniels-asymptotic",
        "daniels-plastic",
        "hypercube",
        "bundle",
    ] = Field(description="What happens once an element reaches its resistance.")
    resistance: OneOrEach = Field(
        description="One table, or a list with one for each element (not for brittle Daniels "
        "models). Its `correlation` holds between any two (not for the asymptotic "
        "model)."
    )
    count: int | None = Field(
        None,
        ge=1,
        le=MAX_ELEMENTS,
        description="By default the length of `shares` or `resistance`.",
    )
    load: NumberOrRandom | None = Field(None, description="The total, fixed or random.")
    target_beta: Ratio | None = Field(
        None,
        ge=-30,
        le=30,
        description="Finds the fixed load with this index. Without `load`, the system is analysed"
        " there.",
    )
    shares: tuple[Annotated[Ratio, Field(ge=0)], ...] | None = Field(
        None,
        min_length=1,
        description="Series, parallel, hypercube: of the load, in any scale; by default equal. An"
        " element with a share of 0 does not count.",
    )
    sharing: Literal["proportional", "nearest"] | None = Field(
        None,
        description="Hypercube: the survivors take a failed element's load by their shares (the "
        "default), or the nearest one on each side takes half.",
    )
    groups: _Sets | None = Field(
        None,
        description="Hypercube: lists that hold every element once. A group fails with its first "
        "member.",
    )
    fails_after: int | None = Field(
        None, ge=1, description="Hypercube: the system fails with this many elements."
    )
    cut_sets: _Sets | None = Field(
        None, description="Hypercube: the system fails with all of any one list."
    )
    area: NumberOrRandom | None = Field(
        None, description="Bundle: 1 by default. `resistance` is then a stress."
    )
    stiffness: NumberOrRandom | None = Field(None, description="Bundle: the elements' modulus.")
    rupture_strain: NumberOrRandom | None = Field(
        None, description="Bundle, with `stiffness`. Without it the elements are brittle."
    )
    counts: Counts | None = Field(
        None,
        description="Of the curve of β over the count, for like elements; [] for none. There is "
        "none by default for correlated elements under a random load, or for tests.",
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        unused = (key for key, models in _OWN_KEYS.items() if self.model not in models)
        self._forbid(f"the model {self.model}", *unused)
        if self.load is None and self.target_beta is None:
            raise FieldError("load", "is missing; give it, or `target_beta`")
        if self.rupture_strain is not None:
            self._require("a `rupture_strain`", "stiffness")
        if self.shares is not None and not any(self.shares):
            raise FieldError("shares", "are all zero")
        if self.model == "hypercube":
            self._fill(sharing="proportional")
        self._check_lists()
        self._check_sets()
        if not self.is_uniform and self.counts:
            raise FieldError("counts", "needs elements that are all alike; remove it")
        return self

    @field_serializer("load", "area", "stiffness", "rupture_strain", mode="wrap", when_used="json")
    def _keep_deciding_units(self, value: Any, stored: SerializerFunctionWrapHandler) -> Any:
        """Stored as bare numbers, they would leave a named load in kN/m² at the next run."""
        is_deciding = isinstance(value, float) and floor_loads(self.quantities)
        return with_unit(value) if is_deciding else stored(value)

    def _check_lists(self) -> None:
        for key in ("shares", "resistance"):
            if isinstance(entries := getattr(self, key), tuple):
                self._fill(count=len(entries))
                if len(entries) != self.count:
                    raise FieldError(key, f"lists {len(entries)} entries for {self.count} elements")
        self._require("a system without a list of `shares` or resistances", "count")
        tables = self.resistance if isinstance(self.resistance, tuple) else (self.resistance,)
        if len({table.correlation or 0.0 for table in tables}) > 1:
            raise FieldError("resistance", "must have the same `correlation` in every entry")

    def _check_sets(self) -> None:
        assert self.count is not None
        for key in ("groups", "cut_sets"):
            if max(map(max, getattr(self, key) or [[0]])) >= self.count:
                raise FieldError(key, f"may name only the elements 0 to {self.count - 1}")
        if (self.fails_after or 0) > self.count:
            raise FieldError("fails_after", f"exceeds the {self.count} elements")

    @property
    def is_uniform(self) -> bool:
        """Whether another count gives a like system."""
        plain = self.model != "bundle" and len(set(self.shares or [1])) == 1
        return plain and not isinstance(self.resistance, tuple)

    @property
    def quantities(self) -> dict[str, float | RandomInput]:
        """Each number or table that may have a unit, by its path."""
        given: dict[str, Any] = {"resistance": self.resistance}
        if isinstance(self.resistance, tuple):
            given = {f"resistance.{index}": table for index, table in enumerate(self.resistance)}
        given |= {
            key: getattr(self, key) for key in ("area", "stiffness", "rupture_strain", "load")
        }
        return {key: value for key, value in given.items() if value is not None}

    def has_failed(self, failed: BoolArray) -> BoolArray:
        """The study's criterion, for a state in each row."""
        met: BoolArray = failed.sum(axis=1) >= (self.fails_after or math.inf)
        for members in self.cut_sets or ():
            met |= failed[:, list(members)].all(axis=1)
        return met
