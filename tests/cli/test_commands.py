"""Exit codes, JSON keys and messages, which scripts depend on."""

import gzip
import json
import re

import pytest

from exactlp.cli.main import main
from exactlp.proofs import proof
from exactlp.robust import choice

STIGLER = "stigler.lp --matrix 5% --rhs 10%"
BAKERY = "../tests/data/solutions/bakery"
MODELS = "../tests/data/models"


@pytest.fixture
def command(capsys, certificates, monkeypatch):
    monkeypatch.chdir(certificates)
    monkeypatch.delenv("EXACTLP_TRACEBACK", raising=False)

    def run(line, *more):
        code = main([*line.split(), *map(str, more)])
        return code, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("line", "code", "headline", "keys"),
    [
        (f"verify {STIGLER}", 0, "Robust:", {"verdict": "robust", "reason": None}),
        (f"verify {STIGLER} --method enclosure", 3, "Undecided:", {"verdict": "undecided", "reason": None}),
        (f"verify {STIGLER} --point stigler-printed.sol", 1, "Not robust:", {"reason": "feasibility"}),
        (f"verify {STIGLER} --point stigler-printed.sol --snap", 0, "Robust:", {"verdict": "robust"}),
        ("verify stigler.lp --matrix 5%", 1, "No candidate:", {"verdict": "no-candidate", "point": None}),
        (
            "verify example2.lp --point example2-nominal.sol",
            1,
            "The plan is robustly feasible, but",
            {"reason": "optimality"},
        ),
        ("verify example2.lp --time-limit 0", 3, "Undecided:", {"verdict": "undecided"}),
        ("find example2.lp --exact-only --workers 2", 0, "Found:", {"verdict": "found", "cost": "5040", "faces": None}),
        ("find example1.lp --all", 0, "Found:", {"verdict": "found", "cost": "1"}),
        ("find stigler.lp --matrix 5% --all", 1, "None:", {"verdict": "none", "point": None, "faces": []}),
        ("find example2.lp --time-limit 0", 3, "Undecided:", {"verdict": "undecided"}),
        (f"radius {STIGLER}", 0, "Robust up to ±5%,", {"lower": "1"}),
        ("radius stigler.lp --cost 1% --point stigler-printed.sol", 0, "No radius:", {"lower": None, "upper": "0"}),
        ("radius example2.lp --time-limit 0", 3, "Undecided:", {"lower": None, "upper": None}),
        ("radius stigler.lp --matrix 5%", 1, "No candidate:", {"lower": None}),
        (f"solve {BAKERY}.mps", 0, "Optimal:", {"status": "optimal", "objective": "2501/28"}),
        (f"solve {MODELS}/phase1_infeasible.lp --irreducible", 0, "Infeasible:", {"objective": None, "duals": None}),
        (f"solve {MODELS}/unbounded_empty_column.lp", 0, "Unbounded:", {"status": "unbounded"}),
        (f"solve {BAKERY}.mps --time-limit 0", 3, "Undecided:", {"status": "undecided"}),
        (f"audit {BAKERY}.mps {BAKERY}.highs.bas", 0, "Exact:", {"verdict": "exact", "violation": "0", "gap": "0"}),
        (f"audit {BAKERY}.mps {BAKERY}.cbc.sol", 0, "Within tolerance:", {"objective": "2501/28"}),
        ("audit stigler.lp stigler-candidate.sol", 1, "Wrong:", {"verdict": "wrong"}),
        (f"audit {BAKERY}.mps {BAKERY}.cbc.sol --time-limit 0", 3, "Undecided:", {"verdict": "undecided"}),
        ("regret example2.lp", 0, "No regret:", {"status": "decided", "lower": "0", "upper": "0"}),
        (f"regret {STIGLER} --point stigler-printed.sol", 1, "Not", {"status": "not-feasible"}),
        ("regret example2.lp --time-limit 0", 3, "Undecided:", {"status": "undecided", "upper": None}),
        (f"find {BAKERY}.mps --least-regret --precision 0", 0, "Found:", {"regret": "0", "regret_bound": "0"}),
        (f"ranging {BAKERY}.mps --values", 0, "Optimal:", {"status": "optimal", "objective": "2501/28"}),
        (f"check stigler.proof.json --problem {STIGLER}", 0, "Valid.", {"valid": True}),
        ("check stigler.proof.json --problem stigler.lp --matrix 6% --rhs 10%", 1, "Invalid:", {"valid": False}),
    ],
)
def test_outcomes(command, line, code, headline, keys):
    text, answer = command(line), command(line, "--json")
    assert (text[0], answer[0], text[2], answer[2]) == (code, code, "", "")
    assert text[1].startswith(headline)
    assert json.loads(answer[1]).items() >= keys.items()


def test_the_json_of_one_run_is_a_point_for_the_next(command, written):
    point = written("plan.json", command(f"verify {STIGLER} --json")[1])
    assert command("verify stigler.lp --matrix 5.3% --rhs free --point", point)[0] == 0


