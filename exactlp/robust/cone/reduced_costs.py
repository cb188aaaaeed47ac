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
from exactlp.model.rational import ZERO, approx_float, exact_double
from exactlp.model.vectors import Sparse
from exactlp.robust.cone.basis import Frame
from exactlp.robust.cone.cone import Cone
from exactlp.robust.cone.steps import Lemma, Proved, Refuted, combined, holds, leaf_step, with_lemmas

_SPARE = (fmpq(65, 64), fmpq(17, 16), fmpq(5, 4))  # factors on the estimates, for one attempt each
_SWEEPS = 30


def _charged(frame: Frame, exposure: Sequence[fmpq], mu: Sparse, budget: Budget) -> tuple[Outcome, list[int]]:
    """The midpoint LP with the charges in its costs, and the half that each of its columns stands for.

    A pair outside the basis is charged in both directions, so its halves become two columns.
    """
    cone, basis = frame.cone, frame.vertex.basis
    charge = combined(mu, [lemma.alpha for lemma in frame.exact_lemmas], budget)
    inside = {k for k in range(cone.pairs) if basis[k] == Status.BASIC}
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
    vertex = Vertex(lp, basis[: cone.columns] + [Status.LOWER] * len(outside) + basis[cone.columns :], budget)
    degenerate = not inside.issuperset(vertex.head)
    return finish(vertex, budget if degenerate else budget.without_guide(), feasible=True), halves


def _multipliers(duals: Sequence[fmpq]) -> Sparse:
    return {i: -value for i, value in enumerate(duals) if value}


def _with_certain_matrix(frame: Frame, budget: Budget) -> Proved | Refuted | None:
    cone, lemmas = frame.cone, frame.exact_lemmas
    mu = {index: cone.cost_radius[lemma.pair] / lemma.alpha[lemma.pair] for index, lemma in enumerate(lemmas)}
    outcome, halves = _charged(frame, cone.cost_radius, mu, budget)
    if outcome.status == "optimal":
        return Proved("reduced-costs", with_lemmas(cone, lemmas, [leaf_step(cone, _multipliers(outcome.y), mu)]))
    sizes = dict(zip(halves, outcome.ray))
    d = cone.net([sizes.get(half, ZERO) for half in range(cone.halves)])
    return Refuted("reduced-costs", d) if cone.worst_cost(d) < 0 else None


def _approx_weights(lemmas: Sequence[Lemma], exposure: Sequence[fmpq], budget: Budget) -> Sparse | None:
    """μ that covers each pair's exposure and what the other lemmas take from it, by iteration; None if it fails."""
    owner = {lemma.pair: index for index, lemma in enumerate(lemmas)}
    units = [
        fmpq(2) ** (own.q.bit_length() - own.p.bit_length()) for own in (x.alpha.get(x.pair, ZERO) for x in lemmas)
    ]
    takes: list[dict[int, float]] = [{} for _ in lemmas]
    for index, (lemma, unit) in enumerate(zip(lemmas, units)):
        budget.check()
        for k in sorted(lemma.alpha.keys() & owner.keys()):
            takes[owner[k]][index] = -approx_float(lemma.alpha[k] * unit)
    gives = [-taken.pop(index, 0.0) for index, taken in enumerate(takes)]
    if min(gives, default=1) <= 0:
        return None
    needs, mu = [approx_float(exposure[lemma.pair]) for lemma in lemmas], [0.0] * len(lemmas)
    for _ in range(_SWEEPS):
        budget.check()
        before = list(mu)
        for index, taken in enumerate(takes):
            mu[index] = 1.001 * (needs[index] + sum(mu[other] * size for other, size in taken.items())) / gives[index]
        if all(new <= 1.0001 * old < 1e300 for new, old in zip(mu, before)):
            return {index: exact_double(value) * unit for index, (value, unit) in enumerate(zip(mu, units)) if value}
    return None


def _approx_exposure(cone: Cone, y: Sparse, spare: fmpq) -> list[fmpq]:
    sizes = {i: exact_double(min(abs(approx_float(value)), 1e300)) * spare for i, value in y.items()}
    spread = combined(sizes, cone.radius)
    return [radius + spread.get(k, ZERO) for k, radius in enumerate(cone.cost_radius)]


def by_reduced_costs(frame: Frame, budget: Budget) -> Proved | Refuted | None:
    cone = frame.cone
    if not any(cone.radius):
        return _with_certain_matrix(frame, budget)
    lemmas, y = frame.exact_lemmas, _multipliers(frame.vertex.y)
    for spare in _SPARE:
        budget.report("bounding the reduced costs")
        exposure = _approx_exposure(cone, y, spare)
        if (mu := _approx_weights(lemmas, exposure, budget)) is None:
            break
        if (outcome := _charged(frame, exposure, mu, budget)[0]).status != "optimal":
            break
        if holds(cone, lemmas, y := _multipliers(outcome.y), mu, budget):
            return Proved("reduced-costs", with_lemmas(cone, lemmas, [leaf_step(cone, y, mu)]))
    return None
