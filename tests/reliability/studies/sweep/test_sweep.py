"""With R and S normal, β = (mean of R − mean of S) / 5 at every point."""

import csv
import re
import subprocess
import sys
import time
import tomllib
from pathlib import Path

import numpy as np
import pytest

from composite_fe.errors import InputError
from reliability.errors import NoAnswerError
from reliability.studies import check_study, load_result, run_study
from reliability.studies.paths import with_value
from reliability.studies.sweep import evaluate
from reliability.studies.sweep.ranges import Range

EXAMPLES = Path(__file__).parents[4] / "examples"
TEXT = """
kind = "reliability"
limit_state = "R - S"
random.R = { distribution = "normal", mean = 30, std = 3 }
random.S = { distribution = "normal", mean = 20, std = 4 }
"""
BASE = tomllib.loads(TEXT) | {"analysis": {"method": "form"}}


def swept(**sweep):
    return BASE | {"sweep": sweep}


def column(result, key="beta"):
    return [point["results"].get(key) for point in result["sweep"]["points"]]


@pytest.fixture
def computed(monkeypatch):
    """The studies that were run rather than found in a checkpoint."""
    studies, run = [], evaluate.run_single
    monkeypatch.setattr(evaluate, "run_single", lambda s, c: studies.append(s) or run(s, c))
    return studies


@pytest.mark.parametrize(
    ("given", "values"),
    [
        ({"from": 0, "to": 0.3, "step": 0.1}, [0, 0.1, 0.2, 0.3]),
        ({"from": -0.3, "to": 0.1, "step": 0.1}, [-0.3, -0.2, -0.1, 0, 0.1]),
        ({"from": 9, "to": 2, "step": -3}, [9, 6, 3]),
        ({"from": 1, "to": 2, "count": 3}, [1, 1.5, 2]),
        ({"from": 1, "to": 1000, "count": 4, "scale": "log"}, [1, 10, 100, 1000]),
        ({"from": "8 m", "to": "9000 mm", "step": "50 cm"}, ["8 m", "8.5 m", "9 m"]),
    ],
)
def test_ranges(given, values):
    assert Range.parse(given).values() == values


