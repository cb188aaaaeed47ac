"""The large interval problems, beside a floating-point MILP, z3 and the paper's enumeration."""

import json
import sys
import tempfile
from pathlib import Path

import exactlp
from exactlp.formats.solutions import read_solution
from tests.benchmarks.measure import EXACTLP, cases, compile_package, header, row, run, timed
from tests.benchmarks.peers import cone_at, milp_verdict, z3_verdict

CAP = 15  # seconds for a peer; the MILP gets at least 25 times what exactlp took


def shown(seconds, verdict, cap):
    return f"{seconds:.2f}" if verdict in ("robust", "not-robust") else f"over {cap:.0f}"


def main(with_peers):
    compile_package()
    lines, robust = json.loads((cases() / "large/expected.json").read_text()), []
    header("Model", "Width", "Verdict", "Method", "Leaves", "Process, s", "Memory, MB", "Proof, MB")
    for line in lines:
        stem, width = cases() / "large" / line["model"], line["width"]
        with tempfile.TemporaryDirectory() as folder:
            flags = ["--cost", width, "--matrix", width, "--rhs", "free", "--point", f"{stem}.sol", "--json"]
            ours = run(*EXACTLP, "verify", f"{stem}.lp", *flags, "-o", f"{folder}/proof.json")
            size = Path(folder, "proof.json").stat().st_size / 1e6
        answer = json.loads(ours.output)
        assert answer["verdict"] == line["verdict"]
        facts = answer["verdict"], answer["method"], answer["leaves"] or ""
        row(line["model"], width, *facts, ours.seconds, round(ours.megabytes), size)
        robust += [(stem, width)] * (line["verdict"] == "robust")
    header("Model", "Systems (4)", "exactlp, s", "HiGHS MILP, s", "Ratio", "z3, s", "Enumeration, s")
    for stem, width in robust:
        problem = exactlp.read(f"{stem}.lp", cost=width, matrix=width, rhs="free")
        ours = sorted(timed(exactlp.verify, problem, f"{stem}.sol")[0] for _ in range(3))[1]
        cone, peers = cone_at(problem, read_solution(f"{stem}.sol", problem._model).point), []
        if with_peers:
            milp, verdict = timed(milp_verdict, cone, cap := max(2 * CAP, 25 * ours))
            peers = [shown(milp, verdict, cap), f"{'' if verdict else 'over '}{milp / ours:.0f}"]
            peers.append(shown(*timed(z3_verdict, cone, CAP), CAP))
            seconds, listed = timed(exactlp.verify, problem, f"{stem}.sol", method="enumerate", time_limit=CAP)
            peers.append(shown(seconds, listed.verdict, CAP))
        row(stem.name, f"2^{cone.pairs}", ours, *peers)


if __name__ == "__main__":
    main("--no-peer" not in sys.argv)
