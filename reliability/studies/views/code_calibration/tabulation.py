"""The tidy tables of a code calibration."""

from reliability.studies.views.code_calibration.text import DESIGN_RULES, GOVERNS, rule_name
from reliability.studies.views.presentation import Cell, ResultData, Table
from reliability.studies.views.quantities import Quantity
from reliability.studies.views.scatter import scatter_tables
from reliability.studies.views.shown_units import LENGTH, PERCENT, Measure

_MEANINGS = {
    "a": Quantity("Constant", "a"),
    "b": Quantity("Slope", "b", Measure("", ("1/m", 1.0))),
    "gamma_v": Quantity("Partial factor", "γ_V"),
    "degree": Quantity("Degree of connection", "η"),
    "slip_capacity_mm": Quantity("Slip capacity", "δ_uk", LENGTH),
    "slip_load_factor": Quantity("Load factor at that slip", "λ"),
    "beta_error": Quantity("Standard error of β"),
    "lowest_beta": Quantity("Lowest β"),
    "mean_beta": Quantity("Mean β"),
    "std_beta": Quantity("Standard deviation of β"),
    "highest_beta": Quantity("Highest β"),
    "mean_square": Quantity("Mean of (β − target)²"),
    "change": Quantity("Connectors against today", "", PERCENT),
    "short": Quantity("Short of the target", "", PERCENT),
    "not_fitting": Quantity("No room", "", PERCENT),
}
_DESIGNS = {"designed": "today", "required": "required", "calibrated": None, "fitted": None}
_WORDS = DESIGN_RULES | GOVERNS | {"required": "Required"}


def tables(result: ResultData) -> dict[str, Table]:
    """By file stem."""
    girders, curve = result["girders"], result["curve"]
    words = {rule["name"]: rule_name(rule["name"]) for rule in result["rules"]} | _WORDS
    found = {
        "rules": ("Design rules", [_rule(rule) for rule in result["rules"]]),
        "minimum_degree": (
            "Fitted minimum degree of connection",
            [_line(result, line) for line in (result["fitted"] or {}).get("lines", ())],
        ),
        "girders": ("Girders", [_girder(girder) for girder in girders]),
        "designs": (
            "Designs",
            [
                _design(girder, key, name or key)
                for girder in girders
                for key, name in _DESIGNS.items()
                if girder[key] and girder[key]["count"]
            ],
        ),
        "objective": (
            "The family over γ_V",
            [dict(zip(curve, row, strict=True)) for row in zip(*curve.values(), strict=True)],
        ),
        "beta_by_count": ("β over the rows", [row for each in girders for row in _by_count(each)]),
    }
    return {
        stem: Table(title, [[*row.values()] for row in rows], [*rows[0]], _MEANINGS, words)
        for stem, (title, rows) in found.items()
        if rows
    } | scatter_tables(result)


def _rule(rule: ResultData) -> dict[str, Cell]:
    low, high = rule["lowest_beta"]["interval"]
    return {
        "rule": rule["name"],
        **{key: rule[key] for key in ("gamma_v", "connectors", "change")},
        **{"lowest_beta": rule["lowest_beta"]["value"], "beta_low": low, "beta_high": high},
        **{key: rule[key] for key in ("mean_beta", "std_beta", "highest_beta")},
        **{key: rule[key] for key in ("short", "not_fitting")},
    }


def _line(result: ResultData, line: ResultData) -> dict[str, Cell]:
    return {
        "slip_capacity_mm": line["slip_capacity"],
        "propped": line["propped"],
        "gamma_v": result["fitted"]["gamma_v"]["value"],
        **{key: line[key] for key in ("a", "b", "floor", "girders", "fitted")},
        **{"shortest_span_mm": line["spans"][0], "longest_span_mm": line["spans"][1]},
    }


def _girder(girder: ResultData) -> dict[str, Cell]:
    return {
        "girder": girder["name"],
        "weight": girder["weight"],
        "span_mm": girder["span"],
        "profile": girder["profile"],
        "fy_MPa": girder["fy"],
        "slip_capacity_mm": girder["slip_capacity"],
        "propped": girder["propped"],
        "utilisation": girder["utilisation"],
        "remark": girder["required"]["reason"],
    }


def _design(girder: ResultData, key: str, rule: str) -> dict[str, Cell]:
    design = girder[key]
    low, high = design["beta_interval"] or (None, None)
    return {
        "girder": girder["name"],
        "rule": rule,
        "rows": design["count"],
        "fits": design["fits"],
        "governs": design.get("governs"),
        "degree": design["degree"],
        **{"beta": design["beta"], "beta_low": low, "beta_high": high},
        "extrapolated": design["extrapolated"],
        "slip_mm": design["slip"],
        "slip_load_factor": design["slip_load_factor"],
    }


def _by_count(girder: ResultData) -> list[dict[str, Cell]]:
    if (curve := girder["by_count"]) is None:
        return []
    return [
        {"girder": girder["name"], "rows": rows, "beta": beta, "beta_error": error}
        | {"sampled": rows in curve["sampled"]}
        for rows, beta, error in zip(curve["count"], curve["beta"], curve["error"], strict=True)
    ]
