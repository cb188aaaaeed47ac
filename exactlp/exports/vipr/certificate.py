"""VIPR certificates: which claims have one, and that of an optimal or infeasible LP."""

from __future__ import annotations

from flint import fmpq

from exactlp.errors import InputError
from exactlp.exports.statement import COQ_CLAIMS, Statement, require_plain, symbol
from exactlp.exports.vipr.cone import each_system, whole_proof
from exactlp.exports.vipr.syntax import Certificate, sparse
from exactlp.model.rational import ONE, ZERO
from exactlp.model.sides import SideOf, stated_ends
from exactlp.proofs.encoding import decode_number

_WITHOUT = {
    "unbounded": "unboundedness",
    "not-robust": "a counterexample to robustness",
    "radius": "a radius without a lower end",
    "best": "a search that found no robust point",
    "faces": "the set of all robust points",
}


def _ordinary(statement: Statement) -> str:
    """With weights w on the sides, σc = slope - Σ w·sign·a, and each variable's slope is a multiple of one bound."""
    model, optimal = statement.model, statement.truth["kind"] == "optimal"
    costs = {j: variable.cost.lo for j, variable in enumerate(model.variables)}
    file = Certificate([symbol("x", variable.name) for variable in model.variables], costs, model.maximize)
    line: dict[SideOf, int] = {}
    for side, (value, _) in stated_ends(model).items():
        role, sense = ("upper", "L") if side.sign > 0 else ("lower", "G")
        if side.kind == "variable":
            line[side] = file.bound(symbol(role, side.name(model)), sense, value, side.position)
        elif (row := model.rows[side.position]).is_equation and side.sign > 0:
            line[side] = line[side._replace(sign=-1)]
        else:
            role, sense = ("row", "E") if row.is_equation else (f"row_{role}", sense)
            line[side] = file.constraint(symbol(role, row.name), sense, value, {j: a.lo for j, a in row.terms.items()})

    goal = (-1 if model.maximize else 1) if optimal else 0
    notes = [statement.words]
    if statement.kind == "audit":
        notes.append("This file covers the true answer only, not the verdict on the reported one.")
    if not optimal:
        weights = _crossed_bounds(statement) or _with_bounds(statement, goal)
        ends = stated_ends(model)
        excess = sum((-side.sign * weight * ends[side].lo for side, weight in weights.items()), ZERO)
        file.derive("absurd", "G", excess, {}, _reason(weights, line, 1))
        return file.text(notes, "infeas")
    value = decode_number(statement.truth["objective"]) - model.constant
    if model.constant:
        notes.append("VIPR has no objective constant: the range below is the optimal value less the model's constant.")
    file.derive("optimum", "G" if goal > 0 else "L", value, None, _reason(_with_bounds(statement, goal), line, goal))
    return file.text(notes, f"range {value} {value}", dict(enumerate(statement.vector(statement.truth["point"]))))


def _crossed_bounds(statement: Statement) -> dict[SideOf, fmpq]:
    for j, variable in enumerate(statement.model.variables):
        if variable.lower is not None and variable.upper is not None and variable.lower > variable.upper:
            return {SideOf("variable", j, sign): ONE for sign in (-1, 1)}
    return {}


def _with_bounds(statement: Statement, goal: int) -> dict[SideOf, fmpq]:
    """The proof's weights, and those on the bounds that it leaves implicit."""
    model, weights = statement.model, statement.weights()
    slopes = [goal * variable.cost.lo for variable in model.variables]
    for side, weight in weights.items():
        if side.kind == "variable":
            slopes[side.position] += side.sign * weight
        else:
            for j, entry in model.rows[side.position].terms.items():
                slopes[j] += side.sign * entry.lo * weight
    for j, slope in enumerate(slopes):
        if slope:
            side = SideOf("variable", j, -1 if slope > 0 else 1)
            weights[side] = weights.get(side, ZERO) + abs(slope)
    return weights


def _reason(weights: dict[SideOf, fmpq], line: dict[SideOf, int], turn: int) -> str:
    multipliers: dict[int, fmpq] = {}
    for side, weight in weights.items():
        multipliers[line[side]] = multipliers.get(line[side], ZERO) - turn * side.sign * weight
    return f"lin {sparse(multipliers)}"


def _refusal(statement: Statement) -> InputError:
    others = "smt2, coq, latex and html" if statement.kind in COQ_CLAIMS else "smt2, latex and html"
    return InputError(f"VIPR cannot express {_WITHOUT[statement.truth['kind']]}: {others} can")


def _notes(statement: Statement) -> list[str]:
    scope = {
        "radius": "This file covers the lower end only.",
        "best": "This file covers the point's robustness only, not the bound on other points.",
    }
    return [statement.words, scope.get(statement.kind, "")]


def to_vipr(statement: Statement) -> str:
    require_plain(statement, "VIPR")
    if statement.truth["kind"] in ("optimal", "infeasible"):
        return _ordinary(statement)
    if (robust := statement.robust_point()) is None:
        raise _refusal(statement)
    return whole_proof(robust, _notes(statement))


def to_vipr_systems(statement: Statement) -> dict[str, str]:
    require_plain(statement, "VIPR")
    if statement.truth["kind"] in ("optimal", "infeasible"):
        raise InputError("only a proof of robust optimality has systems: leave out --each-system")
    if (robust := statement.robust_point()) is None:
        raise _refusal(statement)
    return each_system(robust, _notes(statement))
