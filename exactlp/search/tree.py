"""The tree of branch and bound. It is a proof at any time: the bounds at its leaves cover all solutions.

The goal is maximised. A node is *open* until it has children, is fathomed, or has a bound within the cutoff.
"""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from flint import fmpq

S = TypeVar("S")
Order = Literal["depth first", "breadth first", "best first"]


class Bound(NamedTuple):
    """The evidence proves that the goal is at most the value."""

    value: fmpq
    evidence: Any


@dataclass(eq=False, slots=True)
class Node(Generic[S]):
    subproblem: S
    depth: int = 0
    bound: Bound | None = None  # its own, or else its parent's
    fathomed: Any = None  # evidence that closes it whatever the cutoff is
    split: Any = None  # the disjunction, of which each child takes one branch
    children: tuple[Node[S], ...] = ()
    size: int = 0  # of the evidence found at it, in short numbers; a proof may need less

    def improve(self, bound: Bound | None) -> None:
        if bound is not None and (self.bound is None or bound.value < self.bound.value):
            self.bound = bound

    def branch(self, split: object, *subproblems: S) -> tuple[Node[S], ...]:
        self.split, self.children = split, tuple(Node(inner, self.depth + 1, self.bound) for inner in subproblems)
        return self.children

    def within(self, cutoff: fmpq | None) -> bool:
        return cutoff is not None and self.bound is not None and self.bound.value <= cutoff

    def preorder(self, cutoff: fmpq | None = None) -> Iterator[tuple[Node[S], bool]]:
        """Each node, and whether it is a leaf. A node that is within the cutoff needs no subtree, so it is one."""
        stack = [self]
        while stack:
            node = stack.pop()
            is_leaf = not node.children or node.within(cutoff)
            yield node, is_leaf
            if not is_leaf:
                stack += node.children[::-1]

    def leaves(self) -> list[Node[S]]:
        """Those of the subtree that rest on their bounds, in preorder."""
        return [node for node, is_leaf in self.preorder() if is_leaf and node.fathomed is None]


Task = tuple[Node[S], ...]  # open nodes that are visited together, in preorder


def _greatest(nodes: Sequence[Node[S]]) -> fmpq | None:
    values = [node.bound.value for node in nodes if node.bound is not None]
    return max(values) if values and len(values) == len(nodes) else None


def _size(nodes: Sequence[Node[S]]) -> int:
    return sum(inner.size for node in nodes for inner, _ in node.preorder())


def share(nodes: Sequence[Node[S]]) -> float:
    return sum(2.0**-node.depth for node in nodes)


class Tree(Generic[S]):
    """Each leaf is in a task that waits or is taken, or it is pruned, or it is fathomed.

    `cutoff` is the value up to which solutions are of no interest. It must never fall, since pruning is for good.
    """

    def __init__(self, root: Node[S], order: Order, cutoff: fmpq | None = None) -> None:
        self.root, self.cutoff, self._order = root, cutoff, order
        self._serial = itertools.count()
        self._waiting: list[tuple[Any, Task[S]]] = []  # a heap
        self._taken: list[Task[S]] = []
        self._pruned: list[Node[S]] = []  # the one with the greatest bound, once there is any
        self._size = root.size  # of all but the tasks that are taken
        self.nodes = 1
        self.share_open = 1.0  # a node counts half as much as its parent
        self._push((root,))

    def __len__(self) -> int:
        """The number of tasks that are not done."""
        return len(self._waiting) + len(self._taken)

    @property
    def bound(self) -> fmpq | None:
        """What the tree proves now. None says that some leaf has no bound yet, unless the tree `is_fathomed`."""
        waiting = self._waiting[:1] if self._order == "best first" else self._waiting
        tasks = (*self._taken, *(task for _, task in waiting))
        return _greatest([*self._pruned, *(leaf for task in tasks for node in task for leaf in node.leaves())])

    @property
    def is_fathomed(self) -> bool:
        """Whether every leaf is, so that the proof needs no bound."""
        return not len(self) and not self._pruned

    @property
    def size(self) -> int:
        """Of the proof, in short numbers."""
        return self._size + sum(map(_size, self._taken))

    def _push(self, task: Task[S]) -> None:
        serial = next(self._serial)
        key: Any = serial if self._order == "breadth first" else -serial
        if self._order == "best first":
            value = _greatest(task)
            key = value is not None, 0 if value is None else -value, key
        heapq.heappush(self._waiting, (key, task))

    def _push_all(self, tasks: list[Task[S]]) -> None:
        """Among equals, the first of these comes next."""
        for task in tasks if self._order == "breadth first" else reversed(tasks):
            self._push(task)

    def reorder(self, order: Order) -> None:
        tasks = [task for _, task in sorted(self._waiting)]
        self._order, self._waiting = order, []
        self._push_all(tasks)

    def _open_among(self, nodes: Sequence[Node[S]]) -> Task[S]:
        pruned = [node for node in (*self._pruned, *nodes) if node.within(self.cutoff)]
        self._pruned = sorted(pruned, key=lambda node: _greatest([node]) or 0)[-1:]
        return tuple(node for node in nodes if not node.within(self.cutoff))

    def take(self) -> Task[S]:
        """The next task, which must come back through `put`. It is empty if none waits."""
        while self._waiting:
            waited = heapq.heappop(self._waiting)[1]
            task = self._open_among(waited)
            self.share_open -= share(waited) - share(task)
            if task:
                self._taken.append(task)
                self._size -= _size(task)
                return task
        return ()

    def put(self, task: Task[S], *, together: bool = False) -> None:
        """Take back a task, with all that has grown from it. Each open node becomes a task, unless `together`."""
        self._taken.remove(task)
        self._size += _size(task)
        self.nodes += sum(len(inner.children) for node in task for inner, _ in node.preorder())
        left = self._open_among([leaf for node in task for leaf in node.leaves()])
        self.share_open += share(left) - share(task)
        # The shallowest node is likely to hold as much work as all the others.
        tasks = [left[:-1], left[-1:]] if together else [(node,) for node in left]
        self._push_all([task for task in tasks if task])

    def graft(self, task: Task[S], grown: Task[S]) -> None:
        """Make the nodes of a task what their copies have become in another process."""
        for node, copy in zip(task, grown):
            for field in fields(node):
                setattr(node, field.name, getattr(copy, field.name))

    def select(self) -> Node[S] | None:
        """For a search that visits one node at a time: take back the last one, and give the next."""
        for task in tuple(self._taken):
            self.put(task)
        return next(iter(self.take()), None)
