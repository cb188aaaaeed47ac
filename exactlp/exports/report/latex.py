"""An outline as a LaTeX appendix. It needs only the `longtable` package, and the file is plain ASCII."""

from __future__ import annotations

import hashlib
import unicodedata

from flint import fmpq

from exactlp.exports.report.outline import Alert, Chart, Drawing, Listing, Name, Outline, Part, Rounded, StepTree, Text
from exactlp.exports.report.rounding import shown
from exactlp.model.interval import Interval
from exactlp.results.display import counted

_MOST_ROWS = 40
_MOST_STEPS = 40
_LONGEST_NAME = 80
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0308\u030c\u0327", "`'^~=u\"vc"))
_MATHS = {"\u2212": "$-$", "\u00b7": r"$\cdot$", "\u2264": r"$\le$", "\u03bc": r"$\mu$", "\u00b1": r"$\pm$", "%": r"\%"}
_SLOTS = {"'": 13, "`": 18}  # the upright ones of the typewriter font


def _character(c: str) -> str:
    """In the typewriter font, which has all of ASCII. What it lacks is set as a code point, in another font."""
    if c.isascii() and c.isalnum():
        return c
    if " " <= c <= "~":
        return rf"\symbol{{{_SLOTS.get(c, ord(c))}}}"
    base, *marks = list(unicodedata.normalize("NFD", c))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        dotless = "\\" if base in "ij" else ""
        return f"\\{_ACCENTS[marks[0]]}{{{dotless}{base}}}"
    return rf"\mbox{{\rmfamily\scriptsize$\langle$U+{ord(c):04X}$\rangle$}}"


def _name(name: str) -> str:
    head = name[:_LONGEST_NAME]
    text = r"\texttt{" + (r"\allowbreak " if len(name) > 12 or not name.isascii() else "").join(map(_character, head))
    if head == name:
        return text + "}"
    return text + rf"}}\dots\allowbreak({hashlib.sha256(name.encode(errors='surrogatepass')).hexdigest()[:12]})"


def _prose(text: str) -> str:
    def character(c: str) -> str:
        plain = c.isascii() and (c.isalnum() or c in " .,:;()'=+-/")
        return c if plain else _MATHS.get(c) or rf"\texttt{{{_character(c)}}}"

    return "".join(map(character, text))


def _text(text: Text) -> str:
    if isinstance(text, list):
        return "".join(map(_text, text))
    if isinstance(text, str):
        return _prose(text)
    if isinstance(text, Name):
        return _name(text.text)
    if isinstance(text, Alert):
        return rf"\textbf{{{_prose(text.text)}}}"
    if isinstance(text, Drawing):
        return ""
    if isinstance(text, Interval):
        return _text(text.lo) if text.certain else rf"$[${_number(text.lo, -1)}, {_number(text.hi, 1)}$]$"
    return _number(*text) if isinstance(text, Rounded) else _number(text)


def _number(value: fmpq, direction: int = 0, significant: int = 7) -> str:
    digits, exact = shown(value, 6, direction, significant)
    mantissa, _, exponent = digits.partition("e")
    power = rf"{{\cdot}}10^{{{int(exponent)}}}" if exponent else ""
    return ("$" if exact else r"${\approx}{") + mantissa + power + ("$" if exact else "}$")


def _listing(listing: Listing) -> list[str]:
    if not listing.rows:
        return []
    columns = [k for k, heading in enumerate(listing.header) if heading]
    shares = [3.5 if listing.prose and k == columns[-1] else 1 for k in columns]
    widths = (
        [share / sum(shares) if listing.prose else min(0.42, share / sum(shares)) for share in shares]
        if len(columns) > 1
        else [0.8]
    )
    layout = "".join(rf"p{{\dimexpr{width - 0.001:.3f}\linewidth-2\tabcolsep\relax}}" for width in widths)

    def row(cells: list[str]) -> str:
        return " &\n  ".join(rf"\raggedright {cell}" for cell in cells) + r" \tabularnewline"

    lines = [rf"{{\small\begin{{longtable}}{{{layout}}}", r"\hline"]
    lines += [row([_prose(listing.header[k]) for k in columns]), r"\hline\endhead"]
    lines += [row([_text(cells[k]) for k in columns]) for cells in listing.rows[:_MOST_ROWS]]
    if (hidden := len(listing.rows) - _MOST_ROWS) > 0:
        lines.append(rf"\multicolumn{{{len(columns)}}}{{l}}{{\dots\ and {hidden:,} more}} \tabularnewline")
    return [*lines, r"\hline", r"\end{longtable}}"]


