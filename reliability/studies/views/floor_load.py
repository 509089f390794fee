"""How a floor load is shown."""

import numpy as np
from numpy.typing import ArrayLike

from reliability.studies.views.headings import readable
from reliability.studies.views.plotting import OWN_CASE, Figure, new_figure, series
from reliability.studies.views.presentation import Cell, ResultData, Table
from reliability.studies.views.quantities import Quantity, quantity
from reliability.studies.views.shown_units import DECAY, FLOOR_AREA, FLOOR_LOAD

SOURCES = (
    "G. König and K. Marten, Normreife Aufbereitung der Messungen von Bürohauslasten von Mitchell "
    "und Woodgate, IRB report T 88, 1976",
)
_BY_AREA = ("area_m2", "std_kN_m2", "uniform_kN_m2", "concentration_factor", "design_load_kN_m2")
_LOAD = Quantity("Equivalent uniform load", "", FLOOR_LOAD)
_AREA = Quantity("Area", "A", FLOOR_AREA)
_MEANINGS = {
    "area_m2": _AREA,
    "uniform_kN_m2": Quantity("Mean load on one square", "", FLOOR_LOAD),
    "factor": Quantity("Factor of the extremes"),
    "normal_point_in_time_factor": Quantity("Factor at any time, as a normal sum"),
    "point_in_time": Quantity("At any time"),
    "extreme": Quantity("Largest in the period"),
}
_TITLES = {
    "by_area": "Design load against area",
    "by_storeys": "Reduction over several storeys",
    "exceedance": "Probability of exceedance",
}


def _fractile(result: ResultData) -> str:
    return f"{100 * result['study']['floor_load']['fractile']:.12g} % fractile"


def _listed(values: ArrayLike) -> str:
    return ", ".join(f"{value:.4g}" for value in np.atleast_1d(values))


def _fit_row(name: str, fit: ResultData) -> tuple[Cell, ...]:
    label = name if fit["identified"] else f"{name} (σ_0, ε not determined)"
    terms = _listed(DECAY.of(fit["decay"])), _listed(fit["weights"]), fit["constant_correlation"]
    return label, FLOOR_LOAD.cell(fit["std"]), *terms, 100 * fit["error"]


def _area_rule(rule: ResultData) -> str:
    constant, slope = FLOOR_LOAD.of([rule["v_1"], rule["v_2"] / FLOOR_AREA.size**0.5])
    return f"{constant:.2f} + {slope:.2f}/√A"


def summary(result: ResultData) -> list[Table]:
    given, extreme = result["study"]["floor_load"], result["extreme"]
    period = f"in {given['years']:g} years"
    head: list[tuple[Cell, ...]] = [
        (f"Design load, {_fractile(result)} {period}", FLOOR_LOAD.text(extreme["fractile"], ".3f")),
        ("Area and influence", f"{FLOOR_AREA.text(given['area'])}, {given['influence']}"),
        ("Concentration factor", result["concentration_factor"]),
    ]
    if given["storeys"] > 1:
        head.append((f"Reduction over {given['storeys']} storeys", result["storey_factor"]))
    if rule := result["area_rule"]:
        head.append(
            ("Fit against area", f"{_area_rule(rule)} {FLOOR_LOAD.unit}, A in {FLOOR_AREA.unit}")
        )
    loads = [
        (
            label,
            *(FLOOR_LOAD.cell(result[key][name]) for name in ("mean", "std", "fractile")),
            result[key]["empty"],
        )
        for label, key in (("At any time", "point_in_time"), (f"Largest {period}", "extreme"))
    ]
    columns = ("", "Mean", "Standard deviation", _fractile(result), "P(empty)")
    shown = [Table("Floor load", head), Table(_LOAD.label, loads, columns)]
    if "survey" in result:
        fits = [_fit_row(name, fit) for name, fit in result["survey"]["fits"].items()]
        columns_of_fit = (
            "Correlation",
            FLOOR_LOAD.label("σ_0"),
            DECAY.label("ε"),
            "Weights",
            "ρ∞",
            "Error (%)",
        )
        shown.append(Table("Fits to the survey; the first is used", fits, columns_of_fit))
    if result["by_area"]:
        shown.append(readable(tables(result)["by_area"]))
    return shown


