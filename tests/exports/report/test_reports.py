import os
import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest

import exactlp
from tests.exports import samples
from tests.exports.report.proofs import page_of, proof_of

VERDICTS = {
    "robust": "The plan is robustly optimal",
    "beaten": "The plan is robustly feasible, but not always optimal",
    "violated": "The plan is not robustly feasible",
    "radius": "How much uncertainty the plan withstands",
    "best": "The best robustly optimal plan",
    "faces": "The robustly optimal plans form 1 face",
    "optimal": "The LP is solved to optimality",
    "infeasible": "The LP is infeasible",
    "crossed": "The LP is infeasible",
    "unbounded": "The LP is unbounded",
    "audit": "The reported answer is wrong",
    "regret": "How much the plan can lose",
    "no regret": "The plan can lose nothing",
    "endless regret": "The plan's loss has no limit",
    "least regret": "The plan that can lose least",
    "endless least regret": "No plan has a limited loss",
    "ranging": "How far each number can move",
    "integer feasible": "The reported point is feasible, and may or may not be optimal",
    "integer wrong": "The reported answer is wrong",
    "tied robust": "The plan is robustly optimal",
    "tied beaten": "The plan is robustly feasible, but not always optimal",
    "tied violated": "The plan is not robustly feasible",
    "tied radius": "How much uncertainty the plan withstands",
    "tied regret": "How much the plan can lose",
    "tied best": "The best robustly optimal plan",
    "tied faces": "The robustly optimal plans form 1 face",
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
    page = Page(page_of(kind))
    assert VERDICTS[kind] in page.words and all(link.startswith("#") for link in page.links)


def test_the_page_shows_the_enclosure_or_the_counterexample():
    assert "Dual enclosure and margins" in exactlp.export(proof_of("robust"), "html").text
    violated = exactlp.export(proof_of("violated"), "html").text
    assert "The plan violates the upper side of <bdi>r</bdi>" in violated and '"span out" style' in violated


def banner(kind):
    header = re.search(r"(?s)<header.*?<details", page_of(kind))[0]
    return re.search(r'class="(\w+)"', header)[1], "".join(Page(header).words)


def test_the_banner_of_a_wrong_answer_says_only_what_is_wrong():
    tone, words = banner("audit")
    assert tone == "bad" and "violates a row or bound by 0.02" in words and not re.search("solved|attains", words)
    assert "misses a whole number by 0.5" in banner("integer wrong")[1]


def test_the_page_of_a_robust_plan_raises_no_alarm(certificates):
    proof = exactlp.verify(certificates / "stigler.lp", matrix="5%", rhs="10%").proof
    body = exactlp.export(proof, "html").text.partition("<body>")[2]
    assert "left to the proof" in body and not re.search(r"alert|span out|>negative<", body)
    assert "can miss the nominal value of 9 limits" in body and "159 coefficients by &#177;5%" in body


def test_the_pages_of_the_new_claims_give_their_figures():
    assert "is exactly 60 (16%)" in banner("regret")[1]
    assert "No point is better than 21" in banner("integer feasible")[1]
    words = "".join(Page(page_of("ranging")).words)
    assert "oats83011.2545" in words and "protein2002000.51100.5440" in words and "The optimum is unique" in words


def test_the_page_states_the_parameters_as_they_were_written():
    words = "".join(Page(page_of("tied violated")).words)
    assert "2 + 3 fuel" in words and "(1 \N{MINUS SIGN} wear) truck" in words and "[80, 120] + 20 wear" in words
    assert "the value is 77.9, and at least 81 is allowed" in words


@pytest.mark.parametrize("start", [0, 3])
def test_names_stay_text_in_html(start):
    page = Page(exactlp.export(samples.odd_names(start), "html").text)
    assert "img" not in page.tags and page.tags.count("script") == 2
    assert all(name in page.words for name in samples.NAMES[start : start + 5] if name.isprintable())


def test_latex_compiles_for_every_kind_and_name(tmp_path):
    proofs = [*map(proof_of, VERDICTS), *map(samples.odd_names, (0, 3)), samples.tree(["a"] * 99 + [None] * 100)]
    parts = [re.split(r"% ---- \w+ appendix", exactlp.export(proof, "latex").text) for proof in proofs]
    preamble = parts[0][0].replace(r"\appendix", "")  # its sections end at Z
    text = preamble + "".join(body for _, body, _ in parts) + parts[0][2]
    assert text.isascii() and "159 more steps" in text and r"\begin{picture}" in text
    assert all(rf"\section{{{verdict}}}" in text for verdict in VERDICTS.values())
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not on PATH")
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
