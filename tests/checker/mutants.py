"""Mutates the product's own proofs, and asks z3 about every claim that the checker still accepts.

python -m tests.checker.mutants N [SEED]
"""

import contextlib
import copy
import itertools
import json
import random
import re
import sys
import tempfile
from collections import Counter, defaultdict
from fractions import Fraction
from pathlib import Path

import exactlp
from exactlp import checker
from tests.checker import oracle
from tests.checker.writing import in_version_3
from tests.generators import with_parameters

KINDS = (
    "robust",
    "feasibility",
    "optimality",
    "radius",
    "optimal",
    "infeasible",
    "unbounded",
    "audit",
    "best",
    "faces",
)
LATER_KINDS = ("regret", "least-regret", "ranging", "integer-audit")
PARAMETRIC_KINDS = tuple(f"{kind}, p" for kind in ("robust", "feasibility", "optimality", "radius", "best", "regret"))
CAPPED_KINDS = ("audit, 3", "integer-audit, 3")
ALL_KINDS = (*KINDS, *LATER_KINDS, *PARAMETRIC_KINDS, *CAPPED_KINDS)
ENDS = ("lower", "upper")
WORDS = [
    ("min", "max"),
    ("robust", "not-robust", "optimal", "infeasible", "unbounded", "infeasible-or-unbounded"),
    ("feasibility", "optimality"),
    ("exact", "within-tolerance", "wrong", "feasible"),
]


def random_model(rng, uncertain):
    """An LP file with every kind of row and bound, whose rows pass near a point, and that point."""
    x = {f"x{j}": rng.choice([-1, 0, 0, 1, 2]) for j in range(rng.choice([2, 2, 3]))}

    def entry(mid, radius):
        return f"[{mid - radius}, {mid + radius}]" if uncertain and radius else str(mid)

    def form():
        a = {name: rng.choice([-2, -1, 1, 1, 2, 3]) for name in x}
        terms = [f"{entry(v, Fraction(rng.choice([0, 0, 0, 1, 2]), 4))} {name}" for name, v in a.items()]
        return " + ".join(terms).replace("+ -", "- "), sum(a[name] * x[name] for name in x)

    lines = [rng.choice(["Minimize", "Maximize"]), f" cost: {form()[0]} + {rng.randrange(3)}", "Subject To"]
    for i in range(rng.choice([1, 2, 2])):
        terms, value = form()
        side = entry(value + rng.choice([0, 0, 0, 1, -2]), rng.choice([0, 1, 2, 2]))
        ranged = rng.random() < 0.2
        relation = "<=" if ranged else rng.choice(["<=", ">=", "=", "="])
        lines.append(f" r{i}: {f'{entry(value - 4, 1)} <= ' * ranged}{terms} {relation} {side}")
    lines.append("Bounds")
    for name, v in x.items():
        lo, hi = rng.choice([v, v, v - 1, "-inf"]), rng.choice([v, v + 1, v + 2, "+inf", "+inf"])
        lines.append(f" {lo} <= {name} <= {hi}")
    return "\n".join([*lines, "End", ""]), x


def kind_of(document):
    kind = document["claim"].get("reason", document["claim"]["kind"])
    if document["version"] == 3:
        return f"{kind}, 3"
    return f"{kind}, p" if document["problem"].get("parameters") else kind


def proofs(rng, each):
    """So many proofs of each kind, as the product writes them."""
    found = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.lp")
        for uncertain in itertools.cycle([True, False]):
            wanted = {kind for kind in KINDS if len(found[kind]) < each}
            if not wanted:
                return [document for kind in KINDS for document in found[kind][:each]]
            text, x = random_model(rng, uncertain)
            path.write_text(text)
            results = []
            if uncertain:
                results.append(best := exactlp.find(path, exact_only=True))
                method = rng.choice(["auto", "enclosure", "tree", "enumerate"])
                results += [exactlp.verify(path, point, method=method) for point in (best.point or x, x)]
                if "faces" in wanted and (best.point or rng.random() < 0.3):
                    results.append(exactlp.find(path, all=True, exact_only=True))
                if "radius" in wanted:
                    results.append(exactlp.radius(path, best.point or x, precision="1/4", exact_only=True))
            else:
                results.append(solved := exactlp.solve(path, exact_only=True))
                near = {k: Fraction(v) + Fraction(rng.choice([0, 0, 1]), 16) for k, v in (solved.point or x).items()}
                results.append(exactlp.audit(path, near, tolerance=rng.choice(["0.1", "0.01"]), exact_only=True))
            for document in (json.loads(result.proof.text) for result in results if result.proof):
                found[kind_of(document)].append(document)


