"""The only module that talks to HiGHS. Nothing that it returns is trusted.

Where HiGHS does not load, every status is "unknown" and there is no basis, as when it fails on an LP.
The usual cause is another library's copy of HiGHS, so `propose` then tries a large LP in a fresh interpreter.
"""

from __future__ import annotations

import contextlib
import math
import threading
import time
import warnings
from collections.abc import Callable
from functools import partial
from types import SimpleNamespace
from typing import Any, Literal

import numpy as np

from exactlp.budget import Budget
from exactlp.linear.doubles import Floats, Indices, Triplets
from exactlp.linear.host import NoChild, is_owned, may_fork
from exactlp.linear.interruptible import in_child
from exactlp.linear.program import Basis, LinearProgram, Status
from exactlp.linear.scaling import Arrays, approx_arrays

try:
    import highspy
except (ImportError, OSError) as error:
    _LOADED = False
    warnings.warn(
        f"HiGHS does not load, so answers will take longer: {error}. Beside OR-Tools, install highspy 1.16 or later",
        RuntimeWarning,
        stacklevel=1,
    )
else:
    _LOADED = True
    _TO_HIGHS = [highspy.HighsBasisStatus(int(status)) for status in Status]
    _GUESSES: dict[Any, Guess] = {
        highspy.HighsModelStatus.kOptimal: "optimal",
        highspy.HighsModelStatus.kInfeasible: "infeasible",
        highspy.HighsModelStatus.kUnboundedOrInfeasible: "infeasible",
        highspy.HighsModelStatus.kUnbounded: "unbounded",
    }

Guess = Literal["optimal", "infeasible", "unbounded", "unknown"]

_FROM_HIGHS = [*Status, Status.LOWER]
_BRIEF = 5_000  # entries, rows and columns, up to which a run is too short to need watching
_INTERIOR_ROWS, _INTERIOR_ENTRIES = 1_000, 25_000  # beyond both, the interior-point method is faster from cold
_PRESOLVED_FROM = 15_000  # entries; on a smaller LP presolve saves next to nothing, and it can cost minutes
_SENT_AWAY_FROM = 1_000  # entries; on a smaller LP our own pivots cost less than starting an interpreter
_PRESOLVE_SECONDS, _PRESOLVE_SECONDS_AN_ENTRY = 1.0, 5e-5  # of processor time; five times a slow but useful one


class _SlowPresolve(Exception):
    pass


class _NoHighs:
    """Stands in where HiGHS does not load. It takes any model and any change, and never has an answer."""

    def __getattr__(self, name: str) -> Callable[..., None]:
        return lambda *_: None

    def getObjectiveValue(self) -> float:
        return 0.0

    def getSolution(self) -> SimpleNamespace:
        return SimpleNamespace(col_value=[], row_dual=[])

    def getBasis(self) -> SimpleNamespace:
        return SimpleNamespace(valid=False, col_status=[], row_status=[])


def _cleaned(values: Any, size: int) -> Floats:
    array = np.array(values, dtype=float)
    return np.clip(array, -1e150, 1e150) if array.shape == (size,) and np.isfinite(array).all() else np.zeros(size)


