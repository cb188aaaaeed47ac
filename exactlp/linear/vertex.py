"""The exact primal and dual solution of one basis."""

from __future__ import annotations

from functools import cached_property

from flint import fmpq, fmpz

from exactlp.budget import Budget
from exactlp.linear.algebra.factor import Factor, Singular
from exactlp.linear.program import Basis, LinearProgram, Outcome, Status
from exactlp.model.rational import ZERO
from exactlp.model.vectors import Sparse, add_multiple, dense


def resting(status: Status, lower: fmpq | None, upper: fmpq | None) -> Status:
    """Where a variable outside the basis stands: at the bound that the status asks for, if it has that one."""
    if upper is not None and (status == Status.UPPER or lower is None):
        return Status.UPPER
    return Status.ZERO if lower is None else Status.LOWER


def improves(status: Status, reduced_cost: fmpq, lower: fmpq | None, upper: fmpq | None) -> bool:
    """Whether a variable outside the basis can move in a direction that lowers the cost."""
    if not reduced_cost or status == (Status.LOWER if reduced_cost > 0 else Status.UPPER):
        return False
    return lower is None or lower != upper


class Vertex:
    """Any list of statuses is accepted: dependent columns leave the basis, and rows' activities fill it up.

    The long vectors are kept as multiples of one divisor, so that testing them takes no long gcd.
    """

    def __init__(self, lp: LinearProgram, basis: Basis, budget: Budget) -> None:
        self.lp, self._budget = lp, budget
        n, m = len(lp.columns), len(lp.row_lower)
        # The basis header: the basic variable at each position.
        self.header = [k for k, status in enumerate(basis) if status == Status.BASIC]
        self.repaired = False
        try:
            self.factor = Factor([lp.column(k) for k in self.header], m, budget)
        except Singular as singular:
            dependent, self.repaired = set(singular.dependent), True
            self.header = [k for p, k in enumerate(self.header) if p not in dependent] + [
                n + i for i in singular.uncovered
            ]
            self.factor = Factor([lp.column(k) for k in self.header], m, budget)
        self.basis = [resting(status, *ends) for status, ends in zip(basis, lp.bounds)]
        for k in self.header:
            self.basis[k] = Status.BASIC

    @cached_property
    def primal(self) -> tuple[Sparse, fmpz]:
        """The values of the n + m variables times a divisor, and that divisor."""
        self._budget.report("solving the basis exactly")
        resting_values: Sparse = {}
        rhs: Sparse = {}
        for k, (status, (lower, upper)) in enumerate(zip(self.basis, self.lp.bounds)):
            if value := lower if status == Status.LOWER else upper if status == Status.UPPER else None:
                resting_values[k] = value
                add_multiple(rhs, -value, self.lp.column(k))
        solution, over = self.factor.solve(rhs)
        values = {self.header[position]: value for position, value in solution.items()}
        return values | {k: value * over for k, value in resting_values.items()}, over

    @cached_property
    def dual(self) -> tuple[Sparse, fmpz]:
        """The reduced costs of the n + m variables times a divisor, and that divisor. Those of the rows are y."""
        lp, n = self.lp, len(self.lp.columns)
        basic_costs = {p: lp.cost[k] for p, k in enumerate(self.header) if k < n and lp.cost[k]}
        y, over = self.factor.solve(basic_costs, transposed=True)
        reduced = {n + i: value for i, value in y.items()}
        for j, column in enumerate(lp.columns):
            if self.basis[j] != Status.BASIC:
                self._budget.check()
                value = lp.cost[j] * over
                for i, entry in column.items():  # an inner loop, where `dot` is slower
                    if i in y:
                        value -= entry * y[i]
                if value:
                    reduced[j] = value
        return reduced, over

    @cached_property
    def primal_error(self) -> fmpq:
        """The largest violation of a bound or side."""
        values, over = self.primal
        worst = ZERO
        for k in self.header:
            (lower, upper), value = self.lp.bounds[k], values.get(k, ZERO)
            if lower is not None and value < lower * over:
                worst = max(worst, lower * over - value)
            elif upper is not None and value > upper * over:
                worst = max(worst, value - upper * over)
        return worst / over

    @cached_property
    def dual_error(self) -> fmpq:
        """The largest reduced cost of the wrong sign."""
        reduced, over = self.dual
        wrong = (abs(d) for k, d in reduced.items() if improves(self.basis[k], d, *self.lp.bounds[k]))
        return max(wrong, default=ZERO) / over

    @property
    def optimal(self) -> bool:
        return not self.primal_error and not self.dual_error

    def _reduced(self, scaled: tuple[Sparse, fmpz], start: int, size: int) -> list[fmpq]:
        values, over = scaled
        result = {}
        for k, value in values.items():
            if 0 <= k - start < size:
                self._budget.check()
                result[k - start] = value / over
        return dense(result, size)

    @cached_property
    def x(self) -> list[fmpq]:
        return self._reduced(self.primal, 0, len(self.lp.columns))

    @cached_property
    def y(self) -> list[fmpq]:
        return self._reduced(self.dual, len(self.lp.columns), len(self.lp.row_lower))

    def outcome(self) -> Outcome:
        """The answer, given that the vertex is optimal."""
        return Outcome("optimal", self.x, self.y, [], self.basis)
