"""How the models of a joint are shown."""

from reliability.studies.views.plotting import (
    BLUE,
    LIGHT,
    REFERENCE,
    Figure,
    name_rows,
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
from reliability.studies.views.scatter import scatter_summary, scatter_tables
from reliability.studies.views.shown_units import FORCE, NUMBER
from reliability.studies.views.system_parts import PRIEBE, count_axis, probability, sequence_table

SOURCES = (PRIEBE,)
_NUMBERED = 9


def summary(result: ResultData) -> list[Table]:
    joint, models = result["study"]["joint"], result["models"]
    head: list[tuple[str, Cell]] = [
        (quantity("load_factor").title, result["load_factor"]),
        (f"Reference force ({joint['reference']})", FORCE.text(result["reference_force"])),
        ("Connectors", len(result["connectors"]["position"])),
        ("Mirrored ones fail as one", joint["symmetric"]),
    ]
    shown = [Table("Joint", head), _indices(result), *scatter_summary(result)]
    notes = [(quantity(model).name, keys["assumption"]) for model, keys in models.items()]
    shown.append(Table("Assumptions", notes))
    if reasons := [
        (quantity(m).name, keys["reason"]) for m, keys in models.items() if keys["reason"]
    ]:
        shown.append(Table("Models without an index", reasons))
    if sequences := models.get("hypercube", {}).get("sequences"):
        shown.append(sequence_table(sequences, "connectors"))
    return shown


def _indices(result: ResultData) -> Table:
    target = result["study"]["joint"]["target_beta"]
    columns = ["Model", "n", "β", "P_f", *([f"γ_V* for β = {target:g}"] if target else [])]
    rows = [
        (
            quantity(model).name,
            keys["count"],
            with_interval(keys["beta"], keys["beta_interval"], ".3f"),
            probability(keys["log10_pf"]),
            with_interval(keys.get("gamma_v"), keys.get("gamma_v_interval"), ".3f"),
        )[: len(columns)]
        for model, keys in result["models"].items()
    ]
    return Table("Models", rows, columns)


def method(result: ResultData) -> str:
    return (
        "All models act at one load factor. The system models take their forces from the linear "
        "beam, condensed once to the connectors' slips, and count the connectors that take load. "
        "The hypercube is enumerated where no failure relieves a survivor and the elements are at "
        "most 20, and sampled otherwise. The plastic limit state and the nonlinear model have one "
        "variable for each connector of the whole girder. γ_V* is P_Rk over the reference force at "
        "which a model reaches the target. Intervals hold at 95 %."
    )


def tables(result: ResultData) -> dict[str, Table]:
    keys = ("count", "beta", "pf", "log10_pf", "gamma_v")
    rows = [
        (model, *map(each.get, keys), *(each["beta_interval"] or (None, None)))
        for model, each in result["models"].items()
    ]
    positions, forces = result["connectors"]["position"], result["connectors"]["force"]
    connectors = {"connector": range(len(forces)), "position_mm": positions, "force_N": forces}
    shown = scatter_tables(result) | {
        "models": Table("Models", rows, ("model", *keys, "beta_low", "beta_high")),
        "connectors": column_table("Connectors", connectors),
    }
    if result["by_count"]:
        shown["by_count"] = column_table("β against the number of connectors", result["by_count"])
    return shown


def figures(result: ResultData) -> dict[str, Figure]:
    drawn = {"models": _models(result), "forces": _forces(result)}
    if len(result["by_count"] or ()) > 2:
        drawn["by_count"] = _by_count(result)
    return drawn


def _models(result: ResultData) -> Figure:
    caption = f"Reliability index of each model of the joint at λ = {result['load_factor']:.4g}."
    figure, (axes,) = new_figure(caption=caption, height=0.6 + 0.22 * len(result["models"]))
    for row, keys in enumerate(result["models"].values()):
        beta, interval = keys["beta"], keys["beta_interval"]
        axes.barh(row, beta or 0.0, 0.65, color=LIGHT, edgecolor=BLUE)
        if beta is not None and interval and None not in interval:
            axes.plot(interval, [row, row], "k|-", linewidth=1)
        bound = with_interval(None, interval, ".2f") if interval else "no index"
        text = bound if beta is None else f"{beta:.2f}"
        at = max(beta or 0.0, 0.0, *(end for end in interval or () if end and beta))
        axes.annotate(text, (at, row), (5, 0), textcoords="offset points", va="center")
    name_rows(axes, [quantity(model).name for model in result["models"]])
    axes.set_xlabel(quantity("beta").label)
    axes.margins(x=0.2)
    return figure


def _forces(result: ResultData) -> Figure:
    sequences = result["models"].get("hypercube", {}).get("sequences")
    caption = "Connector forces in the linear beam."
    caption += " Numbers give the likeliest order of failure." * bool(sequences)
    figure, (axes,) = new_figure(caption=caption)
    position, force = quantity("x"), quantity("connector_force")
    x = position.of(result["connectors"]["position"])
    forces, reference = (
        abs(force.of(result["connectors"]["force"])),
        force.of(result["reference_force"]),
    )
    axes.vlines(x, 0, forces, color=BLUE, linewidth=0.7)
    axes.plot(x, forces, "o", ms=2.5, label="Linear beam")
    axes.axhline(float(reference), label="Reference force", **REFERENCE)
    for step, index in enumerate(sequences[0]["order"][:_NUMBERED] if sequences else (), start=1):
        # Close neighbours take turns at two heights.
        lift = (0, 4 + 7 * (index % 2) * (len(x) > 3 * _NUMBERED))
        axes.annotate(
            str(step), (x[index], forces[index]), lift, textcoords="offset points", ha="center"
        )
    axes.set(xlabel=position.label, ylabel=force.label, ylim=(0, 1.2 * max(*forces, reference)))
    return figure


def _by_count(result: ResultData) -> Figure:
    """The lower panel leaves out the plastic systems, as Priebe's figure 4-19 does."""
    curves = {
        model: betas for model, betas in result["by_count"].items() if model in result["models"]
    }
    brittle = [model for model in curves if not model.startswith("plastic")]
    selections = {"All models": list(curves)}
    if 0 < len(brittle) < len(curves):
        selections["Without the plastic systems"] = brittle
    caption = "Reliability index of each model against the number of connectors in the girder."
    figure, panels = new_figure(len(selections), caption=caption, sharex=True)
    counts = result["by_count"]["count"]
    for axes, (title, models) in zip(panels, selections.items(), strict=True):
        for model in models:
            style = series(list(curves).index(model), marker=True, markevery=0.15)
            axes.plot(counts, NUMBER.of(curves[model]), label=quantity(model).name, **style)
        own = len(result["connectors"]["position"])
        axes.axvline(own, color="0.5", linestyle="-", linewidth=0.6, label="This girder")
        axes.set(title=title, ylabel=quantity("beta").label)
    count_axis(panels[-1], counts, Quantity("Number of connectors", "n").label)
    return figure
