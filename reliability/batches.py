"""Many independent analyses: here, on other cores or on a cluster, and their warnings."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import BrokenExecutor, Executor, as_completed
from contextlib import contextmanager
from typing import TypeVar

from reliability.errors import NoAnswerError, WorkersDiedError

_Key = TypeVar("_Key")
_Item = TypeVar("_Item")
_Outcome = TypeVar("_Outcome")

_MAX_WARNINGS = 20
_NUMBER = re.compile(r"(?<![\w.])[-+]?\d[\d.,]*(e[-+]?\d+)?")


@contextmanager
def processes(count: int) -> Iterator[Executor | None]:
    """So many processes, or None for one. They need no `__main__` guard, and take lambdas.

    They wait a few seconds for more work, so the next batch need not start them again.
    """
    if count <= 1:
        yield None
        return
    from loky import get_reusable_executor

    # loky replaces a process that was idle or has grown, and loses no work by it.
    warnings.filterwarnings("ignore", "A worker stopped while", module="loky")
    # Each process has a core, so its linear algebra must not start threads too.
    single = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    pool = get_reusable_executor(count, env=single)
    try:
        yield pool
    except BrokenExecutor as error:
        raise NoAnswerError(
            "a worker process died, most likely for lack of memory; run again with fewer workers"
        ) from error
    except BaseException:
        pool.shutdown(kill_workers=True)
        raise


def as_finished(
    function: Callable[[_Item], _Outcome],
    items: Mapping[_Key, _Item],
    executor: Executor | None,
    lost: _Outcome | None = None,
) -> Iterator[tuple[_Key, _Outcome]]:
    """Each key with the outcome of its item. `lost` stands for one that killed its workers."""
    if executor is None:
        yield from ((key, function(item)) for key, item in items.items())
        return
    futures = {executor.submit(function, item): key for key, item in items.items()}
    try:
        for future in as_completed(futures):
            killed = isinstance(future.exception(), WorkersDiedError)
            yield futures.pop(future), lost if killed and lost is not None else future.result()
    finally:
        for future in futures:
            future.cancel()


def gathered(named: Iterable[tuple[str, str]], plural: str) -> list[str]:
    """From pairs of a name and its warning, one line for all that differ in figures only."""
    alike: dict[str, dict[str, str]] = {}
    for name, warning in named:
        alike.setdefault(_NUMBER.sub("", warning), {}).setdefault(name, warning)
    lines = []
    for by_name in list(alike.values())[:_MAX_WARNINGS]:
        (name, warning), *others = by_name.items()
        lines.append(f"{name}{f' and {len(others)} more' if others else ''}: {warning}")
    if len(alike) > _MAX_WARNINGS:
        lines.append(f"{len(alike) - _MAX_WARNINGS} more warnings are recorded with their {plural}")
    return lines
