"""What `find` returns."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from flint import fmpq

from exactlp.model.model import Model
from exactlp.model.rational import approx_text, readable, to_fraction
from exactlp.proofs.encoding import encode_number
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
from exactlp.robust.plans.best import Found
from exactlp.robust.plans.faces import RobustFace


def _listed(texts: list[str]) -> str:
    return ", ".join(texts[:6]) + f", and {len(texts) - 6} more" * (len(texts) > 6) or "none"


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
            "note": self._found.undecided or None,
        }

    def _face_row(self, face: RobustFace) -> tuple[str, ...]:
        model = self._model
        active = [f"{'row ' * (s.kind == 'row')}{s.name(model)} {'high' if s.sign > 0 else 'low'}" for s in face.active]
        values = [f"{v.name} = {readable(value)}" for v, value in zip(model.variables, face.point) if value]
        return str(face.component), _listed(active), _listed(values) if values else "0"

    def _point_report(self, label: str) -> list[Block]:
        if self._cost is None:
            return []
        price = ""
        if self._price is not None and self._nominal is not None:
            share = f" ({approx_text(100 * self._price / abs(self._nominal), 3)}%)" if self._nominal else ""
            price = (
                f"Its price over the nominal optimum of {readable(self._nominal)} is {readable(self._price)}{share}."
            )
        return [
            f"{label} has {self._model.objective_name} = {exactly(self._cost)} at the midpoints.",
            support_table(("variable", "value"), self._model.variables, self._found.point),
            price,
        ]

    def _report(self) -> list[Block]:
        found = self._found
        if self.verdict == "none":
            return ["None: no point stays optimal for all costs and matrix entries in their intervals."]
        if self.verdict == "undecided":
            bound = "" if found.bound is None else f"No robust point is better than {readable(found.bound)}."
            return [f"Undecided: {found.undecided}.", *self._point_report("The best robust point so far"), bound]
        if not self._faces:
            return self._point_report("Found: the best robust point")
        parts = 1 + max(face.component for face in self._faces)
        return [
            f"Found: the robust set is {len(self._faces)} maximal face(s) in {parts} connected component(s).",
            Table.of(("component", "active", "best point (0 elsewhere)"), self._faces, self._face_row),
            *self._point_report("The best of these points"),
        ]
