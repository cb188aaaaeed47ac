"""The exact range of each row at a point, over all values of its coefficients."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.model import Model, Parameter, Point, Row
from exactlp.model.rational import ZERO, whole_multiple
from exactlp.model.vectors import dot


def row_ranges(model: Model, point: Point) -> list[Interval]:
    """[L_i, U_i] with L_i = sum_j min(a_ij x_j) and U_i = sum_j max(a_ij x_j). In an ordinary LP, the activities.

    Parameters count as 0.
    """
    multiple, over = whole_multiple(point)
    whole = {j: x for j, x in enumerate(multiple) if x}
    ranges = []
    for row in model.rows:
        low = spread = ZERO
        for j, (lo, hi) in row.terms.items():
            if (x := whole.get(j)) is None:
                continue
            if lo is hi:
                low += lo * x
            else:
                low += (lo if x > 0 else hi) * x
                spread += (hi - lo) * abs(x)
        ranges.append(Interval(low / over, (low + spread) / over) if spread else Interval.exactly(low / over))
    return ranges


def free_sides(model: Model, point: Point) -> Model:
    """Resolve `--rhs free`: each equation, and each side that is tight for midpoint data, becomes the row's range."""
    if model.free_rhs is None:
        return model
    rows = list(model.rows)
    centre = model.at_centre()
    for i, (row, span) in enumerate(zip(centre.rows, row_ranges(centre, point))):
        if i in model.free_rhs:
            lower, upper = (
                side is not None and (row.is_equation or side.mid == span.mid) for side in (row.lower, row.upper)
            )
            rows[i] = rows[i]._replace(free_lower=lower, free_upper=upper)
            if not model.parameters:
                rows[i] = _fitted(rows[i], span)
    marked = replace(model, rows=tuple(rows), free_rhs=None)
    return fit_free_sides(marked, point) if model.parameters else marked


def fit_free_sides(model: Model, point: Point) -> Model:
    """Set the sides that are marked free to their rows' ranges, after the intervals have changed or been read."""
    if not any(row.free_lower or row.free_upper for row in model.rows):
        return model
    rows = tuple(map(_fitted, model.rows, row_ranges(model, point)))
    return replace(model, rows=rows, parameters=tuple(_following(p, rows, point) for p in model.parameters))


def _following(parameter: Parameter, rows: tuple[Row, ...], point: Point) -> Parameter:
    """The parameter moves a free side just as it moves the row at the point."""
    on_rows = {i: dot(slopes, point) for i, slopes in parameter.matrix.items()}

    def slopes(stated: dict[int, fmpq], is_free: Callable[[Row], bool]) -> dict[int, fmpq]:
        kept = {i: slope for i, slope in stated.items() if not is_free(rows[i])}
        return kept | {i: slope for i, slope in on_rows.items() if slope and is_free(rows[i])}

    return parameter._replace(
        lower=slopes(parameter.lower, lambda row: row.free_lower),
        upper=slopes(parameter.upper, lambda row: row.free_upper),
    )


def _fitted(row: Row, span: Interval) -> Row:
    return row._replace(lower=span if row.free_lower else row.lower, upper=span if row.free_upper else row.upper)
