"""The disjunction that a parameter lies in the lower or in the upper part of its range."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

from flint import fmpq

from exactlp.errors import LimitReached
from exactlp.model.box import Box
from exactlp.model.model import Model
from exactlp.proofs.encoding import Json
from exactlp.search.tree import Node, Tree

MOST_BOXES = 20_000
_NARROWEST = fmpq(1, 2**40)  # of a parameter's range

S = TypeVar("S")


class Division(NamedTuple):
    parameter: int
    at: fmpq


def bisection(whole: Box, box: Box, weights: Mapping[int, int]) -> Division | None:
    """In the middle of the range with the greatest weighted share of the whole. None if all are too narrow."""
    shares = {k: box[k].radius / whole[k].radius for k in sorted(weights) if not box[k].certain}
    scores = {k: share * weights[k] for k, share in shares.items() if share >= _NARROWEST}
    return Division(k := max(scores, key=scores.__getitem__), box[k].mid) if scores else None


def check_size(tree: Tree[S]) -> None:
    if tree.nodes > MOST_BOXES:
        raise LimitReached(f"{MOST_BOXES:,} parts of the parameters' ranges did not settle it")


def written(model: Model, root: Node[S], bound: fmpq | None, closing: Callable[[Node[S]], Json]) -> list[Json]:
    """The list of boxes that proves the bound. `closing` gives the ties and the steps of a leaf."""
    return [
        closing(node) if is_leaf else {"divide": model.parameters[node.split.parameter].name, "at": str(node.split.at)}
        for node, is_leaf in root.preorder(bound)
    ]
