"""Scale an LP so that doubles see as much of it as they can. No basis changes its meaning.

`approx_arrays` is cheap and comes first: it scales only the rows and columns whose largest entry is extreme.
`natural_exponents` and `in_units` scale everything, exactly, for LPs on which that was not enough.
"""

from __future__ import annotations

import numpy as np
from flint import fmpq

from exactlp.linear.doubles import Floats, Indices, Triplets, approx_triplets, approx_vector
from exactlp.linear.program import LinearProgram
from exactlp.linear.simplex import approx_log

Arrays = tuple[Triplets, Floats, tuple[Floats, Floats], tuple[Floats, Floats]]  # matrix, cost, bounds and sides

_STEPS = 300
_SETTLED = 1e-3  # the squared residual, in bits


def _largest_entries(owners: Indices, values: Floats, size: int) -> Floats:
    """The largest absolute value in each of `size` rows or columns. Value k stands in number `owners[k]`."""
    largest = np.zeros(size)
    np.maximum.at(largest, owners, np.abs(values))
    return largest


def largest_to_one(owners: Indices, values: Floats, size: int) -> Indices:
    """For each row or column, the e that brings its largest value, times 2^e, near 1."""
    return np.clip(-np.frexp(_largest_entries(owners, values, size))[1], -400, 400).astype(np.int32)


def _taming_factors(owners: Indices, values: Floats, size: int) -> Floats:
    """For each row or column whose largest entry is far from 1, the factor that brings it there."""
    largest = _largest_entries(owners, values, size)
    extreme = (largest > 1e7) | ((largest < 1e-5) & (largest > 1e-150))
    return np.divide(1.0, largest, out=np.ones(size), where=extreme)


def approx_arrays(lp: LinearProgram) -> Arrays:
    """The LP in doubles. HiGHS drops tiny entries, so extreme units are scaled away."""
    rows, columns, values = approx_triplets(lp.columns)
    by_row = _taming_factors(rows, values, len(lp.row_lower))
    by_column = _taming_factors(columns, values * by_row[rows], len(lp.columns))
    with np.errstate(over="ignore"):
        cost = np.clip(approx_vector(lp.cost) * by_column, -1e150, 1e150)
        return (
            (rows, columns, values * by_row[rows] * by_column[columns]),
            cost * _taming_factors(np.zeros(len(cost), np.int32), cost, 1),
            (approx_vector(lp.lower, -np.inf) / by_column, approx_vector(lp.upper, np.inf) / by_column),
            (approx_vector(lp.row_lower, -np.inf) * by_row, approx_vector(lp.row_upper, np.inf) * by_row),
        )


def natural_exponents(lp: LinearProgram) -> list[int]:
    """For each of the n + m variables, the e for which 2^e is its natural unit.

    Give each variable, the objective and the number 1 a unit 2^e. Every entry, cost, bound and side converts one of
    those into another, and asks for log|value| + e_from - e_to = 0. The exponents meet that in the sense of least
    squares (Curtis and Reid, 1972). They come from the exact numbers, which may lie far outside the range of a double.
    """
    n, size = len(lp.columns), len(lp.bounds) + 2
    objective, one = size - 2, size - 1
    links = [(j, n + i, a) for j, column in enumerate(lp.columns) for i, a in column.items()]
    links += [(j, objective, cost) for j, cost in enumerate(lp.cost) if cost]
    links += [(one, k, end) for k, ends in enumerate(lp.bounds) for end in ends if end]
    sources, targets = (np.array([link[end] for link in links], dtype=int) for end in (0, 1))

    def gathered(by_link: Floats) -> Floats:
        return np.asarray(np.bincount(targets, by_link, size) - np.bincount(sources, by_link, size), dtype=float)

    # Conjugate gradients on the normal equations, preconditioned by their diagonal.
    diagonal = np.maximum(np.bincount(targets, minlength=size) + np.bincount(sources, minlength=size), 1)
    residual = gathered(np.array([approx_log(value) for _, _, value in links]))
    exponents, direction, before = np.zeros(size), np.zeros(size), 1.0
    for _ in range(_STEPS):
        if (error := float(residual @ (residual / diagonal))) < _SETTLED:
            break
        direction = residual / diagonal + error / before * direction
        image = gathered(direction[targets] - direction[sources])
        step = error / (direction @ image)
        exponents, residual, before = exponents + step * direction, residual - step * image, error
    return [round(exponent) for exponent in (exponents[:objective] - exponents[one]).tolist()]


def in_units(lp: LinearProgram, exponents: list[int]) -> LinearProgram:
    n, units = len(lp.columns), [fmpq(2) ** exponent for exponent in exponents]
    lower, upper = (
        [None if end is None else end / unit for end, unit in zip(ends, units)]
        for ends in (lp.lower + lp.row_lower, lp.upper + lp.row_upper)
    )
    columns = [{i: a * unit / units[n + i] for i, a in column.items()} for column, unit in zip(lp.columns, units)]
    cost = [value * unit for value, unit in zip(lp.cost, units)]
    return LinearProgram(columns, cost, lower[:n], upper[:n], lower[n:], upper[n:])
