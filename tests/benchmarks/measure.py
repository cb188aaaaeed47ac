"""What the benchmarks share: timing a process or a call, and printing a table."""

import compileall
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
EXACTLP = [sys.executable, "-m", "exactlp"]


class Run(NamedTuple):
    seconds: float
    megabytes: float  # peak resident memory of the largest process
    code: int | None  # None if it was stopped at the cap
    output: str


def cases():
    if not os.environ.get("EXACTLP_CASES"):
        sys.exit("Set EXACTLP_CASES to the folder of outside cases.")
    return Path(os.environ["EXACTLP_CASES"]).resolve()


def compile_package():
    """As installing does. Otherwise, where Python may not write bytecode, each process would compile the source."""
    compileall.compile_dir(ROOT / "exactlp", quiet=1)


def run(*command, cap=3600):
    """One whole process, by the wall clock."""
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        process = subprocess.Popen([*map(str, command)], stdout=output, stderr=subprocess.STDOUT)
        timer = threading.Timer(cap, os.kill, (process.pid, signal.SIGKILL))
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(max(0, output.seek(0, os.SEEK_END) - (1 << 22)))
        text = output.read().decode(errors="replace")
    return Run(seconds, usage.ru_maxrss / 1024, None if seconds >= cap else process.returncode, text)


def median_run(*command, repeats=5):
    return sorted(run(*command) for _ in range(repeats))[repeats // 2]


def timed(call, *arguments, **options):
    started = time.perf_counter()
    result = call(*arguments, **options)
    return time.perf_counter() - started, result


def in_fresh_process(call, *arguments):
    """So that no earlier work has warmed a cache or raised the peak memory."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(call, arguments)


def row(*cells):
    print("| " + " | ".join(f"{c:.2f}" if isinstance(c, float) else str(c) for c in cells) + " |", flush=True)


def header(*cells):
    print()
    row(*cells)
    print("|" + "---|" * len(cells))
