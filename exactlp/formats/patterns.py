"""Patterns for names. Only `*` and `?` are special, since names hold brackets and parentheses."""

from __future__ import annotations

import fnmatch
import re
from bisect import bisect_left
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property

from exactlp.errors import InputError
from exactlp.formats.messages import suggest
from exactlp.model.rational import excerpt


def is_pattern(name: str) -> bool:
    return "*" in name or "?" in name


class Names:
    """Finds the names that fit a pattern. `index` gives each name's position."""

    def __init__(self, index: Mapping[str, int]) -> None:
        self.index = index
        self.known: dict[str, dict[int, None]] = {}

    @cached_property
    def ordered(self) -> list[str]:
        return sorted(self.index)

    def fitting(self, pattern: str) -> dict[int, None]:
        """The positions, as an ordered set."""
        if pattern not in self.known:
            fits = re.compile(fnmatch.translate(pattern.replace("[", "[[]"))).match
            prefix = re.split(r"[*?]", pattern, maxsplit=1)[0]
            near = self.ordered[bisect_left(self.ordered, prefix) : bisect_left(self.ordered, prefix + "\U0010ffff")]
            self.known[pattern] = dict.fromkeys(sorted(self.index[name] for name in filter(fits, near)))
        return self.known[pattern]


def names_asked(asked: str | Iterable[str], known: Collection[str], flag: str, kind: str) -> list[str]:
    """The names that a flag's values stand for, each once, in the order asked. A name that exists is no pattern.

    `known` holds the model's names of this `kind`, such as "variable", in their order. A value must take one of them.
    """
    every = list(known)
    names, taken = Names({name: k for k, name in enumerate(every)}), []
    for value in [asked] if isinstance(asked, str) else map(str, asked):
        if value in names.index:
            taken.append(value)
        elif not is_pattern(value):
            raise InputError(f"{flag}: the model has no {kind} {excerpt(value)}{suggest(value, every)}")
        elif positions := names.fitting(value):
            taken += [every[k] for k in positions]
        else:
            raise InputError(f"{flag}: the pattern {excerpt(value)} fits no {kind}{suggest(value, every)}")
    return list(dict.fromkeys(taken))
