"""A system with signs to split: a model's moves from a point, as linear inequalities in nonnegative halves.

Inactive rows are dropped. A *column* is a variable that can move, or the slack of an active inequality, turned so that
it can rise. Columns 0..pairs-1 can fall as well. The *halves* z >= 0 are the columns, followed by the falls of those
*pairs*: the move is d_k = z_k - z_(columns + k).

With every entry at its least, a row is linear in the halves. A solution of those inequalities is a move that some data
admit if it is *complementary*: no pair with an uncertain entry has both of its halves positive.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from exactlp.model.box import least_entries
from exactlp.model.interval import NOTHING
from exactlp.model.model import Model
from exactlp.model.rational import ZERO
from exactlp.model.sides import SideOf, sides_of
from exactlp.model.vectors import Sparse
from exactlp.search.inequalities import Inequality


class Move(NamedTuple):
    """A complementary solution, by the model's variables."""

    values: list[fmpq]
    gain: fmpq | None  # None for a ray


class SignSystem:
    """Without `active`, all sides are. A `scale` is a variable that stands at 1, so its terms are right-hand sides.

    A cone has no scale. Its inequalities get slacks, as in the checker, since a cut can be tight on those.
    """

    def __init__(self, model: Model, active: Collection[SideOf] | None = None, scale: int | None = None) -> None:
        self.model, self.scale = model, scale
        active = {side for side, _ in sides_of(model)} if active is None else active
        blocked = {(side.position, side.sign) for side in active if side.kind == "variable"}
        free = [[s for s in (1, -1) if (j, s) not in blocked and j != scale] for j in range(len(model.variables))]
        #: (variable, +1 or -1) of each column that is not a slack
        self.moves = [(j, 1) for j, signs in enumerate(free) if len(signs) == 2]
        self.pairs = len(self.moves)
        self.moves += [(j, signs[0]) for j, signs in enumerate(free) if len(signs) == 1]
        #: the model's row for each row here, which is its source
        self.rows = sorted({side.position for side in active if side.kind == "row"})
        #: of each row here: +1 if only its upper side is active, -1 if only its lower one, and 0 if both
        self.sense = [(SideOf("row", i, 1) in active) - (SideOf("row", i, -1) in active) for i in self.rows]
        with_slack = [i for i, sense in enumerate(self.sense) if sense and scale is None]
        #: the column of each row's slack, whose entry is the row's sense
        self.slacks = {i: k for k, i in enumerate(with_slack, len(self.moves))}
        self.columns = len(self.moves) + len(self.slacks)
        self.halves = self.columns + self.pairs

    def fall(self, pair: int) -> int:
        """The pair's rise is the half with the pair's own number."""
        return self.columns + pair

    def other(self, half: int) -> int | None:
        """The other half of a pair."""
        return half + self.columns if half < self.pairs else half - self.columns if half >= self.columns else None

    def move(self, half: int) -> tuple[int, int]:
        """The variable of a half that is no slack, and +1 or -1."""
        return self.moves[half] if half < self.columns else (self.moves[half - self.columns][0], -1)

    def name(self, half: int) -> str:
        return self.model.variables[self.move(half)[0]].name

    @cached_property
    def halves_of(self) -> dict[int, tuple[tuple[int, int], ...]]:
        """For each variable that can move, its halves with their signs."""
        moves = enumerate(self.moves)
        return {j: ((k, 1), (self.fall(k), -1)) if k < self.pairs else ((k, sign),) for k, (j, sign) in moves}

    @cached_property
    def uncertain_pairs(self) -> list[int]:
        """The pairs that may need a split: those with an uncertain cost or entry."""
        uncertain = {j for j, variable in enumerate(self.model.variables) if not variable.cost.certain}
        for i in self.rows:
            uncertain.update(j for j, (lo, hi) in self.model.rows[i].terms.items() if lo is not hi and lo != hi)
        return [k for k in range(self.pairs) if self.moves[k][0] in uncertain]

    @cached_property
    def gain(self) -> Sparse:
        """The most that each half can improve the objective."""
        costs = dict(enumerate(variable.cost for variable in self.model.variables))
        return {k: -cost for k, cost in least_entries(costs, self.halves_of, -1 if self.model.maximize else 1).items()}

    def inequality(self, i: int, sign: int) -> Inequality:
        """Row i times the sign, with every entry at its least."""
        terms = self.model.rows[self.rows[i]].terms
        least = least_entries(terms, self.halves_of, sign)
        if i in self.slacks:
            least[self.slacks[i]] = fmpq(sign * self.sense[i])
        on_scale = NOTHING if self.scale is None else terms.get(self.scale, NOTHING)
        return Inequality(i, least, -sign * on_scale.furthest(-sign), sign)

    @cached_property
    def inequalities(self) -> list[Inequality]:
        """A row that holds with equality gives two, or one equation if it is certain."""
        found, mirrored = [], []
        for i, (row, sense) in enumerate(zip(self.rows, self.sense)):
            terms = self.model.rows[row].terms
            if sense and i not in self.slacks:
                found.append(self.inequality(i, sense))
            elif all(entry.certain for j, entry in terms.items() if j in self.halves_of or j == self.scale):
                found.append(self.inequality(i, 1)._replace(equation=True))
            else:
                found.append(self.inequality(i, 1))
                mirrored.append(self.inequality(i, -1))
        return found + mirrored

    def net(self, z: Mapping[int, fmpq] | Iterable[fmpq]) -> list[fmpq]:
        """The values of the model's variables, from those of the halves or of the columns."""
        values = [ZERO] * len(self.model.variables)
        for half, value in z.items() if isinstance(z, Mapping) else enumerate(z):
            if value and (half < len(self.moves) or self.columns <= half < self.halves):
                j, sign = self.move(half)
                values[j] += sign * value
        return values

    def joined(self, pair: int, rising: Sparse, falling: Sparse) -> Sparse:
        """The terms that hold anyway, of those that hold if the pair does not fall, and if it does not rise."""
        terms = {half: min(rising.get(half, ZERO), falling.get(half, ZERO)) for half in rising | falling}
        terms |= {pair: rising.get(pair, ZERO), self.fall(pair): falling.get(self.fall(pair), ZERO)}
        return {half: value for half, value in terms.items() if value}
