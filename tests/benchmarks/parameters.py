"""Shared parameters: the shared cases, Netlib with tied costs, Stigler's radius, and many parameters.

python -m tests.benchmarks.parameters [SECONDS [PART...]]     parts: cases netlib stigler many
"""

import json
import random
import sys
import tempfile
from collections import Counter
from fractions import Fraction
from pathlib import Path

import exactlp
from tests.benchmarks.measure import EXACTLP, ROOT, cases, header, row, run, timed

WORDS = {0: "robust", 1: "not robust", 3: "undecided"}


def table(folder, lines):
    path = folder / "parameters.csv"
    path.write_text(
        "parameter,row,column,change\n" + "".join(",".join(f'"{c}"' for c in line) + "\n" for line in lines)
    )
    return path


def shared_cases(folder, limit):
    right, longest = 0, 0
    for line in (lines := (cases() / "parameters.jsonl").read_text().splitlines()):
        case = json.loads(line)
        (folder / "m.lp").write_text(case["problem"])
        (folder / "x.txt").write_text(case["point"])
        seconds, result = timed(exactlp.verify, folder / "m.lp", folder / "x.txt", time_limit=limit)
        right, longest = right + (result.verdict == case["verdict"]), max(longest, seconds)
    print(f"\n{right} of {len(lines)} verdicts are right; the longest took {longest:.2f} s.")


def dealt(folder, path, groups, change):
    """A table in which the model's costs are dealt in turn to so many parameters."""
    model = exactlp.read(path)._model
    priced = [variable.name for variable in model.variables if variable.cost.lo]
    return table(folder, [(f"group{k % groups}", model.objective_name, v, change) for k, v in enumerate(priced)])


def netlib(folder, limit):
    names = [
        name
        for name, answer in json.loads((cases() / "netlib.json").read_text()).items()
        if answer["status"] == "optimal"
    ]
    header("Parameters", "Robust", "Not robust", "Undecided", "Median, s", "Longest, s", "Memory, MB")
    for groups, change in ((1, "30%"), (10, "1%")):
        runs = {}
        for name in names:
            path = dealt(folder, cases() / name, groups, change)
            runs[name] = run(
                *EXACTLP, "verify", cases() / name, "--parameters", path, "--rhs", "free", "--time-limit", limit
            )
            print(
                name,
                WORDS.get(runs[name].code, runs[name].output),
                f"{runs[name].seconds:.1f}",
                file=sys.stderr,
                flush=True,
            )
        counts, seconds = Counter(one.code for one in runs.values()), sorted(one.seconds for one in runs.values())
        memory = round(max(one.megabytes for one in runs.values()))
        row(
            f"{groups} of ±{change}", *(counts[code] for code in WORDS), seconds[len(seconds) // 2], seconds[-1], memory
        )


def stigler(folder, limit):
    path = ROOT / "certificates" / "stigler.lp"
    problem = exactlp.read(path)
    header("Each ±1% of the matrix", "Robust up to, %", "Fails at, %", "Seconds")
    for name, lines in {
        "entry": None,
        "nutrient": [(f"p_{nutrient}", nutrient, "*", "1%") for nutrient in problem.rows],
        "food": [
            (f"p_{food}", problem.rows[i], food, "1%")
            for j, food in enumerate(problem.variables)
            for i, r in enumerate(problem._model.rows)
            if j in r.terms
        ],
    }.items():
        flags = ["--matrix", "1%"] if lines is None else ["--parameters", table(folder, lines)]
        point = ROOT / "certificates" / "stigler-candidate.sol"
        done = run(
            *EXACTLP,
            "radius",
            path,
            *flags,
            "--point",
            point,
            "--rhs",
            "free",
            "--precision",
            "1%",
            "--time-limit",
            limit,
            "--json",
        )
        answer = json.loads(done.output)
        row(name, *(answer[end] and f"{float(Fraction(answer[end])):g}" for end in ("lower", "upper")), done.seconds)


def many(folder, limit):
    """Each of so many goods has three sources. Its parameter moves their prices, and the demand for the next good."""
    header("Parameters", "Variables", "Verdict", "Seconds", "Memory, MB")
    for count in (100, 1000):
        rng = random.Random(count)
        prices = {f"x{k}_{s}": 100 + 4 * s + rng.randrange(3) for k in range(count) for s in range(3)}
        rows = [f" d{k}: x{k}_0 + x{k}_1 + x{k}_2 >= [90, 110]" for k in range(count)]
        cost = " + ".join(f"{price} {name}" for name, price in prices.items())
        (folder / "m.lp").write_text("\n".join(["Minimize", f" cost: {cost}", "Subject To", *rows, "End", ""]))
        lines = [(f"p{k}", "cost", f"x{k}_{s}", "20%") for k in range(count) for s in range(3)]
        lines += [(f"p{k}", f"d{(k + 1) % count}", "", "5") for k in range(count)]
        done = run(*EXACTLP, "verify", folder / "m.lp", "--parameters", table(folder, lines), "--time-limit", limit)
        row(count, len(prices), WORDS.get(done.code, done.output), done.seconds, round(done.megabytes))


PARTS = {"cases": shared_cases, "netlib": netlib, "stigler": stigler, "many": many}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for part in sys.argv[2:] or PARTS:
            PARTS[part](Path(scratch), float(sys.argv[1]) if sys.argv[1:] else 60)
