"""The outline of each kind of claim: its verdict in plain words, and which sections follow."""

from __future__ import annotations

from exactlp.exports.report import evidence, sections
from exactlp.exports.report.outline import Enclosure, Listing, Outline, Piece, Section, Text, counted
from exactlp.exports.statement import Statement
from exactlp.model.sides import active_sides
from exactlp.proofs.encoding import decode_number, decode_side

_Told = tuple[str, bool, list[Piece], list[Section]]  # the verdict, whether it is good news, its meaning, the sections
_MOST_FACES = 20
_ROBUST = "whatever values the costs and coefficients take in their intervals, some allowed right-hand side makes"


def _robust_sections(statement: Statement, box: Enclosure | None, where: str = "") -> list[Section]:
    if (robust := statement.robust_point()) is None:
        return []
    model, point, steps = robust
    duals = evidence.enclosure(box) if box else evidence.leaf_ranges(model, active_sides(model, point), steps)
    found = [sections.rows_at(model, point), duals, evidence.proof_tree(steps)]
    return [section._replace(title=section.title + where) for section in found]


def _point(statement: Statement, raw: object, title: str = "The point") -> Section:
    return Section(title, sections.vector(statement.model, statement.vector(raw)))


def _robust(statement: Statement, box: Enclosure | None) -> _Told:
    cost = statement.model.midpoint_cost(statement.vector(statement.claim["point"]))
    meaning: list[Piece] = [f"{_ROBUST.capitalize()} this point optimal. Its nominal objective value is ", cost, "."]
    found = [_point(statement, statement.claim["point"]), *_robust_sections(statement, box)]
    return "The point is robustly optimal", True, meaning, found


def _not_robust(statement: Statement, box: Enclosure | None) -> _Told:
    point, reason = statement.vector(statement.claim["point"]), statement.claim["reason"]
    model = statement.at(point)
    meaning = "For some data within the intervals, no allowed right-hand side makes the point feasible."
    if reason == "optimality":
        meaning = "It can always be made feasible, but for some data within the intervals another point is better."
    example = sections.counterexample(model, point, reason, statement.evidence, "The counterexample")
    found = [example, sections.rows_at(model, point), _point(statement, statement.claim["point"])]
    return "The point is not robustly optimal", False, [meaning], found


def _radius(statement: Statement, box: Enclosure | None) -> _Told:
    lower, upper, point = statement.claim["lower"], statement.claim["upper"], statement.vector(statement.claim["point"])
    meaning: list[Piece] = ["Scale every cost and matrix interval about its midpoint by one factor."]
    found = [_point(statement, statement.claim["point"]), *_robust_sections(statement, box, ", at the lower factor")]
    if lower is not None:
        meaning += [" The point is robustly optimal for every factor up to ", decode_number(lower), "."]
    if upper is not None:
        meaning += [" It is not robustly optimal for any factor from ", decode_number(upper), " on."]
        model, failure = statement.at(point, upper), statement.evidence["upper"]
        title = "The counterexample, at the upper factor"
        found.append(sections.counterexample(model, point, failure["reason"], failure["evidence"], title))
        if lower is None:
            found.append(sections.rows_at(model, point, "The rows at the point, at the upper factor"))
    return "How much uncertainty the point withstands", lower is not None, meaning, found


def _best(statement: Statement, box: Enclosure | None) -> _Told:
    claim, search = statement.claim, evidence.search_tree(statement.model, statement.evidence)
    bound = decode_number(claim["bound"])
    meaning: list[Piece] = ["No robustly optimal point has a better nominal objective value than ", bound, "."]
    if claim["point"] is None:
        return "A bound on the robustly optimal points", True, meaning, [search]
    cost = decode_number(claim["cost"])
    meaning = [f"{_ROBUST.capitalize()} this point optimal. Its nominal objective value is ", cost, ". ", *meaning]
    found = [_point(statement, claim["point"]), *_robust_sections(statement, box), search]
    return "The best robustly optimal point" if cost == bound else "A robustly optimal point", True, meaning, found


