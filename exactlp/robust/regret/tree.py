"""The upper end: branch and bound on the signs of the pairs, the case with the greatest bound first.

Every case keeps weights that prove its bound, so the tree is a proof at any time. A case is either tightened, which
narrows the limits and secants of its pairs, or split.
"""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from flint import fmpq

from exactlp.model.rational import ZERO, approx_float
from exactlp.proofs.encoding import Json
from exactlp.robust.regret.anytime import Working
from exactlp.robust.regret.case import Case, Lemma, Step, Weights
from exactlp.robust.regret.explorer import Explorer, Task, Visit
from exactlp.robust.regret.halves import Fact, Halves
from exactlp.robust.regret.tableau import Tableau
from exactlp.robust.regret.writing import Node, written

_BATCH = 8  # pairs that one task tightens
_FEW = 3  # overlaps, up to which splitting is cheaper than tightening
_LEAST = 0.1  # of the mean worth of an overlap, under which a pair is not tightened
_FAIR = 0.7  # a round that leaves more of the gap than this is followed by splits, ...
_SPLITS = 6  # ... so many of them
_CUTS_AT_ONCE = 150
_CUT_ROUNDS = 8
_CUT_ENTRIES = 150_000


@dataclass(eq=False)
class Open:
    """A case at the end of the tree, with what decides its next step."""

    node: Node
    case: Case
    overlaps: dict[int, float] | None = None  # None until its own LP is solved
    tried: set[int] = field(default_factory=set)  # the pairs that this round has tightened
    before: float = math.inf  # the bound when this round began
    splits_left: int = 0  # before tightening is worth another try

    @property
    def value(self) -> float:
        return math.inf if self.node.bound is None else approx_float(self.node.bound.value)


