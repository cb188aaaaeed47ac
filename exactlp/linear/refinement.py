"""Iterative refinement of a nearly optimal basis (Gleixner, Steffy and Wolter, 2016).

Let v be the basis's exact solution, over all n + m variables, and d its reduced costs. The LP

    minimise    (d / dual error)·w
    subject to  (A | -I) w = 0,  lower - v <= primal error · w <= upper - v

has the same optimal bases as the original, but its violations are magnified, so HiGHS can see them.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.doubles import approx_triplets
from exactlp.linear.guide import FloatLP, Guess
from exactlp.linear.program import Basis, Status
from exactlp.linear.vertex import Vertex
from exactlp.model.rational import ONE, ZERO

_SEEN = 10_000  # the size of the largest violation; with the tolerance, it sets the digits that one round gains
_TOLERANCE = 1e-9
_FAR = 1e12  # a magnified cost is cut to this, and a bound beyond it is dropped


def _leading(value: fmpq) -> tuple[float, int]:
    """f and e with f·2^e near the value, from the leading bits alone."""
    top, bottom = value.p, value.q
    up, down = max(0, top.bit_length() - 64), max(0, bottom.bit_length() - 64)
    return int(top >> up) / int(bottom >> down), up - down


def _approx_in_units(unit: fmpq) -> Callable[[fmpq], float]:
    """The function value -> value / unit, which stays finite."""
    divisor, shift = _leading(unit)

    def measured(value: fmpq) -> float:
        if not value:
            return 0.0
        fraction, exponent = _leading(value)
        return math.ldexp(fraction / divisor, min(500, exponent - shift))

    return measured


def refine(vertex: Vertex, budget: Budget) -> tuple[Guess, Basis | None]:
    lp = vertex.lp
    n, m = len(lp.columns), len(lp.row_lower)
    (values, over), (reduced, dual_over) = vertex.primal, vertex.dual
    primal = _approx_in_units(over * min(vertex.primal_error / _SEEN or ONE, ONE))
    dual = _approx_in_units(dual_over * min(vertex.dual_error / _SEEN or ONE, ONE))
    lower, upper, cost = np.full(n + m, -np.inf), np.full(n + m, np.inf), np.zeros(n + m)
    for k, (low, up) in enumerate(lp.bounds):
        budget.check()
        value = values.get(k, ZERO)
        if low is not None and (slack := primal(low * over - value)) > -_FAR:
            lower[k] = slack
        if up is not None and (slack := primal(up * over - value)) < _FAR:
            upper[k] = slack
    for k, value in reduced.items():
        cost[k] = dual(value)
    matrix = approx_triplets([lp.column(k) for k in range(n + m)])
    approx = FloatLP(matrix, np.clip(cost, -_FAR, _FAR), (lower, upper), (np.zeros(m), np.zeros(m)))
    approx.tighten(_TOLERANCE)
    approx.set_basis(vertex.basis + [Status.LOWER] * m)
    return approx.solve(budget), approx.basis_of_columns()
