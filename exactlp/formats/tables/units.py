"""What a unit in a heading, a label or a number format does to the numbers that it stands with.

Most units, such as tonnes or euros, are taken to be the model's own, and do nothing. The others have a `scale`.
"""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

PERCENT, PER_MILLE = "%", "\N{PER MILLE SIGN}"
THOUSANDS, MILLIONS, BILLIONS = "thousands", "millions", "billions"
UNCLEAR = "unclear"  # it may be a share of something or an amount, as with percentage points

_MONEY = r"(?:[$€£¥]|eur|euros?|usd|gbp|chf|jpy|cny|sek|nok|dkk)"
_PERCENT = (
    r"(?:%|百分比|\b(?:pct|perc|per hundred|por ?c[ie]+nto|процент\w*"
    r"|(?:per ?|pour ?|por|pro)[cz]ent(?:a[gj]e[ms]?|uale?|s)?)\b)"
)
_GAP = r"[,.' ]?"


def _multiple(words: str, zeros: int, prefix: str) -> str:
    groups = rf"(?:1{_GAP}|'|\b)000(?:{_GAP}000){{{zeros // 3 - 1}}}(?:'?s)?"
    number = rf"(?<![0-9.,])(?:{groups}|10(?:\^|\*\*){zeros}|1e\+?0?{zeros})(?![0-9]|{_GAP}000)"
    return rf"\b(?:{words})\b|{number}|(?<![a-z])(?:(?:{prefix}) ?{_MONEY}|{_MONEY} ?(?:{prefix}))(?![a-z])"


_SCALES = {  # the first that fits counts
    UNCLEAR: rf"{_PERCENT}[ -]?(?:points?|pts?|punkte?)\b|\b(?:pp|ppm|ppb|bps?|basis points?)\b|\u2031"
    rf"|{_PERCENT} of (?!(?:the |its )?(?:nominal|value|mid|entry|base|coefficient|current|original|cost|rhs))",
    PERCENT: _PERCENT,
    PER_MILLE: rf"{PER_MILLE}|\b(?:per ?mill?e?|pro ?mille|per thousand$)\b",
    BILLIONS: _multiple("billions?|bn|mrd|milliarden?", 9, "bn?"),
    MILLIONS: _multiple("millions?|millionen|mn|mio|mln", 6, "mm?"),
    THOUSANDS: _multiple("thousands?|thous|ths|tsd|tausend|milliers?", 3, "k|t(?=eur|€)"),
}
_VAGUE = (
    r"\b(?:rel|relati[vf][aeo]?|frac|fraction(?:al)?|share|anteil|ratio|fa[ck]tor|multipl(?:e|ier)|proportion(?:al)?"
    r"|hundreds?|dozens?|lakhs?|crores?|trillions?|mill?|(?:ten|hundred|thousand|million)ths)\b"
    r"|(?:\b(?:of|x|times)|[*\u00d7]) ?(?:the )?(?:nominal|value|mid|base)|^k [a-z]"
)
_BY_EXAMPLE = (
    r"(?:= ?|e\.g\.,? |\bin |\b0 ?%? ?(?:-|\u2013|to|\.\.+) ?)[0-9.,]+ ?%(?! ?(?:ci|conf))|[0-9] ?% ?="  # 0.05 = 5%
)
_POWER = r"(?:\bx|[*\u00d7]) ?10|\b10(?:\^|\*\*)|\b1e[+-]?[0-9]|^(?:in )?100s?\b(?! ?[a-z])"
_LETTERS = {"k": THOUSANDS, "K": THOUSANDS, "M": MILLIONS, "MM": MILLIONS}
_MEASURES = {
    spelling: spellings.partition("|")[0]
    for spellings in (
        *("\u03bcg|ug|mcg", "mg", "g|gram|grams", "kg|kilogram|kilograms", "t|ton|tons|tonne|tonnes", "kt", "lb|lbs"),
        *("ml", "l|litre|litres|liter|liters", "hl", "m3", "kcal", "kj", "kw", "mw", "gw", "kwh", "mwh", "gwh", "twh"),
    )
    for spelling in spellings.split("|")
}
_ONLY_A_UNIT = "|".join(
    (_PERCENT + "(?: of .*)?", *_SCALES.values(), r"rel\.?|relative|abs\.?|absolute", *_MEASURES, _MONEY)
)
_JOINT = r"[ ,/:]*+(?:\b(?:in|as|en) )?(?:± ?|\+/?- ?)?(?!(?<=\w)\w)"
_HEADING = rf"(?:({_PERCENT}) ?)?(.*?)(?:{_JOINT}({_ONLY_A_UNIT}))?"  # a unit in front, the name, a unit behind
_DIVISOR = r"(?:/|\bper (?!cent|mil\b|mille|hundred\b|thousand\W*$)) ?%?(?:(?! in )[^,;%()\[\]]|,[0-9])*"  # per 100 g
_LONGEST = 100  # characters of a heading or unit that are looked at


