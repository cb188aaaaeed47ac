"""The Parameters section of an LP file, and the sums in parentheses that use it."""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq

from exactlp.errors import InputError
from exactlp.formats.literals import NIL, is_infinity
from exactlp.formats.lp.cursor import TokenCursor
from exactlp.formats.lp.tokens import BOUNDARY, is_name, is_number
from exactlp.formats.messages import suggest
from exactlp.model.interval import Interval
from exactlp.model.model import Parameter
from exactlp.model.rational import ONE, ZERO, excerpt
from exactlp.model.uncertainty import MAX_PARAMETERS, too_many_parameters

Slopes = dict[str, fmpq]  # parameter -> slope


class SlopedSum(NamedTuple):
    """The value of a sum in parentheses."""

    base: Interval
    slopes: Slopes

    def __neg__(self) -> SlopedSum:
        return SlopedSum(self.base if self.base is NIL else -self.base, {name: -s for name, s in self.slopes.items()})


def add_slopes(total: Slopes, more: Slopes) -> None:
    for name, slope in more.items():
        total[name] = total.get(name, ZERO) + slope
        if not total[name]:
            del total[name]


def read_declarations(cursor: TokenCursor) -> tuple[dict[str, Parameter], dict[str, int]]:
    """Pass the lines `NAME in [lower, upper]`. Returns the parameters, as yet without slopes, and their lines."""
    declared: dict[str, Parameter] = {}
    lines: dict[str, int] = {}
    while cursor.token != BOUNDARY:
        name = cursor.token
        if not is_name(name) or is_infinity(name):
            cursor.unexpected("a parameter, such as fuel in [0.9, 1.3]")
        if name in declared:
            raise InputError(f"the parameter {excerpt(name)} is given twice, on lines {lines[name]} and {cursor.line}")
        if len(declared) == MAX_PARAMETERS:
            raise InputError(too_many_parameters())
        lines[name] = cursor.line
        cursor.at += 1
        if cursor.token.lower() != "in" or cursor.items[cursor.at + 1][0] != "[":
            raise InputError(
                f"the parameter {excerpt(name)} needs a range: write {name} in [lower, upper]", line=lines[name]
            )
        cursor.at += 1
        within = cursor.plain_side()
        assert isinstance(within, Interval)
        declared[name] = Parameter(name, within, {}, {}, {}, {})
    return declared, lines


def read_tied(cursor: TokenCursor) -> SlopedSum:
    """Pass a sum in parentheses: at most one number or interval, and multiples of parameters."""
    base: Interval | None = None
    slopes: Slopes = {}
    cursor.at += 1
    while True:
        negative = cursor.signs()
        factor, name = _read_product(cursor)
        if name is not None:
            slope = ONE if factor is None else factor.lo
            add_slopes(slopes, {name: -slope if negative else slope})
        elif factor is None:
            cursor.unexpected("a number or a parameter")
        elif base is not None:
            cursor.at -= 1
            raise InputError("a sum in parentheses holds at most one number or interval: add them up")
        else:
            base = -factor if negative and factor is not NIL else factor
        if cursor.token not in ("+", "-"):
            break
    if cursor.token != ")":
        cursor.unexpected("+, - or )")
    cursor.at += 1
    return SlopedSum(base or NIL, slopes)


def _read_product(cursor: TokenCursor) -> tuple[Interval | None, str | None]:
    """Pass `3`, `fuel`, `3 fuel`, `3 * fuel` or `fuel * 3`."""
    factor = name = None
    while True:
        token = cursor.token
        if token == "(":
            raise InputError("parentheses do not nest: multiply them out")
        if token in ("^", "²") and name is not None:
            raise InputError(not_linear_in_parameters(f"a power of {excerpt(name)}"))
        if factor is None and (text := cursor.number_text()) is not None:
            factor = cursor.numbers[text]
        elif is_name(token):
            _check_known(cursor, token)
            if name is not None:
                raise InputError(not_linear_in_parameters(f"the product of {excerpt(name)} and {excerpt(token)}"))
            name = token
        else:
            return factor, name
        if name is not None and factor is not None and not factor.certain:
            raise InputError(not_linear_in_parameters(f"the product of an interval and {excerpt(name)}"))
        cursor.at += 1
        if cursor.token == "*":
            cursor.at += 1
            if not (is_name(cursor.token) or is_number(cursor.token) or cursor.token[0] in "(["):
                cursor.unexpected("a number or a parameter")
        elif name is not None and is_number(cursor.token):
            return factor, name


def _check_known(cursor: TokenCursor, name: str) -> None:
    if name in cursor.parameters:
        return
    if name in cursor.columns:
        raise InputError(f"{excerpt(name)} is a variable and no parameter: it belongs after the parentheses")
    if "/" in name and name.partition("/")[0] in cursor.parameters:
        raise InputError(f"{excerpt(name)} divides a parameter: write a multiple, such as 1/2 {name.partition('/')[0]}")
    raise InputError(f"there is no parameter {excerpt(name)} under Parameters{suggest(name, cursor.parameters)}")


def not_linear_in_parameters(part: str) -> str:
    return (
        f"{part} is not allowed: an entry must be linear in the parameters, so give the product a parameter of its own"
    )
