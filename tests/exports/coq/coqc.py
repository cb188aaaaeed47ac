"""Runs coqc: on an exported file alone, or on text that uses the sources compiled once."""

import functools
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from exactlp.exports.coq import sources

SOURCES = Path(sources.__file__).parent
CHECKER = sources.in_order(sorted(path.stem for path in SOURCES.glob("*.v") if path.stem != "Examples"))
HEADER = f"{sources.libraries(CHECKER)}\nFrom Built Require Import Checker.\nImport ListNotations.\n"

#: what the standard library's real numbers rest on
REAL_AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
}


class Refused(Exception):
    pass


@functools.cache
def missing():
    """Why Coq cannot be used here, if it cannot."""
    if not shutil.which("coqc"):
        return "coqc is not on PATH"
    with tempfile.TemporaryDirectory() as folder:
        try:
            run(folder, "Probe", "From Bignums Require BigNumPrelude.\n")
        except Refused:
            return "Coq's library Bignums is not installed"
    return None


def compile_file(path, *options):
    done = subprocess.run(["coqc", "-noglob", *options, path.name], cwd=path.parent, capture_output=True, text=True)
    if done.returncode or done.stderr:  # a warning would puzzle a referee too
        raise Refused(done.stderr[:3000])
    return done.stdout


def run(folder, name, text, *options):
    path = Path(folder, f"{name}.v")
    path.write_text(text, encoding="ascii")
    return compile_file(path, *options)


class Built:
    """The definitions and the whole checker, joined as an export joins them, and compiled in a folder."""

    def __init__(self, folder):
        self.folder = folder
        run(folder, "Checker", f"{sources.libraries(CHECKER)}\n{sources.joined(CHECKER)}", "-Q", ".", "Built")

    def run(self, *modules):
        """Each is a list of lines with names of its own."""
        texts = ("\n".join([f"Module Case{k}.", *lines, f"End Case{k}.\n"]) for k, lines in enumerate(modules))
        return run(self.folder, "Cases", HEADER + "".join(texts), "-Q", ".", "Built")


def foreign_assumptions(output):
    """What `Print Assumptions` lists beyond the standard reals' and the primitive integers'."""
    names = set(re.findall(r"^\S+", output.partition("Axioms:\n")[2], re.MULTILINE))
    assert names & REAL_AXIOMS, output[:2000]
    return {name for name in names - REAL_AXIOMS if not name.startswith(("PrimInt63.", "Uint63."))}
