"""The reliability of elements that share a load."""

import math
from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from typing import Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from reliability import systems
from reliability.errors import NoAnswerError, ProblemError
from reliability.studies.reading.inputs.blame import blaming
from reliability.studies.reading.inputs.system import SystemInput
from reliability.studies.reading.inputs.system_tables import (
    SystemSampling,
    number_or_variable,
    resistances_of,
    spread_counts,
)
from reliability.studies.reading.inputs.system_units import checked_force_unit
from reliability.studies.reading.inputs.unit_checks import floor_unit
from reliability.studies.study import Context, Study
from reliability.systems.system import Load, System
from reliability.variables import Distribution, Group
from reliability.variables.group import fractile_of
from reliability.variables.predictive import Predictive
from reliability.variables.scaled import Scaled

_CLOSED: dict[str, Callable[..., System]] = {
    "series": systems.Series,
    "parallel": systems.Parallel,
    "daniels-brittle": systems.BrittleDaniels,
    "daniels-asymptotic": systems.AsymptoticDaniels,
    "daniels-plastic": systems.PlasticDaniels,
}
_CURVE_POINTS, _CURVE_REACH, _LISTED_ELEMENTS = 10, (20, 500), 1000
_DRAWN_PATHS, _LARGEST_DRAWN = 8, 200


class SystemAnalysis(SystemSampling):
    """Of the hypercube and the bundle."""

    method: Literal["auto", "sampling"] = Field(
        "auto", description="`sampling` samples a hypercube even where it could be enumerated."
    )


class SystemStudy(Study):
    """A series, parallel or Daniels system, a hypercube or a simulated bundle."""

    HEADLINE: ClassVar[dict[str, str]] = {"beta": "", "pf": "", "design_load": "N"}

    kind: Literal["system"]
    system: SystemInput
    analysis: SystemAnalysis | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.system.model in _CLOSED:
            self._forbid(f"the model {self.system.model}, which is not sampled", "analysis")
        else:
            self._fill(analysis=SystemAnalysis())
        return self

    def _resistances(self, context: Context, count: int | None = None) -> Group:
        count = count or self.system.count or 0
        unit = floor_unit(self.system.quantities, context)
        return resistances_of("system.resistance", self.system.resistance, count, unit, context)

    def _variables(self, context: Context, *keys: str) -> dict[str, Any]:
        given = {key: value for key in keys if (value := getattr(self.system, key)) is not None}
        unit = floor_unit(self.system.quantities, context)
        return {
            key: number_or_variable(f"system.{key}", v, unit, context) for key, v in given.items()
        }

    def _build(self, context: Context) -> System | systems.Bundle:
        table, group = self.system, self._resistances(context)
        options = self._variables(context, "area", "stiffness", "rupture_strain")
        if table.shares is not None:
            options["shares"] = table.shares
        with blaming("system"):
            if self.analysis is None:
                return _CLOSED[table.model](group, **options)
            options["sampling"] = self.analysis.sampling(context)
            if table.model == "bundle":
                return systems.Bundle(group, **options)
            return systems.Hypercube(
                group,
                sharing=table.sharing or "proportional",
                fails=table.has_failed if table.fails_after or table.cut_sets else None,
                vectorised=True,
                groups=table.groups,
                **options,
            )

    def check(self, context: Context) -> None:
        checked_force_unit(self.system, context)
        self._build(context)
        self._variables(context, "load")

    def run(self, context: Context) -> dict[str, Any]:
        system, keys = self._build(context), dict[str, Any]()
        load = self._variables(context, "load").get("load")
        if self.system.target_beta is not None:
            design = system.load_at(self.system.target_beta)
            keys = {"design_load": design.value, "design_load_interval": design.interval}
            load = design.value if load is None else load
        assert load is not None
        forced = self.analysis is not None and self.analysis.method == "sampling"
        if forced and isinstance(system, systems.Hypercube):
            result = system.simulate(load)
        else:
            result = system.reliability(load)
        keys = asdict(result) | keys | {"count": system.count, "load": _moments(load)}
        keys["force_unit"] = checked_force_unit(self.system, context)
        if self.analysis is not None and (
            result.cov is not None or keys.get("design_load_interval")
        ):
            keys["seed"] = self.analysis.seed
        if isinstance(system, systems.Bundle):
            return keys | _bundle_keys(system, load)
        if isinstance(system, systems.AsymptoticDaniels):
            keys["strength"] = {"mean": system.mean, "std": system.std}
            context.warn(
                "the asymptotic formula describes the centre of a large bundle's strength, not its "
                "tail; daniels-brittle is exact"
            )
        curve = self._by_count(load, context)
        return keys | {"elements": self._elements(load, context), "by_count": curve}

    def _elements(self, load: Load, context: Context) -> dict[str, Any] | None:
        group = self._resistances(context)
        if len(group) > _LISTED_ELEMENTS:
            return None
        shares = np.array(self.system.shares or [1.0] * len(group))
        return {"load": _moments(load)["mean"] * shares / shares.sum()} | {
            f"resistance_{percent:02}": fractile_of(group, percent / 100) for percent in (5, 50, 95)
        }

    def _by_count(self, load: Load, context: Context) -> dict[str, Any] | None:
        """Priebe's figure 3-22: the closed models at this load per element."""
        own, counts = self.system.count or 1, self.system.counts
        group = self._resistances(context)
        # Two nested averages, or one over a heavy tail, would take longer than the study itself.
        slow = isinstance(load, Distribution) or isinstance(group.distributions[0], Predictive)
        if counts is None and self.system.is_uniform and not (slow and group.correlation):
            last = min(max(own, _CURVE_REACH[0]), _CURVE_REACH[1])
            counts = tuple(spread_counts(1, last, _CURVE_POINTS, min(own, last)))
        if not counts:
            return None

        def beta(model: str, count: int) -> float | None:
            total = (
                Scaled(load, count / own) if isinstance(load, Distribution) else load * count / own
            )
            try:
                return _CLOSED[model](self._resistances(context, count)).reliability(total).beta
            except (ProblemError, NoAnswerError):
                return None

        ordered = sorted(set(counts))
        shown = [m for m in _CLOSED if m != "daniels-asymptotic" or m == self.system.model]
        return {"count": ordered} | {m: list(map(partial(beta, m), ordered)) for m in shown}


def _moments(load: Load) -> dict[str, float]:
    if isinstance(load, Distribution):
        return {"mean": load.mean, "std": load.std}
    return {"mean": load, "std": 0.0}


def _bundle_keys(bundle: systems.Bundle, load: Load) -> dict[str, Any]:
    """`beta` of the strength is Priebe's equation 3.7, which takes it as normal."""
    strength, demand = bundle.strength(), _moments(load)
    keys: dict[str, Any] = {"samples": strength.samples}
    for name in ("mean", "std", "reduction"):
        estimate = getattr(strength, name)
        keys |= {name: estimate.value, f"{name}_interval": estimate.interval}
    std = math.hypot(keys["std"], demand["std"])
    beta = (keys["mean"] - demand["mean"]) / std
    half = math.hypot(np.ptp(keys["mean_interval"]), beta * np.ptp(keys["std_interval"])) / (
        2 * std
    )
    keys |= {"beta": beta, "beta_interval": (beta - half, beta + half)}
    strain, force = bundle.paths(_DRAWN_PATHS if bundle.count <= _LARGEST_DRAWN else 1)
    return {"strength": keys, "paths": {"strain": strain, "force": force}}


STUDY = SystemStudy
