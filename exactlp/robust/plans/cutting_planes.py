"""The lower end of the least regret: Kelley's cutting planes, steadied by a box about the best plan so far.

    minimise r   subject to   x feasible,   r >= 0,   σc_k·x - r <= σc_k·y_k for each cut k

Each rival y_k is a vertex and each c_k a corner, so there are finitely many cuts.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import decide
from exactlp.linear.program import Basis, LinearProgram, Outcome, Status
from exactlp.linear.solve import program_of
from exactlp.model.model import Model, Point
from exactlp.model.rational import ONE, ZERO, round_down, round_up
from exactlp.model.sides import SideOf
from exactlp.model.vectors import inner
from exactlp.proofs.encoding import Json, encode_weights
from exactlp.robust.regret.scenario import Scenario, worst_costs
from exactlp.robust.regret.search import SMALL_ENTRIES

_ALTERNATIONS = 4
_STARTS = 3
_IDLE_ROUNDS = 15  # after which a cut without weight is dropped
_DIGITS = 12


@dataclass(eq=False)
class _Plane:
    scenario: Scenario
    cost: list[fmpq]  # σc
    side: fmpq  # at least σc·y
    status: Status = Status.BASIC
    idle: int = 0


class CuttingPlanes:
    """`best` is the plan whose worst known rival gains least, namely `apparent`. No plan's regret is under `bound`."""

    def __init__(self, model: Model, start: Point, precision: fmpq) -> None:
        self._model, self._lp = model, program_of(model.midpoint())
        self._sense = -1 if model.maximize else 1
        self._random = random.Random(0)
        self._cuts: list[_Plane] = []
        self._basis: Basis | None = None  # of the last LP over the cuts, without their rows
        self._rival_basis: Basis | None = None
        self._weighted: list[tuple[fmpq, Scenario]] = []
        self._weights: dict[SideOf, fmpq] = {}
        self._entries = len(start) + sum(map(len, self._lp.columns))
        self.is_small = self._entries <= SMALL_ENTRIES
        self._shortens = not self.is_small and precision * 10**_DIGITS > 1000
        self.best, self.apparent, self.bound, self.rounds = start, ZERO, ZERO, 0

    @property
    def size(self) -> int:
        return self._entries * (1 + len(self._weighted))

    def evidence(self) -> Json:
        cuts = [{"weight": str(weight)} | scenario.evidence(self._model) for weight, scenario in self._weighted]
        return {"cuts": cuts, "weights": encode_weights(self._model, self._weights)}

    def _signed(self, scenario: Scenario) -> list[fmpq]:
        return [self._sense * cost for cost in scenario.costs(self._model)]

    def add(self, scenario: Scenario) -> None:
        """Take in a rival, which also counts against the best plan."""
        cost = self._signed(scenario)
        side = inner(cost, scenario.rival)
        self.apparent = max(self.apparent, worst_costs(self._model, self.best, scenario.rival, scenario).loss or ZERO)
        if self._shortens and self.bound:  # a little weaker, which keeps the next plan's numbers short
            unit = round_down(self.bound, 1) / 10**_DIGITS
            side = min(side, (side / unit).ceil() * unit, key=fmpq.height_bits)
        self._cuts.append(_Plane(scenario, cost, side))

    def _descend(self, point: Point, scenario: Scenario, budget: Budget) -> Scenario:
        """Alternate between the worst costs for a rival and the best rival for those costs."""
        model = self._model
        for _ in range(_ALTERNATIONS):
            data = worst_costs(model, point, scenario.rival, scenario)
            outcome = decide(replace(self._lp, cost=self._signed(data)), budget, self._rival_basis)
            self._rival_basis = outcome.basis
            if outcome.ray:
                return replace(data, rival=outcome.ray, loss=None)
            scenario = worst_costs(model, point, outcome.x, data)
            if scenario.loss == data.loss:
                break
        return scenario

    def _program(self, lower: list[fmpq | None], upper: list[fmpq | None]) -> LinearProgram:
        lp, m = self._lp, len(self._lp.row_lower)
        columns = [
            column | {m + k: cut.cost[j] for k, cut in enumerate(self._cuts) if cut.cost[j]}
            for j, column in enumerate(lp.columns)
        ]
        return LinearProgram(
            [*columns, {m + k: -ONE for k in range(len(self._cuts))}],
            [*[ZERO] * len(columns), ONE],
            [*lower, ZERO],
            [*upper, None],
            [*lp.row_lower, *[None] * len(self._cuts)],
            [*lp.row_upper, *(cut.side for cut in self._cuts)],
        )

    def _least(self, budget: Budget) -> Outcome:
        start = self._basis and [*self._basis, *(cut.status for cut in self._cuts)]
        outcome = decide(self._program(self._lp.lower, self._lp.upper), budget, start)
        m, first = len(self._lp.row_lower), len(outcome.basis) - len(self._cuts)
        self._basis = outcome.basis[:first]
        for cut, status in zip(self._cuts, outcome.basis[first:]):
            cut.status, cut.idle = status, cut.idle + 1 if status == Status.BASIC else 0
        if outcome.x[-1] > self.bound:
            self.bound = outcome.x[-1]
            self._weighted = [(-y, cut.scenario) for y, cut in zip(outcome.y[m:], self._cuts) if y]
            self._weights = {SideOf("row", i, -1 if y > 0 else 1): abs(y) for i, y in enumerate(outcome.y[:m]) if y}
            self._cuts = [cut for cut in self._cuts if cut.idle < _IDLE_ROUNDS]
        return outcome

    def _near_best(self, far: Point, budget: Budget) -> Point:
        """The least r within a box about the best plan that reaches a third of the way to the far one."""
        lower, upper = list(self._lp.lower), list(self._lp.upper)
        for j, (centre, value) in enumerate(zip(self.best, far)):
            reach = abs(value - centre) / 3
            low, high = round_down(centre - reach, _DIGITS), round_up(centre + reach, _DIGITS)
            lower[j] = low if (end := lower[j]) is None else max(low, end)
            upper[j] = high if (end := upper[j]) is None else min(high, end)
        start = self._basis and [*self._basis, *(cut.status for cut in self._cuts)]
        return decide(self._program(lower, upper), budget, start).x[:-1]

    def _starts(self, point: Point) -> Iterator[Scenario]:
        """The known rivals that gain most, and then random corners of the costs."""
        model = self._model
        known = [worst_costs(model, point, cut.scenario.rival, cut.scenario) for cut in self._cuts]
        known.sort(key=lambda scenario: scenario.loss or ZERO, reverse=True)
        yield from known[:_STARTS]
        for _ in range(0 if self.is_small else _STARTS):
            yield replace(known[0], rival=[x + self._random.choice((-1, 1)) for x in point])

    def _try(self, point: Point, budget: Budget) -> Scenario | None:
        """Add the cuts that the point's rivals give, until one shows that it is no better than the best plan."""
        most = None
        for start in self._starts(point):
            worst = self._descend(point, start, budget)
            if worst.loss is None:
                return worst
            if most is None or worst.loss > most:
                most = worst.loss
                self.add(worst)
            if most >= self.apparent:
                return None
        self.best, self.apparent = point, most or ZERO
        return None

    def improve(self, budget: Budget) -> Scenario | None:
        """One round, after at least one cut. Returns a ray if it meets one."""
        self.rounds += 1
        far = self._least(budget).x[:-1]
        if (ray := self._try(far, budget)) or self.is_small or self.best is far:
            return ray
        return self._try(self._near_best(far, budget), budget)
