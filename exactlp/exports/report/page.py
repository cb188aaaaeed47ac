"""An outline as one HTML page that loads nothing. Long tables are folded, and a tree is built as it is opened."""

from __future__ import annotations

import base64
import hashlib
import json
from collections.abc import Sequence
from html import escape
from importlib.resources import files

from flint import fmpq

from exactlp.exports.report.outline import Alert, Chart, Drawing, Listing, Name, Outline, Part, Rounded, StepTree, Text
from exactlp.exports.report.rounding import shown
from exactlp.exports.report.svg import to_svg
from exactlp.model.interval import Interval
from exactlp.model.rational import ZERO
from exactlp.results.display import printable

_OPEN_ROWS = 20
_FOLD = 500  # rows in each further, folded table
_MOST_ROWS = 20_000
_KEY = (
    '<p class="key"><i class="span"></i> the value or range <i class="side"></i> an interval of the data'
    ' <i class="room"></i> allowed{}</p>'
)
_OUTSIDE = ' <i class="span out"></i> outside what is allowed'


def _name(name: str) -> str:
    if not name.isprintable():
        return "".join(escape(c) if c.isprintable() else f"<u>{printable(c)}</u>" for c in name)
    return escape(name)


def _number(value: fmpq, direction: int = 0, significant: int = 7) -> str:
    digits, exact = shown(value, 4, direction, significant)
    digits = digits.replace("-", "\N{MINUS SIGN}")
    if exact:
        return f"<data>{digits}</data>"
    title = f' title="{value}"' if value.height_bits() <= 256 else ""
    return f"<data{title}>\N{ALMOST EQUAL TO}{digits}</data>"


def _drawing(drawing: Drawing) -> str:
    span, lower, upper, scale = drawing
    ends = [*span, *(lower or ()), *(upper or ()), *(scale or ())]
    start, width = min(ends), max(ends) - min(ends)

    def place(value: fmpq) -> int:
        """In thousandths of the drawing's width."""
        return 60 + int(((value - start) * 880 / width).floor()) if width else 500

    def box(kind: str, left: int, right: int) -> str:
        return f'<i class="{kind}" style="left:{left / 10}%;width:{(right - left) / 10}%"></i>'

    left, right = place(lower.lo) if lower else 0, place(upper.hi) if upper else 1000
    parts = [box("room", left, right)] if left < right else []
    parts += [box("side", place(end.lo), place(end.hi)) for end in (lower, None if upper == lower else upper) if end]
    if scale:
        parts.append(box("side", place(ZERO), place(ZERO)))
    outside = (lower and span.lo < lower.lo) or (upper and span.hi > upper.hi)
    left, right = place(span.lo), place(span.hi)
    spare = max(0, 16 - (right - left)) // 2  # a single value stays visible
    parts.append(box("span out" if outside else "span", left - spare, right + spare))
    return f'<span class="drawing" aria-hidden="true">{"".join(parts)}</span>'


def _text(text: Text) -> str:
    if isinstance(text, list):
        return "".join(map(_text, text))
    if isinstance(text, str):
        return escape(text)
    if isinstance(text, Name):
        return f"<bdi>{_name(text.text)}</bdi>"
    if isinstance(text, Alert):
        return f'<b class="alert">{escape(text.text)}</b>'
    if isinstance(text, Drawing):
        return _drawing(text)
    if isinstance(text, Rounded):
        return _number(*text)
    if isinstance(text, Interval):
        return _number(text.lo) if text.certain else f"[{_number(text.lo, -1)}, {_number(text.hi, 1)}]"
    return _number(text)


def _listing(listing: Listing) -> str:
    def table(rows: Sequence[Sequence[Text]]) -> str:
        head = "".join(f"<th>{escape(heading)}</th>" for heading in listing.header)
        body = "\n".join("<tr>" + "".join(f"<td>{_text(cell)}</td>" for cell in cells) + "</tr>" for cells in rows)
        kind = ' class="prose"' if listing.prose else ""
        return f'<div class="table"><table{kind}><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>'

    rows, total = listing.rows[:_MOST_ROWS], len(listing.rows)
    first = total if total <= _OPEN_ROWS * 3 // 2 else _OPEN_ROWS
    parts = [table(rows[:first])] if rows else []
    folds = []
    for start in range(first, len(rows), _FOLD):
        fold = rows[start : start + _FOLD]
        summary = f"{start + 1:,} to {start + len(fold):,} of {total:,}"
        folds.append(f"<details><summary>Show {summary}</summary>{table(fold)}</details>")
    if total > len(rows):
        folds.append(f"<p>The other {total - len(rows):,} are left out of this page.</p>")
    if len(folds) > 1:
        folds = [f"<details><summary>Show the other {total - first:,}</summary>", *folds, "</details>"]
    return "\n".join(parts + folds)


def _tree(tree: StepTree) -> str:
    steps = [[step.kind, _text(step.text), *map(_text, step.cases)] for step in tree.steps]
    data = json.dumps(steps, separators=(",", ":")).replace("<", "\\u003c")
    fallback = "<noscript>Unfolding the tree needs JavaScript.</noscript>"
    return f'<div class="tree"><script type="application/json">{data}</script>{fallback}</div>'


def _chart(chart: Chart) -> str:
    key = " ".join(f'<span><i class="{kind}"></i> {escape(meaning)}</span>' for kind, meaning in chart.key)
    above = f'<p class="small">{_text(chart.y.title)}</p>' if chart.y else ""
    below = f'<p class="small along">{_text(chart.x.title)}</p>'
    return f'<figure>{above}{to_svg(chart)}{below}<figcaption class="key">{key}</figcaption></figure>'


def _part(part: Part) -> str:
    if isinstance(part, Chart):
        return _chart(part)
    if isinstance(part, Listing):
        table, drawn = _listing(part), part.rows and "Lower" in part.header and "" in part.header
        return table + _KEY.format(_OUTSIDE * ('class="span out"' in table)) if drawn else table
    return _tree(part) if isinstance(part, StepTree) else f"<p>{_text(part)}</p>"


def to_html(outline: Outline) -> str:
    style, script = (files(__package__).joinpath(name).read_text("utf-8") for name in ("page.css", "page.js"))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    links = "".join(f'<a href="#s{k}">{escape(section.title)}</a>' for k, section in enumerate(outline.sections))
    lines = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(outline.verdict)}</title><style>{style}</style></head><body>",
        f'<header class="{outline.tone}"><h1>{escape(outline.verdict)}</h1>',
        f"<p>{_text(outline.meaning)}</p>",
        *(f"<p>{_name(line)}</p>" for line in outline.uncertainty),
        '<details class="small"><summary>The checker of exactlp has confirmed this finding in exact arithmetic',
        f"</summary><p>{_name(outline.checked)}</p></details>",
        f"</header><nav>{links}</nav><main>",
    ]
    for k, section in enumerate(outline.sections):
        lines += [f'<section id="s{k}"><h2>{escape(section.title)}</h2>', *map(_part, section.parts), "</section>"]
    lines += [
        '</main><footer class="small">Numbers marked \N{ALMOST EQUAL TO} are rounded here, bounds in the',
        "safe direction; all others are exact.",
        "This page describes a proof and is not one: run <code>exactlp check</code> on the proof file.</footer>",
        f"<script>{script}</script></body></html>\n",
    ]
    return "\n".join(lines).encode("ascii", "xmlcharrefreplace").decode()
