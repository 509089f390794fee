"""The scatter model of a girder, for the summary and the tables of any kind."""

from reliability.studies.views.notation import plain_text
from reliability.studies.views.presentation import Cell, ResultData, Table, cell_text, with_interval
from reliability.studies.views.quantities import variable
from reliability.studies.views.shown_units import FORCE, PERCENT, SPAN

_LOADS = {
    "random": "the largest loads in 50 years",
    "design": "the loads at their design values",
}
_ENTRY_KEYS = ("path", "distribution", "nominal", "mean", "std", "unit", "correlation", "assumed")


def scatter_summary(result: ResultData) -> list[Table]:
    """Every variable with its source, the connectors' real strength, and the changes of β."""
    if not (scatter := result.get("scatter")):
        return []
    tables = [_entries(scatter)]
    if scatter["resistance"]:
        tables.append(_strength(scatter["resistance"]))
    if sensitivity := scatter.get("sensitivity"):
        tables.append(_sensitivity(sensitivity))
    return tables


def scatter_tables(result: ResultData) -> dict[str, Table]:
    """The same in stored units, by file stem."""
    if not (scatter := result.get("scatter")):
        return {}
    keys = (*_ENTRY_KEYS, "source")
    entries = [entry | {"assumed": cell_text(entry["assumed"])} for entry in scatter["entries"]]
    rows = [[entry[key] for key in keys] for entry in entries]
    tables = {"scatter": Table("Scatter model", rows, ("variable", *keys[1:]))}
    if sensitivity := scatter.get("sensitivity"):
        rows = [
            [each["path"], each["change"], each["beta"], *(each["beta_interval"] or (None, None))]
            for each in sensitivity["variations"]
        ]
        columns = ("variable", "change", "beta", "beta_low", "beta_high")
        tables["assumptions"] = Table("β with each assumed entry changed", rows, columns)
    return tables


def _entries(scatter: ResultData) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for entry in scatter["entries"]:
        shown, mean = variable(entry["path"], entry["unit"], [entry["mean"]]), entry["mean"]
        rho = "" if entry["correlation"] is None else f", ρ = {entry['correlation']:.2f}"
        if length := entry.get("correlation_length"):
            rho += f" far apart, decaying over {SPAN.text(length)}"
        rows.append(
            (
                shown.label,
                None if entry["nominal"] is None else shown.measure.number(entry["nominal"]),
                shown.measure.number(mean),
                f"{entry['std'] / abs(mean):.2f}" if mean else None,
                entry["distribution"] + rho,
                "Assumed. " * entry["assumed"] + (entry["source"] or "The study"),
            )
        )
    title = "Random variables"
    if scatter["loads"]:
        title = (
            f"Standard scatter model, version {scatter['version']}, with {_LOADS[scatter['loads']]}"
        )
    return Table(title, rows, ("Variable", "Nominal", "Mean", "CoV", "Distribution", "Source"))


def _strength(strength: ResultData) -> Table:
    moments = f"CoV {strength['cov']:.2f}, ρ = {strength['correlation']:.2f}"
    below = PERCENT.text(strength["below_nominal"], ".1f")
    rows: list[tuple[str, Cell]] = [
        ("Mean", f"{FORCE.text(strength['mean'], '.3g')}, {moments}"),
        ("P_Rk", f"{FORCE.text(strength['nominal'])}; {below} are weaker"),
    ]
    for mode in strength["modes"] if len(strength["modes"]) > 1 else ():
        text = f"governs {PERCENT.text(mode['share'], '.0f')} of all connectors"
        if mode.get("share_at_failure") is not None:
            text += f", and {PERCENT.text(mode['share_at_failure'], '.0f')} in girders that fail"
        rows.append((f"Mode: {plain_text(mode['name'])}", text))
    return Table("Real strength of a connector", rows)


def _sensitivity(sensitivity: ResultData) -> Table:
    base, *others = sensitivity["variations"]
    changes = list(dict.fromkeys(each["change"] for each in others))
    shifts: dict[str, dict[str, Cell]] = {}
    for each in others:
        known = None not in (each["beta"], base["beta"])
        shift = f"{each['beta'] - base['beta']:+.2f}" if known else None
        shifts.setdefault(each["path"], {})[each["change"]] = shift
    rows = [(variable(path).title, *map(row.get, changes)) for path, row in shifts.items()]
    beta = with_interval(base["beta"], base["beta_interval"], ".2f")
    return Table(f"Change of β = {beta} with each assumed entry", rows, ("Variable", *changes))
