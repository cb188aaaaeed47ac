"""JSON: a map from names to values, the output of `exactlp --json`, or a solution of Gurobi, COPT or OR-Tools."""

from __future__ import annotations

import json
import re
from typing import Any, get_args

from exactlp.errors import InputError
from exactlp.formats.solutions import copt, gurobi, ortools
from exactlp.formats.solutions.listing import Entry, ListingPart, SolverListing
from exactlp.formats.solutions.reading import Line, Reading
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, FREE, Solution, Status
from exactlp.formats.text import clean
from exactlp.model.rational import excerpt

MAX_DEPTH = 100

_TOKEN = re.compile(r'("(?:[^"\\]++|\\.)*+"?)(\s*+:)?|[\[\]{}]', re.DOTALL)
_OUR_STATUSES: dict[str, Status] = {status: status for status in get_args(Status)} | {"undecided": "unknown"}
_GUROBI_STATUSES: dict[str, Status] = {
    "2": "optimal",
    "3": "infeasible",
    "4": "infeasible-or-unbounded",
    "5": "infeasible-or-unbounded",  # UNBOUNDED: there is an improving ray, but perhaps no feasible point
}
_GUROBI_CODES = {"0": BASIC, "-1": AT_LOWER, "-2": AT_UPPER, "-3": FREE}


class _Object(dict[str, Any]):
    lines: dict[str, int]  # where each key stands


def _key_lines(text: str, reading: Reading) -> list[list[int]]:
    """The lines of each object's keys, in the order in which objects close. Deep nesting is refused here."""
    closed: list[list[int]] = []
    open_: list[list[int]] = []
    line, position = 1, 0
    for token in _TOKEN.finditer(text):
        line += text.count("\n", position, token.start())
        position = token.start()
        if token[0] in ("[", "{"):
            open_.append([])
            if len(open_) > MAX_DEPTH:
                raise reading.error(f"the JSON is nested more than {MAX_DEPTH} deep, which is the limit", line)
        elif open_ and token[2]:
            open_[-1].append(line)
        elif open_ and token[0] == "}":
            closed.append(open_.pop())
        elif open_ and token[0] == "]":
            open_.pop()
    return closed


def _load(text: str, reading: Reading) -> Any:
    """Every number stays the text that it was written as."""
    key_lines = iter(_key_lines(text, reading))

    def build(pairs: list[tuple[str, Any]]) -> _Object:
        built = _Object()
        built.lines = {}
        for (key, value), line in zip(pairs, next(key_lines)):
            key = clean(key, reading.file)
            if key in built:
                raise reading.error(f"the key {excerpt(key)} is given twice", line)
            built[key], built.lines[key] = value, line
        return built

    try:
        return json.loads(text, object_pairs_hook=build, parse_float=str, parse_int=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise InputError(f"the JSON is cut short or damaged: {error.msg}", reading.file, error.lineno) from None


def _text(holder: _Object, key: str, reading: Reading) -> Line:
    if not isinstance(holder.get(key), str):
        raise reading.error(
            f"{excerpt(key)} must have a number or a string as its value",
            holder.lines.get(key, min(holder.lines.values(), default=None)),
        )
    return Line(holder.lines[key], clean(holder[key], reading.file).strip())


def _set_values(values: _Object, reading: Reading) -> None:
    for name in values:
        line, text = _text(values, name, reading)
        reading.set_value(name, text, line)


def _read_ours(top: _Object, reading: Reading) -> Solution:
    point, status = top.get("point"), None
    if top.get("status") is not None:
        line, word = _text(top, "status", reading)
        if (status := _OUR_STATUSES.get(word.lower())) is None:
            raise reading.error(f"{excerpt(word)} is not a status: expected one of {', '.join(_OUR_STATUSES)}", line)
    if isinstance(point, _Object):
        _set_values(point, reading)
    elif point is not None:
        raise reading.error("'point' must map the names of variables to values", top.lines["point"])
    elif status is None:
        raise reading.error("this result holds no point", top.lines.get("point"))
    objective = None if top.get("objective") is None else _text(top, "objective", reading)
    return reading.solution("exactlp result", has_point=point is not None, status=status, objective=objective)


def _gurobi_entries(top: _Object, key: str, name: str, reading: Reading) -> list[Entry]:
    objects = top.get(key, [])
    if not isinstance(objects, list) or not all(isinstance(entry, _Object) for entry in objects):
        raise reading.error(f"{key!r} must be a list of objects", top.lines[key])

    def entry(holder: _Object) -> Entry:
        def first(*keys: str) -> str | None:
            return next((_text(holder, key, reading).text for key in keys if key in holder), None)

        if name not in holder and ("VTag" in holder or "CTag" in holder):
            raise reading.error("with tags, Gurobi names nothing and lists only what is tagged: write a .sol file")
        line, called = _text(holder, name, reading)
        code = first("VBasis", "CBasis")
        status = None if code is None else reading.code(code, _GUROBI_CODES, line)
        value = _text(holder, "X", reading).text if key == "Vars" else None
        return Entry(line, called, value, status, first("RC", "Pi"), slack=first("Slack"))

    return list(map(entry, objects))


def _read_gurobi(top: _Object, reading: Reading) -> Solution:
    """Without JSONSolDetail the file has only the values that are not zero."""
    info = top["SolutionInfo"]
    columns = _gurobi_entries(top, "Vars", "VarName", reading)
    rows = _gurobi_entries(top, "Constrs", "ConstrName", reading)
    detailed = bool(rows) or any(not reading.number(entry.value or "", entry.line) for entry in columns)
    status = _GUROBI_STATUSES.get(_text(info, "Status", reading).text, "unknown")
    listing = SolverListing(
        gurobi.SOURCE,
        gurobi.HABITS,
        gurobi.PRECISION,
        ListingPart(columns, top.lines.get("Vars"), detailed),
        ListingPart(rows, top.lines.get("Constrs"), bool(rows)),
        status,
        _text(info, "ObjVal", reading) if "ObjVal" in info else None,
        has_point="Vars" in top or status == "optimal",
        has_duals=any(entry.dual for entry in rows),
        superbasics=True,
    )
    return gurobi.assemble_ranged(listing, reading)


def read(text: str, reading: Reading) -> Solution:
    top = _load(text, reading)
    if not isinstance(top, _Object):
        raise reading.error('a JSON point must map names to values, as in {"x": 1, "y": "2/3"}', 1)
    if isinstance(top.get("SolutionInfo"), _Object):
        if "CoptVersion" in top:
            return copt.read_json(top, top.lines["SolutionInfo"], reading)
        return _read_gurobi(top, reading)
    if str(top.get("status")).startswith("MPSOLVER_"):
        return ortools.read_json(top, top.lines, reading)
    ours = any(key in top and key not in reading.variables for key in ("point", "status", "verdict"))
    if ours or isinstance(top.get("point"), _Object):
        if "point" not in top and any(key in reading.variables for key in top):
            raise reading.error("beside a status, the values must stand in a map under the key 'point'", 1)
        return _read_ours(top, reading)
    _set_values(top, reading)
    return reading.solution("JSON point")
