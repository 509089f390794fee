"""The figures of a comparison."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy import special

from reliability.studies.views.comparison import RATIO, counted, trend_input, value_measure
from reliability.studies.views.notation import plain_text, shortened
from reliability.studies.views.plotting import REFERENCE, name_rows, new_figure, series
from reliability.studies.views.presentation import ResultData

# More series than markers are drawn as one, and more tests than fit a page get no names.
_MOST_SERIES, _MOST_NAMES = 9, 50
_PANELS = 4
_HOLLOW: dict[str, Any] = {"fillstyle": "none", "markeredgewidth": 0.6}
_FIT: dict[str, Any] = {"color": "0.1", "linestyle": "-", "linewidth": 0.9}

_Coordinate = Callable[[ResultData], Any]


def figures(result: ResultData) -> dict[str, Figure]:
    by_stem = {"measured_against_computed": _against_computed(result)}
    if len(result["tests"]) <= _MOST_NAMES:
        by_stem["ratio_by_test"] = _by_test(result)
    if result["trends"]:
        by_stem["trends"] = _trends(result)
    if result["model_uncertainty"]:
        by_stem["distribution"] = _probability_paper(result)
    return by_stem


def _draw_tests(
    axes: Axes, result: ResultData, x: _Coordinate, y: _Coordinate, *, excluded: bool = True
) -> None:
    """A marker for each series, hollow for an excluded test."""
    tests = [test for test in result["tests"] if test["ratio"]]
    names = list(dict.fromkeys(test["series"] for test in tests))
    together = len(names) > _MOST_SERIES
    for index, name in enumerate([None] if together else names):
        members = [test for test in tests if together or test["series"] == name]
        style = series(index, line=False, markersize=4 if len(tests) <= _MOST_NAMES else 2.5)
        label = plain_text(name) if name else "Tests"
        for hollow in (False, True) if excluded else (False,):
            if points := [(x(t), y(t)) for t in members if t["excluded"] == hollow]:
                fill = _HOLLOW if hollow else {}
                axes.plot(*zip(*points, strict=True), label=label, **style, **fill)
    if excluded and any(test["excluded"] for test in tests):
        axes.plot([], [], " ", label="Hollow: excluded")


def _against_computed(result: ResultData) -> Figure:
    figure, (axes,) = new_figure(
        caption="Measured against computed values. Below the dashed line the model is unsafe.",
        height=3.2,
    )
    measure = value_measure(result)
    _draw_tests(
        axes,
        result,
        lambda test: abs(measure.of(test["computed"])),
        lambda test: abs(measure.of(test["measured"])),
    )
    top = 1.05 * max(axes.dataLim.xmax, axes.dataLim.ymax)
    axes.plot([0, top], [0, top], label="Test = computed", **REFERENCE)
    if error := result["model_uncertainty"]:
        axes.plot([0, top], [0, top * error["b"]], label=f"b = {error['b']:.3f}", **_FIT)
    labels = {"xlabel": measure.label("Computed"), "ylabel": measure.label("Measured")}
    axes.set(xlim=(0, top), ylim=(0, top), **labels)
    return figure


def _by_test(result: ResultData) -> Figure:
    tests = result["tests"]
    figure, (axes,) = new_figure(
        caption="Test over computed for each test, with the mean and its interval.",
        height=0.9 + 0.125 * len(tests),
    )
    places = {test["row"]: place for place, test in enumerate(tests)}
    _draw_tests(axes, result, lambda test: test["ratio"], lambda test: places[test["row"]])
    for test in result["not_computed"]:
        where = {"transform": axes.get_yaxis_transform(), "va": "center", "color": "0.4"}
        axes.text(0.02, places[test["row"]], "not computed", where)
    axes.axvline(1, **REFERENCE)
    axes.axvline(result["ratio"]["mean"], label=f"Mean {result['ratio']['mean']:.3f}", **_FIT)
    if interval := result["ratio"]["mean_interval"]:
        axes.axvspan(*interval, color="0.5", alpha=0.18, linewidth=0)
    name_rows(axes, [plain_text(shortened(test["name"], 24)) for test in tests])
    axes.set_xlabel(RATIO.label)
    return figure


def _trends(result: ResultData) -> Figure:
    names = list(result["trends"])[: _PANELS if len(result["trends"]) >= _PANELS else 2]
    figure, panels = new_figure(
        math.ceil(len(names) / 2),
        min(len(names), 2),
        caption="Test over computed against the inputs with the clearest trends. A solid line "
        "is significant, and a dotted one is not.",
        sharey=True,
    )
    for axes, name in zip(panels, names, strict=True):
        _draw_trend(axes, result, name)
    for axes in panels[::2]:
        axes.set_ylabel(RATIO.label)
    return figure


def _draw_trend(axes: Axes, result: ResultData, name: str) -> None:
    over, trend = trend_input(result, name), result["trends"][name]

    def value(test: ResultData) -> Any:
        return over.of(abs(test["computed"]) if name == "computed" else test["inputs"].get(name))

    _draw_tests(axes, result, value, lambda test: test["ratio"], excluded=False)
    ends = np.array([trend["low"], trend["high"]])
    style = _FIT if trend["significant"] else _FIT | {"linestyle": ":"}
    axes.plot(over.of(ends), trend["intercept"] + trend["slope"] * ends, **style)
    axes.axhline(1, **REFERENCE)
    axes.set_xlabel(over.label)


def _probability_paper(result: ResultData) -> Figure:
    figure, (axes,) = new_figure(
        caption="The ratios on normal probability paper, with the distribution of θ_R."
    )
    error, ratios = result["model_uncertainty"], sorted(t["ratio"] for t in counted(result))
    count = len(ratios)
    # Weibull's plotting positions.
    axes.plot(
        ratios,
        special.ndtri(np.arange(1, count + 1) / (count + 1)),
        label="Tests",
        **series(0, line=False, markersize=2.5),
    )
    reach = max(2.33, -special.ndtri(0.5 / count))
    u = np.linspace(-reach, reach, 101)
    reduced = special.stdtrit(count - 1, special.ndtr(u)) * math.sqrt(1 + 1 / count)
    fractiles = error["median"] * np.exp(error["log_std"] * reduced)
    axes.plot(fractiles, u, label="θ_R of a further specimen", **_FIT)
    shares = (1, 5, 20, 50, 80, 95, 99)
    axes.set_yticks(special.ndtri(np.divide(shares, 100)), [f"{share}" for share in shares])
    axes.set(xlabel=RATIO.label, ylabel="Probability (%)")
    return figure
