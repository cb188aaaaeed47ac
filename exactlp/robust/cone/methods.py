"""Decide whether a cone holds an improving move. This module only chooses among the methods, cheapest first."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Literal

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.robust.cone import zonotope
from exactlp.robust.cone.basis import DENSE_ROWS, Frame
from exactlp.robust.cone.cone import Cone
from exactlp.robust.cone.enclosure import Arithmetic, Enclosed, dual_box, enclose_duals
from exactlp.robust.cone.reduced_costs import by_reduced_costs
from exactlp.robust.cone.steps import Lemma, Proved, Refuted, with_lemmas
from exactlp.robust.cone.tasks import Growth
from exactlp.robust.cone.tree import Explorer

if TYPE_CHECKING:
    from exactlp.robust.cone.dense_enclosure import DenseEnclosure
    from exactlp.robust.cone.local_search import LocalSearch

Method = Literal["auto", "enclosure", "zonotope", "tree", "enumerate"]

_ENCLOSURE_ROWS = 30  # `auto` starts with the enclosure up to here; beyond, a dense inverse is not the cheapest step
_DOUBLES_ROWS = 40  # from here `auto` considers the enclosure in doubles
_ARB_ROWS = 100  # beyond, the method `enclosure` tries doubles before Arb
_TOP_TASKS = 5  # of the tree, before the dearer methods are tried
_ZONOTOPE_ENTRIES = 25_000  # `auto` fits a zonotope up to here
_ZONOTOPE_LIMIT = 20_000_000


class Optimality:
    def __init__(self, cone: Cone, budget: Budget, arithmetic: Arithmetic = "arb") -> None:
        self.cone, self._budget, self._arithmetic = cone, budget, arithmetic
        self._frame = Frame(cone, budget)
        self.enclosed: Enclosed | None = None  # once the enclosure has been tried

    def decide(self, method: Method) -> Proved | Refuted | None:
        """None, from a method that is only sufficient, means inconclusive."""
        if method == "enumerate":
            return self._tree([], "enumerate").advance()
        if method == "tree":
            return self._growth.advance()
        if method == "zonotope":
            if zonotope.entries(self.cone) > _ZONOTOPE_LIMIT:
                raise LimitReached(f"the zonotope's LP would have more than {_ZONOTOPE_LIMIT:,} entries")
            return self._at_root(zonotope.zonotope_lemmas(self.cone, self._budget))
        if method == "enclosure":
            large = len(self.cone.rows) > _ARB_ROWS and self._arithmetic == "arb"
            if large and (found := self._in_doubles):
                self.enclosed = Enclosed(dual_box(self.cone, found.duals), found.proof)
                return found.proof
            return self._by_enclosure(persist=True)
        return (len(self.cone.rows) <= _ENCLOSURE_ROWS and self._by_enclosure(persist=False)) or self.complete()

    def quick(self) -> Proved | Refuted | None:
        """The methods of bounded effort that follow the enclosure in `auto`, the top of the tree among them."""
        cone, budget = self.cone, self._budget
        if cone.pairs == len(cone.rows) and self._is_dense and (found := self._in_doubles):
            return found.proof  # it needs no LP, so it is cheaper than the search
        if not budget.exact_only and cone.uncertain_pairs and (move := self.search.run(budget)):
            return Refuted("local-search", move)
        if self._is_dense and (found := self._in_doubles):
            return found.proof
        if (not any(cone.radius) or not self._rounds) and (outcome := by_reduced_costs(self._frame, budget)):
            return outcome
        if len(cone.rows) >= _DOUBLES_ROWS and (found := self._in_doubles):
            return found.proof
        if outcome := self._growth.advance(tasks=_TOP_TASKS):
            return outcome
        small = not budget.exact_only and len(cone.rows) <= DENSE_ROWS and cone.columns <= 5 * DENSE_ROWS
        return Refuted("local-search", move) if small and (move := self.search.from_each_edge(budget)) else None

    def thorough(self) -> Proved | Refuted:
        """The rest of `auto`, after `quick`."""
        cone, budget = self.cone, self._budget
        small = not budget.exact_only and cone.pairs < len(cone.rows) and zonotope.entries(cone) <= _ZONOTOPE_ENTRIES
        outcome = (small and self._at_root(zonotope.zonotope_lemmas(cone, budget))) or self._growth.advance()
        assert outcome is not None
        return outcome

    def complete(self) -> Proved | Refuted:
        return self.quick() or self.thorough()

    @cached_property
    def _is_dense(self) -> bool:
        large = len(self.cone.rows) >= _DOUBLES_ROWS and bool(self.cone.uncertain_pairs)
        return large and not self._budget.exact_only and self._frame.has_dear_inverse()

    @cached_property
    def _in_doubles(self) -> DenseEnclosure | None:
        if self._budget.exact_only:
            return None
        from exactlp.robust.cone.dense_enclosure import enclose_in_doubles

        return enclose_in_doubles(self.search.approx, lambda: self._frame.vertex.head, self._budget)

    @cached_property
    def _growth(self) -> Growth:
        return self._tree(self._lemmas)

    @cached_property
    def search(self) -> LocalSearch:
        from exactlp.robust.cone.approx_cone import ApproxCone
        from exactlp.robust.cone.local_search import LocalSearch

        return LocalSearch(ApproxCone(self.cone))

    @cached_property
    def _rounds(self) -> bool:
        """Whether the lemmas can be rounded: the cone is small enough for a dense inverse, and seems free of ties."""
        small = bool(self.cone.uncertain_pairs) and len(self.cone.rows) <= DENSE_ROWS
        return small and (self._frame.has_margin() if self._budget.exact_only else self.search.has_margin(self._budget))

    @cached_property
    def _lemmas(self) -> list[Lemma]:
        if not self.cone.uncertain_pairs:
            return []
        if not self._rounds:
            return self._frame.exact_lemmas
        return self._frame.rounded_lemmas(None if self._budget.exact_only else self.search.approx)

    def _explorer(self, lemmas: list[Lemma], exhaustive: bool = False) -> Explorer:
        explorer = Explorer(self.cone, lemmas, exhaustive=exhaustive, exact_only=self._budget.exact_only)
        if not self._budget.exact_only:
            explorer.search = self.search
        return explorer

    def _tree(self, lemmas: list[Lemma], method: str = "tree") -> Growth:
        return Growth(self._explorer(lemmas, method == "enumerate"), method, self._budget)

    def _at_root(self, lemmas: list[Lemma]) -> Proved | None:
        leaf = self._explorer(lemmas).relaxation.settle((), self._budget).leaf
        return None if leaf is None else Proved("zonotope", with_lemmas(self.cone, lemmas, [leaf]))

    def _by_enclosure(self, persist: bool) -> Proved | Refuted | None:
        self.enclosed = enclosed = enclose_duals(self.cone, self._arithmetic, self._budget, persist=persist)
        if enclosed.proof is None and enclosed.box is not None and enclosed.box.passes:
            # The box can be tighter on one side than the single leaf is. The point is robust; a tree writes it down.
            return self._tree(self._lemmas, "enclosure").advance()
        return enclosed.proof
