"""Whether an answer that is wrong for the model's file may be right for the model that the file's writer rounded.

With δ the most that the writer can have moved each number, a row's violation at x can be off by Σ_j δa_ij·|x_j| + δb_i.
To first order the optimum can be off by that sum for the costs, plus those of the rows and bounds times their duals.
Nothing here is proved. It only withholds the verdict "wrong".
"""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from exactlp.audits.findings import Findings
from exactlp.audits.integers import IntegerFindings
from exactlp.audits.tolerance import Error
from exactlp.model.model import Model, Point
from exactlp.model.rational import ZERO
from exactlp.model.rounding import Rounding
from exactlp.model.sides import SideOf
from exactlp.model.vectors import add_multiple, inner

_SECOND_ORDER = 2  # the duals of the unrounded model are not quite ours
_UNNOTICED = fmpq(1, 10**9)
_GROSS = fmpq(1, 100)  # of a line's size. Large values or duals can make the sums above excuse any error.


def _of_side(model: Model, rounding: Rounding, side: SideOf, point: Point) -> fmpq:
    if side.kind != "row":
        variable = model.variables[side.position]
        return rounding.error((variable.upper if side.sign > 0 else variable.lower) or ZERO)
    row = model.rows[side.position]
    return rounding.of_sum(row.terms, point) + rounding.of_sides(row.lower, row.upper)


def _of_objective(found: Findings, rounding: Rounding) -> fmpq:
    model, truth = found.model, found.truth
    points = [point for point in (found.point, truth.point) if point is not None]
    sizes = [max(map(abs, values)) for values in zip(*points)]
    costs = {j: variable.cost for j, variable in enumerate(model.variables)}
    total = rounding.of_sum(costs, sizes) + rounding.error(model.constant) if points else ZERO
    if truth.duals is None or truth.point is None:
        return total
    reduced = {j: cost.lo for j, cost in costs.items()}
    for i, dual in enumerate(truth.duals):
        if dual:
            total += abs(dual) * _of_side(model, rounding, SideOf("row", i, 1), sizes)
            add_multiple(reduced, -dual, {j: a.lo for j, a in model.rows[i].terms.items()})
    total += inner(map(rounding.error, truth.point), map(abs, reduced.values()))
    return _SECOND_ORDER * total


def rounding_explains(found: Findings, infeasibility: fmpq | None) -> bool:
    """Whether each error of a wrong answer is within what the writer's rounding adds to the tolerance.

    `infeasibility` is the least total violation of the rows, where the model is infeasible.
    """
    if (rounding := found.model.origin.rounding) is None or not violations_explained(found):
        return False
    if isinstance(found, IntegerFindings) and found.fractionality > found.tolerance:
        return False
    if found.status_right:
        errors = [error for error in found.errors if error is found.gap or error is found.misstatement]
        allowance = _of_objective(found, rounding)
        return _tolerable(((error, allowance) for error in errors), found.tolerance)
    if found.point is None or infeasibility is None:
        return False
    conflict = found.truth.conflict or ()
    return infeasibility <= sum((_of_side(found.model, rounding, side, found.point) for side in conflict), ZERO)


def has_gross_error(found: Findings) -> bool:
    """Whether an error is so large that the answer is of no use for the file, whatever explains it."""
    return any(error.grade(found.tolerance + _GROSS) == "wrong" for error in found.errors)


def has_rounded_entries(model: Model) -> bool:
    """Whether the writer may have moved a number by more than solvers' own tolerances do."""
    if (rounding := model.origin.rounding) is None:
        return False
    entries = [entry for row in model.rows for entry in (*row.terms.values(), row.lower, row.upper) if entry]
    numbers = [entry.lo for entry in entries] + [x for v in model.variables for x in (v.cost.lo, v.lower, v.upper) if x]
    return any(rounding.error(number) > _UNNOTICED * abs(number) for number in numbers)


def violations_explained(found: Findings) -> bool:
    """Whether the point, if there is one, is feasible up to the tolerance and the writer's rounding."""
    rounding, point = found.model.origin.rounding, found.point or ()
    allowed = (
        (error, ZERO if rounding is None else _of_side(found.model, rounding, side, point))
        for side, error in found.violations.items()
    )
    return _tolerable(allowed, found.tolerance)


def _tolerable(errors: Iterable[tuple[Error, fmpq]], tolerance: fmpq) -> bool:
    return all(error._replace(printing=error.printing + more).grade(tolerance) != "wrong" for error, more in errors)
