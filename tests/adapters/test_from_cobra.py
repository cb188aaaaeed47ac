from fractions import Fraction

import pytest

import exactlp

cobra = pytest.importorskip("cobra")
RIGHT = ("exact", "within-tolerance")


@pytest.fixture
def cell():
    model = cobra.Model("cell")
    model.solver = "glpk"
    sugar, acid = cobra.Metabolite("sugar"), cobra.Metabolite("acid")
    for name, bounds, parts in [
        ("EX_sugar", (-10, -1), {sugar: -1}),
        ("fast", (-1000, 4), {sugar: -1, acid: 2}),
        ("slow", (0, float("inf")), {sugar: -1, acid: 1}),
        ("growth", (0.5, 1000), {acid: -0.3}),
    ]:
        model.add_reactions([reaction := cobra.Reaction(name, "", "", *bounds)])
        reaction.add_metabolites(parts)
    model.objective = "growth"
    return model


def test_a_flux_for_each_reaction_and_a_row_for_each_metabolite(cell):
    expected = exactlp.Problem(
        [0, 0, 0, 1],
        [[-1, -1, -1, 0], [0, 2, 1, -0.3]],
        [0, 0],
        bounds=[(-10, -1), (-1000, 4), (0, None), (0.5, 1000)],
        maximize=True,
        variables=["EX_sugar", "fast", "slow", "growth"],
        rows=["sugar", "acid"],
    )
    assert exactlp.Problem.from_cobra(cell) == expected
    with pytest.raises(exactlp.InputError, match=r"call optimize\(\) first"):
        exactlp.audit(cell)
    for solved in (cell.optimize(), cell):
        report = exactlp.audit(expected, solved).to_dict()
        assert report["verdict"] in RIGHT and report["duals"] in RIGHT


def test_added_variables_and_constraints_are_kept(cell):
    enzyme = cell.problem.Variable("enzyme", lb=0, ub=3)
    used = cell.reactions.slow.forward_variable + cell.reactions.EX_sugar.reverse_variable / 10
    cell.add_cons_vars([enzyme, cell.problem.Constraint(used - enzyme, ub=0, name="pool")])
    result = exactlp.solve(cell)
    assert result.point["enzyme"] == 3 and result.point["slow"] == Fraction(26, 11)
    assert exactlp.audit(cell, cell.optimize()).to_dict()["duals"] in RIGHT


def test_a_line_that_tells_the_two_directions_apart_is_refused(cell):
    fast = cell.reactions.fast
    cell.add_cons_vars(cell.problem.Constraint(fast.forward_variable + fast.reverse_variable, ub=2, name="total"))
    with pytest.raises(exactlp.InputError, match="'total' is not linear in the flux of 'fast'"):
        exactlp.solve(cell)


def test_the_answer_to_another_problem_is_not_called_wrong(cell):
    with cell:
        cell.reactions.slow.knock_out()
        knocked_out = cell.optimize()
    with pytest.raises(exactlp.InputError, match="keeps the values of its last solve"):
        exactlp.audit(cell)
    assert exactlp.audit(cell, knocked_out).verdict == "wrong"
    sparing = cobra.flux_analysis.pfba(cell)
    assert exactlp.audit(cell, sparing).verdict in RIGHT and exactlp.audit(cell, sparing.fluxes).verdict in RIGHT
    edited = cell.optimize()
    edited.fluxes["growth"] += 1
    assert exactlp.audit(cell, edited).verdict == "wrong"


@pytest.mark.parametrize("part", ["quadratic", "indicator"])
def test_other_parts_are_refused_by_name(cell, part):
    pytest.importorskip("cplex")
    cell.solver = "cplex"
    flux, switch = cell.reactions.slow.flux_expression, cell.problem.Variable("on", type="binary")
    if part == "quadratic":
        cell.objective = cell.problem.Objective(flux**2, direction="min")
    else:
        cell.add_cons_vars([switch, cell.problem.Constraint(flux, ub=0, indicator_variable=switch, name="off")])
    with pytest.raises(exactlp.InputError, match=part):
        exactlp.solve(cell, relax=True)
