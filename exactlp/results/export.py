"""What `export` and `checker` return."""

from __future__ import annotations

import os
from typing import Any

from exactlp.errors import InputError
from exactlp.results.display import Block, Result


class ExportResult(Result):
    """`files` maps a file name to its text. There is one file, except with `each_system`."""

    def __init__(self, to: str, files: dict[str, str], output: str | None, each_system: bool) -> None:
        self.format, self.files, self.output, self._each_system = to, files, output, each_system

    @property
    def text(self) -> str:
        """The one file. An export of each system has none."""
        if self._each_system:
            raise InputError("--each-system makes many files: name a folder with -o (in Python, read `files`)")
        return next(iter(self.files.values()))

    def to_dict(self) -> dict[str, Any]:
        text = None if self._each_system or self.output is not None else self.text
        names = list(self.files) if self._each_system or self.output is None else [os.path.basename(self.output)]
        return {"format": self.format, "output": self.output, "files": names, "text": text}

    def _report(self) -> list[Block]:
        size, count = sum(len(text.encode()) for text in self.files.values()), len(self.files)
        what = f"{count:,} {self.format} file{'s' * (count != 1)} of {size:,} bytes"
        return [f"Exported {what}." if self.output is None else f"Wrote {what} to {self.output}."]
