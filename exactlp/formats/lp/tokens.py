"""Cuts an LP file into tokens and sections."""

from __future__ import annotations

import re
from bisect import bisect_right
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

_DECIMAL = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?+"
_NUMBER = rf"{_DECIMAL}(?:,[0-9][0-9.,]*+|\s*+/\s*+{_DECIMAL})?"
_OPERATORS = r"\s+\-*^<>=:\[\]≤≥²×\u2010-\u2015"
_TAIL = rf"[^{_OPERATORS}]*+(?:\[[^\s\[\]]*+\][^{_OPERATORS}]*+)*"
_NAME = rf"[^{_OPERATORS}0-9.,/;]{_TAIL}"
_TOKEN = rf"\+|->?|{_NAME}(?:\s*+:)?|{_NUMBER}|[<>=]++|\[[^\[\]]*+\]|\S"
# Where there are parameters, a name holds only parentheses that pair up, and does not start with one.
_PAIRED = rf"\((?:[^{_OPERATORS}()]++|\([^{_OPERATORS}()]*+\))*+\)"
_TIED_NAME = rf"[^{_OPERATORS}0-9.,/;()](?:[^{_OPERATORS}()]++|{_PAIRED}|\[[^\s\[\]]*+\])*+"
_TIED_TOKEN = _TOKEN.replace(_NAME, _TIED_NAME)
_GLUED = rf"(?={_DECIMAL}[A-Za-z_])[0-9]{_TAIL}"  # a number and a name with no blank between them
_WORDS = "|".join(re.escape(word).replace(r"\ ", r"\s++") for word in sorted(KEYWORDS, key=len, reverse=True))
_HEADER = re.compile(rf"\s*+({_WORDS})(?![^\s:])\s*+(:?)\s*+", re.IGNORECASE | re.ASCII).match
_LABEL = re.compile(r"\s*+([^\s:<>=]++)\s*+:").match
_AFTER_A_VARIABLE = re.compile(r"[<>=≤≥]|free\s*$|[+-](?!\s*+[\w./]++\s*+[<≤]=?\s*+[^\W\d])", re.IGNORECASE).match
_DECLARATION = re.compile(r"in\s*+\[", re.IGNORECASE).match
_PARAMETERS = re.compile(r"(?:\s++|\\.*+)*+(parameters)(?![^\s:\\])[^\S\n]*+:?", re.IGNORECASE).match

is_number = re.compile(_NUMBER).fullmatch
is_name = re.compile(rf"(?![()]$)(?:{_NAME}|{_GLUED})").fullmatch


class Section(NamedTuple):
    kind: str  # a key of SECTIONS, or "parameters"
    word: str  # the keyword as written
    line: int
    start: int  # the index of its first token


class Tokens:
    """A label keeps its colon, and an interval on one line is one token."""

    def __init__(self, text: str, file: str) -> None:
        self.file = file
        self.items: list[str] = []
        self.starts: list[int] = []  # for each line, the index of the first token on it or after it
        self.sections: list[Section] = []
        split = re.compile(f"{_GLUED}|{_TOKEN}" if _names_start_with_digits(text, file) else _TOKEN).findall
        if opening := _PARAMETERS(text):
            split = re.compile(_TIED_TOKEN).findall
            self.sections.append(Section("parameters", opening[1], text.count("\n", 0, opening.end()) + 1, 0))
            text = text[: opening.start(1)] + text[opening.end() :]
        for line in text.split("\n"):
            if "\\" in line:
                line = line.partition("\\")[0]
            if header := _HEADER(line):
                line = self._open_section(header, line)
            self.starts.append(len(self.items))
            if ":" in line and (label := _LABEL(line)):
                self.items.append(label[1] + ":")
                line = line[label.end() :]
            self.items += split(line)
        self.items += [BOUNDARY, BOUNDARY]

    def line(self, index: int) -> int:
        """The line of a token. A boundary belongs to the token before it."""
        return bisect_right(self.starts, index - 1 if index and self.items[index] == BOUNDARY else index)

    def starts_line(self, index: int) -> bool:
        return self.starts[bisect_right(self.starts, index) - 1] == index

    def _open_section(self, header: re.Match[str], line: str) -> str:
        """Start a section unless the keyword is a name here, and return the rest of the line."""
        word, colon, rest = " ".join(header[1].split()), header[2], line[header.end() :]
        kind, number = KEYWORDS[word.lower()], len(self.starts) + 1
        current = self.sections[-1].kind if self.sections else None
        in_objective = current in ("minimize", "maximize")
        if current == "parameters" and _DECLARATION(rest):
            return line
        if current in (None, "parameters") or " " in word:
            pass
        elif colon:
            if rest or (in_objective and len(self.items) == self.sections[-1].start):
                return line
            raise InputError(f"{excerpt(word + ':')} could be a section or a row: remove the colon", self.file, number)
        elif kind == "rows":
            if not in_objective or rest.startswith(("<", ">", "=")):
                return line
        elif rest and (kind in ("minimize", "maximize") or _AFTER_A_VARIABLE(rest)):
            return line
        if current is not None:
            self.items.append(BOUNDARY)
        self.sections.append(Section(kind, word, number, len(self.items)))
        return rest


def _names_start_with_digits(text: str, file: str) -> bool:
    """`3z` is 3 times z, but PuLP writes a variable called 3z like that. Its files open with `\\* name *\\`."""
    if not re.match(r"\\\* \S+ \*\\\n", text):
        return False
    body = re.sub(r"\\.*", "", text)
    words = [word for word in re.finditer(rf"(?<!\S){_GLUED}", body) if body[word.end() : word.end() + 1] != ":"]
    bounds = re.search(r"\n(?:Bounds|Generals|Binaries)\n", body)
    for word in words:
        after_number = is_number((body[max(0, word.start() - 40) : word.start()].split() or [""])[-1])
        if (bounds and word.start() > bounds.start()) or (after_number and body[word.start() - 1] == " "):
            return True
    if words:
        cause = f"in a file from PuLP, {excerpt(words[0][0])} could be a name or a coefficient and a name"
        raise InputError(f"{cause}: rename it, or add a blank", file, body.count("\n", 0, words[0].start()) + 1)
    return False
