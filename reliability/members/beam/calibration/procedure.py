"""From a girder and its scatter to the three partial factors."""

import math
from collections.abc import Mapping
from typing import Unpack

import numpy as np

from composite_fe.beam import Beam, plastic_resistance, plastic_rule_warnings
from composite_fe.errors import ConvergenceError, InputError
from reliability.arrays import FloatArray
from reliability.errors import NoAnswerError, ProblemError
from reliability.estimate import Estimate
from reliability.members.beam.calibration.ideal import ideal_factor
from reliability.members.beam.calibration.results import Achieved, Calibration, Factor
from reliability.members.beam.calibration.rule import AllowedLoad
from reliability.members.beam.design_values import DesignValues
from reliability.members.beam.first_rupture import COMMON
from reliability.members.beam.girder import RandomGirder, Resistance
from reliability.members.beam.member import ENDLESS_FACTOR, BeamMember
from reliability.members.beam.paths import CONNECTOR_RESISTANCE
from reliability.members.beam.plastic_limit_state import PlasticMember
from reliability.members.beam.scatter.model import Scatter
from reliability.methods.options import Options, Settings
from reliability.methods.tail import Tail, TailMethod
from reliability.variables import RandomVector
from reliability.variables.vector import Correlations

# EN 1994-1-1, 6.6.3.1, and EN 1990, table B2, for 50 years in class RC2.
CODE_FACTOR, TARGET_BETA = 1.25, 3.8
# The share of the ultimate load to which the beam model is converged.
_RESOLUTION = 4e-4
_TIE = 1e-10
_CURVE_POINTS, _CURVE_REACH = 13, 1.4
_METHODS = {
    "form": "FORM found the load factor at the nearest design point.",
    "importance": "Importance sampling around the design points found the load factor.",
    "subset": "Subset simulation found the load factor.",
    "monte-carlo": "Monte Carlo sampling found the load factor.",
}


def calibrate(
    beam: Beam,
    variables: RandomVector | Mapping[str, object] | None = None,
    *,
    scatter: Scatter | None = None,
    beta: float = TARGET_BETA,
    alpha: float | None = None,
    resistance: Resistance = "model",
    code_factor: float = CODE_FACTOR,
    correlations: Correlations | None = None,
    characteristic: Mapping[str, float | FloatArray] | None = None,
    factors: Mapping[str, float] | None = None,
    psi_0: Mapping[str, float] | None = None,
    method: TailMethod = "auto",
    workers: int | None = None,
    **options: Unpack[Options],
) -> Calibration:
    """Find the load factor that a girder survives with the target β, and γ_V* for each rule.

    Args:
        beam: The girder, in N and mm.
        variables: Distributions, `Group`s or `LoadSequence`s by dotted path.
        scatter: Makes the nominal girder random. `variables` replace its entries one by one.
        beta: The target reliability index.
        alpha: Scales `beta`. By default 1, and 0.8 under a scatter model with design loads.
        resistance: "model" for the beam model, or "plastic" for the plastic limit state.
        code_factor: The γ_V whose β is reported.
        correlations: Pearson's ρ by pair of paths.
        characteristic: By path, the value that the rules start from. By default it is the nominal
            one; without any, the 5 % fractile of a resistance and else the mean.
        factors: Partial factors by path, where they are not those of the Eurocodes or 1.
        psi_0: Combination factors by path, where they are not those of the loads' actions.
        method: How the load factor is found.
        workers: Caps the cores; by default all.
        **options: Of the sampling, such as `seed` and `target_cov`.

    Returns:
        The factors with their intervals, and what drives them.

    Raises:
        ProblemError: An argument does not fit.
        NoAnswerError: No trustworthy load factor was found.

    Example:
        >>> from reliability import Group, Normal
        >>> beam = Beam(
        ...     length="10 m", steel={"profile": "IPE 500", "fy": 355},
        ...     slab={"width": 2000, "depth": 160, "fc": 30},
        ...     connectors={"count": 50, "stiffness": 1e5, "resistance": 1e5},
        ...     loads=[{"type": "uniform", "value": 1}],
        ... )
        >>> strengths = {"connectors.resistance": Group(Normal(1e5, cov=0.1), 50, correlation=1)}
        >>> result = calibrate(beam, strengths, resistance="plastic", method="form")
        >>> round(result.gamma_v["plastic"].value, 2)  # (1 − 1.645 V) / (1 − 3.8 V)
        1.35
    """
    girder = RandomGirder(
        beam,
        variables,
        scatter=scatter,
        correlations=correlations,
        characteristic=characteristic,
        factors=factors,
        psi_0=psi_0,
        resistance=resistance,
        workers=workers,
    )
    return calibrate_girder(girder, beta, alpha, code_factor, method, options)


