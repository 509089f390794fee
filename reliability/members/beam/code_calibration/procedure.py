"""From a family of girders to its γ_V: design them all, sample each once, then try the rules."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar, get_args

from scipy import special

from composite_fe.beam import ultimate_loads
from composite_fe.beam.interface import ConnectionTable
from composite_fe.errors import InputError
from composite_fe_shared.threads import core_count
from reliability.arrays import Progress
from reliability.batches import as_finished, processes
from reliability.errors import NoAnswerError, ProblemError
from reliability.members.beam.calibration.procedure import CODE_FACTOR, TARGET_BETA, check_target
from reliability.members.beam.code_calibration.conclusion import Conclusion
from reliability.members.beam.code_calibration.designs import DesignCase
from reliability.members.beam.code_calibration.girder_results import girder_result
from reliability.members.beam.code_calibration.inputs import ConnectionRule, FamilyGirder, Objective
from reliability.members.beam.code_calibration.objectives import FamilyAim
from reliability.members.beam.code_calibration.results import CodeCalibration
from reliability.members.beam.code_calibration.sampling import (
    SampledGirder,
    SamplingTask,
    sample_girder,
)
from reliability.members.beam.code_calibration.sizing import with_lightest_profile
from reliability.methods.options import DEFAULT_COV, DEFAULT_SEED, Settings

_Item = TypeVar("_Item")
_Outcome = TypeVar("_Outcome")
Designed = tuple[DesignCase, ConnectionTable]

# γ_V is tried up to this multiple of today's. A wider range costs counts that no code asks for.
_REACH = 2.0
# β is sampled, and not extrapolated, for every design between these multiples of today's factor.
_COVERED = 0.8, 1.3
_MOST_REFUSALS = 10
_LOST = SampledGirder(None, error="the workers that tried this girder died")


@dataclass(frozen=True, kw_only=True)
class Procedure:
    """The steps of `calibrate_code`, which a study takes one by one to save what is finished."""

    beta: float
    alpha: float | None
    code_factor: float
    objective: Objective
    rules: Sequence[ConnectionRule]
    seed: int
    target_cov: float
    confidence: float
    executor: Executor | None = None
    progress: Progress | None = None

    @property
    def _reach(self) -> float:
        return max([_REACH * self.code_factor, *(rule.gamma_v for rule in self.rules)])

    def aim(self, designed: Iterable[Designed]) -> FamilyAim:
        alphas = {self.alpha or case.alpha for case, _ in designed}
        if len(alphas) > 1:
            raise InputError(
                "scatter.loads: is random for some girders and fixed for others, so they have no "
                "one target; calibrate the two views one after the other"
            )
        errors = float(special.ndtri((1 + self.confidence) / 2))
        return FamilyAim(self.beta * min(alphas, default=1.0), self.objective, self._reach, errors)

    @contextmanager
    def on_cores(
        self, girders: Sequence[FamilyGirder], workers: int | None
    ) -> Iterator["Procedure"]:
        """With a process for each core, unless it has an executor already."""
        count = 1 if self.executor else min(core_count(workers), len(girders))
        if count > 1:
            ultimate_loads(girders[0].beam)  # compiles once, and not in every process
        with processes(count) as pool:
            yield replace(self, executor=self.executor or pool)

    def design(self, girders: Sequence[FamilyGirder]) -> list[Designed]:
        """Refuses, by name, the girders that cannot be designed."""
        named = [replace(g, name=g.name or f"girder {i}") for i, g in enumerate(girders, start=1)]
        design = partial(_designed, code_factor=self.code_factor, reach=self._reach)
        found = self._in_order("designing", design, named)
        if refusals := [each for each in found if isinstance(each, str)]:
            more = len(refusals) - _MOST_REFUSALS
            lines = refusals[:_MOST_REFUSALS] + [f"and {more} more girders"] * (more > 0)
            raise InputError("\n".join(lines))
        return [each for each in found if not isinstance(each, str)]

    def sample(self, designed: Mapping[_Item, Designed]) -> Iterator[tuple[_Item, SampledGirder]]:
        """As they finish. All have one seed, so no girder's numbers depend on the others."""
        tasks, target = {}, self.aim(designed.values()).target
        for key, (case, table) in designed.items():
            start, low, high = (
                table.design(share * self.code_factor) for share in (1.0, *_COVERED)
            )
            sampling = target, self.target_cov, self.seed
            tasks[key] = SamplingTask(case, table.counts, start, (low, high), *sampling)
        return as_finished(sample_girder, tasks, self.executor, _LOST)

    def conclude(
        self, designed: Sequence[Designed], sampled: Sequence[SampledGirder]
    ) -> CodeCalibration:
        conclusion = Conclusion(designed, sampled, self.aim(designed), self.code_factor)
        girders = self._in_order("slip demands", girder_result, conclusion.girder_tasks())
        return conclusion.result(girders, self.rules)

    def _in_order(
        self, stage: str, function: Callable[[_Item], _Outcome], items: Sequence[_Item]
    ) -> list[_Outcome]:
        finished = as_finished(function, dict(enumerate(items)), self.executor)
        return self.collected(stage, finished, len(items))

    def collected(
        self, stage: str, finished: Iterator[tuple[int, _Outcome]], count: int
    ) -> list[_Outcome]:
        """By their index, with a report of each."""
        found = {}
        for index, outcome in finished:
            found[index] = outcome
            if self.progress is not None:
                self.progress(stage, len(found), count)
        return [found[index] for index in range(count)]


