"""A position among the tokens of an LP file, and the numbers and labels that may stand there."""

from __future__ import annotations

from typing import NoReturn

from exactlp.errors import InputError
from exactlp.formats.dialects import Dialect
from exactlp.formats.doubts import Doubts, not_linear
from exactlp.formats.literals import Infinity, Numbers, Ordinary, Side, is_infinity
from exactlp.formats.lp.tokens import BOUNDARY, Tokens, is_number
from exactlp.model.interval import Interval
from exactlp.model.model import Parameter
from exactlp.model.rational import excerpt

NO_PARENTHESES = "only a file that starts with Parameters has parentheses in sums: multiply them out"


class TokenCursor:
    """A position in the tokens. Errors are raised without a location, and belong to the token `at`."""

    def __init__(self, tokens: Tokens, dialect: Dialect) -> None:
        self.tokens, self.items = tokens, tokens.items
        self.dialect = dialect
        self.at = 0
        self.doubts = Doubts(dialect)
        self.numbers = Numbers(dialect)
        self.ordinary = Ordinary(self.numbers)
        self.columns: dict[str, int] = {}
        self.parametric = tokens.parametric
        self.parameters: dict[str, Parameter] = {}

    @property
    def token(self) -> str:
        return self.items[self.at]

    @property
    def line(self) -> int:
        return self.tokens.line(self.at)

    def label(self) -> str | None:
        token = self.token
        if len(token) < 2 or token[-1] != ":":
            return None
        self.at += 1
        return token[:-1].rstrip()

    def signs(self) -> bool:
        negative = False
        while (token := self.items[self.at]) in ("+", "-"):
            negative ^= token == "-"
            self.at += 1
        return negative

    def number_text(self) -> str | None:
        """The number or interval here, if there is one. The cursor stays on its last token."""
        text = self.token
        if text in self.numbers or is_number(text):
            return text
        if text[0] != "[":
            return None
        end = self.at
        while text == "[" and self.items[end] not in ("]", BOUNDARY):
            end += 1
        text = " ".join(self.items[self.at : end + 1])
        if "^" in text or "*" in text or "²" in text:
            raise InputError(not_linear("quadratic terms"))
        if text[-1] != "]":
            raise InputError("this [ is never closed: write an interval as [lower, upper]")
        self.at = end
        return text

    def ordinary_at(self, at: int) -> tuple[Interval | None, int]:
        """The signed number from this token on, if it is certain and far from infinite; and the token after it."""
        sign = self.items[at]
        at += sign == "-" or sign == "+"
        text = self.items[at]
        try:
            value = self.ordinary[text] if text in self.ordinary or is_number(text) else None
        except InputError:  # the general route reports it, at its place
            value = None
        return -value if value and sign == "-" else value, at + 1

    def plain_side(self) -> Side | None:
        """Pass the signed number, interval or infinity here, if there is one."""
        start = self.at
        negative = self.signs()
        text = self.token if is_infinity(self.token) else self.number_text()
        if text is None:
            self.at = start
            return None
        side = self.numbers.side(text)
        self.doubts.check_size(side, text, self.line)
        self.at += 1
        if not negative:
            return side
        return (Infinity.MINUS if side is Infinity.PLUS else Infinity.PLUS) if isinstance(side, Infinity) else -side

    def unexpected(self, expected: str) -> NoReturn:
        token = self.token
        if token in ("^", "²") or (token == "*" and self.items[self.at + 1] in self.columns):
            raise InputError(not_linear("quadratic terms"))
        if token == "->":
            raise InputError(not_linear("indicator constraints"))
        if token[0] == "[" or is_number(token):
            self.plain_side()  # a quadratic part or a faulty number has its own message
            self.at -= 1
        found = "the end of the section" if token == BOUNDARY else excerpt(token)
        for at in (self.at, self.at - 1):
            if [word.lower() for word in self.items[at : at + 3 : 2]] == ["parameters", "in"]:
                raise InputError("the Parameters section must come first in the file", line=self.tokens.line(at))
        if token[0] == "(" and not self.parametric:
            raise InputError(NO_PARENTHESES)
        if token in self.parameters:
            found += f": a parameter stands in parentheses, as in (2 + 3 {token})"
        elif token == ";":
            found += " (with End this is CPLEX's LP format, and without it that of lp_solve)"
        elif "\u2010" <= token <= "\u2015":
            found += ", which is a dash and not a minus"
        raise InputError(f"expected {expected}, but found {found}")
