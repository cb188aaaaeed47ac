"""The enclosure of a large cone, in doubles with bounds on their errors: one short lemma a pair, and one leaf.

Let Y hold whole numbers whose rows are roughly multiples of those of a left inverse of A_J^c, the pairs' columns. The
lemmas α of `lemmas` follow from Y·A^c and |Y|·A^Δ. With y near minus the duals, and r = c^c + yᵀA^c, the leaf asks for

    μᵀα >= c^Δ + |y|ᵀA^Δ + |r|  on the pairs, which is a square system for μ,
    μᵀα >= c^Δ + |y|ᵀA^Δ - r    on the other columns, which is the test.

A sum of k products of doubles, each off by a rounding, is off by at most (k + 2)·2^-52 times the sum of their sizes.
Every radius is widened by more than that, so what passes here passes the checker, and no lemma is ever built exactly.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from flint import fmpq

from exactlp import checker
from exactlp.budget import Budget
from exactlp.linear.doubles import Floats
from exactlp.linear.interruptible import interruptibly
from exactlp.model.binary import power
from exactlp.model.interval import Interval
from exactlp.model.rational import ZERO, exact_double
from exactlp.robust.cone.approx_cone import ApproxCone
from exactlp.robust.cone.cone import Proved
from exactlp.robust.cone.lemmas import proved_at_root
from exactlp.search.inequalities import Weights
from exactlp.search.rounding import as_whole_numbers, shortened_doubles
from exactlp.search.signs.scope import SignScope

MOST_CELLS = 40_000_000  # rows · columns; a degenerate cone holds several such arrays at once
_BLOCK = 256  # columns
_QUICK_CELLS = 200_000
_BITS = (11, 14, 18, 26, 44)  # of a lemma's largest weight; the fewest that pass make the shortest proof
_AIMS = (1.5, 1.1, 1.01)  # factors on the charges
_NEWTON_STEPS = 40
_BYTES_A_WEIGHT = 24
_UNDERFLOW = 1e-50  # above what scaling can make of a number that was too small for a double
_OVERFLOW = 1e99  # `ApproxCone` cuts what is larger


class DenseEnclosure(NamedTuple):
    proof: Proved
    duals: list[Interval]  # for each realisation they hold some u with A_Jᵀu = c_J


class _Leaf(NamedTuple):
    weights: Floats  # Y
    y: Floats
    mu: Floats


class _Lemmas(NamedTuple):
    weights: Floats  # Y
    on_pairs: Floats  # lower bounds on the α there


class _LeafSearch:
    """The matrix stays sparse, and the other columns are tested a block at a time, which keeps the arrays square."""

    def __init__(self, approx: ApproxCone, budget: Budget) -> None:
        self._approx, self._budget, self._pairs = approx, budget, approx.cone.pairs
        self._slip = 8 * (len(approx.cone.rows) + 8) * 2.0**-52
        self._cost = approx.cost_mid.copy()
        for k in set(range(self._pairs, approx.cone.columns)).difference(approx.column.tolist()):
            if approx.cone.least_cost[k] >= 0:
                self._cost[k] += 1  # a column in no active row needs no margin
        self._radius = self._widened(approx.mid, approx.radius)
        self._cost_radius = self._widened(approx.cost_mid, approx.cost_radius)
        self._free: Floats = np.zeros((len(approx.cone.rows), 0))  # the changes of y that the pairs do not see

    def _widened(self, mid: Floats, radius: Floats) -> Floats:
        return radius + self._slip * (np.abs(mid) + radius) + _UNDERFLOW

    def _products(self, weights: Floats, entries: Floats, columns: range) -> Iterator[tuple[range, Floats]]:
        """Each block of the columns, with the weights times it."""
        for start in columns[::_BLOCK]:
            self._budget.check()
            block = range(start, min(start + _BLOCK, columns.stop))
            matrix = self._approx.dense(entries, block)
            used = np.flatnonzero(matrix.any(axis=1))
            yield block, weights @ matrix if 2 * len(used) > len(matrix) else weights[:, used] @ matrix[used]

    def _inverses(self, basis: Callable[[], list[int]]) -> Iterator[Floats]:
        """Where there is a choice, first the left inverse of least norm, and then the one that is zero on a basis."""
        approx, pairs = self._approx, self._pairs
        if pairs == len(approx.cone.rows):
            yield np.asarray(np.linalg.inv(approx.dense(approx.mid, range(pairs))), float)
            return
        q, r = np.linalg.qr(approx.dense(approx.mid, range(pairs)), mode="complete")
        self._free = q[:, pairs:]
        yield np.linalg.solve(r[:pairs], q[:, :pairs].T)
        if (header := sorted(basis()))[:pairs] == list(range(pairs)) and header[-1] < approx.cone.columns:
            yield np.asarray(np.linalg.inv(approx.dense(approx.mid, header))[:pairs], float)

    def _alpha(self, weights: Floats, columns: range) -> Floats:
        """Lower bounds on the lemmas' entries in these columns."""
        alpha = np.empty((self._pairs, len(columns)))
        for block, products in self._products(weights, self._approx.mid, columns):
            own = np.arange(self._pairs)[:, None] == block
            alpha[:, block.start - columns.start : block.stop - columns.start] = np.where(own, products, -abs(products))
        for block, spread in self._products(np.abs(weights), self._radius, columns):
            alpha[:, block.start - columns.start : block.stop - columns.start] -= spread
        return alpha

    def _lemmas(self, inverse: Floats, bits: int) -> _Lemmas:
        self._budget.report("enclosing the duals")
        weights = as_whole_numbers(inverse, bits)
        return _Lemmas(weights, self._alpha(weights, range(self._pairs)))

    def _reduced_costs(self, y: Floats) -> Floats:
        return self._cost + self._approx.product(y, self._approx.mid)

    def _exposure(self, y: Floats) -> Floats:
        return self._cost_radius + self._approx.product(np.abs(y), self._radius)

    def _covering(self, lemmas: _Lemmas, y: Floats) -> Floats | None:
        """A μ that covers the pairs."""
        alpha, needs = lemmas.on_pairs, (self._exposure(y) + np.abs(self._reduced_costs(y)))[: self._pairs]
        mu = np.linalg.solve(alpha.T, needs * (1 + 2.0**-16) + needs.max() * 2.0**-40)
        mu = shortened_doubles(mu[:, None], 30)[:, 0]
        return mu if (mu > 0).all() and (mu @ alpha - self._slip * (mu @ np.abs(alpha)) > needs).all() else None

    def _leaf(self, lemmas: _Lemmas, y: Floats) -> _Leaf | None:
        """The test: each of the other columns' midpoint reduced cost must exceed what it is charged."""
        if (mu := self._covering(lemmas, y)) is None:
            return None
        approx, reduced = self._approx, self._reduced_costs(y)
        charges = self._exposure(y) + approx.product(mu @ np.abs(lemmas.weights), self._radius)
        for block, products in self._products(lemmas.weights, approx.mid, range(self._pairs, approx.cone.columns)):
            if not (reduced[block] > (charges[block] + mu @ np.abs(products)) * (1 + 2 * self._slip)).all():
                return None
        return _Leaf(lemmas.weights, y, mu)

    def _on_pairs(self, y: Floats, inverse: Floats) -> Floats:
        """y, corrected so that the pairs' midpoint reduced costs vanish."""
        for _ in range(2):
            y = y - self._reduced_costs(y)[: self._pairs] @ inverse
        return shortened_doubles(y, 48)

    def _multipliers(self, inverse: Floats) -> Floats | None:
        """A y that passes with the longest weights. At a degenerate point there is a choice."""
        lemmas, y = self._lemmas(inverse, _BITS[-1]), self._on_pairs(np.zeros(inverse.shape[1]), inverse)
        if self._free.size and self._covering(lemmas, y) is not None:
            y = self._on_pairs(self._with_margin(lemmas, y), inverse)
        return y if self._leaf(lemmas, y) else None

    def _with_margin(self, lemmas: _Lemmas, y: Floats) -> Floats:
        """Look for a y whose reduced costs exceed the charges, which are linear in |y|.

        Newton's method lowers the sum of the squared shortfalls, which is convex. It aims above the charges, since it
        would approach its aim from below, and aims lower when that proves out of reach.
        """
        approx, pairs, free = self._approx, self._pairs, self._free
        others = range(pairs, approx.cone.columns)
        mid, cost = approx.dense(approx.mid, others), self._cost[pairs:]
        # From a pair's exposure to the others.
        passed_on = -np.linalg.solve(lemmas.on_pairs, self._alpha(lemmas.weights, others))
        fixed = self._cost_radius[pairs:] + self._cost_radius[:pairs] @ passed_on
        by_size = approx.dense(self._radius, others) + approx.dense(self._radius, range(pairs)) @ passed_on

        def shortfalls(y: Floats, aim: float) -> Floats:
            return np.maximum(aim * (fixed + np.abs(y) @ by_size) - cost - y @ mid, 0)

        for aim in _AIMS:
            for _ in range(_NEWTON_STEPS):
                self._budget.check()
                if not shortfalls(y, 1 + (aim - 1) / 8).any():
                    return y
                short = np.flatnonzero(missing := shortfalls(y, aim))
                slopes = free.T @ (mid[:, short] - aim * np.sign(y)[:, None] * by_size[:, short])
                damped = slopes @ slopes.T + 1e-9 * np.eye(len(slopes))
                trials = y + np.outer(0.5 ** np.arange(12), free @ np.linalg.solve(damped, slopes @ missing[short]))
                errors = (shortfalls(trials, aim) ** 2).sum(axis=1)
                if not errors.min() < 0.99 * missing @ missing:
                    break
                y = trials[errors.argmin()]
        return y

    def run(self, basis: Callable[[], list[int]]) -> _Leaf | None:
        for inverse in self._inverses(basis):
            if (y := self._multipliers(inverse)) is not None:
                for bits in _BITS:
                    if leaf := self._leaf(self._lemmas(inverse, bits), y):
                        return leaf
        return None


