"""One `[random.NAME]` table, and the variable that it describes."""

import math
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from composite_fe.dimensions import base_unit_of
from composite_fe.inputs import FieldError, Input, at_field, fold, offer
from composite_fe.units import Length, Ratio, Unit
from reliability.studies.reading.inputs.loads import LoadInput
from reliability.studies.reading.inputs.measured import MeasuredValues
from reliability.studies.reading.inputs.quantities import Quantity
from reliability.variables import (
    Distribution,
    Exponential,
    Gamma,
    Gumbel,
    Lognormal,
    Normal,
    Truncated,
    Uniform,
    Weibull,
    as_distribution,
)
from reliability.variables.constant import Constant
from reliability.variables.family import Family

_FAMILIES: dict[str, type[Family]] = {
    family.__name__.lower(): family for family in (Normal, Lognormal, Gumbel, Weibull, Gamma)
}
_QUANTITIES = ("mean", "std", "lower", "upper", "characteristic")
_OTHER_NAMES = {"log-normal": "lognormal", "gaussian": "normal", "deterministic": "constant"}
# Keys that repeat each other may differ by the rounding of two printed digits.
_ROUNDING = 0.02


class ScipyInput(Input):
    """A continuous distribution of scipy.stats."""

    name: str = Field(description="Such as `beta` or `genextreme`.")
    parameters: dict[str, float] = Field({}, description="Its shapes, `loc` and `scale`.")

    def distribution(self) -> Distribution:
        from scipy import stats

        known = [name for name, d in vars(stats).items() if isinstance(d, stats.rv_continuous)]
        if self.name not in known:
            raise FieldError("scipy.name", f"is not in scipy.stats; {offer(self.name, known)}")
        family = getattr(stats, self.name)
        try:
            return as_distribution(family(**self.parameters))
        except TypeError:
            wanted = ", ".join(filter(None, [family.shapes, "loc, scale"]))
            raise FieldError("scipy.parameters", f"{self.name} takes {wanted}") from None


