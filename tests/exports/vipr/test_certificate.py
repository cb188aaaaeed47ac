import json
import re
import shutil
import subprocess

import pytest
from flint import fmpq

import exactlp
from exactlp.model.model import Model, Row, Variable
from tests.exports import samples
from tests.exports.coq.agreement import named_cases, refusal
from tests.exports.vipr import vipr_checker


@pytest.fixture(params=["own", "viprchk"])
def accepts(request, tmp_path):
    def own(text):
        try:
            return bool(vipr_checker.check(text))
        except vipr_checker.Refused:
            return False

    def reference(text):
        (tmp_path / "proof.vipr").write_text(text)
        return subprocess.run(["viprchk", tmp_path / "proof.vipr"], capture_output=True).returncode == 0

    if request.param == "viprchk" and not shutil.which("viprchk"):
        pytest.skip("viprchk is not on PATH")
    return own if request.param == "own" else reference


def vipr(proof):
    return exactlp.export(proof, "vipr").text


def systems(proof):
    return exactlp.export(proof, "vipr", each_system=True).files


@pytest.mark.parametrize(
    "kind", ["robust", "enclosure", "free", "radius", "best", "optimal", "infeasible", "crossed", "audit"]
)
def test_each_kind_is_accepted(kind, accepts):
    assert accepts(vipr(samples.proof(kind)))


def test_the_range_leaves_out_the_constant():
    assert vipr_checker.check(vipr(samples.proof("optimal"))) == ("38/3", "38/3")
    assert vipr_checker.check(vipr(samples.proof("robust"))) == ("0", "inf")


@pytest.mark.parametrize("kind", ["robust", "enclosure", "optimal", "infeasible"])
def test_a_changed_multiplier_is_refused(kind, accepts):
    text = vipr(samples.proof(kind))
    tampered = re.sub(r"(\{ lin \d+  \d+ -?)", r"\g<1>7", text)
    assert tampered != text and not accepts(tampered)


@pytest.mark.parametrize("kind", ["robust", "enclosure"])
def test_one_file_for_each_system_whatever_the_method(kind, accepts):
    files = systems(samples.proof(kind))
    assert list(files) == [f"system-{signs}.vipr" for signs in ("mm", "mp", "pm", "pp")]
    assert "\nrise.x\nfall.y\n" in files["system-pm.vipr"]
    assert all(accepts(text) and "\nRTP infeas\n" in text for text in files.values())


def test_random_models(accepts):
    robust = 0
    for seed in range(60):
        solved = exactlp.solve(samples.problem(samples.random_model(seed, fmpq(0))))
        if solved.status == "optimal":
            assert accepts(vipr(solved.proof))
            wide = samples.problem(samples.random_model(seed, fmpq(1, 100)))
            result = exactlp.verify(wide, solved.point, method=("auto", "tree", "enumerate")[seed % 3])
            if result.verdict == "robust":
                robust += 1
                assert all(map(accepts, [vipr(result.proof), *systems(result.proof).values()]))
    assert robust >= 10


def test_a_deep_tree_that_splits_one_pair_again_and_again(accepts):
    proof = samples.tree(["a", "b"] * 750 + [None] * 1501)
    assert accepts(vipr(proof))
    assert len(files := systems(proof)) == 4 and all(map(accepts, files.values()))


def test_stated_inequalities(accepts):
    texts = [text for text in named_cases() if '"inequality"' in text and '"kind": "robust"' in text]
    proofs = [exactlp.Proof(text, "") for text in texts if refusal(text) is None]
    assert len(proofs) >= 3
    for proof in proofs:
        assert all(map(accepts, [vipr(proof), *systems(proof).values()]))


@pytest.mark.parametrize("start", [0, 3])
def test_any_name_is_one_token_of_its_own(start, accepts):
    text = vipr(samples.odd_names(start))
    assert text.isascii() and accepts(text)


def test_numbers_past_the_digit_limit_of_python():
    value = fmpq(3) ** 12_000 / (fmpq(3) ** 12_000 + 1)
    model = Model((Variable("x", samples.entry(1)),), (Row("r", {0: samples.entry(1)}, samples.entry(value), None),))
    proof = exactlp.solve(samples.problem(model)).proof
    assert f"RTP range {value} {value}\n" in vipr(proof)
    assert str(value.q) in exactlp.export(proof, "smt2").text
    assert all(len(exactlp.export(proof, to).text) < 10_000 for to in ("latex", "html"))


@pytest.mark.parametrize("kind", ["beaten", "unbounded", "faces"])
def test_what_vipr_cannot_say(kind):
    with pytest.raises(exactlp.InputError, match="smt2, (coq, )?latex and html can"):
        vipr(samples.proof(kind))


def test_too_many_systems():
    def diagonal(width):
        variables = tuple(Variable(f"x{j}", samples.entry(1, width)) for j in range(13))
        rows = tuple(Row(f"r{j}", {j: samples.entry(1)}, samples.entry(1), samples.entry(1)) for j in range(13))
        return exactlp.verify(samples.problem(Model(variables, rows)), [1] * 13, method="tree").proof

    with pytest.raises(exactlp.InputError, match=r"2\^13 systems"):
        systems(diagonal(fmpq(1, 10)))


def test_outside_cases(cases, accepts, tmp_path):
    for case in map(json.loads, (cases / "verify.jsonl").read_text().splitlines()):
        if case["verdict"] == "robust":
            (tmp_path / "m.lp").write_text(case["problem"])
            (tmp_path / "m.sol").write_text(case["point"])
            assert accepts(vipr(exactlp.verify(tmp_path / "m.lp", tmp_path / "m.sol").proof))
    for name in ("netlib/afiro", "netlib-infeasible/bgprtr"):
        assert accepts(vipr(exactlp.solve(cases / f"{name}.mps.gz").proof))
