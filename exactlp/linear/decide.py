"""Decide an LP exactly. Each stage proposes a basis, and the next one runs only if that is not exactly optimal.

HiGHS comes first, then refinement, HiGHS in better units, pivots on balls, and at last the rational simplex.
A wrong or missing proposal therefore costs time, and never correctness.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from flint import fmpq

from exactlp.budget import Budget
from exactlp.linear.program import Basis, LinearProgram, Outcome, Status
from exactlp.linear.simplex import Simplex
from exactlp.linear.vertex import Vertex
from exactlp.model.rational import ONE, ZERO

if TYPE_CHECKING:
    from exactlp.linear.guide import Guess

_UNAIDED_CELLS = 6_000  # rows · variables
_UNAIDED_WORK = 30_000  # in one run; a fraction of what loading HiGHS costs
_PIVOTS_ARE_CHEAP = 30  # rows
_EXACT_WORK = 50_000  # before the pivots move to balls
_MISSES = 3  # rounds of refinement that may fail to gain three digits
_ODD_UNITS = 20  # bits between the variables' natural units, from which scaling is worth another try


def decide(lp: LinearProgram, budget: Budget, start: Basis | Vertex | None = None) -> Outcome:
    """The exact answer. `start` is the basis of a similar LP or any other guess, or the exact solution of one."""
    basis = start.basis if isinstance(start, Vertex) else start
    if lp.row_lower and lp.columns and (outcome := budget.guide.ask(_guided, lp, budget, basis)):
        return outcome
    return Simplex(start if isinstance(start, Vertex) else Vertex(lp, basis or lp.slack_basis(), budget), budget).run()


def finish(vertex: Vertex, budget: Budget, *, feasible: bool = False) -> Outcome:
    """The exact answer, from a basis that is expected to be close to it. `feasible` says that the LP is."""
    if vertex.optimal:
        return vertex.outcome()
    return budget.guide.ask(_corrected, vertex, budget, feasible) or Simplex(vertex, budget).run()


def approx_basis(lp: LinearProgram, budget: Budget, start: Basis | None = None) -> Basis | None:
    """The basis at which the guide ends, whatever it takes the status to be."""
    proposal = budget.guide.ask(_propose, lp, start, budget)
    return None if proposal is None else proposal[1]


def _propose(lp: LinearProgram, start: Basis | None, budget: Budget) -> tuple[Guess, Basis | None]:
    from exactlp.linear.guide import propose

    return propose(lp, start, budget)


def _guided(lp: LinearProgram, budget: Budget, start: Basis | None) -> Outcome:
    if outcome := _unaided(lp, budget, start):
        return outcome
    guess, basis = _propose(lp, start, budget)
    if guess == "infeasible":
        return _through_violations(lp, budget)
    return finish(Vertex(lp, basis or start or lp.slack_basis(), budget), budget)


def _unaided(lp: LinearProgram, budget: Budget, start: Basis | None) -> Outcome | None:
    """Until a run first needs HiGHS, the rational simplex gets a turn at each small LP.

    All turns of a run share one allowance, so they waste less than loading HiGHS would have cost.
    """
    m, left = len(lp.row_lower), _UNAIDED_WORK - budget.guide.unaided_work
    if left <= 0 or m * (m + len(lp.columns)) > _UNAIDED_CELLS:
        return None
    simplex = Simplex(Vertex(lp, start or lp.slack_basis(), budget), budget)
    outcome = simplex.attempt(left)
    budget.guide.unaided_work += int(simplex.work)
    return outcome


def _corrected(vertex: Vertex, budget: Budget, feasible: bool) -> Outcome:
    if len(vertex.lp.row_lower) <= _PIVOTS_ARE_CHEAP:
        if outcome := Simplex(vertex, budget).attempt(_EXACT_WORK):
            return outcome
    else:
        vertex, seems_infeasible = _refined(vertex, budget)
        if seems_infeasible and not feasible:
            return _through_violations(vertex.lp, budget)
    return vertex.outcome() if vertex.optimal else _beyond_doubles(vertex, budget, feasible)


def _refined(vertex: Vertex, budget: Budget) -> tuple[Vertex, bool]:
    """The vertex at which refinement ends or stalls, and whether the LP then seems infeasible.

    `least` is the least error so far. Each round divides it by 1,000 or is a miss, and there are finitely many bases.
    """
    from exactlp.linear.refinement import refine

    least, misses = max(vertex.primal_error, vertex.dual_error), 0
    while not vertex.optimal and misses < _MISSES:
        guess, basis = refine(vertex, budget)
        if guess != "optimal" or basis is None or basis == vertex.basis:
            return vertex, guess == "infeasible" and bool(vertex.primal_error)
        vertex = Vertex(vertex.lp, basis, budget)
        error = max(vertex.primal_error, vertex.dual_error)
        least, misses = min(least, error), misses + (1000 * error > least)
    return vertex, False


def _beyond_doubles(vertex: Vertex, budget: Budget, feasible: bool) -> Outcome:
    """Give HiGHS the LP in better units, if there are any, and then pivot in rising precision.

    Each round at least doubles the precision, and past the greatest the rational simplex runs to its end.
    """
    from exactlp.linear.ball_simplex import FIRST_PRECISION, MAX_PRECISION, propose_in_balls
    from exactlp.linear.scaling import in_units, natural_exponents

    lp, exponents = vertex.lp, natural_exponents(vertex.lp)
    if max(0, *exponents) - min(0, *exponents) > _ODD_UNITS:
        guess, basis = _propose(scaled := in_units(lp, exponents), None, budget)
        if guess == "infeasible" and not feasible and vertex.primal_error:
            return _through_violations(lp, budget)
        if guess == "optimal" and basis is not None:
            vertex = Vertex(lp, _refined(Vertex(scaled, basis, budget), budget)[0].basis, budget)
    precision = FIRST_PRECISION
    while not vertex.optimal:
        if precision > MAX_PRECISION:
            return Simplex(vertex, budget).run()
        proposal = propose_in_balls(vertex, exponents, precision, budget)
        if proposal.basis != vertex.basis:
            vertex = Vertex(lp, proposal.basis, budget)
        if not vertex.optimal and (outcome := proposal.confirming(vertex, budget).attempt(_EXACT_WORK)):
            return outcome
        precision = 2 * proposal.precision
    return vertex.outcome()


def _through_violations(lp: LinearProgram, budget: Budget) -> Outcome:
    """Minimise the sum of the rows' violations.

    That LP always has an optimum. If it is positive, its duals are a Farkas certificate. If it is zero, its basis
    is a feasible one to go on from. Any positive weights do, so if plain ones are hard, each row gets its natural unit.
    """
    n = len(lp.columns)
    slips = [(i, ONE) for i, side in enumerate(lp.row_lower) if side is not None]
    slips += [(i, -ONE) for i, side in enumerate(lp.row_upper) if side is not None]
    elastic = LinearProgram(
        lp.columns + [{i: sign} for i, sign in slips],
        [ZERO] * n + [ONE] * len(slips),
        lp.lower + [ZERO] * len(slips),
        lp.upper + [None] * len(slips),
        lp.row_lower,
        lp.row_upper,
    )
    proposed = approx_basis(elastic, budget) or elastic.slack_basis()
    vertex = _refined(Vertex(elastic, proposed, budget), budget)[0]
    if not vertex.optimal:
        from exactlp.linear.scaling import natural_exponents

        exponents = natural_exponents(lp)
        weighted = replace(elastic, cost=[ZERO] * n + [fmpq(2) ** -exponents[n + i] for i, _ in slips])
        vertex = Vertex(weighted, vertex.basis, budget)
    least = finish(vertex, budget, feasible=True)
    basis = least.basis[:n] + least.basis[n + len(slips) :]
    for (i, _), status in zip(slips, least.basis[n:]):
        if status == Status.BASIC:
            basis[n + i] = status
    if any(least.x[n:]):
        return Outcome("infeasible", [], least.y, [], basis)
    return finish(Vertex(lp, basis, budget), budget, feasible=True)
