"""The outlines of the claims about robust optimality."""

from __future__ import annotations

import contextlib

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.exports.report import evidence, failures, sections
from exactlp.exports.report.outline import Listing, Piece, Section, Text, Told, at_least, at_most
from exactlp.exports.report.parameter_map import parameter_map
from exactlp.exports.statement import Statement
from exactlp.model.model import Model, Point
from exactlp.model.rational import ONE, readable_down, readable_up
from exactlp.model.separation import separated
from exactlp.model.sides import SideOf
from exactlp.proofs.encoding import Json, decode_number, decode_side, decode_vector
from exactlp.results.display import counted
from exactlp.results.radius import in_user_terms, why_zero
from exactlp.results.scenario import saves
from exactlp.robust.feasibility import Activity
from exactlp.robust.slack import slack_uses
from exactlp.robust.upper_end import Cause, cause_of_zero

_MOST_FACES = 20
_SECONDS = 10.0  # to find the best rival, or why a radius is zero
_ZERO_RADIUS = fmpq(1, 1000)  # a proof does not keep its precision; at the coarsest, `radius` counts this as zero


def _stays_optimal(model: Model, point: Point) -> list[Piece]:
    uses = slack_uses(model, Activity(model, point))
    free = any(row.free_lower or row.free_upper for row in model.rows)
    text = "Whatever values the costs and coefficients take in their intervals, no other plan is better"
    text += ", if the limits use their slack. " if uses or free else ". "
    if missed := sum(bool(use.missed) for use in uses):
        text += f"The plan can miss the nominal value of {counted(missed, 'limit')}. "
    return [text, "Its objective value at the midpoints is ", model.midpoint_cost(point), "."]


def _why_robust(model: Model, point: Point, steps: Json, for_page: bool) -> list[Section]:
    """The rows, and then the proof."""
    activity = Activity(model, point)
    found = sections.slack_and_rows(activity)
    if model.parameters:
        return [*found, evidence.box_tree(model, steps)]
    active = activity.active
    duals = evidence.enclosure(model, active) if for_page else None
    if duals is None and not any("inequality" in step for step in steps):
        duals = evidence.leaf_ranges(model, active, steps)
    return [*found, evidence.proof_tree(steps), *([duals] if duals else [])]


def robust(statement: Statement, for_page: bool) -> Told:
    point = statement.vector(statement.claim["point"])
    model = statement.at(point)
    drawn = parameter_map(model, point, reach=fmpq(2), robust=True) if for_page else []
    found = [sections.plan(model, point), *drawn, *_why_robust(model, point, statement.evidence, for_page)]
    return Told("The plan is robustly optimal", "good", _stays_optimal(model, point), found)


def not_robust(statement: Statement, for_page: bool) -> Told:
    point, proof = statement.vector(statement.claim["point"]), statement.evidence
    model = statement.at(point)
    activity, plan = Activity(model, point), sections.plan(model, point)
    rival = failures.rival_of(model, point, proof, _SECONDS) if statement.claim["reason"] == "optimality" else None
    found = [failures.counterexample(model, point, proof, rival)]
    found += parameter_map(model, point, proof["realisation"].get("parameters")) if for_page else []
    if rival is None:
        words = "For some data within the intervals it breaks a limit, by more than any slack allows."
        return Told("The plan is not robustly feasible", "bad", [words], [*found, sections.rows_at(activity), plan])
    meaning: list[Piece] = ["For some data within the intervals, other plans are better without limit."]
    if rival.loss is not None:
        meaning = [f"For some data within the intervals, a better plan {saves(model)} "]
        meaning += [*failures.loss(model, point, rival.loss), ".", *failures.loss_base(model, point)]
    meaning.append(" The plan can meet its limits for all data.")
    found += [plan, *sections.slack_and_rows(activity)]
    return Told("The plan is robustly feasible, but not always optimal", "mixed", meaning, found)


def _why_zero(model: Model, point: Point, factor: fmpq, proof: Json) -> str:
    cause: Cause | SideOf | None = None
    if "side" in proof:
        cause = decode_side(model, proof["side"])
    else:
        with contextlib.suppress(LimitReached):
            cause = cause_of_zero(model, point, factor, decode_vector(model, proof["direction"]), Budget(_SECONDS))
    return f"The radius is zero, to this precision: {why_zero(model, cause)}. "


