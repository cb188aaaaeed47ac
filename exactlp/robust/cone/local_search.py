"""A quick search for counterexamples, in doubles. What it finds is confirmed exactly; finding nothing says nothing.

It finds starts for the sign accord, from the cone at the midpoints, whose LP is half the size.
"""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np
from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.doubles import Floats
from exactlp.linear.guide import FloatLP
from exactlp.robust.cone.approx_cone import ApproxCone
from exactlp.robust.cone.cone import Cone
from exactlp.robust.cone.orthant import improving_direction
from exactlp.robust.cone.tree import ConeAccord, relaxation_of
from exactlp.search.approx_lp import TOLERANCE

_STARTS = 3
_EDGES = 40
_ROUNDS = 4
_LONG_MOVE = 1e6  # of a pair, when the other columns sum to 1


class LocalSearch:
    def __init__(self, cone: Cone) -> None:
        self.cone, self.approx = cone, ApproxCone(cone)

    @cached_property
    def accord(self) -> ConeAccord:
        return ConeAccord(self.cone, relaxation_of(self.cone, self.approx))

    @cached_property
    def _midpoint(self) -> FloatLP:
        """Moves d with A^c d = 0 whose one-way columns, with a spare one that keeps the LP feasible, sum to 1."""
        approx, m, size = self.approx, len(self.cone.rows), self.cone.columns + 1
        one_way = np.arange(size) >= self.cone.pairs
        side, summed = np.append(np.zeros(m), 1), np.flatnonzero(one_way).astype(np.int32)
        rows, columns = np.append(approx.row, np.full(len(summed), m, np.int32)), np.append(approx.column, summed)
        values = np.append(approx.mid, np.ones(len(summed)))
        guide = FloatLP(
            (rows[values != 0], columns[values != 0], values[values != 0]),
            np.append(approx.cost_mid, 1),
            (np.where(one_way, 0, -_LONG_MOVE), np.where(one_way, np.inf, _LONG_MOVE)),
            (side, side),
        )
        guide.tighten(TOLERANCE)
        return guide

    def _cheapest(self, cost: Floats, budget: Budget) -> tuple[float, Floats, Floats]:
        self._midpoint.set_cost(np.append(cost, 1))
        solved = self._midpoint.solve(budget) == "optimal"
        d, y = self._midpoint.solution()
        return self._midpoint.value() if solved else math.nan, d[:-1], y[:-1]

    def has_margin(self, budget: Budget) -> bool:
        """Whether, for midpoint data, every move seems to cost something."""
        return self._cheapest(self.approx.cost_mid, budget)[0] > 1e-7

    def run(self, budget: Budget) -> list[fmpq] | None:
        """Search from a few seeded random realisations."""
        approx, pairs = self.approx, self.cone.pairs
        generator = np.random.default_rng(0)
        budget.report("searching for a counterexample")
        exposure = approx.exposure(self._cheapest(approx.cost_mid, budget)[2])
        for _ in range(_STARTS):
            signs = np.concatenate([generator.choice([-1.0, 1.0], pairs), np.ones(self.cone.columns - pairs)])
            for _ in range(_ROUNDS):
                value, d, _ = self._cheapest(approx.cost_mid - exposure * signs, budget)
                turned = d * signs < -TOLERANCE
                if value < -TOLERANCE or not turned.any():
                    break
                signs[turned] *= -1
            if value < -TOLERANCE and (found := self._confirmed(d, budget) or self._descend(d, budget)):
                return found
        return None

    def from_each_edge(self, budget: Budget) -> list[fmpq] | None:
        """A slower search for a small cone. It starts from each one-way column, with the pairs making up for it."""
        approx, pairs = self.approx, self.cone.pairs
        budget.report("searching for a counterexample")
        matrix = approx.dense(approx.mid, range(self.cone.columns))
        edges = np.vstack([-np.linalg.pinv(matrix[:, :pairs]) @ matrix[:, pairs:], np.eye(self.cone.columns - pairs)])
        exposure = approx.exposure(self._cheapest(approx.cost_mid, budget)[2])
        safety = (approx.cost_mid @ edges) / (exposure @ np.abs(edges) + TOLERANCE)
        for k in np.argsort(safety, kind="stable")[:_EDGES]:
            if found := self._descend(edges[:, k], budget):
                return found
        return None

    def _descend(self, d: Floats, budget: Budget) -> list[fmpq] | None:
        self.accord.descend(frozenset(pair for pair in self.cone.uncertain_pairs if d[pair] < 0), budget)
        return self.accord.improving(budget)

    def _confirmed(self, d: Floats, budget: Budget) -> list[fmpq] | None:
        """An exact improving direction with the support and the signs of d."""
        support = [
            k for k in np.argsort(-np.abs(d), kind="stable").tolist() if d[k] > 0 or d[k] < 0 and k < self.cone.pairs
        ]
        return improving_direction(self.cone, {k: 1 if d[k] > 0 else -1 for k in support}, budget)
