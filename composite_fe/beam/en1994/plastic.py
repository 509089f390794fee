"""The plastic rule with partial connection: EN 1994-1-1, 6.2.1.3, and 5.4.5 for several spans."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from composite_fe.arrays import FloatArray
from composite_fe.beam.en1994.plastic_checks import Check, PlasticRule
from composite_fe.beam.en1994.plastic_span import first_least
from composite_fe.beam.model.beam import Beam
from composite_fe.beam.model.fields import Fields
from composite_fe.beam.model.modes import connector_law
from composite_fe.beam.model.sampling import checked_samples
from composite_fe.errors import InputError
from composite_fe_shared.display import Mechanical


@dataclass(frozen=True)
class CriticalSection(Mechanical):
    """A section that the plastic rule checks, in N and mm.

    `moment` is the size of its resistance and `slab_force` is positive in compression.
    `plastic_axis` is the steel's, below its top. `counted` holds the indices of the connectors on
    the weaker side. `load_factor` is infinite where the section sets no limit of its own.
    """

    position: float
    bending: Literal["sagging", "hogging"]
    moment: float
    load_factor: float
    slab_force: float
    plastic_axis: float
    counted: tuple[int, ...]


@dataclass(frozen=True)
class PlasticResistance(CriticalSection):
    """The governing section, with all `sections` from left to right."""

    sections: tuple[CriticalSection, ...]


def plastic_resistance(
    beam: Beam, values: Mapping[str, ArrayLike] | None = None
) -> PlasticResistance:
    """The load factor by the plastic rule of EN 1994-1-1, 6.2.1.3.

    Args:
        beam: The beam. Its strengths enter as it gives them, without partial factors.
        values: Replaces fields by dotted path, for instance with design values.

    Returns:
        The governing section and the others that were checked, in N and mm.

    Raises:
        InputError: The rule cannot be applied to this beam.

    Example:
        >>> beam = Beam(
        ...     length="10 m",
        ...     steel={"profile": "IPE 500", "fy": 355},
        ...     slab={"width": 2000, "depth": 160, "fc": 30},
        ...     connectors={"count": 51, "stiffness": "100 kN/mm", "resistance": "100 kN"},
        ...     loads=[{"type": "uniform", "value": 50}],
        ... )
        >>> round(plastic_resistance(beam, {"connectors.resistance": 80e3}).load_factor, 2)
        2.06
    """
    rule = single_rule(beam, values)
    checks = rule.checks()
    sections = [critical_section(rule, check) for check in checks]
    governing = sections[int(first_least(np.array([each.load_factor for each in sections])))]
    # The largest moment may lie under a point load: the lower of the two factors stands.
    distinct = {each.position: each for each in sorted(sections, key=lambda s: -s.load_factor)}
    return PlasticResistance(
        **vars(governing), sections=tuple(distinct[position] for position in sorted(distinct))
    )


def plastic_load_factors(
    beam: Beam, samples: Mapping[str, ArrayLike] | None = None, *, grade_reduction: bool = True
) -> FloatArray:
    """The plastic rule's load factor for each sample.

    Args:
        beam: With downward loads, and a strength for each of its parts.
        samples: Arrays by dotted path, as for `ultimate_loads`.
        grade_reduction: False leaves out the reduction of 6.2.1.2(2) for S420 and S460, and so
            gives the rigid-plastic load of a girder as built.

    Returns:
        The load factors; negative where the constant loads alone exceed the resistance.

    Raises:
        InputError: The rule does not apply to the beam, or a sample is out of range.

    Example:
        >>> beam = Beam(
        ...     length=8000, steel={"profile": "IPE 300", "fy": 235},
        ...     slab={"width": 2000, "depth": 140, "fc": 30},
        ...     loads=[{"type": "uniform", "value": 10}],
        ... )
        >>> plastic_load_factors(beam, {"steel.fy": [235, 355]}).round(2).tolist()
        [1.85, 2.79]
    """
    _require_applicable(beam)
    fields, count = checked_samples(beam, samples or {})

    def least(fields: Fields, count: int) -> FloatArray:
        factors = (check.load_factor for check in PlasticRule(fields, grade_reduction).checks())
        return reduce(np.minimum, factors, np.full(count, np.inf))

    if fields.moves_stations():
        return np.array([least(fields.laid_out(i), 1).item() for i in range(count)])
    return least(fields, count)


def single_rule(beam: Beam, values: Mapping[str, ArrayLike] | None) -> PlasticRule:
    """The rule for one set of values."""
    _require_applicable(beam)
    arrays = {
        path: np.reshape(np.asarray(value, float), (1, -1) if np.size(value) > 1 else 1)
        for path, value in (values or {}).items()
    }
    fields, _ = checked_samples(beam, arrays)
    return PlasticRule(fields.laid_out(0) if fields.moves_stations() else fields)


def critical_section(rule: PlasticRule, check: Check) -> CriticalSection:
    """A check of a single sample in plain numbers."""
    weaker = check.supplies[int(first_least(np.array([s.force.item() for s in check.supplies])))]
    return CriticalSection(
        position=check.position.item(),
        bending=check.bending,
        moment=check.moment.item(),
        load_factor=check.load_factor.item(),
        slab_force=check.slab_force.item() + 0.0,
        plastic_axis=rule.section.plastic_axis(np.abs(check.slab_force)).item(),
        counted=rule.joint.members(weaker),
    )


def _require_applicable(beam: Beam) -> None:
    elastic = {"steel": beam.steel.law == "elastic", "slab": beam.slab.law == "elastic"}
    elastic["connectors"] = beam.connectors is not None and not connector_law(beam).has_resistance
    for name, is_elastic in elastic.items():
        if is_elastic:
            raise InputError(
                f"{name}.law: the plastic rule needs a strength, and the elastic law has none; "
                "choose another law"
            )
    for index, load in enumerate(beam.loads):
        if load.value < 0:
            raise InputError(
                f"loads.{index}.value: the plastic rule holds for downward loads only; "
                "give a positive value"
            )
    supported = [support.at for support in beam.ordered_supports()]
    if not any(
        load.value and not load.constant and load.at not in supported for load in beam.applied_loads
    ):
        raise InputError(
            "loads: the plastic rule has no load to scale; give one that is not `constant`"
        )
