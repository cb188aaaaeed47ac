"""The examples in the README and docs/ run, and their links lead somewhere."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PROGRAMS = {"exactlp": [sys.executable, "-m", "exactlp"], "python": [sys.executable]}


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text("utf-8"))


def pages_with(language):
    return pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, language)], ids=lambda p: p.name)


def shown_files(page):
    """A block is a file if the line that introduces it ends with the file's name, as in "Save this as `farm.lp`:"."""
    found = re.findall(r"(?ms)`([\w.-]+\.\w+)`:\n\n```(?!console|pycon|sh)\w*\n(.*?)^```", page.read_text("utf-8"))
    assert len(dict(found)) == len(found), "the page shows two files of one name"
    return found


@pytest.fixture
def clone(page, tmp_path, monkeypatch):
    for folder in ("certificates", "docs", "exactlp", "tests"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    for name, text in shown_files(page):
        (tmp_path / name).write_text(text, "utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONIOENCODING", "utf-8")


@pages_with("console")
def test_commands_print_what_the_page_shows(page, clone):
    """`...` stands for any text. A command shown without output only has to succeed."""
    for example in re.split(r"(?m)^\$ ", "".join(blocks(page, "console")))[1:]:
        line, _, shown = example.partition("\n")
        program, *arguments = shlex.split(line)
        if program not in PROGRAMS and shutil.which(program) is None:
            pytest.skip(f"the rest of the page needs {program}")
        command = [*PROGRAMS.get(program, [program]), *arguments]
        done = subprocess.run(command, capture_output=True, encoding="utf-8")
        complains = shown.startswith("exactlp: ")
        assert done.returncode in ((0, 1, 2, 3) if complains else (0, 1, 3) if shown else (0,)), done.stderr
        printed = done.stderr + done.stdout if complains else done.stdout
        assert doctest.OutputChecker().check_output(shown or "...", printed, doctest.ELLIPSIS), f"$ {line}\n{printed}"


@pages_with("pycon")
def test_python_sessions(page, clone):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, None)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8")) if anchor else []
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings], anchor


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in PAGES[0].read_text("utf-8")] == []
