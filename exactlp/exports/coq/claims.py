"""Each claim as propositions of Definitions.v, with the tests that establish them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from exactlp.exports.coq.evidence import CoqEvidence
from exactlp.exports.coq.problem import CoqProblem
from exactlp.exports.coq.syntax import number
from exactlp.proofs.encoding import Json

AT_POINT = "the_problem the_point"


class Conjunct(NamedTuple):
    """`theorem arguments` proves the proposition from `test arguments = true`. Both are in the file `source`."""

    proposition: str
    source: str
    test: str
    theorem: str
    arguments: str


class Translation:
    """A proof in Coq: what is stated, the evidence, and the parts whose conjunction is the claim."""

    def __init__(self, document: Json) -> None:
        self._claim, self._raw = document["claim"], document["evidence"]
        self._problem = CoqProblem(document["problem"])
        self._evidence = CoqEvidence(self._problem)
        self.stated = self._problem.definitions()
        if "point" in self._claim:
            point = self._problem.point(self._claim["point"])
            self.stated += ["", f"Definition the_point : stated_point := {point[1:-1]}."]
        self.parts = list(_PARTS[self._claim["kind"]](self))
        self.evidence = self._evidence.definitions

    def _number(self, key: str) -> str:
        """Names a number of the claim."""
        self.stated.append(f"Definition the_{key} : bigQ := {number(self._claim[key])}%bigQ.")
        return f"the_{key}"

    def _moves(self, raw: Json) -> str:
        return self._evidence.boxes(raw) if self._problem.parameters else self._evidence.cone(raw)

    def _robust(self) -> Iterator[Conjunct]:
        arguments = f"{AT_POINT} {self._moves(self._raw)}"
        yield Conjunct(f"robustly_optimal {AT_POINT}", "Robust", "check_robust", "robust_sound", arguments)

    def _not_robust(self) -> Iterator[Conjunct]:
        reason = self._claim["reason"]
        arguments = f"{AT_POINT} {' '.join(self._evidence.counterexample(reason, self._raw))}"
        negation, test, theorem = {
            "feasibility": ("~ ", "check_not_feasible", "not_feasible_sound"),
            "optimality": ("", "check_not_optimal", "not_optimal_sound"),
        }[reason]
        proposition = f"{negation}robustly_feasible {AT_POINT} /\\ ~ robustly_optimal {AT_POINT}"
        yield Conjunct(proposition, "Witnesses", test, theorem, arguments)

    def _end(self, predicate: str, source: str, key: str, evidence: str) -> Conjunct:
        """One end of a radius or of a regret."""
        stated = f"{AT_POINT} {self._number(key)}"
        return Conjunct(
            f"{predicate} {stated}", source, f"check_{predicate}", f"{predicate}_sound", f"{stated} {evidence}"
        )

    def _radius(self) -> Iterator[Conjunct]:
        if self._claim["lower"] is not None:
            yield self._end("robust_up_to", "Radius", "lower", self._moves(self._raw["lower"]))
        if self._claim["upper"] is not None:
            reason, raw = self._raw["upper"]["reason"], self._raw["upper"]["evidence"]
            kind = {"feasibility": "Violated", "optimality": "Beaten"}[reason]
            why = f"({kind} {' '.join(self._evidence.counterexample(reason, raw))})"
            yield self._end("not_robust_from", "Radius", "upper", why)

    def _optimal(self) -> Iterator[Conjunct]:
        stated = f"{AT_POINT} {self._number('objective')}"
        arguments = f"{stated} {self._evidence.side_weights(self._raw)}"
        yield Conjunct(f"optimal {stated}", "Ordinary", "check_optimal", "optimal_sound", arguments)

    def _infeasible(self) -> Iterator[Conjunct]:
        arguments = f"the_problem {self._evidence.side_weights(self._raw)}"
        yield Conjunct("infeasible the_problem", "Ordinary", "check_infeasible", "infeasible_sound", arguments)

    def _unbounded(self) -> Iterator[Conjunct]:
        arguments = f"the_problem {self._evidence.point(self._raw['point'])} {self._evidence.point(self._raw['ray'])}"
        yield Conjunct("unbounded the_problem", "Ordinary", "check_unbounded", "unbounded_sound", arguments)

    def _witness(self, vector: str) -> str:
        """The realisation of a lower end, and its rival or its ray."""
        raw = self._raw["lower"]
        return f"{self._evidence.realisation(raw['realisation'])} {self._evidence.point(raw[vector])}"

    def _regret(self) -> Iterator[Conjunct]:
        feasible = f"robustly_feasible {AT_POINT}"
        yield Conjunct(feasible, "Points", "check_robustly_feasible", "robustly_feasible_sound", AT_POINT)
        if self._claim["lower"] == "infinite":
            arguments = f"{AT_POINT} {self._witness('ray')}"
            unbounded = f"regret_unbounded {AT_POINT}"
            yield Conjunct(unbounded, "Regret", "check_regret_unbounded", "regret_unbounded_sound", arguments)
        else:
            yield self._end("regret_at_least", "Regret", "lower", self._witness("rival"))
        if self._claim["upper"] is not None:
            yield self._end("regret_at_most", "Regret", "upper", self._evidence.boxes(self._raw["upper"]))

    def _least_regret(self) -> Iterator[Conjunct]:
        plan = f"certain_rows the_problem /\\ satisfies {AT_POINT}"
        yield Conjunct(plan, "LeastRegret", "check_plan", "plan_sound", AT_POINT)
        if self._claim["regret"] is not None:
            yield self._end("regret_at_most", "Regret", "regret", self._evidence.boxes(self._raw["upper"]))
        every = "forall x, satisfies the_problem x ->"
        if self._claim["bound"] == "infinite":
            proposition, arguments = f"{every} regret_unbounded the_problem x", f"the_problem {self._witness('ray')}"
            yield Conjunct(proposition, "LeastRegret", "check_all_unbounded", "all_unbounded_sound", arguments)
        else:
            bound, raw = self._number("bound"), self._raw["lower"]
            evidence = f"{self._evidence.cuts(raw['cuts'])} {self._evidence.side_weights(raw['weights'])}"
            proposition, arguments = f"{every} regret_at_least the_problem x {bound}", f"the_problem {bound} {evidence}"
            yield Conjunct(proposition, "LeastRegret", "check_least_regret", "least_regret_sound", arguments)


_PARTS: dict[str, Callable[[Translation], Iterator[Conjunct]]] = {
    "robust": Translation._robust,
    "not-robust": Translation._not_robust,
    "radius": Translation._radius,
    "optimal": Translation._optimal,
    "infeasible": Translation._infeasible,
    "unbounded": Translation._unbounded,
    "regret": Translation._regret,
    "least-regret": Translation._least_regret,
}
