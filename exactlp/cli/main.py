"""Run one command: call its public function, show the result, and turn the outcome into an exit code."""

from __future__ import annotations

import contextlib
import gc
import io
import json
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

import exactlp
from exactlp.cli.arguments import build_parser
from exactlp.cli.progress import ProgressLine
from exactlp.errors import InputError, InputWarning, InternalError
from exactlp.linear.host import own_process

YES, NO, BAD_INPUT, UNDECIDED, INTERNAL_ERROR = range(5)
INTERRUPTED, CLOSED_PIPE = 130, 141  # what a shell reports for SIGINT and SIGPIPE

_CODES = {"not-robust": NO, "not-feasible": NO, "no-candidate": NO, "none": NO, "wrong": NO, "undecided": UNDECIDED}


def _complain(text: str) -> None:
    with contextlib.suppress(OSError):
        print(f"exactlp: {text}", file=sys.stderr, flush=True)


def _build(kind: str, table: str, output: str, at_least: bool = False, **reading: Any) -> tuple[str, dict[str, Any]]:
    if at_least and kind != "diet":
        raise InputError("--at-least is for a diet")
    from exactlp.api.inputs import check_output

    check_output(output, [table])
    problem = (
        exactlp.diet(table, at_least=at_least, **reading)
        if kind == "diet"
        else exactlp.transportation(table, **reading)
    )
    problem.write(output)
    size = {"variables": len(problem.variables), "rows": len(problem.rows)}
    return f"Wrote {output}: {size['variables']} variables and {size['rows']} rows.\n", size | {"file": output}


def _answer(command: str, as_json: bool, **options: Any) -> tuple[str, int]:
    """The standard output and the exit code."""
    if command == "build":
        text, facts = _build(**options)
        return json.dumps(facts) + "\n" if as_json else text, YES
    output, line = options.get("output"), ProgressLine(sys.stderr)
    if command not in ("check", "checker", "export") and sys.stderr.isatty():
        options["progress"] = line.show
    try:
        result = getattr(exactlp, command)(**options)
    finally:
        line.clear()
    if command in ("export", "checker"):
        code, text = YES, result.text if output is None else f"{result}\n"
    elif command == "check":
        code, text = YES if result.valid else NO, f"{result}\n"
    else:
        code = _CODES.get(getattr(result, "verdict", None) or result.status, YES)
        kept = f"It is in {output}." if output else "Keep it with -o FILE."
        missing = f"There is no proof, so {output} was not written.\n" if output else ""
        text = f"{result}\n" + (f"The independent checker confirmed the proof. {kept}\n" if result.proof else missing)
    return json.dumps(result.to_dict(), indent=1) + "\n" if as_json else text, code


def _attempt(arguments: Sequence[str]) -> tuple[str, int]:
    try:
        options = vars(build_parser(arguments).parse_args(arguments))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            warnings.simplefilter("always", InputWarning)
            warnings.filterwarnings("once", category=RuntimeWarning, message="HiGHS does not load|work that is meant")
            warnings.showwarning = lambda message, *_, **__: _complain(f"warning: {message}")
            return _answer(as_json=options.pop("json", False), **options)
    except InputError as error:
        failure, code = str(error), BAD_INPUT
    except KeyboardInterrupt:
        failure, code = "interrupted", INTERRUPTED
    except MemoryError:
        failure, code = "out of memory, so the question is undecided", UNDECIDED
    except BrokenPipeError:
        return "", CLOSED_PIPE
    except Exception as error:
        if os.environ.get("EXACTLP_TRACEBACK"):
            raise
        cause = str(error) if isinstance(error, InternalError) else f"{type(error).__name__}: {error}"
        failure, code = f"internal error, so there is no verdict: {cause}", INTERNAL_ERROR
    _complain(failure)
    invalid = {"valid": False, "claim": None} if arguments[:1] == ["check"] else {}
    return json.dumps(invalid | {"error": failure}) + "\n" if "--json" in arguments else "", code


def main(arguments: Sequence[str]) -> int:
    try:
        try:
            text, code = _attempt(list(arguments))
        except SystemExit:  # after --help or --version
            text, code = "", YES
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        return CLOSED_PIPE
    except OSError as error:
        _complain(f"cannot write to standard output: {error.strerror}")
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    return code


def run() -> NoReturn:
    """The entry point. The process is ours, so it may have settings that a library must not touch."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads take longer to start than they save
    own_process()
    gc.set_threshold(1_000_000)  # models are millions of small objects without cycles
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:
            setattr(sys, name, io.StringIO())
        else:
            stream.reconfigure(errors="backslashreplace")
    # Everything is flushed. Leaving at once skips freeing those objects, and a HiGHS thread that is still stopping.
    os._exit(main(sys.argv[1:]))
