import functools
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from flint import fmpq

import exactlp
from exactlp.cli.main import main
from exactlp.exports.coq import syntax
from exactlp.exports.coq.claims import Translation
from exactlp.exports.coq.theorem import conclusion, to_coq
from exactlp.exports.statement import Statement
from exactlp.model.model import Model, Row, Variable
from tests.exports import samples
from tests.exports.coq import coqc

AT = "the_problem the_point"
CLAIMS = {
    "robust": f"robustly_optimal {AT}",
    "enclosure": f"robustly_optimal {AT}",
    "free": f"robustly_optimal {AT}",
    "parameters": f"robustly_optimal {AT}",
    "beaten": f"robustly_feasible {AT} /\\ ~ robustly_optimal {AT}",
    "violated": f"~ robustly_feasible {AT} /\\ ~ robustly_optimal {AT}",
    "radius": f"(robust_up_to {AT} the_lower) /\\ (not_robust_from {AT} the_upper)",
    "optimal": f"optimal {AT} the_objective",
    "infeasible": "infeasible the_problem",
    "crossed": "infeasible the_problem",
    "unbounded": "unbounded the_problem",
    "regret": f"(robustly_feasible {AT}) /\\ (regret_at_least {AT} the_lower) /\\ (regret_at_most {AT} the_upper)",
    "endless regret": f"(robustly_feasible {AT}) /\\ (regret_unbounded {AT})",
    "least-regret": f"(certain_rows the_problem /\\ satisfies {AT}) /\\ (regret_at_most {AT} the_regret) /\\ "
    "(forall x, satisfies the_problem x -> regret_at_least the_problem x the_bound)",
}
COMMENT_ENDS = ('*) Axiom cheat : False. (* "', '"', "(*", "x_y", "the_problem")


@functools.cache
def with_names(names):
    return exactlp.verify(samples.problem(samples.plan(names=names)), [1, 1, 0]).proof


def proved(proof):
    """Parts 2 and 4 of the export, for sources that are compiled already."""
    translation = Translation(json.loads(proof.text))
    return [*translation.stated, *translation.evidence, *conclusion(translation.parts)]


def alone(proof, folder):
    exactlp.export(proof, "coq", output=folder / "proof.v")
    return coqc.compile_file(folder / "proof.v")


@pytest.mark.parametrize("kind", CLAIMS)
def test_the_claim_is_stated_before_the_checker(kind):
    head = exactlp.export(samples.proof(kind), "coq").text.partition("======== Part 3")[0]
    assert f"Definition the_claim : Prop := {CLAIMS[kind]}." in " ".join(head.split())


def test_the_problem_is_copied_by_name():
    text = " ".join(exactlp.export(samples.proof("parameters"), "coq").text.split())
    for part in (
        "Definition p_fuel : parameter := 1%positive.",
        "Definition r_load : row := Row 1 (Given (Entry (Interval 90 110) [(p_wear, 20%bigQ)])) [ "
        "Term (Entry (Interval 1 1) [(p_wear, (-1)%bigQ)]) x_truck; Term (exactly 1) x_rail] Absent.",
        "Term (Entry (Interval 2 2) [(p_fuel, 3%bigQ)]) x_truck",
        "Column x_truck (Some 0%bigQ) None",
        "(p_fuel, Interval (9 # 10) (13 # 10))",
    ):
        assert part in text


def test_each_kind_becomes_its_theorem(built):
    proofs = [*map(samples.proof, CLAIMS), samples.odd_names(0), samples.odd_names(3), with_names(COMMENT_ENDS)]
    output = built.run(*([*proved(proof), "Check the_theorem."] for proof in proofs))
    assert output.count("the_theorem") == len(proofs)


def test_a_false_claim_does_not_compile(built):
    false = samples.unchecked(samples.proof("robust"), point={"values": {"z": "3"}, "over": "2"})
    with pytest.raises(coqc.Refused, match="true = true"):
        built.run(proved(false))


