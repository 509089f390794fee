"""Figures of a reliability result."""

from importlib import import_module

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from reliability.studies.reading.field_units import STRUCTURES
from reliability.studies.views.plotting import (
    BLUE,
    LIGHT,
    RED,
    REFERENCE,
    name_rows,
    new_figure,
    series,
)
from reliability.studies.views.presentation import ResultData
from reliability.studies.views.quantities import quantity, variable
from reliability.studies.views.reliability import variable_of

_MOST_BARS = 20


def figures(result: ResultData) -> dict[str, Figure]:
    """By file stem. Figures with nothing to show are left out."""
    drawn = {}
    for name in STRUCTURES:
        if structure := result["study"].get(name):
            # A study of a formula need not load any solver.
            sketch = import_module(f"reliability.studies.views.{name}.sketch")
            drawn["structure"] = sketch.structure_figure(structure)
    if result["importance"]:
        drawn["importance"] = importance_figure(result)
        if any(isinstance(alpha, list) for alpha in result["alpha"].values()):
            drawn["connector_alpha"] = connector_figure(result)
    if result.get("history", {}).get("beta"):
        drawn["iterations"] = history_figure(result)
    if any(result.get("convergence", {}).get("high", ())):
        drawn["convergence"] = convergence_figure(result)
    if "failure_domain" in result:
        drawn["limit_state"] = domain_figure(result)
    return drawn


def importance_figure(result: ResultData) -> Figure:
    """Bars by variable, filled by the side on which it acts at the nearest design point."""
    importance = result["importance"]
    names = sorted(importance, key=lambda name: -importance[name])[:_MOST_BARS]
    caption = "Each variable's share of the scatter at failure."
    figure, (axes,) = new_figure(caption=caption, height=0.6 + 0.22 * len(names))
    for resists, label, fill in ((True, "Resists, α > 0", LIGHT), (False, "Loads, α < 0", RED)):
        rows = [i for i, n in enumerate(names) if (np.sum(result["alpha"][n]) >= 0) == resists]
        if rows:
            widths = [100 * importance[names[row]] for row in rows]
            bars = axes.barh(rows, widths, 0.65, color=fill, edgecolor="0.2", label=label)
            axes.bar_label(bars, fmt="%.1f", padding=2)
    name_rows(axes, [variable(name).title for name in names])
    axes.margins(x=0.16)
    axes.set_xlabel(quantity("importance").label)
    return figure


def connector_figure(result: ResultData) -> Figure:
    """α of each connector at the nearest design points."""
    names = [name for name, alpha in result["alpha"].items() if isinstance(alpha, list)]
    caption = "Sensitivity factor of each connector at the nearest design points."
    figure, panels = new_figure(len(names), caption=caption, sharex=True)
    for name, axes in zip(names, panels, strict=True):
        for index, point in enumerate(result["design_points"][:4]):
            label = f"Point {index + 1}, β = {point['beta']:.2f}"
            axes.plot(point["alpha"][name], linewidth=0.9, label=label, **series(index))
        axes.set(title=variable(name).title, ylabel=quantity("alpha").label)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    panels[-1].set_xlabel("Connector, in the order given")
    return figure


def history_figure(result: ResultData) -> Figure:
    """β over the iterations towards the nearest design point."""
    betas = result["history"]["beta"]
    figure, (axes,) = new_figure(caption="Iterations towards the nearest design point.")
    axes.plot(range(1, len(betas) + 1), betas, marker="o")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.set(xlabel="Iteration", ylabel="β of the linearised limit state")
    return figure


def convergence_figure(result: ResultData) -> Figure:
    """The running estimate in its confidence band, or the bound while no sample fails."""
    run = {key: np.array(column, dtype=float) for key, column in result["convergence"].items()}
    figure, (axes,) = new_figure(
        caption="The estimate of the failure probability as samples are added."
    )
    level = f"{100 * result['confidence']:g} %"
    if not run["pf"].any():
        axes.plot(
            run["samples"], run["high"], marker=".", label=f"Upper end of the {level} interval"
        )
        axes.set_yscale("log")
    else:
        band = run["samples"], run["low"], run["high"]
        axes.fill_between(*band, color=LIGHT, linewidth=0, label=f"{level} interval")
        axes.vlines(run["samples"][-1], run["low"][-1], run["high"][-1], color=BLUE)
        axes.plot(run["samples"], run["pf"], marker=".", label="Estimate")
        width = 6 * (run["high"][-1] - run["low"][-1])
        bottom, top = axes.get_ylim()
        if width:
            axes.set_ylim(max(bottom, result["pf"] - width, 0), min(top, result["pf"] + width))
        axes.ticklabel_format(axis="y", scilimits=(-2, 2), useMathText=True, useOffset=False)
    axes.set_xlim(left=0)
    axes.set(
        xlabel="Samples" + " in each level" * (result["method"] == "subset"),
        ylabel=quantity("pf").label,
    )
    return figure


def domain_figure(result: ResultData) -> Figure:
    """The failure domain of two variables on probability paper, with the design points."""
    domain = result["failure_domain"]
    names, reach, rho = domain["names"], domain["reach"], domain["correlation"]
    caption = "Failure domain, on axes that are linear in each variable's standard normal value."
    figure, (axes,) = new_figure(caption=caption, height=3.2)
    if rings := [Path(np.transpose(ring), closed=True) for ring in domain["outlines"]]:
        outline = Path.make_compound_path(*rings)
        axes.add_patch(PathPatch(outline, facecolor=(RED, 0.25), edgecolor=RED, label="Failure"))
    angle = np.linspace(0, 2 * np.pi, 200)
    ellipse = np.array([np.cos(angle), np.cos(angle - np.arccos(rho))])
    axes.plot(0, 0, "+", color="0.2", label="Medians")
    if points := result["design_points"]:
        beta = abs(points[0]["beta"])
        axes.plot(*(beta * ellipse), label=f"Distance {beta:.2f}", **REFERENCE)
        places = [[-p["beta"] * p["alpha"][name] for p in points] for name in names]
        axes.plot(*places, "o", color="k", label="Design point" + "s" * (len(points) > 1))
    for name, axis, values in zip(
        names, (axes.xaxis, axes.yaxis), domain["tick_values"], strict=True
    ):
        shown = variable_of(result, name)
        texts = ["" if value is None else shown.measure.number(value) for value in values]
        axis.set_ticks(domain["ticks"], texts)
        axis.set_label_text(shown.label)
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    return figure
