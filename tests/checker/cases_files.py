"""The syntax, the limits, the wording of numbers, and files."""

import contextlib
import gzip
import io
import json
import os
import tempfile
from pathlib import Path
from unittest import mock

import pytest

from tests.checker.cases_linear import OPTIMAL
from tests.checker.cases_robust import BOUND, RISES, ROOT, SPLIT, TREE
from tests.checker.writing import GONE, at, case, changed, combination, leaf, lemma, lp, outcome, proof, valid, wrong

TEXT = json.dumps(TREE)
for version in ("4", "0", '"1"', "1.0", "true", "null", "[1]", "1" * 5000):
    wrong(f"the version {version:.8}", TEXT.replace('"version": 1', f'"version": {version}'), {}, "unknown version")
for bad in (
    "1",
    "1.5",
    "NaN",
    "Infinity",
    "1e999999999",
    "true",
    "null",
    "{}",
    '"1.5"',
    '"NaN"',
    '"1e3"',
    '"+1"',
    '""',
):
    wrong(f"the number {bad}", TEXT.replace('"constant": "0"', f'"constant": {bad}'), {}, "a number is a string")
for bad in (" 1", "1\n", "1_0", "\u0661", "1/-2", "1/2/3", "--1"):
    wrong(f"the number {bad!a}", TREE, {"problem.constant": bad}, "a number is a string")
wrong("a zero denominator", TREE, {"x.cost": "1/00"}, "zero denominator")
wrong("a reversed interval", TREE, {"x.cost": (2, 1)}, "reversed interval")
wrong("a reversed side", TREE, {"r.lower": (2, 1)}, "reversed interval")
wrong("an interval with three ends", TREE, {"x.cost": (1, 1, 1)}, "two ends")
wrong("an interval with one end", TREE, {"x.cost": (1,)}, "two ends")
wrong("an interval as a bound", TREE, {"x.lower": (0, 1)}, "a number is a string")
wrong("a free bound", TREE, {"x.lower": "free"}, "a number is a string")
wrong("another format", TREE, {"format": "vipr"}, "not an exactlp proof")
wrong("a list for a proof", "[]", {}, "expected a JSON dict")
wrong("a duplicate key", TEXT.replace('"over": "1"', '"over": "1", "over": "1"'), {}, "duplicate key")
wrong("a duplicate variable", TREE, {"y.name": "x"}, "duplicate name")
wrong("a duplicate row", TREE, {"problem.rows": TREE["problem"]["rows"] * 2}, "duplicate name")
wrong("a name that is no string", TREE, {"r.name": None}, "expected a JSON str")
wrong("an objective's name that is no string", TREE, {"problem.objective": []}, "expected a JSON str")
wrong("an unknown key", TREE, {"comment": "robust"}, "exactly the keys")
wrong("a missing key", TREE, {"problem.constant": GONE}, "exactly the keys")
wrong("an unknown sense", TREE, {"problem.sense": "minimize"}, "no such sense: 'minimize'")
wrong("a list for a name", TREE, {"evidence.0.split": ["x"]}, "no such pair")
wrong("an unknown variable in a row", TREE, {"r.terms.z": 1}, "no such variable")
wrong("an unknown variable in a point", TREE, {"claim.point.values.z": 0}, "no such variable")
wrong("a long unknown name, briefly", TREE, {"evidence.0.split": "z" * 10_000}, "no such pair")
wrong("a text cut short", TEXT[:-1], {}, "line 1: not JSON", "Unreadable.")
wrong("text after the proof", TEXT + "{}", {}, "not JSON", "Unreadable.")
wrong("deep nesting", "[" * 100_000, {}, "nested", "Unreadable.")

LONG = 7**1500
valid("a long integer", OPTIMAL, {"problem.constant": LONG, "claim.objective": f"{2 * LONG + 6}/2"}, "about 4.4")
valid("long denominators", OPTIMAL, {"y.cost": f"{3 * LONG + 1}/{LONG}", "r.terms.y": f"1/{3**2500}"})
valid("a value of 30 digits in full", OPTIMAL, {"problem.constant": 10**29, "claim.objective": 10**29 + 3}, "00003,")
valid("a value of 31 digits rounded", OPTIMAL, {"problem.constant": 10**30, "claim.objective": 10**30 + 3}, "E+30,")
valid(
    "a long fraction rounded",
    OPTIMAL,
    {"problem.constant": f"1/{10**20}", "claim.objective": f"{3 * 10**20 + 1}/{10**20}"},
    "about 3.0",
)


def ones(*names):
    return proof(lp(dict.fromkeys(names, (1, 1, 0))), "robust", [leaf()], point=at(**dict.fromkeys(names, 1)))


valid("ten values in full", ones(*"abcdefghij"), says="'j' = 1, 0 elsewhere")
valid("eleven values in part", ones(*"abcdefghijk"), says="'j' = 1, 1 more as in the file")
valid("a long name, briefly", ones("z" * 10_000))
valid("a name that imitates a claim, in quotes", ones("x) is\n"), says=r"('x)\u0020is\u000a' = 1,")


