"""The sections of an outline that show why a claim holds: multipliers, margins and trees."""

from __future__ import annotations

from collections.abc import Collection

from flint import fmpq

from exactlp.budget import Budget
from exactlp.exports.replay import Leaf, Replay
from exactlp.exports.report.outline import (
    Drawing,
    Listing,
    Name,
    Part,
    Piece,
    Section,
    Step,
    StepTree,
    Text,
    at_least,
)
from exactlp.exports.report.sections import side_text
from exactlp.model.interval import Interval
from exactlp.model.model import Model
from exactlp.model.rational import ZERO
from exactlp.model.sides import SideOf
from exactlp.proofs.encoding import Json, decode_number, decode_side
from exactlp.results.display import counted
from exactlp.robust.cone.cone import Cone
from exactlp.robust.cone.enclosure import enclose_duals

_DETAILED = 500  # so many steps are shown with their numbers, and so many leaves are measured
_MOST_WEIGHTS = 20  # of one step
_ENCLOSED_ROWS, _ENCLOSED_COLUMNS = 100, 1_000  # of the largest cone whose duals are enclosed
_RULES = (
    "A move from the plan is split into rises, falls and slacks, all nonnegative. A leaf gives weights y on the active"
    " rows and μ on lemmas. Added to the least costs, with every coefficient at its worst, they"
    " leave nothing negative, so no move in that case improves. A split treats the two signs of one variable's move"
    " separately. A lemma joins what weights give for the two signs into one inequality."
)
_BOX_RULES = (
    "The ranges of the parameters may be divided. Within each part, ties name the sums that a parameter multiplies, so"
    " that it stands in as few entries as it can. The proof then lets those entries vary independently."
    " The ties are in the proof file."
)


def _weights(raw: Json) -> list[Piece]:
    over = decode_number(raw.get("over", "1"))
    labels: list[tuple[list[Piece], str]] = [(["y(", Name(name), ")"], text) for name, text in raw["y"].items()]
    labels += [([f"μ({index})"], text) for index, text in raw["mu"].items()]
    pieces: list[Piece] = []
    for label, text in labels[:_MOST_WEIGHTS]:
        pieces += [", " if pieces else "", *label, " = ", decode_number(text) / over]
    hidden = len(labels) - _MOST_WEIGHTS
    return [*pieces, f" and {hidden:,} more"] if hidden > 0 else pieces or ["no weights"]


def _cone_steps(steps: Json, before: int = 0) -> list[Step]:
    shown, lemmas, waiting = [], 0, []
    for k, step in enumerate(steps, before):
        text: list[Piece]
        if "split" in step:
            waiting.append(lemmas)
            shown.append(Step("split", [Name(step["split"])], ("does not fall", "does not rise")))
        elif "lemma" in step:
            text = [f"Lemma {lemmas} on ", Name(step["lemma"])]
            if k < _DETAILED:
                fall = ["the same with y negated"] if step["fall"] is None else _weights(step["fall"])
                text += [". If it rises: ", *_weights(step["rise"]), ". If it falls: ", *fall]
            shown.append(Step("lemma", [*text, "."]))
            lemmas += 1
        elif "inequality" in step:
            size = counted(sum(map(len, step["inequality"].values())), "term")
            text = [
                f"Lemma {lemmas}, an inequality of {size}",
                *([", from ", *_weights(step)] if k < _DETAILED else []),
            ]
            shown.append(Step("lemma", [*text, "."]))
            lemmas += 1
        else:
            leaf = step["leaf"]
            text = _weights(leaf) if k < _DETAILED else [counted(len(leaf["y"]) + len(leaf["mu"]), "weight")]
            shown.append(Step("leaf", ["No move improves: ", *text, "."]))
            lemmas = waiting.pop() if waiting else 0
    return shown


def _box_steps(boxes: Json) -> list[Step]:
    shown: list[Step] = []
    for box in boxes:
        if "divide" in box:
            at = decode_number(box["at"])
            shown.append(Step("split", [Name(box["divide"])], (["is at most ", at], ["is at least ", at])))
        else:
            shown += _cone_steps(box["steps"], len(shown))
    return shown


def _size(tree: StepTree) -> str:
    splits, lemmas, leaves = (sum(step.kind == kind for step in tree.steps) for kind in ("split", "lemma", "leaf"))
    parts = [counted(splits, "split"), *[counted(lemmas, "lemma")] * bool(lemmas)]
    return f"The tree has {', '.join(parts)} and {counted(leaves, 'leaf', 'leaves')}."


def proof_tree(steps: Json, title: str = "The proof") -> Section:
    tree = StepTree(_cone_steps(steps))
    return Section(title, [_RULES, _size(tree), tree])


def box_tree(model: Model, boxes: Json, title: str = "The proof", lead: str = "") -> Section:
    """Evidence that is a list of boxes."""
    tree = StepTree(_box_steps(boxes))
    rules = [text for text in (lead, _BOX_RULES if model.parameters else "", _RULES) if text]
    return Section(title, [*rules, _size(tree), tree])


