import os
import signal
import subprocess
import sys

import psutil
import pytest

import exactlp
from exactlp.search import driver, workers
from tests.long import long


@pytest.fixture
def stigler(certificates, monkeypatch):
    monkeypatch.setattr(driver, "ALONE_SECONDS", 0)

    def verified(matrix="5%", **options):
        arguments = certificates / "stigler.lp", certificates / "stigler-candidate.sol"
        return exactlp.verify(*arguments, matrix=matrix, rhs="free", method="enumerate", **options)

    return verified


@pytest.fixture
def big_tree():
    """2,048 systems, which makes many tasks."""
    size = 11
    rows = [[10 * (i == j) + (i + j) % 3 for j in range(size)] + [1] for i in range(size)]
    return exactlp.Problem([1] * size + [9], rows, [1] * size).widen(matrix="1%", rhs="free"), [1] * size + [0]


@pytest.fixture
def tasks_run_here(monkeypatch):
    here, tasks = driver.Driver._here, []
    monkeypatch.setattr(driver.Driver, "_here", lambda *given: tasks.append(given[1]) or here(*given))
    return tasks


def worker_processes():
    commands = {child: child.as_dict(["cmdline"])["cmdline"] or [] for child in psutil.Process().children()}
    return [child for child, command in commands.items() if "exactlp.search.workers" in " ".join(command)]


@pytest.mark.parametrize("exact_only", [False, pytest.param(True, marks=long)])
def test_workers_write_the_same_proof_and_are_gone_afterwards(stigler, exact_only, tasks_run_here):
    spread = stigler(workers=2, exact_only=exact_only)
    assert len(tasks_run_here) == 1 and not worker_processes()
    assert spread.proof.text == stigler(exact_only=exact_only).proof.text


def test_workers_find_a_counterexample(stigler):
    assert stigler("5.4%", workers=2).verdict == "not-robust"


def test_a_small_problem_starts_no_worker(certificates, monkeypatch):
    monkeypatch.setattr(workers, "open_pool", None)
    assert (
        exactlp.verify(certificates / "example2.lp", method="tree", workers=2, scheduler="unused").verdict == "robust"
    )


@long
def test_killed_workers_cost_only_time(big_tree, monkeypatch):
    monkeypatch.setattr(driver, "ALONE_SECONDS", 0)
    killed = []

    def kill(_):
        for child in () if killed else worker_processes():
            killed.append(child)
            child.kill()

    with pytest.warns(RuntimeWarning, match="one failed"):
        assert exactlp.verify(*big_tree, method="enumerate", workers=2, progress=kill).leaves == 2048
    assert killed


def test_a_path_object_in_the_search_path_harms_no_worker(stigler, tasks_run_here, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "path", [tmp_path, *sys.path])
    assert stigler(workers=2).leaves == 256 and len(tasks_run_here) == 1


def test_where_no_worker_can_start_the_work_is_done_here(stigler, monkeypatch):
    def refuse(*_, **__):
        raise OSError(12, "Cannot allocate memory")

    monkeypatch.setattr(subprocess, "Popen", refuse)
    with pytest.warns(RuntimeWarning, match="none could be started"):
        assert stigler(workers=2).leaves == 256


def test_progress_shows_the_share_that_is_closed(stigler):
    messages = []
    stigler(progress=messages.append)
    shares = [float(message.partition("%")[0]) for message in messages if "of the tree closed" in message]
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (0, 100) and len(set(shares)) > 100


@pytest.mark.filterwarnings("ignore")
@long
def test_a_dask_cluster_that_loses_a_worker_gives_the_same_proof(big_tree, tasks_run_here):
    from distributed import Client, LocalCluster

    settings = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0", "silence_logs": 60}
    with LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster, Client(cluster) as client:
        victims = [min(client.run(os.getpid).values())]

        def kill_midway(message):
            if victims and "closed" in message and float(message.partition("%")[0]) > 30:
                os.kill(victims.pop(), signal.SIGKILL)

        spread = exactlp.verify(
            *big_tree, method="enumerate", scheduler=cluster.scheduler_address, progress=kill_midway
        )
    assert not victims and len(tasks_run_here) == 1
    assert spread.proof.text == exactlp.verify(*big_tree, method="enumerate").proof.text


@pytest.mark.filterwarnings("ignore")
def test_a_scheduler_that_does_not_answer_is_an_input_error(stigler, monkeypatch):
    import socket

    monkeypatch.setattr(workers, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(exactlp.InputError, match="cannot reach the Dask scheduler"):
            stigler(scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}")
