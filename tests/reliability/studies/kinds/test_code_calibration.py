"""The kind `code-calibration`, and the same in Python."""

import json
from pathlib import Path

import pytest

from composite_fe.beam import Beam, design_load_factor
from composite_fe.errors import ConvergenceError, InputError
from reliability.members import ConnectionRule, FamilyGirder, RandomGirder, calibrate_code
from reliability.members.beam.code_calibration import procedure
from reliability.members.beam.code_calibration.designs import DesignCase
from reliability.members.beam.code_calibration.girder_results import GirderTask, girder_result
from reliability.members.beam.code_calibration.objectives import FamilyAim
from reliability.members.beam.code_calibration.sampling import SampledGirder
from reliability.studies import check_study, run_study
from reliability.studies.kinds.code_calibration import STUDY
from reliability.studies.single import checked_study
from reliability.studies.strict_json import plain
from reliability.studies.study import Context
from reliability.variables import Group, Lognormal

BEAM = {
    "length": 6000,
    "steel": {"h": 240, "b": 120, "tw": 6.2, "tf": 9.8, "fy": 355, "hardening": 0.005},
    "slab": {"width": 1500, "depth": 140, "fc": 30},
    "connectors": {"stiffness": "100 kN/mm", "resistance": "80 kN", "slip_limit": 6},
    "loads": [{"type": "uniform", "value": 54.0}],
}
RANDOM = {
    "connectors.slip_limit": {"distribution": "lognormal", "mean": 8.5, "cov": 0.2},
    "steel.fy": {"distribution": "lognormal", "mean": 400, "cov": 0.06, "characteristic": 355},
}
GIRDERS = [{"name": "short", "weight": 2}, {"name": "long", "length": 6600, "loads.0.value": 44}]
DRAWN = {
    "length": "9 m",
    "spacing": "3 m",
    "self_weight": True,
    "steel": {"grade": "S355"},
    "slab": {"depth": 140, "grade": "C30/37"},
    "connectors": {"stud": {"diameter": 19, "height": 100}},
    "loads": [{"type": "area", "value": 5, "action": "office"}],
}


def study(**tables):
    return {
        "kind": "code-calibration",
        "beam": BEAM,
        "random": RANDOM,
        "calibration": {"alpha": 0.8},
        "analysis": {"target_cov": 0.2},
    } | tables


def designed(written):
    parsed = STUDY.parse(written)
    parsed.check(Context(workers=1))
    return parsed._designed


@pytest.fixture(scope="module")
def result():
    return run_study(study(girders=GIRDERS), workers=1)


def test_a_designed_girder_has_the_beta_of_a_reliability_study(result):
    design = result["girders"][0]["designed"]
    beam = BEAM | {"connectors": BEAM["connectors"] | {"count": design["count"]}}
    random = {"steel.fy": {"distribution": "lognormal", "mean": 400, "cov": 0.06}}
    alone = {"kind": "reliability", "beam": beam, "random": RANDOM | random}
    assert run_study(alone | {"analysis": {"target_cov": 0.2}})["beta"] == design["beta"]


def test_the_order_of_the_girders_and_a_repeated_one_change_nothing(result):
    short, long = GIRDERS
    again = run_study(study(girders=[long, *[short | {"weight": 1}] * 2]), workers=1)
    assert again["gamma_v"] == result["gamma_v"]
    assert again["fitted"]["gamma_v"] == result["fitted"]["gamma_v"]
    assert again["girders"][0] == result["girders"][1]
    for one, other in zip(again["rules"], result["rules"], strict=True):
        assert one["change"] == pytest.approx(other["change"], abs=1e-12)
        assert one["std_beta"] == pytest.approx(other["std_beta"], abs=1e-12)


def test_python_on_two_processes_gives_the_numbers_of_the_study(result):
    def as_built(beam):
        variables = {
            "connectors.slip_limit": Group(Lognormal(8.5, cov=0.2), beam.connectors.total),
            "steel.fy": Lognormal(400, cov=0.06),
        }
        return RandomGirder(beam, variables, characteristic={"steel.fy": 355}, workers=1)

    beam = Beam.parse(BEAM | {"connectors": BEAM["connectors"] | {"count": 2}})
    long = beam.replaced({"length": 6600, "loads.0.value": 44})
    family = [FamilyGirder(beam, as_built, weight=2), FamilyGirder(long, as_built)]
    found = calibrate_code(family, alpha=0.8, target_cov=0.2, workers=2)
    assert found.gamma_v.value == result["gamma_v"]["value"]
    assert [g.required.beta for g in found.girders] == [
        girder["required"]["beta"] for girder in result["girders"]
    ]


