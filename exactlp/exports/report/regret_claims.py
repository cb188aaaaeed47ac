"""The outlines of the claims about how much a plan can lose."""

from __future__ import annotations

from exactlp.exports.report import evidence, failures, sections
from exactlp.exports.report.outline import Listing, Piece, Section, Text, Told
from exactlp.exports.report.parameter_map import parameter_map
from exactlp.exports.report.regret_curve import curve_section
from exactlp.exports.statement import Statement
from exactlp.model.model import Model, Point
from exactlp.proofs.encoding import Json, decode_number, decode_vector
from exactlp.results.display import counted
from exactlp.robust.feasibility import Activity

_HINDSIGHT = "against the best plan in hindsight"
_UPPER_RULES = (
    "A rival that gained more than the upper end would give an improving move in a homogeneous problem, which the"
    " checker derives. There the variable named scale has the upper end as its cost, and a split on a choice separates"
    " the two ways in which a rival can respect a limit."
)


def _worst_case(model: Model, point: Point, lower: Json, title: str) -> Section:
    """The rival or the ray, and the data, that attain a lower end."""
    realised = lower["realisation"]
    if "ray" in lower:
        parts = failures.endless_changes(model, realised, decode_vector(model, lower["ray"]))
    else:
        parts = failures.better_plan(model, point, realised, decode_vector(model, lower["rival"]))
    return Section(title, [*parts, *failures.realisation(model, realised)])


def _upper_proof(statement: Statement) -> list[Section]:
    boxes = statement.evidence["upper"]
    return [] if boxes is None else [evidence.box_tree(statement.model, boxes, "Why it loses no more", _UPPER_RULES)]


def regret(statement: Statement, for_page: bool) -> Told:
    claim, point = statement.claim, statement.vector(statement.claim["point"])
    model = statement.at(point)
    lower = None if claim["lower"] == "infinite" else decode_number(claim["lower"])
    upper = None if claim["upper"] is None else decode_number(claim["upper"])
    about = [sections.plan(model, point), *sections.slack_and_rows(Activity(model, point))]
    about += _upper_proof(statement)
    condition = ", if the limits use their slack" * sections.uses_slack(model, point)
    if upper == 0:
        words = f"For no data within the intervals does it lose {_HINDSIGHT}{condition}: it is robustly optimal."
        return Told("The plan can lose nothing", "good", [words], about)
    worst = [_worst_case(model, point, statement.evidence["lower"], "The worst case found")] if lower != 0 else []
    shown = statement.evidence["lower"]["realisation"].get("parameters") if worst else None
    drawn = parameter_map(model, point, shown) if for_page else []
    meaning: list[Piece]
    found = [*worst, curve_section(model, point, lower, upper), *drawn, *about]
    if lower is None:
        meaning = [
            "It is robustly feasible. But for some data within the intervals, other plans improve without limit."
        ]
        return Told("The plan's loss has no limit", "bad", meaning, found)
    meaning = [f"It is robustly feasible. Over all data within the intervals, the most that it loses {_HINDSIGHT} is "]
    if lower == upper:
        meaning += ["exactly ", *failures.loss(model, point, lower), f"{condition}."]
    else:
        meaning += ["at least ", *failures.loss(model, point, lower, -1)]
        meaning += (
            [". No upper end is proved."]
            if upper is None
            else [" and at most ", *failures.loss(model, point, upper, 1), f"{condition}."]
        )
    meaning += failures.loss_base(model, point)
    return Told("How much the plan can lose", "plain", meaning, found)


def _cuts(model: Model, point: Point, cuts: Json) -> Section:
    rows: list[list[Text]] = []
    for k, cut in enumerate(cuts, 1):
        realised, rival = failures.with_parameters_of(model, cut["realisation"]), decode_vector(model, cut["rival"])
        own, best = (failures.realised_cost(realised, cut["realisation"], x) + model.constant for x in (point, rival))
        rows.append([str(k), decode_number(cut["weight"]), own, best, best - own if model.maximize else own - best])
    lead = (
        f"The proof has {counted(len(rows), 'scenario')}, each with its costs, a rival and a weight. Every feasible"
        " plan's weighted loss over them is at least the lower end, by a certificate like that of an LP. So it loses as"
        " much in one of them. The proof file has the costs and the rivals."
    )
    header = ("Scenario", "Weight", "This plan's objective", "The rival's", "Loss")
    return Section("Why no plan is safer", [lead, Listing(header, rows)])


def least_regret(statement: Statement, for_page: bool) -> Told:
    model, claim, lower = statement.model, statement.claim, statement.evidence["lower"]
    point = statement.vector(claim["point"])
    if claim["bound"] == "infinite":
        words = "For some costs within the intervals, the objective improves without limit, whatever the plan."
        found = [_worst_case(model, point, lower, "The worst case"), sections.plan(model, point, "One feasible plan")]
        return Told("No plan has a limited loss", "bad", [words], found)
    bound, upper = decode_number(claim["bound"]), None if claim["regret"] is None else decode_number(claim["regret"])
    meaning: list[Piece] = ["No upper end is proved for this plan. "]
    if upper is not None:
        meaning = [f"Whatever the costs within their intervals, this plan loses {_HINDSIGHT} at most "]
        meaning += [*failures.loss(model, point, upper, 1), ". "]
    meaning += ["Every feasible plan can lose at least ", *failures.loss(model, point, bound, -1), "."]
    meaning += failures.loss_base(model, point)
    found = [sections.plan(model, point), *([] if upper == 0 else [curve_section(model, point, bound, upper)])]
    found += [_cuts(model, point, lower["cuts"]), sections.rows_at(Activity(model, point)), *_upper_proof(statement)]
    if upper == bound:
        return Told("The plan that can lose least", "good", meaning, found)
    return Told("A plan that can lose little, and a bound for all plans", "plain", meaning, found)
