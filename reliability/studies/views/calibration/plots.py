"""The figures of a calibration."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reliability.studies.views.beam import curves
from reliability.studies.views.beam.sketch import structure_figure
from reliability.studies.views.calibration import RULES
from reliability.studies.views.plotting import (
    BLUE,
    DOTTED,
    LIGHT,
    REFERENCE,
    SOLID,
    name_rows,
    new_figure,
    series,
)
from reliability.studies.views.presentation import ResultData, confidence_note
from reliability.studies.views.quantities import quantity, variable
from reliability.studies.views.shown_units import PERCENT

_CURVES = ("plastic", "model")


def figures(result: ResultData) -> dict[str, Figure]:
    """By file stem. Figures with nothing to show are left out."""
    girder = result.get("at_mean") or result["as_written"] or {}
    # Under a scatter model the drawing is the girder. Otherwise random tables override its values.
    drawn = result["study"]["beam"]
    by_stem = {
        "structure": structure_figure(drawn if "scatter" in result else girder.get("beam", drawn))
    }
    if result["curve"]:
        by_stem["beta_against_gamma_v"] = _beta_curves(result)
    if len(result["importance"]) > 1:
        by_stem["importance"] = _importance(result["importance"])
    if "path" in girder:
        by_stem["load_slip"] = _load_slip(result, girder)
        states = [*girder["levels"], girder["ultimate"]]
        by_stem["connector_forces"] = curves.connector_force_figure(states)
    return by_stem


def _draw_rule(axes: Axes, result: ResultData, rule: str) -> None:
    points = [point for point in result["curve"] if point["rule"] == rule]
    if not points:
        return
    gammas, factor = [point["gamma_v"] for point in points], result["gamma_v"][rule]
    style = series(_CURVES.index(rule))
    colour = style["color"]
    label = RULES[rule] + ("" if factor["value"] is None else f": γ_V* = {factor['value']:.3f}")
    axes.plot(gammas, [point["beta"] for point in points], label=label, **style)
    if points[0]["beta_interval"]:
        ends = np.array([point["beta_interval"] for point in points], dtype=float).T
        axes.fill_between(gammas, *ends, color=colour, alpha=0.2, linewidth=0)
    if factor["value"] is not None:
        axes.plot(factor["value"], result["target_beta"], "o", color=colour)


def _beta_curves(result: ResultData) -> Figure:
    sampled = any(point["beta_interval"] for point in result["curve"])
    caption = (
        "Reliability index of the girder under the load that each design rule allows with γ_V. "
        "Dots mark γ_V*" + f", and bands the sampling error{confidence_note(result)}" * sampled
    )
    figure, (axes,) = new_figure(caption=caption + ".")
    for rule in _CURVES:
        _draw_rule(axes, result, rule)
    if (ideal := result["gamma_v"]["ideal_plastic"]["value"]) is not None:
        label = f"{RULES['ideal_plastic']}: γ_V* = {ideal:.3f}"
        axes.axvline(ideal, label=label, **DOTTED)
    if (code := result["achieved"]) and code["beta"] is not None:
        label = f"γ_V = {code['gamma_v']:g} achieves β = {code['beta']:.2f}"
        axes.plot(code["gamma_v"], code["beta"], "ks", mfc="none", label=label)
    target = result["target_beta"]
    axes.axhline(target, label=f"Target β = {target:.4g}", **SOLID)
    axes.set(xlabel=quantity("code_factor").label, ylabel=quantity("beta").label)
    return figure


def _importance(shares: ResultData) -> Figure:
    caption = "Each variable's share of the scatter at failure, with its interval if sampled."
    figure, (axes,) = new_figure(caption=caption, height=0.6 + 0.22 * len(shares))
    values = PERCENT.of([share["value"] for share in shares.values()])
    ends = [share["interval"] or 2 * [share["value"]] for share in shares.values()]
    errors = np.abs(PERCENT.of(ends).T - values)
    axes.barh(range(len(shares)), values, 0.65, xerr=errors, color=LIGHT, edgecolor=BLUE)
    name_rows(axes, [variable(name).title for name in shares])
    axes.set_xlabel(quantity("importance").label)
    return figure


def _load_slip(result: ResultData, girder: ResultData) -> Figure:
    figure, (axes,) = new_figure(caption="Load factor against the largest slip, without scatter.")
    label = "The girder at its mean values" if "beam" in girder else "The girder as written"
    curves.draw_path(axes, girder["path"], "max_slip", girder["ultimate"], label)
    # With random loads, the two load factors are multiples of different loads.
    if not any(name.startswith(("loads.", "self_weight.")) for name in result["variables"]):
        survived = result["load_factor"]["value"]
        label = f"Survived with β = {result['target_beta']:.4g}: λ = {survived:.4g}"
        axes.axhline(survived, label=label, **REFERENCE)
    return figure
