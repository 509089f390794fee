"""Importance sampling around the design points of a model's failure modes."""

import math

import numpy as np
from scipy import special

from reliability.methods.aim import Aim
from reliability.methods.options import Settings
from reliability.methods.problem import StandardProblem
from reliability.methods.sampling.independent import SCREENED_WEIGHT, Screen
from reliability.methods.sampling.mixture import Mixture
from reliability.methods.sampling.sampler import PILOT, Sampler
from reliability.methods.search.modes import ModeSearch

# Design points explain a sample whose variance is within this multiple of that for one plane, and
# one more with each attempt. Beyond it, sampling on costs more than the blind search.
_TOLERATED_VARIANCE, ATTEMPTS = 4.0, 4
_FIRST = 120, 800  # samples: fewer cannot show that, and more would be lost if it fails
_HEAVY = 0.1  # the share of the probability in one sample that points to a missed design point
_PLAIN_SHARE = 0.04  # of a quantile's samples, to show a plateau above the design points
# How many times faster a sample's odds fall past the threshold than the probability rises. For a
# quantile, slowly enough to leave a curve around it; for a probability, fast.
_DECAY = 2.5, 12.0


def sample_around(
    search: ModeSearch,
    problem: StandardProblem,
    aim: Aim,
    options: Settings,
    screened: bool,
    attempts: int,
) -> Sampler | None:
    """A sample of `problem` that shows the points of `search` to suffice, or None.

    If `screened`, they are those of its lower bound, which also picks the samples to evaluate.
    """
    plain = Mixture.around(np.zeros((1, problem.dimension)), np.zeros(1))

    def around_points() -> Mixture:
        centres, log_shares = search.centres()
        return (
            Mixture.around(np.array(centres), log_shares) if centres and search.sign > 0 else plain
        )

    size = round(float(np.clip(3 / options.cov**2, *_FIRST)))
    # Where the iteration did not settle, only samples can show what the points are worth.
    least = (
        _FIRST[0]
        if search.points and search.points[0].smooth and not search.has_stalled
        else _FIRST[1]
    )
    mixture, screen, limit = around_points(), None, options.limit(problem)
    if screened and search.points and search.sign > 0:
        rate = max(search.points[0].distance, 1.0) / search.slope(search.points[0])
        threshold = search.problem.threshold - problem.threshold
        log_pf = float(special.log_ndtr(-search.index))
        size, screen = 3 * size, Screen(threshold, rate * _DECAY[aim.beta is None], log_pf)
    for attempt in range(attempts):
        density = mixture if aim.beta is None else mixture.blended(plain, _PLAIN_SHARE)
        sampler = Sampler(problem, aim, options, density, PILOT, attempt, 0, screen=screen)
        # A family is worth several samples.
        first = max(size // 2 if sampler.copies > 1 else size, least)
        sampler.draw(min(first << attempt // 2, limit))
        # Heavy samples may come late, so the proof holds to the end.
        for is_final in (False, True):
            sample, tally = sampler.sample, sampler.tally
            failing = sample.failing(sampler.threshold)
            news = search.sign > 0 and search.follow_heavy(*failing, _HEAVY)
            # One plane gives a squared CoV of about 1 + 1.25 β for each sample.
            ideal = 1 + 1.25 * max(tally.beta, 0.0) + (SCREENED_WEIGHT / 2 if screen else 0)
            tolerated = (_TOLERATED_VARIANCE + attempt) * ideal
            if news or not (
                tally.cov**2 * tally.count < tolerated or aim.is_resolved(sample, tally)
            ):
                break
            if is_final:
                return sampler.to_target()
            sampler.to_target(min(round(min(tolerated, 1e3) / options.cov**2), limit))
        screen = sampler.screen
        # A bound that lies too far below is no guide.
        if not len(sample.values) or (
            screen and sampler.threshold > problem.lower_bound().at_origin()
        ):
            return None
        # A sample that falls short of failure leads on with its lowest tenth.
        points, weights = sample.failing(max(sampler.threshold, np.quantile(sample.values, 0.1)))
        if not len(points):
            return None
        # A few heavy samples would pull the centres anywhere.
        weights = np.minimum(weights, np.sort(weights)[-math.isqrt(len(weights))])
        axes = np.vstack([search.named_axes(), search.centre])
        mixture = (around_points() if news else mixture).moved(points, weights, axes)
    return None
