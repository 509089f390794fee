"""The reliability of a limit state, a beam, a column or a plug-in model."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, field_serializer, model_validator

from composite_fe.beam import Beam
from composite_fe.column.model import Column
from composite_fe.errors import InputError
from composite_fe.inputs import FieldError, offer
from composite_fe.units import Ratio
from reliability.limit_state import LimitState
from reliability.loads.nesting import nest
from reliability.members.beam.girder import RandomGirder, load_factor_moments
from reliability.members.beam.member import BeamMember
from reliability.members.binding import bind
from reliability.members.column import ColumnMember, mode_shares, paper_approximation
from reliability.members.member import Member
from reliability.methods import Result, SamplingResult, design_for_target
from reliability.methods.used_variables import used_variables
from reliability.studies.kinds.records.applicable import where_applicable
from reliability.studies.kinds.records.girder import (
    modes_at_failure,
    scatter_keys,
    sensitivity_keys,
)
from reliability.studies.kinds.records.random_variables import (
    failure_domain_keys,
    partial_factor_keys,
    variable_keys,
)
from reliability.studies.reading.inputs.analysis import AnalysisInput, result_keys
from reliability.studies.reading.inputs.blame import blaming
from reliability.studies.reading.inputs.girder import (
    GirderModel,
    GirderTables,
    ScatterInput,
    read_girder,
    require_random,
)
from reliability.studies.reading.inputs.plugin_model import PluginModel
from reliability.studies.reading.inputs.quantities import BaseQuantity, with_unit
from reliability.studies.reading.inputs.random_model import Correlations, RandomModel, build_random
from reliability.studies.reading.inputs.unit_checks import (
    NamedInputs,
    check_units,
    floor_loads,
    floor_unit,
    term_of,
)
from reliability.studies.sequence_analysis import analyse_sequences
from reliability.studies.study import Context, Study
from reliability.variables import RandomVector

_AS_GIVEN = 1.0  # the load factor that a beam must reach
_SUBJECTS = ("limit_state", "beam", "column", "model")
_SOLVABLE_KEYS = ("mean", "std", "cov", "characteristic")


class ReliabilityAnalysis(AnalysisInput):
    """The method, and a target to design for."""

    target_beta: Ratio | None = Field(
        None, ge=-30, le=30, description="The index to design for, with `solve_for`."
    )
    solve_for: str | None = Field(
        None, description="A constant, a field that is not random, or a key such as `R.mean`."
    )

    @model_validator(mode="after")
    def _check_target(self) -> Self:
        if self.target_beta is not None or self.solve_for is not None:
            self._require("a design for a target", "target_beta", "solve_for")
        return self


@dataclass(frozen=True)
class _Problem:
    """`variables` and `correlations` are those of `limit_state`, load sequences among them."""

    limit_state: LimitState
    variables: Mapping[str, object]
    correlations: Mapping[tuple[str, str], float]
    random: RandomModel
    girder: RandomGirder | None = None

    @classmethod
    def of(cls, limit_state: LimitState, random: RandomModel) -> Self:
        variables = {**random.variables.variables, **random.sequences}
        return cls(limit_state, variables, random.variables.correlations, random)


class ReliabilityStudy(Study):
    """The failure probability and reliability index of a limit state or a structure."""

    HEADLINE: ClassVar[dict[str, str]] = {"beta": "", "pf": "", "solved": ""}

    kind: Literal["reliability"]
    limit_state: str | None = Field(None, description="A margin, negative at failure: `R - S`.")
    constants: dict[str, BaseQuantity] | None = Field(None, description="Of `limit_state`.")
    beam: Beam | None = None
    column: Column | None = None
    model: PluginModel | None = None
    scatter: ScatterInput | None = None
    random: GirderTables
    correlations: Correlations = ()
    analysis: ReliabilityAnalysis = Field(default_factory=ReliabilityAnalysis)

    @model_validator(mode="after")
    def _check_subject(self) -> Self:
        given = [name for name in _SUBJECTS if getattr(self, name) is not None]
        if not given:
            raise FieldError("limit_state", "is missing; give it, or [beam], [column] or [model]")
        self._forbid(f"`{given[0]}`", *given[1:])
        if self.limit_state is None:
            self._forbid(f"[{given[0]}]", "constants")
        if self.beam is None:
            self._forbid(f"`{given[0]}`", "scatter")
        require_random(self.random, self.scatter)
        return self

    @field_serializer("constants", when_used="json")
    def _keep_deciding_units(self, constants: Any) -> dict[str, float | str] | None:
        """Stored as bare numbers, they would leave a named load in kN/m² at the next run."""
        stored = with_unit if floor_loads(self.random) else float
        return None if constants is None else {n: stored(v) for n, v in constants.items()}

    def _member(self, context: Context) -> Member | None:
        if self.beam is not None:
            return BeamMember(self.beam)
        if self.column is not None:
            return ColumnMember(self.column, workers=context.workers)
        return None if self.model is None else self.model.member()

    def _problem(
        self, member: Member | None, context: Context, solved: float | None = None
    ) -> _Problem:
        """The problem as written, or with `solved` in the place that `solve_for` names."""
        tables, constants = dict(self.random), dict(self.constants or {})
        if solved is not None:
            name, _, key = str(self.analysis.solve_for).rpartition(".")
            if name in tables:
                tables[name] = tables[name].with_number(key, solved)
            else:
                constants[str(self.analysis.solve_for)] = solved
        if self.beam is not None:
            # Under a scatter model the nominal value is sought, and the real ones follow it.
            nominal = constants if self.scatter is not None else {}
            model = read_girder(
                self.beam.replaced(nominal) if nominal else self.beam,
                tables,
                self.correlations,
                context,
                scatter=self.scatter,
                constants=None if nominal else constants,
                unused=["factor"],
            )
            return _Problem(*model.girder.limit_state(_AS_GIVEN), model.random, model.girder)
        build = partial(build_random, tables, self.correlations, context=context, unused=["factor"])
        if member is not None:
            random = build(field=member.field)
            return _Problem.of(bind(member, random.variables, constants=constants), random)
        limit_state = LimitState(self.limit_state, constants=constants)
        random = build(floor_unit=floor_unit(self._quantities(), context))
        used = used_variables(limit_state, random.variables).variables
        if idle := [name for name in tables if name not in used]:
            context.warn(f"limit_state does not use {', '.join(idle)}")
        return _Problem.of(limit_state, random)

    def _quantities(self) -> NamedInputs:
        """What the names of `limit_state` stand for, as the study gives them."""
        names = LimitState(self.limit_state).names or ()
        given: NamedInputs = {**self.random, **(self.constants or {})}
        return {name: given[name] for name in names if name in given}

    def _check_units(self, random: RandomModel, context: Context) -> None:
        given, variables = self._quantities(), random.variables.variables
        terms = {name: term_of(name, given[name], variables.get(name), context) for name in given}
        formula = str(self.limit_state)
        check_units("limit_state", given, lambda check: check.formula(formula, terms), context)

    def _start(self, member: Member | None, problem: _Problem) -> tuple[float, str]:
        """The value and unit of what `solve_for` names."""
        path = str(self.analysis.solve_for)
        name, _, key = path.rpartition(".")
        with blaming("analysis.solve_for"):
            if name in self.random and key in _SOLVABLE_KEYS:
                unit = "" if key == "cov" else problem.random.units[name]
                value = self.random[name].number(key, unit)
                if value is None and key == "mean" and member and self.random[name].has_mean:
                    value = np.mean(member.field(name).value)
                if value is None:
                    raise InputError(f"[random.{name}] has no `{key}` to start from")
                return float(value), unit
            if path in self.random:
                raise InputError(f"{path} is random; write `{path}.mean`")
            if member is not None:
                return float(np.mean(member.field(path).value)), member.field(path).unit
            if path not in (constants := self.constants or {}):
                known = [*constants, *(f"{name}.mean" for name in self.random)]
                raise InputError(f"{path} is not in the study; {offer(path, known)}")
            return float(constants[path]), getattr(constants[path], "unit", "")

    def check(self, context: Context) -> None:
        member = self._member(context)
        problem = self._problem(member, context)
        if member is None:
            self._check_units(problem.random, context)
        if problem.girder is not None:
            _ = problem.girder.strengths
        if problem.random.sequences:
            nest(problem.random.sequences)
        if self.analysis.solve_for is not None:
            self._start(member, problem)

    def _analyse(self, problem: _Problem, context: Context) -> tuple[Result, dict[str, Any]]:
        """The result, and the keys that load sequences add."""
        limit_state, variables, pairs = problem.limit_state, problem.variables, problem.correlations
        if not problem.random.sequences:
            return self.analysis.run(limit_state, RandomVector(variables, pairs), context), {}
        result, keys = analyse_sequences(limit_state, variables, pairs, self.analysis, context)
        return result, {"sequences": keys}

    def _design(
        self, member: Member | None, context: Context, target_beta: float
    ) -> tuple[Result, dict[str, Any]]:
        start, unit = self._start(member, self._problem(member, context))
        keys = {}

        def trial(value: float) -> Result:
            result, keys[value] = self._analyse(self._problem(member, context, value), context)
            return result

        design = design_for_target(trial, start=start, target_beta=target_beta)
        return design.result, keys[design.value] | {
            "solved": design.value,
            "solved_interval": design.interval,
            "solved_unit": unit,
            "evaluations": design.evaluations,
        }

    def run(self, context: Context) -> dict[str, Any]:
        member = self._member(context)
        if self.analysis.target_beta is None:
            problem = self._problem(member, context)
            result, keys = self._analyse(problem, context)
        else:
            result, keys = self._design(member, context, self.analysis.target_beta)
            problem = self._problem(member, context, keys["solved"])
        if problem.girder is not None:
            result = problem.girder.in_own_fields(result, _AS_GIVEN)
        keys = result_keys(result) | keys | partial_factor_keys(result, problem.random)
        keys["variables"] = variable_keys(problem.random)
        if problem.girder is not None and self.scatter is not None:
            keys |= scatter_keys(
                GirderModel(problem.girder, problem.random),
                modes_at_failure(problem.girder, result),
            )
            keys["scatter"] |= sensitivity_keys(problem.girder, _AS_GIVEN, self.analysis, context)
        if problem.girder and isinstance(result, SamplingResult) and result.margin:
            keys["resistance"] = load_factor_moments(result.margin, _AS_GIVEN)
        if isinstance(member, ColumnMember) and not problem.random.sequences:
            vector, constants = problem.random.variables, problem.limit_state.constants
            keys["mode_shares"] = mode_shares(member, vector, result, constants=constants)
            keys |= where_applicable(
                approximation=lambda: paper_approximation(member, vector, constants=constants)
            )
        integrated = problem.girder and problem.girder.integrated
        if self.model is None and not (problem.random.sequences or integrated):
            resolution = 161 if member is None else 31
            variables = problem.random.variables
            keys |= failure_domain_keys(problem.limit_state, variables, result, resolution)
        return keys


STUDY = ReliabilityStudy
