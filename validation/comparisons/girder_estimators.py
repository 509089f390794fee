"""The ways in which a girder's calibration saves solves, each against plain samples."""

import math
from functools import partial

import numpy as np
from scipy import special

from composite_fe.beam import Beam
from reliability import Group, Gumbel, Lognormal, RandomVector
from reliability.loads import LoadSequence
from reliability.members import RandomGirder
from reliability.methods import quantile
from validation.random_girders import random_girder, usual_scatter
from validation.records import Comparison
from validation.reference_girders import girder

TITLE = "Girders: fewer solves against plain samples"
METHOD = """
Each case uses one way to save solves, on a girder with 21 connectors or, for the corrected coarse
model, on one of `validation/random_girders.py` whose steel and concrete scatter too. The reference
is the quantile at β = 2.5 of 60,000 plain samples of the beam model, with every connector's
capacity and every pulse drawn and solved. Its probability is known to 5 %. `quantile` runs with 30
seeds to a CoV of 0.15. The first row of a case compares their mean with the reference, within 3.5
standard errors of both. The second gives the share of 95 % intervals that hold the reference, which
its own error lowers to about 0.93.

Plain samples cannot test the default CoV of 0.05. There the corrected coarse model stands against
20,000 importance samples of the beam model, at β = 3.04, and each interval is widened by theirs.
"""

_BETA, _PLAIN, _SEEDS, _COV, _ROWS = 2.5, 60_000, 30, 0.15, 21
_FAR_BETA, _WEIGHTED = 3.04, 20_000
_STRENGTH, _SLIP = "connectors.resistance", "connectors.slip_limit"
_SLOW_GIRDERS = {
    "cracks and falling connectors": 24,
    "elastic coupling bars": 51,
    "perfect hinges": 106,
}
_SLOW, _FAST = Gumbel(30, cov=0.3), Gumbel(100e3, cov=0.3)


def _cases() -> dict[str, tuple[Beam, dict[str, object]]]:
    ductile, brittle = girder(rows=_ROWS), girder(rows=_ROWS, law="brittle", slip_limit=None)
    mean = float(np.mean(ductile.connectors.resistance))
    strengths = {_STRENGTH: Group(Lognormal(mean, cov=0.1), _ROWS, correlation=0.2)}
    both = strengths | {_SLIP: Group(Lognormal(6, cov=0.25), _ROWS)}
    onward = {"after_rupture": "continue"}
    loads = [{"type": "uniform", "value": 30}, {"type": "point", "value": 100e3, "at": 3000}]
    return {
        "Slip capacities integrated out": (ductile, both),
        "One solve for many model uncertainties": (
            ductile,
            both | {"model_uncertainty.resistance": Lognormal(1, cov=0.05)},
        ),
        "Past the first rupture, picked by it": (ductile.replaced(onward), both),
        "Brittle, picked by the first rupture": (
            brittle.replaced(onward),
            {_STRENGTH: Group(Lognormal(2 * mean, cov=0.1), _ROWS, correlation=0.2)},
        ),
        "Load sequences, milder intervals skipped": (
            Beam.parse(ductile.model_dump() | {"loads": loads}),
            both
            | {"loads.0.value": LoadSequence(_SLOW, 3), "loads.1.value": LoadSequence(_FAST, 3)},
        ),
        **{f"Coarse model corrected: {name}": _slow(seed) for name, seed in _SLOW_GIRDERS.items()},
    }


def _slow(seed: int) -> tuple[Beam, dict[str, object]]:
    beam = random_girder(seed)
    return beam, usual_scatter(beam, materials=True)


def _plain(beam: Beam, variables: dict[str, object], count: int) -> np.ndarray:
    sequences = {p: v for p, v in variables.items() if isinstance(v, LoadSequence)}
    steady = RandomVector({p: v for p, v in variables.items() if p not in sequences})
    model, samples = RandomGirder(beam, variables), steady.sample(count, seed=1)
    if not sequences:
        return model.load_factors(samples)
    pulses = RandomVector({path: each.pulse for path, each in sequences.items()})
    return np.min(
        [model.load_factors(samples | pulses.sample(count, seed=s)) for s in (2, 3, 4)], 0
    )


def _rows(name: str, beam: Beam, variables: dict[str, object]) -> list[Comparison]:
    factors, probability = _plain(beam, variables, _PLAIN), special.ndtr(-_BETA)
    spread = 1 + np.array([-2, 0, 2]) / math.sqrt(probability * _PLAIN)
    low, reference, high = np.quantile(factors, probability * spread)
    problem = RandomGirder(beam, variables).problem()
    results = [
        quantile(problem.limit_state, problem.declared, beta=_BETA, seed=seed, target_cov=_COV)
        for seed in range(_SEEDS)
    ]
    values = np.array([result.value for result in results])
    error = math.hypot((high - low) / 4, values.std(ddof=1) / math.sqrt(_SEEDS))
    share = np.mean([r.interval[0] <= reference <= r.interval[1] for r in results])
    quantity = f"Load factor, {np.median([r.evaluations for r in results]):.0f} evaluations"
    return [
        Comparison(name, quantity, float(reference), float(values.mean()), 3.5 * error),
        Comparison(name, "Intervals that hold it", 0.95, float(share), 0.16),
    ]


def _precise_rows(name: str, seed: int) -> list[Comparison]:
    """At the default CoV, where the correction's error counts."""
    problem = RandomGirder(*_slow(seed)).problem()
    estimate = partial(quantile, problem.limit_state, problem.declared, beta=_FAR_BETA)
    reference = estimate(samples=_WEIGHTED, seed=_SEEDS)
    results = [estimate(seed=seed) for seed in range(_SEEDS)]
    values, own = np.array([r.value for r in results]), np.ptp(reference.interval) / 2
    error = math.hypot(own / 1.96, values.std(ddof=1) / math.sqrt(_SEEDS))
    widths = np.hypot([np.ptp(r.interval) / 2 for r in results], own)
    share, name = np.mean(abs(values - reference.value) <= widths), f"Default CoV: {name}"
    return [
        Comparison(name, "Load factor", reference.value, float(values.mean()), 3.5 * error),
        Comparison(name, "Intervals that hold it", 0.95, float(share), 0.13),
    ]


def compare() -> list[Comparison]:
    rows = [row for name, case in _cases().items() for row in _rows(name, *case)]
    return rows + [row for each in _SLOW_GIRDERS.items() for row in _precise_rows(*each)]


def compare_quickly() -> list[Comparison]:
    return []
