"""Connector laws from a plug-in or from measured records. All become the beam's `tabulated` law."""

from collections.abc import Mapping
from typing import Any, get_args

from composite_fe.errors import InputError
from composite_fe.inputs import FieldError, fold, offer
from reliability.studies.paths import value_at, with_value
from reliability.studies.reading.inputs.blame import blaming, inside
from reliability.studies.reading.inputs.plugin_model import parse_parameters
from reliability.studies.reading.plugins import LAWS, Plugin, load_plugin, plugin_names
from reliability.studies.study import Context

CONNECTORS = ("beam", "connectors")


def with_tabulated_law(study: Mapping[str, Any], context: Context) -> Mapping[str, Any]:
    """The study with the points of its law written out, so that it can be rerun anywhere."""
    table = value_at(study, CONNECTORS)
    if not isinstance(table, Mapping):
        return study
    if _names_files(table.get("records")):
        resolved = _tested_law(table, context)
    elif plugin := law_plugin(study):
        resolved = {key: value for key, value in table.items() if key != "parameters"}
        resolved |= {"law": "tabulated", "curve": _plugin_curve(plugin, table)}
    elif isinstance(table.get("curve"), Mapping):
        resolved = {"law": "tabulated", **table, "curve": _measured_curve(table["curve"], context)}
    else:
        return study
    return dict(with_value(study, CONNECTORS, resolved))


def law_plugin(study: Mapping[str, Any]) -> Plugin | None:
    """The plug-in that the connectors' `law` names, unless that law is built in."""
    law = value_at(study, (*CONNECTORS, "law"))
    if not isinstance(law, str) or fold(law) in built_in_laws():
        return None
    installed = plugin_names(LAWS)
    if fold(law) not in installed:
        raise InputError(
            f"beam.connectors.law: {law!r} is neither built in nor an installed plug-in; "
            f"{offer(law, [*built_in_laws(), *installed])}"
        )
    return load_plugin(LAWS, fold(law))


def built_in_laws() -> tuple[str, ...]:
    from composite_fe.beam import Connectors

    return get_args(Connectors.model_fields["law"].annotation)


def _plugin_curve(plugin: Plugin, table: Mapping[str, Any]) -> list[list[float]]:
    name = plugin.origin["name"]
    for key in ("curve", "stiffness"):
        if table.get(key) is not None:
            raise InputError(f"beam.connectors.{key}: has no effect with the {name} law; remove it")
    with blaming("beam.connectors"):
        parameters = parse_parameters(plugin, table.get("parameters", {}))
    try:
        return [[float(slip), float(force)] for slip, force in plugin.target(**dict(parameters))]
    except Exception as error:
        raise InputError(
            f"beam.connectors.law: the plug-in {name} gave no pairs of slip and force: {error!r}"
        ) from error


def _names_files(records: object) -> bool:
    """Not so in a result's study, which holds what was found in them."""
    return records is not None and not (isinstance(records, Mapping) and "peaks" in records)


def _tested_law(table: Mapping[str, Any], context: Context) -> dict[str, Any]:
    from reliability.studies.reading.inputs.measured_records import RecordsInput, evaluate_sources

    with blaming("beam.connectors"):
        for key in ("curve", "stiffness", "stud", "law"):
            if table.get(key) not in (None, "tabulated"):
                raise FieldError(key, "has no effect with `records`, which give the law; remove it")
        with inside("beam.connectors"):
            sources = RecordsInput.parse({"records": table["records"]}).records
        evaluation = evaluate_sources(sources, context)
        return {**table, **evaluation.connectors(table.get("resistance"), table.get("slip_limit"))}


def _measured_curve(table: Mapping[str, Any], context: Context) -> Any:
    from reliability.studies.reading.inputs.measured_records import MeasuredCurve

    with blaming("beam.connectors.curve"), inside("beam.connectors.curve"):
        return MeasuredCurve.parse(table).points(context)
