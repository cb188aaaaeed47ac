"""The entry point of the reports: an accepted proof as an HTML page or a LaTeX appendix."""

from __future__ import annotations

from typing import Literal

from exactlp.exports.report.latex import to_latex
from exactlp.exports.report.page import to_html
from exactlp.exports.report.telling import tell
from exactlp.exports.statement import Statement


def to_report(statement: Statement, to: Literal["html", "latex"]) -> str:
    return to_html(tell(statement, for_page=True)) if to == "html" else to_latex(tell(statement))
