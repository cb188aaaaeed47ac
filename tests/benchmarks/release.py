"""This checkout beside another, such as the last release, on the work of the other benchmarks.

Each command runs in both at the same time, one on each core, as a whole process that writes its proof.
"""

import argparse
import compileall
import itertools
import json
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.benchmarks.measure import ROOT, cases, compile_package, header, row, run
from tests.benchmarks.netlib_robust import SETTINGS
from tests.benchmarks.parameters import dealt
from tests.benchmarks.regret import FLAGS, THIRTEEN

PROGRAM = "import sys; sys.path.insert(0, sys.argv.pop(1)); from exactlp.cli.main import run; run()"
SHORT = 1.0  # a run of fewer seconds is repeated in the other order, and its lesser time counts


def models(folder):
    return sorted(path for path in (cases() / folder).iterdir() if ".mps" in path.name or ".lp" in path.name)


def large(command, name, width, *flags):
    stem = cases() / "large" / name
    return [
        command,
        *stem.parent.glob(f"{name}.lp*"),
        "--point",
        f"{stem}.sol",
        "--cost",
        width,
        "--matrix",
        width,
        "--rhs",
        "free",
        *flags,
    ]


def with_parameters(groups, change):
    for path in models("netlib"):
        with tempfile.TemporaryDirectory() as folder:
            table = dealt(Path(folder), path, groups, change)
            yield ["verify", path, "--parameters", table, "--rhs", "free", "--time-limit", 60]


def sections():
    stigler = [ROOT / "certificates/stigler.lp", "--matrix", "5%"]
    enumerated = ["verify", *stigler, "--rhs", "10%", "--method", "enumerate"]
    at_candidate = ["--rhs", "free", "--point", ROOT / "certificates/stigler-candidate.sol"]
    lines = json.loads((cases() / "large/expected.json").read_text())
    thirteen = [cases() / "netlib" / f"{name}.mps.gz" for name in THIRTEEN.split()]
    smallest = sorted(models("netlib"), key=lambda path: path.stat().st_size)
    robust = [["--rhs", "free", "--time-limit", 30, *flags.split()] for flags in SETTINGS]
    return {
        "netlib": [["solve", path] for path in models("netlib") + models("netlib-infeasible")],
        "outside": [["solve", path] for path in models("outside")],
        "hard": [["solve", path] for path in models("hard")],
        "stigler": [
            enumerated,
            [*enumerated, "--exact-only"],
            ["verify", *stigler, "--rhs", "10%"],
            ["radius", *stigler, *at_candidate, "--precision", "1e-4"],
        ],
        "large": [large("verify", line["model"], line["width"]) for line in lines],
        "cones": [large("verify", *pair) for pair in (("wide500", "1%"), ("wide1000", "1%"), ("dense400", "0.01%"))],
        "radii": [large("radius", name, "10%", "--precision", "1%") for name in ("wide20", "wide32")],
        "tree": [large("verify", "wide48", "9.15%", "--method", "tree")],
        "robust-costs": [["verify", path, *robust[0]] for path in models("netlib")],
        "robust-matrix": [["verify", path, *robust[1]] for path in models("netlib")],
        "regret": [["regret", path, *FLAGS["brackets"].split()] for path in thirteen],
        "regret-matrix": [["regret", path, *FLAGS["matrix"].split()] for path in thirteen],
        "one-parameter": with_parameters(1, "30%"),
        "ten-parameters": with_parameters(10, "1%"),
        "ranging": [["ranging", path, "--time-limit", 60] for path in smallest[:40]],
    }


def pair(other, command, threads):
    """The other checkout's run and ours."""

    def one(root):
        with tempfile.TemporaryDirectory() as folder:
            return run(sys.executable, "-c", PROGRAM, root, *command, "-o", f"{folder}/proof.json")

    runs = [tuple(threads.map(one, (other, ROOT)))]
    if runs[0][0].seconds < SHORT:
        runs.append(tuple(threads.map(one, (ROOT, other)))[::-1])
    return [min(side) for side in zip(*runs)]


def main():
    work = sections()
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("other", type=Path, help="the root of the other checkout")
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(work)}; by default all")
    parser.add_argument("--each", action="store_true", help="also show each run, on standard error")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth run of a section")
    options = parser.parse_intermixed_args()
    compile_package()
    compileall.compile_dir(options.other / "exactlp", quiet=1)
    header("Work", "Runs", "Other, s", "This, s", "Ratio", "Other, MB", "This, MB", "Other exit code")
    with ThreadPoolExecutor(2) as threads:
        for name in options.sections or work:
            pairs = []
            for command in itertools.islice(work[name], 0, None, options.every):
                pairs.append(both := pair(options.other, command, threads))
                assert all(one.code in (0, 1, 3) for one in both), both
                if options.each:
                    figures = (f"{one.seconds:.2f} s, {one.megabytes:.0f} MB, exit {one.code}" for one in both)
                    print(name, Path(command[1]).name, *figures, sep=" | ", file=sys.stderr, flush=True)
            theirs, ours = (sum(one.seconds for one in side) for side in zip(*pairs))
            memory = (round(max(one.megabytes for one in side)) for side in zip(*pairs))
            row(name, len(pairs), theirs, ours, ours / theirs, *memory, sum(a.code != b.code for a, b in pairs))


if __name__ == "__main__":
    main()
