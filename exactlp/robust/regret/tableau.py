"""Cuts from the rows of a basis inverse at the point: a pair moves no more than the moves outside the basis force.

Weights y on the active rows say that d_p = -Σ T_k z_k, over the other halves and the rows' slacks. If p does not fall,
y bounds its rise, and if it does not rise, -y bounds its fall. Adding |y_i| times each inequality to both rids them of
its slack, and makes every weight on it positive.
"""

from __future__ import annotations

from flint import fmpq

from exactlp.budget import Budget
from exactlp.model.model import Model
from exactlp.model.rational import ZERO, common_denominator
from exactlp.model.sides import active_sides
from exactlp.model.vectors import Sparse
from exactlp.robust.cone.basis import Frame
from exactlp.robust.cone.cone import Cone
from exactlp.robust.cone.steps import shortened
from exactlp.robust.regret.cancelling import cancelling
from exactlp.robust.regret.case import Case, Lemma, Weights
from exactlp.robust.regret.halves import Fact, Halves
from exactlp.robust.regret.system import SCALE

_BITS = 40


def _near_the_point(system: Model) -> Model:
    """The active rows and the ties among the moves. They do not have the scale, so their room is 0."""
    moves = set(range(system.variable_index[SCALE]))
    for row in system.rows:
        if row.name.startswith("tie ") and len(others := row.terms.keys() - moves) == 1:
            moves |= others
    rows = [row for row in system.rows if row.name.startswith(("row ", "tie ")) and row.terms.keys() <= moves]
    variables = (v if j in moves else v._replace(lower=ZERO, upper=ZERO) for j, v in enumerate(system.variables))
    return Model(tuple(variables), tuple(rows))


class Tableau:
    def __init__(self, halves: Halves, budget: Budget) -> None:
        self._halves, system = halves, halves.system
        near = _near_the_point(system)
        self._cone = Cone(near, active_sides(near, [ZERO] * len(near.variables)))
        self._frame = Frame(self._cone, budget)
        self._column = {j: k for k, (j, _) in enumerate(self._cone.moves)}
        by_source = {halves.sources[fact.position]: fact for fact in halves.rows}
        #: the inequalities for the weights +1 and -1, of each row of the cone
        self._facts = [[by_source.get((near.rows[i].name, sign)) for sign in (1, -1)] for i in self._cone.rows]

    def cut(self, case: Case, pair: int, rigid: list[int], budget: Budget) -> Fact | None:
        """Add the pair's lemma to the case, if it is in the basis. Rounding spills nothing onto the rigid halves."""
        moves, column = self._halves.moves, self._column
        if moves[pair][0] not in column or not (found := self._frame.inverse_rows([column[moves[pair][0]]])):
            return None
        exact = {column[moves[half][0]] for half in rigid if moves[half][0] in column}
        return self._lemma(case, pair, self._short(found[0][1], exact, budget))

    def _short(self, y: Sparse, exact: set[int], budget: Budget) -> Sparse:
        short = shortened(y, _BITS)
        if short is not y and exact:
            columns = (self._cone.mid_columns[k] for k in sorted(exact))
            zeros = [column for column in columns if not sum((a * y[i] for i, a in column.items() if i in y), ZERO)]
            zeros = [{i: a for i, a in column.items() if i in short} for column in zeros]
            spills = [-sum((a * short[i] for i, a in column.items()), ZERO) for column in zeros]
            for i, change in (cancelling(zeros, spills, budget) or {}).items():
                short[i] += change
        over = common_denominator(short.values())
        return {i: value * over for i, value in short.items() if value}

    def _lemma(self, case: Case, pair: int, y: Sparse) -> Fact:
        parts: list[list[tuple[Fact, fmpq]]] = [[], []]
        for i, weight in y.items():
            up, down = self._facts[i]
            for part, signed in zip(parts, (weight, -weight)):
                fact = up if signed > 0 else down
                if up is not None and up.equation:
                    part.append((up, signed))
                elif fact is not None:
                    part.append((fact, abs(signed) * (1 if up and down else 2)))
        g, h = map(_sum, parts)
        terms = {half: min(g.get(half, ZERO), h.get(half, ZERO)) for half in g.keys() | h.keys()}
        terms |= {pair: g.get(pair, ZERO), pair + 1: h.get(pair + 1, ZERO)}
        rise, fall = (Weights({fact.position: weight for fact, weight in part}) for part in parts)
        return case.add(Lemma(pair, rise, fall), {half: value for half, value in terms.items() if value}, ZERO)


def _sum(weighted: list[tuple[Fact, fmpq]]) -> Sparse:
    total: Sparse = {}
    for fact, weight in weighted:
        for half, value in fact.terms.items():
            total[half] = total.get(half, ZERO) + weight * value
    return total
