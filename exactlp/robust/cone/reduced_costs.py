"""The worst reduced cost of each column: one leaf, at the price of an LP as sparse as the model.

With T = B⁻¹A for a basis that holds the pairs, a move has |d_j| <= Σ_k |T_jk| z_k. Charge each other column k with
Σ_j c^Δ_j |T_jk|. If the point is still optimal, one leaf proves it robust, with the cost radii as μ. If the basis is
not degenerate, a column that fails is a feasible edge on which the bound is attained, so it is a counterexample.
For a certain matrix the test is then complete, and takes polynomial time.

An uncertain matrix adds |y|ᵀA^Δ to the cost radii, and makes the lemmas charge each other's pairs. Both are estimated
from above and the leaf is then tested, so here the method is only sufficient.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.decide import finish
from exactlp.linear.program import LinearProgram, Outcome, Status
from exactlp.linear.vertex import Vertex
from exactlp.model.binary import binary_exponent, power
from exactlp.model.rational import ZERO, approx_float, exact_double
from exactlp.model.vectors import Sparse
from exactlp.robust.cone.basis import ConeBasis
from exactlp.robust.cone.cone import Cone, Proved, Refuted
from exactlp.robust.cone.lemmas import charges, holds, proved_at_root, spread
from exactlp.search.inequalities import Cut

_SPARE = (fmpq(65, 64), fmpq(17, 16), fmpq(5, 4))  # factors on the estimates, for one attempt each
_SWEEPS = 30


def _charged(basis: ConeBasis, exposure: Sequence[fmpq], mu: Sparse, budget: Budget) -> tuple[Outcome, list[int]]:
    """The midpoint LP with the charges in its costs, and the half that each of its columns stands for.

    A pair outside the basis is charged in both directions, so its halves become two columns.
    """
    cone, statuses = basis.cone, basis.vertex.basis
    charge = charges(basis.exact_lemmas, mu, budget)
    inside = {k for k in range(cone.pairs) if statuses[k] == Status.BASIC}
    outside = [k for k in range(cone.pairs) if k not in inside]
    halves = [*range(cone.columns), *(cone.columns + k for k in outside)]
    mids, radii = cone.cost_mid + [-cone.cost_mid[k] for k in outside], [*exposure, *(exposure[k] for k in outside)]
    lp = LinearProgram(
        cone.mid_columns + [{i: -value for i, value in cone.mid_columns[k].items()} for k in outside],
        [mid if h in inside else mid - radius + charge.get(h, ZERO) for h, mid, radius in zip(halves, mids, radii)],
        [None if half in inside else ZERO for half in halves],
        [None] * len(halves),
        [ZERO] * len(cone.rows),
        [ZERO] * len(cone.rows),
    )
    vertex = Vertex(lp, statuses[: cone.columns] + [Status.LOWER] * len(outside) + statuses[cone.columns :], budget)
    degenerate = not inside.issuperset(vertex.header)
    return finish(vertex, budget if degenerate else budget.without_guide(), feasible=True), halves


def _multipliers(duals: Sequence[fmpq]) -> Sparse:
    return {i: -value for i, value in enumerate(duals) if value}


def _with_certain_matrix(basis: ConeBasis, budget: Budget) -> Proved | Refuted | None:
    cone, lemmas = basis.cone, basis.exact_lemmas
    mu = {index: cone.cost_radius[pair] / alpha.terms[pair] for index, (alpha, pair, _) in enumerate(lemmas)}
    outcome, halves = _charged(basis, cone.cost_radius, mu, budget)
    if outcome.status == "optimal":
        return proved_at_root("reduced-costs", cone, lemmas, _multipliers(outcome.y), mu)
    sizes = dict(zip(halves, outcome.ray))
    d = {k: sizes[k] - sizes.get(cone.fall(k), ZERO) for k in range(cone.columns)}
    return Refuted("reduced-costs", cone.direction(d)) if cone.costs.least(d) < 0 else None


def _approx_weights(lemmas: Sequence[Cut], exposure: Sequence[fmpq], budget: Budget) -> Sparse | None:
    """μ that covers each pair's exposure and what the other lemmas take from it, by iteration; None if it fails."""
    owner = {lemma.split: index for index, lemma in enumerate(lemmas)}
    units = [power(-binary_exponent(alpha.terms.get(pair, ZERO))) for alpha, pair, _ in lemmas]
    takes: list[dict[int, float]] = [{} for _ in lemmas]
    for index, ((alpha, *_), unit) in enumerate(zip(lemmas, units)):
        budget.check()
        for k in sorted(alpha.terms.keys() & owner.keys()):
            takes[owner[k]][index] = -approx_float(alpha.terms[k] * unit)
    gives = [-taken.pop(index, 0.0) for index, taken in enumerate(takes)]
    if min(gives, default=1) <= 0:
        return None
    needs, mu = [approx_float(exposure[lemma.split]) for lemma in lemmas], [0.0] * len(lemmas)
    for _ in range(_SWEEPS):
        budget.check()
        before = list(mu)
        for index, taken in enumerate(takes):
            mu[index] = 1.001 * (needs[index] + sum(mu[other] * size for other, size in taken.items())) / gives[index]
        if all(new <= 1.0001 * old < 1e300 for new, old in zip(mu, before)):
            return {index: exact_double(value) * unit for index, (value, unit) in enumerate(zip(mu, units)) if value}
    return None


def _approx_exposure(cone: Cone, y: Sparse, spare: fmpq, budget: Budget) -> list[fmpq]:
    sizes = {i: exact_double(min(abs(approx_float(value)), 1e300)) * spare for i, value in y.items()}
    of_matrix = spread(cone, sizes, budget)
    return [radius + of_matrix.get(k, ZERO) for k, radius in enumerate(cone.cost_radius)]


def by_reduced_costs(basis: ConeBasis, budget: Budget) -> Proved | Refuted | None:
    cone = basis.cone
    if not any(cone.radius):
        return _with_certain_matrix(basis, budget)
    lemmas, y = basis.exact_lemmas, _multipliers(basis.vertex.y)
    for spare in _SPARE:
        budget.report("bounding the reduced costs")
        exposure = _approx_exposure(cone, y, spare, budget)
        if (mu := _approx_weights(lemmas, exposure, budget)) is None:
            break
        if (outcome := _charged(basis, exposure, mu, budget)[0]).status != "optimal":
            break
        if holds(cone, lemmas, y := _multipliers(outcome.y), mu, budget):
            return proved_at_root("reduced-costs", cone, lemmas, y, mu)
    return None
