import pytest

import exactlp
from exactlp.adapters.libraries import ORTOOLS
from tests.adapters.builders import KNAPSACK, in_mathopt, in_model_builder, in_pywraplp

pywraplp = pytest.importorskip("ortools.linear_solver.pywraplp")
LINEAR = KNAPSACK._replace(integers=())


def test_names_and_all_digits_are_kept():
    solver = pywraplp.Solver.CreateSolver("GLOP")
    tea, other = solver.NumVar(-solver.infinity(), 6, "green tea"), solver.NumVar(0, 1, "")
    solver.Add(0.123456789 * tea + other >= 1, "taste")
    solver.Add(tea == other)
    model = ORTOOLS.model(solver)
    assert [(v.name, v.lower, v.upper) for v in model.variables] == [("green tea", None, 6), ("x1", 0, 1)]
    assert list(model.row_index) == ["taste", "r1"] and model.rows[0].terms[0].lo * 10**9 == 123456789
    with pytest.raises(exactlp.InputError, match="NOT_SOLVED"):
        exactlp.audit(solver)


@pytest.mark.parametrize("engine", ["GLOP", "CLP", "SCIP"])
def test_a_changed_model_has_no_answer(engine):
    solver = in_pywraplp(LINEAR, engine)
    solver.variables()[0].SetUb(1)
    with pytest.raises(exactlp.InputError, match="holds no answer"):
        exactlp.audit(solver)


@pytest.mark.parametrize("build", [in_model_builder, in_mathopt])
def test_the_answer_is_apart_from_the_model(build):
    model, result = build(LINEAR)
    with pytest.raises(exactlp.InputError, match=r"audit\(model, result\)"):
        exactlp.audit(model)
    assert exactlp.audit(in_pywraplp(LINEAR), result).verdict != "wrong"
    model.minimize(7)
    assert exactlp.solve(model).objective == 7
    assert exactlp.audit(model, result).verdict == "wrong"


def test_model_builder_parts_are_refused_by_name():
    model, _ = in_model_builder(KNAPSACK)
    model.add_enforced(model.var_from_index(2) <= 1, model.new_bool_var("on"), True)
    with pytest.raises(exactlp.InputError, match="indicator"):
        exactlp.solve(model, relax=True)
    proto = in_model_builder(KNAPSACK)[0].export_to_proto()
    proto.general_constraint.add().sos_constraint.var_index.extend([0, 1])
    with pytest.raises(exactlp.InputError, match="SOS"):
        exactlp.solve(proto, relax=True)


PARTS = {
    "quadratic objective": lambda model, x: model.minimize(x * x),
    "quadratic constraints": lambda model, x: model.add_quadratic_constraint(x * x <= 1),
    "indicator constraints": lambda model, x: model.add_indicator_constraint(
        indicator=model.add_binary_variable(), implied_constraint=x <= 1
    ),
    "auxiliary objectives": lambda model, x: model.add_maximization_objective(x, priority=1),
}


@pytest.mark.parametrize("part", PARTS)
def test_mathopt_parts_are_refused_by_name(part):
    model, _ = in_mathopt(LINEAR)
    PARTS[part](model, next(model.variables()))
    with pytest.raises(exactlp.InputError, match=part):
        exactlp.solve(model, relax=True)
