import highspy
import pulp
import pytest
import sympy
from flint import fmpq

from exactlp.adapters.from_sympy import sympy_model
from exactlp.adapters.libraries import HIGHS, PULP
from exactlp.errors import InputError, InputWarning

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

highs_model, pulp_model = HIGHS.model, PULP.model
x, y, p, q = sympy.symbols("x y p q")


def exactly(top, bottom=1):
    return (fmpq(top, bottom),) * 2


def assert_is_the_example(model):
    """max 0.1 x + 2 y + 5,  x + 0.3 y <= 4,  x - y = 1,  x + y >= -2,  0 <= x <= 7,  y free"""
    assert model.variables == (("x", exactly(1, 10), 0, 7), ("y", exactly(2), None, None))
    assert [row[1:4] for row in model.rows] == [
        ({0: exactly(1), 1: exactly(3, 10)}, None, exactly(4)),
        ({0: exactly(1), 1: exactly(-1)}, exactly(1), exactly(1)),
        ({0: exactly(1), 1: exactly(1)}, exactly(-2), None),
    ]
    assert (model.maximize, model.constant) == (True, 5)


@pytest.fixture
def highs():
    highs = highspy.Highs()
    highs.silent()
    x, y = highs.addVariable(0, 7, name="x"), highs.addVariable(-highspy.kHighsInf, name="y")
    highs.addConstr(x + 0.3 * y <= 4, name="r1")
    highs.addConstr(x - y == 1)
    highs.addConstr(x + y >= -2)
    highs.setObjective(0.1 * x + 2 * y + 5, highspy.ObjSense.kMaximize)
    return highs


def test_highs_by_rows_and_by_columns(highs):
    assert_is_the_example(highs_model(highs))
    assert list(highs_model(highs).row_index) == ["r1", "r1_", "r2"]
    highs.ensureColwise()
    for source in (highs, highs.getModel(), highs.getLp()):
        assert_is_the_example(highs_model(source))
    assert highs_model(highspy.HighsLp()).variables == ()


def test_highs_has_its_own_infinity(highs):
    lp = highs.getLp()
    lp.col_upper_, lp.col_lower_, lp.row_upper_ = [1e20, 9e19], [0, -1e21], [1e25, 1, 1e20]
    model = highs_model(lp)
    assert [variable[2:] for variable in model.variables] == [(0, None), (None, 9 * 10**19)]
    assert [row.upper for row in model.rows] == [None, exactly(1), None]
    lp.col_cost_ = [1e20, 0]
    with pytest.raises(InputError, match="the cost of x.*infinity"):
        highs_model(lp)
    highs.setOptionValue("infinite_bound", 1e40)
    highs.changeColBounds(0, 0, 1e35)
    assert highs_model(highs).variables[0].upper == 10**35


def test_pulp_has_one_integer_category():
    problem = pulp.LpProblem()
    a, b, c = (pulp.LpVariable(name, cat=cat) for name, cat in zip("abc", ["continuous", "Binary", "integer"]))
    problem += a + b + c
    with pytest.warns(InputWarning, match="category 'integer' of 'c', so that variable is continuous"):
        assert pulp_model(problem, integers=True).integers == {1}
    c.cat = "Binary"
    with pytest.raises(InputError, match="'c' was given the category 'Binary'"):
        pulp_model(problem, integers=True)


def test_highs_integers_need_relax(highs):
    highs.changeColIntegrality(0, highspy.HighsVarType.kInteger)
    with pytest.raises(InputError, match="'x' is integer.*relax"):
        highs_model(highs)
    assert_is_the_example(highs_model(highs, relax=True))
    highs.changeColIntegrality(0, highspy.HighsVarType.kSemiContinuous)
    with pytest.raises(InputError, match="'x' is semi-continuous"):
        highs_model(highs, relax=True)


def test_highs_quadratic_objective(highs):
    highs.passHessian(2, 1, highspy.HessianFormat.kTriangular, [0, 1, 1], [0], [-1.0])
    with pytest.raises(InputError, match="quadratic"):
        highs_model(highs, relax=True)


def test_highs_list_of_objectives(highs):
    objective = highspy.HighsLinearObjective()
    objective.coefficients = [1, 1]
    highs.addLinearObjective(objective)
    with pytest.raises(InputError, match="list of objectives"):
        highs_model(highs)


@pytest.mark.parametrize(
    ("field", "values", "cause"),
    [("start_", [0, 2], "does not fit"), ("index_", [0, -1] * 3, "out of range"), ("index_", [0] * 6, "twice")],
)
def test_a_malformed_highs_matrix(highs, field, values, cause):
    lp = highs.getLp()
    setattr(lp.a_matrix_, field, values)
    with pytest.raises(InputError, match=cause):
        highs_model(lp)


