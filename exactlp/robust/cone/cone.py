"""From a model and a set of active sides to the cone of moves.

Inactive rows are dropped, and each active inequality gets a slack, so that all rows are equations. A *column* is a
variable that can move, or a slack, turned so that it can rise. Columns 0..pairs-1 can fall as well. The point is
robustly optimal exactly when no d with d_k >= 0 for k >= pairs, and no realisation, have A d = 0 and c·d < 0.

The *halves* z >= 0 are the columns, followed by the falls of the pairs: d_k = z_k - z_(columns + k).
"""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property

from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.model import Model
from exactlp.model.rational import ZERO
from exactlp.model.sides import SideOf
from exactlp.model.vectors import Sparse, transpose


class Cone:
    def __init__(self, model: Model, active: Collection[SideOf]) -> None:
        self.model = model
        blocked = {(side.position, side.sign) for side in active if side.kind == "variable"}
        free = [[sign for sign in (1, -1) if (j, sign) not in blocked] for j in range(len(model.variables))]
        #: (variable, +1 or -1) of each column that is not a slack
        self.moves = [(j, 1) for j, signs in enumerate(free) if len(signs) == 2]
        self.pairs = len(self.moves)
        self.moves += [(j, signs[0]) for j, signs in enumerate(free) if len(signs) == 1]
        #: the model's row for each row here
        self.rows = sorted({side.position for side in active if side.kind == "row"})
        #: midpoints and radii of each row, by column
        self.mid: list[Sparse] = []
        self.radius: list[Sparse] = []
        self.columns = len(self.moves)
        self._fill(active)
        costs = [(model.variables[j].cost, -sign if model.maximize else sign) for j, sign in self.moves]
        slacks = [ZERO] * (self.columns - len(self.moves))
        self.cost_mid = [sign * cost.mid for cost, sign in costs] + slacks
        self.cost_radius = [cost.radius for cost, _ in costs] + slacks
        self.halves = self.columns + self.pairs

    def _fill(self, active: Collection[SideOf]) -> None:
        place = {j: (k, sign) for k, (j, sign) in enumerate(self.moves)}
        known: dict[int, tuple[fmpq, fmpq]] = {}  # readers share one object among equal entries

        def parts(entry: Interval) -> tuple[fmpq, fmpq]:
            known[id(entry)] = found = entry.mid, entry.radius
            return found

        for i in self.rows:
            mids, radii = {}, {}
            for j, entry in self.model.rows[i].terms.items():
                if j in place:
                    (k, sign), (mid, radius) = place[j], known.get(id(entry)) or parts(entry)
                    if mid:
                        mids[k] = mid if sign > 0 else -mid
                    if radius:
                        radii[k] = radius
            if slack := (SideOf("row", i, 1) in active) - (SideOf("row", i, -1) in active):
                mids[self.columns] = fmpq(slack)
                self.columns += 1
            self.mid.append(mids)
            self.radius.append(radii)

    @cached_property
    def uncertain_pairs(self) -> list[int]:
        """The pairs that need a case split: those with an uncertain cost or entry."""
        touched = set().union(*self.radius)
        return [k for k in range(self.pairs) if k in touched or self.cost_radius[k]]

    @cached_property
    def mid_columns(self) -> list[Sparse]:
        return transpose(self.mid, self.columns)

    @cached_property
    def least_cost(self) -> list[fmpq]:
        """Of each half."""
        costs = list(zip(self.cost_mid, self.cost_radius))
        return [mid - radius for mid, radius in costs] + [-mid - radius for mid, radius in costs[: self.pairs]]

    def least_entries(self, i: int, sign: int) -> Sparse:
        """The least entry of each half in sign · (row i)."""
        mids, radii = self.mid[i], self.radius[i]
        entries = {}
        for k in mids | radii:
            mid, radius = sign * mids.get(k, ZERO), radii.get(k, ZERO)
            entries[k] = mid - radius
            if k < self.pairs:
                entries[self.columns + k] = -mid - radius
        return {half: value for half, value in entries.items() if value}

    def worst_cost(self, d: Sparse) -> fmpq:
        return sum((self.cost_mid[k] * value - self.cost_radius[k] * abs(value) for k, value in d.items()), ZERO)

    def net(self, z: list[fmpq]) -> Sparse:
        """The move d, by column, of a vector over the halves."""
        d = {k: z[k] - z[self.columns + k] if k < self.pairs else z[k] for k in range(self.columns)}
        return {k: value for k, value in d.items() if value}

    def direction(self, d: Sparse) -> list[fmpq]:
        """A move in the model's own variables, scaled so that its largest entry is ±1."""
        values = [ZERO] * len(self.model.variables)
        largest = max(abs(value) for k, value in d.items() if k < len(self.moves))
        for k, (j, sign) in enumerate(self.moves):
            if k in d:
                values[j] = sign * d[k] / largest
        return values

    def pair_name(self, k: int) -> str:
        return self.model.variables[self.moves[k][0]].name

    def by_row_name(self, y: Sparse) -> dict[str, fmpq]:
        return {self.model.rows[self.rows[i]].name: y[i] for i in sorted(y)}
