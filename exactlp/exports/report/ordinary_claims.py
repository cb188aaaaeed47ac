"""The outlines of the claims about a model without uncertainty: its answer, an audit of another's, and its ranges."""

from __future__ import annotations

import contextlib

from flint import fmpq

from exactlp.audits.findings import violations_of
from exactlp.audits.tolerance import Error, Printed
from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.exports.report import evidence, sections
from exactlp.exports.report.outline import Listing, Name, Piece, Rounded, Section, Text, Told, Tone
from exactlp.exports.statement import Statement
from exactlp.linear.ranging.ends import right_hand_side
from exactlp.linear.solve import Answer
from exactlp.linear.violation import least_violation
from exactlp.model.model import Model
from exactlp.model.ranges import row_ranges
from exactlp.model.rational import ZERO
from exactlp.model.sides import SideOf
from exactlp.proofs.encoding import Json, decode_number, decode_side, decode_vector
from exactlp.results.audit_report import is_narrowly_refuted
from exactlp.results.display import counted
from exactlp.results.ranging import RANGED_ROWS, side_in_play
from exactlp.robust.feasibility import Activity

_AUDITED: dict[str, tuple[str, Tone]] = {
    "exact": ("The reported answer is exact", "good"),
    "within-tolerance": ("The reported answer is within the tolerance", "good"),
    "feasible": ("The reported point is feasible, and may or may not be optimal", "mixed"),
    "wrong": ("The reported answer is wrong", "bad"),
}
_SECONDS = 10.0  # to find by how little a model is infeasible
_RELATIONS = {"": "", ">= ": "at least ", "<= ": "at most "}
_PRICES = "price_below", "price_above"


def _answer(model: Model, claim: Json, proof: Json) -> Told:
    if claim["kind"] == "unbounded":
        start = decode_vector(model, proof["point"])
        ray = Section("The ray", sections.vector(model, decode_vector(model, proof["ray"]), "Change"))
        found = [sections.plan(model, start, "The point"), ray, sections.rows_at(Activity(model, start))]
        words = "The point is feasible and stays so along the ray, where the objective improves without limit."
        return Told("The LP is unbounded", "mixed", [words], found)
    over = decode_number(proof["over"])
    weights = {decode_side(model, key): decode_number(text) / over for key, text in proof["met"].items()}
    certificate = evidence.weighted_sides(model, {s: w for s, w in weights.items() if w}, claim["kind"] == "optimal")
    if claim["kind"] == "infeasible":
        return Told("The LP is infeasible", "mixed", ["No point meets all the rows and bounds."], [certificate])
    point = decode_vector(model, claim["point"])
    meaning: list[Piece] = ["The optimal value is ", decode_number(claim["objective"]), ", and the point attains it."]
    found = [sections.plan(model, point, "The point"), sections.rows_at(Activity(model, point)), certificate]
    return Told("The LP is solved to optimality", "good", meaning, found)


def solved(statement: Statement) -> Told:
    return _answer(statement.model, statement.claim, statement.evidence)


def _violations(statement: Statement) -> dict[SideOf, Error]:
    """Of the reported point, if there is one."""
    reported = statement.claim["reported"]
    if reported["point"] is None:
        return {}
    printed = Printed(statement.vector(reported["point"]), statement.vector(reported["rounding"]))
    return violations_of(statement.model, printed)


def _tolerated_rows(statement: Statement) -> dict[int, fmpq]:
    tolerance = decode_number(statement.claim["tolerance"])
    rows = {side: error for side, error in _violations(statement).items() if side.kind == "row"}
    refused = {side.position for side, error in rows.items() if error.grade(tolerance) != "within-tolerance"}
    return {side.position: error.amount for side, error in rows.items() if side.position not in refused}


def _narrowly_infeasible(statement: Statement) -> list[Piece]:
    """For an infeasible model: how small that is, if the tolerance would have allowed the reported point."""
    errors = _violations(statement).values()
    if not is_narrowly_refuted(errors, decode_number(statement.claim["tolerance"])):
        return []
    size: list[Piece] = ["no more than ", Rounded(sum((error.amount for error in errors), ZERO), 1)]
    with contextlib.suppress(LimitReached):
        if least := least_violation(statement.model, Answer("infeasible"), Budget(_SECONDS)):
            size = ["only ", least.total]
    return [" It is so by ", *size, ", and the reported point meets every row and bound within the tolerance."]


def _reported(statement: Statement, facts: list[list[Text]], numbers: dict[str, str | None]) -> list[Section]:
    model, reported = statement.model, statement.claim["reported"]
    rows = facts + [[label, decode_number(text)] for label, text in numbers.items() if text is not None]
    found = [Section("The reported answer", [Listing(("Quantity", "Value"), rows)])]
    if reported["point"] is not None:
        point = statement.vector(reported["point"])
        found += [
            sections.rows_at(Activity(model, point), "The reported rows", _tolerated_rows(statement)),
            sections.plan(model, point, "The reported point"),
        ]
    return found


