"""What a point file, a solver's solution file or a basis file says. None of it has been verified."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from flint import fmpq

from exactlp.errors import InputError
from exactlp.model.rational import ZERO

# "feasible": stopped with a point that is not claimed to be optimal. "unknown": stopped without even that.
Status = Literal["optimal", "infeasible", "unbounded", "infeasible-or-unbounded", "feasible", "unknown"]
NO_OPTIMUM = ("infeasible", "unbounded", "infeasible-or-unbounded")

AT_LOWER, BASIC, AT_UPPER, FREE = range(4)
TRIED_SIDES = 5  # rows with an unsure side and no dual, for which an audit tries every choice


@dataclass(frozen=True)
class Solution:
    source: str  # the kind of file, such as "HiGHS solution"
    status: Status | None = None  # None where the file claims nothing
    objective: fmpq | None = None  # None also where the status says that there is no optimum
    objective_rounding: fmpq = ZERO
    point: list[fmpq] | None = None  # in the model's order
    rounding: list[fmpq] | None = None  # for each value, the most that printing can have moved it
    basis: list[int] | None = None  # n variables, then m rows; a row is at the side where its activity stands
    unsure_sides: tuple[int, ...] = ()  # rows whose side in `basis` is a guess, since the file allows both
    duals: list[fmpq] | None = None  # for each row, the rate of the optimal value as its sides rise, in either sense
    dual_rounding: list[fmpq] | None = None  # for each dual, the most that printing can have moved it
    ray: list[fmpq] | None = None  # for each variable: a direction in which the objective is said to improve for ever
    ray_rounding: list[fmpq] | None = None
    multipliers: list[fmpq] | None = None  # by row, of a claim of infeasibility: > 0 on a lower side, < 0 on an upper
    multiplier_rounding: list[fmpq] | None = None
    # Set where the file's own figures show that it answers another model. Its point is still a point, but an audit
    # must raise this instead of judging.
    disagreement: InputError | None = field(default=None, compare=False)
    # Set where the solver may have optimised in the other direction. An audit raises this in place of "wrong" if the
    # answer is right for that direction.
    other_sense: InputError | None = field(default=None, compare=False)
    # Set where the file fits the model only by an assumption. An audit raises this in place of "wrong".
    doubt: InputError | None = field(default=None, compare=False)
    assumed: tuple[tuple[str, int | None], ...] = field(default=(), compare=False)  # to warn of, each with its line
