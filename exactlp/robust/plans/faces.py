"""The whole robust set (sections 2.3 and 4.5 of the paper), as its maximal faces.

The search ends in *pieces*: sets of sides whose being active makes any robustly feasible point robust. The closure of
a piece adds the sides that are then active anyway. A piece lies in another exactly when its closure holds the
other's, so the least closures are the maximal faces.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.model.model import Model
from exactlp.model.sides import SideOf, permanent_sides
from exactlp.proofs.encoding import Json, encode_vector
from exactlp.proofs.proof import Proof
from exactlp.robust.all_plans import certify_all_plans
from exactlp.robust.cone.cone import Proved
from exactlp.robust.feasibility import Activity
from exactlp.robust.plans.search import Plans, PlanSearch, Sides
from exactlp.robust.region import Best
from exactlp.search.tree import Node


class RobustFace(NamedTuple):
    active: list[SideOf]  # without the sides of equations and fixed variables
    point: list[fmpq]  # the one of best midpoint cost
    component: int


@dataclass(eq=False)
class _Piece:
    active: Sides
    best: Best
    implied: dict[SideOf, Best]  # the other sides of the closure, each with the weights that show it

    @property
    def closure(self) -> Sides:
        return self.active.union(self.implied)


class _FaceSearch(PlanSearch):
    def __init__(self, model: Model, budget: Budget) -> None:
        super().__init__(model, "breadth first", budget)
        self.permanent = permanent_sides(model)
        self.pieces: list[_Piece] = []

    def run(self) -> None:
        """Breadth first, so that large pieces come before those inside them."""
        while node := self.tree.select():
            self.budget.check()
            self.budget.report(f"{len(self.pieces):,} robust pieces so far, {len(self.tree):,} nodes open")
            active, inactive = node.subproblem
            node.fathomed = next((piece for piece in self.pieces if piece.active <= active), None)
            if node.fathomed is None and not self.propagate(node, 0) and (best := self.solve(node)).status == "optimal":
                outcome = self.judge(active | self.permanent, inactive)
                if isinstance(outcome, Proved):
                    node.fathomed = _Piece(active, best, self._implied(active, best))
                    self.pieces.append(node.fathomed)
                else:
                    self.branch(node, outcome, self.blockers(outcome))

    def _implied(self, active: Sides, best: Best) -> dict[SideOf, Best]:
        implied, suspects = {}, Activity(self.model, best.point).active - active - self.permanent
        for side in sorted(suspects):
            if side in suspects:
                least = self.region.best(active, self.budget, best.basis, goal=side)
                if least.status == "optimal" and least.value >= self.ends[side].lo:
                    implied[side] = least
                elif least.status == "optimal":
                    suspects &= Activity(self.model, least.point).active
        return implied

    def maximal(self) -> list[_Piece]:
        kept: list[_Piece] = []
        for piece in sorted(self.pieces, key=lambda piece: len(piece.closure)):
            if not any(other.closure <= piece.closure for other in kept):
                kept.append(piece)
        return sorted(kept, key=lambda piece: (piece.best.value, sorted(piece.closure)))

    def components(self, faces: list[_Piece]) -> list[int]:
        """Two faces touch if some point has the sides of both active."""
        labels = list(range(len(faces)))
        for a, face in enumerate(faces):
            self.budget.report(f"grouping the faces: {a:,} of {len(faces):,}")
            for b in range(a):
                both = face.closure | faces[b].closure
                if labels[a] != labels[b] and self.region.best(both, self.budget).status != "infeasible":
                    keep, drop = sorted((labels[a], labels[b]))
                    labels = [keep if label == drop else label for label in labels]
        names = {label: number for number, label in enumerate(dict.fromkeys(labels))}
        return [names[label] for label in labels]


def find_faces(model: Model, budget: Budget) -> tuple[list[RobustFace], Proof]:
    search = _FaceSearch(model, budget)
    search.run()
    faces, proofs = search.maximal(), []
    for face in faces:
        proved = search.judge(face.closure | search.permanent)
        assert isinstance(proved, Proved)
        proofs.append(proved)

    def close(node: Node[Plans]) -> list[Json]:
        """Split on each side that the face has and the node lacks. Where it is not active, there is no point."""
        piece = node.fathomed
        index = next(index for index, face in enumerate(faces) if face.closure <= piece.closure)
        lacking = sorted(faces[index].closure - node.subproblem.active)
        refuted = [{"implied": {"side": s.key(model), "weights": piece.implied[s].weights(model)}} for s in lacking]
        return [*({"split": side.key(model)} for side in lacking), {"face": str(index)}, *refuted[::-1]]

    listed = [
        {"active": [side.key(model) for side in sorted(face.closure)], "point": encode_vector(model, face.best.point)}
        for face in faces
    ]
    evidence = search.evidence(proofs, None, close)
    proof = certify_all_plans(model, {"kind": "faces", "faces": listed}, evidence, budget)
    numbers = search.components(faces)
    return [RobustFace(sorted(face.closure), face.best.point, n) for face, n in zip(faces, numbers)], proof
