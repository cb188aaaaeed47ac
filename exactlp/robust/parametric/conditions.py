"""Choose one value for each parameter, such that a given move is a counterexample.

Once the plan x and the move d are fixed, all that is asked is linear in the parameters p. The move improves on x if

    least σc(p)·d < 0,   and on each side   least a(p)·x - lo(p) < 0   or   least a(p)·d <= 0.

So a small LP in p decides, for each way to choose among the alternatives.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import decide
from exactlp.model.box import Box
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Point
from exactlp.model.ranges import row_ranges
from exactlp.model.rational import ONE, ZERO
from exactlp.model.sides import SideOf, side_rates, sides_of, span_of
from exactlp.model.vectors import Sparse, dot, sparse
from exactlp.search.inequalities import UNSTATED, Inequality
from exactlp.search.node_lp import program

_MOST_CHOICES = 16  # among the alternatives, of which one LP each is tried
_SMALL = 200  # parameters times conditions, up to which the rational simplex needs no guide


class Condition(NamedTuple):
    """constant + rates·p is negative; or, unless it is strict, zero."""

    constant: fmpq
    rates: Sparse  # by parameter
    strict: bool

    def over(self, box: Box) -> Interval:
        return Interval.exactly(self.constant).plus(ONE, box.span(self.rates))

    def _passes(self, value: fmpq) -> bool:
        return bool(value < 0 if self.strict else value <= 0)

    def always(self, box: Box) -> bool:
        return self._passes(self.over(box).hi)

    def possible(self, box: Box) -> bool:
        return self._passes(self.over(box).lo)


Alternatives = tuple[Condition, ...]  # one of them has to hold


def least_cost(model: Model, d: Point) -> Condition:
    """The move d lowers σc·x, for some costs."""
    step = sparse(-x for x in d) if model.maximize else sparse(d)
    base = Box(variable.cost for variable in model.variables).least(step)
    return Condition(base, sparse(dot(p.cost, step) for p in model.parameters), strict=True)


def promising_values(model: Model, d: Point, box: Box) -> list[list[fmpq]]:
    """The corner of the box at which the move costs least, and then the middle if that is another."""
    corner, middle = box.maximiser({k: -rate for k, rate in least_cost(model, d).rates.items()}), box.centre()
    return [corner] if corner == middle else [corner, middle]


def under_limit(model: Model, point: Point, *, strict: bool) -> dict[SideOf, Condition]:
    """For each side: a·x is under lo, for some a."""
    ranges, rates = row_ranges(model, point), side_rates(model, point)
    return {
        side: Condition(span_of(side, ranges, point).lo - end.lo, rates.get(side, {}), strict)
        for side, end in sides_of(model)
    }


def not_towards(model: Model, d: Point) -> dict[SideOf, Condition]:
    """For each side: a·d <= 0, for some a."""
    ranges, rates = row_ranges(model, d), side_rates(model, d, with_ends=False)
    return {side: Condition(span_of(side, ranges, d).lo, rates.get(side, {}), False) for side, _ in sides_of(model)}


def improves(model: Model, point: Point, d: Point) -> list[Alternatives]:
    """All that must hold for d to show that the point is not optimal."""
    slack, away = under_limit(model, point, strict=True), not_towards(model, d)
    return [(least_cost(model, d),), *((slack[side], away[side]) for side in slack)]


def holds_in(demands: Sequence[Alternatives], box: Box) -> bool:
    """Whether, of each demand, one alternative holds throughout the box."""
    return all(any(condition.always(box) for condition in demand) for demand in demands)


def _solve(conditions: Sequence[Condition], box: Box, budget: Budget) -> list[fmpq] | None:
    """Maximise a margin ε on the strict conditions, each scaled by its own size. Other parameters stay central."""
    moved = list(dict.fromkeys(k for condition in conditions for k in condition.rates))
    place, margin, rows = {k: index for index, k in enumerate(moved)}, len(moved), []
    for condition in conditions:
        terms = {place[k]: rate for k, rate in condition.rates.items()}
        terms |= {margin: -condition.over(box).lo} if condition.strict else {}
        rows.append(Inequality(UNSTATED, terms, -condition.constant))
    lp = program(rows, {margin: ONE}, [*(box[k].lo for k in moved), ZERO], [*(box[k].hi for k in moved), ONE])
    outcome = decide(lp, budget.without_guide() if len(moved) * len(conditions) <= _SMALL else budget)
    if outcome.status != "optimal" or not outcome.x[-1]:
        return None
    chosen = dict(zip(moved, outcome.x))
    return [chosen.get(k, within.mid) for k, within in enumerate(box)]


def _choices(demands: Sequence[Alternatives]) -> Iterator[Sequence[Condition]]:
    yield from itertools.islice(itertools.product(*demands), _MOST_CHOICES)
    if sum(len(demand) - 1 for demand in demands) > 4:
        yield [demand[-1] for demand in demands]


def values_for(demands: Sequence[Alternatives], box: Box, budget: Budget) -> list[fmpq] | None:
    """Values within the box that meet every demand. None does not rule them out, where there are many alternatives."""
    unsettled = [demand for demand in demands if not any(condition.always(box) for condition in demand)]
    possible = [tuple(condition for condition in demand if condition.possible(box)) for demand in unsettled]
    if not all(possible):
        return None
    return next(filter(None, (_solve(choice, box, budget) for choice in _choices(possible))), None)


def fewest_moved(demands: Sequence[Alternatives], values: Sequence[fmpq], ranges: Box) -> list[fmpq]:
    """Return parameters to their midpoints, until none can return without breaking a demand."""
    point = Box.at(values)
    sums = [[condition.over(point).lo for condition in demand] for demand in demands]
    touched: dict[int, set[int]] = defaultdict(set)
    for index, demand in enumerate(demands):
        for k in set().union(*(condition.rates for condition in demand)):
            touched[k].add(index)

    def effect(k: int) -> fmpq:
        return abs(demands[0][0].rates.get(k, ZERO) * (values[k] - ranges[k].mid))

    values, progress = list(values), True
    while progress:
        progress = False
        for k in sorted((k for k, value in enumerate(values) if value != ranges[k].mid), key=effect):
            step = ranges[k].mid - values[k]
            after = {i: [v + c.rates.get(k, ZERO) * step for c, v in zip(demands[i], sums[i])] for i in touched[k]}
            if all(any(c._passes(v) for c, v in zip(demands[i], after[i])) for i in after):
                values[k], progress = ranges[k].mid, True
                for i, moved in after.items():
                    sums[i] = moved
    return values
