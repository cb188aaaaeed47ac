"""Clp and Cbc: a status line, then `index name value dual` for the rows, if they were asked for, and the columns.

python-mip borrows the layout, with the cost in place of the dual.
"""

from __future__ import annotations

import re
from dataclasses import replace

from flint import fmpq

from exactlp.errors import InputError
from exactlp.formats.numerals import is_numeral
from exactlp.formats.solutions import plain
from exactlp.formats.solutions.assembly import assemble
from exactlp.formats.solutions.halves import joined_rows
from exactlp.formats.solutions.listing import Entry, Habits, ListingPart, SolverListing, numbered
from exactlp.formats.solutions.precision import Precision, infer_precision
from exactlp.formats.solutions.reading import Cursor, Line, Reading, lines_of
from exactlp.formats.solutions.solution import Solution, Status

# If one name does not suit an LP file, all variables are renamed x0, x1 and so on.
HABITS = Habits(place=numbered(r"x([0-9]{1,9})", 0), drops_unused=True, negates=True)

_DROPPED = fmpq(1, 10**8)
_SMALL = 50  # with fewer columns than this, zeros are printed too
_LONG = re.compile(r"[+-]?[0.]*+(?:\.?[0-9]){12}")  # later versions print 15 digits, not 8


def _status(words: str) -> Status:
    if words.startswith("optimal"):
        return "optimal"
    if "unbounded" in words or words == "dual infeasible":
        return "infeasible-or-unbounded"  # it has found an improving ray, and need not have a feasible point
    if words.endswith("infeasible"):
        return "infeasible"
    # Only a search for integers stops at a point that is known to be feasible, and the line does not tell.
    return "unknown"


def _entries(cursor: Cursor) -> list[Entry]:
    entries = []
    while cursor.ahead():
        mark = "," if cursor.ahead().startswith((",", "**,")) else " "  # printingOptions allcsv
        pattern = rf"(?:\*\* ?)?,?([0-9]{{1,9}}){mark}(.+){mark}([^{mark}]+){mark}([^{mark}]+)"
        line, match = cursor.take(pattern, "an index, a name and two numbers")
        cursor.reading.number(match[4], line)
        entries.append(Entry(line, match[2], match[3], dual=match[4], position=int(match[1])))
    return entries


def _first_column(entries: list[Entry], reading: Reading) -> int:
    """The columns start where the index falls back, or else after the names that only rows have."""
    indices = [entry.position or 0 for entry in entries]
    start = next((k for k in range(1, len(indices)) if indices[k] <= indices[k - 1]), 0)
    if start and indices[:start] != list(range(start)):  # all rows are listed, and in order
        start = next(k for k, index in enumerate(indices) if index != k)
    if not start and entries and entries[0].name not in reading.variables and entries[0].name in reading.rows:
        start = next((k for k, entry in enumerate(entries) if entry.name not in reading.rows), len(entries))
    if not all(entry.name in reading.rows for entry in entries[:start]):
        for entry in entries:  # a column given twice also makes the index fall back
            if entry.name in reading.variables and entry.name not in reading.rows:
                reading.once(reading.variables[entry.name or ""], entry.name or "", entry.line)
    return start


def _assemble_integer(listing: SolverListing, reading: Reading) -> Solution:
    """After a search for integers, Cbc's rows may be those of an earlier point. They cannot spoil a right answer."""
    try:
        solution = assemble(listing, reading)
        if (error := solution.disagreement) is None:
            return solution
    except InputError as refusal:
        error = refusal
    return replace(assemble(replace(listing, rows=ListingPart()), reading), doubt=error)


def _only_integers(entries: list[Entry], reading: Reading) -> bool:
    integers = reading.model.integers
    return 0 < len(integers) < reading.n and all(reading.variables.get(e.name or "") in integers for e in entries)


def _check_omissions(listing: SolverListing, solution: Solution, reading: Reading) -> Solution:
    """With `printingOptions integer`, continuous values are left out although they need not be zero."""
    entries = listing.columns.entries
    if not listing.claims_point or not _only_integers(entries, reading):
        return solution
    error = reading.error(
        "the file seems to leave out the continuous variables, which need not be zero, or else it is cut short: "
        "write it with printingOptions normal or all",
        entries[-1].line if entries else 1,
    )
    if solution.disagreement:
        raise error
    return replace(solution, doubt=error)


