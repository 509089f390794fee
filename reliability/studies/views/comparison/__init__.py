"""How a comparison with tests is shown: summary, method and tables."""

from reliability.studies.views.notation import plain_text
from reliability.studies.views.presentation import (
    Cell,
    ResultData,
    Table,
    column_table,
    with_interval,
)
from reliability.studies.views.quantities import Quantity, lower, quantity
from reliability.studies.views.shown_units import Measure, measure_of

SOURCES = ("EN 1990:2002, Basis of structural design: annex D, D.7 and D.8.2.",)
RATIO = Quantity("Test / computed")
# A summary of more tests lists only those at both ends.
_LISTED, _AT_EACH_END = 40, 5
_TRENDS = 5


def counted(result: ResultData) -> list[ResultData]:
    """The tests in the statistics."""
    return [test for test in result["tests"] if test["ratio"] and not test["excluded"]]


def value_measure(result: ResultData) -> Measure:
    """That of the measured and the computed values."""
    return measure_of(result["unit"], [test["measured"] for test in result["tests"]])


def trend_input(result: ResultData, name: str) -> Quantity:
    """What a trend runs over."""
    if name == "computed":
        return Quantity("Computed value", "", value_measure(result))
    trend = result["trends"][name]
    return quantity(name, trend["unit"], [trend["low"], trend["high"]])


def summary(result: ResultData) -> list[Table]:
    parts = (_ratios, _not_computed, _model_uncertainty, _series, _trends, _tests)
    return [table for part in parts if (table := part(result)).rows]


def _ratios(result: ResultData) -> Table:
    ratio, used = result["ratio"], counted(result)
    least, largest = (pick(used, key=lambda test: test["ratio"]) for pick in (min, max))
    failed = len(result["not_computed"])
    others = {"not computed": failed, "excluded": result["count"] - ratio["count"] - failed}
    remarks = "".join(f", {count} {words}" for words, count in others.items() if count)
    rows = [
        ("Mean", with_interval(ratio["mean"], ratio["mean_interval"], ".3f")),
        ("CoV", with_interval(ratio["cov"], None, ".3f")),
        ("Least", f"{least['ratio']:.3f}, {plain_text(least['name'])}"),
        ("Largest", f"{largest['ratio']:.3f}, {plain_text(largest['name'])}"),
        ("Tests", f"{ratio['count']} of {result['count']}{remarks}"),
        ("Computed above the test", f"{sum(test['ratio'] < 1 for test in used)} of {len(used)}"),
    ]
    if result["modes"]["observed"]:
        rows.append(("Failure mode as observed", _matched(result["modes"])))
    return Table(f"{RATIO.name} ({100 * result['confidence']:g} % interval)", rows)


def _matched(modes: ResultData) -> str:
    others = modes["observed"] - modes["comparable"]
    matched = f"{modes['matched']} of {modes['comparable']}" if modes["comparable"] else "–"
    return matched + f", {others} not comparable" * bool(others)


def _not_computed(result: ResultData) -> Table:
    rows = [
        (plain_text(test["name"]), test["row"], plain_text(" ".join(test["error"].split())))
        for test in result["not_computed"]
    ]
    return Table("Not computed", rows, ("Test", "Row", "Cause"))


def _model_uncertainty(result: ResultData) -> Table:
    names = {
        "mean": "Mean for a further specimen",
        "cov": "CoV, with that of few tests",
        "characteristic": "5 % fractile",
        "design": "0.1 % fractile",
        "b": "Mean value correction b",
        "cov_error": "CoV of the error V_δ",
    }
    error = result["model_uncertainty"]
    rows = [(names[key], with_interval(error[key], None, ".3f")) for key in names if error]
    return Table("Model uncertainty θ_R, lognormal (EN 1990, annex D)", rows)


