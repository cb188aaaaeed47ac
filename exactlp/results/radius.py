"""What `radius` returns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from flint import fmpq

from exactlp.linear.solve import Answer
from exactlp.model.model import Model
from exactlp.model.rational import ZERO, readable_down, readable_up, to_fraction
from exactlp.model.sides import SideOf
from exactlp.proofs.encoding import encode_number
from exactlp.proofs.proof import Proof
from exactlp.results.counterexample import witness_dict, witness_report
from exactlp.results.display import Block, Result, fraction, fractions, quoted, strings
from exactlp.results.next_steps import SNAP, margin_text, more_slack, next_line
from exactlp.results.plan import no_candidate_report, no_candidate_text, point_report, slack_report, with_slack
from exactlp.results.uncertainty import cost_widths, matrix_widths, uncertainty_dict, uncertainty_report
from exactlp.robust.choice import Choice, Plan
from exactlp.robust.feasibility import Activity
from exactlp.robust.radius import Bracket
from exactlp.robust.slack import SlackUse, slack_uses
from exactlp.robust.upper_end import Cause, UpperEnd, is_zero


def in_user_terms(model: Model, factor: fmpq, number: Callable[[fmpq], str]) -> str:
    """The widths at this factor, such as ±5%. `number` rounds them in the direction that keeps the sentence true."""
    costs, matrix = (widths(model).common(factor, number) for widths in (cost_widths, matrix_widths))
    if model.parameters or costs is None or matrix is None or not (costs or matrix):
        return f"{number(factor)} times the stated widths"
    if costs and matrix and costs != matrix:
        return f"{costs} in the costs with {matrix} in the coefficients"
    return costs or matrix


def why_zero(model: Model, cause: Cause | SideOf | None) -> str:
    """Why a radius is zero, as a clause about the plan. A side is the one that the plan breaks."""
    if isinstance(cause, SideOf):
        return f"the plan leaves row {quoted(cause.name(model))} no slack for uncertain data"
    if cause is None:
        return "the plan is only just optimal at the midpoints"
    if cause.side is not None:
        return f"any uncertainty in row {quoted(cause.side.name(model))} can leave room that the plan does not use"
    return f"the plan {'ties' if cause.kind == 'tie' else 'very nearly ties'} with another at the midpoints"


class RadiusResult(Result):
    """The point is proved robust with the intervals scaled by `lower`, and proved not robust at `upper`.

    `lower` is None if nothing was proved robust, and `upper` is None if no counterexample was found.
    `status` is "undecided" if a limit ended the work before the precision was reached.
    """

    def __init__(
        self,
        choice: Choice,
        bracket: Bracket | None,
        proof: Proof | None,
        undecided: str,
        upper_end: UpperEnd,
        nominal: Answer | None,
    ) -> None:
        self._choice, self._model, self._undecided, self._nominal = choice, choice.stated, undecided, nominal
        self._is_zero, self._upper_end = bracket is not None and is_zero(bracket), upper_end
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
        holds, condition = in_user_terms(model, lower, readable_down), with_slack(self._slack)
        if upper is None and self.status == "undecided":
            return [f"Robust up to {holds}{condition}."]
        if upper is None:
            return [f"No upper limit was found: robust up to {holds}{condition}."]
        fails = in_user_terms(model, upper, readable_up)
        if self._is_zero:
            violation = self._witness.violation if self._witness else None
            why = why_zero(model, violation.side if violation else self._upper_end.cause)
            return [f"Radius zero, to this precision: {why}, so it fails at {fails}."]
        ends = f"between {readable_down(lower)} and {readable_up(upper)}"
        factor = "" if "times" in fails else f"The radius is {ends} times the stated widths."
        return [f"Robust up to {holds}{condition}{';' if condition else ','} fails at {fails}.", factor]

    @cached_property
    def _slack(self) -> list[SlackUse]:
        """At the lower end."""
        plan = self._choice.plan
        if plan is None or self._lower is None:
            return []
        return slack_uses(plan.stated.scaled(self._lower), Activity(plan.model.scaled(self._lower), plan.point))

    def _next_steps(self, plan: Plan) -> list[str]:
        if self._lower is None and self._upper is not None:
            at_midpoints = replace(plan, stated=plan.stated.scaled(ZERO))
            return [next_line([SNAP]) if at_midpoints.is_near_miss else margin_text(plan)]
        if not self._is_zero:
            return []
        regret = "`regret` says how much it can lose at the stated widths, which may be little"
        if not plan.activity.violations:
            return [next_line([regret])]
        slack = more_slack(plan, self._choice.rhs)
        if self._witness is not None and self._witness.violation is not None:
            return [next_line(slack)]
        return ["At the stated widths the plan also breaks a limit.", next_line(slack and [*slack, f"then {regret}"])]

    def _report(self) -> list[Block]:
        plan = self._choice.plan
        if self.status == "no-candidate":
            return no_candidate_report(self._choice, self._nominal)
        stopped = f"Undecided: {self._undecided} before the wanted precision." if self._undecided else ""
        failure = witness_report(plan, self._witness, self._upper_end.rival) if plan and self._witness else []
        return [
            stopped,
            *self._headline(),
            *uncertainty_report(self._model),
            "At the upper end:" if failure and self._lower is not None else "",
            *failure,
            *point_report(plan, self._nominal),
            *slack_report(self._model, self._slack, "At the lower end it"),
            *(self._next_steps(plan) if plan else []),
        ]
