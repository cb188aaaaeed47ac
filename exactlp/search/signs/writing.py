"""A tree on signs as the steps of a proof, without the cuts that no leaf depends on."""

from __future__ import annotations

from flint import fmpq

from exactlp.proofs.encoding import Json
from exactlp.search.inequalities import Cut, Weights, needed_cuts
from exactlp.search.signs.scope import SignScope
from exactlp.search.signs.system import SignSystem
from exactlp.search.tree import Node


class _Writer:
    def __init__(self, system: SignSystem) -> None:
        self._system, self._rows = system, [system.model.rows[i].name for i in system.rows]
        self.index: dict[int, str] = {}  # of each cut in scope among the proof's lemmas, by its source

    def _combination(self, weights: Weights) -> Json:
        rows, weighted = self._rows, weights.by_source.items()
        return {
            "y": {rows[source]: str(weight) for source, weight in weighted if weight and source < len(rows)},
            "mu": {self.index[source]: str(weight) for source, weight in weighted if source >= len(rows)},
        }

    def divided(self, weights: Weights) -> Json:
        return self._combination(weights) | {"over": str(weights.over)}

    def cut(self, cut: Cut) -> Json:
        """A cut on a pair with one set of weights takes them negated in its second branch."""
        system = self._system
        if cut.split is not None:
            rise, fall = (*map(self._combination, cut.weights), None)[:2]
            return {"lemma": system.name(cut.split), "rise": rise, "fall": fall}
        stated: Json = {"rise": {}, "fall": {}}
        for half, value in cut.inequality.terms.items():
            stated["rise" if system.move(half)[1] > 0 else "fall"][system.name(half)] = str(value)
        if system.scale is not None:
            stated["rise"][system.model.variables[system.scale].name] = str(-cut.inequality.rhs)
        return {"inequality": stated} | self.divided(cut.weights[0])


def written(system: SignSystem, root: Node[SignScope], bound: fmpq) -> list[Json]:
    """The steps that prove this bound, within which every leaf of the tree must be."""
    nodes = list(root.preorder(bound))
    kept, writer, steps = needed_cuts(nodes), _Writer(system), []
    in_scope = {root: 0}
    for node, is_leaf in nodes:
        count = in_scope.pop(node)
        for cut in kept[node]:
            steps.append(writer.cut(cut))
            writer.index[cut.inequality.source] = str(count)
            count += 1
        if is_leaf:
            assert node.bound is not None
            steps.append({"leaf": writer.divided(node.bound.evidence)})
        else:
            steps.append({"split": system.name(node.split)})
            in_scope |= dict.fromkeys(node.children, count)
    return steps
