"""How the reliability of a load concept is shown."""

from reliability.studies.views.plotting import OWN_CASE, Axes, Figure, label_panels, new_figure
from reliability.studies.views.presentation import Cell, ResultData, Table
from reliability.studies.views.quantities import quantity

SOURCES = (
    "W. Schobbe, Konzept zur Definition und Kombination von Lasten im Rahmen der deutschen "
    "Sicherheitsrichtlinie, IRB report T 891, 1981",
    "EN 1990:2002, annexes A1 and B",
)
_FACTORS = {
    "gamma_g": "γ_G",
    "gamma_q": "γ_Q",
    "psi_imposed": "ψ_0, imposed",
    "psi_climatic": "ψ_0, climatic",
    "gamma_sys": "γ_sys",
    "gamma_n": "γ_n",
    "xi": "ξ",
}


def summary(result: ResultData) -> list[Table]:
    given, search = result["study"]["load_concept"], result.get("search")
    situation = f"g/Σq = {given['permanent_ratio']:g}, imposed share {given['imposed_share']:g}"
    head: list[tuple[Cell, ...]] = [
        ("β for one year, first order", result["beta"]),
        ("β by integration", result["exact_beta"]),
        ("Target, least allowed", f"{result['target']:g}, {result['least_allowed']:g}"),
        ("Situation", f"{given['safety_class'].upper()}, {situation}, {given['climatic']}"),
    ]
    sets = {"Given": result["factors"]} | ({"Found": search["factors"]} if search else {})
    factors = [
        (label, *(each[key] for each in sets.values()))
        for key, label in _FACTORS.items()
        if result["factors"][key] is not None
    ]
    if search:
        label = f"RMS of β − {search['target']:g}"
        factors.append((label, search["initial_deviation"], search["deviation"]))
    classes = [
        (name, *(each[key] for key in ("target", "least_allowed", "beta", "min", "max")))
        for name, each in result["classes"].items()
    ]
    columns = ("Class", "Target", "Least allowed", "Here", "Curves from", "to")
    return [
        Table("Load concept", head),
        Table(f"Factors, based on {given['factors']}", factors, ("", *sets)),
        Table("β by safety class", classes, columns),
    ]


def method(result: ResultData) -> str:
    factors = result["factors"]
    return (
        "A lognormal resistance is designed for the factored loads, with its design value at "
        "α_R = 0.8 and the β of class T2 or G2; γ_n on the loads makes the step to another class. "
        "It carries a normal permanent load, a Gumbel imposed load that lasts five years and five "
        "annual Gumbel maxima of a climatic load. Their "
        f"characteristic values are the mean and the {100 * factors['fractile_imposed']:g} % and "
        f"{100 * factors['fractile_climatic']:g} % fractiles. β for five years comes from the "
        "nested Rackwitz-Fiessler algorithm and is converted to one year by Schobbe's equation "
        "2.35, which overstates it where the permanent load dominates. Model uncertainty is not a "
        "variable here."
    )


def tables(result: ResultData) -> dict[str, Table]:
    curves = dict(result["classes"]) | ({"found": result["search"]} if "search" in result else {})
    rows = [
        (name, ratio, share, beta)
        for name, each in curves.items()
        for ratio, curve in zip(result["curves"]["permanent_ratio"], each["curves"], strict=True)
        for share, beta in zip(result["curves"]["imposed_share"], curve, strict=True)
    ]
    return {
        "curves": Table(
            "β for one year", rows, ("class", "permanent_ratio", "imposed_share", "beta")
        )
    }


def _draw(axes: Axes, result: ResultData, each: ResultData, title: str) -> None:
    for ratio, curve in zip(result["curves"]["permanent_ratio"], each["curves"], strict=True):
        axes.plot(result["curves"]["imposed_share"], curve, lw=1, label=f"g/Σq = {ratio:g}")
    axes.axhline(each["target"], color="k", linestyle="-", linewidth=0.6, label="Target")
    if "least_allowed" in each:
        axes.axhline(each["least_allowed"], color="0.8", ls="-", lw=2, label="Least allowed")
    axes.set(title=title, xlim=(0, 1))


def figures(result: ResultData) -> dict[str, Figure]:
    given = result["study"]["load_concept"]
    name, search = given["safety_class"].upper(), result.get("search")
    caption = "Reliability index of members designed with the load concept"
    own, panels = new_figure(1 + bool(search), caption=f"{caption}.", sharex=True, sharey=True)
    _draw(panels[0], result, result["classes"][name], f"Class {name}, given factors")
    place = given["imposed_share"], result["beta"]
    panels[0].plot(*place, clip_on=False, label="This case", **OWN_CASE)
    if search:
        _draw(panels[1], result, search, "Factors found")
    caption += ", by safety class."
    classes, panels = new_figure(2, 3, caption=caption, height=3.4, sharex=True, sharey="row")
    for axes, (name, each) in zip(panels, result["classes"].items(), strict=True):
        _draw(axes, result, each, name)
        axes.xaxis.set_major_formatter("{x:g}")
    across = f"Imposed share of Σq; the rest is {given['climatic']}"
    for figure in (own, classes):
        label_panels(figure, across, f"{quantity('beta').label} for one year")
    return {"beta": own, "classes": classes}
