import copy
import math
import pickle
from fractions import Fraction

import highspy
import numpy as np
import pulp
import pytest
import scipy.sparse
import sympy

from exactlp.api.problem import Problem, model_of, read
from exactlp.errors import InputError

GENERAL = """
Maximize
 obj: x1 + [1, 2] x2 + 2/3 y1 + 0.1
Subject To
 r1: x1 + x2 - y1 = [3, 4]
 r2: 0.1 x2 <= 5
 r3: x1 + [0, 1] y1 <= 6
Bounds
 x1 <= 9
 -1 <= x2
 y1 free
End
"""


def general(**changes):
    arguments = {
        "c": [1, (1, 2)],
        "d": ["2/3"],
        "A": np.ones((1, 2)),
        "B": [[-1]],
        "b": ["[3, 4]"],
        "C": scipy.sparse.csr_array([[0, 0.1], [1, 0]]),
        "D": [[0], [(0, 1)]],
        "a": [5, 6],
        "bounds": [(0, 9), (-1, None)],
        "maximize": True,
        "constant": 0.1,
    }
    return Problem(**arguments | changes)


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "general.lp"
    path.write_text(GENERAL)
    return path


def test_the_general_form_equals_its_file(file):
    problem = general()
    assert problem == read(file) == read(str(file))
    assert hash(problem) == hash(read(file))
    assert (problem.variables, problem.rows) == (("x1", "x2", "y1"), ("r1", "r2", "r3"))
    assert problem not in (general(a=[5, 7]), general(maximize=False), general(rows=["a", "b", "c"]), "text")


def test_a_matrix_that_is_left_out_is_zero():
    assert general(B=None, C=None) == general(B=[[0]], C=np.zeros((2, 2)))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"b": None}, "A is given without b"),
        ({"C": None, "D": None}, "a is given without C or D"),
        ({"d": None}, r"B\[0\] has length 1, and needs length 0"),
        ({"a": [5]}, "a has length 1.*each row of C"),
        ({"b": [math.inf]}, r"b\[0\]: infinity"),
        ({"D": [[0], [(1, 0)]]}, r"D\[1\]\[0\]: .*reversed"),
        ({"constant": (0, 1)}, "constant: one number"),
        ({"variables": ["p", "q"]}, "variables has 2 names, and needs 3"),
        ({"variables": "pqr"}, "variables: a list"),
        ({"variables": ["p", "q", "p"]}, "'p' is used twice"),
        ({"rows": ["p", "", "r"]}, r"rows\[1\]"),
        ({"rows": [1, 2, 3]}, r"rows\[0\]"),
        ({"c": "model.lp"}, "use exactlp.read"),
        ({"c": {"x1": 1}}, "c: a list"),
    ],
)
def test_errors_say_which_argument(changes, message):
    with pytest.raises(InputError, match=message):
        general(**changes)


@pytest.mark.parametrize("name", ["p.lp", "p.mps", "p.lp.gz", "p.mps.gz"])
@pytest.mark.parametrize(
    "changes", [{}, {"a": [math.inf, 6], "variables": ["a b", "é", "2x"], "rows": ["objective", "end", "<="]}]
)
def test_writing_loses_nothing(tmp_path, name, changes):
    general(**changes).write(tmp_path / name)
    assert read(tmp_path / name) == general(**changes)


def test_widen_gives_a_new_problem(file, tmp_path):
    plain = Problem([10], [[0.5]], [4])
    assert plain.widen(cost="10%", matrix=0.1, rhs=Fraction(1, 2)) == Problem([(9, 11)], [[(0.4, 0.6)]], [(3.5, 4.5)])
    assert plain == Problem([10], [[0.5]], [4]) != plain.widen(rhs="free")
    assert general().widen(matrix="1%", keep_integers=True) == general(C=[[0, (0.099, 0.101)], [1, 0]])
    table = tmp_path / "entries.csv"
    table.write_text("row,column,lower,upper\nr1,y1,-2,-1\n")
    assert read(file, cost=1, intervals=table) == general(B=[[(-2, -1)]]).widen(cost="1")


@pytest.mark.parametrize("widths", [{"cost": -1}, {"cost": True}, {"rhs": math.nan}, {"intervals": {"r1": 1}}])
def test_bad_widths(widths):
    with pytest.raises(InputError, match=next(iter(widths))):
        general().widen(**widths)


def test_it_is_immutable_and_can_be_copied():
    problem = general()
    with pytest.raises(AttributeError):
        problem.rows = ()
    with pytest.raises(AttributeError):
        del problem._model
    assert pickle.loads(pickle.dumps(problem)) == copy.deepcopy(problem) == problem


def test_the_public_surface():
    names = {name for name in dir(Problem) if not name.startswith("_")}
    assert names == {
        *("from_cvxpy", "from_gurobi", "from_highs", "from_pulp", "from_pyomo", "from_sympy"),
        *("from_cobra", "from_linopy", "from_ortools", "from_scip"),
        *("parameters", "rows", "variables", "widen", "write"),
    }


def test_display():
    assert repr(general()) == "<Problem: maximize, 3 variables, 3 rows, interval data>"
    assert "r3: x1 + [0, 1] y1 <= 6" in str(general())
    assert "free" in repr(general().widen(rhs="free"))
    lines = str(Problem([3**500] * 60, np.eye(60), [1] * 60)).splitlines()
    assert (len(lines), max(map(len, lines))) == (24, 120)
    assert lines[-1].endswith("more lines")


def test_names_stay_text_in_a_notebook():
    page = general(variables=["<img/src=x>", "a&b", "</pre>"])._repr_html_()
    assert "<img" not in page and "a&amp;b" in page
    assert page.count("</pre>") == 1


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_every_source_gives_the_same_problem(tmp_path):
    expected = Problem([0.1], C=[[3]], a=[2], variables=["x"], rows=["cap"])
    highs = highspy.Highs()
    highs.silent()
    x = highs.addIntegral(obj=0.1, name="x")
    highs.addConstr(3 * x <= 2, name="cap")
    modelled, x = pulp.LpProblem(), pulp.LpVariable("x", 0, cat="Integer")
    modelled += 0.1 * x
    modelled += 3 * x <= 2, "cap"
    modelled.writeLP(str(tmp_path / "pulp.lp"))
    x = sympy.Symbol("x", nonnegative=True)
    assert Problem.from_sympy(0.1 * x, {"cap": 3 * x <= 2}) == expected
    assert Problem.from_highs(highs, relax=True) == Problem.from_pulp(modelled, relax=True) == expected
    for source in (highs, modelled, tmp_path / "pulp.lp"):
        assert Problem._wrap(model_of(source, cost="5%", relax=True)) == expected.widen(cost="5%")
        with pytest.raises(InputError, match="relax"):
            model_of(source)


def test_what_is_no_source_is_refused(tmp_path):
    with pytest.raises(InputError, match="not a value of type list"):
        model_of([1, 2])
    with pytest.raises(InputError, match="path of a file"):
        read(0)
    with pytest.raises(InputError, match="absent.lp"):
        read(tmp_path / "absent.lp")
