"""How a calibration is shown: summary, method and tables."""

from dataclasses import replace
from functools import partial

import numpy as np

from reliability.studies.views.presentation import (
    Cell,
    ResultData,
    Table,
    confidence_note,
    with_interval,
)
from reliability.studies.views.quantities import quantity, steps_in_words, variable
from reliability.studies.views.scatter import scatter_summary, scatter_tables
from reliability.studies.views.shown_units import PERCENT

SOURCES = (
    "H. Priebe, Probabilistische Bemessung von Verbundträgern, master's thesis, RWTH Aachen, "
    "2022: sections 4.1, 4.2.8 and 5.2.",
    "EN 1994-1-1:2004, Design of composite steel and concrete structures: 6.2.1.3 and 6.6.",
    "EN 1990:2002, Basis of structural design: 6.4.3.2 and annexes B and C.",
)
RULES = {"plastic": "Plastic rule", "model": "Beam model", "ideal_plastic": "Ideal-plastic formula"}
# Below this dβ/dγ_V, raising γ_V by 0.25 gains less than a quarter of a unit of β.
_SLIGHT = 1.0
# Below this share of the scatter, γ_V* says more about other variables than about the connectors.
_MINOR_SHARE = 0.25
_figure = partial(with_interval, missing="none")


def _factors(result: ResultData) -> Table:
    rows: list[tuple[str, Cell]] = []
    for rule, label in RULES.items():
        factor = result["gamma_v"][rule]
        text = _figure(factor["value"], factor["interval"], ".3f")
        if rule == "ideal_plastic" and factor["value"] is not None:
            text += f"  for {result['counted_connectors']} connectors"
        rows.append((label, "; ".join(filter(None, [text, factor["reason"]]))))
    return Table(
        f"Partial factor γ_V* for β = {result['target_beta']:.4g}{confidence_note(result)}", rows
    )


def _why_no_beta(allowed: float, survived: ResultData) -> str:
    if allowed <= 0:
        return "none; the rule does not allow even the constant loads"
    low, high = survived["interval"] or 2 * [survived["value"]]
    if low <= allowed <= high:
        return "none; the girder as good as always reaches this load factor, and no more"
    return f"too far {'above' if allowed < low else 'below'} the target to be estimated"


def _connectors_share(result: ResultData) -> float:
    """All but the variables of the steel, the slab, the loads and the two models."""
    others = ("steel.", "slab.", "loads.", "self_weight.", "model_uncertainty.", "pulses")
    shares = result["importance"].items()
    return 1 - sum(share["value"] for name, share in shares if name.startswith(others))


def _reliability(result: ResultData) -> Table:
    survived, achieved, slope = (result[key] for key in ("load_factor", "achieved", "sensitivity"))
    rows: list[tuple[str, Cell]] = [
        ("Load factor λ at the target", _figure(survived["value"], survived["interval"], ".5g"))
    ]
    if achieved:
        beta = _figure(achieved["beta"], achieved["beta_interval"], ".2f")
        if achieved["beta"] is None:
            beta = _why_no_beta(achieved["load_factor"], survived)
        rule = f"{RULES[achieved['rule']].lower()}, γ_V = {achieved['gamma_v']:g}"
        rows += [
            (f"Load factor λ by the {rule}", f"{achieved['load_factor']:.5g}"),
            ("β with it", beta),
        ]
    if slope:
        slight = "; slight, so γ_V* is weakly determined" * (slope["value"] < _SLIGHT)
        rows.append(("dβ/dγ_V", _figure(slope["value"], slope["interval"], ".2f") + slight))
    if (share := _connectors_share(result)) < _MINOR_SHARE:
        text = "; so γ_V* mostly makes up for what the other partial factors leave or spare"
        rows.append(
            ("The connectors' share of the scatter", PERCENT.text(max(share, 0.0), ".0f") + text)
        )
    if (overload := result["ideal_overload"]) is not None:
        side = "too much" if overload > 0 else "less than it may"
        rows.append(("The ideal-plastic factor allows", f"{100 * abs(overload):.1f} % {side}"))
    return Table("Reliability", rows)


