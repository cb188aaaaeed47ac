"""Each end of a range with its evidence, in the terms of docs/proof-format.md.

Inside, the model is a minimisation over its n variables and m activities. The *prices* are the reduced costs of all
n + m, so those of the activities are the duals.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.program import Status
from exactlp.linear.ranging.dual_simplex import DualResult, Limits, Starts, dual_simplex, without_fixed
from exactlp.linear.ranging.primal_simplex import Reach, primal_simplex
from exactlp.linear.ranging.tableau import Factorised, magnitude, plus, scaled
from exactlp.linear.solve import Answer, program_of
from exactlp.model.model import Model, Point
from exactlp.model.ranges import row_ranges
from exactlp.model.rational import ONE, ZERO
from exactlp.model.vectors import Sparse, sparse

if TYPE_CHECKING:
    from exactlp.linear.ranging.approx_bases import ApproxBases

_KEPT_ENTRIES = 2_000_000  # of the optimal tableau


@dataclass(frozen=True)
class End:
    """`value` is None for no limit. `evidence` holds vectors over all n + m variables, by their keys in the proof."""

    value: fmpq | None
    evidence: dict[str, Sparse] = field(default_factory=dict)
    price: fmpq | None = None  # of a row; None if any move that way is infeasible
    tilt: fmpq | None = None  # of a value


def right_hand_side(model: Model, i: int) -> fmpq:
    side = model.rows[i].upper or model.rows[i].lower
    return ZERO if side is None else side.lo


class EndFinder:
    """The ranges about an optimal `answer` with its basis. Those of the costs are about `point`, which is optimal too.

    A `way` is -1 for the lower end and +1 for the upper. `thorough` first improves the basis, for many ends.
    """

    def __init__(self, model: Model, answer: Answer, point: Point, budget: Budget, *, thorough: bool) -> None:
        assert answer.basis is not None and answer.point is not None
        self.model, self.lp, self.n = model, program_of(model), len(model.variables)
        self.sense = -1 if model.maximize else 1
        self.vertex = self._with_activities(answer.point)
        given = self.vertex if point is answer.point else self._with_activities(point)
        self._to_vertex = {k: a - b for k, (a, b) in enumerate(zip(self.vertex, given)) if a != b}
        self._limits, self._given_limits = self._limits_at(self.vertex), self._limits_at(given)
        self.tableau = self._tableau([k for k, at in enumerate(answer.basis) if at == Status.BASIC], budget)
        self.prices = self._prices()
        if thorough and (basic := without_fixed(self.tableau, self.prices, self._limits)) is not self.tableau.basic:
            self.tableau = self._tableau(basic, budget)
            self.prices = self._prices()
        self._reach: list[Reach] = [
            (None if lower is None else lower - value, None if upper is None else upper - value)
            for (lower, upper), value in zip(self.lp.bounds, self.vertex)
        ]
        self._starts = Starts(self.tableau)
        self._guide = cache(lambda: budget.guide.ask(self._approx_bases) if model.rows else None)

    def _tableau(self, basic: Collection[int], budget: Budget) -> Factorised:
        return Factorised(self.lp, basic, budget, _KEPT_ENTRIES)

    def _prices(self) -> Sparse:
        costs = sparse(self.lp.cost)
        return plus(costs, -ONE, self.tableau.equations({j: costs[j] for j in costs if j in self.tableau.basic}))

    def _approx_bases(self) -> ApproxBases:
        from exactlp.linear.ranging.approx_bases import ApproxBases

        return ApproxBases(self.lp, self.vertex, self.prices, self.tableau.budget)

    def _with_activities(self, point: Point) -> list[fmpq]:
        return [*point, *(activity.lo for activity in row_ranges(self.model, point))]

    def _limits_at(self, values: list[fmpq]) -> list[Limits]:
        return [(lower == value, upper == value) for (lower, upper), value in zip(self.lp.bounds, values)]

    def _from_given(self, move: Sparse) -> Sparse:
        return plus(move, ONE, self._to_vertex)

    def _short_step(self, prices: Sparse, change: Sparse) -> fmpq:
        """A power of two μ such that no price changes its sign on the way to prices + μ·change, where that matters."""
        exponents = (
            magnitude(prices[k]) - magnitude(entry) - 2
            for k, entry in change.items()
            if k in prices and (prices[k] > 0) != (entry > 0) and not all(self._limits[k])
        )
        return fmpq(2) ** min(0, min(exponents, default=0))

    def _extreme_price(self, limits: list[Limits], k: int, way: int) -> DualResult:
        found = dual_simplex(self._starts.best(k, way), self.prices, limits, k, way, self._guide)
        price = self.prices.get(k, ZERO) + found.shift.get(k, ZERO)
        if not price or self._given_limits[k][price < 0]:  # then the shifted duals are optimal for the model itself
            self._starts.add(found)
        return found

    def cost_end(self, j: int, way: int) -> End:
        """A dearer variable first makes it pay to use less of it. The cheapest such direction gives the end."""
        less = -way * self.sense
        if self._given_limits[j][less > 0]:
            return End(None, {"duals": {}})
        limits = self._given_limits.copy()
        limits[j] = True, True
        _, shift, direction = self._extreme_price(limits, j, less)
        if direction is None:  # the shift may be scaled freely, and must take one unit off the variable's price
            return End(None, {"duals": scaled(1 / abs(shift[j]), shift)})
        margin = less * (self.prices.get(j, ZERO) + shift.get(j, ZERO))
        return End(self.model.variables[j].cost.lo + way * margin, {"duals": shift, "move": direction})

    def row_end(self, i: int, way: int) -> End:
        """The price is that of the cheapest direction that follows the row. It holds while its duals fit a point."""
        k = self.n + i
        tableau, shift, direction = DualResult(self.tableau, {}, {})
        if any(self._limits[k]):
            tableau, shift, direction = self._extreme_price(self._limits, k, way)
        if direction is None:
            return End(right_hand_side(self.model, i), {"farkas": shift})
        prices = plus(self.prices, ONE, shift) if shift else self.prices
        price = prices.get(k, ZERO)
        side = self.lp.bounds[k][price < 0 if price else way < 0]  # the one that the activity must keep up with
        if side is None:
            return End(None, {"duals": shift, "move": {}}, ZERO)
        reach = self._reach.copy()
        reach[k] = None, None
        move, equation = primal_simplex(tableau, prices.keys() - {k}, reach, k, way, self._guide)
        if equation is None:
            return End(None, {"duals": shift, "move": scaled(1 / abs(move[k]), move)}, self.sense * price)
        beyond = plus(shift, self._short_step(prices, equation), equation)
        end = right_hand_side(self.model, i) + self.vertex[k] + move.get(k, ZERO) - side
        return End(end, {"duals": shift, "move": self._from_given(move), "beyond": beyond}, self.sense * price)

    def value_end(self, j: int, way: int) -> End:
        move, equation = primal_simplex(self.tableau, self.prices, self._reach, j, way, self._guide)
        if equation is None:
            return End(None, {"move": move})
        tilt = self._short_step(self.prices, plus(equation, fmpq(-way), {j: ONE}))
        evidence = {"move": self._from_given(move), "duals": scaled(tilt, equation)}
        return End(self.vertex[j] + move.get(j, ZERO), evidence, tilt=tilt)