def calibrate_girder(
    girder: RandomGirder,
    beta: float,
    alpha: float | None,
    code_factor: float,
    method: TailMethod,
    options: Options,
) -> Calibration:
    """`calibrate`, for a girder that is already built."""
    alpha = girder.alpha if alpha is None else alpha
    check_target(beta, alpha, code_factor)
    sampling = Settings.of(options, method)
    beam, values, problem = girder.beam, girder.design_values, girder.problem()
    rules, gamma_v = _rules(values, girder.workers)

    resolution = _RESOLUTION * abs(problem.at_origin())
    tail = Tail(problem, alpha * beta, method, sampling, resolution)
    survived = tail.quantile
    if survived.value > ENDLESS_FACTOR / 1e3:
        raise NoAnswerError("the girder meets no limit at any load; give it a slip or strain limit")
    gamma_v |= {rule.name: rule.factor(survived) for rule in rules}
    main = rules[0] if rules else None
    at = gamma_v[main.name].value or code_factor if main else code_factor
    warnings = [*values.warnings(), *girder.warnings(method, survived.value)]
    counted, overload = None, None
    if main is not None and main.name == "plastic":
        counted = plastic_resistance(beam, values.of_beam(at)).counted
        by_code = plastic_rule_warnings(beam, values.of_beam(code_factor))
        found = plastic_rule_warnings(beam, values.of_beam(at))
        warnings += by_code or [f"With γ_V* = {at:.3g}: {text}" for text in found]
        p_rk = np.asarray(values.characteristic[CONNECTOR_RESISTANCE])
        ideal = ideal_factor(girder.connector_resistances, p_rk, counted, tail.beta)
        gamma_v["ideal_plastic"] = ideal
        if ideal.value is not None and survived.value > 0:
            overload = main.load_factor(ideal.value) / survived.value - 1
    if main is not None and gamma_v[main.name].value is None:
        warnings.append(f"gamma_v.{main.name}: {gamma_v[main.name].reason}")

    steps = [*problem.steps, _METHODS[tail.method]]
    if tail.correction:
        steps.append(
            f"The samples were solved on a coarse model, and corrected by "
            f"{tail.correction.evaluations} solves of the beam model. The intervals allow for that."
        )
    (points, weights), vector = tail.failing_points(), problem.variables
    return Calibration(
        target_beta=tail.beta,
        load_factor=survived,
        gamma_v={name: gamma_v[name] for name in ("plastic", "model", "ideal_plastic")},
        achieved=_achieved(main, code_factor, tail, sample_more=True) if main else None,
        sensitivity=_sensitivity(main, at, tail) if main else None,
        curve=tuple(
            point
            for rule in rules
            for point in _curve(rule, gamma_v[rule.name].value, code_factor, tail)
        ),
        importance=tail.importances(lambda name: name.removesuffix(COMMON)),
        counted_connectors=None if counted is None else len(counted),
        ideal_overload=overload,
        characteristic=values.characteristic,
        factors=values.factors,
        governing_modes=girder.governing_modes(vector.split(vector.from_standard(points)), weights),
        method=tail.method,
        steps=tuple(steps),
        cov=tail.cov,
        samples=tail.samples,
        evaluations=problem.solves + sum(r.evaluations for r in rules if r.name == "model"),
        warnings=(*tail.warnings, *problem.warnings(), *warnings),
    )