def method(result: ResultData) -> str:
    given = result["study"]["floor_load"]
    extremes = "the exact maximum of the process" if given["extremes"] == "exact" else "equation 13"
    storeys = (
        " The storeys are equally correlated and change one by one; the upcrossings of their sum "
        "are counted as in equation 13, which extends the source and errs on the safe side."
    )
    return (
        "The load is a homogeneous random field after König and Marten. Its equivalent uniform "
        "load has the variance of equation 9, is zero with some probability and otherwise "
        f"lognormal, and is renewed {given['changes_per_year']:g} times a year on average. Its "
        f"extremes follow {extremes}.{storeys * (given['storeys'] > 1)}"
    )


def tables(result: ResultData) -> dict[str, Table]:
    columns = {
        "by_area": _BY_AREA,
        "by_storeys": ("storeys", "factor", "normal_point_in_time_factor"),
        "exceedance": ("load_kN_m2", "point_in_time", "extreme"),
    }
    return {
        key: Table(_TITLES[key], list(zip(*result[key].values(), strict=True)), names, _MEANINGS)
        for key, names in columns.items()
        if result[key]
    }


def figures(result: ResultData) -> dict[str, Figure]:
    drawn = {"exceedance": _exceedance(result)}
    if result["by_area"]:
        drawn["design_load"] = _design_load(result)
    if result["study"]["floor_load"]["storeys"] > 1:
        drawn["storeys"] = _storeys(result)
    if "survey" in result:
        drawn["survey"] = _survey(result["survey"])
    return drawn


def _exceedance(result: ResultData) -> Figure:
    figure, (axes,) = new_figure(caption="Probability that the floor load exceeds a value.")
    curves, given = result["exceedance"], result["study"]["floor_load"]
    loads, design = _LOAD.of(curves["load"]), _LOAD.of(result["extreme"]["fractile"])
    axes.semilogy(loads, curves["point_in_time"], label="At any time")
    axes.semilogy(loads, curves["extreme"], label=f"Largest in {given['years']:g} years")
    axes.plot(design, 1 - given["fractile"], "ko", label="Design load")
    axes.set(xlabel=_LOAD.label, ylabel=_TITLES["exceedance"])
    axes.set(xlim=(0, None), ylim=(min(1e-4, (1 - given["fractile"]) / 2), 1.3))
    return figure


def _design_load(result: ResultData) -> Figure:
    figure, (axes,) = new_figure(caption=f"Design load, the {_fractile(result)}, against area.")
    rows, rule, given = result["by_area"], result["area_rule"], result["study"]["floor_load"]
    areas, label = _AREA.of(rows["area"]), f"Influence: {given['influence']}"
    axes.semilogx(areas, _LOAD.of(rows["design_load"]), label=label, **series(0, marker=True))
    if rows["uniform_load"] != rows["design_load"]:
        label = _MEANINGS["uniform_kN_m2"].name
        axes.plot(areas, _LOAD.of(rows["uniform_load"]), label=label, **series(1, marker=True))
    dense = np.geomspace(rows["area"][0], rows["area"][-1], 60)
    fitted = _LOAD.of(rule["v_1"] + rule["v_2"] / np.sqrt(dense))
    axes.plot(_AREA.of(dense), fitted, label=_area_rule(rule), **series(2))
    own = _AREA.of(given["area"]), _LOAD.of(result["extreme"]["fractile"])
    axes.plot(*own, label="This floor", **OWN_CASE)
    axes.set(xlabel=_AREA.label, ylabel=quantity("extreme.fractile").label, ylim=(0, None))
    axes.xaxis.set_major_formatter("{x:g}")
    return figure


def _storeys(result: ResultData) -> Figure:
    figure, (axes,) = new_figure(caption="Reduction of a column's load over several storeys.")
    rows = result["by_storeys"]
    axes.plot(rows["storeys"], rows["factor"], "o-", label="Of the extremes")
    axes.plot(rows["storeys"], rows["normal_factor"], "s--", label="At any time, as a normal sum")
    axes.set(xlabel="Storeys", ylabel="Reduction factor")
    axes.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    return figure


def _survey(survey: ResultData) -> Figure:
    caption = "Scatter of the mean load on an area: the survey, and the fitted correlations."
    figure, (axes,) = new_figure(caption=caption)
    for name, fit in survey["fits"].items():
        line = _AREA.of(survey["curve_area"]), _LOAD.of(fit["curve"])
        axes.semilogx(*line, label=quantity(name).name)
    axes.plot(_AREA.of(survey["area"]), _LOAD.of(survey["std"]), "ko", label="Survey")
    axes.set(xlabel=_AREA.label, ylabel=FLOOR_LOAD.label("Standard deviation"), ylim=(0, None))
    axes.xaxis.set_major_formatter("{x:g}")
    return figure
