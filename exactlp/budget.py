"""What one run may use, and where it reports progress."""

from __future__ import annotations

import copy
import math
import time
from collections import Counter
from collections.abc import Callable
from typing import ParamSpec, TypeVar

from exactlp.errors import LimitReached

P = ParamSpec("P")
T = TypeVar("T")
_SILENT_SECONDS = 0.5


class Guide:
    """The way to floating point. A caller asks for a proposal, and goes on exactly if there is none.

    A guide belongs to one run, and travels to that run's workers as a pickle.
    """

    def __init__(self) -> None:
        self.unaided_work = 0.0  # of the rational simplex, spent to avoid loading HiGHS; infinite once HiGHS has run

    def ask(self, method: Callable[P, T | None], /, *arguments: P.args, **options: P.kwargs) -> T | None:
        """What the method proposes. It must import NumPy and HiGHS itself, so that nothing else loads them."""
        return method(*arguments, **options)


class NoGuide(Guide):
    """The guide of `--exact-only`, which proposes nothing."""

    def ask(self, method: Callable[P, T | None], /, *arguments: P.args, **options: P.kwargs) -> T | None:
        return None


class Budget:
    """Passed down through every long computation, which calls `check` many times a second.

    `exact_only` chooses the guide, unless one is given. `workers` and `scheduler` say where subtrees may run.
    """

    def __init__(
        self,
        time_limit: float | None = None,
        *,
        exact_only: bool = False,
        guide: Guide | None = None,
        workers: int = 1,
        scheduler: str | None = None,
        progress: Callable[[str], None] | None = None,
    ) -> None:
        self.deadline = math.inf if time_limit is None else time.monotonic() + time_limit
        self.guide = guide or (NoGuide() if exact_only else Guide())
        self.workers = workers
        self.scheduler = scheduler
        self.progress = progress
        self.spent: Counter[str] = Counter()  # tallies such as "pivots", shared with the budgets made from this one
        self._last_report = [("working", time.monotonic())]  # shared likewise

    def remaining(self) -> float:
        """Seconds left: infinite without a limit, never negative."""
        return max(0.0, self.deadline - time.monotonic())

    def check(self) -> None:
        """Raise `LimitReached` once the time is up. Repeat the last report now and then, to show that work goes on."""
        if (now := time.monotonic()) >= self.deadline:
            raise LimitReached("the time limit was reached")
        if self.progress is not None and now > self._last_report[0][1] + _SILENT_SECONDS:
            self.report(self._last_report[0][0])

    def report(self, message: str) -> None:
        """Say in one short line what the run is doing. The receiver decides how often to show it."""
        if self.progress is not None:
            self._last_report[0] = message, time.monotonic()
            self.progress(message)

    def part(self, seconds: float) -> Budget:
        """The same budget, but ending after at most `seconds`."""
        return self.until(min(self.deadline, time.monotonic() + seconds))

    def until(self, deadline: float) -> Budget:
        other = copy.copy(self)
        other.deadline = deadline
        return other

    def without_guide(self) -> Budget:
        other = copy.copy(self)
        other.guide = NoGuide()
        return other