def radius(statement: Statement, for_page: bool) -> Told:
    model, claim = statement.model, statement.claim
    lower, upper, point = claim["lower"], claim["upper"], statement.vector(claim["point"])
    meaning: list[Piece] = []
    found = [sections.plan(model, point)]
    if lower is not None:
        holding = statement.at(point, lower)
        holds = in_user_terms(model, decode_number(lower), readable_down)
        condition = ", if the limits use their slack" * sections.uses_slack(holding, point)
        meaning = [f"It is robustly optimal up to {holds}{condition}. "]
        found += sections.titled(_why_robust(holding, point, statement.evidence["lower"], for_page), "at the lower end")
    if upper is not None:
        factor, failure = decode_number(upper), statement.evidence["upper"]
        failing, proof = statement.at(point, upper), failure["evidence"]
        is_zero = lower is not None and not decode_number(lower) and factor <= _ZERO_RADIUS
        meaning = [_why_zero(model, point, factor, proof)] if is_zero else meaning
        where = f"from {in_user_terms(model, factor, readable_up)} on" if factor else "even for the midpoint data"
        meaning.append(f"It fails {where}. ")
        if is_zero and not Activity(statement.at(point), point).violations:
            meaning.append("The command regret says how much it can lose at the stated widths. ")
        rival = failures.rival_of(failing, point, proof) if failure["reason"] == "optimality" else None
        why = [failures.counterexample(failing, point, proof, rival)]
        why += [sections.rows_at(Activity(failing, point))] if lower is None else []
        found[1:1] = sections.titled(why, "at the upper end")
    if for_page:
        reach = max(ONE, decode_number(upper) * fmpq(3, 2)) if upper is not None else fmpq(2)
        found[1:1] = parameter_map(statement.at(point), point, reach=reach)
    meaning.append("The widths below are scaled by one factor, and the slack is not.")
    return Told("How much uncertainty the plan withstands", "bad" if lower is None else "plain", meaning, found)


def _searched(statement: Statement) -> Model:
    """The model that a claim about all plans is about."""
    return separated(statement.model) if statement.model.parameters else statement.model


def _separation(statement: Statement) -> list[Section]:
    words = (
        "Each parameter has a variable and an equation of its own below. The variable is the sum that the parameter"
        " multiplies, so the parameter's range is its coefficient. That problem has the same robustly optimal plans."
    )
    return [Section("The added variables", [words])] if statement.model.parameters else []


def _no_better_than(model: Model, bound: fmpq) -> list[Piece]:
    safely = at_most if model.maximize else at_least
    return ["No robustly optimal plan has a better objective value at the midpoints than ", safely(bound), "."]


def best(statement: Statement, for_page: bool) -> Told:
    model, claim = _searched(statement), statement.claim
    search, bound = evidence.search_tree(model, statement.evidence), decode_number(claim["bound"])
    if claim["point"] is None:
        return Told("A bound on the robustly optimal plans", "plain", _no_better_than(model, bound), [search])
    point = decode_vector(model, claim["point"])
    found = [sections.plan(statement.model, point[: len(statement.model.variables)]), *_separation(statement)]
    found += [*_why_robust(model, point, statement.evidence["robust"][0], for_page), search]
    if decode_number(claim["cost"]) == bound:
        meaning = [*_stays_optimal(model, point), " No robustly optimal plan has a better one."]
        return Told("The best robustly optimal plan", "good", meaning, found)
    meaning = [*_stays_optimal(model, point), " ", *_no_better_than(model, bound)]
    return Told("A robustly optimal plan", "good", meaning, found)


def faces(statement: Statement, for_page: bool) -> Told:
    model, listed, found = _searched(statement), statement.claim["faces"], []
    for k, (face, steps) in enumerate(zip(listed[:_MOST_FACES], statement.evidence["robust"]), 1):
        active: list[list[Text]] = [[sections.side_text(model, decode_side(model, key))] for key in face["active"]]
        point = decode_vector(model, face["point"])
        parts = [Listing(("Active side",), active), "One plan of this face:", *sections.vector(model, point)]
        parts += sections.rows_at(Activity(model, point)).parts + evidence.proof_tree(steps).parts[k > 1 :]
        found.append(Section(f"Face {k}", parts))
    if len(listed) > _MOST_FACES:
        found.append(Section("Other faces", [f"The proof file has {counted(len(listed) - _MOST_FACES, 'more face')}."]))
    found = [*_separation(statement), *found, evidence.search_tree(model, statement.evidence)]
    if not listed:
        meaning = "Each plan breaks a limit, or can be improved, for some data within the intervals."
        return Told("No plan is robustly optimal", "bad", [meaning], found)
    meaning = "They are exactly the robustly feasible plans at which all the listed sides of some face are active."
    return Told(f"The robustly optimal plans form {counted(len(listed), 'face')}", "good", [meaning], found)
