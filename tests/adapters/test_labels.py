from fractions import Fraction

import numpy as np
import pytest

import exactlp
from exactlp import InputError, Problem

pd = pytest.importorskip("pandas")

FOODS, NEEDS = ["rice", "beans", "kale"], ["protein", "iron"]
c = pd.Series([1, 3, 0.1], FOODS)
A = pd.DataFrame([[7, 21, 2], [1, 5, 9]], NEEDS, FOODS)
b = pd.Series([56, 14], NEEDS)
BOUNDS = pd.DataFrame({"lower": [0, 1, 0], "upper": [9, 8, np.inf]}, FOODS)
PLAIN = Problem([1, 3, 0.1], A.to_numpy(), [56, 14], bounds=BOUNDS.to_numpy(), variables=FOODS, rows=NEEDS)


def test_labels_align_and_name():
    assert Problem(c, A.iloc[:, ::-1], b[::-1], bounds=BOUNDS.iloc[::-1, ::-1]) == PLAIN
    assert Problem(c.to_frame().T, A, b[::-1].to_frame(), bounds=BOUNDS) == PLAIN
    rows = [A.loc["protein"][::-1], A.loc["iron"]]
    assert Problem(c, rows, [56, 14], bounds=BOUNDS, rows=NEEDS) == PLAIN


def test_given_names_set_the_order_or_rename():
    assert Problem([1, 3, 0.1], A.iloc[::-1, ::-1], b, bounds=BOUNDS, variables=FOODS, rows=NEEDS) == PLAIN
    assert Problem(c, A[FOODS[::-1]], b, variables=["u", "v", "w"])._model.rows == PLAIN._model.rows


def test_intervals_and_slopes_align():
    costs = pd.DataFrame({"upper": c + 1, "lower": c})
    problem = Problem(costs, parameters={"p": (0, 1)}, slopes={"p": {"c": pd.Series([5, 0, 0], FOODS[::-1])}})
    assert problem._model.variables[1].cost == (3, 4) and problem._model.parameters[0].cost == {2: 5}


