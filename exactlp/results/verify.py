"""What `verify` returns."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from exactlp.linear.solve import Answer
from exactlp.model.rational import readable_down, readable_up, to_fraction
from exactlp.proofs.encoding import encode_number
from exactlp.results.counterexample import witness_dict, witness_report
from exactlp.results.display import Block, Result, Table, counted, fraction, fractions, label, listed, quoted, strings
from exactlp.results.next_steps import after_failure, is_out_of_time, next_line
from exactlp.results.plan import (
    no_candidate_report,
    no_candidate_text,
    point_report,
    slack_dicts,
    slack_report,
    with_slack,
)
from exactlp.results.scenario import saves
from exactlp.results.shares import loss_text
from exactlp.results.uncertainty import uncertainty_dict, uncertainty_report
from exactlp.robust.choice import Choice
from exactlp.robust.cone.cone import Proved
from exactlp.robust.cone.enclosure import DualBox
from exactlp.robust.feasibility import Activity
from exactlp.robust.slack import SlackUse, slack_uses
from exactlp.robust.verify import Verdict

if TYPE_CHECKING:
    from exactlp.robust.regret.scenario import Scenario


def _box_report(box: DualBox) -> list[Block]:
    table = Table.of(
        ("row", "dual from", "to"),
        [*box.duals.items()],
        lambda entry: (label(entry[0]), readable_down(entry[1].lo), readable_up(entry[1].hi)),
    )
    margins = [(margin, name) for margins in (box.margins, box.row_margins) for name, margin in margins.items()]
    least = "The least margin of a reduced cost over that box is {}, at {}."
    return [
        "Enclosure of the duals:" if box.duals else "",
        table,
        least.format(readable_down(min(margins)[0], 4), quoted(min(margins)[1])) if margins else "",
    ]


def _beyond_the_paper(activity: Activity | None) -> str:
    if activity is None or not activity.beyond_proposition_3:
        return ""
    names = [quoted(activity.model.rows[i].name) for i in activity.beyond_proposition_3]
    return (
        f"Hladík's Proposition 3 does not cover row{'s' * (len(names) > 1)} {listed(names, 5)}: one side binds for"
        " some data only, and no data leave room at both. The verdict is exact all the same."
    )


def _pairs(activity: Activity) -> int:
    """How many variables can both rise and fall: those without an active bound."""
    return len(activity.point) - len({side.position for side in activity.active if side.kind == "variable"})


class VerifyResult(Result):
    """Whether a point is robustly optimal. `proof` is None only when that is undecided.

    `reason` says why a point is not robust, `method` what decided, and `leaves` how many Farkas certificates the
    proof holds. `cost` is the objective at the midpoints. `snap_distance` is the sum of the moves of `snap`.
    `nominal` is the optimum for midpoint data, where no point was given and the candidate may differ from it.
    `loss` is what the point loses against `rival` under the counterexample's data, and so a lower end of its regret.
    Where that has no limit, both are None and `loss_unbounded` is true.
    """

    def __init__(
        self, choice: Choice, verdict: Verdict, loss: Scenario | None, nominal: Answer | None, asked: str
    ) -> None:
        plan, decision = choice.plan, verdict.decision
        self._choice, self._model, self._decision, self._witness = choice, choice.stated, decision, verdict.witness
        self._scenario, self._nominal, self._asked = loss, nominal, asked
        self._optimum = nominal.objective if plan and nominal else None
        self._box = decision.enclosed.box if decision.enclosed else None
        #: set if the plan is robustly feasible
        self._feasible = plan.activity if plan and not choice.undecided and not plan.activity.violations else None
        self._cost = plan.cost if plan else None
        self._snap_distance = plan.snap_distance if plan else None
        self._loss = loss.loss if loss else None
        self._rival = loss.rival if loss and loss.loss is not None else None

        self.verdict: Literal["robust", "not-robust", "undecided", "no-candidate"] = "undecided"
        if verdict.proof is not None:
            self.verdict = "no-candidate" if plan is None else "not-robust" if self._witness else "robust"
        self.reason = self._witness.reason if self._witness else None
        self.method = decision.method
        self.leaves = decision.evidence.leaves if isinstance(decision.evidence, Proved) else None
        self.cost, self.snap_distance = fraction(self._cost), fraction(self._snap_distance)
        self.nominal = fraction(self._optimum)
        self.loss, self.loss_unbounded = fraction(self._loss), loss is not None and loss.loss is None
        self.proof = verdict.proof

    @cached_property
    def point(self) -> dict[str, Fraction] | None:
        return fractions(self._model.variables, self._choice.point)

    @cached_property
    def enclosure(self) -> dict[str, tuple[Fraction, Fraction]] | None:
        """A box, by active row, that holds a solution of the dual equations under every realisation; if computed."""
        box = self._box
        return (
            None if box is None else {name: (to_fraction(lo), to_fraction(hi)) for name, (lo, hi) in box.duals.items()}
        )

    @cached_property
    def counterexample(self) -> dict[str, Any] | None:
        """`cost` and `matrix` hold the entries off their midpoints; then comes `direction` or `violated`."""
        return witness_dict(self._model, self._witness, to_fraction) if self._witness else None

    @cached_property
    def rival(self) -> dict[str, Fraction] | None:
        return fractions(self._model.variables, self._rival)

    @cached_property
    def slack_used(self) -> list[dict[str, Any]] | None:
        """The sides whose nominal value a robustly feasible point can miss, or can stay short of while they bind."""
        return None if self._slack is None else slack_dicts(self._model, self._slack, to_fraction)

    @cached_property
    def _slack(self) -> list[SlackUse] | None:
        if self._feasible is None or self._decision.undecided:  # the time is up, and this takes some
            return None
        return slack_uses(self._model, self._feasible)

    def to_dict(self) -> dict[str, Any]:
        choice, model, box = self._choice, self._model, self._box
        notes = no_candidate_text(choice), self._why_undecided(), _beyond_the_paper(self._feasible), *self._next_steps()
        said = [note for note in notes if note]
        return {
            "verdict": self.verdict,
            "reason": self.reason,
            "point": strings(model.variables, choice.point),
            "cost": encode_number(self._cost),
            "nominal": encode_number(self._optimum),
            "uncertainty": uncertainty_dict(model),
            "slack_used": None if self._slack is None else slack_dicts(model, self._slack, str),
            "method": self.method,
            "leaves": self.leaves,
            "enclosure": None if box is None else {name: [*map(str, ends)] for name, ends in box.duals.items()},
            "counterexample": witness_dict(model, self._witness, str) if self._witness else None,
            "loss": encode_number(self._loss),
            "loss_unbounded": self.loss_unbounded,
            "rival": strings(model.variables, self._rival),
            "snap_distance": encode_number(self._snap_distance),
            "note": ". ".join([*(note.removesuffix(".") for note in said[:-1]), *said[-1:]]) or None,
        }

    @property
    def _is_inconclusive(self) -> bool:
        """Whether the sufficient condition that was asked for does not hold."""
        return self.verdict == "undecided" and not self._decision.undecided

    def _why_undecided(self) -> str:
        if not self._is_inconclusive:
            return self._decision.undecided
        enclosed = self._decision.enclosed
        obstacle = f" ({enclosed.obstacle})" if enclosed and enclosed.obstacle else ""
        return f"the {self._asked} is inconclusive{obstacle}. That says nothing against the plan"

    def _next_steps(self) -> list[str]:
        if self._witness is not None:
            return after_failure(self._choice, self._witness, self.loss_unbounded, self._nominal)
        if self.verdict != "undecided" or self._feasible is None:
            return []
        if self._is_inconclusive:
            return ["Next: leave out --method, and the question is decided."]
        more = "allow more time or --workers" if is_out_of_time(self._decision.undecided) else ""
        steps = [
            more or "leave out --method" * (self._asked != "auto"),
            "`radius` and `regret` prove a bracket in any time",
        ]
        return [next_line([step for step in steps if step])]

    def _better_plan(self) -> str:
        if self._loss is None or self._cost is None:
            return "other plans are better without limit" if self.loss_unbounded else "another plan is better"
        return f"a better plan {saves(self._model)} {loss_text(self._model, self._cost, self._loss, self._loss)}"

    def _headline(self) -> list[Block]:
        if self.verdict == "undecided":
            known = "" if self._feasible is None else "The plan is robustly feasible; its optimality is open."
            return [f"Undecided: {self._why_undecided()}.", known]
        if self._witness is not None and self.reason == "feasibility":
            varies = self._witness.matrix or self._witness.needed(self._model)
            return [f"Not robust: {'for some data in the intervals, ' * bool(varies)}the plan breaks a limit."]
        if self.reason == "optimality":
            return [f"The plan is robustly feasible, but not always optimal: for some data, {self._better_plan()}."]
        condition = with_slack(self._slack)
        return [f"Robust: the plan stays optimal for all costs and coefficients in their intervals{condition}."]

    def _method_report(self) -> list[Block]:
        """How it was decided, for a user who chose the method."""
        if self._asked == "auto":
            return []
        box = _box_report(self._box) if self._box and self.method in (None, "enclosure") else []
        if self.leaves is None or self._feasible is None:
            return [*box, f"Decided by {self.method}." if self.reason == "optimality" else ""]
        pairs = _pairs(self._feasible)
        systems = f"2^{pairs} sign vectors" if pairs > 20 else counted(2**pairs, "sign vector")
        return [*box, f"Decided by {self.method}: {counted(self.leaves, 'Farkas certificate')} for {systems}."]

    def _failure_report(self) -> list[Block]:
        plan = self._choice.plan
        if plan is None or self._witness is None:
            return []
        others = len(plan.activity.violations) - 1
        more = f"It can break {counted(others, 'more limit')}." if others > 0 else ""
        return [*witness_report(plan, self._witness, self._scenario), more]

    def _report(self) -> list[Block]:
        if self.verdict == "no-candidate":
            return no_candidate_report(self._choice, self._nominal)
        return [
            *self._headline(),
            *uncertainty_report(self._model),
            *self._failure_report(),
            *point_report(self._choice.plan, self._nominal),
            *slack_report(self._model, self._slack or []),
            *self._method_report(),
            _beyond_the_paper(self._feasible),
            *self._next_steps(),
        ]
