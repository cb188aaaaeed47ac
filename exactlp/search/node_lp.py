"""The LP of a node, in exact arithmetic. Its duals prove the node's bound, and its solution shows where to branch."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import decide, finish
from exactlp.linear.program import Basis, LinearProgram, Outcome, Status
from exactlp.linear.vertex import Vertex
from exactlp.model.rational import ONE, ZERO, approx_float, whole_multiple
from exactlp.model.vectors import Sparse, combination, dense, dot, inner, sparse, transpose
from exactlp.search.inequalities import UNSTATED, Inequality, Relaxation, Scope, Weights
from exactlp.search.tree import Bound

ABSENT = Inequality(UNSTATED, {})  # fills the row of a local inequality that is not in scope


class NodeSolution(NamedTuple):
    """The numbers are exact if there is a `basis`, and otherwise doubles. The bound is proved in either case.

    In a cone a bound closes the node, so beside one the rest may be left out.
    """

    bound: Bound | None  # with `Weights`; None if the LP has none, and `z` is then a ray
    z: Sequence[Any]
    price: Callable[[int], Any]  # what a unit of a column gains at the duals of the system's own rows
    basis: Basis | None = None


class Estimate(NamedTuple):
    """The greatest goal, which may be infinite, and its solution. Neither is proved."""

    value: float
    z: Sequence[Any]


class Exact(NamedTuple):
    """A solution with its goal, which need not be the greatest; or with None, a ray that gains."""

    value: fmpq | None
    z: list[fmpq]


def as_double(value: fmpq | float) -> float:
    """A number that comes from a solution of either kind."""
    return value if isinstance(value, float) else approx_float(value)


class Infeasible(NamedTuple):
    """The weights prove that 0 is at most the bound's value, which is negative."""

    farkas: Bound


def program(
    rows: Sequence[Inequality],
    goal: Sparse,
    lower: list[fmpq | None],
    upper: list[fmpq | None],
    *,
    rays: bool = False,
    columns: list[Sparse] | None = None,
) -> LinearProgram:
    """Minimise -goal·z. With `rays`, over the recession cone within the unit box. `columns` are those of the rows."""
    sides: list[fmpq | None] = [ZERO if rays else row.rhs for row in rows]
    if rays:
        lower = [-ONE if end is None else ZERO for end in lower]
        upper = [ONE if end is None else ZERO for end in upper]
    return LinearProgram(
        columns or transpose([row.terms for row in rows], len(lower)),
        dense({k: -value for k, value in goal.items()}, len(lower)),
        lower,
        upper,
        [side if row.equation else None for row, side in zip(rows, sides)],
        sides,
    )


