"""The approximations of slow girders, against each sample traced as a beam of its own."""

import pytest

from composite_fe.beam import analyse_beam
from composite_fe.beam.interface import Request, approximations, solve_request
from validation.random_girders import random_girder
from validation.reference_girders import floor_girder

# Cracks with falling connectors, elastic coupling bars, and a load that comes back after ruptures.
SLOW = 24, 51, 5


@pytest.mark.parametrize("seed", SLOW)
def test_every_approximation_is_cheap_and_within_a_few_per_cent(seed):
    beam = random_girder(seed)
    changes = {"steel.fy": 0.9 * beam.steel.fy}
    traced = analyse_beam(beam.replaced(changes)).ultimate.load_factor
    samples = {path: [value] for path, value in changes.items()}
    assert approximations(beam)
    for index, each in enumerate(approximations(beam)):
        found = solve_request(beam, samples, Request(approximation=index))[0]
        assert found.load_factor == pytest.approx([traced], rel=0.03)
        assert each.cost < 0.5


def test_rigid_bars_stand_in_for_sampled_ones():
    beam = random_girder(51)
    samples = {"coupling_stiffness": [beam.coupling_stiffness]}
    found = solve_request(beam, samples, Request(approximation=0))[0]
    assert found.load_factor == pytest.approx([analyse_beam(beam).ultimate.load_factor], rel=0.01)


def test_a_fast_girder_and_one_with_its_own_mesh_have_none():
    assert approximations(floor_girder()) == ()
    assert approximations(random_girder(24).replaced({"refinement": 2})) == ()
