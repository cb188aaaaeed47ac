"""A proof as sections of text, tables and trees: what the LaTeX and the HTML export both show."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from flint import fmpq

from exactlp.model.interval import Interval


class Name(NamedTuple):
    """Text from the user's model."""

    text: str


class Drawing(NamedTuple):
    """A range within its limits. A limit is itself an interval, or None."""

    span: Interval
    lower: Interval | None
    upper: Interval | None
    scale: Interval | None = None  # shared by the drawings of one table; 0 is marked on it


class Alert(NamedTuple):
    text: str


Piece: TypeAlias = str | Name | fmpq | Interval | Drawing | Alert
Text: TypeAlias = Piece | list[Piece]


class Listing(NamedTuple):
    header: Sequence[str]  # a column of drawings has an empty heading
    rows: Sequence[Sequence[Text]]
    prose: bool = False  # the last column is running text


class Step(NamedTuple):
    kind: Literal["split", "lemma", "leaf"]
    text: list[Piece]


class Tree(NamedTuple):
    steps: list[Step]  # in preorder
    cases: tuple[str, str]  # what the two cases of a split are called


Part: TypeAlias = Text | Listing | Tree


class Section(NamedTuple):
    title: str
    parts: list[Part]


class Outline(NamedTuple):
    verdict: str
    favourable: bool
    meaning: list[Piece]
    checked: str  # the checker's own words
    sections: list[Section]


class Enclosure(NamedTuple):
    """A box around the duals of all realisations, and the least reduced costs over it, by name."""

    duals: dict[str, Interval]
    margins: dict[str, fmpq]
    row_margins: dict[str, fmpq]


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"