def read_table(text: str, reading: Reading) -> Solution:
    """`printingOptions csv` lists every variable and nothing else. Any other table under its header is a plain one."""
    records = [(line, *content.rpartition(",")[::2]) for line, content in lines_of(text)[1:]]
    if len(records) < reading.n:
        return plain.read(text, reading)
    if not all(is_numeral(value) and name[:1] not in '"#' for _, name, value in records):
        return plain.read(text, reading)
    columns = ListingPart([Entry(line, name.strip(), value) for line, name, value in records], 1, True)
    return assemble(
        SolverListing("CSV point", HABITS, infer_precision(value for *_, value in records), columns), reading
    )


def _read_python_mip(cursor: Cursor, reading: Reading) -> Solution:
    """It lists the values that are not zero, counts only those, and always gives the objective as 0.0."""
    entries = [Entry(entry.line, entry.name, entry.value, cost=entry.dual) for entry in _entries(cursor)]
    if entries and not all(entry.name in reading.variables for entry in entries):
        entries = _numbered_by_cost(entries, reading)
    listing = SolverListing(
        "python-mip solution", HABITS, Precision(17, None, _DROPPED), ListingPart(entries), status="feasible"
    )
    return assemble(listing, reading)


def _numbered_by_cost(entries: list[Entry], reading: Reading) -> list[Entry]:
    """Where the LP file has renamed the variables, only their order and their costs are left to go by."""
    places = {HABITS.place(variable.name): variable.cost.mid for variable in reading.model.variables}
    known = sorted(place for place in places if place is not None)
    if len(known) < reading.n:
        return entries
    costs = [reading.number(entry.cost or "", entry.line) for entry in entries]

    def earliest(costs: list[fmpq], order: list[int]) -> list[int | None]:
        left = iter(order)
        return [next((k for k in left if abs(places[k] - cost) * 10**5 <= 1 + abs(cost)), None) for cost in costs]

    found = set()
    for signed in (costs, [-cost for cost in costs]):
        first, last = earliest(signed, known), earliest(signed[::-1], known[::-1])[::-1]
        if None not in first:
            found |= {tuple(first), tuple(last)}
    if len(found) != 1:
        raise InputError(
            "the model file calls its variables x0, x1 and so on, and this file does not show which is which: "
            "write the model as MPS, which keeps the names",
            reading.file,
            entries[0].line,
        )
    return [entry._replace(name=f"x{place}") for entry, place in zip(entries, found.pop())]


def read(text: str, reading: Reading) -> Solution:
    cursor = Cursor(reading, lines_of(text))
    line, head = cursor.take(r"(.+?)(?: - objective( value)? ?(\S+))?", "the status")
    if head[3] and not head[2]:
        return _read_python_mip(cursor, reading)
    value = head[3]
    if value is None:  # older versions give the objective its own line
        line, match = cursor.take(r"Objective value ?(\S+)", "the objective value")
        value = match[1]
    entries = _entries(cursor)
    start, last = _first_column(entries, reading), cursor.lines[-1].number
    rows, columns, status = entries[:start], entries[start:], _status(head[1].lower())
    unbroken = [entry.position for entry in columns] == list(range(len(columns)))
    prints_zeros = reading.n < _SMALL and any(not reading.number(entry.value or "", entry.line) for entry in columns)
    if prints_zeros and len(columns) < reading.n and unbroken and not _only_integers(columns, reading):
        raise reading.cut_short(f"{reading.n - len(columns)} of the model's {reading.n} variables", last)
    has_point = bool(columns) or status == "optimal"
    if rows and not columns and reading.n < _SMALL:
        raise reading.cut_short("the variables", last)
    doubt = None
    held = (reading.model.rows[halves[0]] for _, halves in joined_rows(reading.model))
    if 0 < len(rows) < sum(1 for row in held if row.lower or row.upper):
        # Cbc may remove redundant rows, and then gives the others the wrong names.
        rows, doubt = [], reading.other_size(len(rows), "rows", rows[0].line)
    fixed = re.fullmatch(r"-?[0-9]+\.[0-9]{8}", value)  # Cbc prints 8 decimals, and Clp 8 digits
    listing = SolverListing(
        "Clp or Cbc solution",
        HABITS,
        Precision(digits=15 if any(_LONG.match(entry.value or "") for entry in columns) else 8, dropped=_DROPPED),
        ListingPart(columns, line, unbroken and len(columns) >= reading.n),
        ListingPart(rows, line, bool(rows)),
        status,
        Line(line, value) if has_point else None,
        Precision(decimals=8) if fixed else Precision(digits=8 if head[3] else 6),
        has_point=has_point,
        has_duals=bool(rows),
    )
    solution = _check_omissions(
        listing,
        _assemble_integer(listing, reading) if rows and reading.model.integers else assemble(listing, reading),
        reading,
    )
    return replace(solution, doubt=solution.doubt or doubt)