def test_a_proof_may_be_compressed(command, tmp_path):
    command("verify example2.lp -o", tmp_path / "proof.json.gz")
    assert json.loads(gzip.decompress((tmp_path / "proof.json.gz").read_bytes()))["version"] == 1
    assert command("check", tmp_path / "proof.json.gz")[0] == 0


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        (
            "m.lp",
            "Minimize\n x\nSubject To\n r: [3, 1] x >= 1\nEnd\n",
            "verify",
            "m.lp:4: the interval [3, 1] is reversed",
        ),
        ("m.lp", "Minimize\n x\nSubject To\n r: x >= 1\n", "solve", "m.lp:4: "),
        ("m.mps", "NAME\nROWS\n N c\nCOLUMNS\n x ghost 1\nENDATA\n", "solve", "m.mps:5: "),
        ("p.sol", "x1 1\nx22 0\n", "verify example1.lp --point", "p.sol:2: "),
        ("i.csv", "row,column,lower,upper\nskw,x1,0,1\n", "verify example1.lp --intervals", "did you mean 'skew'"),
        ("p.json", '{"format":\n"exactlp-pro', "check", "p.json: line 2: not JSON"),
    ],
)
def test_bad_input_names_file_line_and_cause(command, written, name, text, line, cause):
    code, output, errors = command(line, written(name, text))
    assert (code, output) == (2, "") and cause in errors and errors.count("\n") == 1
    assert cause in json.loads(command(line, written(name, text), "--json")[1])["error"]


@pytest.mark.parametrize(
    "line",
    [
        "",
        "verify",
        "verify absent.lp",
        "verify example1.lp --mat 5%",
        "verify example1.lp --cost=-5%",
        "verify example1.lp --snap",
        "verify example1.lp --workers 0",
        "verify example1.lp --time-limit nan",
        "radius example1.lp --precision 0",
        "solve example1.lp",
        f"solve {BAKERY}.mps --basis {BAKERY}.scip.sol",
        f"audit {BAKERY}.mps {BAKERY}.cbc.sol --tolerance=-1",
        "check stigler.proof.json --matrix 5%",
        "build transportation example2.csv --at-least -o unused.lp",
    ],
)
def test_bad_usage(command, line):
    code, output, errors = command(line)
    assert (code, output) == (2, "") and errors.startswith("exactlp: ") and errors.count("\n") == 1


def test_a_warning_goes_to_standard_error(command):
    code, output, errors = command(f"solve {MODELS}/dialect_lhs_constant.lp --json")
    assert (code, json.loads(output)["objective"]) == (0, "6") and "warning" in errors


def test_integrality_is_refused_unless_relaxed(command, written):
    model = written("m.lp", "Maximize\n x\nSubject To\n r: 2 x <= 3\nGeneral\n x\nEnd\n")
    assert command("solve", model)[0] == 2
    assert json.loads(command("solve --relax --json", model)[1])["objective"] == "3/2"


@pytest.mark.parametrize("name", ["", "verify", "radius", "find", "solve", "audit", "check", "export", "build"])
def test_help_shows_examples(command, name):
    code, output, _ = command(f"{name} --help")
    assert code == 0 and f"examples:\n  exactlp {name}" in output


def test_an_unwritable_output_is_reported_before_the_work(command, tmp_path, monkeypatch):
    monkeypatch.setattr(choice, "candidate", None)
    code, _, errors = command("verify example2.lp -o", tmp_path / "absent" / "proof.json")
    assert code == 2 and "proof.json" in errors


def test_an_input_is_never_overwritten(command, written):
    model = written("m.lp", text := "Minimize\n x\nSubject To\n r: x >= 1\nEnd\n")
    assert command("solve", model, "-o", model)[0] == 2 and model.read_text() == text


def test_an_undecided_run_leaves_an_earlier_proof_alone(command, written):
    earlier = written("proof.json", "earlier")
    code, output, _ = command(f"verify {STIGLER} --method enclosure -o", earlier)
    assert (code, earlier.read_text()) == (3, "earlier") and "was not written" in output


@pytest.mark.parametrize("line", [f"verify {STIGLER}", "find example2.lp", f"radius {STIGLER}", f"solve {BAKERY}.mps"])
def test_a_proof_that_fails_the_checker_gives_no_verdict(command, line, tmp_path, monkeypatch):
    layout = proof.layout
    monkeypatch.setattr(proof, "layout", lambda *given: re.sub(r'("over": ?")', r"\1-", layout(*given)))
    code, output, errors = command(line, "--json", "-o", tmp_path / "proof.json")
    assert code == 4 and list(json.loads(output)) == ["error"] and "checker refused" in errors
    assert not list(tmp_path.iterdir())


def test_any_other_fault_is_exit_4_without_a_traceback(command, monkeypatch):
    monkeypatch.setattr(choice, "candidate", None)
    code, output, errors = command("verify example2.lp")
    assert (code, output) == (4, "") and errors.count("\n") == 1


def test_a_table_becomes_a_model(command, tmp_path):
    assert command("build transportation example2.csv -o", tmp_path / "t.lp")[0] == 0
    assert json.loads(command("verify --json", tmp_path / "t.lp")[1])["cost"] == "5040"
