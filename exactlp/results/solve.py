"""What `solve` returns."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from flint import fmpq

from exactlp.linear.conflict import bounds_cross, multipliers
from exactlp.linear.solve import Answer
from exactlp.model.model import Model
from exactlp.model.rational import readable, to_fraction
from exactlp.model.sides import SideOf
from exactlp.proofs.encoding import encode_number
from exactlp.proofs.proof import Proof
from exactlp.results.display import (
    Block,
    Result,
    Table,
    counted,
    exactly,
    fraction,
    fractions,
    label,
    quoted,
    side_dict,
    strings,
    support_table,
)

if TYPE_CHECKING:
    from exactlp.linear.violation import LeastViolation

_SHOWN_MISSES = 5


class SolveResult(Result):
    """The exact answer to an ordinary LP. `proof` is None only when it is undecided.

    For an infeasible LP, `least_violation` is the least sum by which a point within the bounds misses the rows.
    """

    def __init__(
        self,
        model: Model,
        answer: Answer | None,
        proof: Proof | None,
        *,
        irreducible: bool = False,
        note: str = "",
        unreduced: str = "",
        least: LeastViolation | None = None,
        conflict_file: str | None = None,
    ) -> None:
        """`note` names the limit that left it undecided, and `unreduced` the one that left the conflict as it was."""
        self._model, self._answer = model, answer or Answer("infeasible")
        self._note = f"The set was not reduced: {unreduced}." if unreduced else note
        self._least, self._conflict_file = least, conflict_file
        self.least_violation = fraction(least.total if least else None)
        self.status: Literal["optimal", "infeasible", "unbounded", "undecided"] = (
            answer.status if answer else "undecided"
        )
        self.objective = fraction(self._answer.objective)
        self.irreducible = irreducible
        self.proof = proof

    @cached_property
    def point(self) -> dict[str, Fraction] | None:
        """An optimal point; for an unbounded LP, a feasible one."""
        return fractions(self._model.variables, self._answer.point)

    @cached_property
    def duals(self) -> dict[str, Fraction] | None:
        """For each row, the rate at which the optimal value changes as its right-hand side rises."""
        return fractions(self._model.rows, self._answer.duals)

    @cached_property
    def ray(self) -> dict[str, Fraction] | None:
        """For an unbounded LP, a direction that stays feasible and improves."""
        return fractions(self._model.variables, self._answer.ray)

    @property
    def conflict(self) -> list[dict[str, str]] | None:
        """For an infeasible LP, the sides of rows and the bounds that cannot hold together."""
        sides = self._answer.conflict
        return None if sides is None else [side_dict(self._model, side) for side in sides]

    @cached_property
    def _weights(self) -> dict[SideOf, fmpq] | None:
        return multipliers(self._model, self._answer) if self.status == "infeasible" else None

    @property
    def multipliers(self) -> list[dict[str, Any]] | None:
        """The sides of `conflict`, each with a positive `weight`. Written as `<=`, their weighted sum is 0 <= -ε."""
        return self._listed(self._weights, "weight", to_fraction)

    @property
    def violations(self) -> list[dict[str, Any]] | None:
        """The sides that one point of least total violation misses, each with its `violation`."""
        return self._listed(self._least.missed if self._least else None, "violation", to_fraction)

    def _listed(
        self, values: dict[SideOf, fmpq] | None, key: str, number: Callable[[fmpq], Any]
    ) -> list[dict[str, Any]] | None:
        return None if values is None else [side_dict(self._model, s) | {key: number(v)} for s, v in values.items()]

    def to_dict(self) -> dict[str, Any]:
        model, answer = self._model, self._answer
        return {
            "status": self.status,
            "objective": encode_number(answer.objective),
            "point": strings(model.variables, answer.point),
            "duals": strings(model.rows, answer.duals),
            "ray": strings(model.variables, answer.ray),
            "conflict": self.conflict,
            "irreducible": self.irreducible,
            "multipliers": self._listed(self._weights, "weight", str),
            "least_violation": encode_number(self._least.total if self._least else None),
            "violations": self._listed(self._least.missed if self._least else None, "violation", str),
            "note": self._note or None,
        }

    def _report(self) -> list[Block]:
        file = self._conflict_file
        if self.status == "infeasible":
            return [*self._infeasible(), f"The conflict is in {file}, as a model." if file else ""]
        return [*self._otherwise(), f"There is no conflict to write, so {file} was not written." if file else ""]

    def _otherwise(self) -> list[Block]:
        model, answer = self._model, self._answer
        if self.status == "undecided":
            return [f"Undecided: {self._note}."]
        if answer.objective is not None:
            return [
                f"Optimal: {label(model.objective_name)} = {exactly(answer.objective)}",
                support_table(("variable", "value"), model.variables, answer.point),
                support_table(("row", "dual"), model.rows, answer.duals),
            ]
        return [
            f"Unbounded: {quoted(model.objective_name)} improves without limit along this ray from a feasible point.",
            support_table(("variable", "ray"), model.variables, answer.ray),
        ]

    def _infeasible(self) -> list[Block]:
        weights = list((self._weights or {}).items())
        rows = sum(side.kind == "row" for side, _ in weights)
        counts = [counted(count, what) for count, what in ((rows, "row side"), (len(weights) - rows, "bound")) if count]
        blocks: list[Block] = [
            f"Infeasible: {' and '.join(counts)} cannot hold{' together' * (len(weights) > 1)}.",
            Table.of(("kind", "name", "demands", "weight"), weights, lambda w: (*self._demand(w[0]), readable(w[1]))),
            "The set is irreducible: without any one of them, the others can hold." if self.irreducible else self._note,
        ]
        if self._least is not None:
            missed = sorted(self._least.missed.items(), key=lambda item: -item[1])
            header = "row", "demands", "missed by"
            blocks += [
                f"Within the bounds, the least total violation of the rows is {exactly(self._least.total)}. One way:",
                Table.of(header, missed, lambda m: (*self._demand(m[0])[1:], readable(m[1])), _SHOWN_MISSES),
            ]
        elif not bounds_cross(self._model):
            blocks.append(
                "The least total violation is left out. With --irreducible it is sought until the time limit."
            )
        return blocks

    def _demand(self, side: SideOf) -> tuple[str, str, str]:
        item = (self._model.rows if side.kind == "row" else self._model.variables)[side.position]
        end: Any = item.upper if side.sign > 0 else item.lower
        value = str(end) if side.kind == "row" else readable(end)
        return side_dict(self._model, side)["kind"], label(item.name), f"{'<=' if side.sign > 0 else '>='} {value}"