def _is_in_range(approx: ApproxCone) -> bool:
    shift = approx.row_exponent[approx.row] + approx.column_exponent[approx.column]
    entries = np.ldexp(np.abs(approx.mid) + approx.radius, -shift)
    costs = np.ldexp(np.abs(approx.cost_mid) + approx.cost_radius, -approx.column_exponent - approx.cost_exponent)
    return bool(max(entries.max(initial=0), costs.max(initial=0)) < _OVERFLOW)


def _written(approx: ApproxCone, leaf: _Leaf, budget: Budget) -> DenseEnclosure:
    """In the cone's own units."""
    cone, lowest = approx.cone, int(approx.row_exponent.min())
    shifts, scope = (approx.row_exponent - lowest).tolist(), SignScope(len(cone.rows))
    for pair, line in enumerate(leaf.weights.astype(np.int64)):
        budget.check()
        budget.report("writing the proof")
        used = np.flatnonzero(line)
        weights = {i: weight << shifts[i] for i, weight in zip(used.tolist(), line[used].tolist())}
        scope.derive({}, ZERO, pair, Weights(weights))  # only the checker builds its terms
    units = [power(exponent - approx.cost_exponent) for exponent in approx.row_exponent.tolist()]
    y = [exact_double(value) * unit for value, unit in zip(leaf.y.tolist(), units)]
    mu = [exact_double(value) * power(lowest - approx.cost_exponent) for value in leaf.mu.tolist()]
    proof = proved_at_root("enclosure", cone, scope.cuts, dict(enumerate(y)), dict(enumerate(mu)))
    spare = 1 + fmpq(1, 2**30)  # for the rounding of the product
    radii = [exact_double(size) * unit * spare for size, unit in zip((leaf.mu @ np.abs(leaf.weights)).tolist(), units)]
    return DenseEnclosure(proof, [Interval(-c - r, r - c) for c, r in zip(y, radii)])


def enclose_in_doubles(approx: ApproxCone, basis: Callable[[], list[int]], budget: Budget) -> DenseEnclosure | None:
    """None says nothing. `basis` names columns that make a basis with the pairs, and is called only if need be."""
    cone = approx.cone
    cells = len(cone.rows) * cone.columns
    if not 0 < cone.pairs <= len(cone.rows) or cells > MOST_CELLS or not _is_in_range(approx):
        return None

    def run() -> _Leaf | None:
        try:
            with np.errstate(all="ignore"):
                return _LeafSearch(approx, budget).run(basis)
        except np.linalg.LinAlgError:
            return None

    leaf = interruptibly(run, budget, quick=cells <= _QUICK_CELLS)
    if leaf is None or np.count_nonzero(leaf.weights) * _BYTES_A_WEIGHT > checker.MAX_BYTES:
        return None
    return _written(approx, leaf, budget)
