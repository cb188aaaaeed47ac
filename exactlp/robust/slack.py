"""Where a point leans on the slack of the right-hand sides, which is chosen in its favour.

The nominal value of a side is the midpoint of its interval. A point needs slack on a side if its row can pass that
value, and also if the side counts as active although the row can stay short of it. A robustly optimal point that
needs none is optimal for the nominal sides, whatever the other data.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.model import Model, Point
from exactlp.model.ranges import fit_free_sides, row_ranges
from exactlp.model.rational import ZERO, approx_float
from exactlp.model.sides import SideOf, active_sides, oriented, span_of
from exactlp.robust.feasibility import Activity


class SlackUse(NamedTuple):
    """`span` is the row's range at the point. An equation is listed by the side that it misses by more."""

    side: SideOf
    nominal: fmpq
    span: Interval
    missed: fmpq  # the most by which the row passes the nominal value
    unused: fmpq  # the most by which an active side's row stays short of it

    @property
    def approx_share(self) -> float:
        """The larger amount, relative to the size of the row. Long fractions would sort slowly."""
        size = max(abs(approx_float(value)) for value in (self.nominal, *self.span))
        return round(approx_float(max(self.missed, self.unused)) / size, 12) if 0 < size < math.inf else 0.0


def net_ranges(activity: Activity) -> list[tuple[Interval, Interval]]:
    """The exact range of each row at the point, as its lower side sees it and as its upper side does.

    A parameter may move a side. That is subtracted from the row, so each range is to be compared with the side that
    `model.at_centre()` has.
    """
    if not activity.model.parameters:
        return [(span, span) for span in activity.ranges]
    return [
        (
            span.widened(activity.span(SideOf("row", i, -1)).radius),
            span.widened(activity.span(SideOf("row", i, 1)).radius),
        )
        for i, span in enumerate(row_ranges(activity.model.at_centre(), activity.point))
    ]


def slack_uses(stated: Model, activity: Activity) -> list[SlackUse]:
    """Of a robustly feasible point: the misses first, largest first.

    `activity` is in the stated model with its free sides fitted. A side that is free in `stated` too has no nominal
    value, and is left out.
    """
    uses, fitted = [], activity.model
    if stated.parameters and stated.free_rhs is not None:  # a fitted side moves with its row, unlike a nominal one
        activity = Activity(stated, activity.point)
    for i, (row, used, spans) in enumerate(zip(stated.at_centre().rows, fitted.rows, net_ranges(activity))):
        found = []
        sides = (-1, row.lower, row.free_lower, used.free_lower), (1, row.upper, row.free_upper, used.free_upper)
        for (sign, end, unknown, free), span in zip(sides, spans):
            if end is None or unknown:
                continue
            reach, allowed = oriented(span, sign), oriented(end, sign)
            binds = (free or reach.lo >= allowed.lo) and not row.is_equation
            missed, unused = max(ZERO, reach.hi - allowed.mid), max(ZERO, allowed.mid - reach.lo) if binds else ZERO
            if missed or unused:
                found.append(SlackUse(SideOf("row", i, sign), end.mid, span, missed, unused))
        uses += [max(found, key=lambda use: use.missed)] if found and row.is_equation else found
    return sorted(uses, key=lambda use: (not use.missed, -use.approx_share))


def active_at(model: Model, point: Point, factor: fmpq) -> frozenset[SideOf]:
    """With the intervals of costs and coefficients scaled by the factor, and all of the slack."""
    return active_sides(fit_free_sides(model.scaled(factor), point), point)


def crossed_by(middle: Model, sides: Iterable[SideOf], direction: Point) -> list[SideOf]:
    """Those of the sides that the direction runs towards, in a model without intervals."""
    rates = row_ranges(middle, direction)
    return sorted(side for side in sides if span_of(side, rates, direction).lo > 0)
