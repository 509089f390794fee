"""A series of push-out records after EN 1994-1-1, annex B, and its mean law."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike

from composite_fe_shared.display import Summarised
from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.variables.fitting import evaluate_tests
from reliability.variables.records.first_loading import first_loading, upright
from reliability.variables.records.polyline import with_fewer_points

TOLERANCE = 0.005
# EN 1994-1-1, B.2.5: the reduction of the least result, and the widest deviation from the mean.
_REDUCTION, _WIDEST_DEVIATION = 0.9, 0.1
_LEAST_TESTS, _LEAST_SCATTERED_TESTS = 3, 6
# A.3(3): a connector's stiffness is the secant at this share of P_Rk.
_STIFFNESS_LEVEL = 0.7
# 6.6.1.1(5), in mm.
_DUCTILE_SLIP = 6.0
_DRAWN_ROWS = 1000


@dataclass(frozen=True)
class Specimen(Summarised):
    """One test, for one connector. `curve` has rows of slip and force on first loading.

    `record` has enough of the measured rows to draw them. Unless `failed`, it ends above the
    characteristic load, and `slip_capacity` is only a lower bound.
    """

    _UNITS: ClassVar[str] = "N and mm"

    name: str
    peak: float
    slip_at_peak: float
    stiffness: float
    slip_capacity: float
    failed: bool
    curve: FloatArray
    record: FloatArray


@dataclass(frozen=True)
class AnnexB(Summarised):
    """P_Rk and δ_uk, or None where the tests are too few. `rule` says where P_Rk comes from.

    `deviation` is the largest share by which a peak differs from the mean. `level` is the force at
    which slip capacities are read: P_Rk, or without one 90 % of the least peak.
    """

    _UNITS: ClassVar[str] = "N and mm"

    resistance: float | None
    slip_capacity: float | None
    ductile: bool | None
    rule: Literal["least peak", "annex D"] | None
    deviation: float
    level: float


@dataclass(frozen=True)
class MeanLaw(Summarised):
    """The mean curve of one connector, and the specimens' means and coefficients of variation."""

    _UNITS: ClassVar[str] = "N and mm"

    curve: FloatArray
    peak: float
    peak_cov: float | None
    stiffness: float
    stiffness_cov: float | None
    slip_capacity: float
    slip_capacity_cov: float | None


@dataclass(frozen=True)
class RecordsEvaluation(Summarised):
    """What `evaluate_records` finds."""

    annex_b: AnnexB
    mean_law: MeanLaw
    specimens: tuple[Specimen, ...]
    warnings: tuple[str, ...]

    def connectors(self, resistance: Any = None, slip_limit: Any = None) -> dict[str, Any]:
        """The keys of `Connectors` for these tests; add where they stand, such as `count`.

        The law has the mean curve's shape, with P_Rk as its peak and δ_uk as its slip limit, unless
        others are given. A random girder takes the real connectors' scatter from `records`.

        Raises:
            ProblemError: If the tests give no P_Rk and none is given.
        """
        if resistance is None and self.annex_b.resistance is None:
            raise ProblemError(f"{_too_few(self.specimens, self.annex_b)}, or give `resistance`")
        capacities = [specimen.slip_capacity for specimen in self.specimens]
        return {
            "law": "tabulated",
            "curve": self.mean_law.curve.tolist(),
            "resistance": self.annex_b.resistance if resistance is None else resistance,
            "slip_limit": _REDUCTION * min(capacities) if slip_limit is None else slip_limit,
            "records": {"peaks": [s.peak for s in self.specimens], "slip_capacities": capacities},
        }


def evaluate_records(
    records: Mapping[str, tuple[ArrayLike, ArrayLike]],
    *,
    connectors: int = 1,
    tolerance: float = TOLERANCE,
    distribution: Literal["normal", "lognormal"] = "normal",
    cov: float | None = None,
    min_cov: float | None = None,
) -> RecordsEvaluation:
    """P_Rk and δ_uk after EN 1994-1-1, B.2.5, each specimen's values, and the mean law.

    Args:
        records: By specimen, its slips in mm and forces in N, in the order of their measurement.
        connectors: How many shared the force.
        tolerance: The share of the peak by which the returned curves may be simplified.
        distribution: For EN 1990, annex D, which gives P_Rk where the peaks scatter by over 10 %.
        cov: For annex D, a coefficient of variation that is known beforehand.
        min_cov: For annex D, a floor for the estimated one.

    Returns:
        The evaluation, in N and mm for one connector.

    Raises:
        ProblemError: If a record holds several tests or is out of order.

    Example:
        >>> slips = [0, 1, 5, 9]
        >>> peaks = {"A": 100e3, "B": 104e3, "C": 108e3}
        >>> records = {name: (slips, [0, 80e3, peak, 80e3]) for name, peak in peaks.items()}
        >>> result = evaluate_records(records).annex_b
        >>> result.resistance, round(result.slip_capacity, 2)
        (90000.0, 6.3)
    """
    if not records or connectors < 1 or not 0 <= tolerance < 0.5:
        raise ProblemError("give at least one record and one connector, and a tolerance below 0.5")
    curves, drawn, warnings = {}, {}, []
    for name, record in records.items():
        try:
            loading = first_loading(*record)
        except ProblemError as error:
            raise ProblemError(f"the record {name} {error}") from None
        curves[name] = loading.curve / [1, connectors]
        rows = np.column_stack(upright(*record)) / [1, connectors]
        drawn[name] = rows[
            np.unique(np.linspace(0, len(rows) - 1, _DRAWN_ROWS).round().astype(int))
        ]
        if loading.notes:
            warnings.append(f"record {name}: {'; '.join(loading.notes)}")
    peaks = np.array([curve[:, 1].max() for curve in curves.values()])
    deviation = float(np.abs(peaks / peaks.mean() - 1).max())
    rule: Literal["least peak", "annex D"] | None = None
    level = _REDUCTION * float(peaks.min())
    if len(peaks) >= _LEAST_TESTS and deviation <= _WIDEST_DEVIATION + 1e-12:
        rule = "least peak"
    elif len(peaks) >= _LEAST_SCATTERED_TESTS:
        rule = "annex D"
        level = evaluate_tests(peaks, distribution, cov=cov, min_cov=min_cov).characteristic
    specimens = [_specimen(name, curves[name], drawn[name], level, tolerance) for name in curves]
    capacity = _REDUCTION * min(specimen.slip_capacity for specimen in specimens)
    annex_b = AnnexB(None, None, None, None, deviation, level)
    if rule:
        annex_b = AnnexB(level, capacity, capacity >= _DUCTILE_SLIP - 1e-9, rule, deviation, level)
    law = MeanLaw(
        _simplified(_mean_curve(list(curves.values()), level), tolerance),
        *_mean_and_cov(peaks),
        *_mean_and_cov([specimen.stiffness for specimen in specimens]),
        *_mean_and_cov([specimen.slip_capacity for specimen in specimens]),
    )
    warnings += _doubts(specimens, annex_b)
    return RecordsEvaluation(annex_b, law, tuple(specimens), tuple(warnings))


