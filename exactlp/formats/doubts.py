"""What the LP and MPS readers say where other programs would read a file differently, or where it is no LP."""

from __future__ import annotations

from collections import Counter

from exactlp.formats.dialects import UNKNOWN, Dialect
from exactlp.formats.literals import WITHOUT_INFINITY, Infinity, Side, is_huge, is_infinity
from exactlp.formats.messages import warn
from exactlp.model.rational import excerpt


class Doubts:
    """Warnings wait here until the whole file has been read. Each kind is given once, with a count."""

    def __init__(self, dialect: Dialect = UNKNOWN) -> None:
        self.dialect = dialect
        self.first: dict[str, tuple[str, int | None]] = {}
        self.counts: Counter[str] = Counter()

    def add(self, kind: str, cause: str, line: int | None) -> None:
        self.first.setdefault(kind, (cause, line))
        self.counts[kind] += 1

    def add_disputed(self, kind: str, cause: str, line: int | None, others: tuple[str, ...]) -> None:
        """A reading that the programs `others` do not share. The user who named one of them is told so."""
        if self.dialect.reads_as(*others):
            cause += f"; {self.dialect.title} reads it otherwise"
        self.add(kind, cause, line)

    def check_size(self, side: Side, text: str, line: int) -> None:
        name, title = self.dialect.name, self.dialect.title
        if isinstance(side, Infinity) and name in WITHOUT_INFINITY and not (is_infinity(text) or self.dialect.stated):
            cause = f"{excerpt(text)} is read as infinite, though it is finite to {title}, and with --dialect {name}"
            self.add("infinite", cause, line)
        if not isinstance(side, Infinity) and is_huge(side) and "/" not in text:
            cause = f"{excerpt(text)} is read as finite, though CPLEX and HiGHS take it as infinite"
            self.add("large", cause, line)

    def issue(self, file: str | None) -> None:
        for kind, (cause, line) in self.first.items():
            more = self.counts[kind] - 1
            warn(f"{cause} (and {more:,} more like it)" if more else cause, file, line)


def not_linear(parts: str) -> str:
    return f"the model has {parts}, and exactlp takes linear programs only"


def not_continuous(name: str) -> str:
    return f"{excerpt(name)} is an integer variable, and exactlp takes linear programs only: --relax drops integrality"