def check_target(beta: float, alpha: float, code_factor: float) -> None:
    if not 0 < alpha <= 1:
        raise ProblemError(f"alpha must lie above 0 and at most at 1, not {alpha:g}")
    if not 0 < beta <= 8:
        raise ProblemError(f"beta must lie above 0 and at most at 8, not {beta:g}")
    if not 0 < code_factor < math.inf:
        raise ProblemError(f"code_factor must be a positive number, not {code_factor:g}")


def _rules(
    values: DesignValues, workers: int | None
) -> tuple[list[AllowedLoad], dict[str, Factor]]:
    """The rules that apply, the plastic one first, and for the others the reason."""
    rules, missing = [], {}
    try:
        rules.append(AllowedLoad("plastic", PlasticMember(values.beam, as_rule=True), values))
    except InputError as error:
        if all(load.constant or not load.value for load in values.beam.applied_loads):
            raise InputError(
                "beam.loads: a calibration needs a load that is not `constant`"
            ) from None
        missing = dict.fromkeys(("plastic", "ideal_plastic"), Factor(None, reason=str(error)))
    try:
        rules.append(AllowedLoad("model", BeamMember(values.beam, workers), values))
    except ConvergenceError:
        reason = "the load path with design values could not be followed"
        missing["model"] = Factor(None, reason=reason)
    return rules, missing


def _achieved(rule: AllowedLoad, gamma: float, tail: Tail, sample_more: bool) -> Achieved:
    allowed = rule.load_factor(gamma)
    # A girder that just carries the load is safe, which matters where the two share a plateau.
    threshold = allowed * (1 - _TIE)
    beta = (tail.beta_at if sample_more else tail.known_beta)(threshold) if allowed > 0 else None
    if beta is None:
        return Achieved(rule.name, gamma, allowed, None)
    return Achieved(rule.name, gamma, allowed, beta.value, beta.interval)


def _sensitivity(rule: AllowedLoad, gamma: float, tail: Tail) -> Estimate | None:
    threshold, slope = rule.load_factor(gamma), rule.slope(gamma)
    if threshold <= 0:
        return None
    # Near full connection the rule and the tail both bend, and a product of their slopes misleads.
    direct = slope and tail.method != "form" and tail.slope(threshold, rule.inverse)
    if direct:
        return direct
    if (by_load := tail.slope(threshold)) is None:
        return None
    ends = sorted(slope * end + 0.0 for end in by_load.interval or ())
    return Estimate(slope * by_load.value + 0.0, (ends[0], ends[1]) if ends else None)


def _curve(rule: AllowedLoad, own: float | None, code_factor: float, tail: Tail) -> list[Achieved]:
    """Around the rule's `own` γ_V* and the code's factor, as far as the samples reach."""

    def reached(gammas: list[float]) -> list[Achieved]:
        allowed = rule.load_factors(gammas)
        if rule.name == "model":
            # On the plateau that rule and samples share, only the solver's noise would give β.
            top = max(rule.known.values()) * (1 - _RESOLUTION)
            gammas = [gamma for gamma, load in zip(gammas, allowed, strict=True) if load < top]
        points = (_achieved(rule, gamma, tail, sample_more=False) for gamma in gammas)
        return [point for point in points if point.beta is not None]

    marks = [own or code_factor, code_factor]
    scanned = np.geomspace(min(marks) / _CURVE_REACH, max(marks) * _CURVE_REACH, _CURVE_POINTS)
    if tail.method == "form":  # each point costs a search, and none is out of reach
        return reached(sorted({*scanned[::2].tolist(), *marks}))
    found = [point.gamma_v for point in reached(sorted({*scanned.tolist(), *marks}))]
    if not found:
        return []
    step = scanned[1] / scanned[0]
    ends = max(found[0] / step, scanned[0]), min(found[-1] * step, scanned[-1])
    return reached(sorted({*np.geomspace(*ends, 2 * _CURVE_POINTS).tolist(), *marks}))
