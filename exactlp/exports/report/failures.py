"""The parts of an outline that show how a plan fails: the limit or the better plan, the loss, and the data."""

from __future__ import annotations

from flint import fmpq

from exactlp.budget import Budget
from exactlp.exports.report.outline import Drawing, Listing, Name, Part, Piece, Rounded, Section, Text, beside
from exactlp.exports.report.sections import side_text, vector
from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Point
from exactlp.model.rational import ZERO, approx_text, readable_down, readable_up
from exactlp.proofs.encoding import Json, decode_number, decode_side, decode_vector
from exactlp.results.scenario import saves
from exactlp.results.shares import constant_part, percent_scale
from exactlp.results.uncertainty import movement_text
from exactlp.robust.regret.scenario import Scenario, along, best_in_hindsight
from exactlp.robust.witness import Witness


def with_parameters_of(model: Model, realised: Json) -> Model:
    """The model without parameters in which each has its value in the realisation."""
    if not model.parameters:
        return model
    return model.at([decode_number(realised["parameters"][parameter.name]) for parameter in model.parameters])


def _realised(model: Model, entries: dict[int, Interval], changes: Json, values: Point) -> fmpq:
    chosen = {model.variable_index[name]: decode_number(text) for name, text in changes.items()}
    return sum((chosen.get(j, entry.mid) * values[j] for j, entry in entries.items() if values[j]), ZERO)


def _costs(model: Model) -> dict[int, Interval]:
    return {j: variable.cost for j, variable in enumerate(model.variables)}


def realised_cost(model: Model, realised: Json, values: Point) -> fmpq:
    """Without the constant. `model` has no parameters left."""
    return _realised(model, _costs(model), realised["cost"], values)


def _within(value: fmpq, entry: Interval) -> list[Text]:
    return [beside(entry.mid, value), beside(value, entry.mid), entry, Drawing(Interval.exactly(value), entry, entry)]


def realisation(stated: Model, realised: Json) -> list[Part]:
    """The parameters' values, and the entries that leave their midpoints."""
    parts: list[Part] = []
    if stated.parameters:
        values = [(parameter, decode_number(realised["parameters"][parameter.name])) for parameter in stated.parameters]
        values.sort(key=lambda item: item[1] == item[0].range.mid)
        centre = stated.at_centre()
        cells: list[list[Text]] = [
            [Name(p.name), *_within(value, p.range), movement_text(centre, p, value) if value != p.range.mid else ""]
            for p, value in values
        ]
        parts.append(Listing(("Parameter", "Midpoint", "Value", "Range", "", "That moves"), cells))
    model = with_parameters_of(stated, realised)
    lines: list[tuple[Piece, dict[int, Interval], Json]] = [("cost", _costs(model), realised["cost"])]
    lines += [(Name(name), model.rows[model.row_index[name]].terms, raw) for name, raw in realised["matrix"].items()]
    rows: list[list[Text]] = []
    for where, entries, changes in lines:
        for name, text in changes.items():
            entry, value = entries.get(model.variable_index[name], NOTHING), decode_number(text)
            if value != entry.mid:
                rows.append([where, Name(name), *_within(value, entry)])
    if not rows:
        return parts or ["The data are the nominal ones: every interval is at its midpoint."]
    note = "These entries leave their nominal values, which are the midpoints of their intervals."
    return [*parts, note, Listing(("In", "Variable", "Nominal", "Realised", "Interval", ""), rows)]


def _broken_limit(model: Model, point: Point, evidence: Json) -> list[Piece]:
    side = decode_side(model, evidence["side"])
    if side.kind == "row":
        row = model.rows[side.position]
        value = _realised(model, row.terms, evidence["realisation"]["matrix"].get(row.name, {}), point)
        end = row.upper if side.sign > 0 else row.lower
        limit = end and end[side.sign > 0]
    else:
        variable = model.variables[side.position]
        value, limit = point[side.position], variable.upper if side.sign > 0 else variable.lower
    assert limit is not None
    lead: list[Piece] = ["The plan violates the ", *side_text(model, side), ": the value is ", beside(value, limit)]
    lead += [f", and at {'most' if side.sign > 0 else 'least'} ", beside(limit, value), " is allowed. It misses by "]
    return [*lead, abs(value - limit), "."]


