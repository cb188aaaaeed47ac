"""What `ranging` returns."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from flint import fmpq

from exactlp.audits.findings import Findings
from exactlp.errors import InputError
from exactlp.linear.ranging.ends import right_hand_side
from exactlp.linear.ranging.survey import Range, range_fields
from exactlp.linear.solve import Answer
from exactlp.model.model import Model, Row
from exactlp.model.rational import ZERO, approx_float, approx_text, parse_rational, readable_down, readable_up
from exactlp.model.vectors import dot
from exactlp.proofs.encoding import encode_number
from exactlp.proofs.proof import Proof
from exactlp.results.display import (
    Block,
    Result,
    Table,
    brief,
    counted,
    exactly,
    fraction,
    fractions,
    label,
    quoted,
    strings,
)

Ranges = dict[str, dict[str, Fraction | None]]
_SHOWN = 50  # lines of each table
_NO_LIMIT = "no limit"
RANGED_ROWS = "A row with two sides is shown by the one that binds, or else the nearer. Both move together."


def why_not_optimal(findings: Findings) -> str:
    """Why a given point has no ranges."""
    assert findings.value is not None and findings.truth.objective is not None
    if findings.verdict != "wrong":
        return "the point is nearly optimal, but does not show which optimal point it stands for: give more digits"
    for side, error in findings.violations.items():
        if error.grade(findings.tolerance) == "wrong":
            what = f"{'row' if side.kind == 'row' else 'a bound of'} {quoted(side.name(findings.model))}"
            return f"ranges are about an optimal point, and this one violates {what} by {brief(error.amount)}"
    has, best = brief(findings.value), brief(findings.truth.objective)
    return f"ranges are about an optimal point, and this one has the objective {has} where the optimum is {best}"


def side_in_play(row: Row, activity: fmpq) -> tuple[str, fmpq]:
    """Of a ranged row: the relation of the side that binds, or is nearer, and how far that lies from the upper side.

    The row's ranges are those of its upper side. Both sides move together, so that distance shifts them to the other.
    Any other row gives "" and 0.
    """
    if row.lower is None or row.upper is None or row.is_equation:
        return "", ZERO
    return (">= ", row.lower.lo - row.upper.lo) if 2 * activity < row.lower.lo + row.upper.lo else ("<= ", ZERO)


def _inner_end(end: fmpq | None, now: fmpq, way: int) -> str:
    """Rounded towards the present value, so that the printed range holds, but never past it."""
    if end is None:
        return _NO_LIMIT
    text = readable_down(end) if way > 0 else readable_up(end)
    return brief(now) if way * (parse_rational(text) - now) < 0 else text


class RangingResult(Result):
    """The true ranges about an optimal `point`, each by name. An end is None for no limit.

    `costs` has the `lower` and `upper` cost between which the point stays optimal. `rows` has the rate of the optimal
    value just below and just above the right-hand side, `price_below` and `price_above`, and the right-hand sides
    `lower` and `upper` out to which they hold. A price is None where any move that way is infeasible. `values` has
    each variable's range over all optimal points, if that was asked for, and `unique` is what those show.

    After a limit the status is "undecided", and the ranges that are listed are still proved.
    """

    def __init__(
        self,
        model: Model,
        asked: Mapping[str, Sequence[int]],
        answer: Answer | None,
        point: list[fmpq] | None = None,
        written: list[fmpq] | None = None,
        ranges: dict[str, dict[int, Range]] | None = None,
        proof: Proof | None = None,
        stopped: str = "",
    ) -> None:
        self._model, self._asked, self._ranges, self._stopped = model, asked, ranges or {}, stopped
        self._objective = answer.objective if answer else None
        self._point = point if point is not None or answer is None else answer.point
        self._moved = sum((abs(a - b) for a, b in zip(point or (), written or ())), ZERO)
        self.status: Literal["optimal", "infeasible", "unbounded", "undecided"] = (
            answer.status if answer and not stopped else "undecided"
        )
        self.objective, self.proof = fraction(self._objective), proof
        values = self._ranges.get("values")
        self.unique: bool | None = None
        if values is not None and any(r.lower is None or r.lower != r.upper for r in values.values()):
            self.unique = False
        elif values is not None and len(values) == len(model.variables):
            self.unique = True

    @cached_property
    def point(self) -> dict[str, Fraction] | None:
        return fractions(self._model.variables, self._point)

    @cached_property
    def costs(self) -> Ranges | None:
        return self._by_name("costs", fraction)

    @cached_property
    def rows(self) -> Ranges | None:
        return self._by_name("rows", fraction)

    @cached_property
    def values(self) -> Ranges | None:
        return self._by_name("values", fraction)

    def _name(self, part: str, k: int) -> str:
        return (self._model.rows if part == "rows" else self._model.variables)[k].name

    def _now(self, part: str, k: int) -> fmpq:
        """The present value of what the range is about."""
        if part == "rows":
            return right_hand_side(self._model, k)
        return self._model.variables[k].cost.lo if part == "costs" else (self._point or [])[k]

    def _by_name(self, part: str, number: Callable[[fmpq | None], Any]) -> dict[str, dict[str, Any]] | None:
        if part not in self._ranges:
            return None
        return {
            self._name(part, k): {key: number(value) for key, value in range_fields(part, found).items()}
            for k, found in self._ranges[part].items()
        }

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "objective": encode_number(self._objective),
            "point": strings(self._model.variables, self._point),
            **{part: self._by_name(part, encode_number) for part in self._asked},
            **({"unique": self.unique} if "values" in self._asked else {}),
            "snap_distance": str(self._moved) if self._moved else None,
            "note": self._stopped or None,
        }

    def to_frame(self, part: Literal["costs", "rows", "values"] | None = None, *, exact: bool = False) -> Any:
        """One part as a pandas frame by name, or all of them by part and name. The column `now` is the present value.

        The numbers are the nearest floats, with an infinity for no limit and NaN for no price. With `exact` they are
        `Fraction`s and None.
        """
        try:
            import pandas
        except ImportError:
            raise ImportError("to_frame needs pandas, which is not installed") from None
        if part is not None and part not in self._ranges:
            raise InputError(f"this result has no ranges of {part!r}, only of: {', '.join(self._ranges) or 'nothing'}")

        def number(key: str, value: fmpq | None) -> Fraction | float | None:
            if exact:
                return fraction(value)
            return {"lower": -math.inf, "upper": math.inf}.get(key, math.nan) if value is None else approx_float(value)

        columns = ["now", "lower", "upper"] + (["price_below", "price_above"] if part in (None, "rows") else [])
        keys = [(p, k) for p in ([part] if part else self._ranges) for k in self._ranges[p]]
        fields = (self._ranges[p][k]._asdict() | {"now": self._now(p, k)} for p, k in keys)
        records = [[number(column, record[column]) for column in columns] for record in fields]
        levels = [[p for p, _ in keys], [self._name(p, k) for p, k in keys]]
        index = pandas.MultiIndex.from_arrays(levels, names=["part", "name"])
        return pandas.DataFrame(
            records, index.droplevel("part") if part else index, columns, object if exact else float
        )

    def _cost_line(self, j: int) -> tuple[str, ...]:
        found, now = self._ranges["costs"][j], self._now("costs", j)
        ends = _inner_end(found.lower, now, -1), _inner_end(found.upper, now, 1)
        return label(self._name("costs", j)), brief(self._now("values", j)), brief(now), *ends

    def _row_line(self, i: int) -> tuple[str, ...]:
        row, found = self._model.rows[i], self._ranges["rows"][i]
        relation, shift = side_in_play(row, dot({j: entry.lo for j, entry in row.terms.items()}, self._point or []))
        now = self._now("rows", i) + shift

        def half(price: fmpq | None, end: fmpq | None, way: int) -> tuple[str, str]:
            if price is None:
                return "infeasible", ""
            return brief(price), _inner_end(None if end is None else end + shift, now, way)

        below, above = half(found.price_below, found.lower, -1), half(found.price_above, found.upper, 1)
        return label(row.name), relation + brief(now), *below, *above

    def _value_line(self, j: int) -> tuple[str, ...]:
        lower, upper = self._ranges["values"][j][:2]
        least = _NO_LIMIT if lower is None else readable_down(lower)
        most = _NO_LIMIT if upper is None else readable_up(upper)
        return label(self._name("values", j)), brief(self._now("values", j)), least, most

    def _values_report(self) -> list[Block]:
        values = self._ranges.get("values") or {}
        loose = [j for j, found in values.items() if found.lower is None or found.lower != found.upper]
        if self.unique:
            return ["The optimum is unique."]
        if not loose:
            return ["Each variable that was ranged has one value at all optimal points."] * bool(values)
        rest = f" The other {len(values) - len(loose):,} cannot." if len(loose) < len(values) else ""
        return [
            f"The optimum is not unique: {counted(len(loose), 'variable')} can vary among the optimal points.{rest}",
            Table.of(("variable", "value", "at least", "at most"), loose, self._value_line, _SHOWN),
        ]

    def _report(self) -> list[Block]:
        if self._objective is None:
            if self.status == "undecided":
                return [f"Undecided: {self._stopped}."]
            return [f"{self.status.title()}: the model has no optimum, so it has no ranges. `solve` shows why."]
        optimum = f"{label(self._model.objective_name)} = {exactly(self._objective)}"
        blocks: list[Block] = [f"Optimal: {optimum}"]
        if self._stopped:
            done, total = (sum(map(len, parts.values())) for parts in (self._ranges, self._asked))
            blocks = [
                f"Undecided: {self._stopped}, with {done:,} of {counted(total, 'range')} proved.",
                f"The optimum is {optimum}. --only NAME asks for the ranges that matter.",
            ]
        if self._moved:
            blocks.append(f"The given point was moved by {approx_text(self._moved, 3)} in all, to be exactly optimal.")
        costs, rows = self._ranges["costs"], self._ranges["rows"]
        if costs:
            blocks += [
                "The plan stays optimal while any one cost stays in its range:",
                Table.of(("variable", "value", "cost", "down to", "up to"), list(costs), self._cost_line, _SHOWN),
            ]
        if rows:
            header = "row", "side", "price below", "down to", "price above", "up to"
            table = Table.of(header, list(rows), self._row_line, _SHOWN)
            blocks += [
                "As any one right-hand side moves, the optimum changes by its price for each unit:",
                table,
                RANGED_ROWS if any("=" in cells[1] for cells in table.rows) else "",
            ]
        blocks += self._values_report()
        if any(isinstance(block, Table) and block.hidden for block in blocks):
            blocks.append(
                "--only shows some variables or rows, by name or pattern, and --json lists all of them exactly."
            )
        return blocks
