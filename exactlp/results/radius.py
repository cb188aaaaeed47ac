"""What `radius` returns."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from flint import fmpq

from exactlp.linear.solve import Answer
from exactlp.model.model import Model
from exactlp.model.rational import readable_down, readable_up, to_fraction
from exactlp.proofs.encoding import encode_number
from exactlp.proofs.proof import Proof
from exactlp.results.counterexample import witness_dict, witness_report
from exactlp.results.display import Block, Result, fraction, fractions, strings
from exactlp.results.plan import no_candidate_report, no_candidate_text, point_report, slack_report
from exactlp.results.uncertainty import cost_widths, matrix_widths, uncertainty_dict
from exactlp.robust.choice import Choice
from exactlp.robust.feasibility import Standing
from exactlp.robust.radius import Bracket
from exactlp.robust.slack import slack_uses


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

    def __init__(
        self, choice: Choice, bracket: Bracket | None, proof: Proof | None, undecided: str, nominal: Answer | None
    ) -> None:
        self._choice, self._model, self._undecided, self._nominal = choice, choice.stated, undecided, nominal
        self._floor = bracket.floor if bracket else 0
        self._lower, self._upper, self._witness = (
            (bracket.lower, bracket.upper, bracket.witness) if bracket else (None,) * 3
        )
        self.status: Literal["decided", "undecided", "no-candidate"] = (
            "no-candidate" if choice.no_candidate else "undecided" if undecided else "decided"
        )
        self.lower, self.upper = fraction(self._lower), fraction(self._upper)
        self.proof = proof

    @cached_property
    def point(self) -> dict[str, Fraction] | None:
        return fractions(self._model.variables, self._choice.point)

    @cached_property
    def counterexample(self) -> dict[str, Any] | None:
        """The one at `upper`, in the form that `verify` gives."""
        return witness_dict(self._model, self._witness, to_fraction) if self._witness else None

    def to_dict(self) -> dict[str, Any]:
        return {
            "lower": encode_number(self._lower),
            "upper": encode_number(self._upper),
            "status": self.status,
            "point": strings(self._model.variables, self._choice.point),
            "counterexample": witness_dict(self._model, self._witness, str) if self._witness else None,
            "uncertainty": uncertainty_dict(self._model),
            "note": no_candidate_text(self._choice) or self._undecided or None,
        }

    def _headline(self) -> list[Block]:
        model, lower, upper = self._model, self._lower, self._upper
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
        plan = self._choice.plan
        if plan is None or self._lower is None:
            return []
        uses = slack_uses(plan.stated.scaled(self._lower), Standing(plan.model.scaled(self._lower), plan.point))
        return slack_report(plan.stated, uses, "At the lower end it")

    def _report(self) -> list[Block]:
        plan = self._choice.plan
        if self.status == "no-candidate":
            return no_candidate_report(self._choice)
        stopped = f"Undecided: {self._undecided} before the wanted precision." if self._undecided else ""
        failure = witness_report(plan.model, self._witness) if plan and self._witness else []
        as_written = plan and plan.given and plan.snap_distance is None and not plan.snap_failed
        rounded = self._lower is None and self._upper is not None and as_written
        return [
            stopped,
            *self._headline(),
            *point_report(self._choice, self._nominal),
            *self._slack_report(),
            "At the upper end:" if failure and self._lower is not None else "",
            *failure,
            "Next: if the plan's values are rounded, try --snap." if rounded else "",
        ]
