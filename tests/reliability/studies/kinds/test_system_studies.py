import math

import pytest
from scipy import special

from composite_fe.errors import InputError
from reliability.errors import NoAnswerError
from reliability.studies import run_study

NORMAL = {"distribution": "normal", "mean": 100, "cov": 0.2}
BEAM = {
    "length": 10_000,
    "steel": {"h": 500, "b": 200, "tw": 10.2, "tf": 16, "law": "elastic"},
    "slab": {"width": 2000, "depth": 160, "law": "elastic", "E": 33_000},
    "connectors": {
        "positions": [0, 400, 800, 1200, 1600, 8400, 8800, 9200, 9600, 10_000],
        "law": "brittle",
        "stiffness": 1e5,
        "resistance": 1e5,
    },
    "loads": [{"type": "uniform", "value": 1}],
}
QUICK_MODELS = ["single", "secant", "series", "brittle", "plastic", "hypercube"]


def system(analysis=None, **keys):
    table = {"model": "hypercube", "load": 240, "resistance": NORMAL} | keys
    return run_study({"kind": "system", "system": table, "analysis": analysis})


def joint(**keys):
    random = {"connectors.resistance": {"distribution": "normal", "cov": 0.2}}
    table = {"beta_1": 3.0, "symmetric": True, "models": QUICK_MODELS} | keys
    return run_study({"kind": "joint", "beam": BEAM, "random": random, "joint": table})


def ideal(**keys):
    return run_study({"kind": "ideal-factors", "ideal_factors": {"cov": 0.1} | keys})


def test_priebes_table_a3():
    assert system(shares=[1, 2, 3, 4])["pf"] == pytest.approx(0.4106, abs=5e-5)


def test_the_curve_over_the_count_holds_priebes_table_3_1():
    curve = system(model="daniels-brittle", count=4, counts=[15, 1, 5])["by_count"]
    assert curve["count"] == [1, 5, 15]
    assert curve["daniels-brittle"] == pytest.approx([2.00, 1.87, 2.19], abs=0.005)
    assert curve["daniels-plastic"] == pytest.approx([2 * math.sqrt(n) for n in (1, 5, 15)])


def test_criteria_of_failure():
    series = system(model="series", count=4)["pf"]
    assert system(count=4, fails_after=1)["pf"] == pytest.approx(series)
    assert system(count=4, cut_sets=[[0], [1], [2], [3]])["pf"] == pytest.approx(series)
    assert system(count=4, groups=[[0, 1, 2, 3]])["pf"] == pytest.approx(series)


def test_a_target_without_a_load():
    force = NORMAL | {"mean": "100 kN"}
    result = system(model="daniels-plastic", count=4, load=None, target_beta=3, resistance=force)
    assert (result["design_load"], result["beta"]) == pytest.approx((280e3, 3))
    assert "280 kN" in str(result)


def test_an_index_beyond_the_smallest_probability_is_still_shown():
    result = system(model="daniels-plastic", count=400, load=24_000)
    assert (result["pf"], result["beta"]) == (0, pytest.approx(40))
    assert "3.66e-350" in str(result)


def test_sampling_on_request_carries_its_interval_and_seed():
    result = system({"method": "sampling", "seed": 3}, shares=[1, 2, 3, 4])
    assert (result["method"], result["seed"]) == ("sampling", 3)
    assert result["pf"] == pytest.approx(
        0.4106, abs=result["pf_interval"][1] - result["pf_interval"][0]
    )


