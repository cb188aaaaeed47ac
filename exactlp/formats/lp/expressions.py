"""Reads the sums and the sides of an LP file from its tokens."""

from __future__ import annotations

import re

from flint import fmpq

from exactlp.errors import InputError
from exactlp.formats.dialects import Dialect
from exactlp.formats.literals import NIL, Side, is_infinity
from exactlp.formats.lp.cursor import NO_PARENTHESES, TokenCursor
from exactlp.formats.lp.parameters import SlopedSum, Slopes, add_slopes, not_linear_in_parameters, read_tied
from exactlp.formats.lp.tokens import BOUNDARY, QUOTE, RELATIONS, Tokens, is_name, is_number
from exactlp.model.interval import Interval
from exactlp.model.rational import ONE, ZERO, excerpt

_UNIT, _MINUS_UNIT = Interval.exactly(ONE), Interval.exactly(-ONE)
_ODD_NAME = re.compile(r"/[0-9.]+$|[,;]$|^nan$", re.IGNORECASE).search


class Expressions(TokenCursor):
    def __init__(self, tokens: Tokens, dialect: Dialect) -> None:
        super().__init__(tokens, dialect)
        self.negated: dict[str, Interval] = {}  # the values of numbers' texts, after a minus
        self.slopes: dict[int, Slopes] = {}  # of the terms read since this was last emptied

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
            raise InputError(NO_PARENTHESES)
        if unbalanced or _ODD_NAME(name):
            self.doubts.add("name", f"{excerpt(name)} is read as the name of a variable", self.line)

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

    def side(self) -> Side | SlopedSum | None:
        """Pass the signed number, interval, infinity or sum in parentheses here, if there is one."""
        start = self.at
        negative = self.signs()
        if self.parametric and self.token == "(":
            return -read_tied(self) if negative else read_tied(self)
        self.at = start
        return self.plain_side()


def _is_simple_name(token: str) -> bool:
    """Whether this is a name that needs no check. It cannot be `inf` or `nan`."""
    return token.isidentifier() and token.isascii() and (len(token) not in (3, 8) or token[0] not in "iInN")


def _add(first: Interval, second: Interval) -> Interval:
    if first.certain and second.certain:
        total = first.lo + second.lo
        return Interval.exactly(total) if total else NIL
    return Interval(first.lo + second.lo, first.hi + second.hi)
