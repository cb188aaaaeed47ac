from fractions import Fraction
from pathlib import Path

import pytest

import exactlp
from exactlp.errors import InputError, InputWarning

pd = pytest.importorskip("pandas")
pytestmark = pytest.mark.filterwarnings("error")

ROOT = Path(__file__).parents[2]
BAKERY = exactlp.read(ROOT / "tests" / "data" / "solutions" / "bakery.mps")


def widths(values, **options):
    return pd.DataFrame({"row": "oven", "column": ["bread", None], "width": values}, **options)


@pytest.mark.parametrize("dtype", ["float64", "float32", "Float32", "category", "object", "string"])
def test_each_column_keeps_its_precision(written, dtype):
    frame = widths([0.1, 1.234]).astype({"width": "float32" if dtype == "category" else dtype}).astype({"width": dtype})
    table = written("t.csv", "row,column,width\noven,bread,0.1\noven,,1.234")
    assert BAKERY.widen(intervals=frame) == BAKERY.widen(intervals=table)


def test_large_integers_beside_floats_and_fractions(written):
    frame = pd.DataFrame(
        {"row": ["oven"], "column": [pd.NA], "lower": [Fraction(1, 3)], "upper": [2**53 + 1], "x": 0.5}
    )
    table = written("t.csv", f"row,column,lower,upper\noven,,1/3,{2**53 + 1}")
    assert BAKERY.widen(intervals=frame) == BAKERY.widen(intervals=table)


def test_names_that_pandas_made_floats():
    problem = exactlp.Problem([1], C=[[1]], a=[4], variables=["7"], rows=["1"])
    frame = pd.DataFrame({"row": 1, "column": [7, None], "width": 1})
    assert problem.widen(intervals=frame) == problem.widen(matrix=1, rhs=1)


def test_an_index_and_units(written):
    frame = pd.DataFrame({"parameter": "heat", "row": "oven", "column": ["*", ""], "Change (%)": [5, -2]})
    wanted = BAKERY.widen(parameters=written("t.csv", "parameter,row,column,change\nheat,oven,*,5%\nheat,oven,,-2%"))
    for same in (frame, frame.set_index(["row", "column"]), frame.set_index("row", drop=False), frame.set_axis([4, 9])):
        assert BAKERY.widen(parameters=same) == wanted


@pytest.mark.parametrize("engine", ["openpyxl", "xlsxwriter"])
def test_a_workbook_with_the_merged_index_of_pandas(tmp_path, engine):
    pytest.importorskip(engine)
    frame = pd.DataFrame({"row": ["oven", "labour"], "column": "bread", "width": [1, 2]}).set_index(["column", "row"])
    frame.to_excel(tmp_path / "t.xlsx", engine=engine)
    assert BAKERY.widen(intervals=tmp_path / "t.xlsx") == BAKERY.widen(intervals=frame)


@pytest.mark.parametrize("index", [None, 0])
@pytest.mark.parametrize(("name", "build"), [("example2", exactlp.transportation), ("stigler", exactlp.diet)])
def test_the_applications(name, build, index):
    path = ROOT / "certificates" / f"{name}.csv"
    assert build(pd.read_csv(path, index_col=index)) == build(path)


def test_intervals_as_objects(written):
    frame = pd.DataFrame({"b": [(1.5, 2), pd.Interval(3, 4)], "supply": [5, None]}, index=["a", "demand"])
    table = written("t.csv", ",b,supply\na,[1.5; 2],5\ndemand,[3; 4],")
    assert exactlp.transportation(frame) == exactlp.transportation(table)


@pytest.mark.parametrize(
    ("frame", "cause"),
    [
        (widths([1, "wide"], index=["a", "b"]), "^intervals: in the frame's row 'b', .*'wide' is not a number"),
        (widths([1, None], index=[10, 20]), "row 20, a number is missing"),
        (widths([1, float("inf")], index=[0, 0]), r"row 0 \(position 1\), .*not a number"),
        (widths([True, False]), "row 0, .*'True' is not a number"),
        (widths([1, 2]).assign(column="bread"), "row 1, this entry is given twice, here and on the frame's row 0"),
        (widths([1, 2]).drop(columns="width"), "the frame's columns are 'row', 'column'"),
        (widths([1, 2])[:0], "no entries"),
        (pd.DataFrame(), "columns are none"),
        ([["oven", "bread", 1]], "a pandas DataFrame is needed, not a value of type list"),
    ],
)
def test_errors_name_the_row(frame, cause):
    with pytest.raises(InputError, match=cause):
        BAKERY.widen(intervals=frame)


def test_so_do_warnings_and_the_applications():
    frame = pd.DataFrame({"parameter": "heat", "row": "oven", "column": "bread", "change": 0}, index=["first"])
    with pytest.warns(InputWarning, match="^parameters: in the frame's row 'first', .*never used"):
        BAKERY.widen(parameters=frame)
    with pytest.raises(InputError, match="^costs: in the frame's row 'a', '1x' is not a number"):
        exactlp.transportation(pd.DataFrame({"b": ["1x", 2], "supply": [2, None]}, index=["a", "demand"]))