@case
def refuses_one_digit_too_many(checker):
    with mock.patch.object(checker, "MAX_DIGITS", 600):
        for form in ("{}", "-{}/7", "7/{}"):
            texts = [json.dumps(changed(TREE, {"problem.constant": form.format("9" * n)})) for n in (600, 601)]
            assert outcome(checker, texts[0]).startswith("valid.")
            assert outcome(checker, texts[1]) == "TooLarge. limit: an integer has more than 600 digits"


@case
def refuses_one_byte_too_many_in_the_lemmas_in_scope(checker):
    whole = {"r.terms.x": (1, 3), "r.lower": (1, 3), "r.upper": (1, 3)}  # so both forms hold the same numbers
    twice = lemma("x", combination(r=2))
    text = json.dumps(changed(ROOT, whole | {"evidence": [twice, SPLIT, twice, RISES, twice, leaf({"0": "1/2"})]}))
    for limit, verdict in ((386, "valid."), (385, "TooLarge. limit: the lemmas")):  # 2 · (3 terms · 64 + 1) bytes
        with mock.patch.object(checker, "MAX_LEMMA_BYTES", limit):
            assert outcome(checker, text).startswith(verdict)
    with mock.patch.object(checker, "MAX_LEMMA_BYTES", 193):  # zeros are not held
        assert outcome(
            checker, json.dumps(changed(ROOT, {"evidence": [lemma("x", combination()), BOUND, leaf({"1": 1})]}))
        ).startswith("valid.")


@contextlib.contextmanager
def saved(data):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "proof").write_bytes(data)
        yield str(Path(folder, "proof"))


@contextlib.contextmanager
def piped(data):
    reader, writer = os.pipe()
    os.write(writer, data)
    os.close(writer)
    try:
        yield f"/dev/fd/{reader}"
    finally:
        os.close(reader)


@case
def loads_up_to_the_size_limit_and_no_further(checker):
    for source in (saved, piped) if os.path.isdir("/dev/fd") else (saved,):
        for pack in (bytes, gzip.compress):
            with mock.patch.object(checker, "MAX_BYTES", 100):
                with source(pack(b" " * 100)) as path:
                    assert checker.load(path) == " " * 100
                with source(pack(b" " * 101)) as path, pytest.raises(checker.Unreadable, match="larger than 100"):
                    checker.load(path)


@case
def loads_every_encoding_of_json(checker):
    for encoding in ("utf-8-sig", "utf-16", "utf-32"):
        with saved(TEXT.encode(encoding)) as path:
            assert checker.load(path) == TEXT


@case
def refuses_damaged_files(checker):
    packed = gzip.compress(TEXT.encode())
    for data, cause in (
        (packed[:-9], "ended"),
        (packed + b"x" * 9, "gzip"),
        (packed[:10] + b"\xff" * 9, "block"),
        (b"{\x80", "decode"),
    ):
        with saved(data) as path, pytest.raises(checker.Unreadable, match=cause):
            checker.load(path)


@case
def exits_with_the_worst_outcome(checker):
    def run(*paths):
        with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(out):
            return checker.main(list(paths)), out.getvalue()

    with saved(TEXT.encode()) as good, saved(b"{}") as bad:
        assert run(good) == (0, f"{good}: valid. {checker.check(TEXT)}\n")
        assert run(bad) == (1, f"{bad}: INVALID. syntax: this is not an exactlp proof\n")
        assert run(bad, good)[0] == 1
        assert run(f"{good}\u00e9") == (2, f"{good}\\xe9: unreadable. No such file or directory\n")
    assert run() == (2, "usage: python checker.py PROOF...\n")


@case
def refuses_a_file_that_memory_cannot_hold(checker):
    with (
        mock.patch.object(checker, "open", side_effect=MemoryError, create=True),
        pytest.raises(checker.Unreadable, match="not enough memory"),
    ):
        checker.load("proof")


valid("a carry through a long integer", OPTIMAL, {"problem.constant": 10**1100 - 1, "claim.objective": 10**1100 + 2})
wrong("a cost that is low by a long fraction", OPTIMAL, {"y.cost": f"{LONG - 1}/{LONG}"}, "as this rises")
valid(
    "a name in other letters", ones("\u0416\u0436\u02bc\ua78c\u2000"), says="('\u0416\u0436\\u02bc\\ua78c\\u2000' = 1"
)
valid("a name of 40 characters", ones("z" * 40), says="z' = 1")
valid("a name of 41 characters, cut within its quotes", ones("z" * 41), says=f"('{'z' * 40}'... = 1")
valid("a name that tries to close its quotes", ones("x'\"\\"), says=r"('x\u0027\u0022\u005c' = 1")
valid("an integer past the limit of int()", TREE, {"problem.constant": "9" * 5000})
