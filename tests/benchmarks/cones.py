"""Robust plans with hundreds of positive variables: `verify`, and then `check` on its proof, as whole processes."""

import argparse
import json
import tempfile
from pathlib import Path

from tests.benchmarks.measure import EXACTLP, cases, compile_package, header, row, run

WIDTHS = {"wide500": "1%", "wide1000": "1%", "dense400": "0.01%"}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cap", type=float, default=60, help="seconds for one run")
    parser.add_argument("--only", nargs="+", choices=WIDTHS, default=list(WIDTHS))
    options = parser.parse_args()
    compile_package()
    header("Model", "Width", "Verdict", "Method", "`verify`, s", "Memory, MB", "Proof, MB", "`check`, s")
    for name in options.only:
        stem, width = cases() / "large" / name, WIDTHS[name]
        flags = ["--cost", width, "--matrix", width, "--rhs", "free", "--point", f"{stem}.sol", "--json"]
        with tempfile.TemporaryDirectory() as folder:
            proof = Path(folder, "proof.json")
            ours = run(*EXACTLP, "verify", f"{stem}.lp.gz", *flags, "-o", proof, "--time-limit", options.cap)
            answer, checked = json.loads(ours.output), ["", ""]
            if proof.exists():
                check = run(*EXACTLP, "check", proof)
                assert check.code == 0, check.output
                checked = [proof.stat().st_size / 1e6, check.seconds]
        row(name, width, answer["verdict"], answer["method"] or "", ours.seconds, round(ours.megabytes), *checked)


if __name__ == "__main__":
    main()
