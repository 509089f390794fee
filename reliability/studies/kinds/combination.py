"""Combinations of actions after EN 1990."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from composite_fe.inputs import FieldError, Input, at_field
from composite_fe.units import Ratio, Unit
from composite_fe_shared.en1990 import XI
from reliability.factors import GAMMA, PSI, Action, combine
from reliability.studies.reading.inputs.blame import blaming
from reliability.studies.study import Context, Study

if TYPE_CHECKING:
    _Category = str
else:
    _Category = Literal[("permanent", *PSI)]


class ActionInput(Input):
    """The characteristic effect of one action."""

    name: str = Field(min_length=1, max_length=60, description="Stands in the results.")
    value: float | str = Field(description="With its sign, in the combination's `unit`.")
    category: _Category = Field(
        description="Gives the ψ of table A1.1. `snow-high` is above 1000 m, or Nordic."
    )
    psi: tuple[Ratio, Ratio, Ratio] | None = Field(
        None, description="ψ₀, ψ₁ and ψ₂ of a national annex."
    )
    group: str | None = Field(None, description="Actions of one group never act together.")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.category == "permanent":
            self._forbid("a permanent action", "psi", "group")
        else:
            self._fill(psi=PSI[self.category])
        return self


class CombinationInput(Input):
    """The actions, and the factors of the ultimate limit state."""

    actions: tuple[ActionInput, ...] = Field(min_length=1, max_length=100)
    unit: str = Field(
        "",
        max_length=30,
        description="Of bare values and results, such as kN*m. By default that of the first "
        "value, if all state one.",
    )
    set: Literal["a", "b", "c"] = Field(
        "b", description="Table A1.2: for equilibrium, members or the ground."
    )
    gamma_g: Ratio | None = Field(
        None, gt=0, description="On unfavourable permanent actions: 1.1, 1.35 or 1, by set."
    )
    gamma_g_inf: Ratio | None = Field(None, gt=0, description="On favourable ones: 0.9, 1 or 1.")
    gamma_q: Ratio | None = Field(None, gt=0, description="On variable actions: 1.5, 1.5 or 1.3.")
    xi: Ratio | None = Field(None, gt=0, le=1, description="Of 6.10b, in set B only; 0.85.")
    k_fi: Ratio = Field(
        1.0,
        gt=0,
        description="On unfavourable actions in the ultimate limit state: 0.9, 1.0 or 1.1 for "
        "RC1, RC2 or RC3.",
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        gamma_g, gamma_g_inf, gamma_q = GAMMA[self.set]
        self._fill(gamma_g=gamma_g, gamma_g_inf=gamma_g_inf, gamma_q=gamma_q)
        if self.set == "b":
            self._fill(xi=XI)
        else:
            self._forbid(f"set {self.set.upper()}, which has no equation 6.10b", "xi")
        if not self.unit:
            self.__dict__["unit"] = self._unit_of_values()
        self.effects()
        return self

    def _unit_of_values(self) -> str:
        """That of the first value, if all state one."""
        units = []
        for index, action in enumerate(self.actions):
            with at_field(f"actions.{index}.value"):
                units.append(Unit.of(action.value).name)
        if any(units) and not all(units):
            raise FieldError(
                f"actions.{units.index('')}.value",
                f"has no unit beside values in {max(units)}; state it, or give `unit`",
            )
        return units[0]

    def effects(self) -> list[Action]:
        actions = []
        for index, given in enumerate(self.actions):
            try:
                value = float(str(Unit(self.unit).convert(given.value)))
            except ValueError as error:
                raise FieldError(f"actions.{index}.value", f"{error}; check `unit`") from None
            actions.append(
                Action(given.name, value, given.category, psi=given.psi, group=given.group)
            )
        return actions


class CombinationStudy(Study):
    """The largest and least design effects of a set of actions after EN 1990."""

    UNITS: ClassVar[dict[str, str]] = {"effect": "that of combination.unit"}
    # A sweep takes the result's `unit` for any that is named here.
    HEADLINE: ClassVar[dict[str, str]] = {
        "ultimate.max.value": "effect",
        "ultimate.min.value": "effect",
        "characteristic.max.value": "effect",
    }

    kind: Literal["combination"]
    combination: CombinationInput

    def run(self, context: Context) -> dict[str, Any]:
        given = self.combination
        names = {"gamma_g", "gamma_g_inf", "gamma_q", "xi", "k_fi"}
        with blaming("combination"):
            actions = given.effects()
            keys = asdict(combine(actions, **given.model_dump(include=names, exclude_none=True)))
        if given.set != "b":
            keys["ultimate_ab"] = None
        return keys | {"unit": given.unit, "actions": {a.name: a.value for a in actions}}


STUDY = CombinationStudy
