"""Text that is not Unicode. Its bytes do not say which code page they are in, so Windows-1252 must make sense."""

from __future__ import annotations

import re

from exactlp.errors import InputError
from exactlp.model.rational import excerpt

_COMMENT = re.compile(r"^[ \t]*+[*#].*|(?<![^\s])\\.*")
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]++")
# Signs, where Western text has them. In other code pages their bytes are letters.
_SIGNS = re.compile(r"[\xa0€±°§µ×·–—‘’“”„«»…®©™´•]|[£¥¿¡](?![A-Za-z])|^[¿¡]|(?<=m)³$|[²ºª]$|^[¼½¾³]$")
_ALPHABETS = (  # the letters of one word must come from one language
    *("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíóúñü", "áâãàçéêíóôõú", "àèéìíòóù"),
    *("àçèéíïòóúü", "åæøéóòô", "åäöéüšž", "áðéíóúýþæö", "äöõüšž", "áäéíóôúýšž"),
)
_UNLIKE_WESTERN = re.compile(r"[^a-z]{4}|[aey]è|è[aeiouy]|^[èìòù].|[ìòù][a-z]|ø[ií]|ñ(?![aeiouáéíóú])")
# These are the same letters in the Central European and Turkish code pages, or stand where only Western ones do.
_BEYOND_DOUBT = re.compile(
    r"(?:[a-záâäçéíîóôöúüßšž]|(?<=[a-np-z])è(?=[a-z])|(?<=[aeio])ë|ñ(?=[aeiou])|ã(?=o))*+"
).fullmatch
_LIKE_TWO_BYTES = re.compile(r"[‘“”„•™…][A-Za-z]|^[’–—][A-Za-z]|[^\0-\x7f\xa0]{2}(?![a-z])").search  # as in Japanese
_ALONE = "àéèåöøô"  # the words of one letter
_OTHERS = {True: ("windows-1250", "windows-1254"), False: ("windows-1251", "windows-1253", "shift_jis", "gbk")}


def decode_western(data: bytes, file: str) -> tuple[str, tuple[str, int] | None]:
    """The text, with each line in UTF-8 or else in Windows-1252; and a warning and its line, if that is a guess."""
    lines, doubt, has_unicode, first = [], None, False, 0
    for number, raw in enumerate(data.splitlines(keepends=True), 1):
        try:
            lines.append(raw.decode())
            has_unicode |= not raw.isascii()
            continue
        except UnicodeDecodeError:
            line = raw.decode("windows-1252", "replace")
        lines.append(line)
        first = first or number
        for word in _WORD.finditer(_COMMENT.sub("", line)):
            if word[0].isascii():
                continue
            parts = [part for part in _SIGNS.split(word[0]) if not part.isascii()]
            if not all(map(_is_western, parts)) or re.search(r"[^\0-\x7f\xa0]{4}", word[0]):
                cause = f"the encoding is unknown: this line is not UTF-8, and {excerpt(word[0])} is no Western word"
                raise InputError(f"{cause}; {_advice(raw[word.start() : word.end()])}", file, number)
            is_sure = all(len(part) > 1 and _BEYOND_DOUBT(part.lower()) for part in parts)
            if doubt is None and (not is_sure or _LIKE_TWO_BYTES(word[0])):
                cause = f"the file is not UTF-8, and is read as Windows-1252: if {excerpt(word[0])} is garbled"
                doubt = f"{cause}, {_advice(raw[word.start() : word.end()])}", number
    if has_unicode and doubt is None:
        doubt = "this line is read as Windows-1252, though other lines are UTF-8", first
    return "".join(lines), doubt


def _is_western(word: str) -> bool:
    folded = word.lower()
    accented = {letter for letter in folded if not letter.isascii()}
    if len(word) == 1:
        return folded in _ALONE
    has_late_capital = any(a.islower() and b.isupper() and not b.isascii() for a, b in zip(word, word[1:]))
    return (
        any(map(str.isascii, word))
        and any(accented <= set(alphabet) for alphabet in _ALPHABETS)
        and not (has_late_capital and len(accented) > 1)
        and not _UNLIKE_WESTERN.search(folded)
    )


def _advice(word: bytes) -> str:
    """Name the encodings in which the bytes are letters."""
    readings: dict[str, str] = {}
    for encoding in _OTHERS[2 * sum(byte < 128 for byte in word) >= len(word) or word[0] < 128]:
        if (text := word.decode(encoding, "replace")).isalpha():
            readings.setdefault(text, encoding)
    readings.pop(word.decode("windows-1252", "replace"), None)
    examples = " or ".join(f"{encoding} for {excerpt(text)}" for text, encoding in list(readings.items())[:2])
    return f"save the file as UTF-8 or give its --encoding, such as {examples or 'windows-1252'}"
