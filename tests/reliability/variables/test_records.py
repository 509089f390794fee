"""Records are made from known curves, and what is read from them is held to those."""

from itertools import pairwise

import numpy as np
import pytest

from reliability.errors import ProblemError
from reliability.variables.records import evaluate_records
from reliability.variables.records.first_loading import first_loading, restarts
from reliability.variables.records.polyline import with_fewer_points

SEEDS = range(25)


def true_curve(rng):
    """Corners of a curve with a real dip before its peak, which is 1."""
    slips = np.cumsum([0, *rng.uniform([0.3, 0.8, 0.8, 1.5, 3], [0.8, 1.5, 1.5, 3, 5])])
    first = rng.uniform(0.6, 0.8)
    return slips, np.array([0, first, first + 0.1, first - rng.uniform(0.05, 0.2), 1, 0.7])


def sampled(curve, rows):
    slips = np.union1d(np.linspace(0, curve[0][-1], rows), curve[0])
    return slips, np.interp(slips, *curve)


def with_cycle(slips, forces, row, stiffness, depth=0.9, rows=20):
    """Unloading at `row`, and reloading that passes the earlier slip before it rejoins."""
    low = (1 - depth) * forces[row]
    down = np.linspace(forces[row], low, rows)[1:]
    back = slips[row] - (forces[row] - down) / stiffness
    again = np.searchsorted(slips, slips[row] + 0.3 * (slips[row] - back[-1]))
    up = np.linspace([back[-1], low], [slips[again], forces[again]], rows)[1:-1]
    return (
        np.concatenate([slips[: row + 1], back, up[:, 0], slips[again:]]),
        np.concatenate([forces[: row + 1], down, up[:, 1], forces[again:]]),
    )


def misfit(found, curve):
    slips = np.linspace(0, 0.99 * curve[0][-1], 2000)
    return np.abs(np.interp(slips, *found.T) - np.interp(slips, *curve)).max()


@pytest.mark.parametrize("seed", SEEDS)
def test_clean_record_is_kept_and_a_step_back_erases_no_dip(seed):
    rng = np.random.default_rng(seed)
    curve = true_curve(rng)
    slips, forces = sampled(curve, rng.integers(5, 400))
    clean = first_loading(slips, forces)
    assert np.array_equal(clean.curve, np.column_stack([slips, forces]))
    assert not clean.notes
    row = rng.integers(1, len(slips) - 1)
    stepped = np.insert(slips, row + 1, slips[row] - 1e-3), np.insert(forces, row + 1, forces[row])
    assert misfit(first_loading(*stepped).curve, curve) < 2e-3


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("slip_noise", [0, 0.005])
def test_noise_leaves_stiffness_peak_and_dip(seed, slip_noise):
    rng = np.random.default_rng(seed)
    curve = true_curve(rng)
    slips, forces = sampled(curve, int(rng.choice([300, 1000, 5000])))
    noisy = (
        slips + rng.normal(0, slip_noise, len(slips)),
        forces + rng.normal(0, 0.0035, len(slips)),
    )
    found = first_loading(*noisy).curve
    slopes = np.diff(found[:, 1]) / np.diff(found[:, 0])
    # The beam unloads its connectors at the steepest slope.
    assert [slopes[0], slopes.max()] == pytest.approx([curve[1][1] / curve[0][1]] * 2, rel=0.05)
    assert found[:, 1].max() == pytest.approx(1, abs=0.004)
    assert misfit(found, curve) < 0.015
    assert len(found) < 15


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("noise", [0, 0.003])
def test_unloading_loops_leave_the_curve(seed, noise):
    rng = np.random.default_rng(seed)
    curve = true_curve(rng)
    slips, forces = sampled(curve, 1500)
    # In the middle of the fall, of the last rise and of the dip; from the end, to keep the rows.
    for first, last in list(pairwise(curve[0]))[:1:-1]:
        row = np.searchsorted(slips[:1500], first + rng.uniform(0.2, 0.5) * (last - first))
        stiffness = rng.uniform(1.5, 30) * curve[1][1] / curve[0][1]
        slips, forces = with_cycle(slips, forces, row, stiffness, rng.uniform(0.3, 1))
    slips, forces = np.append(slips, slips[-1] - [0.1, 0.3]), np.append(forces, [0.3, 0])
    scatter = rng.normal(0, noise, (2, len(slips)))
    found = first_loading(slips + scatter[0], forces + scatter[1])
    assert misfit(found.curve, curve) < (0.02 if noise else 1e-9)
    assert "unloading" in found.notes[0]


