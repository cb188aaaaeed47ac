"""Limits, and workers. The clock here counts work, so nothing depends on the machine's speed."""

import random
import types

import psutil
import pytest
from flint import fmpq

from exactlp import budget as budgets
from exactlp.budget import Budget
from exactlp.model.uncertainty import parse_width
from exactlp.robust.feasibility import Activity
from exactlp.robust.regret import bracket as brackets
from exactlp.robust.regret.bracket import bracket
from exactlp.search import anytime, driver
from exactlp.search.signs.rule import SignRule
from tests.robust.regret.cases import crowded

EXACT = parse_width("0", "")


@pytest.fixture(scope="module")
def hard():
    activity = Activity(*crowded(random.Random(3), 9, 1))
    return activity, bracket(activity, EXACT, Budget())[0].upper


def test_whenever_the_time_runs_out_the_ends_so_far_are_proved(hard, monkeypatch):
    activity, regret = hard
    now, solve, certify = [0.0], SignRule.solve, brackets.certify

    def slow_solve(*given):
        now[0] += min(1, given[3].remaining())
        return solve(*given)

    def slow_certify(model, claim, evidence, budget):
        now[0] += len(repr(evidence)) / 5000
        return certify(model, claim, evidence, budget)

    monkeypatch.setattr(SignRule, "solve", slow_solve)
    monkeypatch.setattr(brackets, "certify", slow_certify)
    for module in (budgets, anytime):
        monkeypatch.setattr(module, "time", types.SimpleNamespace(monotonic=lambda: now[0]))
    uppers = []
    for seconds in (12, 22, 40):
        ends, stopped = bracket(activity, EXACT, budget := Budget(seconds))
        assert stopped == "the time limit was reached" and budget.remaining() > 0
        assert 0 < ends.scenario.loss <= regret < ends.upper
        uppers.append(ends.upper)
    assert uppers[0] > uppers[1] > uppers[2]


def test_a_proof_that_grows_too_large_keeps_its_bracket(hard, monkeypatch):
    activity, regret = hard
    monkeypatch.setattr(anytime, "_LARGEST_PROOF", 800)
    ends, stopped = bracket(activity, EXACT, Budget())
    assert "size limit" in stopped and ends.scenario.loss <= regret < ends.upper


@pytest.mark.parametrize(("precision", "width"), [("10%", lambda lower: lower / 10), ("0.5", lambda _: fmpq(1, 2))])
def test_a_precision_bounds_the_width_and_progress_shows_it(hard, precision, width):
    activity, regret = hard
    shown = []
    ends, stopped = bracket(activity, parse_width(precision, ""), Budget(progress=shown.append))
    lower = ends.scenario.loss
    assert not stopped and lower <= regret <= ends.upper <= lower + width(lower)
    assert any(line.startswith("the regret is between") for line in shown)


@pytest.fixture
def visits_here(monkeypatch):
    solve, tasks = SignRule.solve, []
    monkeypatch.setattr(SignRule, "solve", lambda *given: tasks.append(given[1]) or solve(*given))
    monkeypatch.setattr(driver, "ALONE_SECONDS", 0)
    return tasks


def test_workers_reach_the_same_value_and_are_gone_afterwards(hard, visits_here):
    activity, regret = hard
    before = set(psutil.Process().children())
    ends, _ = bracket(activity, EXACT, Budget(workers=2))
    assert ends.scenario.loss == ends.upper == regret
    assert '"split"' in ends.proof.text and not any(node.depth for node in visits_here)
    assert set(psutil.Process().children()) <= before


def test_a_cluster_reaches_the_same_value(hard):
    distributed = pytest.importorskip("distributed")
    activity, regret = hard
    options = {"n_workers": 1, "threads_per_worker": 2, "dashboard_address": None, "host": "127.0.0.1"}
    with distributed.LocalCluster(processes=False, protocol="tcp://", **options) as cluster:
        ends, _ = bracket(activity, EXACT, Budget(scheduler=cluster.scheduler_address))
    assert ends.scenario.loss == ends.upper == regret
