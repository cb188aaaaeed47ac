"""A quick search for counterexamples, in doubles. What it finds is confirmed exactly; finding nothing says nothing.

The worst cost of a move is concave, so the search alternates: the signs of a move choose the worst realisation, and
that realisation chooses the best move (Rohn's sign accord).
"""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from exactlp.budget import Budget
from exactlp.linear.guide import FloatLP, Floats
from exactlp.model.vectors import Sparse
from exactlp.robust.cone.approx_cone import ApproxCone, full_row, joined
from exactlp.robust.cone.guided_relaxation import NOISE, GuidedRelaxation
from exactlp.robust.cone.orthant import improving_move

_STARTS = 3
_EDGES = 40
_ROUNDS = 4
_LONG_MOVE = 1e6  # of a pair, when the other columns sum to 1


class LocalSearch:
    def __init__(self, approx: ApproxCone) -> None:
        self.approx, self.cone = approx, approx.cone
        self._orthants: GuidedRelaxation | None = None

    def restart(self) -> None:
        if self._orthants is not None:
            self._orthants.restart()

    @cached_property
    def _midpoint(self) -> FloatLP:
        """Moves d with A^c d = 0 whose one-way columns, with a spare one that keeps the LP feasible, sum to 1."""
        approx, m, size = self.approx, len(self.cone.rows), self.cone.columns + 1
        one_way = np.arange(size) >= self.cone.pairs
        side = np.append(np.zeros(m), 1)
        guide = FloatLP(
            joined((approx.row, approx.column, approx.mid), full_row(m, one_way.astype(float))),
            np.append(approx.cost_mid, 1),
            (np.where(one_way, 0, -_LONG_MOVE), np.where(one_way, np.inf, _LONG_MOVE)),
            (side, side),
        )
        guide.tighten(NOISE)
        return guide

    def _cheapest(self, cost: Floats, budget: Budget) -> tuple[float, Floats, Floats]:
        self._midpoint.set_cost(np.append(cost, 1))
        solved = self._midpoint.solve(budget) == "optimal"
        d, y = self._midpoint.solution()
        return self._midpoint.value() if solved else math.nan, d[:-1], y[:-1]

    def has_margin(self, budget: Budget) -> bool:
        """Whether, for midpoint data, every move seems to cost something."""
        return self._cheapest(self.approx.cost_mid, budget)[0] > 1e-7

    def run(self, budget: Budget) -> Sparse | None:
        """Search from a few seeded random realisations."""
        approx, pairs = self.approx, self.cone.pairs
        generator = np.random.default_rng(0)
        budget.report("searching for a counterexample")
        exposure = approx.exposure(self._cheapest(approx.cost_mid, budget)[2])
        for _ in range(_STARTS):
            signs = np.concatenate([generator.choice([-1.0, 1.0], pairs), np.ones(self.cone.columns - pairs)])
            for _ in range(_ROUNDS):
                value, d, _ = self._cheapest(approx.cost_mid - exposure * signs, budget)
                turned = d * signs < -NOISE
                if value < -NOISE or not turned.any():
                    break
                signs[turned] *= -1
            if value < -NOISE and (move := self.confirmed(d, budget) or self.descend(d, budget)):
                return move
        return None

    def from_each_edge(self, budget: Budget) -> Sparse | None:
        """A slower search for a small cone. It starts from each one-way column, with the pairs making up for it."""
        approx, pairs = self.approx, self.cone.pairs
        budget.report("searching for a counterexample")
        matrix = approx.dense(approx.mid)
        edges = np.vstack([-np.linalg.pinv(matrix[:, :pairs]) @ matrix[:, pairs:], np.eye(self.cone.columns - pairs)])
        exposure = approx.exposure(self._cheapest(approx.cost_mid, budget)[2])
        safety = (approx.cost_mid @ edges) / (exposure @ np.abs(edges) + NOISE)
        for k in np.argsort(safety, kind="stable")[:_EDGES]:
            if move := self.descend(edges[:, k], budget):
                return move
        return None

    def approx_descend(self, start: Floats, budget: Budget) -> Floats | None:
        """A move that seems to improve, in the orthant of `start` or one that turning idle pairs leads to."""
        if self._orthants is None:
            self._orthants = GuidedRelaxation(self.approx, [])
        uncertain = np.array(self.cone.uncertain_pairs, dtype=np.int32)
        rises, best = start[uncertain] >= 0, math.inf
        for _ in range(_ROUNDS):
            case = np.where(rises, uncertain + self.cone.columns, uncertain)
            value = self._orthants.approx_value(tuple(case.tolist()), budget)
            if value is None or value > best - NOISE:
                break
            if value < -NOISE:
                return self._orthants.hint()
            idle = np.abs(self._orthants.hint()[uncertain]) < NOISE
            if not idle.any():
                break
            rises, best = rises ^ idle, value
        return None

    def descend(self, start: Floats, budget: Budget) -> Sparse | None:
        d = self.approx_descend(start, budget)
        return None if d is None else self.confirmed(d, budget)

    def confirmed(self, d: Floats, budget: Budget) -> Sparse | None:
        """An exact improving move with the support and the signs of d."""
        support = [
            k for k in np.argsort(-np.abs(d), kind="stable").tolist() if d[k] > 0 or d[k] < 0 and k < self.cone.pairs
        ]
        return improving_move(self.cone, {k: 1 if d[k] > 0 else -1 for k in support}, budget)
