"""HiGHS: solutions in the raw, sparse, old raw and pretty styles, and bases of both versions."""

from __future__ import annotations

from flint import fmpq

from exactlp.formats.numerals import is_numeral
from exactlp.formats.solutions.assembly import assemble
from exactlp.formats.solutions.listing import Entry, Habits, ListingPart, SolverListing, numbered
from exactlp.formats.solutions.precision import Precision
from exactlp.formats.solutions.reading import Cursor, Line, Reading, lines_of
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, FREE, Solution, Status

HABITS = Habits(lambda name: name.replace(" ", "_"), numbered(r"c([0-9]{1,9})", 0), drops_unused=True)

_SOURCE = "HiGHS solution"
_RAW = Precision(digits=16, decimals=13, dropped=fmpq(1, 10**13))
_CODES = {"0": AT_LOWER, "1": BASIC, "2": AT_UPPER, "3": FREE, "4": FREE}  # 4: nonbasic, wherever it can stand
_LETTERS = {"LB": AT_LOWER, "BS": BASIC, "UB": AT_UPPER, "FX": AT_LOWER, "FR": FREE, "NB": FREE}
_STATUSES: dict[str, Status] = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "primal infeasible or unbounded": "infeasible-or-unbounded",
}


def _count(cursor: Cursor, what: str) -> tuple[int, int]:
    line, match = cursor.take(rf"# {what} (-?[0-9]{{1,9}})(?: sparse)?", f"the line '# {what} N'")
    return line, int(match[1])


def _pairs(cursor: Cursor, count: int) -> list[Entry]:
    taken = (cursor.take(r"(?:(.+) )?(\S+)", "a name and a value") for _ in range(count))
    return [Entry(line, match[1], match[2]) for line, match in taken]


def _statuses(cursor: Cursor, start: int, count: int, named: bool) -> ListingPart:
    if named or not count:
        listed = _pairs(cursor, count)
    else:
        line, match = cursor.take(r"[0-9](?: [0-9])*", f"{count} basis statuses")
        listed = [Entry(line, None, code) for code in match[0].split()]
        if len(listed) != count:
            raise cursor.reading.unexpected(Line(line, match[0]), f"{count} basis statuses")
    code = cursor.reading.code
    return ListingPart([Entry(e.line, e.name, None, code(e.value or "", _CODES, e.line)) for e in listed], start, True)


def _basis(cursor: Cursor) -> list[ListingPart]:
    """The columns and the rows, or nothing."""
    _, version = cursor.take(r"HiGHS(?:_basis_file)? v(?:ersion )?([12])", "the header of a HiGHS basis")
    if cursor.ahead()[:1].isdigit():
        line, sizes = cursor.take(r"([0-9]{1,9}) ([0-9]{1,9})", "the numbers of columns and rows")
        return [_statuses(cursor, line, int(size), False) for size in sizes.groups()]
    if not cursor.take("(Valid)|None", "'Valid' or 'None'")[1][1]:
        return []
    counts = (_count(cursor, what) for what in ("Columns", "Rows"))
    return [_statuses(cursor, line, abs(count), version[1] == "2") for line, count in counts]


def read_basis(text: str, reading: Reading) -> Solution:
    cursor = Cursor(reading, lines_of(text))
    parts = _basis(cursor)
    cursor.finish()
    if not parts:
        raise reading.error("the file says that HiGHS had no basis", cursor.lines[-1].number)
    return assemble(SolverListing("HiGHS basis", HABITS, columns=parts[0], rows=parts[1], has_point=False), reading)


def _values(cursor: Cursor, what: str) -> ListingPart:
    line, count = _count(cursor, what)
    if count > 0 or what == "Rows":
        return ListingPart(_pairs(cursor, count), line, True)
    taken = (cursor.take(r"(.+) (\S+) ([0-9]{1,9})", "a name, a value and an index") for _ in range(-count))
    entries = [Entry(number, match[1], match[2], position=int(match[3])) for number, match in taken]
    return ListingPart(entries, line, not count and not cursor.reading.n)


def _beside(known: ListingPart, more: ListingPart, reading: Reading) -> list[tuple[Entry, Entry]]:
    """The entries of two sections about the same things."""
    if len(known.entries) != len(more.entries):
        raise reading.error(f"this section has {len(more.entries)} entries, not {len(known.entries)}", more.line)
    for one, other in zip(known.entries, more.entries):
        if other.name not in (None, one.name):
            raise reading.unexpected(Line(other.line, other.name or ""), f"{one.name!r}, as on line {one.line}")
    return list(zip(known.entries, more.entries))


def _skip_ranging(cursor: Cursor) -> None:
    if not cursor.ahead().startswith("# ranging"):
        cursor.finish()


