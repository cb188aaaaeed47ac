import pytest

import exactlp
from exactlp import InputError, InputWarning, Problem

pyomo = pytest.importorskip("pyomo.environ")


@pytest.fixture
def m():
    m = pyomo.ConcreteModel()
    m.x, m.y, m.unused = pyomo.Var(bounds=(0, 7)), pyomo.Var(), pyomo.Var()
    m.fuel = pyomo.Param(initialize=2, mutable=True)
    m.cap = pyomo.Param(["a", "b"], initialize={"a": 4, "b": 10}, mutable=True)
    m.plain = pyomo.Param(["a"], initialize=3)
    m.cost = pyomo.Objective(expr=(1 + m.fuel) * m.x + m.fuel / 3 * m.y + 5)
    return m


def same(problem, text, written):
    assert problem == exactlp.read(written("expected.lp", text)), str(problem)


HEAD = "Minimize\n 3 x + 2/3 y + 5\nSubject To\n"
TAIL = "Bounds\n x <= 7\n y free\nEnd\n"


def test_params_have_their_values_and_the_constant_stays_certain(m, written):
    m.share = pyomo.Expression(expr=0.1 * m.x + 0.2 * m.x)
    m.block = pyomo.Block()
    m.block.band = pyomo.Constraint(expr=pyomo.inequality(m.cap["a"], m.share - (m.y - 1), m.cap["b"]))
    m.off = pyomo.Constraint(expr=m.x * m.y <= 1)
    m.off.deactivate()
    same(Problem.from_pyomo(m), HEAD + " block.band: 3 <= 0.3 x - y <= 9\n" + TAIL, written)
    wide = Problem.from_pyomo(m).widen(cost="10%")
    assert wide.variables == ("x", "y") and wide._model.constant == 5


def test_fixed_variables_and_functions_of_constants(m, written):
    m.on = pyomo.Var(domain=pyomo.Binary)
    m.on.fix(1)
    body = m.on * m.x + abs(-m.fuel) * m.y / m.fuel**2 + pyomo.Expr_if(m.fuel >= 3, m.y, m.x**1) + m.on
    m.c = pyomo.Constraint(expr=body <= 8)
    text = "Minimize\n 3 x + 2/3 y + 0 on + 5\nSubject To\n c: 2 x + 0.5 y + on <= 8\nBounds\n on = 1" + TAIL[6:]
    same(Problem.from_pyomo(m), text, written)


def test_a_deep_expression(m):
    stock = m.x
    for _ in range(3000):
        stock = -(stock + m.y)
    m.c = pyomo.Constraint(expr=stock <= 1)
    assert Problem.from_pyomo(m)._model.rows[0].terms == {0: (1, 1)}


def test_ranges_make_parameters(m, written):
    m.haul = pyomo.Constraint(expr=m.fuel * m.x + m.y >= m.cap["a"] + 1)
    text = (
        "Parameters\n fuel in [1.8, 2.2]\n a in [3, 5]\n"
        "Minimize\n (1 + fuel) x + (1/3 fuel) y + 5\nSubject To\n haul: (fuel) x + y >= (1 + a)\n" + TAIL
    )
    expected = exactlp.read(written("expected.lp", text))._model
    for ranges in (
        {"fuel": "10%", "cap[a]": (3, 5)},
        {"fuel": "[1.8, 2.2]", m.cap: {"a": "25%"}},
        pyomo.ComponentMap([(m.fuel, (1.8, 2.2)), (m.cap["a"], (3, 5))]),
    ):
        model = Problem.from_pyomo(m, parameters=ranges)._model
        assert (model.variables, model.rows) == (expected.variables, expected.rows)
        assert [p[1:] for p in model.parameters] == [p[1:] for p in expected.parameters]
    assert (m.fuel.value, m.cap["a"].value) == (2, 4)


def test_a_ranged_bound_is_a_row_and_two_ranged_sides_are_no_equation(m):
    m.y.domain = pyomo.NonNegativeReals
    m.y.setlb(m.cap["a"])
    m.band = pyomo.Constraint(expr=pyomo.inequality(m.cap["a"], m.x + m.y, m.cap["b"]))
    problem = Problem.from_pyomo(m, parameters={m.cap: "10%"})
    assert problem.rows == ("band_lower", "band_upper", "y_lower") and problem._model.variables[1].lower == 0
    assert [(p.lower, p.upper) for p in problem._model.parameters] == [({0: 1, 2: 1}, {}), ({}, {1: 1})]


