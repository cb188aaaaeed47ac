"""Answers to a model with integer variables. The relaxation gives a bound; nothing here searches among integers."""

from __future__ import annotations

from dataclasses import replace

from flint import fmpq

from exactlp.audits.findings import Findings, Verdict
from exactlp.audits.tolerance import Error, gravest
from exactlp.budget import Budget
from exactlp.formats.solutions import Solution
from exactlp.linear.solve import Answer, solve_model
from exactlp.model.model import Model, Point
from exactlp.model.rational import ZERO
from exactlp.proofs.encoding import Json


def relaxation_of(model: Model) -> Model:
    return replace(model, integers=frozenset()) if model.integers else model


def nearest_whole(value: fmpq) -> fmpq:
    return fmpq((value + fmpq(1, 2)).floor())


def best_completion(model: Model, point: Point, budget: Budget) -> Answer:
    """The best that the other variables can do with each integer variable at its nearest whole value."""
    budget.report("completing the integer values")
    variables = list(model.variables)
    for j in model.integers:
        whole, (_, _, lower, upper) = nearest_whole(point[j]), variables[j]
        variables[j] = variables[j]._replace(
            lower=whole if lower is None else max(lower, whole), upper=whole if upper is None else min(upper, whole)
        )
    return solve_model(replace(model, variables=tuple(variables), integers=frozenset()), budget)


def relaxation_settles(findings: Findings) -> bool:
    """Whether the relaxation's verdict on an answer without a point is also the integer model's.

    With rational data, an integer model whose relaxation is unbounded is itself infeasible or unbounded (Meyer, 1974).
    """
    truth, stated = findings.truth, findings.stated
    if truth.status == "infeasible":
        return True
    if truth.objective is None:
        return stated == "infeasible-or-unbounded" or findings.solution.status == "optimal"
    if findings.claimed is not None:
        return findings.is_better(findings.claimed, truth.objective) and findings.verdict == "wrong"
    return stated == "unbounded"


class IntegerFindings(Findings):
    """An answer with a point. `truth` is the relaxation's, so a gap on the worse side of it is no error."""

    def __init__(self, model: Model, solution: Solution, truth: Answer, tolerance: fmpq, completion: Answer) -> None:
        super().__init__(model, solution, truth, tolerance)
        assert self.point is not None
        self.completion = completion
        distances = {j: abs(self.point[j] - nearest_whole(self.point[j])) for j in sorted(model.integers)}
        self.fractions = sorted(((j, d) for j, d in distances.items() if d), key=lambda item: -item[1])
        self.fractionality = max(distances.values(), default=ZERO)

    def _true_objective(self) -> fmpq | None:
        return self.value

    @property
    def status_right(self) -> bool:
        return self.truth.status != "infeasible"

    @property
    def beats_bound(self) -> bool:
        bound = self.truth.objective
        return bound is not None and self.value is not None and self.is_better(self.value, bound)

    @property
    def errors(self) -> list[Error]:
        """The gap counts where the verdict rests on it: if the point beats the bound, or seems to attain it."""
        excused = self.gap is not None and not self.beats_bound and self.gap.grade(self.tolerance) == "wrong"
        return [error for error in super().errors if not (excused and error is self.gap)]

    @property
    def verdict(self) -> Verdict:
        if self.fractionality > self.tolerance:
            return "wrong"
        if (verdict := super().verdict) in ("wrong", "undecided"):
            return verdict
        if self.gap is None or self.gap.grade(self.tolerance) == "wrong":
            return "feasible"
        return "within-tolerance" if self.fractionality else gravest(e.grade(self.tolerance) for e in self.errors)

    @property
    def leaks(self) -> bool:
        """Whether the point owes its objective to the tolerances: its whole values allow less, or nothing."""
        assert self.value is not None
        if (best := self.completion.objective) is None:
            return self.completion.status == "infeasible"
        error = self.objective_error(abs(best - self.value), best - self.model.constant)
        return self.is_better(self.value, best) and error.grade(self.tolerance) in ("undecided", "wrong")

    def statement(self) -> tuple[Json, Json]:
        relaxation, bound = self.truth.statement(self.model)
        completion, best = self.completion.statement(self.model)
        claim = {
            "kind": "integer-audit",
            **self._judgement(),
            "fractionality": str(self.fractionality),
            "relaxation": relaxation,
            "completion": completion,
        }
        return claim, {"relaxation": bound, "completion": best}
