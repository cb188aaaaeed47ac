"""The sides of a model: each finite end of a row, and each bound, oriented as a·x <= b with b in [lo, hi]."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from exactlp.model.interval import Interval
from exactlp.model.model import Model, Point
from exactlp.model.ranges import row_ranges


class SideOf(NamedTuple):
    """One finite end of a row, or one bound of a variable."""

    kind: Literal["row", "variable"]
    position: int
    sign: int  # +1 for the upper end, -1 for the lower

    def name(self, model: Model) -> str:
        return (model.rows if self.kind == "row" else model.variables)[self.position].name

    def key(self, model: Model) -> str:
        return f"{'row-' if self.kind == 'row' else ''}{'upper' if self.sign > 0 else 'lower'} {self.name(model)}"

    def text(self, model: Model) -> str:
        end = "upper" if self.sign > 0 else "lower"
        return f"{end} side of row {self.name(model)}" if self.kind == "row" else f"{end} bound of {self.name(model)}"


def oriented(interval: Interval, sign: int) -> Interval:
    return interval if sign > 0 else -interval


def sides_of(model: Model) -> Iterator[tuple[SideOf, Interval]]:
    """Every side with its oriented [lo, hi]: the rows' and then the bounds."""
    for i, row in enumerate(model.rows):
        for sign, end in ((-1, row.lower), (1, row.upper)):
            if end is not None:
                yield SideOf("row", i, sign), oriented(end, sign)
    for j, variable in enumerate(model.variables):
        for sign, bound in ((-1, variable.lower), (1, variable.upper)):
            if bound is not None:
                yield SideOf("variable", j, sign), Interval.exactly(bound if sign > 0 else -bound)


def permanent_sides(model: Model) -> frozenset[SideOf]:
    """The sides that are active at every robustly feasible point because the opposite one is met, as in equations."""
    ends = dict(sides_of(model))
    opposite = {side._replace(sign=-side.sign): end for side, end in ends.items()}
    return frozenset(side for side, end in ends.items() if side in opposite and end.lo + opposite[side].hi <= 0)


def stated_ends(model: Model) -> dict[SideOf, Interval]:
    """Every side with its values as the model states them, not oriented: the bounds first, and then the rows."""
    sides = sorted(sides_of(model), key=lambda item: item[0].kind == "row")
    return {side: oriented(end, side.sign) for side, end in sides}


def span_of(side: SideOf, ranges: list[Interval], point: Point) -> Interval:
    """The least and greatest a·x of the oriented side, given the rows' ranges at the point."""
    return oriented(ranges[side.position] if side.kind == "row" else Interval.exactly(point[side.position]), side.sign)


def active_sides(model: Model, point: Point, ranges: list[Interval] | None = None) -> frozenset[SideOf]:
    """The sides that can hold with equality at the point under every realisation."""
    ranges = row_ranges(model, point) if ranges is None else ranges
    return frozenset(side for side, end in sides_of(model) if span_of(side, ranges, point).lo >= end.lo)
