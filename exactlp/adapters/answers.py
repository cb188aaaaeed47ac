"""What a solved model of another library says, and how that is matched to our model. None of it has been verified."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from exactlp.adapters.values import to_rational
from exactlp.errors import InputError
from exactlp.formats.messages import suggest
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, FREE, Solution, Status
from exactlp.model.model import Model, Row, Variable
from exactlp.model.rational import ZERO, decimal_exponent, excerpt

_NOISE = 1e-6  # of the terms of a sum: what a solver's arithmetic and printing may leave between its own figures


@dataclass
class Reported:
    """The fields of `Solution`, with the same signs, but in the library's own order and with its own numbers."""

    source: str
    status: Status | None
    variables: Sequence[str] = ()
    rows: Sequence[str] = ()
    nameless: bool = False  # the library made up the variables' names, so positions count where the names differ
    nameless_rows: bool = False
    objective: object = None
    point: Sequence[Any] | None = None  # None is no value, as of a variable that the solver was never sent
    duals: Sequence[Any] | None = None
    ray: Sequence[Any] | None = None
    multipliers: Sequence[Any] | None = None
    basis: Sequence[int] | None = None  # the variables, then the rows
    digits: int | None = None  # the significant digits of a file through which the numbers passed
    advice: str = "solve it again"  # where a variable that matters has no value
    doubt: str | None = None  # why a solve of another problem may have overwritten this answer


def unsolved(source: str, detail: str) -> InputError:
    return InputError(f"the {source} holds no answer: {detail}")


def said_unbounded(solver: object) -> Status:
    """What "unbounded" claims, from the solver of this name. Most say it on finding an improving ray, with or without
    a feasible point. HiGHS and SCIP have another word for that."""
    return "unbounded" if any(name in str(solver).lower() for name in ("highs", "scip")) else "infeasible-or-unbounded"


def is_sum(figure: float, terms: Iterable[float], *, signed: bool = True) -> bool:
    """Whether a solver's figure follows from its others, as it does even in a bad answer. This decides no verdict."""
    terms = list(terms)
    difference = figure - sum(terms) if signed else abs(figure) - abs(sum(terms))
    return abs(difference) <= _NOISE * (1 + sum(map(abs, terms)))


def _places(theirs: Sequence[str], ours: Sequence[str], nameless: bool) -> list[int] | None:
    """For each of our names, where it stands among theirs."""
    place = {name: k for k, name in enumerate(theirs)}
    if all(name in place for name in ours):
        return [place[name] for name in ours]
    return list(range(len(ours))) if nameless and len(theirs) == len(ours) else None


def _variable_places(reported: Reported, model: Model) -> list[int]:
    ours, theirs = list(model.variable_index), reported.variables
    places = _places(theirs, ours, reported.nameless)
    if places is not None and len(theirs) == len(ours):
        return places
    if reported.nameless:
        raise InputError(f"the {reported.source} has {len(theirs)} variables, but the problem has {len(ours)}")
    for name in theirs:
        if name not in model.variable_index:
            hint = suggest(name, ours)
            raise InputError(f"the {reported.source} has a variable {excerpt(name)}, which the problem lacks{hint}")
    missing = min(model.variable_index.keys() - theirs)
    raise InputError(f"the {reported.source} lacks the problem's variable {excerpt(missing)}")


def _activity(status: int, entry: Variable | Row) -> int:
    """Where only one side is finite, that is where a nonbasic entry stands."""
    if status == BASIC:
        return BASIC
    if entry.lower is None:
        return FREE if entry.upper is None else AT_UPPER
    return AT_UPPER if status == AT_UPPER and entry.upper not in (None, entry.lower) else AT_LOWER


def _rounding(values: list[fmpq] | None, digits: int | None) -> list[fmpq] | None:
    if values is None or digits is None:
        return None
    return [fmpq(10) ** (decimal_exponent(value) + 1 - digits) / 2 if value else ZERO for value in values]


def _completed(reported: Reported, columns: list[int], model: Model) -> Sequence[Any] | None:
    """The point, in which a variable that has no value and stands in nothing is as near to 0 as it can be."""
    if reported.point is None or all(value is not None for value in reported.point):
        return reported.point
    point, loose = list(reported.point), model.loosened(model.box)
    used = {j for row in loose.rows for j in row.terms}
    for j, (k, variable) in enumerate(zip(columns, loose.variables)):
        if point[k] is None:
            if j in used or any(variable.cost):
                raise unsolved(reported.source, f"{variable.name!r} has no value: {reported.advice}")
            point[k] = max(variable.lower or ZERO, ZERO) + min(variable.upper or ZERO, ZERO)
    return point


def matched(reported: Reported, model: Model) -> Solution:
    """The variables must be the model's. What belongs to rows is left out where the rows are not the model's."""
    source, status, doubt = reported.source, reported.status, None
    if reported.doubt is not None:
        doubt = InputError(f"the answer in the {source} seems to be that of another problem: {reported.doubt}")
    if reported.point is None and reported.ray is None and reported.multipliers is None:
        return Solution(source, status, doubt=doubt)
    columns = _variable_places(reported, model)
    rows = _places(reported.rows, list(model.row_index), reported.nameless_rows)

    def taken(values: Sequence[Any] | None, by_row: bool, what: str) -> list[fmpq] | None:
        places, names = (rows, model.row_index) if by_row else (columns, model.variable_index)
        if values is None or places is None:
            return None
        return [to_rational(values[k], f"the {what} of {name} in the {source}") for k, name in zip(places, names)]

    basis = None
    if reported.basis is not None and rows is not None and len(rows) == len(reported.rows):
        entries: list[Variable | Row] = [*model.variables, *model.rows]
        order = [*columns, *(len(columns) + i for i in rows)]
        basis = [_activity(reported.basis[k], entry) for k, entry in zip(order, entries)]
    point, duals = taken(_completed(reported, columns, model), False, "value"), taken(reported.duals, True, "dual")
    objective = None if reported.objective is None else to_rational(reported.objective, f"the {source}'s objective")
    return Solution(
        source,
        status,
        objective=objective,
        point=point,
        rounding=_rounding(point, reported.digits),
        basis=basis if basis is not None and basis.count(BASIC) == len(model.rows) else None,
        duals=duals,
        dual_rounding=_rounding(duals, reported.digits),
        ray=taken(reported.ray, False, "ray's entry"),
        multipliers=taken(reported.multipliers, True, "multiplier"),
        doubt=doubt,
    )
