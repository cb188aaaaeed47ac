"""Amounts as percentages of the objective. Its constant part is left out, since no plan can change that."""

from __future__ import annotations

from flint import fmpq

from exactlp.model.model import Model
from exactlp.model.rational import approx_text, readable_down, readable_up, round_down, round_up
from exactlp.model.vectors import dense
from exactlp.results.display import brief, quoted


def constant_part(model: Model) -> fmpq:
    """The constant, and the midpoint cost of each variable that its bounds or an equation of its own fix.

    Several modelling tools write their constant as such a variable.
    """
    fixed = {j: v.lower for j, v in enumerate(model.variables) if v.lower is not None and v.lower == v.upper}
    for row in model.at_centre().rows:
        if len(row.terms) == 1 and row.is_equation and row.lower is not None:
            ((j, entry),) = row.terms.items()
            if entry.mid:
                fixed.setdefault(j, row.lower.mid / entry.mid)
    return model.midpoint_cost(dense(fixed, len(model.variables)))


def percent_scale(model: Model, objective: fmpq) -> tuple[fmpq | None, str]:
    """What turns an amount into a percentage of this objective value, if anything does, and the words to follow it."""
    constant = constant_part(model)
    scale = 100 / abs(objective - constant) if objective != constant else None
    return scale, f" without its constant part of {brief(constant)}" if constant else ""


def loss_text(model: Model, cost: fmpq, lower: fmpq, upper: fmpq | None) -> str:
    """A bracket in the objective's units and in percent, rounded outwards: "between 2 and 3, or 1% to 1.5% of ..."."""
    scale, without = percent_scale(model, cost)
    if upper is None:
        amount, share = f"at least {readable_down(lower)}", scale and f"{readable_down(scale * lower, 3)}%"
    elif lower == upper:
        amount, share = brief(lower), scale and f"{approx_text(scale * lower, 3)}%"
    else:
        amount = f"between {readable_down(round_down(lower))} and {readable_up(round_up(upper))}"
        share = scale and f"{readable_down(scale * lower, 3)}% to {readable_up(scale * upper, 3)}%"
    of = f"the plan's {quoted(model.objective_name)} at the midpoints{without}"
    return f"{amount}, or {share} of {of}" if share and (lower or upper) else amount


def difference_text(model: Model, amount: fmpq, objective: fmpq) -> str:
    """The size of a difference from this objective value, with its share of that: "~10.69562 (3.06%)"."""
    scale, without = percent_scale(model, objective)
    of = ", leaving out the constant part" if without else ""
    return brief(abs(amount)) + (f" ({approx_text(scale * abs(amount), 3)}%{of})" if scale else "")
