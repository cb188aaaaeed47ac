"""With HiGHS replaced by a guide that lies, answers stay right."""

import math
import random
from types import SimpleNamespace

import highspy
import pytest
from hypothesis import given, settings

import exactlp
from exactlp import Problem
from exactlp.linear import decide
from tests import oracle
from tests.generators import ordinary, planted, randoms
from tests.long import long

HONEST = highspy.Highs
LIES = ["status", "singular basis", "no basis", "nan", "noise", "everything"]


class Liar:
    def __init__(self, lie, rng):
        self._honest, self._lie, self._rng = HONEST(), lie, rng

    def __getattr__(self, name):
        return getattr(self._honest, name)

    def _tells(self, lie):
        return self._lie == lie or (self._lie == "everything" and self._rng.random() < 0.5)

    def _numbers(self, values):
        if self._tells("nan"):
            return [self._rng.choice([math.nan, math.inf, 1e308]) for _ in values]
        return [self._rng.uniform(-3, 3) for _ in values] if self._tells("noise") else values

    def getModelStatus(self):
        statuses = list(highspy.HighsModelStatus.__members__.values())[6:11]
        return self._rng.choice(statuses) if self._tells("status") else self._honest.getModelStatus()

    def getObjectiveValue(self):
        return self._numbers([self._honest.getObjectiveValue()])[0]

    def getSolution(self):
        solution = self._honest.getSolution()
        return SimpleNamespace(col_value=self._numbers(solution.col_value), row_dual=self._numbers(solution.row_dual))

    def getBasis(self):
        basis, statuses = self._honest.getBasis(), list(highspy.HighsBasisStatus.__members__.values())
        if self._tells("no basis"):
            return SimpleNamespace(valid=self._rng.random() < 0.5, col_status=[], row_status=[])
        if not self._tells("singular basis"):
            return basis
        columns, rows = ([self._rng.choice(statuses) for _ in part] for part in (basis.col_status, basis.row_status))
        return SimpleNamespace(valid=True, col_status=columns, row_status=rows)


each_lie = pytest.mark.parametrize("lie", [pytest.param(lie, marks=[long] * ("basis" in lie)) for lie in LIES])


def lying(patch, lie, rng):
    patch.setattr(highspy, "Highs", lambda: Liar(lie, rng))
    patch.setattr(decide, "_PIVOTS_ARE_CHEAP", 0)  # so that refinement is lied to as well
    patch.setattr(decide, "_UNAIDED_WORK", 0)


@each_lie
@settings(max_examples=settings.default.max_examples // 3)
@given(rng=randoms)
def test_solve_and_verify(lie, rng):
    lp, (model, point) = ordinary(rng), planted(rng)
    with pytest.MonkeyPatch.context() as patch:
        lying(patch, lie, rng)
        solved = exactlp.solve(Problem._wrap(lp))
        verified = exactlp.verify(Problem._wrap(model), point, method=rng.choice(["auto", "tree", "enumerate"]))
    oracle.assert_lp_answer(lp, solved.status, solved.objective)
    assert (verified.verdict, verified.reason) == oracle.verdict(model, point)


@each_lie
def test_the_papers_examples(lie, certificates, monkeypatch):
    lying(monkeypatch, lie, random.Random(1))
    assert exactlp.verify(certificates / "stigler.lp", matrix="5%", rhs="10%").verdict == "robust"
    assert len(exactlp.find(certificates / "example1.lp", all=True).faces) == 2
    bracket = exactlp.radius(Problem([1, (1.5, 2.5)], [[1, 1]], [1]), precision="1%")
    assert bracket.lower <= 2 < bracket.upper <= 2.03