def _series(result: ResultData) -> Table:
    rows = [
        (
            plain_text(series["name"]) + " (excluded)" * series["excluded"],
            series["ratio"]["count"],
            *(with_interval(series["ratio"][key], None, ".3f") for key in ("mean", "cov")),
            _matched(series["modes"]),
        )
        for series in result["series"]
    ]
    width = 5 if any(series["modes"]["observed"] for series in result["series"]) else 4
    columns = ("Series", "Tests", "Mean", "CoV", "Mode as observed")
    return Table("By series", [row[:width] for row in rows], columns[:width])


def _trends(result: ResultData) -> Table:
    rows = []
    for name, trend in list(result["trends"].items())[:_TRENDS]:
        over = trend_input(result, name)
        span = f"{over.measure.number(trend['low'], '.3g')} to "
        span += over.measure.text(trend["high"], ".3g")
        figures = (f"{trend['change']:+.3f}", f"{trend['correlation']:+.2f}")
        rows.append((over.title, span, *figures, trend["significant"]))
    title = f"Clearest trends of {len(result['trends'])}"
    return Table(title, rows, ("Input", "Range", "Change of ratio", "Correlation", "Significant"))


def _tests(result: ResultData) -> Table:
    tests, title = [test for test in result["tests"] if test["ratio"]], "Tests"
    if len(tests) > _LISTED:
        tests.sort(key=lambda test: test["ratio"])
        tests, title = tests[:_AT_EACH_END] + tests[-_AT_EACH_END:], "Least and largest ratios"
    measure = value_measure(result)
    columns: dict[str, list[Cell]] = {
        "Test": [plain_text(t["name"]) + " (excluded)" * t["excluded"] for t in tests],
        measure.label("Measured"): [measure.cell(t["measured"]) for t in tests],
        measure.label("Computed"): [measure.cell(t["computed"]) for t in tests],
        "Ratio": [f"{t['ratio']:.3f}" for t in tests],
        "Computed mode": [t["mode"] and t["mode"].replace("-", " ") for t in tests],
        "Observed": [t["observed"] and plain_text(t["observed"]) for t in tests],
    }
    return column_table(title, {heading: cells for heading, cells in columns.items() if any(cells)})


def method(result: ResultData) -> str:
    key = result["study"]["comparison"]["computed"]
    return (
        f"Each test is run as a {result['structure']} study with its own values, and the measured "
        f"value is divided by the {lower(quantity(key).title)}. The interval of the mean "
        "is Student's, and takes the tests as independent. "
        "b and V_δ follow EN 1990, equations D.7 and D.13. θ_R is the lognormal "
        "distribution of the ratio for a further specimen, with Student's tails since the scatter "
        "is estimated (D.7.2). It includes the error of the tests themselves, and holds only for "
        "members like them. A trend is the least-squares line of the ratio over one input. It is "
        "significant at 5 % for all inputs together, by Holm's method; inputs that vary together "
        "cannot be told apart."
    )


def tables(result: ResultData) -> dict[str, Table]:
    measured, computed = (
        f"{key} ({result['unit']})" if result["unit"] else key for key in ("measured", "computed")
    )
    meanings = {
        measured: Quantity("Measured", "", value_measure(result)),
        computed: Quantity("Computed", "", value_measure(result)),
        "ratio": RATIO,
    }
    keys: tuple[str, ...] = ("name", "series", "measured", "computed", "ratio", "mode", "observed")
    keys += ("match", "excluded", "error")
    tests = [[test[key] for key in keys] for test in result["tests"]]
    ratios = [(test["name"], test["ratio"]) for test in counted(result)]
    lines = ("count", "change", "correlation", "p_value", "significant")
    trends = [[name, *(trend[key] for key in lines)] for name, trend in result["trends"].items()]
    found = {
        "tests": Table("Tests", tests, (*keys[:2], measured, computed, *keys[4:]), meanings),
        "ratios": Table("Ratios in the statistics", ratios, ("name", "ratio"), meanings),
        "trends": Table(
            "Trends",
            trends,
            ("input", *lines),
            {"correlation": Quantity("Correlation"), "p_value": Quantity("p-value")},
            {name: trend_input(result, name).title for name in result["trends"]},
        ),
    }
    return {stem: table for stem, table in found.items() if table.rows}
