"""A relaxation in doubles, scaled by powers of two so that HiGHS's tolerances mean the same everywhere.

It keeps its basis from one node to the next. Nothing that it returns is trusted.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from exactlp.budget import Budget
from exactlp.linear.doubles import Floats, Indices, Triplets, approx_triplets, approx_vector
from exactlp.linear.guide import FloatLP, Guess, propose
from exactlp.linear.program import LinearProgram, Status
from exactlp.linear.scaling import largest_to_one
from exactlp.model.binary import binary_exponent, power
from exactlp.model.rational import approx_float
from exactlp.model.vectors import Sparse
from exactlp.search.inequalities import Inequality, Relaxation, Scope

TOLERANCE = 1e-9
_ORDINARY = 1e-90, 1e90  # products of three such numbers stay within the range of doubles
_PASSES = 4
_COLD_ENTRIES = 10_000  # from here on the first basis comes from presolve and HiGHS's own scaling
_PRIMAL, _DUAL = 4, 1  # HiGHS's numbers for its simplex methods


class Goal(NamedTuple):
    exact: Sparse
    scaled: Floats  # in the columns' units, and times 2^exponent
    exponent: int


def _is_ordinary(values: Floats) -> NDArray[np.bool_]:
    sizes = np.abs(values)
    return np.asarray((sizes > _ORDINARY[0]) & (sizes < _ORDINARY[1]))


def _in_doubles(rows: Sequence[Inequality]) -> tuple[Triplets, Indices]:
    """The rows times 2^e, and those e. A cut's whole numbers may be far beyond the range of a double."""
    columns, owners, values = approx_triplets([row.terms for row in rows])
    exponents, starts = np.zeros(len(rows), np.int32), np.searchsorted(owners, np.arange(len(rows) + 1))
    for i in set(owners[~_is_ordinary(values)].tolist()):
        terms = rows[i].terms.values()
        exponents[i] = -max(map(binary_exponent, terms))
        scale = power(exponents[i])
        values[starts[i] : starts[i + 1]] = [approx_float(value * scale) for value in terms]
    return (owners, columns, values), exponents


def _means(owners: Indices, values: Floats, size: int) -> Floats:
    return np.bincount(owners, values, size) / np.maximum(np.bincount(owners, minlength=size), 1)


def _logs(values: Floats) -> Floats:
    return np.asarray(np.log2(np.clip(np.abs(values), 1e-100, 1e100)))


def _units(relaxation: Relaxation, matrix: Triplets, shifts: Indices) -> Indices:
    """Of each column: geometric means bring the system's entries near 1, and a typical right-hand side too."""
    size, count = relaxation.columns, len(relaxation.rows)
    if relaxation.norm is not None:
        return np.array([-binary_exponent(relaxation.norm.terms[k]) for k in range(size)], np.int32)
    own = matrix[0] < count
    rows, columns, values = matrix[0][own], matrix[1][own], matrix[2][own]
    logs, unit, by_row = _logs(values) - shifts[rows], np.zeros(size), np.zeros(count)
    for _ in range(_PASSES):
        by_row = -_means(rows, logs + unit[columns], count)
        unit = -_means(columns, logs + by_row[rows], size)
    sides = approx_vector([row.rhs for row in (*relaxation.rows, *relaxation.upper.values())])
    sizes = (_logs(sides) + np.concatenate([by_row, -unit[list(relaxation.upper)]]))[sides != 0]
    return np.clip(np.rint(unit + (np.quantile(sizes, 0.75) if len(sizes) else 0)), -400, 400).astype(np.int32)


