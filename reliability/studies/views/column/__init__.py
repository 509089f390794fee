"""How a column study is shown: summary, method and tables."""

from reliability.studies.views.column.labels import MODE_NAMES, SOURCE
from reliability.studies.views.presentation import Cell, ResultData, Table, rows_of
from reliability.studies.views.quantities import Quantity, quantity
from reliability.studies.views.shown_units import FORCE, LENGTH, MOMENT

SOURCES = (SOURCE,)
_PATH_COLUMNS = {
    "head_moment": "head_moment_Nmm",
    "foot_moment": "foot_moment_Nmm",
    "head_deflection": "head_deflection_mm",
    "concrete_strain": "concrete_strain",
    "steel_strain": "steel_strain",
}


def _resistance(result: ResultData) -> Table:
    rows: list[tuple[str, Cell]] = []
    if capacity := result["capacity"]:
        force = result["study"]["column"]["axial_force"]
        moment = f"{MOMENT.text(capacity['head_moment'], '.5g')} under {FORCE.text(force, '.5g')}"
        rows += [("Largest head moment", moment), ("Failure mode", MODE_NAMES[capacity["mode"]])]
        if result["applied_moment"] is not None and result["response"] is None:
            rows.append(("Under the given loads", "the column fails"))
        if result["utilisation"] is not None:
            rows.append(("Applied over largest moment", f"{result['utilisation']:.3f}"))
    if axial := result["axial_capacity"]:
        force = FORCE.text(axial["axial_force"], ".5g")
        force += f" at e = {LENGTH.text(axial['eccentricity'], 'g')}"
        rows.append(("Largest axial force", f"{force}, {MODE_NAMES[axial['mode']]}"))
    if sway := result.get("horizontal_capacity"):
        force = FORCE.text(sway["horizontal_force"], ".5g")
        force += f" with {MOMENT.text(sway['head_moment'], '.5g')}" if sway["head_moment"] else ""
        rows.append(("Largest horizontal force", f"{force}, {MODE_NAMES[sway['mode']]}"))
    if capacity:
        lower, upper = MOMENT.of(result["head_moment_range"])
        if abs(lower + upper) > 1e-6 * (upper - lower):
            rows.append(("Head moments carried", f"{lower:.5g} to {upper:.5g} {MOMENT.unit}"))
        rows.append(("Squash load", FORCE.text(result["squash_load"], ".5g")))
        if result["buckling_load"] is not None:
            rows.append(("Buckling load if straight", FORCE.text(result["buckling_load"], ".5g")))
    rows += [
        ("Slenderness λ", f"{result['slenderness']:.1f}"),
        (quantity("reinforcement_ratio").title, f"{100 * result['reinforcement_ratio']:.3g} %"),
    ]
    return Table("Column", rows)


def _state_row(name: str, state: ResultData) -> tuple[Cell, ...]:
    return name, *(quantity(key).measure.number(state[key], ".2f") for key in _PATH_COLUMNS)


def _states(result: ResultData) -> Table:
    rows = [_state_row("given loads", result["response"])] if result["response"] else []
    rows += [
        _state_row(MODE_NAMES[mode] + ", past the peak" * limit["after_peak"], limit["state"])
        for mode, limit in result["limits"].items()
    ]
    columns = ("State", *(quantity(key).heading for key in _PATH_COLUMNS))
    return Table("States along the path", rows, columns)


def _diagrams(result: ResultData) -> Table:
    rows = []
    for diagram in result["interaction"]:
        moment, force = max(zip(diagram["head_moment"], diagram["axial_force"], strict=True))
        rows.append(
            (
                f"{diagram['slenderness']:.1f}",
                f"{100 * diagram['reinforcement_ratio']:.3g}",
                FORCE.cell(diagram["axial_force"][-1]),
                MOMENT.cell(moment),
                FORCE.cell(force),
            )
        )
    columns = (
        "λ",
        "ρ (%)",
        FORCE.label("Largest N"),
        MOMENT.label("Largest M"),
        FORCE.label("at N"),
    )
    return Table("Interaction diagrams", rows, columns)


def summary(result: ResultData) -> list[Table]:
    states = [_states(result)] if result["capacity"] else []
    diagrams = [_diagrams(result)] if result["interaction"] else []
    if result["capacity"] or result["axial_capacity"]:
        return [_resistance(result), *states, *diagrams]
    return [*diagrams, _resistance(result)]


def method(result: ResultData) -> str:
    return (
        "The cantilever carries a constant vertical force while its head moment grows. Sections "
        "stay plane and are in axial equilibrium at every curvature, and the deflection line is "
        "integrated to second order. The capacity is the first of three limits: the concrete's "
        "strain, the tension steel's strain, or the peak of the head moment. The materials follow "
        "their laws back without plastic strain, and the concrete area is gross. Self-weight, "
        "shear, tension stiffening and buckling out of the plane are not modelled."
    )


def _interaction_table(diagrams: list[ResultData]) -> Table:
    rows = [
        (diagram["slenderness"], diagram["reinforcement_ratio"], *row)
        for diagram in diagrams
        for row in zip(
            *(diagram[key] for key in ("axial_force", "head_moment", "least_head_moment", "mode")),
            *(diagram["mode_moments"][mode] for mode in MODE_NAMES),
            strict=True,
        )
    ]
    columns = ["slenderness", "reinforcement_ratio", "axial_force_N", "head_moment_Nmm"]
    columns += ["least_head_moment_Nmm", "mode"]
    by_mode = {
        f"{mode.replace('-', '_')}_Nmm": Quantity(f"M at {name}", "", MOMENT)
        for mode, name in MODE_NAMES.items()
    }
    return Table("Interaction diagrams", rows, [*columns, *by_mode], by_mode)


def tables(result: ResultData) -> dict[str, Table]:
    found = {}
    if result["capacity"]:
        rows = rows_of(result["path"], _PATH_COLUMNS)
        found["path"] = Table("Path", rows, list(_PATH_COLUMNS.values()))
        rows = rows_of(result["moment_curvature"], ("curvature", "moment"))
        found["moment_curvature"] = Table("Section", rows, ("curvature_per_mm", "moment_Nmm"))
        rows = [
            (name, *row)
            for name, state in shown_states(result).items()
            for row in rows_of(state, ("x", "deflection", "moment", "curvature"))
        ]
        columns = ("state", "x_mm", "deflection_mm", "moment_Nmm", "curvature_per_mm")
        found["deflected_shape"] = Table("Deflection lines", rows, columns)
    if result["interaction"]:
        found["interaction"] = _interaction_table(result["interaction"])
    return found


def shown_states(result: ResultData) -> dict[str, ResultData]:
    """The state at the capacity, and that under the given loads if there is one."""
    states = {"capacity": result["capacity"]["state"], "given loads": result["response"]}
    return {name: state for name, state in states.items() if state}
