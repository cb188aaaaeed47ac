"""Lemmas, leaves and splits: the steps in which every method writes its proof of robust optimality.

For a pair p and weights y on the rows, put t = yᵀA^c and s = |y|ᵀA^Δ. The combinations y and -y give the lemma

    α·z <= 0,   with α = t_p - s_p at both halves of p, and α = -|t_k| - s_k at the halves of each other column k.

With y a row of an inverse of the midpoint basis, it bounds |d_p| by the size of the other moves.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from exactlp.budget import Budget
from exactlp.model.rational import ZERO, common_denominator
from exactlp.model.vectors import Sparse
from exactlp.proofs.encoding import Json, encode_maps
from exactlp.robust.cone.cone import Cone


class Lemma(NamedTuple):
    pair: int
    y: Sparse  # whole numbers, by row of the cone
    alpha: Sparse  # by half


@dataclass(frozen=True)
class Proved:
    """No move improves. `steps` is the evidence of the proof."""

    method: str
    steps: list[Json]

    @property
    def leaves(self) -> int:
        return sum("leaf" in step for step in self.steps)


@dataclass(frozen=True)
class Refuted:
    """Under some realisation the move `d`, by column, stays in the cone and improves."""

    method: str
    d: Sparse


def as_matrix(rows: Sequence[Sparse], width: int) -> fmpq_mat:
    matrix = fmpq_mat(len(rows), width)
    for i, row in enumerate(rows):
        for k, value in row.items():
            matrix[i, k] = value
    return matrix


def combined(weights: Sparse, rows: Sequence[Sparse], budget: Budget | None = None) -> Sparse:
    """Σ weights_i · rows_i, which may hold zeros."""
    total: Sparse = {}
    for i, weight in weights.items():
        if budget is not None:
            budget.check()
        for k, value in rows[i].items():
            total[k] = total.get(k, ZERO) + weight * value
    return total


def _products(weights: list[Sparse], rows: list[Sparse], width: int, budget: Budget) -> list[Sparse]:
    """`combined` for each of the weights, as one FLINT product where the data are small and dense."""
    work = sum(len(rows[i]) for y in weights for i in y)
    if work > 2 * len(weights) * width and len(weights) * len(rows) * width < 2e7:
        table = (as_matrix(weights, len(rows)) * as_matrix(rows, width)).table()
        return [{k: value for k, value in enumerate(line) if value} for line in table]
    return [combined(y, rows, budget) for y in weights]


def lemmas_from(cone: Cone, weights: Sequence[tuple[int, Sparse]], budget: Budget) -> list[Lemma]:
    """One lemma for each (pair, y). Each y is first scaled to whole numbers."""
    whole = []
    for _, y in weights:
        budget.check()
        over = common_denominator(y.values())
        whole.append({i: value * over for i, value in y.items()})
    mids = _products(whole, cone.mid, cone.columns, budget)
    radii = _products([{i: abs(value) for i, value in y.items()} for y in whole], cone.radius, cone.columns, budget)
    lemmas = []
    for (pair, _), y, t, s in zip(weights, whole, mids, radii):
        budget.check()
        alpha = {k: -abs(value) for k, value in t.items()} | {pair: t.get(pair, ZERO)}
        for k, value in s.items():
            alpha[k] = alpha.get(k, ZERO) - value
        alpha = {k: value for k, value in alpha.items() if value}
        lemmas.append(Lemma(pair, y, alpha | {cone.columns + k: value for k, value in alpha.items() if k < cone.pairs}))
    return lemmas


def holds(cone: Cone, lemmas: Sequence[Lemma], y: Sparse, mu: Sparse, budget: Budget) -> bool:
    """Whether the combination is a leaf with no half fixed."""
    over = common_denominator(y.values())  # keeps the long gcds out of the sums
    y = {i: value * over for i, value in y.items()}
    t, s = combined(y, cone.mid, budget), combined({i: abs(value) for i, value in y.items()}, cone.radius, budget)
    g = combined(mu, [lemma.alpha for lemma in lemmas], budget)
    for half, cost in enumerate(cone.least_cost):
        k, sign = (half, 1) if half < cone.columns else (half - cone.columns, -1)
        if (cost + g.get(half, ZERO)) * over + sign * t.get(k, ZERO) < s.get(k, ZERO):
            return False
    return True


def leaf_step(cone: Cone, y: Sparse, mu: Sparse) -> Json:
    return {"leaf": encode_maps(y=cone.by_row_name(y), mu={str(index): mu[index] for index in sorted(mu)})}


def lemma_step(cone: Cone, pair: int, weights: dict[str, str]) -> Json:
    return {"lemma": cone.pair_name(pair), "rise": {"y": weights, "mu": {}}, "fall": None}


def split_step(cone: Cone, pair: int) -> Json:
    return {"split": cone.pair_name(pair)}


def with_lemmas(cone: Cone, lemmas: Sequence[Lemma], steps: list[Json]) -> list[Json]:
    """The steps, after those of the lemmas that their leaves use."""
    leaves = [step["leaf"] for step in steps if "leaf" in step]
    used = sorted(map(int, set().union(*(leaf["mu"] for leaf in leaves))))
    if len(used) < len(lemmas):
        renumbered = {str(old): str(new) for new, old in enumerate(used)}
        for leaf in leaves:
            leaf["mu"] = {renumbered[old]: weight for old, weight in leaf["mu"].items()}
    stated = []
    for pair, y, _ in (lemmas[index] for index in used):
        stated.append(lemma_step(cone, pair, {name: str(value) for name, value in cone.by_row_name(y).items()}))
    return stated + steps


def shortened(y: Sparse, bits: int = 48) -> Sparse:
    """The weights of a lemma as they are if that is short, and otherwise a multiple rounded to so many bits."""
    if common_denominator(y.values()).bit_length() <= bits and all(v.height_bits() <= bits for v in y.values()):
        return y
    scale = 2**bits / max(map(abs, y.values()))
    return {i: fmpq(whole) for i, value in y.items() if (whole := (value * scale).round())}
