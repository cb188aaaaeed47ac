"""The command line. Each option has the name of an argument of the public function of its command.

Only the options that are given are passed on, so the function's defaults are the command's too.
"""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, NoReturn

from exactlp import __version__
from exactlp.errors import InputError

_EXIT_CODES = """\
exit codes:
  0  robust, found, valid, exact, within tolerance or feasible; solve, ranging, radius and regret decided
  1  not robust, not feasible, no candidate, none, invalid, wrong
  2  bad input or usage
  3  undecided
  4  an internal error, never a verdict"""
_WIDTH = 100  # of the help
_STIGLER = "certificates/stigler.lp --matrix 5% --rhs 10%"
_DIALECTS = "cplex, gurobi, glpk, highs, coin, scip, xpress, copt, ortools, lp_solve, pulp, jump or linopy"


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # No abbreviations: a script that used one would break when a later release adds an option.
        super().__init__(
            **settings,
            allow_abbrev=False,
            formatter_class=partial(argparse.RawDescriptionHelpFormatter, width=_WIDTH),
            argument_default=argparse.SUPPRESS,
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _examples(*lines: str) -> str:
    return "examples:\n" + "".join(f"  exactlp {line}\n" for line in lines) + "\n" + _EXIT_CODES


def _uncertainty(parser: argparse.ArgumentParser) -> None:
    widths = "W is relative (5%) or an absolute radius (0.1). Only an absolute one widens a cost or limit of 0."
    widths += "\nEntries that are intervals already stay as they are."
    group = parser.add_argument_group("uncertainty", widths)
    group.add_argument("--cost", metavar="W", help="widen the costs")
    group.add_argument("--matrix", metavar="W", help="widen the non-zero matrix entries")
    group.add_argument("--keep-integers", action="store_true", help="--matrix leaves whole numbers alone")
    group.add_argument("--rhs", metavar="W|free", help="the slack in the right-hand side; 'free' fits it to the point")
    group.add_argument("--intervals", metavar="FILE.csv", help="single entries: row, column, lower, upper")
    group.add_argument(
        "--parameters", metavar="FILE.csv", help="entries that move together: parameter, row, column, change"
    )


def _point(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--point", metavar="FILE", help="name-value lines, CSV, JSON or a solver's file")
    parser.add_argument("--snap", action="store_true", help="first move a rounded point to the nearest exact one")


def _reading(parser: argparse.ArgumentParser, *, doubles: bool) -> None:
    parser.add_argument("--relax", action="store_true", help="drop integrality")
    parser.add_argument("--dialect", metavar="NAME", help=f"who wrote the file: {_DIALECTS}")
    parser.add_argument("--sense", choices=("min", "max"), help="the sense of the objective, where the file lost it")
    parser.add_argument("--encoding", metavar="NAME", help="of files that are not in Unicode, such as cp1251")
    if doubles:
        parser.add_argument(
            "--as-doubles", action="store_true", help="read the model as the doubles that a solver sees"
        )


def _run(parser: argparse.ArgumentParser, *, tree: bool) -> None:
    _reading(parser, doubles=not tree)
    parser.add_argument("-o", "--output", metavar="FILE", help="write the proof; a name in .gz compresses it")
    parser.add_argument("--time-limit", metavar="SECONDS", type=float, help="then stop with what is known")
    parser.add_argument("--exact-only", action="store_true", help="consult no floating-point solver")
    if tree:
        parser.add_argument("--workers", metavar="N", type=int, help="spread a large tree over N processes")
        parser.add_argument("--scheduler", metavar="ADDRESS", help="spread it over a Dask cluster")
        _uncertainty(parser)


def _verify(parser: argparse.ArgumentParser) -> None:
    _point(parser)
    methods = ("auto", "enclosure", "zonotope", "tree", "enumerate")
    parser.add_argument("--method", choices=methods, help="enclosure and zonotope can be inconclusive")
    parser.add_argument("--arithmetic", choices=("arb", "mpmath"), help="of the enclosure")
    _run(parser, tree=True)


def _radius(parser: argparse.ArgumentParser) -> None:
    _point(parser)
    parser.add_argument("--precision", metavar="P", help="the bracket's width (default: 0.01%%)")
    _run(parser, tree=True)


def _regret(parser: argparse.ArgumentParser) -> None:
    _point(parser)
    parser.add_argument("--precision", metavar="P", help="the bracket's width; 0 asks for the value (default: 1%%)")
    _run(parser, tree=True)


def _find(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--all", action="store_true", help="list the whole robust set as its maximal faces")
    parser.add_argument("--least-regret", action="store_true", help="find the plan that can lose least instead")
    parser.add_argument("--precision", metavar="P", help="of the least regret; 0 asks for the value (default: 1%%)")
    _run(parser, tree=True)


def _solve(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--basis", metavar="FILE", help="start from a solver's basis")
    parser.add_argument("--irreducible", action="store_true", help="reduce the conflict of an infeasible model")
    parser.add_argument("--conflict-model", metavar="FILE", help="write that conflict as an .lp or .mps model")
    _run(parser, tree=False)


def _ranging(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--point", metavar="FILE", help="the optimal point that the ranges of the costs are about")
    parser.add_argument(
        "--only",
        metavar="NAME",
        action="append",
        help="only this variable or row, or a pattern with * and ?; may be repeated",
    )
    parser.add_argument("--values", action="store_true", help="also each variable's range over all optimal points")
    _run(parser, tree=False)


def _audit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "solution",
        metavar="SOLUTION",
        help="from HiGHS, GLPK, Clp, Cbc, SCIP, SoPlex, Gurobi, CPLEX, Xpress, COPT, lp_solve, OR-Tools or python-mip",
    )
    parser.add_argument("--tolerance", metavar="T", help="relative to each row's size (default: 1e-6)")
    _run(parser, tree=False)


def _check(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--problem", metavar="FILE", help="require that the proof is about exactly this problem")
    _reading(parser, doubles=True)
    _uncertainty(parser)


def _export(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--to", choices=("vipr", "smt2", "coq", "latex", "html"), required=True, help="the format")
    parser.add_argument("--each-system", action="store_true", help="vipr: one file for each system (4), in a folder")
    parser.add_argument("-o", "--output", metavar="FILE", help="where to write it (default: standard output)")


def _checker(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--for", dest="proof", metavar="PROOF", help="write only the definitions that this proof needs")
    parser.add_argument("-o", "--output", metavar="FILE", help="where to write it (default: standard output)")


def _build(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", choices=("transportation", "diet"), help="what the table holds")
    parser.add_argument("table", metavar="TABLE", help="a CSV or .xlsx file")
    parser.add_argument("--encoding", metavar="NAME", help="of a table that is not in Unicode, such as cp1251")
    parser.add_argument("--at-least", action="store_true", help="diet: the requirements are minimums")
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="the model, as .lp or .mps")


class _Command(NamedTuple):
    question: str
    source: str  # the name of its first argument
    add_options: Callable[[argparse.ArgumentParser], None]
    examples: list[str]


_COMMANDS = {
    "verify": _Command(
        "Does a plan stay optimal for all data in the intervals? Without --point, the best safe plan is taken.",
        "problem",
        _verify,
        [
            f"{_STIGLER} -o stigler.proof.json",
            f"{_STIGLER} --point certificates/stigler-printed.sol --snap",
            "model.mps --cost 1% --rhs free",
        ],
    ),
    "radius": _Command(
        "By what factor can the cost and matrix intervals grow before the point stops being robust?",
        "problem",
        _radius,
        [
            "model.mps --cost 1% --rhs free",
            "model.lp --matrix 5% --rhs free --point plan.sol --precision 1% --time-limit 60",
        ],
    ),
    "regret": _Command(
        "How much can a plan lose against the best plan in hindsight?",
        "problem",
        _regret,
        ["model.mps --cost 5% --time-limit 60", "model.lp --point plan.sol --precision 0"],
    ),
    "find": _Command(
        "Which robust point has the best midpoint cost, if there is any?",
        "problem",
        _find,
        ["certificates/example2.lp", "certificates/example1.lp --all"],
    ),
    "solve": _Command(
        "What is the exact answer to an ordinary LP?",
        "model",
        _solve,
        ["model.mps -o proof.json", "bad.lp --irreducible"],
    ),
    "ranging": _Command(
        "How far can one cost or one right-hand side move?",
        "model",
        _ranging,
        ["model.mps", "model.lp --point plan.sol --only wheat --values", "model.lp --only 'ship[Oslo,*]'"],
    ),
    "audit": _Command(
        "Is a solver's answer right?", "model", _audit, ["model.mps highs.sol", "model.mps cplex.bas --as-doubles"]
    ),
    "check": _Command(
        "Is a proof valid, and what does it claim?",
        "proof",
        _check,
        ["stigler.proof.json", f"stigler.proof.json --problem {_STIGLER}"],
    ),
    "export": _Command(
        "Write a proof for another checker, or for a reader.",
        "proof",
        _export,
        ["stigler.proof.json --to html -o stigler.html", "stigler.proof.json --to vipr --each-system -o systems"],
    ),
    "checker": _Command(
        "Hand out the one-file checker, to send with a proof.",
        "",
        _checker,
        ["-o checker.py", "--for stigler.proof.json -o checker.py"],
    ),
    "build": _Command(
        "Turn a spreadsheet's table into a model.",
        "",
        _build,
        ["transportation certificates/example2.csv -o transport.lp", "diet certificates/stigler.csv -o diet.lp"],
    ),
}


def build_parser(arguments: Sequence[str] = ()) -> argparse.ArgumentParser:
    """Where the arguments start with a command, the parser of that one alone: a small run would feel the others."""
    top = _Parser(
        prog="exactlp",
        description="Exact answers about linear programs, each with a proof that anyone can check.",
        epilog=_examples(f"verify {_STIGLER} -o stigler.proof.json", "check stigler.proof.json", "solve model.mps"),
    )
    top.add_argument("--version", action="version", version=f"exactlp {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND", prog="exactlp")
    for name in [name for name in arguments[:1] if name in _COMMANDS] or _COMMANDS:
        question, source, add_options, examples = _COMMANDS[name]
        epilog = _examples(*(f"{name} {example}" for example in examples))
        parser = commands.add_parser(name, help=question, description=question.replace("? ", "?\n"), epilog=epilog)
        if source:
            kind = "a proof file" if source == "proof" else "an LP or MPS file"
            parser.add_argument(source, metavar=source.upper(), help=f"{kind}, plain or compressed")
        parser.add_argument("--json", action="store_true", help="print one JSON object")
        add_options(parser)
    return top
