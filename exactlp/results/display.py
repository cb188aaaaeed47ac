"""What all results share: they show themselves as text, as HTML in a notebook, and as JSON."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq

from exactlp.model.model import Model
from exactlp.model.rational import decimal_exponent, decimal_text, is_short_fraction, readable, to_fraction
from exactlp.model.sides import SideOf

SHOWN_ROWS = 20
_MOST_DIGITS = 24
_BLANK_LETTERS = "\u115f\u1160\u2800\u3164\uffa0"  # printable to Python, and drawn as spaces


class Table(NamedTuple):
    header: Sequence[str]
    rows: list[Sequence[str]]  # those that are shown
    hidden: int

    @staticmethod
    def of(
        header: Sequence[str], items: Sequence[Any], cells: Callable[[Any], Sequence[str]], most: int = SHOWN_ROWS
    ) -> Table:
        """A table of the first few items; `cells` gives the row of one item."""
        return Table(header, [cells(item) for item in items[:most]], max(0, len(items) - most))


Block = str | Table  # a report is a list of these, with the headline first


def printable(text: str) -> str:
    """The text with control characters escaped, so that a name cannot forge or hide a line."""
    return text if text.isprintable() else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def quoted(name: str) -> str:
    """A name from the user's model as a sentence shows it: in quotes that nothing within it can seem to close."""

    def escaped(c: str) -> str:
        if c in '"\\':
            return "\\" + c
        like_a_quote = not c.isascii() and (unicodedata.category(c) in ("Pi", "Pf") or c in "\u02ba\u02dd\u2033\uff02")
        return ascii(c)[1:-1] if like_a_quote or c in _BLANK_LETTERS else printable(c)

    return '"' + "".join(map(escaped, name)) + '"'


def label(name: str) -> str:
    """A name in a table's cell or before an equals sign. One word needs no quotes there."""
    text = quoted(name)
    return name if text[1:-1] == name and name and " " not in name else text


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def listed(texts: Sequence[str], most: int = 6, last: str = "and") -> str:
    """As in "a, b and c", or "a, b and 7 more"."""
    shown = [*texts[:most], f"{len(texts) - most:,} more"] if len(texts) > most else texts
    return f"{', '.join(shown[:-1])} {last} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def _table_text(table: Table) -> str:
    rows = [[printable(cell) for cell in row] for row in (table.header, *table.rows)]
    widths = [max(len(row[k]) for row in rows) for k in range(len(table.header))]
    lines = ["  " + "  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip() for row in rows]
    return "\n".join(lines + [f"  ... and {table.hidden:,} more"] * bool(table.hidden))


def _escaped(text: str) -> str:
    import html  # only a notebook needs it, and it is slow to load

    return html.escape(text)


def _table_html(table: Table) -> str:
    def row(tag: str, cells: Iterable[str]) -> str:
        return "<tr>" + "".join(f'<{tag} style="text-align:left">{_escaped(c)}</{tag}>' for c in cells) + "</tr>"

    more = [[f"... and {table.hidden:,} more"]] * bool(table.hidden)
    return f"<table>{row('th', table.header)}{''.join(row('td', cells) for cells in (*table.rows, *more))}</table>"


def fraction(value: fmpq | None) -> Fraction | None:
    return None if value is None else to_fraction(value)


def fractions(items: Iterable[Any], values: Iterable[fmpq] | None) -> dict[str, Fraction] | None:
    """The values by the names of their variables or rows."""
    return None if values is None else {item.name: to_fraction(value) for item, value in zip(items, values)}


def strings(items: Iterable[Any], values: Iterable[fmpq] | None) -> dict[str, str] | None:
    return None if values is None else {item.name: str(value) for item, value in zip(items, values)}


def side_dict(model: Model, side: SideOf) -> dict[str, str]:
    kind, end = "row" if side.kind == "row" else "bound", "upper" if side.sign > 0 else "lower"
    return {"kind": kind, "name": side.name(model), "side": end}


def exactly(value: fmpq) -> str:
    """The figure that answers a question: twelve digits, after the fraction if a reader could quote that."""
    decimal = decimal_text(value, 12)
    return f"{value} ({decimal})" if "~" in decimal and is_short_fraction(value, 9) else decimal


def brief(value: fmpq) -> str:
    """A decimal, marked with `~` if it is rounded: for a figure whose exact fraction would not help."""
    return decimal_text(value)


def digits_apart(one: fmpq, other: fmpq) -> int:
    """How many significant digits show that the two differ: seven, or more where they are close."""
    needed = decimal_exponent(one) - decimal_exponent(one - other) + 2 if one and one != other else 0
    return max(7, min(needed, _MOST_DIGITS))


def apart(one: fmpq, other: fmpq) -> tuple[str, str]:
    digits = digits_apart(one, other)
    return decimal_text(one, digits), decimal_text(other, digits)


def signed(text: str) -> str:
    """A number's text with its sign, as for a change."""
    digits = text.removeprefix("~")
    return text if digits.startswith("-") or digits == "0" else text.removesuffix(digits) + "+" + digits


def support_table(header: Sequence[str], items: Iterable[Any], values: Iterable[fmpq] | None) -> Table:
    """The values that are not zero, by name."""
    support = [(item.name, value) for item, value in zip(items, values or ()) if value]
    return Table.of(header, support, lambda entry: (label(entry[0]), readable(entry[1])))


class Result:
    def _report(self) -> list[Block]:
        raise NotImplementedError

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints. Rationals are strings."""
        raise NotImplementedError

    def __str__(self) -> str:
        blocks = self._report()
        return "\n".join(printable(b) if isinstance(b, str) else _table_text(b) for b in blocks if _has_content(b))

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        headline, *blocks = filter(_has_content, self._report())
        parts = [f"<p>{_escaped(b)}</p>" if isinstance(b, str) else _table_html(b) for b in blocks]
        return f"<div><p><strong>{_escaped(str(headline))}</strong></p>{''.join(parts)}</div>"


def _has_content(block: Block) -> bool:
    return bool(block if isinstance(block, str) else block.rows)
