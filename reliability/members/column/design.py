"""A column's safety along its interaction diagram (Rackwitz and Knappe, 1974, sections 3 to 5)."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, partial

import numpy as np

from composite_fe.column import Column, largest_axial_force
from composite_fe.column.fields import column_fields, with_fields
from composite_fe.errors import InputError
from composite_fe_shared.display import Summarised
from reliability.errors import NoAnswerError, ProblemError
from reliability.limit_state import LimitState
from reliability.members.binding import bind
from reliability.members.column import rules
from reliability.members.column.member import ColumnMember, scalar_variables, without_model_factors
from reliability.members.column.scaled import SCALED_LOADS, ScaledMember
from reliability.methods import FormResult, Result, design_for_target, form
from reliability.methods.sampling.tally import Interval
from reliability.variables import RandomVector

_Analysis = Callable[[LimitState, RandomVector], Result]
# Of the mean column's capacity. From near failure the search meets the largest loads first.
_START = 0.7
_BETA_DECIMALS = 3


@dataclass(frozen=True, kw_only=True)
class LoadPoint(Summarised):
    """Mean loads on the column, with its reliability under them.

    `beta` is −Φ⁻¹(`pf`). `mode`, `alpha`, `design_values` and `partial_factors` belong to the most
    likely point of failure. The intervals are those of a sampling method.
    """

    eccentricity: float
    axial_force: float
    axial_force_interval: Interval | None
    head_moment: float
    characteristic_axial_force: float
    characteristic_head_moment: float
    beta: float | None
    beta_interval: Interval | None
    pf: float
    mode: str
    alpha: dict[str, float]
    design_values: dict[str, float]
    partial_factors: dict[str, float | None]
    warnings: tuple[str, ...] = field(repr=False)


class ColumnDesign:
    """A random column whose axial force and head moment grow together, at a mean eccentricity.

    Of these two variables only the shape counts: they are scaled, and the column's own loads play
    no part.

    Args:
        column: The column, whose numbers hold for every field that is not random.
        variables: Named by dotted path, in N, mm and MPa.
        characteristic: Replaces the 5 % fractile of a strength, the 95 % fractile of a load, the 1
            of a model uncertainty or the mean of any other variable.
        method: One of `reliability.methods`.
        workers: The most threads to use; by default one for each core.

    Raises:
        ProblemError: The eccentricity is random, or a load's mean is not positive.
        InputError: A variable names no field of the column.

    Example:
        >>> from reliability import Lognormal, Normal
        >>> column = Column(
        ...     height=3031, width=300, depth=300, cover=30, steel_area=1800,
        ...     concrete={"fc": 27.5}, steel={"fy": 451}, axial_force="600 kN",
        ... )
        >>> variables = RandomVector(
        ...     {"concrete.fc": Lognormal(27.5, cov=0.15), "head_moment": Normal(80e6, cov=0.15)}
        ... )
        >>> point = ColumnDesign(column, variables).for_beta(eccentricity=100, beta=3.7)
        >>> round(point.beta, 2)
        3.7
    """

    def __init__(
        self,
        column: Column,
        variables: RandomVector,
        *,
        characteristic: Mapping[str, float] | None = None,
        method: _Analysis = form,
        workers: int | None = None,
    ) -> None:
        unit_loads = {"axial_force": 1.0, "head_moment": 1.0, "eccentricity": None}
        self._member = ColumnMember(with_fields(column, unit_loads), workers)
        self._vector, self._method = variables, method
        self._variables = scalar_variables(variables)
        bind(self._member, variables)
        _check_variables(self._variables, characteristic or {})
        means = {path: variable.mean for path, variable in self._variables.items()}
        self._mean_column = with_fields(self._member.column, without_model_factors(means)[0])
        self._means = column_fields(self._mean_column)
        del self._means["eccentricity"]
        fractiles = {p: rules.default_characteristic(p, v) for p, v in self._variables.items()}
        self._characteristic = self._means | fractiles | dict(characteristic or {})

    @property
    def mean_column(self) -> Column:
        """The column with every variable at its mean, without axial force and head moment."""
        return with_fields(self._mean_column, dict.fromkeys(SCALED_LOADS))

    def for_beta(self, eccentricity: float, beta: float) -> LoadPoint:
        """The largest loads that have `beta`. Their design values are the paper's "best" ones.

        Args:
            eccentricity: The mean head moment over the mean axial force, in mm.
            beta: The target reliability index, above 0 and at most 8.

        Raises:
            NoAnswerError: No loads with that eccentricity have `beta`.
        """
        if not 0 < beta <= 8:
            raise ProblemError(f"beta must be above 0 and at most 8, not {beta:g}")
        start = _START * largest_axial_force(self._mean_column, eccentricity).axial_force
        quick = partial(self._analyse, partial(form, search=False), eccentricity)
        analyse = cache(partial(self._analyse, self._method, eccentricity))
        with suppress(NoAnswerError):
            start = _force_for(quick, start, beta)[0]
        first, interval = analyse(start), None
        if not isinstance(first, FormResult) and not first.pf:
            raise NoAnswerError(f"no sample fails where β is near {beta:.4g}; draw more samples")
        if not (isinstance(first, FormResult) and _meets(first, beta)):
            start, interval = _checked_force_for(analyse, start, beta, eccentricity)
        return self._point(eccentricity, start, analyse(start), interval)

    def by_rule(self, eccentricity: float, rule: rules.DesignRule) -> LoadPoint:
        """The largest loads that `rule` allows, and the reliability that they really have.

        Args:
            eccentricity: The mean head moment over the mean axial force, in mm.
            rule: The design values with which the column must hold.

        Raises:
            ProblemError: The rule names an unknown field, or its design values make no column.
        """
        values = rules.design_values(rule, self._variables, self._characteristic)
        column = self._design_column(values)
        force, moment = (values.get(path, 1.0) / self._means[path] for path in SCALED_LOADS)
        forces = [force]
        if rule.favourable_axial_factor is not None:
            ratio = self._characteristic["axial_force"] / self._means["axial_force"]
            forces.append(rule.favourable_axial_factor * ratio)
        allowed = min(
            largest_axial_force(column, eccentricity * moment / force).axial_force / force
            for force in forces
        )
        allowed /= without_model_factors(values)[1]
        return self._point(
            eccentricity, allowed, self._analyse(self._method, eccentricity, allowed), None
        )

    def simplified_rule(self, beta: float = rules.PAPER_BETA) -> rules.DesignRule:
        """The paper's rule: strengths β deviations below their means, loads 1.5 β / 3.7 above."""
        return rules.simplified_rule(self._variables, beta)

    def partial_factors(self, rule: rules.DesignRule) -> dict[str, float | None]:
        """The factors that `rule` amounts to (equation 18)."""
        values = rules.design_values(rule, self._variables, self._characteristic)
        self._design_column(values)
        return self._factors(values)

    def _factors(self, values: Mapping[str, float]) -> dict[str, float | None]:
        return {p: rules.partial_factor(p, v, self._characteristic[p]) for p, v in values.items()}

    def _design_column(self, values: Mapping[str, float]) -> Column:
        if min(values.get(path, 1.0) for path in SCALED_LOADS) <= 0:
            raise ProblemError("it gives a load a design value that is not positive")
        own, ratio = without_model_factors(values)
        own["horizontal_force"] = ratio * (self._means | own)["horizontal_force"]
        try:
            return with_fields(self._mean_column, own)
        except InputError as error:
            raise ProblemError(f"its design values make no column: {error}") from None

    def _loaded(self, eccentricity: float, force: float) -> ScaledMember:
        means = zip(SCALED_LOADS, (force, force * eccentricity), strict=True)
        return ScaledMember(self._member, {path: mean / self._means[path] for path, mean in means})

    def _analyse(self, method: _Analysis, eccentricity: float, force: float) -> Result:
        if force <= 0:
            raise ProblemError("the axial force must be positive")
        result = method(bind(self._loaded(eccentricity, force), self._vector), self._vector)
        if isinstance(result, FormResult):
            return replace(result, beta=result.generalised_beta)
        return result

    def _point(
        self, eccentricity: float, force: float, result: Result, interval: Interval | None
    ) -> LoadPoint:
        member = self._loaded(eccentricity, force)
        point = result if result.design_points else self._analyse(form, eccentricity, force)
        nearest = point.design_points[0]
        values = {path: float(value) for path, value in nearest.values.items()}
        scaled = member.scaled({path: np.array([value]) for path, value in values.items()})
        axial, moment = (member.scales[path] * self._characteristic[path] for path in SCALED_LOADS)
        return LoadPoint(
            eccentricity=eccentricity,
            axial_force=force,
            axial_force_interval=interval,
            head_moment=force * eccentricity,
            characteristic_axial_force=axial,
            characteristic_head_moment=moment,
            beta=result.beta,
            beta_interval=getattr(result, "beta_interval", None),
            pf=result.pf,
            mode=str(self._member.capacities(scaled).mode[0]),
            alpha={path: float(alpha) for path, alpha in nearest.alpha.items()},
            design_values={path: float(scaled[path][0]) for path in values},
            partial_factors=self._factors(values),
            # Here β counts all design points, so FORM's warning that it does not is untrue.
            warnings=tuple(w for w in result.warnings if "generalised_beta" not in w),
        )


