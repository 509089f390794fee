"""How a system is shown."""

from reliability.studies.views.plotting import (
    LIGHT,
    OWN_CASE,
    REFERENCE,
    Figure,
    new_figure,
    series,
)
from reliability.studies.views.presentation import (
    Cell,
    ResultData,
    Table,
    column_table,
    with_interval,
)
from reliability.studies.views.quantities import Quantity, quantity
from reliability.studies.views.shown_units import NUMBER, Measure, measure_of
from reliability.studies.views.system_parts import PRIEBE, count_axis, probability, sequence_table

SOURCES = (PRIEBE,)
_MODELS = {
    "series": (
        "Series system",
        "Each element keeps its first share of the load, and the first to fail ends the system.",
    ),
    "parallel": (
        "Parallel system",
        "Each element keeps its first share of the load, and the system fails when all have.",
    ),
    "daniels-brittle": (
        "Brittle Daniels system",
        "The survivors share the load equally. Daniels' exact probability is summed in positive "
        "terms.",
    ),
    "daniels-asymptotic": (
        "Asymptotic Daniels system",
        "The strength of a brittle bundle is taken as normal, with Daniels' mean and deviation.",
    ),
    "daniels-plastic": (
        "Plastic Daniels system",
        "The elements yield without limit, so the system carries the sum of their resistances.",
    ),
    "hypercube": (
        "Hypercube",
        "Brittle elements fail in a cascade, and the survivors take up their load.",
    ),
    "bundle": (
        "Simulated bundle",
        "All elements have one strain, and the bundle carries the largest force on its path.",
    ),
}
_FORCES = {
    "force": "Force",
    "load": "First load",
    "resistance_05": "Resistance, 5 % fractile",
    "resistance_50": "Resistance, median",
    "resistance_95": "Resistance, 95 % fractile",
}
_METHODS = {
    "enumeration": " All states were enumerated, and the rule was checked to be monotone.",
    "sampling": " The probability was sampled in independent runs; intervals hold at 95 %.",
}


def _measure(result: ResultData) -> Measure:
    return measure_of(result["force_unit"], [result["load"]["mean"]])


def _force(result: ResultData, keys: ResultData, name: str) -> str:
    return _measure(result).text(keys[name], ".5g", keys.get(f"{name}_interval"))


def summary(result: ResultData) -> list[Table]:
    system = result["study"]["system"]
    pf = probability(result["log10_pf"]) if result["beta"] is not None else f"{result['pf']:g}"
    if result["pf_interval"] and result["pf"]:
        pf = with_interval(result["pf"], result["pf_interval"], ".3g")
    beta = with_interval(result["beta"], result["beta_interval"], ".3f")
    rows: list[tuple[str, Cell]] = [
        ("Reliability index β", "not finite" if result["beta"] is None else beta),
        (quantity("pf").title, pf),
    ]
    if "design_load" in result:
        load = _force(result, result, "design_load")
        rows.insert(2 * bool(system["load"]), (f"Load for β = {system['target_beta']:g}", load))
    rows += [("Elements", result["count"]), ("Method", result["method"])]
    if result["rounding_error"]:
        rows.append(("Relative rounding error", f"below {result['rounding_error']:.1e}"))
    if result["evaluations"]:
        rows.append(("Evaluations", result["evaluations"]))
    shown = [Table(_MODELS[system["model"]][0], rows)]
    if "strength" in result:
        shown.append(_strength(result))
    if result["sequences"]:
        shown.append(
            sequence_table(result["sequences"], "groups" if system["groups"] else "elements")
        )
    return shown


def _strength(result: ResultData) -> Table:
    strength = result["strength"]
    rows = [
        ("Mean", _force(result, strength, "mean")),
        ("Standard deviation", _force(result, strength, "std")),
    ]
    for key, label in (("reduction", "Reduction factor κ"), ("beta", "β if it were normal")):
        if key in strength:
            rows.append((label, with_interval(strength[key], strength[f"{key}_interval"], ".3f")))
    return Table("Strength of the bundle", rows)