def test_the_slip_demand_is_that_of_a_beam_study_with_design_values(result):
    design = result["girders"][0]["required"]
    connectors = {"count": design["count"], "stiffness": 1e5, "resistance": 80e3 / 1.25}
    alone = run_study({"kind": "beam", "beam": BEAM | {"connectors": connectors}})
    assert design["slip_load_factor"] == 1
    assert design["slip"] == pytest.approx(alone["response"]["max_slip"], rel=0.01)


def test_a_killed_run_resumes_and_its_stored_study_gives_the_same(result, tmp_path, monkeypatch):
    saved, sampled, sample = tmp_path / "girders.jsonl", [], procedure.sample_girder

    def kill(stage, done, _):
        if stage == "girders" and done == 1:
            raise KeyboardInterrupt

    def counted(task):
        sampled.append(task.case.girder.name)
        return sample(task)

    monkeypatch.setattr(procedure, "sample_girder", counted)
    stored = json.loads(result.to_json())["study"]
    with pytest.raises(KeyboardInterrupt):
        run_study(stored, workers=1, checkpoint=saved, progress=kill)
    resumed = run_study(stored, workers=1, checkpoint=saved)
    assert sampled == ["short", "long"]
    assert resumed["girders"] == result["girders"]
    assert stored["beam"]["connectors"]["resistance"] == 80e3


def test_a_girder_that_fails_later_is_reported_and_the_factor_is_incomplete(result, monkeypatch):
    as_built = DesignCase.as_built

    def failing(case, rows):
        if case.girder.name == "long":
            raise ConvergenceError("the path was lost")
        return as_built(case, rows)

    monkeypatch.setattr(DesignCase, "as_built", failing)
    found = run_study(study(girders=GIRDERS), workers=1)
    assert found["gamma_v"]["complete"] is False and result["gamma_v"]["complete"] is True
    assert "the path was lost" in found["girders"][1]["error"]
    assert found["girders"][1]["designed"]["beta"] is None
    assert "incomplete" in str(found) and any("long: " in line for line in found["warnings"])


def test_a_grid_multiplies_the_girders_and_their_weights():
    grid = {"slab.depth": {"from": 140, "to": 160, "step": 20}, "weights": {"slab.depth": [1, 3]}}
    cases = [case for case, _ in designed(study(girders=GIRDERS, grid=grid))]
    assert [case.girder.weight for case in cases] == [2, 6, 1, 3]
    assert cases[3].girder.name == "long, slab.depth = 160"
    assert (cases[3].beam.length, cases[3].beam.slab.depth) == (6600, 160)


def test_sizing_takes_the_lightest_profile_that_carries_the_load():
    tables = {"kind": "code-calibration", "beam": DRAWN, "scatter": {}, "sizing": {"series": "IPE"}}
    [(case, _)] = designed(tables)
    series = ["IPE 240", "IPE 270", "IPE 300", "IPE 330", "IPE 360"]
    full = case.beam.replaced({"connectors.count": 94})
    carrying = [p for p in series if design_load_factor(full.replaced({"steel.profile": p})) >= 1]
    assert case.beam.steel.profile == carrying[0] != series[0]
    [(deep, _)] = designed(tables | {"sizing": {"series": "IPE", "span_to_depth": 17}})
    assert deep.beam.steel.profile == "IPE 400"


@pytest.mark.parametrize("construction_load", [0, 0.75, 3])
def test_sizing_lets_the_bare_steel_carry_the_wet_concrete_and_the_workers(construction_load):
    beam = DRAWN | {"propped": False, "loads": [{"type": "area", "value": 1, "action": "office"}]}
    sizing = {"series": "IPE", "construction_load": construction_load}
    [(case, _)] = designed(
        {"kind": "code-calibration", "beam": beam, "scatter": {}, "sizing": sizing}
    )
    # Tabulated plastic moduli in cm³ and weights in kN/m.
    tabulated = {
        "IPE 270": (484, 0.361),
        "IPE 300": (628, 0.422),
        "IPE 330": (804, 0.491),
        "IPE 360": (1019, 0.571),
    }
    load = 1.35 * 25 * 0.14 * 3 + 1.5 * construction_load * 3
    enough = [p for p, (w, own) in tabulated.items() if 0.355 * w >= (load + 1.35 * own) * 81 / 8]
    assert case.beam.steel.profile == enough[0]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"girders": [{}, {"name": "heavy", "loads.0.value": 200}]}, "heavy: even with full"),
        ({"girders": [{"weight": 0}]}, "girders.0.weight: must be a positive number"),
        ({"girders": [{}, {"name": "typo", "slab.dept": 1}]}, "(?s)slab.dept.*'typo'"),
        ({"girders": [{"calibration.beta": 3}]}, "calibration.beta: holds for the whole family"),
        ({"girders": GIRDERS, "grid": {"length": [5000]}}, "grid.length: .* varied twice"),
        ({"grid": {"length": [5000], "weights": {"length": [1, 2]}}}, "grid.weights.length"),
        ({"sizing": {"series": "XYZ"}}, "sizing.series"),
        ({"scatter": {"resistance": "130 * connectors.model_error"}}, "formula in N, mm and MPa"),
        ({"girders": [{"random.steel.fyy": RANDOM["steel.fy"]}]}, "did you mean `steel.fy`"),
        ({"random": None}, "random: is missing"),
    ],
)
def test_bad_input_is_refused_by_name_before_any_sampling(tables, message):
    with pytest.raises(InputError, match=message):
        check_study(study(**tables))


