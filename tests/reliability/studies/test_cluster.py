"""A real scheduler and worker processes on loopback."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest
from typer.testing import CliRunner

from composite_fe.errors import InputError
from reliability.batches import as_finished
from reliability.cli.commands import app
from reliability.errors import NoAnswerError
from reliability.studies import cluster, provenance, run_study

distributed = pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
STUDY = {
    "kind": "reliability",
    "limit_state": "R - S",
    "random": {
        "R": {"distribution": "lognormal", "mean": 30, "std": 3},
        "S": {"distribution": "gumbel", "mean": 18, "std": 4},
    },
    "analysis": {"method": "monte-carlo", "samples": 100_000, "seed": 7},
}


@contextmanager
def dask(folder, *arguments):
    command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def worker(folder, address):
    return dask(folder, "worker", address, "--nthreads=1", "--no-nanny", "--local-directory=.")


@contextmanager
def scheduler(folder):
    """The process and a client of it."""
    file = folder / "scheduler.json"
    with dask(folder, "scheduler", "--port=0", f"--scheduler-file={file}") as process:
        while process.poll() is None and not file.exists():
            time.sleep(0.05)
        with distributed.Client(scheduler_file=file, set_as_default=False) as client:
            yield process, client


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    with scheduler(folder) as (_, client), worker(folder, client.scheduler.address):
        client.wait_for_workers(1, timeout=120)
        yield client


@pytest.mark.parametrize(
    "study",
    [
        STUDY | {"sweep": {"random.R.mean": {"from": 25, "to": 35, "count": 16}}},
        STUDY | {"analysis": {"method": "monte-carlo", "samples": 1_000_000, "seed": 7}},
    ],
    ids=["sweep", "samples"],
)
def test_the_numbers_are_those_of_one_machine_though_a_worker_is_killed(client, tmp_path, study):
    with worker(tmp_path, client.scheduler.address) as victim:
        client.wait_for_workers(2, timeout=120)
        waiting = []

        def kill_at_first_result(stage, done, total):
            if done and stage != "checking points" and not waiting:
                waiting.append(total - done)
                victim.kill()

        result = run_study(study, client=client, progress=kill_at_first_result)
    assert waiting[0] > 0
    assert result == run_study(study)


def test_the_command_takes_an_address(client, tmp_path):
    (tmp_path / "study.json").write_text(json.dumps(STUDY))
    arguments = ["run", str(tmp_path / "study.json"), "--json"]
    ran = CliRunner().invoke(app, [*arguments, "--scheduler", client.scheduler.address])
    assert json.loads(ran.stdout) == run_study(STUDY)


def test_a_worker_in_another_folder_finds_the_data_file(client, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tests.csv").write_text("P\n100\n101\n105\n")
    tests = {"data": "tests.csv", "column": "P", "unit": "kN"}
    study = {"kind": "push-out", "push_out": tests, "sweep": {"push_out.distribution": ["normal"]}}
    (point,) = run_study(study, client=client)["sweep"]["points"]
    assert point["results"]["mean"] == pytest.approx(102e3)


def test_an_idle_cluster_is_reported(client):
    result = run_study(STUDY | {"analysis": {"method": "form"}}, client=client)
    assert result["warnings"] == ["the cluster was not used: it takes only sweeps and samples"]


def test_workers_with_another_library_are_refused(client, monkeypatch):
    installed = provenance.package_version
    newer = {"scipy": "99.0"}
    monkeypatch.setattr(
        provenance, "package_version", lambda name="composite-fe": newer.get(name, installed(name))
    )
    with pytest.raises(InputError, match=r"the worker .* has scipy \S+ in place of 99\.0"):
        run_study(STUDY, client=client)


def test_a_worker_with_other_code_is_refused_even_if_it_joins_late(client, monkeypatch):
    monkeypatch.setattr(provenance, "_code_digest", lambda: "edited")
    with pytest.raises(InputError, match="a worker has other code of composite-fe"):
        cluster.ClusterExecutor(client).submit(abs, -1).result()


def test_a_scheduler_without_workers_and_then_its_loss(tmp_path):
    with scheduler(tmp_path) as (process, client):
        with (
            pytest.raises(InputError, match="start one with `dask worker"),
            cluster.connect(client.scheduler.address, workers_within=0.1),
        ):
            pass
        told = []

        def kill_scheduler(message):
            told.append(message)
            process.kill()

        with (
            pytest.raises(NoAnswerError, match="the connection to the scheduler was lost"),
            cluster.cluster_executor(client) as executor,
        ):
            waiting = executor.submit(abs, -1)
            with cluster.watching_workers(client, kill_scheduler, every=0.01):
                waiting.result(timeout=120)
    assert told[0].startswith("No worker is left")


def test_a_task_that_kills_its_workers_is_lost_or_ends_the_run(tmp_path, monkeypatch):
    monkeypatch.setenv("DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES", "0")
    with scheduler(tmp_path) as (_, client):

        def outcomes(lost):
            with worker(tmp_path, client.scheduler.address):
                client.wait_for_workers(1, timeout=120)
                with cluster.cluster_executor(client) as executor:
                    return dict(as_finished(os._exit, {"fatal": 1}, executor, lost))

        assert outcomes("lost") == {"fatal": "lost"}
        with pytest.raises(NoAnswerError, match="every worker that tried"):
            outcomes(None)


def test_a_silent_address_says_how_to_start_a_scheduler():
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with (
            pytest.raises(InputError, match="start one with `dask scheduler`"),
            cluster.connect(address, answer_within=0.2),
        ):
            pass


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r'pip install "\.\[cluster\]"'), cluster.connect("unused"):
        pass