def _errors(claim: Json, errors: dict[str, fmpq | None]) -> list[Piece]:
    """One sentence for each error that is not zero, and then what the tolerance makes of them."""
    pieces: list[Piece] = []
    for words, amount in errors.items():
        if amount:
            pieces += [words, amount, ". "]
    if not pieces:
        return pieces
    if claim["verdict"] == "wrong":
        return [*pieces, "That is more than the tolerance of ", decode_number(claim["tolerance"]), " allows."]
    return [*pieces, "The tolerance of ", decode_number(claim["tolerance"]), ", or the printed digits, allow that."]


def _optional(text: str | None) -> fmpq | None:
    return None if text is None else decode_number(text)


def _misstated(reported: Json, true: fmpq) -> fmpq | None:
    """How far the reported objective value is off, if its printed digits do not explain that."""
    if reported["objective"] is None:
        return None
    error = abs(decode_number(reported["objective"]) - true)
    return error if error > decode_number(reported["objective_rounding"]) else None


def audit(statement: Statement) -> Told:
    claim, reported, truth = statement.claim, statement.claim["reported"], statement.truth
    status = reported["status"].replace("-", " ")
    meaning: list[Piece]
    if truth["kind"] not in status.split():
        meaning = [f"It says that the LP is {status.replace('optimal', 'solved')}, but "]
        meaning += ["it has an optimum." if truth["kind"] == "optimal" else f"it is {truth['kind']}."]
        meaning += _narrowly_infeasible(statement) if truth["kind"] == "infeasible" else []
    elif truth["kind"] != "optimal":
        either = f"The LP is {truth['kind']}. The reported status means only that it is {status}, which is right."
        meaning = [f"It says that the LP is {status}, which is right." if status == truth["kind"] else either]
    else:
        optimum = decode_number(truth["objective"])
        errors = {
            "Its point violates a row or bound by ": _optional(claim["violation"]),
            "Its point's objective value differs from the optimum by ": _optional(claim["gap"]),
            "The objective value that it reports is off by ": _misstated(reported, optimum),
        }
        meaning = [*(_errors(claim, errors) or ["It has no error."]), " The true optimum is ", optimum, "."]
    numbers = {
        "Reported objective value": reported["objective"],
        "True objective value": truth.get("objective"),
        "Largest violation": claim["violation"],
        "Distance of the point's objective from the optimum": claim["gap"],
        "Tolerance": claim["tolerance"],
    }
    found = _reported(statement, [["Reported status", status], ["True status", truth["kind"]]], numbers)
    found += sections.titled(_answer(statement.model, truth, statement.evidence).sections, "in the true answer")
    return Told(*_AUDITED[claim["verdict"]], meaning, found)


def _integer_meaning(statement: Statement) -> list[Piece]:
    model, claim, relaxation = statement.model, statement.claim, statement.claim["relaxation"]
    if relaxation["kind"] == "infeasible":
        return [
            "It reports a point, but the model is infeasible even without integrality.",
            *_narrowly_infeasible(statement),
        ]
    value = model.midpoint_cost(statement.vector(claim["reported"]["point"]))
    bound, sense = _optional(relaxation.get("objective")), -1 if model.maximize else 1
    errors = {
        "Its point violates a row or bound by ": _optional(claim["violation"]),
        "An integer variable misses a whole number by ": _optional(claim["fractionality"]),
        "The objective value that it reports differs from its point's by ": _misstated(claim["reported"], value),
        "Its point beats what is possible by ": None if bound is None else max(ZERO, sense * (bound - value)),
    }
    meaning = _errors(claim, errors) or ["Its point meets every row and bound, and is whole where it must be."]
    if claim["verdict"] == "wrong":
        return meaning
    meaning += [" The point's objective value is ", value, ". "]
    if bound is None:
        return [*meaning, "Without integrality the model is unbounded, so that gives no bound on the optimum."]
    meaning += ["No point is better than ", Rounded(bound, -sense), ", the optimum without integrality"]
    ending = {"feasible": ". That leaves open whether a better integer point exists.", "exact": ", so it is optimal."}
    return [*meaning, ending.get(claim["verdict"], ", so it is optimal within the tolerance.")]


