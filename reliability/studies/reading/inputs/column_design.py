"""The `[design]` and `[rules]` tables of a column's design."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from composite_fe.inputs import Input
from composite_fe.units import Ratio
from reliability.members.column import DesignRule
from reliability.members.column.rules import PAPER_BETA
from reliability.studies.paths import with_dotted_keys
from reliability.studies.reading.inputs.analysis import AnalysisInput, MethodName
from reliability.studies.reading.inputs.column import ColumnFamily

_ECCENTRICITY_RATIOS = (0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.45, 0.7, 1.0, 1.5, 2.5, 5.0)


_ByPath = Annotated[dict[str, Ratio], BeforeValidator(with_dotted_keys)]


class DesignInput(ColumnFamily):
    """The target, and the columns and eccentricities at which it is sought."""

    target_beta: Ratio = Field(
        PAPER_BETA,
        gt=0,
        le=8,
        description="Of the best design values, and for the rules to be judged by.",
    )
    eccentricity_ratio: tuple[Annotated[Ratio, Field(ge=-100, le=100)], ...] = Field(
        _ECCENTRICITY_RATIOS,
        min_length=1,
        max_length=200,
        description="Mean head moment over mean axial force and depth.",
    )
    failure_probabilities: tuple[Annotated[Ratio, Field(ge=1e-15, lt=0.5)], ...] = Field(
        (), max_length=12, description="Each gives a curve of loads, besides the target's."
    )


class RuleInput(Input):
    """A design rule. A field that it does not name enters with its characteristic value."""

    factors: _ByPath = Field({}, description="Partial factors by dotted path.")
    alpha: _ByPath = Field({}, description="Puts a variable at the fractile Φ(−α `target_beta`).")
    favourable_axial_factor: Ratio | None = Field(
        None, gt=0, description="A second check, with this factor on the axial force."
    )

    def rule(self, beta: float) -> DesignRule:
        return DesignRule(
            factors=self.factors,
            alpha=self.alpha,
            beta=beta,
            favourable_axial_factor=self.favourable_axial_factor,
        )


class DesignAnalysis(AnalysisInput):
    """The method for each point. FORM is the default, since a study has dozens of points."""

    method: MethodName = Field("form", description="As in a reliability study.")
