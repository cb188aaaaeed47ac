"""Where a point leans on the slack of the right-hand sides, which is chosen in its favour.

The nominal value of a side is the midpoint of its interval. A point needs slack on a side if its row can pass that
value, and also if the side counts as active although the row can stay short of it. A robustly optimal point that
needs none is optimal for the nominal sides, whatever the other data.
"""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.model import Model, Point
from exactlp.model.ranges import row_ranges
from exactlp.model.rational import ZERO
from exactlp.model.sides import SideOf, oriented


class SlackUse(NamedTuple):
    """`span` is the row's range at the point. An equation is listed by the side that it misses by more."""

    side: SideOf
    nominal: fmpq
    span: Interval
    missed: fmpq  # the most by which the row passes the nominal value
    unused: fmpq  # the most by which an active side's row stays short of it

    @property
    def share(self) -> fmpq:
        """The larger amount, relative to the size of the row."""
        return max(self.missed, self.unused) / max(abs(self.nominal), *map(abs, self.span))


def slack_uses(stated: Model, fitted: Model, point: Point) -> list[SlackUse]:
    """Of a robustly feasible point: the misses first, largest first. `fitted` has its free sides resolved."""
    uses = []
    for i, (row, used, span) in enumerate(zip(stated.rows, fitted.rows, row_ranges(fitted, point))):
        found = []
        for sign, nominal, allowed in ((-1, row.lower, used.lower), (1, row.upper, used.upper)):
            if nominal is None or allowed is None:
                continue
            reach, limit = oriented(span, sign), sign * nominal.mid
            active = reach.lo >= oriented(allowed, sign).lo
            missed = max(ZERO, reach.hi - limit)
            unused = max(ZERO, limit - reach.lo) if active and not row.is_equation else ZERO
            if missed or unused:
                found.append(SlackUse(SideOf("row", i, sign), nominal.mid, span, missed, unused))
        uses += [max(found, key=lambda use: use.missed)] if found and row.is_equation else found
    return sorted(uses, key=lambda use: (not use.missed, -use.share))
