"""Cuts an MPS file into sections, and their lines into fields, in the free or the fixed layout."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from enum import Enum
from operator import itemgetter
from typing import NamedTuple

from exactlp.errors import InputError
from exactlp.model.rational import excerpt

NOT_LINEAR = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QUADS"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "SOS constraints"),
    "QCMATRIX": "quadratic constraints",
    "CSECTION": "conic constraints",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "a piecewise-linear objective",
    "USERCUTS": "user cuts",
    "SCENARIOS": "several scenarios",
}
KEYWORDS = (
    *("NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"),
    *NOT_LINEAR,
)
COMMENT_MARKS = ("*", "$")  # as the first field of an indented line

_ARGUMENTS = {
    **dict.fromkeys(("OBJSENSE", "OBJSENS", "OBJNAME", "LAZYCONS", "QSECTION", "QCMATRIX", "SCENARIOS"), 1),
    "CSECTION": 3,
}
_HEADER = re.compile(rf"\n([ \t]*+)(?=[A-Z]{{3}})({'|'.join(KEYWORDS)})(?![^ \t\n\f])(.*)", re.IGNORECASE | re.ASCII)
_VALUE = r"[-+]?(?:[0-9.]++(?:[eE][-+]?[0-9]++)?|[iI]nf)"
_MOST_WORDS = 60  # on a line whose names hold blanks
_INTERVAL = r"\[[-+0-9.eEdD/, \t]*\]"
_FIELD = rf"{_INTERVAL}(?!\S)|\S+"


class MpsSection(NamedTuple):
    keyword: str  # in upper case; empty for what stands before the first header
    argument: str  # the rest of the header's line
    line: int  # of the header
    body: str  # the lines after the header


def sections(text: str) -> list[MpsSection]:
    text = "\n" + text
    found = []
    keyword, argument, line, start = "", "", 0, 0
    in_data = False
    for match in _HEADER.finditer(text):
        word, rest = match[2].upper(), match[3].strip()
        if word == "NAME":
            is_header = not in_data
        else:
            rest = "" if rest.startswith("$") and not match[1] else rest
            is_header = not rest or (len(rest.split()) <= _ARGUMENTS.get(word, 0) and not (match[1] and in_data))
            is_header |= word == "OBJNAME" and not in_data
        if is_header:
            found.append(MpsSection(keyword, argument, line, text[start + 1 : match.start()]))
            line += text.count("\n", start, match.end())
            keyword, argument, start = word, rest, match.end()
            in_data |= word == "ROWS"
    return [*found, MpsSection(keyword, argument, line, text[start + 1 :])]


class Layout(Enum):
    FREE = "blanks separate the fields"
    FIXED = "the fields stand in fixed columns"
    BY_NAMES = "names hold blanks and may be long, so only the names already known show where they end"


def records(
    section: MpsSection, layout: Layout = Layout.FREE, names: Container[str] = ()
) -> Iterator[tuple[int, list[str]]]:
    """The number and the fields of each line with data. A `$` starts a comment unless it starts one of `names`."""
    body = section.body
    if layout is Layout.FREE and not any(mark[-1] in body and mark in body for mark in ("*", "$", " [", "\t[")):
        return filter(itemgetter(1), enumerate(map(str.split, body.split("\n")), section.line + 1))
    return _records(section, layout, names)


def _records(section: MpsSection, layout: Layout, names: Container[str]) -> Iterator[tuple[int, list[str]]]:
    body = section.body
    split = re.compile(_FIELD).findall if " [" in body or "\t[" in body else str.split
    dollars = "$" in body
    for number, line in enumerate(body.split("\n"), section.line + 1):
        fields = split(line)
        if not fields or line[0] == "*":
            continue
        if fields[0] in COMMENT_MARKS and not (section.keyword == "COLUMNS" and _is_entry(fields, names)):
            continue
        if layout is Layout.BY_NAMES and "'MARKER'" not in line:
            fields = _named_fields(fields, number, section.keyword, names)
        elif layout is Layout.FIXED and "'MARKER'" not in line:
            fields = _fixed_fields(line, number, section.keyword, names)
        elif dollars:
            fields = _before_comment(fields, names)
        if fields:
            yield number, fields


def _is_entry(fields: list[str], names: Container[str]) -> bool:
    """Whether only rows and values follow the first field, which is then a column even if it is a comment's mark."""
    values = [k for k, field in enumerate(fields[2:_MOST_WORDS], 2) if re.fullmatch(f"{_VALUE}|{_INTERVAL}", field)]
    return len(fields) - 1 in values and any(" ".join(fields[1:k]) in names for k in values)


def _before_comment(fields: list[str], names: Container[str]) -> list[str]:
    for k, field in enumerate(fields[2:], 2):
        if field[0] == "$" and field not in names:
            return fields[:k]
    return fields


def _named_fields(words: list[str], number: int, keyword: str, names: Container[str]) -> list[str]:
    if keyword in ("ROWS", "LAZYCONS"):
        return [words[0], " ".join(words[1:])]
    if len(words) > _MOST_WORDS:
        return words
    if keyword == "BOUNDS":
        whole, valued = " ".join(words[2:]), " ".join(words[2:-1])
        if words[0].upper() in ("FR", "MI", "PL", "BV") and whole in names:
            return [*words[:2], whole]
        return [*words[:2], valued, words[-1]] if valued in names else words

    def last_pairs(end: int) -> list[tuple[int, list[str]]]:
        """Each way in which the words before `end` close with a row and a value, and where that pair starts."""
        rows = ((k, " ".join(words[k : end - 1])) for k in range(1, end - 1))
        return [(k, [row, words[end - 1]]) for k, row in rows if row in names and re.fullmatch(_VALUE, words[end - 1])]

    ones = last_pairs(len(words))
    ways = [(k, first + second) for end, second in ones for k, first in last_pairs(end)] or ones
    if len(ways) > 1:
        first, second = (excerpt(pairs[0]) for _, pairs in ways[:2])
        raise InputError(f"names hold blanks, and this line could mean the row {first} or {second}", line=number)
    return [" ".join(words[: ways[0][0]]), *ways[0][1]] if ways else words


def _fixed_fields(line: str, number: int, keyword: str, names: Container[str]) -> list[str]:
    """Fields start in columns 2, 5, 15, 25, 40 and 50. Only the second is kept when it is blank."""
    if len(line.rstrip()) <= 80 and line[61:72].isspace():
        line = line[:72]  # the rest numbers the card
    for start in (14, 39):
        if line[start : start + 1] == "$" and line[start : start + 8].strip() not in names:
            line = line[:start]
    gaps = line[0] + line[3:4] + line[12:14] + line[22:24] + line[38:39] + line[47:49]
    if gaps.strip() or "\t" in line.rstrip():
        raise InputError(f"{excerpt(line.strip())} does not keep to the columns of fixed MPS", line=number)
    kind, name = line[1:3].strip(), line[4:12].strip()
    rest = [field for field in map(str.strip, (line[14:22], line[24:38], line[39:47], line[49:])) if field]
    if keyword in ("ROWS", "LAZYCONS", "BOUNDS"):
        return [kind, name, *rest]
    if kind:
        raise InputError(f"{excerpt(line.strip())} does not keep to the columns of fixed MPS", line=number)
    return [name, *rest] if name or rest else []
