"""The general form in the paper's notation:  min cᵀx + dᵀy,  Ax + By = b,  Cx + Dy <= a,  x >= 0."""

from __future__ import annotations

from exactlp.adapters.arrays import to_bounds, to_rows, to_vector
from exactlp.adapters.given_names import checked_names, fresh_name
from exactlp.adapters.values import to_rational
from exactlp.model.model import Model, Variable


def general_model(
    *,
    c: object,
    d: object,
    A: object,
    B: object,
    b: object,
    C: object,
    D: object,
    a: object,
    bounds: object,
    maximize: bool,
    constant: object,
    variables: object,
    rows: object,
) -> Model:
    """The variables are x and then y; the rows are the equations and then the inequalities."""
    x_costs = to_vector(c, "c")
    y_costs = [] if d is None else to_vector(d, "d")
    n, free = len(x_costs), len(y_costs)
    body = [
        *to_rows({"A": (A, n), "B": (B, free)}, "b", b, equal=True),
        *to_rows({"C": (C, n), "D": (D, free)}, "a", a, equal=False),
    ]
    if variables is None:
        variables = [f"x{j + 1}" for j in range(n)] + [f"y{j + 1}" for j in range(free)]
    if rows is None:
        rows = [f"r{i + 1}" for i in range(len(body))]
    names, row_names = checked_names(variables, "variables", n + free), checked_names(rows, "rows", len(body))
    limits = to_bounds(bounds, n) + [(None, None)] * free
    return Model(
        tuple(Variable(name, cost, *pair) for name, cost, pair in zip(names, x_costs + y_costs, limits)),
        tuple(row._replace(name=name) for row, name in zip(body, row_names)),
        maximize=bool(maximize),
        constant=to_rational(constant, "constant"),
        objective_name=fresh_name("objective", row_names),
    )
