"""The public constructors on the models of linopy, COBRApy, OR-Tools and PySCIPOpt."""

import pytest

import exactlp
from exactlp import InputError, Problem
from tests.adapters import builders
from tests.adapters.builders import KNAPSACK


@pytest.mark.parametrize(
    ("construct", "build"),
    [
        (Problem.from_linopy, builders.in_linopy),
        (Problem.from_cobra, builders.in_cobra),
        (Problem.from_ortools, builders.in_pywraplp),
        (Problem.from_scip, builders.in_scip),
    ],
)
def test_a_model_with_integers(construct, build):
    model = build(KNAPSACK)
    with pytest.raises(InputError, match="pass relax=True"):
        construct(model)
    assert exactlp.solve(construct(model, relax=True)).objective == 21  # at (3, 1.5, 0)
    with pytest.raises(InputError, match="is needed, not a value of type str"):
        construct("model.lp")
