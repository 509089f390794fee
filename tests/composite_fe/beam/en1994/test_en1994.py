import re

import numpy as np
import pytest

from composite_fe.beam import design_combinations, plastic_load_factors, plastic_resistance
from composite_fe.beam.en1994.limits import plastic_rule_warnings
from composite_fe.beam.en1994.partial_connection import minimum_degree, partial_connection
from composite_fe.beam.en1994.steel_checks import casting_faults
from composite_fe.beam.model.beam import Beam
from composite_fe.errors import InputError

STEEL = {"profile": "IPE 500", "fy": 355}
SLAB = {"width": 2000, "depth": 160, "fc": 30}
JOINT = {"count": 51, "stiffness": 1e5, "resistance": 1e5, "slip_limit": 6}
UNIFORM = {"type": "uniform", "value": 1}
REINFORCED = SLAB | {"reinforcement": [{"area": 4000, "depth": 40}]}
STUDS = {"count": 71, "stiffness": 1e5, "stud": {"diameter": 22, "height": 125, "fck": 30}}
FALLING = {"count": 51, "law": "tabulated", "curve": [[1, 1e5], [4, 1e5], [9, 5e4]]}
WELDED = {"h": 400, "b": 200, "tw": 8, "tf": 16, "fy": 355}
FEW = JOINT | {"count": 11}
DECK = {"direction": "transverse", "rib_width": 100, "pitch": 200, "welding": "holes"}
ON_DECK = SLAB | {"rib_height": 50, "deck": DECK}


def girder(**changes):
    parts = {"length": 10_000, "steel": STEEL, "slab": SLAB, "connectors": JOINT}
    return Beam(**parts | {"loads": [UNIFORM]} | changes)


@pytest.mark.parametrize(
    ("span", "fy", "ratio", "degree"),
    [
        (10_000, 355, 1, 0.55),
        (10_000, 235, 1, 0.4),
        (20_000, 235, 1, 1 - 355 / 235 * 0.15),
        (26_000, 355, 1, 1.0),
        (10_000, 355, 3, 0.85),
        (10_000, 355, 2, 0.70),
        (21_000, 355, 3, 1.0),
        (10_000, 355, 3.1, np.nan),
    ],
)
def test_the_minimum_degree_follows_the_clause(span, fy, ratio, degree):
    assert minimum_degree(span, fy, ratio) == pytest.approx(degree, nan_ok=True)


def test_design_figures_match_the_textbook_formulas():
    """IPE 500 of the steel tables: A = 11552 mm², W_pl = 2194 cm³."""
    figures = partial_connection(girder(), gamma_a=1.1, gamma_c=2.0, gamma_v=1.25)
    fyd, block = 355 / 1.1, 0.85 * 15 * 2000
    squash, steel = 11_552 * fyd, 2194e3 * fyd
    full = squash * (250 + 160 - squash / block / 2)
    in_flange = (squash - 2e6) / 2
    exact = squash * 250 - in_flange**2 / (200 * fyd) + 2e6 * (160 - 1e6 / block)
    assert figures.degree_of_connection == pytest.approx(2e6 / squash, rel=1e-4)
    assert figures.minimum_degree == pytest.approx(0.55)
    assert (figures.steel_moment, figures.full_moment, figures.moment) == pytest.approx(
        (steel, full, exact), rel=1e-4
    )
    assert figures.linearised_moment == pytest.approx(steel + (full - steel) * 2e6 / squash, 1e-4)


def test_a_thin_slab_limits_full_connection():
    figures = partial_connection(girder(slab=SLAB | {"depth": 40}))
    assert figures.full_slab_force == pytest.approx(0.85 * 30 * 2000 * 40)
    assert figures.degree_of_connection == 1
    assert figures.linearised_moment == pytest.approx(figures.moment)


def test_a_continuous_span_has_a_shorter_equivalent_span():
    assert partial_connection(girder(supports=[0, 4000, 10_000])).equivalent_span == 0.85 * 6000


def test_a_cantilever_and_a_bad_factor_are_refused():
    with pytest.raises(InputError, match="no span sags"):
        partial_connection(girder(supports=[{"at": 0, "fixed": True}]))
    with pytest.raises(InputError, match="gamma_v"):
        partial_connection(girder(), gamma_v=0)


