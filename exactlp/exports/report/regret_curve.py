"""The bracket on a plan's regret as the uncertainty grows from nothing to what was stated.

Scaling the intervals by a larger factor admits more realisations and leaves the rivals of each one alone. So regret
does not fall as the factor grows: a lower end holds for all larger factors, and an upper end for all smaller ones.
"""

from __future__ import annotations

from itertools import accumulate, pairwise
from typing import NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.exports.report.outline import (
    Axis,
    Chart,
    Listing,
    Name,
    Part,
    Section,
    Shape,
    ShapeKind,
    Text,
    at_least,
    at_most,
)
from exactlp.exports.report.rounding import ticks
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Point
from exactlp.model.ranges import fit_free_sides
from exactlp.model.rational import ONE, ZERO, approx_text, readable
from exactlp.model.uncertainty import Width
from exactlp.results.radius import in_user_terms
from exactlp.robust.feasibility import Activity
from exactlp.robust.regret.bracket import bracket

SECONDS = 10.0  # for all the samples of one report
_PRECISION = Width(fmpq(1, 50), relative=True)  # finer than a plot shows
_TENTHS = (0, 5, 2, 8, 1, 3, 4, 6, 7, 9)  # in this order, so that a few samples already span the range


class Sample(NamedTuple):
    """Proved ends at one factor. None is infinity: a loss without limit, or no upper end."""

    factor: fmpq
    lower: fmpq | None
    upper: fmpq | None


def _sample(model: Model, point: Point, factor: fmpq, budget: Budget) -> Sample | None:
    ends, _ = bracket(Activity(fit_free_sides(model.scaled(factor), point), point), _PRECISION, budget)
    return None if ends is None else Sample(factor, ends.scenario.loss, ends.upper)


def _samples(model: Model, point: Point) -> list[Sample]:
    budget, found = Budget(SECONDS), []
    for done, tenths in enumerate(_TENTHS):
        share = 2 * budget.remaining() / (len(_TENTHS) - done + 1)
        if sample := _sample(model, point, fmpq(tenths, 10), budget.part(share)):
            found.append(sample)
    return sorted(found, key=lambda sample: sample.factor)


def tightened(samples: list[Sample]) -> list[Sample]:
    """Carry each lower end to the right and each upper end to the left. The factors must be in order."""

    def greater(a: fmpq | None, b: fmpq | None) -> fmpq | None:
        return None if a is None or b is None else max(a, b)

    def lesser(a: fmpq | None, b: fmpq | None) -> fmpq | None:
        return b if a is None else a if b is None else min(a, b)

    lowers = accumulate((sample.lower for sample in samples), greater)
    uppers = reversed([*accumulate((sample.upper for sample in reversed(samples)), lesser)])
    return [Sample(sample.factor, lower, upper) for sample, lower, upper in zip(samples, lowers, uppers)]


def _factor_axis(model: Model) -> Axis:
    factors = [fmpq(k, 5) for k in range(6)]
    names = [in_user_terms(model, factor, lambda value: approx_text(value, 4)) for factor in factors]
    if any(" " in name for name in names):
        return Axis("Share of the stated widths", Interval(ZERO, ONE), [(f, f"{100 * f}%") for f in factors])
    return Axis("Uncertainty", Interval(ZERO, ONE), list(zip(factors, names)))


def _chart(model: Model, samples: list[Sample]) -> Chart | None:
    ends = [end for sample in samples for end in sample[1:] if end]
    if not ends:
        return None
    top = max(ends) * fmpq(11, 10)

    def heights(lower: fmpq | None, upper: fmpq | None) -> Interval:
        return Interval(top if lower is None else lower, top if upper is None else upper)

    steps = pairwise(samples if samples[0].factor == 0 else [Sample(ZERO, ZERO, None), *samples])
    shapes = [
        Shape("band", Interval(a.factor, b.factor), heights(a.lower, b.upper)) for a, b in steps if a.lower is not None
    ]
    shapes += [Shape("bracket", Interval.exactly(s.factor), heights(*s[1:])) for s in samples if s.lower is not None]
    losses = Axis(
        ["The most that the plan can lose in ", Name(model.objective_name)],
        Interval(ZERO, top),
        ticks(Interval(ZERO, top)),
    )
    key: list[tuple[ShapeKind, str]] = [
        ("bracket", "a bracket from checked proofs"),
        ("band", "where the loss must lie between them"),
    ]
    return Chart("The bracket on the loss as the uncertainty grows", _factor_axis(model), losses, shapes, key)


def curve_section(model: Model, point: Point, lower: fmpq | None, upper: fmpq | None) -> Section:
    """`lower` and `upper` are the ends that the proof itself gives, at the factor 1."""
    samples = tightened([*_samples(model, point), Sample(ONE, lower, upper)])
    lead = (
        "Here the widths shrink by one factor, while the plan and the slack stay. The last bracket is this proof's."
        f" Each other one comes from a proof made for this report, within {SECONDS:g} seconds in all, which the checker"
        " confirmed; those proofs are not kept. The loss cannot fall as the intervals grow, so each lower end holds to"
        " its right too, and each upper end to its left."
    )
    if chart := _chart(model, samples):
        lead += " That gives the boxes between the brackets."
    if chart and any(sample.upper is None for sample in samples):
        lead += " What reaches the top of the plot has no proved upper end."
    rows: list[list[Text]] = [
        [
            in_user_terms(model, sample.factor, readable),
            "no limit" if sample.lower is None else at_least(sample.lower),
            "no limit" if sample.lower is None else "not known" if sample.upper is None else at_most(sample.upper),
        ]
        for sample in samples
    ]
    parts: list[Part] = [chart] if chart else []
    return Section(
        "The loss as the uncertainty grows", [*parts, lead, Listing(("Uncertainty", "At least", "At most"), rows)]
    )
