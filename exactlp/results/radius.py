"""What `radius` returns."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from flint import fmpq

from exactlp.model.model import Model
from exactlp.model.rational import readable_down, readable_up, to_fraction
from exactlp.proofs.encoding import encode_number
from exactlp.results.counterexample import witness_dict, witness_report
from exactlp.results.display import Block, Result, fraction, fractions, strings
from exactlp.results.plan import no_candidate_report, no_candidate_text, point_report, slack_report
from exactlp.results.uncertainty import cost_widths, matrix_widths, uncertainty_dict
from exactlp.robust.radius import Bracket
from exactlp.robust.verify import Inquiry


def in_user_terms(model: Model, factor: fmpq, number: Callable[[fmpq], str]) -> str:
    """The widths at this factor, such as ±5%. `number` rounds them in the direction that keeps the sentence true."""
    costs, matrix = (widths(model).common(factor, number) for widths in (cost_widths, matrix_widths))
    if model.parameters or costs is None or matrix is None or not (costs or matrix):
        return f"{number(factor)} times the stated widths"
    if costs and matrix and costs != matrix:
        return f"{costs} in the costs with {matrix} in the coefficients"
    return costs or matrix


class RadiusResult(Result):
    """The point is proved robust with the intervals scaled by `lower`, and proved not robust at `upper`.

    `lower` is None if nothing was proved robust, and `upper` is None if no counterexample was found.
    `status` is "undecided" if a limit ended the work before the precision was reached.
    """

    def __init__(self, inquiry: Inquiry, bracket: Bracket | None) -> None:
        self._inquiry, self._floor = inquiry, bracket.floor if bracket else 0
        self._lower, self._upper, self._witness = (
            (bracket.lower, bracket.upper, bracket.witness) if bracket else (None,) * 3
        )
        self.status: Literal["decided", "undecided", "no-candidate"] = (
            "no-candidate" if inquiry.no_candidate else "undecided" if inquiry.undecided else "decided"
        )
        self.lower, self.upper = fraction(self._lower), fraction(self._upper)
        self.proof = bracket.proof if bracket else inquiry.proof

    @cached_property
    def point(self) -> dict[str, Fraction] | None:
        return fractions(self._inquiry.model.variables, self._inquiry.point)

    @cached_property
    def counterexample(self) -> dict[str, Any] | None:
        """The one at `upper`, in the form that `verify` gives."""
        return witness_dict(self._inquiry.model, self._witness, to_fraction) if self._witness else None

    def to_dict(self) -> dict[str, Any]:
        inquiry = self._inquiry
        return {
            "lower": encode_number(self._lower),
            "upper": encode_number(self._upper),
            "status": self.status,
            "point": strings(inquiry.model.variables, inquiry.point),
            "counterexample": witness_dict(inquiry.model, self._witness, str) if self._witness else None,
            "uncertainty": uncertainty_dict(inquiry.stated),
            "note": no_candidate_text(inquiry) or inquiry.undecided or None,
        }

    def _headline(self) -> list[Block]:
        model, lower, upper = self._inquiry.model, self._lower, self._upper
        if lower is None:
            return ["No radius: the plan fails even for the midpoint data."] if upper is not None else []
        holds = in_user_terms(model, lower, readable_down)
        if upper is None:
            endless = self.status != "undecided"
            return [f"No upper limit was found: robust up to {holds}." if endless else f"Robust up to {holds}."]
        fails = in_user_terms(model, upper, readable_up)
        ends = f"between {readable_down(lower)} and {readable_up(upper)}"
        factor = "" if "times" in fails else f"The radius is {ends} times the stated widths."
        if upper <= self._floor and not lower:
            return [f"Radius zero, to this precision: optimal for the midpoint data, but it fails at {fails}.", factor]
        return [f"Robust up to {holds}, fails at {fails}.", factor]

    def _slack_report(self) -> list[Block]:
        inquiry, point = self._inquiry, self._inquiry.point
        if point is None or self._lower is None:
            return []
        return slack_report(inquiry.stated.scaled(self._lower), inquiry.model, point, "At the lower end it")

    def _report(self) -> list[Block]:
        inquiry = self._inquiry
        if self.status == "no-candidate":
            return no_candidate_report(inquiry)
        stopped = f"Undecided: {inquiry.undecided} before the wanted precision." if inquiry.undecided else ""
        failure = witness_report(inquiry.model, self._witness) if self._witness else []
        rounded = self._lower is None and self._upper is not None and inquiry.given and inquiry.snap_distance is None
        return [
            stopped,
            *self._headline(),
            *point_report(inquiry),
            *self._slack_report(),
            "At the upper end:" if failure and self._lower is not None else "",
            *failure,
            "Next: if the plan's values are rounded, try --snap." if rounded and not inquiry.snap_failed else "",
        ]
