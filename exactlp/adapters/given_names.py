"""Names that come from Python objects, where nothing has made them unique yet."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable, Sequence

from exactlp.adapters.arrays import to_items
from exactlp.errors import InputError
from exactlp.model.rational import excerpt


def checked_names(names: object, what: str, count: int | None = None) -> list[str]:
    listed = to_items(names, what)
    if count is not None and len(listed) != count:
        raise InputError(f"{what} has {len(listed)} names, and needs {count}")
    seen: dict[str, None] = {}
    for k, name in enumerate(listed):
        if not isinstance(name, str) or not name.strip() or not name.isprintable():
            raise InputError(f"{what}[{k}]: a name is a string of printable characters, and not blank")
        if name in seen:
            raise InputError(f"{what}: the name {excerpt(name)} is used twice")
        seen[str(name)] = None
    return list(seen)


def fresh_name(wish: str, taken: Container[str]) -> str:
    while wish in taken:
        wish += "_"
    return wish


def completed_names(names: Sequence[str | None], defaults: Iterable[str], what: str) -> list[str]:
    """Give each unnamed item the next of the defaults."""
    taken, supply = {name for name in names if name}, iter(defaults)
    return checked_names([name or fresh_name(next(supply), taken) for name in names], what)


def distinct_names(names: Sequence[str], what: str) -> list[str]:
    """Where a library lets names repeat, the second `x` becomes `x_2`, and so on."""
    taken, counts, distinct = set(names), Counter[str](), []
    for name in names:
        counts[name] += 1
        distinct.append(name if counts[name] == 1 else fresh_name(f"{name}_{counts[name]}", taken))
        taken.add(distinct[-1])
    return checked_names(distinct, what)


def numbered_names(names: Sequence[str], prefix: str, what: str) -> list[str]:
    """Distinct names, where a library lets them repeat or be empty. An unnamed item is named after its place."""
    taken = set(names)
    return distinct_names([name or fresh_name(f"{prefix}{k}", taken) for k, name in enumerate(names)], what)
