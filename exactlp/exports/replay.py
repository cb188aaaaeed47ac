"""The steps of a proof of robust optimality, as explicit inequalities over the halves of its cone."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import NamedTuple

from exactlp.model.model import Model
from exactlp.model.rational import ONE
from exactlp.model.sides import SideOf
from exactlp.model.vectors import Sparse, combination
from exactlp.proofs.encoding import Json, decode_number
from exactlp.search.signs.system import SignSystem


class Joined(NamedTuple):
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


Lemmas = tuple[Joined | Stated, ...]


class Leaf(NamedTuple):
    raw: Json
    lemmas: Lemmas  # in scope
    zero: tuple[int, ...]  # the halves that the case fixes


class Replay:
    def __init__(self, model: Model, active: Collection[SideOf]) -> None:
        self.model = model
        self.system = system = SignSystem(model, active)
        names = [model.rows[i].name for i in system.rows]
        #: the role and the name of each half, in the model's order
        self.halves = {
            half: ("rise" if sign > 0 else "fall", model.variables[j].name)
            for j in sorted(system.halves_of)
            for half, sign in system.halves_of[j]
        } | {half: ("slack", names[i]) for i, half in system.slacks.items()}
        self.cost = {half: -gain for half, gain in system.gain.items()}
        #: each is terms·z <= 0: a row with the weight +1, then with -1, for all active rows; then the lemmas so far
        self.inequalities = [system.inequality(i, sign).terms for i in range(len(names)) for sign in (1, -1)]
        #: the first inequality of each active row
        self.rows = {name: 2 * i for i, name in enumerate(names)}
        self._named = {named: half for half, named in self.halves.items()}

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
        return combination([(ONE, start or {}), *((weight, self.inequalities[k]) for k, weight in weights.items())])

    def _lemma(self, step: Json, lemmas: Lemmas) -> Joined:
        pair, rise = self._named["rise", step["lemma"]], self.weights(step["rise"], lemmas)
        fall = self.weights(step["rise"], lemmas, -1) if step["fall"] is None else self.weights(step["fall"], lemmas)
        self.inequalities.append(self.system.joined(pair, self.combined(rise), self.combined(fall)))
        return Joined(len(self.inequalities) - 1, pair, rise, fall)

    def _stated(self, step: Json, lemmas: Lemmas) -> Stated:
        stated = ((role, *item) for role in ("rise", "fall") for item in step["inequality"][role].items())
        self.inequalities.append(
            {self._named[role, name]: a for role, name, text in stated if (a := decode_number(text))}
        )
        return Stated(len(self.inequalities) - 1, self.weights(step, lemmas))

    def walk(self, steps: Json) -> Iterator[Joined | Stated | Split | Leaf]:
        """The steps in order. A split is followed by its case "does not fall", then by "does not rise"."""
        lemmas: Lemmas = ()
        zero: tuple[int, ...] = ()
        waiting = []
        for step in steps:
            if "lemma" in step or "inequality" in step:
                lemmas += (self._lemma(step, lemmas) if "lemma" in step else self._stated(step, lemmas),)
                yield lemmas[-1]
            elif "split" in step:
                pair = self._named["rise", step["split"]]
                waiting.append((lemmas, (*zero, pair)))
                zero += (self.system.fall(pair),)
                yield Split(pair)
            else:
                yield Leaf(step["leaf"], lemmas, zero)
                if waiting:
                    lemmas, zero = waiting.pop()
