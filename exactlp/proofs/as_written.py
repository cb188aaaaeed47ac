"""Proofs that state a model with the columns that its writer added, as all of format 1 and 2 may.

In such a proof the flags and the patterns of tables have passed over some columns, by their name and form alone,
whoever wrote the file. Proof files depend on that rule, so it does not follow `formats.added_columns`.
"""

from __future__ import annotations

from dataclasses import replace

from exactlp.formats.added_columns import folded_columns, holders, ranged_row, spread, unfolded
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Origin, Row, Variable
from exactlp.model.rational import ONE

_PREFIXES = ("Rg", "MPS_Rg", "~r_", "Constant", "ONE_VAR_CONSTANT")
_UNITS = (Interval.exactly(ONE), Interval.exactly(-ONE))


def as_written(model: Model) -> Model | None:
    """The model with all columns of its file, or None if it has intervals that the file's equations cannot hold."""
    if not _sides_move_together(model):
        return None
    written = unfolded(model, folded_columns(model))
    named = (j for j, variable in enumerate(written.variables) if variable.name.startswith(_PREFIXES))
    spared = (j for j, rows in holders(written, named).items() if _is_spared(written.variables[j], j, rows))
    return replace(written, origin=Origin(spared=frozenset(written.variables[j].name for j in spared)))


def _is_spared(variable: Variable, j: int, rows: list[Row]) -> bool:
    name, cost, lower, upper = variable
    if not rows:
        return name in ("Constant", "ONE_VAR_CONSTANT") and lower == upper == 1
    row, *others = rows
    if others or not row.is_equation or row.terms[j] not in _UNITS:
        return False
    if name == "ONE_VAR_CONSTANT":
        return len(row.terms) == 1
    return not any(cost) and (name in (f"Rg{row.name}", f"MPS_Rg{row.name}") or name.removeprefix("~r_").isdigit())


def _sides_move_together(model: Model) -> bool:
    """Whether each folded row has sides that one width for its equation can have made: absolute, or relative."""
    for column in folded_columns(model):
        if (name := ranged_row(column)) is None:
            continue
        i, distance = model.row_index[name], spread(column, name)
        lower, upper = model.rows[i].lower, model.rows[i].upper
        assert lower is not None and upper is not None
        side, other = (lower, upper) if distance > 0 else (upper, lower)
        if other.mid - side.mid != distance or any(p.lower.get(i) != p.upper.get(i) for p in model.parameters):
            return False
        if side.mid:
            relative = other.radius * abs(side.mid) == side.radius * abs(other.mid)
        else:  # a side of 0 does not show the share
            relative = side.certain and other.radius == model.origin.rhs_share * abs(other.mid)
        if other.radius != side.radius and not relative:
            return False
    return True


def with_spared_entries(widened: Model, written: Model) -> Model:
    """The widened model with the spared columns as they were, and likewise a row that holds nothing else."""
    variables, rows = list(widened.variables), list(widened.rows)
    for j, held in holders(written, map(written.variable_index.__getitem__, written.origin.spared)).items():
        variables[j] = written.variables[j]
        for row in held:
            i = written.row_index[row.name]
            rows[i] = row if len(row.terms) == 1 else rows[i]._replace(terms=rows[i].terms | {j: row.terms[j]})
    return replace(widened, variables=tuple(variables), rows=tuple(rows))