class ApproxLP:
    """The greatest goal·z. Column k is counted in units of 2^unit[k], and row i is multiplied by 2^exponent[i].

    While `ordinary` holds, each number here is the exact one, scaled, but for a relative error of one rounding.
    """

    def __init__(self, relaxation: Relaxation) -> None:
        self.rows, self._is_cone, self.ordinary = relaxation.inequalities, relaxation.norm is not None, True
        matrix, shifts = _in_doubles(self.rows)
        self.unit = _units(relaxation, matrix, shifts)
        (self.row, self.column, self.value), self.exponent = self._scaled(matrix, shifts)
        self.rhs = np.array([self._number(row.rhs, e) for row, e in zip(self.rows, self.exponent.tolist())], float)
        self.is_equation = np.array([row.equation for row in self.rows], dtype=bool)
        self.lower, self.upper = np.zeros(len(self.unit)), np.full(len(self.unit), np.inf)
        self.ceiling = self.upper.copy()  # the upper bound of each column, even if it is fixed to zero
        self._local: Sequence[Inequality] = ()  # of the last node
        self._ceilings: dict[int, Inequality] = {}
        self.restart()

    def restart(self) -> None:
        self._goal = np.zeros(len(self.unit))
        self.highs, self._warm = self._loaded(self._goal, self.lower, self.upper, self.rhs), self._is_cone

    def _scaled(self, matrix: Triplets, shifts: Indices) -> tuple[Triplets, Indices]:
        rows, columns, values = matrix
        in_units = np.ldexp(values, self.unit[columns])
        further = largest_to_one(rows, in_units, len(shifts))
        scaled = np.ldexp(in_units, further[rows])
        self.ordinary &= bool(_is_ordinary(values).all() and _is_ordinary(scaled).all())
        return (rows, columns, scaled), shifts + further

    def _number(self, value: fmpq, exponent: int) -> float:
        if not value:
            return 0.0
        number = approx_float(value * power(exponent))
        self.ordinary &= _ORDINARY[0] < abs(number) < _ORDINARY[1]
        return min(max(number, -1e150), 1e150)

    def _loaded(self, goal: Floats, lower: Floats, upper: Floats, rhs: Floats) -> FloatLP:
        sides = np.where(self.is_equation, rhs, -np.inf), rhs
        highs = FloatLP((self.row, self.column, self.value), -goal, (lower, upper), sides)
        if self._is_cone:
            highs.tighten(TOLERANCE)
        else:
            highs.configure(simplex_dual_edge_weight_strategy=1, dual_feasibility_tolerance=TOLERANCE)
            highs.configure(simplex_scale_strategy=0, simplex_iteration_limit=5 * (highs.n + highs.m) + 999)
        return highs

    def scaled_goal(self, goal: Sparse) -> Goal:
        values = np.zeros(len(self.unit))
        values[list(goal)] = given = approx_vector(list(goal.values()))
        self.ordinary &= bool(_is_ordinary(given).all())
        values = np.ldexp(np.clip(values, -1e150, 1e150), self.unit)
        sizes = np.abs(values[values != 0])
        typical = max(np.median(sizes) if len(sizes) > 2 else sizes.min(), sizes.max() / 1e4) if len(sizes) else 1.0
        exponent = int(np.clip(-np.frexp(typical)[1], -400, 400))
        return Goal(goal, np.ldexp(values, exponent), exponent)

    def load(self, scope: Scope, local: Sequence[Inequality]) -> None:
        """Change only what differs from the last node. A local row without terms is not in scope."""
        for i, (row, loaded) in enumerate(zip(local, self._local), len(self.rows) - len(self._local)):
            if row is not loaded:
                self._replace(i, row)
        self._append(local[len(self._local) :])
        self._local = local
        if scope.upper is not self._ceilings:
            self.ceiling[list(self._ceilings.keys() - scope.upper.keys())] = math.inf
            for k, bound in scope.upper.items():
                if self._ceilings.get(k) is not bound:
                    self.ceiling[k] = self._number(bound.rhs, -self.unit[k])
            self._ceilings = scope.upper
        lower, upper = np.zeros(len(self.unit)), self.ceiling.copy()
        for k, floor in scope.lower.items():
            lower[k] = -math.inf if floor is None else -self._number(floor.rhs, -self.unit[k])
        upper[list(scope.zero)] = 0
        changed = np.flatnonzero((lower != self.lower) | (upper != self.upper)).astype(np.int32)
        self.lower, self.upper = lower, upper
        self.highs.set_bounds(changed, lower[changed], upper[changed])

    def start_from(self, other: ApproxLP) -> None:
        """Take over the basis of an LP that differs in its cuts. A row that is new here has its slack in the basis."""
        if other._warm and (basis := other.highs.basis()) is not None:
            size = len(self.unit)
            status = dict(zip(map(id, other.rows), basis[size:]))
            self.highs.set_basis(basis[:size] + [status.get(id(row), Status.BASIC) for row in self.rows])
            self._warm = True

    def _append(self, rows: Sequence[Inequality]) -> None:
        if not rows:
            return
        (owners, columns, values), exponents = self._scaled(*_in_doubles(rows))
        sides = [self._number(row.rhs, exponent) for row, exponent in zip(rows, exponents.tolist())]
        for i, side in enumerate(sides):
            self.highs.add_row(columns[owners == i], values[owners == i], -math.inf, side)
        self.row, self.column = np.append(self.row, owners + len(self.rows)), np.append(self.column, columns)
        self.value, self.exponent = np.append(self.value, values), np.append(self.exponent, exponents)
        self.rhs, self.is_equation = np.append(self.rhs, sides), np.append(self.is_equation, [False] * len(rows))
        self.rows += rows

    def _replace(self, i: int, row: Inequality) -> None:
        if row.terms and row.terms != self.rows[i].terms:
            places = range(*np.searchsorted(self.row, (i, i + 1)).tolist())
            columns = self.column[places].tolist()
            self.exponent[i] = -max(binary_exponent(row.terms[k]) + self.unit[k] for k in columns)
            for place, k in zip(places, columns):
                self.value[place] = value = self._number(row.terms[k], self.exponent[i] + self.unit[k])
                self.highs.set_entry(i, k, value)
        if row.terms:  # otherwise the row keeps its entries, and loses its side
            self.rows[i] = row
        self.rhs[i] = self._number(row.rhs, self.exponent[i]) if row.terms else math.inf
        self.highs.set_sides(i, -math.inf, self.rhs[i])

    def maximise(self, goal: Floats, exact: Callable[[], LinearProgram], budget: Budget, primal: bool = False) -> Guess:
        """`exact` gives the same LP for a cold start. `primal` says that only the goal has changed since last time."""
        if self._warm or self.highs.entries < _COLD_ENTRIES:
            if goal is not self._goal and not np.array_equal(goal, self._goal):
                self.highs.set_cost(-goal)
            self.highs.configure(presolve="off", simplex_strategy=_PRIMAL if primal and self._warm else _DUAL)
            self._warm, self._goal = True, goal
            if (guess := self.highs.solve(budget)) != "unknown":
                return guess
        guess, basis = propose(exact(), None, budget)
        self.highs, self._goal = self._loaded(goal, self.lower, self.upper, self.rhs), goal
        self._warm = basis is not None and guess == "optimal"
        if basis is None or not self._warm:
            return "unknown"
        self.highs.set_basis(basis)
        self.highs.configure(presolve="off")
        return self.highs.solve(budget)

    def rays(self, goal: Floats) -> FloatLP:
        """The LP over the recession cone, within the unit box."""
        rhs = np.where(np.isfinite(self.rhs), 0.0, np.inf)
        return self._loaded(goal, -np.isinf(self.lower).astype(float), np.isinf(self.upper).astype(float), rhs)
