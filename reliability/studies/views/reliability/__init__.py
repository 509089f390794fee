"""How the result of a reliability study is shown: summary, method and tables."""

from functools import partial
from typing import Any

from reliability.studies.views.column import safety as column
from reliability.studies.views.column.labels import SOURCE
from reliability.studies.views.notation import plain_text
from reliability.studies.views.presentation import (
    Cell,
    ResultData,
    Table,
    column_table,
    confidence_note,
    with_interval,
)
from reliability.studies.views.quantities import (
    Quantity,
    method_name,
    quantity,
    steps_in_words,
    variable,
)
from reliability.studies.views.reliability.sequences import sequence_tables
from reliability.studies.views.scatter import scatter_summary, scatter_tables

SOURCES = (
    "H. Priebe, Probabilistische Bemessung von Verbundträgern, master's thesis, RWTH Aachen, 2022, "
    "sections 2.2, 2.3 and 3.1.2.2.",
    "W. Schobbe, Konzept zur Definition und Kombination von Lasten, IRB report T 891, 1981, "
    "sections 2.1 to 2.3.",
    f"For columns: {SOURCE}",
)
_MOST_ROWS = 15
_figure = partial(with_interval, missing="no finite value")
_METHODS = {
    "form": "FORM replaces the limit state by its tangent plane at each design point in standard "
    "normal space. β is the distance of the nearest point, P_f the probability beyond all planes.",
    "sorm": "SORM corrects the tangent plane at each design point for the curvatures of the limit "
    "state, after Hohenbichler and Rackwitz.",
    "monte-carlo": "Monte Carlo simulation counts the failing samples. The interval is Clopper and "
    "Pearson's. β from moments holds only for a normal margin.",
    "importance": "Importance sampling draws from a mixture of normal densities around all design "
    "points, and weights each sample.",
    "adaptive": "Adaptive importance sampling draws from a mixture of normal densities that was "
    "fitted to failing samples, and weights each sample.",
    "subset": "Subset simulation finds P_f as a product of conditional probabilities. Its interval "
    "comes from the scatter between families of samples with a common ancestor.",
    "auto": "The automatic method looks for failure by a search for design points, by subset "
    "simulation and with scaled scatter, and then samples all that these have found.",
}


def variable_of(result: ResultData, name: str) -> Quantity:
    given = result["variables"][name]
    return variable(name, given["unit"], [given["mean"]])


def _headline(result: ResultData) -> Table:
    rows: list[tuple[str, Cell]] = []
    if "solved" in result:
        analysis = result["study"]["analysis"]
        solved = variable(analysis["solve_for"], result["solved_unit"], [result["solved"]])
        label, value = solved.row(result["solved"], ".5g", result["solved_interval"])
        rows.append((f"{label} for β = {analysis['target_beta']:g}", value))
    rows += [
        (quantity("beta").title, _figure(result["beta"], result.get("beta_interval"), ".3f")),
        (quantity("pf").title, _figure(result["pf"], result.get("pf_interval"), ".3g")),
    ]
    if result["method"] == "form" and len(result["design_points"]) > 1:
        rows.append(("β of all design points together", f"{result['generalised_beta']:.3f}"))
    if moments := result.get("resistance") or result.get("margin"):
        what = "the ultimate load factor" if "resistance" in result else "the margin"
        for label, key, form in (("Mean", "mean", ".5g"), ("Standard deviation", "std", ".4g")):
            text = _figure(moments[key], moments[f"{key}_interval"], form)
            rows.append((f"{label} of {what}", text))
        if moments["beta"] is not None:
            text = _figure(moments["beta"], moments["beta_interval"], ".3f")
            rows.append(("β from these, if normal", text))
    rows += [("Method", method_name(result["method"])), ("Evaluations", result["evaluations"])]
    return Table(f"Reliability{confidence_note(result)}", rows)


def _span(value: Any, scale: float = 1.0, form: str = ".4g") -> str | None:
    """A number, or the range of a group's numbers."""
    numbers = [v * scale for v in (value if isinstance(value, list) else [value]) if v is not None]
    if not numbers:
        return None
    low, high = (
        f"{float(f'{end:{form}}') + 0.0:{form.replace('4g', '6g')}}"
        for end in (min(numbers), max(numbers))
    )
    return low if low == high else f"{low} to {high}"


