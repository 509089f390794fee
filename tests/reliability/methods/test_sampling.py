import pickle
import re
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtr

from reliability import (
    Exponential,
    Gumbel,
    LimitState,
    NoAnswerError,
    Normal,
    ProblemError,
    Uniform,
    adaptive_sampling,
    auto,
    form,
    importance_sampling,
    monte_carlo,
    subset_simulation,
)
from reliability.methods.sampling.mixture import Component, Mixture
from validation.misleading_problems import MISLEADING
from validation.reliability_problems import PROBLEMS

XY = dict.fromkeys("xy", Normal(0, 1))
RARE_EVENT = [auto, importance_sampling, adaptive_sampling, subset_simulation]
SAMPLERS = [monte_carlo, *RARE_EVENT]


class Elsewhere(ThreadPoolExecutor):
    """Like another machine, it shares no object with the caller."""

    def submit(self, *call):
        return super().submit(*pickle.loads(pickle.dumps(call)))


def assert_close(result, pf):
    """Within four of its own standard errors, which are as small as was asked."""
    assert result.cov <= 0.05
    assert abs(np.log(result.pf / pf)) < 4 * result.cov


@pytest.mark.parametrize("name", PROBLEMS)
def test_auto_on_the_public_benchmark(name):
    problem = PROBLEMS[name]
    result = auto(problem.limit_state, problem.variables, seed=1)
    assert_close(result, problem.pf)
    assert result.evaluations < 200_000 and not result.warnings


@pytest.mark.parametrize("name", MISLEADING)
def test_auto_is_not_misled(name):
    problem = MISLEADING[name]
    assert_close(auto(problem.limit_state, problem.variables, seed=1), problem.pf)


@pytest.mark.parametrize("method", [monte_carlo, auto, subset_simulation])
def test_intervals_cover_the_answer_at_their_stated_rate(method):
    """At 80 %, an interval that is too wide shows as clearly as one that is too narrow."""
    reach = 2 if method is monte_carlo else 3
    pf, runs = 1 - (1 - 2 * ndtr(-reach)) * ndtr(reach), 80

    def margin(x):
        return reach - np.maximum(abs(x["x"]), x["y"])

    options = {"target_cov": 0.1, "confidence": 0.8}
    results = [method(margin, XY, seed=seed, **options) for seed in range(runs)]
    covered = sum(low <= pf <= high for low, high in (r.pf_interval for r in results))
    low, high = stats.binom.interval(0.998, runs, 0.8)
    assert low <= covered <= high
    estimates = [result.pf / pf for result in results]
    assert abs(np.mean(estimates) - 1) < 3.5 * stats.sem(estimates)


def test_intervals_of_the_moments_cover_for_a_skewed_margin():
    runs = 200
    found = [
        monte_carlo(
            "x - 0.2", {"x": Exponential(1)}, samples=1000, seed=seed, confidence=0.8
        ).margin
        for seed in range(runs)
    ]
    for name, exact in (("mean", 0.8), ("std", 1.0), ("beta", 0.8)):
        intervals = [getattr(moments, f"{name}_interval") for moments in found]
        low, high = stats.binom.interval(0.998, runs, 0.8)
        assert low <= sum(a <= exact <= b for a, b in intervals) <= high, name


@pytest.mark.parametrize("method", SAMPLERS)
def test_certain_failure_is_a_result(method):
    result = method("x - 5000", XY, samples=1000)
    assert (result.pf, result.beta, result.pf_interval[1]) == (1, None, 1)
    assert any("every sample failed" in warning for warning in result.warnings)


@pytest.mark.parametrize("method", [monte_carlo, auto, adaptive_sampling, subset_simulation])
def test_impossible_failure_gives_a_bound_and_no_index(method):
    result = method("R - S", {"R": Uniform(2, 3), "S": Uniform(0, 1)}, samples=1000)
    assert (result.pf, result.beta) == (0, None)
    assert 0 < result.pf_interval[1] <= 1 - 0.025 ** (1 / 1000) + 1e-12
    assert "no sample failed" in result.warnings[-1]


def test_auto_finds_a_negative_index_far_out():
    result = auto("abs(x) - 5", XY)
    assert result.beta == pytest.approx(stats.norm.ppf(2 * ndtr(-5)), abs=0.03)


def test_a_margin_of_exactly_zero_is_safe_even_where_survival_is_sampled():
    result = auto("floor(x) - 3", XY)
    assert 1 - result.pf == pytest.approx(ndtr(-3), rel=0.1)


def test_adaptive_sampling_keeps_all_four_branches():
    problem = PROBLEMS["four-branch"]
    margin = LimitState(problem.limit_state)
    for seed in range(3):
        assert_close(
            adaptive_sampling(lambda x: margin(x), problem.variables, seed=seed), problem.pf
        )


def test_auto_declines_where_it_sees_failure_that_it_cannot_sample():
    with pytest.raises(NoAnswerError, match="fails with every variable at its median"):
        auto("where(x == 0, -1, 1)", XY)


def test_auto_declines_when_blind_spots_cannot_be_learnt(monkeypatch):
    monkeypatch.setattr("reliability.methods.sampling.proposal.Proposal._fit", lambda *_: None)
    problem = MISLEADING["a jump in a sum of 20 behind a plane"]
    with pytest.raises(NoAnswerError, match="places that sampling does not reach"):
        auto(problem.limit_state, problem.variables, max_samples=3000)


