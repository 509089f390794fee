"""γ_V* against independent solvers, closed form and direct simulation."""

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

from composite_fe.beam import Beam, analyse_beam, ultimate_loads
from composite_fe.beam.en1994.plastic import plastic_resistance
from composite_fe.errors import InputError
from reliability.errors import ProblemError
from reliability.members import RandomGirder, calibrate
from reliability.members.beam.first_rupture import first_rupture_member
from reliability.members.beam.member import BeamMember
from reliability.variables import Group, Gumbel, Lognormal, Normal, RandomVector, Uniform
from reliability.variables.sequences import LoadSequence
from validation.random_girders import random_girder, usual_scatter
from validation.reference_girders import girder

STRENGTH, SLIP = "connectors.resistance", "connectors.slip_limit"
SCATTER = {STRENGTH: Group(Normal(100e3, cov=0.1), 51, correlation=0.1)}
P_RK = 100e3 * (1 - 0.1 * special.ndtri(0.95))


def changed(beam, **changes):
    return Beam.parse(beam.model_dump() | changes)


def uniform(value, **keys):
    return {"type": "uniform", "value": value, **keys}


@pytest.fixture(scope="module")
def reference():
    return calibrate(girder(), SCATTER, seed=1)


def test_the_reference_girder_agrees_with_an_independent_solver(reference):
    assert reference.load_factor.value == pytest.approx(97.61, rel=2e-3)
    factors = {rule: factor.value for rule, factor in reference.gamma_v.items()}
    assert factors == pytest.approx(
        {"plastic": 1.214, "model": 0.989, "ideal_plastic": 0.972}, 6e-3
    )
    low, high = reference.gamma_v["plastic"].interval
    assert high - low < 0.01
    assert reference.evaluations <= 3000


def test_each_rule_gives_the_load_factor_at_its_factor(reference):
    plastic, model = (
        girder(resistance=P_RK / reference.gamma_v[r].value) for r in ("plastic", "model")
    )
    survived = pytest.approx(reference.load_factor.value, rel=2e-4)
    assert plastic_resistance(plastic).load_factor == survived
    assert analyse_beam(model).ultimate.load_factor == survived


def test_slip_scatter_agrees_with_an_independent_solver():
    variables = SCATTER | {SLIP: Group(Lognormal(8, cov=0.2), 51)}
    result = calibrate(girder(slip_limit=8), variables, seed=1)
    assert result.load_factor.value == pytest.approx(94.91, rel=3e-3)
    assert result.gamma_v["plastic"].value == pytest.approx(1.389, abs=0.015)
    assert result.gamma_v["model"].value == pytest.approx(1.044, abs=0.01)
    assert result.achieved.beta_interval[1] < 3.8
    assert sum(share.value for share in result.importance.values()) == pytest.approx(1)


def test_form_on_the_plastic_limit_state_gives_the_closed_formula():
    result = calibrate(girder(), SCATTER, beta=4.7, alpha=0.8, resistance="plastic", method="form")
    expected = P_RK / (100e3 * (1 - 3.76 * 0.1 * np.sqrt((1 + 24 * 0.1) / 25)))
    assert result.gamma_v["plastic"].value == pytest.approx(expected, rel=1e-4)
    assert result.gamma_v["ideal_plastic"].value == pytest.approx(expected, rel=1e-9)


def exact_plastic_beta(gamma):
    """Either half falls below P_Rd on average. Given the common part, they are independent."""

    def failure(common):
        half = special.ndtr((P_RK / gamma - 100e3 - 1e4 * 0.1**0.5 * common) / (1e4 * 0.9**0.5 / 5))
        return stats.norm.pdf(common) * half * (2 - half)

    return -special.ndtri(integrate.quad(failure, -12, 8, epsabs=0, points=[-6, -3])[0])


def test_over_many_seeds_the_intervals_cover_the_exact_answer():
    exact = optimize.brentq(lambda gamma: exact_plastic_beta(gamma) - 3.8, 0.9, 1.1)
    options = {"resistance": "plastic", "code_factor": 0.96, "samples": 600, "confidence": 0.8}
    results = [calibrate(girder(), SCATTER, seed=seed, **options) for seed in range(14)]
    slope = (exact_plastic_beta(exact + 1e-3) - exact_plastic_beta(exact - 1e-3)) / 2e-3
    for value, intervals in (
        (exact, [r.gamma_v["plastic"].interval for r in results]),
        (exact_plastic_beta(0.96), [r.achieved.beta_interval for r in results]),
        (slope, [r.sensitivity.interval for r in results]),
    ):
        covered = sum(low <= value <= high for low, high in intervals)
        assert stats.binomtest(covered, len(results), 0.8).pvalue > 0.005


