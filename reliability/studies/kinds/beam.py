"""The kind `beam`: a girder's load path, with the code's figures and the closed form beside it."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from composite_fe.beam import (
    Beam,
    BeamAnalysis,
    BeamState,
    analyse_beam,
    design_combinations,
    partial_connection,
    plastic_resistance,
    plastic_rule_warnings,
)
from composite_fe.beam.interface import bare_steel_share, default_factors
from composite_fe.inputs import FieldError, Input
from composite_fe.units import Length, Ratio
from reliability.studies.comparison.record import BeamRecord
from reliability.studies.kinds.records import beam as records
from reliability.studies.kinds.records.applicable import where_applicable
from reliability.studies.kinds.records.closed_form import closed_form_record
from reliability.studies.study import Context, Study

_MOST_ENTRIES = 100
# The model comes this close to the steel's plastic moment.
_NEARLY_ALL = 0.98
_Share = Annotated[Ratio, Field(ge=0, le=1)]
_Factor = Annotated[Ratio, Field(ge=0)]


class Output(Input):
    """The states that are reported besides the response and the ultimate state."""

    fractions: tuple[_Share, ...] | None = Field(
        None,
        max_length=_MOST_ENTRIES,
        description="Of the ultimate load factor; 0.5, 0.75 and 0.9 if no state is chosen.",
    )
    load_factors: tuple[_Factor, ...] = Field(
        (),
        max_length=_MOST_ENTRIES,
        description="The state in which the path first reaches each; 0 is that under the constant"
        " loads.",
    )
    steps: tuple[int, ...] = Field(
        (), max_length=_MOST_ENTRIES, description="Indices into `path`; -1 is its last step."
    )
    sections: tuple[Length, ...] | None = Field(
        None,
        max_length=_MOST_ENTRIES,
        description="Where strains and stresses are reported; by default at the extreme moments.",
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self._fill(fractions=() if self.load_factors or self.steps else (0.5, 0.75, 0.9))
        return self


class PartialFactors(Input):
    """They divide the strengths in the EN 1994 figures, and nowhere else.

    If a load has an `action` they default to the recommended values.
    """

    gamma_a: Ratio = Field(1.0, gt=0, description="Structural steel.")
    gamma_c: Ratio = Field(1.0, gt=0, description="Concrete; EN 1994 recommends 1.5.")
    gamma_s: Ratio = Field(1.0, gt=0, description="Reinforcement; EN 1994 recommends 1.15.")
    gamma_v: Ratio = Field(1.0, gt=0, description="Connectors; EN 1994 recommends 1.25.")


class BeamStudy(Study):
    """Response and ultimate load of a composite beam."""

    HEADLINE: ClassVar[dict[str, str]] = {
        "ultimate.load_factor": "",
        "plastic.load_factor": "",
        "response.max_deflection": "mm",
        "response.max_slip": "mm",
    }

    kind: Literal["beam"]
    beam: Beam
    output: Output = Field(default_factory=Output)
    en1994: PartialFactors = Field(default_factory=PartialFactors)
    measured: BeamRecord | None = Field(None, description="A test's record, to draw over the path.")

    @model_validator(mode="after")
    def _sections_on_beam(self) -> Self:
        for x in self.output.sections or ():
            if not 0 <= x <= self.beam.length:
                raise FieldError(
                    "output.sections", f"{x:g} mm is off the beam (0 to {self.beam.length:g} mm)"
                )
        return self

    @model_validator(mode="after")
    def _complete_factors(self) -> Self:
        stated = self.en1994.model_dump(exclude_unset=True)
        self.__dict__["en1994"] = PartialFactors(**default_factors(self.beam) | stated)
        return self

    def check(self, context: Context) -> None:
        if self.measured is not None:
            self.measured.values(self.beam, context)

    def run(self, context: Context) -> dict[str, Any]:
        analysis = analyse_beam(self.beam)
        context.warn(*self.beam.warnings(), *analysis.warnings)
        levels = self._levels(analysis, context)
        sections = self.output.sections
        if sections is None:
            sections = records.extreme_moment_positions(analysis)
        response = analysis.response
        result = {
            "ultimate": records.ultimate_record(analysis, sections),
            "response": records.state_record(response, sections) if response else None,
            "elastic_limit": analysis.elastic_limit,
            "ruptures": analysis.ruptures,
            "steel": records.steel_record(self.beam),
        }
        result |= where_applicable(
            plastic=lambda: plastic_resistance(self.beam),
            en1994=lambda: partial_connection(self.beam, **self.en1994.model_dump()),
            closed_form=lambda: closed_form_record(self.beam, analysis, levels),
        )
        result.setdefault("not_applicable", {})
        self._warn(result, context)
        return result | {
            "measured": self.measured and self.measured.beside(self.beam, analysis, context),
            "path": records.path_record(analysis),
            "levels": [records.state_record(state, sections) for state in levels],
        }

    def _levels(self, analysis: BeamAnalysis, context: Context) -> list[BeamState]:
        """The chosen states: by rising load factor, then the steps in their order."""
        ultimate, path = analysis.ultimate, analysis.path
        top = ultimate.load_factor if ultimate else 1.0
        factors = {*self.output.load_factors, *(top * f for f in self.output.fractions or ())}
        if all(load.constant for load in self.beam.applied_loads):
            if self.output.load_factors:
                context.warn("output.load_factors: left out, since all loads are constant.")
            factors.clear()
        states = []
        for factor in sorted(factors):
            if ultimate and factor > top:
                context.warn(
                    f"output.load_factors: {factor:g} is left out; the beam fails at {top:.6g}."
                )
            else:
                states.append(analysis.state_at(factor))
        for step in self.output.steps:
            if -len(path) <= step < len(path):
                states.append(path[step])
            else:
                context.warn(f"output.steps: {step} is left out; the path has {len(path)} steps.")
        return states

    def _warn(self, result: dict[str, Any], context: Context) -> None:
        if result["plastic"] is not None:
            combinations = design_combinations(self.beam, **self.en1994.model_dump())
            design = min(combinations, key=lambda v: plastic_resistance(self.beam, v).load_factor)
            context.warn(*plastic_rule_warnings(self.beam, design))
            grows = any(x.on == "steel" and not x.constant for x in self.beam.applied_loads)
            ultimate = result["ultimate"] if grows else None
            if ultimate and bare_steel_share(self.beam, ultimate["load_factor"]) > _NEARLY_ALL:
                context.warn(
                    "ultimate: at this load factor the loads on the bare steel use up its plastic "
                    "resistance before the slab acts, so the girder fails as it is cast; give them "
                    "as `constant` loads to see what the finished girder carries."
                )
        if result["en1994"] is None and self.en1994.model_dump() != default_factors(self.beam):
            reason = result["not_applicable"]["en1994"]
            context.warn(f"en1994: the partial factors are unused ({reason}).")


STUDY = BeamStudy
