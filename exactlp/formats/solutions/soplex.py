"""SoPlex: what `-x`, `-y`, `-X` and `-Y` print, in a file of its own or in the log."""

from __future__ import annotations

import re
from dataclasses import replace

from flint import fmpq

from exactlp.formats.solutions.agreement import NOISE
from exactlp.formats.solutions.assembly import assemble
from exactlp.formats.solutions.listing import Entry, Habits, ListingPart, SolverListing
from exactlp.formats.solutions.precision import EXACT, Precision
from exactlp.formats.solutions.reading import Cursor, Line, Reading, lines_of
from exactlp.formats.solutions.solution import NO_OPTIMUM, Solution, Status
from exactlp.model.model import Model
from exactlp.model.rational import ZERO

_SOURCE = "SoPlex solution"
_HABITS = Habits(lambda name: name[:8], drops_unused=True, negates=True, drops_constant=True)  # its MPS cuts names
_STATUSES: dict[str, Status] = {
    "optimal": "optimal",
    "optimal with unscaled violations": "optimal",
    "infeasible": "infeasible",
    "unbounded": "infeasible-or-unbounded",  # it has found an improving ray, and need not have a feasible point
    "infeasible or unbounded": "infeasible-or-unbounded",
}
_HEADING = r"(Primal solution|Primal ray|Dual solution|Dual ray|Reduced costs) \(name, value\):"


def _section(cursor: Cursor) -> tuple[list[Entry], Precision]:
    """The entries that are not zero. The last line says whether they are exact."""
    entries = []
    while cursor.ahead().split()[:2] != ["all", "other"]:
        line, match = cursor.take(r"(.+) (\S+)", "the line 'All other ... are zero'")
        cursor.reading.number(match[2], line)
        entries.append(Entry(line, match[1], match[2]))
    pattern = r"All other .* zero(?: \(within (\S+)\))?\.(?: Solution has ([0-9]{1,9}) nonzero entries\.)?"
    line, match = cursor.take(pattern, "the line 'All other ... are zero'")
    if match[2] and int(match[2]) != len(entries):
        raise cursor.reading.error(f"this line counts {match[2]} entries, but {len(entries)} stand above it", line)
    if not match[1]:
        return entries, EXACT
    # It prints 15 or 16 digits or decimals, as its stream happens to be set.
    return entries, Precision(15, 15, max(abs(cursor.reading.number(match[1], line)), fmpq(1, 10**15)))


def _rows(entries: list[Entry]) -> ListingPart:
    return ListingPart([Entry(entry.line, entry.name, dual=entry.value) for entry in entries])


def _strength(model: Model, weights: list[fmpq]) -> tuple[fmpq, fmpq]:
    """How well the weighted rows refute the bounds: less the weight on sides that do not exist, and the margin."""
    sums, terms = [ZERO] * len(model.variables), []
    for weight, row in zip(weights, model.rows):
        if weight:
            side = row.lower if weight > 0 else row.upper
            terms.append((weight, side.mid if side else None))
            for j, a in row.terms.items():
                sums[j] += weight * a.mid
    terms += [(-total, v.upper if total > 0 else v.lower) for total, v in zip(sums, model.variables) if total]
    missing = sum((abs(weight) for weight, side in terms if side is None), ZERO)
    return -missing if missing > NOISE else ZERO, sum((w * side for w, side in terms if side is not None), ZERO)


def read(text: str, reading: Reading) -> Solution:
    cursor, listing = Cursor(reading, lines_of(text)), SolverListing(_SOURCE, _HABITS, has_point=False)
    sections: dict[str, list[Entry]] = {}
    while cursor.ahead():
        line, match = cursor.take(".+", "a line")
        if heading := re.fullmatch(_HEADING, match[0], re.IGNORECASE):  # an exact section follows its rounded one
            sections[heading[1].lower()], precision = _section(cursor)
            if heading[1].lower().startswith("primal") or len(sections) == 1 or precision != EXACT:
                listing.precision = precision
        elif found := re.fullmatch(r"SoPlex status ?: .*?(?:\[(.*)\])?", match[0], re.IGNORECASE):
            listing.status = _STATUSES.get((found[1] or "").lower(), "unknown")
        elif found := re.fullmatch(r"Objective value ?: (\S+)", match[0], re.IGNORECASE):
            listing.objective, listing.objective_precision = Line(line, found[1]), Precision(digits=9)
    if "primal ray" in sections:
        listing.columns = ListingPart(sections["primal ray"])
        ray = assemble(replace(listing, status="unbounded", has_point=True), reading)
        return Solution(_SOURCE, "infeasible-or-unbounded", ray=ray.point, ray_rounding=ray.rounding)
    if "dual ray" in sections:
        listing.status, listing.rows = "infeasible", _rows(sections["dual ray"])
        # Its exact mode turns the signs round for a maximisation, which the model file may no longer show.
        both = (assemble(replace(listing, multiplier_sign=sign), reading) for sign in (1, -1))
        return max(both, key=lambda solution: _strength(reading.model, solution.multipliers or []))
    if "primal solution" in sections:
        listing.columns, listing.has_point = ListingPart(sections["primal solution"]), True
        listing.has_duals, listing.rows = "dual solution" in sections, _rows(sections.get("dual solution", []))
        reduced = {entry.name: entry for entry in sections.get("reduced costs", [])}
        columns = [
            e._replace(dual=reduced.pop(e.name).value) if e.name in reduced else e for e in listing.columns.entries
        ]
        listing.columns.entries = columns + [Entry(e.line, e.name, dual=e.value) for e in reduced.values()]
    elif listing.status not in NO_OPTIMUM and (listing.status != "optimal" or listing.objective is None):
        cause = "the file holds no primal solution and no ray: keep what soplex -x prints, which has the status too"
        raise reading.error(cause, cursor.lines[-1].number)
    return assemble(listing, reading)