def integer_audit(statement: Statement) -> Told:
    model, claim, relaxation = statement.model, statement.claim, statement.claim["relaxation"]
    completion = claim["completion"]
    facts: list[list[Text]] = [["Status without integrality", relaxation["kind"]]]
    if completion is not None:
        facts.append(["Status with the reported integer values", completion["kind"]])
    numbers = {
        "Reported objective value": claim["reported"]["objective"],
        "Optimum without integrality": relaxation.get("objective"),
        "Optimum with the reported integer values": completion and completion.get("objective"),
        "Largest violation": claim["violation"],
        "Largest distance from a whole number": claim["fractionality"],
        "Distance of the point's objective from the optimum without integrality": claim["gap"],
        "Tolerance": claim["tolerance"],
    }
    found = _reported(statement, facts, numbers)
    if completion is not None and completion["kind"] == "optimal":
        found.append(sections.plan(model, statement.vector(completion["point"]), "The best point with those integers"))
    found += sections.titled(
        _answer(model, relaxation, statement.evidence["relaxation"]).sections, "without integrality"
    )
    return Told(*_AUDITED[claim["verdict"]], _integer_meaning(statement), found)


def _is_one_value(entry: Json) -> bool:
    return entry["lower"] is not None and _optional(entry["lower"]) == _optional(entry["upper"])


def _ends(entry: Json, shift: fmpq = ZERO) -> list[Text]:
    """Rounded inwards, so that what is said holds all over the printed range."""
    lower, upper = (None if entry[key] is None else decode_number(entry[key]) + shift for key in ("lower", "upper"))
    if lower is not None and _is_one_value(entry):
        return [lower, lower]
    return ["no limit" if lower is None else Rounded(lower, 1), "no limit" if upper is None else Rounded(upper, -1)]


def _cost_ranges(model: Model, claim: Json, point: list[fmpq]) -> Section:
    rows: list[list[Text]] = []
    for name, entry in claim["costs"].items():
        j = model.variable_index[name]
        rows.append([Name(name), point[j], model.variables[j].cost, *_ends(entry)])
    lead = "The point stays optimal while one cost moves within its range, and not beyond it."
    return Section("Ranges of the costs", [lead, Listing(("Variable", "Value", "Cost", "From", "To"), rows)])


def _row_ranges(model: Model, claim: Json, point: list[fmpq]) -> Section:
    rows: list[list[Text]] = []
    values = row_ranges(model, point)
    for name, entry in claim["rows"].items():
        i = model.row_index[name]
        relation, shift = side_in_play(model.rows[i], values[i].lo)
        start, end = _ends(entry, shift)
        side: list[Piece] = [_RELATIONS[relation], right_hand_side(model, i) + shift]
        below, above = ("infeasible" if (p := entry[key]) is None else decode_number(p) for key in _PRICES)
        rows.append([Name(name), values[i], side, below, start, above, end])
    lead = (
        "A price is the rate at which the optimal value changes as one right-hand side moves. The price below holds"
        " down to the end beside it, and the price above up to its end. " + RANGED_ROWS
    )
    header = ("Row", "Value", "Right-hand side", "Price below", "Down to", "Price above", "Up to")
    return Section("Prices of the rows", [lead, Listing(header, rows)])


def _value_ranges(model: Model, claim: Json, point: list[fmpq]) -> Section:
    varying = {name: entry for name, entry in claim["values"].items() if not _is_one_value(entry)}
    rows: list[list[Text]] = [[Name(name), point[model.variable_index[name]], *_ends(e)] for name, e in varying.items()]
    fixed = len(claim["values"]) - len(varying)
    if fixed == len(model.variables):
        lead = "The optimum is unique: no variable has another value at any optimal point."
    else:
        lead = f"Over all optimal points, {counted(len(varying), 'variable')} can vary, and {fixed:,} cannot."
    return Section("Other optimal points", [lead, Listing(("Variable", "Value", "Least", "Greatest"), rows)])


def ranging(statement: Statement) -> Told:
    model, claim, duals = statement.model, statement.claim, statement.evidence["duals"]
    point = statement.vector(claim["point"])
    makers = {"costs": _cost_ranges, "rows": _row_ranges, "values": _value_ranges}
    found = [make(model, claim, point) for key, make in makers.items() if claim[key]]
    scale = (-1 if model.maximize else 1) / decode_number(duals["over"])
    rows: list[list[Text]] = [[Name(name), scale * decode_number(text)] for name, text in duals["values"].items()]
    lead = (
        "These duals show that the point is optimal; all others are 0. For each end, the proof file has duals or a"
        " point that show that the range reaches it, and a move or other duals that show that it goes no further."
    )
    found += [
        sections.plan(model, point, "The point"),
        Section("The certificate", [lead, Listing(("Row", "Dual"), rows)]),
    ]
    meaning: list[Piece] = [
        "The optimal value is ",
        decode_number(claim["objective"]),
        ". Each range is for one number",
    ]
    meaning.append(
        " moving alone. It depends on no basis, and is proved both ways: it holds up to its ends, and no further."
    )
    return Told("How far each number can move", "plain", meaning, found)
