"""Bracket the factor by which the cost and matrix intervals can grow about their midpoints.

Robustness is monotone in the factor. Each counterexample is followed down to the least factor at which its orthant
still holds one, so the upper end is usually sharp long before the lower end, whose proofs grow near the radius.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.model.interval import NOTHING
from exactlp.model.model import Model, Point
from exactlp.model.ranges import fit_free_sides
from exactlp.model.rational import ONE, ZERO, decimal_exponent, readable_down, readable_up
from exactlp.model.sides import sides_of
from exactlp.model.uncertainty import Width
from exactlp.proofs.encoding import encode_number, encode_vector
from exactlp.proofs.proof import Proof, certify
from exactlp.robust.cone.cone import Proved
from exactlp.robust.feasibility import Activity
from exactlp.robust.optimality import Optimality, optimality_of
from exactlp.robust.witness import Witness, infeasibility_witness

if TYPE_CHECKING:
    from exactlp.robust.parametric.optimality import ParametricOptimality

_LARGE_PROOF = 200  # leaves
_VAST = 10**9  # the search for an upper end stops when each radius is this many times the largest datum


def shortest_between(low: fmpq, high: fmpq) -> fmpq:
    """A decimal with the fewest digits in [low, high], for 0 < low < high."""
    unit = fmpq(10) ** decimal_exponent(high)
    while (value := (low / unit).ceil() * unit) > high:
        unit /= 10
    return value


@dataclass(frozen=True)
class _Scaled:
    """The question at one factor."""

    factor: fmpq
    activity: Activity
    budget: Budget

    @cached_property
    def optimality(self) -> Optimality | ParametricOptimality:
        return optimality_of(self.activity, self.budget)


@dataclass
class _Experience:
    """What the attempts so far say about the next. It only chooses factors, so it can cost time and nothing else."""

    inconclusive: fmpq | None = None  # the last finishing factor that the quick methods were not enough for
    timed_out: fmpq | None = None  # the last factor whose attempt used up its time; the next ones stay under it
    upper_creeps: bool = False  # the last counterexample hardly moved the upper end, as below the precision of doubles
    leaves: tuple[int, int] = (1, 2)  # of the last two large proofs; at first, as if they grew

    def worth_a_quick_try(self, factor: fmpq) -> bool:
        return not self.upper_creeps and factor != self.inconclusive

    @property
    def proofs_grow(self) -> bool:
        return 2 * self.leaves[1] > 3 * self.leaves[0]


class Bracket:
    """`lower`, `upper`, `witness` and `proof` always agree, and have passed the checker."""

    def __init__(self, model: Model, point: Point, precision: Width, budget: Budget) -> None:
        self._model, self._point, self._precision, self._budget = model, point, precision, budget
        self.floor = min(precision.amount, ONE) / 1000  # a radius under this counts as zero
        self.lower: fmpq | None = None
        self.upper: fmpq | None = None
        self.witness: Witness | None = None
        self.proof: Proof | None = None
        self._robust: tuple[fmpq, Proved] | None = None
        self._fails: tuple[fmpq, Witness] | None = None

    def _at(self, factor: fmpq, seconds: float = math.inf) -> _Scaled:
        ends = [
            text(end[0]) if end else "?" for end, text in ((self._robust, readable_down), (self._fails, readable_up))
        ]
        outer, budget = self._budget, self._budget.part(seconds)
        budget.progress = lambda message: outer.report(f"radius in [{ends[0]}, {ends[1]}]: {message}")
        budget.check()
        return _Scaled(factor, Activity(fit_free_sides(self._model.scaled(factor), self._point), self._point), budget)

    def _gap(self, upper: fmpq) -> fmpq:
        """How far under the upper end the lower one may lie."""
        amount = self._precision.amount
        relative = amount * upper / (1 + amount)
        return relative if self._precision.relative else min(amount, relative)

    def _certify(self) -> None:
        (lower, proved), (upper, witness) = self._robust or (None, None), self._fails or (None, None)
        if (lower, upper) == (self.lower, self.upper):
            return
        model = self._model
        ends = {"lower": encode_number(lower), "upper": encode_number(upper)}
        evidence = {
            "lower": proved and proved.steps,
            "upper": witness and {"reason": witness.reason, "evidence": witness.evidence(model)},
        }
        claim = {"kind": "radius", **ends, "point": encode_vector(model, self._point)}
        self.proof = certify(model, claim, evidence, self._budget)
        self.lower, self.upper, self.witness = lower, upper, witness

    def _record(self, at: _Scaled, outcome: Proved | Witness | None) -> None:
        assert outcome is not None
        if isinstance(outcome, Proved):
            self._robust = at.factor, outcome
        else:
            self._fails = at.factor, outcome
        self._keep()
        if isinstance(outcome, Witness) and at.factor:
            self._jump_down()
            self._keep()

    def _keep(self) -> None:
        """Under a time limit, check each gain at once, so that the limit can strike at any moment."""
        if self._budget.deadline < math.inf:
            self._certify()

    def _jump_down(self) -> None:
        assert self._robust is not None and self._fails is not None
        low, high, direction = self._robust[0], self._fails[0], self._fails[1].direction or []
        if low < self.floor < high and (witness := (at := self._at(self.floor)).optimality.on_support(direction)):
            self._fails = at.factor, witness
            return
        low = max(low, self.floor / 2)
        found: list[_Scaled] = []
        while high - low > max(self._gap(high) / 4, high / 10**8):  # doubles see no finer
            middle = high / 4 if high > 8 * low else (low + high) / 2
            at = self._at(shortest_between(middle - (middle - low) / 8, middle + (middle - low) / 8))
            if at.optimality.seems_to_fail_near(direction):
                high, found = at.factor, [*found[-1:], at]
            else:
                low = at.factor
        for at in reversed(found):
            if witness := at.optimality.near(direction):
                self._fails = at.factor, witness
                return

    def _feasible_up_to(self) -> fmpq | None:
        """The factor at which a side that is not free is first violated. The midpoints must meet all sides."""
        activity, limits = Activity(self._model, self._point), []
        for side, end in sides_of(self._model):
            row = self._model.rows[side.position] if side.kind == "row" else None
            fixed = row is not None and not (row.free_upper if side.sign > 0 else row.free_lower)
            if fixed and (span := activity.span(side)).radius:
                limits.append((end.hi - span.mid) / span.radius)
        return min(limits, default=None)

    def _vast(self) -> fmpq:
        model = self._model
        entries = [*(v.cost for v in model.variables), *(a for row in model.rows for a in row.terms.values())]
        for p in model.parameters:
            slopes = [*p.cost.values(), *(s for row in p.matrix.values() for s in row.values())]
            entries += [NOTHING.plus(slope, p.range) for slope in slopes]
        narrowest = min((entry.radius for entry in entries if not entry.certain), default=ONE)
        largest = max([narrowest, *(abs(entry.mid) for entry in entries)])
        return fmpq(10) ** (decimal_exponent(_VAST * largest / narrowest) + 1)

    def _find_upper(self, limit: fmpq | None) -> None:
        """Grow the factor until something fails. Hard factors are passed over until the last."""
        if limit is not None:
            gap = self._gap(limit)
            at = self._at(shortest_between(limit + gap / 4, limit + gap / 2) if limit else self.floor)
            self._fails = at.factor, infeasibility_witness(at.activity)
            return
        factor, vast = ONE, self._vast()
        while self._fails is None:
            at = self._at(min(factor, vast))
            if outcome := at.optimality.decide("complete" if factor >= vast else "quick"):
                self._record(at, outcome)
            if factor >= vast:
                return
            factor *= 2 if factor < 8 else factor

    def _attempt(self, factor: fmpq) -> bool:
        """Decide the factor in half of the time that is left. Returns whether that was enough."""
        at = self._at(factor, self._budget.remaining() / 2)
        try:
            outcome = at.optimality.decide("complete")
        except LimitReached:
            if not 0.2 < self._budget.remaining() < math.inf:
                raise
            return False
        self._record(at, outcome)
        return True

    def _climbing(self, finishing: fmpq, lower: fmpq, upper: fmpq, seen: _Experience) -> fmpq:
        """The factor that would finish, unless that is premature: then one about a third of the way up.

        It is premature above a factor that timed out. While the bracket is wide it also is if the upper end creeps,
        or if there is a time limit and the proofs have not stopped growing.
        """
        ceiling = min(upper, seen.timed_out or upper)
        wary = seen.upper_creeps or (self._budget.deadline < math.inf and seen.proofs_grow)
        if ceiling == upper and not (wary and upper - lower > 2 * self._gap(upper)):
            return finishing
        step = (ceiling - lower) / 20
        return shortest_between(lower + 7 * step, lower + 8 * step)

    def _close(self, limit: fmpq | None) -> None:
        """Each turn decides a factor between the ends, or notes that one timed out."""
        seen = _Experience()
        while self._robust and self._fails and self._fails[0] > self.floor:
            (lower, proved), upper = self._robust, self._fails[0]
            if upper - lower <= (gap := self._gap(upper)):
                return
            finishing = shortest_between(upper - gap, upper - gap * 3 / 4)
            if limit is not None and upper > limit and limit.height_bits() < 64:
                finishing = limit
            if seen.worth_a_quick_try(finishing) and (
                outcome := (at := self._at(finishing)).optimality.decide("quick")
            ):
                self._record(at, outcome)
            else:
                seen.inconclusive = finishing
                if not self._attempt(factor := self._climbing(finishing, lower, upper, seen)):
                    seen.timed_out = factor
            if self._robust[1] is not proved and self._robust[1].leaves > _LARGE_PROOF:
                seen.leaves = seen.leaves[1], self._robust[1].leaves
            seen.upper_creeps = 0 < upper - self._fails[0] <= 2 * gap

    def narrow(self) -> str:
        """Returns "" at the wanted precision, and otherwise the limit that stopped it."""
        try:
            at = self._at(ZERO)
            if at.activity.violations:
                self._fails = ZERO, infeasibility_witness(at.activity)
            else:
                self._record(at, at.optimality.decide("complete"))
            if self._fails is None:
                limit = self._feasible_up_to()
                self._find_upper(limit)
                self._close(limit)
            self._certify()
        except LimitReached as stop:
            return str(stop)
        return ""
