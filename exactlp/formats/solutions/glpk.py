"""GLPK: the report of `glpsol -o` and the file of `glpsol -w`, for simplex, interior-point and integer solutions.

HiGHS writes both styles too.
"""

from __future__ import annotations

import re

from flint import fmpq

from exactlp.formats.numerals import is_numeral
from exactlp.formats.solutions.assembly import assemble
from exactlp.formats.solutions.listing import Entry, Habits, ListingPart, SolverListing, numbered
from exactlp.formats.solutions.precision import Precision
from exactlp.formats.solutions.reading import Cursor, Line, Reading, lines_of
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, FREE, NO_OPTIMUM, Solution, Status

_RESPELT = str.maketrans(" -[]", "_~()")
_GLPK_PLACE = numbered(r"(?:[a-z]_|C(?=[0-9]{7}))([0-9]{1,9})", 1)
_HIGHS_PLACE = numbered(r"c([0-9]{1,9})", 0)
_HABITS = Habits(
    key=lambda name: name.translate(_RESPELT),
    place=lambda name: (_HIGHS_PLACE if name[0] == "c" and name[1:2] != "_" else _GLPK_PLACE)(name),
    drops_unused=True,
    drops_constant=True,
)

_CODES = {"B": BASIC, "L": AT_LOWER, "U": AT_UPPER, "F": FREE, "S": AT_LOWER}
_STATUSES: dict[str, Status] = {
    "OPTIMAL": "optimal",
    "FEASIBLE": "feasible",
    "INFEASIBLE (FINAL)": "infeasible",
    "UNBOUNDED": "unbounded",
    "INTEGER OPTIMAL": "optimal",
    "INTEGER NON-OPTIMAL": "feasible",
    "INTEGER EMPTY": "infeasible",
}
_LETTERS: dict[str, Status] = {"f f": "optimal", "f n": "unbounded", "o": "optimal"}  # primal, then dual
_PRIMAL: dict[str, Status] = {"f": "feasible", "n": "infeasible"}
_STATUS_COMMENT = re.compile(r"^c[ \t]+Status:(.*)", re.IGNORECASE | re.MULTILINE)
_SENSE_COMMENT = re.compile(r"^c[ \t]+Objective:.*\((M..)imum\)", re.IGNORECASE | re.MULTILINE)
_NUMBER = r"([-+]?[.0-9]\S*|[-+]?inf|[-+]?nan)"
_BOUNDS_WIDTH = 28  # of the two columns between an activity and its marginal


def _meant(status: Status, interior: bool) -> Status:
    """The interior point method says "infeasible" also when it is the dual that has no solution."""
    return "infeasible-or-unbounded" if interior and status == "infeasible" else status


def _name_and_figures(line: Line, figures: re.Pattern[str]) -> tuple[str | None, str]:
    """Split a line of a table. A name has 12 places and may be blank or hold spaces; a long one has its own line."""
    rest = line.text.lstrip("0123456789")[1:]
    for encoding in ("utf-8", "ascii"):  # places are counted in bytes, of whatever encoding
        name = rest.encode(encoding, "replace")[:12].decode(errors="ignore")
        after = rest[len(name) :]
        if after[:1] == " " and after[16:17].strip() and not after[17:18].strip() and figures.match(after):
            return " ".join(rest[: len(name)].split()) or None, after
    name = (rest.split() or [""])[0]
    if figures.match(after := rest.lstrip()[len(name) :]) and (len(after.split()) > 1 or "\t" in rest):
        return name, after
    return " ".join(rest.split()), ""


def _table(cursor: Cursor, count: int, start: int) -> tuple[ListingPart, bool]:
    """The entries, and whether they are those of an interior point."""
    _, header = cursor.take(r"No\. (?:Row|Column) name( St)? Activity.*?( Marginal)?", "the headings of a table")
    cursor.take("[- ]+", "a line of dashes")
    mark = r"\s*(?:N?([BLUFS])\s+)" + ("" if header[1] else r"?(?:\*\s+)?")
    figures = re.compile(mark + _NUMBER + r"(?!\S)(.*)", re.IGNORECASE)
    part = ListingPart([], start, True)
    for k in range(1, count + 1):
        line, _ = cursor.take(r"[0-9]+ .+", f"entry {k} of {count}")
        name, text = _name_and_figures(cursor.lines[cursor.position - 1], figures)
        if not text:
            cursor.take(figures.pattern, f"the value of {name!r}")
            text = cursor.lines[cursor.position - 1].text
        match = figures.match(text)
        assert match is not None
        code, value, rest = match.groups()
        status, dual = cursor.reading.code(code, _CODES, line) if code and header[1] else None, None
        if status == BASIC or rest.lower().endswith("eps"):
            dual = "0"
        elif header[2] and (status is not None or len(rest) > _BOUNDS_WIDTH):
            dual = next((word for word in rest.split()[-1:] if is_numeral(word)), None)
        part.entries.append(Entry(line, name, value, status, dual))
    return part, not header[1] and bool(header[2])