def _designed(girder: FamilyGirder, code_factor: float, reach: float) -> Designed | str:
    """Or the refusal."""
    try:
        if not 0 < girder.weight < math.inf:
            raise InputError(f"weight: must be a positive number, not {girder.weight:g}")
        if girder.sizing is not None:
            case, table = with_lightest_profile(girder, girder.sizing, code_factor, reach)
        else:
            case = DesignCase.of(girder)
            table = case.table(code_factor, reach)
        built = girder.as_built(case.beam)
        if built.scatter is not None and built.scatter.resistance is not None:
            _ = built.strengths  # refuses a formula in the wrong units
        return case, table
    except (InputError, ProblemError, NoAnswerError) as error:
        return f"{girder.name}: {error}"


def calibrate_code(
    girders: Sequence[FamilyGirder],
    *,
    beta: float = TARGET_BETA,
    alpha: float | None = None,
    code_factor: float = CODE_FACTOR,
    objective: Objective = "minimum",
    rules: Sequence[ConnectionRule] = (),
    seed: int = DEFAULT_SEED,
    target_cov: float = DEFAULT_COV,
    confidence: float = 0.95,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> CodeCalibration:
    """One γ_V and a minimum degree of connection with which a family of girders reaches α β.

    The loads stay as given. The connectors are the least even number of evenly spaced rows that
    satisfies EN 1994-1-1, 6.2.1.3 and 6.6.1.2.

    Args:
        girders: The family. One girder alone gives the number of connectors that it needs.
        beta: The target reliability index.
        alpha: Scales `beta`. By default 0.8 if the scatter model fixes the loads at their design
            values (EN 1990, annex C), and else 1.
        code_factor: Today's γ_V.
        objective: "minimum" gives the least γ_V at which no girder falls short, and
            "least-squares" the one that minimises Σ w (β − α β)².
        rules: Further rules whose cost and β are reported.
        seed: Of every estimate. The result does not depend on `workers` or `executor`.
        target_cov: Of the failure probability of today's designs.
        confidence: The level of the intervals.
        workers: Caps the processes; by default one for each core.
        executor: Takes the girders to other machines.
        progress: Is called with the stage, the girders done, and their number.

    Returns:
        The factors, each girder's designs with their β, and what each rule costs.

    Raises:
        InputError: A girder cannot be designed, for instance because it is overloaded.
        ProblemError: An option is out of range.
        NoAnswerError: β could be computed for no girder.

    Example:
        >>> from composite_fe.beam import Beam
        >>> from reliability.members import RandomGirder, Scatter
        >>> beam = Beam(
        ...     length="9 m", spacing="3 m", self_weight=True,
        ...     steel={"profile": "IPE 330", "grade": "S355"},
        ...     slab={"depth": 140, "grade": "C30/37"},
        ...     connectors={"count": 2, "stud": {"diameter": 19, "height": 100}},
        ...     loads=[{"type": "area", "value": 5, "action": "office"}],
        ... )
        >>> girder = FamilyGirder(beam, lambda beam: RandomGirder(beam, scatter=Scatter()))
        >>> [result] = calibrate_code([girder], target_cov=0.2).girders
        >>> result.designed.count, result.designed.governs
        (30, 'minimum-degree')
    """
    check_target(beta, 1.0 if alpha is None else alpha, code_factor)
    if objective not in get_args(Objective):
        raise ProblemError(f'objective must be "minimum" or "least-squares", not {objective!r}')
    Settings(seed, target_cov=target_cov, confidence=confidence)  # refuses bad values
    if not girders:
        raise ProblemError("girders: the family is empty")
    options = Procedure(
        beta=beta,
        alpha=alpha,
        code_factor=code_factor,
        objective=objective,
        rules=rules,
        seed=seed,
        target_cov=target_cov,
        confidence=confidence,
        executor=executor,
        progress=progress,
    )
    with options.on_cores(girders, workers) as procedure:
        designed = procedure.design(girders)
        finished = procedure.sample(dict(enumerate(designed)))
        return procedure.conclude(designed, procedure.collected("girders", finished, len(designed)))
