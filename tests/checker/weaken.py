"""Changes each condition and sign of checker.py in turn. Each copy must fail one of the named cases.

python -m tests.checker.weaken
"""

import ast
import copy
import functools
import sys
from collections import Counter, defaultdict

import pytest

from tests.checker import cases_arithmetic
from tests.checker.cases import CASES
from tests.checker.equivalent import is_explained
from tests.checker.forms import FOR_SPEED, SOURCE, compiled, fresh_copy

LINES = SOURCE.splitlines()
COMPARISONS = {
    ast.Lt: [ast.LtE],
    ast.LtE: [ast.Lt],
    ast.Gt: [ast.GtE],
    ast.GtE: [ast.Gt],
    ast.Eq: [ast.LtE, ast.GtE],
}
ARITHMETIC = {ast.Add: ast.Sub, ast.Sub: ast.Add}
NAMES = {"min": "max", "max": "min", "any": "all", "all": "any", "positive": "nonnegative", "nonnegative": "number"}
NAMES |= {"LOWER": "UPPER", "UPPER": "LOWER"}


def altered(node, **fields):
    other = copy.copy(node)
    vars(other).update(fields)
    return other


def variants(node):
    """What may stand in place of the node."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        if not ast.unparse(node.value.func).endswith("tick"):
            yield ast.Pass()  # a `require`, or any other call that is made for its effect
    elif isinstance(node, ast.For | ast.Delete | ast.AugAssign):
        yield ast.Pass()
    if isinstance(node, ast.BoolOp):
        for k in range(len(node.values)):
            rest = node.values[:k] + node.values[k + 1 :]
            yield altered(node, values=rest) if rest[1:] else rest[0]
        if isinstance(node.op, ast.Or):
            yield ast.Constant(True)
    if isinstance(node, ast.Compare):
        ordered = not any(isinstance(part, ast.Constant) and type(part.value) is not int for part in node.comparators)
        if ordered:
            yield from (altered(node, ops=[op()]) for op in COMPARISONS.get(type(node.ops[0]), []))
    if isinstance(node, ast.If | ast.IfExp):
        yield from (altered(node, test=ast.Constant(value)) for value in (True, False))
    if isinstance(node, ast.comprehension) and node.ifs:
        yield altered(node, ifs=[])
    if isinstance(node, ast.BinOp | ast.AugAssign) and type(node.op) in ARITHMETIC:
        yield altered(node, op=ARITHMETIC[type(node.op)]())
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
        yield from (node.left, node.right)
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        yield node.operand
    if isinstance(node, ast.Name) and node.id in NAMES:
        yield altered(node, id=NAMES[node.id])
    if isinstance(node, ast.Call) and ast.unparse(node.func) == "magnitude":
        yield node.args[0]


def slots(node):
    """(holder, key) of every node under this one. A holder is a list, or a node's attributes."""
    for field, value in ast.iter_fields(node):
        for holder, key in (
            [(value, k) for k in range(len(value))] if isinstance(value, list) else [(vars(node), field)]
        ):
            if isinstance(holder[key], ast.AST) and field not in ("annotation", "returns"):
                yield holder, key
                yield from slots(holder[key])


def brief(node):
    return ast.unparse(node.test if isinstance(node, ast.If | ast.IfExp) else node).strip().partition("\n")[0]


def weakened(wanted=lambda label: True, within=""):
    """(label, module) for each change, in the functions whose text holds `within`.

    A change to the part for speed is made in the whole checker. Any other must show in the plain form.
    """
    for index, top in enumerate(ast.parse(SOURCE).body):
        owner = f"{top.name}." if isinstance(top, ast.ClassDef) else ""
        for function in top.body if isinstance(top, ast.ClassDef) else [top]:
            text = "\n".join(LINES[function.lineno - 1 : function.end_lineno])
            for holder, key in (
                list(slots(function)) if isinstance(function, ast.FunctionDef) and within in text else []
            ):
                node = holder[key]
                for other in variants(node):
                    if wanted(label := f"{owner}{function.name}: {brief(node)} -> {brief(other)}"):
                        holder[key] = ast.copy_location(other, node)
                        ast.fix_missing_locations(function)
                        code = compiled(top)
                        holder[key] = node
                        yield label, fresh_copy(fast=index in FOR_SPEED, changes={index: code})


def is_fast(module):
    return hasattr(module, "instead_of")


@functools.cache
def cases_by_function(fast):
    """The cases that reach each function, the shortest run first. No other can notice a change to it."""
    reached, calls, module = defaultdict(list), Counter(), fresh_copy(fast)

    def note(frame, event, _):
        if event == "call" and frame.f_globals is vars(module):
            calls[frame.f_code.co_qualname] += 1

    for run in (*CASES.values(), *(cases_arithmetic.CASES if fast else ())):
        calls.clear()
        sys.setprofile(note)
        try:
            run(module)
        finally:
            sys.setprofile(None)
        for name in calls:
            reached[name].append((calls.total(), run))
    return {name: [run for _, run in sorted(runs, key=lambda item: item[0])] for name, runs in reached.items()}


def survivors(wanted=lambda label: True):
    """The number of changes, and the labels of those that pass every case."""
    count, alive, latest = 0, [], []
    for label, module in weakened(wanted):
        count += 1
        cases = cases_by_function(is_fast(module)).get(label.partition(":")[0], [])
        likely = [run for run in latest if run in cases]  # the next change is likely to fail the same case
        for run in (*likely, *cases):
            try:
                run(module)
            except (Exception, pytest.fail.Exception):
                latest = [run, *(other for other in latest if other is not run)][:8]
                break
        else:
            alive.append(label)
    return count, alive


def main():
    count, alive = survivors()
    unexplained = [label for label in alive if not is_explained(label)]
    print(*unexplained, sep="\n")
    print(
        f"{len(CASES)} cases, {count} changes: {count - len(alive)} caught, {len(alive) - len(unexplained)} equivalent"
    )
    return 1 if unexplained else 0


if __name__ == "__main__":
    sys.exit(main())
