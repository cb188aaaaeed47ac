"""What `lp_solve` prints: the objective and the variables, with -S3 the rows, and with -S4 the duals."""

from __future__ import annotations

import re
from itertools import takewhile

from flint import fmpq

from exactlp.formats.numerals import is_numeral
from exactlp.formats.solutions.assembly import assemble_maybe_cut
from exactlp.formats.solutions.listing import Entry, Habits, ListingPart, SolverListing
from exactlp.formats.solutions.precision import Precision
from exactlp.formats.solutions.reading import Line, Reading, lines_of
from exactlp.formats.solutions.solution import Solution, Status

# Its fixed MPS and its bases cut names short.
HABITS = Habits(key=lambda name: name[:8], first_row=1, drops_unused=True, negates=True, negates_constant=True)

_SOURCE = "lp_solve solution"
_INFINITY = 10**30
_OBJECTIVE = "value of objective function:"
_VERDICTS: dict[str, Status] = {
    "this problem is infeasible": "infeasible",
    "this problem is unbounded": "unbounded",
    "timeout": "unknown",
}
_HEADING = re.compile(
    r"actual values of|objective function limits|dual values with|tableau at|number of equal|cpu time"
)


def _section(lines: list[Line], title: str) -> list[Line] | None:
    start = next((k for k, line in enumerate(lines) if line.text.lower().startswith(title)), None)
    if start is None:
        return None
    return list(takewhile(lambda line: not _HEADING.match(line.text.lower()), lines[start + 1 :]))


def _values(lines: list[Line], reading: Reading) -> list[Entry]:
    entries = []
    for line in lines:
        words = line.text.rsplit(None, 1)
        if len(words) != 2 or not is_numeral(words[1]):
            raise reading.unexpected(line, "a name and a value")
        entries.append(Entry(line.number, words[0], words[1]))
    return entries


def _with_duals(entries: list[Entry], lines: list[Line], reading: Reading) -> list[Entry]:
    """The table has a line for each row and then for each variable: the name, the dual and two limits."""
    body = [(line, line.text.rsplit(None, 3)) for line in lines]
    if len(body) < len(entries):
        raise reading.cut_short("some of the duals", entries[-1].line)
    for entry, (line, words) in zip(entries, body):
        if len(words) != 4 or not (entry.name or "").startswith(words[0]):
            raise reading.unexpected(line, f"the dual of {entry.name}")
    return [entry._replace(dual=words[1]) for entry, (_, words) in zip(entries, body)]


def read(text: str, reading: Reading) -> Solution:
    """With -i it prints each solution that it finds, and the last one counts."""
    lines = [Line(number, " ".join(content.split())) for number, content in lines_of(text)]
    said = [line.text.lower() for line in lines]
    last = max((k for k, words in enumerate(said) if words.startswith(_OBJECTIVE) or words in _VERDICTS), default=None)
    if last is None:
        raise reading.cut_short("the value of the objective", lines[-1].number)
    if said[last] in _VERDICTS:
        return Solution(_SOURCE, _VERDICTS[said[last]])
    head, lines = lines[last], lines[last + 1 :]
    listed = _section(lines, "actual values of the variables")
    columns = _values(listed or [], reading)
    rows = _values(_section(lines, "actual values of the constraints") or [], reading)
    if any(abs(reading.number(entry.value or "", entry.line)) >= _INFINITY for entry in columns):
        return Solution(_SOURCE, "unbounded")  # a variable that is in no row has gone to infinity
    complete = len(columns) >= reading.n  # -ia leaves out zeros
    duals = _section(lines, "dual values with") or []
    if has_duals := bool(duals and rows and complete):
        both = _with_duals(rows + columns, duals[1:], reading)
        rows, columns = both[: len(rows)], both[len(rows) :]
    listing = SolverListing(
        _SOURCE,
        HABITS,
        Precision(digits=6, dropped=fmpq(1, 10**11)),
        ListingPart(columns, head.number, complete),
        ListingPart(rows, head.number, bool(rows) and complete),
        "feasible" if "suboptimal solution" in said else "optimal",
        Line(head.number, head.text.partition(":")[2].strip()),
        Precision(digits=12, decimals=8, dropped=fmpq(1, 10**5)),
        has_point=listed is not None,
        has_duals=has_duals,
    )
    return assemble_maybe_cut(listing, reading)