def _tree(tree: StepTree) -> list[str]:
    lines = [r"{\small\raggedright\parindent0pt"]
    waiting: list[tuple[int, str]] = []
    depth = 0

    def line(level: int, text: str) -> None:
        lines.append(rf"\leftskip{min(level, 16)}em\hangindent1em\relax {text}\par")

    for step in tree.steps[:_MOST_STEPS]:
        text = _text(step.text)
        if step.kind == "split":
            line(depth, rf"\textbf{{Case}} {text} {_text(step.cases[0])}:")
            waiting.append((depth, rf"\textbf{{Case}} {text} {_text(step.cases[1])}:"))
            depth += 1
            continue
        line(depth, text)
        if step.kind == "leaf" and waiting:
            depth, text = waiting.pop()
            line(depth, text)
            depth += 1
    if (hidden := len(tree.steps) - _MOST_STEPS) > 0:
        line(0, rf"\dots\ and {counted(hidden, 'more step')} in the proof file.")
    return [*lines, "}"]


def _chart(chart: Chart) -> list[str]:
    """In points. Without colours, a rectangle is a frame and a bar is a thick line."""
    assert chart.y is not None
    width, height = 320, 150

    def put(x: float, y: float, what: str) -> str:
        return rf"\put({x:.1f},{y:.1f}){{{what}}}"

    def text(anchor: str, words: Text) -> str:
        return rf"\makebox(0,0)[{anchor}]{{\footnotesize {_text(words)}}}"

    lines = [put(0, 0, rf"\line(1,0){{{width}}}"), put(0, 0, rf"\line(0,1){{{height}}}")]
    lines += [put(width / 2, -20, text("t", chart.x.title)), put(0, height + 8, text("bl", chart.y.title))]
    lines += [put(width * chart.x.place(value), -5, text("t", name)) for value, name in chart.x.ticks]
    lines += [put(-5, height * chart.y.place(value), text("r", name)) for value, name in chart.y.ticks]
    for shape in chart.shapes:
        left, right = (width * chart.x.place(end) for end in shape.x)
        bottom, top = (height * chart.y.place(end) for end in shape.y)
        if shape.x.certain:
            lines.append(put(left - 1.5, bottom - 1.5, rf"\rule{{3pt}}{{{top - bottom + 3:.1f}pt}}"))
        else:
            lines.append(put(left, bottom, rf"\framebox({right - left:.1f},{top - bottom:.1f}){{}}"))
    opening = rf"\begin{{center}}\unitlength1pt\begin{{picture}}({width + 50},{height + 55})(-50,-35)"
    return [opening, *lines, r"\end{picture}\end{center}"]


def _part(part: Part) -> list[str]:
    if isinstance(part, Chart):
        return _chart(part)
    if isinstance(part, Listing):
        return _listing(part)
    return _tree(part) if isinstance(part, StepTree) else [rf"\noindent {_text(part)}\par\smallskip"]


def to_latex(outline: Outline) -> str:
    checked = (
        outline.checked if len(outline.checked) <= 1500 else outline.checked[:700] + " ... " + outline.checked[-700:]
    )
    lines = [
        "% To use this in a paper, load longtable and copy the part between the two marks.",
        r"\documentclass{article}",
        r"\usepackage{longtable}",
        r"\addtolength{\textwidth}{3cm}\addtolength{\oddsidemargin}{-1.5cm}",
        r"\begin{document}",
        r"\appendix",
        "% ---- begin appendix",
        rf"\section{{{_prose(outline.verdict)}}}",
        r"\begingroup\sloppy",
        rf"\noindent\textbf{{Claim.}} {_text(outline.meaning)}\par\smallskip",
        *(rf"\noindent {_prose(line)}\par\smallskip" for line in outline.uncertainty),
        r"\noindent The checker of exactlp has confirmed this finding in exact arithmetic:",
        rf"{_prose(checked)}\par\smallskip",
        r"\noindent Numbers marked $\approx$ are rounded here, bounds in the safe direction; all others are exact.",
        r"The proof file has every number in full, and \texttt{exactlp check} confirms it.",
    ]
    for section in outline.sections:
        lines += ["", rf"\subsection{{{_prose(section.title)}}}"]
        lines += [line for part in section.parts for line in _part(part)]
    return "\n".join([*lines, r"\endgroup", "% ---- end appendix", r"\end{document}", ""])
