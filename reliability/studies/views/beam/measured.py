"""A beam's measured record beside its computed path. A study without one shows nothing."""

from reliability.studies.views.plotting import RED, Figure, new_figure, series
from reliability.studies.views.presentation import Cell, ResultData, Table, rows_of, with_interval
from reliability.studies.views.shown_units import LENGTH, Measure, measure_of


def _curves(result: ResultData) -> dict[str, ResultData]:
    measured = result.get("measured") or {}
    return {key: measured[key] for key in ("deflection", "slip") if measured.get(key)}


def _row(title: str, pair: ResultData, measure: Measure) -> tuple[Cell, ...]:
    values = (measure.text(pair[key]) for key in ("measured", "computed"))
    return title, *values, with_interval(pair["ratio"], None, ".3f")


def summary(result: ResultData) -> list[Table]:
    if not _curves(result):
        return []
    load = measure_of(result["measured"]["unit"])
    rows = [_row("Largest load", result["measured"]["peak"], load)]
    for key, curve in _curves(result).items():
        half, end = curve["at_half_load"], curve["at_common_end"]
        rows += [
            _row(f"{key.capitalize()} under {load.text(half['load'])}", half, LENGTH),
            _row(f"Load at a {key} of {LENGTH.text(end['displacement'])}", end, load),
        ]
    return [Table("Against the test", rows, ("Quantity", "Measured", "Computed", "Ratio"))]


def tables(result: ResultData) -> dict[str, Table]:
    tables = {}
    for key, curve in _curves(result).items():
        unit = result["measured"]["unit"]
        rows = [
            (source, *point)
            for source in ("record", "model")
            for point in rows_of(curve[source], ("displacement", "load"))
        ]
        columns = ("source", f"{key}_mm", f"load ({unit})" if unit else "load_factor")
        tables[f"measured_{key}"] = Table(f"Measured and computed {key}", rows, columns)
    return tables


def figures(result: ResultData) -> dict[str, Figure]:
    figures: dict[str, Figure] = {}
    for key, curve in _curves(result).items():
        load = measure_of(result["measured"]["unit"])
        figure, (axes,) = new_figure(
            caption=f"The {key} under the test load, measured and computed."
        )
        record, model = (
            (LENGTH.of(curve[source]["displacement"]), load.of(curve[source]["load"]))
            for source in ("record", "model")
        )
        marker = "o" if len(record[0]) <= 100 else None
        axes.plot(*record, "-", color="0.45", lw=0.7, marker=marker, ms=2.5, label="Measured")
        axes.plot(*model, label="Beam model", **series(0))
        if ultimate := result["ultimate"]:
            top, label = model[1].argmax(), ultimate["mode"].replace("-", " ").capitalize()
            axes.plot(model[0][top], model[1][top], "X", color=RED, ms=6, label=label)
        at = result["study"]["measured"][f"{key}_at"]
        name = f"Largest {key}" if at is None else f"{key.capitalize()} at {LENGTH.text(at)}"
        axes.set(xlabel=LENGTH.label(name), ylabel=load.label("Test load"))
        figures[f"measured_{key}"] = figure
    return figures
