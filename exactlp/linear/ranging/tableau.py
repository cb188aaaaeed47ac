"""The simplex tableau of (A | -I) v = 0, of which only the rows and columns that are asked for are computed.

A basic variable b has an *equation* E·v = 0, with E_b = 1 and 0 at the other basic variables. A variable q outside
the basis has a *move* D, a solution with D_q = 1 and 0 at the others outside. When q replaces b,

    E'(q) = E(b) / E(b)_q      E'(k) = E(k) - E(k)_q · E'(q)
    D'(b) = D(q) / D(q)_b      D'(k) = D(k) - D(k)_b · D'(b)

So a tableau a few pivots away from a factorised one needs no solve of its own, and thousands of short searches from
one basis share its rows and columns.
"""

from __future__ import annotations

import math
from collections.abc import Collection

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.algebra.factor import Factor, Singular
from exactlp.linear.program import Basis, LinearProgram, Status
from exactlp.model.rational import ONE
from exactlp.model.vectors import Sparse, combination

_DEEPEST = 16  # pivots after which a new factorisation costs less than going back through them
_PATIENCE = 200  # pivots without progress before Bland's rule
_WORK_BEFORE_GUIDE = 2  # entries computed for each variable; a proposal and its factors cost about as much


def plus(vector: Sparse, factor: fmpq, other: Sparse) -> Sparse:
    """vector + factor·other, for a factor other than 0. It is the inner loop: `combination` takes two more passes."""
    result = dict(vector)
    for k, value in other.items():
        if k not in result:
            result[k] = factor * value
        elif total := result[k] + factor * value:
            result[k] = total
        else:
            del result[k]
    return result


def scaled(factor: fmpq, vector: Sparse) -> Sparse:
    return vector if factor == 1 else {k: factor * value for k, value in vector.items()}


class Tableau:
    """The vectors that it returns are shared, and must not be changed."""

    lp: LinearProgram
    budget: Budget
    basic: Collection[int]
    depth = 0

    def equation(self, k: int) -> Sparse:
        raise NotImplementedError

    def move(self, k: int) -> Sparse:
        raise NotImplementedError

    def pivot(self, entering: int, leaving: int) -> Tableau:
        self.budget.check()
        self.budget.spent["pivots"] += 1
        after = _Pivoted(self, entering, leaving)
        return after if after.depth < _DEEPEST else Factorised(self.lp, after.basic, self.budget)

    def at(self, basis: Basis | None) -> Factorised | None:
        """The tableau of a proposed basis, if it is one."""
        basic = [k for k, status in enumerate(basis or ()) if status == Status.BASIC]
        try:
            return Factorised(self.lp, basic, self.budget) if len(basic) == len(self.basic) else None
        except Singular:
            return None


class Factorised(Tableau):
    """Raises `Singular` unless the variables are a basis. It remembers rows and columns of so many `entries` in all."""

    def __init__(self, lp: LinearProgram, basic: Collection[int], budget: Budget, entries: int = 5_000) -> None:
        self.lp, self.budget, self._header = lp, budget, sorted(basic)
        self.basic = self._position = {k: position for position, k in enumerate(self._header)}
        self._factor = Factor([lp.column(k) for k in self._header], len(lp.row_lower), budget)
        self._known: dict[int, Sparse] = {}
        self._entries_left = self._entries = entries

    def _keep(self, k: int, vector: Sparse) -> Sparse:
        if self._entries_left < 0:
            self._known, self._entries_left = {}, self._entries
        self._known[k] = vector
        self._entries_left -= len(vector)
        return vector

    def equation(self, k: int) -> Sparse:
        return self._known.get(k) or self._keep(k, self.equations({k: ONE}))

    def move(self, k: int) -> Sparse:
        return self._known.get(k) or self._keep(k, self.moves({k: ONE}))

    def equations(self, weights: Sparse) -> Sparse:
        """The weighted sum of these basic variables' equations."""
        y, over = self._factor.solve({self._position[k]: w for k, w in weights.items()}, transposed=True)
        sums = self.lp.price(y).items()
        return {k: value for k, value in sums if value} if over == 1 else {k: a / over for k, a in sums if a}

    def moves(self, weights: Sparse) -> Sparse:
        """The weighted sum of the moves of these variables outside the basis."""
        rhs = combination((-weight, self.lp.column(k)) for k, weight in weights.items())
        return {self._header[p]: value for p, value in self._factor.solve_reduced(rhs).items()} | weights


class _Pivoted(Tableau):
    def __init__(self, before: Tableau, entering: int, leaving: int) -> None:
        self.lp, self.budget, self.depth = before.lp, before.budget, before.depth + 1
        self._before, self._entering, self._leaving = before, entering, leaving
        self.basic = basic = {*before.basic, entering}
        basic.remove(leaving)
        self._known: dict[int, Sparse] = {}

    def equation(self, k: int) -> Sparse:
        if k not in self._known:
            old = self._before.equation(self._leaving if k == self._entering else k)
            if k == self._entering:
                old = scaled(1 / old[k], old)
            elif self._entering in old:
                old = plus(old, -old[self._entering], self.equation(self._entering))
            self._known[k] = old
        return self._known[k]

    def move(self, k: int) -> Sparse:
        if k not in self._known:
            old = self._before.move(self._entering if k == self._leaving else k)
            if k == self._leaving:
                old = scaled(1 / old[k], old)
            elif self._leaving in old:
                old = plus(old, -old[self._leaving], self.move(self._leaving))
            self._known[k] = old
        return self._known[k]


class Pace:
    """Watches one search: when to ask the guide, which it may do once, and when to turn to Bland's rule.

    The guide is asked when the exact pivots have cost what a proposal would, so a useless one about doubles the work.
    """

    def __init__(self, lp: LinearProgram) -> None:
        self._work_left: float = _WORK_BEFORE_GUIDE * len(lp.bounds) + 500
        self._stalled = 0

    def count(self, tableau: Tableau, progress: fmpq, *vectors: Sparse) -> None:
        self._stalled = 0 if progress else self._stalled + 1
        length = 1 + max(next(iter(vector.values())).height_bits() for vector in vectors) // 128
        self._work_left -= sum(map(len, vectors)) * (1 + tableau.depth) * length + 50

    def wants_guide(self) -> bool:
        if self._work_left >= 0:
            return False
        self._work_left = math.inf
        return True

    @property
    def bland(self) -> bool:
        """Under that rule, which takes the first candidate at each choice, a search cannot cycle."""
        return self._stalled > _PATIENCE


def magnitude(value: fmpq) -> int:
    """An e with 2^(e-1) < |value| < 2^(e+1), for a value other than 0."""
    return int(value.p.bit_length() - value.q.bit_length())


def least_ratios(pairs: dict[int, tuple[fmpq, fmpq]]) -> list[int]:
    """The keys at which |top / bottom| is least. Dividing long fractions is dear, so lengths rule most out first."""
    if zeros := [k for k, (top, _) in pairs.items() if not top]:
        return zeros
    rough = {k: magnitude(top) - magnitude(bottom) for k, (top, bottom) in pairs.items()}
    limit = min(rough.values(), default=0) + 4
    ratios = {k: abs(pairs[k][0] / pairs[k][1]) for k, size in rough.items() if size < limit}
    least = min(ratios.values(), default=None)
    return [k for k, ratio in ratios.items() if ratio == least]