def read_raw(text: str, reading: Reading) -> Solution:
    cursor, listing = Cursor(reading, lines_of(text)), SolverListing(_SOURCE, HABITS, _RAW)
    word = cursor.take(r"Model status ?:? ?(.*)", "'Model status'")[1][1] or cursor.take(".+", "the status")[1][0]
    cursor.take("# Primal solution values", "'# Primal solution values'")
    primal = cursor.take("None|Feasible|Infeasible", "'Feasible', 'Infeasible' or 'None'")[1][0].lower()
    listing.status = _STATUSES.get(word.lower(), "feasible" if primal == "feasible" else "unknown")
    listing.has_point = primal != "none"
    if listing.has_point:
        line, match = cursor.take(r"Objective (\S+)", "the objective")
        listing.objective = Line(line, match[1])
        while cursor.ahead().startswith(("objective", "mip")):
            cursor.take(".+", "a bound on the objective")
        listing.columns = _values(cursor, "Columns")
        if listing.columns.complete:
            listing.rows = _values(cursor, "Rows")
    full = listing.columns.complete
    if cursor.ahead().startswith("# dual") or full or not listing.has_point:
        cursor.take("# Dual solution values", "'# Dual solution values'")
        if not cursor.take("(None)|Feasible|Infeasible", "'Feasible', 'Infeasible' or 'None'")[1][1]:
            duals, listing.has_duals = [_values(cursor, what) for what in ("Columns", "Rows")], full
            for part, more in zip((listing.columns, listing.rows), duals if full else []):
                part.entries = [entry._replace(dual=dual.value) for entry, dual in _beside(part, more, reading)]
    if cursor.ahead().startswith("# basis") or full:
        cursor.take("# Basis", "'# Basis'")
        if (basis := _basis(cursor)) and not listing.has_point:
            listing.columns, listing.rows = basis
        for part, more in zip((listing.columns, listing.rows), basis if full else []):
            part.entries = [entry._replace(status=other.status) for entry, other in _beside(part, more, reading)]
    _skip_ranging(cursor)
    return assemble(listing, reading)


def read_old_raw(text: str, reading: Reading) -> Solution:
    """No names and no status: each line has the primal value, the dual value and the basis status, where present."""
    cursor = Cursor(reading, lines_of(text))
    start, sizes = cursor.take(r"([0-9]{1,9}) ([0-9]{1,9}) :.*", "the numbers of columns and rows")
    kinds = ("Primal solution", "Dual solution", "Basis")
    primal, dual, basis = (bool(cursor.take(f"(?:(T)|F) {kind}", f"'T {kind}'")[1][1]) for kind in kinds)
    fields = primal + dual + basis
    listing = SolverListing(_SOURCE, HABITS, Precision(digits=15), has_point=primal, has_duals=dual)
    for what, count, part in (("Columns", sizes[1], listing.columns), ("Rows", sizes[2], listing.rows)):
        cursor.take(what, repr(what))
        part.line, part.complete = start, True
        for _ in range(int(count)):
            line, match = cursor.take(" ".join([r"\S+"] * fields), f"{fields} numbers")
            words = match[0].split()
            status = reading.code(words[-1], _CODES, line) if basis else None
            part.entries.append(
                Entry(line, None, words[0] if primal else None, status, words[primal] if dual else None)
            )
    _skip_ranging(cursor)
    return assemble(listing, reading)


def _table(cursor: Cursor, what: str) -> ListingPart:
    cursor.take(what, repr(what))
    start, header = cursor.take("Index Status Lower Upper Primal Dual( Type)?( Name)?", "the headings of the table")
    part = ListingPart([], start, True)
    while cursor.ahead()[:1].isdigit():
        line, match = cursor.take(r"[0-9]+(?: ([A-Z]{2}))? \S+ \S+(?: (.+))?", "a row of the table")
        words = (match[2] or "").split()
        numbers = 0
        while numbers < min(2, len(words) - bool(header[2])) and is_numeral(words[numbers]):
            numbers += 1
        name = " ".join(words[numbers + bool(header[1]) :]) or None
        status = cursor.reading.code(match[1], _LETTERS, line) if match[1] else None
        value, dual = [*words[:numbers], None, None][:2]
        part.entries.append(Entry(line, name, value, status, dual))
    return part


def read_pretty(text: str, reading: Reading) -> Solution:
    cursor = Cursor(reading, lines_of(text))
    listing = SolverListing(_SOURCE, HABITS, Precision(digits=6), _table(cursor, "Columns"), _table(cursor, "Rows"))
    listing.status = _STATUSES.get(cursor.take("Model status ?: ?(.+)", "the model status")[1][1].lower(), "unknown")
    line, match = cursor.take(r"Objective value ?: ?(\S+)", "the objective value")
    lacking = [entry for entry in listing.columns.entries if entry.value is None]
    if 0 < len(lacking) < len(listing.columns.entries):
        raise reading.error("this variable has no value", lacking[0].line)
    listing.has_point = not lacking
    listing.has_duals = all(entry.dual for entry in (*listing.columns.entries, *listing.rows.entries))
    listing.objective, listing.objective_precision = None if lacking else Line(line, match[1]), _RAW
    return assemble(listing, reading)
