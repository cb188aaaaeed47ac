"""The sides of a model: each finite end of a row, and each bound, oriented as a·x <= b with b in [lo, hi]."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.model import Model, Point
from exactlp.model.ranges import row_ranges
from exactlp.model.rational import ONE, ZERO
from exactlp.model.vectors import dot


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


def side_rates(model: Model, point: Point, *, with_ends: bool = True) -> dict[SideOf, dict[int, fmpq]]:
    """For each side that parameters move: what a unit of each adds to its oriented a·x - b, or to a·x alone."""
    rates: dict[SideOf, dict[int, fmpq]] = {}
    for k, parameter in enumerate(model.parameters):
        for i in parameter.matrix.keys() | parameter.lower.keys() | parameter.upper.keys():
            on_row = dot(parameter.matrix.get(i, {}), point)
            for sign, end, slopes in (
                (-1, model.rows[i].lower, parameter.lower),
                (1, model.rows[i].upper, parameter.upper),
            ):
                if end is not None and (rate := on_row - (slopes.get(i, ZERO) if with_ends else ZERO)):
                    rates.setdefault(SideOf("row", i, sign), {})[k] = sign * rate
    return rates


def spans(model: Model, point: Point, ranges: list[Interval]) -> Iterator[tuple[SideOf, Interval, Interval]]:
    """Every side with its [lo, hi] and its [L, U]. What parameters add to b is taken from L and U instead."""
    rates = side_rates(model, point)
    for side, end in sides_of(model):
        span = span_of(side, ranges, point)
        yield side, end, span.plus(ONE, model.box.span(rates[side])) if side in rates else span


def active_sides(model: Model, point: Point) -> frozenset[SideOf]:
    """The sides that can hold with equality at the point under every realisation."""
    return frozenset(side for side, end, span in spans(model, point, row_ranges(model, point)) if span.lo >= end.lo)
