"""The optimality proof of a robust point in VIPR: as one mixed-integer problem, or as one LP for each sign pattern.

    minimise least_cost·z   subject to   least(±A)·z <= 0,   Σz <= 1,   rise <= b,   fall <= 1 - b,   z >= 0

with one binary b for each pair. The moves form a cone, so Σz <= 1 loses nothing, and the claim is a minimum >= 0.
"""

from __future__ import annotations

import itertools
from collections.abc import Collection, Iterable, Mapping

from exactlp.errors import InputError
from exactlp.exports.replay import Joined, Leaf, Replay, Split, Stated
from exactlp.exports.statement import RobustPoint, symbol
from exactlp.exports.vipr.syntax import Certificate, sparse
from exactlp.model.rational import ONE, ZERO
from exactlp.model.sides import active_sides
from exactlp.model.vectors import Sparse

MOST_PAIRS = 12  # of a proof that is written system by system

_NOT_COVERED = "Not covered: that the point is robustly feasible, and that this is the cone of the stated problem."


class _ConeFile:
    """The cone over some of its halves, and what both kinds of file derive from it."""

    def __init__(self, replay: Replay, halves: Iterable[int], binaries: Collection[int] = ()) -> None:
        self.replay = replay
        self.column = {half: k for k, half in enumerate(halves)}  # also the index of its bound z >= 0
        self.binary = {pair: len(self.column) + k for k, pair in enumerate(binaries)}
        names = [symbol(*replay.halves[half]) for half in self.column]
        names += [symbol("rises", replay.halves[pair][1]) for pair in binaries]
        self.file = Certificate(names, self.terms(replay.cost), integers=len(binaries))
        for k, name in enumerate(names):
            self.file.bound(f"lower_{name}", "G", ZERO, k)
        for k in self.binary.values():
            self.file.bound(f"upper_{names[k]}", "L", ONE, k)
        self.line: dict[int, int] = {}  # of each inequality
        for name, first in replay.rows.items():
            for number, role in enumerate(("row_least", "row_greatest"), first):
                terms = self.terms(replay.inequalities[number])
                self.line[number] = self.file.constraint(symbol(role, name), "L", ZERO, terms)

    def terms(self, by_half: Sparse) -> Sparse:
        return {self.column[half]: value for half, value in by_half.items() if half in self.column}

    def _multipliers(self, weights: Sparse, rest: Sparse, zero: Mapping[int, int], turn: int) -> Sparse:
        """Of turn·(rest·z - Σ weight·inequality). `zero` has the line z <= 0 for each half where rest is negative."""
        multipliers = {self.line[number]: -turn * weight for number, weight in weights.items()}
        for half, value in rest.items():
            if value and half in self.column:
                multipliers[self.column[half] if value > 0 else zero[half]] = turn * value
        return multipliers

    def lemma_case(self, lemma: Joined | Stated, weights: Sparse, zero: Mapping[int, int]) -> int:
        alpha = self.replay.inequalities[lemma.number]
        rest = self.replay.combined(weights, {half: -value for half, value in alpha.items()})
        reason = f"lin {sparse(self._multipliers(weights, rest, zero, -1))}"
        return self.file.derive("lemma", "L", ZERO, self.terms(alpha), reason)

    def leaf(self, leaf: Leaf, zero: Mapping[int, int]) -> int:
        weights = self.replay.weights(leaf.raw, leaf.lemmas)
        multipliers = self._multipliers(weights, self.replay.combined(weights, self.replay.cost), zero, 1)
        return self.file.derive("leaf", "G", ZERO, None, f"lin {sparse(multipliers)}")


