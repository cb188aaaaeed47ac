"""A node of a tree on signs."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from exactlp.search.inequalities import Scope


@dataclass
class SignScope(Scope):
    """Beside what holds there, it has what decides its next visit.

    Bounds are tightened in *rounds*. A round goes through the violated pairs in batches, one batch a visit.
    """

    #: for each pair with both halves positive in the last solution, what that gains; empty until the LP is solved
    violations: Mapping[int, float] = field(default_factory=dict)
    batch: tuple[int, ...] = ()  # the pairs that the next visit tightens
    tried: frozenset[int] = frozenset()  # those of this round so far
    before: float = math.inf  # the bound when this round began
    splits_left: int = 0  # before tightening is worth another try
