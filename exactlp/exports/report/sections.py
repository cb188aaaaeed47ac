"""The sections of an outline that show the data: plans, rows and counterexamples."""

from __future__ import annotations

from flint import fmpq

from exactlp.exports.report.outline import Alert, Drawing, Listing, Name, Part, Piece, Section, Text, at_most
from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Point
from exactlp.model.rational import ZERO, readable_up
from exactlp.model.sides import SideOf
from exactlp.proofs.encoding import Json, decode_number, decode_side, decode_vector
from exactlp.results.display import counted
from exactlp.robust.feasibility import Standing
from exactlp.robust.slack import net_ranges, slack_uses


def side_text(model: Model, side: SideOf) -> list[Piece]:
    end = "upper" if side.sign > 0 else "lower"
    return [f"{end} side of " if side.kind == "row" else f"{end} bound of ", Name(side.name(model))]


def titled(found: list[Section], where: str) -> list[Section]:
    return [section._replace(title=f"{section.title}, {where}") for section in found]


def vector(model: Model, values: Point, heading: str = "Value") -> list[Part]:
    rows: list[list[Text]] = [[Name(variable.name), x] for variable, x in zip(model.variables, values) if x]
    rest = "Every other variable is 0." if rows else "Every variable is 0."
    return [Listing(("Variable", heading), rows), *[rest] * (len(rows) < len(values))]


def plan(model: Model, point: Point, title: str = "The plan") -> Section:
    return Section(title, vector(model, point))


def _slack(standing: Standing) -> list[Section]:
    """The nominal limits that a robustly feasible plan does not keep to, if there are any."""
    model = standing.model
    rows: list[list[Text]] = []
    for use in slack_uses(model, standing):
        amount = use.missed or use.unused
        share = f" ({readable_up(100 * amount / abs(use.nominal), 3)}%)" if use.nominal else ""
        how = "misses it by up to " if use.missed else "counts it as binding, with room of up to "
        rows.append([side_text(model, use.side), use.nominal, use.span, [how, at_most(amount), share]])
    lead = "The right-hand sides are chosen in the plan's favour. These ones have to leave their nominal values."
    table = Listing(("Limit", "Nominal", "The plan gives", "So it"), rows)
    return [Section("The slack that it uses", [lead, table])] if rows else []


def _row_state(span: Interval, lower: Interval | None, upper: Interval | None, free: bool) -> tuple[int, Piece]:
    if (lower and span.lo < lower.lo) or (upper and span.hi > upper.hi):
        return 0, Alert("violated")
    if free or (lower and span.hi <= lower.hi) or (upper and span.lo >= upper.lo):
        return 1, "active"
    return 2, "has room"


def rows_at(standing: Standing, title: str = "The rows") -> Section:
    """Violated rows come first, and then the active ones. A row whose sides move apart gets a line for each."""
    model = standing.model
    ranked: list[tuple[int, list[Text]]] = []
    for row, (below, above) in zip(model.at_centre().rows, net_ranges(standing)):
        lower, upper = None if row.free_lower else row.lower, None if row.free_upper else row.upper
        lines = [(below, lower, None), (above, None, upper)]
        if below == above or not (lower and upper):
            lines = [(below if lower else above, lower, upper)]
        for span, low, high in lines:
            rank, state = _row_state(span, low, high, row.free_lower or row.free_upper)
            ends = "free" if row.free_lower else low or "none", "free" if row.free_upper else high or "none"
            ranked.append((rank, [Name(row.name), span, *ends, Drawing(span, low, high), state]))
    ranked.sort(key=lambda item: item[0])
    violated, active = (sum(rank == wanted for rank, _ in ranked) for wanted in (0, 1))
    lead = f"Of {counted(len(ranked), 'row')}, {violated:,} violated and {active:,} active."
    if not model.is_certain:
        lead += " A row's range holds its values for all data, and must stay within its sides' outer ends."
    if any(parameter.lower or parameter.upper for parameter in model.parameters):
        lead += " Sides stand at the parameters' midpoints, and their movement is subtracted from the row."
    header = ("Row", "Value" if model.is_certain else "Range", "Lower", "Upper", "", "State")
    return Section(title, [lead, Listing(header, [cells for _, cells in ranked])])


def slack_and_rows(standing: Standing) -> list[Section]:
    return [*_slack(standing), rows_at(standing)]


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
    return [entry.mid, value, entry, Drawing(Interval.exactly(value), entry, entry)]


def realisation(stated: Model, realised: Json) -> list[Part]:
    """The parameters' values, and the entries that leave their midpoints."""
    parts: list[Part] = []
    if stated.parameters:
        values = [(parameter, decode_number(realised["parameters"][parameter.name])) for parameter in stated.parameters]
        values.sort(key=lambda item: item[1] == item[0].range.mid)
        cells: list[list[Text]] = [
            [Name(parameter.name), *_within(value, parameter.range)] for parameter, value in values
        ]
        parts.append(Listing(("Parameter", "Midpoint", "Value", "Range", ""), cells))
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
    lead: list[Piece] = ["The plan violates the ", *side_text(model, side), ": the value is ", value]
    lead += [f", and at {'most' if side.sign > 0 else 'least'} ", limit, " is allowed. It misses by "]
    return [*lead, abs(value - limit), "."]


def counterexample(stated: Model, point: Point, reason: str, evidence: Json, title: str) -> Section:
    realised = evidence["realisation"]
    model = with_parameters_of(stated, realised)
    parts: list[Part]
    if reason == "feasibility":
        parts = [_broken_limit(model, point, evidence)]
    else:
        direction = decode_vector(model, evidence["direction"])
        lead: list[Piece] = ["With the data below, a unit step in this direction changes the objective by "]
        change, nominal = realised_cost(model, realised, direction), stated.midpoint_cost(direction) - stated.constant
        lead += [change] if change == nominal else [change, " (at the nominal costs, by ", nominal, ")"]
        lead.append(". Every limit that it runs towards has room.")
        parts = [lead, *vector(model, direction, "Direction")]
    return Section(title, [*parts, *realisation(stated, realised)])
