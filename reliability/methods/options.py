"""The options that the sampling methods share."""

import numbers
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import TypedDict

import numpy as np

from composite_fe_shared.messages import offer
from reliability.arrays import FloatArray, Progress
from reliability.errors import ProblemError
from reliability.methods.problem import StandardProblem
from reliability.methods.results import DesignPoint
from reliability.methods.sampling.moves import Moves

DEFAULT_SEED = 0
DEFAULT_COV = 0.05


class Options(TypedDict, total=False):
    """The keywords of the sampling methods.

    Sampling goes on until the estimate's coefficient of variation is `target_cov` (0.05) or it
    rests on `max_samples` independent samples; `samples` fixes their number instead. Intervals hold
    at `confidence` (0.95). The same `seed` (0) gives the same numbers with or without an
    `executor`. The search begins at `start`, the design points of a similar problem.
    """

    seed: int
    samples: int | None
    target_cov: float | None
    max_samples: int | None
    confidence: float
    executor: Executor | None
    progress: Progress | None
    start: Sequence[DesignPoint]


@dataclass(frozen=True)
class Settings:
    """Validated `Options`, and what only the package sets.

    That is the `moves` of subset simulation, the least number of `runs` that it is split into, and
    a `key` that tells the random streams of several estimates apart.
    """

    seed: int = DEFAULT_SEED
    samples: int | None = None
    target_cov: float | None = None
    max_samples: int | None = None
    confidence: float = 0.95
    executor: Executor | None = None
    progress: Progress | None = None
    start: Sequence[DesignPoint] = ()
    moves: type[Moves] = Moves
    runs: int = 1
    key: tuple[int, ...] = ()

    @classmethod
    def of(cls, keywords: Options, method: str = "auto") -> "Settings":
        """Refuses unknown options, and those that `method` would ignore."""
        known = list(Options.__annotations__)
        for name in keywords.keys() - set(known):
            raise TypeError(f"there is no option {name}; {offer(name, known)}")
        idle = ("start",) * (method in ("monte-carlo", "subset", "adaptive"))
        for name in ("samples", "target_cov", "max_samples") if method == "form" else idle:
            if keywords.get(name):
                raise ProblemError(f"{name} has no effect with the method {method}; remove it")
        return cls(**keywords)

    def __post_init__(self) -> None:
        for name, least in (("seed", 0), ("samples", 10), ("max_samples", 10)):
            value = getattr(self, name)
            if (value is not None or name == "seed") and not (
                isinstance(value, numbers.Integral) and int(value) >= least
            ):
                raise ProblemError(f"{name} must be a whole number from {least} on, not {value!r}")
        for name in ("target_cov", "max_samples"):
            if self.samples is not None and getattr(self, name) is not None:
                raise ProblemError(f"{name} has no effect with a fixed number of samples; give one")
        for name in ("target_cov", "confidence"):
            if (value := getattr(self, name)) is not None and not 0 < value < 1:
                raise ProblemError(f"{name} must lie between 0 and 1, not {value!r}")
        if not all(isinstance(point, DesignPoint) for point in self.start or ()):
            raise ProblemError("start must be the design_points of a result")

    @property
    def cov(self) -> float:
        return self.target_cov or DEFAULT_COV

    def limit(self, problem: StandardProblem, by_levels: bool = False) -> int:
        """The most samples of the estimate. One that starts many levels costs ten times as much."""
        default = problem.effort.most // (10 if by_levels else 1)
        return self.samples or self.max_samples or default

    def starts(self, problem: StandardProblem) -> list[FloatArray]:
        """The points of `start` that matter, in the standard normal space of `problem`."""
        points = [point for point in self.start or () if point.share > 0.002]
        return [abs(point.beta) * problem.direction(point._normals) for point in points]

    def stream(self, *key: int) -> np.random.SeedSequence:
        """The seed of one piece of work: what `SeedSequence.spawn` gives at that place."""
        return np.random.SeedSequence(self.seed, spawn_key=(*self.key, *key))

    def report(self, stage: str, done: int, total: int | None = None) -> None:
        if self.progress is not None:
            self.progress(stage, done, total)
