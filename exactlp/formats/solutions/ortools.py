"""OR-Tools: an `MPSolutionResponse`, as text or as JSON. It has no names. And MIPLIB's lines, with `=obj=` first."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from exactlp.formats.solutions import plain
from exactlp.formats.solutions.assembly import assemble
from exactlp.formats.solutions.listing import Entry, Habits, ListingPart, SolverListing, numbered, side_by_side
from exactlp.formats.solutions.precision import Precision, infer_precision
from exactlp.formats.solutions.reading import Line, Reading, lines_of
from exactlp.formats.solutions.solution import Solution, Status

_SOURCE = "OR-Tools solution"
_RESPELT = str.maketrans(dict.fromkeys(" +-*/<>=:\\", "_"))
_HABITS = Habits(
    key=lambda name: name.translate(_RESPELT).removeprefix("_"),  # a name must not start with a digit, `.` or `$`
    place=numbered(r"(?:V|auto_v_)([0-9]{1,9})", 0),
    drops_unused=True,
)
_STATUSES: dict[str, Status] = {
    "MPSOLVER_OPTIMAL": "optimal",
    "MPSOLVER_FEASIBLE": "feasible",
    # A response has no word for "infeasible or unbounded", and its solvers use both of these for that.
    "MPSOLVER_INFEASIBLE": "infeasible-or-unbounded",
    "MPSOLVER_UNBOUNDED": "infeasible-or-unbounded",
}

Fields = Mapping[str, list[Line]]  # by name, in lower case and without underscores


def _key(name: str) -> str:
    return name.replace("_", "").lower()


def _solution(fields: Fields, reading: Reading) -> Solution:
    status = _STATUSES.get(fields["status"][0].text, "unknown")
    if status not in ("optimal", "feasible"):
        return Solution(_SOURCE, status)
    if not fields["variablevalue"]:
        raise reading.cut_short("the values of the variables", fields["status"][0].number)
    listing = SolverListing(
        _SOURCE,
        _HABITS,
        Precision(digits=15),  # or 17, where those do not give the same double
        side_by_side(fields["variablevalue"], fields["reducedcost"], [], reading),
        side_by_side([], fields["dualvalue"], [], reading),
        status,
        next(iter(fields["objectivevalue"]), None),
        has_duals=bool(fields["dualvalue"]),
    )
    return assemble(listing, reading)


def read(text: str, reading: Reading) -> Solution:
    """Each line is `field: value`. Messages in braces, such as further solutions, are passed over."""
    fields: dict[str, list[Line]] = defaultdict(list)
    depth = 0
    for line in lines_of(text):
        if line.text == "}" or re.fullmatch(r"\w+:?\s*\{", line.text):
            depth += -1 if line.text == "}" else 1
        elif not (match := re.fullmatch(r"(\w+)\s*:\s*(\S.*)", line.text)):
            raise reading.unexpected(line, "a field and its value")
        elif not depth:
            fields[_key(match[1])].append(Line(line.number, match[2]))
    return _solution(fields, reading)


def read_lines(text: str, reading: Reading) -> Solution:
    """Beside a model that OR-Tools wrote, the lines have that model's true names and its unused variables."""
    if reading.model.origin.writer != "OR-Tools":
        return plain.read(text, reading)
    (line, _, objective), *pairs = plain.pairs_of(lines_of(text), reading)
    entries = [Entry(*pair) for pair in pairs]
    precision = infer_precision(value for *_, value in pairs)
    columns = ListingPart(entries, line, len(entries) >= reading.n)
    return assemble(SolverListing("point", _HABITS, precision, columns, objective=Line(line, objective)), reading)


def read_json(top: Mapping[str, Any], lines: Mapping[str, int], reading: Reading) -> Solution:
    fields: dict[str, list[Line]] = defaultdict(list)
    for name, value in top.items():
        fields[_key(name)] = [Line(lines[name], str(one)) for one in (value if isinstance(value, list) else [value])]
    return _solution(fields, reading)
