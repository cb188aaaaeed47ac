"""Robust feasibility, conditions (3), (10) and (11) of the paper, and the active set of its Proposition 3.

Orient every side as a·x <= b with b in [lo, hi], and let [L, U] be the range of a·x at the point.
The side is met if U <= hi, and active if L >= lo.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.model import Model, Point
from exactlp.model.ranges import row_ranges
from exactlp.model.sides import SideOf, oriented, side_rates, sides_of, span_of, spans


class Violation(NamedTuple):
    """`reach` is the value of the row or variable that lies furthest beyond the side's `allowed` interval."""

    side: SideOf
    reach: fmpq
    allowed: Interval

    @property
    def excess(self) -> fmpq:
        return self.reach - self.allowed.hi if self.side.sign > 0 else self.allowed.lo - self.reach


class Activity:
    """The range of each row's activity at a point, and from that which sides are violated and which active."""

    def __init__(self, model: Model, point: Point) -> None:
        self.model, self.point = model, point
        self.ranges = row_ranges(model, point)
        self.violations: list[Violation] = []
        self._spans: dict[SideOf, Interval] = {}
        active = []
        for side, end, span in spans(model, point, self.ranges):
            self._spans[side] = span
            if span.hi > end.hi:
                self.violations.append(Violation(side, side.sign * span.hi, oriented(end, side.sign)))
            if span.lo >= end.lo:
                active.append(side)
        self.active = frozenset(active)

    def span(self, side: SideOf) -> Interval:
        """The oriented [L, U], over the parameters' ranges too."""
        return self._spans.get(side) or span_of(side, self.ranges, self.point)

    def violated_throughout(self, side: SideOf) -> bool:
        """Whether some entries violate the side, whatever the parameters are."""
        least_drift = self.model.box.least(side_rates(self.model, self.point).get(side, {}))
        return bool(span_of(side, self.ranges, self.point).hi + least_drift > dict(sides_of(self.model))[side].hi)

    @cached_property
    def beyond_proposition_3(self) -> list[int]:
        """Ranged rows with a side that is active for some realisations only, while none leaves both sides inactive.

        Counting such a side as inactive is still exact. If a direction can be parallel to the row, that realisation
        blocks nothing. Otherwise it always runs towards one side, and some realisation gives that side slack.
        """
        found: list[int] = []
        if self.model.parameters:
            return found
        for i, (row, span) in enumerate(zip(self.model.rows, self.ranges)):
            if row.lower is not None and row.upper is not None and not row.is_equation and not span.certain:
                partly = span.lo < row.upper.lo <= span.hi or span.lo <= row.lower.hi < span.hi
                slack = row.lower.hi < row.upper.lo and span.lo < row.upper.lo and span.hi > row.lower.hi
                if partly and not slack:
                    found.append(i)
        return found
