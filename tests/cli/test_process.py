"""The command as a process: imports, pipes, signals and terminals. Waits are generous; nothing here is a speed test."""

import os
import select
import signal
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

import exactlp
from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.linear.interruptible import interruptibly

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's signals and terminals")
EXACTLP = [sys.executable, "-m", "exactlp"]
ENDLESS_CALL = "import flint; flint.fmpz(2**521 - 1).__mul__(2**607 - 1).factor()"
PATIENCE = 60


def in_foreground():
    """A shell's background job ignores Ctrl-C, and so would its children."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def gone(processes):
    return all(not p.is_running() or p.as_dict(["status"])["status"] == psutil.STATUS_ZOMBIE for p in processes)


@pytest.fixture
def endless(tmp_path):
    """The arguments of an enumeration of 2^40 systems."""
    rows = [[10 * (i == j) for j in range(40)] + [1] for i in range(40)]
    exactlp.Problem([1] * 40 + [9], rows, [1] * 40).write(tmp_path / "m.lp")
    return ["verify", tmp_path / "m.lp", "--matrix", "1%", "--rhs", "free", "--method", "enumerate"]


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [
        (["--help"], ["sympy", "highspy", "flint", "numpy"]),
        (
            ["check", "stigler.proof.json", "--problem", "stigler.lp", "--matrix", "5%", "--rhs", "10%"],
            ["sympy", "highspy"],
        ),
        (["verify", "stigler.lp", "--matrix", "5%", "--rhs", "10%", "--exact-only"], ["sympy", "highspy", "numpy"]),
        (["radius", "example2.lp", "--exact-only"], ["highspy", "numpy"]),
        (["find", "example1.lp", "--all", "--exact-only"], ["highspy", "numpy"]),
        (["solve", "stigler.lp"], ["sympy", "mpmath"]),
    ],
)
def test_heavy_libraries_stay_unloaded(arguments, absent, certificates):
    program = f"""
import sys, exactlp
assert not {{"flint", "sympy", "highspy"}} & set(sys.modules)
from exactlp.cli.main import main
assert main({arguments}) == 0 and not set({absent}) & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", program], cwd=certificates, check=True, capture_output=True)


@pytest.mark.parametrize(
    "arguments", [["--help"], ["solve", "stigler.lp"], ["solve", "stigler.lp", "-o", "/dev/stdout"]]
)
def test_a_closed_pipe_gives_no_traceback(arguments, certificates):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*EXACTLP, *arguments], cwd=certificates, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert done.stderr == b"" and done.returncode in (0, 141)


def test_a_full_standard_output_is_an_error(certificates):
    with open("/dev/full", "w") as full:
        done = subprocess.run([*EXACTLP, "solve", "stigler.lp"], cwd=certificates, stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2 and b"No space" in done.stderr


def test_names_print_under_an_ascii_locale(written):
    model = written("m.lp", "Minimize\n café\nSubject To\n r: café >= 1\nEnd\n")
    done = subprocess.run(
        [*EXACTLP, "solve", model], env=os.environ | {"PYTHONIOENCODING": "ascii"}, capture_output=True
    )
    assert done.returncode == 0 and rb"caf\xe9" in done.stdout


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_worker_outlives_the_command_and_an_earlier_proof_survives(stop, endless, written):
    earlier = written("proof.json", "earlier")
    process = psutil.Popen(
        [*EXACTLP, *endless, "--workers", "2", "-o", earlier], stderr=subprocess.PIPE, preexec_fn=in_foreground
    )
    try:
        eventually(lambda: len(process.children()) == 2 and all(sum(p.cpu_times()) > 0.5 for p in process.children()))
        workers = process.children()
        process.send_signal(stop)
        errors = process.communicate(timeout=PATIENCE)[1]
    finally:
        if process.poll() is None:
            process.kill()
    assert eventually(lambda: gone(workers))
    assert stop != signal.SIGINT or (process.returncode, errors) == (130, b"exactlp: interrupted\n")
    assert earlier.read_text() == "earlier" and len(list(earlier.parent.iterdir())) == 2


def test_a_terminal_sees_progress_and_the_limit_says_what_is_known(endless):
    screen, terminal = os.openpty()
    done = subprocess.run(
        [*EXACTLP, *endless, "--time-limit", "4"], stdout=subprocess.PIPE, stderr=terminal, timeout=PATIENCE
    )
    assert select.select([screen], [], [], 0)[0] and b"% of the tree closed" in os.read(screen, 4096)
    assert done.returncode == 3 and b"of the tree closed" in done.stdout and b"robustly feasible" in done.stdout
    os.close(screen), os.close(terminal)


def test_a_time_limit_stops_a_flint_call():
    before = set(psutil.Process().children())
    with pytest.raises(LimitReached):
        interruptibly(partial(exec, ENDLESS_CALL), Budget(0.2))
    assert set(psutil.Process().children()) <= before


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_signal_stops_a_flint_call(stop):
    program = (
        "from exactlp.linear.interruptible import *\n" + f"interruptibly(lambda: exec({ENDLESS_CALL!r}), Budget())"
    )
    process = psutil.Popen([sys.executable, "-c", program], stderr=subprocess.DEVNULL, preexec_fn=in_foreground)
    children = eventually(lambda: [child for child in process.children() if sum(child.cpu_times()) > 0.1])
    process.send_signal(stop)
    process.wait(PATIENCE)
    assert eventually(lambda: gone(children))
