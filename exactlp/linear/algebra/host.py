"""Whether this process may be forked.

A fork copies one thread. The locks that the others held stay locked in the child, and OpenBLAS, which stops its pool
before a fork, leaves a thread that was using the pool waiting for ever. So the library forks only where it can account
for every thread: the caller's, and OpenBLAS's pools, which are idle if there is no other thread to give them work.
Any other thread may be the user's, and so may a pool that cannot be counted, such as that of the user's own HiGHS.
"""

from __future__ import annotations

import os
import sys
import time

_LOOKS = 3  # a millisecond apart, since the system lists a thread for a moment after it has been joined
_owned = False


def own_process() -> None:
    """Declare that the process runs no code but ours, as the command's and a worker's do."""
    global _owned
    _owned = True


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
