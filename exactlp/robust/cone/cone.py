"""The cone of moves from a point, with its entries as midpoints and radii.

Each active inequality has a slack, so all rows are equations. The point is robustly optimal exactly when no d with
d_k >= 0 for k >= pairs, and no realisation, have A d = 0 and c·d < 0.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

from flint import fmpq

from exactlp.model.box import Box
from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Point
from exactlp.model.sides import SideOf, oriented
from exactlp.model.vectors import Sparse, transpose
from exactlp.proofs.encoding import Json
from exactlp.search.signs.system import SignSystem


@dataclass(frozen=True)
class Proved:
    """No move improves. `steps` is the evidence of the proof."""

    method: str
    steps: list[Json]

    @property
    def leaves(self) -> int:
        return sum("leaf" in step for step in self.steps)


@dataclass(frozen=True)
class Refuted:
    """Under some realisation the direction, in the model's variables, stays in the cone and improves."""

    method: str
    direction: list[fmpq]


def normalised(direction: Point) -> list[fmpq]:
    """Scaled so that its largest entry is ±1."""
    largest = max(map(abs, direction))
    return [value and value / largest for value in direction]


class Cone(SignSystem):
    def __init__(self, model: Model, active: Collection[SideOf] | None = None) -> None:
        super().__init__(model, active)
        #: midpoints and radii of each row, by column
        self.mid: list[Sparse] = []
        self.radius: list[Sparse] = []
        self._fill()
        costs = (oriented(model.variables[j].cost, -sign if model.maximize else sign) for j, sign in self.moves)
        self.costs = Box((*costs, *[NOTHING] * len(self.slacks)))
        self.cost_mid, self.cost_radius = self.costs.centre(), [cost.radius for cost in self.costs]

    def _fill(self) -> None:
        place = {j: (k, sign) for k, (j, sign) in enumerate(self.moves)}
        known: dict[int, tuple[fmpq, fmpq]] = {}  # readers share one object among equal entries

        def parts(entry: Interval) -> tuple[fmpq, fmpq]:
            known[id(entry)] = found = entry.mid, entry.radius
            return found

        for i, row in enumerate(self.rows):
            mids, radii = {}, {}
            for j, entry in self.model.rows[row].terms.items():
                if j in place:
                    (k, sign), (mid, radius) = place[j], known.get(id(entry)) or parts(entry)
                    if mid:
                        mids[k] = mid if sign > 0 else -mid
                    if radius:
                        radii[k] = radius
            if i in self.slacks:
                mids[self.slacks[i]] = fmpq(self.sense[i])
            self.mid.append(mids)
            self.radius.append(radii)

    @cached_property
    def mid_columns(self) -> list[Sparse]:
        return transpose(self.mid, self.columns)

    @cached_property
    def least_cost(self) -> list[fmpq]:
        """Of each half."""
        return [cost.lo for cost in self.costs] + [-cost.hi for cost in self.costs[: self.pairs]]

    def direction(self, d: Mapping[int, fmpq]) -> list[fmpq]:
        """A move by column, or by half, in the model's own variables."""
        return normalised(self.net(d))
