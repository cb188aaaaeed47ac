"""Snap a rounded plan, and recognise a near miss, in a model that may have parameters.

Both are about robust feasibility and active sides alone, so the separated model answers them.
"""

from __future__ import annotations

from flint import fmpq

from exactlp.budget import Budget
from exactlp.model.model import Model, Point
from exactlp.model.ranges import free_sides
from exactlp.model.separation import separated
from exactlp.robust import snap
from exactlp.robust.feasibility import Standing


def snapped(model: Model, point: Point, rounding: Point, budget: Budget) -> list[fmpq] | None:
    if not model.parameters:
        return snap.snapped(model, point, rounding, budget)
    apart = separated(model)
    moved = snap.snapped(apart, apart.extended(point), apart.extended_rounding(rounding), budget)
    return None if moved is None else moved[: len(point)]


def is_near_miss(model: Model, standing: Standing, rounding: Point) -> bool:
    if not model.parameters:
        return snap.is_near_miss(model, standing, rounding)
    apart = separated(model)
    point = apart.extended(standing.point)
    return snap.is_near_miss(apart, Standing(free_sides(apart, point), point), apart.extended_rounding(rounding))
