"""What `find` returns."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from flint import fmpq

from exactlp.model.model import Model
from exactlp.model.rational import readable, readable_down, readable_up, to_fraction
from exactlp.proofs.encoding import encode_number
from exactlp.results.display import (
    Block,
    Result,
    Table,
    brief,
    counted,
    exactly,
    fraction,
    fractions,
    label,
    listed,
    side_dict,
    strings,
    support_table,
)
from exactlp.results.plan import slack_report, with_slack
from exactlp.results.shares import difference_text
from exactlp.results.uncertainty import uncertainty_dict, uncertainty_report
from exactlp.robust.candidate import is_nominal_candidate
from exactlp.robust.feasibility import Activity
from exactlp.robust.plans.best import Found
from exactlp.robust.plans.faces import RobustFace
from exactlp.robust.slack import SlackUse, slack_uses


class FindResult(Result):
    """The robust point of best midpoint `cost`, or the best so far; no robust point is better than `bound`.

    `nominal` is the optimum for midpoint data, if there is one. `price` is how much worse `cost` is. It can be
    negative, since a robust point may use the tolerance of the right-hand side.
    """

    def __init__(self, model: Model, found: Found, nominal: fmpq | None, faces: list[RobustFace] | None = None) -> None:
        self._model, self._found, self._faces, self._nominal = model, found, faces, nominal
        self._cost = cost = None if found.point is None else model.midpoint_cost(found.point)
        self._price = None if cost is None or nominal is None else nominal - cost if model.maximize else cost - nominal
        self.verdict: Literal["found", "none", "undecided"] = (
            "undecided" if found.undecided else "none" if found.point is None else "found"
        )
        self.cost, self.bound = fraction(cost), fraction(found.bound)
        self.nominal, self.price = fraction(nominal), fraction(self._price)
        self.proof = found.proof

    @cached_property
    def point(self) -> dict[str, Fraction] | None:
        return fractions(self._model.variables, self._found.point)

    @cached_property
    def faces(self) -> list[dict[str, Any]] | None:
        """Each maximal face: its `active` sides, its best `point` with that `cost`, and its connected `component`."""
        return self._face_dicts(to_fraction)

    def _face_dicts(self, number: Callable[[fmpq], Any]) -> list[dict[str, Any]] | None:
        model = self._model
        if self._faces is None:
            return None
        return [
            {
                "active": [side_dict(model, side) for side in face.active],
                "point": {variable.name: number(value) for variable, value in zip(model.variables, face.point)},
                "cost": number(model.midpoint_cost(face.point)),
                "component": face.component,
            }
            for face in self._faces
        ]

    def to_dict(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "point": strings(self._model.variables, self._found.point),
            "cost": encode_number(self._cost),
            "bound": encode_number(self._found.bound),
            "nominal": encode_number(self._nominal),
            "price": encode_number(self._price),
            "faces": self._face_dicts(str),
            "uncertainty": uncertainty_dict(self._model),
            "note": self._found.undecided or None,
        }

    def _face_row(self, face: RobustFace) -> tuple[str, ...]:
        model = self._model
        active = [
            f"{'row ' * (side.kind == 'row')}{label(side.name(model))} {'high' if side.sign > 0 else 'low'}"
            for side in face.active
        ]
        values = [f"{label(v.name)} = {readable(value)}" for v, value in zip(model.variables, face.point) if value]
        return str(face.component), listed(active) or "none", listed(values) or "0"

    def _price_text(self) -> str:
        price, nominal = self._price, self._nominal
        if price is None or nominal is None:
            return ""
        if not price:
            return "That equals the nominal optimum, for which all data and limits are at their midpoints."
        how = "worse" if price > 0 else "better"
        by = difference_text(self._model, price, nominal)
        return f"That is {by} {how} than the nominal optimum of {brief(nominal)}."

    @cached_property
    def _slack(self) -> list[SlackUse]:
        point = self._found.point
        return [] if point is None else slack_uses(self._model, Activity(self._model, point))

    def _plan_report(self, subject: str) -> list[Block]:
        model, point = self._model, self._found.point
        if self._cost is None or point is None:
            return []
        return [
            f"{subject}, with {label(model.objective_name)} = {exactly(self._cost)} at the midpoints:",
            support_table(("variable", "value"), model.variables, point),
            self._price_text(),
            *slack_report(model, self._slack),
        ]

    def _report(self) -> list[Block]:
        found, echo = self._found, uncertainty_report(self._model)
        stays = "optimal for all costs and coefficients in their intervals"
        if self.verdict == "none":
            return [f"None: no plan stays {stays}.", *echo, self._next_step()]
        if self.verdict == "undecided":
            safely = readable_up if self._model.maximize else readable_down
            bound = "" if found.bound is None else f"No robust plan is better than {safely(found.bound)}."
            return [f"Undecided: {found.undecided}.", *echo, *self._plan_report("The best robust plan so far"), bound]
        if not self._faces:
            headline = f"Found: the best of the plans that stay {stays}{with_slack(self._slack)}."
            return [headline, *echo, *self._plan_report("The plan")]
        parts = counted(1 + max(face.component for face in self._faces), "connected component")
        return [
            f"Found: the robust plans form {counted(len(self._faces), 'maximal face')} in {parts}.",
            *echo,
            Table.of(("component", "at their limits", "best plan (0 elsewhere)"), self._faces, self._face_row),
            *self._plan_report("The best of these plans"),
        ]

    def _next_step(self) -> str:
        if self._nominal is None:
            return "Next: `verify` says whether any plan is robustly feasible."
        model = self._model
        if is_nominal_candidate(model):
            return "Next: `find --least-regret` gives the plan that can lose least."
        return "Next: `verify` shows what beats the best robustly feasible plan, or which rows allow no such plan."
