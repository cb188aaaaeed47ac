"""The plan whose regret is least, where rows and sides are certain.

Costs c and a feasible rival y give a *cut*: every plan x has a regret of at least σc·(x - y). The least r over the cuts
is a lower end for all plans, and its duals are the proof. The plan that attains it is tested against its own worst
rival, first by a cheap search and then by a full one, which either gives another cut or proves the upper end.
"""

from __future__ import annotations

import time
from collections.abc import Generator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.linear.solve import solve_model
from exactlp.model.model import Model, Point
from exactlp.model.rational import ZERO, readable_down, readable_up
from exactlp.model.uncertainty import Width
from exactlp.proofs.encoding import Json, encode_number, encode_vector
from exactlp.proofs.proof import Proof, certify
from exactlp.robust.feasibility import Activity
from exactlp.robust.plans.cutting_planes import CuttingPlanes
from exactlp.robust.regret.bracket import allowed
from exactlp.robust.regret.scenario import Scenario
from exactlp.robust.regret.search import RegretSearch
from exactlp.search.anytime import Working, prove_in_time

_EXACT_ROUNDS = 25  # of cuts, within which a small problem gets its exact value


@dataclass(frozen=True)
class LeastRegret:
    """All that is set has passed the checker. Without a point, the model is infeasible or nothing is known yet."""

    point: Point | None = None
    regret: fmpq | None = None  # the point loses at most this
    bound: fmpq | None = None  # every plan can lose at least this
    unbounded: Scenario | None = None  # a ray, with which every plan loses without limit
    proof: Proof | None = None
    undecided: str = ""
    nominal: fmpq | None = None


def uncertain_row(model: Model) -> str | None:
    """The name of a row with an uncertain entry or side, if there is one."""
    moved = {i for p in model.parameters for i in (*p.matrix, *p.lower, *p.upper)}
    for i, row in enumerate(model.rows):
        if i in moved or not all(entry.certain for entry in (*row.terms.values(), row.lower, row.upper) if entry):
            return row.name
    return None


class _Plan(NamedTuple):
    point: Point
    search: RegretSearch | None = None  # with an upper end

    @property
    def upper(self) -> fmpq | None:
        return None if self.search is None else self.search.upper


class _LeastRegretSearch:
    def __init__(self, model: Model, start: Point, precision: Width, budget: Budget) -> None:
        self._model, self._precision, self._budget = model, precision, budget
        self._cuts = CuttingPlanes(model, start, precision.amount)
        self._best = _Plan(start)
        self._unbounded: Scenario | None = None
        self.found = LeastRegret()

    @property
    def size(self) -> int:
        return self._cuts.size + (self._best.search.size if self._best.search else 0)

    def _target(self, share: fmpq | int = 1) -> fmpq:
        """The regret up to which a plan is good enough, with so much of the precision."""
        if self._cuts.is_small and self._cuts.rounds < _EXACT_ROUNDS:
            share = 0
        return allowed(self._precision._replace(amount=self._precision.amount * share), self._cuts.bound)

    def _goal(self, target: fmpq, lower: fmpq) -> fmpq:
        return target if lower <= target else allowed(self._precision, lower)

    def run(self, working: Working) -> Generator[bool, None, None]:
        cuts, budget = self._cuts, self._budget
        late = time.monotonic() + budget.remaining() / 2  # from then on, even a plan that is beaten gets its bracket
        while True:
            target, point = self._target(), cuts.best
            search = RegretSearch(Activity(self._model, point), partial(self._goal, target), budget)
            yield from self._test(_Plan(point, search), target if time.monotonic() < late else None, working)
            if search.scenario.loss is None:
                self._unbounded = search.scenario
                return
            if (upper := self._best.upper) is not None and upper <= target:
                return
            cuts.add(search.scenario)
            halfway = time.monotonic() + budget.remaining() / 2
            while cuts.apparent > self._target(fmpq(1, 2)) and time.monotonic() < halfway:
                if (ray := cuts.improve(working())) is not None:
                    self._unbounded = ray
                    return
                self._report()
                yield False

    def _test(self, plan: _Plan, target: fmpq | None, working: Working) -> Generator[bool, None, None]:
        """Search until the plan's regret is bracketed, or is seen to exceed the target."""
        assert plan.search is not None
        pauses = plan.search.run(working)
        try:
            for _ in pauses:
                self._keep(plan)
                self._report()
                yield self._best.upper is not None
                if target is not None and (plan.search.scenario.loss or ZERO) > target:
                    break
        finally:
            pauses.close()
            self._keep(plan)

    def _keep(self, plan: _Plan) -> None:
        if plan.upper is not None and (self._best.upper is None or plan.upper < self._best.upper):
            self._best = plan

    def _report(self) -> None:
        upper = "" if self._best.upper is None else f", and at most {readable_up(self._best.upper, 5)}"
        self._budget.report(f"the least regret is at least {readable_down(self._cuts.bound, 5)}{upper}")

    def certify(self) -> None:
        model, (point, search), upper = self._model, self._best, self._best.upper
        boxes: Json = None
        if self._unbounded is not None:
            found, bound, lower = (
                LeastRegret(point, unbounded=self._unbounded),
                "infinite",
                self._unbounded.evidence(model),
            )
        else:
            found, bound, lower = (
                LeastRegret(point, upper, self._cuts.bound),
                str(self._cuts.bound),
                self._cuts.evidence(),
            )
            boxes = None if search is None or upper is None else search.boxes()
        claim = {"kind": "least-regret", "point": encode_vector(model, point)}
        claim |= {"regret": encode_number(found.regret), "bound": bound}
        self.found = replace(found, proof=certify(model, claim, {"upper": boxes, "lower": lower}, self._budget))


def find_least_regret(model: Model, precision: Width, budget: Budget) -> LeastRegret:
    """Rows and sides must be certain."""
    middle = model.midpoint()
    try:
        nominal = solve_model(middle, budget)
        if nominal.point is None:
            return LeastRegret(proof=certify(middle, *nominal.statement(middle), budget))
    except LimitReached as limit:
        return LeastRegret(undecided=str(limit))
    work = _LeastRegretSearch(model, nominal.point, precision, budget)
    stopped, found = prove_in_time(work, work.certify, budget), work.found
    if found.regret is not None and found.bound is not None and found.regret <= allowed(precision, found.bound):
        stopped = ""
    return replace(found, undecided=stopped, nominal=nominal.objective)
