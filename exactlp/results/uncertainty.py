"""The uncertainty of a model, said back to the user, so that `--cost 0.05` for `--cost 5%` is noticed."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from flint import fmpq

from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Parameter
from exactlp.model.rational import approx_text, readable, readable_down, readable_up, round_down
from exactlp.results.display import counted, label, listed, signed


class Widths(NamedTuple):
    """How wide the uncertain ones among some entries are."""

    entries: list[Interval]
    uncertain: int
    radius: Interval | None  # from the least to the greatest; None if all are certain
    share: Interval | None  # the same for radius / |midpoint|; None also if some midpoint is 0

    @staticmethod
    def of(entries: Iterable[Interval]) -> Widths:
        every = list(entries)
        uncertain = [entry for entry in every if not entry.certain]
        if not uncertain:
            return Widths(every, 0, None, None)
        distinct = {id(entry): entry for entry in uncertain}.values()  # readers share one object among equal entries
        radii = [entry.radius for entry in distinct]
        shares = [entry.radius / abs(entry.mid) for entry in distinct if entry.mid]
        share = Interval(min(shares), max(shares)) if len(shares) == len(radii) else None
        return Widths(every, len(uncertain), Interval(min(radii), max(radii)), share)

    def common(self, factor: fmpq, number: Callable[[fmpq], str]) -> str | None:
        """The one width that all have when scaled, such as ±5%: "" if all are certain, and None if they differ."""
        if self.radius is None:
            return ""
        if self.share and self.share.certain and (_is_short(self.share.lo) or not self.radius.certain):
            return f"±{number(100 * factor * self.share.lo)}%"
        return f"±{number(factor * self.radius.lo)}" if self.radius.certain else None

    @property
    def passed_over(self) -> int:
        """How many zeros a percentage has left alone, as far as the widths show that one was given."""
        zeros = sum(not (lo or hi) for lo, hi in self.entries)
        all_others = self.uncertain + zeros == len(self.entries)
        by_percentage = self.share is not None and self.share.certain and (all_others or self.uncertain > 1)
        return zeros if by_percentage or zeros == len(self.entries) else 0

    def text(self, noun: str) -> str:
        if self.radius is None:
            return ""
        count = counted(len(self.entries), noun)
        count = count if self.uncertain == len(self.entries) else f"{self.uncertain:,} of {count}"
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


def _moved(model: Model, parameter: Parameter) -> dict[str, list[tuple[fmpq, Interval]]]:
    """By kind, each entry that the parameter moves: its slope, and its value in this model."""
    rows = model.rows
    limits = [(slope, rows[i].lower) for i, slope in parameter.lower.items() if not rows[i].free_lower]
    limits += [
        (s, rows[i].upper) for i, s in parameter.upper.items() if not (rows[i].is_equation or rows[i].free_upper)
    ]
    return {
        "cost": [(slope, model.variables[j].cost) for j, slope in parameter.cost.items()],
        "coefficient": [
            (slope, rows[i].terms.get(j, NOTHING))
            for i, slopes in parameter.matrix.items()
            for j, slope in slopes.items()
        ],
        "limit": [(slope, side or NOTHING) for slope, side in limits],
    }


def moved_entries(model: Model, parameter: Parameter) -> list[int]:
    """How many costs, coefficients and limits the parameter moves."""
    return [len(entries) for entries in _moved(model, parameter).values()]


def movement_text(centre: Model, parameter: Parameter, value: fmpq) -> str:
    """What the parameter does at this value, as in "60 limits by +5%". `centre` is the model at the midpoints."""
    step, texts = value - parameter.range.mid, []
    for noun, entries in _moved(centre, parameter).items():
        relative = all(entry.mid for _, entry in entries)
        changes = [step * slope * (100 / abs(entry.mid) if relative else 1) for slope, entry in entries]
        if changes:
            ends = (signed(approx_text(end, 3)) + "%" * relative for end in (min(changes), max(changes)))
            texts.append(f"{counted(len(changes), noun)} by {' to '.join(dict.fromkeys(ends))}")
    return listed(texts) or "nothing"


def _parameter_text(model: Model, parameter: Parameter) -> str:
    what = listed([counted(len(entries), noun) for noun, entries in _moved(model, parameter).items() if entries])
    lo, hi = map(readable, parameter.range)
    return f"{label(parameter.name)} in [{lo}, {hi}] moves {what or 'nothing'}"


def is_uncertain(model: Model) -> bool:
    """Whether anything is chosen against the plan."""
    lines = [[variable.cost for variable in model.variables], *(row.terms.values() for row in model.rows)]
    return bool(model.parameters) or not all(entry.certain for line in lines for entry in line)


def _nothing_uncertain(model: Model) -> str:
    whole = all(entry.lo.q == 1 for row in model.rows for entry in row.terms.values())
    flags = "--cost, or --matrix without --keep-integers" if whole else "--cost or --matrix"
    return f"No cost or coefficient is uncertain: give intervals, or use {flags}."


def _zeros_text(costs: Widths, sides: Widths) -> str:
    kinds = [(costs.passed_over, "cost", "--cost"), (sides.passed_over, "limit", "--rhs")]
    if not (kinds := [kind for kind in kinds if kind[0]]):
        return ""
    zeros, flags = listed([counted(count, noun) for count, noun, _ in kinds]), listed([k[2] for k in kinds], last="or")
    are = "is" if sum(kind[0] for kind in kinds) == 1 else "are"
    return f"A percentage does not widen the {zeros} that {are} 0; a plain number for {flags} does."


def uncertainty_report(model: Model) -> list[str]:
    """A line for each kind of uncertainty, one for the slack, and one for zeros without any. A line may be empty."""
    centre = model.at_centre()
    costs, sides = cost_widths(centre), _side_widths(centre)
    widths = "; ".join(filter(None, (costs.text("cost"), matrix_widths(centre).text("coefficient"))))
    lines = [f"Uncertain: {widths}." if widths else ""]
    if parameters := model.parameters:
        each = [_parameter_text(model, parameter) for parameter in parameters[:4]]
        more = [f"and {len(parameters) - 4:,} more"] * (len(parameters) > 4)
        lines.append(f"Uncertain, by {counted(len(parameters), 'parameter')}: {'; '.join(each + more)}.")
    elif not widths:
        lines.append(_nothing_uncertain(model))
    free = "each equation and binding limit follows the plan (--rhs free)" if _free_rows(model) else ""
    if model.free_rhs and (stated := len(model.rows) - len(model.free_rhs)):
        free += f", except in the {counted(stated, 'row')} whose limits a table sets"
    slack = "; ".join(filter(None, (sides.text("limit"), free)))
    return [*lines, f"Slack in the plan's favour: {slack}." if slack else "", _zeros_text(costs, sides)]


def uncertainty_dict(model: Model) -> dict[str, Any]:
    """How many entries of each kind are intervals, how many rows are under `--rhs free`, and how many parameters."""
    return {
        "costs": cost_widths(model).uncertain,
        "coefficients": matrix_widths(model).uncertain,
        "sides": _side_widths(model).uncertain,
        "free_rows": len(_free_rows(model)),
        "parameters": len(model.parameters),
    }
