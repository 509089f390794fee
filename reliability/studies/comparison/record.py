"""The `[measured]` table of a beam study: a test's record beside the computed load path."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from pydantic import Field, model_validator

from composite_fe.beam import Beam, BeamAnalysis, BeamState
from composite_fe.errors import InputError
from composite_fe.inputs import FieldError, at_field
from composite_fe.units import Length
from reliability.arrays import FloatArray
from reliability.studies.comparison.structures import growing_load
from reliability.studies.reading.inputs.blame import blaming
from reliability.studies.reading.tables.table import DataFile
from reliability.studies.study import Context

DISPLACEMENTS = ("deflection", "slip")
# Enough for a figure. A longer record is stored thinned; its figures come from every row.
_STORED_POINTS = 2000
# The share of the peak up to which the secant stiffness is taken: past the bond, before yield.
_SERVICE = 0.5
# The share of its largest value below which a first reading passes for zero.
_ZERO = 0.01
# Outside these, a ratio is more likely a wrong unit than a poor model.
_PLAUSIBLE = (0.2, 5.0)


class BeamRecord(DataFile):
    """The test load against the deflection or the slip that it caused, in the order measured."""

    load: str = Field("load", min_length=1, description="The column of the sum of the test loads.")
    deflection: str | None = Field(None, min_length=1, description="The name of that column.")
    slip: str | None = Field(None, min_length=1, description="The name of that column.")
    load_unit: str | None = Field(None, description="By default the header's, else N.")
    deflection_unit: str | None = Field(None, description="By default the header's, else mm.")
    slip_unit: str | None = Field(None, description="By default the header's, else mm.")
    deflection_at: Length | None = Field(None, ge=0, description="By default where it is largest.")
    slip_at: Length | None = Field(None, ge=0, description="By default where it is largest.")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.slip is None:
            self._fill(deflection="deflection")
        for key in DISPLACEMENTS:
            if getattr(self, key) is None:
                self._forbid(f"a record without a `{key}` column", f"{key}_unit", f"{key}_at")
        return self

    def values(self, beam: Beam, context: Context) -> tuple[dict[str, FloatArray], str]:
        """The columns by key in N and mm, and the load's unit. Raises InputError."""
        with blaming("measured"):
            return self._values(beam, context)

    def _values(self, beam: Beam, context: Context) -> tuple[dict[str, FloatArray], str]:
        from reliability.studies.reading.inputs.measured import in_base_unit

        _check_against(self, beam)
        names = {key: name for key in ("load", *DISPLACEMENTS) if (name := getattr(self, key))}
        columns = self.read(names, context)
        loads, unit = in_base_unit(columns, "load", self.load_unit)
        found = {"load": loads}
        for key in names.keys() - {"load"}:
            found[key] = columns.numbers(key, getattr(self, f"{key}_unit"), "mm")
        for key, values in found.items():
            if not np.ptp(values):
                raise FieldError(key, f"does not change in {columns.file}; a record has a path")
            first, first_load = (abs(v[0]) / np.abs(v).max() for v in (values, loads))
            if first > _ZERO >= first_load:
                context.warn(
                    f"measured.{key}: is {values[0]:g} mm before the load begins, whereas the "
                    "model starts from zero; take that reading off the record"
                )
        unit = "N" if unit is None else unit
        _load_per_factor(beam, unit)
        # Gauges count in either sense.
        return {key: v * np.sign(v[np.abs(v).argmax()]) for key, v in found.items()}, unit

    def beside(self, beam: Beam, analysis: BeamAnalysis, context: Context) -> dict[str, Any]:
        """The result's key `measured`."""
        values, unit = self.values(beam, context)
        scale, peak = _load_per_factor(beam, unit), float(values["load"].max())
        loads = scale * np.array([state.load_factor for state in analysis.path])
        computed = scale * analysis.ultimate.load_factor if analysis.ultimate else None
        result: dict[str, Any] = {"unit": unit, "load_per_factor": scale}
        result["peak"] = _ratio(peak, computed)
        for key in DISPLACEMENTS:
            result[key] = None
            if key in values:
                ours = displacements(analysis.path, key, getattr(self, f"{key}_at"))
                result[key] = _curves((values[key], values["load"]), (ours, loads))
        ratios = {"load": result["peak"]["ratio"]}
        ratios["deflection"] = (result["deflection"] or {}).get("at_half_load", {}).get("ratio")
        for key, ratio in ratios.items():
            if ratio is not None and not _PLAUSIBLE[0] < ratio < _PLAUSIBLE[1]:
                context.warn(f"measured.{key}: is {ratio:.3g} times the computed; check its unit")
        return result


def _check_against(record: BeamRecord, beam: Beam) -> None:
    for key in DISPLACEMENTS:
        if (getattr(record, f"{key}_at") or 0) > beam.length:
            raise FieldError(f"{key}_at", f"is off the beam (0 to {beam.length:g} mm)")
    if beam.self_weight:
        weight = sum(load.value for load in beam.applied_loads[len(beam.loads) :])
        raise FieldError(
            "load",
            "is the test load, but `self_weight` grows with it; in its place give a uniform load "
            f"of {weight:.4g} kN/m with `constant = true`",
        )


def _load_per_factor(beam: Beam, unit: str) -> float:
    with at_field("load", InputError):
        return growing_load(beam, unit) if unit else 1.0


def displacements(path: Sequence[BeamState], key: str, at: float | None = None) -> FloatArray:
    """The size of the deflection or slip that the growing loads cause, at `at` or the largest."""
    start = getattr(path[0], key)
    changes = [getattr(state, key) - start for state in path]
    if at is None:
        return np.array([np.abs(change).max() for change in changes])
    return np.abs([np.interp(at, path[0].x, change) for change in changes])


def first_reaching(x: FloatArray, y: FloatArray, level: float) -> float:
    """y where x first reaches `level`, on a path from the origin that may turn back."""
    x, y = np.concatenate([[0.0], x]), np.concatenate([[0.0], y])
    end = max(int(np.argmax(x >= level)), 1)
    return float(np.interp(level, x[end - 1 : end + 1], y[end - 1 : end + 1]))


def _ratio(measured: float, computed: float | None) -> dict[str, Any]:
    ratio = measured / computed if computed else None
    return {"measured": measured, "computed": computed, "ratio": ratio}


def _curves(*both: tuple[FloatArray, FloatArray]) -> dict[str, Any]:
    """Of the measured and the computed pair of displacements and loads."""
    (displacement, load), (ours, our_load) = both
    half = _SERVICE * min(load.max(), our_load.max())
    # Past its peak a record may fall steeply, so the comparison ends there.
    reach = min(displacement[: load.argmax() + 1].max(), ours.max())
    stride = -(-len(load) // _STORED_POINTS)
    kept = np.unique([*range(0, len(load), stride), load.argmax(), len(load) - 1])
    return {
        "record": {"displacement": displacement[kept], "load": load[kept]},
        "model": {"displacement": ours, "load": our_load},
        "at_half_load": {"load": half, **_ratio(*(first_reaching(f, d, half) for d, f in both))},
        "at_common_end": {
            "displacement": reach,
            **_ratio(*(first_reaching(d, f, reach) for d, f in both)),
        },
    }