def test_a_bundle_reports_the_moments_of_its_strength():
    result = system({"target_cov": 0.2}, model="bundle", count=5, load=300)
    assert result["strength"]["beta"] == pytest.approx(1.79, abs=0.06)  # Priebe, table A2


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "system.count"),
        ({"count": 3, "load": None}, "system.load"),
        ({"count": 3, "load": -1}, "system.load"),
        ({"count": 3, "shares": [1, 2]}, "2 entries for 3"),
        ({"model": "daniels-brittle", "shares": [1, 2]}, "system.shares: has no effect"),
        ({"model": "series", "count": 3, "analysis": {"seed": 1}}, "analysis: has no effect"),
        ({"count": 3, "cut_sets": [[3]]}, "elements 0 to 2"),
        ({"count": 3, "groups": [[0, 1]]}, "exactly once"),
        ({"count": 3, "resistance": NORMAL | {"repetitions": 5}}, "resistance.repetitions"),
        ({"count": 3, "load": NORMAL | {"correlation": 0.5}}, "load.correlation"),
        ({"resistance": [NORMAL, NORMAL | {"correlation": 0.5}]}, "same `correlation`"),
        ({"resistance": [NORMAL, {"distribution": "normal", "cov": 0.1}]}, "resistance.1.mean"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(InputError, match=message):
        system(**keys)


def test_joint_models_side_by_side():
    result = joint(target_beta=3.0, counts=[4, 10])
    models = result["models"]
    assert result["load_factor"] == pytest.approx(13.770, rel=1e-3)
    assert models["hypercube"]["beta"] == pytest.approx(5.175, abs=0.001)
    assert models["series"]["pf"] == pytest.approx(1 - special.ndtr(3) ** 5)
    assert models["single"]["gamma_v"] == pytest.approx((1 - 1.645 * 0.2) / 0.4, abs=1e-3)
    assert "slip_limit" in models["secant"]["reason"]
    assert result["by_count"]["plastic"] == pytest.approx([3 * math.sqrt(2), 3 * math.sqrt(5)])
    assert result["by_count"]["hypercube"][1] == pytest.approx(models["hypercube"]["beta"])


def test_both_panels_of_beta_against_the_count_are_titled():
    panels = joint(counts=[4, 10]).figures()["by_count"].axes
    assert [panel.get_title() for panel in panels] == ["All models", "Without the plastic systems"]


def test_a_joint_without_any_index_is_no_answer():
    with pytest.raises(NoAnswerError, match="slip_limit"):
        joint(models=["secant"])


def test_ideal_factors_of_priebes_example():
    result = ideal(code_factor=1.25, correlation=0.1, count=1, mean="100 kN")
    assert result["beta"] == pytest.approx(3.32, abs=0.005)
    assert result["gamma_v"] == pytest.approx(1.25)
    assert result["design_resistance"] == pytest.approx(83.55e3 / 1.25, rel=1e-4)
    assert result["limit"]["gamma_v"] == pytest.approx(0.9334, abs=1e-4)
    assert result["curves"][0]["count_for_unit_factor"] == 5


def test_ideal_factors_leave_out_counts_that_cannot_reach_the_target():
    assert ideal(cov=0.3, counts=[1, 4])["curves"][0]["gamma_v"][0] is None
    with pytest.raises(InputError, match="negative too often"):
        ideal(cov=0.3, count=1)


@pytest.mark.parametrize(
    ("run", "figures"),
    [
        (lambda: system(count=3, counts=[1, 3]), {"by_count", "elements"}),
        (lambda: system({"target_cov": 0.3}, model="bundle", count=3), {"paths"}),
        (lambda: joint(counts=[4, 10]), {"models", "forces", "by_count"}),
        (lambda: ideal(cov=0.3), {"gamma_v", "design_resistance"}),
    ],
)
def test_views(run, figures):
    result = run()
    assert set(result.figures()) == figures
    assert all(table.rows for table in result.tables().values())
    assert "β" in str(result)


def test_a_correlation_length_of_the_elements_is_not_silently_ignored():
    result = system(model="series", count=4, resistance=NORMAL | {"correlation_length": 500})
    assert any("`correlation_length` has no effect" in text for text in result["warnings"])
    assert result["pf"] == pytest.approx(1 - special.ndtr(2) ** 4)
