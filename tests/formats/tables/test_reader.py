import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactlp.errors import InputError
from exactlp.formats.tables.reader import keyword, parse_table
from exactlp.model.interval import parse_interval


def read(text):
    table = parse_table(text, "t.csv", lambda cells: list(map(keyword, cells)) == ["name", "value"], "name, value")
    rows = ((table.cells(record), record.line) for record in table.body)
    return {name: table.numerals.interval(value, line) for (name, value), line in rows}


@pytest.mark.parametrize(
    "text",
    [
        "name,value\na,2.5\nb,1.234\n",
        "NAME;Value (kg)\na;2,5\nb;1,234",
        "name;value\na;2.5\nb;1.234",
        "name\tvalue\na\t2,5\nb\t1,234\n",
        "sep=|\nname|value\na|5/2\nb|1234e-3\n",
        'My plan, revised; final\n,,\n\n"name" , "value",,\n\n a ,"2,5",\n,\nb,"1,234"\n',
    ],
)
def test_spellings_of_one_table(text):
    assert read(text) == {"a": parse_interval("2.5"), "b": parse_interval("1.234")}


@pytest.mark.parametrize("cell", ["[1.5, 2.5]", "[1.5,2.5]", "[1,5; 2,5]", "[1,5, 2,5]", "2 ± 0,5", "2 +/- 25%"])
def test_intervals(cell):
    assert read(f"name;value\na;{cell}") == read(f'name,value\na,"{cell}"') == {"a": parse_interval("[1.5, 2.5]")}


def test_brackets_hold_an_unquoted_cell_together():
    assert read("name,value\nx[1,2],[3, 4]") == {"x[1,2]": parse_interval("[3, 4]")}


@pytest.mark.parametrize("cell", ["1,234.5", "1.234,5", "1 234,5", "1'234.5"])
def test_groups_that_cannot_be_misread(cell):
    assert read(f"name;value\na;{cell}") == {"a": parse_interval("1234.5")}


@pytest.mark.parametrize(
    ("cell", "other"), [("1,400", "1,250.5"), ("1,400", "1,250,000"), ("1.400", "1.250,5"), ("1.400", "1.250.000")]
)
def test_another_cell_shows_the_thousands_separator(cell, other):
    assert read(f"name;value\na;{cell}\nb;{other}")["a"] == parse_interval("1400")


def test_remarks_without_a_heading():
    assert read("name,value,\na,1,per kg\nb,2,") == read("name,value\na,1\nb,2")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("name;value\na;1,400\nb;1,250.5\nc;2,5", 2, "ambiguous"),
        ("name,value\n100.200.300,1.400", 2, "ambiguous"),
        ("name,value,\na,1,400", 2, "ambiguous"),
        ('name,value\na,"1,234"', 2, "ambiguous.*thousands"),
        ('name,value\na,2.5\nb,"1,234"', 3, "ambiguous"),
        ("name,value\na,1,234", 2, "ambiguous"),
        ("name;value\na;1,234", 2, "ambiguous"),
        ("name;value\na;1.234", 2, "ambiguous"),
        ("name\tvalue\na\t2,5\nb\t1.234", 3, "ambiguous"),
        ("name;value\na;1,23,4", 2, "not a number"),
        ('name,value\n"a\nb",1\nc', 4, "cut short"),
        ('name,value\na,"1', 2, "nothing closes it"),
        ("name,value\na,[2, 1]", 2, "reversed"),
        ("a,1\nname,value\nb,2", 1, "above the header"),
        ("", 1, "no header"),
    ],
)
def test_refusals(text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(text)
    assert (caught.value.file, caught.value.line) == ("t.csv", line)


@given(st.lists(st.text('ab,;\t"\n ', max_size=6).map("<{}>".format), unique=True), st.sampled_from(",;\t"))
def test_quoting_agrees_with_the_csv_module(names, delimiter):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator="\n").writerows([("name", "value"), *((n, 1) for n in names)])
    assert list(read(out.getvalue())) == names
