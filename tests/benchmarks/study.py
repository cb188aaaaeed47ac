"""Example 3 of the paper as a seeded study. It rewrites the table and the plot in docs/.

--instances N   a row; the two largest sizes get a quarter as many
--jobs N        processes
"""

import argparse
import multiprocessing
import random
import re
from collections import Counter
from fractions import Fraction

import exactlp
from exactlp.budget import Budget
from exactlp.robust.plans.best import find_best
from tests.benchmarks.measure import ROOT

# (sources, destinations): {uncertain edges: the success rate of the paper's Table 1, in percent}
PAPER = {
    (5, 10): {2: 25.66, 4: 10.63, 6: 4.89},
    (10, 15): {3: 18.84, 5: 11.90, 7: 7.46},
    (10, 30): {4: 9.30, 6: 5.96, 8: 3.94},
    (20, 50): {4: 4.47, 7: 2.45, 10: 1.68},
    (30, 70): {6: 1.04, 9: 0.80, 12: 0.42},
    (50, 100): {1: 0, 3: 0, 5: 0},
}
MARKS = "enclosure", "robust", "undecided", "plan", "none", "open"
VERIFY_SECONDS = 60
TENTH = Fraction(1, 10)


def instance(m, n, edges, seed):
    """Costs are whole numbers in 1..100. A hidden plan, with 1..100 on every edge, balances supplies and demands."""
    rng = random.Random(f"{m} {n} {edges} {seed}")
    cells = [(i, j) for i in range(m) for j in range(n)]
    costs, plan = ([[rng.randint(1, 100) for _ in range(n)] for _ in range(m)] for _ in range(2))

    def within_a_tenth(value):
        return value * (1 - TENTH), value * (1 + TENTH)

    for i, j in rng.sample(cells, len(cells) // 10):
        costs[i][j] = within_a_tenth(costs[i][j])
    supplies, demands = ([within_a_tenth(sum(line)) for line in lines] for lines in (plan, zip(*plan)))
    return exactlp.transportation(costs, supplies, demands, uncertain_edges=rng.sample(cells, edges))


def trial(job):
    """The enclosure can only prove a robust candidate, and `find` is only needed for the others."""
    problem = instance(*job)
    result = exactlp.verify(problem, time_limit=VERIFY_SECONDS)
    marks = {result.verdict}
    if result.verdict == "robust":
        marks.add("plan")
        if (
            result.method == "enclosure"
            or exactlp.verify(problem, result.point, method="enclosure").verdict == "robust"
        ):
            marks.add("enclosure")
    else:
        found = find_best(problem._model, Budget(), first_within=6 + 12_000 // len(problem.variables))
        marks.add("plan" if found.point else "open" if found.undecided else "none")
    return marks


def plot(rows, path):
    import matplotlib

    matplotlib.use("Agg")
    import matplotlib.pyplot as plt

    plt.rcParams.update({"svg.hashsalt": "exactlp", "svg.fonttype": "none"})
    figure, panels = plt.subplots(1, len(PAPER), figsize=(11, 3.6), sharey=True, layout="constrained")
    series = {"plan": "a robust plan was found", "robust": "candidate is robust", "enclosure": "enclosure proves it"}
    for panel, (size, paper) in zip(panels, PAPER.items()):
        for (mark, label), marker in zip(series.items(), "so^"):
            panel.plot([*paper], [rows[size, edges][mark] for edges in paper], marker=marker, label=label)
        panel.plot([*paper], [*paper.values()], "k--x", label="the paper's rate")
        panel.set(title=f"{size[0]} × {size[1]}", xticks=[*paper], xlabel="uncertain edges", ylim=(-3, 103))
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("% of instances")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
    figure.savefig(path, metadata={"Date": None})


def tally(pool, size, edges, count):
    """The share of the instances that has each mark, in percent."""
    trials = pool.map(trial, [(*size, edges, seed) for seed in range(count)], chunksize=1)
    counts = Counter(mark for marks in trials for mark in marks)
    return {mark: 100 * counts[mark] / count for mark in MARKS}


def table_line(*cells):
    return "| " + " | ".join(f"{cell:g}" if isinstance(cell, float) else str(cell) for cell in cells) + " |\n"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=int, default=200)
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    titles = "Size", "Edges", "Instances", "Paper", *(mark.title() for mark in MARKS)
    lines, rows = [table_line(*titles), "|" + "---|" * len(titles) + "\n"], {}
    with multiprocessing.get_context("spawn").Pool(options.jobs) as pool:
        for (m, n), paper in PAPER.items():
            count = options.instances // (4 if m >= 30 else 1)
            for edges, rate in paper.items():
                rows[(m, n), edges] = shares = tally(pool, (m, n), edges, count)
                lines.append(table_line(f"{m} × {n}", edges, count, rate, *shares.values()))
                print(lines[-1], end="", flush=True)
    page = ROOT / "docs/study.md"
    page.write_text(re.sub(r"(?m)^\| Size \|.*\n(\|.*\n)*", "".join(lines), page.read_text("utf-8")), "utf-8")
    plot(rows, ROOT / "docs/study.svg")


if __name__ == "__main__":
    main()
