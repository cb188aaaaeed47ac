"""A small proof of each kind that has a report, those of format 2 included."""

import functools
import tempfile
from pathlib import Path
from unittest import mock

import exactlp
from exactlp.exports.report import parameter_map
from tests.exports import samples

FEED = Path(__file__).parents[3] / "docs" / "feed.lp"
OPEN_ENDED = "Minimize\n [-1, 3] x\nSubject To\n r: x >= 1\nEnd\n"
KNAPSACK = "Maximize\n 5 a + 4 b\nSubject To\n w: 6 a + 4 b <= 24\n v: a + 2 b <= 6\nGeneral\n a b\nEnd\n"
# The truck is the cheaper up to fuel = 1.15.
HAUL = """Parameters
 fuel in [0.9, {}]
Minimize
 (2 + 3 fuel) truck + (4.3 + fuel) rail
Subject To
 load: truck + rail >= 100
End
"""
WORN = """Parameters
 fuel in [0.9, 1.3]
 wear in [-0.05, 0.05]
Minimize
 (2 + 3 fuel) truck + (4.3 + fuel) rail
Subject To
 load: (1 - wear) truck + rail >= ([80, 120] + 20 wear)
End
"""


def on_text(function, text, *arguments, **options):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "model.lp").write_text(text)
        return function(path, *arguments, **options)


MAKERS = {
    "regret": lambda: exactlp.regret(FEED, cost="30%", precision=0),
    "no regret": lambda: exactlp.regret(FEED, cost="3%"),
    "endless regret": lambda: on_text(exactlp.regret, OPEN_ENDED),
    "least regret": lambda: exactlp.find(FEED, cost="30%", least_regret=True, precision=0),
    "endless least regret": lambda: on_text(exactlp.find, OPEN_ENDED, least_regret=True),
    "ranging": lambda: exactlp.ranging(FEED, values=True),
    "integer feasible": lambda: on_text(exactlp.audit, KNAPSACK, {"a": 4}),
    "integer wrong": lambda: on_text(exactlp.audit, KNAPSACK, {"a": 3, "b": 1.5}),
    "tied robust": lambda: on_text(exactlp.verify, HAUL.format(1.1)),
    "tied beaten": lambda: on_text(exactlp.verify, HAUL.format(1.3)),
    "tied violated": lambda: on_text(exactlp.verify, WORN, {"truck": 82}),
    "tied radius": lambda: on_text(exactlp.radius, HAUL.format(1.1), precision="5%"),
    "tied regret": lambda: on_text(exactlp.regret, HAUL.format(1.3)),
    "tied best": lambda: on_text(exactlp.find, HAUL.format(1.1)),
    "tied faces": lambda: on_text(exactlp.find, HAUL.format(1.1), all=True),
}


@functools.cache
def proof_of(kind):
    return MAKERS[kind]().proof if kind in MAKERS else samples.proof(kind)


@functools.cache
def page_of(kind):
    with mock.patch.object(parameter_map, "SECONDS", 0.2):
        return exactlp.export(proof_of(kind), "html").text
