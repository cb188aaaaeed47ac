"""One case of the tree: which halves are zero in it, and what has been proved about the others."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from flint import fmpq, fmpz

from exactlp.model.rational import ONE, ZERO, round_up
from exactlp.model.vectors import Sparse
from exactlp.robust.regret.halves import Fact, Halves

_DIGITS = 5  # of a bound that tightening states


class Weights(NamedTuple):
    """A combination of facts: each position's weight, divided by `over`."""

    by_position: Mapping[int, int | fmpq]
    over: int | fmpz = 1


class Lemma(NamedTuple):
    """The step that joins what holds if a pair does not fall with what holds if it does not rise."""

    pair: int
    rise: Weights
    fall: Weights


class Stated(NamedTuple):
    """The step that states terms·z <= room·t, which the weights prove."""

    terms: Sparse
    room: fmpq
    weights: Weights


Step = Lemma | Stated


@dataclass
class Case:
    size: int  # the next position
    zero: frozenset[int] = frozenset()
    limits: dict[int, Fact] = field(default_factory=dict)  # z_k <= room·t, by half
    secants: dict[int, Fact] = field(default_factory=dict)  # by pair
    steps: list[Step] = field(default_factory=list)  # those made since `copy`; they hold the last positions

    @staticmethod
    def whole(halves: Halves) -> Case:
        """The root, with the variables' own bounds as limits."""
        case = Case(len(halves.sources))
        for half, bound in halves.limits.items():
            if half in halves.partner:
                case._limit(halves, half, bound)
            else:
                case.limits[half] = bound
        for pair in halves.uncertain_pairs:
            case._secant(pair)
        return case

    def copy(self, *zero: int) -> Case:
        return Case(self.size, self.zero.union(zero), dict(self.limits), dict(self.secants))

    def add(self, step: Step, terms: Sparse, room: fmpq) -> Fact:
        self.steps.append(step)
        self.size += 1
        return Fact(self.size - 1, terms, room)

    def tighten(self, halves: Halves, half: int, terms: Sparse, room: fmpq, weights: Weights) -> None:
        """Take in a bound on a half of a pair: `terms` has 1 there, and anything at the other half."""
        room = round_up(room, _DIGITS)
        self._limit(halves, half, self.add(Stated(terms, room, weights), terms, room))
        self._secant(min(half, halves.partner[half]))

    def _limit(self, halves: Halves, half: int, bound: Fact) -> None:
        """Where the half is positive the other one is zero, so the bound holds without that."""
        parts = [Weights({bound.position: 1}), Weights({})]
        step = Lemma(half, *parts) if halves.partner[half] > half else Lemma(half - 1, *parts[::-1])
        self.limits[half] = self.add(step, {half: ONE}, max(bound.room, ZERO))

    def _secant(self, pair: int) -> None:
        """From rise <= U·t and fall <= L·t follows L·rise + U·fall <= U·L·t."""
        rise, fall = self.limits.get(pair), self.limits.get(pair + 1)
        if rise is None or fall is None or not rise.room or not fall.room:
            self.secants.pop(pair, None)
            return
        up, down = round_up(rise.room, _DIGITS), round_up(fall.room, _DIGITS)
        over = up.q.lcm(down.q)
        on_rise, on_fall = down * over, up * over
        step = Lemma(pair, Weights({rise.position: on_rise}), Weights({fall.position: on_fall}))
        self.secants[pair] = self.add(step, {pair: on_rise, pair + 1: on_fall}, up * on_rise)
