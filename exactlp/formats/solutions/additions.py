"""What writers add to a model because a file format cannot say it. Their solution files know nothing of it.

A ranged row l <= a·x <= u becomes two rows, or an equation a·x ± r = b with a bounded column r. A constant in the
objective becomes a column that is fixed at 1.
"""

from __future__ import annotations

import re
from collections import Counter

from exactlp.model.model import Model

# The endings of the two rows' names: HiGHS, SCIP, COIN, SoPlex and exactlp. Xpress gives its second row no name.
HALVES = (("lo", "up"), ("_lhs", "_rhs"), ("", "_low"), ("_1", "_2"), ("", "_upper"))
UNLABELLED = re.compile(r"c[0-9]+(?:[^0-9]{1,2}[0-9]*)?")  # as the LP reader calls a row without a label


def constant_column(model: Model) -> int | None:
    """Gurobi's column for the objective's constant."""
    j = model.variable_index.get("Constant")
    if j is None or not model.variables[j].lower == model.variables[j].upper == 1:
        return None
    return None if any(j in row.terms for row in model.rows) else j


def range_columns(model: Model, pattern: str | None) -> dict[int, int]:
    """Each column that is named by the pattern and does nothing but give one equation a range, with that row."""
    if pattern is None:
        return {}
    start, by_name, _ = pattern.partition("{row}")
    suspects = {j for j, variable in enumerate(model.variables) if re.match(start, variable.name)}
    if not suspects:
        return {}
    places = [(j, i) for i, row in enumerate(model.rows) for j in row.terms if j in suspects]
    uses, found = Counter(j for j, _ in places), {}
    for j, i in places:
        variable, row = model.variables[j], model.rows[i]
        named = re.fullmatch(start + re.escape(row.name) * bool(by_name), variable.name)
        if named and uses[j] == 1 and row.is_equation and not any(variable.cost) and abs(row.terms[j].mid) == 1:
            found[i] = j
    return {j: i for i, j in found.items()}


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
    return first.name if UNLABELLED.fullmatch(second.name) and first.lower is None else None