def _tables(heading: str, duals: dict[str, Interval], margins: list[tuple[list[Piece], fmpq]]) -> list[Part]:
    """The duals on one scale, and the margins, least first, on another."""
    reach = Interval(min([ZERO, *(lo for lo, _ in duals.values())]), max([ZERO, *(hi for _, hi in duals.values())]))
    rows: list[list[Text]] = [[Name(name), span, Drawing(span, None, None, reach)] for name, span in duals.items()]
    margins = sorted(margins, key=lambda item: item[1])
    ends = [ZERO, *(margin for _, margin in margins)]
    scale = Interval(min(ends), max(ends))
    least: list[list[Text]] = []
    for label, margin in margins:
        bar = Drawing(Interval(min(margin, ZERO), max(margin, ZERO)), None, None, scale)
        state = "left to the proof" if margin < 0 else "holds" if margin else "tight"
        least.append([label, at_least(margin), bar, state])
    return [Listing(("Row", heading, ""), rows), Listing(("Move", "Least margin", "", "State"), least)]


def enclosure(model: Model, active: frozenset[SideOf]) -> Section | None:
    """A proof does not store the enclosure of the duals, so it is computed again where that is cheap."""
    cone = Cone(model, active)
    if len(cone.rows) > _ENCLOSED_ROWS or cone.columns > _ENCLOSED_COLUMNS:
        return None
    if (box := enclose_duals(cone, "arb", Budget(exact_only=True)).box) is None:
        return None
    margins: list[tuple[list[Piece], fmpq]] = [([Name(name)], margin) for name, margin in box.margins.items()]
    margins += [(["slack of ", Name(name)], margin) for name, margin in box.row_margins.items()]
    lead = (
        "The box holds duals for every realisation, and a margin is the least reduced cost over the box. It was"
        " computed for this page and is not part of the proof. "
    )
    if all(margin >= 0 for _, margin in margins):
        lead += "Every margin holds, so this quick test alone gives the verdict."
    else:
        lead += "The box is too coarse to settle some moves. That says nothing against the plan: the proof settles all."
    return Section("Dual enclosure and margins", [lead, *_tables("Enclosure of the dual", box.duals, margins)])


def leaf_ranges(model: Model, active: Collection[SideOf], steps: Json) -> Section:
    replay, total = Replay(model, active), sum("leaf" in step for step in steps)
    duals: dict[str, Interval] = {}
    margins: dict[int, fmpq] = {}
    paired = {half for pair in range(replay.system.pairs) for half in (pair, replay.system.fall(pair))}
    leaves = (step for step in replay.walk(steps) if isinstance(step, Leaf))
    for _, leaf in zip(range(_DETAILED), leaves):
        weights = replay.weights(leaf.raw, leaf.lemmas)
        for name, first in replay.rows.items():
            dual = (weights.get(first, ZERO) - weights.get(first + 1, ZERO)) * (1 if model.maximize else -1)
            lo, hi = duals.get(name, (dual, dual))
            duals[name] = Interval(min(lo, dual), max(hi, dual))
        sums = replay.combined(weights, replay.cost)
        for half in replay.halves:
            if half not in paired:
                margins[half] = min(sums.get(half, ZERO), margins.get(half, sums.get(half, ZERO)))
    scope = f"the first {_DETAILED} of the proof's {total:,} leaves" if total > _DETAILED else "the proof's leaves"
    lead = (
        f"The range of each row's multiplier over {scope}, with the sign of a dual, and the least margin that they"
        " leave to each move off a bound or side. This is not an enclosure of the duals of all realisations."
    )
    labelled: list[tuple[list[Piece], fmpq]] = [
        ([f"{replay.halves[half][0]} of ", Name(replay.halves[half][1])], margin) for half, margin in margins.items()
    ]
    return Section("Multipliers and margins of the leaves", [lead, *_tables("Multiplier", duals, labelled)])


def weighted_sides(model: Model, weights: dict[SideOf, fmpq], optimal: bool) -> Section:
    lead = "Write each side as a · x ≤ b, negating a lower one. Add up a · x"
    lead += " \N{MINUS SIGN} b with the weights below: the sum is at most 0 at every feasible point. "
    if optimal:
        goal = "the negated objective" if model.maximize else "the objective"
        lead += f"Added to {goal}, its least value within the variables' bounds is the value that the point attains."
    else:
        lead += "Yet no point within the variables' bounds makes it 0 or less."
    parts: list[Part] = [lead]
    for v in model.variables:
        if v.lower is not None and v.upper is not None and v.lower > v.upper:
            parts = [["The lower bound ", v.lower, " of ", Name(v.name), " is above its upper bound ", v.upper, "."]]
    rows: list[list[Text]] = [[side_text(model, side), weight] for side, weight in weights.items()]
    return Section("The certificate", [*parts, Listing(("Side", "Weight"), rows)])


def search_tree(model: Model, evidence: Json) -> Section:
    steps = []
    for step in evidence["search"]:
        ((rule, raw),) = step.items()
        text: list[Piece]
        if rule == "split":
            text = ["the ", *side_text(model, decode_side(model, raw))]
        elif rule == "witness":
            text = [f"No plan here is robust: direction {int(raw) + 1} improves it under some realisation."]
        elif rule == "implied":
            text = ["No plan is here: the ", *side_text(model, decode_side(model, raw["side"])), " must be active."]
        elif rule == "face":
            text = [f"Every plan here lies in face {int(raw) + 1}."]
        else:
            text = ["No plan is here." if rule == "empty" else "No plan here beats the bound."]
        steps.append(Step("split", text, ("is active", "is not active")) if rule == "split" else Step("leaf", text))
    tree = StepTree(steps)
    lead = "The search divides the robustly feasible plans by which sides are active. It uses "
    lead += f"{counted(len(evidence['witnesses']), 'improving direction')}; the proof file has these and the weights."
    return Section("The search", [lead, _size(tree), tree])
