"""What a calibration costs on girders of every law and support, beside the plain girder."""

import math
import time
from contextlib import suppress

import numpy as np

from composite_fe.beam import Beam
from composite_fe.errors import ConvergenceError
from reliability import Gumbel, NoAnswerError
from reliability.loads import LoadSequence
from reliability.members import calibrate
from validation.random_girders import random_girder, usual_scatter
from validation.records import Measurement
from validation.reference_girders import floor_girder

TITLE = "Calibration of any girder"
METHOD = """
Processor time of `calibrate` on one core, for α β = 3.04 and default options, as a multiple of that
of the plain girder: 12 m, IPE 450, 60 ductile connectors, ending at the first rupture. Each
connector scatters in resistance (CoV 0.1, ρ = 0.2) and in slip capacity (CoV 0.2). The random
girders are the first hundred of `validation/random_girders.py` whose connectors have a resistance,
with every law and support, and all of them count. Their steel and concrete scatter as well. A
random girder's time includes the choice of its mesh and its cheaper models; the plain one's does
not.

One that takes over 500 times is stopped, so a slowest above that is a lower bound. The two slowest
are welded tees whose cracking slab decides the load: a cantilever and a propped span. Their coarse
models err by several per cent, so a [correction](reliability.md#slow-beams) seldom holds, and a
sample takes thousands of Newton iterations in short steps from crack to crack. Over nine tenths of
their time is the kernel's.
"""

_GIRDERS, _STOP = 100, 500
_UNIFORM = {"type": "uniform", "value": 1}
_BRITTLE = {"count": 60, "law": "brittle", "stiffness": 150e3, "resistance": 160e3}
_CASES = {
    "Past the first rupture": ({"after_rupture": "continue"}, {}),
    "Brittle, past the first rupture": ({"after_rupture": "continue", "connectors": _BRITTLE}, {}),
    "A constant load near the capacity": (
        {"loads": [_UNIFORM | {"value": 56, "constant": True}, _UNIFORM]},
        {},
    ),
    "Two load sequences that do not sum": (
        {"loads": [_UNIFORM | {"value": 15}, {"type": "point", "value": 60e3, "at": 4000}]},
        {
            "loads.0.value": LoadSequence(Gumbel(15, cov=0.3), 50),
            "loads.1.value": LoadSequence(Gumbel(60e3, cov=0.3), 50),
        },
    ),
}


def random_cases() -> list[tuple[int, Beam, dict[str, object]]]:
    """By seed. A girder without a connector resistance has no γ_V."""
    cases, seed = [], 0
    while len(cases) < _GIRDERS:
        beam = random_girder(seed)
        if beam.connectors and "connectors.resistance" in (variables := usual_scatter(beam, True)):
            cases.append((seed, beam, variables))
        seed += 1
    return cases


def _seconds(beam: Beam, variables: dict[str, object], most: float = math.inf) -> float:
    """Until the answer, or until it takes longer than `most`; NaN if there is no answer."""
    started = time.process_time()

    def watch(*_: object) -> None:
        if time.process_time() - started > most:
            raise TimeoutError

    try:
        with suppress(TimeoutError):
            calibrate(beam, variables, alpha=0.8, workers=1, progress=watch)
    except (NoAnswerError, ConvergenceError):
        return math.nan
    return time.process_time() - started


def measure() -> list[Measurement]:
    plain = floor_girder()
    unit = min(_seconds(plain, usual_scatter(plain)) for _ in range(4))
    rows = [Measurement("The plain girder", unit, "s")]
    for name, (changes, loads) in _CASES.items():
        beam = plain.replaced(changes)
        rows.append(
            Measurement(name, _seconds(beam, usual_scatter(beam) | loads) / unit, "×", at_most=20)
        )
    times = [_seconds(beam, variables, _STOP * unit) for _, beam, variables in random_cases()]
    ratios, name = np.array(times) / unit, f"{_GIRDERS} random girders"
    ordered = np.sort(np.nan_to_num(ratios, nan=np.inf))
    return [
        *rows,
        Measurement(f"{name}: median", np.median(ordered), "×"),
        Measurement(f"{name}: 90th", ordered[89], "×"),
        Measurement(f"{name}: 98th", ordered[97], "×"),
        Measurement(f"{name}: slowest", np.nanmax(ratios), "×", at_most=20),
        Measurement(f"{name}: over 20 times", np.sum(ratios > 20), ""),
        Measurement(f"{name}: stopped, past {_STOP} times", np.sum(ratios > _STOP), ""),
        Measurement(f"{name}: without an answer", np.isnan(ratios).sum(), "", at_most=0),
    ]
