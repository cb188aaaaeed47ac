"""One line of progress on a terminal, for runs that last long enough to need it."""

from __future__ import annotations

import os
import time
from typing import TextIO

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.2


class ProgressLine:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._started = time.monotonic()
        self._due = self._started + _QUIET_SECONDS
        self._width = 0

    def show(self, message: str) -> None:
        if (now := time.monotonic()) >= self._due:
            self._due = now + _REDRAW_SECONDS
            try:
                columns = os.get_terminal_size(self._stream.fileno()).columns or 80
            except OSError:  # Windows takes its null device for a terminal
                columns = 80
            self._draw(f"{now - self._started:.0f} s  {message}"[: columns - 1])

    def clear(self) -> None:
        if self._width:
            self._draw("")

    def _draw(self, line: str) -> None:
        self._stream.write(f"\r{line.ljust(self._width)}\r")
        self._stream.flush()
        self._width = len(line)
