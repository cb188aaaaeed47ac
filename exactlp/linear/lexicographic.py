"""Choose among the alternative optima of an LP lexicographically, so that the solver's path does not matter."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import decide
from exactlp.linear.program import LinearProgram, Outcome, Status
from exactlp.model.rational import ZERO
from exactlp.model.vectors import sparse


def _optimal_face(lp: LinearProgram, outcome: Outcome, cost: list[fmpq]) -> LinearProgram:
    """The LP with the new cost, in which each variable that has a reduced cost is fixed where it stands."""
    n, priced = len(lp.columns), lp.price(sparse(outcome.y))
    lower, upper = [], []
    for k, (low, up) in enumerate(lp.bounds):
        reduced = (lp.cost[k] if k < n else ZERO) - priced.get(k, ZERO)
        lower.append(up if reduced < 0 else low)
        upper.append(low if reduced > 0 else up)
    return LinearProgram(lp.columns, cost, lower[:n], upper[:n], lower[n:], upper[n:])


def lexicographic_optimum(
    lp: LinearProgram, outcome: Outcome, objectives: Iterable[list[fmpq]], budget: Budget
) -> list[fmpq]:
    """The optimum that minimises each objective in turn. They must be bounded below within the variables' bounds."""
    for cost in filter(any, objectives):
        lp = _optimal_face(lp, outcome, cost)
        if all(status == Status.BASIC or low == up is not None for status, (low, up) in zip(outcome.basis, lp.bounds)):
            break
        outcome = decide(lp, budget, outcome.basis)
    return outcome.x