def method(result: ResultData) -> str:
    text = _MODELS[result["study"]["system"]["model"]][1] + _METHODS.get(result["method"], "")
    return text + " One random load acts on the whole system." * bool(result["load"]["std"])


def tables(result: ResultData) -> dict[str, Table]:
    keys = ("count", "beta", "pf", "log10_pf")
    shown = {"reliability": Table("Reliability", [[result[key] for key in keys]], keys)}
    forces = {key: Quantity(name, "", _measure(result)) for key, name in _FORCES.items()}
    if elements := result.get("elements"):
        numbered = {"element": range(len(elements["load"])), **elements}
        shown["elements"] = column_table("Elements", numbered, **forces)
    if result.get("by_count"):
        shown["by_count"] = column_table("β against the number of elements", result["by_count"])
    if paths := result.get("paths"):
        rows = [
            (sample, *point)
            for sample, path in enumerate(zip(paths["strain"], paths["force"], strict=True))
            for point in zip(*path, strict=True)
        ]
        shown["paths"] = Table(
            "Sampled bundles",
            rows,
            ("sample", "strain", "force"),
            forces | {"strain": _along(result)},
        )
    return shown


def figures(result: ResultData) -> dict[str, Figure]:
    drawers = {"by_count": _by_count, "elements": _elements, "paths": _paths}
    return {key: draw(result) for key, draw in drawers.items() if result.get(key)}


def _by_count(result: ResultData) -> Figure:
    caption = "Reliability index against the number of elements, at the same load per element."
    figure, (axes,) = new_figure(caption=caption)
    curves = dict(result["by_count"])
    counts = curves.pop("count")
    for index, (model, betas) in enumerate(curves.items()):
        axes.plot(counts, NUMBER.of(betas), label=quantity(model).name, **series(index))
    if result["beta"] is not None and result["count"] <= max(counts):
        axes.plot(result["count"], result["beta"], label="This study", **OWN_CASE)
    count_axis(axes, counts, "Number of elements")
    axes.set_ylabel(quantity("beta").label)
    return figure


def _elements(result: ResultData) -> Figure:
    figure, (axes,) = new_figure(caption="Resistance of each element, and its first load.")
    measure, edges = _measure(result), [index - 0.5 for index in range(result["count"] + 1)]
    low, median, high, load = (
        measure.of(result["elements"][key])
        for key in ("resistance_05", "resistance_50", "resistance_95", "load")
    )
    axes.stairs(high, edges, baseline=low, fill=True, fc=LIGHT, label="Resistance, 5 to 95 %")
    for index, (values, label) in enumerate([(median, "Its median"), (load, "First load, mean")]):
        style = {key: series(index)[key] for key in ("color", "linestyle")}
        axes.stairs(values, edges, baseline=None, linewidth=1.2, label=label, **style)
    count_axis(axes, [1], "Element")
    axes.set(ylabel=measure.label("Force"), ylim=(min(0, *low), 1.08 * max(*high, *load)))
    return figure


def _along(result: ResultData) -> Quantity:
    """What the path of a bundle follows."""
    stiffness = result["study"]["system"]["stiffness"]
    return Quantity("Strain", "ε") if stiffness else Quantity("Stress in the survivors")


def _paths(result: ResultData) -> Figure:
    figure, (axes,) = new_figure(caption="The paths of some sampled bundles.")
    measure = _measure(result)
    for strain, force in zip(result["paths"]["strain"], result["paths"]["force"], strict=True):
        axes.plot(strain, measure.of(force), "-", linewidth=0.7)
    axes.axhline(measure.cell(result["load"]["mean"]), label="Load, mean", **REFERENCE)
    axes.set(xlabel=_along(result).label, ylabel=measure.label("Force of the bundle"))
    axes.set(xlim=(0, None), ylim=(0, None))
    return figure