class FloatLP:
    """min cost·x over bounds on x and on A x. It keeps its basis from one `solve` to the next."""

    def __init__(
        self, matrix: Triplets, cost: Floats, bounds: tuple[Floats, Floats], sides: tuple[Floats, Floats]
    ) -> None:
        self.n, self.m = len(cost), len(sides[0])
        rows, columns, values = matrix
        order = np.argsort(columns, kind="stable")
        starts = np.searchsorted(columns[order], np.arange(self.n + 1)).astype(np.int32)
        self.entries = len(values)
        self.presolve_seconds = math.inf
        self._highs: Any = highspy.Highs() if _LOADED else _NoHighs()
        self.configure(output_flag=False, threads=1, simplex_iteration_limit=50 * (self.n + self.m) + 999)
        if np.abs(values).min(initial=1) <= 1e-9:  # only then, since it also makes HiGHS doubt its infeasibilities
            self.configure(small_matrix_value=1e-12)
        lower, upper, row_lower, row_upper = (
            np.minimum(ends, 1e19) if k % 2 == 0 else np.maximum(ends, -1e19) for k, ends in enumerate(bounds + sides)
        )
        self._highs.passModel(
            *(self.n, self.m, len(values), 1, 1, 0.0),  # by columns, minimising, no constant
            *(np.clip(cost, -1e15, 1e15), lower, upper, row_lower, row_upper),
            *(starts, rows[order].astype(np.int32), np.clip(values[order], -1e14, 1e14), np.zeros(self.n, np.int32)),
        )

    def configure(self, **options: object) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def tighten(self, tolerance: float) -> None:
        self.configure(primal_feasibility_tolerance=tolerance, dual_feasibility_tolerance=tolerance)

    def set_bounds(self, columns: Indices, lower: Floats, upper: Floats) -> None:
        self._highs.changeColsBounds(len(columns), columns, lower, upper)

    def set_sides(self, row: int, lower: float, upper: float) -> None:
        self._highs.changeRowBounds(row, lower, upper)

    def set_entry(self, row: int, column: int, value: float) -> None:
        if abs(value) <= 1e-9:
            self.configure(small_matrix_value=1e-12)
        self._highs.changeCoeff(row, column, value)

    def set_cost(self, cost: Floats) -> None:
        self._highs.changeColsCost(self.n, np.arange(self.n, dtype=np.int32), np.clip(cost, -1e15, 1e15))

    def add_row(self, columns: Indices, values: Floats, lower: float, upper: float) -> None:
        """The basis is kept, and the new row's activity joins it."""
        if np.abs(values).min(initial=1) <= 1e-9:
            self.configure(small_matrix_value=1e-12)
        entries = columns.astype(np.int32), np.clip(values, -1e14, 1e14)
        self._highs.addRow(min(lower, 1e19), max(upper, -1e19), len(columns), *entries)
        self.m, self.entries = self.m + 1, self.entries + len(columns)

    def set_basis(self, basis: Basis) -> None:
        if not _LOADED:
            return
        given = highspy.HighsBasis()
        given.col_status = [_TO_HIGHS[status] for status in basis[: self.n]]
        given.row_status = [_TO_HIGHS[status] for status in basis[self.n :]]
        self._highs.setBasis(given)

    def solve(self, budget: Budget) -> Guess:
        budget.check()
        if not _LOADED:
            return "unknown"
        budget.guide.unaided_work = math.inf
        self._run_watched(budget)
        status, pivots = self._highs.getInfoValue("simplex_iteration_count")
        budget.spent["pivots"] += max(0, pivots) if status == highspy.HighsStatus.kOk else 0
        return _GUESSES.get(self._highs.getModelStatus(), "unknown")

    def _run_watched(self, budget: Budget) -> None:
        """HiGHS sees no signals, so it runs in a thread while this one watches the clock and the keyboard.

        That also leaves the caller's own use of HiGHS alone: the first run in a thread fixes that thread's number of
        helpers, and any later run there that asks for another number fails.
        """
        self.configure(time_limit=self._highs.getRunTime() + budget.remaining() + 1)
        if is_owned() and self.entries + self.n + self.m <= _BRIEF:  # there is no caller, and the thread costs as much
            self._highs.run()
            return
        thread = threading.Thread(target=self._highs.run, daemon=True)
        due = time.process_time() + self.presolve_seconds
        try:
            thread.start()
        except RuntimeError:  # no thread is to be had, so only its own time limit stops it
            if self._highs.run() != highspy.HighsStatus.kError:
                highspy.Highs.resetGlobalScheduler(True)  # this thread's number of helpers is open again
            return
        try:
            thread.join(0.05)
            while thread.is_alive():
                budget.check()
                budget.report("HiGHS is proposing a basis")
                if (
                    time.process_time() > due
                    and self._highs.getModelPresolveStatus() == highspy.HighsPresolveStatus.kNotPresolved
                ):
                    raise _SlowPresolve
                thread.join(0.05)
        except BaseException:
            self.configure(time_limit=0.0)  # a running simplex reads it, and gives up
            thread.join(0.2)
            raise

    def value(self) -> float:
        return float(np.nan_to_num(self._highs.getObjectiveValue()))

    def solution(self) -> tuple[Floats, Floats]:
        """The point and the rows' duals; zeros where HiGHS has nothing finite."""
        solution = self._highs.getSolution()
        return _cleaned(solution.col_value, self.n), _cleaned(solution.row_dual, self.m)

    def raw_basis(self) -> object:
        """A copy in HiGHS's own form, which costs nothing until `basis` reads it."""
        return self._highs.getBasis()

    def basis(self, raw: Any = None) -> Basis | None:
        found = self._highs.getBasis() if raw is None else raw
        statuses = [_FROM_HIGHS[status.value] for status in found.col_status + found.row_status]
        return statuses if found.valid and len(statuses) == self.n + self.m else None

    def basis_of_columns(self) -> Basis | None:
        """For an LP (A | -I) v = 0, a basis of v alone. A basic row gives its place to its column of -I."""
        if (basis := self.basis()) is None:
            return None
        for i, status in enumerate(basis[self.n :]):
            if status == Status.BASIC:
                basis[self.n - self.m + i] = status
        return basis[: self.n]


