"""From the duals of a case in doubles to short weights that prove a bound.

The weights y must cover the goal: yᵀA >= goal on each half. A limit makes up for what its half lacks. A half without
one needs the margin that the LP was solved with, or else an exact correction. A sum in doubles decides a sign only
beyond its error bound, (terms + 4)·2^-52 times the sum of the terms' sizes.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from exactlp.budget import Budget
from exactlp.linear.guide import Floats
from exactlp.model.rational import ZERO, approx_float, exact_double, round_up
from exactlp.model.vectors import Sparse
from exactlp.robust.cone.approx_cone import power
from exactlp.robust.regret.approx_case import ApproxCase
from exactlp.robust.regret.approx_program import TOLERANCE
from exactlp.robust.regret.cancelling import cancelling
from exactlp.robust.regret.case import Case, Weights
from exactlp.robust.regret.relaxation import Bound

MARGINS = (2.0**-26, 2.0**-20)  # to add to the scaled goal; the second is for another try
_BITS = 36  # of a weight, after the point
_ORDINARY_BITS = 200


class Goal(NamedTuple):
    exact: Sparse
    scaled: Floats
    exponent: int


def is_ordinary(value: fmpq) -> bool:
    """Whether products of such numbers stay within the range of doubles, as the error bound assumes."""
    return abs(value.p.bit_length() - value.q.bit_length()) < _ORDINARY_BITS


def rounded_duals(approx: ApproxCase, duals: Floats) -> Floats:
    y: Floats = np.where(approx.is_equation, -duals, np.maximum(-duals, 0)) * np.isfinite(approx.room)
    y = np.ldexp(np.rint(np.ldexp(y, _BITS)), -_BITS)
    return y


def _surplus(approx: ApproxCase, goal: Floats, y: Floats) -> tuple[Floats, Floats]:
    """yᵀA - goal by half, and a bound on its error."""
    products, size = y[approx.row] * approx.value, len(goal)
    sizes = np.bincount(approx.column, np.abs(products), size) + np.abs(goal)
    error = np.ldexp(sizes * (np.bincount(approx.column, minlength=size) + 4), -52)
    return np.bincount(approx.column, products, size) - goal, error


def _correction(
    approx: ApproxCase, doubtful: NDArray[np.bool_], goal: Goal, y: Floats, budget: Budget
) -> Sparse | None:
    """Changes to the weights in use after which they cover the goal on the doubtful halves."""
    columns: dict[int, Sparse] = {half: {} for half in np.flatnonzero(doubtful).tolist()}
    used = doubtful[approx.column] & (y[approx.row] != 0)
    for i, half in zip(approx.row[used].tolist(), approx.column[used].tolist()):
        columns[half][i] = approx.facts[i].terms[half] * power(approx.exponent[i])
    lacks = [
        goal.exact.get(half, ZERO) * power(goal.exponent)
        - sum((a * exact_double(y[i]) for i, a in column.items()), ZERO)
        for half, column in columns.items()
    ]
    if all(lack <= 0 for lack in lacks):
        return {}
    change = cancelling(list(columns.values()), lacks, budget)
    if change is None or any(not approx.is_equation[i] and exact_double(y[i]) + v < 0 for i, v in change.items()):
        return None
    return change


def proved_bound(
    approx: ApproxCase, case: Case, goal: Goal, y: Floats, rigid: NDArray[np.bool_], budget: Budget
) -> Bound | None:
    """`y` holds rounded duals, and the `rigid` halves had no margin. None says that no bound came of them."""
    surplus, error = _surplus(approx, goal.scaled, y)
    unlimited = np.isinf(approx.upper)
    doubtful = unlimited & (error > 0) & (surplus < error + rigid * TOLERANCE)
    if (surplus[doubtful] < -MARGINS[0]).any() or (change := _correction(approx, doubtful, goal, y, budget)) is None:
        return None
    corrected = y.copy()
    if change:
        corrected[list(change)] = [approx_float(exact_double(y[i]) + delta) for i, delta in change.items()]
        surplus, error = _surplus(approx, goal.scaled, corrected)
        if (unlimited & ~doubtful & (surplus < error)).any():
            return None
    lack = np.where(unlimited, 0, np.maximum(error - surplus, 0))
    lack[list(case.zero)] = 0
    on_limits = np.ldexp(np.ceil(np.ldexp(lack, _BITS)), -_BITS)
    rows, limited = np.flatnonzero(y), np.flatnonzero(on_limits)
    parts = np.concatenate([corrected[rows] * approx.room[rows], on_limits[limited] * approx.limit[limited]])
    value = float(parts.sum() + np.abs(parts).sum() * (len(parts) + 4) * 2.0**-52)
    if not math.isfinite(value):
        return None
    # Back to the facts' own units, as whole numbers over one power of two.
    facts = [approx.facts[i] for i in rows.tolist()] + [case.limits[half] for half in limited.tolist()]
    whole = np.ldexp(np.concatenate([y[rows], on_limits[limited]]), _BITS).tolist()
    shifts = np.concatenate([approx.exponent[rows], -approx.unit[limited]]) - goal.exponent - _BITS
    least = int(shifts.min(initial=0))
    weights = {fact.position: int(w) << shift for fact, w, shift in zip(facts, whole, (shifts - least).tolist())}
    for i, delta in change.items():
        weights[approx.facts[i].position] += delta * power(approx.exponent[i] - goal.exponent - least)
    return Bound(round_up(exact_double(value) * power(-goal.exponent), 9), Weights(weights, 1 << -least))