def _check_variables(variables: Mapping[str, object], characteristic: Mapping[str, float]) -> None:
    if "eccentricity" in variables:
        raise ProblemError(
            "eccentricity cannot be random here: it is the ratio of the mean loads. Make "
            "head_moment random, or inclination for an imperfection"
        )
    for path in SCALED_LOADS:
        if getattr(variables.get(path), "mean", 1.0) <= 0:
            raise ProblemError(f"{path} needs a positive mean; the eccentricity gives the sense")
    for path, value in characteristic.items():
        if path not in variables or not math.isfinite(value):
            raise ProblemError(f"characteristic: {path} must be a random variable, and finite")


def _meets(result: FormResult, beta: float) -> bool:
    return round(result.beta - beta, _BETA_DECIMALS) == 0


def _force_for(
    analyse: Callable[[float], Result], start: float, beta: float
) -> tuple[float, Interval | None]:
    def trial(force: float) -> Result:
        """Ends the search once three decimals of β are right."""
        result = analyse(force)
        met = isinstance(result, FormResult) and _meets(result, beta)
        return replace(result, beta=beta) if met else result

    design = design_for_target(trial, start=start, target_beta=beta)
    return design.value, design.interval


def _checked_force_for(
    analyse: Callable[[float], Result], start: float, beta: float, eccentricity: float
) -> tuple[float, Interval | None]:
    try:
        return _force_for(analyse, start, beta)
    except NoAnswerError as error:
        few = "" if isinstance(analyse(start), FormResult) else "; or draw more samples"
        raise NoAnswerError(
            f"no loads with an eccentricity of {eccentricity:.4g} mm were found that have "
            f"β = {beta:.4g}. The column may be less safe than that under any axial force: lower "
            f"the target or the scatter, or take lognormal strengths{few}"
        ) from error
