"""The set of possible data, with its support function: the greatest value of a linear form over the set."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.vectors import Sparse, inner


class Box(tuple[Interval, ...]):
    """Uncertain numbers, each anywhere in its own interval: the parameters of a model, or its costs."""

    __slots__ = ()

    @staticmethod
    def at(values: Iterable[fmpq]) -> Box:
        return Box(map(Interval.exactly, values))

    def support(self, direction: Mapping[int, fmpq]) -> fmpq:
        """The greatest direction·ξ."""
        return inner([self[k].furthest(rate) for k, rate in direction.items()], direction.values())

    def least(self, direction: Mapping[int, fmpq]) -> fmpq:
        return -self.support({k: -rate for k, rate in direction.items()})

    def span(self, direction: Mapping[int, fmpq]) -> Interval:
        return Interval(self.least(direction), self.support(direction))

    def centre(self) -> list[fmpq]:
        return [within.mid for within in self]

    def maximiser(self, direction: Mapping[int, fmpq]) -> list[fmpq]:
        """Data that attain the support, and leave their midpoints only for that."""
        return [within.furthest(direction[k]) if direction.get(k) else within.mid for k, within in enumerate(self)]

    def replacing(self, ranges: Mapping[int, Interval]) -> Box:
        return Box(ranges.get(k, within) for k, within in enumerate(self))

    def divided(self, k: int, at: fmpq) -> tuple[Box, Box]:
        lo, hi = self[k]
        return self.replacing({k: Interval(lo, at)}), self.replacing({k: Interval(at, hi)})


def least_entries(terms: Mapping[int, Interval], parts: Mapping[int, Sequence[tuple[int, int]]], sign: int) -> Sparse:
    """The least sign·(a·x) over the terms' intervals, which is linear in parts of x that have one sign each.

    `parts` gives each variable that matters its parts z_k >= 0, as (k, +1 or -1). The variable is the sum of ±z_k.
    """
    least = {}
    for j, (lo, hi) in terms.items():
        for k, turn in parts.get(j, ()):
            if value := lo if turn == sign else -hi:
                least[k] = value
    return least
