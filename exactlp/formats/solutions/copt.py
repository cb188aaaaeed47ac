"""COPT: the .sol file, with the objective and every variable by name, and the JSON solution, which has no names."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from exactlp.formats.numerals import Numerals
from exactlp.formats.solutions.assembly import assemble, assemble_maybe_cut
from exactlp.formats.solutions.listing import Entry, Habits, ListingPart, SolverListing, numbered, side_by_side
from exactlp.formats.solutions.plain import pairs_of
from exactlp.formats.solutions.precision import Precision, infer_precision
from exactlp.formats.solutions.reading import Line, Reading, lines_of
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, FREE, Solution, Status

HABITS = Habits(lambda name: name.replace(" ", "_"), numbered(r"C([0-9]{1,9})", 0))

_SOURCE = "COPT solution"
_CODES = {"0": AT_LOWER, "1": BASIC, "2": AT_UPPER, "3": FREE, "4": AT_LOWER}  # 4: fixed
_STATUSES: dict[str, Status] = {"1": "optimal", "2": "infeasible", "3": "unbounded", "4": "infeasible-or-unbounded"}


def read(text: str, reading: Reading) -> Solution:
    """People write this comment above their own points too, so the precision is inferred, and zeros may be missing."""
    header, *lines = lines_of(text)
    pairs = pairs_of(lines, reading)
    if not pairs:
        raise reading.cut_short("the variables", header.number)
    numerals = Numerals((value for _, _, value in pairs), reading.file)
    entries = [Entry(line, name, numerals.spelled(value, line)) for line, name, value in pairs]
    objective = Line(header.number, header.text.split()[-1])
    precision = infer_precision(entry.value or "" for entry in entries)
    columns = ListingPart(entries, header.number, len(entries) >= reading.n)
    source = _SOURCE if columns.complete else "point"
    return assemble_maybe_cut(SolverListing(source, HABITS, precision, columns, objective=objective), reading)


def read_json(top: Mapping[str, Any], line: int, reading: Reading) -> Solution:
    """What it calls a row's slack is the activity."""

    def numbers(holder: object, key: str) -> list[Line]:
        found = holder.get(key, []) if isinstance(holder, dict) else None
        if not isinstance(found, list) or not all(isinstance(text, str) for text in found):
            raise reading.error(f"{key!r} must be a list of numbers", line)
        return [Line(line, text) for text in found]

    info, answer = top["SolutionInfo"], top.get("MIPSolution", top.get("LPSolution", {}))
    parts = []
    for kind, value in (("Col", "ColValue"), ("Row", "RowSlack")):
        codes = [reading.code(code, _CODES, line) for _, code in numbers(top, f"{kind}Basis")]
        parts.append(side_by_side(numbers(answer, value), numbers(answer, f"{kind}Dual"), codes, reading))
    is_integer = "MIPSolution" in top or info.get("MipStatus", "0") != "0"
    status = str(info.get("MipStatus" if is_integer else "LpStatus"))
    objective = info.get("BestObj" if is_integer else "LpObjVal")
    listing = SolverListing(
        _SOURCE,
        HABITS,
        Precision(digits=15),  # or 17, where those do not give the same double
        parts[0],
        parts[1],
        _STATUSES.get(status, "feasible" if "MIPSolution" in top else "unknown"),
        Line(line, objective) if answer and isinstance(objective, str) else None,
        has_point=bool(parts[0].entries),
        has_duals=any(entry.dual for entry in parts[1].entries),
        superbasics=True,
    )
    return assemble(listing, reading)