def _faces(statement: Statement, box: Enclosure | None) -> _Told:
    model, faces, found = statement.model, statement.claim["faces"], []
    for k, (face, steps) in enumerate(zip(faces[:_MOST_FACES], statement.evidence["robust"]), 1):
        active: list[list[Text]] = [[sections.side_text(model, decode_side(model, key))] for key in face["active"]]
        point = statement.vector(face["point"])
        parts = [Listing(("Active side",), active), "One point of this face:", *sections.vector(model, point)]
        parts += sections.rows_at(model, point).parts + evidence.proof_tree(steps).parts[k > 1 :]
        found.append(Section(f"Face {k}", parts))
    if len(faces) > _MOST_FACES:
        found.append(Section("Other faces", [f"The proof file has {counted(len(faces) - _MOST_FACES, 'more face')}."]))
    found.append(evidence.search_tree(model, statement.evidence))
    if not faces:
        meaning = "Every point is infeasible or can be improved for some data within the intervals."
        return "No point is robustly optimal", False, [meaning], found
    meaning = "They are exactly the robustly feasible points at which all the listed sides of some face are active."
    return f"The robustly optimal points form {counted(len(faces), 'face')}", True, [meaning], found


def _ordinary(statement: Statement, box: Enclosure | None) -> _Told:
    model, truth = statement.model, statement.truth
    if truth["kind"] == "unbounded":
        ray = Section("The ray", sections.vector(model, statement.vector(statement.evidence["ray"]), "Direction"))
        start = statement.evidence["point"]
        found = [_point(statement, start), ray, sections.rows_at(model, statement.vector(start))]
        words = "The point is feasible and stays so along the ray, where the objective improves without limit."
        return "The LP is unbounded", False, [words], found
    certificate = evidence.weighted_sides(model, statement.weights(), truth["kind"] == "optimal")
    if truth["kind"] == "infeasible":
        return "The LP is infeasible", False, ["No point meets all the rows and bounds."], [certificate]
    meaning: list[Piece] = ["The optimal value is ", decode_number(truth["objective"]), ", and the point attains it."]
    found = [_point(statement, truth["point"]), sections.rows_at(model, statement.vector(truth["point"])), certificate]
    return "The LP is solved to optimality", True, meaning, found


def _audit(statement: Statement, box: Enclosure | None) -> _Told:
    claim, reported = statement.claim, statement.claim["reported"]
    truth, _, meaning, found = _ordinary(statement, box)
    facts: list[list[Text]] = [["Reported status", reported["status"]], ["True status", statement.truth["kind"]]]
    numbers = {
        "Reported objective value": reported["objective"],
        "True objective value": statement.truth.get("objective"),
        "Largest violation": claim["violation"],
        "Distance of the point's objective from the optimum": claim["gap"],
        "Tolerance": claim["tolerance"],
    }
    facts += [[label, decode_number(text)] for label, text in numbers.items() if text is not None]
    answer = [Section("The reported answer", [Listing(("Quantity", "Value"), facts)])]
    if reported["point"] is not None:
        point = statement.vector(reported["point"])
        answer.append(sections.rows_at(statement.model, point, "The rows at the reported point"))
        answer.append(_point(statement, reported["point"], "The reported point"))
    found = [section._replace(title=f"{section.title}, in the true answer") for section in found]
    verdict = f"The reported answer is {claim['verdict'].replace('-', ' ')}"
    return verdict, claim["verdict"] != "wrong", [f"{truth}. ", *meaning], answer + found


_TELLERS = {
    "robust": _robust,
    "not-robust": _not_robust,
    "radius": _radius,
    "best": _best,
    "faces": _faces,
    "audit": _audit,
}


def tell(statement: Statement, box: Enclosure | None = None, with_enclosure: bool = False) -> Outline:
    verdict, favourable, meaning, found = _TELLERS.get(statement.kind, _ordinary)(statement, box)
    return Outline(verdict, favourable, meaning, statement.words, [*found, sections.problem(statement.model)])
