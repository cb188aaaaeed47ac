"""Scale an LP by powers of two, so that doubles see as much of it as they can. No basis changes its meaning.

The exponents r_i and c_j bring log|a_ij| + r_i + c_j near zero in the sense of least squares (Curtis and Reid, 1972).
They come from the exact numbers, which may lie far outside the range of a double.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from flint import fmpq

from exactlp.linear.program import LinearProgram
from exactlp.linear.simplex import approx_log

_SWEEPS = 20


def unit_exponents(lp: LinearProgram) -> list[int]:
    """For each of the n + m variables, the e for which 2^e is its natural unit. A typical bound is then near 1."""
    n, m = len(lp.columns), len(lp.row_lower)
    rows = np.array([i for column in lp.columns for i in column], dtype=int)
    columns = np.repeat(np.arange(n), [len(column) for column in lp.columns])
    logs = np.array([approx_log(value) for column in lp.columns for value in column.values()])
    in_row, in_column = np.maximum(np.bincount(rows, minlength=m), 1), np.maximum(np.bincount(columns, minlength=n), 1)
    c: Any = np.zeros(n)
    for _ in range(_SWEEPS):
        r = -np.bincount(rows, logs + c[columns], m) / in_row
        c = -np.bincount(columns, logs + r[rows], n) / in_column
    units = np.concatenate([c, -r])
    ends = [approx_log(end) - unit for pair, unit in zip(lp.bounds, units.tolist()) for end in pair if end]
    return [round(unit) for unit in (units + np.median(ends or [0])).tolist()]


def in_units(lp: LinearProgram, exponents: list[int]) -> LinearProgram:
    n, units = len(lp.columns), [fmpq(2) ** exponent for exponent in exponents]
    lower, upper = (
        [None if end is None else end / unit for end, unit in zip(ends, units)]
        for ends in (lp.lower + lp.row_lower, lp.upper + lp.row_upper)
    )
    columns = [{i: a * unit / units[n + i] for i, a in column.items()} for column, unit in zip(lp.columns, units)]
    cost = [value * unit for value, unit in zip(lp.cost, units)]
    return LinearProgram(columns, cost, lower[:n], upper[:n], lower[n:], upper[n:])
