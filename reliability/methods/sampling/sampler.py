"""Sampling in chunks with seeds of their own: bounded memory, and the same numbers anywhere."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Literal, Self

import numpy as np

from reliability.errors import ProblemError
from reliability.methods.aim import Aim
from reliability.methods.options import Settings
from reliability.methods.problem import Account, StandardProblem
from reliability.methods.sampling.independent import Screen, draw_independent
from reliability.methods.sampling.mixture import Mixture
from reliability.methods.sampling.moments import RunningMoments
from reliability.methods.sampling.sample import WeightedSample, joined
from reliability.methods.sampling.subset import run_levels
from reliability.methods.sampling.tally import Tally

FINAL, PILOT, FIRST_RUN, SUBSET, BLIND, CORRECTION = range(6)  # keys of the random streams
_IN_FLIGHT = 64
# Bounds on memory, in numbers: for a chunk, and for a run of subset simulation or the kept sample.
_CHUNK_NUMBERS, _KEPT_NUMBERS = 2**19, 2**22
_KEPT_CHEAP_SAMPLES = 2**16  # keeping more takes a good part of the time of drawing them
_FEWEST_IN_A_LEVEL = 100  # ten chains
_COPIES = 12  # in a family; more take memory and leave little variance to remove

_Task = Callable[[StandardProblem, np.random.Generator, int], WeightedSample]
_Job = tuple[np.random.SeedSequence, int, bool]


def _chunk(task: _Task, problem: StandardProblem, job: _Job) -> tuple[WeightedSample, Account]:
    problem, (seed, size, with_points) = problem.detached(), job
    sample = task(problem, np.random.default_rng(seed), size)
    return sample if with_points else replace(
        sample, points=sample.points[:0].copy()
    ), problem.account


class Sampler:
    """A running estimate from a mixture, from subset simulation, or else from plain samples.

    `tally` is the probability below `threshold`, which for a quantile follows from the sample.
    `key` tells the random streams of different samplers apart.
    """

    def __init__(
        self,
        problem: StandardProblem,
        aim: Aim,
        options: Settings,
        source: Mixture | Literal["subset"] | None,
        *key: int,
        screen: Screen | None = None,
    ) -> None:
        self.problem, self.aim, self.options = problem, aim, options
        self.mixture = source if isinstance(source, Mixture) else None
        self.method = "importance" if self.mixture else "subset" if source else "monte-carlo"
        self.tally, self.threshold = Tally(options.confidence, self.mixture is None), 0.0
        scalable = self.mixture and self.mixture.is_separable and problem.scaling_axes
        self.copies, self.screen = _COPIES if scalable else 1, screen
        self.moments, self.levels = RunningMoments(), 1
        self._seeds = (options.stream(*key, index) for index in count())
        self._room = _KEPT_NUMBERS // (problem.dimension + 3)
        if problem.is_expression:
            self._room = min(self._room, _KEPT_CHEAP_SAMPLES)
        self._parts: list[WeightedSample] = []
        self._planned, self._most_values = 0, 2 * self._room

    @property
    def sample(self) -> WeightedSample:
        """The first samples that fit the memory or, for a quantile, the lowest."""
        self._parts = [joined(self._parts)]
        return self._parts[0]

    @property
    def is_settled(self) -> bool:
        return self.tally.cov <= self.options.cov or self.aim.is_resolved(self.sample, self.tally)

    def tally_at(self, threshold: float) -> Tally:
        """For comparing two estimates of the same aim."""
        same = threshold == self.threshold
        return self.tally if same else self.sample.tally(threshold, self.options.confidence)

    def to_target(self, limit: int | None = None) -> Self:
        """Sample until the options are met, or until there are `limit` samples."""
        options, is_subset = self.options, self.method == "subset"
        limit = limit or options.limit(self.problem, is_subset)
        if limit < (fewest := _FEWEST_IN_A_LEVEL if is_subset else 1):
            raise ProblemError(f"subset simulation needs at least {fewest} samples for each level")
        first = self.problem.effort.first // (4 if self.problem.has_modes else 1)
        first = max(4000, 1000 * options.runs) if is_subset else first
        if options.samples or not self.tally.count:
            self.draw((options.samples or min(first, limit)) - self.tally.count)
        while (more := self.tally.still_needed(options.cov, limit)) >= fewest:
            hopeless = is_subset and self.aim.beta is None and not self.tally.failures
            if hopeless or self.aim.is_resolved(self.sample, self.tally):
                break
            self.draw(more)
        return self

    def draw(self, size: int, stage: str = "sampling") -> Self:
        """Add `size` independent samples, or for subset simulation as many in each level."""
        done, total = self._planned, self._planned + size
        for chunk, account in self._run(self._jobs(size)):
            self.problem.account.add(account)
            if self.method == "subset":
                self.levels = max(self.levels, round(account.counts["samples"] / chunk.draws))
                self.tally.binomial &= self.levels == 1
            if len(chunk.points) == len(chunk.values):
                self._parts.append(chunk)
            if self.aim.beta is None:
                self.tally.add(chunk.draws, chunk.log_terms(0.0))
            elif sum(len(part.values) for part in self._parts) > self._most_values:
                self._prune()
            if self.method == "monte-carlo":
                self.moments.add(chunk.values)
            self.options.report(stage, done := done + chunk.draws, total)
        if self.aim.beta is not None:
            self.threshold = self.aim.threshold(self.sample)
            self.tally = self.sample.tally(
                self.threshold, self.tally.confidence, self.tally.binomial
            )
        if self.screen is not None and self.tally.failures:
            log_pf = self.tally.log_pf if self.aim.beta is None else self.aim.log_rarest
            self.screen = Screen(self.threshold, self.screen.decay, log_pf)
        return self

    def conclude(self, sample: WeightedSample) -> None:
        """End with `sample`, the corrected one, in the place of what was drawn."""
        self._parts, self.threshold = [sample], self.aim.threshold(sample)
        self.tally = sample.tally(self.threshold, self.tally.confidence)

    def _prune(self) -> None:
        """Drop the upper half, but nothing that a quantile's interval could reach."""
        sample = self.sample
        reach = sample.quantile(5 * self.aim.probability) + self.aim.resolution
        sample = sample.up_to(max(float(np.median(sample.values)), reach))
        self._parts = [replace(sample, points=sample.points[: self._room])]
        self._most_values = 2 * max(len(sample.values), self._room)

    def _jobs(self, total: int) -> Iterator[_Job]:
        problem, copies = self.problem, self.copies
        if self.method == "subset":
            largest = min(20_000, max(_KEPT_NUMBERS // problem.dimension, 500))
            parts = max(math.ceil(total / largest), min(self.options.runs, total // 500))
            sizes = ((total + index) // parts for index in range(parts))
        else:
            width = max(problem.dimension, len(self.mixture.shares) if self.mixture else 0)
            largest = min(2**13 if problem.is_expression else 2**12, _CHUNK_NUMBERS // width)
            largest = min(largest, _KEPT_NUMBERS // (2 * copies * width))
            # A model spreads a chunk over the cores itself, and pays for each call.
            size = max(1, min(max(total // 32, 1000 if problem.has_modes else 250), largest))
            sizes = (min(size, total - start) for start in range(0, total, size))
        for rows in sizes:
            wanted = self.aim.beta is not None or not self._planned
            self._planned += rows
            yield next(self._seeds), rows, wanted or self._planned * copies <= self._room

    def _run(self, jobs: Iterator[_Job]) -> Iterator[tuple[WeightedSample, Account]]:
        """In order, wherever they are computed."""
        task: _Task = partial(
            draw_independent, mixture=self.mixture, copies=self.copies, screen=self.screen
        )
        if self.method == "subset":
            task = partial(run_levels, aim=self.aim, kind=self.options.moves)
        if (executor := self.options.executor) is None:
            yield from (_chunk(task, self.problem, job) for job in jobs)
            return
        pending: deque[Future[tuple[WeightedSample, Account]]] = deque()
        portable = self.problem.detached()
        try:
            for job in jobs:
                pending.append(executor.submit(_chunk, task, portable, job))
                if len(pending) >= _IN_FLIGHT:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            for future in pending:
                future.cancel()
