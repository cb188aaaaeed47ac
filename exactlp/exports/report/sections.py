"""The sections of an outline that show a plan, and how it stands towards the rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from flint import fmpq

from exactlp.exports.report.outline import Alert, Drawing, Listing, Name, Part, Piece, Section, Text, at_most
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Point
from exactlp.model.rational import approx_text, readable_up
from exactlp.model.sides import SideOf
from exactlp.results.display import counted, listed
from exactlp.results.plan import UNUSED
from exactlp.robust.feasibility import Activity
from exactlp.robust.slack import net_ranges, slack_uses

_VIOLATED, _TOLERATED, _ACTIVE, _SLACK = range(4)  # in the order of a table of rows
_STATES: dict[int, Piece] = {_VIOLATED: Alert("violated"), _ACTIVE: "active", _SLACK: "has room"}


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


def _slack(activity: Activity) -> list[Section]:
    """The nominal limits that a robustly feasible plan does not keep to, if there are any."""
    model, uses = activity.model, slack_uses(activity.model, activity)
    rows: list[list[Text]] = []
    for use in uses:
        amount = use.missed or use.unused
        share = f" ({readable_up(100 * amount / abs(use.nominal), 3)}%)" if use.nominal else ""
        how: list[Piece] = ["misses it by up to " if use.missed else "leaves up to ", at_most(amount), share]
        rows.append([side_text(model, use.side), use.nominal, use.span, how + [" unused"] * (not use.missed)])
    lead = "The right-hand sides are chosen in the plan's favour. These ones have to leave their nominal values."
    table = Listing(("Limit", "Nominal", "The plan gives", "So it"), rows)
    notes = [UNUSED] * any(not use.missed for use in uses)
    return [Section("The slack that it uses", [lead, table, *notes])] if rows else []


def uses_slack(model: Model, point: Point) -> bool:
    """A proof does not keep the nominal value of a free side, so any such side counts."""
    free = any(row.free_lower or row.free_upper for row in model.rows)
    return free or bool(slack_uses(model, Activity(model, point)))


def _row_state(span: Interval, lower: Interval | None, upper: Interval | None, free: bool) -> int:
    if (lower and span.lo < lower.lo) or (upper and span.hi > upper.hi):
        return _VIOLATED
    return _ACTIVE if free or (lower and span.hi <= lower.hi) or (upper and span.lo >= upper.lo) else _SLACK


def rows_at(activity: Activity, title: str = "The rows", tolerated: Mapping[int, fmpq] | None = None) -> Section:
    """Violated rows come first, and then the active ones. A row whose sides move apart gets a line for each.

    `tolerated` has the rows whose violation an audit allows, each with its size.
    """
    model, tolerated = activity.model, tolerated or {}
    ranked: list[tuple[int, list[Text]]] = []
    for i, (row, (below, above)) in enumerate(zip(model.at_centre().rows, net_ranges(activity))):
        lower, upper = None if row.free_lower else row.lower, None if row.free_upper else row.upper
        lines = [(below, lower, None), (above, None, upper)]
        if below == above or not (lower and upper):
            lines = [(below if lower else above, lower, upper)]
        for span, low, high in lines:
            rank = _TOLERATED if i in tolerated else _row_state(span, low, high, row.free_lower or row.free_upper)
            state = f"within tolerance, off by {approx_text(tolerated[i], 3)}" if i in tolerated else _STATES[rank]
            ends = "free" if row.free_lower else low or "none", "free" if row.free_upper else high or "none"
            missed = low if low and span.lo < low.lo else high  # a drawing would magnify the least miss to its width
            drawing = Drawing(missed if missed and i in tolerated else span, low, high)
            ranked.append((rank, [Name(row.name), span, *ends, drawing, state]))
    ranked.sort(key=lambda item: item[0])
    count = Counter(rank for rank, _ in ranked)
    counts = [f"{count[_VIOLATED]:,} violated"] * bool(count[_VIOLATED] or not tolerated)
    counts += [f"{count[_TOLERATED]:,} met within the tolerance"] * bool(tolerated) + [f"{count[_ACTIVE]:,} active"]
    lead = f"Of {counted(len(ranked), 'row')}, {listed(counts)}."
    if not model.is_certain:
        lead += " A row's range holds its values for all data, and must stay within its sides' outer ends."
    if any(parameter.lower or parameter.upper for parameter in model.parameters):
        lead += " Sides stand at the parameters' midpoints, and their movement is subtracted from the row."
    header = ("Row", "Value" if model.is_certain else "Range", "Lower", "Upper", "", "State")
    return Section(title, [lead, Listing(header, [cells for _, cells in ranked])])


def slack_and_rows(activity: Activity) -> list[Section]:
    return [*_slack(activity), rows_at(activity)]