@pytest.mark.parametrize(
    ("beam", "path", "group"),
    [
        (girder(), SLIP, Group(Lognormal(6, cov=0.25), 51, correlation=0.4)),
        (girder(), SLIP, Group([Uniform(m, 3 * m) for m in np.linspace(2, 3, 51)])),
        (girder(law="brittle", slip_limit=None), STRENGTH, Group(Normal(1e5, cov=0.15), 51)),
    ],
)
def test_integrating_the_limits_out_keeps_the_distribution(beam, path, group):
    direct = ultimate_loads(beam, RandomVector({path: group}).sample(1200, seed=1)).load_factor
    member = first_rupture_member(BeamMember(beam), {path: group}, {})
    samples = RandomVector(member.variables()).sample(1200, seed=2)
    assert stats.ks_2samp(direct, member.margin(samples) + 1).pvalue > 0.01
    first = {name: values[:5] for name, values in samples.items()}
    for name, slopes in member.margin_gradient(first)[1].items():
        low, high = (member.margin(first | {name: first[name] + step}) for step in (-0.05, 0.05))
        assert slopes == pytest.approx((high - low) / 0.1, rel=0.05)


def test_limits_that_depend_on_other_variables_are_not_integrated_out():
    variables = SCATTER | {SLIP: Group(Lognormal(6, cov=0.2), 51)}
    assert first_rupture_member(BeamMember(girder()), variables, {(STRENGTH, SLIP): 0.3}) is None
    unzipping = BeamMember(changed(girder(), after_rupture="continue"))
    assert first_rupture_member(unzipping, variables, {}) is None


def test_a_model_uncertainty_acts_on_constant_loads_too():
    beam = changed(girder(), loads=[uniform(30, constant=True), uniform(2)])
    member = BeamMember(beam)
    at = {
        "model_uncertainty.resistance": np.array([0.9]),
        "model_uncertainty.load_effect": np.array([1.2]),
    }
    margin, gradient = member.margin_gradient(at)
    assert margin + 1 == pytest.approx((103.73 * 0.9 / 1.2 - 30) / 2, rel=2e-3)
    slopes = np.concatenate([*gradient.values()])
    assert slopes == pytest.approx([103.73 / 2.4, -103.73 * 0.9 / 2 / 1.2**2], rel=5e-3)


def test_lognormal_loads_and_uncertainties_have_a_closed_form():
    variables = {
        "loads.0.value": Lognormal(1, cov=0.1),
        "model_uncertainty.resistance": Lognormal(1.05, cov=0.05),
        "model_uncertainty.load_effect": Lognormal(1, cov=0.1),
    }
    design = {"characteristic": {"loads.0.value": 1.15}, "factors": {"loads.0.value": 1.5}}
    result = calibrate(girder(), variables, method="form", **design)
    load, resistance, effect = variables.values()
    spread = np.linalg.norm([each.log_std for each in variables.values()])
    centre = resistance.log_mean - load.log_mean - effect.log_mean
    survived = 103.73 * np.exp(centre - 3.8 * spread)
    assert result.load_factor.value == pytest.approx(survived, rel=1e-3)
    designed = plastic_resistance(girder(resistance=100e3 / result.gamma_v["plastic"].value))
    assert designed.load_factor / (1.15 * 1.5) == pytest.approx(survived, rel=1e-3)
    assert result.importance["loads.0.value"].value == pytest.approx(
        (load.log_std / spread) ** 2, 1e-2
    )


def test_each_variable_load_leads_in_turn():
    beam = changed(girder(), loads=[uniform(1), uniform(2)])
    paths = ["loads.0.value", "loads.1.value"]
    variables = {path: LoadSequence(Gumbel(i + 1, cov=0.1), 50) for i, path in enumerate(paths)}
    design = {
        "factors": dict.fromkeys(paths, 1.5),
        "psi_0": dict(zip(paths, (0.7, 0.5), strict=True)),
    }
    result = calibrate(beam, variables, target_cov=0.2, **design)
    expected = plastic_resistance(girder(resistance=80e3)).load_factor / (1.5 * (0.7 * 1 + 2))
    assert result.achieved.load_factor == pytest.approx(expected)


