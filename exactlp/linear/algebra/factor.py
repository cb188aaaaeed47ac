"""Exact sparse factorisation of a basis.

Gaussian elimination in Markowitz order runs while it stays cheap. It gives, up to permutation,

    B = L · diag(pivots, N) · U

with L and U unit triangular and N the nucleus. Solutions come back as a vector and one divisor: the nucleus gives
the long common denominator, and scaling by it keeps the gcds of the remaining substitutions short.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from heapq import heapify, heappop, heappush

from flint import fmpq, fmpz

from exactlp.budget import Budget
from exactlp.linear.algebra.nucleus import Nucleus
from exactlp.model.rational import ZERO
from exactlp.model.vectors import Sparse

MARKOWITZ_LIMIT = 60  # the most fill-in that one pivot may risk

_Links = dict[int, list[tuple[int, fmpq]]]


class Singular(Exception):
    """The columns are not a basis. Without the `dependent` ones, unit vectors for the `uncovered` rows make one."""

    def __init__(self, dependent: list[int], uncovered: list[int]) -> None:
        super().__init__()
        self.dependent = dependent
        self.uncovered = uncovered


def _transposed(links: _Links) -> _Links:
    result: _Links = defaultdict(list)
    for source, targets in links.items():
        for target, value in targets:
            result[target].append((source, value))
    return result


class _Shortest:
    """Finds the shortest non-empty member of a changing family. `touch` must follow every change of length."""

    def __init__(self, family: dict[int, Sparse] | dict[int, set[int]]) -> None:
        self._family = family
        self._heap = [(len(member), label) for label, member in family.items()]
        heapify(self._heap)

    def touch(self, label: int) -> None:
        heappush(self._heap, (len(self._family[label]), label))

    def peek(self) -> int | None:
        while self._heap:
            length, label = self._heap[0]
            if length and len(self._family.get(label, ())) == length:
                return label
            heappop(self._heap)
        return None


class Factor:
    """Solves with the matrix of these columns, which has `size` rows. Raises `Singular` unless it is invertible.

    A subclass may use other numbers, for which `!=` must say that they certainly differ.
    """

    zero = ZERO
    dense_part: Callable[[dict[int, Sparse], list[int], Budget], Nucleus] = Nucleus

    def __init__(self, columns: Sequence[Sparse], size: int, budget: Budget) -> None:
        self._budget = budget
        self._steps: list[tuple[int, int, fmpq]] = []  # (row, column, pivot), in the order of elimination
        self._l_columns: _Links = {}  # pivot row -> (later row, multiplier)
        self._u_rows: _Links = {}  # pivot column -> (later column, multiplier)
        rows: dict[int, Sparse] = {i: {} for i in range(size)}
        for j, column in enumerate(columns):
            for i, value in column.items():
                rows[i][j] = value
        pattern = {j: set(column) for j, column in enumerate(columns)}
        self._eliminate(rows, pattern)
        self._nucleus = type(self).dense_part(rows, list(pattern), budget) if any(rows.values()) else None
        self.dense_size = len(rows)  # of the nucleus, which makes every solve dear
        good_rows, good_columns = self._nucleus.independent() if self._nucleus else ([], [])
        if len(good_rows) < max(len(rows), len(pattern)):
            raise Singular(sorted(pattern.keys() - good_columns), sorted(rows.keys() - good_rows))
        self._l_rows, self._u_columns = _transposed(self._l_columns), _transposed(self._u_rows)
        self._mirrored = [(column, row, pivot) for row, column, pivot in self._steps]

    def _peel(self, rows: dict[int, Sparse], pattern: dict[int, set[int]]) -> None:
        """Eliminate columns with one entry, which is most of a typical basis and needs no search."""
        single = [c for c, present in pattern.items() if len(present) == 1]
        for c in single:  # it grows meanwhile
            if not pattern[c]:
                continue
            (r,) = pattern.pop(c)
            row = rows.pop(r)
            pivot = row.pop(c)
            self._steps.append((r, c, pivot))
            self._u_rows[c] = [(j, value / pivot) for j, value in row.items()]
            for j in row:
                present = pattern[j]
                present.remove(r)
                if len(present) == 1:
                    single.append(j)

    def _eliminate(self, rows: dict[int, Sparse], pattern: dict[int, set[int]]) -> None:
        self._peel(rows, pattern)
        short_rows, short_columns, zero = _Shortest(rows), _Shortest(pattern), self.zero
        while (c := short_columns.peek()) is not None:
            r = min(pattern[c], key=lambda i: len(rows[i]))
            fill = (len(pattern[c]) - 1) * (len(rows[r]) - 1)
            if fill and (other_r := short_rows.peek()) is not None:
                other_c = min(rows[other_r], key=lambda j: len(pattern[j]))
                if (other := (len(pattern[other_c]) - 1) * (len(rows[other_r]) - 1)) < fill:
                    r, c, fill = other_r, other_c, other
                self._budget.check()
            if fill > MARKOWITZ_LIMIT:
                return
            row, below = rows.pop(r), pattern.pop(c)
            pivot = row.pop(c)
            below.remove(r)
            self._steps.append((r, c, pivot))
            self._u_rows[c] = [(j, value / pivot) for j, value in row.items()]
            self._l_columns[r] = multipliers = [(i, rows[i].pop(c) / pivot) for i in below]
            for i, multiplier in multipliers:
                target = rows[i]
                for j, value in row.items():
                    if (entry := target.get(j, zero) - multiplier * value) != zero:
                        target[j] = entry
                        pattern[j].add(i)
                    elif j in target:
                        del target[j]
                        pattern[j].remove(i)
                short_rows.touch(i)
            for j in row:
                pattern[j].remove(r)
                short_columns.touch(j)

    def solve(self, rhs: Sparse, *, transposed: bool = False) -> tuple[Sparse, fmpz]:
        """(x, over) with B x = over · rhs, or with Bᵀ x = over · rhs, and over > 0."""
        steps = self._mirrored if transposed else self._steps
        forward, backward = (self._u_rows, self._l_rows) if transposed else (self._l_columns, self._u_columns)
        rest, x, zero = dict(rhs), {}, self.zero
        for source, target, pivot in steps:
            if source in rest and (value := rest.pop(source)) != zero:
                if links := forward.get(source):
                    self._spread(rest, links, value)
                x[target] = value / pivot
        dense, over = self._nucleus.solve(rest, transposed) if self._nucleus else ({}, fmpz(1))
        if over != 1:
            x = {label: value * over for label, value in x.items()}
        for label, value in dense.items():
            self._spread(x, backward.get(label, ()), value)
        for _, target, _ in reversed(steps):
            if target in x and target in backward and (value := x[target]) != zero:
                self._spread(x, backward[target], value)
        return {label: value for label, value in x.items() if value != zero} | dense, over

    def _spread(self, vector: Sparse, links: Sequence[tuple[int, fmpq]], value: fmpq) -> None:
        if len(links) > 2:
            self._budget.check()
        known, zero = vector.get, self.zero
        for label, multiplier in links:
            vector[label] = known(label, zero) - multiplier * value

    def solve_reduced(self, rhs: Sparse, *, transposed: bool = False) -> Sparse:
        """The solution itself, each entry in lowest terms."""
        x, over = self.solve(rhs, transposed=transposed)
        return x if over == 1 else {label: value / over for label, value in x.items()}
