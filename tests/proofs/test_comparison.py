import pytest

import exactlp

TEXT = "Parameters\n p in [0, 1]\nMinimize\n c: (1 + 2 p) x + y\nSubject To\n r: (3 + p) x + y >= (-4 + 3 p)\nEnd\n"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[0, 1]", "[0, 2]", "parameter 'p' has the range"),
        ("2 p", "5 p", "slope in the cost for 'x' 2 in the proof, and 5 in"),
        ("(3 + p) x", "3 x", "slope for 'r' for 'x' 1 in the proof, and 0 in"),
        ("3 p", "4 p", "slope in the lower side for 'r'"),
        (" p", " q", "only the proof has the parameter 'p'"),
    ],
)
def test_another_parameter_is_another_problem(written, old, new, words):
    proof = exactlp.verify(written("m.lp", TEXT), [0, 0]).proof
    assert exactlp.check(proof, written("same.lp", TEXT)).valid
    assert words in exactlp.check(proof, written("other.lp", TEXT.replace(old, new))).error
