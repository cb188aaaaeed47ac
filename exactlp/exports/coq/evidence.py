"""The evidence of a proof, in the words of the Coq checker. Nothing here is trusted: a slip makes coqc fail."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from exactlp.exports.coq.problem import CoqProblem
from exactlp.exports.coq.syntax import listed, number
from exactlp.proofs.encoding import Json

Key = Callable[[str], str]  # a name of the proof -> the term for its key
_TYPES = {
    "vector": "stated_point",
    "weights": "side_weights",
    "given": "positive * weights",
    "data": "data",
    "cut": "cut",
    "step": "step",
    "box": "box_step",
    "boxes": "list box_step",
}


def _counted_from_one(index: str) -> str:
    if not re.fullmatch("0|[1-9][0-9]*", index):
        raise ValueError(f"not an index: {index!r:.80}")
    return str(int(index) + 1)


def _weights(raw: Json, key: Key) -> str:
    return listed(f"on {key(name)} {number(weight)}" for name, weight in raw.items())


class CoqEvidence:
    """Each method returns a term. Large parts go into `definitions`, since Coq reads small definitions faster."""

    def __init__(self, problem: CoqProblem) -> None:
        self._problem = problem
        self.definitions: list[str] = []

    def _defined(self, role: str, term: str) -> str:
        name = f"{role}_{len(self.definitions) + 1}"
        self.definitions.append(f"Definition {name} : {_TYPES[role]} := {term}.")
        return name

    def _list(self, role: str, items: Iterable[str]) -> str:
        return listed([self._defined(role, item) for item in items])

    def point(self, raw: Json) -> str:
        return self._defined("vector", self._problem.point(raw))

    def side(self, key: str) -> str:
        word, _, name = key.partition(" ")
        direction = {"lower": "Lower", "upper": "Upper"}[word.removeprefix("row-")]
        if word.startswith("row-"):
            return f"(row_side {self._problem.rows[name]} {direction})"
        return f"(bound_side {self._problem.variables[name]} {direction})"

    def side_weights(self, raw: Json) -> str:
        if raw["active"]:
            raise ValueError("no side is known to be active in this claim")
        return self._defined("weights", f"Weights {_weights(raw['met'], self.side)} {number(raw['over'])}")

    def realisation(self, raw: Json) -> str:
        variable, rows = self._problem.variables.__getitem__, self._problem.rows
        parameters = _weights(raw.get("parameters", {}), self._problem.parameters.__getitem__)
        matrix = (f"(row_number {rows[name]}, {_weights(given, variable)})" for name, given in raw["matrix"].items())
        return self._defined(
            "data", f"Data {parameters} {_weights(raw['cost'], variable)} {self._list('given', matrix)}"
        )

    def counterexample(self, reason: str, raw: Json) -> tuple[str, str]:
        """The realisation, and the side that it violates or the direction that it favours."""
        data = self.realisation(raw["realisation"])
        return data, self.side(raw["side"]) if reason == "feasibility" else self.point(raw["direction"])

    def cuts(self, raw: Json) -> str:
        parts = ((number(cut["weight"]), self.realisation(cut["realisation"]), self.point(cut["rival"])) for cut in raw)
        return self._list("cut", (f"Cut {' '.join(cut)}" for cut in parts))

    def cone(self, raw: Json) -> str:
        """Steps in the problem's own names, as the one box of its system of moves."""
        steps = self._steps(raw, lambda name: self._unknown(f"move {name}"), lambda name: self._row(f"row {name}"))
        return self._defined("boxes", f"[Close [] {steps}]")

    def boxes(self, raw: Json) -> str:
        return self._defined("boxes", self._list("box", map(self._box, raw)))

    def _box(self, raw: Json) -> str:
        if "divide" in raw:
            return f"Divide {self._problem.parameters[raw['divide']]} {number(raw['at'])}"
        return f"Close {listed(map(self._tie, raw['ties']))} {self._steps(raw['steps'], self._unknown, self._row)}"

    def _tie(self, raw: Json) -> str:
        parameter = self._problem.parameters[raw["parameter"]]
        if "product" in raw:
            return f"Product {parameter} {self._unknown(raw['product'])}"
        summed, rows = _weights(raw["sum"], self._unknown), _weights(raw["rows"], self._row)
        return f"Sum {parameter} {summed} {number(raw['cost'])} {rows}"

    def _unknown(self, name: str) -> str:
        """The key of a variable of a system."""
        role, _, rest = name.partition(" ")
        if name == "scale":
            return "scale"
        if role == "tie":
            return f"(tied {_counted_from_one(rest)})"
        if role == "choice":
            return f"(choice_var {self.side(rest)})"
        return f"({ {'move': 'move', 'rival': 'rival_var'}[role] } {self._problem.variables[rest]})"

    def _row(self, name: str) -> str:
        """The key of a row of a system."""
        role, _, rest = name.partition(" ")
        if name == "gain":
            return "gain_row"
        if role == "tie":
            return f"(tied {_counted_from_one(rest)})"
        if role in ("room", "limit", "stay"):
            return f"({role}_row {self.side(rest)})"
        if role == "link":
            return f"(link_row {self._problem.variables[rest]})"
        return f"({ {'row': 'active_row'}[role] } {self._problem.rows[rest]})"

    def _steps(self, steps: Json, unknown: Key, row: Key) -> str:
        def combination(raw: Json) -> str:
            return f"(Combination {_weights(raw['y'], row)} {_weights(raw['mu'], _counted_from_one)})"

        def step(raw: Json) -> str:
            if "split" in raw:
                return f"Split {unknown(raw['split'])}"
            if "leaf" in raw:
                return f"Leaf {combination(raw['leaf'])} {number(raw['leaf']['over'])}"
            if "lemma" in raw:
                fall = "None" if raw["fall"] is None else f"(Some {combination(raw['fall'])})"
                return f"Derive {unknown(raw['lemma'])} {combination(raw['rise'])} {fall}"
            rises, falls = (_weights(raw["inequality"][half], unknown) for half in ("rise", "fall"))
            return f"Inequality {rises} {falls} {combination(raw)} {number(raw['over'])}"

        return self._list("step", map(step, steps))
