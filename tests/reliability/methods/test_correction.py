"""Quantiles from a corrected approximation, against closed form."""

from dataclasses import dataclass

import numpy as np
import pytest
from scipy import optimize, special, stats

from reliability.members import bind
from reliability.members.member import MemberField
from reliability.methods.options import Settings
from reliability.methods.problem import StandardProblem
from reliability.methods.tail import Tail
from reliability.variables import Normal

VARIABLES = dict.fromkeys(("a", "b", "c"), Normal(0, 1))
BETA = 3.0


@dataclass(frozen=True)
class Model:
    """10 + `offset` + a + `tilt` b, and a second mode at c = −`second` that shows only late."""

    offset: float = 0.0
    tilt: float = 0.0
    second: float = np.inf
    cheaper: tuple = ()
    solves: list | None = None
    has_modes = True

    def field(self, path):
        return MemberField(0.0, "")

    def _modes(self, samples):
        first = 10 + self.offset + samples["a"] + self.tilt * samples["b"]
        return first, 7 + 8 * (samples["c"] + min(self.second, 50))

    def margin(self, samples):
        if self.solves is not None:
            self.solves.append(len(samples["a"]))
        return np.minimum(*self._modes(samples))

    def margin_gradient(self, samples):
        first = np.less(*self._modes(samples))
        return self.margin(samples), {"a": 1.0 * first, "b": self.tilt * first, "c": 8.0 * ~first}

    def utilisation(self, samples):
        modes = np.column_stack(self._modes(samples))
        return np.exp(0.1 * (modes.min(axis=1, keepdims=True) - modes))

    def lower_bound(self):
        return None

    def scaling(self):
        return {}, 0.0

    def _approximations(self):
        return [(each, 0.01) for each in self.cheaper]


def tail_of(model, **options):
    problem = StandardProblem(bind(model, VARIABLES), VARIABLES)
    return Tail(problem, BETA, "auto", Settings(**options))


def holds(estimate, value):
    return estimate.interval[0] <= value <= estimate.interval[1]


def test_intervals_cover_though_the_approximation_is_off_and_blind_to_a_variable():
    # Its own quantile is 7.4. Shifting it by its mean error alone would give 7.0.
    model, runs = Model(tilt=0.12, cheaper=(Model(offset=0.4),)), 60
    exact = 10 - BETA * np.hypot(1, 0.12)
    tails = [tail_of(model, seed=seed, confidence=0.8) for seed in range(runs)]
    assert sum(bool(tail.correction) for tail in tails) > 0.8 * runs
    assert max(tail.cov for tail in tails) <= 0.05
    assert np.mean([tail.quantile.value for tail in tails]) == pytest.approx(exact, abs=0.007)
    covered = sum(holds(tail.quantile, exact) for tail in tails)
    assert stats.binomtest(covered, runs, 0.8).pvalue > 0.005


@pytest.mark.parametrize("beta", [1.6, 2.5, 3.6, 4.5])
def test_other_thresholds_are_corrected_too(beta):
    tail = tail_of(Model(tilt=0.1, cheaper=(Model(offset=-0.3),)), confidence=0.99)
    assert holds(tail.beta_at(10 - beta * np.hypot(1, 0.1)), beta)


def test_a_good_approximation_leaves_few_solves_to_the_model():
    model = Model(tilt=0.02, cheaper=(Model(offset=0.2),), solves=[])
    tail = tail_of(model)
    assert tail.correction.evaluations <= sum(model.solves) < 140 < tail.samples / 10


def test_a_better_approximation_replaces_the_first():
    model = Model(tilt=0.5, cheaper=(Model(), Model(offset=1.0, tilt=0.5)), solves=[])
    tail = tail_of(model, confidence=0.99)
    assert holds(tail.quantile, 10 - BETA * np.hypot(1, 0.5))
    assert tail.correction.shifts == pytest.approx(-1.0)
    assert sum(model.solves) < 260


def test_an_approximation_that_scatters_too_much_is_left_alone():
    tail = tail_of(Model(tilt=0.8, cheaper=(Model(),)), confidence=0.99)
    assert tail.correction is None
    assert holds(tail.quantile, 10 - BETA * np.hypot(1, 0.8))


@pytest.mark.parametrize("seed", range(3))
def test_a_failure_mode_that_the_approximation_lacks_is_found(seed):
    def excess(value):
        safe = special.ndtr(10 - value) * special.ndtr(3.1 - (value - 7) / 8)
        return 1 - safe - special.ndtr(-BETA)

    tail = tail_of(Model(second=3.1, cheaper=(Model(offset=0.1),)), seed=seed, confidence=0.99)
    assert tail.correction is None
    assert holds(tail.quantile, optimize.brentq(excess, 5, 7))


def test_an_approximation_that_is_the_model_needs_no_correction():
    tail = tail_of(Model(cheaper=(Model(),)), confidence=0.99)
    assert tail.correction is None
    assert holds(tail.quantile, 10 - BETA)


def test_a_fixed_number_of_samples_are_all_the_models_own():
    model = Model(cheaper=(Model(offset=0.2),), solves=[])
    assert tail_of(model, samples=1000).correction is None
    assert sum(model.solves) > 1000
