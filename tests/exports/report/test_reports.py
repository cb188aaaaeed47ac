import os
import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest

import exactlp
from tests.exports import samples

VERDICTS = {
    "robust": "The point is robustly optimal",
    "beaten": "The point is not robustly optimal",
    "violated": "The point is not robustly optimal",
    "radius": "How much uncertainty the point withstands",
    "best": "The best robustly optimal point",
    "faces": "The robustly optimal points form 1 face",
    "optimal": "The LP is solved to optimality",
    "infeasible": "The LP is infeasible",
    "crossed": "The LP is infeasible",
    "unbounded": "The LP is unbounded",
    "audit": "The reported answer is wrong",
}


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.words = [], [], []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.links += [value for key, value in attrs if key in ("src", "href")]

    def handle_data(self, data):
        self.words.append(data)


@pytest.mark.parametrize("kind", VERDICTS)
def test_each_kind_has_its_verdict_and_loads_nothing(kind):
    page = Page(exactlp.export(samples.proof(kind), "html").text)
    assert VERDICTS[kind] in page.words and all(link.startswith("#") for link in page.links)
    assert rf"\section{{{VERDICTS[kind]}}}" in exactlp.export(samples.proof(kind), "latex").text


def test_the_page_shows_the_enclosure_or_the_counterexample():
    assert "Dual enclosure and margins" in exactlp.export(samples.proof("robust"), "html").text
    violated = exactlp.export(samples.proof("violated"), "html").text
    assert "The point violates the upper side of <bdi>r</bdi>" in violated and '"span out" style' in violated


@pytest.mark.parametrize("start", [0, 3])
def test_names_stay_text_in_html(start):
    page = Page(exactlp.export(samples.odd_names(start), "html").text)
    assert "img" not in page.tags and page.tags.count("script") == 2
    assert all(name in page.words for name in samples.NAMES[start : start + 5] if name.isprintable())


def test_latex_compiles_for_every_kind_and_name(tmp_path):
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not on PATH")
    proofs = [*map(samples.proof, VERDICTS), *map(samples.odd_names, (0, 3)), samples.tree(["a"] * 99 + [None] * 100)]
    parts = [re.split(r"% ---- \w+ appendix", exactlp.export(proof, "latex").text) for proof in proofs]
    text = parts[0][0] + "".join(body for _, body, _ in parts) + parts[0][2]
    assert text.isascii() and "159 more steps" in text
    (tmp_path / "all.tex").write_text(text)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout[-2000:]
    assert "Missing character" not in (tmp_path / "all.log").read_text()


def test_a_browser_builds_the_folded_tree(tmp_path):
    browser = shutil.which("chromium") or shutil.which("chromium-browser")
    if not browser:
        pytest.skip("chromium is not on PATH")
    exactlp.export(samples.odd_names(0), "html", output=tmp_path / "page.html")
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
    flags += " disable-sync dump-dom" + " no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [browser, *(f"--{flag}" for flag in flags.split()), f"--user-data-dir={tmp_path / 'profile'}"]
    run = subprocess.run([*command, (tmp_path / "page.html").as_uri()], capture_output=True, text=True, timeout=120)
    page = Page(run.stdout)
    assert page.words.count("2 leaves") == 2 and " does not rise " in page.words and "img" not in page.tags