@pytest.mark.parametrize("changes", [{}, {"connectors": STUDS}, {"connectors": None}])
def test_a_beam_within_the_limits_gets_no_warning(changes):
    assert plastic_rule_warnings(girder(**changes)) == []


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"connectors": JOINT | {"count": 31}}, "0.366, below the minimum of 0.550"),
        ({"connectors": JOINT | {"slip_limit": 5.9}}, "5.9 mm is under 6 mm"),
        ({"connectors": JOINT | {"slip_limit": None, "law": "brittle"}}, "1 mm is under 6 mm"),
        ({"connectors": FALLING}, "5 mm is under 6 mm"),
        ({"connectors": STUDS | {"stud": STUDS["stud"] | {"height": 75}}}, "4 diameters"),
        ({"connectors": STUDS, "slab": SLAB | {"rib_height": 50}}, "6.6.4"),
        ({"steel": {"h": 300, "b": 300, "tw": 20, "tf": 19, "b_top": 0, "fy": 355}}, "3 times"),
        ({"steel": {"h": 1600, "b": 200, "tw": 8, "tf": 16, "fy": 355}}, "web .* class 2"),
        ({"steel": STEEL | {"profile": "IPE 160"}}, "2.5 times"),
        ({"steel": STEEL | {"fy": 460}}, r"6.2.1.2\(2\)"),
        ({"supports": [0, 5000, 10_000], "slab": REINFORCED}, "reinforcement yield"),
        ({"supports": [0, 5000, 10_000], "slab": REINFORCED}, "web at x = 5000 mm .* class 1"),
        ({"loads": [UNIFORM, UNIFORM | {"value": 63, "on": "steel"}]}, "bare steel"),
        ({"loads": [UNIFORM, UNIFORM | {"value": 109, "constant": True}]}, "constant loads"),
        ({"slab": SLAB | {"width": 2600}}, "effective width of 2500 mm"),
        ({"steel": STEEL | {"fy": 460}, "slab": SLAB | {"width": 300}}, "allows no plastic moment"),
        (
            {"steel": WELDED | {"b_top": 300, "tf_top": 10}, "connectors": FEW},
            "top flange .* class",
        ),
        ({"steel": WELDED | {"h": 700, "tw": 6}}, "buckle in shear"),
        ({"connectors": FEW}, "1000 mm exceeds 800 mm"),
        ({"connectors": STUDS | {"count": 101}}, "under 5 diameters, 110 mm"),
        ({"connectors": STUDS | {"per_row": 4}}, "top flange 227 mm wide"),
        ({"connectors": STUDS | {"per_row": 2}, "steel": WELDED | {"tf": 8}}, "so 20.0 mm"),
        ({"connectors": STUDS, "slab": SLAB | {"rib_height": 85}}, "2 diameters above"),
        ({"connectors": STUDS, "slab": SLAB | {"depth": 120}}, "exceeds the slab's depth"),
        ({"connectors": STUDS, "slab": ON_DECK}, "do not fit the ribs"),
        ({"connectors": STUDS | {"per_row": 3}, "slab": ON_DECK}, "too high for 3"),
        ({"supports": [0, 3000, 10_000]}, "adjacent spans"),
        ({"supports": [0, 4500, 10_000]}, "115 %"),
    ],
)
def test_each_limit_has_its_warning(changes, message):
    assert re.search(message, "\n".join(plastic_rule_warnings(girder(**changes))))


def test_warnings_see_design_values():
    (warning,) = plastic_rule_warnings(girder(), {"connectors.resistance": 8e4})
    assert "0.488" in warning


@pytest.mark.parametrize("steel", [{"fy": 460}, {"grade": "S460M"}])
def test_high_strength_steel_lowers_the_plastic_moment(steel):
    beam = girder(steel={"profile": "IPE 500"} | steel, connectors=JOINT | {"count": 201})
    squash = 11_552 * 460
    axis = squash / (0.85 * 20 * 2000)
    beta, plastic = 1 - 0.6 * (axis / 660 - 0.15), squash * (410 - axis / 2)
    figures = partial_connection(beam, gamma_c=1.5)
    assert (figures.grade_reduction, figures.moment) == pytest.approx((beta, beta * plastic), 1e-4)
    rigid = plastic_load_factors(beam, {"slab.fc": [20]}, grade_reduction=False)
    assert rigid == pytest.approx(8 * plastic / 10_000**2, rel=1e-4)


def test_the_reduction_goes_by_the_grade_and_spares_the_bare_steel():
    thick = girder(steel={"profile": "IPE 600", "grade": "S420"}, slab=SLAB | {"width": 900})
    assert thick.steel.fy == 400
    assert partial_connection(thick).grade_reduction < 1
    weak = partial_connection(thick.replaced({"connectors.resistance": 1}))
    assert weak.moment == pytest.approx(3512e3 * 400, rel=1e-3)
    # An fy that stands for the mean of S355 gives way to its design value.
    mean, nominal = (girder(steel=STEEL | {"fy": fy}) for fy in (430, 355))
    design = {"steel.fy": 355, "slab.fc": 20}
    assert plastic_resistance(mean, design) == plastic_resistance(nominal, design)


@pytest.mark.parametrize(
    ("at", "message"), [(600, "web fails first"), (1400, "high shear"), (3000, None)]
)
def test_shear_beside_a_point_load(at, message):
    """IPE 500 of the steel tables: A_v = 5987 mm²."""
    beam = girder(loads=[{"type": "point", "value": 1e3, "at": at}])
    share = plastic_resistance(beam).moment / at / (5987 * 355 / 3**0.5)
    found = [warning for warning in plastic_rule_warnings(beam) if "shear" in warning]
    assert len(found) == (message is not None) == (share > 0.5)
    assert all(message in each and f"{share:.2f} times" in each for each in found)


def test_shear_at_an_inner_support_includes_the_hinge():
    beam = girder(supports=[0, 5000, 10_000], slab=REINFORCED)
    rule = plastic_resistance(beam)
    shear = rule.load_factor * 2500 + rule.sections[1].moment / 5000
    share = shear / (5987 * 355 / 3**0.5)
    assert f"x = 5000 mm is {share:.2f} times" in "".join(plastic_rule_warnings(beam))


def test_the_bare_steel_carries_its_design_self_weight():
    def faults(profile):
        slab, steel = {"depth": 160, "grade": "C30/37"}, {"profile": profile, "grade": "S355"}
        beam = girder(steel=steel, slab=slab, spacing=3000, self_weight=True, propped=False)
        return list(casting_faults(beam, design_combinations(beam)))

    # 484 cm³ × 355 MPa over 1.35 × 12.36 kN/m × (10 m)² / 8.
    (fault,) = faults("IPE 270")
    assert "carries 0.82 of them" in fault
    assert faults("IPE 300") == []
