import pytest

from exactlp.results.display import label, listed, quoted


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