@pytest.mark.parametrize("as_function", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_a_limit_state_may_be_undefined_where_no_probability_lies(as_function, seed):
    """It fails below x = −3.5, and has no value below x = −5.5."""
    root = LimitState("sqrt(x + 5.5) - sqrt(2) + 0 * y")
    result = auto((lambda x: root(x)) if as_function else root, XY, seed=seed)
    assert_close(result, ndtr(-3.5))
    bound = float(re.search(r"undefined with a probability below (\S+),", result.warnings[0])[1])
    assert 0.8 < bound / ndtr(-5.5) < 2


@pytest.mark.parametrize("method", SAMPLERS)
def test_a_limit_state_that_is_undefined_where_it_matters_has_no_answer(method):
    with pytest.raises(NoAnswerError, match=r"NaN at x = .*, y = -"):
        method("2.5 - x + 0 * sqrt(y + 2.5)", XY)


def test_a_start_is_refused_where_it_would_be_ignored():
    with pytest.raises(ProblemError, match="start has no effect"):
        monte_carlo("2 - x", XY, start=form("2 - x", XY).design_points)


def test_evaluations_count_every_sample_that_the_function_saw():
    for method in [form, *SAMPLERS]:
        sizes = []

        def margin(x, sizes=sizes):
            sizes.append(len(x["x"]))
            return 2.5 - x["x"] * x["y"]

        assert method(margin, XY).evaluations == sum(sizes)


def test_the_seed_alone_fixes_the_numbers():
    variables = {"x": Gumbel(0, 1), "y": Normal(0, 1)}
    with ThreadPoolExecutor(3) as threads, Elsewhere(1) as process:
        for method in SAMPLERS:
            first, *others = (
                method("4 - x - y", variables, seed=3, executor=executor)
                for executor in (None, threads, process)
            )
            for other in others:
                assert (other.convergence, other.evaluations) == (
                    first.convergence,
                    first.evaluations,
                )
            assert method("4 - x - y", variables, seed=4).pf != first.pf


def test_ten_million_samples_in_bounded_memory():
    tracemalloc.start()
    try:
        result = monte_carlo("3 - x", XY, samples=10**7)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 10e6
    assert result.evaluations == 10**7
    assert_close(result, ndtr(-3))


@pytest.mark.parametrize("method", SAMPLERS)
def test_each_option_has_its_effect(method):
    def run(**options):
        return method("2 - x", XY, **options)

    assert run(samples=1234).samples == 1234
    assert run(target_cov=0.015).cov <= 0.015
    short = run(target_cov=0.001, max_samples=3000)
    assert short.samples <= 3000 and "short of the target" in short.warnings[-1]
    wide, narrow = (np.diff(run(confidence=level).pf_interval) for level in (0.99, 0.5))
    assert wide / narrow == pytest.approx(2.576 / 0.674, rel=0.1)
    reports = []
    result = run(progress=lambda *report: reports.append(report))
    assert reports[-1][1:] == (result.samples, result.samples)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"samples": 100, "target_cov": 0.1}, ProblemError, "target_cov has no effect"),
        ({"samples": 100, "max_samples": 100}, ProblemError, "max_samples has no effect"),
        ({"samples": 1.5}, ProblemError, "whole number"),
        ({"seed": -1}, ProblemError, "whole number"),
        ({"confidence": 95}, ProblemError, "between 0 and 1"),
        ({"sample": 100}, TypeError, "did you mean `samples`"),
    ],
)
def test_an_option_that_cannot_work_is_refused(options, error, message):
    with pytest.raises(error, match=message):
        auto("2 - x", XY, **options)


def test_a_solver_that_fails_on_a_sample_stops_the_run():
    def margin(x):
        if (x["y"] > 2).any():
            raise RuntimeError("did not converge")
        return 3 - x["x"]

    for method in SAMPLERS:
        with pytest.raises(RuntimeError, match="did not converge"):
            method(margin, XY)


def test_the_kept_sample_answers_for_other_thresholds():
    sample = auto("4 - x", XY).sample
    assert sample.probability(-0.3) == pytest.approx(ndtr(-4.3), rel=0.1)
    assert sample.quantile(ndtr(-4.3)) == pytest.approx(-0.3, abs=0.03)


def test_a_mixture_draws_from_the_density_that_it_weighs_by():
    axis = np.array([[0.6, 0.8, 0.0]])
    parts = [Component(np.array([1.0, 0, 0]), axis, np.array([0.5]), 1.3), Component(-np.ones(3))]
    mixture = Mixture(parts, np.array([3.0, 1.0]))
    covariance = 1.3**2 * np.eye(3) + (0.5**2 - 1.3**2) * axis.T @ axis
    u = mixture.draw(np.random.default_rng(1), 50_000)
    density = 0.75 * stats.multivariate_normal.pdf(u, [1, 0, 0], covariance)
    density += 0.25 * stats.multivariate_normal.pdf(u, -np.ones(3))
    weights = np.exp(mixture.log_weights(u))
    np.testing.assert_allclose(weights, stats.norm.pdf(u).prod(axis=1) / density)
    assert weights.mean() == pytest.approx(1, abs=0.03)
