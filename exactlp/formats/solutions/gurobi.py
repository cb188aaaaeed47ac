"""Gurobi's .sol and .mst files: comments with the objective, and `name value` for each variable."""

from __future__ import annotations

import re

from exactlp.formats.numerals import Numerals
from exactlp.formats.solutions.assembly import assemble
from exactlp.formats.solutions.listing import Entry, Habits, ListingPart, SolverListing, numbered
from exactlp.formats.solutions.plain import pairs_of
from exactlp.formats.solutions.precision import Precision, infer_precision
from exactlp.formats.solutions.reading import Line, Reading, lines_of
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, Solution

SOURCE = "Gurobi solution"
PRECISION = Precision(digits=15)  # 17 digits, or fewer where they give the same double
HABITS = Habits(lambda name: name.replace(" ", "_"), numbered(r"[CIB]([0-9]{1,9})(?:\([0-9]+\))?", 0))

_OBJECTIVE = re.compile(r"#\s*objective\s+value\s*=\s*(.*)", re.IGNORECASE)


def assemble_ranged(listing: SolverListing, reading: Reading) -> Solution:
    """Take out the columns that Gurobi adds when it reads the ranged rows of an MPS file:

        a·x + range = upper side    for a row of type L or E
        a·x - range = lower side    for a row of type G

    The model does not keep that type, so for a basis the first form is taken, and the row's side is marked unsure.
    """
    own, ranges = [], {}
    for entry in listing.columns.entries:
        if (i := reading.range_of(entry.name or "")) is None:
            own.append(entry)
        else:
            reading.once(i, entry.name or "", entry.line)
            ranges[i] = entry.status
    rows = []
    for entry in listing.rows.entries:
        i = reading.rows.get(entry.name or "")
        row = None if i is None else reading.model.rows[i]
        if i is not None and row and (i in ranges or (row.lower and row.upper and not row.is_equation)):
            status = entry.status
            if ranges.get(i) == BASIC:
                status = BASIC
            elif status not in (None, BASIC) and not row.is_equation:
                status = AT_LOWER if ranges.get(i) == AT_UPPER else AT_UPPER
                listing.unsure_sides |= {entry.name or ""}
            entry = entry._replace(status=status, slack=None)
        rows.append(entry)
    listing.columns.entries, listing.rows.entries = own, rows
    listing.columns.complete |= not listing.is_basis and len(own) == reading.n
    return assemble(listing, reading)


def read(text: str, reading: Reading) -> Solution:
    lines = lines_of(text)
    objective = next((Line(number, m[1]) for number, line in lines[:2] if (m := _OBJECTIVE.fullmatch(line))), None)
    pairs = pairs_of(lines, reading)
    numerals = Numerals((value for _, _, value in pairs), reading.file)
    entries = [Entry(line, name, numerals.spelled(value, line)) for line, name, value in pairs]
    listing = SolverListing(SOURCE, HABITS, PRECISION, ListingPart(entries, lines[0].number, True), objective=objective)
    count = sum(reading.range_of(name) is None for _, name, _ in pairs)
    if count >= reading.n:
        return assemble_ranged(listing, reading)
    if "mip start" in lines[0].text.lower():
        cause = "a MIP start leaves out the continuous variables, which need not be zero: write a .sol file"
        raise reading.error(cause, lines[0].number)
    for line, name, _ in pairs:
        if reading.range_of(name) is None:
            reading.variable(name, line)
    if objective is None or objective.number != lines[0].number or not entries:
        raise reading.error(
            f"Gurobi writes every variable, but this file has {count} of the model's {reading.n}: "
            "it is cut short, or for another model",
            lines[-1].number,
        )
    # Other programs borrow the objective's comment alone, and may leave out zeros.
    listing.source, listing.columns.complete = "point", False
    listing.precision = infer_precision(entry.value or "" for entry in entries)
    return assemble_ranged(listing, reading)
