"""Reading points, solvers' solution files and bases. The readers load when the first file is read."""

from __future__ import annotations

import os

from exactlp.formats.messages import warn
from exactlp.formats.solutions.solution import AT_LOWER, AT_UPPER, BASIC, FREE, Solution, Status
from exactlp.formats.text import read_text
from exactlp.model.model import Model

__all__ = ["AT_LOWER", "AT_UPPER", "BASIC", "FREE", "Solution", "Status", "parse_solution", "read_solution"]


def parse_solution(text: str, model: Model, file: str | None = None) -> Solution:
    """Read the text of a point, a solution or a basis of this model."""
    from exactlp.formats.solutions.families import reader_of
    from exactlp.formats.solutions.reading import Reading
    from exactlp.formats.solutions.views import in_any_view

    reader = reader_of(text)
    solution = in_any_view(model, lambda view: reader(text, Reading(view, file)))
    for cause, line in solution.assumed:
        warn(cause, file, line)
    return solution


def read_solution(path: str | os.PathLike[str], model: Model, *, encoding: str | None = None) -> Solution:
    return parse_solution(read_text(path, encoding), model, os.fspath(path))
