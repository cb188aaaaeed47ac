"""This checker beside another copy, such as a released one, on the same proofs.

python -m tests.benchmarks.checker_speed OTHER_CHECKER.py PROOF...
"""

import importlib.util
import sys
import time
from pathlib import Path

from exactlp import checker
from tests.benchmarks.measure import header, row


def least_seconds(module, text):
    times = []
    while len(times) < 3 or (sum(times) < 0.5 and len(times) < 50):
        started = time.process_time()
        module.check(text)
        times.append(time.process_time() - started)
    return min(times)


def main(other_path, *proofs):
    spec = importlib.util.spec_from_file_location("other_checker", other_path)
    spec.loader.exec_module(other := importlib.util.module_from_spec(spec))
    header("Proof", "This checker, ms", "The other, ms", "Ratio")
    for path in proofs:
        ours, theirs = (1000 * least_seconds(module, checker.load(path)) for module in (checker, other))
        row(Path(path).name, ours, theirs, ours / theirs)


if __name__ == "__main__":
    main(*sys.argv[1:])
