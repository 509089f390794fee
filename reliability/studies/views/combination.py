"""How combinations of actions are shown."""

from reliability.studies.views.notation import plain_text
from reliability.studies.views.plotting import BLUE, LIGHT, Figure, name_rows, new_figure
from reliability.studies.views.presentation import ResultData, Table
from reliability.studies.views.quantities import Quantity
from reliability.studies.views.shown_units import Measure, measure_of, unit_label

SOURCES = ("EN 1990:2002, 6.4.3.2, 6.5.3 and annex A1",)
_SITUATIONS = {
    "ultimate": "Ultimate, 6.10",
    "ultimate_ab": "Ultimate, 6.10a/b",
    "characteristic": "Characteristic",
    "frequent": "Frequent",
    "quasi_permanent": "Quasi-permanent",
}


def _situations(result: ResultData) -> dict[str, ResultData]:
    return {label: result[key] for key, label in _SITUATIONS.items() if result[key]}


def _sum(combination: ResultData) -> str:
    terms = [
        f"{factor:.4g} {plain_text(name)}"
        for name, factor in combination["factors"].items()
        if factor
    ]
    return " + ".join(terms) or "no action"


def _measure(result: ResultData) -> Measure:
    """The effects stay in the user's unit, unless American ones are asked for."""
    unit = result["study"]["combination"]["unit"] or ""
    return Measure(unit, (unit_label(unit), 1.0), measure_of(unit).us)


def summary(result: ResultData) -> list[Table]:
    measure = _measure(result)
    return [
        Table(
            f"{word} effects",
            [
                (label, measure.cell(s[side]["value"]), _sum(s[side]))
                for label, s in _situations(result).items()
            ],
            ("Situation", measure.label("Value"), "Combination"),
        )
        for word, side in (("Largest", "max"), ("Least", "min"))
    ]


def method(result: ResultData) -> str:
    given = result["study"]["combination"]
    return (
        "The effects add linearly. Each variable action leads in turn and is left out where it "
        f"is favourable. Each permanent action takes γ_G = {given['gamma_g']:g} where it is "
        f"unfavourable and {given['gamma_g_inf']:g} otherwise; γ_Q is {given['gamma_q']:g} and "
        f"K_FI is {given['k_fi']:g}. The national annex says whether 6.10 applies, or the worse "
        "of 6.10a and 6.10b."
    )


def tables(result: ResultData) -> dict[str, Table]:
    rows = [
        (key, tried["equation"], tried["leading"], tried["value"], *tried["factors"].values())
        for key in _SITUATIONS
        for tried in (result[key] or {}).get("tried", ())
    ]
    factors = [f"factor_{name}" for name in result["actions"]]
    unit = result["study"]["combination"]["unit"]
    value = f"value, {unit_label(unit)}" if unit else "value"
    columns = ("situation", "equation", "leading", value, *factors)
    meanings = {value: Quantity("Value", "", _measure(result))} | {
        f"factor_{name}": Quantity(f"Factor on {plain_text(name)}") for name in result["actions"]
    }
    table = Table("Every combination tried", rows, columns, meanings, _SITUATIONS)
    return {"combinations": table}


def figures(result: ResultData) -> dict[str, Figure]:
    situations, measure = _situations(result), _measure(result)
    caption = "The effect of each combination tried, and the envelope in each situation."
    figure, (axes,) = new_figure(caption=caption, height=0.6 + 0.27 * len(situations))
    for row, situation in enumerate(situations.values()):
        values = measure.of([tried["value"] for tried in situation["tried"]])
        axes.plot([min(values), max(values)], [row] * 2, "-", color=LIGHT, linewidth=6)
        axes.plot(values, [row] * len(values), "o", color=BLUE, markersize=2.5)
        for value, shift, align in ((min(values), -5, "right"), (max(values), 5, "left")):
            place = {"textcoords": "offset points", "ha": align, "va": "center"}
            axes.annotate(f"{value:.4g}", (value, row), (shift, 0), **place)  # type: ignore[arg-type]
    axes.margins(x=0.35)
    name_rows(axes, list(situations))
    axes.set_xlabel(measure.label("Effect"))
    return {"envelopes": figure}
