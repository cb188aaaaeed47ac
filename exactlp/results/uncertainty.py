"""The uncertainty of a model, said back to the user, so that `--cost 0.05` for `--cost 5%` is noticed."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.model import Model, Parameter
from exactlp.model.rational import approx_text, readable, readable_down, readable_up, round_down
from exactlp.results.display import counted, label, listed


class Widths(NamedTuple):
    """How wide the uncertain ones among some entries are."""

    entries: int
    uncertain: int
    radius: Interval | None  # from the least to the greatest; None if all are certain
    share: Interval | None  # the same for radius / |midpoint|; None also if some midpoint is 0

    @staticmethod
    def of(entries: Iterable[Interval]) -> Widths:
        every = list(entries)
        uncertain = [entry for entry in every if not entry.certain]
        if not uncertain:
            return Widths(len(every), 0, None, None)
        distinct = {id(entry): entry for entry in uncertain}.values()  # readers share one object among equal entries
        radii = [entry.radius for entry in distinct]
        shares = [entry.radius / abs(entry.mid) for entry in distinct if entry.mid]
        share = Interval(min(shares), max(shares)) if len(shares) == len(radii) else None
        return Widths(len(every), len(uncertain), Interval(min(radii), max(radii)), share)

    def common(self, factor: fmpq, number: Callable[[fmpq], str]) -> str | None:
        """The one width that all have when scaled, such as ±5%: "" if all are certain, and None if they differ."""
        if self.radius is None:
            return ""
        if self.share and self.share.certain and (_is_short(self.share.lo) or not self.radius.certain):
            return f"±{number(100 * factor * self.share.lo)}%"
        return f"±{number(factor * self.radius.lo)}" if self.radius.certain else None

    def text(self, noun: str) -> str:
        if self.radius is None:
            return ""
        count = counted(self.entries, noun)
        count = count if self.uncertain == self.entries else f"{self.uncertain:,} of {count}"
        if self.share is None:
            return f"{count} by {_span(self.radius)}"
        percent = _span(Interval(100 * self.share.lo, 100 * self.share.hi), "%")
        return f"{count} by {_span(self.radius)} ({percent})" if self.radius.certain else f"{count} by {percent}"


def _is_short(value: fmpq) -> bool:
    return bool(round_down(value, 10) == value)


def _span(widths: Interval, unit: str = "") -> str:
    if not widths.certain:
        return f"±{readable_down(widths.lo, 3)}{unit} to ±{readable_up(widths.hi, 3)}{unit}"
    return f"±{readable(widths.lo)}{unit}" if _is_short(widths.lo) else f"about ±{approx_text(widths.lo, 3)}{unit}"


def cost_widths(model: Model) -> Widths:
    return Widths.of(variable.cost for variable in model.variables)


def matrix_widths(model: Model) -> Widths:
    return Widths.of(entry for row in model.rows for entry in row.terms.values())


def _free_rows(model: Model) -> frozenset[int]:
    """Those under `--rhs free`; or, once that is resolved for a point, as in a proof, those with a free side."""
    return model.free_rhs or frozenset(i for i, row in enumerate(model.rows) if row.free_lower or row.free_upper)


def _side_widths(model: Model) -> Widths:
    """An equation has one limit. Rows under `--rhs free` are left out."""
    free = _free_rows(model)
    rows = (row for i, row in enumerate(model.rows) if i not in free)
    return Widths.of(side for row in rows for side in (row.lower, None if row.is_equation else row.upper) if side)


def moved_entries(model: Model, parameter: Parameter) -> tuple[int, int, int]:
    """How many costs, coefficients and limits the parameter moves."""
    limits = len(parameter.lower) + sum(not model.rows[i].is_equation for i in parameter.upper)
    return len(parameter.cost), sum(map(len, parameter.matrix.values())), limits


def _parameter_text(model: Model, parameter: Parameter) -> str:
    moved = zip(moved_entries(model, parameter), ("cost", "coefficient", "limit"))
    what = listed([counted(count, noun) for count, noun in moved if count]) or "nothing"
    return f"{label(parameter.name)} in [{readable(parameter.range.lo)}, {readable(parameter.range.hi)}] moves {what}"


def is_uncertain(model: Model) -> bool:
    """Whether anything is chosen against the plan."""
    lines = [[variable.cost for variable in model.variables], *(row.terms.values() for row in model.rows)]
    return bool(model.parameters) or not all(entry.certain for line in lines for entry in line)


def uncertainty_report(model: Model) -> list[str]:
    """A line for each kind of uncertainty, and one for the slack. A line may be empty."""
    widths = "; ".join(filter(None, (cost_widths(model).text("cost"), matrix_widths(model).text("coefficient"))))
    lines = [f"Uncertain: {widths}." if widths else ""]
    if parameters := model.parameters:
        each = [_parameter_text(model, parameter) for parameter in parameters[:4]]
        more = [f"and {len(parameters) - 4:,} more"] * (len(parameters) > 4)
        lines.append(f"Uncertain, by {counted(len(parameters), 'parameter')}: {'; '.join(each + more)}.")
    elif not widths:
        lines.append("No cost or coefficient is uncertain: give intervals, or use --cost or --matrix.")
    free = "each equation and binding limit follows the plan (--rhs free)" if _free_rows(model) else ""
    slack = "; ".join(filter(None, (_side_widths(model).text("limit"), free)))
    return [*lines, f"Slack in the plan's favour: {slack}." if slack else ""]


def uncertainty_dict(model: Model) -> dict[str, Any]:
    """How many entries of each kind are intervals, how many rows are under `--rhs free`, and how many parameters."""
    return {
        "costs": cost_widths(model).uncertain,
        "coefficients": matrix_widths(model).uncertain,
        "sides": _side_widths(model).uncertain,
        "free_rows": len(_free_rows(model)),
        "parameters": len(model.parameters),
    }
