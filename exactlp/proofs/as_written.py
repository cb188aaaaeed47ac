"""Proofs that state a model with the columns that its writer added, as all of format 1 and 2 may."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from exactlp.model.model import AddedColumn, Model


def with_certain_entries(model: Model, written: Model, stated: Model, columns: Iterable[AddedColumn]) -> Model:
    """The widened model, with each entry of these columns as it was `written` wherever the proof has it so.

    The same goes for the sides of a row that holds nothing else. A proof's flags may have passed over any of these.
    """
    variables, rows = list(model.variables), list(model.rows)
    for column in columns:
        name = column.variable.name
        if name not in stated.variable_index or not column.terms.keys() <= stated.row_index.keys():
            continue
        j, theirs = model.variable_index[name], stated.variable_index[name]
        if stated.variables[theirs] == column.variable:
            variables[j] = column.variable
        for row, entry in column.terms.items():
            i, in_proof = model.row_index[row], stated.rows[stated.row_index[row]]
            if in_proof.terms.get(theirs) == entry:
                rows[i] = rows[i]._replace(terms=rows[i].terms | {j: entry})
            if len(in_proof.terms) == 1 and in_proof._replace(terms=written.rows[i].terms) == written.rows[i]:
                rows[i] = written.rows[i]._replace(terms=rows[i].terms)
    return replace(model, variables=tuple(variables), rows=tuple(rows))
