"""Shrink a box by interval Gauss-Seidel sweeps over the original system.

The Hansen-Bliek-Rohn box is already the hull of the preconditioned system, so no iteration on that system improves
it. What preconditioning lost is in the original rows. Each of them gives, for every j with 0 not in A_ij,

    x_j in (b_i - Σ_{k≠j} A_ik·x_k) / A_ij.

Using every such j, and not only j = i, makes the order of the rows matter little. Sums and products are taken
exactly on the ends, and each new end is rounded outward.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from exactlp.budget import Budget
from exactlp.enclosures.arithmetic import Arithmetic, Matrix, quotient
from exactlp.model.interval import Interval
from exactlp.model.rational import ZERO

MAX_SWEEPS = 20
WORTHWHILE = fmpq(99, 100)  # another sweep follows if some width fell below this share of what it was


def _product(a: Interval, x: Interval) -> tuple[fmpq, fmpq]:
    a_lo, a_hi = a
    lo, hi = x
    if lo >= ZERO:
        return a_lo * (lo if a_lo >= ZERO else hi), a_hi * (hi if a_hi >= ZERO else lo)
    if hi <= ZERO:
        return a_hi * (lo if a_hi >= ZERO else hi), a_lo * (hi if a_lo >= ZERO else lo)
    return min(a_lo * hi, a_hi * lo), max(a_lo * lo, a_hi * hi)


def _tighten(arithmetic: Arithmetic[Matrix], row: dict[int, Interval], side: Interval, box: list[Interval]) -> None:
    products = [_product(entry, box[j]) for j, entry in row.items()]
    above = sum((hi for _, hi in products), -side.lo)
    below = side.hi - sum((lo for lo, _ in products), ZERO)
    slack = min(above, below)  # a term that is no wider than this is not constrained by the row
    for (j, entry), (lo, hi) in zip(row.items(), products):
        if hi - lo > slack and (entry.lo > 0 or entry.hi < 0):
            allowed = arithmetic.outward(quotient(Interval(hi - above, lo + below), entry))
            box[j] = Interval(max(box[j].lo, allowed.lo), min(box[j].hi, allowed.hi))


def gauss_seidel(
    arithmetic: Arithmetic[Matrix],
    matrix: Sequence[Sequence[Interval]],
    rhs: Sequence[Interval],
    box: Sequence[Interval],
    budget: Budget,
) -> list[Interval]:
    """A box within `box` that keeps all the solutions in it."""

    def short(entry: Interval) -> Interval:  # long denominators would pile up in the sums
        long = max(entry.lo.q.bit_length(), entry.hi.q.bit_length()) > arithmetic.precision
        return arithmetic.outward(entry) if long else entry

    rows = [{j: short(entry) for j, entry in enumerate(row) if entry.lo or entry.hi} for row in matrix]
    refined = list(box)
    for _ in range(MAX_SWEEPS):
        before = [entry.radius for entry in refined]
        for row, side in zip(rows, rhs):
            budget.check()
            _tighten(arithmetic, row, side, refined)
        if all(entry.radius >= WORTHWHILE * radius for entry, radius in zip(refined, before)):
            break
    return refined
