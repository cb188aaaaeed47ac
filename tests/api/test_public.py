"""The two promises: programs keep working, and proofs keep checking."""

import inspect
import json
import pickle
import subprocess
import sys
from fractions import Fraction

import pytest

import exactlp
from exactlp import Problem

RUN = "output time_limit exact_only progress"
TREE = f"{RUN} workers scheduler uncertainty"
RELEASED = {  # name: (positional arguments, keyword arguments)
    "read": ("path", "cost matrix rhs keep_integers intervals relax"),
    "verify": ("problem point", f"snap method arithmetic {TREE}"),
    "radius": ("problem point", f"snap precision {TREE}"),
    "find": ("problem", f"all {TREE}"),
    "solve": ("model", f"basis irreducible as_doubles relax {RUN}"),
    "audit": ("model solution", f"tolerance as_doubles relax {RUN}"),
    "check": ("proof problem", "as_doubles uncertainty"),
    "export": ("proof to", "each_system output"),
    "linprog": ("c A_ub b_ub A_eq b_eq bounds method callback options x0 integrality", ""),
    "transportation": ("costs supplies demands", "uncertain_edges sources destinations"),
    "diet": ("contents prices requirements", "foods nutrients at_least"),
    "Problem": ("c A b", "d B C D a bounds maximize constant variables rows"),
}


@pytest.mark.parametrize("name", RELEASED)
def test_released_arguments_remain(name):
    positional, keywords = (names.split() for names in RELEASED[name])
    present = list(inspect.signature(getattr(exactlp, name)).parameters)
    assert present[: len(positional)] == positional and set(keywords) <= set(present)


def test_every_public_name_loads_and_is_documented():
    assert all(getattr(exactlp, name).__doc__ for name in exactlp.__all__)
    assert not hasattr(exactlp, "nothing")


def test_proofs_of_format_1_check(data):
    """These files are never written again."""
    paths = sorted((data / "proofs-1").glob("*.json"))
    kinds = {json.loads(path.read_text())["claim"]["kind"] for path in paths}
    assert kinds == {"robust", "not-robust", "radius", "optimal", "infeasible", "unbounded", "audit", "best", "faces"}
    for path in paths:
        assert exactlp.check(path).valid and exactlp.export(path, "html").text, path.name


def test_proofs_of_format_2_check(data):
    """Nor are these."""
    documents = {path: json.loads(path.read_text()) for path in sorted((data / "proofs-2").glob("*.json"))}
    kinds = {(d["claim"]["kind"], bool(d["problem"]["parameters"])) for d in documents.values()}
    assert kinds >= {(kind, False) for kind in ("regret", "least-regret", "ranging", "integer-audit")}
    assert kinds >= {(kind, True) for kind in ("robust", "not-robust", "radius", "regret", "best", "faces")}
    assert all(exactlp.check(path).valid for path in documents)


@pytest.mark.parametrize("question", [exactlp.solve, exactlp.verify, exactlp.radius, exactlp.find])
def test_what_format_1_can_express_is_written_in_it(question):
    assert json.loads(question(Problem([1], [[3]], [1])).proof.text)["version"] == 1


def test_the_checker_is_handed_out_whole(tmp_path, certificates):
    result = exactlp.checker(output=tmp_path / "copy.py")
    assert (tmp_path / "copy.py").read_text("utf-8") == result.text == inspect.getsource(exactlp.checker)
    command = [sys.executable, "-I", "-S", tmp_path / "copy.py", certificates / "stigler.proof.json"]
    assert ": valid. " in subprocess.run(command, capture_output=True, text=True, check=True).stdout
    with pytest.raises(exactlp.InputError, match="also an input"):
        exactlp.checker(output=exactlp.checker.__file__)


@pytest.mark.parametrize(
    ("name", "problem", "flags"),
    [
        ("example1", "example1", {}),
        ("example2", "example2", {}),
        ("example2-nominal", "example2", {}),
        ("example2-edge22-certain", "example2-edge22-certain", {}),
        ("stigler", "stigler", {"matrix": "5%", "rhs": "10%"}),
        ("stigler-enumerate", "stigler", {"matrix": "5%", "rhs": "10%"}),
        ("stigler-printed", "stigler", {"matrix": "5%", "rhs": "10%"}),
        ("stigler-radius", "stigler", {"matrix": "5%", "rhs": "free"}),
    ],
)
def test_each_certificate_is_about_its_problem(name, problem, flags, certificates):
    assert exactlp.check(certificates / f"{name}.proof.json", certificates / f"{problem}.lp", **flags).valid


@pytest.mark.parametrize("question", [exactlp.solve, exactlp.verify, exactlp.radius, exactlp.find])
def test_results_give_fractions_by_name_and_show_names_as_text(question):
    name = "<b>x&"
    result = question(Problem([1], [[3]], [1], variables=[name]))
    assert result.point == {name: Fraction(1, 3)} and type(result.point[name]) is Fraction
    assert "&lt;b&gt;x" in result._repr_html_() and "<b>" not in result._repr_html_()
    assert name in str(result) == repr(result)
    assert json.loads(json.dumps(result.to_dict()))["point"] == {name: "1/3"}
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_a_mistyped_option_gets_a_suggestion():
    with pytest.raises(TypeError, match="'matrx'.*'matrix'"):
        exactlp.verify(Problem([1]), matrx="5%")