def test_warnings(m):
    with pytest.warns(InputWarning, match=r"'cap\[a\]' is never used \(and 1 more"):
        Problem.from_pyomo(m, parameters={"cap": "5%"})
    m.cost.expr += m.cap["b"]
    with pytest.warns(InputWarning, match="constant is taken at the middle"):
        assert Problem.from_pyomo(m, parameters={"cap[b]": (0, 4)})._model.constant == 7


@pytest.mark.parametrize(
    ("ranges", "cause"),
    [
        ({"feul": "5%"}, "no parameter 'feul'; did you mean 'fuel'"),
        ({"fuel": (3, 1)}, "range of fuel.*reversed"),
        ({"fuel": 0.1}, "not one number"),
        ({"x": (0, 1)}, "'x' is a Var"),
        ({"plain": "5%"}, "mutable=True"),
        ({"plain[a]": "5%"}, "mutable=True"),
        ({"cap": "5%", "cap[a]": "6%"}, r"'cap\[a\]' is given twice"),
        ({"cap": {"z": "5%"}}, "no index 'z'"),
        ({"cap[z]": "5%"}, "no parameter"),
        ({3: "5%"}, "not a Param"),
        ({"fuel": "5%", "cap": "5%"}, r"constraint c: .* product of the parameters fuel and cap\[a\]"),
        ({"cap[b]": "5%"}, "divides by a parameter"),
    ],
)
def test_bad_ranges(m, ranges, cause):
    m.c = pyomo.Constraint(expr=m.fuel * m.cap["a"] * m.x + m.y / m.cap["b"] <= 1)
    with pytest.raises(InputError, match=cause):
        Problem.from_pyomo(m, parameters=ranges)


def disjunction(m):
    from pyomo.gdp import Disjunction

    return Disjunction(expr=[[m.x <= 1], [m.x >= 2]])


def set_of_two(m):
    m.z = pyomo.Var([1, 2], bounds=(0, 1))
    return pyomo.SOSConstraint(var=m.z, sos=1)


def odd_domain(m):
    m.z = pyomo.Var(domain=pyomo.RangeSet(0, 10, 5))
    return pyomo.Constraint(expr=m.z >= m.x)


def without_value(m):
    m.p = pyomo.Param(mutable=True)
    return pyomo.Constraint(expr=m.p * m.x <= 1)


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        (lambda m: pyomo.Constraint(expr=m.x * m.y <= 1), r"constraint part: 'x\*y' is not linear"),
        (lambda m: pyomo.Constraint(expr=pyomo.exp(m.x) <= 1), r"'exp\(x\)' is not linear"),
        (lambda m: pyomo.Constraint(expr=m.x**2 <= 1), "not linear"),
        (lambda m: pyomo.Constraint(expr=pyomo.inequality(m.y, m.x, 3)), "constraint part"),
        (lambda m: pyomo.Objective(expr=m.x), "objectives 'cost' and 'part'"),
        (lambda m: pyomo.LogicalConstraint(expr=pyomo.lor(m.x >= 1, m.y >= 1)), "LogicalConstraint 'part'"),
        (disjunction, "Disjunct"),
        (set_of_two, "SOSConstraint 'part'"),
        (odd_domain, "domain of the variable 'z'"),
        (without_value, "'p' has no value"),
    ],
)
def test_other_parts_are_refused_by_name(m, part, cause):
    m.part = part(m)
    with pytest.raises(InputError, match=cause):
        Problem.from_pyomo(m, relax=True)


def test_an_abstract_model_is_refused():
    with pytest.raises(InputError, match="create_instance"):
        exactlp.solve(pyomo.AbstractModel())


def test_sos_by_suffixes_is_refused(m):
    m.part = pyomo.Block()
    m.part.sosno = pyomo.Suffix(direction=pyomo.Suffix.EXPORT)
    assert Problem.from_pyomo(m).variables == ("x", "y")
    m.part.sosno[m.x] = m.part.sosno[m.y] = -1
    with pytest.raises(InputError, match="SOS constraints, by the Suffix 'part.sosno'"):
        Problem.from_pyomo(m, relax=True)
    m.part.sosno.deactivate()
    assert Problem.from_pyomo(m).variables == ("x", "y")