def _witness(stated: Model, realised: Json, direction: Point) -> Witness:
    """A counterexample to optimality, from its evidence."""

    def entries(raw: Json) -> dict[int, fmpq]:
        return {stated.variable_index[name]: decode_number(text) for name, text in raw.items()}

    matrix = {stated.row_index[name]: entries(raw) for name, raw in realised["matrix"].items()}
    values = tuple(decode_number(realised["parameters"][parameter.name]) for parameter in stated.parameters)
    return Witness(cost=entries(realised["cost"]), matrix=matrix, direction=direction, parameters=values)


def better_plan(stated: Model, point: Point, realised: Json, rival: Point) -> list[Part]:
    """What the rival saves under the realisation, and where it differs."""
    model = with_parameters_of(stated, realised)
    own, other = (realised_cost(model, realised, x) + model.constant for x in (point, rival))
    lead: list[Piece] = [
        f"With the data below, a better plan {saves(model)} ",
        abs(own - other),
        ". Its objective value is ",
    ]
    lead += [beside(other, own), ", in place of ", beside(own, other), "."]
    rows: list[list[Text]] = [
        [Name(v.name), beside(x, y), beside(y, x), y - x] for v, x, y in zip(model.variables, point, rival) if x != y
    ]
    same = ["The two agree in every other variable."] * (0 < len(rows) < len(point))
    return [lead, Listing(("Variable", "The plan", "The better plan", "Change"), rows), *same]


def endless_changes(stated: Model, realised: Json, ray: Point) -> list[Part]:
    gain = abs(realised_cost(with_parameters_of(stated, realised), realised, ray))
    lead = f"With the data below, a better plan can repeat these changes without end, and {saves(stated)} "
    return [[lead, gain, " each time."], *vector(stated, ray, "Change")]


def rival_of(stated: Model, point: Point, evidence: Json, seconds: float = 0) -> Scenario:
    """The direction of a counterexample to optimality, followed as far as its data allow.

    The best rival under those data takes its place, if that is found in so many seconds.
    """
    witness = _witness(stated, evidence["realisation"], decode_vector(stated, evidence["direction"]))
    rival = along(stated, point, witness, Budget())
    return best_in_hindsight(stated, point, rival, Budget(seconds)) if seconds else rival


def counterexample(stated: Model, point: Point, evidence: Json, rival: Scenario | None) -> Section:
    """`rival` is None for a counterexample to feasibility."""
    realised = evidence["realisation"]
    parts: list[Part]
    if rival is None:
        parts = [_broken_limit(with_parameters_of(stated, realised), point, evidence)]
    elif rival.loss is None:
        parts = endless_changes(stated, realised, rival.rival)
    else:
        parts = better_plan(stated, point, realised, rival.rival)
    parts += realisation(stated, realised)
    note = "The proof holds these data and a way to improve. The figures above were computed from them, exactly."
    return Section("The counterexample", parts) if rival is None else Section("A better plan", [*parts, note])


def loss(model: Model, point: Point, value: fmpq, direction: int = 0) -> list[Piece]:
    """A loss, with its share of the plan's objective value at the midpoints. Direction 0 is for an exact one."""
    scale, _ = percent_scale(model, model.midpoint_cost(point))
    if not (scale and value):
        return [Rounded(value, direction)]
    percent = {-1: readable_down, 0: approx_text, 1: readable_up}[direction](scale * value, 3)
    return [Rounded(value, direction), f" ({percent}%)"]


def loss_base(model: Model, point: Point) -> list[Piece]:
    """The sentence that says what those shares are of."""
    cost, constant = model.midpoint_cost(point), constant_part(model)
    without: list[Piece] = [", and percentages leave out its constant part of ", constant] if constant else []
    return [" The plan's objective value at the midpoints is ", cost, *without, "."]
