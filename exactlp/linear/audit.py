"""Judge a floating-point solver's answer against the exact one. docs/audit.md states the tolerance rule."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.formats.solutions import Solution
from exactlp.linear.program import Status
from exactlp.linear.solve import Answer, program_of
from exactlp.linear.vertex import Vertex
from exactlp.model.interval import Interval
from exactlp.model.model import Model
from exactlp.model.ranges import row_ranges
from exactlp.model.rational import ONE, ZERO
from exactlp.model.sides import SideOf
from exactlp.proofs.encoding import Json, encode_number, encode_vector

BasisState = Literal["optimal", "not-dual-feasible", "not-primal-feasible", "singular"]


class Error(NamedTuple):
    """An exact distance, how much of it the printed digits can explain, and the size of what it belongs to."""

    amount: fmpq
    printing: fmpq
    size: fmpq

    def within(self, tolerance: fmpq) -> bool:
        return self.amount - self.printing <= tolerance * self.size

    @property
    def severity(self) -> tuple[fmpq, fmpq]:
        size = self.size or ONE
        return max(self.amount - self.printing, ZERO) / size, self.amount / size


def with_basis_point(model: Model, solution: Solution, budget: Budget) -> tuple[Solution, BasisState | None]:
    """Judge the file's basis exactly. A file with nothing else gets that basis's point."""
    if solution.basis is None:
        return solution, None
    lp, basis = program_of(model), [Status(status) for status in solution.basis]
    vertex = Vertex(lp, basis, budget)
    if vertex.repaired:
        return solution, "singular"
    if solution.unsure_sides and not vertex.optimal:  # where the file allows both sides, take those the duals ask for
        for k in (len(lp.columns) + i for i in solution.unsure_sides):
            if basis[k] != Status.BASIC and (y := vertex.dual[0].get(k)):
                basis[k] = Status.LOWER if y > 0 else Status.UPPER
        vertex = other if (other := Vertex(lp, basis, budget)).optimal else vertex
    solution = replace(solution, basis=list(vertex.basis), point=vertex.x if solution.point is None else solution.point)
    return (
        solution,
        "not-primal-feasible" if vertex.primal_error else "not-dual-feasible" if vertex.dual_error else "optimal",
    )


@dataclass
class Findings:
    """A file that claims no status is judged as an answer to the LP, so as claiming an optimum."""

    model: Model
    solution: Solution
    truth: Answer
    tolerance: fmpq

    def __post_init__(self) -> None:
        model, solution, optimum = self.model, self.solution, self.truth.objective
        self.stated = "optimal" if solution.status in (None, "feasible", "unknown") else str(solution.status)
        self.status_right = self.truth.status in self.stated.split("-or-")
        self.point = solution.point if self.stated == "optimal" else None
        self.claimed = solution.objective if self.stated == "optimal" else None
        self._rounding = (self.point and solution.rounding) or [ZERO] * len(model.variables)
        self.violations = {} if self.point is None else self._violations(self.point)
        self.value = None if self.point is None else model.midpoint_cost(self.point)
        costs = {j: variable.cost for j, variable in enumerate(model.variables)}
        self.gap = self.misstatement = None
        if optimum is not None and self.value is not None:
            self.gap = self._error(abs(self.value - optimum), costs, optimum - model.constant)
        if optimum is not None and self.claimed is not None:
            beyond_printing = max(abs(self.claimed - optimum) - solution.objective_rounding, ZERO)
            self.misstatement = self._error(beyond_printing, costs, optimum)

    def _error(self, amount: fmpq, terms: dict[int, Interval], target: fmpq) -> Error:
        sizes = {j: abs(entry.lo) for j, entry in terms.items()}
        products = [] if self.point is None else [a * abs(self.point[j]) for j, a in sizes.items()]
        size = max(abs(target), min(ONE, max(sizes.values(), default=ZERO)), *products)
        return Error(amount, sum((a * self._rounding[j] for j, a in sizes.items()), ZERO), size)

    def _violations(self, point: list[fmpq]) -> dict[SideOf, Error]:
        found = {}
        for i, (row, (value, _)) in enumerate(zip(self.model.rows, row_ranges(self.model, point))):
            for sign, end in ((-1, row.lower), (1, row.upper)):
                if end is not None and (excess := sign * (value - end.lo)) > 0:
                    found[SideOf("row", i, sign)] = self._error(excess, row.terms, end.lo)
        for j, (variable, value) in enumerate(zip(self.model.variables, point)):
            for sign, bound in ((-1, variable.lower), (1, variable.upper)):
                if bound is not None and (excess := sign * (value - bound)) > 0:
                    found[SideOf("variable", j, sign)] = self._error(excess, {j: Interval(ONE, ONE)}, bound)
        return found

    @property
    def errors(self) -> list[Error]:
        return [e for e in (*self.violations.values(), self.gap, self.misstatement) if e is not None and e.amount]

    @property
    def violation(self) -> fmpq | None:
        return None if self.point is None else max((e.amount for e in self.violations.values()), default=ZERO)

    @property
    def verdict(self) -> Literal["exact", "within-tolerance", "wrong"]:
        if not self.status_right or not all(error.within(self.tolerance) for error in self.errors):
            return "wrong"
        return "within-tolerance" if self.errors else "exact"

    def worst(self, kind: str) -> list[tuple[SideOf, Error]]:
        """The violations of the rows, or of the variables' bounds, the gravest first."""
        return sorted(
            (v for v in self.violations.items() if v[0].kind == kind), key=lambda v: v[1].severity, reverse=True
        )

    def statement(self) -> tuple[Json, Json]:
        truth, evidence = self.truth.statement(self.model)
        reported = {
            "status": self.stated,
            "point": None if self.point is None else encode_vector(self.model, self.point),
            "rounding": encode_vector(self.model, self._rounding),
            "objective": encode_number(self.claimed),
            "objective_rounding": str(self.solution.objective_rounding),
        }
        claim = {
            "kind": "audit",
            "verdict": self.verdict,
            "tolerance": str(self.tolerance),
            "violation": encode_number(self.violation),
            "gap": None if self.gap is None else str(self.gap.amount),
            "truth": truth,
            "reported": reported,
        }
        return claim, evidence
