"""A proof as sections of text, tables and trees: what the LaTeX and the HTML export both show."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.rational import approx_float
from exactlp.results.display import digits_apart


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


class Rounded(NamedTuple):
    """A number that may be rounded in one direction only, if its sentence is to stay true."""

    value: fmpq
    direction: int  # -1 for down, +1 for up, 0 for the nearest
    digits: int = 7


Piece: TypeAlias = str | Name | fmpq | Rounded | Interval | Drawing | Alert
Text: TypeAlias = Piece | list[Piece]


class Listing(NamedTuple):
    header: Sequence[str]  # a column of drawings has an empty heading
    rows: Sequence[Sequence[Text]]
    prose: bool = False  # the last column is running text


class Step(NamedTuple):
    kind: Literal["split", "lemma", "leaf"]
    text: list[Piece]
    cases: tuple[Text, ...] = ()  # what the two cases of a split are called


class StepTree(NamedTuple):
    steps: list[Step]  # in preorder


class Axis(NamedTuple):
    title: Text
    span: Interval  # of positive width
    ticks: list[tuple[fmpq, str]]

    def place(self, value: fmpq) -> float:
        """From 0 at the start of the axis to 1 at its end."""
        return approx_float((value - self.span.lo) / (self.span.hi - self.span.lo))


ShapeKind: TypeAlias = Literal["band", "bracket", "holds", "beaten", "fails", "open", "spot", "frame", "witness"]


class Shape(NamedTuple):
    """A rectangle, or with ends that agree a bar or a dot. `kind` is a class of the page's style sheet."""

    kind: ShapeKind
    x: Interval
    y: Interval


class Chart(NamedTuple):
    description: str  # for a reader who cannot see it
    x: Axis
    y: Axis | None  # without one, the shapes fill a strip
    shapes: list[Shape]  # later ones lie on top
    key: list[tuple[ShapeKind, str]]  # what each kind of shape means


Part: TypeAlias = Text | Listing | StepTree | Chart
Tone: TypeAlias = Literal["good", "mixed", "bad", "plain"]


class Section(NamedTuple):
    title: str
    parts: list[Part]


class Told(NamedTuple):
    """What one kind of claim puts into an outline."""

    verdict: str
    tone: Tone
    meaning: list[Piece]
    sections: list[Section]


class Outline(NamedTuple):
    verdict: str
    tone: Tone
    meaning: list[Piece]
    uncertainty: list[str]
    checked: str  # the checker's own words
    sections: list[Section]


def at_least(value: fmpq) -> Rounded:
    return Rounded(value, -1)


def beside(value: fmpq, other: fmpq) -> Rounded:
    """With enough digits to tell it from the other."""
    return Rounded(value, 0, digits_apart(value, other))


def at_most(value: fmpq) -> Rounded:
    return Rounded(value, 1)
