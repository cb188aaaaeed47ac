"""The system of regret of docs/proof-format.md, as a `Model` whose bounds and sides are all 0.

A solution with `scale` = 1 is a move d to a rival of the point, and one with `scale` = 0 is a ray. The regret is at most
R if no solution has σc·d + R·scale < 0. R is left at 0 here, and parts that constrain nothing are left out.
"""

from __future__ import annotations

from flint import fmpq

from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Row, Variable
from exactlp.model.rational import ONE, ZERO
from exactlp.model.sides import SideOf, oriented, sides_of
from exactlp.robust.feasibility import Standing

Terms = dict[int, Interval]

GAIN, SCALE = "gain", "scale"
_PLUS, _MINUS = Interval.exactly(ONE), Interval.exactly(-ONE)


class _Builder:
    """The moves come first, in the order of the model's variables, and then the scale."""

    def __init__(self, standing: Standing) -> None:
        self.standing, model = standing, standing.model
        self.variables = [
            Variable(
                f"move {variable.name}",
                -variable.cost if model.maximize else variable.cost,
                *(ZERO if SideOf("variable", j, sign) in standing.active else None for sign in (-1, 1)),
            )
            for j, variable in enumerate(model.variables)
        ]
        self.rows = [Row(GAIN, {j: v.cost for j, v in enumerate(self.variables) if any(v.cost)}, None, NOTHING)]
        self.scale = self._variable(SCALE, ZERO, None)
        self._rivals: dict[int, int] = {}

    def _variable(self, name: str, lower: fmpq | None, upper: fmpq | None) -> int:
        self.variables.append(Variable(name, NOTHING, lower, upper))
        return len(self.variables) - 1

    def _scaled(self, factor: fmpq) -> Terms:
        return {self.scale: Interval.exactly(factor)} if factor else {}

    def _rival(self, j: int) -> int:
        if j not in self._rivals:
            name, _, lower, upper = self.standing.model.variables[j]
            self._rivals[j] = k = self._variable(
                f"rival {name}",
                ZERO if lower is not None and lower >= 0 else None,
                ZERO if upper is not None and upper <= 0 else None,
            )
            terms = {k: _PLUS, j: _MINUS} | self._scaled(-self.standing.point[j])
            self.rows.append(Row(f"link {name}", terms, NOTHING, NOTHING))
        return self._rivals[j]

    def add_active(self, i: int) -> None:
        row = self.standing.model.rows[i]
        lower, upper = (NOTHING if SideOf("row", i, sign) in self.standing.active else None for sign in (-1, 1))
        if lower or upper:
            self.rows.append(Row(f"row {row.name}", row.terms, lower, upper))

    def add_inactive(self, side: SideOf, end: Interval) -> None:
        model, span = self.standing.model, self.standing.span(side)
        key = side.key(model)
        stated = model.rows[side.position].terms if side.kind == "row" else {side.position: _PLUS}
        terms = {j: oriented(entry, side.sign) for j, entry in stated.items()}
        self.rows.append(Row(f"room {key}", terms | self._scaled(span.lo - end.lo), None, NOTHING))
        if all(entry.certain for entry in terms.values()):
            return
        limit = {self._rival(j): entry for j, entry in terms.items()} | self._scaled(-end.lo)
        if span.hi > end.lo:
            choice = self._variable(f"choice {key}", None, None)
            limit[choice] = Interval(ZERO, ONE)
            self.rows.append(Row(f"stay {key}", terms | {choice: Interval(-ONE, ZERO)}, None, NOTHING))
        self.rows.append(Row(f"limit {key}", limit, None, NOTHING))


def regret_system(standing: Standing) -> Model:
    builder = _Builder(standing)
    for i in range(len(standing.model.rows)):
        builder.add_active(i)
    for side, end in sides_of(standing.model):
        if side not in standing.active:
            builder.add_inactive(side, end)
    return Model(tuple(builder.variables), tuple(builder.rows))