class NodeLP:
    """Its rows are the relaxation's, and then one for each key of a local inequality that it has met."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation, self._fixed = relaxation, relaxation.inequalities
        self._keys: dict[Hashable, None] = {}
        self._basis: Basis | None = None  # the last exact one

    def restart(self) -> None:
        self._basis = None

    def with_cuts(self, cuts: Sequence[Inequality]) -> NodeLP:
        """The LP of the relaxation that has these cuts instead."""
        return type(self)(self.relaxation._replace(cuts=cuts))

    def solve(self, scope: Scope, cutoff: fmpq | None, budget: Budget) -> NodeSolution | Infeasible:
        """The greatest goal. The solution is exact unless the bound is within the cutoff, or is plainly not."""
        return self.solve_exactly(scope, budget)

    def solve_exactly(self, scope: Scope, budget: Budget) -> NodeSolution | Infeasible:
        """The same, right after `solve`, for a node whose solution in doubles shows nothing to branch on."""
        return self._exactly(scope, self.relaxation.goal, None, budget)

    def maximise(self, scope: Scope, goal: Sparse, budget: Budget) -> NodeSolution | Infeasible | None:
        """The greatest value of another goal. None says that no bound was found."""
        return self._exactly(scope, goal, None, budget)

    def estimate(self, scope: Scope, budget: Budget) -> Estimate | None:
        """For a heuristic. None says that there seems to be no solution."""
        if (found := self.confirm(scope, budget)) is None:
            return None
        return Estimate(math.inf if found.value is None else min(approx_float(found.value), 1e300), found.z)

    def confirm(self, scope: Scope, budget: Budget) -> Exact | None:
        """An exact solution that is about as good as the estimate."""
        return self._exact(self._outcome(scope, self.relaxation.goal, None, budget))

    def _exact(self, outcome: Outcome) -> Exact | None:
        if outcome.status == "infeasible":
            return None
        return Exact(None, outcome.ray) if outcome.ray else self._exact_at(outcome.x)

    def _exact_at(self, z: list[fmpq]) -> Exact:
        value = dot(self.relaxation.goal, z)
        return Exact(None if self.relaxation.norm and value > 0 else value, z)

    def receding(self) -> list[int]:
        """The columns on which rounded weights have no margin, so that a cut must be exact there."""
        return []

    def local_rows(self, scope: Scope) -> list[Inequality]:
        self._keys |= dict.fromkeys(scope.local)
        return [scope.local.get(key, ABSENT) for key in self._keys]

    @cached_property
    def _columns(self) -> list[Sparse]:
        return transpose([row.terms for row in self._fixed], self.relaxation.columns)

    def program(self, scope: Scope, goal: Sparse, *, rays: bool = False) -> LinearProgram:
        size, local = self.relaxation.columns, self.local_rows(scope)
        lower: list[fmpq | None] = [ZERO] * size
        for k, bound in scope.lower.items():
            lower[k] = None if bound is None else -bound.rhs
        upper = [ZERO if k in scope.zero else scope.upper[k].rhs if k in scope.upper else None for k in range(size)]
        columns = None if local else self._columns
        return program([*self._fixed, *local], goal, lower, upper, rays=rays, columns=columns)

    def _outcome(self, scope: Scope, goal: Sparse, proposed: Basis | None, budget: Budget) -> Outcome:
        lp = self.program(scope, goal)
        if proposed is not None:
            outcome = finish(Vertex(lp, proposed, budget), budget, feasible=self.relaxation.norm is not None)
        else:
            start = self._basis if scope.local else scope.start or self._basis  # local rows are in no fixed order
            outcome = decide(lp, budget, start and (start + [Status.BASIC] * len(lp.row_lower))[: len(lp.bounds)])
        self._basis = outcome.basis
        return outcome

    def _exactly(self, scope: Scope, goal: Sparse, proposed: Basis | None, budget: Budget) -> NodeSolution | Infeasible:
        outcome = self._outcome(scope, goal, proposed, budget)
        if outcome.status == "infeasible":
            return Infeasible(self._bound(scope, {}, outcome))
        bound = None if outcome.status == "unbounded" else self._bound(scope, goal, outcome)
        if bound is not None and self.relaxation.norm is not None:
            bound = bound._replace(value=ZERO) if bound.value <= 0 else None
        return self._solution(bound, outcome)

    def _solution(self, bound: Bound | None, outcome: Outcome) -> NodeSolution:
        duals, goal = sparse(outcome.y[: len(self.relaxation.rows)]), self.relaxation.goal
        return NodeSolution(
            bound, outcome.ray or outcome.x, lambda k: goal.get(k, ZERO) + dot(self._columns[k], duals), outcome.basis
        )

    def _bound(self, scope: Scope, goal: Sparse, outcome: Outcome) -> Bound:
        """Complete the rows' weights with those of the columns' bounds."""
        (duals, over), rows = whole_multiple(outcome.y), [*self._fixed, *self.local_rows(scope)]
        weighted = [(row, -y) for row, y in zip(rows, duals) if y]
        if scope.upper or scope.lower:
            lacks = combination([(over * ONE, goal), *((-weight, row.terms) for row, weight in weighted)])
            for k, lack in lacks.items():
                if k not in scope.zero and (bound := (scope.upper if lack > 0 else scope.lower).get(k)):
                    weighted.append((bound, abs(lack)))
        value = inner([weight for _, weight in weighted], [row.rhs for row, _ in weighted]) / over
        return Bound(value, Weights.of(weighted, over))

    def _best_ray(self, scope: Scope, budget: Budget, proposed: Basis | None) -> Outcome:
        lp = self.program(scope, self.relaxation.goal, rays=True)
        return decide(lp, budget) if proposed is None else finish(Vertex(lp, proposed, budget), budget, feasible=True)

    def over_rays(self, scope: Scope, budget: Budget, proposed: Basis | None = None) -> NodeSolution:
        """A ray that gains; or else a bound, which rests on the recession cone alone and so is a poor one."""
        goal, outcome = self.relaxation.goal, self._best_ray(scope, budget, proposed)
        return self._solution(None if dot(goal, outcome.x) > 0 else self._bound(scope, goal, outcome), outcome)


def lowered(bound: Bound, infeasible: Infeasible, value: fmpq) -> Bound:
    """The bound, plus the multiple of a Farkas certificate that takes it down to the value."""
    excess, farkas = max(bound.value - value, ZERO), infeasible.farkas
    parts = ((ONE, bound.evidence), (excess / -farkas.value, farkas.evidence))
    weights = combination((factor / part.over, part.by_source) for factor, part in parts)
    return Bound(bound.value - excess, Weights.whole(weights))


def _guided(relaxation: Relaxation) -> NodeLP:
    from exactlp.search.guided_lp import GuidedLP

    return GuidedLP(relaxation)


def node_lp(relaxation: Relaxation, budget: Budget) -> NodeLP:
    return budget.guide.ask(_guided, relaxation) or NodeLP(relaxation)
