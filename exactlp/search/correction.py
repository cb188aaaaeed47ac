"""Short exact weights, and the small change after which some of their sums come out exactly as they should."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from flint import fmpq

from exactlp.budget import Budget
from exactlp.model.rational import common_denominator
from exactlp.model.vectors import Sparse, add_multiple, dot

_MOST_WORK = 50_000  # products; beyond that an exact solve of the whole LP is the better way


def correction(equations: Sequence[Sparse], sides: Sequence[fmpq], budget: Budget) -> Sparse | None:
    """A solution with few entries, by elimination on the largest ones. None if there is none, or it is too dear."""
    pivots: dict[int, tuple[Sparse, fmpq]] = {}  # unknown = side - rest·unknowns
    work = 0
    for equation, side in sorted(zip(equations, sides), key=lambda pair: len(pair[0])):
        budget.check()
        left = dict(equation)
        for unknown, (rest, value) in pivots.items():
            if factor := left.pop(unknown, None):
                side -= factor * value
                work += len(rest)
                add_multiple(left, -factor, rest)
        left = {unknown: entry for unknown, entry in left.items() if entry}
        if work > _MOST_WORK or (side and not left):
            return None
        if left:
            unknown = max(left, key=lambda candidate: abs(left[candidate]))
            pivot = left.pop(unknown)
            pivots[unknown] = {other: entry / pivot for other, entry in left.items()}, side / pivot
    solution: Sparse = {}
    for unknown, (rest, value) in reversed(pivots.items()):
        if value := value - dot(rest, solution):
            solution[unknown] = value
    return solution


def shortened(y: Sparse, bits: int, budget: Budget, exact_on: Iterable[Sparse] = ()) -> Sparse:
    """A multiple of the weights in whole numbers: an exact one if that is short, and otherwise one of so many bits.

    Where that is cheap, their product with each of the columns `exact_on` stays zero if it was.
    """
    if common_denominator(y.values()).bit_length() <= bits and all(v.height_bits() <= bits for v in y.values()):
        return without_denominators(y)
    scale = 2**bits / max(map(abs, y.values()))
    short = {i: fmpq(whole) for i, value in y.items() if (whole := (value * scale).round())}
    zeros = [{i: a for i, a in column.items() if i in short} for column in exact_on if not dot(column, y)]
    add_multiple(short, 1, correction(zeros, [-dot(column, short) for column in zeros], budget) or {})
    return without_denominators(short)


def without_denominators(y: Sparse) -> Sparse:
    over = common_denominator(y.values())
    return {i: value * over for i, value in y.items() if value}
