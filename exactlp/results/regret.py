"""What `regret` returns."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from flint import fmpq

from exactlp.linear.solve import Answer
from exactlp.model.rational import approx_text, readable_down, readable_up, round_down, round_up, to_fraction
from exactlp.proofs.encoding import encode_number
from exactlp.results.counterexample import witness_dict, witness_report
from exactlp.results.display import Block, Result, exactly, fraction, fractions, quoted, strings
from exactlp.results.next_steps import after_failure
from exactlp.results.plan import no_candidate_report, no_candidate_text, point_report, slack_report
from exactlp.results.scenario import ray_report, rival_report, scenario_dict
from exactlp.results.uncertainty import uncertainty_dict
from exactlp.robust.candidate import is_nominal_candidate
from exactlp.robust.choice import Choice, Plan
from exactlp.robust.regret.question import Regret
from exactlp.robust.slack import slack_uses


def amount_text(lower: fmpq, upper: fmpq | None, reference: fmpq, of: str) -> str:
    """A bracket in the objective's units and in percent, rounded outwards: "between 2 and 3 (1% to 1.5% of ...)"."""
    scale = 100 / abs(reference) if reference else None
    if upper is None:
        amount, share = f"at least {readable_down(lower)}", scale and f"{readable_down(scale * lower, 3)}%"
    elif lower == upper:
        amount, share = exactly(lower), scale and f"{approx_text(scale * lower, 3)}%"
    else:
        amount = f"between {readable_down(round_down(lower))} and {readable_up(round_up(upper))}"
        share = scale and f"{readable_down(scale * lower, 3)}% to {readable_up(scale * upper, 3)}%"
    return f"{amount}, or {share} of {of}" if share and (lower or upper) else amount


class RegretResult(Result):
    """The most that a point can lose against the best point in hindsight lies between `lower` and `upper`.

    Both are proved, also where `status` is "undecided". An end is None where none is known, and both are where the
    regret has no limit. `cost` is the objective at the midpoints.
    """

    def __init__(self, choice: Choice, regret: Regret, nominal: Answer | None) -> None:
        plan, ends = choice.plan, regret.ends
        self._choice, self._model, self._nominal = choice, choice.stated, nominal
        self._scenario, self._witness, self._undecided = (
            ends.scenario if ends else None,
            regret.witness,
            regret.undecided,
        )
        self._lower, self._upper = (ends.scenario.loss, ends.upper) if ends else (None, None)
        self._cost = plan.cost if plan else None
        self._snap_distance = plan.snap_distance if plan else None
        self.status: Literal["decided", "unbounded", "not-feasible", "no-candidate", "undecided"]
        if regret.proof is None or regret.undecided:
            self.status = "undecided"
        elif ends is None:
            self.status = "no-candidate" if plan is None else "not-feasible"
        else:
            self.status = "unbounded" if self._lower is None else "decided"
        self.lower, self.upper, self.cost = fraction(self._lower), fraction(self._upper), fraction(self._cost)
        self.snap_distance = fraction(self._snap_distance)
        self.proof = regret.proof

    @cached_property
    def point(self) -> dict[str, Fraction] | None:
        return fractions(self._model.variables, self._choice.point)

    @cached_property
    def scenario(self) -> dict[str, Any] | None:
        """Under `parameters`, `cost` and `matrix`, the `rival` gains `lower`, or the `ray` gains without limit."""
        return scenario_dict(self._model, self._scenario, to_fraction) if self._scenario else None

    @cached_property
    def counterexample(self) -> dict[str, Any] | None:
        """As in `verify`, for a point that is not robustly feasible."""
        return witness_dict(self._model, self._witness, to_fraction) if self._witness else None

    def to_dict(self) -> dict[str, Any]:
        choice, model = self._choice, self._model
        return {
            "status": self.status,
            "lower": encode_number(self._lower),
            "upper": encode_number(self._upper),
            "point": strings(model.variables, choice.point),
            "cost": encode_number(self._cost),
            "uncertainty": uncertainty_dict(model),
            "scenario": scenario_dict(model, self._scenario, str) if self._scenario else None,
            "counterexample": witness_dict(model, self._witness, str) if self._witness else None,
            "snap_distance": encode_number(self._snap_distance),
            "note": " ".join(filter(None, (no_candidate_text(choice), self._undecided))) or None,
        }

    def _headline(self) -> list[Block]:
        stopped = f"Undecided: {self._undecided}."
        if self.status == "not-feasible":
            return [
                "Not feasible: for some data in the intervals, the plan breaks a limit, so it has no regret to state."
            ]
        if self.status == "unbounded":
            return ["Unbounded: the plan can lose without limit against the best plan in hindsight."]
        if self._lower is None or self._cost is None:
            return [stopped]
        if self._upper == 0:
            return ["No regret: the plan stays optimal for all costs and coefficients in their intervals."]
        of = f"its {quoted(self._model.objective_name)} at the midpoints"
        amount = amount_text(self._lower, self._upper, self._cost, of)
        if self.status == "decided":
            return [f"Regret: the most that the plan can lose is {amount}."]
        if self._upper is None and not self._lower:
            return [stopped, "The plan is robustly feasible; nothing more is proved."]
        return [stopped, f"Proved so far: the most that the plan can lose is {amount}."]

    def _next_step(self, plan: Plan) -> str:
        if plan.is_near_miss:
            return "Next: the plan is a near miss of its limits that rounding may explain, so try --snap."
        if self.status == "undecided":
            return "Next: allow more time or --workers, or ask for less --precision."
        if self._lower and plan.stated.free_rhs is None and is_nominal_candidate(plan.stated):
            return "Next: `find --least-regret` gives the plan that can lose least."
        return ""

    def _report(self) -> list[Block]:
        plan, scenario = self._choice.plan, self._scenario
        if self.status == "no-candidate":
            return no_candidate_report(self._choice)
        blocks = [*self._headline(), *point_report(self._choice, self._nominal)]
        if plan is not None and self._witness is not None:
            return [*blocks, *witness_report(plan.model, self._witness), *after_failure(plan, self._witness)]
        if plan is None or scenario is None:
            return blocks
        blocks += slack_report(plan.stated, slack_uses(plan.stated, plan.standing))
        if scenario.loss is None:
            return [*blocks, *ray_report(plan.model, scenario)]
        rival = rival_report(plan.model, plan.point, scenario) if scenario.loss else []
        return [*blocks, *rival, self._next_step(plan)]
