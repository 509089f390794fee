"""The lightest profile of a series with which a girder is adequate."""

from dataclasses import replace
from itertools import pairwise

from composite_fe.actions import action_factors
from composite_fe.beam.interface import (
    ConnectionTable,
    casting_faults,
    most_rows,
    section_faults,
    with_rows,
)
from composite_fe.errors import InputError
from composite_fe.profiles import profile_series
from reliability.members.beam.code_calibration.designs import DesignCase
from reliability.members.beam.code_calibration.inputs import FamilyGirder, Sizing

SECTION_KEYS = ("profile", "h", "b", "tw", "tf", "b_top", "tf_top", "r")


def with_lightest_profile(
    girder: FamilyGirder, sizing: Sizing, code_factor: float, reach: float
) -> tuple[DesignCase, ConnectionTable]:
    """The lightest whose connectors fit or, if a heavier one does not help, the lightest at all."""
    beam, crowded = girder.beam, None
    supports = [support.at for support in beam.ordered_supports()]
    span = max((b - a for a, b in pairwise(supports)), default=beam.length)
    least_depth = span / sizing.span_to_depth if sizing.span_to_depth else 0.0
    # The work on the wet slab is an imposed load. From kN/m² to N/mm.
    gamma_q, _ = action_factors("roof")
    casting = gamma_q * sizing.construction_load * (beam.spacing or beam.slab.width or 0) / 1e3
    fault = "it is too shallow for `span_to_depth`"
    for profile in profile_series(sizing.series):
        if profile.h + beam.slab.rib_height + beam.slab.depth < least_depth:
            continue
        section = dict.fromkeys(SECTION_KEYS) | {"profile": profile.name}
        trial = beam.replaced({f"steel.{key}": value for key, value in section.items()})
        case = DesignCase.of(replace(girder, beam=trial))
        if (utilisation := case.utilisation()) > sizing.utilisation:
            fault = f"its utilisation is {utilisation:.2f}"
            continue
        values = case.design_values(code_factor)
        if found := next(casting_faults(case.beam, values, casting), None):
            fault = found
            continue
        table = case.table(code_factor, reach)
        index = table.design(code_factor)
        rows = int(table.counts[index])
        if found := next(section_faults(with_rows(case.beam, rows), values), None):
            fault = found
            continue
        if rows <= (most_rows(case.beam) or rows):
            return case, table
        crowded = crowded or (case, table)
        # Where the minimum degree governs, more steel asks for more connectors still.
        if table.moment_limit[index - 1] >= code_factor:
            break
    if crowded is None:
        raise InputError(f"no {sizing.series} profile is adequate; with the heaviest, {fault}")
    return crowded
