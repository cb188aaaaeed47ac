"""The cone of a robust point and the steps of its proof, as explicit inequalities over the halves z >= 0.

The terms are those of docs/proof-format.md. Half 2j is the rise of variable j, 2j+1 its fall, and 2n+i the slack of
row i. A pair is known by its rise.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from flint import fmpq

from exactlp.model.interval import Interval
from exactlp.model.model import Model
from exactlp.model.rational import ONE, ZERO
from exactlp.model.sides import SideOf
from exactlp.proofs.encoding import Json, decode_number

Sparse = dict[int, fmpq]


class Lemma(NamedTuple):
    number: int  # among the inequalities
    pair: int
    rise: Sparse  # weights on inequalities, for the case that the pair does not fall
    fall: Sparse


class Stated(NamedTuple):
    """An inequality that a step states, and that holds in the current case."""

    number: int  # among the inequalities
    weights: Sparse


class Split(NamedTuple):
    pair: int


Lemmas = tuple[Lemma | Stated, ...]


class Leaf(NamedTuple):
    raw: Json
    lemmas: Lemmas  # in scope
    zero: tuple[int, ...]  # the halves that the case fixes


class Replay:
    def __init__(self, model: Model, active: Collection[SideOf]) -> None:
        self.model = model
        #: the role and the name of each half
        self.halves: dict[int, tuple[str, str]] = {}
        for j, variable in enumerate(model.variables):
            for half, role, sign in ((2 * j, "rise", 1), (2 * j + 1, "fall", -1)):
                if SideOf("variable", j, sign) not in active:
                    self.halves[half] = role, variable.name
        self.pairs = [half for half in self.halves if half % 2 == 0 and half + 1 in self.halves]
        self.cost = self._least(enumerate(v.cost for v in model.variables), -1 if model.maximize else 1)
        #: each is terms·z <= 0: a row with the weight +1, then with -1, for all active rows; then the lemmas so far
        self.inequalities: list[Sparse] = []
        #: the first inequality of each active row
        self.rows: dict[str, int] = {}
        for i, row in enumerate(model.rows):
            upper, lower = (SideOf("row", i, sign) in active for sign in (1, -1))
            if upper or lower:
                self.rows[row.name] = len(self.inequalities)
                half = 2 * len(model.variables) + i
                if upper != lower:
                    self.halves[half] = "slack", row.name
                for sign in (1, -1):
                    slack = {half: fmpq(sign * (upper - lower))} if upper != lower else {}
                    self.inequalities.append(self._least(row.terms.items(), sign) | slack)

    def _least(self, entries: Iterable[tuple[int, Interval]], sign: int) -> Sparse:
        least = {}
        for j, entry in entries:
            lo, hi = entry if sign > 0 else -entry
            least.update({half: a for half, a in ((2 * j, lo), (2 * j + 1, -hi)) if a and half in self.halves})
        return least

    def weights(self, raw: Json, lemmas: Lemmas, flip: int = 1) -> Sparse:
        """A combination as positive weights on the inequalities."""
        over = decode_number(raw["over"]) if "over" in raw else ONE
        weights = {}
        for name, text in raw["y"].items():
            y = flip * decode_number(text)
            weights[self.rows[name] + (y < 0)] = abs(y)
        weights.update({lemmas[int(index)].number: decode_number(text) for index, text in raw["mu"].items()})
        return {number: weight / over for number, weight in weights.items() if weight}

    def combined(self, weights: Sparse, start: Sparse | None = None) -> Sparse:
        total = dict(start or {})
        for number, weight in weights.items():
            for half, value in self.inequalities[number].items():
                total[half] = total.get(half, ZERO) + weight * value
        return total

    def _lemma(self, step: Json, lemmas: Lemmas) -> Lemma:
        pair, rise = 2 * self.model.variable_index[step["lemma"]], self.weights(step["rise"], lemmas)
        fall = self.weights(step["rise"], lemmas, -1) if step["fall"] is None else self.weights(step["fall"], lemmas)
        g, h = self.combined(rise), self.combined(fall)
        alpha = {half: min(g.get(half, ZERO), h.get(half, ZERO)) for half in g | h}
        alpha |= {pair: g.get(pair, ZERO), pair + 1: h.get(pair + 1, ZERO)}
        self.inequalities.append({half: value for half, value in alpha.items() if value})
        return Lemma(len(self.inequalities) - 1, pair, rise, fall)

    def _stated(self, step: Json, lemmas: Lemmas) -> Stated:
        alpha = {
            2 * self.model.variable_index[name] + offset: decode_number(text)
            for offset, role in enumerate(("rise", "fall"))
            for name, text in step["inequality"][role].items()
        }
        self.inequalities.append({half: value for half, value in alpha.items() if value})
        return Stated(len(self.inequalities) - 1, self.weights(step, lemmas))

    def walk(self, steps: Json) -> Iterator[Lemma | Stated | Split | Leaf]:
        """The steps in order. A split is followed by its case "does not fall", then by "does not rise"."""
        lemmas: Lemmas = ()
        zero: tuple[int, ...] = ()
        waiting = []
        for step in steps:
            if "lemma" in step or "inequality" in step:
                lemmas += (self._lemma(step, lemmas) if "lemma" in step else self._stated(step, lemmas),)
                yield lemmas[-1]
            elif "split" in step:
                pair = 2 * self.model.variable_index[step["split"]]
                waiting.append((lemmas, (*zero, pair)))
                zero += (pair + 1,)
                yield Split(pair)
            else:
                yield Leaf(step["leaf"], lemmas, zero)
                if waiting:
                    lemmas, zero = waiting.pop()
