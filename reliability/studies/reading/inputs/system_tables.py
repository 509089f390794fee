"""The tables that studies of systems and joints share."""

from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import Discriminator, Field, Tag, model_validator

from composite_fe.inputs import Input
from composite_fe.units import Ratio
from reliability.studies.reading.inputs.blame import blaming
from reliability.studies.reading.inputs.quantities import BaseQuantity
from reliability.studies.reading.inputs.random_model import tested_variable
from reliability.studies.reading.inputs.random_table import RandomInput
from reliability.studies.reading.inputs.unit_checks import table_unit
from reliability.studies.study import Context
from reliability.systems import Sampling
from reliability.systems.elements import MAX_ELEMENTS
from reliability.variables import Distribution, Group
from reliability.variables.constant import Constant
from reliability.variables.predictive import Predictive

_UNUSED = ("factor", "repetitions", "occurrence")

# Error messages leave tags in angle brackets out of the path.
NumberOrRandom = Annotated[
    Annotated[BaseQuantity, Field(gt=0), Tag("<number>")] | Annotated[RandomInput, Tag("<table>")],
    Discriminator(lambda v: "<table>" if isinstance(v, dict | RandomInput) else "<number>"),
]
OneOrEach = Annotated[
    Annotated[RandomInput, Tag("<one>")]
    | Annotated[tuple[RandomInput, ...], Field(min_length=1, max_length=10_000), Tag("<each>")],
    Discriminator(lambda v: "<each>" if isinstance(v, list | tuple) else "<one>"),
]
_Budget = Annotated[int, Field(ge=1000, le=10**10)]
Counts = Annotated[tuple[Annotated[int, Field(ge=1, le=MAX_ELEMENTS)], ...], Field(max_length=200)]


class SystemSampling(Input):
    """How to sample a system that has no exact solution."""

    seed: int = Field(0, ge=0, lt=2**63, description="Of the random numbers.")
    target_cov: Ratio = Field(0.05, gt=0, lt=1, description="Of the estimated probability.")
    max_evaluations: _Budget | None = Field(
        None, description="Of all stages together; by default by the cost of one."
    )
    max_samples: _Budget | None = Field(
        None, description="Here only, another name of `max_evaluations`."
    )

    @model_validator(mode="after")
    def _one_budget(self) -> Self:
        if self.max_evaluations is not None:
            self._forbid("`max_evaluations`", "max_samples")
        return self

    def sampling(self, context: Context) -> Sampling:
        budget = self.max_evaluations or self.max_samples
        return Sampling(self.seed, self.target_cov, budget, context.workers, context.progress)


def number_or_variable(
    path: str, given: float | RandomInput, floor_unit: str, context: Context
) -> float | Distribution:
    """A number, or the distribution of one variable. A named load per area is in `floor_unit`."""
    if not isinstance(given, RandomInput):
        return float(given)
    with blaming(path):
        given._forbid("one variable of a system", "correlation")
        variable = distribution_of(given, floor_unit, context)
        return variable.mean if isinstance(variable, Constant) else variable


def resistances_of(
    path: str,
    given: RandomInput | Sequence[RandomInput],
    count: int,
    floor_unit: str,
    context: Context,
) -> Group:
    """The elements' resistances. The tables of a list all state the same correlation."""
    if isinstance(given, RandomInput):
        with blaming(path):
            distribution, correlation = (
                distribution_of(given, floor_unit, context),
                given.correlation or 0.0,
            )
            if isinstance(distribution, Predictive):
                return distribution.group(count, correlation=correlation)
            return Group(distribution, count, correlation=correlation)
    distributions = []
    for index, table in enumerate(given):
        with blaming(f"{path}.{index}"):
            table._forbid("a list of resistances", "tests")
            distributions.append(distribution_of(table, floor_unit, context))
    return Group(distributions, correlation=given[0].correlation or 0.0)


def distribution_of(table: RandomInput, floor_unit: str, context: Context) -> Distribution:
    table._forbid("a system", *_UNUSED)
    if table.correlation_length is not None:
        context.warn("system: `correlation_length` has no effect, as elements have no positions")
    if table.characteristic is None or table.fractile is None:
        table._forbid("a system, unless both are given", "characteristic", "fractile")
    if table.tests is None:
        return table.build(unit=table_unit(table, context, floor_unit))
    return tested_variable(table, None, context)


def spread_counts(first: int, last: int, points: int, own: int) -> list[int]:
    """About `points` counts for a curve, closer at its start, with `own` among them."""
    ratio = last / first
    return sorted({own, *(round(first * ratio ** (i / (points - 1))) for i in range(points))})
