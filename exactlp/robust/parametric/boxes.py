"""A tree of boxes that covers the parameters' ranges, and its steps in a proof."""

from __future__ import annotations

from dataclasses import dataclass, field

from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.model import Box, Model
from exactlp.proofs.encoding import Json


@dataclass(eq=False)
class BoxNode:
    """It is open until it is divided, or closed by the ties and steps of its system."""

    box: Box
    step: Json = None
    parts: list[BoxNode] = field(default_factory=list)

    def close(self, ties: list[Json], steps: list[Json]) -> None:
        self.step, self.parts = {"ties": ties, "steps": steps}, []

    def divide(self, model: Model, k: int, at: fmpq) -> list[BoxNode]:
        lo, hi = self.box[k]
        self.step = {"divide": model.parameters[k].name, "at": str(at)}
        self.parts = [
            BoxNode((*self.box[:k], part, *self.box[k + 1 :])) for part in (Interval(lo, at), Interval(at, hi))
        ]
        return self.parts

    def steps(self) -> list[Json]:
        """Of the whole tree, in preorder."""
        steps, stack = [], [self]
        while stack:
            node = stack.pop()
            steps.append(node.step)
            stack += node.parts[::-1]
        return steps
