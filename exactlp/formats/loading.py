"""From the text of the uncertainty flags to an interval model."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from exactlp.model.model import Model
from exactlp.model.uncertainty import Width, parse_width, widen

if TYPE_CHECKING:
    from exactlp.formats.tables.reader import Source


def apply_uncertainty(
    model: Model,
    *,
    cost: str | None = None,
    matrix: str | None = None,
    rhs: str | None = None,
    keep_integers: bool = False,
    intervals: Source | None = None,
    parameters: Source | None = None,
    encoding: str | None = None,
) -> Model:
    """Widen the entries that are not intervals yet, let the intervals table override some, and then tie entries."""
    sides: Width | Literal["free"] | None = None
    if rhs is not None:
        sides = "free" if rhs.strip().casefold() == "free" else parse_width(rhs, "--rhs, unless it is 'free',")
    model = widen(
        model,
        cost=None if cost is None else parse_width(cost, "--cost"),
        matrix=None if matrix is None else parse_width(matrix, "--matrix"),
        rhs=sides,
        keep_integers=keep_integers,
    )
    if intervals is not None:
        from exactlp.formats.tables.intervals import apply_intervals

        model = apply_intervals(model, intervals, encoding)
    if parameters is not None:
        from exactlp.formats.tables.parameters import apply_parameters

        model = apply_parameters(model, parameters, encoding)
    return model