def _size(weights: Weights) -> int:
    """In units of one short number."""
    sample = next(iter(weights.by_position.values()), 0)
    return 3 + len(weights.by_position) * (1 + fmpq(sample).height_bits() // 100)


def _step_size(step: Step) -> int:
    return _size(step.rise) + _size(step.fall) if isinstance(step, Lemma) else _size(step.weights)


def _entries(facts: list[Fact]) -> int:
    return sum(len(fact.terms) for fact in facts)


class Tree:
    def __init__(self, halves: Halves, exact_only: bool) -> None:
        self.halves, self.explorer = halves, Explorer(halves, exact_only)
        case = Case.whole(halves)
        self.root = Node(len(halves.sources), case.steps)
        self._first = Open(self.root, case.copy())
        self._order = itertools.count()
        self._waiting: list[tuple[bool, fmpq, int, Open]] = []
        self._running: set[Open] = set()
        self._push(self._first)
        self._floor = ZERO  # the greatest cutoff that a step relies on
        self.size = sum(map(_step_size, case.steps))  # of the proof
        self.visits = 0
        self.cases = 1

    def _push(self, end: Open) -> None:
        bound = end.node.bound
        heapq.heappush(self._waiting, (bound is not None, -bound.value if bound else ZERO, -next(self._order), end))

    @property
    def upper(self) -> fmpq | None:
        """What `steps` proves. None says that some case has no bound yet."""
        bounds = [end.node.bound for end in (*self._running, *(entry[-1] for entry in self._waiting[:1]))]
        return None if None in bounds else max(self._floor, *(bound.value for bound in bounds if bound))

    def steps(self) -> list[Json]:
        return written(self.halves, self.root)

    def add_cuts(self, working: Working) -> Iterator[None]:
        """Rounds of cuts from the tableau, while the tree is one solved case. Visit that case at each pause."""
        end, explorer, halves = self._first, self.explorer, self.halves
        tableau, untried = Tableau(halves, working()), set(halves.uncertain_pairs)
        for _ in range(_CUT_ROUNDS):
            overlaps = end.overlaps or {}
            pairs = sorted(untried.intersection(overlaps), key=overlaps.__getitem__, reverse=True)
            pairs += sorted(untried.difference(overlaps)) if pairs and len(untried) <= _CUTS_AT_ONCE else []
            case, cuts, budget = end.case.copy(), list(explorer.cuts), working()
            room, until = _CUT_ENTRIES - _entries(cuts), budget.remaining() * 0.8
            for pair in pairs:
                if room <= 0 or budget.remaining() < until:
                    break
                untried.remove(pair)
                if (cut := tableau.cut(case, pair, explorer.relaxation.rigid, budget)) is not None:
                    cuts.append(cut)
                    room -= len(cut.terms)
            if not case.steps:
                break
            self._take_steps(end, case)
            explorer.use(cuts)
            end.overlaps = None
            yield
            self._drop_idle_cuts(_CUT_ENTRIES // 2)
        self._drop_idle_cuts(0)

    def _drop_idle_cuts(self, most_entries: int) -> None:
        cuts, bound = self.explorer.cuts, self.root.bound
        if bound is not None and _entries(cuts) > most_entries:
            self.explorer.use([cut for cut in cuts if cut.position in bound.weights.by_position])

    @property
    def may_stop_a_ray(self) -> bool:
        """Whether the tree is one case without a bound, and tightening has not been tried on all its overlaps."""
        end = self._first
        return not self.root.children and self.root.bound is None and not end.tried.issuperset(end.overlaps or ())

    def _take_steps(self, end: Open, case: Case) -> None:
        end.node.steps += case.steps
        self.size += sum(map(_step_size, case.steps))
        end.case = case.copy()

    def accept(self, end: Open, visit: Visit) -> None:
        self._running.remove(end)
        self._take_steps(end, visit.case)
        known = end.node.bound
        if visit.bound is not None and (known is None or visit.bound.value < known.value):
            end.node.bound = visit.bound
            self.size += _size(visit.bound.weights)
        end.overlaps = visit.overlaps
        self._push(end)

    def next_task(self, lower: fmpq, cutoff: fmpq) -> tuple[Open, Task] | None:
        """The work on the case with the greatest bound, if that exceeds the cutoff. Hand its visit to `accept`."""
        while self._waiting:
            end = self._waiting[0][-1]
            if end.node.bound is not None and end.node.bound.value <= cutoff:
                return None
            heapq.heappop(self._waiting)
            pairs = self._to_tighten(end, approx_float(cutoff))
            if end.overlaps and not pairs:
                self._split(end, max(end.overlaps, key=end.overlaps.__getitem__))
                continue
            if pairs:
                self._floor = max(self._floor, cutoff)
            self._running.add(end)
            self.visits += 1
            look = self.visits % (1 + int(math.sqrt(self.visits) / 3)) == 0
            return end, Task(end.case, lower, cutoff, pairs, look)
        return None

    def _to_tighten(self, end: Open, cutoff: float) -> list[int]:
        """Tightening goes in rounds over the overlaps, for as long as a round closes a fair share of the gap."""
        overlaps = end.overlaps
        if not overlaps or end.splits_left > 0 or (len(overlaps) <= _FEW and end.node.bound is not None):
            return []
        if not end.tried:
            end.before = end.value
        ranked = sorted(overlaps, key=overlaps.__getitem__, reverse=True)
        least = 0.0 if end.node.bound is None else _LEAST * sum(overlaps.values()) / len(overlaps)
        pairs = [pair for pair in ranked if pair not in end.tried and overlaps[pair] >= least][:_BATCH]
        if not pairs:
            end.tried = set()
            if not end.value - cutoff < _FAIR * (end.before - cutoff):
                end.splits_left = _SPLITS
                return []
            end.before, pairs = end.value, ranked[:_BATCH]
        end.tried.update(pairs)
        return pairs

    def _split(self, end: Open, pair: int) -> None:
        node = end.node
        node.pair, node.children = pair, tuple(Node(end.case.size, [], node.bound) for _ in range(2))
        node.bound = None
        self.cases += 1
        for child, zero in zip(node.children, (pair + 1, pair)):
            self._push(Open(child, end.case.copy(zero), splits_left=end.splits_left - 1))
