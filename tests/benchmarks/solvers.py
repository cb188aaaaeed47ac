"""`exactlp solve` beside SoPlex's exact mode, QSopt_ex and floating-point HiGHS, as whole processes.

exactlp also checks and writes its proof, and its answer is compared with the known one. A peer that is not on the path
is left out. A run that the cap stops counts as the cap in the totals.
"""

import argparse
import gzip
import json
import re
import shutil
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from exactlp import checker
from tests.benchmarks.measure import EXACTLP, cases, compile_package, header, row, run
from tests.linear import families

#: SoPlex's own settings/exact.set
EXACT_MODE = ["--int:syncmode=1", "--int:readmode=1", "--int:solvemode=2", "--int:checkmode=2"]
EXACT_MODE += ["--real:feastol=0", "--real:opttol=0", "--real:ratrec_freq=1.2"]
HIGHS = (
    "import sys, highspy; h = highspy.Highs(); h.silent(); h.readModel(sys.argv[1]); h.run(); print(h.getModelStatus())"
)
#: the command, and the words by which its output states each status
PEERS = {
    "SoPlex": (["soplex", "-v3", *EXACT_MODE], "problem is solved [{}"),
    "QSopt_ex": (["esolver"], "problem is {}"),
    "HiGHS": ([sys.executable, "-c", HIGHS], "HighsModelStatus.k{}"),
}
GENERATED = {
    "code-120-15": lambda: families.code_bound(120, 15),
    "code-100-20-ternary": lambda: families.code_bound(100, 20, 3),
    "reach-400": lambda: families.reachability(400, 3),
    "store-1500": lambda: families.leaky_store(1500, 500),
    "magnitudes-300": lambda: families.mixed_magnitudes(300, 500, 12),
}
LISTS = {"hard": "hard/expected.json", "outside": "outside/expected.json", "netlib": "netlib.json"}


def models(group):
    """For each model, its name, its suffix, a function that gives its text, and the known answer if there is one."""
    if group == "generated":
        return [(name, ".lp", lambda text=text: text().encode(), None) for name, text in GENERATED.items()]
    listing, found = cases() / LISTS[group], []
    for file, expected in json.loads(listing.read_text()).items():
        path = Path(file.removesuffix(".gz"))
        name = f"infeasible/{path.stem}" if "infeasible" in file else path.stem
        found.append(
            (name, path.suffix, lambda file=file: gzip.decompress((listing.parent / file).read_bytes()), expected)
        )
    return found


def claimed(proof):
    """The status and the objective. They open the file, which may be too large to read here."""
    with open(proof) as file:
        text = file.read(1 << 19)
    claim = text[: text.find('"problem"')]
    objective = re.search(r'"objective": *"(.*?)"', claim)
    return re.search(r'"kind": *"(.*?)"', claim)[1], objective and objective[1]


def is_right(status, objective, expected):
    if status != expected["status"] or "approximately" not in expected:
        return (status, objective) == (expected["status"], expected["objective"])
    return abs(checker.number(objective) / Fraction(expected["approximately"]) - 1) < 1e-8


def run_peer(peer, model, status, cap):
    """The run, and how to show it. Only the status is compared."""
    command, words = PEERS[peer]
    done = run(*command, *["-L"] * (peer == "QSopt_ex" and model.suffix == ".lp"), model, cap=cap)
    if done.code is None:
        return done, f"over {cap:g}"
    output = done.output.lower().replace("problem solved exactly", "problem is optimal")
    agrees = status is None or words.format(status).lower() in output
    return done, f"{done.seconds:.2f}" + ("" if agrees else " (failed)")


def compare(group, peers, options, folder):
    chosen = [model for model in models(group) if not options.only or model[0] in options.only][:: options.every]
    header(group.capitalize(), "exactlp, s", *(f"{peer}, s" for peer in peers), "Memory, MB", "Proof, MB")
    times, memory, proof = {solver: [] for solver in ("exactlp", *peers)}, 0, folder / "proof.json"
    for name, suffix, text, expected in chosen:
        (model := folder / f"model{suffix}").write_bytes(text())
        ours = run(*EXACTLP, "solve", model, "-o", proof, *["--exact-only"] * options.exact_only, cap=options.cap)
        status, cells, size = expected and expected["status"], [f"over {options.cap:g}"], ""
        if ours.code is not None:
            assert ours.code == 0, (name, ours.output)
            status, objective = claimed(proof)
            assert expected is None or is_right(status, objective, expected), name
            cells, size = [ours.seconds], proof.stat().st_size / 1e6
        times["exactlp"].append(ours.seconds)
        for peer in peers:
            theirs, cell = run_peer(peer, model, status, (peer == "QSopt_ex" and options.qsopt_cap) or options.cap)
            times[peer].append(theirs.seconds)
            cells.append(cell)
        memory = max(memory, round(ours.megabytes))
        row(name, *cells, round(ours.megabytes), size)
    if not chosen:
        return
    row(f"all {len(chosen)}", *map(sum, times.values()), memory, "")
    row("median", *(sorted(seconds)[len(chosen) // 2] for seconds in times.values()), "", "")
    print()
    for peer in peers:
        slower = sum(ours > theirs for ours, theirs in zip(times["exactlp"], times[peer]))
        share = sum(times["exactlp"]) / sum(times[peer])
        print(f"exactlp took {share:.2f} of {peer}'s time, and was slower on {slower} of {len(chosen)}.")


def start_up(folder, repeats=21):
    commands = [
        [*EXACTLP, "solve", cases() / "solutions/afiro.mps", "-o", folder / "proof.json"],
        [sys.executable, "-c", "import flint, highspy"],
    ]
    rounds = [[run(*command).seconds for command in commands] for _ in range(repeats)]
    afiro, imports = (sorted(seconds)[repeats // 2] for seconds in zip(*rounds))
    print(f"\nafiro: {afiro:.3f} s; importing flint and highspy: {imports:.3f} s; ratio {afiro / imports:.2f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="+", choices=["afiro", "generated", *LISTS])
    parser.add_argument("--cap", type=float, default=100, help="seconds for one run")
    parser.add_argument("--qsopt-cap", type=float, help="seconds for one run of QSopt_ex, if that differs")
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=list(PEERS))
    parser.add_argument("--only", nargs="+", metavar="MODEL")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth model")
    parser.add_argument("--exact-only", action="store_true", help="run exactlp without floating point")
    options = parser.parse_args()
    peers = [peer for peer in options.peers if shutil.which(PEERS[peer][0][0])]
    compile_package()
    with tempfile.TemporaryDirectory() as folder:
        for group in options.groups:
            if group == "afiro":
                start_up(Path(folder))
            else:
                compare(group, peers, options, Path(folder))


if __name__ == "__main__":
    main()
