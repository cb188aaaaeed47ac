"""The sign accord with its LPs in doubles. Only the best one is solved exactly."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from exactlp.budget import Budget
from exactlp.linear.decide import finish
from exactlp.linear.vertex import Vertex
from exactlp.model.vectors import dot
from exactlp.search.approx_lp import TOLERANCE, ApproxLP
from exactlp.search.inequalities import Relaxation, Scope
from exactlp.search.node_lp import solved_from
from exactlp.search.signs.accord import SignAccord, Signs
from exactlp.search.signs.system import Move, SignSystem


class GuidedSignAccord(SignAccord):
    def __init__(self, system: SignSystem, relaxation: Relaxation) -> None:
        super().__init__(system, relaxation)
        self._approx = ApproxLP(relaxation)
        self._approx.load(Scope(0, limits=dict(relaxation.limits)))
        self._goal = self._approx.scaled_goal(system.gain)

    def approx_best(self, falls: Signs, budget: Budget) -> tuple[float, Sequence[float]] | None:
        approx, (_, goal, exponent), pairs = self._approx, self._goal, np.arange(self.system.pairs)
        offset = np.isin(pairs, list(falls)) * self.system.columns
        used, idle = pairs + offset, pairs + self.system.columns - offset
        lower, upper = np.zeros(len(approx.limit)), approx.limit.copy()
        lower[used], upper[idle] = -np.ldexp(approx.limit[idle], approx.unit[idle] - approx.unit[used]), 0
        approx.set_bounds(lower, upper)
        if approx.maximise(goal, partial(self.program, falls), budget) != "optimal":
            rays = approx.rays(goal)
            return (math.inf, [0.0] * len(lower)) if rays.solve(budget) == "optimal" and rays.value() < -1e-7 else None
        z = approx.guide.solution()[0]
        z[np.abs(z) < TOLERANCE] = 0
        gain = float(goal @ z)
        return math.ldexp(gain, -exponent) if gain > TOLERANCE else 0.0, z.tolist()

    def exactly(self, falls: Signs, unbounded: bool, budget: Budget) -> Move | None:
        self.approx_best(falls, budget)
        if unbounded:
            rays = self._approx.rays(self._goal.scaled)
            rays.solve(budget)
            z = solved_from(self.program(falls, rays=True), rays.basis(), budget).x
            return Move(self.system.net(z), None) if dot(self.system.gain, z) > 0 else None
        lp = self.program(falls)
        vertex = Vertex(lp, self._approx.guide.basis() or lp.slack_basis(), budget)
        # It need not be the best move, so the duals can wait.
        return self.move_of(finish(vertex, budget)) if vertex.primal_error else self.move_at(vertex.x)
