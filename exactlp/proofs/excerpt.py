"""Cuts the checker down to the definitions that one proof needs. Whole statements are left out, and none is changed.

The cut follows the names that each top-level statement uses, starting from the checker's last, which runs it.
A method stays if its class does and some `.name` could call it; one like `__init__` stays with its class.
Three kinds of statement are not reached by any name:

- `TABLE["key"] = ...` enters a claim or a feature. It stays if the proof has that claim or feature.
- `@rule.register(Kind)` restates a rule for one kind of problem. It stays if both the rule and the kind do.
- `@instead_of(plain)` only saves time. It never stays.

So a new claim or feature needs nothing here. The cut is not trusted: what it leaves is read, and runs alone.
"""

from __future__ import annotations

import ast
import symtable
import textwrap
from collections.abc import Collection, Iterator
from typing import NamedTuple

from exactlp import checker
from exactlp.proofs.encoding import Json

HEADING = "# ========"

Entry = tuple[str, str]  # a table of the checker, and a key in it


class Passage(NamedTuple):
    """A top-level statement, a class up to its methods, or one method."""

    heading: str  # the comment that opens its part
    blank_lines: int  # above it
    text: str  # with the comments directly above it
    defines: frozenset[str]
    uses: frozenset[str]  # global names, and attributes as ".name"
    entry: Entry | None
    extends: frozenset[str]  # it stays if all these are used: a `register`'s rule and kind, a method's class and name


def entries_for(document: Json) -> set[Entry]:
    """The claim and the features of a proof, which need not be valid. Raises `checker.Invalid` if it names no claim."""
    checker.require(checker.typed(document, dict).get("format") == checker.FORMAT, "this is not an exactlp proof")
    kind = checker.typed(document.get("claim"), dict).get("kind")
    checker.lookup(checker.CLAIMS, kind, "claim")
    problem = checker.typed(document.get("problem"), dict)
    return {("CLAIMS", str(kind)), *(("FEATURES", feature) for feature in checker.FEATURES if problem.get(feature))}


def excerpt(passages: list[Passage], entries: Collection[Entry]) -> str:
    needed = _needed(passages, entries)
    pieces: list[str] = []
    heading, blank_lines = "", 0
    for passage in passages:
        is_method = passage.text.startswith(" ")
        blank_lines = passage.blank_lines if is_method else max(blank_lines, passage.blank_lines)
        if passage in needed:
            if passage.heading != heading:
                heading, blank_lines = passage.heading, 1 + passage.text.startswith(("class ", "def ", "@"))
                pieces.append("\n\n" + heading)
            pieces.append("\n" * blank_lines + passage.text)
            blank_lines = 0
    return "".join(pieces)


def _needed(passages: list[Passage], entries: Collection[Entry]) -> set[Passage]:
    docstring, future_import, *_, run = passages
    needed = {docstring, future_import, run, *(passage for passage in passages if passage.entry in entries)}
    while True:
        names = frozenset().union(*(passage.uses for passage in needed))
        more = {p for p in passages if p.defines & names or (p.extends and p.extends <= names)}
        if more <= needed:
            return needed
        needed |= more


def passages_of(source: str) -> list[Passage]:
    lines, passages = source.splitlines(keepends=True), []
    heading, start = "", 0
    for node, end, owner in _pieces(ast.parse(source)):
        text, start = "".join(lines[start:end]), end
        if text.lstrip("\n").startswith(HEADING):
            heading, text = text.lstrip("\n").split("\n\n", 1)
            heading += "\n"
        bare = text.lstrip("\n")
        defines, uses = _names(textwrap.dedent(bare) + ("    pass" if bare.endswith(":\n") else ""))
        extends = _extends(node)
        if owner is not None and isinstance(node, ast.FunctionDef):
            defines = frozenset()
            extends = frozenset([owner] if node.name.startswith("__") else [owner, "." + node.name])
        passages.append(Passage(heading, len(text) - len(bare), bare, defines, uses, _entry(node), extends))
    return passages


def _pieces(module: ast.Module) -> Iterator[tuple[ast.stmt, int, str | None]]:
    """Each statement with its last line. A class ends before its methods, which follow it with its name."""
    for node in module.body:
        if not isinstance(node, ast.ClassDef):
            yield node, node.end_lineno or 0, None
            continue
        methods = [part for part in node.body if isinstance(part, ast.FunctionDef)]
        yield node, max([node.lineno, *(part.end_lineno or 0 for part in node.body if part not in methods)]), None
        yield from ((method, method.end_lineno or 0, node.name) for method in methods)


def _names(text: str) -> tuple[frozenset[str], frozenset[str]]:
    """The global names that a statement binds, and the names and attributes that it uses."""
    top = symtable.symtable(text, "checker.py", "exec")
    uses, scopes = {"." + node.attr for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Attribute)}, [top]
    for scope in scopes:
        scopes += scope.get_children()
        uses |= {name.get_name() for name in scope.get_symbols() if name.is_referenced() and name.is_global()}
    defines = {name.get_name() for name in top.get_symbols() if name.is_assigned() or name.is_imported()}
    return frozenset(defines), frozenset(uses)


def _entry(node: ast.stmt) -> Entry | None:
    match node:
        case ast.Assign(targets=[ast.Subscript(value=ast.Name(id=table), slice=ast.Constant(value=str(key)))]):
            return table, key
    return None


def _extends(node: ast.stmt) -> frozenset[str]:
    match node:
        case ast.FunctionDef(decorator_list=[ast.Call(ast.Attribute(ast.Name(rule), "register"), [ast.Name(kind)])]):
            return frozenset([rule, kind])
    return frozenset()
