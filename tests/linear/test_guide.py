"""The choice of a guide, the LP in doubles, and runs in which HiGHS does not load."""

import pickle

import numpy as np
import pytest
from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear import guide
from exactlp.linear.decide import approx_basis
from exactlp.linear.guide import approx_program
from exactlp.linear.program import LinearProgram, Status
from tests.linear.fresh import printed

ONE = fmpq(1)
CHEAPER_OF_TWO = LinearProgram([{0: ONE}, {0: ONE}], [ONE, 2 * ONE], [0 * ONE] * 2, [None] * 2, [4 * ONE], [None])


def test_only_a_guide_proposes():
    assert approx_basis(CHEAPER_OF_TWO, Budget()) == [Status.BASIC, Status.LOWER, Status.LOWER]
    assert approx_basis(CHEAPER_OF_TWO, Budget(exact_only=True)) is None
    assert approx_basis(CHEAPER_OF_TWO, Budget().without_guide()) is None


@pytest.mark.parametrize("exact_only", [False, True])
def test_a_guide_travels_with_its_state(exact_only):
    budget = Budget(exact_only=exact_only)
    basis = approx_basis(CHEAPER_OF_TWO, budget.part(60))
    there = Budget(guide=pickle.loads(pickle.dumps(budget.guide)))
    assert there.guide.unaided_work == (0 if exact_only else np.inf)
    assert approx_basis(CHEAPER_OF_TWO, there) == basis


def test_an_added_row_keeps_the_basis():
    lp = approx_program(CHEAPER_OF_TWO)
    assert lp.solve(Budget()) == "optimal"
    before = lp.basis()
    lp.add_row(np.array([0]), np.array([1.0]), -np.inf, 3.0)
    assert lp.basis() == [*before, Status.BASIC] and (lp.m, lp.entries) == (2, 3)
    assert lp.solve(Budget()) == "optimal" and lp.value() == 5


def test_a_highs_that_does_not_load_here_is_tried_in_a_fresh_interpreter(monkeypatch):
    monkeypatch.setattr(guide, "_LOADED", False)
    assert approx_basis(CHEAPER_OF_TWO, Budget()) is None
    monkeypatch.setattr(guide, "_SENT_AWAY_FROM", 0)
    assert approx_basis(CHEAPER_OF_TWO, Budget()) == [Status.BASIC, Status.LOWER, Status.LOWER]


def test_without_highs_there_are_answers_and_one_warning(certificates, data):
    program = f"""
        import sys, warnings
        sys.modules["highspy"] = None
        import exactlp
        from exactlp.linear import decide

        decide._UNAIDED_WORK = 0
        bakery, small = {str(data / "solutions/bakery.mps")!r}, exactlp.Problem([1, (1.5, 2.5)], [[1, 1]], [1])
        with warnings.catch_warnings(record=True) as seen:
            print(exactlp.solve(bakery).objective, exactlp.ranging(bakery).proof is not None)
            print(exactlp.verify({str(certificates / "stigler.lp")!r}, matrix="5%", rhs="10%").verdict)
            print(len(exactlp.find({str(certificates / "example1.lp")!r}, all=True).faces))
            bracket = exactlp.radius(small, precision="1%")
            print(bracket.lower <= 2 < bracket.upper)
            print(exactlp.regret(exactlp.Problem([1, (0.5, 2.5)], [[1, 1]], [1])).lower)
        print(sum("HiGHS does not load" in str(warning.message) for warning in seen))
    """
    assert printed(program) == ["2501/28", "True", "robust", "2", "True", "1/2", "1"]