def _without_objective(listing: SolverListing, reading: Reading) -> None:
    """Drop the objective from the rows, where its place is certain: HiGHS lists it, and GLPK may.

    It is basic, and its activity is the objective's value, with or without the constant.
    """
    rows = listing.rows.entries
    if listing.objective is None or not listing.claims_point or len(rows) <= reading.m:
        return
    value = reading.number(listing.objective.text, listing.objective.number)

    def fits(row: Entry) -> bool:
        activity = reading.number(row.value or "", row.line)
        apart = min(abs(activity - value), abs(activity + reading.model.constant - value))
        near = (apart - listing.precision.rounding(row.value or "")) * 10**9 <= 1 + abs(value)
        return near and row.status in (BASIC, None) and row.name not in reading.rows

    found = [k for k, row in enumerate(rows) if fits(row)]
    if len(found) == 1 and found[0] in (0, len(rows) - 1):
        del rows[found[0]]


def read_report(text: str, reading: Reading) -> Solution:
    cursor = Cursor(reading, lines_of(text))
    cursor.take("Problem:.*", "'Problem:'")
    rows_line, m = cursor.take("Rows: ([0-9]{1,9})", "'Rows:'")
    columns_line, n = cursor.take(r"Columns: ([0-9]{1,9})(?: \(.*)?", "'Columns:'")
    cursor.take("Non-zeros:.*", "'Non-zeros:'")
    word = cursor.take("Status: (.+)", "'Status:'")[1][1].upper()
    line, objective = cursor.take(r"Objective: (?:.+ = )?(\S+) \((M..)imum\)", "the objective")
    listing = SolverListing("GLPK report", _HABITS, Precision(digits=6, dropped=fmpq(1, 10**9)))
    listing.status, listing.sense = _STATUSES.get(word, "unknown"), Line(line, objective[2].lower())
    if not cursor.ahead() and listing.status not in ("optimal", "feasible"):  # HiGHS stops here when it has no point
        return _without_point(listing, int(n[1]), columns_line, reading)
    listing.rows, _ = _table(cursor, int(m[1]), rows_line)
    listing.columns, interior = _table(cursor, int(n[1]), columns_line)
    if cursor.lines[-1].text.lower().split() != ["end", "of", "output"]:
        raise reading.cut_short("'End of output'", cursor.lines[-1].number)
    if word.endswith("UNDEFINED"):
        return _without_point(listing, int(n[1]), columns_line, reading)
    listing.status = _meant(listing.status, interior)
    listing.objective, listing.objective_precision = Line(line, objective[1]), Precision(digits=10)
    listing.has_duals = all(entry.dual for entry in listing.columns.entries)
    _without_objective(listing, reading)
    return assemble(listing, reading)


def _without_point(listing: SolverListing, n: int, line: int, reading: Reading) -> Solution:
    listing.columns, listing.rows = (
        ListingPart([Entry(line, None)] * min(n, 2 * reading.n + 1000), line, True),
        ListingPart(),
    )
    if len(listing.columns.entries) < n:
        raise reading.other_size(n, "variables", line)
    listing.has_point = False
    return assemble(listing, reading)


def _entries(cursor: Cursor, letter: str, count: int, kind: str, start: int) -> ListingPart:
    # HiGHS gives the objective's row a status even in an interior point.
    figures = {"bas": r"(?:([a-z]) )?(\S+) (\S+)", "ipt": r"(?:[a-z] )?()(\S+) (\S+)", "mip": r"()(\S+)()"}[kind]
    part = ListingPart([], start, True)
    for k in range(1, count + 1):
        line, match = cursor.take(rf"{letter} ([0-9]{{1,9}}) {figures}", f"the line '{letter} {k} ...'")
        if int(match[1]) != k:
            raise cursor.reading.unexpected(Line(line, match[0]), f"the line '{letter} {k} ...'")
        status = cursor.reading.code(match[2], _CODES, line) if match[2] else None
        part.entries.append(Entry(line, None, match[3], status, match[4] or None))
    return part


def read_written(text: str, reading: Reading) -> Solution:
    lines = lines_of(text)
    cursor = Cursor(reading, [line for line in lines if line.text.lower().split()[0] != "c"] or lines[-1:])
    line, head = cursor.take(r"s (bas|ipt|mip) ([0-9]{1,9}) ([0-9]{1,9}) (\w(?: \w)?) (\S+)", "the line 's bas ...'")
    kind, m, n, letters = head[1].lower(), int(head[2]), int(head[3]), head[4].lower()
    status = _LETTERS.get(letters) or _PRIMAL.get(letters[0], "unknown")
    if status in ("feasible", "unknown"):
        comment = _STATUS_COMMENT.search(text)
        fallback: Status = "infeasible-or-unbounded" if letters.endswith(" n") else status
        status = _STATUSES.get(comment[1].strip().upper() if comment else "", fallback)
    # With more rows than the model HiGHS may be the writer, which prints fewer places.
    precision = Precision(digits=15) if m == reading.m else Precision(15, 12, fmpq(1, 10**12))
    listing = SolverListing("GLPK solution", _HABITS, precision, status=_meant(status, kind == "ipt"))
    if sense := _SENSE_COMMENT.search(text):
        listing.sense = Line(text.count("\n", 0, sense.start()) + 1, sense[1].lower())
    no_point = letters[0] == "u"
    if not cursor.ahead() and status in NO_OPTIMUM:  # HiGHS stops here when it has no point
        no_point = True
    if cursor.ahead() or not no_point:
        listing.rows, listing.columns = _entries(cursor, "i", m, kind, line), _entries(cursor, "j", n, kind, line)
        cursor.take("e o f", "the line 'e o f'")
        cursor.finish()
    if no_point:
        return _without_point(listing, n, line, reading)
    listing.objective, listing.has_duals = Line(line, head[5]), kind != "mip"
    _without_objective(listing, reading)
    return assemble(listing, reading)
