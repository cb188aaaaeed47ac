"""Chooses between the two ways to read an LP file: with operators wherever they stand, or only between blanks.

`x-y` is a difference to a person, and a name to Gurobi. A recognised writer settles that, unless the file was edited.
"""

from __future__ import annotations

import re
from collections import Counter

from exactlp.errors import InputError
from exactlp.formats.dialects import Dialect, dialect_of
from exactlp.formats.doubts import Doubts, not_linear
from exactlp.formats.lp.reader import read_tokens
from exactlp.formats.lp.tokens import QUOTE, Tokens, is_name, is_number, splitter
from exactlp.model.model import Model
from exactlp.model.rational import excerpt

_INNER_SIGN = re.compile(r"[+-](?<=[^\s<>=:,\[(+-].)(?<![0-9.][eE].)").search
_SPACED_SIGN = re.compile(r"\S +[+-] |\n +[+-] ").search
_LIKE_A_TERM = re.compile(rf"{QUOTE}[0-9.]++[^\W\d]").match
_COMMENT = re.compile(r"\\.*")


def parse_lp(text: str, file: str, dialect: Dialect, *, integers: bool = False) -> Model:
    """The model in an LP file. Without `integers`, an integer variable is refused."""
    _refuse_scenarios(text, file, dialect)
    model, doubts = (_as_written if dialect.name else _as_typed)(text, file, dialect, integers)
    doubts.issue(file)
    return model


def _refuse_scenarios(text: str, file: str, dialect: Dialect) -> None:
    """Gurobi follows the model with `Scenario NAME` and the changes of each scenario. It indents every variable."""
    if "\nScenario " in text and (header := re.search(r"\nScenario [^\n<>=:]*+(?=\n)", text)):
        before = _COMMENT.sub("", text[: header.start()]).split()
        if dialect.name == "gurobi" or "Scenario" not in before:
            raise InputError(not_linear("several scenarios"), file, text.count("\n", 0, header.end()) + 1)


def _spaced(text: str, file: str, dialect: Dialect, integers: bool) -> tuple[Model, Doubts, Tokens]:
    from exactlp.formats.lp.spaced import SpacedTokens

    tokens = SpacedTokens(text, file, dialect)
    return *read_tokens(tokens, text, dialect, integers), tokens


def _as_written(text: str, file: str, dialect: Dialect, integers: bool) -> tuple[Model, Doubts]:
    from exactlp.formats.lp.spaced import AmbiguousNames

    try:
        model, doubts, tokens = _spaced(text, file, dialect, integers)
    except AmbiguousNames as error:
        raise InputError(error.cause, file, error.line) from None
    except InputError as error:
        return _as_edited(text, file, dialect, integers, error)
    if dialect.any_names and not dialect.stated:
        _question_names(model, tokens, dialect, doubts)
    elif dialect.reads_as(dialect.name) and (name := next(filter(is_number, model.variable_index), None)):
        cause = f"{excerpt(name)} is read as the name of a variable, as {dialect.title} reads it"
        doubts.add("name", cause, tokens.line(tokens.items.index(f"{QUOTE}{name}{QUOTE}")))
    return model, doubts


def _as_edited(text: str, file: str, dialect: Dialect, integers: bool, failure: InputError) -> tuple[Model, Doubts]:
    """The file is not as its writer left it. It is read as typed, unless that would cut one of the writer's names."""
    try:
        model, doubts = read_tokens(Tokens(text, file), text, dialect, integers)
    except InputError as error:
        raise (failure if dialect.any_names and (failure.line or 0) > (error.line or 0) else error) from None
    if not dialect.any_names:
        return model, doubts
    if word := _cut_name(text, model):
        cause = f"{dialect.title} puts blanks around operators, and to it {excerpt(word)} is a name"
        raise InputError(f"{failure.cause}; {cause}", file, failure.line)
    doubts.add("edited", f"{dialect.title} did not write this line, so the file is read as if typed", failure.line)
    return model, doubts


def _pieces(word: str) -> list[str]:
    """The names in a word, if a person typed it."""
    return [token for token in splitter(False)(word) if is_name(token)]


