"""The reduced model for samples against the full one in short steps, on random girders."""

import numpy as np

from composite_fe.arrays import FloatArray
from composite_fe.beam import Beam, ultimate_loads
from composite_fe.beam.model.fields import Fields
from composite_fe.beam.solver.girders import build_girders
from composite_fe.beam.solver.kernel_call import aimed, path_options, solve_corrected
from composite_fe.beam.solver.reduction import sample_models
from reliability import RandomVector
from validation.random_girders import random_girder, usual_scatter, with_graded_laws
from validation.records import Comparison

TITLE = "Beam: sampled girders against short steps"
METHOD = """
Each of 400 random girders, a third of them with the laws that grades bring, has 24 samples of its
connectors, steel and concrete. They scatter 1.5 times as widely as in the
[benchmark](performance.md#calibration-of-any-girder), as an importance sample does.
`ultimate_loads` solves them as it would for any study, and the full model solves them again on the
same mesh, in the short steps of a single analysis. The larger errors belong to paths on which a
snap or a hinge decides the load.
"""

_GIRDERS, _QUICK_GIRDERS, _SAMPLES, _WIDER = 400, 10, 24, 1.5
# By error: the share of the samples that may exceed it.
_ALLOWED = {0.001: 0.08, 0.003: 0.02, 0.01: 0.004, 0.03: 0.001}


def _errors(beam: Beam, seed: int) -> FloatArray:
    if not (variables := usual_scatter(beam, materials=True)):
        return np.empty(0)
    vector = RandomVector(variables)
    normals = _WIDER * np.random.default_rng(seed).standard_normal((_SAMPLES, vector.dimension))
    samples = vector.split(vector.from_standard(normals))
    model = sample_models(beam)[0]
    girders = build_girders(Fields(beam, samples), model.cuts)
    girders, options = aimed(girders, guess=model.guesses(girders.loads)), path_options(beam)
    full = solve_corrected(model.layout.mesh, girders, options, _SAMPLES, model.correction)[0]
    return np.abs(ultimate_loads(beam, samples).load_factor / full["factor"] - 1)


def _rows(count: int) -> list[Comparison]:
    beams = (random_girder(seed) for seed in range(count))
    errors = np.concatenate(
        [_errors(beam if i % 3 else with_graded_laws(beam), i) for i, beam in enumerate(beams)]
    )
    source = f"{len(errors)} samples"
    return [
        Comparison(source, f"Share off by over {error:.1%}", 0.0, np.mean(~(errors <= error)), most)
        for error, most in _ALLOWED.items()
    ]


def compare() -> list[Comparison]:
    return _rows(_GIRDERS)


def compare_quickly() -> list[Comparison]:
    return _rows(_QUICK_GIRDERS)
