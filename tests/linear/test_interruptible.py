"""Long calls in a child, by each way of getting one, and with none."""

import os
import subprocess
import sys
import threading
from fractions import Fraction
from functools import partial

import pytest
from flint import ctx, fmpq, fmpz

import exactlp
from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.linear import ball_simplex, guide, host, interruptible
from exactlp.linear.algebra import factor, nucleus
from exactlp.linear.interruptible import interruptibly
from exactlp.linear.program import LinearProgram
from exactlp.linear.vertex import Vertex
from tests.linear.fresh import printed
from tests.long import long

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only on Linux does the library count its threads")

ENDLESS = fmpz((2**521 - 1) * (2**607 - 1)).factor
ONE, SIZE = fmpq(1), 6
HILBERT = [{i: fmpq(1, i + j + 1) for i in range(SIZE)} for j in range(SIZE)]
EQUATIONS = LinearProgram(HILBERT, [ONE] * SIZE, [None] * SIZE, [None] * SIZE, [ONE] * SIZE, [ONE] * SIZE)


def failing(error):
    def fail(*_, **__):
        raise error

    return fail


@pytest.fixture
def way(request, monkeypatch):
    """Leaves one way to run a long call."""
    if request.param == "fork":
        if not hasattr(os, "fork"):
            pytest.skip("there is no fork")
        monkeypatch.setattr(host, "_owned", True)
        monkeypatch.setattr(subprocess, "Popen", None)
    else:
        monkeypatch.delattr(os, "fork", raising=False)
        monkeypatch.delattr(os, "register_at_fork", raising=False)
    if request.param == "here":
        monkeypatch.setattr(subprocess, "Popen", failing(OSError(11, "Resource temporarily unavailable")))
    return request.param


in_a_child = pytest.mark.parametrize("way", ["fork", "interpreter"], indirect=True)
without_fork = pytest.mark.parametrize("way", ["interpreter", "here"], indirect=True)


@in_a_child
def test_a_child_passes_on_progress_tallies_errors_and_long_results(way):
    lines = []
    budget = Budget(progress=lines.append)
    budget.spent["pivots"] = 3
    code = "b.report('halfway'), b.spent.update(pivots=4), print('noise'), __import__('os').getpid(), 'x' * 3_000_000"
    *_, process, text = interruptibly(partial(eval, code, {"b": budget}), budget)
    assert process != os.getpid() and text == "x" * 3_000_000
    assert "halfway" in lines and budget.spent["pivots"] == 7
    with pytest.raises(ZeroDivisionError):
        interruptibly(partial(divmod, 1, 0), budget)


@in_a_child
def test_a_childs_death_leaves_the_question_open(way):
    with pytest.raises(LimitReached, match="killed"):
        interruptibly(partial(os._exit, 9), Budget())


@in_a_child
@pytest.mark.parametrize("stop", [LimitReached, KeyboardInterrupt])
def test_the_clock_and_the_keyboard_stop_a_flint_call(way, stop):
    psutil = pytest.importorskip("psutil")
    before, budget = set(psutil.Process().children()), Budget()

    def begun(_):
        budget.deadline = 0
        if stop is KeyboardInterrupt:
            raise stop

    budget.progress = begun
    with pytest.raises(stop):
        interruptibly(partial(eval, "b.report('begun'), endless()", {"b": budget, "endless": ENDLESS}), budget)
    assert set(psutil.Process().children()) <= before


@pytest.mark.parametrize("way", ["interpreter"], indirect=True)
@pytest.mark.parametrize(
    ("owner", "name", "value"),
    [
        (sys, "frozen", True),
        (sys, "executable", None),
        (sys, "executable", "/no/such/python"),
        (os, "pipe", failing(OSError(24, "Too many open files"))),
        (threading.Thread, "start", failing(RuntimeError("can't start new thread"))),
        (interruptible._serve_input, "__name__", "nothing_of_this_name"),
    ],
)
def test_without_a_child_the_call_runs_here(way, owner, name, value, monkeypatch):
    monkeypatch.setattr(owner, name, value, raising=name != "frozen")
    assert interruptibly(os.getpid, Budget()) == os.getpid()