class StatedUnit(NamedTuple):
    scale: str = ""  # one of the constants above, or empty if numbers count as they stand
    measure: str = ""  # such as "kg", if it is a well-known one

    def clashes(self, other: StatedUnit) -> bool:
        return self.scale != other.scale or len({self.measure, other.measure} - {""}) > 1


def _folded(text: str) -> str:
    text = unicodedata.normalize("NFKC", re.sub("10([³⁶⁹])", r"10^\1", text[:_LONGEST]))
    return " ".join(text.replace("_", " ").replace("\N{RIGHT SINGLE QUOTATION MARK}", "'").casefold().split())


@lru_cache(maxsize=1024)
def unit(text: str) -> StatedUnit:
    """The meaning of `%`, `in thousands`, `k€` or `t per week`."""
    if not text:
        return StatedUnit()
    if letter := _LETTERS.get(text.strip("()[] ")):
        return StatedUnit(letter)
    text = _folded(text).replace("o/oo", PER_MILLE)
    if re.search(_BY_EXAMPLE, text):
        return StatedUnit(UNCLEAR)
    text = re.sub(r"[0-9] ?(?:%|percent)", "", text)  # `95%` describes a column, and is no unit of it
    if re.search(r"% ?(?:or\b|/ ?abs)|(?:\bor|abs\w*\.? ?/) ?%", text):  # each cell says which it is
        return StatedUnit()
    top = re.sub(_DIVISOR, " ", text.replace("+/-", "").replace("1/10", "x10^")).strip("()[] ")
    scale = next((scale for scale, pattern in _SCALES.items() if re.search(pattern, top)), "")
    measure = next((_MEASURES[word] for word in re.findall(r"\w+", top) if word in _MEASURES), "")
    return StatedUnit(scale or (UNCLEAR if re.search(f"{_VAGUE}|{_POWER}", top) else ""), measure)


def is_scale(text: str) -> bool:
    """Whether a cell of any column can only be about scale. `1000`, `BP` and `Mn` may well be something else."""
    words = rf"{_PERCENT}|{_SCALES[PER_MILLE]}|relative|absolute|thousands|millions|billions"
    return re.fullmatch(rf"(?:in )?(?:{words})", _folded(text).strip("()[] ")) is not None


@lru_cache(maxsize=1024)
def split_heading(cell: str) -> tuple[str, str]:
    """The name, in lower case and with single spaces, and the unit of `Width (%)`, `width in %` or `pct_width`."""
    bare, brackets = re.split(r"(?=[(\[\uff08\uff3b]|\Z)", cell, maxsplit=1)
    bare = _folded(bare).rstrip(": ")
    match = None if bare.isalnum() or not any(map(str.isalpha, bare)) else re.fullmatch(_HEADING, bare)
    if match is None or not match[2]:
        return bare, brackets
    return match[2], " ".join(filter(None, (match[1], match[3], brackets)))


def scale_in_title(cell: str) -> str:
    """The scale that words such as `Widths in percent` or `Limits (thousands)` announce."""
    found = re.findall(rf"[(\[][^)\]]*|\bin .*|{_PERCENT}$", re.sub(r"[0-9] ?%", "", _folded(cell)))
    return next(filter(None, (scale_in_name(part) for part in found)), "")


def scale_in_name(text: str) -> str:
    """Like the scale of `unit`, for brackets that may as well be part of a name, as in `Depot (K)` or `Site [1000]`."""
    text = text.strip("()[] ")
    is_count = re.search(r"^[1-9][0-9]*$|[0-9] (?!units|pieces|ton|euro|dollar|lit)[a-z]{4}", _folded(text))
    scale = "" if text in _LETTERS or is_count else unit(text).scale
    return "" if scale == UNCLEAR and re.search(f"{_VAGUE}|{_BY_EXAMPLE}", _folded(text)) else scale
