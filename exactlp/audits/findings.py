"""The errors of a solver's point and objective, and the verdict that follows from them."""

from __future__ import annotations

from typing import Literal

from flint import fmpq

from exactlp.audits.tolerance import PRINTING_CAP, Error, Printed, gravest
from exactlp.formats.solutions import Solution
from exactlp.linear.solve import Answer
from exactlp.model.model import Model
from exactlp.model.ranges import row_ranges
from exactlp.model.rational import ONE, ZERO
from exactlp.model.sides import SideOf
from exactlp.proofs.encoding import Json, encode_number, encode_vector

Verdict = Literal["exact", "within-tolerance", "feasible", "wrong", "undecided"]


def stated_status(solution: Solution) -> str:
    """A file that claims no status is judged as an answer to the model, so as claiming an optimum."""
    return "optimal" if solution.status in (None, "feasible", "unknown") else str(solution.status)


def violations_of(model: Model, point: Printed) -> dict[SideOf, Error]:
    found = {}
    for i, (row, (value, _)) in enumerate(zip(model.rows, row_ranges(model, point.values))):
        for sign, end in ((-1, row.lower), (1, row.upper)):
            if end is not None and (excess := sign * (value - end.lo)) > 0:
                found[SideOf("row", i, sign)] = point.error(excess, {j: a.lo for j, a in row.terms.items()}, end.lo)
    for j, (variable, value) in enumerate(zip(model.variables, point.values)):
        for sign, bound in ((-1, variable.lower), (1, variable.upper)):
            if bound is not None and (excess := sign * (value - bound)) > 0:
                found[SideOf("variable", j, sign)] = point.error(excess, {j: ONE}, bound)
    return found


class Findings:
    """An answer to an LP, measured against the true one."""

    def __init__(self, model: Model, solution: Solution, truth: Answer, tolerance: fmpq) -> None:
        self.model, self.solution, self.truth, self.tolerance = model, solution, truth, tolerance
        self.stated = stated_status(solution)
        self.point = solution.point if self.stated == "optimal" else None
        self.claimed = solution.objective if self.stated == "optimal" else None
        if self.point is None:
            self._printed = Printed.of([ZERO] * len(model.variables), None)
        else:
            self._printed = Printed.of(self.point, solution.rounding)
        self.violations = {} if self.point is None else violations_of(model, self._printed)
        self.value = None if self.point is None else model.midpoint_cost(self.point)
        self.gap = self.misstatement = None
        if truth.objective is not None and self.value is not None:
            self.gap = self.objective_error(abs(self.value - truth.objective), truth.objective - model.constant)
        if self.claimed is not None and (target := self._true_objective()) is not None:
            beyond_printing = max(abs(self.claimed - target) - solution.objective_rounding, ZERO)
            self.misstatement = self.objective_error(beyond_printing, target)

    def _true_objective(self) -> fmpq | None:
        """What the claimed objective should be."""
        return self.truth.objective

    def objective_error(self, amount: fmpq, target: fmpq) -> Error:
        return self._printed.error(amount, {j: v.cost.lo for j, v in enumerate(self.model.variables)}, target)

    def is_better(self, value: fmpq, other: fmpq) -> bool:
        return value > other if self.model.maximize else value < other

    @property
    def status_right(self) -> bool:
        return self.truth.status in self.stated.split("-or-")

    @property
    def errors(self) -> list[Error]:
        """Those that count against the answer."""
        return [e for e in (*self.violations.values(), self.gap, self.misstatement) if e is not None and e.amount]

    @property
    def violation(self) -> fmpq | None:
        return None if self.point is None else max((e.amount for e in self.violations.values()), default=ZERO)

    @property
    def objective_digits(self) -> Error | None:
        """The claimed objective's error, where the cap applies to what the objective's own digits explain.

        Without a point it does so in full. Beside one, those digits may explain the cap's share of max(1, |objective|).
        """
        if self.claimed is None or (target := self._true_objective()) is None:
            return None
        rounding = self.solution.objective_rounding
        share = ZERO if self.point is None else PRINTING_CAP * max(ONE, abs(self.claimed))
        if self.point is not None and rounding <= share:
            return None
        error = self.objective_error(max(abs(self.claimed - target) - share, ZERO), target)
        return error._replace(printing=error.printing + rounding - share)

    @property
    def verdict(self) -> Verdict:
        if not self.status_right:
            return "wrong"
        grades = [error.grade(self.tolerance) for error in self.errors]
        if self.objective_digits and self.objective_digits.grade(self.tolerance) == "undecided":
            grades.append("undecided")
        return gravest(grades)

    def worst(self, kind: str) -> list[tuple[SideOf, Error]]:
        """The violations of the rows, or of the variables' bounds, the gravest first."""
        return sorted(
            (v for v in self.violations.items() if v[0].kind == kind), key=lambda v: v[1].severity, reverse=True
        )

    def _judgement(self) -> Json:
        """The fields that the claims `audit` and `integer-audit` share."""
        reported = {
            "status": self.stated,
            "point": None if self.point is None else encode_vector(self.model, self.point),
            "rounding": encode_vector(self.model, self._printed.rounding),
            "objective": encode_number(self.claimed),
            "objective_rounding": str(self.solution.objective_rounding),
        }
        return {
            "verdict": self.verdict,
            "tolerance": str(self.tolerance),
            "violation": encode_number(self.violation),
            "gap": None if self.gap is None else str(self.gap.amount),
            "reported": reported,
        }

    def statement(self) -> tuple[Json, Json]:
        """The claim and the evidence, unless the verdict is undecided."""
        truth, evidence = self.truth.statement(self.model)
        return {"kind": "audit", **self._judgement(), "truth": truth}, evidence
