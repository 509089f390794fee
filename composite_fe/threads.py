"""Spread chunks of samples over the cores."""

from collections.abc import Callable
from itertools import pairwise

from composite_fe.errors import InputError
from composite_fe_shared.threads import core_count, in_threads

# Large enough to hide Python's share of a chunk, small enough to bound its memory.
_LARGEST_CHUNK = 2048
_SMALLEST_CHUNK = 4


def run_in_chunks(work: Callable[[int, int], None], count: int, workers: int | None) -> None:
    """Call `work(start, stop)` for slices that cover `count` samples, on up to `workers` cores."""
    if workers is not None and workers < 1:
        raise InputError(f"workers: must be at least 1, not {workers}")
    threads = max(1, min(workers or count, core_count(None), count // _SMALLEST_CHUNK))
    chunks = threads * -(-count // (threads * _LARGEST_CHUNK))
    slices = pairwise(count * i // max(chunks, 1) for i in range(chunks + 1))
    in_threads(lambda ends: work(*ends), slices, threads)
