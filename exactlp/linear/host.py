"""The host process: whether it may be forked, and how it starts a fresh interpreter instead.

A fork copies one thread. The locks that the others held stay locked in the child, and OpenBLAS, which stops its pool
before a fork, leaves a thread that was using the pool waiting for ever. So the library forks only where it can account
for every thread: the caller's, and OpenBLAS's pools, which are idle if there is no other thread to give them work.
Any other thread may be the user's, and so may a pool that cannot be counted, such as that of the user's own HiGHS.
"""

from __future__ import annotations

import contextlib
import os
import sys
import time
from collections.abc import Callable
from typing import IO, TYPE_CHECKING

if TYPE_CHECKING:
    from subprocess import Popen

_PR_SET_PDEATHSIG = 1
_PACKAGE_FOLDER = os.path.abspath(os.path.join(__file__, *[os.pardir] * 3))  # should `sys.path` have lost it
_LOOKS = 3  # a millisecond apart, since the system lists a thread for a moment after it has been joined
_owned = False


class NoChild(Exception):
    """No child could be started."""


def own_process() -> None:
    """Declare that the process runs no code but ours, as the command's and a worker's do."""
    global _owned
    _owned = True


def is_owned() -> bool:
    return _owned


def may_fork() -> bool:
    if not hasattr(os, "fork"):
        return False
    if _owned:
        return True
    if sys.platform != "linux" or len(sys._current_frames()) > 1:
        return False
    try:
        for _ in range(_LOOKS):
            others = len(os.listdir("/proc/self/task")) - 1  # with those that Python does not know of
            if not others or others == _openblas_threads():
                return True
            time.sleep(0.001)
    except (OSError, ImportError):
        pass
    return False


def _openblas_threads() -> int:
    """The threads in the pools of all loaded copies of OpenBLAS. NumPy and SciPy each bring one."""
    import ctypes

    with open("/proc/self/maps", "rb") as maps:
        paths = {line.split(maxsplit=5)[-1].rstrip() for line in maps if b"openblas" in line and b".so" in line}
    pools = {}  # by address, since a library also shows the symbols of those that it links to
    for path in paths:
        library = ctypes.CDLL(os.fsdecode(path), os.RTLD_NOLOAD)
        try:
            running, size = (ctypes.c_int.in_dll(library, name) for name in ("blas_server_avail", "blas_num_threads"))
        except ValueError:
            continue
        if running.value and not hasattr(library, "omp_get_max_threads"):  # OpenMP's pool does not survive a fork
            pools[ctypes.addressof(size)] = size.value - 1  # the caller counts as one of them
    return sum(pools.values())


def become_child() -> None:
    """Leave Ctrl-C to the parent, and have Linux kill this process when that dies, even in a FLINT call."""
    import signal

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    own_process()
    if sys.platform == "linux":
        with contextlib.suppress(ImportError, OSError, AttributeError):
            import ctypes

            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def start_interpreter(main: Callable[[], object], stdin: IO[bytes] | None = None) -> Popen[bytes]:
    """A child that runs a function of ours, with pipes for its output and, unless that is given, its input.

    Unlike `multiprocessing`, it does not run the user's main script again.
    """
    # In a frozen or embedding program, `sys.executable` would start that program again.
    if getattr(sys, "frozen", False) or not os.path.basename(sys.executable or "").lower().startswith("py"):
        raise NoChild
    import subprocess

    program = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import become_child; become_child(); "
    program += f"from {main.__module__} import {main.__name__}; {main.__name__}()"
    path = [entry for entry in sys.path if isinstance(entry, str)]  # `import` passes over a `Path` too
    try:
        return subprocess.Popen(
            [sys.executable, "-c", program, *path, _PACKAGE_FOLDER],
            stdin=stdin or subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            close_fds=os.name != "posix",  # with it, `subprocess` may fork where it could use posix_spawn
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except (OSError, RuntimeError):
        raise NoChild from None