def _simplified(curve: FloatArray, tolerance: float) -> FloatArray:
    return with_fewer_points(curve, max(tolerance, 1e-12) * curve[:, 1].max())


def _stages(curve: FloatArray, level: float) -> FloatArray:
    """The slips at the origin, at 0.7 `level`, at the peak, last at `level`, and at the end."""
    slips, forces = curve.T
    low, high = np.minimum([_STIFFNESS_LEVEL * level, level], forces.max())
    first, last = int((forces >= low).argmax()), int(np.flatnonzero(forces >= high)[-1])
    rising, falling = slice(first - 1, first + 1), slice(last, last + 2)
    elastic = np.interp(low, forces[rising], slips[rising])
    capacity = np.interp(-high, -forces[falling], slips[falling])
    return np.array([0.0, elastic, slips[forces.argmax()], capacity, slips[-1]])


def _specimen(
    name: str, curve: FloatArray, record: FloatArray, level: float, tolerance: float
) -> Specimen:
    _, elastic, at_peak, capacity, _ = _stages(curve, level).tolist()
    return Specimen(
        name=name,
        peak=float(curve[:, 1].max()),
        slip_at_peak=at_peak,
        stiffness=float(np.interp(elastic, *curve.T)) / elastic,
        slip_capacity=capacity,
        failed=bool(curve[-1, 1] <= level),
        curve=_simplified(curve, tolerance),
        record=record,
    )


def _mean_curve(curves: Sequence[FloatArray], level: float) -> FloatArray:
    """Slips and forces averaged at like stages of the tests.

    An average at equal slips would flatten the peak, and leap where a record ends.
    """
    stages = [_stages(curve, level) for curve in curves]
    marks = np.arange(len(stages[0]), dtype=float)
    own = [np.interp(c[:, 0], slips, marks) for c, slips in zip(curves, stages, strict=True)]
    common = np.unique(np.concatenate([marks, *own]).round(12))
    slips = [np.interp(common, marks, each) for each in stages]
    forces = [np.interp(at, *curve.T) for at, curve in zip(slips, curves, strict=True)]
    mean = np.column_stack([np.mean(slips, axis=0), np.mean(forces, axis=0)])
    return np.asarray(mean[np.diff(mean[:, 0], prepend=-1.0) > 1e-9 * mean[-1, 0]])


def _mean_and_cov(values: ArrayLike) -> tuple[float, float | None]:
    each = np.asarray(values)
    return float(each.mean()), float(each.std(ddof=1) / each.mean()) if len(each) > 1 else None


def _too_few(specimens: Sequence[Specimen], annex_b: AnnexB) -> str:
    if len(specimens) < _LEAST_TESTS:
        return f"EN 1994-1-1, B.2.5 takes three tests for P_Rk, not {len(specimens)}; add tests"
    return (
        f"a peak lies {100 * annex_b.deviation:.1f} % from the mean, so EN 1994-1-1, B.2.5 takes "
        f"six tests for P_Rk, not {len(specimens)}; add tests"
    )


def _doubts(specimens: Sequence[Specimen], annex_b: AnnexB) -> list[str]:
    doubts = []
    if annex_b.rule is None:
        doubts.append(
            f"{_too_few(specimens, annex_b)}. Slip capacities are read at 90 % of the least peak"
        )
    if unfinished := [specimen.name for specimen in specimens if not specimen.failed]:
        doubts.append(
            f"the record of {', '.join(unfinished)} ends above the characteristic load, so its "
            "last slip is taken as its slip capacity, which may be larger"
        )
    if weak := [specimen.name for specimen in specimens if specimen.peak < annex_b.level]:
        doubts.append(
            f"{', '.join(weak)} stays below P_Rk, so its slip capacity is that at its peak"
        )
    return doubts
