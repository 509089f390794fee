"""From the sampled girders to the calibrated rules. Girders that failed are left out of these."""

from collections.abc import Sequence

from composite_fe.beam.interface import ConnectionTable
from reliability.batches import gathered
from reliability.errors import NoAnswerError
from reliability.members.beam.code_calibration.degree_fit import fit_rule
from reliability.members.beam.code_calibration.designs import DesignCase
from reliability.members.beam.code_calibration.girder_results import GirderTask
from reliability.members.beam.code_calibration.inputs import ConnectionRule
from reliability.members.beam.code_calibration.objectives import FamilyAim, Rated, family_factor
from reliability.members.beam.code_calibration.outcomes import objective_curve, rule_outcome
from reliability.members.beam.code_calibration.results import (
    CodeCalibration,
    GirderResult,
    RuleOutcome,
)
from reliability.members.beam.code_calibration.sampling import SampledGirder


class Conclusion:
    """Calibrates γ_V alone, and together with the minimum degree of connection."""

    def __init__(
        self,
        designed: Sequence[tuple[DesignCase, ConnectionTable]],
        sampled: Sequence[SampledGirder],
        aim: FamilyAim,
        code_factor: float,
    ) -> None:
        self._all = [(*pair, each) for pair, each in zip(designed, sampled, strict=True)]
        self._aim, self._code_factor = aim, code_factor
        self._cases = [case for case, _, each in self._all if each.curve]
        self._family = [
            Rated(str(case.girder.name), case.girder.weight, table, each.curve)
            for case, table, each in self._all
            if each.curve
        ]
        if not self._family:
            raise NoAnswerError(f"{designed[0][0].girder.name}: {sampled[0].error}")
        self._factor = family_factor(self._family, aim, len(self._family) == len(designed))
        categories = [(case.slip_capacity, case.propped) for case in self._cases]
        self._fitted = fit_rule(self._family, categories, aim, code_factor)

    def _rules(self, case: DesignCase) -> dict[str, ConnectionRule]:
        """Today's rule, and the calibrated and the fitted one where they exist."""
        rules = {"today": ConnectionRule(gamma_v=self._code_factor)}
        if (calibrated := (self._factor.attainable or self._factor).value) is not None:
            rules["calibrated"] = ConnectionRule(gamma_v=calibrated)
        for line in self._fitted.lines if self._fitted else ():
            if (line.slip_capacity, line.propped) == (case.slip_capacity, case.propped):
                assert self._fitted is not None and self._fitted.gamma_v.value is not None
                rules["fitted"] = ConnectionRule(
                    gamma_v=self._fitted.gamma_v.value, a=line.a, b=line.b, floor=line.floor
                )
        return rules

    def girder_tasks(self) -> list[GirderTask]:
        return [
            GirderTask(case, table, sampled, self._rules(case), self._aim)
            for case, table, sampled in self._all
        ]

    def _outcome(self, name: str, rules: Sequence[ConnectionRule]) -> RuleOutcome:
        pairs = zip(self._family, rules, strict=True)
        designs = [girder.table.design(rule.gamma_v, **rule.line) for girder, rule in pairs]
        return rule_outcome(name, rules[0].gamma_v, self._family, designs, self._aim)

    def result(
        self, girders: Sequence[GirderResult], asked: Sequence[ConnectionRule]
    ) -> CodeCalibration:
        rules = [self._rules(case) for case in self._cases]
        outcomes = [self._outcome(name, [each[name] for each in rules]) for name in rules[0]]
        marks = [outcome.gamma_v for outcome in outcomes if outcome.name != "fitted"]
        for number, rule in enumerate(asked, start=1):
            outcomes.append(self._outcome(rule.name or f"rule {number}", [rule] * len(rules)))
        return CodeCalibration(
            target_beta=self._aim.target,
            objective=self._aim.objective,
            gamma_v=self._factor,
            fitted=self._fitted,
            rules=tuple(outcomes),
            curve=objective_curve(self._family, self._aim, marks),
            girders=tuple(girders),
            evaluations=sum(girder.evaluations for girder in girders),
            warnings=self._warnings(girders),
        )

    def _warnings(self, girders: Sequence[GirderResult]) -> tuple[str, ...]:
        warnings = []
        if failed := [(girder.name, girder.error) for girder in girders if girder.error]:
            warnings.append(
                f"gamma_v: is incomplete, as {len(failed)} of {len(girders)} girders failed"
            )
        if self._factor.value is None:
            warnings.append(f"gamma_v: {self._factor.reason}")
        own = [(girder.name, warning) for girder in girders for warning in girder.warnings]
        return *warnings, *gathered([*failed, *own], "girders")
