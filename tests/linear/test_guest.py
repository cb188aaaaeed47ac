"""A call leaves the rest of the process as it was, and works in whatever state that is."""

import os
import sys
import threading

import pytest
from flint import arb_mat, ctx, fmpq

from exactlp.budget import Budget
from exactlp.enclosures.square import enclose
from exactlp.linear.algebra.precision import at_precision
from exactlp.model.interval import Interval
from tests.linear.fresh import printed

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("calls", ["ours(), theirs(), ours()", "theirs(), ours(), theirs()"])
def test_the_users_highs_keeps_its_own_number_of_threads(threads, calls):
    program = f"""
        import highspy
        from flint import fmpq
        from exactlp.budget import Budget
        from exactlp.linear.guide import propose
        from exactlp.linear.program import LinearProgram

        def theirs():
            solver = highspy.Highs()
            solver.silent()
            solver.setOptionValue("threads", {threads})
            solver.addVar(0, 1)
            return solver.run() == highspy.HighsStatus.kOk

        def ours():
            one = fmpq(1)
            lp = LinearProgram([{{0: one}}], [one], [None], [None], [one], [None])
            return propose(lp, None, Budget())[0] == "optimal"

        print({calls})
    """
    assert printed(program) == ["True"] * 3


@needs_fork
def test_a_long_call_does_not_wait_for_flints_threads():
    program = """
        import random
        from flint import ctx, nmod_mat
        from exactlp.budget import Budget
        from exactlp.linear.interruptible import interruptibly

        ctx.threads, generator = 2, random.Random(0)
        matrix = nmod_mat(300, 300, [generator.getrandbits(60) for _ in range(90_000)], 2**61 - 1)
        square = matrix * matrix
        print(interruptibly(lambda: matrix * matrix == square, Budget(60)), ctx.threads)
    """
    assert printed(program) == ["True", "2"]


@needs_fork
def test_over_1024_files_may_be_open():
    import resource

    if 0 <= resource.getrlimit(resource.RLIMIT_NOFILE)[1] < 2000:
        pytest.skip("the system allows too few open files")
    program = """
        import os, resource
        from exactlp.budget import Budget
        from exactlp.linear.interruptible import interruptibly

        resource.setrlimit(resource.RLIMIT_NOFILE, (2000, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
        files = [open(os.devnull) for _ in range(1100)]
        print(interruptibly(lambda: 6 * 7, Budget()))
    """
    assert printed(program) == ["42"]


def test_a_silent_step_still_shows_progress(monkeypatch):
    monkeypatch.setattr("exactlp.budget._SILENT_SECONDS", -1)
    lines = []
    budget = Budget(progress=lines.append)
    budget.report("solving")
    budget.part(60).check()
    assert lines == ["solving", "solving"]


def test_other_threads_never_see_our_precision():
    size, before, interval = 9, ctx.prec, sys.getswitchinterval()
    hilbert = [[Interval.exactly(fmpq(1, i + j + 1)) for j in range(size)] for i in range(size)]
    rhs = [Interval.exactly(fmpq(1))] * size
    alone, found, seen = enclose(hilbert, rhs), [], set()
    threads = [threading.Thread(target=lambda: found.append(enclose(hilbert, rhs))) for _ in range(6)]
    sys.setswitchinterval(1e-6)
    try:
        for thread in threads:
            thread.start()
        while any(thread.is_alive() for thread in threads):
            seen.add(ctx.prec)
    finally:
        sys.setswitchinterval(interval)
    assert seen | {ctx.prec} == {before}
    assert found == [alone] * 6


def test_an_error_restores_the_precision():
    before = ctx.prec
    with pytest.raises(ZeroDivisionError):
        at_precision(999, arb_mat(2, 2).inv)
    assert ctx.prec == before
