"""How long the command takes to start, warm and for the very first time."""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from validation.records import Measurement
from validation.timing import seconds

TITLE = "Start-up of the command"
METHOD = """
Each figure is the wall-clock time of a new process, from its start to its exit. The yardstick is
`python -c "import numpy, scipy, numba"`. The warm study is `composite-fe run
examples/floor_beam.toml`, which reads units, traces the load path and prints the summary. These run
in turns, and the best of seven rounds counts. The first run is the same study, once, with an empty
cache; nearly all of it is compiling, and it happens once for each installation.
"""

_ROUNDS = 7
_STUDY = Path(__file__).parents[2] / "examples" / "floor_beam.toml"
_COMMAND = ("-c", "from _composite_fe_launcher import main; main()")
_RUN = (*_COMMAND, "run", str(_STUDY))


def _process_seconds(arguments: tuple[str, ...], **variables: str) -> float:
    # The command sets this for itself, and idle threads would slow the yardstick.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"} | variables
    # An installed package has its bytecode, as the yardstick's libraries do.
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    line = [sys.executable, *arguments]
    run = partial(subprocess.run, line, env=environment, capture_output=True, check=True)
    return seconds(run, time.perf_counter)


def _warm() -> list[Measurement]:
    processes = (("-c", "import numpy, scipy, numba"), (*_COMMAND, "--help"), _RUN)
    rounds = [[_process_seconds(process) for process in processes] for _ in range(_ROUNDS)]
    imports, help_text, study = (min(times) for times in zip(*rounds, strict=True))
    return [
        Measurement("Importing numpy, scipy and numba", imports, "s"),
        Measurement("`composite-fe --help`", help_text, "s"),
        Measurement("A warm beam study", study, "s"),
        Measurement("The study against the imports", study / imports, "times", at_most=3),
    ]


def _first_run() -> Measurement:
    with tempfile.TemporaryDirectory() as empty:
        taken = _process_seconds(_RUN, NUMBA_CACHE_DIR=empty)
    return Measurement("The first beam study, with compiling", taken, "s")


def measure() -> list[Measurement]:
    return [*_warm(), _first_run()]
