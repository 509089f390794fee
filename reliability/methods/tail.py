"""A far quantile of a limit state, and the reliability at the thresholds around it."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, Unpack, get_args

import numpy as np
from scipy import special

from composite_fe_shared.display import Summarised
from reliability.arrays import FloatArray
from reliability.errors import NoAnswerError, ProblemError
from reliability.estimate import Estimate
from reliability.methods.aim import Aim
from reliability.methods.correction import Approximation
from reliability.methods.driver import Estimation
from reliability.methods.options import Options, Settings
from reliability.methods.problem import StandardProblem, Variables
from reliability.methods.sampling.sample import Correction, WeightedSample
from reliability.methods.sampling.sampler import Sampler
from reliability.methods.sampling.tally import Interval, Tally
from reliability.methods.search.design_points import describe
from reliability.methods.search.global_search import Search
from reliability.methods.search.inverse import search_at_index

TailMethod = Literal["auto", "form", "importance", "subset", "monte-carlo"]

_LARGEST_BETA = 8.0  # of a threshold beside the aim, which is not worth more
_RANGE = -1.0, 10.0  # of the aim; below it, the upper tail would be the rare one
# An estimate beside the aim is shown if it rests on this many failures, to this CoV.
_LEAST_FAILURES, _LARGEST_COV = 20, 0.2
# This far below its own β, an importance sample has weights too uneven to tell its error. This
# far above it, other ways to fail may govern, of which the sample has seen nothing.
_REACH, _DEPTH = 1.75, 0.9
_SUBSET_DEPTH = 2.5  # each further unit of β costs more levels, and more runs of them
_SIDE_COV = 0.1  # about 0.03 in β, which is enough beside the aim
_FAILING_POINTS = 32  # each costs a gradient; they give an importance to a few per cent


@dataclass(frozen=True, kw_only=True)
class QuantileResult(Summarised):
    """The `value` that `quantile` finds.

    `cov` is that of the probability at `value`. FORM has neither it nor an `interval`.
    """

    value: float
    interval: Interval | None
    cov: float | None
    method: str
    evaluations: int
    warnings: tuple[str, ...]


def quantile(
    limit_state: Any,
    variables: Variables,
    *,
    beta: float,
    method: TailMethod = "auto",
    **options: Unpack[Options],
) -> QuantileResult:
    """The value that `limit_state` stays below with the probability Φ(−`beta`), for β up to 10.

    It searches for hidden failure modes as `auto` does.

    Args:
        limit_state: A text, a function or a `LimitState`.
        variables: Distributions or `Group`s by name, or a `RandomVector`.
        beta: The index of the probability.
        method: "auto", "importance", "subset", "monte-carlo" or "form".
        **options: Those of `auto`. `target_cov` applies to the probability at the value.

    Returns:
        The value in the limit state's unit, with its interval.

    Example:
        >>> from reliability import Normal
        >>> round(quantile("a + b", {"a": Normal(30, 3), "b": Normal(10, 4)}, beta=4).value)
        20
    """
    problem = StandardProblem(limit_state, variables)
    tail = Tail(problem, beta, method, Settings.of(options, method))
    return QuantileResult(
        value=tail.quantile.value,
        interval=tail.quantile.interval,
        cov=tail.cov,
        method=tail.method,
        evaluations=problem.evaluations,
        warnings=(*tail.warnings, *problem.sample_warnings()),
    )


class Tail:
    """Finds the `quantile` at Φ(−`beta`), and then answers for other thresholds.

    `method` is the one that gave it. Differences below `resolution` are the limit state's noise.
    A slow model is sampled through an approximation, which then has a `correction`.
    """

    def __init__(
        self,
        problem: StandardProblem,
        beta: float,
        method: TailMethod,
        options: Settings,
        resolution: float = 0.0,
    ) -> None:
        if method not in get_args(TailMethod):
            raise ProblemError(
                f"method must be one of {', '.join(get_args(TailMethod))}, not {method}"
            )
        if not _RANGE[0] <= beta <= _RANGE[1]:
            raise ProblemError(
                f"beta must lie between {_RANGE[0]:g} and {_RANGE[1]:g}, not {beta:g}"
            )
        self.problem, self.beta, self.options, self._asked = problem, beta, options, method
        self.method: str = method
        self.cov: float | None = None
        self.samples = 0
        self.correction: Correction | None = None
        self._approximations: Sequence[Approximation] = ()
        self._known: list[tuple[WeightedSample, float, float]] = []
        aim = Aim(beta, resolution)
        problem.at_origin()
        if method == "form":
            self._search = search_at_index(
                problem, aim, options.progress, options.starts(problem), Search
            )
            self.quantile, self.warnings = self._first_order()
            return
        if method == "auto" and not options.samples:
            self._approximations = problem.approximations()
        found = Estimation(problem, aim, method, options, self._approximations)
        self._approximations = found.approximations
        self.correction = found.sampler.sample.correction
        sampler, self._start = found.sampler, describe(found.search) if found.search else ()
        self._keep(sampler, 0.0, beta)
        self.method, self.cov = sampler.method, sampler.tally.cov if sampler.tally.failures else 0.0
        low, high = aim.interval(sampler.sample, sampler.tally, found.unseen)
        self.quantile = Estimate(sampler.sample.quantile(aim.probability), (low, high))
        self.warnings = [*found.precision_warnings(), *found.warnings]

    def _first_order(self) -> tuple[Estimate, list[str]]:
        search = self._search
        if not search.points or abs(search.points[0].distance - self.beta) > 0.02:
            raise NoAnswerError(
                "FORM found no design point: no variable acts, or not smoothly; use the method auto"
            )
        several = (
            f"FORM counts only the nearest of several design points; together they lower β from "
            f"{self.beta:.3g} to about {search.index:.3g}. Sampling counts them all"
        )
        return Estimate(search.problem.threshold), [several] * (search.index < self.beta - 0.02)

    def _first_order_at(self, threshold: float, least: float) -> Estimate | None:
        """None where the tangent plane puts β below `least` or out of range."""
        search, nearest = self._search, self._search.points[0]
        guess = self.beta + (search.problem.threshold - threshold) / search.slope(nearest)
        if not least < guess < _LARGEST_BETA + 1:
            return None
        search = search.at(self.problem.shifted(threshold))
        return Estimate(search.sign * search.points[0].distance) if search.points else None

    def _keep(self, sampler: Sampler, threshold: float, beta: float) -> None:
        sample = sampler.sample.shifted(threshold)
        floor, top = -math.inf, sample.ceiling
        if sampler.method == "importance":
            floor, top = (sample.quantile(special.ndtr(d - beta)) for d in (-_DEPTH, _REACH))
        self._known.append((sample, floor, min(top, sample.ceiling)))
        self.samples += sampler.tally.count
        # A value of exactly zero means nothing here.
        self.problem.account.counts.pop("zeros", None)

    def _best(self, threshold: float) -> tuple[WeightedSample, Tally, float] | None:
        """The sample that knows most about `threshold`, if any knows enough, and its top."""
        usable = [
            (sample, tally, top)
            for sample, floor, top in self._known
            if floor <= threshold <= top
            and (tally := sample.tally(threshold, self.options.confidence)).cov <= _LARGEST_COV
            and tally.effective_failures >= _LEAST_FAILURES
            and math.isfinite(tally.beta)
        ]
        return min(usable, key=lambda entry: entry[1].cov, default=None)

    def known_beta(self, threshold: float) -> Estimate | None:
        """The index of the limit state against `threshold`, if no further samples are needed."""
        if self.method == "form":
            return self._first_order_at(threshold, 0.0)
        best = self._best(threshold)
        return best and Estimate(best[1].beta, best[1].beta_interval())

    def beta_at(self, threshold: float) -> Estimate | None:
        """As `known_beta`, with more samples if need be. None if it is out of their reach."""
        if self._asked == "form":
            return self._first_order_at(threshold, -_LARGEST_BETA)
        if (known := self.known_beta(threshold)) or self._asked == "monte-carlo":
            return known
        by_subset = self.method == "subset"
        options = replace(
            self.options,
            samples=None,
            target_cov=max(self.options.cov, _SIDE_COV * (1.5 if by_subset else 1.0)),
            max_samples=4 * max(2000, self._known[0][0].draws),
            start=self._start,
            key=(len(self._known),),
        )
        problem = self.problem.shifted(threshold)
        made = self.correction
        shift = float(np.interp(threshold, made.values, made.shifts)) if made else 0.0
        cheaper = [(each.shifted(threshold - shift), cost) for each, cost in self._approximations]
        aim = Aim(farthest=self.beta + _SUBSET_DEPTH if by_subset else _LARGEST_BETA)
        try:
            if by_subset and not Sampler(problem, aim, options, "subset").draw(300).tally.failures:
                return None
            found = Estimation(
                problem, aim, "subset" if by_subset else self._asked, options, cheaper
            )
        except NoAnswerError:
            return None
        tally = found.sampler.tally
        if not (
            tally.cov <= _LARGEST_COV
            and np.ptp(tally.beta_interval()) < 0.5
            and abs(tally.beta) < _LARGEST_BETA
        ):
            return None
        self.warnings += found.warnings
        if found.is_survival:
            return Estimate(-tally.beta, (-tally.beta_interval()[1], -tally.beta_interval()[0]))
        self._keep(found.sampler, threshold, tally.beta)
        return Estimate(tally.beta, tally.beta_interval())

    def slope(
        self, threshold: float, coordinate: Callable[[float], float | None] = float
    ) -> Estimate | None:
        """dβ / d`threshold`, over the range in which the probability falls to a third.

        A sampled slope can be taken by another `coordinate`, a function of the threshold.
        """
        if self.method == "form":
            search = self._search.at(self.problem.shifted(threshold))
            return Estimate(-1 / search.slope(search.points[0])) if search.points else None
        if (best := self._best(threshold)) is None:
            return None
        sample, tally, top = best
        low = sample.quantile(tally.pf / math.sqrt(3))
        high = min(sample.quantile(min(tally.pf * math.sqrt(3), (1 + tally.pf) / 2)), top)
        if not low < high < math.inf:
            return None
        # The range may end on a plateau, whose probability is a jump and no part of the slope.
        high -= 1e-6 * (high - low)
        lower, higher = (
            np.bincount(sample.families, np.exp(sample.log_weights) * (sample.values <= end))
            for end in (low, high)
        )
        start, end = coordinate(low), coordinate(high)
        if start is None or end is None or start == end:
            return None
        log_ratio = math.log(higher.sum() / lower.sum())
        # A correction's errors at the two ends are taken to be independent, which overstates them.
        added = [sample.tally(end, 0.5).added_cov for end in (low, high)]
        if math.inf in added:
            return None
        width = self._normal * math.hypot(*(higher / higher.sum() - lower / lower.sum()), *added)
        # Mills' ratio turns a change of ln pf into one of β.
        scale = math.exp(tally.log_pf + tally.beta**2 / 2) * math.sqrt(2 * math.pi) / (end - start)
        least, most = sorted(-scale * (log_ratio + side * width) for side in (-1, 1))
        return Estimate(-scale * log_ratio, (least, most))

    @property
    def _normal(self) -> float:
        return float(special.ndtri((1 + self.options.confidence) / 2))

    def failing_points(self) -> tuple[FloatArray, FloatArray]:
        """Points that stand for failure at the quantile, and how often each was picked."""
        if self.method == "form":
            return self._search.points[0].u[None], np.ones(1)
        points, weights = self._known[0][0].failing(self.quantile.value)
        marks = (np.arange(_FAILING_POINTS * bool(len(points))) + 0.5) / _FAILING_POINTS
        picks = np.searchsorted(np.cumsum(weights), marks * weights.sum())
        picks, repeats = np.unique(picks, return_counts=True)
        return points[picks], repeats.astype(float)

    def importances(self, owner: Callable[[str], str] = str) -> dict[str, Estimate]:
        """Each variable's share of the squared gradient, averaged over failure; the largest first.

        Variables with the same `owner` count as one.
        """
        (points, weights), variables = self.failing_points(), self.problem.variables
        problem = self._approximations[0][0] if self._approximations else self.problem
        slopes = problem.gradients(points) if len(points) else points
        squares = np.array([variables.dependence.symmetric_root(row) ** 2 for row in slopes])
        if not len(usable := np.flatnonzero([0 < row.sum() < np.inf for row in squares])):
            return {}
        squares, weights = squares[usable], weights[usable] / weights[usable].sum()
        shares: dict[str, FloatArray] = defaultdict(lambda: np.zeros(len(usable)))
        for name, part in variables.split(squares / squares.sum(axis=1, keepdims=True)).items():
            shares[owner(name)] += part.reshape(len(part), -1).sum(axis=1)
        means = {}
        for name, values in shares.items():
            mean = float(weights @ values)
            width = self._normal * math.sqrt(float(weights**2 @ (values - mean) ** 2))
            interval = max(mean - width, 0.0), min(mean + width, 1.0)
            means[name] = Estimate(mean, None if self.method == "form" else interval)
        return dict(sorted(means.items(), key=lambda item: -item[1].value))
