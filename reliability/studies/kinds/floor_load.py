"""A floor load after König and Marten: its distribution, extremes and design values."""

from dataclasses import asdict
from typing import Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.loads import FloorLoad, LoadField, fit_area_rule, fit_load_field
from reliability.loads.field_fit import PARAMETERS, Correlation
from reliability.studies.reading.inputs.blame import blaming
from reliability.studies.reading.inputs.floor import FloorArea, FloorInput
from reliability.studies.reading.tables.table import DataFile
from reliability.studies.study import Context, Study
from reliability.variables import Distribution, Gumbel

# Those of König and Marten's tables 2 and 3.
_AREAS = (1.0, 2.0, 3.0, 4.0, 6.0, 10.0, 20.0, 50.0, 100.0, 200.0)


class Survey(DataFile):
    """The standard deviation of the mean load on areas of several sizes."""

    area: str = Field("area", min_length=1, description="The column of areas, in m².")
    std: str = Field("std", min_length=1, description="That of standard deviations.")
    unit: str | None = Field(None, description="Of `std`; by default the header's, else kN/m².")
    correlation: Correlation = Field("exponential-plus-constant", description="The fit to use.")

    def points(self, context: Context) -> tuple[FloatArray, FloatArray]:
        columns = self.read({"area": self.area, "std": self.std}, context)
        areas, stds = columns.numbers("area", to="m^2"), columns.numbers("std", self.unit, "kN/m^2")
        columns.require("area", areas > 0, "a positive area")
        columns.require("std", stds > 0, "a positive standard deviation")
        return areas, stds


class FloorStudyInput(FloorInput):
    """The floor, the areas of the design curve, and a survey to fit the field to."""

    areas: tuple[FloorArea, ...] = Field(
        _AREAS, min_length=2, max_length=200, description="Those of the design curve."
    )
    survey: Survey | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.survey is not None:
            self._require("a fit to a survey", "mean")
            self._forbid("a survey, to which the field is fitted", *self.FIELD_KEYS)
        self._complete_floor(field_is_given=self.survey is None)
        return self


class FloorLoadStudy(Study):
    """The equivalent uniform load on a floor, now and at its largest in a period."""

    UNITS: ClassVar[dict[str, str]] = {"load": "kN/m^2", "area": "m^2", "decay": "1/m"}
    HEADLINE: ClassVar[dict[str, str]] = {
        "extreme.fractile": "kN/m^2",
        "extreme.mean": "kN/m^2",
        "concentration_factor": "",
        "storey_factor": "",
    }

    kind: Literal["floor-load"]
    floor_load: FloorStudyInput

    def check(self, context: Context) -> None:
        if self.floor_load.survey is not None:
            with blaming("floor_load.survey"):
                self.floor_load.survey.points(context)

    def run(self, context: Context) -> dict[str, Any]:
        given, keys, field = self.floor_load, {}, None
        if given.storeys == 1 and given.storey_correlation != FloorLoad.storey_correlation:
            context.warn("floor_load.storey_correlation has no effect with one storey")
        if given.survey is not None:
            with blaming("floor_load.survey"):
                field, keys["survey"] = _fit(given.survey, given.mean or 0.0, context)
        with blaming("floor_load"):
            floor = given.floor(field)
            keys = _at_area(given, floor) | {"field": asdict(floor.field)} | keys
            return keys | _against_area(given, floor, context)


def _fit(survey: Survey, mean: float, context: Context) -> tuple[LoadField, dict[str, Any]]:
    areas, stds = survey.points(context)
    if not 0.01 < stds.max() / mean < 20:
        raise ProblemError(f"std reaches {stds.max():g} kN/m² for a mean of {mean:g}; give `unit`")
    names: Any = [name for name, count in PARAMETERS.items() if count <= np.unique(areas).size]
    fits = {
        name: fit_load_field(areas, stds, mean, correlation=name)
        for name in dict.fromkeys([survey.correlation, *names])
    }
    if not fits[survey.correlation].identified:
        context.warn(
            "the survey does not determine std and decay one by one, only the scatter of areas "
            "like the surveyed ones; add smaller areas or choose a simpler correlation"
        )
    curve = np.geomspace(areas.min(), areas.max(), 60)
    shown = {
        name: {
            **asdict(fit.field),
            "error": fit.error,
            "identified": fit.identified,
            "curve": fit.field.std_of_mean(curve),
        }
        for name, fit in fits.items()
    }
    keys = {"area": areas, "std": stds, "curve_area": curve, "fits": shown}
    return fits[survey.correlation].field, keys


def _described(load: Distribution, fractile: float) -> dict[str, float]:
    return {
        "mean": load.mean,
        "std": load.std,
        "cov": load.cov,
        "empty": float(load.cdf(0.0)),
        "fractile": float(load.ppf(fractile)),
    }


def _at_area(given: FloorInput, floor: FloorLoad) -> dict[str, Any]:
    surface, years = given.surface(), given.years or 0.0
    fractile, storeys = given.fractile or 0.0, given.storeys or 1
    now = floor.point_in_time(surface, storeys=storeys)
    extreme = floor.maximum(surface, years, storeys=storeys)
    loads = np.linspace(0, float(extreme.ppf(max(0.9995, fractile))), 201)
    counts = range(1, storeys + 1)
    factors = [floor.storey_factor(surface, count, years, fractile) for count in counts]
    fitted = float(Gumbel(extreme.mean, extreme.std).ppf(fractile))
    return {
        "point_in_time": _described(now, fractile),
        "extreme": _described(extreme, fractile) | {"gumbel_fractile": fitted},
        "concentration_factor": floor.concentration_factor(surface, years, fractile),
        "storey_factor": factors[-1],
        "by_storeys": {
            "storeys": list(counts),
            "factor": factors,
            "normal_factor": [floor.normal_storey_factor(surface, n, fractile) for n in counts],
        },
        "exceedance": {"load": loads, "point_in_time": now.sf(loads), "extreme": extreme.sf(loads)},
    }


def _against_area(given: FloorStudyInput, floor: FloorLoad, context: Context) -> dict[str, Any]:
    rows = []
    for area in sorted(set(given.areas)):
        try:
            rows.append(_area_row(given, floor, area))
        except ProblemError as error:
            context.warn(f"the design curve leaves out {area:g} m²: {error}")
    by_area = {key: [row[key] for row in rows] for key in (rows[0] if rows else ())}
    if len(rows) < 2:
        return {"by_area": None, "area_rule": None}
    v_1, v_2 = fit_area_rule(by_area["area"], by_area["design_load"])
    return {"by_area": by_area, "area_rule": {"v_1": v_1, "v_2": v_2}}


def _area_row(given: FloorInput, floor: FloorLoad, area: float) -> dict[str, float]:
    surface, years, fractile = given.surface(area), given.years or 0.0, given.fractile or 0.0
    uniform = floor.design_load(area, years, fractile)
    return {
        "area": area,
        "std": floor.field.equivalent_std(surface),
        "uniform_load": uniform,
        "concentration_factor": floor.design_load(surface, years, fractile) / uniform,
        "design_load": floor.design_load(surface, years, fractile, storeys=given.storeys or 1),
    }


STUDY = FloorLoadStudy
