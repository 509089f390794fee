"""A code calibration in words and summary tables."""

import math
from collections.abc import Iterator
from dataclasses import replace

from reliability.studies.views.notation import plain_text, user_label
from reliability.studies.views.presentation import (
    Cell,
    ResultData,
    Table,
    confidence_note,
    with_interval,
)
from reliability.studies.views.scatter import scatter_summary
from reliability.studies.views.shown_units import LENGTH, PERCENT, SPAN

DESIGN_RULES = {"today": "Today", "calibrated": "Calibrated γ_V", "fitted": "Fitted γ_V and η_min"}
OBJECTIVES = {"minimum": "no girder falls short", "least-squares": "least Σ w (β − target)²"}
GOVERNS = {"moment": "moment", "minimum-degree": "minimum degree"}
# Of a larger family, the summary lists those with the lowest β.
_LISTED = 12


def rule_name(name: str) -> str:
    return DESIGN_RULES.get(name) or user_label(name)


def category(keys: ResultData) -> str:
    """Of a girder or a fitted line."""
    slip = keys["slip_capacity"]
    capacity = "No slip limit" if slip is None else f"δ_uk = {LENGTH.text(slip, '.3g')}"
    return f"{capacity}, {'propped' if keys['propped'] else 'unpropped'}"


def summary(result: ResultData) -> list[Table]:
    girders, note = result["girders"], confidence_note(result)
    if len(girders) == 1:
        head = Table(f"Connectors of the girder{note}", [*_one_girder(result)])
        return [head, _rules(result), *scatter_summary(result)]
    head = Table(f"Code calibration of {len(girders)} girders{note}", [*_factors(result)])
    first = plain_text(girders[0]["name"])
    scatter = [replace(each, title=f"{each.title}: {first}") for each in scatter_summary(result)]
    return [head, *_lines(result), _rules(result), _girders(girders), *scatter]


def rounded_up(gamma_v: float) -> float:
    """To the three decimals that are shown. A factor just below it gives fewer connectors."""
    return math.ceil(round(1000 * gamma_v, 6)) / 1000


def _factor(factor: ResultData, form: str = ".3f") -> str:
    if factor["value"] is None:
        return f"none: {plain_text(factor['reason'])}"
    interval = [end and rounded_up(end) for end in factor["interval"] or ()]
    return with_interval(rounded_up(factor["value"]), interval, form)


def _factors(result: ResultData) -> Iterator[tuple[str, Cell]]:
    factor = result["gamma_v"]
    yield "γ_V*", _factor(factor) + ("" if factor["complete"] else ", incomplete")
    if factor["attainable"]:
        yield "γ_V* for the other girders", _factor(factor["attainable"])
    if factor["governing"] and len(result["girders"]) > 1:
        yield "Set by", plain_text(factor["governing"])
    if result["fitted"]:
        yield "γ_V with a fitted η_min", _factor(result["fitted"]["gamma_v"], ".2f")
    yield "Target β", f"{result['target_beta']:.4g}"
    yield "Objective", OBJECTIVES[result["objective"]]
    yield "Beam solves", result["evaluations"]


def _rows(connection: ResultData) -> str:
    text = f"{connection['count']} rows"
    if (interval := connection.get("interval")) and interval[0] != interval[1]:
        text += f" ({interval[0]} to {interval[1] or 'unbounded'})"
    if connection["connectors"] != connection["count"]:
        text += f", {connection['connectors']} connectors"
    return text + ", which do not fit" * (connection["fits"] is False)


def _beta(connection: ResultData) -> str:
    return with_interval(connection["beta"], connection["beta_interval"], ".2f")


def _slip(connection: ResultData) -> str:
    share = connection["slip_load_factor"]
    below = f" at {PERCENT.text(share, '.0f')} of them, where it fails" if (share or 1) < 1 else ""
    return LENGTH.text(connection["slip"], ".3g") + below