@pytest.mark.parametrize("noise", [0, 0.002])
def test_the_25_cycles_of_the_standard_test_are_no_specimens(noise):
    rng, curve = np.random.default_rng(0), ([0, 0.7, 4, 9], [0, 0.7, 1, 0.8])
    slips, forces = sampled(curve, 901)
    cycles = np.tile([*np.linspace(0.4, 0.05, 8), *np.linspace(0.05, 0.4, 8)], 25)
    record = np.array([np.insert(values, 41, cycles) for values in (slips, forces)])
    found = first_loading(*record + rng.normal(0, noise, record.shape))
    assert misfit(found.curve, curve) < 0.01


@pytest.mark.parametrize("seed", SEEDS)
def test_spliced_specimens_are_told_apart(seed):
    rng = np.random.default_rng(seed)
    parts = [np.array(sampled(true_curve(rng), rng.integers(8, 300))) for _ in range(3)]
    record = np.hstack([part * [[1], [rng.uniform(0.8, 1.2)]] for part in parts])
    record += rng.normal(0, 0.003 * (seed % 2), record.shape)
    assert restarts(*record) == list(np.cumsum([part.shape[1] for part in parts])[:2])
    with pytest.raises(ProblemError, match="3 specimens"):
        first_loading(*record)


def test_brittle_specimens_are_told_apart_but_reversed_cycles_are_one_test():
    assert restarts(np.array([0, 1, 2, 0, 1, 2.1]), np.array([0, 5, 10, 0, 5, 10.5])) == [3]
    slips, forces = [0, 0.5, 3, 2.4, -3, -2.4, 3.2, 6], [0, 7, 9, 0, -9, 0, 9, 10]
    assert first_loading(slips, forces).curve[:, 0].tolist() == [0, 0.5, 3, 3.2, 6]


@pytest.mark.parametrize(("channel", "value"), [(0, 99.0), (0, 0.0), (1, 3.0), (1, 0.0)])
def test_single_spike_of_a_gauge_is_left_out_and_named(channel, value):
    curve = ([0, 0.7, 4, 9], [0, 0.7, 1, 0.8])
    record = np.array(sampled(curve, 200))
    record[channel, 120] = value
    found = first_loading(*record)
    assert misfit(found.curve, curve) < 1e-9
    assert "1 single rows" in found.notes[0]


def test_sudden_fall_to_a_residual_force_stays():
    slips, forces = [0, 1, 4, 4, 5, 8], [0, 8, 10, 5, 5, 4]
    assert np.interp([4, 5, 8], *first_loading(slips, forces).curve.T).tolist() == [10, 5, 4]


def test_gauge_in_coarse_steps_keeps_the_stiffness():
    rng, curve = np.random.default_rng(0), ([0, 0.5, 4, 9], [0, 0.7, 1, 0.8])
    slips, forces = sampled(curve, 6000)
    steps = np.round((slips + rng.normal(0, 0.004, len(slips))) / 0.025) * 0.025
    found = first_loading(steps, np.round(forces / 0.005) * 0.005).curve
    assert np.interp(0.2, *found.T) == pytest.approx(0.28, rel=0.02)
    assert misfit(found, curve) < 0.01


def test_thinning_keeps_within_its_tolerance():
    slips = np.linspace(0, 8, 5000)
    curve = np.column_stack([slips, (1 - np.exp(-slips)) * (1 - 0.003 * slips**2)])
    law = with_fewer_points(curve, 0.005)
    assert len(law) < 30
    assert np.abs(np.interp(slips, *law.T) - curve[:, 1]).max() <= 0.005
    assert law[:, 1].max() == curve[:, 1].max()


