"""What `solve` returns."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from exactlp.linear.solve import Answer
from exactlp.model.model import Model
from exactlp.model.rational import readable
from exactlp.model.sides import SideOf
from exactlp.proofs.encoding import encode_number
from exactlp.proofs.proof import Proof
from exactlp.results.display import (
    Block,
    Result,
    Table,
    exactly,
    fraction,
    fractions,
    side_dict,
    strings,
    support_table,
)


class SolveResult(Result):
    """The exact answer to an ordinary LP. `proof` is None only when it is undecided."""

    def __init__(
        self, model: Model, answer: Answer | None, proof: Proof | None, *, irreducible: bool = False, note: str = ""
    ) -> None:
        self._model, self._answer, self._note = model, answer or Answer("infeasible"), note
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
            "note": self._note or None,
        }

    def _report(self) -> list[Block]:
        model, answer = self._model, self._answer
        if self.status == "undecided":
            return [f"Undecided: {self._note}."]
        if answer.objective is not None:
            return [
                f"Optimal: {model.objective_name} = {exactly(answer.objective)}",
                support_table(("variable", "value"), model.variables, answer.point),
                support_table(("row", "dual"), model.rows, answer.duals),
            ]
        if answer.ray is not None:
            return [
                f"Unbounded: {model.objective_name} improves without limit along this ray from a feasible point.",
                support_table(("variable", "ray"), model.variables, answer.ray),
            ]
        sides = answer.conflict or []
        rows = sum(side.kind == "row" for side in sides)
        return [
            f"Infeasible: these {rows} row side(s) and {len(sides) - rows} bound(s) cannot hold together.",
            Table.of(("kind", "name", "demands"), sides, self._demand),
            "The set is irreducible: without any one of them, the others can hold." if self.irreducible else self._note,
        ]

    def _demand(self, side: SideOf) -> tuple[str, str, str]:
        item = (self._model.rows if side.kind == "row" else self._model.variables)[side.position]
        end: Any = item.upper if side.sign > 0 else item.lower
        value = str(end) if side.kind == "row" else readable(end)
        return side_dict(self._model, side)["kind"], item.name, f"{'<=' if side.sign > 0 else '>='} {value}"
