"""`exactlp regret` on Netlib, as whole processes that write their proofs.

brackets   13 models with --cost 5%, beside HiGHS's MILP, which proves nothing
matrix     the same, adding --matrix 0.1% --keep-integers --rhs free
finite     all feasible models with --cost 1%: how many get a finite upper end, or a ray
"""

import argparse
import json
import math
import tempfile
import time
from fractions import Fraction
from pathlib import Path

import highspy
import numpy as np

from tests.benchmarks.measure import EXACTLP, cases, header, row, run

THIRTEEN = "adlittle agg bandm boeing2 e226 etamacro israel scagr7 scsd1 sctap1 share2b ship04s stocfor1"
FLAGS = {
    "brackets": "--cost 5%",
    "matrix": "--cost 5% --matrix 0.1% --keep-integers --rhs free",
    "finite": "--cost 1%",
}


def approx(text):
    top, _, bottom = text.partition("/")
    cut = max(0, min(len(top), len(bottom)) - 400)  # Python limits the digits of an int
    return float(Fraction(int(top[: len(top) - cut]), int(bottom[: len(bottom) - cut] or 1)))


def ours(path, flags, seconds):
    """The run, its JSON, and the megabytes of its proof."""
    with tempfile.TemporaryDirectory() as folder:
        proof, answer = Path(folder) / "proof.json", Path(folder) / "answer.json"
        command = [*EXACTLP, "regret", path, *flags, "--time-limit", seconds, "--json", "-o", proof]
        done = run("sh", "-c", 'exec "$@" > "$0"', answer, *command, cap=2 * seconds + 60)
        return done, json.loads(answer.read_text() or "{}"), proof.stat().st_size / 1e6 if proof.exists() else 0.0


def milp(path, point, share, seconds):
    """HiGHS's ends for the same plan, stopping at the same 1%, and its seconds.

    The gain is -c·d + Σ r_j (rise_j + fall_j), with a binary for each variable that can move both ways. Its big M is
    the least that the LP relaxation allows among the moves that lose nothing.
    """
    started, highs = time.perf_counter(), highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    lp = highs.getLp()
    x, cost, count = np.array(point), np.array(lp.col_cost_), lp.num_col_
    lower, upper, gain = lp.col_lower_, lp.col_upper_, np.zeros(3 * count)
    gain[count:] = np.column_stack([-cost, cost]).ravel() + share * np.repeat(np.abs(cost), 2)
    for j in range(count):
        for room in (upper[j] - x[j], x[j] - lower[j]):
            highs.addVar(0, room if room > 1e-9 else 0)
        highs.addRow(x[j], x[j], 3, np.array([j, count + 2 * j, count + 2 * j + 1]), np.array([1.0, -1, 1]))
    everything = np.arange(3 * count)
    highs.addRow(-1e-6, math.inf, 3 * count, everything, gain)
    highs.changeObjectiveOffset(0)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    reaches = {}
    for j in (j for j in range(count) if cost[j] and lower[j] + 1e-9 < x[j] < upper[j] - 1e-9):
        for sign in (1, -1):
            highs.changeColsCost(3 * count, everything, sign * (everything == j).astype(float))
            highs.run()
            if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                return None, None, time.perf_counter() - started
            reaches[j, sign] = max(0, highs.getObjectiveValue() - sign * x[j]) * (1 + 1e-6)
    highs.changeColsCost(3 * count, everything, gain)
    for j in (j for j, sign in reaches if sign > 0):
        binary = highs.getNumCol()
        highs.addVar(0, 1)
        highs.changeColIntegrality(binary, highspy.HighsVarType.kInteger)
        highs.addRow(-math.inf, 0, 2, np.array([count + 2 * j, binary]), np.array([1, -reaches[j, 1]]))
        down = reaches[j, -1]
        highs.addRow(-math.inf, down, 2, np.array([count + 2 * j + 1, binary]), np.array([1, down]))
    highs.setOptionValue("mip_rel_gap", 0.01)
    highs.setOptionValue("time_limit", max(0.1, seconds - (time.perf_counter() - started)))
    highs.run()
    info = highs.getInfo()
    return info.objective_function_value, info.mip_dual_bound, time.perf_counter() - started


def cells(lower, upper, unit):
    """Both ends in percent of the objective, and the width."""
    shown = ["" if end is None or not math.isfinite(end) else f"{end / unit:.4g}" for end in (lower, upper)]
    width = 0 if upper is not None and upper == lower else upper / lower - 1 if lower and upper else math.inf
    return [*shown, f"{max(width, 0):.2%}" if math.isfinite(width) else ""], width


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("work", choices=FLAGS)
    parser.add_argument("models", nargs="*")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--precision", default="1%")
    parser.add_argument("--no-milp", action="store_true")
    options = parser.parse_intermixed_args()
    known = json.loads((cases() / "netlib.json").read_text())
    feasible = [Path(name).name.removesuffix(".mps.gz") for name in known if known[name]["status"] == "optimal"]
    names = options.models or (feasible if options.work == "finite" else THIRTEEN.split())
    compared = options.work == "brackets" and not options.no_milp
    peer = ["MILP lower, %", "MILP upper, %", "MILP width", "MILP, s"] * compared
    header("Model", "Status", "Lower, %", "Upper, %", "Width", "Seconds", "Memory, MB", "Proof, MB", *peer)
    widths, peer_widths, rays, others = [], [], 0, []
    for name in names:
        path, flags = cases() / "netlib" / f"{name}.mps.gz", FLAGS[options.work].split()
        done, answer, megabytes = ours(path, [*flags, "--precision", options.precision], options.time_limit)
        lower, upper, cost = (answer.get(key) and approx(answer[key]) for key in ("lower", "upper", "cost"))
        unit = abs(cost or 100) / 100
        line, width = cells(lower, upper, unit)
        line += [done.seconds, round(done.megabytes), megabytes]
        if upper is not None:
            widths.append(width)
        elif answer.get("status") == "unbounded":
            rays += 1
        else:
            others.append(name)
        if compared and answer.get("point"):
            *ends, seconds = milp(path, [*map(approx, answer["point"].values())], 0.05, options.time_limit)
            shown, width = cells(*ends, unit)
            line += [*shown, seconds]
            peer_widths.append(width)
        row(name, answer.get("status", "error"), *line)
    print(f"\nOf {len(names)}: {len(widths)} with a finite upper end, and {rays} with a ray.")
    print(f"Neither: {', '.join(others) or 'none'}.")
    for who, found in (("exactlp", widths), ("HiGHS's MILP", peer_widths))[: 1 + compared]:
        print(
            f"{who}: {sum(w <= 0.05 for w in found)} within 5%, and {sum(w <= 0.01 + 1e-12 for w in found)} within 1%."
        )


if __name__ == "__main__":
    main()
