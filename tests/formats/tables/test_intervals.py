from pathlib import Path

import pytest

from exactlp.errors import InputError
from exactlp.formats.loading import apply_uncertainty
from exactlp.formats.models import read_model
from exactlp.formats.tables.intervals import parse_intervals
from exactlp.model.interval import parse_interval as interval

DATA = Path(__file__).parents[2] / "data"
BAKERY = read_model(DATA / "solutions" / "bakery.mps")
HEADER = "row,column,lower,upper\n"


def test_the_table_overrides_the_flags():
    table = DATA / "tables" / "bakery-intervals.csv"
    model = apply_uncertainty(BAKERY, cost="1", matrix="50%", rhs="FREE", intervals=table)
    oven, blend, _, orders = model.rows
    assert [v.cost for v in model.variables[:2]] == [interval("[4.5, 5.5]"), interval("[3, 5]")]
    assert (oven.terms[0], oven.terms[2]) == (interval("[1.5, 4.5]"), interval("[1.75, 2.25]"))
    assert orders.terms[4] == interval("[-0.5, 0.5]") and 4 not in BAKERY.rows[3].terms
    assert (oven.lower, oven.upper) == (None, interval("[38, 1042.5]"))
    assert (blend.lower, blend.upper) == (interval("[-2.5, -1.5]"), interval("3"))
    assert model.free_rhs == {2, 3}


def test_columns_in_any_order_an_equation_and_a_zero():
    model = parse_intervals("Upper;Lower;Note;Column;Row\n16,5;15;why;;labour\n0;0;;bread;labour", BAKERY)
    labour = model.rows[2]
    assert labour.lower == labour.upper == interval("[15, 16.5]") and 0 not in labour.terms
    assert model.free_rhs is None


@pytest.mark.parametrize(
    ("body", "line", "cause"),
    [
        ("ovem,bread,1,2", 2, "did you mean 'oven'"),
        ("oven,bred,1,2", 2, "did you mean 'bread'"),
        ("oven,rhs,1,2", 2, "leave the column empty"),
        ("oven,bread,2,1", 2, "reversed"),
        ("oven,bread,1,", 2, "missing"),
        ("oven,,1,2\n\noven,<=,1,2", 4, "twice, here and on line 2"),
        ("profit,bread,1,2\nobjective,bread,1,2", 3, "twice"),
        ("blend,,1,2", 2, "ranged"),
        ("blend,>=,1,2\nblend,<=,1,2", 3, "now equal"),
        ("oven,>=,1,2", 2, "no >= side"),
        ("labour,<=,1,2", 2, "no <= side"),
        ("profit,,1,2", 2, "objective has no right-hand side"),
        ("", 1, "no entries"),
    ],
)
def test_refusals(body, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse_intervals(HEADER + body, BAKERY, "i.csv")
    assert (caught.value.file, caught.value.line) == ("i.csv", line)


def test_a_bad_flag_is_named():
    with pytest.raises(InputError, match="--rhs.*'free'"):
        apply_uncertainty(BAKERY, rhs="fre")
