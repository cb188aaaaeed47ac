"""What `regret` returns."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from exactlp.linear.solve import Answer
from exactlp.model.rational import to_fraction
from exactlp.proofs.encoding import encode_number
from exactlp.results.counterexample import witness_dict, witness_report
from exactlp.results.display import Block, Result, fraction, fractions, strings
from exactlp.results.next_steps import SNAP, after_failure, is_out_of_time, next_line
from exactlp.results.plan import no_candidate_report, no_candidate_text, point_report, slack_report, with_slack
from exactlp.results.scenario import BOUND_THEM, rival_report, scenario_dict
from exactlp.results.shares import loss_text
from exactlp.results.uncertainty import uncertainty_dict, uncertainty_report
from exactlp.robust.candidate import is_nominal_candidate
from exactlp.robust.choice import Choice, Plan
from exactlp.robust.regret.question import Regret
from exactlp.robust.slack import SlackUse, slack_uses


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
        condition = with_slack(self._slack)
        if self._upper == 0:
            return [f"No regret: the plan stays optimal for all costs and coefficients in their intervals{condition}."]
        amount = loss_text(self._model, self._cost, self._lower, self._upper) + condition
        if self.status == "decided":
            return [f"Regret: the most that the plan can lose is {amount}."]
        if self._upper is None and not self._lower:
            return [stopped, "The plan is robustly feasible; nothing more is proved."]
        return [stopped, f"Proved so far: the most that the plan can lose is {amount}."]

    @cached_property
    def _slack(self) -> list[SlackUse]:
        plan = self._choice.plan
        return slack_uses(plan.stated, plan.activity) if plan and self._scenario else []

    def _next_steps(self, plan: Plan) -> list[str]:
        if self.status == "unbounded":
            return [BOUND_THEM]
        if plan.is_near_miss:
            return [SNAP]
        if self.status == "undecided":
            more = ["allow more time or --workers"] * is_out_of_time(self._undecided)
            wider = ["ask for less --precision"] * (bool(self._lower) and self._upper is not None)
            return [", or ".join(more + wider)] if more or wider else []
        if self._lower and plan.stated.free_rhs is None and is_nominal_candidate(plan.stated):
            return ["`find --least-regret` gives the plan that can lose least"]
        return []

    def _report(self) -> list[Block]:
        plan, scenario = self._choice.plan, self._scenario
        if self.status == "no-candidate":
            return no_candidate_report(self._choice, self._nominal)
        opening, about = [*self._headline(), *uncertainty_report(self._model)], point_report(plan, self._nominal)
        if plan is not None and self._witness is not None:
            return [*opening, *witness_report(plan, self._witness), *about, *after_failure(self._choice, self._witness)]
        if plan is None or scenario is None:
            return [*opening, *about]
        rival = rival_report(plan.stated, plan.point, scenario) if scenario.loss != 0 else []
        return [*opening, *rival, *about, *slack_report(plan.stated, self._slack), next_line(self._next_steps(plan))]