def whole_proof(robust: RobustPoint, notes: list[str]) -> str:
    replay = Replay(robust.model, active_sides(robust.model, robust.point))
    cone = _ConeFile(replay, replay.halves, range(replay.system.pairs))
    file, fall = cone.file, replay.system.fall
    file.constraint("size", "L", ONE, dict.fromkeys(cone.column.values(), ONE))
    link = {}
    for pair, b in cone.binary.items():
        name = replay.halves[pair][1]
        link[pair] = file.constraint(symbol("link_rise", name), "L", ZERO, {cone.column[pair]: ONE, b: -ONE})
        link[fall(pair)] = file.constraint(symbol("link_fall", name), "L", ONE, {cone.column[fall(pair)]: ONE, b: ONE})
    assumed: dict[int, int] = {}  # by half: the assumption on its binary that fixes it to zero
    zero: dict[int, int] = {}  # by half: z <= 0, under that assumption

    def assume(pair: int) -> None:
        for half, sense, side, weight in () if pair in zero else ((fall(pair), "G", ONE, -ONE), (pair, "L", ZERO, ONE)):
            assumed[half] = file.derive("case", sense, side, {cone.binary[pair]: ONE}, "asm")
            reason = f"lin {sparse({link[half]: ONE, assumed[half]: weight})}"
            zero[half] = file.derive("zero", "L", ZERO, {cone.column[half]: ONE}, reason)

    def unsplit(pair: int, rising: int, falling: int) -> str:
        return f"uns {falling} {assumed[pair]}  {rising} {assumed[fall(pair)]}"

    splits: list[tuple[int, int | None]] = []  # the open ones: the pair, and the line that closed its first case
    for step in replay.walk(robust.steps):
        if isinstance(step, Split):
            assume(step.pair)
            splits.append((step.pair, None))
        elif isinstance(step, Joined):
            assume(step.pair)
            reason = unsplit(step.pair, cone.lemma_case(step, step.rise, zero), cone.lemma_case(step, step.fall, zero))
            alpha = cone.terms(replay.inequalities[step.number])
            cone.line[step.number] = file.derive("lemma", "L", ZERO, alpha, reason)
        elif isinstance(step, Stated):
            cone.line[step.number] = cone.lemma_case(step, step.weights, zero)
        else:
            closed = cone.leaf(step, zero)
            while splits:
                pair, first = splits.pop()
                if first is None:
                    splits.append((pair, closed))
                    break
                closed = file.derive("join", "G", ZERO, None, unsplit(pair, first, closed))
    about = "The problem below is the cone of moves from the point. Its least cost is 0, so no move improves."
    return file.text([*notes, about, _NOT_COVERED], "range 0 inf")


def _signed_pairs(replay: Replay, robust: RobustPoint) -> list[int]:
    """All pairs; or, where those are too many, the ones with uncertain data or a case of their own in the proof."""
    if replay.system.pairs <= MOST_PAIRS:
        return list(range(replay.system.pairs))
    named = {step[key] for step in robust.steps for key in ("split", "lemma") if key in step}
    system, uncertain = replay.system, set(replay.system.uncertain_pairs)
    pairs = [pair for pair in range(system.pairs) if pair in uncertain or system.name(pair) in named]
    if len(pairs) > MOST_PAIRS:
        raise InputError(
            f"this proof has 2^{len(pairs)} systems, and at most {2**MOST_PAIRS:,} files are written: "
            "leave out --each-system to get one file that covers them all"
        )
    return pairs


def _system(replay: Replay, leaf: Leaf, zero: Collection[int], notes: list[str]) -> str:
    cone = _ConeFile(replay, (half for half in replay.halves if half not in zero))
    improves = cone.file.constraint("improves", "L", -ONE, cone.terms(replay.cost))
    for lemma in leaf.lemmas:
        weights = lemma.weights if isinstance(lemma, Stated) else lemma.fall if lemma.pair in zero else lemma.rise
        cone.line[lemma.number] = cone.lemma_case(lemma, weights, {})
    cone.file.derive("absurd", "G", ONE, {}, f"lin {sparse({cone.leaf(leaf, {}): ONE, improves: -ONE})}")
    return cone.file.text(notes, "infeas")


def each_system(robust: RobustPoint, notes: list[str]) -> dict[str, str]:
    """A sign pattern lies in one leaf. With its signs known, each lemma on the way there is a plain combination."""
    replay = Replay(robust.model, active_sides(robust.model, robust.point))
    pairs, fall, files = _signed_pairs(replay, robust), replay.system.fall, {}
    for leaf in replay.walk(robust.steps):
        if isinstance(leaf, Leaf):
            choices = [[half for half in (pair, fall(pair)) if half not in leaf.zero] for pair in pairs]
            for used in itertools.product(*choices):
                zero = {fall(pair) if half == pair else pair for pair, half in zip(pairs, used)}
                signs = "".join("p" if half == pair else "m" for pair, half in zip(pairs, used))
                moves = ", ".join(symbol(*replay.halves[half]) for half in used) or "none to choose"
                about = f"One of {2 ** len(pairs)} systems: no move improves with these signs ({moves})."
                name = f"system-{signs}.vipr" if signs else "system.vipr"
                files[name] = _system(replay, leaf, zero, [*notes, about, _NOT_COVERED])
    return dict(sorted(files.items()))