def _cut_name(text: str, model: Model) -> str | None:
    """A word that the model takes for several tokens, of which one is a variable that never stands alone."""
    words = dict.fromkeys(_COMMENT.sub("", text).split())
    hidden = model.variable_index.keys() - words.keys()
    return (
        next((word for word in words if word[-1] != ":" and not hidden.isdisjoint(_pieces(word))), None)
        if hidden
        else None
    )


def _question_names(model: Model, tokens: Tokens, dialect: Dialect, doubts: Doubts) -> None:
    """Refuse or point out a name, like `x+y` or `3x`, that may have been typed into the file as a sum or a term."""
    counts = Counter(token for token in tokens.items if token[0] == QUOTE)
    # Anyone may open a file with PuLP's comment, so there a name like 3x must come twice to be believed.
    terms = [token for token in counts if _LIKE_A_TERM(token)] if dialect.name == "pulp" else []
    suspects = terms[:1] if all(counts[token] == 1 for token in terms) else []
    for token, count in counts.items():
        name = token.strip(QUOTE)
        pieces = _pieces(name)
        known = [piece in model.variable_index or token in suspects for piece in pieces]
        if pieces == [name] or not (is_number(name) or any(known) and (all(known) or count == 1)):
            continue
        line = None if "name" in doubts.first else tokens.line(tokens.items.index(token))
        if count == 1 and pieces and all(known) and " " not in name:
            raise InputError(
                f"{excerpt(name)} could be one name, as {dialect.title} writes them, or hold the variable "
                f"{excerpt(pieces[0])}: pass --dialect {dialect.name} for the first, or add blanks for the second",
                tokens.file,
                tokens.line(tokens.items.index(token)),
            )
        doubts.add("name", f"{excerpt(name)} is read as the name of a variable, as {dialect.title} writes them", line)


def _as_typed(text: str, file: str, dialect: Dialect, integers: bool) -> tuple[Model, Doubts]:
    try:
        reading = read_tokens(Tokens(text, file), text, dialect, integers)
    except InputError as error:
        word = next(iter(_other_names(text, file, error.line)), None)
        if word is None:
            raise
        hint = f"if {excerpt(word)} is a name, as Gurobi writes them, pass --dialect gurobi"
        raise InputError(f"{error.cause}; {hint}", file, error.line) from None
    if _INNER_SIGN(text) and _SPACED_SIGN(text) and (word := _doubtful_word(text)) and word in _other_names(text, file):
        place = re.search(rf"^[^\\\n]*?(?<!\S){re.escape(word)}(?!\S)", text, re.MULTILINE)
        raise InputError(
            f"{excerpt(word)} could be one name, as Gurobi writes them, or {excerpt(' '.join(splitter(False)(word)))}: "
            "pass --dialect gurobi for the first, or --dialect cplex for the second",
            file,
            text.count("\n", 0, place.start()) + 1 if place else None,
        )
    return reading


def _doubtful_word(text: str) -> str | None:
    """A word with a sign inside, whose pieces are not plainly variables, since they stand nowhere else."""
    counts = Counter(_COMMENT.sub("", text).split())
    glued = {word: _pieces(word) for word in counts if _INNER_SIGN(word) and word[-1] != ":" and not is_name(word)}
    alone = {piece for word in counts if glued and word not in glued for piece in _pieces(word)}
    for word, pieces in glued.items():
        hidden = [piece not in alone for piece in pieces]
        if any(hidden) and (all(hidden) or counts[word] > 1) and word[0] not in "0123456789.+-(":
            return word
    return None


def _other_names(text: str, file: str, line: int | None = None) -> list[str]:
    """If the text makes sense as Gurobi's, the names that only it would see there: all, or those on one line."""
    try:
        model, _, _ = _spaced(text, file, dialect_of(text, "gurobi"), True)
    except InputError:
        return []
    words = text.split("\n")[line - 1].split() if line else model.variable_index
    return [word for word in words if word in model.variable_index and _pieces(word) not in ([word], [])]
