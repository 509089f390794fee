"""Sweeps and large samples on a dask.distributed cluster."""

from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager, suppress
from threading import Event, Thread
from typing import Any, TypeVar
from uuid import uuid4

from composite_fe.errors import InputError
from reliability.errors import NoAnswerError, WorkersDiedError
from reliability.studies.provenance import differences, fingerprint

_Value = TypeVar("_Value")

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 60
_WATCH_SECONDS = 5
_WORKERS_DIED = (
    "cluster: every worker that tried a part of this study died; "
    "their logs say why, and lack of memory is the usual cause"
)


class ClusterExecutor(Executor):
    """Counts what it is given. Unlike Dask's own, it cancels without waiting for the scheduler.

    That wait would never end when the scheduler is what has died.
    """

    def __init__(self, client: Any) -> None:
        self._client = client
        self.tasks = 0

    def submit(self, fn: Callable[..., _Value], /, *args: Any, **kwargs: Any) -> Future[_Value]:
        self.tasks += 1
        local: Future[_Value] = Future()
        remote = self._client.submit(_Task(fn, args, kwargs), key=f"composite-fe-{uuid4().hex}")
        local.add_done_callback(lambda _: remote.release())
        remote.add_done_callback(lambda _: _hand_over(remote, local))
        return local


def _hand_over(remote: Any, local: Future[Any]) -> None:
    from distributed import KilledWorker

    if not local.set_running_or_notify_cancel():
        return
    try:
        local.set_result(remote.result())
    except KilledWorker:
        local.set_exception(WorkersDiedError(_WORKERS_DIED))
    except BaseException as error:
        # Unless the task itself has failed, the connection has.
        local.set_exception(error if remote.status == "error" else CancelledError())


class _Task:
    """A call that Dask cannot look into: it would take tuples and text for parts of its graph."""

    def __init__(self, fn: Callable[..., Any], args: Any, kwargs: Any) -> None:
        self.fn, self.args, self.kwargs = fn, args, kwargs
        self.fingerprint = fingerprint()

    def __call__(self) -> Any:
        # A worker may have joined after the run began.
        if found := differences(fingerprint(), self.fingerprint):
            raise _other_installation("a worker", found)
        return self.fn(*self.args, **self.kwargs)


@contextmanager
def connect(
    address: str,
    *,
    tell: Callable[[str], None] = lambda _: None,
    answer_within: float = _CONNECT_SECONDS,
    workers_within: float = _WORKER_SECONDS,
) -> Iterator[Any]:
    """A client of the scheduler at `address`, once that has a worker. Times are in seconds."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler: needs the extra `cluster`; in the folder of composite-fe run "
            'pip install ".[cluster]", here and on every machine of the cluster'
        ) from None
    try:
        if not address.strip():
            raise ValueError("the address is empty")
        client = Client(address, timeout=answer_within, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"--scheduler: no scheduler answers at {address!r} ({error}); start one with "
            "`dask scheduler` and give the address that it prints, as in tcp://127.0.0.1:8786"
        ) from None
    try:
        if not client.nthreads():
            tell(f"Waiting up to {workers_within:g} s for a worker to join {address}.")
        _wait_for_worker(client, address, workers_within)
        yield client
    finally:
        client.close()


@contextmanager
def cluster_executor(client: Any) -> Iterator[ClusterExecutor]:
    """An executor on workers that give this machine's numbers. Losing them is no crash."""
    if not hasattr(client, "get_executor"):
        raise InputError(f"client: must be a dask.distributed.Client, not {client!r}")
    from distributed.client import ClosedClientError
    from distributed.comm import CommClosedError

    try:
        _check_workers(client)
        yield ClusterExecutor(client)
    except (CancelledError, ClosedClientError, CommClosedError) as error:
        raise NoAnswerError(
            "cluster: the connection to the scheduler was lost; start it again and repeat the "
            "run, and a sweep resumes from its finished points"
        ) from error


def _wait_for_worker(client: Any, address: str, seconds: float) -> None:
    try:
        client.wait_for_workers(1, timeout=seconds)
    except TimeoutError:
        raise InputError(
            f"--scheduler: no worker joined within {seconds:g} s; "
            f"start one with `dask worker {address}`"
        ) from None


def _check_workers(client: Any) -> None:
    for worker, theirs in client.run(fingerprint, on_error="return").items():
        if isinstance(theirs, ImportError | AttributeError):
            raise _other_installation(f"the worker {worker}", "no composite-fe, or other code")
        if isinstance(theirs, dict) and (found := differences(theirs, fingerprint())):
            raise _other_installation(f"the worker {worker}", found)


def _other_installation(worker: str, found: str) -> InputError:
    return InputError(
        f"cluster: {worker} has {found}; install the same there as here and start it again, "
        "so that it gives the same numbers"
    )


@contextmanager
def watching_workers(
    client: Any, tell: Callable[[str], None], every: float = _WATCH_SECONDS
) -> Iterator[None]:
    """A run waits when its last worker is gone, as a batch queue may bring more. Say so."""
    finished = Event()

    def watch() -> None:
        had_workers = True
        # The run itself reports a scheduler that is lost.
        with suppress(Exception):
            while not finished.wait(every):
                has_workers = bool(client.nthreads())
                if had_workers and not has_workers:
                    tell(
                        "No worker is left. The run goes on when you start one with "
                        f"`dask worker {client.scheduler.address}`."
                    )
                had_workers = has_workers

    Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
