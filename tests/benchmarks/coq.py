"""How long coqc takes on exported theorems: the paper's, a large cone, and the optima of Netlib.

    python -m tests.benchmarks.coq [--limit SECONDS] [MODEL...]

A MODEL is stigler, stigler-enumerate, stigler-radius, wide80, or a Netlib model; the default is all of them.
The fixed part is the time for the same kind of theorem about a tiny problem.
"""

import argparse
import statistics
import tempfile
from pathlib import Path

import exactlp
from tests.benchmarks.measure import ROOT, cases, header, row, run

ROBUST = ("stigler", "stigler-enumerate", "stigler-radius", "wide80")


def compiled(proof, folder, limit):
    """The size of the export in megabytes, and the run of coqc on it."""
    path = Path(folder, "theorem.v")
    exactlp.export(proof, "coq", output=path)
    return path.stat().st_size / 1e6, run("coqc", "-noglob", path, cap=limit)


def fixed_parts(folder):
    tiny = exactlp.Problem([(1, 2), 3], [[1, 1]], [1])
    proofs = {
        "robust": exactlp.verify(tiny).proof,
        "radius": exactlp.radius(tiny).proof,
        "optimal": exactlp.solve(exactlp.Problem([1], [[1]], [1])).proof,
    }
    return {
        kind: statistics.median(compiled(proof, folder, 600)[1].seconds for _ in range(3))
        for kind, proof in proofs.items()
    }


def proof_of(name, limit):
    """The kind of claim, and its proof or None."""
    if name.startswith("stigler"):
        return "radius" if name.endswith("radius") else "robust", ROOT / f"certificates/{name}.proof.json"
    if name == "wide80":
        model, point = (cases() / f"large/wide80.{suffix}" for suffix in ("lp", "sol"))
        return "robust", exactlp.verify(model, point, cost="6%", matrix="6%", rhs="free", time_limit=limit).proof
    return "optimal", exactlp.solve(cases() / f"netlib/{name}.mps.gz", time_limit=limit).proof


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--limit", type=float, default=60, help="seconds beyond the fixed part, for each model")
    parser.add_argument("models", nargs="*")
    arguments = parser.parse_args()
    names = arguments.models or [*ROBUST, *sorted(p.name.removesuffix(".mps.gz") for p in cases().glob("netlib/*.gz"))]
    netlib = {}
    with tempfile.TemporaryDirectory() as folder:
        fixed = fixed_parts(folder)
        header("Fixed part", "Seconds")
        for kind, seconds in fixed.items():
            row(kind, seconds)
        header("Model", "File, MB", "coqc beyond the fixed part, seconds", "Memory, MB")
        for name in names:
            kind, proof = proof_of(name, arguments.limit)
            beyond = None
            if proof is None:
                row(name, "", "no proof in time", "")
            else:
                size, done = compiled(proof, folder, fixed[kind] + arguments.limit)
                beyond = max(0.0, done.seconds - fixed[kind]) if done.code == 0 else None
                failure = "past the limit" if done.code is None else f"FAILED: {' '.join(done.output.split())[-200:]}"
                row(name, size, failure if beyond is None else beyond, round(done.megabytes))
            if kind == "optimal":
                netlib[name] = beyond
    if times := sorted(seconds for seconds in netlib.values() if seconds is not None):
        print(f"\nNetlib: {len(times)} of {len(netlib)} optima within {arguments.limit:g} s each;", end=" ")
        print(f"among those the median is {statistics.median(times):.1f} s and the longest {times[-1]:.1f} s.")


if __name__ == "__main__":
    main()
