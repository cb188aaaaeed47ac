"""`exactlp ranging` on the smallest Netlib models: whole processes, with the proof checked and written.

It also counts the ranges on which HiGHS's own report is narrower than the truth. The costs are compared about HiGHS's
point. A row is compared where it is outside HiGHS's basis and has one right-hand side, on the stretch where HiGHS's
dual is the price. For other rows HiGHS reports something else.
"""

import argparse
import gzip
import json
import math
import tempfile
from collections import Counter
from pathlib import Path

import highspy

from exactlp import checker
from tests.benchmarks.measure import EXACTLP, cases, header, in_fresh_process, row, run

SECONDS, MEGABYTES = 60, 2048


def by_highs(model):
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(model))
    for name in ("primal_feasibility_tolerance", "dual_feasibility_tolerance"):
        solver.setOptionValue(name, 1e-10)
    solver.run()
    return solver


def write_basis(model, basis):
    by_highs(model).writeBasis(str(basis))


def number(text, otherwise):
    return otherwise if text is None else float(checker.number(text))


def differs(a, b):
    return not math.isclose(a, b, rel_tol=1e-6, abs_tol=1e-6)


def compare(model, proof):
    solver, claim, counts = by_highs(model), json.loads(proof.read_text())["claim"], Counter()
    lp, report = solver.getLp(), solver.getRanging()[1]

    def count(part, theirs, true):
        apart = [way * (a - b) for way, a, b in zip((-1, 1), theirs, true) if differs(a, b)]
        counts[part] += 1
        counts[f"{part} narrower"] += any(distance < 0 for distance in apart)
        counts["wider"] += any(distance > 0 for distance in apart)

    # The proof lists the ranges in the model's order.
    for found, *theirs in zip(claim["costs"].values(), report.col_cost_dn.value_, report.col_cost_up.value_):
        count("costs", theirs, (number(found["lower"], -math.inf), number(found["upper"], math.inf)))
    sides, duals = zip(lp.row_lower_, lp.row_upper_), solver.getSolution().row_dual
    ends = zip(report.row_bound_dn.value_, report.row_bound_up.value_)
    for found, both, dual, theirs, status in zip(
        claim["rows"].values(), sides, duals, ends, solver.getBasis().row_status
    ):
        finite = {side for side in both if math.isfinite(side)}
        if status == highspy.HighsBasisStatus.kBasic or len(finite) != 1:
            continue
        halves = ("price_below", "lower", -math.inf), ("price_above", "upper", math.inf)
        true = [
            min(finite) if differs(number(found[price], math.nan), dual) else number(found[end], far)
            for price, end, far in halves
        ]
        count("rows", theirs, true)
    return counts


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", help="names such as afiro; by default the 40 smallest files")
    parser.add_argument("--time-limit", type=float, default=2 * SECONDS, help="for each model")
    parser.add_argument("--values", action="store_true", help="range the values too")
    options = parser.parse_args()
    files = sorted((cases() / "netlib").glob("*.mps.gz"), key=lambda path: path.stat().st_size)
    names = options.models or [path.name.removesuffix(".mps.gz") for path in files[:40]]
    header("Model", "Seconds", "Memory, MB", "Proof, MB", "Costs narrower in HiGHS", "Rows narrower in HiGHS")
    runs, totals = {}, Counter()
    with tempfile.TemporaryDirectory() as folder:
        model, basis, proof = (Path(folder, name) for name in ("model.mps", "model.bas", "proof.json"))
        for name in names:
            model.write_bytes(gzip.decompress((cases() / f"netlib/{name}.mps.gz").read_bytes()))
            in_fresh_process(write_basis, model, basis)
            flags = ["--time-limit", options.time_limit, *["--values"] * options.values]
            done = runs[name] = run(*EXACTLP, "ranging", model, "--point", basis, "-o", proof, *flags)
            if done.code != 0:
                row(name, done.seconds, round(done.megabytes), "", done.output.partition("\n")[0], "")
                continue
            totals.update(counts := in_fresh_process(compare, model, proof))
            shares = (f"{counts[part + ' narrower']} of {counts[part]}" for part in ("costs", "rows"))
            row(name, done.seconds, round(done.megabytes), proof.stat().st_size / 1e6, *shares)
    met = sum(done.code == 0 and done.seconds <= SECONDS and done.megabytes <= MEGABYTES for done in runs.values())
    slowest = max(runs, key=lambda name: runs[name].seconds)
    print(f"\n{met} of {len(runs)} models are ranged whole within {SECONDS} s and {MEGABYTES} MB.")
    print(f"The slowest is {slowest}, at {runs[slowest].seconds:.1f} s.", end=" ")
    print(f"The most memory is {max(done.megabytes for done in runs.values()):.0f} MB.")
    for part in ("costs", "rows"):
        print(f"HiGHS's range is narrower for {totals[part + ' narrower']:,} of {totals[part]:,} {part}.")
    print(f"It is wider than the truth for {totals['wider']:,} of them all.")


if __name__ == "__main__":
    main()
