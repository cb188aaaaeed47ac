"""What `verify` returns."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from flint import fmpq

from exactlp.model.rational import readable_down, readable_up, to_fraction
from exactlp.proofs.encoding import encode_number
from exactlp.results.counterexample import witness_dict, witness_report
from exactlp.results.display import Block, Result, Table, counted, fraction, fractions, label, listed, quoted, strings
from exactlp.results.next_steps import after_failure
from exactlp.results.plan import no_candidate_report, no_candidate_text, point_report, slack_dicts, slack_report
from exactlp.results.uncertainty import uncertainty_dict
from exactlp.robust.cone.enclosure import DualBox
from exactlp.robust.verify import Inquiry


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


def _beyond_the_paper(inquiry: Inquiry) -> str:
    standing = inquiry.standing
    if standing is None or standing.violations or not standing.beyond_proposition_3:
        return ""
    names = [quoted(inquiry.model.rows[i].name) for i in standing.beyond_proposition_3]
    return (
        f"Hladík's Proposition 3 does not cover row{'s' * (len(names) > 1)} {listed(names, 5)}: one side binds for"
        " some data only, and no data leave room at both. The verdict is exact all the same."
    )


class VerifyResult(Result):
    """Whether a point is robustly optimal. `proof` is None only when that is undecided.

    `reason` says why a point is not robust, `method` what decided, and `leaves` how many Farkas certificates the
    proof holds. `cost` is the objective at the midpoints. `snap_distance` is the sum of the moves of `snap`.
    `nominal` is the optimum for midpoint data, where no point was given and the candidate may differ from it.
    `loss` is what the point loses against `rival` under the counterexample's data, and so a lower end of its regret.
    Where that has no limit, both are None and `loss_unbounded` is true.
    """

    def __init__(self, inquiry: Inquiry, asked: str = "auto") -> None:
        self._inquiry, self._asked = inquiry, asked
        self._witness = inquiry.witness if inquiry.proof else None
        self._cost = None if inquiry.point is None else inquiry.model.midpoint_cost(inquiry.point)
        self.verdict: Literal["robust", "not-robust", "undecided", "no-candidate"] = "undecided"
        if inquiry.proof is not None:
            self.verdict = "no-candidate" if inquiry.point is None else "not-robust" if self._witness else "robust"
        self.reason = self._witness.reason if self._witness else None
        self.method = inquiry.method if inquiry.proof else None
        self.leaves = inquiry.proved.leaves if inquiry.proof and inquiry.proved else None
        self.cost = fraction(self._cost)
        self.snap_distance = fraction(inquiry.snap_distance)
        self._nominal = inquiry.nominal.objective if inquiry.nominal else None
        self.nominal = fraction(self._nominal)
        self._loss = inquiry.loss.loss if inquiry.loss else None
        self._rival = inquiry.loss.rival if inquiry.loss and self._loss is not None else None
        self.loss, self.loss_unbounded = fraction(self._loss), inquiry.loss is not None and self._loss is None
        self.proof = inquiry.proof

    @cached_property
    def point(self) -> dict[str, Fraction] | None:
        return fractions(self._inquiry.model.variables, self._inquiry.point)

    @cached_property
    def enclosure(self) -> dict[str, tuple[Fraction, Fraction]] | None:
        """A box, by active row, that holds a solution of the dual equations under every realisation; if computed."""
        box = self._inquiry.box
        return (
            None if box is None else {name: (to_fraction(lo), to_fraction(hi)) for name, (lo, hi) in box.duals.items()}
        )

    @cached_property
    def counterexample(self) -> dict[str, Any] | None:
        """`cost` and `matrix` hold the entries off their midpoints; then comes `direction` or `violated`."""
        return witness_dict(self._inquiry.model, self._witness, to_fraction) if self._witness else None

    @cached_property
    def rival(self) -> dict[str, Fraction] | None:
        return fractions(self._inquiry.model.variables, self._rival)

    @cached_property
    def slack_used(self) -> list[dict[str, Any]] | None:
        """The sides whose nominal value a robustly feasible point can miss, or can stay short of while they bind."""
        return self._slack_dicts(to_fraction)

    def _slack_dicts(self, number: Callable[[fmpq], Any]) -> list[dict[str, Any]] | None:
        inquiry = self._inquiry
        if inquiry.point is None or inquiry.pairs is None or inquiry.undecided:  # the time is up, and this takes some
            return None
        return slack_dicts(inquiry.stated, inquiry.model, inquiry.point, number)

    def to_dict(self) -> dict[str, Any]:
        inquiry, box = self._inquiry, self._inquiry.box
        notes = no_candidate_text(inquiry), self._why_undecided(), _beyond_the_paper(inquiry), *self._next_steps()
        return {
            "verdict": self.verdict,
            "reason": self.reason,
            "point": strings(inquiry.model.variables, inquiry.point),
            "cost": encode_number(self._cost),
            "nominal": encode_number(self._nominal),
            "uncertainty": uncertainty_dict(inquiry.stated),
            "slack_used": self._slack_dicts(str),
            "method": self.method,
            "leaves": self.leaves,
            "enclosure": None if box is None else {name: [*map(str, ends)] for name, ends in box.duals.items()},
            "counterexample": witness_dict(inquiry.model, self._witness, str) if self._witness else None,
            "loss": encode_number(self._loss),
            "loss_unbounded": self.loss_unbounded,
            "rival": strings(inquiry.model.variables, self._rival),
            "snap_distance": encode_number(inquiry.snap_distance),
            "note": " ".join(filter(None, notes)) or None,
        }

    def _why_undecided(self) -> str:
        inquiry = self._inquiry
        if not inquiry.inconclusive:
            return inquiry.undecided
        obstacle = f" ({inquiry.obstacle})" if inquiry.obstacle else ""
        return f"the {self._asked} is inconclusive{obstacle}. That says nothing against the plan"

    def _next_steps(self) -> list[str]:
        if self._inquiry.inconclusive:
            return ["Next: leave out --method, and the question is decided."]
        if self.verdict == "undecided" and self._inquiry.pairs is not None:
            return ["Next: allow more time or --workers. `radius` and `regret` prove a bracket in any time."]
        return after_failure(self._inquiry) if self._witness else []

    def _headline(self, uses_slack: bool) -> list[Block]:
        if self.verdict == "undecided":
            known = "" if self._inquiry.pairs is None else "The plan is robustly feasible; its optimality is open."
            return [f"Undecided: {self._why_undecided()}.", known]
        if self.reason == "feasibility":
            varies = self._inquiry.model.parameters or (self._witness and self._witness.matrix)
            return [f"Not robust: {'for some data in the intervals, ' * bool(varies)}the plan breaks a limit."]
        if self.reason == "optimality":
            return ["The plan is robustly feasible, but not always optimal: for some data, another plan is better."]
        condition = ", if the limits use their slack" * uses_slack
        return [f"Robust: the plan stays optimal for all costs and coefficients in their intervals{condition}."]

    def _method_report(self) -> list[Block]:
        """How it was decided, for a user who chose the method."""
        inquiry = self._inquiry
        if self._asked == "auto":
            return []
        box = _box_report(inquiry.box) if inquiry.box and self.method in (None, "enclosure") else []
        if self.leaves is None:
            return [*box, f"Decided by {self.method}." if self.reason == "optimality" else ""]
        pairs = inquiry.pairs or 0
        systems = f"2^{pairs} sign vectors" if pairs > 20 else counted(2**pairs, "sign vector")
        return [*box, f"Decided by {self.method}: {counted(self.leaves, 'Farkas certificate')} for {systems}."]

    def _loss_text(self) -> str:
        if self.loss_unbounded:
            return "With those data, other plans are better without limit."
        if self._loss is None:
            return ""
        share = ""
        if self._cost:
            of = f"its {quoted(self._inquiry.model.objective_name)} at the midpoints"
            share = f", or {readable_down(100 * self._loss / abs(self._cost), 3)}% of {of}"
        return f"With those data it loses at least {readable_down(self._loss)}{share}."

    def _failure_report(self) -> list[Block]:
        inquiry = self._inquiry
        if self._witness is None:
            return []
        others = len(inquiry.standing.violations) - 1 if inquiry.standing else 0
        more = f"It can break {counted(others, 'more limit')}." if others > 0 else ""
        return [*witness_report(inquiry.model, self._witness), more, self._loss_text()]

    def _report(self) -> list[Block]:
        inquiry = self._inquiry
        if self.verdict == "no-candidate":
            return no_candidate_report(inquiry)
        slack: list[Block] = []
        if inquiry.point is not None and inquiry.pairs is not None and not inquiry.undecided:
            slack = slack_report(inquiry.stated, inquiry.model, inquiry.point)
        return [
            *self._headline(bool(slack)),
            *point_report(inquiry),
            *slack,
            *self._failure_report(),
            *self._method_report(),
            _beyond_the_paper(inquiry),
            *self._next_steps(),
        ]
