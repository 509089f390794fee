"""What the steel section must satisfy besides the plastic rule."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from composite_fe.beam.en1994.classification import class_faults
from composite_fe.beam.en1994.partial_connection import governing_in_each_span
from composite_fe.beam.en1994.plastic import single_rule
from composite_fe.beam.en1994.plastic_checks import Check, PlasticRule
from composite_fe.beam.en1994.shear import shear_faults
from composite_fe.beam.model.beam import Beam
from composite_fe.beam.model.fields import Fields
from composite_fe.beam.model.loads import Load
from composite_fe.beam.model.statics import redundant_supports


def casting_faults(
    beam: Beam, combinations: Sequence[Mapping[str, ArrayLike]], construction_load: float = 0.0
) -> Iterator[str]:
    """Why the bare steel is not adequate under the design loads, whatever the connectors.

    `construction_load` is a design value in N/mm that an unpropped girder carries during casting.
    """
    if any(load.on == "steel" for load in beam.applied_loads):
        workers = Load(type="uniform", value=construction_load, on="steel")
        casting = beam.model_copy(update={"loads": (*beam.loads, workers)})
        for values in combinations:
            yield from construction_faults(
                Fields(casting, single_rule(beam, values).fields.samples)
            )


def section_faults(beam: Beam, combinations: Sequence[Mapping[str, ArrayLike]]) -> Iterator[str]:
    """Why the section is not adequate under the design loads: its class, and shear.

    The class depends on the degree of connection, so give the beam its designed connectors.
    """
    for values in combinations:
        rule = single_rule(beam, values)
        checks = rule.checks()
        sections = [*governing_in_each_span(checks), *hogging_hinges(beam, checks)]
        yield from class_faults(rule, sections)
        yield from shear_faults(rule, checks, 1.0)


def hogging_hinges(beam: Beam, checks: list[Check]) -> list[Check]:
    """The support of an overhang becomes a hinge only if it governs."""
    least, redundant = min(check.load_factor.item() for check in checks), redundant_supports(beam)
    hogging = (check for check in checks if check.bending == "hogging")
    return [c for c in hogging if c.index in redundant or c.load_factor.item() <= least]


def construction_faults(fields: Fields) -> Iterator[str]:
    """Whether the bare steel's plastic resistance carries its loads at a load factor of 1."""
    if (factor := _bare_steel_factor(fields)) < 1:
        yield (
            "the loads on the bare steel exceed its plastic resistance, which carries "
            f"{factor:.2f} of them"
        )


def bare_steel_share(beam: Beam, load_factor: float) -> float:
    """The share of its plastic resistance that the bare steel uses at this load factor."""
    loads = (load for load in beam.applied_loads if not load.constant)
    grown = {load.path: np.array([load_factor * load.nominal]) for load in loads}
    return 1 / _bare_steel_factor(Fields(beam, grown))


def _bare_steel_factor(fields: Fields) -> float:
    """By which all loads on the bare steel may grow."""
    beam = fields.beam
    later = {load.path: np.zeros(1) for load in beam.applied_loads if load.on != "steel"}
    if len(later) == len(beam.applied_loads):
        return np.inf
    loads = tuple(load.model_copy(update={"constant": False}) for load in beam.loads)
    bare = beam.model_copy(update={"connectors": None, "loads": loads})
    values = {p: v for p, v in fields.samples.items() if not p.startswith("connectors.")}
    checks = PlasticRule(Fields(bare, values | later)).checks()
    return float(min(check.load_factor.item() for check in checks))
