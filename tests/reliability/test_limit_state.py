import pickle
import subprocess
import sys

import numpy as np
import pytest
import sympy

import reliability
from reliability import LimitState, NoAnswerError, Normal, ProblemError, auto, form, monte_carlo

RS = {"R": Normal(10, 1.5), "S": Normal(4, 2)}


def difference(x):
    return x["R"] - x["S"]


@pytest.mark.parametrize(
    "limit_state",
    [
        "R - S",
        sympy.Symbol("R") - sympy.Symbol("S"),
        difference,
        LimitState(difference, gradient=lambda x: {"R": 1, "S": -1}),
        pickle.loads(pickle.dumps(LimitState("k * R - S", constants={"k": 1}))),
    ],
)
def test_every_way_to_state_it_gives_the_same_index(limit_state):
    assert form(limit_state, RS).beta == pytest.approx(2.4)


def test_a_sympy_expression_has_the_values_that_sympy_gives():
    x, y = sympy.symbols("x y")
    pieces = sympy.Piecewise((x, (x > 1) & (y > 1)), (y**2, (x < 0) | (y < 0)), (sympy.E, True))
    expression = pieces + sympy.Min(x, y, 1) / 3 + sympy.Abs(x) * sympy.exp(-y) + sympy.pi
    a, b = np.random.default_rng(1).normal(1, 1, (2, 30))
    expected = [float(expression.subs({x: p, y: q})) for p, q in zip(a, b, strict=True)]
    assert LimitState(expression)({"x": a, "y": b}) == pytest.approx(expected)


def test_names_of_computer_algebra_are_ordinary():
    variables = dict.fromkeys(
        ["E", "I", "N", "S", "beta", "lambda", "gamma", "O", "σ"], Normal(1, 1)
    )
    assert form(" + ".join(variables), variables).beta == pytest.approx(3)


def test_no_gradient_is_stale_after_a_constant_changes():
    first = LimitState("k * R - S", constants={"k": 1})
    for k in (1, 2, 0.5, 1):
        result = form(first.with_constants(k=k), RS)
        assert result.beta == pytest.approx((10 * k - 4) / np.hypot(1.5 * k, 2))
        assert result.alpha["R"] == pytest.approx(1.5 * k / np.hypot(1.5 * k, 2))
    assert first.constants == {"k": 1}


@pytest.mark.parametrize("method", [form, auto])
@pytest.mark.parametrize("wrong", [{"R": 1, "S": 1}, {"R": 1, "S": -0.9}, {"R": 1}])
def test_a_wrong_gradient_is_refused(method, wrong):
    with pytest.raises(ProblemError, match=r"gradient disagrees .* by S"):
        method(LimitState(difference, gradient=lambda x: wrong), RS)


def test_a_gradient_that_is_wrong_only_in_the_tail_gives_no_wrong_number():
    def gradient(x):
        return {"R": 1, "S": np.where(x["S"] > 6.5, -2, -1)}

    with pytest.raises(ProblemError, match="gradient disagrees"):
        form(LimitState(difference, gradient=gradient), RS)


@pytest.mark.parametrize("text", ["3 - sqrt(x^2 + y^2)", "3 - abs(x)^0.5 * abs(x)^0.5 + 0*y"])
def test_an_infinite_derivative_at_the_medians_is_passed(text):
    assert form(text, dict.fromkeys("xy", Normal(0, 1))).beta == pytest.approx(3, abs=1e-4)


@pytest.mark.parametrize("method", [form, auto, monte_carlo])
def test_nan_is_an_error_that_names_the_point(method):
    with pytest.raises(NoAnswerError, match=r"NaN at R = [\d.]+, S = -"):
        method("R - sqrt(S) - 3", RS)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: form("r - S", RS), "r is neither .* did you mean `R`"),
        (lambda: form("3", RS), "uses no random variable"),
        (lambda: form(3, RS), "give a text"),
        (lambda: form(sympy.Symbol("R") > 1, RS), "not a comparison"),
        (lambda: form(sympy.zeta(sympy.Symbol("R")), RS), "zeta is not supported"),
        (lambda: form(lambda x: x["R"] < x["S"], RS), "returns bool"),
        (lambda: monte_carlo(lambda x: np.mean(x["R"]), RS), "one value for each"),
        (lambda: LimitState("R", gradient=difference), "gradient has no effect"),
        (lambda: LimitState("R", constants={"k": 1}), "constants.k is not a name"),
        (lambda: LimitState("R - k", constants={"k": np.nan}), "finite"),
        (lambda: LimitState(difference, bounds={"S": (2, 1)}), "bounds.S"),
        (lambda: form(LimitState("R - S", constants={"S": 1}), RS), "both a constant and"),
        (lambda: form("R - pi", RS | {"pi": Normal(0, 1)}), "rename"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(ProblemError, match=message):
        build()


def test_samples_outside_the_bounds_are_held_and_counted():
    held = LimitState("R - sqrt(S)^2", bounds={"S": (0, np.inf)})
    result = monte_carlo(held, RS, samples=10_000)
    count = int(result.warnings[0].split()[6])
    assert result.warnings[0].startswith("S left its physical range in")
    assert count == pytest.approx(228, abs=50)


def test_the_package_exports_its_names_without_importing_them_first():
    assert all(getattr(reliability, name).__name__ == name for name in reliability.__all__)
    check = "import sys, reliability; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
