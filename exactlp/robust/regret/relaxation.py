"""The LP of a case, in exact arithmetic: the greatest goal·z over its facts, with the pairs free to overlap.

Its duals prove the bound. If no uncertain pair has both halves positive, its solution is a rival, or a ray.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import decide, finish
from exactlp.linear.program import Basis, LinearProgram, Outcome
from exactlp.linear.vertex import Vertex
from exactlp.model.rational import ONE, ZERO, approx_float, common_denominator
from exactlp.model.vectors import Sparse, dense, transpose
from exactlp.robust.cone.steps import combined
from exactlp.robust.regret.case import Case, Weights
from exactlp.robust.regret.halves import Fact, Halves

Ends = list[fmpq | None]
_NO_FACT = Fact(-1, {}, ZERO)


class Move(NamedTuple):
    """A solution of the system, by its variables: to a rival, or a ray."""

    values: list[fmpq]
    gain: fmpq | None  # None for a ray


class Bound(NamedTuple):
    """The weights prove that goal·z <= value·t."""

    value: fmpq
    weights: Weights


class Solved(NamedTuple):
    bound: Bound | None  # None if the LP has none; `z` is then a ray
    z: Sequence[float]
    overlaps: dict[int, float]  # for each uncertain pair that has one, what its overlap is worth
    move: Move | None = None  # only from an exact solution without overlaps


def program(rows: Sequence[Fact], goal: Sparse, lower: Ends, upper: Ends, *, rays: bool = False) -> LinearProgram:
    """Minimise -goal·z at t = 1. With `rays`, at t = 0 and within the unit box."""
    rooms = [ZERO if rays else fact.room for fact in rows]
    if rays:
        lower = [-ONE if end is None else ZERO for end in lower]
        upper = [ONE if end is None else ZERO for end in upper]
    return LinearProgram(
        transpose([fact.terms for fact in rows], len(lower)),
        dense({half: -value for half, value in goal.items()}, len(lower)),
        lower,
        upper,
        [room if fact.equation else None for fact, room in zip(rows, rooms)],
        [*rooms],
    )


def value_of(goal: Sparse, z: Sequence[fmpq]) -> fmpq:
    over = common_denominator(z[half] for half in goal)
    return sum((value * (z[half].p * (over // z[half].q)) for half, value in goal.items() if z[half]), ZERO) / over


def solved_from(lp: LinearProgram, proposed: Basis | None, budget: Budget) -> Outcome:
    return decide(lp, budget) if proposed is None else finish(Vertex(lp, proposed, budget), budget)


class Relaxation:
    """The LP's rows are the system's, the cuts, a secant for each uncertain pair, and last the cutoff."""

    def __init__(self, halves: Halves, cuts: Sequence[Fact]) -> None:
        self.halves, self.fixed = halves, [*halves.rows, *cuts]
        self._basis: Basis | None = None

    @property
    def rigid(self) -> list[int]:
        """The halves on which rounded weights have no margin."""
        return []

    def rows(self, case: Case, cutoff: fmpq | None) -> list[Fact]:
        last = _NO_FACT if cutoff is None else self.halves.cutoff._replace(room=-cutoff)
        return [*self.fixed, *(case.secants.get(pair, _NO_FACT) for pair in self.halves.uncertain_pairs), last]

    def program(self, case: Case, goal: Sparse, cutoff: fmpq | None, *, rays: bool = False) -> LinearProgram:
        size, limits = len(self.halves.moves), case.limits
        upper = [ZERO if k in case.zero else limits[k].room if k in limits else None for k in range(size)]
        return program(self.rows(case, cutoff), goal, [ZERO] * size, upper, rays=rays)

    def greatest_gain(self, case: Case, cutoff: fmpq, budget: Budget) -> Solved:
        """The bound is exact wherever that decides whether it is within the cutoff."""
        return self.exactly(case, self.halves.gain, None, None, budget)

    def greatest(self, case: Case, goal: Sparse, cutoff: fmpq, budget: Budget) -> Solved | None:
        """Over the solutions that gain at least the cutoff. None says that no bound was found."""
        return self.exactly(case, goal, cutoff, None, budget)

    def exactly(self, case: Case, goal: Sparse, cutoff: fmpq | None, proposed: Basis | None, budget: Budget) -> Solved:
        rows, size = self.rows(case, cutoff), len(self.halves.moves)
        lp = self.program(case, goal, cutoff)
        outcome = decide(lp, budget, self._basis) if proposed is None else solved_from(lp, proposed, budget)
        self._basis = outcome.basis
        if outcome.status == "infeasible":
            outcome = decide(_shrinking(lp), budget)
        z = outcome.ray or outcome.x
        y = {index: -value for index, value in enumerate(outcome.y) if value}
        bound = None if outcome.status == "unbounded" else _bound(case, rows, goal, y)
        overlaps = self._overlaps(z, y)
        values = [approx_float(value) for value in z[:size]]
        if overlaps or cutoff is not None or (len(z) > size and bound is not None):
            return Solved(bound, values, overlaps)
        return Solved(bound, values, {}, Move(self.halves.net(z), None if bound is None else bound.value))

    def _overlaps(self, z: list[fmpq], y: Sparse) -> dict[int, float]:
        halves = self.halves
        both = {p: size for p in halves.uncertain_pairs if (size := min(z[p], z[p + 1]))}
        used = {index: weight for index, weight in y.items() if index < len(halves.rows)}
        worth = {}
        for p, size in both.items():
            price = halves.gain.get(p, ZERO) + halves.gain.get(p + 1, ZERO)
            for index, weight in used.items():
                price -= weight * (halves.rows[index].terms.get(p, ZERO) + halves.rows[index].terms.get(p + 1, ZERO))
            worth[p] = approx_float(size * price)
        return worth


def _shrinking(lp: LinearProgram) -> LinearProgram:
    """An infeasible LP with its sides and bounds, times t, for any t in [0, 1]. Its duals are a bound of at most 0."""
    size, m = len(lp.columns), len(lp.row_upper)
    limited = [(k, end) for k, end in enumerate(lp.upper) if end]
    columns = [dict(column) for column in lp.columns]
    scale = {i: -room for i, room in enumerate(lp.row_upper) if room}
    for index, (k, end) in enumerate(limited):
        columns[k][m + index], scale[m + index] = ONE, -end
    return LinearProgram(
        [*columns, scale],
        [*lp.cost, ZERO],
        [ZERO] * (size + 1),
        [*(ZERO if end == 0 else None for end in lp.upper), ONE],
        [*(None if end is None else ZERO for end in lp.row_lower), *[None] * len(limited)],
        [ZERO] * (m + len(limited)),
    )


def _bound(case: Case, rows: list[Fact], goal: Sparse, y: Sparse) -> Bound:
    """Complete the rows' weights with those of the limits."""
    y = {index: weight for index, weight in y.items() if index < len(rows) and rows[index] is not _NO_FACT}
    over = common_denominator(y.values())
    y = {index: weight * over for index, weight in y.items()}
    sums = combined(y, [fact.terms for fact in rows])
    weighted = [(rows[index], weight) for index, weight in y.items()]
    for half in (sums.keys() | goal.keys()) - case.zero:
        if (lack := goal.get(half, ZERO) * over - sums.get(half, ZERO)) > 0:
            weighted.append((case.limits[half], lack))
    value = sum((fact.room * weight for fact, weight in weighted), ZERO) / over
    return Bound(value, Weights({fact.position: weight for fact, weight in weighted}, over))
