"""The reduced model for samples, against each sample traced as a beam of its own."""

import numpy as np
import pytest

from composite_fe.beam import analyse_beam, ultimate_loads
from composite_fe.beam.interface import Request, WeakestLink, field_range, solve_request
from composite_fe.beam.solver.reduction import sample_models
from validation.random_girders import random_girder, with_graded_laws
from validation.reference_girders import FLOOR_GIRDERS, floor_girder

PATHS = {"connectors.resistance": 0.1, "connectors.slip_limit": 0.2, "steel.fy": 0.07}


@pytest.mark.parametrize("name", FLOOR_GIRDERS)
def test_reduced_samples_keep_to_their_traced_paths(name):
    beam, rng, samples = floor_girder(name), np.random.default_rng(3), {}
    for path, cov in PATHS.items():
        value = np.asarray(field_range(beam, path).value)
        samples[path] = value * rng.lognormal(0, cov, (3, *value.shape))
    samples["connectors.slip_limit"] = samples["connectors.slip_limit"].clip(max=14)
    rows = [{path: values[i].tolist() for path, values in samples.items()} for i in range(3)]
    traced = [analyse_beam(beam.replaced(row)).ultimate.load_factor for row in rows]
    assert sample_models(beam)[1] is not None
    assert ultimate_loads(beam, samples).load_factor == pytest.approx(traced, rel=1.5e-3)


def test_a_load_that_comes_back_after_the_ruptures_is_not_screened_away():
    beam = floor_girder("past-rupture")
    weak = {"connectors.resistance": 50e3, "connectors.slip_limit": 0.3}
    analysis = analyse_beam(beam.replaced(weak))
    assert analysis.ultimate.load_factor > 1.2 * analysis.ruptures[0].load_factor
    found = ultimate_loads(beam, {path: [value] for path, value in weak.items()}).load_factor
    assert found == pytest.approx([analysis.ultimate.load_factor], rel=1e-3)


@pytest.mark.parametrize("slip", [0.005, 0.5, 6.0])
def test_a_hazard_that_jumps_is_a_slip_limit(slip):
    table = np.array([[[1.0, 1.0 + 1e-9, 2.0], [-40.0, 20.0, 21.0]]])
    samples = {"connectors.slip_limit": [slip]}
    found = solve_request(floor_girder(), samples, Request(link=WeakestLink(np.zeros(1), table)))[0]
    traced = analyse_beam(floor_girder().replaced({"connectors.slip_limit": slip})).ultimate
    assert found.load_factor == pytest.approx([traced.load_factor], rel=1e-3)


def test_long_steps_do_not_pass_over_crushing_in_a_perfect_hinge():
    beam, samples = random_girder(106), {"steel.fy": [215, 250, 275], "slab.fc": [45, 30, 28]}
    rows = [dict(zip(samples, row, strict=True)) for row in zip(*samples.values(), strict=True)]
    traced = [analyse_beam(beam.replaced(row)).ultimate.load_factor for row in rows]
    assert ultimate_loads(beam, samples).load_factor == pytest.approx(traced, rel=5e-3)


def test_the_first_step_does_not_land_past_a_snap():
    beam = random_girder(23)
    traced = analyse_beam(beam.replaced({"slab.fc": 17})).ultimate.load_factor
    assert ultimate_loads(beam, {"slab.fc": [17]}).load_factor == pytest.approx([traced], rel=5e-3)


def test_each_sample_may_stop_at_a_load_of_its_own():
    found = ultimate_loads(floor_girder(), {"steel.fy": [355] * 3}, stop_at=np.array([20, 50, 90]))
    assert found.load_factor == pytest.approx(
        [20, 50, analyse_beam(floor_girder()).ultimate.load_factor], rel=1e-3
    )


def test_a_cascade_that_long_steps_lose_is_followed_in_short_ones():
    beam = with_graded_laws(random_girder(405)).replaced({"refinement": 2})
    traced = analyse_beam(beam).ultimate.load_factor
    assert ultimate_loads(beam).load_factor == pytest.approx([traced], rel=1e-3)
