"""`checker`: hand out the one-file checker.

Each command has a function of its name, and `exactlp.checker` is also the checker's module. So that module is made
callable, from here, which leaves the trusted file as it is.
"""

from __future__ import annotations

import os
from types import ModuleType
from typing import TYPE_CHECKING

from exactlp import checker

if TYPE_CHECKING:
    from exactlp.results.export import ExportResult

__all__ = ["checker"]


class _Handout(ModuleType):
    def __call__(self, *, output: str | os.PathLike[str] | None = None) -> ExportResult:
        """The checker's source as the `text` of the result. `output` is where to write it."""
        from exactlp.api.inputs import check_output
        from exactlp.formats.output import write_atomically
        from exactlp.results.export import ExportResult

        check_output(output, [checker.__file__])
        with open(checker.__file__, encoding="utf-8") as file:
            source = file.read()
        if output is not None:
            write_atomically(output, source)
        return ExportResult("checker", {"checker.py": source}, None if output is None else os.fspath(output), False)


checker.__class__ = _Handout
