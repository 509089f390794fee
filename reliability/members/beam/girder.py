"""The one random girder: its ultimate load factor as a function of its random fields."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np

from composite_fe.beam import Beam, design_combinations
from composite_fe.beam.interface import bare_steel_share, with_following_strengths
from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.limit_state import LimitState
from reliability.members.beam.design_values import DesignValues
from reliability.members.beam.first_rupture import (
    COMMON,
    FirstRuptureMember,
    first_rupture_member,
)
from reliability.members.beam.member import BeamMember, GirderMember, model_warnings
from reliability.members.beam.paths import CONNECTOR_RESISTANCE, is_load
from reliability.members.beam.plastic_limit_state import PlasticMember
from reliability.members.beam.problem import GirderProblem
from reliability.members.beam.real_beam import with_loads, with_values
from reliability.members.beam.resistance_formula import ResistanceFormula, formula_names
from reliability.members.beam.scatter.model import Scatter, ScatterModel
from reliability.members.beam.scatter.strengths import Strengths
from reliability.members.binding import bind
from reliability.members.member import MODEL_UNCERTAINTIES, MemberField, Samples
from reliability.methods import DesignPoint, Result, auto
from reliability.methods.results import Moments
from reliability.variables import Group, RandomVector, as_distribution
from reliability.variables.sequences import LoadSequence
from reliability.variables.vector import Correlations

Resistance = Literal["model", "plastic"]
_ALPHA_RESISTANCE = 0.8
# From this share of its resistance on, scatter can fail the bare steel about as often as a target.
_BARE_STEEL = 0.8


def girder_member(
    beam: Beam,
    resistance: Resistance,
    workers: int | None = None,
    formula: ResistanceFormula | None = None,
) -> GirderMember:
    """The beam model or the plastic limit state."""
    if resistance not in get_args(Resistance):
        raise ProblemError(f'resistance must be "model" or "plastic", not {resistance!r}')
    if resistance == "plastic":
        return PlasticMember(beam, formula=formula)
    return BeamMember(beam, workers, formula=formula)


def load_factor_moments(margin: Moments, load_factor: float) -> Moments:
    """Those of Λ, from those of `RandomGirder.limit_state`. β stays that at `load_factor`."""
    low, high = (end + load_factor for end in margin.mean_interval)
    return replace(margin, mean=margin.mean + load_factor, mean_interval=(low, high))


def _mean(variable: object) -> float | list[float]:
    if isinstance(variable, Group):
        return [entry.mean for entry in variable.distributions]
    return (
        variable.maximum() if isinstance(variable, LoadSequence) else as_distribution(variable)
    ).mean


class RandomGirder:
    """A girder with random fields, whose ultimate load factor Λ is therefore random.

    Every kind of study analyses this object. Where the first rupture ends the load path, the
    connectors' capacities are integrated out exactly; `integrated` then names their field.

    Args:
        beam: The girder, in N and mm.
        variables: Distributions, `Group`s or `LoadSequence`s by dotted path. Besides the beam's
            fields there are "model_uncertainty.resistance" and "model_uncertainty.load_effect".
        scatter: Makes the nominal girder random. `variables` replace its entries one by one.
        correlations: Pearson's ρ by pair of paths.
        constants: Other values for fields that are not random, by path.
        characteristic: By path, the value that a design rule starts from. By default it is the
            nominal one; without any, the 5 % fractile of a resistance and else the mean.
        factors: Partial factors by path, where they are not those of the Eurocodes or 1.
        psi_0: Combination factors by path, where they are not those of the loads' actions.
        resistance: "model" for the beam model, or "plastic" for the plastic limit state.
        workers: Caps the cores; by default all.

    Attributes:
        variables: All that is random, by path.
        entries: Those of the scatter model that `variables` did not replace, with their sources.
        loads: "random" or "design" under the standard scatter model, else None.
        loaded: The beam under the loads that Λ multiplies, which differ in the view "design".

    Raises:
        ProblemError: If a variable does not fit its field.

    Example:
        >>> beam = Beam(
        ...     length="9 m", spacing="3 m", self_weight=True,
        ...     steel={"profile": "IPE 360", "grade": "S355"},
        ...     slab={"depth": 140, "grade": "C30/37"},
        ...     connectors={"count": 40, "stud": {"diameter": 19, "height": 100}},
        ...     loads=[{"type": "area", "value": 3, "action": "office"}],
        ... )
        >>> RandomGirder(beam, scatter=Scatter()).variables["slab.fc"].mean
        38.0
    """

    def __init__(
        self,
        beam: Beam,
        variables: RandomVector | Mapping[str, object] | None = None,
        *,
        scatter: Scatter | None = None,
        correlations: Correlations | None = None,
        constants: Mapping[str, float] | None = None,
        characteristic: Mapping[str, float | FloatArray] | None = None,
        factors: Mapping[str, float] | None = None,
        psi_0: Mapping[str, float] | None = None,
        resistance: Resistance = "model",
        workers: int | None = None,
    ) -> None:
        if isinstance(variables, RandomVector):
            correlations = {**variables.correlations, **(correlations or {})}
            variables = variables.variables
        self.beam, self.scatter, self.resistance = beam, scatter, resistance
        self._given, self.workers = dict(variables or {}), workers
        self._pairs, self.constants = dict(correlations or {}), dict(constants or {})
        self._design = dict(characteristic or {}), dict(factors or {}), dict(psi_0 or {})
        self._model = model = ScatterModel.of(beam, scatter, self._given, resistance)
        self.loads, replaced = model.loads, {*self._given, *self.constants}
        self.entries = {
            path: entry
            for path, entry in model.entries.items()
            if path not in replaced and (resistance == "model" or PlasticMember.acts(path))
        }
        self.variables = {p: entry.variable for p, entry in self.entries.items()} | self._given
        if not self.variables:
            raise ProblemError("there is no random variable; give one, or a scatter model")
        implied = model.correlations(beam, replaced).items()
        self.correlations = {
            p: rho for p, rho in implied if p[::-1] not in self._pairs
        } | self._pairs
        self.loaded = with_loads(beam, self._design_loads()) if self.loads == "design" else beam
        if self.loads is not None:
            self.loaded = with_following_strengths(self.loaded)
        self.formula = None
        if model.modes:
            self.formula = ResistanceFormula.of(self.loaded, model.modes, self.variables)
        self._member = girder_member(self.loaded, resistance, workers, self.formula)
        bind(self._member, self.variables, constants=self.constants)  # refuses what does not fit
        self._first_rupture: FirstRuptureMember | None = None
        if isinstance(self._member, BeamMember):
            self._first_rupture = first_rupture_member(
                self._member, self.variables, self.correlations
            )
        self.integrated = self._first_rupture.path if self._first_rupture else None

    @property
    def alpha(self) -> float:
        """The share of a target β that Λ must reach: α_R of EN 1990, C.7, under design loads."""
        return _ALPHA_RESISTANCE if self.loads == "design" else 1.0

    @cached_property
    def design_values(self) -> DesignValues:
        """What a design rule takes for each field."""
        return DesignValues.of(self.beam, self.variables, *self._design, self.loads is not None)

    @cached_property
    def strengths(self) -> Strengths | None:
        """What the formula for the connectors' strength comes to, if there is one."""
        if self.formula is None:
            return None
        named = formula_names(self.formula.modes)
        acting = [path for path in self.variables if path in named]
        if not acting:
            raise ProblemError("scatter.resistance: names nothing random; add a model error")
        variables = {path: self.variables[path] for path in acting}
        pairs = {pair: rho for pair, rho in self.correlations.items() if {*pair} <= {*acting}}
        constants = {path: value for path, value in self.constants.items() if path in named}
        return Strengths.of(self.formula, RandomVector(variables, pairs), constants)

    @property
    def connector_resistances(self) -> object:
        """Their `Group`, or one with the moments of their formula; None if they are fixed."""
        return self.strengths.group if self.strengths else self.variables.get(CONNECTOR_RESISTANCE)

    def governing_modes(self, samples: Samples, weights: FloatArray) -> dict[str, float]:
        """The share of the connectors that each mode of the formula governs in these girders."""
        if self.formula is None or not len(weights):
            return {}
        own = {path: np.full(len(weights), value) for path, value in self.constants.items()}
        named = formula_names(self.formula.modes)
        own |= {path: samples[path] for path in samples if path in named}
        return self.formula.shares(self.formula.held(own), weights)

    def at_mean(self) -> Beam:
        """The beam with each random field at its mean, a load sequence at that of its largest."""
        means = {path: np.array([_mean(each)]) for path, each in self.variables.items()}
        means |= {path: np.array([value]) for path, value in self.constants.items()}
        if self.formula is not None:
            means = self.formula.beam_samples(means)
        own = {path: value[0] for path, value in means.items() if path not in MODEL_UNCERTAINTIES}
        return with_values(self.loaded, own)

    def _design_loads(self) -> dict[str, float]:
        """Those of the combination that the nominal girder carries least well."""
        rows: list[Any] = design_combinations(self.beam)
        if any(map(is_load, {*self._design[0], *self._design[1], *self._design[2]})):
            rows = self.design_values.combinations(1.0)
        loads = {path: np.array([row[path] for row in rows]) for path in rows[0] if is_load(path)}
        worst = 0
        if len(rows) > 1:
            worst = int(np.argmin(girder_member(self.beam, self.resistance, 1).solve(loads)[0]))
        return {path: float(values[worst]) for path, values in loads.items()}

    def replaced(
        self, variables: Mapping[str, object], resistance: Resistance | None = None
    ) -> "RandomGirder":
        """The girder with other or further `variables`, and with those that act on `resistance`."""
        resistance = resistance or self.resistance
        idle = {p for p in self.variables if resistance == "plastic" and not PlasticMember.acts(p)}
        design: tuple[Mapping[str, Any], ...] = self._design
        characteristic, factors, psi_0 = (
            {path: value for path, value in each.items() if path not in idle} for each in design
        )
        return RandomGirder(
            self.beam,
            {p: each for p, each in (self._given | dict(variables)).items() if p not in idle},
            scatter=self.scatter,
            correlations={p: rho for p, rho in self.correlations.items() if not idle & {*p}},
            constants=self.constants,
            characteristic=characteristic,
            factors=factors,
            psi_0=psi_0,
            resistance=resistance,
            workers=self.workers,
        )

    def field(self, path: str) -> MemberField:
        """The value, unit and physical range of the field at a dotted path."""
        return self._member.field(path)

    def load_factors(self, samples: Samples) -> FloatArray:
        """Λ for samples of `variables`, by path, with nothing integrated out."""
        return bind(replace(self._member, load_factor=0.0), {}, constants=self.constants)(samples)

    def limit_state(
        self, load_factor: float = 1.0
    ) -> tuple[LimitState, dict[str, object], Correlations]:
        """Λ − `load_factor`, with its variables and their correlations.

        Standard normal variables stand in the place of the `integrated` field.
        """
        member, variables, pairs = self._member, self.variables, self.correlations
        if self._first_rupture is not None:
            member, variables = self._first_rupture, variables | self._first_rupture.variables()
            pairs = {pair: rho for pair, rho in pairs.items() if self.integrated not in pair}
        member = replace(member, load_factor=load_factor)
        return bind(member, variables, constants=self.constants), variables, pairs

    def problem(self, load_factor: float = 0.0) -> GirderProblem:
        """Λ − `load_factor` in standard normal space, with load sequences reduced exactly."""
        return GirderProblem(self._member, *self.limit_state(load_factor), self.steps)

    @property
    def steps(self) -> tuple[str, ...]:
        """How the problem was simplified, without approximation."""
        step = f"The {self.integrated} of all connectors was integrated out exactly."
        return (step,) if self.integrated else ()

    def warnings(self, method: str = "auto", load_factor: float = 1.0) -> list[str]:
        """What casts doubt on a result for this girder at `load_factor`."""
        found = model_warnings(self.beam, self.variables) if self.resistance == "model" else []
        found += [*self.beam.warnings(), *self._model.warnings(self.beam, self._given)]
        if any(load.on == "steel" and not load.constant for load in self.loaded.applied_loads):
            found += self._bare_steel_warnings(load_factor)
        if method in ("form", "sorm") and self.integrated:
            found.append(
                f"{method.upper()} is rough where {self.integrated} scatters, since many "
                "connectors can be the first to rupture; confirm the result with the method auto"
            )
        return found

    def _bare_steel_warnings(self, load_factor: float) -> list[str]:
        if load_factor <= 0 or (share := bare_steel_share(self.loaded, load_factor)) < _BARE_STEEL:
            return []
        return [
            f"at the load factor {load_factor:.3g} the loads on the bare steel use {share:.0%} of "
            "its plastic resistance, so the girder may fail as it is cast, whatever its connectors"
        ]

    def reliability(
        self, load_factor: float = 1.0, *, method: Callable[..., Result] = auto, **options: Any
    ) -> Result:
        """The probability that Λ is below `load_factor`, and its reliability index.

        Args:
            load_factor: Multiplies the loads that are not `constant`.
            method: One of `reliability.methods`, such as `form`.
            **options: Those of `method`, such as `seed` and `target_cov`.

        Returns:
            The method's result, with design points in the girder's own fields.
        """
        problem = self.problem(load_factor)
        result = method(problem.limit_state, problem.declared, **options)
        return self.in_own_fields(problem.completed(result), load_factor)

    def in_own_fields(self, result: Result, load_factor: float = 1.0) -> Result:
        """A result for `limit_state`, with the integrated field back in its design points."""
        return replace(
            result,
            design_points=tuple(self._own_point(p, load_factor) for p in result.design_points),
            steps=(*self.steps, *result.steps),
            warnings=(*result.warnings, *self.warnings(result.method, load_factor)),
        )

    def _own_point(self, point: DesignPoint, load_factor: float) -> DesignPoint:
        if self._first_rupture is None or not {*self.variables} <= {*point.values}:
            return point
        path = self._first_rupture.path
        values, alpha, importance = dict(point.values), dict(point.alpha), dict(point.importance)
        known = {name: np.array([value]) for name, value in (self.constants | values).items()}
        values[path], ruptures = self._first_rupture.limits_at(known, load_factor)
        values.pop(path + COMMON, None)
        alpha[path] = ruptures * np.hypot(alpha[path], alpha.pop(path + COMMON, 0.0))
        importance[path] += importance.pop(path + COMMON, 0.0)
        return replace(point, values=values, alpha=alpha, importance=importance)
