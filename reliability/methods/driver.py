"""The one way from a limit state to a sampled probability or quantile."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from reliability.arrays import FloatArray
from reliability.errors import NoAnswerError
from reliability.methods.aim import Aim, just_above
from reliability.methods.correction import Approximation, Correcting
from reliability.methods.options import Settings
from reliability.methods.problem import StandardProblem
from reliability.methods.sampling.around_modes import ATTEMPTS, sample_around
from reliability.methods.sampling.mixture import Mixture
from reliability.methods.sampling.proposal import Proposal
from reliability.methods.sampling.sampler import FINAL, FIRST_RUN, SUBSET, Sampler
from reliability.methods.sampling.tally import FEWEST_FAILURES, Tally
from reliability.methods.search.global_search import Search
from reliability.methods.search.inverse import search_at_index
from reliability.methods.search.modes import ModeSearch

Method = Literal["auto", "importance", "adaptive", "subset", "monte-carlo"]

_COMMON = 0.05  # from this probability on, plain sampling is as cheap as any
_COMMON_INDEX = 1.0  # the same for a first-order β, which may be too low
_REMOTE_INDEX = 5.5  # beside a quantile, a higher β is not worth more than two attempts
_CROSS_CHECK = 0.999  # the confidence at which two estimates differ; lower costs needless runs
# For a quantile, the density is fitted to an event that is likelier by about the first factor, so
# that it contains the quantile's interval. Beyond the second it would waste too many samples.
_WIDER, _WIDEST = 2.5, 10.0
_MOST_THRESHOLDS = 8  # each gains at least a factor of a hundred
# Shares of the probability, from which there is no answer: for failure that sampling does not
# reach, and for where the limit state is undefined, which is then more than the usual error.
_MOST_NEGLECTED, _MOST_UNDEFINED = 0.5, 0.05


class Estimation:
    """Samples `problem` until `aim` is known, and leaves the estimate in `sampler`.

    `steps` says what was done. If `is_survival`, nearly every sample fails, and the estimate is of
    the opposite. `unseen` is a probability that the samples leave out and the interval must allow
    for: of failure out of their reach, and of the limit state having no value.

    It may sample one of the given `approximations` and correct that. The attribute of that name
    then holds it.
    """

    def __init__(
        self,
        problem: StandardProblem,
        aim: Aim,
        method: Method,
        options: Settings,
        approximations: Sequence[Approximation] = (),
    ) -> None:
        self.approximations: Sequence[Approximation] = ()
        self.problem, self.aim, self.method, self.options = problem, aim, method, options
        self.search: Search | None = None
        self.steps: list[str] = []
        self.warnings: list[str] = []
        self.is_survival, self.unseen = False, 0.0
        try:
            self.sampler = self._sample(approximations)
        except NoAnswerError:
            problem.require_defined()
            raise
        if self.sampler.method == "importance" or aim.beta is not None:
            self._require_failures()
        if problem.account.undefined:
            self._bound_undefined()

    def _sample(self, approximations: Sequence[Approximation]) -> Sampler:
        problem, aim, options = self.problem, self.aim, self.options
        if self.method == "subset":
            found = Sampler(problem, aim, options, "subset", SUBSET).to_target()
            levels = f"{found.levels} level(s) of {found.tally.count} samples"
            self.steps.append(f"Ran subset simulation through {levels}.")
            return found
        if self.method == "monte-carlo" or (aim.beta is not None and aim.probability >= _COMMON):
            return self._plain(problem)
        if approximations:
            correcting = Correcting(problem, aim, options, self._by_modes)
            if found_cheaply := correcting.sample(approximations):
                self.approximations = correcting.chosen
                return found_cheaply
            self.search = None
        if self.method != "adaptive" and (found_directly := self._by_modes(problem)):
            return found_directly[0]
        if aim.beta is not None:
            return self._cross_checked(self._first_run())
        if self.method != "adaptive":
            self.search = Search(problem, options.progress).run(options.starts(problem))
        return self._by_probability(self.search)

    def _plain(self, problem: StandardProblem) -> Sampler:
        found = Sampler(problem, self.aim, self.options, None, FINAL, 0).to_target()
        tally = found.tally
        self.steps.append(f"Drew {tally.count} plain samples, of which {tally.failures} failed.")
        return found

    def _first_run(self) -> Sampler:
        """One run of subset simulation, as large as the cost of the limit state allows."""
        first = Sampler(self.problem, self.aim, self.options, "subset", FIRST_RUN)
        return first.draw(self.problem.effort.pilot, "subset simulation")

    def _by_modes(self, problem: StandardProblem) -> tuple[Sampler, ModeSearch] | None:
        """Sample around the design points of each failure mode, if they explain what is seen.

        They are sought first on the problem's lower bound, if it has one.
        """
        guides = [problem.lower_bound()] if problem.has_bound else []
        for guide in guides + [problem] * problem.has_modes:
            if found := self._guided(problem, guide):
                return found
        return None

    def _guided(
        self, problem: StandardProblem, guide: StandardProblem
    ) -> tuple[Sampler, ModeSearch] | None:
        aim, options, screened = self.aim, self.options, guide is not problem
        starts, is_beside_quantile = options.starts(problem), aim.farthest < Aim.farthest
        if aim.beta is not None:
            search = search_at_index(guide, aim, options.progress, starts, ModeSearch)
        else:
            self.search = search = ModeSearch(guide, options.progress).run(starts)
            # Beside a quantile, an index far out on either side is not worth the blind search.
            too_low = search.index < -2 * _COMMON_INDEX and not screened
            if is_beside_quantile and (search.index > aim.farthest or too_low):
                raise NoAnswerError(f"no failure mode has its β between −2 and {aim.farthest:g}")
            if search.index < _COMMON_INDEX:
                return None if screened or too_low else (self._plain(problem), search)
        is_remote = is_beside_quantile and search.index > _REMOTE_INDEX
        found = sample_around(search, problem, aim, options, screened, 2 if is_remote else ATTEMPTS)
        if found is None and is_remote:
            raise NoAnswerError(f"the design points do not explain a β above {_REMOTE_INDEX}")
        if found is None:
            return None
        self.search = search
        self.steps += ["The first rupture showed which samples to follow further."] * screened
        self.steps.append(
            "Looked for each failure mode, and drew "
            f"{found.tally.count} samples around the design points."
        )
        return found, search

    def _by_probability(self, search: Search | None) -> Sampler:
        if search is not None and self.method == "importance":
            if search.sign < 0:
                return self._plain(self.problem)
            search.require_nearest()
            return self._final(self._prepared(0.0, None))
        first = self._first_run()
        if search and search.sign < 0 and search.points and first.tally.pf > 1 - _COMMON:
            self.is_survival, self.problem, search.sign = True, search.problem, 1.0
            return self._by_probability(search)
        if first.tally.pf >= _COMMON:
            return self._plain(self.problem)
        if first.tally.failures or (search and search.sign > 0 and len(search.centres()[0])):
            return self._cross_checked(first)
        if search and search.sign < 0:
            raise NoAnswerError(
                "the limit state fails with every variable at its median, but no sample does. "
                "Check it for a jump or a pole there"
            )
        self.steps.append(f"Subset simulation found no failure in {first.levels} level(s).")
        return first

    def _prepared(self, threshold: float, failing: FloatArray | None) -> Proposal:
        """A density for the values below `threshold`, from design points, chains and pilots."""
        problem = self.problem.shifted(threshold)
        if self.aim.beta is not None:
            known = [point.u for point in self.search.points] if self.search else []
            self.search = Search(problem, self.options.progress)
            self.search.run([*known, *self.options.starts(problem)])
        return Proposal(problem, self.search, self.options, self.aim).learn(failing)

    def _aimed(self, first: Sampler) -> Proposal:
        """For a quantile, the threshold moves until what lies below is a little too likely."""
        sample, wanted = first.sample, self.aim.probability
        if self.aim.beta is None:
            return self._prepared(0.0, sample.failing()[0])
        threshold, above = math.inf, None
        for _ in range(_MOST_THRESHOLDS):
            value = min(sample.quantile(_WIDER * wanted), float(sample.values.max()))
            on_plateau = (
                above is not None
                and 0 < threshold - value <= 2 * self.aim.resolution + math.ulp(value)
            )
            threshold = value - self.aim.resolution if on_plateau else just_above(value)
            proposal = self._prepared(threshold, sample.failing(threshold)[0])
            sample = proposal.pilot.shifted(threshold)
            excess = sample.probability(threshold) / wanted
            if excess < _WIDEST and (on_plateau or excess > 1):
                break
            above = proposal.mixture if excess > 1 else above
        else:
            raise NoAnswerError(
                f"the search for the value at β = {self.aim.beta:g} does not settle"
            )
        if on_plateau and above is not None:
            proposal.mixture = proposal.mixture.blended(above, 0.3)
        return proposal

    def _draw(self, mixture: Mixture, attempt: int, limit: int | None = None) -> Sampler:
        sampler = Sampler(self.problem, self.aim, self.options, mixture, FINAL, attempt)
        return sampler.to_target(limit)

    def _final(self, proposal: Proposal, found: Sampler | None = None) -> Sampler:
        """Accept the samples, unless too much failure lies where they do not reach."""
        if found is None:
            found = self._draw(proposal.mixture, 2)
            proposal.check(found.tally)
        self.steps += proposal.steps(found.tally.count)
        what = (
            "the limit state also fails in places that sampling does not reach, which add roughly "
            f"{100 * proposal.neglected:.0f} % to the failure probability"
        )
        if proposal.neglected > _MOST_NEGLECTED:
            raise NoAnswerError(
                f"{what}. Make the margin fall steadily towards each way of failing, or use the "
                "method monte-carlo"
            )
        self.warnings += [f"{what}; the interval allows for that"] * proposal.is_notable
        self.unseen = proposal.neglected * (
            found.tally.pf if self.aim.beta is None else self.aim.probability
        )
        return found

    def _cross_checked(self, first: Sampler) -> Sampler:
        """Importance sampling. If subset simulation finds more, learn from further runs and repeat;
        if that does not help, or the weights are too uneven, subset simulation decides."""
        if self.method != "auto":
            return self._final(self._aimed(first))
        options, size = self.options, first.tally.count
        # Importance sampling may take what subset simulation would, and enough to judge it by.
        limit = options.limit(self.problem)
        if options.samples is None and first.tally.failures:
            cost = size * first.levels * max(first.tally.cov / options.cov, 1.0) ** 2
            limit = min(max(round(cost), 20_000), limit)
        for attempt in range(2):
            proposal = self._aimed(first)
            found = self._draw(proposal.mixture, attempt, limit)
            if proposal.check(found.tally) or not (
                found.is_settled or limit == options.limit(self.problem)
            ):
                break
            for _ in range(3 * _exceeds(first.tally_at(found.threshold), found.tally)):
                first.draw(size, "subset simulation")
            if not _exceeds(first.tally_at(found.threshold), found.tally):
                return self._compared(self._final(proposal, found), first)
        subset = Sampler(self.problem, self.aim, options, "subset", SUBSET).to_target()
        # A large estimate rests on failures that were seen, so it is the smaller one that errs.
        tally, check = found.tally, subset.tally_at(found.threshold)
        precise = (
            subset.tally.cov < 2 * options.cov
            and check.pf > tally.pf * proposal.neglected * proposal.is_notable
        )
        if _exceeds(tally, check) or not (
            precise or (_exceeds(check, tally) and not proposal.is_notable)
        ):
            return self._compared(self._final(proposal), subset)
        self.steps += [
            f"Importance sampling gave pf = {tally.pf:.2g}, but did not cover the failure well.",
            f"The result is that of subset simulation, with {subset.tally.count} samples a level.",
        ]
        return subset

    def _compared(self, found: Sampler, subset: Sampler) -> Sampler:
        check = subset.tally_at(found.threshold)
        figure = f"pf = {check.pf:.2g} (coefficient of variation {check.cov:.2f})"
        verdict = f"agrees, with {figure}"
        if not check.failures:
            verdict = "did not reach failure, so there is no cross-check"
        elif _exceeds(found.tally, check):
            verdict = f"gives only {figure}: it misses failures that the search found"
        self.steps.append(f"Subset simulation {verdict}.")
        return found

    def _require_failures(self) -> None:
        """Refuse a weighted estimate that rests on next to nothing: it has no interval to trust."""
        tally, beta = self.sampler.tally, self.aim.beta
        if tally.effective_failures >= FEWEST_FAILURES:
            return
        if beta is None:
            raise NoAnswerError(
                f"importance sampling did not converge: of {tally.count} samples, fewer than "
                f"{FEWEST_FAILURES} carry the whole estimate. Allow more samples, or use the "
                "method subset"
            )
        if not self.aim.on_plateau(self.sampler.sample):
            raise NoAnswerError(
                f"{tally.count} samples do not settle the value at β = {beta:g}; allow more "
                "samples, or choose another method"
            )

    def _bound_undefined(self) -> None:
        """Where the limit state has no value is an event too, whose probability is sampled."""
        problem, tally = self.problem, self.sampler.tally
        known = (
            self.aim.probability if self.aim.beta is not None else tally.pf or tally.interval()[1]
        )
        rough = replace(self.options, samples=None, target_cov=0.2, max_samples=None, start=())
        event = problem.undefined_event()
        try:
            search = Search(event)
            search.follow(np.array(problem.account.undefined))
            proposal = Proposal(event, search.run(), rough, Aim()).learn(None)
            found = Sampler(event, Aim(), rough, proposal.mixture, FINAL, 0).to_target(40_000)
            proposal.check(found.tally)
        finally:
            problem.account.counts["evaluations"] += event.evaluations
        self.unseen += (bound := found.tally.interval()[1] * (1 + proposal.neglected))
        if bound > _MOST_UNDEFINED * min(known, 1 - known):
            problem.require_defined()
        self.warnings.append(
            f"the limit state is undefined with a probability below {bound:.2g}, for "
            f"example at {problem.undefined_point()[0]}; that is left out, and the interval "
            "allows for it"
        )

    def precision_warnings(self) -> list[str]:
        """Of an estimate that is less precise than was asked, or than is of use."""
        tally, options = self.sampler.tally, self.options
        if self.sampler.is_settled or not tally.failures:
            return []
        if options.samples is None:
            return [
                f"sampling stopped at {tally.count} samples with a coefficient of variation of "
                f"{tally.cov:.2g}, short of the target {options.cov:g}; raise max_samples"
            ]
        rough = f"the estimate is rough, with a coefficient of variation of {tally.cov:.2g}"
        return [f"{rough}; draw more samples"] * (tally.cov > 0.3)


def _exceeds(first: Tally, second: Tally) -> bool:
    """Whether the first estimate is larger than chance explains."""
    if not first.failures or not second.failures:
        return first.failures > 0
    width = math.hypot(first.log_half_width(_CROSS_CHECK), second.log_half_width(_CROSS_CHECK))
    return first.log_pf - second.log_pf > width