def approx_program(lp: LinearProgram) -> FloatLP:
    """The LP in doubles, scaled as `approx_arrays` does."""
    return FloatLP(*approx_arrays(lp))


def _proposal(lp: FloatLP, budget: Budget) -> tuple[Guess, Basis | None]:
    guess = lp.solve(budget)
    lp.presolve_seconds = math.inf
    lp.configure(solver="simplex", presolve="off")
    if guess == "optimal":  # a few more cheap pivots here often save a whole exact solve
        found = lp.raw_basis()
        lp.tighten(1e-10)
        return guess, lp.basis(None if lp.solve(budget) == "optimal" else found)
    if guess != "infeasible" and lp.basis() is None:  # presolve and the interior-point method may leave none
        guess = lp.solve(budget)
    return guess, lp.basis()


def _float_lp(arrays: Arrays, *, cold: bool) -> FloatLP:
    lp = FloatLP(*arrays)
    if cold and lp.m > _INTERIOR_ROWS and lp.entries > _INTERIOR_ENTRIES:
        lp.configure(solver="ipm")  # with crossover to a basis
    return lp


def _with_presolve(arrays: Arrays, seconds: float, budget: Budget) -> tuple[Guess, bytes | None]:
    """Presolve heeds no limit and cannot be stopped, so this is for a child that can be killed."""
    lp = _float_lp(arrays, cold=True)
    lp.presolve_seconds = seconds
    guess, basis = _proposal(lp, budget)
    return guess, None if basis is None else bytes(basis)


def _deserves_a_child(entries: int) -> bool:
    """Without a fork, presolve must also pay for starting an interpreter."""
    if not _LOADED:
        return entries >= _SENT_AWAY_FROM
    return entries >= 2 * _PRESOLVED_FROM or (entries >= _PRESOLVED_FROM and may_fork())


def propose(lp: LinearProgram, start: Basis | None, budget: Budget) -> tuple[Guess, Basis | None]:
    """What HiGHS takes the status to be, and its last basis if it has one."""
    if _LOADED:
        budget.guide.unaided_work = math.inf
    arrays, entries = approx_arrays(lp), sum(map(len, lp.columns))
    if start is None and _deserves_a_child(entries):
        seconds = _PRESOLVE_SECONDS + _PRESOLVE_SECONDS_AN_ENTRY * entries
        with contextlib.suppress(_SlowPresolve, NoChild):
            guess, statuses = in_child(partial(_with_presolve, arrays, seconds, budget), budget, fresh=not _LOADED)
            return guess, None if statuses is None else [_FROM_HIGHS[status] for status in statuses]
    approx = _float_lp(arrays, cold=start is None)
    if start is not None:
        approx.set_basis(start)
    approx.configure(presolve="off")
    return _proposal(approx, budget)