class RandomInput(Input):
    """A random variable. `mean`, `std` and `cov` are its own, before any truncation."""

    distribution: (
        Literal[
            "normal",
            "lognormal",
            "gumbel",
            "weibull",
            "gamma",
            "uniform",
            "exponential",
            "constant",
        ]
        | None
    ) = Field(None, description="Its family.")
    mean: Quantity | None = Field(None, description="For a field, by default the field's value.")
    bias: Ratio | None = Field(None, gt=0, description="`mean` over the field's nominal value.")
    std: Quantity | None = Field(
        None, description="The standard deviation. With 0 the variable is a constant."
    )
    cov: Ratio | None = Field(None, ge=0, description="`std` over `mean`.")
    lower: Quantity | None = Field(None, description="Bounds a uniform, truncates any other.")
    upper: Quantity | None = Field(None, description="Bounds a uniform, truncates any other.")
    characteristic: Quantity | None = Field(
        None, description="The nominal value. With `fractile` it takes the place of `mean`."
    )
    fractile: Ratio | None = Field(
        None, gt=0, lt=1, description="The probability below the characteristic value."
    )
    factor: Ratio | None = Field(None, gt=0, description="Its partial factor in a calibration.")
    correlation: Ratio | None = Field(
        None, ge=0, le=1, description="Between any two connectors; by default none."
    )
    correlation_length: Length | None = Field(
        None,
        gt=0,
        description="Over it the correlation of connectors decays towards `correlation`.",
    )
    repetitions: int | None = Field(
        None, ge=1, le=10**12, description="Makes it a sequence of this many load pulses."
    )
    occurrence: Ratio | None = Field(None, gt=0, le=1, description="That a pulse is present.")
    load: LoadInput | None = Field(
        None, description="A named load model, in the place of all else."
    )
    tests: MeasuredValues | None = Field(
        None, description="Takes the distribution from test results, with their uncertainty."
    )
    scipy: ScipyInput | None = Field(
        None,
        description="In the place of `distribution`: any continuous one of scipy.stats, in N and "
        "mm.",
    )

    @field_validator("distribution", mode="before")
    @classmethod
    def _by_other_name(cls, name: object) -> object:
        return _OTHER_NAMES.get(fold(name), name) if isinstance(name, str) else name

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.bias is not None and (self.mean is not None or not self.has_mean):
            raise FieldError("bias", "places the mean, as another key does; remove one")
        if self.load is not None:
            self._forbid(
                "`load`", *(k for k in type(self).model_fields if k not in ("load", "factor"))
            )
        elif self.scipy is not None:
            self._forbid("`scipy`", "distribution", "mean", "std", "cov")
        elif 0 not in (self.std, self.cov):
            self._require("a random variable", "distribution")
        if self.tests is not None:
            self._forbid("`tests`", "mean", "std", "lower", "upper", "characteristic", "scipy")
            if self.distribution not in ("normal", "lognormal"):
                raise FieldError("distribution", "must be normal or lognormal with `tests`")
        else:
            self._check_parameters()
        return self

    def _check_parameters(self) -> None:
        if self.scipy is not None or self.load is not None:
            return
        if self.distribution == "uniform" and (self.lower, self.upper) != (None, None):
            self._require("a uniform variable", "lower", "upper")
        elif self._by_fractile:
            self._forbid("`characteristic` and `fractile`; give `mean`", "lower", "upper")
        needs_scatter = self.distribution not in ("exponential", "constant") and not self._by_bounds
        if needs_scatter and self.std is None and self.cov is None:
            other = "`lower` and `upper`" if self.distribution == "uniform" else "`cov`"
            raise FieldError("std", f"is missing; give it or {other}")

    @property
    def _by_bounds(self) -> bool:
        return self.distribution == "uniform" and self.lower is not None

    @property
    def _by_fractile(self) -> bool:
        return self.characteristic is not None and self.fractile is not None and self.mean is None

    @property
    def has_mean(self) -> bool:
        """Whether `mean`, given or by default, is what places the distribution."""
        return not (self.scipy or self.load or self._by_bounds or self._by_fractile or self.tests)

    @property
    def follows_field(self) -> bool:
        """Whether the value of its field places the distribution."""
        return self.has_mean and self.mean is None

    def with_number(self, key: str, value: float) -> Self:
        """A copy with a number, in N and mm, under `key`. It keeps the unit it was written with."""
        unit = self.own_unit() if isinstance(getattr(self, key), str) else None
        return self.model_copy(update={key: f"{value!r} {unit}" if unit else value})

    @property
    def written_unit(self) -> str:
        """The unit of the first key that is written with one."""
        return next(filter(None, (Unit.of(getattr(self, key)).name for key in _QUANTITIES)), "")

    def own_unit(self) -> str | None:
        """The unit in N and mm of the first key that is written with one."""
        if self.load is not None:
            return self.load.unit
        for key in _QUANTITIES:
            if written := Unit.of(getattr(self, key)).name:
                with at_field(key):
                    return base_unit_of(written)
        return None

    def number(self, key: str, unit: str | None) -> Any:
        """The value of a key such as `mean` as a number in `unit`, or None."""
        value = getattr(self, key)
        # Only for a ratio, such as a model factor, can a percentage be the variable's own unit.
        is_ratio = not (unit or (isinstance(self.mean, float) and abs(self.mean) > 2))
        if key == "std" and Unit.of(value).name == "%" and not is_ratio:
            raise FieldError(
                key, "is in the variable's own unit; for a share of the mean give `cov`"
            )
        unit = (self.own_unit() or "") if unit is None else unit
        with at_field(key):
            return Unit(unit).convert(value)

    def build(self, default_mean: float | None = None, unit: str | None = None) -> Distribution:
        """The distribution of one variable or pulse, in `unit`; of a load model, its maximum."""
        if self.load is not None:
            return self.load.distribution(unit)
        self._forbid("this table", "tests")
        mean, std, lower, upper, characteristic = (self.number(key, unit) for key in _QUANTITIES)
        whole: Distribution
        if self._by_bounds:
            whole = Constant(lower) if lower == upper else Uniform(lower, upper)
        elif self.scipy is not None:
            whole = self.scipy.distribution()
        elif self._by_fractile:
            whole = self._with_fractile(characteristic, std)
        else:
            whole = self._with_mean(default_mean if mean is None else mean, std)
        self._check_agreement(whole, mean=mean, std=std, cov=self.cov)
        if characteristic is not None and self.fractile is not None:
            _require_close("characteristic", characteristic, float(whole.ppf(self.fractile)))
        return whole if self._by_bounds else _truncated(whole, lower, upper)

    def _check_agreement(self, whole: Distribution, **stated: float | None) -> None:
        """Tables in the literature often give more keys than a distribution needs."""
        for key, value in stated.items():
            if value is not None and (value or whole.std):
                _require_close(key, value, getattr(whole, key))

    def _with_fractile(self, value: float, std: float | None) -> Distribution:
        cov, fractile = self.cov if std is None else None, self.fractile or 0.0
        if self.distribution in _FAMILIES and (std or cov):
            family = _FAMILIES[str(self.distribution)]
            return family.from_characteristic(value, fractile, std, cov=cov)
        # The others shift with their mean at a given `std`, and else scale with it.
        sign = math.copysign(1, value)
        reached = float(self._with_mean(sign, std).ppf(fractile))
        if std is not None:
            return self._with_mean(sign + value - reached, std)
        if reached * sign <= 0:
            raise FieldError("cov", f"is too large for the fractile {value:g}; give `std`")
        return self._with_mean(sign * value / reached, None)

    def _with_mean(self, mean: float | None, std: float | None) -> Distribution:
        if mean is None:
            raise FieldError("mean", "is missing; give it, or `characteristic` and `fractile`")
        cov = self.cov if std is None else None
        if self.distribution in ("constant", None) or 0 in (std, cov):
            return Constant(mean)
        if self.distribution in _FAMILIES:
            return _FAMILIES[str(self.distribution)](mean, std, cov=cov)
        if std is None and cov is None:
            return Exponential(mean)
        std = Normal(mean, std, cov=cov).std
        if self.distribution == "exponential":
            return Exponential(mean, lower=mean - std)
        return Uniform(mean - 3**0.5 * std, mean + 3**0.5 * std)


def _require_close(key: str, stated: float, implied: float) -> None:
    if not math.isclose(stated, implied, rel_tol=_ROUNDING, abs_tol=1e-12):
        raise FieldError(
            key, f"is {stated:g}, but the other keys make it {implied:.4g}; correct or remove it"
        )


def _truncated(whole: Distribution, lower: float | None, upper: float | None) -> Distribution:
    if lower is None and upper is None:
        return whole
    lower, upper = -np.inf if lower is None else lower, np.inf if upper is None else upper
    if isinstance(whole, Constant) and lower <= whole.mean <= upper:
        return whole
    return Truncated(whole, lower, upper)
