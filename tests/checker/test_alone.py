"""The checker as a reader runs it: one copied file, no packages, and a cap on memory and time."""

import gzip
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from exactlp import checker
from tests.checker.cases_robust import FALLS, RISES, ROOT, SPLIT, TREE
from tests.checker.cases_sets import FACES, FIRST, on
from tests.checker.writing import at, changed, combination, leaf, lemma, lp, proof
from tests.long import long

CERTIFICATES = sorted(Path(__file__).parents[2].glob("certificates/*.proof.json*"))
DEPTH = 100_000
capped = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on the address space")


def cap():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (400 * 2**20, 400 * 2**20))


@pytest.fixture
def run(tmp_path):
    """Checks the bytes, or the document, in a process of its own. Returns the exit code and the one line printed."""
    shutil.copy(checker.__file__, tmp_path)

    def alone(data, lemma_bytes=None):
        (tmp_path / "proof").write_bytes(data if isinstance(data, bytes) else json.dumps(data).encode())
        script = ["checker.py", "proof"]
        if lemma_bytes:
            script = [
                "-c",
                f"import checker as c; c.MAX_LEMMA_BYTES = {lemma_bytes}; raise SystemExit(c.main(['proof']))",
            ]
        command = [sys.executable, "-E", "-S", *script]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120, preexec_fn=cap)
        assert not done.stderr and len(done.stdout) < 2000
        return done.returncode, done.stdout

    return alone


@pytest.mark.parametrize("flags", [[], ["-O"]])
def test_a_lone_copy_checks_every_certificate(tmp_path, flags):
    shutil.copy(checker.__file__, tmp_path)
    command = [sys.executable, "-I", "-S", *flags, "checker.py"]
    done = subprocess.run([*command, *CERTIFICATES], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert done.stdout.count(": valid. ") == len(CERTIFICATES) > 0
    (tmp_path / "false").write_text(json.dumps(changed(TREE, {"y.cost": 0})))
    assert subprocess.run([*command, "false"], cwd=tmp_path, capture_output=True).returncode == 1


@capped
@long
def test_a_deep_tree(run):
    assert run(changed(TREE, {"evidence": [SPLIT] * DEPTH + [RISES] * DEPTH + [FALLS]}))[0] == 0


@capped
@long
def test_a_deep_search(run):
    steps = [on("lower x")] * DEPTH + [{"face": 0}] * DEPTH + [FIRST]
    assert run(changed(FACES, {"evidence.search": steps}))[0] == 0


@capped
@long
def test_a_gzip_bomb_is_refused_before_it_is_held(run):
    code, said = run(gzip.compress(b" " * 2**22) * (checker.MAX_BYTES // 2**22 + 1))
    assert code == 2 and "larger than 1,073,741,824 bytes" in said


@capped
def test_a_large_file_is_refused_before_it_is_read(tmp_path):
    with open(tmp_path / "proof", "wb") as file:
        file.truncate(checker.MAX_BYTES + 1)
    command = [sys.executable, "-I", "-S", checker.__file__, tmp_path / "proof"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, preexec_fn=cap)
    assert done.returncode == 2 and "larger than" in done.stdout


@capped
@long
def test_lack_of_memory_is_no_verdict(run):
    assert run(gzip.compress(b"[" + b"[]," * 2**23 + b"[]]", 1)) == (2, "proof: unreadable. limit: not enough memory\n")


@capped
@pytest.mark.parametrize(("digits", "code"), [(checker.MAX_DIGITS, 0), (checker.MAX_DIGITS + 1, 1), (10**7, 1)])
def test_long_integers(run, digits, code):
    outcome, said = run(changed(TREE, {"problem.constant": "9" * digits}))
    assert outcome == code and ("more than 100,000 digits" in said) == bool(code)


@capped
@pytest.mark.parametrize("opening", [b"[", b'{"a":'])
def test_deep_nesting(run, opening):
    code, said = run(opening * 10**6)
    assert code == 2 and "nested" in said


@capped
def test_one_long_denominator_does_not_lengthen_every_entry(run):
    variables = {f"x{j}": (0, None, j) for j in range(20_000)} | {"y": (0, None, "1/" + "7" * 99_999)}
    assert run(proof(lp(variables), "robust", [leaf()], point=at()))[0] == 0


@capped
@long
def test_lemmas_that_grow_without_end_meet_the_limit(run):
    chain = [lemma("x", combination({str(k): "9" * 500})) for k in range(5000)]
    code, said = run(changed(ROOT, {"evidence": [ROOT["evidence"][0], *chain]}), lemma_bytes=2**25)
    assert code == 1 and "limit: the lemmas in scope" in said


@capped
@long
def test_sparse_lemmas_are_not_held_in_packed_form(run):
    """Each leaf sums dense rows and a few more lemmas of one coefficient, at the widest digits."""
    names = [f"y{j}" for j in range(3000)]
    rows = {f"r{i}": (0, dict.fromkeys(names, 1), 0) for i in range(12)} | {"s": (0, {"x": 1}, 0)}
    problem = lp({"x": (None, None, 0)} | dict.fromkeys(names, (0, None, 0)), rows)
    dense = {f"r{i}": 2**500 for i in range(12)}
    steps = [lemma("x", combination(s=1))] * 2400
    for first in range(0, 2400, 30):
        steps += [SPLIT, leaf({str(k): 1 for k in range(first, first + 30)}, **dense)]
    assert run(proof(problem, "robust", [*steps, leaf()], point=at()))[0] == 0
