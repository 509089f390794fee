"""The kind `column-design`: best design values, curves of equal pf, and the β of design rules."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from composite_fe.column import Column
from composite_fe.column.fields import field_unit
from composite_fe.inputs import FieldError
from reliability.batches import gathered
from reliability.errors import ProblemError
from reliability.members.column import ColumnDesign, ColumnMember, DesignRule, LoadPoint
from reliability.members.column.scaled import SCALED_LOADS
from reliability.members.member import MemberField
from reliability.methods.results import beta_of
from reliability.studies.kinds.records import column_design as results
from reliability.studies.reading.inputs.blame import blaming
from reliability.studies.reading.inputs.column_design import DesignAnalysis, DesignInput, RuleInput
from reliability.studies.reading.inputs.random_model import Correlations, RandomTables, build_random
from reliability.studies.study import Context, Study
from reliability.variables import RandomVector

_SIMPLIFIED = "simplified"
_SIZED_KEYS = ("std", "lower", "upper", "characteristic")


@dataclass(frozen=True)
class _Case:
    """One column of the family."""

    design: ColumnDesign
    variables: RandomVector
    units: dict[str, str]
    rules: dict[str, DesignRule]


class ColumnDesignStudy(Study):
    """A column's best design values, and the safety of design rules along its N-M diagram."""

    HEADLINE: ClassVar[dict[str, str]] = {
        "rules.simplified.beta_min": "",
        "rules.simplified.beta_max": "",
    }

    kind: Literal["column-design"]
    column: Column
    random: RandomTables
    correlations: Correlations = ()
    design: DesignInput = Field(default_factory=DesignInput)
    rules: dict[str, RuleInput] = Field({}, max_length=12, description="By names of your choice.")
    analysis: DesignAnalysis = Field(default_factory=DesignAnalysis)

    @model_validator(mode="after")
    def _check_tables(self) -> Self:
        if _SIMPLIFIED in self.rules:
            raise FieldError(f"rules.{_SIMPLIFIED}", "is the paper's rule; choose another name")
        for path, table in self.random.items():
            if table.factor is not None:
                raise FieldError(f"random.{path}.factor", "belongs in `factors` of a [rules.NAME]")
            sized = [key for key in _SIZED_KEYS if getattr(table, key) is not None]
            placed = table.mean is not None or not table.has_mean
            if path in SCALED_LOADS and sized and not (placed or self._own_load(path)):
                raise FieldError(
                    f"random.{path}.{sized[0]}", "needs a mean to relate to; give one, or use `cov`"
                )
            if placed and (key := self._family_key(path)):
                raise FieldError(f"random.{path}", f"fixes its mean, which design.{key} is to set")
        return self

    def _family_key(self, path: str) -> str | None:
        """The key of `[design]` that changes a field."""
        if path == "height" and self.design.slenderness:
            return "slenderness"
        if path.endswith("area") and self.design.reinforcement_ratio:
            return "reinforcement_ratio"
        return None

    def _own_load(self, path: str) -> float:
        load = self.column.axial_force if path == "axial_force" else self.column.applied_moment
        return abs(load or 0.0)

    def _own_eccentricity(self) -> float | None:
        column = self.column
        if column.axial_force and column.head_moment is not None:
            return column.head_moment / column.axial_force
        return column.eccentricity

    def _field(self, column: Column, path: str) -> MemberField:
        if path in SCALED_LOADS:
            return MemberField(self._own_load(path) or 1.0, field_unit(path))
        return ColumnMember(column).field(path)

    def _case(self, column: Column, context: Context) -> _Case:
        random = build_random(
            self.random,
            self.correlations,
            field=partial(self._field, column),
            context=context,
            unused=["repetitions", "occurrence"],
        )
        with blaming("random"):
            design = ColumnDesign(
                column,
                random.variables,
                characteristic={path: float(v) for path, v in random.characteristic.items()},
                method=partial(self.analysis.run, context=replace(context, progress=None)),
                workers=context.workers,
            )
        rules = {_SIMPLIFIED: design.simplified_rule(self.design.target_beta)}
        try:
            design.partial_factors(rules[_SIMPLIFIED])
        except ProblemError as reason:
            context.warn(f"the simplified rule is left out, since {reason}")
            rules.clear()
        for name, table in self.rules.items():
            with blaming(f"rules.{name}"):
                rules[name] = table.rule(self.design.target_beta)
                design.partial_factors(rules[name])
        return _Case(design, random.variables, random.units, rules)

    def _cases(self, context: Context) -> list[_Case]:
        return [self._case(column, context) for column in self.design.columns(self.column)]

    def check(self, context: Context) -> None:
        self._cases(context)

    def _eccentricities(self) -> list[float]:
        found = {ratio * self.column.depth for ratio in self.design.eccentricity_ratio}
        if (own := self._own_eccentricity()) is not None:
            found = {e for e in found if abs(e - own) > 1e-9 * abs(own)} | {own}
        return sorted(found)

    def run(self, context: Context) -> dict[str, Any]:
        cases, eccentricities = self._cases(context), self._eccentricities()
        curves = 1 + len(self.design.failure_probabilities) + len(cases[0].rules)
        total = len(cases) * curves * len(eccentricities)
        everything: list[LoadPoint] = []

        def along(find: Callable[[float], LoadPoint]) -> list[LoadPoint]:
            points = []
            for eccentricity in eccentricities:
                points.append(find(eccentricity))
                everything.append(points[-1])
                if context.progress is not None:
                    context.progress("points of the diagram", len(everything), total)
            return points

        columns = [self._column_keys(case, along) for case in cases]
        best = [point for column in columns for point in column["best"]]
        own = [(f"at e = {p.eccentricity:.4g} mm", text) for p in everything for text in p.warnings]
        context.warn(*gathered(own, "points"))
        return {
            "method": self.analysis.method,
            "seed": self.analysis.seed if self.analysis.is_sampled else None,
            "confidence": self.analysis.confidence,
            "target_beta": self.design.target_beta,
            "eccentricity": self._own_eccentricity(),
            "rules": {
                name: results.beta_range([p for column in columns for p in column["rules"][name]])
                | {"partial_factors": cases[0].design.partial_factors(rule)}
                for name, rule in cases[0].rules.items()
            },
            "alpha_range": results.ranges(best, "alpha"),
            "partial_factor_range": results.ranges(best, "partial_factors"),
            "variable_units": cases[0].units,
            "columns": columns,
        }

    def _column_keys(
        self, case: _Case, along: Callable[[Callable[[float], LoadPoint]], list[LoadPoint]]
    ) -> dict[str, Any]:
        design, mean = case.design, case.design.mean_column
        keys: dict[str, Any] = {
            "slenderness": mean.slenderness,
            "reinforcement_ratio": mean.reinforcement_ratio,
            "capacity": results.capacity_keys(mean, case.variables),
            "best": along(partial(design.for_beta, beta=self.design.target_beta)),
            "curves": [
                {"pf": pf, "points": along(partial(design.for_beta, beta=beta_of(pf)))}
                for pf in self.design.failure_probabilities
            ],
            "rules": {},
        }
        for name, rule in case.rules.items():
            with blaming(f"rules.{name}"):
                keys["rules"][name] = along(partial(design.by_rule, rule=rule))
        return keys


STUDY = ColumnDesignStudy
