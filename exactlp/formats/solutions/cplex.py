"""CPLEX's XML solution file."""

from __future__ import annotations

import re
from xml.parsers import expat

from exactlp.formats.solutions.assembly import assemble
from exactlp.formats.solutions.listing import Entry, Habits, ListingPart, SolverListing, numbered
from exactlp.formats.solutions.precision import Precision
from exactlp.formats.solutions.reading import Line, Reading
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, FREE, Solution, Status
from exactlp.formats.text import clean

_RESPELT = str.maketrans("*+-/:<=>[\\]^| ", "apmd.leg(_)cb_")
_MARKED, _DEFAULT = numbered(r".*#([0-9]{1,9})", 0), numbered(r"x([0-9]{1,9})", 1)
# If one name does not suit an LP file, all are respelt and marked with their place: ship[1,a] becomes ship(1,a)#0.
HABITS = Habits(
    key=lambda name: re.sub(r"(#[0-9]+)+$", "", name).translate(_RESPELT).lstrip("_"),
    place=lambda name: (_MARKED if "#" in name else _DEFAULT)(name),
    first_row=1,
    negates=True,
)

_CODES = {"LL": AT_LOWER, "BS": BASIC, "UL": AT_UPPER, "SB": FREE}  # of a ranged row: where its activity stands
_STATUSES: dict[str, Status] = {
    **dict.fromkeys(("1", "5", "101", "102", "115", "129", "130"), "optimal"),
    **dict.fromkeys(("2", "118"), "unbounded"),
    **dict.fromkeys(("3", "103"), "infeasible"),
    **dict.fromkeys(("4", "119"), "infeasible-or-unbounded"),
}

Element = tuple[int, dict[str, str]]  # its line and its attributes


def _elements(text: str, reading: Reading) -> dict[str, list[Element]]:
    """The header, constraint and variable elements. No tree is built, and nothing outside the file is opened."""
    found: dict[str, list[Element]] = {"header": [], "constraint": [], "variable": []}
    content = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(content))
    parser = expat.ParserCreate()

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag in found:
            found[tag].append((skipped + parser.CurrentLineNumber, attributes))

    def refuse(*_: object) -> None:
        cause = "XML with a DTD or entities is refused: CPLEX writes neither"
        raise reading.error(cause, skipped + parser.CurrentLineNumber)

    parser.StartElementHandler = start
    parser.StartDoctypeDeclHandler = refuse
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        cause = f"the XML is cut short or damaged: {expat.ErrorString(error.code)}"
        raise reading.error(cause, skipped + error.lineno) from None
    return found


def _entry(element: Element, reading: Reading, *needed: str) -> Entry:
    line, attributes = element
    for key in (*needed, "name" if "name" in attributes else "index"):
        if not attributes.get(key):
            raise reading.error(f"this element has no {key}", line)
    index = attributes.get("index")
    if index is not None and not re.fullmatch("[0-9]{1,9}", index):
        raise reading.unexpected(Line(line, index), "a whole number as the index")
    return Entry(
        line,
        clean(attributes["name"], reading.file) if "name" in attributes else None,
        attributes.get("value"),
        reading.code(attributes["status"], _CODES, line) if "status" in attributes else None,
        attributes.get("dual", attributes.get("reducedCost")),
        None if index is None else int(index),
        attributes.get("slack"),
    )


def _status(header: dict[str, str]) -> Status | None:
    if "solutionStatusValue" not in header:
        return None
    feasible = header.get("primalFeasible") == "1"
    status = _STATUSES.get(header["solutionStatusValue"], "feasible" if feasible else "unknown")
    return "infeasible-or-unbounded" if status == "unbounded" and not feasible else status  # a ray, but no point


def read(text: str, reading: Reading) -> Solution:
    found = _elements(text, reading)
    if "<CPLEXSolution" not in text or not found["header"]:
        raise reading.error("this XML file is not a CPLEX solution", 1)
    if len(found["header"]) > 1:
        raise reading.error("the file holds several solutions: write one to a file", found["header"][1][0])
    line, header = found["header"][0]
    level = header.get("writeLevel", "1")  # 2 and 4 leave out continuous variables, 3 and 4 leave out zeros
    columns = [_entry(element, reading, "value") for element in found["variable"]]
    rows = [_entry(element, reading) for element in found["constraint"]]
    listing = SolverListing(
        "CPLEX solution",
        HABITS,
        Precision(digits=17),
        ListingPart(columns, line, level == "1" or len(columns) == reading.n),
        ListingPart(rows, line, level == "1" and bool(rows)),
        _status(header),
        Line(line, header["objectiveValue"]) if "objectiveValue" in header else None,
        has_duals=any(entry.dual for entry in (*columns, *rows)),
        superbasics=True,
    )
    partial = level in ("2", "4") and not listing.columns.complete and len(reading.model.integers) < reading.n
    if partial and listing.claims_point:
        raise reading.error(
            f"at write level {level} CPLEX leaves out the continuous variables, which need not be zero: "
            "set the parameter output.writelevel to 1, and write the file again",
            line,
        )
    return assemble(listing, reading)
