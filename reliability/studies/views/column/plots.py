"""Figures of a column study."""

from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reliability.studies.views.column import shown_states
from reliability.studies.views.column.labels import MODE_NAMES
from reliability.studies.views.column.sketch import structure_figure
from reliability.studies.views.plotting import (
    ZERO,
    label_panels,
    new_figure,
    series,
)
from reliability.studies.views.presentation import ResultData
from reliability.studies.views.quantities import quantity
from reliability.studies.views.shown_units import CURVATURE, FORCE, LENGTH, MOMENT, SPAN

_GIVEN_LOADS: dict[str, Any] = {
    "color": "k",
    "marker": "x",
    "linestyle": "none",
    "label": "Given loads",
}
_HOLLOW = "Hollow marks lie past the peak."


def figures(result: ResultData) -> dict[str, Figure]:
    """By file stem. Figures with nothing to show are left out."""
    drawn = {"structure": structure_figure(result["study"]["column"])}
    if result["capacity"]:
        drawn["deflected_shape"] = shape_figure(result)
        drawn["moment_curvature"] = curvature_figure(result)
        drawn["head_moment_deflection"] = path_figure(result)
    if result["interaction"]:
        drawn["interaction"] = interaction_figure(result)
    return drawn


def shape_figure(result: ResultData) -> Figure:
    """Deflection, moment and curvature over the height."""
    caption = "Deflection, moment and curvature over the height of the column."
    figure, panels = new_figure(1, 3, caption=caption, sharey=True)
    for axes, key in zip(panels, ("deflection", "moment", "curvature"), strict=True):
        shown = quantity(key)
        for index, (name, state) in enumerate(shown_states(result).items()):
            line = shown.of(state[key]), SPAN.of(state["x"])
            axes.plot(*line, label=name.capitalize(), **series(index))
        axes.axvline(0, **ZERO)
        axes.margins(y=0)
        axes.set_xlabel(shown.label)
    panels[0].set_ylabel(SPAN.label("Height above the foot"))
    return figure


def _mode_style(mode: str, *, line: bool = True) -> dict[str, Any]:
    return {**series(list(MODE_NAMES)[::-1].index(mode), line=line), "label": _name(mode)}


def _name(mode: str) -> str:
    return MODE_NAMES[mode].capitalize()


def _marked_states(result: ResultData) -> list[tuple[ResultData, dict[str, Any]]]:
    """Each limit and the response, with the style of its marker. Past the peak it is hollow."""
    marked: list[tuple[ResultData, dict[str, Any]]] = []
    for mode, limit in result["limits"].items():
        style = _mode_style(mode, line=False) | {"markersize": 5}
        style["label"] += ", governs" * (mode == result["capacity"]["mode"])
        marked.append((limit["state"], style | ({"mfc": "white"} if limit["after_peak"] else {})))
    if result["response"]:
        marked.append((result["response"], _GIVEN_LOADS))
    return marked


def curvature_figure(result: ResultData) -> Figure:
    """The section's moment over its curvature, with the most bent section at each limit."""
    force = FORCE.text(result["study"]["column"]["axial_force"], ".5g")
    caption = f"Moment against curvature under N = {force}, with the most bent section marked."
    figure, (axes,) = new_figure(caption=f"{caption} {_HOLLOW}")
    curve = result["moment_curvature"]
    axes.plot(CURVATURE.of(curve["curvature"]), MOMENT.of(curve["moment"]), "-", color="0.15")
    for state, style in _marked_states(result):
        worst = np.argmax(np.multiply(state["curvature"], curve["curvature"][-1]))
        place = CURVATURE.of(state["curvature"][worst]), MOMENT.of(state["moment"][worst])
        axes.plot(*place, **style)
    axes.set(xlabel=quantity("curvature").label, ylabel=quantity("moment").label)
    return figure


def path_figure(result: ResultData) -> Figure:
    """The moments at head and foot over the head's deflection."""
    figure, (axes,) = new_figure(caption=f"Moments against the head's deflection. {_HOLLOW}")
    path = result["path"]
    for end, line in (("head", "-"), ("foot", ":")):
        points = LENGTH.of(path["head_deflection"]), MOMENT.of(path[f"{end}_moment"])
        axes.plot(*points, line, color="0.15", label=f"At the {end}")
    for state, style in _marked_states(result):
        axes.plot(LENGTH.of(state["head_deflection"]), MOMENT.of(state["head_moment"]), **style)
    axes.set(xlabel=quantity("head_deflection").label, ylabel=quantity("moment").label)
    return figure


def draw_by_mode(axes: Axes, diagram: ResultData) -> None:
    """An interaction diagram, each stretch in the style of its failure mode."""
    moments, forces = MOMENT.of(diagram["head_moment"]), FORCE.of(diagram["axial_force"])
    end = 0
    for mode, run in groupby(diagram["mode"]):
        start, end = max(end - 1, 0), end + len(list(run))
        axes.plot(moments[start:end], forces[start:end], **_mode_style(mode))


def panel_grid(count: int, caption: str) -> tuple[Figure, list[Axes]]:
    """A figure with `count` panels, in two columns if they are more than two."""
    columns = 2 if count > 2 else 1
    rows = -(-count // columns)
    height = 2.7 if count == 1 else 0.4 + 1.7 * rows
    figure, panels = new_figure(rows, columns, caption=caption, height=height)
    for spare in panels[count:]:
        spare.remove()
    return figure, panels[:count]


def interaction_figure(result: ResultData) -> Figure:
    """A panel for each reinforcement ratio, with a curve for each slenderness."""
    by_ratio: dict[float, list[ResultData]] = {}
    for diagram in result["interaction"]:
        by_ratio.setdefault(round(diagram["reinforcement_ratio"], 9), []).append(diagram)
    caption = "Interaction diagrams by failure mode. Each curve is marked with its slenderness λ."
    figure, panels = panel_grid(len(by_ratio), caption)
    for axes, (ratio, diagrams) in zip(panels, by_ratio.items(), strict=True):
        for diagram in diagrams:
            _draw_diagram(axes, diagram)
        if ratio == round(result["reinforcement_ratio"], 9):
            _mark_loads(axes, result)
        axes.set(title=f"ρ = {100 * ratio:.3g} %", ylim=(0, None))
    label_panels(figure, quantity("head_moment").label, quantity("axial_force").label)
    return figure


def _draw_diagram(axes: Axes, diagram: ResultData) -> None:
    draw_by_mode(axes, diagram)
    forces = FORCE.of(diagram["axial_force"])
    upper, lower = (MOMENT.of(diagram[key]) for key in ("head_moment", "least_head_moment"))
    if not np.allclose(lower, -upper):
        axes.plot(lower, forces, "-", color="0.6", linewidth=0.8, label="Other sense")
    index = int(0.62 * len(forces))
    axes.annotate(
        f"{diagram['slenderness']:.3g}",
        (upper[index], forces[index]),
        ha="center",
        va="center",
        bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.5},
    )


def _mark_loads(axes: Axes, result: ResultData) -> None:
    if result.get("applied_moment") is not None:
        force = result["study"]["column"]["axial_force"]
        axes.plot(MOMENT.of(result["applied_moment"]), FORCE.of(force), **_GIVEN_LOADS)
