"""Valid inequalities over columns z >= 0, the cuts that derive new ones, and those that hold at a node."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self, TypeVar

from flint import fmpq, fmpz

from exactlp.linear.program import Basis
from exactlp.model.rational import ZERO
from exactlp.model.vectors import Sparse, short_divisor
from exactlp.search.tree import Node

Weight = int | fmpz | fmpq  # an `int` must be short enough for `str`
UNSTATED = -1  # the source of an inequality that no proof gives a weight


class Inequality(NamedTuple):
    """terms·z <= rhs. A proof weighs it through its source: a row of the system, or after those a cut in scope."""

    source: int
    terms: Sparse
    rhs: fmpq = ZERO
    sign: int = 1  # of the weight on the source; a row has one inequality for each sign
    equation: bool = False  # so it takes a weight of either sign


class Weights(NamedTuple):
    """A combination of inequalities: the weight on each source, divided by `over`."""

    by_source: Mapping[int, Weight]
    over: int | fmpz = 1

    @staticmethod
    def of(weighted: Iterable[tuple[Inequality, Weight]], over: int | fmpz = 1) -> Weights:
        """The two inequalities of one row share a weight. Netting them gives an inequality that is no weaker."""
        net: dict[int, Weight] = {}
        for inequality, weight in weighted:
            if (source := inequality.source) != UNSTATED:
                signed = weight if inequality.sign > 0 else -weight
                net[source] = net[source] + signed if source in net else signed
        return Weights(net, over)

    @staticmethod
    def whole(by_source: Sparse) -> Weights:
        """In whole numbers over one divisor, unless that would bloat them."""
        over = short_divisor(by_source.values())
        return Weights({source: weight * over for source, weight in by_source.items()}, over)

    @property
    def size(self) -> int:
        """In short numbers."""
        sample = next(iter(self.by_source.values()), 0)
        return 3 + len(self.by_source) * (1 + fmpq(sample).height_bits() // 100)


class Cut(NamedTuple):
    """A disjunctive cut: in each branch of the split, that branch's weights prove the inequality.

    Without a split there is one branch, and the inequality follows from those in scope.
    """

    inequality: Inequality
    split: Any
    weights: tuple[Weights, ...]

    @property
    def size(self) -> int:
        return sum(weights.size for weights in self.weights)


class Relaxation(NamedTuple):
    """Maximise goal·z over z >= 0 and the inequalities that hold at every node."""

    columns: int
    goal: Sparse
    rows: Sequence[Inequality]  # the system's own
    cuts: Sequence[Inequality] = ()
    upper: dict[int, Inequality] = {}  # z_k <= rhs at the root, by column
    cutoff_row: Inequality | None = None  # -goal·z <= -cutoff, if the proof has such a row; it is not among the `rows`
    #: For a cone, whose right-hand sides are all 0: an equation with a power of two in every column. It picks one point
    #: on each ray, so that the LP has an optimum. The goal has the bound 0, or none.
    norm: Inequality | None = None

    @property
    def inequalities(self) -> list[Inequality]:
        return [*self.rows, *self.cuts, *([self.norm] if self.norm else [])]


@dataclass
class Scope:
    """What holds at a node beyond the relaxation. Nodes and LPs share the maps, so only a fresh `copy` is changed."""

    sources: int  # how many are in scope
    zero: frozenset[int] = frozenset()  # the columns that branching has fixed
    upper: dict[int, Inequality] = field(default_factory=dict)  # z_k <= rhs, by column
    #: -z_k <= rhs, or None, in place of z_k >= 0. Where a column may be negative, a bound is found only exactly.
    lower: dict[int, Inequality | None] = field(default_factory=dict)
    local: dict[Hashable, Inequality] = field(default_factory=dict)  # further rows; a key keeps to the same columns
    cuts: list[Cut] = field(default_factory=list)  # derived at this very node; they are the last sources
    valid_from: fmpq | None = None  # some cut holds only for the solutions whose goal reaches this
    start: Basis | None = None  # the parent's exact basis, which stays dual feasible

    def copy(self) -> Self:
        return replace(self, upper=dict(self.upper), local=dict(self.local), cuts=list(self.cuts))

    def child(self, **changes: Any) -> Self:
        return replace(self, cuts=[], **changes)

    def derive(self, terms: Sparse, rhs: fmpq, split: object, *weights: Weights) -> Inequality:
        """The one way to add a cut."""
        self.cuts.append(Cut(Inequality(self.sources, terms, rhs), split, weights))
        self.sources += 1
        return self.cuts[-1].inequality


S = TypeVar("S", bound=Scope)


def adopt(node: Node[S], scope: S) -> None:
    """Give the node a copy of its scope that has further cuts."""
    node.size += sum(cut.size for cut in scope.cuts[len(node.subproblem.cuts) :])
    node.subproblem = scope


def needed_cuts(nodes: Sequence[tuple[Node[S], bool]]) -> dict[Node[S], list[Cut]]:
    """For each node of a preorder, those of its cuts that the bounds at the leaves depend on."""
    kept: dict[Node[S], list[Cut]] = {}
    wants: dict[Node[S], set[int]] = {}
    for node, is_leaf in reversed(nodes):
        if is_leaf:
            closing: Any = node.fathomed or node.bound  # a Farkas certificate is a bound too
            wanted = set(closing.evidence.by_source)
        else:
            wanted = set().union(*(wants.pop(child) for child in node.children))
        kept[node] = []
        for cut in reversed(node.subproblem.cuts):
            if cut.inequality.source in wanted:
                kept[node].append(cut)
                wanted.update(*(weights.by_source for weights in cut.weights))
        kept[node].reverse()
        wants[node] = wanted
    return kept