def _later_results(rng, path, wanted):
    if wanted & set(PARAMETRIC_KINDS):
        model, point = with_parameters(rng, most_variables=3, most_rows=2)
        problem, x = exactlp.Problem._wrap(model), [Fraction(str(value)) for value in point]
        if len(x) > 1 and model.rows:
            yield (verdict := exactlp.verify(problem, x, exact_only=True))
            if "radius, p" in wanted and verdict.verdict == "robust":
                yield exactlp.radius(problem, x, precision="1/2", exact_only=True)
            if "regret, p" in wanted and verdict.reason == "optimality":
                yield exactlp.regret(problem, x, precision="50%", exact_only=True)
            if "best, p" in wanted:
                with contextlib.suppress(exactlp.InputError):
                    yield exactlp.find(problem, exact_only=True)
    text, x = random_model(rng, True)
    if "regret" in wanted:
        path.write_text(text)
        yield exactlp.regret(path, x, precision=0, exact_only=True)
    text, x = random_model(rng, False)
    path.write_text(text)
    if "ranging" in wanted:
        yield exactlp.ranging(path, values=True, exact_only=True)
    if "least-regret" in wanted and "[" not in text:
        yield exactlp.find(path, cost="2", least_regret=True, precision=0, exact_only=True)
    if "integer-audit" in wanted:
        path.write_text(text.replace("End\n", "General\n x0\nEnd\n"))
        near = {name: value + Fraction(rng.choice([0, 0, 0, 1]), 16) for name, value in x.items()}
        yield exactlp.audit(path, near, tolerance=rng.choice(["0.1", "0.01"]), exact_only=True)


def later_proofs(rng, each):
    """Likewise for format 2."""
    found, kinds = defaultdict(list), (*LATER_KINDS, *PARAMETRIC_KINDS)
    with tempfile.TemporaryDirectory() as folder:
        while wanted := {kind for kind in kinds if len(found[kind]) < each}:
            for result in _later_results(rng, Path(folder, "model.lp"), wanted):
                if result.proof:
                    found[kind_of(document := json.loads(result.proof.text))].append(document)
    return [document for kind in kinds for document in found[kind][:each]]


def printed_audits(rng):
    """Endless results of audits of optima that were printed to three decimals, with coefficients up to 3,000."""
    with tempfile.TemporaryDirectory() as folder:
        model, answer = Path(folder, "model.lp"), Path(folder, "answer.sol")
        while True:
            text, _ = random_model(rng, False)
            text = re.sub(r"\d(?= x1 [-+<>=])", lambda digit: digit[0] + rng.choice(["", "1", "001"]), text)
            model.write_text(text)
            if (solved := exactlp.solve(model, exact_only=True)).objective is None:
                continue
            if rng.random() < 0.5:
                model.write_text(text.replace("End\n", "General\n x0\nEnd\n"))
            lines = [f"=obj= {float(solved.objective):.3f}"] * (rng.random() < 0.7)
            lines += [f"{name} {float(value):.3f}" for name, value in solved.point.items()]
            answer.write_text("\n".join(lines))
            with contextlib.suppress(exactlp.InputError):  # a file whose own figures disagree
                yield exactlp.audit(model, answer, exact_only=True)


def capped_proofs(rng, each):
    """The product's audits that rest on the allowance for printing, restated in format 3."""
    found, results = defaultdict(list), printed_audits(rng)
    while any(len(found[kind]) < each for kind in CAPPED_KINDS):
        if (proof := next(results).proof) and "rests on the allowance" in proof.claim:
            found[kind_of(document := in_version_3(json.loads(proof.text)))].append(document)
    return [document for kind in CAPPED_KINDS for document in found[kind][:each]]


def places(holder, key):
    """Every (container, key) at or under this one."""
    yield holder, key
    if isinstance(value := holder[key], dict | list):
        for inner in value if isinstance(value, dict) else range(len(value)):
            yield from places(value, inner)


def is_number(value):
    return isinstance(value, str) and value.lstrip("-")[:1].isdigit()


def nudge(rng, text):
    value, step = Fraction(text), rng.choice([1, 1, 2, 5, Fraction(1, 2), Fraction(1, 8), Fraction(1, 10**20)])
    return str(rng.choice([value + step, value - step, value + step, value - step, -value, 0, 2 * value, value / 2]))


def slope_maps(problem):
    for parameter in problem.get("parameters", ()):
        yield from (parameter, parameter["cost"], parameter["lower"], parameter["upper"], *parameter["matrix"].values())


