import pytest

import exactlp
from exactlp import InputError, Problem
from tests.adapters.builders import gurobi_model

gurobipy = pytest.importorskip("gurobipy")


@pytest.fixture
def model():
    model = gurobi_model()
    model._x, model._y = model.addVar(ub=7, name="x"), model.addVar(lb=-float("inf"), name="y")
    model.setObjective(0.1 * model._x + 2 * model._y + 5, gurobipy.GRB.MAXIMIZE)
    return model


def test_pending_changes_ranges_repeated_names_and_infinity(model):
    x, y = model._x, model._y
    model.addConstr(x + 0.3 * y <= 4, "c")
    model.addConstr(x - y == 1, "c")
    model.addRange(x + y, -2, 6, "band")
    model.addConstr(x <= 1e21, "none")
    held = Problem.from_gurobi(model)._model
    assert [(v.name, str(v.cost), v.lower, v.upper) for v in held.variables] == [
        ("x", "0.1", 0, 7),
        ("y", "2", None, None),
    ]
    assert [(row.name, str(row.lower), str(row.upper)) for row in held.rows] == [
        ("c", "None", "4"),
        ("c_2", "1", "1"),
        ("band", "-2", "6"),
        ("none", "None", "None"),
    ]
    assert (held.maximize, held.constant, str(held.rows[0].terms[1])) == (True, 5, "0.3")


def test_a_model_that_gurobi_read_answers_the_file(data):
    path = data / "models" / "ranges_signs.mps"
    with gurobipy.Env(params={"OutputFlag": 0}) as env, gurobipy.read(str(path), env) as model:
        model.optimize()
        assert Problem.from_gurobi(model) == exactlp.read(path)
        assert exactlp.audit(path, model).verdict == "exact"


@pytest.mark.parametrize(
    ("add", "cause"),
    [
        (lambda m, x, y: m.setObjective(x * y), "quadratic objective"),
        (lambda m, x, y: m.addQConstr(x * x <= 1), "quadratic constraints"),
        (lambda m, x, y: m.addSOS(1, [x, y]), "SOS"),
        (
            lambda m, x, y: m.addGenConstrIndicator(m.addVar(vtype="B"), 1, x <= 1, name="on"),
            "indicator constraint 'on'",
        ),
        (lambda m, x, y: m.addGenConstrAbs(x, y, "size"), "abs constraint 'size'"),
        (lambda m, x, y: m.setPWLObj(x, [0, 1, 2], [0, 1, 3]), "piecewise"),
        (lambda m, x, y: m.setObjectiveN(x, 1), "list of objectives"),
        (lambda m, x, y: m.setAttr("NumScenarios", 2), "scenarios"),
        (lambda m, x, y: m.addVar(1, 2, vtype="S", name="s"), "'s' is semi-continuous"),
    ],
)
def test_other_parts_are_refused_by_name(model, add, cause):
    add(model, model._x, model._y)
    with pytest.raises(InputError, match=cause):
        Problem.from_gurobi(model, relax=True)


def test_a_binary_variable_is_relaxed_to_its_interval(model):
    model._y.VType = "B"
    assert exactlp.solve(model, relax=True).point == {"x": 7, "y": 1}
