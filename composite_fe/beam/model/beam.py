"""The beam as the user describes it."""

from collections.abc import Mapping
from functools import lru_cache
from itertools import pairwise
from typing import Any, Literal, Self

from pydantic import Field, PrivateAttr, model_validator

from composite_fe.beam.model.applied_loads import AppliedLoad, applied_loads
from composite_fe.beam.model.connectors import Connectors
from composite_fe.beam.model.drawing import (
    check_drawing,
    derived_connectors,
    derived_slab,
    drawing_warnings,
    spaced_connectors,
)
from composite_fe.beam.model.loads import Load, Support
from composite_fe.beam.model.slab import Slab
from composite_fe.beam.model.steel import Steel
from composite_fe.inputs import FieldError, Input, set_field
from composite_fe.units import Length, Stress

# Positions closer than this share of the length are one.
POSITION_TOLERANCE = 1e-7


@lru_cache(maxsize=16)
def _end_supports(length: float) -> tuple[Support, ...]:
    return tuple(Support.model_construct(at=at, fixed=False) for at in (0.0, length))


class Beam(Input):
    """A steel chord and a slab, joined by connectors, on supports and under loads.

    All values are nominal. Those that follow from others, such as `steel.fy` from a grade or
    `slab.width` from `spacing`, can be read as attributes, but are None in `model_dump()`.
    """

    length: Length = Field(gt=0, description="From end to end, with overhangs.")
    spacing: Length | None = Field(
        None,
        gt=0,
        description="Of the girders. Gives the effective width, and the strip that carries area "
        "loads and the slab's weight.",
    )
    propped: bool | None = Field(
        None, description="If false, the bare steel carries the self-weight."
    )
    self_weight: bool = Field(False, description="Adds the weight of steel and slab to the loads.")
    steel: Steel
    slab: Slab
    connectors: Connectors | None = Field(None, description="Without them the chords slide freely.")
    loads: tuple[Load, ...] = Field((), max_length=1000)
    supports: tuple[Support, ...] | None = Field(
        None,
        max_length=100,
        description="Positions of pinned supports, or `{ at = 0, fixed = true }` at an end, which"
        " clamps steel and slab. By default pinned at both ends.",
    )
    coupling_stiffness: Stress | None = Field(
        None,
        gt=0,
        description="Of the coupling bars, in N/mm per mm of beam; by default rigid. Needs a "
        "reinforced or elastic slab, without `fct`.",
    )
    after_rupture: Literal["stop", "continue"] = Field(
        "stop", description="Whether the path goes on past broken connectors, to its peak."
    )
    deflection_limit: Length | None = Field(
        None, gt=0, description="Ends the path. After a rupture it defaults to span / 20."
    )
    refinement: int | None = Field(
        None, ge=1, le=32, description="Divides the elements; by default as needed."
    )

    _applied_loads: tuple[AppliedLoad, ...] = PrivateAttr(())

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_supports()
        self.__dict__["connectors"] = spaced_connectors(self)
        self._derive()
        check_drawing(self)
        self._check_loads()
        if self.connectors is not None:
            layout = next(
                n
                for n in ("positions", "zones", "spacing", "first", "count")
                if getattr(self.connectors, n) is not None
            )
            for position in self.connectors.row_positions(self.length):
                self._check_on_beam(f"connectors.{layout}", "a connector", position)
        bends = self.slab.law == "elastic" or self.slab.reinforcement
        if self.coupling_stiffness is not None and not bends:
            raise FieldError(
                "coupling_stiffness",
                "needs a slab that can bend by itself: give it reinforcement or the elastic law",
            )
        if self.coupling_stiffness is not None and self.slab.cracking == "softening":
            raise FieldError(
                "coupling_stiffness",
                "cannot be combined with a softening slab.fct: a slab that bends by itself would "
                "crack in one section, and the result would depend on the mesh alone",
            )
        if self.after_rupture == "continue" and self.steel.law == "elastic":
            raise FieldError(
                "after_rupture", "needs steel that yields: elastic steel carries any load by itself"
            )
        return self

    def _derive(self) -> None:
        self.__dict__["slab"] = derived_slab(self)
        self.__dict__["connectors"] = derived_connectors(self)
        self._applied_loads = tuple(applied_loads(self))

    def _check_on_beam(self, field: str, what: str, position: float) -> None:
        if not 0 <= position <= self.length * (1 + POSITION_TOLERANCE):
            raise FieldError(
                field, f"puts {what} at {position:g} mm, off the beam (0 to {self.length:g} mm)"
            )

    def _check_supports(self) -> None:
        supports = self.ordered_supports()
        near = self.length * POSITION_TOLERANCE
        for support in supports:
            self._check_on_beam("supports", "a support", support.at)
            if support.fixed and near < support.at < self.length - near:
                raise FieldError("supports", "a fixed support must stand at an end of the beam")
        if any(right.at - left.at <= 2 * near for left, right in pairwise(supports)):
            raise FieldError("supports", "two supports stand at the same position")
        if len(supports) < 2 and not any(support.fixed for support in supports):
            raise FieldError("supports", "the beam is a mechanism; give two, or a fixed end")

    def _check_loads(self) -> None:
        for index, load in enumerate(self.loads):
            for name in ("at", "start", "end"):
                self._check_on_beam(f"loads.{index}.{name}", "the load", getattr(load, name) or 0)
            if (load.start or 0) >= self.length:
                raise FieldError(f"loads.{index}.start", "must lie before the end of the beam")
        supported = [support.at for support in self.ordered_supports()]
        if not any(load.value and load.at not in supported for load in self.applied_loads):
            raise FieldError("loads", "no load bends the beam; give one off the supports")

    def ordered_supports(self) -> list[Support]:
        """The supports from left to right."""
        if self.supports is None:
            return list(_end_supports(self.length))
        return sorted(self.supports, key=lambda support: support.at)

    @property
    def applied_loads(self) -> tuple[AppliedLoad, ...]:
        """The loads on the beam's axis: those of `loads` in their order, then the self-weight."""
        return self._applied_loads

    def warnings(self) -> list[str]:
        """A sentence for each key that has no effect, disagrees with another, or was assumed."""
        return list(drawing_warnings(self))

    def value_at(self, path: str, default: Any = None) -> Any:
        """The value at a dotted path such as "loads.0.value", or `default` if there is none."""
        part: Any = self
        for name in path.split("."):
            part = part[int(name)] if isinstance(part, tuple) else getattr(part, name)
            if part is None:
                return default
        return part

    def replaced(self, changes: Mapping[str, object]) -> Self:
        """The beam with other values, and with all that follows from them derived anew.

        Args:
            changes: New values by dotted path, written as in a study file. None removes a key.

        Returns:
            A validated beam.

        Raises:
            InputError: A path is unknown, or the new beam is not valid.

        Example:
            >>> beam = Beam(
            ...     length="8 m", spacing="3 m", self_weight=True,
            ...     steel={"profile": "IPE 360", "grade": "S355"},
            ...     slab={"depth": 140, "grade": "C30/37"},
            ... )
            >>> longer = beam.replaced({"length": "10 m", "steel.profile": "IPE 550"})
            >>> longer.slab.width, longer.steel.fy
            (2500.0, 345.0)
        """
        data = self.model_dump(mode="json", exclude_unset=True)
        if self.steel.profile is not None:
            data["steel"] |= dict.fromkeys(("h", "b", "tw", "tf", "r"))
        if self.connectors is not None and self.connectors.stud is not None:
            data["connectors"]["resistance"] = None
        for path, value in changes.items():
            set_field(data, path, value, "beam")
        return self.parse(data)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """Pydantic's unvalidated copy, with the slab's width and the studs' resistance renewed."""
        copy = super().model_copy(update=update, deep=deep)
        copy._derive()
        return copy
