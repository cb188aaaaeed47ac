"""The cuts on which every method rests its proof of robust optimality, and the proof that has one leaf.

For a pair p and weights y on the rows, put t = yᵀA^c and s = |y|ᵀA^Δ. The combinations y and -y give the *lemma*

    α·z <= 0,   with α = t_p - s_p at both halves of p, and α = -|t_k| - s_k at the halves of each other column k.

With y a row of an inverse of the midpoint basis, it bounds |d_p| by the size of the other moves.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from flint import fmpq, fmpq_mat

from exactlp.budget import Budget
from exactlp.model.rational import ZERO, common_denominator
from exactlp.model.vectors import Sparse, add_multiple, sparse
from exactlp.robust.cone.cone import Cone, Proved
from exactlp.search.correction import without_denominators
from exactlp.search.inequalities import Cut, Weights
from exactlp.search.signs.scope import SignScope
from exactlp.search.signs.system import SignSystem
from exactlp.search.signs.writing import written
from exactlp.search.tree import Bound, Node


def as_matrix(rows: Sequence[Sparse], width: int) -> fmpq_mat:
    matrix = fmpq_mat(len(rows), width)
    for i, row in enumerate(rows):
        for k, value in row.items():
            matrix[i, k] = value
    return matrix


def product(weights: Sparse, rows: Sequence[Sparse], budget: Budget) -> Sparse:
    """Σ weights_i · rows_i, which may hold zeros."""
    total: Sparse = {}
    for i, weight in weights.items():
        budget.check()
        add_multiple(total, weight, rows[i])
    return total


def spread(cone: Cone, y: Sparse, budget: Budget) -> Sparse:
    """|y|ᵀA^Δ."""
    return product({i: abs(value) for i, value in y.items()}, cone.radius, budget)


def charges(lemmas: Sequence[Cut], mu: Sparse, budget: Budget) -> Sparse:
    """μᵀα, with μ by the lemmas' places in the list."""
    return product(mu, [lemma.inequality.terms for lemma in lemmas], budget)


def _products(weights: list[Sparse], rows: list[Sparse], width: int, budget: Budget) -> Iterable[Sparse]:
    """`product` for each of the weights, as one FLINT product where the data are small and dense."""
    work = sum(len(rows[i]) for y in weights for i in y)
    if work > 2 * len(weights) * width and len(weights) * len(rows) * width < 2e7:
        return map(sparse, (as_matrix(weights, len(rows)) * as_matrix(rows, width)).table())
    return (product(y, rows, budget) for y in weights)


def lemmas_from(cone: Cone, weights: Sequence[tuple[int, Sparse]], budget: Budget) -> list[Cut]:
    """One lemma for each (pair, y). Each y is first scaled to whole numbers."""
    whole = []
    for _, y in weights:
        budget.check()
        whole.append(without_denominators(y))
    sizes = [{i: abs(value) for i, value in y.items() if cone.radius[i]} for y in whole]
    mids, radii = _products(whole, cone.mid, cone.columns, budget), _products(sizes, cone.radius, cone.columns, budget)
    scope = SignScope(len(cone.rows))
    for (pair, _), y, t, s in zip(weights, whole, mids, radii):
        budget.check()
        alpha = {k: value if k == pair or value < 0 else -value for k, value in t.items()}
        add_multiple(alpha, -1, s)
        alpha = {k: value for k, value in alpha.items() if value}
        alpha |= {cone.fall(k): value for k, value in alpha.items() if k < cone.pairs}
        scope.derive(alpha, ZERO, pair, Weights(y))
    return scope.cuts


def holds(cone: Cone, lemmas: Sequence[Cut], y: Sparse, mu: Sparse, budget: Budget) -> bool:
    """Whether the combination is a leaf with no half fixed."""
    over = common_denominator(y.values())  # keeps the long gcds out of the sums
    y = {i: value * over for i, value in y.items()}
    t, s, g = product(y, cone.mid, budget), spread(cone, y, budget), charges(lemmas, mu, budget)
    for half, cost in enumerate(cone.least_cost):
        k, sign = (half, 1) if half < cone.columns else (half - cone.columns, -1)
        if (cost + g.get(half, ZERO)) * over + sign * t.get(k, ZERO) < s.get(k, ZERO):
            return False
    return True


def root_with(cone: SignSystem, lemmas: Sequence[Cut]) -> Node[SignScope]:
    return Node(SignScope(len(cone.rows) + len(lemmas), cuts=list(lemmas)))


def proved_at_root(method: str, cone: Cone, lemmas: Sequence[Cut], y: Sparse, mu: Mapping[int, fmpq]) -> Proved:
    root = root_with(cone, lemmas)
    weights = y | {lemmas[index].inequality.source: weight for index, weight in mu.items()}
    root.bound = Bound(ZERO, Weights.whole({source: weights[source] for source in sorted(weights) if weights[source]}))
    return Proved(method, written(cone, root, ZERO))
