"""`exactlp checker --for PROOF`."""

import ast
import builtins
import json
import re
import subprocess
import symtable
import sys
from pathlib import Path

import pytest

import exactlp
from exactlp import checker
from exactlp.proofs.excerpt import entries_for, excerpt, passages_of
from tests.checker.cases import CASES, TEXTS
from tests.checker.forms import SOURCE, excerpt_of
from tests.checker.writing import outcome

DATA = Path(__file__).parents[1] / "data"
CLASSES = [node for node in ast.parse(SOURCE).body if isinstance(node, ast.ClassDef)]
EXCERPTS = [(kind,) for kind in checker.CLAIMS]
EXCERPTS += [
    (kind, name) for kind, claim in checker.CLAIMS.items() for name in checker.FEATURES if name in claim.allows
]
each_excerpt = pytest.mark.parametrize("needs", EXCERPTS, ids=" with ".join)


def needs_of(text):
    """The kind and the features, or None for a text that names no claim."""
    try:
        return tuple(key for _, key in sorted(entries_for(checker.parse(text))))
    except (checker.Invalid, checker.Unreadable, RecursionError):
        return None


@pytest.fixture(scope="module")
def cases():
    """What each named proof needs, its text, and what the whole checker says."""
    return [(needs_of(text), text, outcome(checker, text)) for text in TEXTS.values()]


@each_excerpt
def test_an_excerpt_judges_its_own_cases_alike_and_refuses_the_rest_by_name(needs, cases):
    (kind, *features), module = needs, excerpt_of(*needs)
    own = [(text, whole) for other, text, whole in cases if other == needs or (other is None and needs == ("robust",))]
    assert all(outcome(module, text) == whole for text, whole in own)
    valid = {other: text for other, text, whole in cases if whole.startswith("valid.")}
    assert needs in valid
    for (other_kind, *other_features), text in valid.items():
        left_out = [other_kind] if other_kind != kind else [name for name in other_features if name not in features]
        ending = f"in this copy of the checker: '{left_out[0]}'" if left_out else checker.check(text)
        assert outcome(module, text).endswith(ending)


def test_an_excerpt_reads_files_and_keeps_the_limits():
    for name, run in CASES.items():
        if name not in TEXTS:
            run(excerpt_of("robust"))


@each_excerpt
def test_an_excerpt_is_lines_of_the_checker_and_defines_all_that_it_names(needs):
    module, whole = excerpt_of(*needs), iter(SOURCE.splitlines())
    assert all(line in whole for line in module.SOURCE.splitlines() if line)
    assert "instead_of" not in module.SOURCE and module.SOURCE.count("\n") < 0.55 * SOURCE.count("\n")
    scopes = [symtable.symtable(module.SOURCE.replace("from __future__ import annotations", ""), "excerpt", "exec")]
    for scope in scopes:
        scopes += scope.get_children()
        names = {symbol.get_name() for symbol in scope.get_symbols() if symbol.is_global()}
        assert names <= vars(module).keys() | vars(builtins).keys()


@each_excerpt
def test_an_excerpt_has_just_the_methods_that_it_can_call(needs):
    module = excerpt_of(*needs)
    called = set(re.findall(r"\.(\w+)", ast.unparse(ast.parse(module.SOURCE))))
    for name in re.findall(r"^class (\w+)", module.SOURCE, re.MULTILINE):
        (whole,) = (node for node in CLASSES if node.name == name)
        for method in (node.name for node in whole.body if isinstance(node, ast.FunctionDef)):
            assert (method in vars(getattr(module, name))) == (method in called or method.startswith("__")), method


def test_a_further_claim_is_one_more_part():
    part = '# ======== More.\n\ndef more(*_):\n    return shown(7)\n\nCLAIMS["more"] = Claim(more, 1)\n\n\n'
    longer = passages_of(SOURCE.replace("# ======== The sentence", part + "# ======== The sentence"))
    exec(excerpt(longer, {("CLAIMS", "more")}), module := {"__name__": "excerpt"})
    document = json.loads(TEXTS["accepts an optimum"]) | {"claim": {"kind": "more"}}
    assert module["check"](json.dumps(document)).endswith("), 7.")
    assert excerpt(longer, {("CLAIMS", "optimal")}) == excerpt_of("optimal").SOURCE


def test_an_excerpt_runs_alone(tmp_path):
    proof, other = DATA / "proofs-2/regret-parameters.json", DATA / "proofs-1/optimal.json"
    result = exactlp.checker(proof=proof, output=tmp_path / "check.py")
    assert (tmp_path / "check.py").read_text("utf-8") == result.text == excerpt_of("regret", "parameters").SOURCE
    command = [sys.executable, "-I", "-S", "check.py", proof, other]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1 and done.stdout.splitlines() == [
        f"{proof}: valid. {exactlp.check(proof).claim}",
        f"{other}: INVALID. syntax: no such claim in this copy of the checker: 'optimal'",
    ]


def test_a_proof_in_memory_and_a_false_one_have_excerpts(tmp_path):
    (tmp_path / "false.json").write_text(TEXTS["refuses a weak dual"])
    for proof in (exactlp.solve(exactlp.Problem([1], [[3]], [1])).proof, tmp_path / "false.json"):
        assert exactlp.checker(proof=proof).text == excerpt_of("optimal").SOURCE


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (None, "No such file"),
        ("Minimize\n x\nEnd\n", "line 1: not JSON"),
        ("{}", "not an exactlp proof"),
        ("[" * 100_000, "nested"),
        (TEXTS["refuses an unknown claim"], "no such claim: 'feasible'"),
    ],
    ids=range(5),
)
def test_what_is_no_proof_has_no_excerpt(tmp_path, text, cause):
    if text is not None:
        (tmp_path / "proof.json").write_text(text)
    with pytest.raises(exactlp.InputError, match=f"proof.json.*{cause}"):
        exactlp.checker(proof=tmp_path / "proof.json", output=tmp_path / "check.py")
    assert not (tmp_path / "check.py").exists()


def test_an_excerpt_never_replaces_its_proof(tmp_path):
    (path := tmp_path / "proof.json").write_text(TEXTS["accepts an optimum"])
    with pytest.raises(exactlp.InputError, match="also an input"):
        exactlp.checker(proof=path, output=path)
    with pytest.raises(exactlp.InputError, match="a Proof or the path"):
        exactlp.checker(proof=3)
