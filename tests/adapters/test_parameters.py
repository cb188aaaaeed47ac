import pytest
import sympy

import exactlp
from exactlp import InputError, InputWarning, Problem

TEXT = """Parameters
 fuel in [0.9, 1.3]
 wear in [-0.05, 0.05]
Minimize
 (2 + 3 fuel) x1 + ([4, 5] + fuel) y1
Subject To
 r1: (1 - wear) x1 + (wear) y1 = (100 + 20 wear)
 r2: x1 + (1 + fuel) y1 <= (2 fuel)
Bounds
 y1 free
End
"""
RANGES = {"fuel": (0.9, 1.3), "wear": "[-0.05, 0.05]"}
SLOPES = {"fuel": {"c": [3], "d": [1], "D": [[1]], "a": [2]}, "wear": {"A": [[-1]], "B": [[1]], "b": [20]}}
x, y, fuel, wear = sympy.Symbol("x1", nonnegative=True), *sympy.symbols("y1 fuel wear")


@pytest.fixture
def stated(written):
    return exactlp.read(written("stated.lp", TEXT))


def from_arrays(parameters=RANGES, slopes=SLOPES):
    return Problem([2], [[1]], [100], d=[(4, 5)], C=[[1]], D=[[1]], a=[0], parameters=parameters, slopes=slopes)


def test_slope_arrays(stated):
    assert from_arrays() == stated
    assert repr(stated) == "<Problem: minimize, 2 variables, 2 rows, 2 parameters, interval data>"


def test_sympy_symbols(stated):
    objective = (2 + 3 * fuel) * x + (sympy.AccumBounds(4, 5)) * y + fuel * y
    rules = [sympy.Eq((1 - wear) * x + wear * y, 100 + 20 * wear), x + y <= fuel * (2 - y)]
    assert Problem.from_sympy(objective, rules, parameters={fuel: RANGES["fuel"], "wear": RANGES["wear"]}) == stated


def test_a_sympy_interval_in_several_coefficients_ties_them():
    tied = Problem.from_sympy(fuel * (x + y), [fuel * x + y >= 1], intervals={fuel: (1, 2)})
    assert tied == Problem.from_sympy(fuel * (x + y), [fuel * x + y >= 1], parameters={fuel: (1, 2)})
    assert tied.parameters == ("fuel",)


def test_new_ranges_for_a_problem_or_a_file(stated, written):
    expected = from_arrays(RANGES | {"fuel": (0.99, 1.21)})
    assert stated.widen(parameters={"fuel": "10%"}) == expected
    assert exactlp.read(written("a.lp", TEXT), parameters={fuel: (0.99, 1.21)}) == expected
    with pytest.raises(InputError, match="no parameter 'feul'; did you mean 'fuel'"):
        stated.widen(parameters={"feul": "10%"})
    with pytest.raises(InputError, match="path of a table.*, or a map"):
        stated.widen(parameters=[("fuel", "10%")])


def test_a_range_of_one_value_is_that_value(stated):
    fixed = stated.widen(parameters={"fuel": (1, 1)})
    assert fixed.parameters == ("wear",) and fixed._model.variables[0].cost == (5, 5)


def test_an_unused_parameter_gets_a_warning():
    with pytest.warns(InputWarning, match="'rain' is never used"):
        assert from_arrays(RANGES | {"rain": (0, 1)}) == from_arrays()


@pytest.mark.parametrize(
    ("parameters", "slopes", "cause"),
    [
        ({"fuel": (2, 1)}, {}, "range of fuel: .*reversed"),
        ({"fuel": "5%"}, {}, "percentage needs a value"),
        ({"fuel": (0, float("inf"))}, {}, "finite"),
        ({"fuel": (0, 1), fuel: (0, 1)}, {}, "'fuel' is given twice"),
        ({"x1": (0, 1)}, {"x1": {"c": [1]}}, "also the name of a variable"),
        (RANGES, {"feul": {}}, "'feul' has no range"),
        (RANGES, {"fuel": [1]}, "a map such as"),
        (RANGES, {"fuel": {"cost": [1]}}, "'cost' is not one of c, d"),
        (RANGES, {"fuel": {"c": [1, 2]}}, r"slopes\['fuel'\]\['c'\] has length 2"),
        (RANGES, {"fuel": {"A": [[1], [2]]}}, "has 2 rows, and needs 1"),
        (RANGES, {"fuel": {"c": [(1, 2)]}}, "one number is needed"),
    ],
)
def test_bad_slopes_and_ranges(parameters, slopes, cause):
    with pytest.raises(InputError, match=cause):
        from_arrays(parameters, slopes)


@pytest.mark.parametrize(
    ("objective", "cause"),
    [
        (fuel * wear * x, "product of the parameters fuel and wear"),
        (fuel**2 * x + wear * y, "product of the parameters fuel and fuel"),
        (x / fuel + wear * y, "divides by a parameter"),
        (fuel * x + sympy.Symbol("waer") * 2, "'wear' is not in the problem; did you mean 'waer'"),
    ],
)
def test_bad_sympy(objective, cause):
    with pytest.raises(InputError, match=cause):
        Problem.from_sympy(objective, [], parameters=RANGES)
