"""The kind `column`: a slender cantilever's capacity, its response and its interaction diagrams."""

from typing import Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from composite_fe.column import (
    Column,
    ColumnAnalysis,
    InteractionDiagram,
    analyse_column,
    interaction_diagram,
    largest_axial_force,
    largest_horizontal_force,
)
from composite_fe.errors import InputError
from composite_fe.inputs import FieldError
from reliability.studies.kinds.records.applicable import where_applicable
from reliability.studies.reading.inputs.column import ColumnFamily
from reliability.studies.study import Context, Study

_PATH_KEYS = ("head_moment", "foot_moment", "head_deflection", "concrete_strain", "steel_strain")


class Interaction(ColumnFamily):
    """The interaction diagrams: one for each slenderness and reinforcement ratio."""

    points: int = Field(61, ge=2, le=2000, description="Axial forces in each diagram.")


class ColumnStudy(Study):
    """Second-order resistance of a reinforced-concrete cantilever column."""

    HEADLINE: ClassVar[dict[str, str]] = {
        "capacity.head_moment": "N*mm",
        "axial_capacity.axial_force": "N",
        "response.head_deflection": "mm",
    }

    kind: Literal["column"]
    column: Column
    interaction: Interaction = Field(default_factory=Interaction)

    @model_validator(mode="after")
    def _check_question(self) -> Self:
        column = self.column
        if column.axial_force is None and column.head_moment is not None:
            raise FieldError("column.axial_force", "is needed with a head_moment; it may be 0")
        return self

    def check(self, context: Context) -> None:
        self.interaction.columns(self.column)

    def run(self, context: Context) -> dict[str, Any]:
        column = self.column
        keys: dict[str, Any] = dict.fromkeys(
            ("capacity", "response", "axial_capacity", "horizontal_capacity")
        )
        if column.axial_force is not None:
            analysis = analyse_column(column)
            context.warn(*analysis.warnings)
            keys |= _analysis_keys(analysis, column.applied_moment)
            keys |= where_applicable(horizontal_capacity=lambda: largest_horizontal_force(column))
        elif column.eccentricity is None and self.interaction == Interaction():
            context.warn("column: without axial_force or eccentricity there is only the diagram")
        if column.eccentricity is not None:
            keys["axial_capacity"] = largest_axial_force(column)
        return keys | {
            "slenderness": column.slenderness,
            "reinforcement_ratio": column.reinforcement_ratio,
            "interaction": self._diagrams(context),
        }

    def _diagrams(self, context: Context) -> list[InteractionDiagram]:
        family, diagrams = self.interaction.columns(self.column), []
        for done, member in enumerate(family, 1):
            try:
                diagrams.append(interaction_diagram(member, points=self.interaction.points))
            except InputError as reason:
                if self.column.axial_force is None and len(family) == 1:
                    raise
                context.warn(
                    f"there is no diagram for λ = {member.slenderness:.3g} and "
                    f"{100 * member.reinforcement_ratio:.3g} % steel: {reason}"
                )
            if context.progress is not None:
                context.progress("interaction diagrams", done, len(family))
        return diagrams


def _analysis_keys(analysis: ColumnAnalysis, applied: float | None) -> dict[str, Any]:
    capacity = analysis.capacity
    return {
        "capacity": {
            "head_moment": capacity.head_moment,
            "mode": capacity.mode,
            "state": capacity.state,
        },
        "limits": analysis.limits,
        "head_moment_range": analysis.head_moment_range,
        "applied_moment": applied,
        "utilisation": analysis.utilisation,
        "response": analysis.response,
        "squash_load": analysis.squash_load,
        "buckling_load": analysis.buckling_load,
        "path": {key: [getattr(state, key) for state in analysis.path] for key in _PATH_KEYS},
        "moment_curvature": analysis.moment_curvature,
    }


STUDY = ColumnStudy
