"""The LP of a node, solved in doubles from the last basis, with its duals rounded to short numbers.

The goal is raised by a margin on every column, so that the rounded weights still cover the true goal. That would leave
the LP without an optimum on the *receding* columns, those of the rays that lose nothing, so they get none. In a cone
the LP's own value is the margin. Whatever fails here, ties above all, goes to the exact solver with the proposed basis.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np
from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import finish
from exactlp.linear.doubles import Floats
from exactlp.linear.guide import FloatLP
from exactlp.linear.vertex import Vertex
from exactlp.model.rational import approx_float
from exactlp.model.vectors import Sparse, dot
from exactlp.search.approx_lp import TOLERANCE, ApproxLP, Goal
from exactlp.search.inequalities import Inequality, Relaxation, Scope
from exactlp.search.node_lp import Estimate, Exact, Infeasible, NodeLP, NodeSolution
from exactlp.search.rounding import BITS, MARGINS, proved_bound, rounded_duals
from exactlp.search.tree import Bound

_NOISE = 1e-7
_PATIENCE = 2


class GuidedLP(NodeLP):
    """Two things are carried from node to node, and either can only cost time if it misleads.

    `_bounded`: the last LP had an optimum, and `_receding` is of such a node. The next is then solved with its margins
    at once, and not searched for rays first.
    `_failures`: how much more often rounding has failed than worked. Past `_PATIENCE` it is not tried again.
    """

    def __init__(self, relaxation: Relaxation) -> None:
        super().__init__(relaxation)
        self._approx = ApproxLP(relaxation)
        self._goal = self._approx.scaled_goal(relaxation.goal)
        self._receding = np.zeros(relaxation.columns, dtype=bool)
        self._receding_in: Scope | None = None
        self._previous: ApproxLP | None = None  # it had other cuts, and the first solve starts from its basis
        self._rays: FloatLP | None = None  # the LP that gave the last solution, if that is a ray
        self._bounded, self._failures = False, 0

    def restart(self) -> None:
        super().restart()
        self._approx.restart()
        self._bounded, self._failures = False, 0

    def with_cuts(self, cuts: Sequence[Inequality]) -> NodeLP:
        following = GuidedLP(self.relaxation._replace(cuts=cuts))
        following._previous = self._previous or self._approx
        return following

    def receding(self) -> list[int]:
        return np.flatnonzero(self._receding).tolist()

    def _load(self, scope: Scope) -> None:
        self._approx.load(scope, self.local_rows(scope))
        if self._previous is not None:
            self._approx.start_from(self._previous)
        self._rays = self._previous = None

    def _has_optimum(self, scope: Scope, goal: Goal, budget: Budget, margin: float = 0, primal: bool = False) -> bool:
        raised = goal.scaled + margin * ~self._receding if margin else goal.scaled
        return self._approx.maximise(raised, partial(self.program, scope, goal.exact), budget, primal) == "optimal"

    def solve(self, scope: Scope, cutoff: fmpq | None, budget: Budget) -> NodeSolution | Infeasible:
        self._load(scope)
        in_doubles = (
            self._in_cone(scope, budget) if self.relaxation.norm else self._in_polyhedron(scope, cutoff, budget)
        )
        return in_doubles or self.solve_exactly(scope, budget)

    def solve_exactly(self, scope: Scope, budget: Budget) -> NodeSolution | Infeasible:
        if self._rays is not None and (ray := self.over_rays(scope, budget, self._rays.basis())).bound is None:
            return ray
        proposed = self._approx.highs.basis() if self._has_optimum(scope, self._goal, budget, primal=True) else None
        return self._exactly(scope, self._goal.exact, proposed, budget)

    @cached_property
    def _column_sum(self) -> float:
        return float(np.bincount(self._approx.column, np.abs(self._approx.value)).max())

    def _in_cone(self, scope: Scope, budget: Budget) -> NodeSolution | None:
        """A negative value is a margin on every column, so the weights need no more bits than that asks for."""
        approx = self._approx
        if not self._has_optimum(scope, self._goal, budget) or abs(value := -approx.highs.value()) <= TOLERANCE:
            return None
        z, duals = approx.highs.solution()
        if value > 0:
            return self._solution_in_doubles(None, z, -duals)
        duals[len(self._fixed) - 1] = 0  # of the norm
        bits = max(0, math.ceil(math.log2(self._column_sum / -value))) + 1
        y = rounded_duals(approx, duals, bits)
        bound = proved_bound(approx, scope, self._goal, y, bits, self._receding, budget) if approx.ordinary else None
        return bound and NodeSolution(bound, (), self._goal.scaled.item)

    def _in_polyhedron(self, scope: Scope, cutoff: fmpq | None, budget: Budget) -> NodeSolution | None:
        if not self._bounded:
            if ray := self._ray(budget):  # far cheaper than an LP that has no optimum
                return ray
            if not self._has_optimum(scope, self._goal, budget):
                return None
            self._bounded = True
            self._find_receding(scope, budget)
        if (solution := self._rounded(scope, self._goal, budget)) is None:
            has_optimum = self._has_optimum(scope, self._goal, budget, primal=True)
            self._failures += has_optimum
            self._bounded = has_optimum and self._failures > _PATIENCE  # or else this node may have other rays
            return None if has_optimum else self._ray(budget)
        if cutoff is None or (solution.bound and solution.bound.value <= cutoff):
            return solution
        z, (_, goal, exponent) = np.ldexp(solution.z, -self._approx.unit), self._goal
        surely = math.ldexp(float(goal @ z - _NOISE * (np.abs(goal) @ z)), -exponent)
        return solution if surely > approx_float(cutoff) else None

    def maximise(self, scope: Scope, goal: Sparse, budget: Budget) -> NodeSolution | Infeasible | None:
        self._load(scope)
        scaled = self._approx.scaled_goal(goal)
        if self._bounded:
            return self._rounded(scope, scaled, budget, primal=True)
        # Any bound may be the one that stops a ray, so it is worth an exact solve.
        if not self._has_optimum(scope, scaled, budget, primal=True):
            return None
        proposed = self._approx.highs.basis()
        if self._receding_in is not scope:
            self._find_receding(scope, budget)
        return self._rounded(scope, scaled, budget, primal=True) or self._exactly(scope, goal, proposed, budget)

    def estimate(self, scope: Scope, budget: Budget) -> Estimate | None:
        self._load(scope)
        if not self._has_optimum(scope, self._goal, budget):
            return (ray := self._ray(budget)) and Estimate(math.inf, ray.z)
        z = self._approx.highs.solution()[0]
        value = min(max(-self._approx.highs.value(), -1e150), 1e150)
        if abs(value) <= TOLERANCE:
            value = 0.0
        is_ray = value > 0 and self.relaxation.norm is not None
        return Estimate(math.inf if is_ray else math.ldexp(value, -self._goal.exponent), self._unscaled(z))

    def confirm(self, scope: Scope, budget: Budget) -> Exact | None:
        self.estimate(scope, budget)
        if self._rays is not None:
            ray = self._best_ray(scope, budget, self._rays.basis()).x
            return Exact(None, ray) if dot(self._goal.exact, ray) > 0 else None
        lp = self.program(scope, self._goal.exact)
        vertex = Vertex(lp, self._approx.highs.basis() or lp.slack_basis(), budget)
        # It need not be the best solution, so the duals can wait.
        return self._exact(finish(vertex, budget)) if vertex.primal_error else self._exact_at(vertex.x)

    def _ray(self, budget: Budget) -> NodeSolution | None:
        """One that seems to gain."""
        if np.isfinite(self._approx.upper - self._approx.lower).all():
            return None
        highs = self._approx.rays(self._goal.scaled)
        if highs.solve(budget) != "optimal" or highs.value() > -_NOISE:
            return None
        self._rays, (z, duals) = highs, highs.solution()
        return self._solution_in_doubles(None, z, -duals)

    def _find_receding(self, scope: Scope, budget: Budget) -> None:
        self._receding, self._receding_in = np.zeros(len(self._receding), dtype=bool), scope
        highs, columns = self._approx.rays(self._goal.scaled), np.flatnonzero(self._goal.scaled).astype(np.int32)
        highs.add_row(columns, self._goal.scaled[columns], 0.0, math.inf)
        while True:
            highs.set_cost(-(~self._receding).astype(float))
            if highs.solve(budget) != "optimal":
                return
            if not (found := highs.solution()[0] > TOLERANCE)[~self._receding].any():
                return
            self._receding |= found

    def _rounded(self, scope: Scope, goal: Goal, budget: Budget, primal: bool = False) -> NodeSolution | None:
        for margin in MARGINS if self._approx.ordinary and self._failures <= _PATIENCE else ():
            if not self._has_optimum(scope, goal, budget, margin, primal):
                return None
            z, duals = self._approx.highs.solution()
            y = rounded_duals(self._approx, duals, BITS)
            if bound := proved_bound(self._approx, scope, goal, y, BITS, self._receding, budget):
                self._failures -= 1
                return self._solution_in_doubles(bound, z, y)
        return None

    def _solution_in_doubles(self, bound: Bound | None, z: Floats, y: Floats) -> NodeSolution:
        approx, own = self._approx, np.where(np.arange(len(y)) < len(self.relaxation.rows), y, 0)
        prices = self._goal.scaled - np.bincount(approx.column, own[approx.row] * approx.value, len(z))
        return NodeSolution(bound, self._unscaled(z), np.ldexp(prices, -approx.unit - self._goal.exponent).item)

    def _unscaled(self, z: Floats) -> list[float]:
        """Without what may be noise."""
        z = z.clip(self._approx.lower, self._approx.upper)
        values: list[float] = np.ldexp(np.where(np.abs(z) > TOLERANCE, z, 0), self._approx.unit).tolist()
        return values
