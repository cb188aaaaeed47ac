"""Bound tightening: an LP bounds each half of a pair among the solutions that reach the cutoff.

From rise <= U and fall <= L follows the *secant* L·rise + U·fall <= U·L, the convex hull of the two signs.
"""

from __future__ import annotations

import math
from dataclasses import replace

from flint import fmpq

from exactlp.budget import Budget
from exactlp.model.rational import ONE, ZERO, approx_float, round_up
from exactlp.search.inequalities import Inequality, Relaxation, Weights
from exactlp.search.node_lp import NodeLP, NodeSolution, as_double
from exactlp.search.signs.scope import SignScope
from exactlp.search.signs.system import SignSystem
from exactlp.search.tree import Node

CUTOFF = "cutoff"  # the key of the local row that keeps the solutions which reach it
_DIGITS = 5  # of a bound that is stated
_AGAINST_OTHER = fmpq(-16)  # while one half is maximised, the other must not pay its way to the cutoff
_WORTHWHILE = 0.98  # a bound must shrink to this share
_BATCH = 8  # pairs
_FEW = 3  # violated pairs, up to which splitting is cheaper than tightening
_LEAST = 0.1  # of the mean worth of a violation, under which a pair is not tightened
_FAIR = 0.7  # a round that leaves more of the gap than this is followed by splits, ...
_SPLITS = 6  # ... so many of them


def _take_bound(system: SignSystem, scope: SignScope, half: int, bound: Inequality) -> None:
    """Take in a bound that has 1 at this half. Where that is positive the other is zero, so its term does not count."""
    if (other := system.other(half)) is None:
        scope.upper[half] = bound
        return
    pair, own, none = min(half, other), Weights.of([(bound, 1)]), Weights({})
    branches = (own, none) if half == pair else (none, own)
    scope.upper[half] = scope.derive({half: ONE}, max(bound.rhs, ZERO), pair, *branches)


def _secant(system: SignSystem, scope: SignScope, pair: int) -> None:
    rise, fall = scope.upper.get(pair), scope.upper.get(system.fall(pair))
    if rise is None or fall is None or not rise.rhs or not fall.rhs:
        scope.local.pop(pair, None)
        return
    up, down = round_up(rise.rhs, _DIGITS), round_up(fall.rhs, _DIGITS)
    over = up.q.lcm(down.q)
    on_rise, on_fall = down * over, up * over
    branches = Weights.of([(rise, on_rise)]), Weights.of([(fall, on_fall)])
    scope.local[pair] = scope.derive({pair: on_rise, system.fall(pair): on_fall}, up * on_rise, pair, *branches)


def _bounded_half(system: SignSystem, scope: SignScope, row: Inequality) -> int | None:
    """The half of a row that is a plain bound on one variable, if it has no bound yet."""
    if row.equation or row.rhs < 0 or len(row.terms) > 2:
        return None
    for half in row.terms.keys() - scope.upper.keys():
        if row.terms == ({half: 1} if (other := system.other(half)) is None else {half: 1, other: -1}):
            return half
    return None


def with_bounds(system: SignSystem, cutoff_row: int) -> tuple[Relaxation, SignScope]:
    """The relaxation and its root, with the rows that bound one variable as the bounds of its halves.

    The row with this source must say that the gain is at least the cutoff.
    """
    root, rows, cutoff = SignScope(len(system.rows)), [], None
    for row in system.inequalities:
        if row.source == cutoff_row:
            cutoff = row
        elif (half := _bounded_half(system, root, row)) is not None:
            _take_bound(system, root, half, row)
        elif row.terms or row.rhs < 0:
            rows.append(row)
    for pair in system.uncertain_pairs:
        _secant(system, root, pair)
    return Relaxation(system.halves, system.gain, rows, upper=root.upper, cutoff_row=cutoff), root


def tightened(system: SignSystem, lp: NodeLP, scope: SignScope, cutoff: fmpq, budget: Budget) -> SignScope:
    """Bound each half of the batch by an LP of its own, unless a solution on the way shows that to be futile."""
    assert lp.relaxation.cutoff_row is not None
    reaching = replace(scope, local=scope.local | {CUTOFF: lp.relaxation.cutoff_row._replace(rhs=-cutoff)})
    other = {half: k for pair in scope.batch for half, k in ((pair, system.fall(pair)), (system.fall(pair), pair))}
    wanted = {k: _WORTHWHILE * approx_float(scope.upper[k].rhs) if k in scope.upper else math.inf for k in other}
    waiting, tighter = list(other), scope.copy()
    tighter.batch = ()
    while waiting:
        half = waiting.pop(0)
        goal = {half: ONE, other[half]: _AGAINST_OTHER}
        solution = lp.maximise(reaching, goal, budget)
        if not isinstance(solution, NodeSolution) or solution.bound is None:
            continue
        if approx_float(solution.bound.value) < wanted[half]:
            stated = tighter.derive(goal, round_up(solution.bound.value, _DIGITS), None, solution.bound.evidence)
            _take_bound(system, tighter, half, stated)
            _secant(system, tighter, min(half, other[half]))
            tighter.valid_from = cutoff
        waiting = [k for k in waiting if as_double(solution.z[k] - solution.z[other[k]]) < wanted[k]]
    return tighter


def choose_batch(node: Node[SignScope], cutoff: fmpq) -> bool:
    """Choose the next batch, if there is to be one. Rounds go on for as long as each closes a fair share of the gap."""
    scope, violations = node.subproblem, node.subproblem.violations
    if scope.splits_left > 0 or (len(violations) <= _FEW and node.bound is not None):
        return False
    value, aim = math.inf if node.bound is None else approx_float(node.bound.value), approx_float(cutoff)
    if not scope.tried:
        scope.before = value
    ranked = sorted(violations, key=violations.__getitem__, reverse=True)
    least = 0.0 if node.bound is None else _LEAST * sum(violations.values()) / len(violations)
    pairs = [pair for pair in ranked if pair not in scope.tried and violations[pair] >= least]
    if not pairs:
        if not value - aim < _FAIR * (scope.before - aim):
            scope.splits_left = _SPLITS
            return False
        scope.before, scope.tried, pairs = value, frozenset(), ranked
    scope.batch = tuple(pairs[:_BATCH])
    scope.tried |= set(scope.batch)
    return True
