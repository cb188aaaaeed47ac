import numpy as np
import pytest
from scipy.sparse import csr_array

import exactlp
from exactlp import InputError, InputWarning, Problem
from exactlp.adapters.libraries import CVXPY

cp = pytest.importorskip("cvxpy")

rng = np.random.default_rng(1)
M, N, V = (rng.integers(-4, 5, shape) / 2 for shape in ((2, 3), (3, 3), 3))
sparse = csr_array(M)
X, S, v, t = (cp.Variable(shape, name=name) for name, shape in zip("XSvt", ((2, 3), (3, 3), 3, ())))
P, q = cp.Parameter((2, 3), name="P", value=M + 3), cp.Parameter(name="q", value=2)

EXPRESSIONS = [
    *("M @ v", "v @ N", "V @ v", "X @ N", "X.T @ M", "X @ V", "sparse @ S", "X @ sparse.T", "cp.Constant(M).T @ X"),
    *("P @ v", "v @ P.T", "cp.multiply(P, X) / 4", "q * X - t + V", "X / (M + 9.25 - M) * 37", "(q + 1) * (t - 2)"),
    *("X[1, ::-1]", "X[[0, 1], [2, 0]]", "X[M > 0]", "X[:, None, 1]", "cp.reshape(X, (3, 2), order='F')"),
    *("cp.vec(X, order='C')", "cp.hstack([v, t, 1])", "cp.vstack([X, v])", "cp.bmat([[X], [S]])", "cp.diag(v, 1)"),
    *("cp.diag(S)", "cp.upper_tri(S)", "cp.trace(S)", "cp.sum(X)", "cp.sum(X, axis=0)", "cp.sum(X, 1, keepdims=True)"),
    *(
        "cp.cumsum(X, axis=1)",
        "cp.cumsum(v)",
        "cp.diff(S, axis=1)",
        "cp.kron(M, S)",
        "cp.kron(X, N)",
        "4 * cp.mean(S[:2, :2])",
    ),
    *("cp.convolve(V[:2], v)", "cp.outer(V, v)", "cp.abs(cp.Constant(V)) @ v", "cp.concatenate([X, X], axis=1)"),
    *("cp.sum(cp.broadcast_to(X, (2, 2, 3)), axis=(0, 2))", "np.stack([M, -M]) @ S", "cp.multiply(X, V[None])"),
]


@pytest.mark.parametrize("text", EXPRESSIONS)
@pytest.mark.parametrize("ranged", [False, True])
@pytest.mark.filterwarnings("ignore::exactlp.InputWarning")
def test_an_affine_expression_has_cvxpys_value(text, ranged):
    expression, values = eval(text), {}
    for variable in expression.variables():
        variable.value = rng.integers(-9, 9, variable.shape)
        for index in np.ndindex(variable.shape):
            values[variable.name() + (str(list(index)).replace(" ", "") if index else "")] = int(variable.value[index])
    problem = cp.Problem(cp.Minimize(0), [expression == 0])
    model = Problem.from_cvxpy(problem, parameters={P: "50%", q: (1, 3)} if ranged else None)._model
    assert bool(model.parameters) == (ranged and bool(expression.parameters()))
    found = [
        float(sum(entry.lo * values[model.variables[j].name] for j, entry in row.terms.items()) - row.upper.lo)
        for row in model.at_centre().rows
    ]
    assert found == pytest.approx(list(np.ravel(expression.value)))


def test_names_bounds_and_infinite_sides(written):
    x, y = cp.Variable(2, name="x", nonneg=True), cp.Variable(name="y", bounds=[-1, None])
    constraints = [x <= [3, np.inf], 0.1 * x[0] + 0.2 * x[0] >= y, (y <= 4).set_label("cap"), x + y >= [1, -np.inf]]
    problem = Problem.from_cvxpy(cp.Problem(cp.Maximize(cp.sum(x) / 3 + 5), constraints))
    assert (problem.variables, problem.rows) == (("x[0]", "x[1]", "y"), ("r2", "cap", "r4[0]"))
    assert "r4[0]: x[0] + y >= 1" in str(problem)
    model = problem._model
    assert [(v.lower, v.upper) for v in model.variables] == [(0, 3), (0, None), (-1, None)]
    assert [str(model.variables[0].cost.lo), str(model.rows[0].terms[0].lo), model.rows[2].lower] == [
        "1/3",
        "-3/10",
        (1, 1),
    ]


def test_duals_of_matrices_and_of_each_kind_of_constraint():
    flow = cp.Variable((2, 3))
    kinds = [cp.NonNeg(flow - M), cp.Zero(cp.sum(flow, axis=1) - 20), cp.Constant(9) == flow[0, 0] + flow[1, 1]]
    for sense in (cp.Minimize, cp.Maximize):
        problem = cp.Problem(sense(cp.sum(cp.multiply(np.array([[1, 4, 3], [7, 2, 9]]), flow))), kinds)
        problem.solve(solver="HIGHS")
        assert exactlp.audit(problem).to_dict()["duals"] == "exact"


