"""The numbers of a table that belong to a given model, with the units that the table states for them.

A unit may stand in the cell, in its heading, or in a cell of its own in the same row. Percent and per mille make a
number a share. Other scales are refused, since the model may be in thousands too, and does not say.
"""

from __future__ import annotations

import re
from collections.abc import Collection

from exactlp.errors import InputError
from exactlp.formats.tables.reader import UNITS, InputTable, Record, keyword
from exactlp.formats.tables.units import (
    PER_MILLE,
    PERCENT,
    UNCLEAR,
    StatedUnit,
    is_scale,
    scale_in_title,
    split_heading,
    unit,
)
from exactlp.model.rational import excerpt

_SHARES = (PERCENT, PER_MILLE)
_UNPLACED = "unplaced"  # the scale of a title, which does not say what columns it means
_DOUBTS = {UNCLEAR: "could be a share or an amount", _UNPLACED: "may or may not be scaled"}
_SIGNED = re.compile(r"(\N{PLUS-MINUS SIGN}|\+/?-|[+-]|) *(.*)", re.DOTALL)


class Amounts:
    def __init__(self, table: InputTable, used: Collection[int | None], *, shares: bool = True) -> None:
        """`used` are the columns that the caller reads. Without `shares`, a percentage has no meaning."""
        self.table, self.shares = table, shares
        self.spare = [k for k in range(table.span) if k not in used]
        self.unit_columns = {k for k, cell in enumerate(table.header.cells) if keyword(cell) in UNITS}
        self.title = next((cell for record in table.title for cell in record.cells if scale_in_title(cell)), None)

    def text(self, record: Record, k: int | None) -> str:
        """The cell in column k, as a number or a percentage."""
        if k is None or k >= len(record.cells):
            return ""
        return self.scaled(record.cells[k], record, self.table.header.cells[k])

    def scaled(self, cell: str, record: Record, heading: str = "") -> str:
        if not cell:
            return ""
        stated = self._stated(record, heading)
        own = cell[-1] if cell.endswith(_SHARES) else ""
        if own:
            stated = {scale: words for scale, words in stated.items() if scale in _SHARES} | {own: f"its sign {own}"}
        elif self.title and not stated:
            stated = {_UNPLACED: f"{excerpt(self.title)} above the header"}
        scale, words = next(iter(stated.items()), ("", ""))
        if len(stated) > 1:
            cause = f"for {excerpt(cell)}, {' and '.join(stated.values())} state different units: keep one"
        elif not scale:
            return cell
        elif self.shares and scale in _SHARES:
            number = cell.removesuffix(own).rstrip()
            if scale == PER_MILLE and (match := _SIGNED.fullmatch(number)):
                number = f"{match[1]}{self.table.numerals.number(match[2], record.line) / 10}"
            return number + PERCENT
        else:
            doubt = _DOUBTS.get(scale, "may or may not be in the model's own unit")
            advice = "give numbers in the model's units" + (" or as percentages like 5%" if self.shares else "")
            cause = f"with {words}, {excerpt(cell)} {doubt}: take that unit out, and {advice}"
        raise InputError(cause, self.table.file, record.line)

    def _stated(self, record: Record, heading: str) -> dict[str, str]:
        """The scales that are stated for a cell, each with the words that state it. That of tonnes is empty."""
        above = unit(split_heading(heading)[1])
        stated = {} if above == StatedUnit() else {above.scale: f"the heading {excerpt(heading)}"}
        for k in self.spare:
            cell = record.cells[k] if k < len(record.cells) else ""
            if cell.strip("-") and (k in self.unit_columns or is_scale(cell)):
                stated[unit(cell).scale] = f"the unit {excerpt(cell)}"
        return stated
