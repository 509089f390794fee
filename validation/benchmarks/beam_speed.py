"""The ultimate load of a girder, timed beside OpenSeesPy."""

from functools import partial

import numpy as np

from composite_fe.arrays import FloatArray
from composite_fe.beam import Beam, ultimate_loads
from composite_fe.beam.interface import field_range
from validation.peers.opensees_fast import SetUp, timed_solve
from validation.peers.opensees_mesh import Mesh
from validation.records import Measurement
from validation.reference_girders import floor_girder
from validation.timing import seconds

TITLE = "Beam: speed against OpenSeesPy"
METHOD = """
The *plain* girder is an IPE 450 of 12 m under a uniform load, with bilinear steel,
parabola-rectangle concrete and 60 elastic-plastic connectors, and ends at their slip limit. The
*crushing* one has 80 connectors and a point load. The *two-span* one has 100 connectors on twice
10 m. The *softening* one has a connector law that falls after 5 mm, and the *past-rupture* one goes
on to a deflection of 1/20 of its span. Each connector's resistance is random (CoV 0.1, ρ = 0.1),
and past rupture its slip capacity too (CoV 0.2). Both programs run on one core, in turns, and the
best of five rounds of processor time counts.

OpenSeesPy has `dispBeamColumn` fibre chords with one element between connectors, `twoNodeLink`
connectors and a banded solver. It is *tuned* for each girder: a search over fibres at Gauss points,
step, tolerance, solver and the elements at a peak of strain gave the fastest set-up that stays
within 0.2 %; on the plain girder that is a few long steps with nine fibres in the plates, whose
errors partly cancel. It watches only the limit that governs, takes long steps once its load has
fallen, and may give up a path past its peak. Errors are the largest on ten samples, against our
model at a refinement of 8.

A *sample* is one of thousands in a call of `ultimate_loads`. The peer is not charged for building
its model, nor are we for trying the reduced model, which is done once for a girder. A *cold solve*
is that call for one girder not seen before, with the choice of its mesh; the peer's includes the
commands that build its model. Compiling is not counted. The figures are with AVX-512; without it,
our samples take up to 1.9 times as long.
"""

_ROUNDS, _CHECKED = 5, 10
_ACCURACY_PERCENT = 0.2
# By girder: samples in a batch, the speed-up that guards against regression, and the peer's set-up.
_CASES = {
    "plain": (10_000, 300, SetUp(Mesh(210, 210, 1, 4, 3), 100, 1e7)),
    "crushing": (4000, 50, SetUp(Mesh(210, 12, 1, 4, 8), 80, 1e6)),
    "two-span": (2000, 50, SetUp(Mesh(210, 210, 1, 8, 8), 16, 1e5)),
    "softening": (2000, 50, SetUp(Mesh(210, 210, 1, 8, 4), 15, 1e8, "ProfileSPD")),
    "past-rupture": (1000, 50, SetUp(Mesh(210, 210, 1, 8, 4), 15, 1e8)),
}


def _samples(beam: Beam, count: int, seed: int) -> dict[str, FloatArray]:
    rng, path = np.random.default_rng(seed), "connectors.resistance"
    nominal = np.asarray(field_range(beam, path).value)
    own = rng.normal(0, 0.1 * 0.9**0.5, (count, len(nominal)))
    samples = {path: nominal * (own + rng.normal(1, 0.1 * 0.1**0.5, (count, 1)))}
    if beam.after_rupture == "continue":
        path = "connectors.slip_limit"
        samples[path] = field_range(beam, path).value * rng.lognormal(0, 0.2, own.shape)
    return samples


def _written(beam: Beam, samples: dict[str, FloatArray]) -> list[Beam]:
    """The first samples, each as a beam of its own."""
    rows = [{path: values[i].tolist() for path, values in samples.items()} for i in range(_CHECKED)]
    return [beam.replaced(row) for row in rows]


def _error(found: FloatArray | list[float], converged: FloatArray) -> float:
    return 100 * float(np.abs(found / converged - 1).max())


def _round(beam: Beam, count: int, set_up: SetUp, seed: int) -> tuple[float, ...]:
    """Seconds for a sample and for a cold solve: ours, then the peer's."""
    samples = _samples(beam, count, seed)
    unseen = _written(beam, samples)
    ultimate_loads(beam, _samples(beam, 1, seed))
    sample = seconds(partial(ultimate_loads, beam, samples, workers=1)) / count
    cold = seconds(lambda: [ultimate_loads(each) for each in unseen]) / _CHECKED
    # On the samples for which it is tuned: on others so spare a set-up may not converge.
    solves = [timed_solve(each, set_up) for each in _written(beam, _samples(beam, _CHECKED, 0))]
    solving = sum(solve.solving for solve in solves) / _CHECKED
    return sample, cold, solving, solving + sum(solve.building for solve in solves) / _CHECKED


def _measure_girder(name: str) -> list[Measurement]:
    beam, (count, speed_up, set_up) = floor_girder(name), _CASES[name]
    checked = _samples(beam, _CHECKED, 0)
    converged = ultimate_loads(beam.replaced({"refinement": 8}), checked).load_factor
    error = _error(ultimate_loads(beam, checked).load_factor, converged)
    peer_loads = [timed_solve(each, set_up).load_factor for each in _written(beam, checked)]
    rounds = [_round(beam, count, set_up, seed + 1) for seed in range(_ROUNDS)]
    sample, cold, peer_sample, peer_cold = (1e3 * np.min(rounds, axis=0)).tolist()
    ours, peer = (f"{name.capitalize()} girder, {who}:" for who in ("ours", "tuned OpenSeesPy"))
    return [
        Measurement(f"{ours} error", error, "%", at_most=_ACCURACY_PERCENT),
        Measurement(f"{ours} sample", sample, "ms"),
        Measurement(f"{peer} error", _error(peer_loads, converged), "%", at_most=_ACCURACY_PERCENT),
        Measurement(f"{peer} sample", peer_sample, "ms"),
        Measurement(f"{peer} our speed-up, sample", peer_sample / sample, "times", speed_up),
        Measurement(f"{peer} our speed-up, cold solve", peer_cold / cold, "times"),
    ]


def measure() -> list[Measurement]:
    return [row for name in _CASES for row in _measure_girder(name)]
