import re

import pytest
from flint import fmpq

import exactlp
from exactlp.model.rational import parse_rational, readable
from exactlp.results.display import apart, exactly, label, listed, quoted


@pytest.mark.parametrize("name", ["x", "flow[3,4]", "Größe", "変数"])
def test_one_word_stands_bare_in_a_cell(name):
    assert (label(name), quoted(name)) == (name, f'"{name}"')


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("a b", '"a b"'),
        ('a"', r'"a\""'),
        ("a\\", r'"a\\"'),
        ("a\nb", r'"a\nb"'),
        ("a\u201d", r'"a\u201d"'),
        ("a\u3164b", r'"a\u3164b"'),
        ("a\u202eb", r'"a\u202eb"'),
    ],
)
def test_a_name_that_could_mislead_is_quoted_and_escaped(name, shown):
    assert label(name) == quoted(name) == shown


def test_lists():
    assert [listed("abcd"[:n], 3) for n in range(5)] == ["", "a", "a and b", "a, b and c", "a, b, c and 1 more"]


@pytest.mark.parametrize(
    ("value", "cell", "answer"),
    [
        ("27/7", "27/7 (~3.857143)", "27/7 (~3.85714285714)"),
        ("-406659/875", "~-464.7531", "-406659/875 (~-464.753142857)"),
        ("686440/785471", "~0.8739215", "~0.873921506968"),
        ("374.999999997", "374.999999997", "374.999999997"),
        ("21915277.518279143", "~21915278", "~21915277.5183"),
    ],
)
def test_a_long_fraction_is_a_decimal(value, cell, answer):
    assert (readable(parse_rational(value)), exactly(parse_rational(value))) == (cell, answer)


def test_two_numbers_that_differ_never_look_the_same():
    third = fmpq(1, 3)
    assert apart(third, third + fmpq(1, 10**11)) == ("~0.333333333333", "~0.333333333343")
    assert apart(fmpq(0), third) == ("0", "~0.3333333") and apart(third, third) == ("~0.3333333",) * 2


def test_no_answer_or_report_has_a_long_fraction_and_the_json_keeps_it(certificates):
    result = exactlp.verify(certificates / "stigler.lp", matrix="5%", rhs="10%")
    assert len(result.to_dict()["cost"]) > 30
    page = re.sub(r"(?s)<script.*?</script>|<.*?>", " ", exactlp.export(result.proof, "html").text)
    for text in (str(result), page):
        assert all(len(fraction) <= 10 for fraction in re.findall(r"\d+/\d+", text))
