"""Run programs that change the state of their process."""

import subprocess
import sys
import textwrap


def printed(program):
    """The words that it prints in a fresh interpreter."""
    done = subprocess.run([sys.executable, "-c", textwrap.dedent(program)], capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()
