"""What a column adds to the view of a reliability study."""

from reliability.studies.views.column.labels import MODE_NAMES
from reliability.studies.views.presentation import Cell, ResultData, Table
from reliability.studies.views.quantities import quantity
from reliability.studies.views.shown_units import PERCENT


def _shares(shares: ResultData) -> Table:
    rows = [
        (
            MODE_NAMES[mode],
            PERCENT.text(part["share"], ".1f", part["interval"]),
            f"{part['pf']:.3g}",
        )
        for mode, part in shares.items()
    ]
    return Table("Failure modes", rows, ("Failure mode", "Share", "P_f"))


def _approximation(result: ResultData) -> Table:
    title, approximation = "Approximation of Rackwitz and Knappe", result["approximation"]
    if approximation is None:
        return Table(title, [("Does not apply", result["not_applicable"]["approximation"])])
    beta, pf = approximation["beta"], approximation["pf"]
    rows: list[tuple[str, Cell]] = [
        ("Reliability index β", "not finite" if beta is None else f"{beta:.3f}"),
        (quantity("pf").title, f"{pf:.3g}"),
    ]
    if result["pf"]:
        rows.append(("Over that of this study", f"{pf / result['pf']:.3g}"))
    rows += [
        (f"Of {MODE_NAMES[mode]} alone", f"{alone:.3g}")
        for mode, alone in approximation["mode_pf"].items()
        if alone
    ]
    return Table(title, rows)


def summary(result: ResultData) -> list[Table]:
    shown = [_shares(result["mode_shares"])] if result.get("mode_shares") else []
    return [*shown, _approximation(result)] if "approximation" in result else shown


def method(result: ResultData) -> str:
    sentences = []
    if result.get("mode_shares"):
        sentences.append("Each failing sample counts for the mode that it meets first.")
    if result.get("approximation"):
        sentences.append(
            "Rackwitz and Knappe's approximation (equations 11 to 13) takes each mode's head "
            "moment as normal, from its linearisation at the means, and the modes as independent."
        )
    return " ".join(sentences)


def tables(result: ResultData) -> dict[str, Table]:
    if not result.get("mode_shares"):
        return {}
    rows = [(m, s["share"], *s["interval"], s["pf"]) for m, s in result["mode_shares"].items()]
    columns = ("mode", "share", "share_low", "share_high", "pf")
    return {"mode_shares": Table("Failure modes", rows, columns)}
