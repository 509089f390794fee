"""How safety elements are shown."""

from reliability.studies.views import load_concept
from reliability.studies.views.plotting import Figure, new_figure, series
from reliability.studies.views.presentation import Cell, ResultData, Table, column_table
from reliability.studies.views.quantities import Quantity, quantity, variable

SOURCES = load_concept.SOURCES[:1]
_VALUES = {
    "role": "Role",
    "characteristic": "Nominal",
    "design": "Leading",
    "design_accompanying": "Accompanying",
    "additive": "Additive δ",
}
_FACTORS = {
    key: quantity(key).heading
    for key in ("gamma", "gamma_accompanying", "psi_0", "psi_1", "gamma_n_lower", "gamma_n_higher")
}
_CURVES = {
    "achieved": "β achieved with the fixed α",
    "by_cov": "Factors against the coefficient of variation",
    "joint_factor": "Required factor on the sum of two loads",
}
_RATIO = Quantity("Ratio of the deviations", "σ_S / σ_R")


def _rows(result: ResultData, keys: dict[str, str]) -> list[tuple[Cell, ...]]:
    return [(name, *(each[key] for key in keys)) for name, each in result["variables"].items()]


def summary(result: ResultData) -> list[Table]:
    least, most = result["ratio_range"]["min"], result["ratio_range"]["max"]
    valid = f"{least:.2f} and above" if most is None else f"{least:.2f} to {most:.2f}"
    head: list[tuple[Cell, ...]] = [
        ("γ_sys", result["gamma_sys"]),
        ("Target β for one year", result["beta"]),
        ("α_R, α_S", f"{result['alpha_r']:.3g}, {result['alpha_s']:.3g}"),
        ("Valid for σ_S / σ_R of", valid),
        ("Largest β achieved", result["max_beta"]),
    ]
    by_variable = [
        Table(
            title,
            [(variable(str(name)).title, *row) for name, *row in _rows(result, keys)],
            ("Variable", *keys.values()),
        )
        for title, keys in (("Factors", _FACTORS), ("Design values", _VALUES))
        if result["variables"]
    ]
    return [Table("Safety elements", head), *by_variable]


def method(result: ResultData) -> str:
    return (
        "Design values are fractiles at αβ with fixed sensitivity factors, and at 0.4 of that for "
        "a variable that does not lead (Schobbe, chapter 3). Resistances are lognormal, permanent "
        "loads normal and the annual maxima of variable loads Gumbel. Schobbe's ψ_1 gives the "
        "quasi-permanent share, which EN 1990 calls ψ_2. The factors exclude γ_sys."
    )


def tables(result: ResultData) -> dict[str, Table]:
    keys = _VALUES | _FACTORS
    shown = {"variables": Table("Variables", _rows(result, keys), ("name", *keys))}
    for stem, title in _CURVES.items():
        columns = {key: values for key, values in (result[stem] or {}).items() if key != "loads"}
        shown[stem] = column_table(title, columns, ratio=_RATIO)
    return {stem: table for stem, table in shown.items() if table.rows}


def figures(result: ResultData) -> dict[str, Figure]:
    drawn = {"factors": _factors(result["by_cov"]), "validity": _validity(result)}
    if result["joint_factor"]:
        drawn["joint_factor"] = _joint(result["joint_factor"])
    return drawn


def _factors(curves: ResultData) -> Figure:
    figure, (upper, lower) = new_figure(2, caption=_CURVES["by_cov"] + ".", sharex=True)
    upper.plot(curves["cov"], curves["gamma_m"], label="γ_m on the 5 % fractile")
    upper.plot(curves["cov"], curves["gamma_g"], label="γ_G on the mean")
    upper.plot(curves["cov"], curves["gamma_q"], label="γ_Q on the 99 % fractile")
    upper.set(ylabel=quantity("gamma").label, ylim=(min(0.95, *curves["gamma_q"]), 2.0))
    lower.plot(curves["cov"], curves["psi_0"], label="ψ_0, annual maxima", **series(3))
    lower.plot(curves["cov"], curves["psi_0_sustained"], label="ψ_0, sustained load", **series(4))
    lower.set(ylabel=quantity("psi_0").label, ylim=(0, None))
    lower.set(xlabel="Coefficient of variation", xlim=(0, 1))
    return figure


def _validity(result: ResultData) -> Figure:
    figure, (axes,) = new_figure(caption="The range in which the fixed sensitivity factors hold.")
    ratios, valid = result["achieved"]["ratio"], result["ratio_range"]
    least = result["beta"] - result["study"]["safety_elements"]["shortfall"]
    axes.semilogx(ratios, result["achieved"]["beta"], label="Achieved with the fixed α")
    axes.axhline(result["beta"], color="k", linestyle="-", linewidth=0.6, label="Target")
    axes.axhline(least, color="k", linestyle=":", label="Least allowed")
    ends = max(valid["min"], ratios[0]), valid["max"] or ratios[-1]
    axes.axvspan(*ends, alpha=0.12, label="Range of validity")
    axes.set(xlabel=_RATIO.label, ylabel=quantity("beta").label, xlim=(ratios[0], ratios[-1]))
    axes.xaxis.set_major_formatter("{x:g}")
    return figure


def _joint(joint: ResultData) -> Figure:
    figure, (axes,) = new_figure(caption=_CURVES["joint_factor"] + ".")
    permanent, imposed = (variable(name).title for name in joint["loads"])
    axes.plot(joint["variable_share"], joint["gamma"])
    axes.set(xlabel=f"Share of {imposed} in the nominal load", xlim=(0, 1))
    axes.set_ylabel(f"Required factor on {permanent} + {imposed}")
    return figure
