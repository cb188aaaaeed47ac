"""The outlines of the claims about how much a plan can lose."""

from __future__ import annotations

from flint import fmpq

from exactlp.exports.report import evidence, sections
from exactlp.exports.report.outline import Listing, Name, Part, Piece, Section, Text, Told, at_least, at_most
from exactlp.exports.report.parameter_map import parameter_map
from exactlp.exports.report.regret_curve import curve_section
from exactlp.exports.statement import Statement
from exactlp.model.model import Model, Point
from exactlp.model.rational import readable_down, readable_up
from exactlp.proofs.encoding import Json, decode_number, decode_vector
from exactlp.results.display import counted
from exactlp.robust.feasibility import Standing

_HINDSIGHT = "against the best plan in hindsight"
_UPPER_RULES = (
    "A rival that gained more than the upper end would give an improving move in a homogeneous problem, which the"
    " checker derives. There the variable named scale has the upper end as its cost, and a split on a choice separates"
    " the two ways in which a rival can respect a limit."
)


def _amount(model: Model, point: Point, value: fmpq, direction: int) -> list[Piece]:
    """A loss, with its share of the plan's objective value at the midpoints. Direction 0 is for an exact one."""
    size = abs(model.midpoint_cost(point))
    percent = (readable_down if direction < 0 else readable_up)(100 * value / size, 3) if size and value else ""
    return [
        value if not direction else at_most(value) if direction > 0 else at_least(value),
        f" ({percent}%)" * bool(percent),
    ]


def _worst_case(model: Model, point: Point, lower: Json, title: str) -> Section:
    """The data, and the rival or the ray, that attain a lower end."""
    realisation = lower["realisation"]
    realised = sections.with_parameters_of(model, realisation)
    parts: list[Part]
    if "ray" in lower:
        ray = decode_vector(model, lower["ray"])
        lead: list[Piece] = ["With the data below, any step in this direction is allowed, and each unit changes the"]
        lead += [" objective by ", sections.realised_cost(realised, realisation, ray), "."]
        parts = [lead, *sections.vector(model, ray, "Direction")]
    else:
        rival = decode_vector(model, lower["rival"])
        own, other = (sections.realised_cost(realised, realisation, x) + model.constant for x in (point, rival))
        lead = ["With the data below, the plan's objective value is ", own, ", and a rival's is ", other, "."]
        rows: list[list[Text]] = [
            [Name(v.name), x, y, y - x] for v, x, y in zip(model.variables, point, rival) if x != y
        ]
        same = ["The two agree in every other variable."] * (0 < len(rows) < len(point))
        parts = [lead, Listing(("Variable", "Plan", "Rival", "Change"), rows), *same]
    return Section(title, [*parts, *sections.realisation(model, realisation)])


def _upper_proof(statement: Statement) -> list[Section]:
    boxes = statement.evidence["upper"]
    return [] if boxes is None else [evidence.box_tree(statement.model, boxes, "Why it loses no more", _UPPER_RULES)]


def regret(statement: Statement, for_page: bool) -> Told:
    claim, point = statement.claim, statement.vector(statement.claim["point"])
    model = statement.at(point)
    lower = None if claim["lower"] == "infinite" else decode_number(claim["lower"])
    upper = None if claim["upper"] is None else decode_number(claim["upper"])
    about = [sections.plan(model, point), *sections.slack_and_rows(Standing(model, point))]
    about += _upper_proof(statement)
    if upper == 0:
        meaning: list[Piece] = [f"For no data within the intervals does it lose {_HINDSIGHT}: it is robustly optimal."]
        return Told("The plan can lose nothing", "good", meaning, about)
    worst = [_worst_case(model, point, statement.evidence["lower"], "The worst case found")] if lower != 0 else []
    shown = statement.evidence["lower"]["realisation"].get("parameters") if worst else None
    drawn = parameter_map(model, point, shown) if for_page else []
    found = [curve_section(model, point, lower, upper), *worst, *drawn, *about]
    if lower is None:
        meaning = [
            "It is robustly feasible. But for some data within the intervals, other plans improve without limit."
        ]
        return Told("The plan's loss has no limit", "bad", meaning, found)
    meaning = [f"It is robustly feasible. Over all data within the intervals, the most that it loses {_HINDSIGHT} is "]
    if lower == upper:
        meaning += ["exactly ", *_amount(model, point, lower, 0), "."]
    else:
        meaning += ["at least ", *_amount(model, point, lower, -1)]
        meaning += (
            [". No upper end is proved."] if upper is None else [" and at most ", *_amount(model, point, upper, 1), "."]
        )
    meaning += [" Its objective value at the midpoints is ", model.midpoint_cost(point), "."]
    return Told("How much the plan can lose", "plain", meaning, found)


def _cuts(model: Model, point: Point, cuts: Json) -> Section:
    rows: list[list[Text]] = []
    for k, cut in enumerate(cuts, 1):
        realised, rival = sections.with_parameters_of(model, cut["realisation"]), decode_vector(model, cut["rival"])
        own, best = (sections.realised_cost(realised, cut["realisation"], x) + model.constant for x in (point, rival))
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
        meaning += [*_amount(model, point, upper, 1), ". "]
    meaning += ["Every feasible plan can lose at least ", *_amount(model, point, bound, -1), "."]
    found = [sections.plan(model, point), *([] if upper == 0 else [curve_section(model, point, bound, upper)])]
    found += [_cuts(model, point, lower["cuts"]), sections.rows_at(Standing(model, point)), *_upper_proof(statement)]
    if upper == bound:
        return Told("The plan that can lose least", "good", meaning, found)
    return Told("A plan that can lose little, and a bound for all plans", "plain", meaning, found)
