"""How the ideal plastic factors are shown."""

from reliability.studies.views.plotting import OWN_CASE, Figure, new_figure, series
from reliability.studies.views.presentation import (
    Cell,
    ResultData,
    Table,
    rows_of,
    with_interval,
)
from reliability.studies.views.quantities import Quantity, quantity
from reliability.studies.views.shown_units import FORCE, NUMBER
from reliability.studies.views.system_parts import PRIEBE, count_axis

SOURCES = (PRIEBE,)


def _resistance(values: ResultData, name: str) -> str:
    force = values[f"{name}_resistance"]
    ratio = f"{values[f'{name}_ratio']:.4f} of the mean"
    return ratio if force is None else f"{FORCE.text(force)}, {ratio}"


def _limits(result: ResultData) -> list[tuple[Cell, ...]]:
    return [
        (
            curve["correlation"],
            curve["limit"]["gamma_v"],
            curve["limit"]["design_ratio"],
            curve["count_for_unit_factor"],
        )
        for curve in result["curves"]
    ]


def summary(result: ResultData) -> list[Table]:
    table = result["study"]["ideal_factors"]
    rows: list[tuple[str, Cell]] = []
    if table["count"]:
        rows += [
            (f"γ_V* for n = {table['count']}", f"{result['gamma_v']:.4f}"),
            ("P_Rd", _resistance(result, "design")),
        ]
    rows += [
        ("Limit of γ_V* for large n", with_interval(result["limit"]["gamma_v"], None, ".4f")),
        ("γ_V* is at most 1 from n =", result["count_for_unit_factor"] or "never"),
        ("P_Rk", _resistance(result, "characteristic")),
        ("Target β", result["beta"]),
        ("Correlation ρ", table["correlation"]),
    ]
    columns = ("ρ", "Limit of γ_V*", "Limit of P_Rd / mean", "γ_V* ≤ 1 from n")
    return [Table("Ideal plastic joint", rows), Table("By correlation", _limits(result), columns)]


def method(result: ResultData) -> str:
    return (
        "Priebe's equations 5.15 and 5.17. The connectors yield without limit and all reach their "
        "resistance, which is normal and equally correlated. The load is fixed, and P_Rk is the "
        "5 % fractile. The limits take √ρ where equations 5.23 and 5.24 print ρ. A girder whose "
        "connectors run out of slip needs a larger factor, which a calibration gives."
    )


def tables(result: ResultData) -> dict[str, Table]:
    keys = ("count", "gamma_v", "design_ratio", "design_resistance")
    rows = [
        (curve["correlation"], *row) for curve in result["curves"] for row in rows_of(curve, keys)
    ]
    limits = ("correlation", "gamma_v", "design_ratio", "count_for_unit_factor")
    return {
        "factors": Table("Factors", rows, ("correlation", *keys[:-1], "design_resistance_N")),
        "limits": Table("Limits", _limits(result), limits),
    }


def figures(result: ResultData) -> dict[str, Figure]:
    return {
        "gamma_v": _curves(result, "gamma_v", 1.0),
        "design_resistance": _curves(result, "design_ratio", result["characteristic_ratio"]),
    }


def _curves(result: ResultData, key: str, unfactored: float) -> Figure:
    caption = f"{quantity(key).title} of an ideal plastic joint. Marks at the edge are the limits."
    figure, (axes,) = new_figure(caption=caption)
    for index, curve in enumerate(result["curves"]):
        style = series(index)
        axes.plot(
            curve["count"], NUMBER.of(curve[key]), label=f"ρ = {curve['correlation']:g}", **style
        )
        if (limit := curve["limit"][key]) is not None:
            edge = axes.get_yaxis_transform()
            axes.plot(1, limit, "<", color=style["color"], transform=edge, clip_on=False)
            axes.update_datalim([(curve["count"][0], limit)])
    axes.axhline(unfactored, color="0.5", linestyle="-", linewidth=0.6, label="P_Rd = P_Rk")
    if count := result["study"]["ideal_factors"]["count"]:
        axes.plot(count, result[key], label="This study", **OWN_CASE)
    count_axis(axes, result["curves"][0]["count"], Quantity("Number of connectors", "n").label)
    axes.set_ylabel(quantity(key).label)
    return figure
