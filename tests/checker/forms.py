"""Copies of the checker as modules: whole, without its part for speed, or cut down to one proof."""

import __future__

import ast
import functools
import types
from pathlib import Path

from exactlp import checker
from exactlp.proofs.excerpt import HEADING, excerpt, passages_of

SOURCE = Path(checker.__file__).read_text(encoding="utf-8")


def compiled(statement):
    return compile(ast.Module([statement], []), "checker", "exec", __future__.annotations.compiler_flag)


_STATEMENTS = ast.parse(SOURCE).body
_CODES = [compiled(statement) for statement in _STATEMENTS]
_FIRST_FAST_LINE = SOURCE[: SOURCE.index(f"{HEADING} Arithmetic that only saves time")].count("\n")
FOR_SPEED = {index for index, statement in enumerate(_STATEMENTS[:-1]) if statement.lineno > _FIRST_FAST_LINE}


def fresh_copy(fast, changes=None):
    """`changes` has other code for some top-level statements, by their index."""
    module = types.ModuleType(checker.__name__)
    for index, code in enumerate(_CODES):
        if fast or index not in FOR_SPEED:
            exec((changes or {}).get(index, code), vars(module))
    return module


PLAIN = fresh_copy(fast=False)
_PARTS = passages_of(SOURCE)


@functools.cache
def excerpt_of(kind, *features):
    """The module, whose text is its `SOURCE`."""
    module = types.ModuleType("excerpt")
    module.SOURCE = excerpt(_PARTS, {("CLAIMS", kind), *(("FEATURES", feature) for feature in features)})
    exec(module.SOURCE, vars(module))
    return module
