"""The figures of an evaluation after EN 1990, annex D."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator, ScalarFormatter
from scipy.special import ndtri

from reliability.studies.reading.tables.headings import read_heading
from reliability.studies.views.notation import plain_text
from reliability.studies.views.plotting import BLUE, GREEN, RED, new_figure
from reliability.studies.views.presentation import ResultData
from reliability.studies.views.push_out.results import result_measure
from reliability.studies.views.shown_units import Measure
from reliability.variables.fitting import fit_tests

_MARKED_PROBABILITIES = (0.001, 0.01, 0.05, 0.2, 0.5, 0.8, 0.95, 0.99)


def result_figures(result: ResultData) -> dict[str, Figure]:
    shown = result_measure(result)
    probability, (axes,) = new_figure(caption="The tests on probability paper.", height=2.7)
    if "theoretical" not in result["tests"]:
        _series_plot(axes, result, shown)
        return {"probability_plot": probability}
    _error_plot(axes, result)
    comparison, (axes,) = new_figure(caption="The tests against the formula.", height=3.0)
    _comparison_plot(axes, result, shown)
    return {"tests_against_formula": comparison, "probability_plot": probability}


def _probability_paper(axes: Axes, values: Any, lowest: float, logarithmic: bool) -> Any:
    """Plot the results at Blom's positions. Returns standard normal values for drawing curves."""
    positions = ndtri((np.arange(len(values)) + 0.625) / (len(values) + 0.25))
    axes.plot(np.sort(values), positions, "o", color=BLUE, label="Tests", zorder=3)
    axes.set_yticks(ndtri(_MARKED_PROBABILITIES), [f"{100 * p:g}" for p in _MARKED_PROBABILITIES])
    axes.set_ylabel("Probability (%)")
    if logarithmic:
        axes.set_xscale("log")
        axes.xaxis.set(major_locator=MaxNLocator(5), minor_locator=NullLocator())
        axes.xaxis.set_major_formatter(ScalarFormatter())
    return np.linspace(min(ndtri(lowest), positions[0]), max(2.0, positions[-1]), 200)


def _series_plot(axes: Axes, result: ResultData, shown: Measure) -> None:
    given = result["study"]["push_out"]
    values = shown.of(result["tests"]["value"])
    fit = fit_tests(values, given["distribution"], cov=given["cov"], min_cov=given["min_cov"])
    marked = {"characteristic": given["fractile"]}
    if result["design"] is not None:
        marked["design"] = given["design_fractile"]
    u = _probability_paper(axes, values, min(marked.values()), fit.logarithmic)
    line = fit.centre + fit.scatter * u
    line = np.exp(line) if fit.logarithmic else line
    axes.plot(line, u, "--", color="0.45", label=f"Fitted {given['distribution']}")
    axes.plot(fit.from_standard(u), u, "-", color=GREEN, label="With statistical uncertainty")
    for (key, fractile), marker in zip(marked.items(), "sD", strict=False):
        value = float(fit.ppf(fractile))
        name = "design before η" if key == "design" and given["eta"] != 1 else key
        label = f"{name.capitalize()}: {shown.text(value * shown.size)}"
        axes.plot(value, ndtri(fractile), marker, color=RED, label=label)
    axes.set_xlabel(shown.label(plain_text(read_heading(given["column"]).name)))


def _error_plot(axes: Axes, result: ResultData) -> None:
    tests = result["tests"]
    errors = np.array(tests["value"]) / (result["b"] * np.array(tests["theoretical"]))
    u = _probability_paper(axes, errors, 0.01, logarithmic=True)
    line = np.exp(np.log(errors).mean() + np.log(errors).std(ddof=1) * u)
    axes.plot(line, u, "--", color="0.45", label=f"Lognormal, V_δ = {result['cov_error']:.3f}")
    axes.set_xlabel("Error δ = r_e / (b r_t)")


def _comparison_plot(axes: Axes, result: ResultData, shown: Measure) -> None:
    tests, b = result["tests"], result["b"]
    theoretical, measured = (shown.of(tests[key]) for key in ("theoretical", "value"))
    reach = np.array([0.0, 1.15 * theoretical.max()])
    axes.plot(theoretical, measured, "o", color=BLUE, label="Tests", zorder=3)
    axes.plot(reach, reach, ":", color="0.45", label="Formula")
    axes.plot(reach, b * reach, "-", color=BLUE, label=f"Mean: {b:.3f} r_t")
    for key, dashes, colour in (("characteristic", "--", GREEN), ("design", "-.", RED)):
        if result[key] is not None:
            slope = b * result[key] / result["mean"]
            label = f"{key.capitalize()}: {slope:.3f} r_t"
            axes.plot(reach, slope * reach, dashes, color=colour, label=label)
    axes.set(xlabel=shown.label("Formula r_t"), ylabel=shown.label("Test r_e"), xlim=reach)
    axes.set_ylim(bottom=0)
