import numpy as np
import pytest

from composite_fe.beam import Beam
from composite_fe.beam.en1994.plastic import plastic_load_factors
from composite_fe.beam.en1994.plastic_formula import linearise_span
from composite_fe.beam.model.sampling import checked_samples
from reliability.errors import ProblemError
from reliability.members.beam.plastic_limit_state import PlasticMember
from reliability.members.binding import bind
from reliability.methods import form
from reliability.variables import Group, Normal

WELDED = {"h": 500, "b": 200, "tw": 10.2, "tf": 16, "fy": 355}
MIXED_LOADS = [
    {"type": "uniform", "value": 10, "constant": True},
    {"type": "uniform", "value": 20, "end": 7000},
    {"type": "point", "value": 5e4, "at": 3300},
]


def girder(count=21, resistance=1e5, **changes):
    return Beam.model_validate(
        {
            "length": 10000,
            "steel": WELDED,
            "slab": {"width": 2000, "depth": 160, "fc": 30},
            "connectors": {"count": count, "stiffness": 1e5, "resistance": resistance},
            "loads": [{"type": "point", "value": 4e5, "at": 5000}],
        }
        | changes
    )


def test_margin_is_priebes_equation_4_20_while_the_axis_is_in_the_web():
    forces = np.random.default_rng(0).normal(1e5, 1e4, (5, 21))
    total = np.minimum(forces[:, :10].sum(axis=1), forces[:, 11:].sum(axis=1))
    modulus = 200 * 16 * 484 + 10.2 * 468**2 / 4
    lever = 250 + 160 - total / (2 * 0.85 * 30 * 2000) - total / (4 * 355 * 10.2)
    expected = (modulus * 355 + total * lever) / (4e5 * 10000 / 4) - 1
    assert PlasticMember(girder()).margin({"connectors.resistance": forces}) == pytest.approx(
        expected
    )


BEAMS = {
    "axis in the web": girder(),
    "axis in the flange": girder(51, loads=MIXED_LOADS),
    "full connection": girder(101, steel={"profile": "IPE 400", "fy": 355}),
    "slab governs": girder(101, slab={"width": 800, "depth": 90, "rib_height": 50, "fc": 25}),
    "hybrid": girder(31, steel=WELDED | {"fy_web": 235, "r": 20, "b_top": 120}, loads=MIXED_LOADS),
    "two spans": girder(31, supports=[0, 6000, 10000], loads=MIXED_LOADS),
}
PATHS = ["connectors.resistance", "steel.fy", "slab.fc", "slab.width", "slab.depth", "steel.h"]


def scattered(member, random):
    values = {path: member.field(path).value for path in [*PATHS, "loads.0.value"]}
    return {p: v * random.uniform(0.9, 1.1, (4, *np.shape(v))) for p, v in values.items()}


@pytest.mark.parametrize("name", BEAMS)
def test_gradient_predicts_a_small_change(name):
    member, random = PlasticMember(BEAMS[name]), np.random.default_rng(1)
    samples = scattered(member, random)
    margin, gradient = member.margin_gradient(samples)
    for path, values in samples.items():
        change = 1e-6 * values * random.uniform(0.2, 1, values.shape)
        found = member.margin(samples | {path: values + change}) - margin
        predicted = (gradient[path] * change).reshape(4, -1).sum(axis=1)
        assert predicted == pytest.approx(found, rel=1e-3, abs=1e-13), path


@pytest.mark.parametrize("name", list(BEAMS)[:-1])
def test_the_sympy_formula_equals_the_plastic_rule(name):
    beam = BEAMS[name]
    samples = scattered(PlasticMember(beam), np.random.default_rng(2))
    factors, _ = linearise_span(checked_samples(beam, samples)[0], 4)
    assert factors == pytest.approx(plastic_load_factors(beam, samples), rel=1e-12)


@pytest.mark.parametrize("rho", [0.0, 0.1, 1.0])
def test_form_finds_the_ideal_plastic_system(rho):
    """Priebe, section 5.3: a beam loaded to its design resistance has the β of equation 5.14."""
    design = 1e5 * (1 - 3.8 * 0.1 * np.sqrt((1 + rho * 24) / 25))
    factor = plastic_load_factors(girder(51, design)).item()
    beam = girder(51, loads=[{"type": "point", "value": 4e5 * factor, "at": 5000}])
    variables = {"connectors.resistance": Group(Normal(1e5, 1e4), 51, correlation=rho)}
    assert form(bind(PlasticMember(beam), variables), variables).beta == pytest.approx(3.8, 1e-5)


def test_a_field_without_effect_is_refused():
    with pytest.raises(ProblemError, match="no effect"):
        PlasticMember(girder()).field("connectors.stiffness")
