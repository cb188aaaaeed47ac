"""A tree of cases as the steps of a proof, without the lemmas that no leaf depends on."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from flint import fmpq

from exactlp.model.rational import ZERO
from exactlp.proofs.encoding import Json
from exactlp.robust.regret.case import Lemma, Step, Weights
from exactlp.robust.regret.halves import Halves
from exactlp.robust.regret.relaxation import Bound
from exactlp.robust.regret.system import SCALE


@dataclass(eq=False)
class Node:
    """The steps of a case, and then its leaf or its split."""

    start: int  # the position of its first step
    steps: list[Step] = field(default_factory=list)
    bound: Bound | None = None
    pair: int = -1
    children: tuple[Node, ...] = ()  # where the pair does not fall, and where it does not rise


def _preorder(root: Node) -> Iterator[Node]:
    stack = [root]
    while stack:
        yield (node := stack.pop())
        stack += node.children[::-1]


def _needed(root: Node) -> dict[Node, list[int]]:
    """For each node, the positions of those of its steps that matter."""
    kept: dict[Node, list[int]] = {}
    wants: dict[Node, set[int]] = {}
    for node in reversed(list(_preorder(root))):
        wanted = set().union(*(wants.pop(child) for child in node.children))
        if node.bound is not None and not node.children:
            wanted.update(node.bound.weights.by_position)
        kept[node] = []
        for position, step in reversed(list(enumerate(node.steps, node.start))):
            if position in wanted:
                wanted.remove(position)
                kept[node].append(position)
                for weights in (step.rise, step.fall) if isinstance(step, Lemma) else (step.weights,):
                    wanted.update(weights.by_position)
        wants[node] = wanted
    return kept


class _Writer:
    def __init__(self, halves: Halves) -> None:
        self.halves = halves
        self.index: dict[int, str] = {}  # of each lemma in scope, by its position

    def combination(self, weights: Weights) -> Json:
        """The two inequalities of one row share a weight. Netting them can only raise each least value."""
        sources, mu = self.halves.sources, {}
        y: dict[str, int | fmpq] = {}
        for position, weight in weights.by_position.items():
            if position >= len(sources):
                mu[self.index[position]] = str(weight)
            else:
                name, sign = sources[position]
                y[name] = y.get(name, 0) + sign * weight
        return {"y": {name: str(weight) for name, weight in y.items() if weight != 0}, "mu": mu}

    def divided(self, weights: Weights) -> Json:
        return self.combination(weights) | {"over": str(weights.over)}

    def step(self, step: Step) -> Json:
        halves = self.halves
        if isinstance(step, Lemma):
            rise, fall = self.combination(step.rise), self.combination(step.fall)
            return {"lemma": halves.name(step.pair), "rise": rise, "fall": fall}
        stated = {
            word: {halves.name(half): str(value) for half, value in step.terms.items() if halves.moves[half][1] == sign}
            for word, sign in (("rise", 1), ("fall", -1))
        }
        stated["rise"][SCALE] = str(ZERO - step.room)
        return {"inequality": stated} | self.divided(step.weights)


def written(halves: Halves, root: Node) -> list[Json]:
    """Every case at the end of the tree must have a bound."""
    kept, writer, steps = _needed(root), _Writer(halves), []
    in_scope = {root: 0}
    for node in _preorder(root):
        count = in_scope.pop(node)
        for position in reversed(kept[node]):
            steps.append(writer.step(node.steps[position - node.start]))
            writer.index[position] = str(count)
            count += 1
        if node.children:
            steps.append({"split": halves.name(node.pair)})
            in_scope |= dict.fromkeys(node.children, count)
        else:
            assert node.bound is not None
            steps.append({"leaf": writer.divided(node.bound.weights)})
    return steps


def from_cone(steps: list[Json]) -> list[Json]:
    """The steps that prove a point robust, in the names of its system of regret: they prove a regret of 0."""

    def renamed(key: str, value: Json) -> Json:
        if key in ("split", "lemma"):
            return f"move {value}"
        if key == "y":
            return {f"row {name}": weight for name, weight in value.items()}
        if key == "inequality":
            return {word: {f"move {name}": a for name, a in terms.items()} for word, terms in value.items()}
        if key in ("leaf", "rise", "fall") and value is not None:
            return {inner: renamed(inner, part) for inner, part in value.items()}
        return value

    return [{key: renamed(key, value) for key, value in step.items()} for step in steps]
