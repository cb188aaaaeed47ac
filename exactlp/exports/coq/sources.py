"""The `.v` files of the package, joined into text that needs no other file."""

from __future__ import annotations

import re
from collections.abc import Iterable
from importlib.resources import files

_OURS = "ExactLP"
_IMPORT = re.compile(r"^From (\w+) Require Import\s([\w\s]+)\.\n", re.MULTILINE)


def _text(name: str) -> str:
    return (files(__package__) / f"{name}.v").read_text("utf-8")


def in_order(names: Iterable[str]) -> list[str]:
    """These sources and all that they import, each after its imports."""
    order: list[str] = []

    def visit(name: str) -> None:
        if name not in order:
            for library, imported in _IMPORT.findall(_text(name)):
                for module in imported.split() if library == _OURS else ():
                    visit(module)
            order.append(name)

    for name in names:
        visit(name)
    return order


def libraries(names: Iterable[str]) -> str:
    """What these sources import from outside. It is imported once and first, or it would hide our own names."""
    modules: dict[str, dict[str, None]] = {}
    for name in names:
        for library, imported in _IMPORT.findall(_text(name)):
            modules.setdefault(library, {}).update(dict.fromkeys(imported.split()))
    modules.pop(_OURS, None)
    return "\n".join(f"From {library} Require Import {' '.join(imported)}." for library, imported in modules.items())


def joined(names: Iterable[str]) -> str:
    """The sources one after another, without their imports."""
    return "\n".join(f"(* ---- {name}.v *)\n\n{_IMPORT.sub('', _text(name))}" for name in names)
