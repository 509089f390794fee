"""How an evaluation of tests is shown: of a result for each, or of their load-slip records."""

from reliability.studies.views.plotting import Figure
from reliability.studies.views.presentation import ResultData, Table, View
from reliability.studies.views.push_out import records, results

SOURCES = (*results.SOURCES, *records.SOURCES)


def _view(result: ResultData) -> View:
    return records if "annex_b" in result else results


def summary(result: ResultData) -> list[Table]:
    return _view(result).summary(result)


def method(result: ResultData) -> str:
    return _view(result).method(result)


def tables(result: ResultData) -> dict[str, Table]:
    return _view(result).tables(result)


def figures(result: ResultData) -> dict[str, Figure]:
    from reliability.studies.views.push_out.result_plots import result_figures

    return records.figures(result) if "annex_b" in result else result_figures(result)
