"""Reads the sums and the sides of an LP file from its tokens."""

from __future__ import annotations

import re
from typing import NoReturn

from flint import fmpq

from exactlp.errors import InputError
from exactlp.formats.dialects import Dialect
from exactlp.formats.doubts import Doubts, not_linear
from exactlp.formats.literals import NIL, Infinity, Numbers, Ordinary, Side, is_infinity
from exactlp.formats.lp.parameters import Slopes, Tied, add_slopes, not_linear_in_parameters, read_tied
from exactlp.formats.lp.tokens import BOUNDARY, QUOTE, RELATIONS, Tokens, is_name, is_number
from exactlp.model.interval import Interval
from exactlp.model.model import Parameter
from exactlp.model.rational import ONE, ZERO, excerpt

_UNIT, _MINUS_UNIT = Interval.exactly(ONE), Interval.exactly(-ONE)
_NO_PARENTHESES = "only a file that starts with Parameters has parentheses in sums: multiply them out"
_ODD_NAME = re.compile(r"/[0-9.]+$|[,;]$|^nan$", re.IGNORECASE).search


class Cursor:
    """A position in the tokens. Errors are raised without a location, and belong to the token `at`."""

    def __init__(self, tokens: Tokens, dialect: Dialect) -> None:
        self.tokens, self.items = tokens, tokens.items
        self.dialect = dialect
        self.at = 0
        self.doubts = Doubts()
        self.numbers = Numbers(dialect)
        self.ordinary = Ordinary(self.numbers)
        self.negated: dict[str, Interval] = {}  # the same texts, after a minus
        self.columns: dict[str, int] = {}
        self.parametric = tokens.parametric
        self.parameters: dict[str, Parameter] = {}
        self.slopes: dict[int, Slopes] = {}  # of the terms read since this was last emptied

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

    def sum(self) -> tuple[dict[int, Interval], fmpq]:
        """The terms and the constant, up to the first token that does not continue them."""
        items, columns, numbers, negated = self.items, self.columns, self.numbers, self.negated
        terms: dict[int, Interval] = {}
        constant, zeros = ZERO, False
        at = start = self.at
        while True:
            # Nearly every term is a sign, perhaps a number, and a known variable.
            sign = items[at]
            if sign == "+":
                entry, unit = numbers.get(items[at + 1]), _UNIT
            elif sign == "-":
                entry, unit = negated.get(items[at + 1]), _MINUS_UNIT
            elif at == start:
                if (j := columns.get(sign)) is not None:
                    terms[j] = _UNIT
                    at += 1
                    continue
                entry = None
            else:
                break
            if entry is not None and (j := columns.get(items[at + 2])) is not None:
                at += 3
            elif at != start and (j := columns.get(items[at + 1])) is not None:
                entry = unit
                at += 2
            elif at != start and (j := columns.get(items[at + 2])) is not None and is_number(text := items[at + 1]):
                self.at = at + 1
                entry = numbers[text]
                if sign == "-" and entry is not NIL:
                    entry = negated[text] = Interval.exactly(-entry.lo)
                at += 3
            elif entry is not None and not self.parametric and _is_simple_name(items[at + 2]):
                j = columns[items[at + 2]] = len(columns)
                at += 3
            else:
                self.at = at
                entry, j = self._term()
                at = self.at
                if entry is None:
                    break
                if j is None:
                    constant += entry.lo
                    continue
            if j in terms:
                self._repeated(at - 1)
                entry = _add(terms[j], entry)
            terms[j] = entry
            if entry is NIL:
                zeros = True
        self.at = at
        return {j: entry for j, entry in terms.items() if entry is not NIL} if zeros else terms, constant

    def _repeated(self, at: int) -> None:
        """Programs write a variable once in a sum, but may give two variables one name."""
        cause = f"{excerpt(self.items[at])} occurs twice in this sum"
        if self.dialect.name == "glpk":
            cause += ": GLPK gave two variables this name, so rename one or write the model as MPS"
            raise InputError(cause, line=self.tokens.line(at))
        if self.dialect.name and not self.dialect.stated:
            cause += f", and is read as one variable, though {self.dialect.title} may have held two"
            self.doubts.add("repeated", cause, self.tokens.line(at))

    def _term(self) -> tuple[Interval | None, int | None]:
        """Any term: its coefficient, unless there is no term, and its variable, unless it is a constant."""
        start = self.at
        negative = self.signs()
        if self.parametric and self.token == "(":
            return self._tied_term(negative)
        text = self.number_text()
        if text is None:
            if (j := self.variable()) is None and self.at > start:
                self.unexpected("a term after the sign")
            return None if j is None else _MINUS_UNIT if negative else _UNIT, j
        entry = self.numbers[text]
        if negative:
            entry = self.negated[text] = entry if entry is NIL else -entry
        self.at += 1
        if self.token == "*" and is_name(self.items[self.at + 1]):
            self.at += 1
        j = self.variable()
        if j is None and self.parametric and self.token == "(":
            raise InputError("a number cannot multiply a sum in parentheses: multiply it out")
        if j is None and not entry.certain:
            self.at -= 1
            raise InputError(
                f"the constant {excerpt(text)} is an interval: only a coefficient or a row's side may be uncertain"
            )
        return entry, j

    def _tied_term(self, negative: bool) -> tuple[Interval, int]:
        tied = read_tied(self)
        base, slopes = -tied if negative else tied
        self.at += self.token == "*"
        if self.token == "(" or self.token in ("^", "²"):
            raise InputError(not_linear_in_parameters("a product of sums in parentheses"))
        if self.token in self.parameters and is_name(self.items[self.at + 1]):
            raise InputError(not_linear_in_parameters(f"the product of a sum and {excerpt(self.token)}"))
        if (j := self.variable()) is None:
            self.at -= 1
            raise InputError(
                "a sum in parentheses is a cost, a coefficient or a whole side: here a variable must follow it"
            )
        add_slopes(self.slopes.setdefault(j, {}), slopes)
        return base, j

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

    def variable(self) -> int | None:
        """Pass the variable here, if there is one. A new name becomes the next column."""
        name = self.token
        j = self.columns.get(name)
        if j is None:
            if name in RELATIONS or name in ("+", "-") or not is_name(name):
                return None
            if name.strip(QUOTE) in self.parameters:
                raise InputError(
                    f"{excerpt(name)} is a parameter, and cannot be a variable too: rename one, "
                    f"or write it in parentheses, as in (2 + 3 {name}) x"
                )
            if not _is_simple_name(name):
                self._check_name(name)
            j = self.columns[name] = len(self.columns)
        self.at += 1
        return j

    def _check_name(self, name: str) -> None:
        name, by_place = name.strip(QUOTE), name[0] == QUOTE
        if is_infinity(name) and not by_place:
            raise InputError(f"{excerpt(name)} can only be a bound or a side, not a coefficient or a variable")
        unbalanced = name.count("(") != name.count(")")
        if unbalanced and name[0] == "(":
            raise InputError(_NO_PARENTHESES)
        if unbalanced or _ODD_NAME(name):
            self.doubts.add("name", f"{excerpt(name)} is read as the name of a variable", self.line)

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

    def skip_side(self) -> bool:
        """Pass what may be a side or a first coefficient, without reading its value."""
        self.signs()
        if self.parametric and self.token == "(":
            while self.token not in (")", BOUNDARY):
                self.at += 1
            self.at += self.token == ")"
            return True
        found = is_infinity(self.token) or self.number_text() is not None
        self.at += found
        return found

    def side(self) -> Side | Tied | None:
        """Pass the signed number, interval, infinity or sum in parentheses here, if there is one."""
        start = self.at
        negative = self.signs()
        if self.parametric and self.token == "(":
            return -read_tied(self) if negative else read_tied(self)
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
            self.side()  # a quadratic part or a faulty number has its own message
            self.at -= 1
        found = "the end of the section" if token == BOUNDARY else excerpt(token)
        for at in (self.at, self.at - 1):
            if [word.lower() for word in self.items[at : at + 3 : 2]] == ["parameters", "in"]:
                raise InputError("the Parameters section must come first in the file", line=self.tokens.line(at))
        if token[0] == "(" and not self.parametric:
            raise InputError(_NO_PARENTHESES)
        if token in self.parameters:
            found += f": a parameter stands in parentheses, as in (2 + 3 {token})"
        elif token == ";":
            found += " (this is CPLEX's LP format, not that of lp_solve)"
        elif "\u2010" <= token <= "\u2015":
            found += ", which is a dash and not a minus"
        raise InputError(f"expected {expected}, but found {found}")


def _is_simple_name(token: str) -> bool:
    """Whether this is a name that needs no check. It cannot be `inf` or `nan`."""
    return token.isidentifier() and token.isascii() and (len(token) not in (3, 8) or token[0] not in "iInN")


def _add(first: Interval, second: Interval) -> Interval:
    if first.certain and second.certain:
        total = first.lo + second.lo
        return Interval.exactly(total) if total else NIL
    return Interval(first.lo + second.lo, first.hi + second.hi)
