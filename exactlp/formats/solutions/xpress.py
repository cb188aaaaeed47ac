"""Xpress: the .slx file, the .asc table of `writeSol`, and the .prt report of `writePrtSol`."""

from __future__ import annotations

import re
from collections.abc import Callable

from exactlp.formats.dialects import unescaped
from exactlp.formats.solutions.assembly import assemble
from exactlp.formats.solutions.listing import Entry, Habits, ListingPart, SolverListing
from exactlp.formats.solutions.precision import Precision
from exactlp.formats.solutions.reading import Cursor, Line, Reading, lines_of
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, FREE, Solution, Status
from exactlp.formats.text import clean
from exactlp.model.rational import excerpt

_SOURCE = "Xpress solution"
_CODES = {"BS": BASIC, "LL": AT_LOWER, "UL": AT_UPPER, "EQ": AT_LOWER, "SB": FREE, "**": BASIC}  # **: infeasible
_STATUSES: dict[str, Status] = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "unbounded": "infeasible-or-unbounded",
}


HABITS = Habits(first_row=1, drops_unused=True)


def true_names(text: str) -> Callable[[str], str]:
    """Undoes the escapes in names, in a file whose first comment announces them."""
    comment = re.search(r"^\s*\*\s*Names escaped using:\s*(\S)", text[:4096], re.MULTILINE)
    return (lambda name: clean(unescaped(name, comment[1]))) if comment else str


def read_slx(text: str, reading: Reading) -> Solution:
    """Lines for values (C), and if asked for slacks (S), duals (D) and reduced costs (R)."""
    header, *lines = (line for line in lines_of(text) if not line.text.startswith("*"))
    if not lines or lines[-1].text.upper() != "ENDATA":
        raise reading.cut_short("ENDATA as its last line", (lines or [header])[-1].number)
    cursor = Cursor(reading, lines)
    found: dict[str, dict[str, Line]] = {kind: {} for kind in "CSDR"}
    for _ in lines[:-1]:
        if cursor.ahead().startswith("name"):
            raise reading.error("the file holds several solutions: write one to a file", lines[cursor.position].number)
        line, match = cursor.take(r"([CSDR]) (.+) (\S+)", "C, S, D or R, a name and a value")
        known = found[match[1].upper()]
        if match[2] in known:
            raise reading.twice(match[2], line, known[match[2]].number)
        reading.number(match[3], line)
        known[match[2]] = Line(line, match[3])

    def figure(kind: str, name: str) -> str | None:
        return found[kind][name].text if name in found[kind] else None

    true = true_names(text)
    columns = [Entry(line, true(name), value, dual=figure("R", name)) for name, (line, value) in found["C"].items()]
    rows = [
        Entry(line, true(name), dual=figure("D", name), slack=figure("S", name))
        for name, (line, _) in (found["S"] | found["D"]).items()
    ]
    parts = ListingPart(columns, header.number, True), ListingPart(rows, header.number, bool(rows))
    return assemble(SolverListing(_SOURCE, HABITS, Precision(digits=16), *parts, has_duals=bool(found["D"])), reading)


def _add(listing: SolverListing, kind: str, entry: Entry) -> None:
    part = listing.columns if kind.upper() == "C" else listing.rows
    part.entries.append(entry)
    part.line, part.complete = part.line or entry.line, True


def _finish(listing: SolverListing, reading: Reading, last: int) -> Solution:
    if not listing.columns.entries:
        raise reading.cut_short("the variables", last)
    entries = [*listing.columns.entries, *listing.rows.entries]
    # An integer solution has everything superbasic, and zeros in place of duals.
    listing.has_duals = any(entry.status != FREE or reading.number(entry.dual or "", entry.line) for entry in entries)
    listing.superbasics = True
    return assemble(listing, reading)


def read_table(text: str, reading: Reading) -> Solution:
    cursor, listing = Cursor(reading, lines_of(text)), SolverListing(_SOURCE, HABITS)
    pattern = r'[0-9]+, ?"(.*?) ?", ?"([A-Z])", ?"(..)", ?([^,]+),[^,]+,[^,]+,[^,]+, ?([^,]+)(?:,[^,]+)?'
    while cursor.ahead():
        line, match = cursor.take(pattern, "all fields of a row or a column, as writeSol gives them without flags")
        _add(listing, match[2], Entry(line, match[1], match[4], reading.code(match[3], _CODES, line), match[5]))
    fixed = all(re.fullmatch(r"-?[0-9]*\.[0-9]{6}", entry.value or "") for entry in listing.columns.entries)
    listing.precision = Precision(decimals=6) if fixed else Precision(digits=16)  # older versions print 6 decimals
    return _finish(listing, reading, cursor.lines[-1].number)


def refuse_header(text: str, reading: Reading) -> Solution:
    raise reading.error("this is the .hdr file of an Xpress solution: give the .asc file that stands beside it", 1)


def read_report(text: str, reading: Reading) -> Solution:
    cursor = Cursor(reading, lines_of(text))
    listing = SolverListing(_SOURCE, HABITS, Precision(decimals=6), status="unknown")
    while not cursor.ahead().startswith(("rows", "columns")):
        line, match = cursor.take(".+", "'Rows Section'")
        words = match[0].lower()
        if words.endswith("imization performed"):
            listing.sense = Line(line, words[:3])
        elif words.startswith("objective function value is "):
            listing.objective = Line(line, match[0].split()[-1])
        elif found := re.match(r"(?:problem is )?(optimal|infeasible|unbounded)", words):
            listing.status = _STATUSES[found[1]]
    while cursor.ahead() and "sensitivity" not in cursor.ahead():
        if cursor.ahead().startswith(("rows", "columns", "number")):
            cursor.take(".+", "a heading")
            continue
        figures = r"(\S+) \S+ (\S+)" + ("" if cursor.ahead().startswith("c") else r" \S+")
        line, match = cursor.take(rf"([A-Z]) [0-9]+ (.+) (\S\S) {figures}", "a row or a column with its figures")
        if match[1].upper() not in "CLGENR":
            raise reading.error(f"{excerpt(match[1])} is not a type of row or column", line)
        _add(listing, match[1], Entry(line, match[2], match[4], reading.code(match[3], _CODES, line), match[5]))
    return _finish(listing, reading, cursor.lines[-1].number)
