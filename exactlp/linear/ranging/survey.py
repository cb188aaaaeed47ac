"""All the ranges that were asked for, as one checked claim."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from flint import fmpq

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.linear.ranging.ends import End, EndFinder
from exactlp.linear.solve import Answer
from exactlp.model.model import Model, Point
from exactlp.model.vectors import Sparse
from exactlp.proofs.encoding import Json, encode_maps, encode_number, encode_vector
from exactlp.proofs.proof import Proof, certify

_CHECKING = 10  # about how many times longer evidence takes to check than to write
_GRACE = 1.0  # seconds by which the check may pass the time limit, besides half of its expected length
_MOST_BYTES = 400_000_000  # of evidence; checking holds about four copies


class Range(NamedTuple):
    """An end is None for no limit. Only a row has prices, and one is None where a move that way is infeasible."""

    lower: fmpq | None
    upper: fmpq | None
    price_below: fmpq | None = None
    price_above: fmpq | None = None


@dataclass
class Survey:
    """`ranges` maps "costs", "rows" and "values" to ranges by position. `stopped` names a limit that left some out."""

    ranges: dict[str, dict[int, Range]] = field(default_factory=dict)
    proof: Proof | None = None
    stopped: str = ""


class _Evidence:
    """Encodes each end at once, and keeps account of what checking all of them will cost."""

    def __init__(self, model: Model) -> None:
        self._n, self._names = len(model.variables), [*model.variable_index, *model.row_index]
        self.seconds, self.bytes = 0.0, 0

    def vector(self, vector: Sparse, over_rows: bool) -> Json:
        encoded = encode_maps(values={self._names[k]: v for k, v in vector.items() if (k >= self._n) == over_rows})
        self.bytes += sum(map(len, encoded["values"].values())) + 64 * len(encoded["values"])
        return encoded

    def end(self, end: End) -> Json:
        started = time.monotonic()
        encoded = {key: self.vector(vector, key != "move") for key, vector in end.evidence.items()}
        self.seconds += time.monotonic() - started
        return encoded if end.tilt is None else encoded | {"tilt": str(end.tilt)}


def range_fields(part: str, found: Range) -> dict[str, fmpq | None]:
    """By the keys of the claim, which are those of the result too."""
    prices = {"price_below": found.price_below, "price_above": found.price_above} if part == "rows" else {}
    return prices | {"lower": found.lower, "upper": found.upper}


def survey(model: Model, answer: Answer, point: Point, asked: dict[str, Sequence[int]], budget: Budget) -> Survey:
    """Under a limit, as many ranges as can be found and checked in time. Raises `LimitReached` if that fails."""
    working, writer = budget.until(budget.deadline), _Evidence(model)
    finder = EndFinder(model, answer, point, working, thorough=10 * sum(map(len, asked.values())) > len(model.rows))
    finders = {"costs": finder.cost_end, "rows": finder.row_end, "values": finder.value_end}
    result = Survey({part: {} for part in asked})
    claim: Json = {"kind": "ranging", "point": encode_vector(model, point), "objective": str(answer.objective)}
    claim |= {part: {} for part in finders}
    evidence: Json = {"duals": writer.vector(finder.prices, True)} | {part: {} for part in finders}
    try:
        for part, positions in asked.items():
            for done, k in enumerate(positions):
                working.deadline = budget.deadline - _CHECKING * writer.seconds
                working.check()
                if writer.bytes > _MOST_BYTES:
                    raise LimitReached("the proof would grow too large")
                budget.report(f"ranging the {part}: {done:,} of {len(positions):,}")
                lower, upper = finders[part](k, -1), finders[part](k, 1)
                name = (model.rows if part == "rows" else model.variables)[k].name
                result.ranges[part][k] = found = Range(lower.value, upper.value, lower.price, upper.price)
                claim[part][name] = {key: encode_number(value) for key, value in range_fields(part, found).items()}
                evidence[part][name] = {"lower": writer.end(lower), "upper": writer.end(upper)}
    except LimitReached as limit:
        result.stopped = str(limit)
    del finder, finders
    last = budget.until(budget.deadline + _GRACE + _CHECKING * writer.seconds / 2)
    result.proof = certify(model, claim, evidence, last)
    return result
