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

MOST_CELLS = 40_000_000  # rows · columns; several such arrays are held at once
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


class _LeafSearch:
    def __init__(self, approx: ApproxCone, budget: Budget) -> None:
        self._budget, self._pairs = budget, approx.cone.pairs
        self._slip = 8 * (len(approx.cone.rows) + 8) * 2.0**-52
        self._mid, self._cost = approx.dense(approx.mid), approx.cost_mid.copy()
        for k in set(range(self._pairs, approx.cone.columns)).difference(approx.column.tolist()):
            if approx.cone.least_cost[k] >= 0:
                self._cost[k] += 1  # a column in no active row needs no margin
        self._radius = approx.dense(self._widened(approx.mid, approx.radius))
        self._cost_radius = self._widened(approx.cost_mid, approx.cost_radius)
        self._free: Floats = np.zeros((len(self._mid), 0))  # the changes of y that the pairs do not see

    def _widened(self, mid: Floats, radius: Floats) -> Floats:
        return radius + self._slip * (np.abs(mid) + radius) + _UNDERFLOW

    def _inverses(self, basis: Callable[[], list[int]]) -> Iterator[Floats]:
        """Where there is a choice, first the left inverse of least norm, and then the one that is zero on a basis."""
        (m, n), pairs = self._mid.shape, self._pairs
        if pairs == m:
            yield np.asarray(np.linalg.inv(self._mid[:, :pairs]), float)
            return
        q, r = np.linalg.qr(self._mid[:, :pairs], mode="complete")
        self._free = q[:, pairs:]
        yield np.linalg.solve(r[:pairs], q[:, :pairs].T)
        if (header := sorted(basis()))[:pairs] == list(range(pairs)) and header[-1] < n:
            yield np.asarray(np.linalg.inv(self._mid[:, header])[:pairs], float)

    def _lemmas(self, inverse: Floats, bits: int) -> tuple[Floats, Floats]:
        """Y, and lower bounds on the α."""
        self._budget.report("enclosing the duals")
        weights = as_whole_numbers(inverse, bits)
        products = weights @ self._mid
        own = products.diagonal().copy()
        alpha = -np.abs(products, out=products)
        np.fill_diagonal(alpha, own)
        alpha -= np.abs(weights) @ self._radius
        return weights, alpha

    def _charges(self, alpha: Floats, y: Floats) -> tuple[Floats, Floats] | None:
        """μ, and what each of the other columns' midpoint reduced cost must reach; None if no μ covers the pairs."""
        pairs, exposure = self._pairs, self._cost_radius + np.abs(y) @ self._radius
        needs = exposure[:pairs] + np.abs(self._cost + y @ self._mid)[:pairs]
        mu = np.linalg.solve(alpha[:, :pairs].T, needs * (1 + 2.0**-16) + needs.max() * 2.0**-40)
        mu = shortened_doubles(mu[:, None], 30)[:, 0]
        covered = mu @ alpha - self._slip * (mu @ np.abs(alpha))
        return (mu, (exposure - covered)[pairs:]) if (mu > 0).all() and (covered[:pairs] > needs).all() else None

    def _passes(self, y: Floats, charges: Floats) -> bool:
        return bool(((self._cost + y @ self._mid)[self._pairs :] > charges + self._slip * np.abs(charges)).all())

    def _on_pairs(self, y: Floats, inverse: Floats) -> Floats:
        """y, corrected so that the pairs' midpoint reduced costs vanish."""
        for _ in range(2):
            y = y - (self._cost + y @ self._mid)[: self._pairs] @ inverse
        return shortened_doubles(y, 48)

    def _multipliers(self, inverse: Floats, alpha: Floats) -> Floats | None:
        """A y that passes. At a degenerate point there is a choice."""
        y = self._on_pairs(np.zeros(len(self._mid)), inverse)
        if self._free.size and self._charges(alpha, y) is not None:
            y = self._on_pairs(self._with_margin(alpha, y), inverse)
        return y if (found := self._charges(alpha, y)) and self._passes(y, found[1]) else None

    def _with_margin(self, alpha: Floats, y: Floats) -> Floats:
        """Look for a y whose reduced costs exceed the charges, which are linear in |y|.

        Newton's method lowers the sum of the squared shortfalls, which is convex. It aims above the charges, since it
        would approach its aim from below, and aims lower when that proves out of reach.
        """
        pairs, free, radius = self._pairs, self._free, self._radius
        mid, cost = self._mid[:, pairs:], self._cost[pairs:]
        passed_on = -np.linalg.solve(alpha[:, :pairs], alpha[:, pairs:])  # from a pair's exposure to the others
        fixed = self._cost_radius[pairs:] + self._cost_radius[:pairs] @ passed_on
        by_size = radius[:, pairs:] + radius[:, :pairs] @ passed_on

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
            if (y := self._multipliers(inverse, self._lemmas(inverse, _BITS[-1])[1])) is None:
                continue
            for bits in _BITS:
                weights, alpha = self._lemmas(inverse, bits)
                if (found := self._charges(alpha, y)) and self._passes(y, found[1]):
                    return _Leaf(weights, y, found[0])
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
