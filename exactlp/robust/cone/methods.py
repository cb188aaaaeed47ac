"""Decide whether a cone holds an improving move. This module only chooses among the methods, cheapest first."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Literal

from exactlp.budget import Budget
from exactlp.errors import LimitReached
from exactlp.robust.cone import zonotope
from exactlp.robust.cone.basis import DENSE_ROWS, ConeBasis
from exactlp.robust.cone.cone import Cone, Proved, Refuted
from exactlp.robust.cone.enclosure import ArithmeticName, Enclosed, dual_box, enclose_duals
from exactlp.robust.cone.reduced_costs import by_reduced_costs
from exactlp.robust.cone.tree import ConeAccord, ConeTree, relaxation_of
from exactlp.search.inequalities import Cut

if TYPE_CHECKING:
    from exactlp.robust.cone.dense_enclosure import DenseEnclosure
    from exactlp.robust.cone.local_search import LocalSearch

#: `quick` is the part of `auto` that has a bounded effort, after its first enclosure. `complete` is that and the rest.
Method = Literal["auto", "enclosure", "zonotope", "tree", "enumerate", "quick", "complete"]

_ENCLOSURE_ROWS = 30  # `auto` starts with the enclosure up to here; beyond, a dense inverse is not the cheapest step
_DOUBLES_ROWS = 40  # from here `auto` considers the enclosure in doubles
_ARB_ROWS = 100  # beyond, the method `enclosure` tries doubles before Arb
_TOP_TASKS = 5  # of the tree, before the dearer methods are tried
_ZONOTOPE_ENTRIES = 25_000  # `auto` fits a zonotope up to here
_ZONOTOPE_LIMIT = 20_000_000


class ConeMethods:
    def __init__(self, cone: Cone, budget: Budget, arithmetic: ArithmeticName = "arb") -> None:
        self.cone, self._budget, self._arithmetic = cone, budget, arithmetic
        self._basis = ConeBasis(cone, budget)
        self.enclosed: Enclosed | None = None  # once the enclosure has been tried

    def decide(self, method: Method) -> Proved | Refuted | None:
        """None, from a method that is only sufficient, means inconclusive."""
        if method == "enumerate":
            return self._tree([], "enumerate").advance()
        if method == "tree":
            return self._main_tree.advance()
        if method == "zonotope":
            if zonotope.entries(self.cone) > _ZONOTOPE_LIMIT:
                raise LimitReached(f"the zonotope's LP would have more than {_ZONOTOPE_LIMIT:,} entries")
            return self._by_zonotope()
        if method == "enclosure":
            large = len(self.cone.rows) > _ARB_ROWS and self._arithmetic == "arb"
            if large and (found := self._in_doubles):
                self.enclosed = Enclosed(dual_box(self.cone, found.duals), found.proof)
                return found.proof
            return self._by_enclosure(persist=True)
        if method == "auto" and len(self.cone.rows) <= _ENCLOSURE_ROWS and (found_first := self._by_enclosure()):
            return found_first
        return self._quick() or (None if method == "quick" else self._thorough())

    def _quick(self) -> Proved | Refuted | None:
        cone, budget = self.cone, self._budget
        if cone.pairs == len(cone.rows) and self._is_dense and (found := self._in_doubles):
            return found.proof  # it needs no LP, so it is cheaper than the search
        if cone.uncertain_pairs and self.search and (direction := self.search.run(budget)):
            return Refuted("local-search", direction)
        if self._is_dense and (found := self._in_doubles):
            return found.proof
        if (not any(cone.radius) or not self._rounds) and (outcome := by_reduced_costs(self._basis, budget)):
            return outcome
        if len(cone.rows) >= _DOUBLES_ROWS and (found := self._in_doubles):
            return found.proof
        if outcome := self._main_tree.advance(tasks=_TOP_TASKS):
            return outcome
        small = len(cone.rows) <= DENSE_ROWS and cone.columns <= 5 * DENSE_ROWS
        if small and self.search and (direction := self.search.from_each_edge(budget)):
            return Refuted("local-search", direction)
        return None

    def _thorough(self) -> Proved | Refuted | None:
        """The zonotope's LP is worth solving only in doubles."""
        small = self.cone.pairs < len(self.cone.rows) and zonotope.entries(self.cone) <= _ZONOTOPE_ENTRIES
        proved = self._budget.guide.ask(self._by_zonotope) if small else None
        return proved or self._main_tree.advance()

    def _local_search(self) -> LocalSearch:
        from exactlp.robust.cone.local_search import LocalSearch

        return LocalSearch(self.cone)

    @cached_property
    def search(self) -> LocalSearch | None:
        """It holds the cone in doubles, for all methods that use those."""
        return self._budget.guide.ask(self._local_search)

    @cached_property
    def accord(self) -> ConeAccord:
        return self.search.accord if self.search else ConeAccord(self.cone, relaxation_of(self.cone, None))

    @cached_property
    def _is_dense(self) -> bool:
        large = len(self.cone.rows) >= _DOUBLES_ROWS and bool(self.cone.uncertain_pairs)
        return large and self.search is not None and self._basis.has_dear_inverse()

    @cached_property
    def _in_doubles(self) -> DenseEnclosure | None:
        if self.search is None:
            return None
        from exactlp.robust.cone.dense_enclosure import enclose_in_doubles

        return enclose_in_doubles(self.search.approx, lambda: self._basis.vertex.header, self._budget)

    @cached_property
    def _main_tree(self) -> ConeTree:
        return self._tree(self._lemmas, "tree")

    @cached_property
    def _rounds(self) -> bool:
        """Whether the lemmas can be rounded: the cone is small enough for a dense inverse, and seems free of ties."""
        small = bool(self.cone.uncertain_pairs) and len(self.cone.rows) <= DENSE_ROWS
        return small and (self.search.has_margin(self._budget) if self.search else self._basis.has_margin())

    @cached_property
    def _lemmas(self) -> list[Cut]:
        if not self.cone.uncertain_pairs:
            return []
        if not self._rounds:
            return self._basis.exact_lemmas
        return self._basis.rounded_lemmas(self.search.approx if self.search else None)

    def _tree(self, lemmas: list[Cut], method: str) -> ConeTree:
        return ConeTree(self.accord, lemmas, method, self._budget)

    def _by_zonotope(self) -> Proved | None:
        return self._tree(zonotope.zonotope_lemmas(self.cone, self._budget), "zonotope").at_root()

    def _by_enclosure(self, persist: bool = False) -> Proved | Refuted | None:
        self.enclosed = enclosed = enclose_duals(self.cone, self._arithmetic, self._budget, persist=persist)
        if enclosed.proof is None and enclosed.box is not None and enclosed.box.passes:
            # The box can be tighter on one side than the single leaf is. The point is robust; a tree writes it down.
            return self._tree(self._lemmas, "enclosure").advance()
        return enclosed.proof
