"""What `find` returns for the least regret."""

from __future__ import annotations

from typing import Any

from exactlp.model.model import Model
from exactlp.model.rational import readable_down
from exactlp.proofs.encoding import encode_number
from exactlp.results.display import Block, fraction
from exactlp.results.find import FindResult
from exactlp.results.next_steps import next_line
from exactlp.results.scenario import BOUND_THEM, ray_report, scenario_dict
from exactlp.results.shares import loss_text
from exactlp.results.uncertainty import uncertainty_report
from exactlp.robust.plans.best import Found
from exactlp.robust.plans.least_regret import LeastRegret


class LeastRegretResult(FindResult):
    """The point loses at most `regret`, and every feasible point can lose at least `regret_bound`.

    The verdict is "none" where no point is feasible, and where every point can lose without limit.
    """

    def __init__(self, model: Model, least: LeastRegret) -> None:
        point = None if least.point is None or least.unbounded else list(least.point)
        super().__init__(model, Found(point, proof=least.proof, undecided=least.undecided), least.nominal)
        self._least = least
        self.regret, self.regret_bound = fraction(least.regret), fraction(least.bound)

    def _why_none(self) -> str:
        if self.verdict != "none":
            return ""
        return "every plan can lose without limit" if self._least.unbounded else "no plan meets the limits"

    def to_dict(self) -> dict[str, Any]:
        least = self._least
        return super().to_dict() | {
            "regret": encode_number(least.regret),
            "regret_bound": encode_number(least.bound),
            "scenario": scenario_dict(self._model, least.unbounded, str) if least.unbounded else None,
            "note": least.undecided or self._why_none() or None,
        }

    def _ends(self) -> list[Block]:
        regret, bound = self._least.regret, self._least.bound
        if bound is None or self._cost is None:
            return []
        if regret == 0:
            return ["It has no regret: it stays optimal for all costs in their intervals."]
        floor = f"Every plan can lose at least {readable_down(bound)}." if regret != bound else ""
        if regret is None:
            return [floor]
        return [f"The most that this plan can lose is {loss_text(self._model, self._cost, bound, regret)}.", floor]

    def _report(self) -> list[Block]:
        least, echo = self._least, uncertainty_report(self._model)
        if self.verdict == "none":
            why = ray_report(self._model, least.unbounded) if least.unbounded else []
            step = BOUND_THEM if least.unbounded else "`verify` names the conflict"
            return [f"None: {self._why_none()}.", *echo, *why, next_line([step])]
        if self.verdict == "undecided":
            return [f"Undecided: {least.undecided}.", *self._ends(), *echo, *self._plan_report("The best plan so far")]
        nearly = "" if least.regret == least.bound else ", within the precision"
        step = "save the plan with --json, and `regret --point` on that file shows the data under which it loses most"
        return [
            f"Found: the plan that can lose least{nearly}.",
            *self._ends(),
            *echo,
            *self._plan_report("The plan"),
            next_line([step] if least.regret else []),
        ]
