"""Some writers split a ranged row l <= a·x <= u into two rows. Their solution files know only the one."""

from __future__ import annotations

import re

from exactlp.model.model import Model

# The endings of the two rows' names: HiGHS, SCIP, OR-Tools, COIN, SoPlex and exactlp.
# Xpress gives its second row no name.
HALVES = (("lo", "up"), ("_lhs", "_rhs"), ("_rhs", "_lhs"), ("", "_low"), ("_1", "_2"), ("", "_upper"))
_UNLABELLED = re.compile(r"c[0-9]+(?:[^0-9]{1,2}[0-9]*)?")  # as the LP reader calls a row without a label


def joined_rows(model: Model) -> list[tuple[str, tuple[int, ...]]]:
    """The rows as their writer held them: each with its name, and the one or two rows that stand for it."""
    joined: list[tuple[str, tuple[int, ...]]] = []
    for i, row in enumerate(model.rows):
        name = _whole(model, i - 1, i) if joined and len(joined[-1][1]) == 1 else None
        if name is None:
            joined.append((row.name, (i,)))
        else:
            joined[-1] = name, (i - 1, i)
    return joined


def _whole(model: Model, i: int, k: int) -> str | None:
    """The name of the ranged row whose halves these are, if they are."""
    first, second = model.rows[i], model.rows[k]
    shapes = {(row.lower is None, row.upper is None) for row in (first, second)}
    if shapes != {(True, False), (False, True)} or first.terms != second.terms:
        return None
    for one, other in HALVES:
        name = first.name.removesuffix(one)
        if (first.name, second.name) == (name + one, name + other):
            return name
    return first.name if _UNLABELLED.fullmatch(second.name) and first.lower is None else None
