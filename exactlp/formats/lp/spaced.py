"""Cuts an LP file that a program wrote into tokens. Programs put blanks between tokens, so `A-B` and `2x` are names.

A name that could pass for anything else is wrapped in `QUOTE`s, which the reader takes off at the end.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import chain, groupby

from exactlp.errors import InputError
from exactlp.formats.dialects import Dialect
from exactlp.formats.literals import is_infinity
from exactlp.formats.lp.tokens import BOUNDARY, KEYWORDS, QUOTE, RELATIONS, LpSection, Tokens, is_number, splitter
from exactlp.model.rational import excerpt

_SIGNS = ("+", "-")
_OPERATORS = {*_SIGNS, *RELATIONS, "[", "]", "*", "^", "^2", "/", "->", ":", BOUNDARY}
_LONE_NAMES = {"*", "/", "^"}  # operators that are names where no operand follows
_INTERVAL = r"[+-]?\[[-+0-9.eE/ ]++,[-+0-9.eE/, ]++\]"
_GROUP = r"[+-]?\((?:[^()]++|\([^()]*+\))*+\)"
_COMMENT = re.compile(r"(?<!\S)\\").search
_ORDINARY = re.compile(r"[^\W\d][\w.#]*+").fullmatch
_HAS_OPERATOR = re.compile(r"[-+*^<>=:\\\[\]≤≥²×\u2010-\u2015]|^[0-9.]").search
_BOUND = re.compile(r"\S*[^\s:] (?:free|[<>]?= \S+|<= \S+ <= \S+)").fullmatch
_MOST_WORDS = 30  # in one name
# Those of the writers that indent no name under them:
_OWN_HEADERS = (
    "Generals",
    "Integers",
    "Binaries",
    "General",
    "Binary",
    "End",
)


class AmbiguousNames(InputError):
    """The writer's names make its own file ambiguous."""


class _Words(dict[str, tuple[str, ...]]):
    """Maps a word to its tokens."""

    def __init__(self, dialect: Dialect, parametric: bool) -> None:
        self.dialect = dialect
        self.split = splitter(parametric)
        self.is_sum = re.compile(f"{_INTERVAL}|{_GROUP}" if parametric else _INTERVAL).fullmatch

    def is_value(self, word: str) -> bool:
        size = word[1:] if word[0] in _SIGNS else word
        return bool(
            size and size[0] in "0123456789.iI[(" and (is_number(size) or is_infinity(size) or self.is_sum(word))
        )

    def __missing__(self, word: str) -> tuple[str, ...]:
        if word[0] == QUOTE or (word[-1] == ":" and len(word) > 1):
            tokens: tuple[str, ...] = (word,)
        elif word in _OPERATORS or self.is_value(word):
            tokens = tuple(self.split(word))
        elif _ORDINARY(word) and word.lower() not in KEYWORDS:
            tokens = (word,)
        elif _HAS_OPERATOR(word) and not self.dialect.any_names and (self.dialect.name, word[0]) != ("coin", "."):
            raise InputError(f"{self.dialect.title} writes no name like {excerpt(word)}")
        else:
            tokens = (quoted(word),)
        self[word] = tokens
        return tokens


def quoted(name: str) -> str:
    return f"{QUOTE}{name}{QUOTE}"


def _open_bounds(bodies: list[tuple[LpSection, list[list[str]]]]) -> None:
    """COPT labels every row, and may leave out the line Bounds between the last of them and the bounds."""
    kinds = [section.kind for section, _ in bodies]
    if "bounds" in kinds or "rows" not in kinds:
        return
    place = kinds.index("rows")
    section, body = bodies[place]
    start = len(body)
    while start > 1 and (not body[start - 1] or _BOUND(" ".join(body[start - 1]))):
        start -= 1
    closes_row = start == 1 or not RELATIONS.keys().isdisjoint(body[start - 1][-2:-1])
    start += not closes_row  # then the next line does, though it looks like a bound
    if any(words and not words[0].startswith(("Rg_", "ObjConstant")) for words in body[start:]):  # those may stay rows
        bodies.insert(place + 1, (LpSection("bounds", "Bounds", section.line + start, 0), body[start:]))
        del body[start:]