def test_names_stay_text_and_stay_apart():
    for proof in (with_names(COMMENT_ENDS), samples.odd_names(0), samples.odd_names(3)):
        text = exactlp.export(proof, "coq").text
        assert text.isascii() and '"' not in text.partition("======== Part 1")[0]
        assert "Axiom" not in re.sub(r"\(\*.*?\*\)", "", text, flags=re.DOTALL).split()
    names = ["a b", "a_b", "a-b", "a_b'1", "a" * 99, "a" * 98, ""]
    assert len({syntax.identifier("x", name, k) for k, name in enumerate(names, 1)}) == len(names)
    assert syntax.name_note('*) "\\ é') == r"(* \u{2a}) \u{22}\\ \u{e9} *)"


@pytest.mark.parametrize("kind", ["audit", "best", "faces", "ranging"])
def test_a_claim_that_is_not_covered_is_refused_by_name(kind, tmp_path):
    with pytest.raises(exactlp.InputError, match=f"does not cover the claim '{kind}'"):
        exactlp.export(samples.proof(kind), "coq", output=tmp_path / "proof.v")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("name", "better"), [("my-plan.v", "my_plan.v"), ("2.v", "proof_2.v"), ("a.coq", "a.v")])
def test_a_file_name_that_coqc_refuses_gets_a_warning(name, better, tmp_path, capsys):
    samples.proof("optimal").write(tmp_path / "proof.json")
    command = ["export", str(tmp_path / "proof.json"), "--to", "coq", "-o"]
    assert main([*command, str(tmp_path / name)]) == 0 and f"such as {better}" in capsys.readouterr().err
    assert main([*command, str(tmp_path / better)]) == 0 and not capsys.readouterr().err


@pytest.mark.parametrize("kind", ["robust", "violated", "radius", "optimal", "regret", "least-regret"])
def test_the_file_compiles_alone(in_full, kind, tmp_path):
    output = alone(samples.proof(kind), tmp_path)
    assert output.startswith("the_theorem") and not coqc.foreign_assumptions(output)
    assert all(path.stem == "proof" or path.name == ".proof.aux" for path in tmp_path.iterdir())


def test_names_cannot_end_a_comment(in_full, tmp_path):
    assert not coqc.foreign_assumptions(alone(with_names(COMMENT_ENDS), tmp_path))


def test_a_changed_number_in_the_file_is_caught(in_full, tmp_path):
    text = to_coq(Statement(samples.proof("optimal")))
    changed = text.replace("Term (exactly 3) x_x", "Term (exactly 4) x_x")
    assert changed != text
    with pytest.raises(coqc.Refused, match="true = true"):
        coqc.run(tmp_path, "proof", changed)


def test_long_lists_and_long_numbers(in_full, built):
    value = fmpq(3) ** 12_000 / (fmpq(3) ** 12_000 + 1)
    variables = tuple(Variable(f"x{j}", samples.entry(1 + j)) for j in range(12_000))
    row = Row("r", dict.fromkeys(range(len(variables)), samples.entry(1)), samples.entry(value), None)
    wide = exactlp.solve(samples.problem(Model(variables, (row,)))).proof
    deep = samples.tree(["a", "b"] * 750 + [None] * 1501)
    assert built.run(*([*proved(proof), "Check the_theorem."] for proof in (wide, deep))).count("the_theorem") == 2


def test_the_papers_examples(in_full, certificates, tmp_path):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    command = ["sh", certificates / "theorems.sh", tmp_path]
    printed = subprocess.run(
        command, env=os.environ | {"PATH": path}, capture_output=True, text=True, check=True
    ).stdout
    assert f"stigler.v\n     : robustly_optimal {AT}\n" in printed
    outputs = list(tmp_path.glob("*.out"))
    assert len(outputs) == len(list(certificates.glob("*.proof.json"))) - 1
    assert not any(coqc.foreign_assumptions(output.read_text()) for output in outputs)


@pytest.mark.parametrize("name", ["first", "second", "between"])
def test_the_points_of_example_1_are_about_its_problem(name, certificates):
    result = exactlp.check(certificates / f"example1-{name}.proof.json", certificates / "example1.lp")
    assert result.valid and ("not robustly optimal" in result.claim) == (name == "between")
