import pytest

from exactlp import InputError
from exactlp.formats.patterns import names_asked

NAMES = ["x[1,b]", "x[1,a]", "x[2,a]", "x1", "Generator_p(0,gas)#3", "Generator_p_nom(gas)#1", "x*", "a.b", "a\nb"]


@pytest.mark.parametrize(
    ("asked", "taken"),
    [
        ("x[1,*]", ["x[1,b]", "x[1,a]"]),
        ("x[?,a]", ["x[1,a]", "x[2,a]"]),
        ("Generator_p(*", ["Generator_p(0,gas)#3"]),
        ("*gas)*", ["Generator_p(0,gas)#3", "Generator_p_nom(gas)#1"]),
        ("x*", ["x*"]),
        ("a.*", ["a.b"]),
        ("a?b", ["a.b", "a\nb"]),
        (["x1", "x?", "x1"], ["x1", "x*"]),
        ("*", NAMES),
    ],
)
def test_a_name_is_taken_literally_and_otherwise_as_a_pattern(asked, taken):
    assert names_asked(asked, NAMES, "--only", "variable") == taken


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ("x[12]", "--only: the model has no variable 'x[12]'"),
        ("generator_p(*", "--only: the pattern 'generator_p(*' fits no variable; did you mean 'Generator_p"),
        ("x[3,*]", "--only: the pattern 'x[3,*]' fits no variable"),
    ],
)
def test_a_value_that_takes_nothing_is_an_error(asked, cause):
    with pytest.raises(InputError) as error:
        names_asked(["x1", asked], NAMES, "--only", "variable")
    assert error.value.cause.startswith(cause)