def test_every_combination_is_run_and_tabulated(tmp_path):
    sweep = {
        "random.R.mean": {"from": 30, "to": 40, "step": 5},
        "random": {"S": {"mean": [20, 25]}},
    }
    result = run_study(swept(**sweep))
    result.save(tmp_path)
    with (tmp_path / "sweep.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [float(row["beta"]) for row in rows] == pytest.approx([2, 1, 3, 2, 4, 3])
    assert [row["random.S.mean"] for row in rows] == ["20", "25"] * 3
    curves = result.figures()["sweep_beta"].axes[0].lines
    assert [line.get_ydata().tolist() for line in curves] == [
        pytest.approx([2, 3, 4]),
        pytest.approx([1, 2, 3]),
    ]
    assert result["study"]["analysis"]["search"] is True
    assert column(run_study(tmp_path / "result.json")) == column(result)


def test_cases_set_fields_together():
    cases = [{"name": "strong", "random.R.mean": 45, "random.S.mean": 25}, {"random.S.mean": 15}]
    result = run_study(swept(cases=cases, show=["beta"], labels={"beta": "Index"}))
    assert column(result) == pytest.approx([4, 3])
    assert [point["values"] for point in result["sweep"]["points"]] == [
        {"case": "strong", "random.R.mean": 45, "random.S.mean": 25},
        {"case": 2, "random.R.mean": 30, "random.S.mean": 15},
    ]
    assert result.figures()["sweep_beta"].axes[0].get_ylabel() == "Index"


def test_quantities_make_a_numeric_axis_and_a_faulty_one_is_left_off_it():
    figures = [
        run_study(swept(**{"random.R.mean": values})).figures()["sweep_beta"].axes[0]
        for values in (["0.03 kN", "45 N"], [30, "many", 45])
    ]
    assert [panel.get_xlabel() for panel in figures] == ["$R$, mean (kN)", "$R$, mean"]
    assert [list(panel.lines[0].get_xdata()) for panel in figures] == [[0.03, 0.045], [30, 45]]


def test_a_unit_that_the_result_states_is_shown(tmp_path):
    (tmp_path / "tests.csv").write_text("slip\n6\n7\n8\n")
    tests = {"data": str(tmp_path / "tests.csv"), "column": "slip", "unit": "mm"}
    sweep = {"push_out.distribution": ["lognormal"]}
    result = run_study({"kind": "push-out", "push_out": tests, "sweep": sweep})
    assert "Characteristic value (mm)" in str(result)


def test_a_narrow_interval_keeps_its_ends_apart():
    analysis = {"method": "importance", "samples": 200_000}
    summary = str(run_study(swept(**{"random.R.mean": [30]}) | {"analysis": analysis}))
    value, low, high = re.search(r"([\d.]+) \(([\d.]+) to ([\d.]+)\)", summary).groups()
    assert len(low) == len(value) == len(high)
    assert float(low) < float(value) < float(high)


def test_a_failed_point_is_recorded_and_the_rest_go_on():
    study = swept(limit_state=["R +", "1 + exp(R - S)", "R - S"])
    result = run_study(study)
    points = result["sweep"]["points"]
    assert [point["status"] for point in points] == ["refused", "no-answer", "done"]
    assert column(result) == [None, None, pytest.approx(2)]
    assert "limit_state" in points[0]["error"]
    assert "2 of 3 points failed" in result["warnings"][0]
    assert "limit_state = R + will fail" in check_study(study)[0]


def test_a_sweep_without_any_answer_is_an_error():
    with pytest.raises(NoAnswerError, match="Every point of the sweep fails"):
        run_study(swept(limit_state=["1 + exp(R - S)"]))


@pytest.mark.parametrize(
    ("sweep", "cause"),
    [
        ({}, "at least one field"),
        ({"random.R.maen": [1]}, "did you mean `mean`"),
        ({"random.RR.mean": [1]}, "`RR` is not random"),
        ({"random.R.mean": 30}, "must be a list"),
        ({"random.R.mean": []}, "must be a list"),
        ({"random.R.mean": {"from": 1, "to": 2}}, "step: is needed"),
        ({"random.R.mean": {"from": 1, "to": 2, "step": 0}}, "step: must lead"),
        ({"random.R.mean": {"from": "1 m", "to": 2, "count": 2}}, "to: give a unit with all"),
        ({"random.R.mean": {"from": 1, "to": 2, "step": 1e-12}}, "the limit is 10000"),
        ({"random.R.mean": range(101), "random.S.mean": range(100)}, "the limit is 10000"),
        ({"random.R.mean": [1], "cases": [{"random.R.mean": 2}]}, "swept twice"),
        ({"kind": ["beam"]}, "cannot be swept"),
    ],
)
def test_a_faulty_sweep_is_refused(sweep, cause):
    with pytest.raises(InputError, match=cause):
        run_study(swept(**sweep))


def test_only_points_whose_study_changed_are_computed_again(tmp_path, computed):
    checkpoint = tmp_path / "points.jsonl"
    run_study(swept(**{"random.R.mean": [30, 35]}), checkpoint=checkpoint)
    with checkpoint.open("a") as file:
        file.write('{"key": "cut off by a cra')
    longer = swept(**{"random.R.mean": [30, 35, 40]}) | {"title": "New"}
    assert column(run_study(longer, checkpoint=checkpoint)) == pytest.approx([2, 3, 4])
    assert len(computed) == 3
    run_study(longer, checkpoint=checkpoint)
    assert len(computed) == 3
    changed = with_value(longer, ("random", "S", "mean"), 25)
    assert column(run_study(changed, checkpoint=checkpoint)) == pytest.approx([1, 2, 3])


def test_a_changed_data_file_is_not_stale(tmp_path):
    data, checkpoint = tmp_path / "tests.csv", tmp_path / "points.jsonl"
    study = {
        "kind": "push-out",
        "push_out": {"data": str(data), "column": "P", "unit": "kN"},
        "sweep": {"push_out.distribution": ["normal"]},
    }
    for last, mean in ((102, 101e3), (105, 102e3)):
        data.write_text(f"P\n100\n101\n{last}\n")
        assert column(run_study(study, checkpoint=checkpoint), "mean") == [pytest.approx(mean)]


def test_a_foreign_file_is_not_used_as_a_checkpoint(tmp_path):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(InputError, match="something other than sweep points"):
        run_study(swept(**{"random.R.mean": [30]}), checkpoint=tmp_path / "notes")
    assert (tmp_path / "notes").read_text() == "mine"


def test_a_killed_sweep_resumes_to_the_same_result(tmp_path, computed):
    study, count = tmp_path / "study.toml", 30
    study.write_text(
        f"""{TEXT}
        analysis = {{ method = "monte-carlo", samples = 100000, seed = 3 }}
        sweep.random.R.mean = {{ from = 25, to = 35, count = {count} }}"""
    )
    checkpoint = tmp_path / "out" / "points.jsonl"
    command = [sys.executable, "-m", "reliability.cli", "run", study, "--out", checkpoint.parent]
    with subprocess.Popen(command) as process:
        while process.poll() is None and (
            not checkpoint.exists() or checkpoint.read_bytes().count(b"\n") < 4
        ):
            time.sleep(0.002)
        process.kill()
    resumed = run_study(study, checkpoint=checkpoint)
    assert 0 < len(computed) <= count - 3
    assert resumed == run_study(study)


def test_the_connector_count_example(tmp_path):
    result = run_study(EXAMPLES / "sweep_connector_count.toml")
    loads = np.reshape(column(result, "ultimate.load_factor"), (8, 3))
    assert (np.diff(loads, axis=0) > 0).all()
    assert (np.diff(loads, axis=1) > 0).all()
    alone = tomllib.loads((EXAMPLES / "sweep_connector_count.toml").read_text("utf-8"))
    del alone["sweep"]
    alone["beam"]["connectors"] |= {"count": 41, "slip_limit": 6}
    assert loads[2, 1] == run_study(alone)["ultimate"]["load_factor"]
    (tmp_path / "result.json").write_text(result.to_json())
    assert "Slip capacity (mm)" in str(load_result(tmp_path))


COLUMN = tomllib.loads((EXAMPLES / "slender_column.toml").read_text("utf-8"))["column"]
GIRDER = {
    "length": 6000,
    "steel": {"profile": "IPE 240", "grade": "S355"},
    "slab": {"width": 1500, "depth": 140, "fc": 30},
    "connectors": {"count": 20, "stiffness": "100 kN/mm", "resistance": "80 kN", "slip_limit": 6},
    "loads": [{"type": "uniform", "value": 30.0}],
}


@pytest.mark.parametrize(
    ("structure", "path", "mean", "sweep"),
    [
        ({"beam": GIRDER}, "slab.fc", 38, {"slab.fc": [25, "3 kN/cm^2"]}),
        ({"beam": GIRDER}, "steel.fy", 400, {"steel.grade": ["S235", "S355"]}),
        ({"column": COLUMN}, "steel.fy", 460, {"steel.fy": [420, 500]}),
    ],
)
def test_a_swept_field_that_a_random_table_overrides_draws_a_warning(structure, path, mean, sweep):
    def warned(sweep, **placed):
        random = {path: {"distribution": "lognormal", "cov": 0.1, **placed}}
        written = {"kind": "reliability", **structure, "random": random, "sweep": sweep}
        return any(text.startswith(f"{path}: differs between") for text in check_study(written))

    assert warned(sweep, mean=mean)
    assert not warned(sweep)
    assert not warned(sweep, bias=1.1)
    assert not warned({f"random.{path}.mean": [mean, mean + 5]}, mean=mean)
