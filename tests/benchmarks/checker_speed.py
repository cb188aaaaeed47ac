"""This checker beside another copy, such as a released one, on the same proofs.

python -m tests.benchmarks.checker_speed OTHER_CHECKER.py PROOF...
"""

import importlib.util
import sys
import time
from pathlib import Path

from exactlp import checker
from tests.benchmarks.measure import header, row


def least_seconds(modules, text):
    """The least processor time of each, over runs in turn."""
    times = {module: [] for module in modules}
    while len(times[checker]) < 5 or (sum(times[checker]) < 1 and len(times[checker]) < 50):
        for module in modules:
            started = time.process_time()
            module.check(text)
            times[module].append(time.process_time() - started)
    return map(min, times.values())


def main(other_path, *proofs):
    spec = importlib.util.spec_from_file_location("other_checker", other_path)
    spec.loader.exec_module(other := importlib.util.module_from_spec(spec))
    header("Proof", "This checker, ms", "The other, ms", "Ratio")
    for path in proofs:
        ours, theirs = (1000 * seconds for seconds in least_seconds((checker, other), checker.load(path)))
        row(Path(path).name, ours, theirs, ours / theirs)


if __name__ == "__main__":
    main(*sys.argv[1:])
