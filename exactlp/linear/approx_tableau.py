"""A run of primal pivots on a dense tableau in doubles. It proposes a basis, and decides nothing.

However ill-conditioned a basis is, its tableau can be computed in high precision and then rounded. Doubles can follow
it for many pivots from there, by steepest edge, at a hundredth of the cost. A slightly disturbed copy takes the same
pivots, and the run ends when the two disagree.

With w the changes of the variables outside the basis, each row of the table holds

    the change of one basic variable (in the last row, of the cost) as a multiple of w,

and its two further columns hold how far that variable is above its lower bound, and above its upper one.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from exactlp.budget import Budget
from exactlp.linear.doubles import Floats
from exactlp.linear.program import Basis, Status

_DISTURBANCE = 1e-14
_DISAGREEMENT = 1e-3
_CANCELLED = 1e-11  # what is left of a number after losing this share of itself is taken for zero


class ApproxTableau:
    """`outside` and `header` name the variables of the columns and rows. `spans[k]` is upper - lower, maybe infinite.

    `bounded[k]` says whether variable k has a lower and an upper bound. The distance from a missing one is zero.
    """

    def __init__(
        self,
        table: Floats,
        basis: Basis,
        header: list[int],
        outside: list[int],
        spans: Floats,
        bounded: NDArray[np.bool_],
    ) -> None:
        noise = np.random.default_rng(0).standard_normal(table.shape)
        self._tables = np.stack([table, table * (1 + _DISTURBANCE * noise)])
        self._status, self._header, self._outside = np.array(basis), np.array(header), np.array(outside)
        self._spans, self._bounded = spans, bounded

    @property
    def basis(self) -> Basis:
        return [Status(status) for status in self._status.tolist()]

    def advance(self, most: int, budget: Budget) -> int:
        """Pivot until it seems over or the doubles are in doubt, and return the number of pivots."""
        with np.errstate(all="ignore"):
            for done in range(most):
                budget.check()
                if not self._step():
                    return done
        return most

    def _step(self) -> bool:
        tables, outside = self._tables, self._outside
        rates, gaps, bounded = tables[0, :-1, :-2], tables[0, :-1, -2:], self._bounded[self._header]
        slopes = (gaps[:, 1] > 0) * 1.0 * bounded[:, 1] - (gaps[:, 0] < 0) * bounded[:, 0]
        costs = slopes @ tables[:, :-1, :-2] if slopes.any() else tables[:, -1, :-2]
        blocked = (self._status[outside] == np.where(costs[0] > 0, Status.LOWER, Status.UPPER)) | (
            self._spans[outside] == 0
        )
        gains = np.where(blocked, 0, np.abs(costs[0]) / np.sqrt(1 + np.einsum("ij,ij->j", rates, rates)))
        j = int(gains.argmax())
        if not gains[j] > 0 or _disagree(costs[:, j]) or _disagree(tables[:, :-1, -2:][:, bounded]):
            return False
        sign = -np.sign(costs[0, j])
        speeds = sign * rates[:, j]
        ends = ((speeds > 0) != (slopes != 0)).astype(int)  # the bound that each basic variable meets next
        rows = np.arange(len(ends))
        meets = bounded[rows, ends] & (speeds != 0) & (slopes * speeds <= 0)
        ratios = np.where(meets, np.abs(gaps[rows, ends] / speeds), np.inf)
        i, span = int(np.where(ratios == ratios.min(), np.abs(speeds), -1).argmax()), self._spans[outside[j]]
        if span <= ratios[i]:
            if not np.isfinite(span):
                return False
            _add(tables[:, :, -2:], sign * span * tables[:, :, j, None])
            self._status[outside[j]] = Status.UPPER if sign > 0 else Status.LOWER
        elif np.isfinite(ratios[i]) and not _disagree(tables[:, i, j]):
            self._pivot(i, j, int(ends[i]))
        else:
            return False
        return True

    def _pivot(self, i: int, j: int, end: int) -> None:
        tables, entering, leaving = self._tables, self._outside[j], self._header[i]
        column = tables[:, :, j].copy()
        row = -tables[:, i] / column[:, i, None]
        row[:, -2:], row[:, j] = row[:, end - 2, None].copy(), 1 / column[:, i]
        tables[:, :, j] = 0
        _add(tables, column[:, :, None] * row[:, None, :])
        tables[:, i] = row
        if np.isfinite(span := self._spans[entering]):
            at_upper = self._status[entering] == Status.UPPER
            _add(tables[:, i, -2 if at_upper else -1, None], np.array(span if at_upper else -span))
        self._header[i], self._outside[j] = entering, leaving
        self._status[entering], self._status[leaving] = Status.BASIC, Status.UPPER if end else Status.LOWER


def _add(both: Floats, change: Floats) -> None:
    least = _CANCELLED * np.abs(both[0])
    both += change
    both[:, np.abs(both[0]) < least] = 0


def _disagree(both: Floats) -> bool:
    return not np.all(np.abs(both[0] - both[1]) <= _DISAGREEMENT * np.abs(both[0]))