def _variables(result: ResultData) -> Table:
    importance, rows = result["importance"], []
    names = sorted(importance, key=lambda name: -importance[name])
    for name in names[:_MOST_ROWS]:
        shown = variable_of(result, name)
        scale = 1 / shown.measure.size
        rows.append(
            (
                shown.label,
                f"{100 * importance[name]:.1f} %",
                _span(result["alpha"][name], form=".3f"),
                _span(result["design_point"][name], scale),
                _span(result["characteristic_values"].get(name), scale),
                _span(result["partial_factors"].get(name), form=".3f"),
            )
        )
    part = f" ({_MOST_ROWS} of {len(names)} variables)" * (len(names) > _MOST_ROWS)
    columns = ("Variable", "Importance", "α", "Design value", "Characteristic", "Partial factor")
    shared = ", with importances over all points" * (len(result["design_points"]) > 1)
    return Table(f"At the nearest design point{shared}{part}", rows, columns)


def _design_points(result: ResultData) -> Table:
    points, rows = result["design_points"], []
    for number, point in enumerate(points[:8], 1):
        leader = max(point["importance"], key=point["importance"].get)
        alpha, leader = point["alpha"][leader], variable(leader).title
        if isinstance(alpha, list):
            leader += f", no. {max(range(len(alpha)), key=lambda i: abs(alpha[i]))}"
        rows.append((number, f"{point['beta']:.3f}", f"{100 * point['share']:.1f} %", leader))
    part = f" ({len(rows)} of {len(points)})" * (len(points) > len(rows))
    return Table(f"Design points{part}", rows, ("Point", "β", "Share of P_f", "Leading variable"))


def summary(result: ResultData) -> list[Table]:
    shown = [_headline(result), *(column.summary(result) if result["study"]["column"] else ())]
    if result["design_points"]:
        shown.append(_variables(result))
    if len(result["design_points"]) > 1:
        shown.append(_design_points(result))
    steps = [(str(number), step) for number, step in enumerate(steps_in_words(result), 1)]
    return [
        *shown,
        *sequence_tables(result),
        *scatter_summary(result),
        Table("What was done", steps),
    ]


def method(result: ResultData) -> str:
    study = result["study"]
    if study["limit_state"]:
        failure = f"Failure is {plain_text(' '.join(study['limit_state'].split())[:200])} < 0."
    elif study["beam"]:
        failure = "The beam fails when its ultimate load factor is below 1."
    elif study["column"]:
        failure = "The column fails when its loads exceed its capacity."
    else:
        failure = (
            f"The model {plain_text(study['model']['name'])} fails when its margin is negative."
        )
    dependence = "Correlations follow Nataf's model; variables without one are independent."
    if "sequences" in result:
        dependence += " " + result["sequences"]["treatment"]
    modes = [column.method(result)] if study["column"] else []
    return " ".join(
        [failure, dependence, _METHODS[result["method"]], *steps_in_words(result), *modes]
    )


def tables(result: ResultData) -> dict[str, Table]:
    found = column.tables(result) if result["study"]["column"] else scatter_tables(result)
    rows = []
    for number, point in enumerate(result["design_points"], 1):
        for name, value in point["values"].items():
            unit, alpha = result["variables"][name]["unit"], point["alpha"][name]
            entries = (
                enumerate(zip(value, alpha, strict=True))
                if isinstance(value, list)
                else [(None, (value, alpha))]
            )
            rows += [
                (number, point["beta"], point["share"], name, i, x, unit, a)
                for i, (x, a) in entries
            ]
    if rows:
        columns = ("point", "beta", "share", "variable", "index", "design_value", "unit", "alpha")
        found["design_points"] = Table("Design points", rows, columns)
    for key, title in (("history", "Iterations"), ("convergence", "Convergence of P_f")):
        if by_column := result.get(key):
            found[key] = column_table(title, by_column)
    return found
