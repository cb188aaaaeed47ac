"""What `audit` returns."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from flint import fmpq

from exactlp.audits.findings import Verdict
from exactlp.audits.integers import IntegerFindings
from exactlp.audits.judge import Audit
from exactlp.audits.tolerance import Grade
from exactlp.proofs.encoding import encode_number
from exactlp.results.audit_report import audit_report, relaxation_note, why_undecided
from exactlp.results.display import Block, Result, fraction, fractions, side_dict, strings

_Status = Literal["optimal", "infeasible", "unbounded", "undecided"]


def _true_answer(audit: Audit) -> tuple[_Status, fmpq | None]:
    """As far as it is known. With integers, a completion shows that there are points, and may attain the bound."""
    truth = audit.truth
    if truth is None:
        return "undecided", None
    if not audit.model.integers or truth.status == "infeasible":
        return truth.status, truth.objective
    if not isinstance(audit.findings, IntegerFindings) or audit.findings.completion.status == "infeasible":
        return "undecided", None
    return truth.status, truth.objective if audit.findings.completion.objective == truth.objective else None


class AuditResult(Result):
    """A solver's answer beside the true one. `status` and `objective` are the true ones, where they are known.

    `violation` is the largest violation of a row or bound, and `gap` the distance of the point's objective from the
    optimum. Both are absolute, and None where there is nothing to measure. `basis`, `duals` and `ray` judge those
    parts of the answer exactly, outside the proof, and are None where it has none.

    For a model with integers, `bound` is the relaxation's optimum, and `gap` is measured from it. `fractionality` is
    the greatest distance of an integer variable from a whole number. `leak` says that the point owes its objective
    to the tolerances: its `completion` is worse, or there is none.
    """

    def __init__(self, audit: Audit, *, relaxed: int = 0) -> None:
        found = audit.findings
        self._audit, self._relaxed = audit, relaxed
        self._integer = integer = found if isinstance(found, IntegerFindings) else None
        self._bound = audit.truth.objective if audit.truth and audit.model.integers else None
        self.verdict: Verdict = found.verdict if found and audit.proof else "undecided"
        self.status, self._objective = _true_answer(audit)
        self.objective, self.bound = fraction(self._objective), fraction(self._bound)
        self.violation = fraction(found.violation if found else None)
        self.gap = fraction(found.gap.amount if found and found.gap else None)
        self.fractionality = fraction(integer.fractionality if integer else None)
        self.leak = bool(integer and integer.leaks and audit.proof)
        self.basis = audit.basis
        self.duals: Grade | None = audit.duals.grade if audit.duals else None
        self.ray: Grade | None = audit.ray.grade if audit.ray else None
        errors = found.errors if found and self.verdict in ("within-tolerance", "feasible") else []
        self.rounding_only = bool(errors) and all(error.amount <= error.printing for error in errors)
        self.proof = audit.proof

    @cached_property
    def completion(self) -> dict[str, str | Fraction | dict[str, Fraction] | None] | None:
        """The `status`, `objective` and `point` of the LP with each integer variable at its nearest whole value."""
        if self._integer is None or self.proof is None:
            return None
        best = self._integer.completion
        point = fractions(self._audit.model.variables, best.point)
        return {"status": best.status, "objective": fraction(best.objective), "point": point}

    def _worst(self, kind: str) -> dict[str, str] | None:
        for side, error in self._audit.findings.worst(kind) if self._audit.findings else ():
            return side_dict(self._audit.model, side) | {"violation": str(error.amount), "size": str(error.size)}
        return None

    def to_dict(self) -> dict[str, Any]:
        found, integer, completion = self._audit.findings, self._integer, None
        if integer is not None and self.proof is not None:
            best = integer.completion
            point = strings(integer.model.variables, best.point)
            completion = {"status": best.status, "objective": encode_number(best.objective), "point": point}
        notes = [why_undecided(self._audit), relaxation_note(self._relaxed)]
        return {
            "verdict": self.verdict,
            "status": self.status,
            "objective": encode_number(self._objective),
            "violation": encode_number(found.violation if found else None),
            "gap": encode_number(found.gap.amount if found and found.gap else None),
            "worst_row": self._worst("row"),
            "worst_bound": self._worst("variable"),
            "claimed_status": found.solution.status if found else None,
            "claimed_objective": encode_number(found.claimed if found else None),
            "point_objective": encode_number(found.value if found else None),
            "bound": encode_number(self._bound),
            "fractionality": encode_number(integer.fractionality if integer else None),
            "completion": completion,
            "leak": self.leak,
            "basis": self.basis,
            "duals": self.duals,
            "ray": self.ray,
            "rounding_only": self.rounding_only,
            "note": ". ".join(filter(None, notes)) or None,
        }

    def _report(self) -> list[Block]:
        return audit_report(self._audit, self._relaxed, self.rounding_only)