def series(*peaks, end=0.5):
    """Straight to 80 % of the peak at 1 mm, to the peak at 5 mm, and down to `end` of it at 10."""
    return {f"S{i}": ([0, 1, 5, 10], np.array([0, 0.8, 1, end]) * p) for i, p in enumerate(peaks)}


def test_annex_b_by_hand():
    found = evaluate_records(series(800, 840, 880), connectors=8)
    capacities = [5 + 10 * (1 - 90 / peak) for peak in (100, 105, 110)]
    assert (found.annex_b.resistance, found.annex_b.rule) == (90, "least peak")
    assert (found.annex_b.slip_capacity, found.annex_b.ductile) == (pytest.approx(5.4), False)
    assert [s.slip_capacity for s in found.specimens] == pytest.approx(capacities)
    assert [s.stiffness for s in found.specimens] == pytest.approx([80, 84, 88])
    assert (found.mean_law.peak, found.mean_law.peak_cov) == pytest.approx((105, 5 / 105))
    assert not found.warnings


def test_scattered_peaks_need_six_tests_and_annex_d():
    few = evaluate_records(series(100, 105, 125))
    assert (few.annex_b.resistance, few.annex_b.slip_capacity) == (None, None)
    assert "takes six tests" in few.warnings[0]
    with pytest.raises(ProblemError, match="or give `resistance`"):
        few.connectors()
    assert few.connectors(resistance=80)["resistance"] == 80
    peaks = np.array([100, 105, 125, 95, 110, 115])
    enough = evaluate_records(series(*peaks)).annex_b
    # k_n of EN 1990, table D1.
    assert enough.resistance == pytest.approx(peaks.mean() - 2.18 * peaks.std(ddof=1), rel=1e-3)


def test_record_that_ends_above_the_characteristic_load_is_named():
    found = evaluate_records(series(100, 101, 102, end=0.95))
    assert found.annex_b.slip_capacity == 9
    assert "S0, S1, S2 ends above" in found.warnings[0]


@pytest.mark.parametrize("seed", SEEDS)
def test_mean_law_has_the_mean_peak_and_slip_capacity_in_any_order(seed):
    rng = np.random.default_rng(seed)
    records = {n: np.array(true_curve(rng)) * [[1], [rng.uniform(0.95, 1.05)]] for n in "ABCD"}
    found = evaluate_records(records, tolerance=0)
    law, level = found.mean_law, found.annex_b.resistance
    assert law.curve[:, 1].max() == pytest.approx(np.mean([r[1].max() for r in records.values()]))
    assert np.interp(law.slip_capacity, *law.curve.T) == pytest.approx(level)
    assert (np.diff(law.curve[:, 0]) > 0).all()
    turned = evaluate_records(dict(reversed(records.items())), tolerance=0).mean_law
    assert misfit(turned.curve, law.curve.T) < 1e-9
    alike = evaluate_records(dict.fromkeys("ABC", records["A"]), tolerance=0).mean_law
    assert misfit(alike.curve, records["A"]) < 1e-9


@pytest.mark.parametrize("period", [5, 9, 14, 23])
def test_hum_of_a_dense_record_is_no_part_of_the_law(period):
    curve = ([0, 0.7, 4, 9], [0, 0.7, 1, 0.8])
    slips, forces = sampled(curve, 3000)
    found = first_loading(
        slips, forces + 0.004 * np.sin(2.01 * np.pi * np.arange(len(slips)) / period)
    )
    assert len(found.curve) < 10
    assert misfit(found.curve, curve) < 0.002


def test_gauge_that_is_reset_under_load_is_refused():
    slips, forces = sampled(([0, 0.7, 4, 9], [0, 0.7, 1, 0.8]), 200)
    with pytest.raises(ProblemError, match="leaps back"):
        first_loading(np.where(slips > 5, slips - 1.5, slips), forces)