@pytest.mark.parametrize("way", ["interpreter"], indirect=True)
def test_an_interpreter_starts_whatever_the_path_holds(way, monkeypatch, tmp_path):
    (tmp_path / "sitecustomize.py").write_text("print('welcome', end='', flush=True)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(sys, "path", [tmp_path, *sys.path])
    assert interruptibly(os.getpid, Budget()) != os.getpid()


@on_linux
def test_a_failed_fork_leaves_no_pipe_open(monkeypatch):
    monkeypatch.setattr(host, "_owned", True)
    monkeypatch.setattr(os, "fork", failing(OSError(12, "Cannot allocate memory")))
    before = set(os.listdir("/proc/self/fd"))
    assert interruptibly(lambda: os.getpid(), Budget()) == os.getpid()
    assert len(os.listdir("/proc/self/fd")) <= len(before)


@on_linux
def test_the_library_forks_only_beside_idle_pools():
    program = """
        import _thread, ctypes, os, threading, time
        os.environ["OPENBLAS_NUM_THREADS"] = "2"
        from exactlp.linear.host import may_fork, own_process

        def settled():
            return any(may_fork() or time.sleep(0.05) for _ in range(200))

        print(may_fork())
        import numpy
        numpy.ones((300, 300)) @ numpy.ones((300, 300))
        print(may_fork())
        for start in (lambda wait: threading.Thread(target=wait).start(), lambda f: _thread.start_new_thread(f, ())):
            start((done := threading.Event()).wait)
            print(not may_fork())
            done.set()
            print(settled())
        if not os.fork():  # which stops the pool, so that it cannot hide another thread
            os._exit(0)
        libc = ctypes.CDLL(None)
        libc.pthread_create(ctypes.byref(ctypes.c_void_p()), None, libc.pause, None)
        print(not may_fork())
        own_process()
        print(may_fork())
    """
    assert printed(program) == ["True"] * 8


@without_fork
def test_a_dense_basis_is_solved(way, monkeypatch):
    monkeypatch.setattr(factor, "MARKOWITZ_LIMIT", 0)
    monkeypatch.setattr(nucleus, "_QUICK", 0)
    monkeypatch.setattr(nucleus, "_BEARABLE", 0)
    assert sum(factor.Factor(HILBERT, SIZE, Budget()).solve_reduced(dict.fromkeys(range(SIZE), ONE)).values()) == 36


@without_fork
def test_balls_keep_their_precision_in_the_child(way):
    seen = set()
    budget = Budget(progress=lambda line: "bits" in line and seen.add(ctx.prec))
    start = Vertex(EQUATIONS, EQUATIONS.slack_basis(), budget)
    proposal = ball_simplex.propose_in_balls(start, [0] * 2 * SIZE, 256, budget)
    assert Vertex(EQUATIONS, proposal.basis, budget).optimal and budget.spent["pivots"] >= SIZE
    assert seen == {256 if way == "here" else ctx.prec}


@without_fork
def test_presolve_runs_only_where_it_can_be_killed(way, monkeypatch):
    solved_here, solve = [], guide.FloatLP.solve

    def watched(self, budget):
        solved_here.append(self._highs.getOptionValue("presolve")[1])
        return solve(self, budget)

    monkeypatch.setattr(guide, "_PRESOLVED_FROM", 0)
    monkeypatch.setattr(guide.FloatLP, "solve", watched)
    guess, basis = guide.propose(EQUATIONS, None, Budget())
    assert guess == "optimal" and Vertex(EQUATIONS, basis, Budget()).optimal
    assert set(solved_here) == ({"off"} if way == "here" else set())


@pytest.mark.parametrize("way", ["interpreter"], indirect=True)
def test_no_interpreter_starts_for_a_presolve_that_saves_little(way, monkeypatch):
    monkeypatch.setattr(guide, "_PRESOLVED_FROM", SIZE * SIZE)
    monkeypatch.setattr(subprocess, "Popen", None)
    assert guide.propose(EQUATIONS, None, Budget())[0] == "optimal"


def test_highs_runs_where_no_thread_can_start():
    program = """
        import highspy, threading
        from flint import fmpq
        from exactlp.budget import Budget
        from exactlp.linear.guide import propose
        from exactlp.linear.program import LinearProgram

        def fail(_):
            raise RuntimeError("can't start new thread")

        threading.Thread.start, one = fail, fmpq(1)
        print(propose(LinearProgram([{0: one}], [one], [None], [None], [one], [None]), None, Budget())[0])
        theirs = highspy.Highs()
        theirs.silent()
        theirs.setOptionValue("threads", 3)
        theirs.addVar(0, 1)
        print(theirs.run() == highspy.HighsStatus.kOk)
    """
    assert printed(program) == ["optimal", "True"]


@long
@pytest.mark.parametrize("way", ["interpreter"], indirect=True)
@pytest.mark.parametrize("size", [52, 102], ids=["arb", "doubles"])
def test_the_duals_are_enclosed(way, size, monkeypatch):
    monkeypatch.setattr("exactlp.robust.cone.dense_enclosure._QUICK_CELLS", 0)
    returned, result = [], interruptible._result
    monkeypatch.setattr(interruptible, "_result", lambda *given: returned.append(result(*given)) or returned[-1])
    rows = [[10 * size * (i == j) + 1 for j in range(size)] + [1] for i in range(size)]
    problem = exactlp.Problem([1] * size + [9], rows, [1] * size)
    point = [Fraction(1, 11 * size)] * size + [0]
    assert exactlp.verify(problem, point, matrix="1%", rhs="free", method="enclosure").verdict == "robust"
    assert returned or size == 102  # the enclosure in doubles is a closure, and runs here


@long
def test_a_thread_in_numpy_goes_on():
    program = """
        import os, threading
        os.environ["OPENBLAS_NUM_THREADS"] = "2"
        import numpy as np, exactlp
        from exactlp.linear import guide

        def multiply(matrix=np.ones((300, 300))):
            while (matrix @ matrix).any():
                done.set()

        guide._PRESOLVED_FROM, done = 0, threading.Event()
        threading.Thread(target=multiply, daemon=True).start()
        done.wait()
        print(exactlp.solve(exactlp.Problem([1] * 80, np.eye(80, dtype=int), [1] * 80)).objective)
        done.clear()
        print(done.wait(60), flush=True)
        os._exit(0)
    """
    assert printed(program) == ["80", "True"]
