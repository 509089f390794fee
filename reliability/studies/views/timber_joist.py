"""How the checks of a timber joist are shown."""

from reliability.studies.views.headings import readable
from reliability.studies.views.plotting import LIGHT, REFERENCE, Figure, name_rows, new_figure
from reliability.studies.views.presentation import Cell, ResultData, Table
from reliability.studies.views.quantities import quantity
from reliability.studies.views.shown_units import FORCE, LENGTH, MOMENT, NUMBER

SOURCES = (
    "EN 1995-1-1:2004 with the German national annex; EN 1990:2002; EN 338; EN 14080",
    "Das Sicherheitskonzept, teaching note",
)
_CHECKS = {
    "bending": ("Bending", "MPa"),
    "shear": ("Shear", "MPa"),
    "instantaneous": ("Instantaneous deflection", "mm"),
    "final": ("Final deflection", "mm"),
    "net_final": ("Net final deflection", "mm"),
}
_KEYS = ("effect", "limit", "utilisation", "required_depth")


def _section(result: ResultData) -> str:
    return f"{LENGTH.number(result['study']['joist']['width'])} × {LENGTH.text(result['depth'])}"


def summary(result: ResultData) -> list[Table]:
    joist, case = result["study"]["joist"], result["ultimate"]
    verdict = "passes" if result["passes"] else "FAILS"
    leading = case["leading"] or "permanent load alone"
    head: list[tuple[Cell, ...]] = [
        (
            "Chosen section" if result["chosen_depth"] else "Section",
            f"{_section(result)}, {verdict}",
        ),
        ("Largest utilisation", max(result["utilisation"].values())),
        ("Needs the most depth", _CHECKS[result["governing"]][0].lower()),
        ("Leading load", f"category {leading.upper()}" if len(leading) == 1 else leading),
        (
            "M_d and V_d",
            f"{MOMENT.text(case['moment'], '.2f')}, {FORCE.text(case['shear'], '.2f')}",
        ),
        ("k_mod, k_def, k_cr", f"{case['k_mod']:g}, {joist['k_def']:g}, {joist['k_cr']:.3g}"),
    ]
    return [Table("Timber joist", head), readable(tables(result)["checks"])]


def method(result: ResultData) -> str:
    return (
        "A simply supported rectangular joist under uniform loads, after EN 1995-1-1. Every "
        "combination of equation 6.10 of EN 1990 is tried with the k_mod of its shortest load. "
        "Shear acts on the width k_cr·b. Deflections are those of bending under the characteristic "
        "combination, with creep under the quasi-permanent one. Lateral buckling, bearing, "
        "vibration and fire are not checked."
    )


def tables(result: ResultData) -> dict[str, Table]:
    rows = [(c, unit, *(result[key][c] for key in _KEYS)) for c, (_, unit) in _CHECKS.items()]
    columns = ("check", "unit", "effect", "limit", "utilisation", "required_depth_mm")
    names = {check: name for check, (name, _) in _CHECKS.items()}
    return {"checks": Table("Checks", rows, columns, words=names)}


def figures(result: ResultData) -> dict[str, Figure]:
    caption = f"Checks of the section {_section(result)}. One that fails is hatched."
    figure, panels = new_figure(2, caption=caption, height=3.3)
    fails = [result["utilisation"][check] > 1 + 1e-9 for check in _CHECKS]
    scales = (("utilisation", NUMBER, 1.0), ("required_depth", LENGTH, result["depth"]))
    for axes, (key, measure, limit) in zip(panels, scales, strict=True):
        values = measure.of([result[key][check] for check in _CHECKS])
        hatch = ["////" * failed for failed in fails]
        bars = axes.barh(range(len(values)), values, 0.65, color=LIGHT, ec="0.2", hatch=hatch)
        axes.bar_label(bars, fmt="%.3g", padding=2, backgroundcolor="white", zorder=0.9)
        axes.axvline(measure.cell(limit), zorder=0.8, **REFERENCE)
        axes.margins(x=0.2)
        name_rows(axes, [name for name, _ in _CHECKS.values()])
        axes.set_xlabel(measure.label(quantity(key).name))
    return {"checks": figure}
