"""What is known about a system once it is analysed."""

import math
from dataclasses import dataclass, field
from typing import Literal

from scipy import special

from composite_fe_shared.display import Summarised

SystemMethod = Literal["exact", "asymptotic", "enumeration", "sampling"]


@dataclass(frozen=True)
class FailureSequence(Summarised):
    """The likeliest order of failure among those that start with `order[0]`, counted from 0.

    `share` is the part of the system's failures in which that first element is overloaded from the
    start. `log10_probability` is that of the order's box: each element is weaker than its load
    when its turn comes. Boxes overlap. A sampled sequence has no box, and its `share` counts the
    failures that start with that element.
    """

    order: tuple[int, ...]
    share: float
    log10_probability: float | None = None


@dataclass(frozen=True)
class SystemResult(Summarised):
    """The reliability of a system. `pf` underflows at β = 38; `beta` and `log10_pf` do not.

    A sampled result has 95 % intervals and the `cov` of `pf`. An enumerated one has
    `rounding_error`, a bound on the relative error of the smaller of `pf` and 1 − `pf`.
    """

    beta: float
    pf: float = field(init=False)
    log10_pf: float = field(init=False)
    method: SystemMethod
    beta_interval: tuple[float, float] | None = None
    pf_interval: tuple[float, float] | None = None
    cov: float | None = None
    evaluations: int | None = None
    rounding_error: float | None = None
    sequences: tuple[FailureSequence, ...] = ()
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        log_pf = float(special.log_ndtr(-self.beta))
        object.__setattr__(self, "pf", math.exp(log_pf))
        object.__setattr__(self, "log10_pf", log_pf / math.log(10))