def test_the_default_index_goes_by_position_unless_it_was_shuffled():
    plain = Problem([1, 3], [[4, 5]], [6])
    assert Problem(pd.Series([1, 3]), pd.DataFrame([[4, 5]]), pd.Series([6])) == plain
    assert Problem(pd.Series([1, 3]), pd.DataFrame([[4, 5]])[[1, 0]], [6]) == plain


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"b": b.rename({"iron": "irons"})}, "'irons' is in b, but not in A; did you mean 'iron'"),
        ({"A": A[FOODS[:2]]}, "'kale' is in c, but not in the columns of A"),
        ({"A": A[["rice", "rice", "kale"]]}, "'rice' is in the columns of A twice"),
        ({"A": A[FOODS[::-1]], "bounds": [(0, 1)] * 3}, "none on bounds, so its order is unclear"),
        ({"variables": ["rice", "beans", "leek"]}, "'kale' is in c, but not in the variables"),
    ],
)
def test_mismatches(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Problem(**{"c": c, "A": A, "b": b} | arguments)


def test_linprog_aligns():
    expected = exactlp.linprog(c.to_numpy(), A_eq=A.to_numpy(), b_eq=b.to_numpy(), bounds=BOUNDS.to_numpy())
    bounds = BOUNDS.replace(np.inf, np.nan)[::-1]
    assert list(exactlp.linprog(c, A_eq=A.iloc[::-1, ::-1], b_eq=b, bounds=bounds).x) == list(expected.x)


def test_points_align():
    point = pd.Series(exactlp.solve(PLAIN).point)[::-1]
    for given in (point, point.to_frame("amount"), point.to_frame().T, pd.Series(list(point[::-1]))):
        assert exactlp.audit(PLAIN, given).verdict == "exact"
    with pytest.raises(InputError, match="no variable 'leek'"):
        exactlp.audit(PLAIN, point.rename({"kale": "leek"}))
    with pytest.raises(InputError, match="'rice' is used twice"):
        exactlp.audit(PLAIN, point.rename({"kale": "rice"}))


def test_a_table_of_shipments_is_a_point():
    problem = exactlp.transportation([[1, 3], [None, 1]], [5, 4], [3, 6], sources=["P", "Q"], destinations=["u", "v"])
    plan = pd.DataFrame([[4, np.nan], [2, 3]], ["Q", "P"], ["v", "u"])
    assert exactlp.audit(problem, plan).verdict == exactlp.audit(problem, plan.stack().dropna()).verdict == "exact"


def test_aligning_does_not_use_up_an_iterator():
    bounds = zip(BOUNDS.lower, BOUNDS.upper)
    assert Problem(iter(c), A, iter(b), bounds=bounds, variables=iter(FOODS), rows=NEEDS) == PLAIN


LOWER, UPPER = BOUNDS["lower"], BOUNDS["upper"]


@pytest.mark.parametrize(
    "bounds",
    [
        (LOWER[::-1], UPPER),
        pd.Series(list(zip(LOWER, UPPER)), FOODS)[::-1],
        BOUNDS.iloc[::-1, ::-1].T,
        BOUNDS.iloc[:, ::-1].set_axis(["Upper bound", "lower_bound"], axis=1),
        BOUNDS.iloc[:, ::-1].set_axis(["max_load", "min_load"], axis=1),
        [BOUNDS.loc[food][::-1] for food in FOODS],
        (LOWER.reset_index(drop=True), UPPER.reset_index(drop=True)),
    ],
)
def test_labelled_bounds_of_every_shape(bounds):
    assert Problem(c, A, b, bounds=bounds) == PLAIN
    assert list(exactlp.linprog(c * [-1, 1, 1], bounds=bounds).x) == [9, 1, 0]


def test_variables_whose_names_hold_high_and_low_are_no_ends():
    costs = pd.DataFrame({"high_grade": [1], "low_grade": [2]})
    assert Problem(costs) == Problem([1, 2], variables=["high_grade", "low_grade"])


def test_labelled_bounds_of_two_variables_are_not_one_pair():
    two, most = c[:2], pd.Series({"beans": 3, "rice": 5})
    assert list(exactlp.linprog(-two, bounds=(0, most)).x) == [5, 3]
    assert list(exactlp.linprog(-two, bounds=(most - 1, most)).x) == [5, 3]
    assert list(exactlp.linprog(two, bounds=(most, None)).x) == [5, 3]
    assert Problem(two, bounds=pd.Series({"ub": 5, "lb": 1})) == Problem(two, bounds=pd.Series([1, 5]))
    for call in (Problem, exactlp.linprog):
        with pytest.raises(InputError, match="a pair .* under each label"):
            call(two, bounds=most)
        with pytest.raises(InputError, match="'rice' is in c, but not in bounds"):
            call(two, bounds=pd.Series({"beans": (0, 5)}))


@pytest.mark.parametrize(
    "pair",
    [
        pd.Series({"a": 1, "b": 5}),
        pd.Series({"max_load": 5, "min_load": 1}),
        pd.Series({"to": 5, "from": 1}),
        pd.Series([1, 1, 5, 5]).quantile([0.25, 0.75]),
        pd.Series({"all": (1, 5)}),
    ],
)
def test_one_labelled_pair_for_all_variables(pair):
    for costs in (c, list(c)):
        assert Problem(costs, bounds=pair) == Problem(costs, bounds=(1, 5))
    assert list(exactlp.linprog([1, -1, 1], bounds=pair).x) == [1, 5, 1]
    with pytest.raises(InputError, match="a pair .* under each label"):
        Problem(c, bounds=pd.Series({"rice": 1, "beans": 5}))


def test_two_series_of_two_are_not_transposed():
    two, frame = c[:2], pd.DataFrame({"a": [1, 2], "b": [5, 6]}, index=FOODS[:2])
    rows, columns = [frame.iloc[0], frame.iloc[1]], [frame.a, frame.b]
    for bounds in (rows, tuple(rows), columns, tuple(columns)):
        assert Problem(two, bounds=bounds) == Problem(two, bounds=[(1, 5), (2, 6)])
    assert list(exactlp.linprog([-1, -1], bounds=(frame.a, frame.b)).x) == [5, 6]
    assert list(exactlp.linprog([-1, -1], bounds=[pd.Series([1, 5], name="max_load"), pd.Series([2, 6])]).x) == [5, 6]
    with pytest.raises(InputError, match="may be the lower and the upper bounds, or the pairs"):
        Problem([1, 1], bounds=rows)


@pytest.mark.parametrize(
    ("column", "value"),
    [
        (np.array([0.1], "float32"), "0.1"),
        (pd.array([0.1], "Float32"), "0.1"),
        ([2**53 + 1], 2**53 + 1),
        (pd.array([2**53 + 1], "Int64"), 2**53 + 1),
    ],
)
def test_each_column_of_a_frame_keeps_its_dtype(column, value):
    frame, names = pd.DataFrame({"a": column, "b": [0.5]}), ["a", "b"]
    assert Problem(frame, frame, [1]) == Problem([value, 0.5], [[value, 0.5]], [1], variables=names)
    assert exactlp.linprog(frame, bounds=(1, 1)).fun == Fraction(value) + Fraction(1, 2)
    fixed = Problem([1, 1], bounds=[(value, value), (0.5, 0.5)], variables=names)
    assert exactlp.audit(fixed, frame, tolerance=0).verdict == "exact"
    routes = exactlp.transportation(frame, [2], [1, 1])
    assert exactlp.solve(routes).objective == Fraction(value) + Fraction(1, 2)


def test_polars_columns_keep_their_dtypes():
    frame = pytest.importorskip("polars").DataFrame({"a": [2**53 + 1], "b": np.array([0.1], "float32")})
    assert Problem([1, 1], frame, [1]) == Problem([1, 1], [[2**53 + 1, "0.1"]], [1])


def test_xarray_coordinates_are_labels():
    labelled = pytest.importorskip("xarray").DataArray
    bounds = labelled(LOWER[::-1]), labelled(UPPER)
    assert Problem(labelled(c), labelled(A.iloc[:, ::-1]), labelled(b[::-1]), bounds=bounds) == PLAIN
    assert exactlp.audit(Problem(c, bounds=BOUNDS), labelled(LOWER.sort_index())).verdict == "exact"
