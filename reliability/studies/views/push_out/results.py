"""A result for each test, after EN 1990, annex D."""

from collections.abc import Sequence

from reliability.studies.views.notation import plain_text
from reliability.studies.views.presentation import Cell, ResultData, Table, rows_of
from reliability.studies.views.quantities import Quantity
from reliability.studies.views.shown_units import PERCENT, Measure, measure_of

SOURCES: Sequence[str] = (
    "EN 1990:2002, Basis of structural design, annex D: Design assisted by testing",
)


def result_measure(result: ResultData) -> Measure:
    return measure_of(result["unit"], result["tests"]["value"])


def _quantity(result: ResultData, key: str) -> str:
    return result_measure(result).text(result[key])


def summary(result: ResultData) -> list[Table]:
    given = result["study"]["push_out"]
    converted = "" if given["eta"] == 1 else f", η = {given['eta']:g}"
    values: list[tuple[str, Cell]] = [
        (
            f"Characteristic value ({PERCENT.text(given['fractile'], '.3g')})",
            _quantity(result, "characteristic"),
        ),
        (
            f"Design value ({PERCENT.text(given['design_fractile'], '.3g')}{converted})",
            _quantity(result, "design"),
        ),
        ("Partial factor γ", result["gamma"]),
    ]
    if result.get("nominal") is not None:
        values.append(("Formula at nominal values", _quantity(result, "nominal")))
        values.append(("Partial factor γ* on that", result["gamma_nominal"]))
    statistics = _formula_rows(result) if given["formula"] else _series_rows(result)
    return [
        Table(f"Evaluation after EN 1990, {'D.8' if given['formula'] else 'D.7'}", values),
        Table(
            "Statistics",
            [
                ("Tests", result["count"]),
                *statistics,
                ("Fractile factor k_n", result["k_n"]),
                ("Fractile factor k_d,n", result["k_dn"]),
            ],
        ),
    ]


def _series_rows(result: ResultData) -> list[tuple[str, Cell]]:
    given = result["study"]["push_out"]
    origin = "estimated" if given["cov"] is None else "known"
    return [
        ("Mean", _quantity(result, "mean")),
        ("Standard deviation", _quantity(result, "std")),
        ("Coefficient of variation", result["cov"]),
        ("Model", f"{given['distribution']}, CoV {result['cov_used']:.4g} ({origin})"),
    ]


def _formula_rows(result: ResultData) -> list[tuple[str, Cell]]:
    return [
        ("Formula", plain_text(result["study"]["push_out"]["formula"])),
        ("Mean correction b", result["b"]),
        ("Mean resistance", _quantity(result, "mean")),
        ("CoV of the error, V_δ", result["cov_error"]),
        ("CoV from the variables, V_rt", result["cov_variables"]),
        ("CoV of the resistance, V_r", result["cov"]),
    ]


def method(result: ResultData) -> str:
    given = result["study"]["push_out"]
    if given["formula"]:
        procedure = (
            "The formula is compared with the tests by the standard procedure of EN 1990, D.8: a "
            "least-squares correction of its mean, a lognormal error, and the stated scatter of "
            "its variables, which are independent and enter to first order. The values hold at "
            "the means of the variables."
        )
    else:
        scatter = "estimated from them" if given["cov"] is None else "known beforehand"
        procedure = (
            f"The tests are taken as independent results from one {given['distribution']} "
            f"population whose coefficient of variation is {scatter} (EN 1990, D.7)."
        )
    return (
        f"{procedure} The fractile factors are those of a further specimen, so they include the "
        "statistical uncertainty; they are computed from the normal or Student distribution, not "
        "interpolated in tables D1 and D2. γ is the characteristic over the design fractile."
    )


def tables(result: ResultData) -> dict[str, Table]:
    tests, unit = result["tests"], f" [{result['unit']}]" if result["unit"] else ""
    names = {"row": "row", "label": "specimen", "value": f"result{unit}"}
    if "theoretical" in tests:
        names["theoretical"] = f"formula{unit}"
    meanings = {
        names[key]: Quantity(name, "", result_measure(result))
        for key, name in (("value", "Result"), ("theoretical", "Formula"))
        if key in names
    }
    return {"tests": Table("Tests", rows_of(tests, names), list(names.values()), meanings)}