def test_load_sequences_of_unlike_shape_agree_with_simulated_pulses():
    beam = changed(girder(rows=11), loads=[uniform(8), {"type": "point", "value": 4e4, "at": 3e3}])
    slow, fast = Gumbel(8, cov=0.3), Gumbel(4e4, cov=0.3)
    variables = {"loads.0.value": LoadSequence(slow, 2), "loads.1.value": LoadSequence(fast, 4)}
    result = calibrate(beam, variables, beta=1.5, target_cov=0.1)
    rng, count = np.random.default_rng(0), 600
    pulses = {
        "loads.0.value": np.repeat(slow.ppf(rng.random(2 * count)), 2),
        "loads.1.value": fast.ppf(rng.random(4 * count)),
    }
    least = ultimate_loads(beam, pulses).load_factor.reshape(count, 4).min(axis=1)
    assert "intervals" in result.steps[0]
    assert np.mean(least < result.load_factor.value) == pytest.approx(special.ndtr(-1.5), rel=0.45)


def test_the_sensitivity_holds_next_to_full_connection():
    """Fully correlated, β = (1 − P_Rd / mean) / V until the connection is full."""
    needed = plastic_resistance(girder(resistance=1e6)).slab_force / 25
    strengths = Normal(0.995 * needed / (1 - 0.38), cov=0.1)
    variables = {STRENGTH: Group(strengths, 51, correlation=1.0)}
    result = calibrate(girder(), variables, resistance="plastic")
    share = 1 - 0.1 * special.ndtri(0.95)
    gamma = share / (1 - 0.38)
    assert result.gamma_v["plastic"].value == pytest.approx(gamma, rel=0.005)
    assert result.sensitivity.value == pytest.approx(share / gamma**2 / 0.1, rel=0.25)


def test_fully_correlated_slip_limits_need_no_subset_simulation():
    limits = Lognormal(6, cov=0.2)
    result = calibrate(girder(), {SLIP: Group(limits, 51, correlation=1.0)})
    exact = analyse_beam(girder(slip_limit=float(limits.from_standard(-3.8)))).ultimate.load_factor
    assert result.method == "importance"
    assert result.load_factor.value == pytest.approx(exact, rel=3e-3)


def test_form_warns_where_any_connector_can_be_the_first_to_rupture():
    result = calibrate(girder(), {SLIP: Group(Lognormal(6, cov=0.2), 51)}, method="form")
    assert any("FORM is rough" in warning for warning in result.warnings)


def test_no_factor_helps_where_the_constant_loads_fail_the_girder():
    beam = changed(girder(), loads=[uniform(100, constant=True), uniform(1)], refinement=1)
    result = calibrate(beam, SCATTER, target_cov=0.2, code_factor=1.6)
    for rule in ("plastic", "model"):
        assert result.gamma_v[rule].value is None
        assert "constant loads alone" in result.gamma_v[rule].reason
    assert result.achieved.beta is None
    assert result.sensitivity is None


def test_following_ruptures_agrees_with_plain_samples():
    beam = changed(girder(rows=11, law="brittle", slip_limit=None), after_rupture="continue")
    beam = changed(beam, deflection_limit=40)
    variables = {STRENGTH: Group(Normal(460e3, cov=0.15), 11)}
    result = calibrate(beam, variables, beta=1.5, samples=500, code_factor=1.1)
    direct = ultimate_loads(beam, RandomVector(variables).sample(1000, seed=3)).load_factor
    assert np.mean(direct < result.load_factor.value) == pytest.approx(special.ndtr(-1.5), rel=0.45)


@pytest.mark.parametrize(
    ("beam", "reason"),
    [
        (girder(slip_limit=0.5), "no factor reaches the target: even with"),
        (girder(rows=101, resistance=200e3, slip_limit=20), "every factor reaches"),
    ],
)
def test_where_no_factor_gives_the_target_the_result_says_why(beam, reason):
    result = calibrate(beam, {"loads.0.value": Lognormal(1, cov=0.002)}, method="form")
    assert result.gamma_v["plastic"].value is None
    assert reason in result.gamma_v["plastic"].reason
    assert any(reason in warning for warning in result.warnings)


