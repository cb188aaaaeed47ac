"""The robustly feasible points as an LP: systems (7) and (14) of the paper, with chosen sides made active.

Each row has a least value L(x) and a greatest U(x). Its upper side is met if U <= upper.hi and active if
L >= upper.lo; its lower side mirrors that. So every condition is a floor on L or a ceiling on U. These are linear
once a variable that has uncertain entries and either sign is written as a difference. That copies no uncertain number,
since L and U are already extremes: both parts being in use only tightens the conditions.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import decide
from exactlp.linear.lexicographic import lexicographic_optimum
from exactlp.linear.program import Basis, LinearProgram
from exactlp.model.interval import Interval
from exactlp.model.model import Model
from exactlp.model.rational import ONE, ZERO
from exactlp.model.sides import SideOf
from exactlp.model.vectors import Sparse, inner
from exactlp.proofs.encoding import Json, encode_weights


class _Part(NamedTuple):
    """A column of the LP: a variable, or its positive or negative part."""

    variable: int
    negative: bool  # its values are <= 0, which swaps the ends of its intervals
    lower: fmpq | None
    upper: fmpq | None


class _Limit(NamedTuple):
    value: fmpq
    side: SideOf
    active: bool  # it comes from the side being active, and not from its being met


@dataclass(frozen=True)
class Best:
    """The least value of a goal. The weights prove it, or that there is no point."""

    status: Literal["optimal", "infeasible", "unbounded"]
    met: dict[SideOf, fmpq] = field(default_factory=dict)
    active: dict[SideOf, fmpq] = field(default_factory=dict)
    point: list[fmpq] = field(default_factory=list)  # or the ray, if unbounded
    value: fmpq = ZERO
    basis: Basis | None = None

    def weights(self, model: Model) -> Json:
        return encode_weights(model, self.met, self.active)


class Region:
    def __init__(self, model: Model) -> None:
        self.model = model
        uncertain = {j for row in model.rows for j, entry in row.terms.items() if not entry.certain}
        self._parts: list[_Part] = []
        for j, (_, _, lower, upper) in enumerate(model.variables):
            negative = upper is not None and upper <= 0
            if j in uncertain and not negative and (lower is None or lower < 0):
                self._parts += [_Part(j, False, ZERO, upper), _Part(j, True, lower, ZERO)]
            else:
                self._parts.append(_Part(j, negative, lower, upper))
        self.parts_of: list[list[int]] = [[] for _ in model.variables]
        for k, part in enumerate(self._parts):
            self.parts_of[part.variable].append(k)
        self._columns: list[Sparse] = [{} for _ in self._parts]
        self._lines: list[tuple[int, bool, bool]] = []  # of the LP: the model's row, whether it is L, whether it is U
        for i, row in enumerate(model.rows):
            certain = all(entry.certain for entry in row.terms.values())
            for least, greatest in [(True, True)] if certain else [(True, False), (False, True)]:
                for k, value in self._extreme(row.terms, greatest).items():
                    self._columns[k][len(self._lines)] = value
                self._lines.append((i, least, greatest))
        sense = -1 if model.maximize else 1
        self._cost = [sense * model.variables[part.variable].cost.mid for part in self._parts]

    def _extreme(self, terms: dict[int, Interval], greatest: bool) -> Sparse:
        """The coefficients of U, or of L, by part."""
        ends = {
            k: entry.furthest(-1 if greatest == self._parts[k].negative else 1)
            for j, entry in terms.items()
            for k in self.parts_of[j]
        }
        return {k: value for k, value in ends.items() if value}

    def _limit(self, i: int, sign: int, active: Collection[SideOf]) -> _Limit | None:
        """The tightest ceiling (sign +1) on U, or floor (sign -1) on L."""
        row = self.model.rows[i]
        own, other = (row.upper, row.lower) if sign > 0 else (row.lower, row.upper)
        limits = [] if own is None else [_Limit(own.furthest(sign), SideOf("row", i, sign), False)]
        if other is not None and SideOf("row", i, -sign) in active:
            limits.append(_Limit(other.furthest(sign), SideOf("row", i, -sign), True))
        return min(limits, key=lambda limit: sign * limit.value, default=None)

    def _limits(self, active: Collection[SideOf]) -> list[tuple[_Limit | None, _Limit | None]]:
        return [
            (self._limit(i, -1, active) if least else None, self._limit(i, 1, active) if greatest else None)
            for i, least, greatest in self._lines
        ]

    def program(self, active: Collection[SideOf]) -> LinearProgram | Best:
        """The LP for the best midpoint cost; or the answer, where two limits cross."""
        lower, upper = [part.lower for part in self._parts], [part.upper for part in self._parts]
        for side in active:
            for k in self.parts_of[side.position] if side.kind == "variable" else ():
                (lower if side.sign > 0 else upper)[k] = self._parts[k].upper if side.sign > 0 else self._parts[k].lower
        bounds = [*zip(lower, upper), *((part.lower, part.upper) for part in self._parts)]
        if any(low is not None and up is not None and low > up for low, up in bounds):
            return Best("infeasible")
        limits = self._limits(active)
        for floor, ceiling in limits:
            if floor and ceiling and floor.value > ceiling.value:
                return Best("infeasible", *_weights([(floor, ONE), (ceiling, ONE)]))
        floors, ceilings = ([None if pair[end] is None else pair[end][0] for pair in limits] for end in (0, 1))  # type: ignore[index]
        return LinearProgram(self._columns, self._cost, lower, upper, floors, ceilings)

    def point(self, values: list[fmpq]) -> list[fmpq]:
        """Put the parts together again."""
        return [values[ks[0]] if len(ks) == 1 else values[ks[0]] + values[ks[1]] for ks in self.parts_of]

    def best(
        self, active: Collection[SideOf], budget: Budget, start: Basis | None = None, goal: SideOf | None = None
    ) -> Best:
        """Minimise the midpoint cost (negated, if the model maximises), or else the oriented L of a side."""
        lp = self.program(active)
        if isinstance(lp, Best):
            return lp
        if goal is not None:
            terms = self.model.rows[goal.position].terms if goal.kind == "row" else {goal.position: Interval(ONE, ONE)}
            line = self._extreme(terms, goal.sign < 0)
            cost = [goal.sign * line.get(k, ZERO) for k in range(len(self._parts))]
            lp = LinearProgram(lp.columns, cost, lp.lower, lp.upper, lp.row_lower, lp.row_upper)
        outcome = decide(lp, budget, start)
        if outcome.status == "unbounded":
            return Best("unbounded", point=self.point(outcome.ray))
        used = [(limit, abs(y)) for pair, y in zip(self._limits(active), outcome.y) if y and (limit := pair[y < 0])]
        if outcome.status == "infeasible":
            return Best("infeasible", *_weights(used))
        value = inner(lp.cost, outcome.x)
        x = outcome.x if active or goal else lexicographic_optimum(lp, outcome, self._preferences(), budget)
        return Best("optimal", *_weights(used), self.point(x), value, outcome.basis)

    def _preferences(self) -> list[list[fmpq]]:
        """Among tied candidates: the least cost at risk, and then the least of the variables that come first."""
        away = [
            1 if part.lower is not None and not part.negative else 0 if part.upper is None else -1
            for part in self._parts
        ]
        risk = [sign * self.model.variables[part.variable].cost.radius for sign, part in zip(away, self._parts)]
        return [risk, [fmpq(sign * (len(away) - k)) for k, sign in enumerate(away)]]


def _weights(used: list[tuple[_Limit, fmpq]]) -> tuple[dict[SideOf, fmpq], dict[SideOf, fmpq]]:
    met, active = ({limit.side: w for limit, w in used if limit.active == kind} for kind in (False, True))
    return met, active
