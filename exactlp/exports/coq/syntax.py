"""Numbers, names, lists and comments in Coq's syntax. No text of a user's is ever written as it stands."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable

_CHUNK = 100  # Coq's parser recurses on each item of a list
_LONGEST_NAME = 60
_WIDTH = 116


def number(text: str) -> str:
    """A number of the proof format, digit for digit, for a place where Coq expects a `bigQ`."""
    if not re.fullmatch(r"-?[0-9]+(/0*[1-9][0-9]*)?", text):
        raise ValueError(f"not a number: {text!r:.80}")
    return text if text.isdigit() else f"({text.replace('/', ' # ')})"


def identifier(prefix: str, name: str, position: int) -> str:
    """A name that has to change gains its position after a quote, which no unchanged name has."""
    plain = re.sub(r"[^A-Za-z0-9_]", "_", name)[:_LONGEST_NAME]
    return f"{prefix}_{plain}" if plain == name else f"{prefix}_{plain}'{position}"


def _escaped(text: str) -> str:
    """Printable ASCII without a star or a double quote, which can neither open nor close a comment or a string."""
    return re.sub(r'[^ -~]|["*]', lambda match: f"\\u{{{ord(match[0]):x}}}", text)


def name_note(name: str) -> str:
    """The exact name, for a comment beside an identifier that does not spell it."""
    return "(* " + _escaped(name.replace("\\", "\\\\")) + " *)"


def comment(*paragraphs: str) -> str:
    wrapped = ("\n   ".join(textwrap.wrap(_escaped(text), _WIDTH - 6)) for text in paragraphs)
    return "(* " + "\n\n   ".join(wrapped) + " *)"


def listed(items: Iterable[str]) -> str:
    """A list, with as many items on a line as fit. A long one is the concatenation of short ones."""
    items = list(items)
    if len(items) > _CHUNK:
        chunks = (listed(items[start : start + _CHUNK]) for start in range(0, len(items), _CHUNK))
        return f"(List.concat {listed(chunks)})"
    if sum(len(item) + 2 for item in items) < _WIDTH // 2:
        return f"[{'; '.join(items)}]"
    lines: list[str] = []
    for item in items:
        if lines and len(lines[-1]) + len(item) + 7 <= _WIDTH:
            lines[-1] += f"; {item}"
        else:
            lines.append(item)
    return "[\n    " + ";\n    ".join(lines) + "]"