def test_partly_integer_variables_are_those_that_cvxpy_rounds():
    x = cp.Variable((2, 2), name="x", integer=[(0, 1), (1, 0)], bounds=[0, 1.5])
    problem = cp.Problem(cp.Maximize(cp.sum(x)))
    problem.solve(solver="HIGHS")
    model = exactlp.api.problem.model_of(problem, integers=True)
    assert model.integers == set(np.flatnonzero(x.value == 1)) and len(model.integers) == 2


@pytest.mark.parametrize(
    ("given", "ranges"),
    [
        ("10%", ["[1.8, 2.2]", "[3.6, 4.4]"]),
        ((1, 5), ["[1, 5]", "[1, 5]"]),
        ([(1, 2), (3, 5)], ["[1, 2]", "[3, 5]"]),
        ((np.array([1, 2]), np.array([3, 5])), ["[1, 3]", "[2, 5]"]),
        (["50%", "25%"], ["[1, 3]", "[3, 5]"]),
    ],
)
def test_ranges_of_a_vector(given, ranges):
    price = cp.Parameter(2, name="price", value=[2, 4])
    problem = cp.Problem(cp.Minimize(price @ v[:2]))
    for key in (price, "price"):
        assert [str(p.range) for p in Problem.from_cvxpy(problem, parameters={key: given})._model.parameters] == ranges


def test_one_entry_a_bound_and_an_unused_parameter():
    price, cap = cp.Parameter(2, name="price", value=[2, 4]), cp.Parameter(name="cap")
    x = cp.Variable(2, name="x", bounds=[0, cap])
    with pytest.warns(InputWarning, match="'q' is never used"):
        problem = Problem.from_cvxpy(
            cp.Problem(cp.Minimize(price @ x)), parameters={"price[1]": "5%", cap: (1, 2), q: "1%"}
        )
    assert (problem.parameters, problem.rows) == (("price[1]", "cap"), ("x[0]_upper", "x[1]_upper"))


@pytest.mark.parametrize(
    ("constraint", "ranges", "cause"),
    [
        ("cp.norm1(v) <= 1", {}, "constraint 1: .* is not linear: it has the atom norm1"),
        ("cp.cumprod(v) <= 1", {}, "cumprod"),
        ("cp.multiply(v, v) <= 1", {}, "not linear"),
        ("S >> 0", {}, "of the kind PSD"),
        ("cp.SOC(t, v)", {}, "of the kind SOC"),
        ("cp.FiniteSet(t, [1, 2])", {}, "of the kind FiniteSet"),
        ("cp.Variable((2, 2), symmetric=True) <= 1", {}, "attribute symmetric"),
        ("1j * t == 1", {}, "complex"),
        ("cp.Parameter(name='p') * t <= 1", {}, "'p' has no value"),
        ("q * P @ v <= 1", {q: "5%", P: "5%"}, r"product of the parameters q and P\[0,0\]"),
        ("cp.CallbackParam(lambda: 2 * q.value) * t <= q", {q: "5%"}, "CallbackParam"),
        ("t / q <= 1", {q: "5%"}, "divides by a parameter"),
        ("cp.exp(q) * t <= 1", {q: "5%"}, "atom exp"),
        ("q * t <= 1", {q: "5%", "q": "5%"}, "given twice"),
        ("q * t <= 1", {"qq": "5%"}, "no parameter 'qq'; did you mean 'q'"),
        ("q * t <= 1", {t: "5%"}, "not a whole Parameter"),
        ("P @ v <= 1", {P: [1, 2, 3]}, r"shape \(2, 3\)"),
        ("q * cp.Variable(name='q') <= 1", {q: "5%"}, "also the name of a variable"),
    ],
)
def test_refusals(constraint, ranges, cause):
    with pytest.raises(InputError, match=cause):
        Problem.from_cvxpy(cp.Problem(cp.Minimize(0), [eval(constraint)]), parameters=ranges)


@pytest.mark.parametrize("flag", [np.True_, np.False_, 2, 0, None, "yes"])
def test_a_flag_need_not_be_a_plain_boolean(flag):
    def declared(**attributes):
        x = cp.Variable(2, **attributes)
        model = CVXPY.model(cp.Problem(cp.Minimize(cp.sum(x))), integers=True)
        return model.variables[1][2:], model.integers

    for attribute in ("nonneg", "nonpos", "integer", "boolean"):
        assert declared(**{attribute: flag}) == declared(**{attribute: bool(flag)})


def test_indices_that_do_not_fit_are_refused():
    with pytest.raises(InputError, match="integer of the variable 'x'"):
        exactlp.solve(cp.Problem(cp.Minimize(cp.sum(cp.Variable(3, name="x", integer=[0, 2])))), relax=True)
