"""The sections of an outline that show the data: the problem, points, rows and counterexamples."""

from __future__ import annotations

from flint import fmpq

from exactlp.exports.report.outline import Alert, Drawing, Listing, Name, Part, Piece, Section, Text, counted
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Point, Row
from exactlp.model.ranges import row_ranges
from exactlp.model.rational import ZERO
from exactlp.model.sides import SideOf
from exactlp.proofs.encoding import Json, decode_number, decode_side, decode_vector

_MOST_TERMS = 20  # of one row


def side_text(model: Model, side: SideOf) -> list[Piece]:
    end = "upper" if side.sign > 0 else "lower"
    return [f"{end} side of " if side.kind == "row" else f"{end} bound of ", Name(side.name(model))]


def _ends(row: Row) -> list[Text]:
    return ["free" if row.free_lower else row.lower or "none", "free" if row.free_upper else row.upper or "none"]


def _terms(model: Model, row: Row) -> list[Piece]:
    pieces: list[Piece] = []
    for (j, entry), _ in zip(row.terms.items(), range(_MOST_TERMS)):
        negative = bool(pieces) and entry.hi < 0
        pieces += [" \N{MINUS SIGN} " if negative else " + " if pieces else "", -entry if negative else entry]
        pieces += [" ", Name(model.variables[j].name)]
    hidden = len(row.terms) - _MOST_TERMS
    return [*pieces, f" and {counted(hidden, 'more term')}"] if hidden > 0 else pieces or ["0"]


def problem(model: Model) -> Section:
    size = f"{counted(len(model.variables), 'variable')} and {counted(len(model.rows), 'row')}"
    lead: list[Piece] = ["Maximise " if model.maximize else "Minimise ", Name(model.objective_name), f", with {size}."]
    if model.constant:
        lead += [" The objective has the constant term ", model.constant, "."]
    variables: list[list[Text]] = [
        [Name(v.name), v.cost, *("none" if end is None else end for end in (v.lower, v.upper))] for v in model.variables
    ]
    rows: list[list[Text]] = [[Name(row.name), *_ends(row), _terms(model, row)] for row in model.rows]
    tables = Listing(("Variable", "Cost", "Lower", "Upper"), variables)
    return Section("The problem", [lead, tables, Listing(("Row", "Lower", "Upper", "Terms"), rows, prose=True)])


def vector(model: Model, values: Point, heading: str = "Value") -> list[Part]:
    rows: list[list[Text]] = [[Name(variable.name), x] for variable, x in zip(model.variables, values) if x]
    rest = "Every other variable is 0." if rows else "Every variable is 0."
    return [Listing(("Variable", heading), rows), *[rest] * (len(rows) < len(values))]


def rows_at(model: Model, point: Point, title: str = "The rows at the point") -> Section:
    """Violated rows come first, and then the active ones."""
    ranked: list[tuple[int, list[Text]]] = []
    for row, span in zip(model.rows, row_ranges(model, point)):
        lower, upper = row.lower, row.upper
        state: Piece
        if (lower and span.lo < lower.lo) or (upper and span.hi > upper.hi):
            rank, state = 0, Alert("violated")
        elif (lower and span.hi <= lower.hi) or (upper and span.lo >= upper.lo):
            rank, state = 1, "active"
        else:
            rank, state = 2, "has room"
        ranked.append((rank, [Name(row.name), span, *_ends(row), Drawing(span, lower, upper), state]))
    ranked.sort(key=lambda item: item[0])
    violated, active = (sum(rank == wanted for rank, _ in ranked) for wanted in (0, 1))
    lead = f"Of {counted(len(ranked), 'row')}, {violated:,} violated and {active:,} active."
    if not model.is_certain:
        lead += " A row's range holds its values under all realisations, and must stay within its sides' outer ends."
    header = ("Row", "Value" if model.is_certain else "Range", "Lower", "Upper", "", "State")
    return Section(title, [lead, Listing(header, [cells for _, cells in ranked])])


def _realised(model: Model, entries: dict[int, Interval], changes: Json, values: Point) -> fmpq:
    chosen = {model.variable_index[name]: decode_number(text) for name, text in changes.items()}
    return sum((chosen.get(j, entry.mid) * values[j] for j, entry in entries.items() if values[j]), ZERO)


def counterexample(model: Model, point: Point, reason: str, evidence: Json, title: str) -> Section:
    costs, matrix = evidence["realisation"]["cost"], evidence["realisation"]["matrix"]
    cost = {j: variable.cost for j, variable in enumerate(model.variables)}
    parts: list[Part]
    if reason == "feasibility":
        side = decode_side(model, evidence["side"])
        if side.kind == "row":
            row = model.rows[side.position]
            value = _realised(model, row.terms, matrix.get(row.name, {}), point)
            end = row.upper if side.sign > 0 else row.lower
            limit = end and end[side.sign > 0]
        else:
            variable = model.variables[side.position]
            value, limit = point[side.position], variable.upper if side.sign > 0 else variable.lower
        assert limit is not None
        lead: list[Piece] = ["The point violates the ", *side_text(model, side), ": the value is ", value]
        lead += [f", and at {'most' if side.sign > 0 else 'least'} ", limit, " is allowed. It misses by "]
        parts = [[*lead, abs(value - limit), "."]]
    else:
        direction = decode_vector(model, evidence["direction"])
        lead = ["Under the realisation below, a unit step in this direction changes the objective by "]
        lead += [_realised(model, cost, costs, direction), " (at the nominal costs, by "]
        lead += [_realised(model, cost, {}, direction), "). Every side that it runs towards has room."]
        parts = [lead, *vector(model, direction, "Direction")]
    lines: list[tuple[Piece, dict[int, Interval], Json]] = [("cost", cost, costs)]
    lines += [(Name(name), model.rows[model.row_index[name]].terms, changes) for name, changes in matrix.items()]
    rows: list[list[Text]] = []
    for where, entries, changes in lines:
        for name, text in changes.items():
            entry, value = entries.get(model.variable_index[name], Interval.exactly(ZERO)), decode_number(text)
            if value != entry.mid:
                rows.append(
                    [where, Name(name), entry.mid, value, entry, Drawing(Interval.exactly(value), entry, entry)]
                )
    note = f"The realisation moves {counted(len(rows), 'coefficient')} from the nominal value, the interval's midpoint."
    table = Listing(("In", "Variable", "Nominal", "Realised", "Interval", ""), rows)
    return Section(title, [*parts, note if rows else "The realisation is the nominal data: every midpoint.", table])