def pulp_example(category="Continuous"):
    problem = pulp.LpProblem("example", pulp.LpMaximize)
    x, y = pulp.LpVariable("x", 0, 7, category), pulp.LpVariable("y")
    problem += 0.1 * x + 2 * y + 5, "profit"
    problem += x + 0.3 * y <= 4
    problem += x == y + 1, "link"
    problem += x + y >= -2
    return problem


def test_pulp():
    model = pulp_model(pulp_example())
    assert_is_the_example(model)
    assert (model.objective_name, list(model.row_index)) == ("profit", ["_C1", "link", "_C2"])
    assert pulp_model(pulp.LpProblem()).rows == ()


def test_pulp_rows_are_named_by_their_keys():
    problem = pulp_example()
    x, y = problem.variables()
    problem.extend({"cap": x <= 3})
    problem.extend([("floor", y >= 0)])
    del problem.constraints["_C1"]
    assert list(pulp_model(problem).row_index) == ["link", "_C2", "cap", "floor"]


def test_pulp_objective_of_one_variable_or_none():
    problem = pulp_example()
    problem.objective = problem.variables()[1]
    assert [variable.cost for variable in pulp_model(problem).variables] == [exactly(0), exactly(1)]
    problem.objective = None
    problem.solve(pulp.HiGHS(msg=False))  # which adds a variable of its own
    assert list(pulp_model(problem).variable_index) == ["x", "y"]


def test_pulp_refusals():
    with pytest.raises(InputError, match="'x' is integer.*relax"):
        pulp_model(pulp_example("Integer"))
    assert_is_the_example(pulp_model(pulp_example("Integer"), relax=True))
    problem = pulp_example()
    problem += pulp.LpVariable("x") <= 1
    with pytest.raises(InputError, match="'x' is used twice"):
        pulp_model(problem)
    problem.sos1["s"] = dict.fromkeys(problem.variables(), 1)
    with pytest.raises(InputError, match="SOS"):
        pulp_model(problem, relax=True)


@pytest.mark.parametrize("convert", [highs_model, pulp_model])
def test_another_object_is_refused(convert):
    with pytest.raises(InputError, match="not a value of type str"):
        convert("model.lp")


def test_sympy():
    relations = [x + 0.3 * y <= 4, sympy.Eq(x, y + 1), sympy.Le(-2, x + y), x >= 0, -2 * x >= -14, x <= 8]
    assert_is_the_example(sympy_model(0.1 * x + 2 * y + 5, relations, maximize=True))


def test_sympy_floats_are_combined_exactly():
    assert sympy_model(0, {"a": 0.3 * x + y <= 0.1 * x}).rows[0].terms[0] == exactly(1, 5)


def test_sympy_assumptions_names_and_order():
    up, down, z = sympy.Symbol("x10", nonnegative=True), sympy.Symbol("x2", nonpositive=True), sympy.IndexedBase("z")
    model = sympy_model(up + down + z[0], {"objective": up <= 3, "plain": up >= 0})
    assert [(v.name, v.lower, v.upper) for v in model.variables] == [
        ("x2", None, 0),
        ("x10", 0, None),
        ("z[0]", None, None),
    ]
    assert (list(model.row_index), model.objective_name) == (["objective"], "objective_")


def test_sympy_parameters():
    model = sympy_model(
        sympy.AccumBounds(1, 2) * x, [(1 - 2 * p) * x + y <= q + 1], intervals={p: (1, 3), "q": "[0, 1/2]"}
    )
    assert model.variables[0].cost == (1, 2)
    assert model.rows[0][:4] == ("r1", {0: (-5, -1), 1: exactly(1)}, None, (1, fmpq(3, 2)))


@pytest.mark.parametrize(
    ("objective", "relation", "cause"),
    [
        (x, p * x <= p, "p is in the constant of constraint r1 and in the coefficient of x.*parameters="),
        (p * x, sympy.AccumBounds(1, 2) * (x + y) <= 1, "vary independently"),
        (x + p, x <= 1, "constant: one number is needed"),
        (x, x <= 1, "'p' is not in the problem"),
        (p * x, x < 1, "strict"),
        (p * x, sympy.Ne(x, 1), "strict"),
        (p * x, x == 1, "sympy.Eq"),
        (p * x, sympy.false, "simplified to False"),
        (p * x, x + 1, "one SymPy relation"),
        (p * x, x * y <= 1, "not linear"),
        (x**2, p * x <= 1, "not linear"),
        (x / p, x <= 1, "not linear"),
        (p * x, sympy.sqrt(2) * x <= 1, "not a rational"),
        (p * x, sympy.Symbol("x", real=True) <= 1, "two different symbols"),
        (p * sympy.Symbol("n", integer=True), x <= 1, "'n' is integer"),
        (p * sympy.Symbol("n", positive=True), x <= 1, "strict"),
    ],
)
def test_sympy_refusals(objective, relation, cause):
    with pytest.raises(InputError, match=cause):
        sympy_model(objective, [relation], intervals={p: (1, 2)})
