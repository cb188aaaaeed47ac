"""The system of moves of docs/proof-format.md: the changes to a plan that keep its active sides."""

from __future__ import annotations

from collections.abc import Collection

from exactlp.model.interval import NOTHING
from exactlp.model.model import Model, Parameter, Row, Variable
from exactlp.model.rational import ZERO
from exactlp.model.sides import SideOf


def system_of_moves(model: Model, active: Collection[SideOf]) -> Model:
    """A minimisation with a variable for each of the model's, in the same place."""
    variables = [
        Variable(
            f"move {variable.name}",
            -variable.cost if model.maximize else variable.cost,
            ZERO if SideOf("variable", j, -1) in active else None,
            ZERO if SideOf("variable", j, 1) in active else None,
        )
        for j, variable in enumerate(model.variables)
    ]
    place = {i: k for k, i in enumerate(sorted({side.position for side in active if side.kind == "row"}))}
    rows = [
        Row(
            f"row {model.rows[i].name}",
            model.rows[i].terms,
            NOTHING if SideOf("row", i, -1) in active else None,
            NOTHING if SideOf("row", i, 1) in active else None,
        )
        for i in place
    ]
    parameters = [
        Parameter(
            p.name,
            p.range,
            {j: -slope for j, slope in p.cost.items()} if model.maximize else p.cost,
            {place[i]: slopes for i, slopes in p.matrix.items() if i in place},
            {},
            {},
        )
        for p in model.parameters
    ]
    return Model(tuple(variables), tuple(rows), parameters=tuple(parameters))
