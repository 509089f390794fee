"""The kind `comparison`: laboratory tests beside the beam or the column, and the model's error."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from composite_fe.errors import InputError
from composite_fe.inputs import FieldError, fold, offer
from reliability.errors import NoAnswerError, ProblemError
from reliability.studies.catalogue import study_class
from reliability.studies.comparison.evaluation import (
    Compared,
    agreeing_modes,
    gather_warnings,
    statistics,
)
from reliability.studies.comparison.pairing import measured_value, pair
from reliability.studies.comparison.specimens import ComparedSpecimen, Tests
from reliability.studies.comparison.structures import (
    failure_modes,
    nominal_keys,
    numeric_inputs,
    with_constant_self_weight,
)
from reliability.studies.paths import split_path, value_at
from reliability.studies.reading.field_units import unit_in_study
from reliability.studies.reading.inputs.blame import blaming
from reliability.studies.single import checked_study, parse_study
from reliability.studies.strict_json import as_written
from reliability.studies.study import Context, Study
from reliability.studies.sweep.evaluate import Outcome, outcomes
from reliability.studies.sweep.plan import Point

_Table = dict[str, Any] | None


class ComparisonStudy(Study):
    """Laboratory tests against the beam or the column, and the model uncertainty they show."""

    HEADLINE: ClassVar[dict[str, str]] = {"ratio.mean": "", "ratio.cov": ""}

    kind: Literal["comparison"]
    beam: _Table = Field(None, description="What all tested beams share; the tests add the rest.")
    column: _Table = Field(None, description="Likewise, in the place of `beam`.")
    en1994: _Table = Field(None, description="As in a beam study.")
    comparison: Tests

    @field_validator("beam", "column", mode="before")
    @classmethod
    def _from_objects(cls, structure: object) -> object:
        return as_written(structure)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.beam is None) == (self.column is None):
            raise FieldError("beam", "give either [beam] or [column]; the table may be empty")
        if self.beam is not None:
            self.comparison._fill(computed="ultimate.load_factor")
            return self
        self._forbid("a column", "en1994")
        if self.comparison.computed is None:
            raise FieldError(
                "comparison.computed",
                "is missing; give horizontal_capacity.horizontal_force, "
                "axial_capacity.axial_force, capacity.head_moment or another key of the result",
            )
        return self

    @property
    def _base(self) -> dict[str, Any]:
        if self.beam is None:
            return {"kind": "column", "column": self.column, "interaction": {"points": 2}}
        factors = {} if self.en1994 is None else {"en1994": self.en1994}
        return {"kind": "beam", "beam": self.beam, "output": {"fractions": []}, **factors}

    def _specimens(self, context: Context) -> list[ComparedSpecimen]:
        known = failure_modes(self._base["kind"])
        with blaming("comparison"):
            for text, modes in self.comparison.agreeing.items():
                for mode in (mode for mode in modes if fold(mode) not in known):
                    raise FieldError(f"modes.{text}", f"{mode!r} is unknown; {offer(mode, known)}")
            return self.comparison.specimens(self._base, context)

    def check(self, context: Context) -> None:
        specimens, errors = self._specimens(context), []
        if nominal := dict.fromkeys(key for each in specimens for key in nominal_keys(each.study)):
            context.warn(
                f"{', '.join(nominal)}: gives a nominal strength, so the ratios hold the reserve "
                "of the materials too; for a model uncertainty give the measured strengths"
            )
        for specimen in specimens:
            try:
                checked_study(specimen.study, Context(context.folder))
                measured_value(specimen.measured)
            except (InputError, ProblemError) as error:
                errors.append((specimen.name, str(error)))
        if len(errors) == len(specimens):
            raise InputError(_no_test_message(*errors[0]))
        context.warn(*(f"{name} cannot be computed: {error}" for name, error in errors[:5]))

    def run(self, context: Context) -> dict[str, Any]:
        specimens, found, units = self._specimens(context), {}, {}
        studies = (_as_tested(specimen.study, context) for specimen in specimens)
        points = {str(i): Point({}, s, sources={"files": {}}) for i, s in enumerate(studies)}
        for key, outcome in outcomes(points, replace(context, progress=None)):
            with blaming("comparison"):
                found[key], units[key] = self._compared(specimens[int(key)], outcome)
            if context.progress is not None:
                context.progress("tests", len(found), len(points))
        tests = [found[key] for key in points]
        _refuse_without_ratio(tests)
        stated = {unit for unit in units.values() if unit is not None}
        if len(stated) > 1:
            raise InputError("comparison.measured: has values of several dimensions; use one unit")
        gather_warnings(tests, str(self.comparison.computed), context)
        self._warn_of_unknown_modes(tests, context)
        keys = statistics(tests, self.comparison.min_cov, context)
        for name, trend in keys["trends"].items():
            trend["unit"] = min(stated) if name == "computed" else self._unit(name, specimens)
        failed = [{"name": t.name, "row": t.row, "error": t.error} for t in tests if t.error]
        return {
            "structure": self._base["kind"],
            "count": len(tests),
            "not_computed": failed,
            "unit": min(stated),
            **keys,
            "tests": tests,
        }

    def _agreeing(self, observed: str | None) -> Any:
        return agreeing_modes(observed, self.comparison.agreeing, failure_modes(self._base["kind"]))

    def _compared(
        self, specimen: ComparedSpecimen, outcome: Outcome
    ) -> tuple[Compared, str | None]:
        """The test, and the unit of its values if it has any."""
        excluded = bool({specimen.name, specimen.series} & set(self.comparison.exclude))
        labels = (specimen.name, specimen.row, specimen.series, excluded)
        test = Compared(*labels, outcome.status, specimen.observed, outcome.error)
        if outcome.whole_result is None:
            return test, None
        try:
            values = pair(specimen.measured, str(self.comparison.computed), outcome.whole_result)
        except InputError as error:
            return replace(test, status="refused", error=str(error)), None
        agreeing = self._agreeing(specimen.observed)
        return replace(
            test,
            measured=values.measured,
            computed=values.computed,
            ratio=values.measured / values.computed,
            mode=values.mode,
            match=values.mode in agreeing if agreeing and values.mode else None,
            inputs=numeric_inputs(specimen.study, outcome.whole_result),
            warnings=outcome.warnings,
        ), values.unit

    def _warn_of_unknown_modes(self, tests: list[Compared], context: Context) -> None:
        texts = dict.fromkeys(t.observed for t in tests if self._agreeing(t.observed) is None)
        if texts:
            context.warn(
                f"comparison.modes: the observed {', '.join(map(repr, list(texts)[:8]))} are not "
                "compared. Give for each the modes of the model that agree with it, or [] for "
                f"none; they are {', '.join(failure_modes(self._base['kind']))}"
            )

    def _unit(self, name: str, specimens: list[ComparedSpecimen]) -> str:
        kind = self._base["kind"]
        path = (kind, *split_path(name))
        studies: list[Mapping[str, Any]] = [specimen.study for specimen in specimens]
        return max(unit_in_study(study_class(kind), study, path) for study in studies)


def _as_tested(study: Mapping[str, Any], context: Context) -> Mapping[str, Any]:
    """With the self-weight constant. A study that is refused stays as it is, to be named later."""
    if value_at(study, ("beam", "self_weight")):
        with suppress(InputError):
            parsed: Any = parse_study(study, Context(context.folder))
            if parsed.beam.self_weight:
                return {**study, "beam": with_constant_self_weight(study["beam"], parsed.beam)}
    return study


def _no_test_message(name: str, error: str | None) -> str:
    return f"{error}\nNo test can be computed; this is the first, {name}."


def _refuse_without_ratio(tests: list[Compared]) -> None:
    counted = [test for test in tests if not test.excluded]
    if not counted:
        raise InputError("comparison.exclude: leaves no test for the statistics")
    if all(test.error for test in counted):
        error = InputError if all(test.status == "refused" for test in counted) else NoAnswerError
        raise error(_no_test_message(counted[0].name, counted[0].error))


STUDY = ComparisonStudy
