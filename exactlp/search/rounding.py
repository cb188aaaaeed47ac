"""From multipliers in doubles to short weights, and from those to a proved bound.

The weights y must cover the goal: yᵀA >= goal on each column. An upper bound makes up for what its column lacks
(Neumaier and Shcherbina, 2004). A column without one needs the margin that the LP was solved with, or else an exact
correction. A sum in doubles decides a sign only beyond its error bound, (terms + 4)·2^-52 times the sum of the terms'
sizes.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from flint import fmpz
from numpy.typing import NDArray

from exactlp.budget import Budget
from exactlp.linear.doubles import Floats
from exactlp.model.binary import power
from exactlp.model.rational import ZERO, approx_float, exact_double, round_up
from exactlp.model.vectors import Sparse, dot
from exactlp.search.approx_lp import TOLERANCE, ApproxLP, Goal
from exactlp.search.correction import correction
from exactlp.search.inequalities import Scope, Weights
from exactlp.search.node_lp import ABSENT
from exactlp.search.tree import Bound

MARGINS = (2.0**-26, 2.0**-20)  # to add to the scaled goal; the second is for another try
BITS = 36  # of a weight, after the point


def rounded(values: Floats, places: Any) -> Floats:
    """The nearest multiples of 2^-places."""
    scaled: Floats = np.ldexp(values, places)
    np.ldexp(np.rint(scaled, out=scaled), -places, out=scaled)
    return scaled


def _places(values: Floats, bits: int) -> Any:
    return bits - np.frexp(np.abs(values).max(axis=-1, keepdims=True, initial=0))[1]


def shortened_doubles(values: Floats, bits: int) -> Floats:
    """Each row as multiples of one power of two, with at most so many bits."""
    return rounded(values, _places(values, bits))


def as_whole_numbers(values: Floats, bits: int) -> Floats:
    """Those multiples themselves."""
    scaled: Floats = np.ldexp(values, _places(values, bits))
    return np.rint(scaled, out=scaled)


def rounded_duals(approx: ApproxLP, duals: Floats, bits: int) -> Floats:
    return rounded(np.where(approx.is_equation, -duals, np.maximum(-duals, 0)) * np.isfinite(approx.rhs), bits)


def _surplus(approx: ApproxLP, goal: Floats, y: Floats) -> tuple[Floats, Floats]:
    """yᵀA - goal by column, and a bound on its error."""
    products, size = y[approx.row] * approx.value, len(goal)
    sizes = np.bincount(approx.column, np.abs(products), size) + np.abs(goal)
    error = np.ldexp(sizes * (np.bincount(approx.column, minlength=size) + 4), -52)
    return np.bincount(approx.column, products, size) - goal, error


def _changes(approx: ApproxLP, doubtful: NDArray[np.bool_], goal: Goal, y: Floats, budget: Budget) -> Sparse | None:
    """Changes to the weights in use after which they cover the goal on the doubtful columns."""
    if not doubtful.any():
        return {}
    columns: dict[int, Sparse] = {k: {} for k in np.flatnonzero(doubtful).tolist()}
    used, weights = doubtful[approx.column] & (y[approx.row] != 0), {}
    for i, k in zip(approx.row[used].tolist(), approx.column[used].tolist()):
        columns[k][i], weights[i] = approx.rows[i].terms[k] * power(approx.exponent[i]), exact_double(y[i])
    lacks = [goal.exact.get(k, ZERO) * power(goal.exponent) - dot(column, weights) for k, column in columns.items()]
    if all(lack <= 0 for lack in lacks):
        return {}
    change = correction(list(columns.values()), lacks, budget)
    if change is None or any(not approx.is_equation[i] and weights[i] + delta < 0 for i, delta in change.items()):
        return None
    return change


def proved_bound(
    approx: ApproxLP, scope: Scope, goal: Goal, y: Floats, bits: int, receding: NDArray[np.bool_], budget: Budget
) -> Bound | None:
    """`y` holds duals of so many places, and the `receding` columns had no margin. None if no bound came of them."""
    surplus, error = _surplus(approx, goal.scaled, y)
    unbounded = np.isinf(approx.upper)
    doubtful = unbounded & (error > 0) & (surplus < error + receding * TOLERANCE)
    if (approx.lower < 0).any() or (surplus[doubtful] < -MARGINS[0]).any():
        return None
    if (change := _changes(approx, doubtful, goal, y, budget)) is None:
        return None
    corrected = y.copy()
    if change:
        corrected[list(change)] = [approx_float(exact_double(y[i]) + delta) for i, delta in change.items()]
        surplus, error = _surplus(approx, goal.scaled, corrected)
        if (unbounded & ~doubtful & (surplus < error)).any():
            return None
    # The weight on each column's upper bound if it is positive, and on its lower one if it is negative.
    lack = np.ldexp(np.ceil(np.ldexp(error - surplus, bits)), -bits)
    lack = np.where(lack > 0, lack * ~unbounded, lack * (approx.lower > 0))
    lack[list(scope.zero)] = 0
    rows, bounded = np.flatnonzero(y), np.flatnonzero(lack)
    ends = np.where(lack > 0, approx.ceiling, approx.lower)[bounded]
    parts = np.concatenate([corrected[rows] * approx.rhs[rows], lack[bounded] * ends])
    value = float(parts.sum() + np.abs(parts).sum() * (len(parts) + 4) * 2.0**-52)
    if not math.isfinite(value):
        return None
    # Back to the inequalities' own units, as whole numbers over one power of two.
    used = [approx.rows[i] for i in rows.tolist()]
    used += [scope.upper[k] if lack[k] > 0 else scope.lower[k] or ABSENT for k in bounded.tolist()]
    whole = np.ldexp(np.concatenate([y[rows], np.abs(lack[bounded])]), bits).tolist()
    shifts = np.concatenate([approx.exponent[rows], -approx.unit[bounded]]) - goal.exponent - bits
    least = int(shifts.min(initial=0))
    weighted: list[Any] = [
        (row, fmpz(int(w)) << shift) for row, w, shift in zip(used, whole, (shifts - least).tolist())
    ]
    weighted += [(approx.rows[i], d * power(approx.exponent[i] - goal.exponent - least)) for i, d in change.items()]
    return Bound(round_up(exact_double(value) * power(-goal.exponent), 9), Weights.of(weighted, fmpz(1) << -least))
