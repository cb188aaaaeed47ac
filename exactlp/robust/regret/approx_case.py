"""The LP of a case in doubles. It has the rows of `Relaxation`, and keeps its basis from one case to the next."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from flint import fmpq

from exactlp.linear.guide import FloatLP
from exactlp.model.rational import ONE, ZERO, approx_float
from exactlp.robust.cone.approx_cone import power
from exactlp.robust.regret.approx_program import ApproxProgram
from exactlp.robust.regret.case import Case
from exactlp.robust.regret.halves import Fact, Halves


class ApproxCase(ApproxProgram):
    def __init__(self, halves: Halves, fixed: Sequence[Fact]) -> None:
        #: of each row; a pair without a secant has one that bounds nothing
        self.facts = [*fixed, *(Fact(-1, {p: ONE, p + 1: ONE}, ZERO) for p in halves.uncertain_pairs), halves.cutoff]
        super().__init__(halves, self.facts)
        self.limit = np.full(len(halves.moves), np.inf)  # of each half, even if it is fixed to zero
        self._row_of = {p: index for index, p in enumerate(halves.uncertain_pairs, len(fixed))}
        self._first_entry = np.searchsorted(self.row, np.arange(len(self.facts)))
        self._limits: dict[int, Fact] = {}
        self._secants: dict[int, Fact] = {}
        for index in range(len(fixed), len(self.facts)):
            self._set_room(index, math.inf)

    def harmless_rays(self) -> FloatLP:
        """The LP of the rays that lose nothing, without a goal."""
        cutoff_room, self.room[-1] = self.room[-1], 0.0
        guide = self.rays(np.zeros(len(self.unit)))
        self.room[-1] = cutoff_room
        return guide

    def _set_room(self, index: int, room: float) -> None:
        if room != self.room[index]:
            self.room[index] = room
            self.guide.set_sides(index, -math.inf, room)

    def _set_secant(self, pair: int, secant: Fact) -> None:
        index = self._row_of[pair]
        self.facts[index] = secant
        largest = max(secant.terms.values())
        shift = largest.q.bit_length() - largest.p.bit_length()
        self.exponent[index], scale = shift - self.unit[pair], power(shift)
        for offset in (0, 1):
            self.value[self._first_entry[index] + offset] = value = approx_float(secant.terms[pair + offset] * scale)
            self.guide.set_entry(index, pair + offset, value)
        self._set_room(index, approx_float(secant.room * power(self.exponent[index])))

    def load(self, case: Case, cutoff: fmpq | None) -> None:
        """Change only what differs from the last case."""
        for half in self._limits.keys() - case.limits.keys():
            self.limit[half] = math.inf
        for half, limit in case.limits.items():
            if self._limits.get(half) is not limit:
                self.limit[half] = approx_float(limit.room * power(-self.unit[half]))
        for pair in self._secants.keys() - case.secants.keys():
            self._set_room(self._row_of[pair], math.inf)
        for pair, secant in case.secants.items():
            if (known := self._secants.get(pair)) is not secant and known != secant:
                self._set_secant(pair, secant)
        self._limits, self._secants = dict(case.limits), dict(case.secants)
        upper = self.limit.copy()
        upper[list(case.zero)] = 0
        self.set_bounds(self.lower, upper)
        self._set_room(len(self.facts) - 1, self._cutoff_room(cutoff))

    def _cutoff_room(self, cutoff: fmpq | None) -> float:
        return math.inf if cutoff is None else -approx_float(cutoff * power(self.exponent[-1]))
