"""What `radius` returns."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.model import Model
from exactlp.model.rational import readable, to_fraction
from exactlp.proofs.encoding import encode_number
from exactlp.results.counterexample import witness_dict, witness_report
from exactlp.results.display import Block, Result, fraction, fractions, strings
from exactlp.results.verify import point_report
from exactlp.robust.radius import Bracket
from exactlp.robust.verify import Inquiry


def _width(entries: Iterable[Interval], factor: fmpq) -> str | None:
    """The common width, such as ±5%: "" if nothing is uncertain, and None if the widths differ."""
    uncertain = [entry for entry in entries if not entry.certain]
    if not uncertain:
        return ""
    first = uncertain[0]
    if first.mid and all(entry.radius * abs(first.mid) == first.radius * abs(entry.mid) for entry in uncertain):
        return f"±{readable(100 * factor * first.radius / abs(first.mid))}%"
    return f"±{readable(factor * first.radius)}" if all(e.radius == first.radius for e in uncertain) else None


def in_user_terms(model: Model, factor: fmpq) -> str:
    costs = _width((variable.cost for variable in model.variables), factor)
    matrix = _width((entry for row in model.rows for entry in row.terms.values()), factor)
    if costs is None or matrix is None or not (costs or matrix):
        return f"{readable(factor)} times the stated widths"
    return (
        f"{costs} in the costs with {matrix} in the matrix" if costs and matrix and costs != matrix else costs or matrix
    )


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
            "note": inquiry.no_candidate or inquiry.undecided or None,
        }

    def _headline(self) -> list[Block]:
        model, lower, upper = self._inquiry.model, self._lower, self._upper
        if lower is None:
            return ["No radius: the point fails even for the midpoint data."] if upper is not None else []
        robust = f"obust up to {in_user_terms(model, lower)}"
        if upper is None:
            return [f"R{robust}." if self.status == "undecided" else f"No upper limit was found: r{robust}."]
        fails = f"fails at {in_user_terms(model, upper)}"
        factor = f"The intervals can be scaled by a factor between {readable(lower)} and {readable(upper)}."
        if upper <= self._floor and not lower:
            return [f"Radius zero, to this precision: optimal for the midpoint data, but it {fails}.", factor]
        return [f"R{robust}, {fails}.", factor]

    def _report(self) -> list[Block]:
        inquiry = self._inquiry
        if self.status == "no-candidate":
            return [f"No candidate: {inquiry.no_candidate}.", *inquiry.notes]
        stopped = f"Undecided: {inquiry.undecided} before the wanted precision." if inquiry.undecided else ""
        failure = witness_report(inquiry.model, self._witness) if self._witness else []
        return [
            stopped,
            *self._headline(),
            *point_report(inquiry),
            "At the upper end:" * bool(failure),
            *failure,
            *inquiry.notes,
        ]