def mutate(rng, document, donor):
    """Make one change that is likely to keep the syntax. Returns whether the place that it chose allowed one."""
    part = rng.choice(["problem", "problem", "claim", "evidence"])
    holder, key = rng.choice(list(places(document, part)))
    value, problem = holder[key], document["problem"]
    variables, rows = ([item["name"] for item in problem[what]] for what in ("variables", "rows"))
    sides = [f"{p}{end} {name}" for p, names in (("", variables), ("row-", rows)) for name in names for end in ENDS]
    names = {"values": variables, "terms": variables, "cost": variables, "y": rows, "mu": ["0", "1"], "met": sides}
    is_datum = (
        part == "problem" and isinstance(holder, dict) and not any(holder is item for item in slope_maps(problem))
    )
    widens = is_datum and key != "constant"
    if key in ENDS and is_datum and (value is None or rng.random() < 0.3):
        holder[key] = rng.choice([None, str(rng.randrange(-2, 3)), "free" if "terms" in holder else None])
    elif is_number(value):
        holder[key] = nudge(rng, value)
        if widens and (key not in ENDS or "terms" in holder) and rng.random() < 0.3:
            holder[key] = [value, holder[key]]
        for pair in (holder, holder[key]):
            if isinstance(pair, list):
                pair.sort(key=Fraction)
    elif isinstance(value, str) and key != "name":
        holder[key] = rng.choice(next((group for group in (*WORDS, variables, sides) if value in group), [value]))
    elif isinstance(value, dict) and (key in names or key == "active"):
        name = rng.choice(names.get(key, sides) or ["x0"])
        if value.pop(name, None) is None:
            value[name] = nudge(rng, "1")
    elif isinstance(value, list) and value and not is_number(value[0]) and key != "variables":
        i, j = rng.randrange(len(value)), rng.randrange(len(value))
        split = {"split": rng.choice(sides if key == "search" else variables)}
        twice = [] if part != "evidence" else [split, value[i], copy.deepcopy(value[i])]
        value[i : i + 1] = rng.choice([[], twice, twice[:2], [copy.deepcopy(value[j])]])
    elif holder is document and rng.random() < 0.3:
        document[part] = copy.deepcopy(donor[part])
    else:
        return False
    return holder[key] != value or isinstance(value, dict | list)


def repair(document):
    """Recompute what a claim merely restates, so that the deeper rules have to find the change."""
    lp, claim = oracle.LP(document["problem"]), document["claim"]
    inner = claim.get("truth", claim)
    if claim["kind"] == "regret" and claim["lower"] != "infinite" and not document["problem"]["parameters"]:
        lower = document["evidence"]["lower"]
        x, y = lp.point(claim["point"]), lp.point(lower["rival"])
        costs = lp.middle | {name: Fraction(value) for name, value in lower["realisation"]["cost"].items()}
        claim["lower"] = str(lp.sense * sum(costs[name] * (x[name] - y[name]) for name in x))
    for key in ("objective", "cost"):
        if inner.get(key):
            inner[key] = str(lp.value(lp.point(inner["point"])))
    if claim["kind"] == "audit":
        claim["verdict"], *sizes = oracle.audit_results(lp, claim)
        claim["violation"], claim["gap"] = (None if size is None else str(size) for size in sizes)


def mutants(rng, originals):
    """Endless (kind, text). Each text differs from its original."""
    while True:
        original = rng.choice(originals)
        donor = rng.choice([other for other in originals if kind_of(other) == kind_of(original)])
        document, changes = json.loads(json.dumps(original)), rng.choice([1, 1, 1, 2, 3])
        while changes:
            changes -= mutate(rng, document, donor)
        try:
            if rng.random() < 0.4:
                repair(document)
        except (KeyError, TypeError, ZeroDivisionError):  # too broken to repair, and still a mutant
            pass
        if document != original:
            yield kind_of(original), json.dumps(document)


def judge(module, text):
    try:
        sentence = module.check(text)
    except module.Invalid as error:
        return "syntax" if str(error).startswith("syntax") else "rule"
    try:
        document = json.loads(text)
        is_true = oracle.holds(document) and (
            "reported" not in document["claim"] or oracle.tells_reliance(document, sentence)
        )
        return "true" if is_true else "FALSE"
    except oracle.Undecided:
        return "undecided"


def main(count, seed=1):
    rng, tally, seen = random.Random(seed), Counter(), set()
    each = max(2, min(40, count // 1000))
    stream = mutants(rng, proofs(rng, each) + later_proofs(rng, each) + capped_proofs(rng, each))
    while len(seen) < count:
        kind, text = next(stream)
        if text not in seen:
            seen.add(text)
            outcome = judge(checker, text)
            tally.update([(kind, outcome), ("all", outcome)])
            if outcome in ("FALSE", "undecided"):
                print(outcome, text, flush=True)
    outcomes = ("syntax", "rule", "true", "FALSE", "undecided")
    print(f"{'':18}" + "".join(f"{outcome:>10}" for outcome in outcomes))
    for kind in (*ALL_KINDS, "all"):
        print(f"{kind:18}" + "".join(f"{tally[kind, outcome]:>10}" for outcome in outcomes))
    return 1 if tally["all", "FALSE"] + tally["all", "undecided"] else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
