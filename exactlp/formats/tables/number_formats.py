"""The number that a cell means, given the one that it stores and its number format (ECMA-376, part 1, 18.8.31).

A format has up to four sections: for positive numbers, negative ones, zero and text, unless conditions such as
`[<1]` choose among them. Rounding for display is ignored. Signs of scale are not.
"""

from __future__ import annotations

import operator
import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from exactlp.errors import InputError
from exactlp.formats.numerals import is_numeral
from exactlp.formats.tables.units import BILLIONS, MILLIONS, PER_MILLE, PERCENT, THOUSANDS, unit
from exactlp.model.rational import excerpt

_LIKE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}").fullmatch
_TOKEN = re.compile(r'"[^"]*+"?|\[[^\]]*+\]?|[\\_*].?|general|e[+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *([+-]?[0-9]*\.?[0-9]+(?:[eE][+-]?[0-9]{1,3})?) *\]")
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne}
_SCALED_BY_COMMAS = {1: (THOUSANDS, "k"), 2: (MILLIONS, "m"), 3: (BILLIONS, "b")}


def plain_decimal(value: Decimal) -> str:
    """Text that no reader can take for another number: 1.234 is written 1.2340, as its point is no thousands mark."""
    text = format(value, "f" if -20 < value.adjusted() < 20 else "e")
    text = text.rstrip("0").removesuffix(".") if "." in text and "e" not in text else text
    return text + "0" if _LIKE_THOUSANDS(text) else text


class _Section(NamedTuple):
    code: str  # the characters that act, such as 0 # , % and those of dates, with 0 for General
    before: str  # the literal text in front of the digits
    after: str  # and the rest of it
    condition: tuple[str, Decimal] | None
    is_coloured: bool

    @property
    def has_digits(self) -> bool:
        return "0" in self.code or "#" in self.code or "@" in self.code

    @property
    def scale(self) -> str:
        """What the literal text says. A lone `%` in quotes, unlike one that acts, does not multiply by 100."""
        return unit(self.after).scale or unit(self.before).scale or unit(self.before + self.after).scale


def _section(tokens: list[str]) -> _Section:
    code, literal, condition, is_coloured = "", ["", ""], None, False
    for token in tokens:
        text, lower = "", token.lower()
        if match := _CONDITION.fullmatch(token):
            condition = match[1], Decimal(match[2])
        elif token.startswith("[$"):  # a currency sign, and a locale
            text = token[2:-1].partition("-")[0]
        elif re.fullmatch(r"\[(h+|m+|s+)\]", lower):
            code += "["
        elif token[0] == "[":
            is_coloured = True
        elif token[0] in '"\\':
            text = token[1:].removesuffix('"')
        elif lower == "general" or token in "0#?@%,." or lower in ("e+", "e-", "y", "m", "d", "h", "s"):
            code += "0" if lower == "general" else lower
        elif token[0] not in "_*":  # these two make blank room, or fill it, with the character after them
            text = token
        literal[bool(code)] += text
    return _Section(code, literal[0].strip(), literal[1].strip(), condition, is_coloured)


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> list[_Section]:
    tokens: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format[:255]):  # Excel's own limit
        if token == ";":
            tokens.append([])
        else:
            tokens[-1].append(token)
    return list(map(_section, tokens))


def _chosen(value: Decimal, number_format: str) -> tuple[_Section, bool]:
    """The section that shows a number, and whether that must supply the minus sign itself."""
    sections = [section for section in _sections(number_format)[:3] if "@" not in section.code] or _sections("0")
    if any(section.condition for section in sections):
        if len(sections) == 3 and not sections[1].condition:
            sections[1] = sections[1]._replace(condition=("<", Decimal(0)))
        fitting = (s for s in sections if not s.condition or _TESTS[s.condition[0]](value, s.condition[1]))
        return next(fitting, _sections("0")[0]), False
    if value < 0 and len(sections) > 1:
        return sections[1], True
    return sections[2 if not value and len(sections) == 3 else 0], False


@lru_cache(maxsize=1024)
def time_kind(number_format: str) -> str:
    """`date` or `duration` for the formats of those, and otherwise nothing."""
    code = _sections(number_format)[0].code
    if "[" in code:
        return "duration"
    return "date" if re.search("[ymdhs]", code) and not re.match("[0#?]", code) else ""


def shows_digits(value: Decimal, number_format: str) -> bool:
    """Not so for a zero that the format turns into a dash or a blank."""
    section = _chosen(value, number_format)[0]
    return section.has_digits or "/" in section.after or bool(value and "?" in section.code) or "0" in section.before


def _doubt(value: Decimal, section: _Section, needs_sign: bool) -> str | None:
    """How the cell shows another number than it stores, if it does."""
    commas = sum(map(len, re.findall(r"(?<=[0#?.]),++(?![0#?])", section.code)))
    signs, words = section.code.count("%"), section.before + section.after
    if commas:
        scale, letter = _SCALED_BY_COMMAS.get(commas, ("", ""))
        if signs or not scale or not (section.scale == scale or section.after.strip(") ").lower() == letter):
            return f"divided by {1000 ** min(commas, 9):,}"
    elif signs + bool(section.scale) > 1:
        return "with two signs of scale"
    elif section.scale not in ("", PERCENT, PER_MILLE):
        return f"with {excerpt(words)}, which may or may not scale it"
    if needs_sign and not section.is_coloured and words in ("", PERCENT):
        return "without its minus sign"
    if value > 0 and section.before in ("-", "\N{MINUS SIGN}"):
        return "with a minus sign"
    return None


def number_text(value: Decimal, number_format: str) -> str:
    """The number as a CSV table would hold it. The error, if that is unclear, goes on from `the cell A1 `."""
    section, needs_sign = _chosen(value, number_format)
    if not value:  # any scale leaves it 0, but `0%` and `0` differ as ends of an interval
        section = section if section.condition else _sections(number_format)[0]
    elif doubt := _doubt(value, section, needs_sign) if shows_digits(value, number_format) else "without its digits":
        raise InputError(
            f"holds {plain_decimal(value)}, but its number format {excerpt(number_format)} shows it {doubt}: "
            "give the cell the format General, and the number that is meant"
        )
    sign = "+" if value > 0 and section.before == "+" else ""
    if "%" in section.code:
        negative, digits, exponent = value.as_tuple()
        return sign + plain_decimal(Decimal((negative, digits, int(exponent) + 2))) + PERCENT
    if section.scale in (PERCENT, PER_MILLE):
        return sign + plain_decimal(value) + section.scale
    return plain_decimal(value)


def string_text(text: str, number_format: str) -> str:
    """Text as it is, except for a number stored as text, to which its format adds a percent or per mille sign."""
    section = _sections(number_format)[-1]
    if "@" in section.code and section.scale in (PERCENT, PER_MILLE) and is_numeral(text):
        return text + section.scale
    return text
