"""How far one variable can move while all that have a price stand still, by the primal simplex method.

    maximise way·z_k  subject to  (A | -I) z = 0,  x + z within the bounds,  z = 0 wherever there is a price

These are the points that are optimal together with those prices.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from flint import fmpq

from exactlp.linear.program import Basis, Status
from exactlp.linear.ranging.dual_simplex import Proposer
from exactlp.linear.ranging.tableau import Pace, Tableau, least_ratios, magnitude, plus, scaled
from exactlp.model.rational import ZERO
from exactlp.model.vectors import Sparse

Reach = tuple[fmpq | None, fmpq | None]  # the least and the greatest z of a variable


class PrimalResult(NamedTuple):
    """`move` is the farthest z, or a ray if there is no `equation`. That has the entry `way` at the variable, or is
    empty where its own bound stops it. Its other entries fit x + z as prices do, except where there is a price."""

    move: Sparse
    equation: Sparse | None


def _proposed(
    tableau: Tableau, priced: Collection[int], reach: list[Reach], basis: Basis | None
) -> tuple[Tableau, Sparse] | None:
    """The tableau of the basis and its z, if that is allowed."""
    if basis is None or (other := tableau.at(basis)) is None:
        return None
    resting = (k for k in range(len(basis)) if k not in other.basic and k not in priced)
    z = other.moves({k: end for k in resting if (end := reach[k][basis[k] == Status.UPPER])})
    for k, value in z.items():
        lower, upper = reach[k]
        if k in priced or (lower is not None and value < lower) or (upper is not None and value > upper):
            return None
    return other, z


def primal_simplex(
    tableau: Tableau, priced: Collection[int], reach: list[Reach], target: int, way: int, guide: Proposer
) -> PrimalResult:
    """Throughout, `z` is feasible, and only variables without a price enter the basis."""
    z: Sparse = {}
    pace = Pace(tableau.lp)

    def slack(k: int, rising: bool) -> fmpq | None:
        end = reach[k][rising]
        if k in priced:
            return ZERO
        return end - z[k] if end is not None and k in z else end

    while True:
        if target in tableau.basic:
            equation = tableau.equation(target)
            gains = {k: entry for k, entry in equation.items() if k != target and k not in priced}
        else:
            equation, gains = {}, {target: fmpq(-1)}
        helpful = [k for k, entry in gains.items() if slack(k, (entry < 0) == (way > 0)) != 0]
        if not helpful:
            return PrimalResult(z, scaled(fmpq(way), equation))
        if pace.wants_guide() and (bases := guide()):
            basis = bases.primal_basis(tableau.basic, z, priced, target, way, free=reach[target] == (None, None))
            tableau, z = _proposed(tableau, priced, reach, basis) or (tableau, z)
            continue
        bland = pace.bland
        entering = min(helpful) if bland else max(helpful, key=lambda k: magnitude(gains[k]))
        rises, move = (gains[entering] < 0) == (way > 0), tableau.move(entering)
        stops = {k: (left, rate) for k, rate in move.items() if (left := slack(k, (rate > 0) == rises)) is not None}
        if not stops:
            return PrimalResult(scaled(fmpq(1 if rises else -1), move), None)
        blocking = least_ratios(stops)
        leaving = min(blocking) if bland else max(blocking, key=lambda k: (k == entering, magnitude(move[k])))
        if step := stops[leaving][0] / move[leaving]:
            z = plus(z, step, move)
        pace.count(tableau, step, gains, move)
        if leaving != entering:
            tableau = tableau.pivot(entering, leaving)