def test_a_girder_that_crushes_whatever_its_connectors_do_needs_few_solves():
    beam = girder(rows=121, resistance=100e3, slip_limit=20)
    result = calibrate(beam, {STRENGTH: Group(Normal(100e3, cov=0.03), 121)})
    crushing = analyse_beam(beam).ultimate.load_factor
    assert result.load_factor.interval == pytest.approx((crushing, crushing), rel=1e-3)
    assert result.evaluations < 5000


@pytest.mark.parametrize(
    ("beam", "variables", "options", "message"),
    [
        (girder(), SCATTER, {"alpha": 1.2}, "alpha must lie"),
        (girder(), SCATTER, {"factors": {STRENGTH: 1.25}}, "what the calibration finds"),
        (girder(), SCATTER, {"factors": {"slab.fc": 1.5}}, "slab.fc is not random"),
        (girder(), {"slab.fc": Normal(30, 25)}, {}, "outside its physical range"),
        (girder(), {"model_uncertainty.loads": Normal(1, 0.1)}, {}, "load_effect"),
        (girder(), {SLIP: Group(Normal(6, 1), 51)}, {"resistance": "plastic"}, "no effect"),
        (changed(girder(), connectors=None), {"slab.fc": Normal(30, 3)}, {}, "needs connectors"),
        (changed(girder(), loads=[uniform(9, constant=True)]), SCATTER, {}, "not `constant`"),
    ],
)
def test_bad_calibrations_are_refused(beam, variables, options, message):
    with pytest.raises((ProblemError, InputError), match=message):
        calibrate(beam, variables, **options)


@pytest.mark.parametrize("hidden", ["slip-limit", "concrete-crushing"])
def test_a_governing_mode_that_is_hidden_at_the_mean_is_found(hidden):
    """The variable has no effect at its median, and alone decides the tail, so it is exact."""
    if hidden == "slip-limit":
        beam, path = girder(rows=121, resistance=100e3, slip_limit=8), SLIP
        variable = Lognormal(8, cov=0.5)
        variables = {SLIP: Group(variable, 121, correlation=1.0)}
    else:
        beam, path = girder(), "slab.strain_limit"
        variables = {path: (variable := Lognormal(0.0035, cov=0.4))}
    at = ultimate_loads(beam, {path: variable.from_standard(np.array([0.0, -0.5, -3.8]))})
    assert at.mode[0] != hidden == at.mode[2]
    assert at.load_factor[2] < 0.98 * at.load_factor[1]
    assert at.load_factor[1] == pytest.approx(at.load_factor[0], rel=1e-3)
    # A slight scatter of the load gives the search a gradient that leads the wrong way.
    result = calibrate(beam, variables | {"loads.0.value": Lognormal(1, cov=0.001)})
    assert result.load_factor.value == pytest.approx(at.load_factor[2], rel=5e-3)
    assert result.evaluations < 6000


def test_a_start_from_another_number_of_connectors_saves_solves_and_changes_no_answer():
    def built(rows):
        strengths = Group(Normal(100e3, cov=0.1), rows, correlation=0.1)
        return RandomGirder(girder(rows=rows), {STRENGTH: strengths})

    start = built(47).reliability(96, target_cov=0.2).design_points
    cold, warm = (built(51).reliability(97.61, start=s, target_cov=0.1) for s in ((), start))
    assert warm.beta == pytest.approx(3.8, abs=0.1)
    assert warm.evaluations - warm.samples < (cold.evaluations - cold.samples) / 2


def test_a_slow_girder_is_calibrated_on_a_coarse_model_as_on_its_own():
    beam = random_girder(51)
    variables = usual_scatter(beam, materials=True)
    cheaply, fully = (
        calibrate(beam, variables, alpha=0.8, target_cov=0.1, method=method)
        for method in ("auto", "importance")
    )
    assert "coarse model" in cheaply.steps[-1]
    assert "coarse model" not in fully.steps[-1]
    low, high = cheaply.load_factor.interval
    assert fully.load_factor.value == pytest.approx(cheaply.load_factor.value, abs=high - low)
