"""A small exact change to rounded weights, so that some sums come out exactly as they should."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from exactlp.budget import Budget
from exactlp.model.rational import ZERO
from exactlp.model.vectors import Sparse

_MOST_WORK = 50_000  # products; beyond that an exact solve of the whole LP is the better way


def cancelling(equations: Sequence[Sparse], sides: Sequence[fmpq], budget: Budget) -> Sparse | None:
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
                for other, entry in rest.items():
                    left[other] = left.get(other, ZERO) - factor * entry
        left = {unknown: entry for unknown, entry in left.items() if entry}
        if work > _MOST_WORK or (side and not left):
            return None
        if left:
            unknown = max(left, key=lambda candidate: abs(left[candidate]))
            pivot = left.pop(unknown)
            pivots[unknown] = {other: entry / pivot for other, entry in left.items()}, side / pivot
    solution: Sparse = {}
    for unknown, (rest, value) in reversed(pivots.items()):
        if value := value - sum((rest[other] * solution[other] for other in rest.keys() & solution.keys()), ZERO):
            solution[unknown] = value
    return solution
