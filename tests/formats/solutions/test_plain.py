"""Points that people and scripts write."""

from pathlib import Path

import openpyxl
import pytest
from flint import fmpq

from exactlp.errors import InputError
from exactlp.formats.models import parse_model, read_model
from exactlp.formats.solutions import parse_solution, read_solution
from exactlp.model.rational import parse_rational

ROOT = Path(__file__).parents[3]
MODEL = parse_model("Minimize\n bread + crème + torte\nSubject To\n bread + crème >= 1\nEnd", "m.lp")


def read(text):
    return parse_solution(text, MODEL, "p")


@pytest.mark.parametrize(
    "text",
    [
        "bread 0.1\ntorte -2.5\n",
        "# a comment\n\ntorte\t-5/2  # another\nbread = 1e-1",
        "Name Value\nbread: 0,1\ntorte -2,5",
        "bread,0.1\ntorte,-2.5",
        "My plan\n\nVariable;Reduced cost;Value\nbread;7;0,1\ntorte;7;-2,5",
        "food,amount\nbread,0.1\ntorte,-2.5",
        ",0\nbread,0.1\ntorte,-2.5",
        "torte,bread\n-2.5,0.1",
        "torte,bread,Remarks\n-2.5,0.1,as planned",
        "TORTE\tBread\n-2.5\t0.1",
        ",torte,bread\n0,-2.5,0.1",
        '{"bread": 0.1, "torte": "-5/2", "cre\\u0300me": 0}',
        '{"verdict": "robust", "reason": null, "point": {"bread": "1/10", "torte": "-5/2"}}',
    ],
)
def test_spellings_of_one_point(text):
    solution = read(text)
    assert solution.point == [fmpq(1, 10), 0, fmpq(-5, 2)] and solution.rounding == [0, 0, 0]
    assert solution.status is solution.objective is solution.basis is None


def test_long_and_wide_tables_agree():
    bakery = read_model(ROOT / "tests/data/solutions/bakery.mps")
    long, wide = (read_solution(ROOT / f"tests/data/tables/bakery-{form}.csv", bakery) for form in ("long", "wide"))
    assert long == wide and long.point[1] == parse_rational("1003.8571")


def test_workbooks_thousands_and_code_pages(tmp_path):
    workbook = openpyxl.Workbook()
    for row in (("Variable", "Value"), ("crème", 1.234), ("torte", 1400)):
        workbook.active.append(row)
    workbook.save(tmp_path / "p.xlsx")
    assert read_solution(tmp_path / "p.xlsx", MODEL).point == [0, fmpq(1234, 1000), 1400]
    (tmp_path / "p.csv").write_text('name,value\ncrème,"1,250.5"\ntorte,"1,400"\n', encoding="cp850")
    assert read_solution(tmp_path / "p.csv", MODEL, encoding="cp850").point == [0, fmpq(2501, 2), 1400]


def test_json_numbers_do_not_pass_through_a_double():
    assert read('{"bread": 0.10000000000000000000001, "torte": 1%s}' % ("0" * 5000)).point[::2] == [
        fmpq(10**22 + 1, 10**23),
        10**5000,
    ]


def test_our_own_results():
    solved = read('{"status": "optimal", "objective": "1/3", "point": {"bread": "1/3"}, "duals": {"c1": "1"}}')
    assert (solved.status, solved.objective, solved.objective_rounding) == ("optimal", fmpq(1, 3), 0)
    infeasible = read('{"status": "infeasible", "objective": null, "point": null}')
    assert (infeasible.status, infeasible.point) == ("infeasible", None)


@pytest.mark.parametrize(
    ("values", "rounding"),
    [
        ("1 2.5 0", "0 0 0"),
        ("0.001 0.002 7", "0 0 0"),
        ("0.001 100 0", "0 0 0"),
        ("123456 654321 7", "0 0 0"),
        ("0.0256 12.0067 0", "5e-5 5e-5 5e-5"),
        ("5.85714 339.943 80", "5e-6 5e-4 5e-5"),
        ("1.23457e-07 3.33333 0", "5e-13 5e-6 0"),
        ("0.3333 1/3 0.6667", "5e-5 0 5e-5"),
    ],
)
def test_precision_is_inferred_from_the_whole_file(values, rounding):
    text = "\n".join(map(" ".join, zip(MODEL.variable_index, values.split())))
    assert read(text).rounding == list(map(parse_rational, rounding.split()))


def test_the_printed_diet_has_four_decimals():
    model = read_model(ROOT / "certificates/stigler.lp")
    assert read_solution(ROOT / "certificates/stigler-printed.sol", model).rounding == [fmpq(1, 20000)] * 20


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("bred 1", 1, "did you mean 'bread'"),
        ("bred,1\ntorte,2", 1, "did you mean 'bread'"),
        ("torte,bred\n1,2", 1, "did you mean 'bread'"),
        ('{"torte": 1,\n"bred": 1}', 2, "did you mean 'bread'"),
        ("bread 1\n\nbread 1", 3, "twice, here and on line 1"),
        ('{"point": {"bread": 1,\n"bread": 2}}', 2, "twice"),
        ("bread 1\ntorte", 2, "name and its value"),
        ("bread 1\ntorte 1 2", 2, "name and its value"),
        ("bread nan", 1, "not a number"),
        ("bread 1e999999999", 1, "limit"),
        ("bread 1,234", 1, "ambiguous"),
        ("bread,1,234", 1, "ambiguous"),
        ("bread;1,234", 1, "ambiguous"),
        ("bread,torte\n1,2\n3,4", 3, "one row of values"),
        ("bread,torte\n1", 2, "cut short"),
        ("name,value", 1, "no values"),
        ("name,value\n,3", 2, "no variable's name"),
        ("name value", 1, "no values"),
        ("# nothing", None, "no values"),
        ('{"bread": 1', 1, "cut short"),
        ('{"bread": NaN}', 1, "not a number"),
        ('{"bread": true}', 1, "a number or a string"),
        ("[1, 2, 3]", 1, "map names"),
        ('{"verdict": "none", "point": null}', 1, "no point"),
        ('{"a":' * 100_000, 1, "nested"),
        ('<?xml version="1.0"?>\n<!DOCTYPE a [<!ENTITY b "c">]><CPLEXSolution>&b;</CPLEXSolution>', 2, "DTD"),
        ("Minimize\n bread\nEnd", 1, "this is a model"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals(text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(text)
    assert (caught.value.file, caught.value.line) == ("p", line)


@pytest.mark.parametrize(
    "text",
    ["name,Value (%)\nx,5", "name,Amount (thousands)\nx,5", "Plan in thousands\nx,y\n1,2", "name value(%)\nx 5"],
)
def test_a_unit_that_scales_the_values_is_refused(text):
    model = parse_model("Minimize\n x + y\nSubject To\n x + y >= 1\nEnd", "m.lp")
    with pytest.raises(InputError):
        parse_solution(text, model)
    assert parse_solution("name,Value (t)\nx,5", model).point == [5, 0]


def test_miplib_claims_infeasibility():
    model = parse_model("Minimize\n x\nSubject To\n x >= 1\nEnd", "m.lp")
    solution = parse_solution("# instance m\n=infeas=\n", model)
    assert (solution.status, solution.point) == ("infeasible", None)
    with pytest.raises(InputError, match="no point") as caught:
        parse_solution("=infeas=\nx 1\n", model)
    assert caught.value.line == 2