def test_a_given_count_is_warned_of():
    beam = BEAM | {"connectors": BEAM["connectors"] | {"count": 30}}
    assert any("count: has no effect" in line for line in check_study(study(beam=beam)))


SIZED = DRAWN | {"steel": {"profile": "IPE 330", "grade": "S355"}, "propped": True}
FORMULA = {"model": "none", "resistance": "0.1 * steel.fy * 3500"}
FACTORED = BEAM | {"loads": [{"type": "uniform", "value": 40.0, "factor": 1.35}]}


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"beam": SIZED}, "self_weight.slab, slab.fc: is not random and so gets no partial factor"),
        ({"beam": SIZED, "scatter": FORMULA}, "gets no partial factor"),
        ({"beam": FACTORED}, "loads.0.value: is not random"),
        ({"grid": {"steel.fy": [355, 420]}}, "steel.fy: differs between the girders"),
        ({"girders": [{"steel.fy": 400}]}, "degree of connection goes by the beam's 400 MPa"),
    ],
)
def test_a_value_that_the_design_passes_over_is_warned_of(tables, message):
    assert any(message in line for line in check_study(study(**tables)))


def test_a_family_whose_tables_follow_its_girders_draws_no_warning():
    random = {"steel.fy": {"distribution": "lognormal", "bias": 1.2, "cov": 0.05}}
    grid = {"steel.grade": ["S275", "S355"]}
    assert check_study(study(beam=SIZED, scatter={}, random=random, grid=grid)) == []


def test_a_girder_may_have_a_random_variable_of_its_own():
    own = {"random.slab.fc": {"distribution": "lognormal", "mean": 38, "cov": 0.15}}
    (plain_case, _), (case, _) = designed(study(girders=[{}, own]))
    assert case.as_built(10).variables["slab.fc"].mean == pytest.approx(38)
    assert "slab.fc" not in plain_case.as_built(10).variables


def test_girders_may_differ_in_their_records_and_the_stored_study_opens():
    records = {"data": "push_out_records.csv", "specimen": "specimen", "connectors": 8}
    beam, folder = SIZED | {"connectors": {"records": records}}, Path(__file__).parents[4]
    written = study(
        beam=beam, scatter={}, random={}, grid={"connectors.records.connectors": [8, 4]}
    )
    for _ in range(2):
        parsed = checked_study(written, Context(folder / "examples", workers=1))
        eight, four = (case.connector["connectors.resistance"] for case, _ in parsed._designed)
        assert four == pytest.approx(2 * eight)
        written = plain(parsed)


def test_the_factor_of_the_summary_is_never_below_the_calibrated_one(result):
    line = next(line for line in str(result).splitlines() if "γ_V*" in line)
    assert 0 <= float(line.split()[1]) - result["gamma_v"]["value"] < 0.001


def test_sizing_designs_no_connection_for_a_profile_that_fails_as_it_is_cast(monkeypatch):
    tabulated, table = [], DesignCase.table

    def recorded(case, *factors):
        tabulated.append(case.beam.steel.profile)
        return table(case, *factors)

    monkeypatch.setattr(DesignCase, "table", recorded)
    beam = DRAWN | {"propped": False, "loads": [{"type": "area", "value": 1, "action": "office"}]}
    sizing = {"series": "IPE", "construction_load": 3}
    written = {"kind": "code-calibration", "beam": beam, "scatter": {}, "sizing": sizing}
    [(case, _)] = designed(written)
    assert tabulated == [case.beam.steel.profile]


def test_rules_with_one_design_share_its_slip_demand(monkeypatch):
    [(case, table)] = designed(study())
    solved = []
    monkeypatch.setattr(
        DesignCase, "slip_demand", lambda _, *design: solved.append(design) or (1, 1)
    )
    rules = dict.fromkeys(("today", "calibrated"), ConnectionRule(gamma_v=1.25))
    rules["fitted"] = ConnectionRule(gamma_v=1.251)
    aim = FamilyAim(3.04, "minimum", 2.5, 1.96)
    girder_result(GirderTask(case, table, SampledGirder(None), rules, aim))
    assert [gamma_v for _, gamma_v in solved] == [1.25, 1.251]
