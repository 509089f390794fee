"""The `[analysis]` table: which method to run, and its result as the keys of a study's result."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from composite_fe.inputs import FieldError, Input
from composite_fe.units import Ratio
from reliability import methods
from reliability.methods import DesignPoint, FormResult, Result, SamplingResult
from reliability.methods.options import DEFAULT_COV, DEFAULT_SEED, Options
from reliability.methods.problem import Variables
from reliability.studies.study import Context

MAX_SAMPLES = 10**10
MethodName = Literal["auto", "form", "sorm", "monte-carlo", "importance", "adaptive", "subset"]

_APPROXIMATIONS = {"form": methods.form, "sorm": methods.sorm}
_SAMPLERS: dict[str, Callable[..., SamplingResult]] = {
    "auto": methods.auto,
    "monte-carlo": methods.monte_carlo,
    "importance": methods.importance_sampling,
    "adaptive": methods.adaptive_sampling,
    "subset": methods.subset_simulation,
}


class SamplingInput(Input):
    """How long to sample. A subclass lists the choices of `method`."""

    seed: int | None = Field(None, ge=0, lt=2**63, description="By default 0.")
    samples: int | None = Field(
        None, ge=10, le=MAX_SAMPLES, description="A fixed number, in the place of `target_cov`."
    )
    target_cov: Ratio | None = Field(
        None, gt=0, lt=1, description="Of the estimated probability; by default 0.05."
    )
    max_samples: int | None = Field(
        None, ge=10, le=MAX_SAMPLES, description="Stops short of `target_cov`, with a warning."
    )
    confidence: Ratio | None = Field(None, gt=0, lt=1, description="By default 0.95.")
    method: str

    @property
    def is_sampled(self) -> bool:
        return self.method not in _APPROXIMATIONS

    @model_validator(mode="after")
    def _complete_sampling(self) -> Self:
        if not self.is_sampled:
            sampling = ("samples", "target_cov", "max_samples", "confidence")
            self._forbid(f"the method {self.method}", *sampling)
            return self
        if self.samples is not None:
            self._forbid("a fixed number of `samples`", "target_cov", "max_samples")
        else:
            self._fill(target_cov=DEFAULT_COV)
        self._fill(seed=DEFAULT_SEED, confidence=0.95)
        return self

    def warn_of_idle_seed(self, context: Context) -> None:
        if not self.is_sampled and self.seed is not None:
            context.warn(f"analysis.seed has no effect with the method {self.method}")

    def options(self, context: Context) -> Options:
        """The keywords of a sampling method."""
        return Options(
            seed=self.seed or 0,
            samples=self.samples,
            target_cov=self.target_cov,
            max_samples=self.max_samples,
            confidence=self.confidence or 0.95,
            executor=context.executor,
            progress=context.progress,
        )


class AnalysisInput(SamplingInput):
    """The method and its options."""

    method: MethodName = Field(
        "auto", description="`auto` needs no knowledge of the problem's shape."
    )
    search: bool | None = Field(
        None, description="Whether FORM and SORM look for further design points; by default true."
    )

    @model_validator(mode="after")
    def _complete_method(self) -> Self:
        if self.is_sampled:
            self._forbid(f"the method {self.method}", "search")
        else:
            self._fill(search=True)
        for key in ("samples", "max_samples"):
            if self.method == "subset" and (getattr(self, key) or 100) < 100:
                raise FieldError(key, "must be at least 100 for each level of subset simulation")
        return self

    def run(self, limit_state: Any, variables: Variables, context: Context) -> Result:
        """Run the method. The caller passes the result's warnings on."""
        if self.is_sampled:
            return _SAMPLERS[self.method](limit_state, variables, **self.options(context))
        self.warn_of_idle_seed(context)
        return _APPROXIMATIONS[self.method](
            limit_state, variables, search=bool(self.search), progress=context.progress
        )


def design_point_keys(point: DesignPoint) -> dict[str, Any]:
    names = ("beta", "share", "smooth", "values", "alpha", "importance", "curvatures")
    return {name: getattr(point, name) for name in names}


def result_keys(result: Result) -> dict[str, Any]:
    """A method's result as the keys of a study's result, `warnings` among them."""
    keys: dict[str, Any] = {"method": result.method, "beta": result.beta, "pf": result.pf}
    if isinstance(result, SamplingResult):
        names = ("beta_interval", "pf_interval", "confidence", "cov", "samples", "seed")
        keys |= {name: getattr(result, name) for name in names}
    if isinstance(result, FormResult):
        keys["generalised_beta"] = result.generalised_beta
    names = ("evaluations", "steps", "alpha", "importance", "design_point", "warnings")
    keys |= {name: getattr(result, name) for name in names}
    keys["design_points"] = [design_point_keys(point) for point in result.design_points]
    if isinstance(result, FormResult):
        keys["history"] = _columns(("beta", "limit_state"), result.history)
    if isinstance(result, SamplingResult):
        keys["convergence"] = _columns(("samples", "pf", "low", "high"), result.convergence)
        if result.margin is not None:
            keys["margin"] = asdict(result.margin)
    return keys


def _columns(names: tuple[str, ...], rows: tuple[tuple[float, ...], ...]) -> dict[str, list[float]]:
    return {name: [row[index] for row in rows] for index, name in enumerate(names)}
