"""The system of regret as linear inequalities in the halves z >= 0 of its variables.

Each row gives an inequality for each of its ends, with every entry at its least: terms·z <= room·t, where t is the
scale. At t = 1, a solution in which no pair both rises and falls is a rival, and it gains `gain`·z.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.model import Model
from exactlp.model.rational import ZERO
from exactlp.model.vectors import Sparse
from exactlp.robust.regret.system import GAIN, SCALE


class Fact(NamedTuple):
    """terms·z <= room·t. The checker's own version has no smaller coefficient, so what follows here follows there."""

    position: int  # among the system's inequalities and then the lemmas in scope
    terms: Sparse
    room: fmpq
    equation: bool = False  # so its weight may have either sign


class Halves:
    def __init__(self, system: Model) -> None:
        self.system = system
        self._scale = system.variable_index[SCALE]
        #: (variable, +1 or -1) of each half. The fall of a pair follows its rise.
        self.moves = [
            (j, sign)
            for j, variable in enumerate(system.variables)
            for sign, bound in ((1, variable.upper), (-1, variable.lower))
            if bound is None and j != self._scale
        ]
        self.of_variable: dict[int, list[int]] = {}
        for half, (j, _) in enumerate(self.moves):
            self.of_variable.setdefault(j, []).append(half)
        #: the rise of each pair
        self.pairs = [both[0] for both in self.of_variable.values() if len(both) == 2]
        self.partner = {p: p + 1 for p in self.pairs} | {p + 1: p for p in self.pairs}
        costs = {j: variable.cost for j, variable in enumerate(system.variables)}
        self.gain = {half: -cost for half, cost in self._least(costs, 1).items()}
        #: the row and the sign of its weight, by the position of an inequality
        self.sources: list[tuple[str, int]] = []
        #: the inequalities: those on one half, by that half, and the others
        self.limits: dict[int, Fact] = {}
        self.rows: list[Fact] = []
        uncertain = {j for j, cost in costs.items() if not cost.certain}
        for row in system.rows:
            loose = [j for j, entry in row.terms.items() if not entry.certain]
            uncertain.update(loose)
            signs = [sign for sign, end in ((1, row.upper), (-1, row.lower)) if end is not None]
            equation = len(signs) == 2 and not loose
            for sign in signs[:1] if equation else signs:
                self._add(row.name, row.terms, sign, equation)
        #: the pairs whose halves must not both be positive
        self.uncertain_pairs = [p for p in self.pairs if self.moves[p][0] in uncertain]

    def _least(self, terms: dict[int, Interval], sign: int) -> Sparse:
        least = {}
        for j, (lo, hi) in terms.items():
            for half in self.of_variable.get(j, ()):
                if value := lo if self.moves[half][1] == sign else -hi:
                    least[half] = value
        return least

    def _add(self, name: str, terms: dict[int, Interval], sign: int, equation: bool) -> None:
        on_scale = terms.get(self._scale)
        room = ZERO if on_scale is None else -on_scale.lo if sign > 0 else on_scale.hi
        fact = Fact(len(self.sources), self._least(terms, sign), room, equation)
        self.sources.append((name, sign))
        if name == GAIN:
            self.cutoff = fact  # its room is -R
        elif (half := self._limited(fact)) is not None:
            self.limits[half] = fact
        elif fact.terms or fact.room < 0:
            self.rows.append(fact)

    def _limited(self, fact: Fact) -> int | None:
        """The half of an inequality that is a plain bound on one variable, if it has none yet."""
        if fact.equation or fact.room < 0 or len(fact.terms) > 2:
            return None
        for half in fact.terms.keys() - self.limits.keys():
            plain = {half: 1, self.partner[half]: -1} if half in self.partner else {half: 1}
            if fact.terms == plain:
                return half
        return None

    def name(self, half: int) -> str:
        return self.system.variables[self.moves[half][0]].name

    def net(self, z: Sequence[fmpq]) -> list[fmpq]:
        """The values of the system's variables."""
        values = [ZERO] * len(self.system.variables)
        for (j, sign), value in zip(self.moves, z):
            if value:
                values[j] += sign * value
        return values
