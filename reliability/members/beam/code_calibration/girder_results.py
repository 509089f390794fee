"""The designs of one girder, each with its β and the slip that it demands."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np

from composite_fe.beam.interface import ConnectionTable, most_rows
from reliability.members.beam.code_calibration.beta_by_count import BetaCurve
from reliability.members.beam.code_calibration.designs import DesignCase
from reliability.members.beam.code_calibration.inputs import ConnectionRule
from reliability.members.beam.code_calibration.objectives import FamilyAim, least_factor
from reliability.members.beam.code_calibration.results import (
    BetaByCount,
    DesignedConnection,
    GirderResult,
    Required,
)
from reliability.members.beam.code_calibration.sampling import SampledGirder

# A gain in β over the last doubling of the rows from which on the connectors still matter.
_STILL_RISING = 0.5


@dataclass(frozen=True)
class GirderTask:
    """`rules` are named "today" and, if they exist, "calibrated" and "fitted"."""

    case: DesignCase
    table: ConnectionTable
    sampled: SampledGirder
    rules: dict[str, ConnectionRule]
    aim: FamilyAim

    @cached_property
    def slip_demand(self) -> Callable[[int, float], tuple[float | None, float | None]]:
        """Solved once where several rules give the same rows and γ_V."""
        return cache(self.case.slip_demand)


def girder_result(task: GirderTask) -> GirderResult:
    case, curve, beam = task.case, task.sampled.curve, task.case.beam
    designs = {name: _design(task, rule) for name, rule in task.rules.items()}
    today, gamma_v = designs["today"], task.rules["today"].gamma_v
    required = _required(task, curve) if curve else Required(reason=task.sampled.error)
    warnings = [*case.warnings, *task.sampled.warnings, *case.rule_warnings(today.count, gamma_v)]
    for name, connection in (("designed", today), ("required", required)):
        if connection.fits is False:
            warnings.append(
                f"the {connection.count} {name} rows do not fit, as there is room for "
                f"{most_rows(beam)}; their β is that of evenly spaced rows"
            )
    return GirderResult(
        name=str(case.girder.name),
        weight=case.girder.weight,
        span=float(task.table.spans.max(initial=0.0)) or beam.length,
        profile=beam.steel.profile,
        fy=float(beam.steel.fy or 0),
        slip_capacity=case.slip_capacity,
        propped=case.propped,
        utilisation=case.utilisation(),
        designed=today,
        required=required,
        calibrated=designs.get("calibrated"),
        fitted=designs.get("fitted"),
        by_count=_by_count(task.table, curve) if curve else None,
        evaluations=curve.evaluations if curve else 0,
        error=task.sampled.error,
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _connection(task: GirderTask, index: int, gamma_v: float) -> dict[str, Any]:
    rows, curve = int(task.table.counts[index]), task.sampled.curve
    room, (slip, reached) = most_rows(task.case.beam), task.slip_demand(rows, gamma_v)
    beta = interval = None
    if curve is not None and math.isfinite(curve.beta[index]):
        beta, low, high = (float(curve.shifted(s * task.aim.errors)[index]) for s in (0, -1, 1))
        interval = low, high
    return {
        "count": rows,
        "connectors": rows * task.case.beam.value_at("connectors.per_row"),
        "fits": None if room is None else rows <= room,
        "degree": float(task.table.degree(gamma_v)[index]),
        "beta": beta,
        "beta_interval": interval,
        "extrapolated": curve is not None and not curve.is_known(index),
        "slip": slip,
        "slip_load_factor": reached,
    }


def _design(task: GirderTask, rule: ConnectionRule) -> DesignedConnection:
    table, index = task.table, task.table.design(rule.gamma_v, **rule.line)
    # The check that asks for more rows governs, and the moment if both ask for the same.
    by_moment = np.searchsorted(np.maximum.accumulate(table.moment_limit), rule.gamma_v)
    return DesignedConnection(
        **_connection(task, index, rule.gamma_v),
        governs="moment" if by_moment >= index else "minimum-degree",
        minimum_degree=float(table.least_degrees(**rule.line).max(initial=0.0)),
    )


def _required(task: GirderTask, curve: BetaCurve) -> Required:
    counts, target, errors = task.table.counts, task.aim.target, task.aim.errors
    index, *ends = (curve.first_reaching(target, shift) for shift in (0.0, errors, -errors))
    low, high = (None if end is None else int(counts[end]) for end in ends)
    interval = None if low is None else (low, high)
    if index is None:
        last = max(curve.sampled)
        half = int(np.searchsorted(counts, counts[last] / 2))
        if curve.beta[last] - curve.beta[half] > _STILL_RISING:
            reason = (
                f"{counts[last]} rows, the most that were tried, give β = {curve.beta[last]:.2f} "
                f"and not {target:.3g}, though it still rises; try a stronger connector or section"
            )
            return Required(interval=interval, reason=reason)
        reason = (
            f"no number of connectors reaches β = {target:.3g}: even {counts[last]} rows give "
            f"{curve.beta[last]:.2f}, so the section or the scatter of the rest sets the limit"
        )
        return Required(interval=interval, reason=reason)
    factor = least_factor(task.table.limit(), index)
    return Required(
        interval=interval,
        gamma_v=factor if math.isfinite(factor) else None,
        **_connection(task, index, task.rules["today"].gamma_v),
    )


def _by_count(table: ConnectionTable, curve: BetaCurve) -> BetaByCount:
    known = slice(min(curve.sampled), max(curve.sampled) + 1)
    sampled = table.counts[list(curve.sampled)]
    return BetaByCount(table.counts[known], curve.beta[known], curve.error[known], sampled)
