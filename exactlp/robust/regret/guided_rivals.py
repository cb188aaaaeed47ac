"""The search for rivals with its LPs in doubles. Only the best one is solved exactly."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from exactlp.budget import Budget
from exactlp.linear.decide import finish
from exactlp.linear.guide import approx_vector
from exactlp.linear.vertex import Vertex
from exactlp.robust.regret.approx_program import TOLERANCE, ApproxProgram
from exactlp.robust.regret.halves import Halves
from exactlp.robust.regret.relaxation import Move, solved_from, value_of
from exactlp.robust.regret.rivals import RivalSearch, Signs


class GuidedRivalSearch(RivalSearch):
    def __init__(self, halves: Halves) -> None:
        super().__init__(halves)
        self._approx = ApproxProgram(halves, halves.rows)
        self._goal, self._exponent = self._approx.scaled_goal(halves.gain)
        rooms = [halves.limits[k].room if k in halves.limits else None for k in range(len(halves.moves))]
        self._limit = np.ldexp(approx_vector(rooms, np.inf), -self._approx.unit)
        self._pairs = np.array(halves.pairs, dtype=np.int32)

    def solve(self, falls: Signs, budget: Budget) -> tuple[float, Sequence[float]] | None:
        approx, falling = self._approx, np.isin(self._pairs, list(falls))
        used, idle = self._pairs + falling, self._pairs + ~falling
        lower, upper = np.zeros(len(self._limit)), self._limit.copy()
        lower[used], upper[idle] = -self._limit[idle], 0
        approx.set_bounds(lower, upper)
        if approx.maximise(self._goal, partial(self.program, falls), budget) != "optimal":
            rays = approx.rays(self._goal)
            return (math.inf, [0.0] * len(lower)) if rays.solve(budget) == "optimal" and rays.value() < -1e-7 else None
        z = approx.guide.solution()[0]
        z[np.abs(z) < TOLERANCE] = 0
        gain = float(self._goal @ z)
        gain = math.ldexp(gain, -self._exponent) if gain > TOLERANCE else 0.0
        return gain, z.tolist()

    def exactly(self, falls: Signs, endless: bool, budget: Budget) -> Move | None:
        self.solve(falls, budget)
        if endless:
            rays = self._approx.rays(self._goal)
            rays.solve(budget)
            z = solved_from(self.program(falls, rays=True), rays.basis(), budget).x
            return Move(self.halves.net(z), None) if value_of(self.halves.gain, z) > 0 else None
        lp = self.program(falls)
        vertex = Vertex(lp, self._approx.guide.basis() or lp.slack_basis(), budget)
        # It need not be the best rival, so the duals can wait.
        return self.move(finish(vertex, budget)) if vertex.primal_error else self.rival(vertex.x)
