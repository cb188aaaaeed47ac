"""The numbers of a table that belong to a given model, with the units that the table states for them.

A unit may stand in the cell, in its heading, or in a cell of its own in the same row. Percent and per mille make a
number a share. Other scales are refused, since the model may be in thousands too, and does not say.
"""

from __future__ import annotations

import re
from collections.abc import Collection

from exactlp.errors import InputError
from exactlp.formats.tables.reader import Record, Table, keyword
from exactlp.formats.tables.units import PER_MILLE, PERCENT, UNCLEAR, Unit, is_unit, scale_in_title, split_heading, unit
from exactlp.model.rational import excerpt

_SIGNED = re.compile(r"(\N{PLUS-MINUS SIGN}|\+/?-|[+-]|) *(.*)", re.DOTALL)


class Amounts:
    def __init__(self, table: Table, used: Collection[int | None], *, shares: bool = True) -> None:
        """`used` are the columns that the caller reads. Without `shares`, a percentage has no meaning."""
        self.table, self.shares = table, shares
        self.units = [split_heading(cell)[1] for cell in table.header.cells]
        self.spare = [k for k in range(table.span) if k not in used]
        self.unit_columns = {k for k, cell in enumerate(table.header.cells) if keyword(cell) in ("unit", "units")}
        self.title = next((cell for record in table.title for cell in record.cells if scale_in_title(cell)), None)

    def error(self, cause: str, record: Record) -> InputError:
        return InputError(cause, self.table.file, record.line)

    def _stated(self, record: Record, k: int) -> dict[str, str]:
        """The scales that are stated for a cell, each with the words that state it. No scale is one too."""
        heading = unit(self.units[k])
        stated = {} if heading == Unit() else {heading.scale: f"the heading {excerpt(self.table.header.cells[k])}"}
        for j in self.spare:
            cell = record.cells[j] if j < len(record.cells) else ""
            if cell and (j in self.unit_columns or (is_unit(cell) and unit(cell).scale)):
                stated[unit(cell).scale] = f"the unit {excerpt(cell)}"
        return stated

    def text(self, record: Record, k: int | None) -> str:
        """The cell in column k, as a number or a percentage."""
        cell = self.table.cells(record)[k] if k is not None else ""
        if k is None or not cell:
            return ""
        stated = self._stated(record, k)
        own = cell[-1] if cell.endswith((PERCENT, PER_MILLE)) else ""
        if own:
            stated = {scale: words for scale, words in stated.items() if scale in (PERCENT, PER_MILLE)}
            stated[own] = f"the cell {excerpt(cell)}"
        elif self.title and not stated and not self.units[k]:
            cause = (
                f"{excerpt(self.title)} above the header states a unit, which may or may not be that of {excerpt(cell)}"
            )
            raise self.error(f"{cause}: move the unit into the headings that it belongs to", record)
        if len(stated) > 1:
            raise self.error(f"{' and '.join(stated.values())} state different units: keep one", record)
        scale, words = next(iter(stated.items()), ("", ""))
        if not scale:
            return cell
        if not self.shares or scale not in (PERCENT, PER_MILLE):
            doubt = "could be a share or an amount" if scale == UNCLEAR else "may or may not be in the model's own unit"
            advice = "give numbers in the model's units" + (" or in %" if self.shares else "")
            raise self.error(f"with {words}, {excerpt(cell)} {doubt}: {advice}, and take that unit out", record)
        number = cell.removesuffix(own).rstrip()
        if scale == PER_MILLE and (match := _SIGNED.fullmatch(number)):
            number = f"{match[1]}{self.table.numerals.number(match[2], record.line) / 10}"
        return number + PERCENT
