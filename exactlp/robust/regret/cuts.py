"""Cuts from the rows of a basis inverse at the point: a pair moves no more than the moves outside the basis force.

Weights y on the active rows say that d_p = -Σ T_k z_k, over the other halves and the rows' slacks. If p does not fall,
y bounds its rise, and if it does not rise, -y bounds its fall. Adding |y_i| times each inequality to both rids them of
its slack, and makes every weight on it positive.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import fmpq

from exactlp.budget import Budget
from exactlp.model.model import Model
from exactlp.model.rational import ZERO
from exactlp.model.vectors import Sparse, combination
from exactlp.robust.cone.basis import ConeBasis
from exactlp.robust.cone.cone import Cone
from exactlp.robust.regret.system import RegretSystem
from exactlp.search.anytime import Working
from exactlp.search.correction import shortened
from exactlp.search.inequalities import Inequality, Weights, adopt
from exactlp.search.signs.rule import SignRule
from exactlp.search.signs.scope import SignScope
from exactlp.search.tree import Node

_BITS = 40
_ROUNDS = 8
_AT_ONCE = 150  # pairs, up to which the first round cuts them all
_ENTRIES = 150_000  # in all the cuts of the LP


def _near_the_point(layout: RegretSystem, tied: Model) -> tuple[Model, list[int]]:
    """The active rows and the ties among the moves, with their places. They do not have the scale."""
    moves, places = set(range(layout.scale)), list(range(layout.gain_row))
    for i, row in enumerate(tied.rows[len(layout.model.rows) :], len(layout.model.rows)):
        if len(others := row.terms.keys() - moves) == 1:
            moves |= others
            places.append(i)
    places = [i for i in places if tied.rows[i].terms.keys() <= moves]
    variables = (v if j in moves else v._replace(lower=ZERO, upper=ZERO) for j, v in enumerate(tied.variables))
    return Model(tuple(variables), tuple(tied.rows[i] for i in places)), places


class _Separator:
    def __init__(self, layout: RegretSystem, rule: SignRule, budget: Budget) -> None:
        self._system = rule.system
        near, places = _near_the_point(layout, rule.system.model)
        self._cone = Cone(near)
        self._basis = ConeBasis(self._cone, budget)
        self._column = {j: k for k, (j, _) in enumerate(self._cone.moves)}
        rows = {(row.source, row.sign): row for row in rule.relaxation.rows}
        #: the inequalities for the weights +1 and -1, of each row of the cone
        self._inequalities = [[rows.get((places[i], sign)) for sign in (1, -1)] for i in self._cone.rows]

    def cut(self, scope: SignScope, pair: int, receding: list[int], budget: Budget) -> Inequality | None:
        """Derive the pair's cut, if it is in the basis. Rounding spills nothing onto the receding halves."""
        variable, *exact = (self._column.get(self._system.move(half)[0]) for half in (pair, *receding))
        if variable is None or not (found := self._basis.inverse_rows([variable])):
            return None
        columns = [self._cone.mid_columns[k] for k in sorted({k for k in exact if k is not None})]
        y = shortened(found[0][1], _BITS, budget, columns)
        branches = self._weighted(y, 1), self._weighted(y, -1)
        rising, falling = (combination((weight, row.terms) for row, weight in branch) for branch in branches)
        return scope.derive(self._system.joined(pair, rising, falling), ZERO, pair, *map(Weights.of, branches))

    def _weighted(self, y: Sparse, sign: int) -> list[tuple[Inequality, fmpq]]:
        weighted = []
        for i, weight in y.items():
            up, down = self._inequalities[i]
            if up is not None and up.equation:
                weighted.append((up, sign * weight))
            elif (row := up if sign * weight > 0 else down) is not None:
                weighted.append((row, abs(weight) * (1 if up and down else 2)))
        return weighted


def _entries(cuts: Sequence[Inequality]) -> int:
    return sum(len(cut.terms) for cut in cuts)


def _drop_idle_cuts(rule: SignRule, root: Node[SignScope], most_entries: int, budget: Budget) -> None:
    cuts = rule.relaxation.cuts
    if root.bound is not None and _entries(cuts) > most_entries:
        used = root.bound.evidence.by_source
        rule.use_cuts([cut for cut in cuts if cut.source in used], budget)


def rounds_of_cuts(layout: RegretSystem, rule: SignRule, root: Node[SignScope], working: Working) -> Iterator[None]:
    """Add cuts to the rule's relaxation, while the tree is its solved root. Solve that again at each pause."""
    separator, untried = _Separator(layout, rule, working()), set(rule.system.uncertain_pairs)
    for _ in range(_ROUNDS):
        scope, cuts, budget = root.subproblem.copy(), list(rule.relaxation.cuts), working()
        pairs = sorted(untried.intersection(scope.violations), key=scope.violations.__getitem__, reverse=True)
        pairs += sorted(untried.difference(scope.violations)) if pairs and len(untried) <= _AT_ONCE else []
        spare, until, receding = _ENTRIES - _entries(cuts), budget.remaining() * 0.8, rule.lp(budget).receding()
        for pair in pairs:
            if spare <= 0 or budget.remaining() < until:
                break
            untried.remove(pair)
            if (cut := separator.cut(scope, pair, receding, budget)) is not None:
                cuts.append(cut)
                spare -= len(cut.terms)
        if len(cuts) == len(rule.relaxation.cuts):
            break
        adopt(root, scope)
        rule.use_cuts(cuts, budget)
        yield
        _drop_idle_cuts(rule, root, _ENTRIES // 2, budget)
    _drop_idle_cuts(rule, root, 0, working())
