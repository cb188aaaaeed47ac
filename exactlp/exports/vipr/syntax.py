"""The syntax of a VIPR 1.0 certificate: integers and fractions only, and one constraint or derivation a line."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from flint import fmpq

from exactlp.exports.statement import comments

Terms = Mapping[int, fmpq]


def sparse(terms: Terms) -> str:
    entries = [f"{index} {terms[index]}" for index in sorted(terms) if terms[index]]
    return "  ".join([str(len(entries)), *entries])


class Certificate:
    """State the bounds, then the other constraints, then derive. Each method returns the new line's index."""

    def __init__(self, variables: Sequence[str], objective: Terms, maximize: bool = False, integers: int = 0) -> None:
        """The last `integers` variables are integer."""
        self._head = [f"VAR {len(variables)}", *variables, f"INT {integers}"]
        self._head += map(str, range(len(variables) - integers, len(variables)))
        self._head += [f"OBJ {'max' if maximize else 'min'}", sparse(objective)]
        self._constraints: list[str] = []
        self._derivations: list[str] = []
        self._bounds = 0

    def bound(self, name: str, sense: str, side: fmpq, variable: int) -> int:
        self._bounds += 1
        return self.constraint(name, sense, side, {variable: fmpq(1)})

    def constraint(self, name: str, sense: str, side: fmpq, terms: Terms) -> int:
        self._constraints.append(f"{name} {sense} {side}  {sparse(terms)}")
        return len(self._constraints) - 1

    def derive(self, role: str, sense: str, side: fmpq, terms: Terms | None, reason: str) -> int:
        """`terms` is None for the objective."""
        index = len(self._constraints) + len(self._derivations)
        left = "OBJ" if terms is None else sparse(terms)
        self._derivations.append(f"{role}{index} {sense} {side}  {left}  {{ {reason} }} -1")
        return index

    def text(self, notes: Sequence[str], claim: str, solution: Terms | None = None) -> str:
        lines = [*comments("%", *notes), "VER 1.0", *self._head]
        lines += [f"CON {len(self._constraints)} {self._bounds}", *self._constraints, f"RTP {claim}"]
        lines += ["SOL 0"] if solution is None else ["SOL 1", f"optimum {sparse(solution)}"]
        return "\n".join([*lines, f"DER {len(self._derivations)}", *self._derivations, ""])
