"""The system of regret of docs/proof-format.md, as a `Model` whose bounds and sides are all 0.

A solution with `scale` = 1 is a move d to a rival of the point, and one with `scale` = 0 is a ray. The regret is at
most R if no solution has σc·d + R·scale < 0. R is left at 0 here, and parts that constrain nothing are left out.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from flint import fmpq

from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Row, Variable
from exactlp.model.rational import ONE, ZERO
from exactlp.model.separation import rows_moved
from exactlp.model.sides import SideOf, oriented, sides_of
from exactlp.model.vectors import Sparse
from exactlp.robust.feasibility import Activity
from exactlp.robust.parametric.moves import system_of_moves

Terms = dict[int, Interval]
Slopes = dict[int, Sparse]  # by parameter, and then by variable

_PLUS, _MINUS = Interval.exactly(ONE), Interval.exactly(-ONE)


class RegretSystem(NamedTuple):
    """The moves are the variables before the scale, and the active rows are those before the gain."""

    model: Model
    scale: int
    gain_row: int


class _SystemBuilder:
    """It adds to the system of moves, whose variables keep their places."""

    def __init__(self, activity: Activity) -> None:
        self._activity, self._model = activity, activity.model
        moves = system_of_moves(self._model, activity.active)
        self._variables, self._rows = list(moves.variables), list(moves.rows)
        self._parameters = [p._replace(matrix=dict(p.matrix)) for p in moves.parameters]
        costs = {j: variable.cost for j, variable in enumerate(moves.variables) if any(variable.cost)}
        self._gain_row = len(self._rows)
        self._row("gain", costs, {k: p.cost for k, p in enumerate(moves.parameters)})
        self._scale = self._variable("scale", ZERO, None)
        self._rivals: dict[int, int] = {}
        self._movers: dict[int, list[int]] = defaultdict(list)  # the parameters of each row
        for k, parameter in enumerate(self._model.parameters):
            for i in rows_moved(parameter):
                self._movers[i].append(k)

    def system(self) -> RegretSystem:
        model = Model(tuple(self._variables), tuple(self._rows), parameters=tuple(self._parameters))
        return RegretSystem(model, self._scale, self._gain_row)

    def _variable(self, name: str, lower: fmpq | None, upper: fmpq | None) -> int:
        self._variables.append(Variable(name, NOTHING, lower, upper))
        return len(self._variables) - 1

    def _row(self, name: str, terms: Terms, slopes: Slopes, lower: Interval | None = None) -> None:
        for k, of_one in slopes.items():
            if of_one:
                self._parameters[k].matrix[len(self._rows)] = of_one
        self._rows.append(Row(name, terms, lower, NOTHING))

    def _scaled(self, factor: fmpq) -> Terms:
        return {self._scale: Interval.exactly(factor)} if factor else {}

    def _rival(self, j: int) -> int:
        if j not in self._rivals:
            name, _, lower, upper = self._model.variables[j]
            self._rivals[j] = k = self._variable(
                f"rival {name}",
                ZERO if lower is not None and lower >= 0 else None,
                ZERO if upper is not None and upper <= 0 else None,
            )
            self._row(f"link {name}", {k: _PLUS, j: _MINUS} | self._scaled(-self._activity.point[j]), {}, NOTHING)
        return self._rivals[j]

    def _oriented(self, side: SideOf) -> tuple[Terms, Slopes, Sparse]:
        """The side's terms, their slopes, and the slope of its end by parameter."""
        kind, i, sign = side
        if kind == "variable":
            return {i: oriented(_PLUS, sign)}, {}, {}
        slopes, of_end = {}, {}
        for k in self._movers[i]:
            parameter = self._model.parameters[k]
            slopes[k] = {j: sign * slope for j, slope in parameter.matrix.get(i, {}).items() if slope}
            if slope := (parameter.upper if sign > 0 else parameter.lower).get(i):
                of_end[k] = sign * slope
        return {j: oriented(entry, sign) for j, entry in self._model.rows[i].terms.items()}, slopes, of_end

    def add_inactive(self, side: SideOf, end: Interval) -> None:
        key, span = side.key(self._model), self._activity.span(side)
        terms, slopes, of_end = self._oriented(side)
        self._row(f"room {key}", terms | self._scaled(span.lo - end.lo), slopes)
        if all(entry.certain for entry in terms.values()) and not any(slopes.values()) and not of_end:
            return
        limit = {self._rival(j): entry for j, entry in terms.items()} | self._scaled(-end.lo)
        of_limit = {k: {self._rival(j): slope for j, slope in of_one.items()} for k, of_one in slopes.items()}
        for k, slope in of_end.items():
            of_limit[k][self._scale] = -slope
        if span.hi > end.lo:
            choice = self._variable(f"choice {key}", None, None)
            limit[choice] = Interval(ZERO, ONE)
            self._row(f"stay {key}", terms | {choice: Interval(-ONE, ZERO)}, slopes)
        self._row(f"limit {key}", limit, of_limit)


def regret_system(activity: Activity) -> RegretSystem:
    """For the ranges that the parameters have in the activity's model."""
    builder = _SystemBuilder(activity)
    for side, end in sides_of(activity.model):
        if side not in activity.active:
            builder.add_inactive(side, end)
    return builder.system()
