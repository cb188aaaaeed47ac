"""What `verify` returns."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from exactlp.model.rational import approx_text, readable, to_fraction
from exactlp.proofs.encoding import encode_number
from exactlp.results.counterexample import witness_dict, witness_report
from exactlp.results.display import Block, Result, Table, exactly, fraction, fractions, strings, support_table
from exactlp.robust.cone.enclosure import DualBox
from exactlp.robust.verify import Inquiry


def point_report(inquiry: Inquiry) -> list[Block]:
    model, point = inquiry.model, inquiry.point
    if point is None:
        return []
    label = "Candidate" if inquiry.given is None else "Point"
    moved = inquiry.snap_distance
    return [
        "" if moved is None else f"The point was snapped: its values moved by {readable(moved)} in all.",
        f"{label}, with {model.objective_name} = {exactly(model.midpoint_cost(point))} at the midpoints:",
        support_table(("variable", "value"), model.variables, point),
    ]


def _box_report(box: DualBox) -> list[Block]:
    table = Table.of(("row", "dual from", "to"), [*box.duals.items()], lambda e: (e[0], *map(approx_text, e[1])))
    margins = [(margin, name) for margins in (box.margins, box.row_margins) for name, margin in margins.items()]
    least = "The least margin of a reduced cost over that box is {}, at {}."
    return [
        "Enclosure of the duals:" if box.duals else "",
        table,
        least.format(approx_text(min(margins)[0], 4), min(margins)[1]) if margins else "",
    ]


class VerifyResult(Result):
    """Whether a point is robustly optimal. `proof` is None only when that is undecided.

    `reason` says why a point is not robust, `method` what decided, and `leaves` how many Farkas certificates the
    proof holds. `cost` is the objective at the midpoints. `snap_distance` is the sum of the moves of `snap`.
    """

    def __init__(self, inquiry: Inquiry) -> None:
        self._inquiry = inquiry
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

    def to_dict(self) -> dict[str, Any]:
        inquiry, box = self._inquiry, self._inquiry.box
        notes = [text for text in (inquiry.no_candidate, inquiry.undecided, *inquiry.notes) if text]
        return {
            "verdict": self.verdict,
            "reason": self.reason,
            "point": strings(inquiry.model.variables, inquiry.point),
            "cost": encode_number(self._cost),
            "method": self.method,
            "leaves": self.leaves,
            "enclosure": None if box is None else {name: [*map(str, ends)] for name, ends in box.duals.items()},
            "counterexample": witness_dict(inquiry.model, self._witness, str) if self._witness else None,
            "snap_distance": encode_number(inquiry.snap_distance),
            "note": " ".join(notes) or None,
        }

    def _report(self) -> list[Block]:
        inquiry = self._inquiry
        box = _box_report(inquiry.box) if inquiry.box and self.method in (None, "enclosure") else []
        if self.verdict == "no-candidate":
            return [f"No candidate: {inquiry.no_candidate}.", *inquiry.notes]
        if self.verdict == "undecided":
            known = "" if inquiry.pairs is None else "The point is robustly feasible; its optimality is open."
            return [f"Undecided: {inquiry.undecided}.", known, *point_report(inquiry), *box, *inquiry.notes]
        if self._witness is None:
            leaves = f"{self.leaves:,} Farkas certificate{'s' * (self.leaves != 1)}"
            systems = f"2^{inquiry.pairs}" if (inquiry.pairs or 0) > 20 else f"{2 ** (inquiry.pairs or 0):,}"
            return [
                "Robust: the point stays optimal for all costs and matrix entries in their intervals.",
                *point_report(inquiry),
                *box,
                f"Decided by {self.method}: {leaves} for all {systems} sign vector(s).",
                *inquiry.notes,
            ]
        why = (
            "it is not robustly feasible"
            if self.reason == "feasibility"
            else "it is robustly feasible, but not always optimal"
        )
        report = witness_report(inquiry.model, self._witness)
        decided = f"Decided by {self.method}." if self.reason == "optimality" else ""
        return [f"Not robust: {why}.", *point_report(inquiry), *report, decided, *inquiry.notes]
