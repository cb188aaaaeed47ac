"""The command line. Each option has the name of an argument of the public function of its command.

Only the options that are given are passed on, so the function's defaults are the command's too.
"""

from __future__ import annotations

import argparse
import textwrap
from typing import Any, NoReturn

from exactlp import __version__
from exactlp.errors import InputError

_EXIT_CODES = """\
exit codes:
  0  robust, found, valid, exact, within tolerance or feasible; solve, ranging, radius and regret decided
  1  not robust, not feasible, no candidate, none, invalid, wrong
  2  bad input or usage
  3  undecided
  4  an internal error, never a verdict"""
_DIALECTS = "cplex, gurobi, glpk, highs, coin, scip, xpress or pulp"


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # No abbreviations: a script that used one would break when a later release adds an option.
        super().__init__(
            **settings,
            allow_abbrev=False,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            argument_default=argparse.SUPPRESS,
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _examples(*lines: str) -> str:
    return "examples:\n" + "".join(f"  exactlp {line}\n" for line in lines) + "\n" + _EXIT_CODES


def _uncertainty(parser: argparse.ArgumentParser) -> None:
    widths = "W is relative (5%) or an absolute radius (0.1). Entries that are intervals already stay as they are."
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


def build_parser() -> argparse.ArgumentParser:
    stigler = "certificates/stigler.lp --matrix 5% --rhs 10%"
    top = _Parser(
        prog="exactlp",
        description="Exact answers about linear programs, each with a proof that anyone can check.",
        epilog=_examples(f"verify {stigler} -o stigler.proof.json", "check stigler.proof.json", "solve model.mps"),
    )
    top.add_argument("--version", action="version", version=f"exactlp {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, question: str, source: str, *examples: str) -> argparse.ArgumentParser:
        epilog = _examples(*(f"{name} {example}" for example in examples))
        parser = commands.add_parser(name, help=question, description=textwrap.fill(question, 100), epilog=epilog)
        if source:
            kind = "a proof file" if source == "proof" else "an LP or MPS file"
            parser.add_argument(source, metavar=source.upper(), help=f"{kind}, plain or compressed")
        parser.add_argument("--json", action="store_true", help="print one JSON object")
        return parser

    parser = command(
        "verify",
        "Does a plan stay optimal for all data in the intervals? Without --point, the best safe plan is taken.",
        "problem",
        f"{stigler} -o stigler.proof.json",
        f"{stigler} --point certificates/stigler-printed.sol --snap",
        "model.mps --cost 1% --rhs free",
    )
    _point(parser)
    methods = ("auto", "enclosure", "zonotope", "tree", "enumerate")
    parser.add_argument("--method", choices=methods, help="enclosure and zonotope can be inconclusive")
    parser.add_argument("--arithmetic", choices=("arb", "mpmath"), help="of the enclosure")
    _run(parser, tree=True)

    parser = command(
        "radius",
        "By what factor can the cost and matrix intervals grow before the point stops being robust?",
        "problem",
        "model.mps --cost 1% --rhs free",
        "model.lp --matrix 5% --rhs free --point plan.sol --precision 1% --time-limit 60",
    )
    _point(parser)
    parser.add_argument("--precision", metavar="P", help="the bracket's width (default: 0.01%%)")
    _run(parser, tree=True)

    parser = command(
        "regret",
        "How much can a plan lose against the best plan in hindsight?",
        "problem",
        "model.mps --cost 5% --time-limit 60",
        "model.lp --point plan.sol --precision 0",
    )
    _point(parser)
    parser.add_argument("--precision", metavar="P", help="the bracket's width; 0 asks for the value (default: 1%%)")
    _run(parser, tree=True)

    parser = command(
        "find",
        "Which robust point has the best midpoint cost, if there is any?",
        "problem",
        "certificates/example2.lp",
        "certificates/example1.lp --all",
    )
    parser.add_argument("--all", action="store_true", help="list the whole robust set as its maximal faces")
    parser.add_argument("--least-regret", action="store_true", help="find the plan that can lose least instead")
    parser.add_argument("--precision", metavar="P", help="of the least regret; 0 asks for the value (default: 1%%)")
    _run(parser, tree=True)

    parser = command(
        "solve",
        "What is the exact answer to an ordinary LP?",
        "model",
        "model.mps -o proof.json",
        "bad.lp --irreducible",
    )
    parser.add_argument("--basis", metavar="FILE", help="start from a solver's basis")
    parser.add_argument("--irreducible", action="store_true", help="reduce the conflict of an infeasible model")
    parser.add_argument("--conflict-model", metavar="FILE", help="write that conflict as an .lp or .mps model")
    _run(parser, tree=False)

    parser = command(
        "ranging",
        "How far can one cost or one right-hand side move?",
        "model",
        "model.mps",
        "model.lp --point plan.sol --only wheat --values",
    )
    parser.add_argument("--point", metavar="FILE", help="the optimal point that the ranges of the costs are about")
    parser.add_argument("--only", metavar="NAME", action="append", help="only this variable or row; may be repeated")
    parser.add_argument("--values", action="store_true", help="also each variable's range over all optimal points")
    _run(parser, tree=False)

    parser = command(
        "audit", "Is a solver's answer right?", "model", "model.mps highs.sol", "model.mps cplex.bas --as-doubles"
    )
    parser.add_argument(
        "solution",
        metavar="SOLUTION",
        help="from HiGHS, GLPK, Clp, Cbc, SCIP, SoPlex, Gurobi, CPLEX, Xpress or python-mip",
    )
    parser.add_argument("--tolerance", metavar="T", help="relative to each row's size (default: 1e-6)")
    _run(parser, tree=False)

    parser = command(
        "check",
        "Is a proof valid, and what does it claim?",
        "proof",
        "stigler.proof.json",
        f"stigler.proof.json --problem {stigler}",
    )
    parser.add_argument("--problem", metavar="FILE", help="require that the proof is about exactly this problem")
    _reading(parser, doubles=True)
    _uncertainty(parser)

    parser = command(
        "export",
        "Write a proof for another checker, or for a reader.",
        "proof",
        "stigler.proof.json --to html -o stigler.html",
        "stigler.proof.json --to vipr --each-system -o systems",
    )
    parser.add_argument("--to", choices=("vipr", "smt2", "coq", "latex", "html"), required=True, help="the format")
    parser.add_argument("--each-system", action="store_true", help="vipr: one file for each system (4), in a folder")
    parser.add_argument("-o", "--output", metavar="FILE", help="where to write it (default: standard output)")

    parser = command("checker", "Hand out the one-file checker, to send with a proof.", "", "-o checker.py")
    parser.add_argument("-o", "--output", metavar="FILE", help="where to write it (default: standard output)")

    parser = command(
        "build",
        "Turn a spreadsheet's table into a model.",
        "",
        "transportation certificates/example2.csv -o transport.lp",
        "diet certificates/stigler.csv -o diet.lp",
    )
    parser.add_argument("kind", choices=("transportation", "diet"), help="what the table holds")
    parser.add_argument("table", metavar="TABLE", help="a CSV or .xlsx file")
    parser.add_argument("--encoding", metavar="NAME", help="of a table that is not in Unicode, such as cp1251")
    parser.add_argument("--at-least", action="store_true", help="diet: the requirements are minimums")
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="the model, as .lp or .mps")
    return top
