"""Proofs that state a model with the columns that its writer added, as all of format 1 and 2 may."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from exactlp.model.model import AddedColumn, Model


def with_certain_entries(model: Model, stated: Model, columns: Iterable[AddedColumn]) -> Model:
    """The model in which each entry of these columns is as in the file again, where the proof has it so.

    Flags and patterns passed over some of these entries, and widened others.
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
            if stated.rows[stated.row_index[row]].terms.get(theirs) == entry:
                i = model.row_index[row]
                rows[i] = rows[i]._replace(terms=rows[i].terms | {j: entry})
        for bounding in column.bounding:
            if stated.rows[stated.row_index[bounding.name]]._replace(terms={}) == bounding:
                i = model.row_index[bounding.name]
                rows[i] = bounding._replace(terms=rows[i].terms)
    return replace(model, variables=tuple(variables), rows=tuple(rows))
