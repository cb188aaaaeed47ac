"""SCIP: an optional status, the objective, and `name value (obj:cost)` for each variable that is not zero."""

from __future__ import annotations

from flint import fmpq

from exactlp.formats.solutions.assembly import assemble
from exactlp.formats.solutions.listing import Entry, Habits, SolverListing
from exactlp.formats.solutions.precision import Precision
from exactlp.formats.solutions.reading import Cursor, Line, Reading, lines_of
from exactlp.formats.solutions.solution import NO_OPTIMUM, Solution, Status

_SOURCE = "SCIP solution"
_INFINITY = 10**20
_HABITS = Habits(lambda name: name.replace(" ", "_"), drops_unused=True)
_STATUSES: dict[str, Status] = {
    "optimal solution found": "optimal",
    "optimal": "optimal",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "infeasible or unbounded": "infeasible-or-unbounded",
}


def read(text: str, reading: Reading) -> Solution:
    cursor = Cursor(reading, lines_of(text))
    status = None
    if cursor.ahead().startswith("solution"):
        status = _STATUSES.get(cursor.take("solution status: ?(.+)", "the status")[1][1].lower(), "feasible")
    if cursor.ahead().startswith("no"):
        cursor.take("no solution available", "'no solution available'")
        cursor.finish()
        return Solution(_SOURCE, "unknown" if status in (None, "feasible") else status)
    line, match = cursor.take(r"objective value: ?(\S+)", "the objective value")
    if status in NO_OPTIMUM:  # values may be infinite here
        return Solution(_SOURCE, status)
    listing = SolverListing(_SOURCE, _HABITS, Precision(digits=15, dropped=fmpq(1, 10**9)), status=status)
    if "inf" in match[1].lower() or abs(reading.number(match[1], line)) == _INFINITY:
        return Solution(_SOURCE, "unbounded")  # an infinite objective, in a file that states no status
    listing.objective = Line(line, match[1])
    pattern = r"(.+) (\S+) \(obj:(\S+)\)" if "(obj:" in text.lower() else r"(.+) (\S+)()"
    while cursor.ahead():
        line, match = cursor.take(pattern, "a name, a value and '(obj:...)'")
        listing.columns.entries.append(Entry(line, match[1], match[2], cost=match[3] or None))
    return assemble(listing, reading)