class SpacedTokens(Tokens):
    def __init__(self, text: str, file: str, dialect: Dialect) -> None:
        self.dialect = dialect
        self.numeric: set[str] = set()  # names that are spelled like a number or like infinity
        self.joined: set[str] = set()  # names that hold blanks
        self.longest = 1  # the words in the longest of those
        self.mentioned: set[str] | None = None  # the words before the first list of integers
        super().__init__(text, file)

    def _cut(self, lines: list[str]) -> None:
        self.words = _Words(self.dialect, self.parametric)
        bodies = self._bodies(lines)
        if self.dialect.name == "copt" and self.dialect.recognised:
            _open_bounds(bodies)
        sums = [body for section, body in bodies if section.kind in ("minimize", "maximize", "rows")]
        for body in reversed(sums):  # the rows show which numbers in the objective are names
            if self.dialect.name == "scip":
                self._join_names(body)
            self._mark_sums(body, is_objective=body is sums[0])
        self.sections = []
        for section, body in bodies:
            self.starts += [len(self.items)] * (section.line - 1 - len(self.starts))
            if self.sections:
                self.items.append(BOUNDARY)
            self.sections.append(section._replace(start=len(self.items)))
            for words in body:
                self.starts.append(len(self.items))
                try:
                    self._add_line(section.kind, words)
                except InputError as error:
                    raise type(error)(error.cause, self.file, len(self.starts)) from None

    def _add_line(self, kind: str, words: list[str]) -> None:
        if kind == "parameters":
            self.items += self.words.split(" ".join(words))
            return
        if kind in ("bounds", "integer", "binary") and not _LONE_NAMES.isdisjoint(words):
            words = [quoted(word) if word in _LONE_NAMES else word for word in words]
        if kind == "bounds" and words:
            words = self._marked_bound(words)
        elif kind in ("integer", "binary"):
            words = self._listed_names(words)
        self.items += chain.from_iterable(map(self.words.__getitem__, words))

    def _bodies(self, lines: list[str]) -> list[tuple[LpSection, list[list[str]]]]:
        """Each section, with the words of each line from its header on."""
        bodies: list[tuple[LpSection, list[list[str]]]] = [(section, [[]]) for section in self.sections]
        sums = f"{_INTERVAL}|{_GROUP}" if self.parametric else _INTERVAL
        split_sums: Callable[[str], list[str]] = re.compile(rf"(?:{sums})(?!\S)|\S+").findall
        for number, line in enumerate(lines, 1):
            if "\\" in line and (comment := _COMMENT(line)):
                line = line[: comment.start()]
            words = split_sums(line) if self.parametric or "[" in line else line.split()
            if len(words) > 1 and words[1] == ":":
                words[:2] = [words[0] + ":"]
            if 0 < len(words) <= 3 and (kind := self._header(line, words, bodies)):
                bodies.append((LpSection(kind, " ".join(words), number, 0), [[]]))
                if kind == "end":
                    self._pass_remarks(lines, number)
                    break
            elif bodies and number == bodies[-1][0].line:
                bodies[-1][1][0] = words
            elif bodies and number > bodies[-1][0].line:
                bodies[-1][1].append(words)
            elif words:
                raise InputError("an LP file starts with Minimize or Maximize", self.file, number)
        return bodies

    def _header(self, line: str, words: list[str], bodies: list[tuple[LpSection, list[list[str]]]]) -> str | None:
        phrase = " ".join(words).lower()
        kind = KEYWORDS.get("lazy constraints" if re.fullmatch(r"lazy constraints \d", phrase) else phrase)
        if kind is None or not bodies or len(words) > 1:
            return kind
        indented = line[0].isspace()
        if bodies[-1][0].kind not in ("integer", "binary"):
            return None if indented else kind
        if indented or (self.dialect.name in ("pulp", "xpress", "coin", "jump") and words[0] not in _OWN_HEADERS):
            self.mentioned = self.mentioned or {word for _, body in bodies for earlier in body for word in earlier}
            return None if words[0] in self.mentioned else kind
        return kind

    def _join_names(self, body: list[list[str]]) -> None:
        """SCIP keeps blanks in names. It signs every coefficient, so a name runs up to the next signed number."""

        def ends_name(word: str) -> bool:
            return word in _OPERATORS or (word[0] in _SIGNS and self.words.is_value(word))

        for words in body:
            parts: list[str] = []
            for ends, group in groupby(words, ends_name):
                run = list(group)
                name = " ".join(run)
                if ends or len(run) == 1:
                    parts += run
                elif not parts and name[-1] == ":":
                    parts.append(name)
                elif parts and parts[-1] not in _OPERATORS and not any(word[-1] == ":" for word in run):
                    parts.append(self._joined(run))
                else:  # a person wrote this, as in + 2 x
                    parts += run
            words[:] = parts

    def _joined(self, words: list[str]) -> str:
        if len(words) > _MOST_WORDS:
            raise InputError(f"{excerpt(' '.join(words))} is no name: operators are missing", self.file)
        self.joined.add(" ".join(words))
        self.longest = max(self.longest, len(words))
        return quoted(" ".join(words))

    def _mark_sums(self, body: list[list[str]], is_objective: bool) -> None:
        """Quote the words that look like values, but stand where a name must."""
        flat = [BOUNDARY, *chain.from_iterable(body), BOUNDARY, BOUNDARY, BOUNDARY]
        values = set(filter(self.words.is_value, set(flat)))
        bare = self.dialect.name in ("gurobi", "copt", "pulp")  # they leave out a coefficient 1, and write no constant
        closers = _OPERATORS if bare else _OPERATORS | {word for word in values if word[0] in _SIGNS}
        marked = {}
        if not _LONE_NAMES.isdisjoint(flat):
            marked = {k: quoted(word) for k, word in enumerate(flat) if word in _LONE_NAMES and flat[k + 1] in closers}
            flat = [marked.get(k, word) for k, word in enumerate(flat)]
        for k in [k for k, word in enumerate(flat) if word in values and flat[k + 1] in closers]:
            before, word, after = flat[k - 1 : k + 2]
            is_side = before in RELATIONS or (before in _SIGNS and flat[k - 2] in RELATIONS)
            has_coefficient = before in values and flat[k - 2] not in RELATIONS and k - 1 not in marked
            opens_range = after in RELATIONS and not has_coefficient and not self._ends_row(flat, k + 2, values)
            if is_side or opens_range or (word[0] in _SIGNS and not bare):
                continue
            stands_alone = bare and (word in self.numeric or not is_objective)
            if is_infinity(word) or (self.dialect.any_names and (has_coefficient or stands_alone)):
                marked[k] = quoted(word)
                self.numeric.add(word)
        if self.dialect.reads_as("highs", "scip"):
            self._require_coefficients(flat, values)
        if bare and any(a in _SIGNS and b in _SIGNS for a, b in zip(flat, flat[1:])):
            raise AmbiguousNames("a variable's name is + or -: rename it, or write the model as MPS", self.file)
        k = 1
        for words in body if marked else ():
            words[:] = [marked.get(at, word) for at, word in enumerate(words, k)]
            k += len(words)

    def _require_coefficients(self, flat: list[str], values: set[str]) -> None:
        """HiGHS and SCIP write a coefficient before every name, and themselves read a bare `2x` or `x-y` as terms."""
        for before, word in zip(flat, flat[1:]):
            is_name = word not in values and word not in _OPERATORS and word[-1] != ":"
            if is_name and before not in values and _HAS_OPERATOR(word):
                raise InputError(f"{self.dialect.title} writes a coefficient before {excerpt(word)}", self.file)

    @staticmethod
    def _ends_row(flat: list[str], k: int, values: set[str]) -> bool:
        """Whether what follows a relation, from position k, is one value and then a new row."""
        return flat[k] in values and (flat[k + 1] == BOUNDARY or flat[k + 1][-1] == ":")

    def _marked_bound(self, words: list[str]) -> list[str]:
        """A line of Bounds, in which the name is one word, and is quoted if it looks like a value."""
        cuts = [k for k, word in enumerate(words) if word in RELATIONS]
        if len(cuts) == 2:
            start, end = cuts[0] + 1, cuts[1]
        elif not cuts:
            start, end = 0, len(words) - 1
        elif cuts != [1] or len(words) != 3:
            start, end = (2, len(words)) if cuts == [1] else (0, cuts[0])
        elif not (self.words.is_value(words[0]) and self.words.is_value(words[2])):
            return words
        else:
            start = self._name_in_bound(words)
            end = start + 1
        name = " ".join(words[start:end])
        if end - start == 1 and self._needs_quotes(name):
            return [*words[:start], quoted(name), *words[end:]]
        if end - start > 1 and self.dialect.name == "scip" and _OPERATORS.isdisjoint(words[start:end]):
            return [*words[:start], self._joined(words[start:end]), *words[end:]]
        return words

    def _needs_quotes(self, name: str) -> bool:
        """Whether a word that is a name by its place would pass for a value."""
        return self.words.is_value(name) and (self.dialect.any_names or is_infinity(name))

    def _name_in_bound(self, words: list[str]) -> int:
        """Which end of `2 <= 12` is the name. Gurobi and COPT put it first and SCIP last; others do both."""
        if words[1] != "<=" or self.dialect.name in ("gurobi", "copt"):
            return 0
        first, last = words[0] in self.numeric, words[2] in self.numeric
        if first == last and self.dialect.name != "scip":
            raise AmbiguousNames(
                f"{excerpt(' '.join(words))} could be an upper bound of {excerpt(words[0])} or a lower bound of "
                f"{excerpt(words[2])}: give names that are not numbers, or write the model as MPS"
            )
        return 2 if last or self.dialect.name == "scip" else 0

    def _listed_names(self, words: list[str]) -> list[str]:
        names, k = [], 0
        while k < len(words):
            size = next(
                (
                    n
                    for n in range(min(self.longest, len(words) - k), 1, -1)
                    if " ".join(words[k : k + n]) in self.joined
                ),
                1,
            )
            name = " ".join(words[k : k + size])
            names.append(quoted(name) if " " in name or self._needs_quotes(name) else name)
            k += size
        return names
