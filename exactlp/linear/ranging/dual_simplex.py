"""The cheapest direction from an optimal point that moves one variable by a unit, by the dual simplex method.

    minimise cost·d  subject to  (A | -I) d = 0,  d_k >= 0 at an active lower bound,  d_k <= 0 at an active upper one

except that the target's own limits stand at ±1. The duals of this LP are the optimal duals of the model, so
the optimal basis is a start, and the answer is the extreme price that the variable can have.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from exactlp.linear.program import Basis
from exactlp.linear.ranging.tableau import Pace, Tableau, least_ratios, magnitude, plus, scaled
from exactlp.model.rational import ZERO
from exactlp.model.vectors import Sparse

if TYPE_CHECKING:
    from exactlp.linear.ranging.approx_bases import ApproxBases

Proposer = Callable[[], "ApproxBases | None"]  # made when first needed
Limits = tuple[bool, bool]  # whether a variable cannot fall, and whether it cannot rise
_MOST_STARTS, _ROWS_IN_STARTS = 200, 50_000  # which bounds the memory of their factors


class DualResult(NamedTuple):
    """`shift` is the change of the prices. If no direction exists, it is one that they can make without limit."""

    tableau: Tableau
    shift: Sparse
    direction: Sparse | None


def _proposed(
    tableau: Tableau, prices: Sparse, limits: list[Limits], basis: Basis | None
) -> tuple[Tableau, Sparse] | None:
    """The tableau of the basis and the shift to its prices, if those fit the limits."""
    if (other := tableau.at(basis)) is None:
        return None
    shift = other.equations({k: -price for k, price in prices.items() if k in other.basic})
    fits = all(limits[k][price < 0] for k, change in shift.items() if (price := prices.get(k, ZERO) + change))
    return (other, shift) if fits else None


class Starts:
    """Bases of optimal duals that earlier searches reached. At a degenerate optimum many end at the same few.

    Each start is freshly factorised, and its prices are optimal duals of the model, so any search may begin there.
    """

    def __init__(self, first: Tableau) -> None:
        self._first = DualResult(first, {}, None)
        self._others: list[DualResult] = []  # the one that was used last comes last
        self._most = min(_MOST_STARTS, _ROWS_IN_STARTS // (len(first.basic) + 1))

    def best(self, target: int, way: int) -> DualResult:
        """The start whose price for the variable is already the most extreme."""
        gains = {place: way * s.shift[target] for place, s in enumerate(self._others) if target in s.shift}
        place = max(gains, key=gains.__getitem__, default=None)
        if place is None or gains[place] <= 0:
            return self._first
        self._others.append(self._others.pop(place))
        return self._others[-1]

    def add(self, found: DualResult) -> None:
        known = (self._first, *self._others)
        if (
            found.direction is not None
            and not found.tableau.depth
            and all(found.tableau is not s.tableau for s in known)
        ):
            self._others.append(found._replace(direction=None))
            del self._others[: max(0, len(self._others) - self._most)]


def dual_simplex(
    start: DualResult, prices: Sparse, limits: list[Limits], target: int, way: int, guide: Proposer
) -> DualResult:
    """`prices` + `start.shift` are the start's reduced costs. `limits[target]` applies at `way` in place of 0.

    Throughout, `prices` + `shift` fit the limits, and `d` is the basic solution of `tableau`.
    """
    tableau, shift, _ = start
    goal, pace = fmpq(way), Pace(tableau.lp)
    d = {} if target in tableau.basic else scaled(goal, tableau.move(target))
    while True:
        excess = d | {target: d.get(target, ZERO) - goal}
        violated = [k for k, value in excess.items() if value and limits[k][value > 0]]
        if not violated:
            return DualResult(tableau, shift, d)
        if pace.wants_guide() and (bases := guide()):
            if jump := _proposed(tableau, prices, limits, bases.dual_basis(tableau.basic, limits, target, way)):
                tableau, shift = jump
                d = {} if target in tableau.basic else scaled(goal, tableau.move(target))
            continue
        bland = pace.bland
        leaving = min(violated) if bland else max(violated, key=lambda k: magnitude(excess[k]))
        rises, equation = excess[leaving] < 0, tableau.equation(leaving)
        blocking = least_ratios(
            {
                k: (prices.get(k, ZERO) + shift[k] if k in shift else prices.get(k, ZERO), entry)
                for k, entry in equation.items()
                if k != leaving and not limits[k][(entry < 0) == rises]
            }
        )
        if not blocking:
            return DualResult(tableau, equation if rises else scaled(fmpq(-1), equation), None)
        entering = min(blocking) if bland else max(blocking, key=lambda k: magnitude(equation[k]))
        d = plus(d, excess[leaving] / equation[entering], tableau.move(entering))
        if price := prices.get(entering, ZERO) + shift.get(entering, ZERO):
            shift = plus(shift, -price / equation[entering], equation)
        pace.count(tableau, price, equation, tableau.move(entering))
        tableau = tableau.pivot(entering, leaving)


def without_fixed(tableau: Tableau, prices: Sparse, limits: list[Limits]) -> Collection[int]:
    """An optimal basis with as few fixed variables as can be. Each one that is left costs every search a pivot."""
    for leaving in [k for k in tableau.basic if all(limits[k])]:
        equation = tableau.equation(leaving)
        if blocking := least_ratios({k: (prices.get(k, ZERO), a) for k, a in equation.items() if not all(limits[k])}):
            entering = max(blocking, key=lambda k: magnitude(equation[k]))
            if entering in prices:
                prices = plus(prices, -prices[entering] / equation[entering], equation)
            tableau = tableau.pivot(entering, leaving)
    return tableau.basic
