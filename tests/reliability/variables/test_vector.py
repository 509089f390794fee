import numpy as np
import pytest
from scipy import linalg

from reliability.errors import ProblemError
from reliability.variables import Group, Gumbel, Lognormal, Normal, RandomVector, Uniform, Weibull
from reliability.variables.nataf import normal_correlation


def normal_matrix(vector):
    factor = vector.dependence.correlate(np.eye(vector.dimension))
    return factor.T @ factor


@pytest.mark.parametrize("rho", [-0.999999, -0.5, 0.3, 0.9999, 1.0])
def test_nataf_for_uniforms_is_the_closed_form_up_to_the_bounds(rho):
    found = normal_correlation(Uniform(0, 1), Uniform(2, 5), rho, "")
    assert found == pytest.approx(2 * np.sin(np.pi * rho / 6), abs=2e-6)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("mean", "cov"), [(1e300, 1e3), (1e307, 1), (1, 1e150)])
@pytest.mark.parametrize("other", [Normal(1, 0.2), Gumbel(1, 0.2)])
def test_a_correlation_beyond_the_range_of_floats_is_refused_quietly(mean, cov, other):
    with pytest.raises(ProblemError, match="too large"):
        RandomVector({"a": Lognormal(mean, cov=cov), "b": other}, {("a", "b"): 0.3})


def test_samples_have_the_pearson_correlations_asked_for():
    vector = RandomVector(
        {"a": Lognormal(1, 0.5), "b": Gumbel(2, 1), "c": Weibull(1, 0.6), "d": Normal(0, 1)},
        {("a", "b"): 0.7, ("c", "b"): -0.4, ("c", "d"): 0.5},
    )
    found = np.corrcoef(list(vector.sample(200_000, seed=1).values()))
    assert found[[0, 1, 2, 0], [1, 2, 3, 3]] == pytest.approx([0.7, -0.4, 0.5, 0], abs=0.007)


def test_full_correlation_removes_a_dimension():
    vector = RandomVector({"a": Gumbel(1, 0.1), "b": Gumbel(2, 0.2)}, {("a", "b"): 1.0})
    assert vector.dimension == 1
    a, b = vector.sample(5, seed=1).values()
    assert b == pytest.approx(2 * a)


@pytest.mark.parametrize(("rho", "dimension"), [(0, 500), (0.1, 501), (1, 1)])
def test_a_group_has_one_common_factor(rho, dimension):
    vector = RandomVector({"P": Group(Normal(1, 0.1), 500, correlation=rho)})
    assert vector.dimension == dimension
    np.testing.assert_allclose(normal_matrix(vector), rho + (1 - rho) * np.eye(500), atol=1e-12)


def test_groups_correlate_entry_by_entry_and_with_single_variables():
    unit = Normal(0, 1)
    vector = RandomVector(
        {"P": Group(unit, 3, correlation=0.4), "fc": unit, "s": Group(unit, 3, correlation=0.2)},
        {("P", "s"): -0.3, ("fc", "P"): 0.5},
    )
    matrix = normal_matrix(vector)
    assert matrix[[0, 0, 1, 4, 3], [1, 3, 5, 6, 4]] == pytest.approx([0.4, 0.5, -0.3, 0.2, 0])
    direction = np.random.default_rng(1).normal(size=7)
    assert vector.dependence.symmetric_root(direction) == pytest.approx(
        linalg.sqrtm(matrix) @ direction
    )


@pytest.mark.parametrize(
    ("correlations", "message"),
    [
        ({("a", "b"): -0.6}, "between -0.5 and 1|between -0.499999 and"),
        ({("a", "b"): 1.2}, "between -1 and 1"),
        ({("a", "B"): 0.1}, "did you mean `b`"),
        ({("a", "b"): 0.1, ("b", "a"): 0.2}, "twice"),
        ({("a", "b"): 0.9, ("a", "c"): 0.9}, "contradict"),
        ({("a", "b"): 1.0, ("a", "c"): 0.3}, "contradict"),
    ],
)
def test_impossible_correlations_are_refused(correlations, message):
    with pytest.raises(ProblemError, match=message):
        RandomVector(dict.fromkeys("abc", Lognormal(1, 1)), correlations)