def _variables(result: ResultData) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for name in dict.fromkeys([*result["importance"], *result["variables"]]):
        share, given = result["importance"].get(name), result["variables"].get(name)
        percent = share and PERCENT.number(share["value"], ".0f", share["interval"])
        if given is None:
            rows.append((variable(name).title, percent, None, None, None))
            continue
        shown = variable(name, given["unit"], [given["mean"]])
        value = result["characteristic"].get(name)
        table = result["study"]["random"].get(name, {})
        factor = result.get("factors", {}).get(name) or table.get("factor") or 1
        rows.append(
            (
                shown.label,
                percent,
                shown.measure.number(given["mean"]),
                None if value is None else shown.measure.number(np.mean(value)),
                "γ_V"
                if name == "connectors.resistance"
                else None
                if value is None
                else f"{factor:g}",
            )
        )
    if "connectors.resistance" not in result["variables"]:
        shown = quantity("connectors.resistance")
        p_rk = np.mean(result["characteristic"]["connectors.resistance"])
        real = (result.get("scatter", {}).get("resistance") or {}).get("mean")
        mean = None if real is None else shown.measure.number(real, ".3g")
        rows.append((shown.label, None, mean, shown.measure.number(p_rk), "γ_V"))
    columns = ("Variable", quantity("importance").label, "Mean", "Characteristic", "Factor")
    return Table("What drives it", rows, columns)


def summary(result: ResultData) -> list[Table]:
    steps = [*steps_in_words(result), f"It took {result['evaluations']} solves."]
    done = Table("What was done", [(str(number), step) for number, step in enumerate(steps, 1)])
    return [
        _factors(result),
        _reliability(result),
        _variables(result),
        *scatter_summary(result),
        done,
    ]


def method(result: ResultData) -> str:
    plastic = result["study"]["calibration"]["resistance"] == "plastic"
    resistance = (
        "Priebe's plastic limit state" if plastic else "the nonlinear stringer-spring model"
    )
    return " ".join(
        [
            f"The girder's resistance is {resistance}. The calibration finds the load factor that "
            "it survives with the target β, and then the γ_V* at which a design rule, with "
            "P_Rd = P_Rk / γ_V*, gives exactly that load factor.",
            *steps_in_words(result),
            "Intervals cover the sampling error alone, not that of the model or of the assumed "
            "distributions. A calibrated factor is a research result and does not replace the "
            "value of a design code.",
        ]
    )


def tables(result: ResultData) -> dict[str, Table]:
    factors = [
        (rule, factor["value"], *(factor["interval"] or (None, None)))
        for rule, factor in result["gamma_v"].items()
    ]
    curve = [
        (
            p["rule"],
            p["gamma_v"],
            p["load_factor"],
            p["beta"],
            *(p["beta_interval"] or (None, None)),
        )
        for p in result["curve"]
    ]
    importance = [
        (name, share["value"], *(share["interval"] or (None, None)))
        for name, share in result["importance"].items()
    ]
    beta_columns = ("rule", "gamma_v", "load_factor", "beta", "beta_low", "beta_high")
    ends = {end: replace(quantity(end), measure=PERCENT) for end in ("low", "high")}
    return {
        "gamma_v": Table(
            f"Partial factor γ_V* for β = {result['target_beta']:.4g}{confidence_note(result)}",
            factors,
            ("rule", "gamma_v", "low", "high"),
            words=RULES,
        ),
        "beta_against_gamma_v": Table(
            "β against γ_V", curve, beta_columns, {"gamma_v": quantity("code_factor")}, RULES
        ),
        "importance": Table(
            "Importances", importance, ("variable", "importance", "low", "high"), ends
        ),
        **scatter_tables(result),
    }
