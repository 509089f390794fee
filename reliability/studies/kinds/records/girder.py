"""Result keys that describe a random girder: its scatter model, and the girder at its medians."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from reliability.members.beam.girder import RandomGirder
from reliability.members.beam.paths import CONNECTOR_RESISTANCE
from reliability.members.beam.scatter.sensitivity import vary_assumptions
from reliability.methods import Result, SamplingResult
from reliability.studies.kinds.records.random_variables import variable_keys
from reliability.studies.reading.inputs.analysis import SamplingInput
from reliability.studies.reading.inputs.girder import GirderModel, ScatterInput
from reliability.studies.study import Context
from reliability.variables import Group
from reliability.variables.group import entries_of
from reliability.variables.predictive import Predictive


def scatter_keys(
    model: GirderModel, at_failure: Mapping[str, float] | None = None
) -> dict[str, Any]:
    """The key `scatter`, with every variable and its source; nothing without a scatter model.

    `at_failure` holds the share of each mode of the connectors in the girders that fail.
    """
    girder = model.girder
    if girder.scatter is None:
        return {}
    entries = []
    for path, keys in variable_keys(model.random).items():
        variable, entry = model.random.variables.variables[path], girder.entries.get(path)
        nominal = model.random.characteristic.get(path)
        entries.append(
            {
                "path": path,
                "distribution": _family(entries_of(variable)[0]),
                "nominal": None if nominal is None else np.mean(nominal),
                **keys,
                "correlation": variable.correlation if isinstance(variable, Group) else None,
                "correlation_length": getattr(variable, "correlation_length", None),
                "source": entry.source if entry else None,
                "assumed": bool(entry and entry.assumed),
            }
        )
    return {
        "scatter": {
            "model": girder.scatter.model,
            "version": girder.scatter.version,
            "loads": girder.loads,
            "entries": entries,
            "resistance": _strength_keys(girder, at_failure or {}),
        }
    }


def modes_at_failure(girder: RandomGirder, result: Result) -> dict[str, float]:
    """Of the connectors' formula: over the failing samples, or else at the design point."""
    if girder.formula is None:
        return {}
    if isinstance(result, SamplingResult) and result.sample is not None:
        (points, weights), vector = result.sample.failing(), girder.problem().variables
        return girder.governing_modes(vector.split(vector.from_standard(points)), weights)
    values = result.design_points[0].values if result.design_points else {}
    samples = {path: np.array([value]) for path, value in values.items()}
    return girder.governing_modes(samples, np.ones(int(bool(values))))


def _family(distribution: object) -> str:
    if not isinstance(distribution, Predictive):
        return type(distribution).__name__.lower()
    return "log" * distribution.logarithmic + ("normal" if distribution.cov_known else "-t")


def _strength_keys(girder: RandomGirder, at_failure: Mapping[str, float]) -> dict[str, Any] | None:
    if girder.formula is None or (strengths := girder.strengths) is None:
        return None
    entries = strengths.group.distributions
    return {
        "nominal": np.mean(girder.field(CONNECTOR_RESISTANCE).value),
        "mean": np.mean([entry.mean for entry in entries]),
        "cov": entries[0].std / entries[0].mean,
        "correlation": strengths.group.correlation,
        "below_nominal": strengths.below_nominal,
        "governing": max(shares := at_failure or strengths.shares, key=shares.__getitem__),
        "modes": [
            {
                "name": name,
                "formula": text,
                "share": strengths.shares[name],
                "share_at_failure": at_failure.get(name),
            }
            for name, text in girder.formula.modes.items()
        ],
    }


def sensitivity_keys(
    girder: RandomGirder, load_factor: float, analysis: SamplingInput, context: Context
) -> dict[str, Any]:
    """For the key `scatter`: β with each assumed entry changed, if the study asks for it."""
    if not (isinstance(girder.scatter, ScatterInput) and girder.scatter.sensitivity):
        return {}
    variations = vary_assumptions(girder, load_factor, **analysis.options(context))
    return {"sensitivity": {"load_factor": load_factor, "variations": [*map(asdict, variations)]}}
