import re
import shutil

import pytest

from exactlp.exports.coq import sources
from tests.exports.coq import coqc

EVERY_SOURCE = [*coqc.CHECKER, "Examples"]


def text_of(name):
    return (coqc.SOURCES / f"{name}.v").read_text("ascii")


@pytest.mark.parametrize("name", EVERY_SOURCE)
def test_nothing_is_assumed_and_no_check_is_turned_off(name):
    words = (
        r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture|Declare|Checking|Primitive|bypass_check|native_compute)\b"
    )
    assert not re.search(words, re.sub(r"\(\*.*?\*\)", "", text_of(name), flags=re.DOTALL))


@pytest.mark.parametrize("name", EVERY_SOURCE)
def test_no_name_can_be_a_users(name):
    assert not re.search(r"\b([xrp]|the)_\w", re.sub(r"\(\*.*?\*\)", "", text_of(name), flags=re.DOTALL))


def test_the_definitions_and_the_examples_know_nothing_of_the_checker():
    assert sources.in_order(["Examples"]) == ["Definitions", "Examples"]
    assert not re.search(r"cone|half|leaf|lemma|weight|dual", text_of("Definitions"), re.IGNORECASE)


def test_the_manual_shows_the_definitions_as_they_are(certificates):
    assert f"```coq\n{text_of('Definitions')}```" in (certificates.parent / "docs/coq.md").read_text("utf-8")


def test_the_theorems_assume_only_the_reals_and_the_machine_integers(built):
    theorems = [
        name for source in coqc.CHECKER for name in re.findall(r"^Theorem (\w+)", text_of(source), re.MULTILINE)
    ]
    assert {"robust_sound", "optimal_sound", "regret_at_most_sound"} <= set(theorems)
    together = f"Definition together := ({', '.join(theorems)})."
    assert not coqc.foreign_assumptions(built.run([together, "Print Assumptions together."]))


def test_an_axiom_would_be_noticed(built):
    lines = ["Axiom ours : False.", "Definition together := (ours, Rplus_comm).", "Print Assumptions together."]
    assert coqc.foreign_assumptions(built.run(lines)) == {"ours"}


def test_the_definitions_are_not_empty(in_full, tmp_path):
    for name in ("Definitions", "Examples"):
        coqc.run(tmp_path, name, text_of(name), "-Q", ".", "ExactLP")
    use = """From ExactLP Require Import Definitions Examples.
        Definition both : robustly_optimal tiny _ /\\ ~ robustly_optimal tiny _ :=
          conj a_robust_plan a_plan_that_is_not_robust.
        Print Assumptions both."""
    assert not coqc.foreign_assumptions(coqc.run(tmp_path, "Use", use, "-Q", ".", "ExactLP"))


def test_each_source_compiles_with_its_own_imports(in_full, tmp_path):
    for name in EVERY_SOURCE:
        shutil.copy(coqc.SOURCES / f"{name}.v", tmp_path)
        coqc.compile_file(tmp_path / f"{name}.v", "-Q", ".", "ExactLP")
    assert len(list(tmp_path.glob("*.vo"))) == len(list(coqc.SOURCES.glob("*.v")))