def _one_girder(result: ResultData) -> Iterator[tuple[str, Cell]]:
    (girder,) = result["girders"]
    designed, required = girder["designed"], girder["required"]
    if result["study"]["sizing"]:
        yield "Profile", girder["profile"]
    yield "EN 1994-1-1 asks for", f"{_rows(designed)}; the {GOVERNS[designed['governs']]} governs"
    yield "  η", f"{designed['degree']:.2f}, with η_min = {designed['minimum_degree']:.2f}"
    yield "  β", _beta(designed)
    yield "  Slip under design loads", _slip(designed)
    yield "The target needs", _rows(required) if required["count"] else required["reason"]
    if required["count"]:
        yield "  η", f"{required['degree']:.2f}"
        yield "  β", _beta(required)
        yield "  Slip under design loads", _slip(required)
    yield from _factors(result)


def _lines(result: ResultData) -> list[Table]:
    rows = [
        (
            category(line),
            f"{line['a']:.3f}",
            f"{line['b']:.3f}",
            f"{SPAN.number(line['spans'][0], '.3g')} to {SPAN.number(line['spans'][1], '.3g')}",
            line["girders"],
        )
        for line in (result["fitted"] or {}).get("lines", ())
        if line["fitted"]
    ]
    title = "Fitted η ≥ 1 − (355 MPa / f_y)(a − b L_e) ≥ 0.4; today a = 0.75 and b = 0.03 / m"
    columns = ("Girders", "a", "b (1/m)", SPAN.label("Spans"), "Number")
    return [Table(title, rows, columns)] if rows else []


def _rules(result: ResultData) -> Table:
    rows = [
        (
            rule_name(rule["name"]),
            f"{rounded_up(rule['gamma_v']):.3f}",
            f"{100 * rule['change']:+.1f} %",
            with_interval(rule["lowest_beta"]["value"], rule["lowest_beta"]["interval"], ".2f"),
            f"{rule['mean_beta']:.2f}",
            f"{rule['std_beta']:.2f}",
            PERCENT.text(rule["short"], ".0f"),
            PERCENT.text(rule["not_fitting"], ".0f"),
        )
        for rule in result["rules"]
    ]
    columns = ("Rule", "γ_V", "Connectors", "Lowest β", "Mean β", "σ_β", "Short", "No room")
    return Table("What each rule costs and achieves", rows, columns)


def _girders(girders: list[ResultData]) -> Table:
    title = "Rows of connectors"
    if len(girders) > _LISTED:
        title += f" of the {_LISTED} girders with the lowest β"
        rated = [girder for girder in girders if girder["designed"]["beta"] is not None]
        girders = sorted(rated, key=lambda girder: girder["designed"]["beta"])[:_LISTED]

    def count(connection: ResultData) -> str:
        return f"{connection['count']}" + " (no room)" * (connection["fits"] is False)

    rows = [
        (
            plain_text(girder["name"]),
            count(girder["designed"]),
            GOVERNS[girder["designed"]["governs"]],
            "failed" if girder["error"] else _beta(girder["designed"]),
            count(girder["required"]) if girder["required"]["count"] else "none",
        )
        for girder in girders
    ]
    return Table(title, rows, ("Girder", "Designed", "Governs", "β", "Required"))


def method(result: ResultData) -> str:
    return (
        "The loads stay as given. Each girder gets the least even number of evenly spaced rows of "
        "connectors for which the plastic rule carries the design loads and the minimum degree of "
        "connection holds. The nonlinear beam model is sampled for today's design and for a few "
        "other numbers of rows, and a smoothing spline gives β in between; its interval holds the "
        "error of sampling and of interpolation. No rule changes that curve, so all rules are "
        f"tried on it, with the objective: {OBJECTIVES[result['objective']]}. "
        "The interval of γ_V follows from moving all curves to the ends of their intervals. It "
        "does not cover the scatter model or the choice of girders. The slip that a design demands "
        "is the largest under the design loads, with design strengths and no slip limit."
    )
