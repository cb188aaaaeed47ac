"""Cuts an LP file into tokens and sections."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable
from functools import cache
from itertools import islice
from typing import NamedTuple

from exactlp.errors import InputError
from exactlp.model.rational import excerpt

SECTIONS = {
    "minimize": ("minimize", "minimise", "minimum", "min"),
    "maximize": ("maximize", "maximise", "maximum", "max"),
    "rows": ("subject to", "such that", "s.t.", "s.t", "st.", "st", "subjectto", "lazy constraints"),
    "bounds": ("bounds", "bound"),
    "integer": ("generals", "general", "gen", "integers", "integer", "int"),
    "binary": ("binaries", "binary", "bin"),
    "end": ("end",),
    # These are refused under their names, unless they are empty.
    "semi-continuous variables": ("semi-continuous", "semi-integer", "semis", "semi"),
    "SOS constraints": ("sos", "sos1", "sos2"),
    "general constraints": ("general constraints", "general constraint", "gencons", "genconstrs", "g.c."),
    "a piecewise-linear objective": ("pwlobj", "pwl"),
    "user cuts": ("user cuts",),
}
KEYWORDS = {word: kind for kind, words in SECTIONS.items() for word in words}
RELATIONS = {
    **dict.fromkeys(("<", "<=", "=<", "≤"), "<="),
    **dict.fromkeys((">", ">=", "=>", "≥"), ">="),
    **dict.fromkeys(("=", "=="), "="),
}
BOUNDARY = "\n"  # the token after the last one of each section
QUOTE = "\0"  # stands around a name that is one by its place alone; no file holds it

_DECIMAL = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?+"
_NUMBER = rf"{_DECIMAL}(?:,[0-9][0-9.,]*+|\s*+/\s*+{_DECIMAL})?"
_OPERATORS = r"\s+\-*^<>=:\[\]≤≥²×\u2010-\u2015"
_INDEX = r"\[(?:[^\s\[\]]++|\[(?:[^\s\[\]]++|\[[^\s\[\]]*+\])*+\])*+\]"  # brackets nest three deep
_TAIL = rf"[^{_OPERATORS}]*+(?:{_INDEX}[^{_OPERATORS}]*+)*"
_NAME = rf"[^{_OPERATORS}0-9.,/;]{_TAIL}"
_TOKEN = rf"\+|->?|{_NAME}(?:\s*+:)?|{_NUMBER}|[<>=]++|\[[^\[\]]*+\]|\S"
# Where there are parameters, a name holds only parentheses that pair up, and does not start with one.
_PAIRED = rf"\((?:[^{_OPERATORS}()]++|\([^{_OPERATORS}()]*+\))*+\)"
_TIED_NAME = rf"[^{_OPERATORS}0-9.,/;()](?:[^{_OPERATORS}()]++|{_PAIRED}|{_INDEX})*+"
_TIED_TOKEN = _TOKEN.replace(_NAME, _TIED_NAME)
_WORDS = "|".join(re.escape(word).replace(r"\ ", r"\s++") for word in sorted(KEYWORDS, key=len, reverse=True))
_HEADER = re.compile(rf"\s*+({_WORDS})(?![^\s:])\s*+(:?)\s*+", re.IGNORECASE | re.ASCII).match
_LABEL = re.compile(r"\s*+([^\s:<>=]++)\s*+:").match
_AFTER_A_VARIABLE = r"(?i)[<>=≤≥]|free\s*$|[+-](?!\s*+[\w./]++\s*+[<≤]=?\s*+[^\W\d])"
_LIMIT = r"(?i)[<>=≤≥]\s*+[-+]?\s*+(?:[0-9.\[(]|inf)|[0-9]\s*+[<>≤≥]"
_BOUND = r"(?i)(?:[-+ ]*+(?:[0-9.][^\s<>=≤≥]*+|inf\w*+)\s*+[<>=≤≥]++)?\s*+[^\s<>=≤≥:+*-]++\s*+(?:[<>=≤≥][^:]*+|free)?"
_DECLARATION = re.compile(r"in\s*+\[", re.IGNORECASE).match
_PARAMETERS = re.compile(r"(?:\s++|\\.*+)*+(parameters)(?![^\s:\\])[^\S\n]*+:?", re.IGNORECASE).match

is_number = re.compile(_NUMBER).fullmatch
is_name = re.compile(rf"(?![()]$)(?:{_NAME}|{QUOTE}.*{QUOTE})").fullmatch


class LpSection(NamedTuple):
    kind: str  # a key of SECTIONS, or "parameters"
    word: str  # the keyword as written
    line: int
    start: int  # the index of its first token


@cache
def splitter(parametric: bool) -> Callable[[str], list[str]]:
    """Cuts a line that has no label and no comment into tokens."""
    return re.compile(_TIED_TOKEN if parametric else _TOKEN).findall


class Tokens:
    """A label keeps its colon, and an interval on one line is one token."""

    def __init__(self, text: str, file: str) -> None:
        self.file = file
        self.items: list[str] = []
        self.starts: list[int] = []  # for each line, the index of the first token on it or after it
        self.sections: list[LpSection] = []
        self.remark: int | None = None  # the first line with text after End
        opening = _PARAMETERS(text)
        self.parametric = opening is not None
        if opening:
            self.sections.append(LpSection("parameters", opening[1], text.count("\n", 0, opening.end()) + 1, 0))
            text = text[: opening.start(1)] + text[opening.end() :]
        self._cut(text.split("\n"))
        self.items += [BOUNDARY, BOUNDARY]

    def line(self, index: int) -> int:
        """The line of a token. A boundary belongs to the token before it."""
        return bisect_right(self.starts, index - 1 if index and self.items[index] == BOUNDARY else index)

    def starts_line(self, index: int) -> bool:
        return self.starts[bisect_right(self.starts, index) - 1] == index

    def _cut(self, lines: list[str]) -> None:
        split = splitter(self.parametric)
        for number, line in enumerate(lines, 1):
            if "\\" in line:
                line = line.partition("\\")[0]
            header = _HEADER(line)
            opens = header is not None and self._opens_section(header, lines, number)
            if header and opens:
                line = self._open_section(header, line, number)
            self.starts.append(len(self.items))
            if ":" in line and (label := _LABEL(line)):
                self.items.append(label[1] + ":")
                line = line[label.end() :]
            self.items += split(line)
            if opens and self.sections[-1].kind == "end":
                self._pass_remarks(lines, number)
                break

    def _pass_remarks(self, lines: list[str], end: int) -> None:
        """What follows the line of End must not look like more of the model."""
        for number, line in enumerate(islice(lines, end, None), end + 1):
            line = line.partition("\\")[0].strip()
            if " ".join(line.lower().rstrip(":").split()) in KEYWORDS or (line and re.search(_LIMIT, line)):
                cause = f"{excerpt(line)} stands after End: move it before End, or start it with \\ as a comment"
                raise InputError(cause, self.file, number)
            if line and self.remark is None:
                self.remark = number

    def _opens_section(self, header: re.Match[str], lines: list[str], number: int) -> bool:
        """Whether the keyword that starts this line is one, and not a name."""
        word, colon, rest = " ".join(header[1].split()), header[2], header.string[header.end() :]
        kind = KEYWORDS[word.lower()]
        current = self.sections[-1].kind if self.sections else None
        in_objective = current in ("minimize", "maximize")
        if current == "parameters":
            return not _DECLARATION(rest)
        if current is None or " " in word:
            return True
        if colon:
            if rest or (in_objective and len(self.items) == self.sections[-1].start):
                return False
            return current != "rows" or not self._labels_row(word, lines, number)
        if kind == "rows":
            return in_objective and not rest.startswith(("<", ">", "="))
        return not (rest and (kind in ("minimize", "maximize") or re.match(_AFTER_A_VARIABLE, rest)))

    def _labels_row(self, word: str, lines: list[str], number: int) -> bool:
        """Whether a keyword and a colon, alone on a line among the rows, are a label. What follows decides."""
        below: list[str] = []
        closing = None
        for k in range(number, len(lines)):
            line = lines[k].partition("\\")[0].strip()
            if closing := KEYWORDS.get(" ".join(line.lower().rstrip(":").split())):
                break
            below += [line] * bool(line)
        if not any(re.search(_LIMIT, line) for line in below):
            return False
        if (
            KEYWORDS[word.lower()] != "bounds"
            or closing == "bounds"
            or not all(re.fullmatch(_BOUND, line) for line in below)
        ):
            return True
        if any(line.lower().endswith(" free") for line in below):
            return False
        cause = "could be a section or a row: remove the colon for the first, or rename the row for the second"
        raise InputError(f"{excerpt(word + ':')} {cause}", self.file, number)

    def _open_section(self, header: re.Match[str], line: str, number: int) -> str:
        """Start a section, and return the rest of the line."""
        word, rest = " ".join(header[1].split()), line[header.end() :]
        if self.sections:
            self.items.append(BOUNDARY)
        self.sections.append(LpSection(KEYWORDS[word.lower()], word, number, len(self.items)))
        return "" if word.lower() == "lazy constraints" and rest.strip() in ("1", "2", "3") else rest  # Gurobi's level
