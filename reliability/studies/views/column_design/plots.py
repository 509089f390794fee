"""Figures of a column's design. Each has a panel for every column of the family."""

from collections.abc import Iterator
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, FuncFormatter
from scipy import special

from reliability.arrays import FloatArray
from reliability.studies.views.column.labels import family_label
from reliability.studies.views.column.plots import draw_by_mode, panel_grid
from reliability.studies.views.column.sketch import structure_figure
from reliability.studies.views.notation import plain_text
from reliability.studies.views.plotting import REFERENCE, label_panels, series
from reliability.studies.views.presentation import ResultData
from reliability.studies.views.quantities import quantity, variable
from reliability.studies.views.shown_units import FORCE, MOMENT

_LINEAR_RATIOS = 0.02
_RATIO = "Mean eccentricity over depth"


def figures(result: ResultData) -> dict[str, Figure]:
    """By file stem. Figures with nothing to show are left out."""
    drawn = {"structure": structure_figure(result["study"]["column"])}
    if result["rules"]:
        drawn["beta"] = beta_figure(result)
    return drawn | {
        "mean_loads": mean_load_figure(result),
        "equal_failure_probability": characteristic_load_figure(result),
        "alpha": variable_figure(result, "alpha"),
        "partial_factors": variable_figure(result, "partial_factors"),
    }


def _panels(figure_panels: list[Axes], result: ResultData) -> Iterator[tuple[Axes, ResultData]]:
    for axes, column in zip(figure_panels, result["columns"], strict=True):
        axes.set_title(family_label(column))
        yield axes, column


def _values(points: list[ResultData], key: str) -> FloatArray:
    return np.array([point[key] for point in points], dtype=float)


def _ratios(axes: Axes, result: ResultData, points: list[ResultData]) -> FloatArray:
    """The points' e / d, for which it sets up the horizontal axis."""
    axes.set_xscale("symlog", linthresh=_LINEAR_RATIOS, linscale=0.3)
    ratios = _values(points, "eccentricity") / float(result["study"]["column"]["depth"])
    crowded = ratios.min() < 0 or len(result["columns"]) > 2
    sizes = [0.1, 1, 10, 100] if crowded else np.outer([0.1, 1, 10, 100], [0.2, 0.5, 1]).ravel()
    axes.xaxis.set_major_locator(FixedLocator([*np.negative(sizes), 0, *sizes]))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    return ratios


def beta_figure(result: ResultData) -> Figure:
    """The β that each rule achieves, with its interval where it was sampled."""
    caption = "Reliability index under the loads that each design rule allows."
    figure, panels = panel_grid(len(result["columns"]), caption)
    for axes, column in _panels(panels, result):
        ratios = _ratios(axes, result, column["best"])
        for index, (name, points) in enumerate(column["rules"].items()):
            style = series(index, marker=True)
            axes.plot(ratios, _values(points, "beta"), label=plain_text(name), **style)
            if points[0]["beta_interval"]:
                axes.vlines(ratios, *_values(points, "beta_interval").T, color=style["color"])
        axes.axhline(result["target_beta"], label="Target", **REFERENCE)
    label_panels(figure, _RATIO, quantity("beta").label)
    return figure


def variable_figure(result: ResultData, key: str) -> Figure:
    """`alpha` or `partial_factors` of each variable, at the best design values."""
    caption = f"{quantity(key).name} of each variable at its best design value."
    figure, panels = panel_grid(len(result["columns"]), caption)
    for axes, column in _panels(panels, result):
        ratios = _ratios(axes, result, column["best"])
        for index, path in enumerate(column["best"][0][key]):
            values = _values([point[key] for point in column["best"]], path)
            # Fully correlated variables coincide, so the markers are hollow.
            style = series(index, marker=True, mfc="none", mew=0.6, lw=0.9)
            axes.plot(ratios, values, label=variable(path).title, **style)
    label_panels(figure, _RATIO, quantity(key).label)
    return figure


def _draw_equal_pf(axes: Axes, result: ResultData, column: ResultData, prefix: str) -> None:
    target = f"β = {result['target_beta']:g}"
    curves = [(float(special.ndtr(-result["target_beta"])), target, column["best"])]
    curves += [(c["pf"], f"P_f = {c['pf']:g}", c["points"]) for c in column["curves"]]
    dashes = cycle(("+-", "x-", "1-"))
    for _, label, points in sorted(curves, key=lambda curve: -curve[0]):
        line, colour = (".-", "0.1") if label == target else (next(dashes), "0.5")
        axes.plot(*_loads(points, prefix), line, color=colour, linewidth=0.8, label=label)


def _loads(points: list[ResultData], prefix: str) -> tuple[FloatArray, FloatArray]:
    moments, forces = (_values(points, prefix + key) for key in ("head_moment", "axial_force"))
    return MOMENT.of(moments), FORCE.of(forces)


def mean_load_figure(result: ResultData) -> Figure:
    """The paper's figure 8: the mean column's capacity, its scatter, and the mean loads."""
    caption = "Capacity of the mean column, and mean loads of equal failure probability."
    figure, panels = panel_grid(len(result["columns"]), caption)
    for axes, column in _panels(panels, result):
        capacity = column["capacity"]
        draw_by_mode(axes, capacity)
        if capacity["head_moment_std"]:
            mean, std = (MOMENT.of(capacity[key]) for key in ("head_moment", "head_moment_std"))
            band = FORCE.of(capacity["axial_force"]), np.maximum(mean - std, 0), mean + std
            axes.fill_betweenx(*band, color="0.5", alpha=0.2, lw=0, label="Capacity ± σ")
        _draw_equal_pf(axes, result, column, "")
        axes.set_ylim(0, None)
    label_panels(figure, quantity("mean_head_moment").label, quantity("mean_axial_force").label)
    return figure


def characteristic_load_figure(result: ResultData) -> Figure:
    """The paper's figure 9."""
    caption = "Characteristic loads of equal failure probability, and those that the rules allow."
    figure, panels = panel_grid(len(result["columns"]), caption)
    for axes, column in _panels(panels, result):
        _draw_equal_pf(axes, result, column, "characteristic_")
        for index, (name, points) in enumerate(column["rules"].items()):
            axes.plot(*_loads(points, "characteristic_"), label=plain_text(name), **series(index))
        axes.update_datalim([(0, 0)])
        axes.autoscale_view()
        axes.set_ylim(0, None)
    keys = ("characteristic_head_moment", "characteristic_axial_force")
    label_panels(figure, *(quantity(key).label for key in keys))
    return figure
