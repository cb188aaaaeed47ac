"""Numbers and intervals as people and spreadsheets spell them: decimal commas, grouped thousands, `20 ± 10%`."""

from __future__ import annotations

import re
from collections.abc import Iterable

from flint import fmpq

from exactlp.errors import InputError
from exactlp.model.interval import Interval
from exactlp.model.rational import excerpt, parse_rational
from exactlp.model.uncertainty import Width, parse_width

_NUMERAL = re.compile(r"[+-]?[.,]?[0-9][0-9.,' \xa0\u202f]*+(?:[eEdD][+-]?[0-9]+)?(?:/[0-9]+)?")
_MARKED = re.compile(r"[+-]?[0-9]*+([.,])[0-9]++(?:[eEdD][+-]?[0-9]+)?")
_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"([+-]?[1-9][0-9]{0,2}([.,' \xa0\u202f])[0-9]{3}(?:\2[0-9]{3})*+)(?:(?!\2)[.,]([0-9]+))?")
_PLUS_MINUS = re.compile(r"\N{PLUS-MINUS SIGN}|\+/?-")


def is_numeral(text: str) -> bool:
    """Whether the text is meant as a number, even if it may turn out to be ambiguous."""
    return _NUMERAL.fullmatch(text) is not None


def _ends(text: str) -> list[str]:
    """The texts between the brackets of `[1, 2]`, `[1,2]`, `[1,5; 2,5]` or `[1,5, 2,5]`."""
    inner = text[1:-1]
    return [end.strip() for end in inner.split(";" if ";" in inner else ", " if ", " in inner else ",")]


class Numerals:
    """Reads the numbers of one file. `1,234` and `1.234` depend on how its other cells use that character.

    `semicolons` says that the file comes from where `1.234` may well mean 1234.
    """

    def __init__(self, cells: Iterable[str], file: str | None, *, semicolons: bool = False) -> None:
        self.file = file
        marks, groups = set(), set()  # the characters that some cell shows to be a decimal mark, or to group thousands
        for cell in cells:
            if "," in cell or "." in cell:
                cell = cell.strip("? ")
                for part in _ends(cell) if cell.startswith("[") else _PLUS_MINUS.split(cell):
                    part = part.strip("% ")
                    if _AMBIGUOUS.fullmatch(part):
                        continue
                    if match := _MARKED.fullmatch(part):
                        marks.add(match[1])
                    elif match := _GROUPED.fullmatch(part):
                        groups.add(match[2])
                        marks.update(part[match.end(1) :][:1])
        self._decimal = {
            ",": marks == {","} and "," not in groups,
            ".": "," not in marks and "." not in groups and (bool(marks) or "," in groups or not semicolons),
        }
        self._grouping = {
            ",": "," in groups and "," not in marks,
            ".": "." in groups and "." not in marks and ("," in marks or semicolons),
        }

    def spelled(self, text: str, line: int | None) -> str:
        """The number with a decimal point and without groups. Other text is returned as it is."""
        if _AMBIGUOUS.fullmatch(text):
            mark = text[-4]
            if self._grouping[mark]:
                return text.replace(mark, "")
            if not self._decimal[mark]:
                name = "comma" if mark == "," else "point"
                raise InputError(
                    f"{excerpt(text)} is ambiguous, as its {name} may be a decimal mark or a thousands separator: "
                    f"write {text.replace(mark, '')} or {text}0",
                    self.file,
                    line,
                )
        elif match := _GROUPED.fullmatch(text):
            return match[1].replace(match[2], "") + (f".{match[3]}" if match[3] else "")
        return text.replace(",", ".") if _MARKED.fullmatch(text) else text

    def number(self, text: str, line: int | None) -> fmpq:
        if not text:
            raise InputError("a number is missing", self.file, line)
        try:
            return parse_rational(self.spelled(text, line))
        except InputError as error:
            raise InputError(error.cause, self.file, line) from None

    def amount(self, text: str, line: int | None) -> Width:
        """Read a number or a percentage, of either sign."""
        if text.endswith("%"):
            return Width(self.number(text[:-1].rstrip(), line) / 100, True)
        return Width(self.number(text, line), False)

    def width(self, text: str, what: str, line: int | None) -> Width:
        """Read `2`, `10%` or `± 10%`. `what` names the place in messages."""
        sign = _PLUS_MINUS.match(text)
        text = text[sign.end() :] if sign else text
        return parse_width(self.spelled(text.removesuffix("%").strip(), line) + "%" * text.endswith("%"), what)

    def interval(self, text: str, line: int | None) -> Interval:
        """Read a number, `[18, 22]`, `20 ± 2` or `20 ± 10%`."""
        try:
            if text.startswith("["):
                ends = _ends(text)
                if not text.endswith("]") or len(ends) != 2:
                    raise InputError(f"{excerpt(text)} is not an interval: write [lower, upper] or [lower; upper]")
                return Interval.between(self.number(ends[0], line), self.number(ends[1], line))
            centre, *rest = (part.strip() for part in _PLUS_MINUS.split(text, maxsplit=1))
            if not rest:
                return Interval.exactly(self.number(centre, line))
            return self.width(rest[0], "\N{PLUS-MINUS SIGN}", line).around(self.number(centre, line))
        except InputError as error:
            raise InputError(error.cause, self.file, line) from None
