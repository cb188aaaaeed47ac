"""A map, over one or two parameters, of where a plan is proved optimal and where it is proved not to be."""

from __future__ import annotations

from collections.abc import Mapping

from flint import fmpq

from exactlp.budget import Budget
from exactlp.exports.report.outline import Axis, Chart, Name, Piece, Section, Shape, ShapeKind
from exactlp.exports.report.rounding import ticks
from exactlp.model.interval import NOTHING, Interval
from exactlp.model.model import Model, Parameter, Point
from exactlp.model.ranges import fit_free_sides
from exactlp.model.rational import ONE
from exactlp.proofs.encoding import decode_number
from exactlp.results.uncertainty import moved_entries, movement_text
from exactlp.robust.parametric.chart import chart

SECONDS = 10.0  # for one map
_KINDS: dict[str, ShapeKind] = {"optimal": "holds", "not-optimal": "beaten", "infeasible": "fails", "open": "open"}
_KEY: dict[ShapeKind, str] = {
    "holds": "proved optimal",
    "beaten": "proved not optimal",
    "fails": "proved to break a limit",
    "open": "not decided",
    "spot": "proved to fail at this spot",
    "frame": "the stated ranges",
    "witness": "the data shown on this page",
}


def _axes(model: Model, values: list[fmpq]) -> list[int]:
    """The parameters that a failure needs come first, and then those that move most entries."""

    def rank(k: int) -> tuple[bool, int]:
        parameter = model.parameters[k]
        return bool(values) and values[k] == parameter.range.mid, -sum(moved_entries(model, parameter))

    return sorted(sorted((k for k, within in enumerate(model.box) if not within.certain), key=rank)[:2])


def _shape(kind: ShapeKind, ranges: tuple[Interval, ...]) -> Shape:
    return Shape(kind, ranges[0], ranges[1] if len(ranges) > 1 else NOTHING)


def _title(model: Model, parameter: Parameter) -> list[Piece]:
    """The name, and what the upper end of its stated range means in the model's own terms."""
    mid, end = parameter.range.mid, parameter.range.hi
    change: list[Piece] = [": going from ", mid, " to ", end] if mid else [": a value of ", end]
    return [Name(parameter.name), *change, f" moves {movement_text(model.at_centre(), parameter, end)}"]


def _caption(model: Model, axes: list[int]) -> str:
    rest = "the intervals and the other parameters" if len(model.parameters) > len(axes) else "the other data"
    return (
        f"The map was computed for this page, within {SECONDS:g} seconds, and is not part of the proof. Where the plan"
        f" is optimal, the checker confirmed that for all values of {rest}. Where it fails, it does so for some of"
        " those values: the checker confirmed a counterexample at one spot of the cell, and its conditions, which are"
        " linear in the parameters, hold exactly all over it. If they hold only at the spot, just that is marked."
    )


def parameter_map(
    model: Model, point: Point, shown: Mapping[str, str] | None = None, reach: fmpq = ONE, *, robust: bool = False
) -> list[Section]:
    """`shown` holds the parameters of the page's counterexample, and `robust` says that the proof covers the box.

    The map spans `reach` times the stated ranges.
    """
    values = [decode_number(shown[parameter.name]) for parameter in model.parameters] if shown else []
    if not (axes := _axes(model, values)):
        return []
    box = [within.widened(reach * within.radius) if k in axes else within for k, within in enumerate(model.box)]
    cells = chart(fit_free_sides(model.within(box), point), point, axes, Budget(SECONDS))
    shapes = [_shape(_KINDS[cell.state], cell.ranges) for cell in cells]
    spots = {cell.failure for cell in cells if cell.state == "open" and cell.failure}
    shapes += [_shape("spot", tuple(map(Interval.exactly, spot))) for spot in sorted(spots)]
    stated = tuple(model.box[k] for k in axes)
    shapes += [_shape("holds", stated)] * robust + [_shape("frame", stated)] * (reach != 1)
    if values:
        shapes.append(_shape("witness", tuple(Interval.exactly(values[k]) for k in axes)))
    x, *y = (Axis(_title(model, model.parameters[k]), box[k], ticks(box[k], 8)) for k in axes)
    key = [(kind, meaning) for kind, meaning in _KEY.items() if any(shape.kind == kind for shape in shapes)]
    drawn = Chart("A map of where the plan is optimal", x, y[0] if y else None, shapes, key)
    return [Section("Where the plan is optimal", [drawn, _caption(model, axes)])]
