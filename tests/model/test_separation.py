import pytest

import exactlp


def tied(parameters, slopes, **names):
    return exactlp.Problem([1, 3], C=[[-1, -1], [1, 0]], a=[-1, 5], parameters=parameters, slopes=slopes, **names)


@pytest.mark.parametrize(
    ("slopes", "names"),
    [
        ({"p": {"c": [1, 0]}}, {"variables": ["parameter p", "y"]}),
        ({"p in r2": {"c": [1, 0]}, "p": {"a": [0, 1]}}, {}),
        ({"p in q": {"a": [0, 1]}, "p": {"C": [[0, 1], [0, 0]]}}, {"rows": ["q in r", "r"]}),
    ],
)
def test_generated_names_that_clash_stop_only_find(slopes, names):
    problem = tied(dict.fromkeys(slopes, (0, 0.1)), slopes, **names)
    with pytest.raises(exactlp.InputError, match="the name 'parameter p.* is in use"):
        exactlp.find(problem)
    assert exactlp.verify(problem).verdict == exactlp.verify(problem, [1 + 1e-12, 0], snap=True).verdict == "robust"


@pytest.mark.parametrize("names", [["tie 0", "scale"], ["x", "move x"], ["gain", "row gain"], ["x", "rival x"]])
def test_the_other_generated_names_have_a_prefix_and_cannot_clash(names):
    slopes = {"p": {"c": [1, 1], "C": [[0, 1], [1, 0]]}}
    problem = tied({"p": (0, 0.1)}, slopes, variables=names, rows=names)
    assert exactlp.verify(problem, [1, 0]).verdict == "robust"
    assert exactlp.regret(problem, [2, 0]).proof is not None
