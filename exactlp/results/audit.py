"""What `audit` returns."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from exactlp.linear.solve import Answer
from exactlp.model.rational import approx_text
from exactlp.proofs.encoding import encode_number
from exactlp.proofs.proof import Proof
from exactlp.results.display import (
    Block,
    Result,
    Table,
    exactly,
    fraction,
    side_dict,
)

if TYPE_CHECKING:
    from exactlp.linear.audit import BasisState, Error, Findings


_BASIS_TEXT = {
    None: "",
    "optimal": "The basis is exactly optimal.",
    "not-dual-feasible": "The basis is not optimal: its point is feasible, but a reduced cost has the wrong sign.",
    "not-primal-feasible": "The basis is not optimal: its exact point violates a row or bound.",
    "singular": "The basis is not optimal: it is singular in exact arithmetic.",
}


class AuditResult(Result):
    """A solver's answer beside the true one. `status` and `objective` are the true ones.

    `violation` is the largest violation of a row or bound, and `gap` the distance of the point's objective from the
    optimum. Both are absolute, and None where there is nothing to measure.
    """

    def __init__(
        self,
        findings: Findings | None,
        truth: Answer | None,
        basis: BasisState | None,
        proof: Proof | None,
        note: str = "",
    ) -> None:
        self._findings, self._truth, self._note = findings, truth, note
        self.verdict: Literal["exact", "within-tolerance", "wrong", "undecided"] = (
            findings.verdict if findings else "undecided"
        )
        self.status = truth.status if truth else "undecided"
        self.objective = fraction(truth.objective if truth else None)
        self.violation = fraction(findings.violation if findings else None)
        self.gap = fraction(findings.gap.amount if findings and findings.gap else None)
        self.basis = basis
        self.rounding_only = bool(
            findings
            and findings.status_right
            and findings.errors
            and all(e.amount <= e.printing for e in findings.errors)
        )
        self.proof = proof

    def to_dict(self) -> dict[str, Any]:
        found = self._findings

        def worst(kind: str) -> dict[str, str] | None:
            for side, error in found.worst(kind) if found else ():
                assert found is not None
                return side_dict(found.model, side) | {"violation": str(error.amount), "size": str(error.size)}
            return None

        return {
            "verdict": self.verdict,
            "status": self.status,
            "objective": encode_number(self._truth.objective if self._truth else None),
            "violation": encode_number(found.violation if found else None),
            "gap": encode_number(found.gap.amount if found and found.gap else None),
            "worst_row": worst("row"),
            "worst_bound": worst("variable"),
            "claimed_status": found.solution.status if found else None,
            "claimed_objective": encode_number(found.claimed if found else None),
            "point_objective": encode_number(found.value if found else None),
            "basis": self.basis,
            "rounding_only": self.rounding_only,
            "note": self._note or None,
        }

    def _report(self) -> list[Block]:
        found = self._findings
        if found is None:
            truth = f"The LP itself is {self.status}." if self._truth else ""
            return [f"Undecided: {self._note}.", truth, _BASIS_TEXT[self.basis]]
        source, tolerance = found.solution.source, approx_text(found.tolerance)
        headline = {
            "exact": f"Exact: the {source} is right to the last digit.",
            "within-tolerance": f"Within tolerance: the {source} is not exact, but right to {tolerance}.",
            "wrong": f"Wrong: the {source} "
            + (f"misses the tolerance of {tolerance}." if found.status_right else "is refuted."),
        }[found.verdict]
        if found.solution.status == found.stated:
            status = f"It says {found.stated}, " + (
                "which is right." if found.status_right else f"but the LP is {self.status}."
            )
        else:
            status = f"It claims no optimum, and is judged as one. The LP is {self.status}."
        values = [("true optimum", found.truth.objective), ("at the point", found.value), ("claimed", found.claimed)]
        errors = [(side.text(found.model), e) for kind in ("row", "variable") for side, e in found.worst(kind)[:3]]
        errors += [("objective at the point", found.gap)] if found.gap and found.gap.amount else []
        errors += (
            [("claimed objective", found.misstatement)] if found.misstatement and found.misstatement.amount else []
        )
        return [
            headline,
            status,
            Table((found.model.objective_name, "value"), [(w, exactly(v)) for w, v in values if v is not None], 0),
            Table(("worst errors", "off by", "relative", ""), [self._error_row(found, *item) for item in errors], 0),
            "The point meets every row and bound exactly." if found.violation == 0 else "",
            "The digits that the file printed are enough to explain every error." if self.rounding_only else "",
            _BASIS_TEXT[self.basis],
        ]

    @staticmethod
    def _error_row(found: Findings, what: str, error: Error) -> tuple[str, ...]:
        judged = "within tolerance" if error.within(found.tolerance) else "TOO LARGE"
        cause = "printed digits" if error.amount <= error.printing else judged
        return what, approx_text(error.amount, 3), approx_text(error.severity[1], 3), cause
