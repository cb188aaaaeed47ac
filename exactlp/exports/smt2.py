"""The negated claim in SMT-LIB 2, logic QF_LRA, so that `unsat` confirms the claim.

The solver works out from the problem's own numbers which sides are met and which are active. A robustly feasible
point x is robustly optimal exactly when no direction d *improves* it: the least σc·d is negative, and the least
sign·(a·d) is at most 0 on every active side. That is linear in x and d together.

No multiplier and no tree is used. Where a claim says that something exists, the proof's example stands in for it, which
only weakens the negation: `unsat` still confirms the claim, and no quantifier is needed.
"""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from exactlp.exports.statement import Statement, comments, require_plain, symbol
from exactlp.model.interval import Interval
from exactlp.model.model import Model, Point
from exactlp.model.sides import SideOf, stated_ends
from exactlp.proofs.encoding import Json, decode_number, decode_side


def _number(value: fmpq) -> str:
    top = f"(- {-value.p})" if value < 0 else str(value.p)
    return top if value.q == 1 else f"(/ {top} {value.q})"


def _joined(operator: str, items: Iterable[str], empty: str, between: str = " ") -> str:
    parts = list(items)
    return f"({operator}{between}{between.join(parts)})" if len(parts) > 1 else parts[0] if parts else empty


def _all(items: Iterable[str]) -> str:
    return _joined("and", items, "true", "\n  ")


def _any(items: Iterable[str]) -> str:
    return _joined("or", items, "false", "\n  ")


class _Vector:
    """A point or a direction, given or unknown, with the least and greatest value of each row at it."""

    def __init__(self, lines: list[str], label: str, model: Model, values: Point | None = None) -> None:
        self.lines, self.label, self.model, self.sides = lines, label, model, stated_ends(model)
        self.names = [symbol(label, variable.name) for variable in model.variables]
        lines += [f"(declare-fun {name} () Real)" for name in self.names]
        lines += [f"(assert (= {name} {_number(value)}))" for name, value in zip(self.names, values or ())]
        self.rows: list[tuple[str, str]] = []
        for row in model.rows:
            roles = ("row",) if all(entry.certain for entry in row.terms.values()) else ("least", "greatest")
            names = [symbol(f"{label}_{role}", row.name) for role in roles]
            for name, sign in zip(names, (-1, 1)):
                lines.append(f"(define-fun {name} () Real {self._extreme(row.terms.items(), sign)})")
            self.rows.append((names[0], names[-1]))

    def _extreme(self, entries: Iterable[tuple[int, Interval]], sign: int) -> str:
        """The greatest (sign +1) or least (-1) value of a linear form."""

        def term(x: str, entry: Interval) -> str:
            up, down = (f"(* {_number(end)} {x})" for end in entry[::-sign])
            return up if entry.certain else f"(ite (>= {x} 0) {up} {down})"

        return _joined("+", (term(self.names[j], entry) for j, entry in entries if any(entry)), "0")

    def _span(self, side: SideOf) -> tuple[str, str]:
        return self.rows[side.position] if side.kind == "row" else (self.names[side.position],) * 2

    def _within(self, side: SideOf, upper: bool) -> str:
        """The whole range is at most the side's greatest value, or at least its least."""
        if side.kind == "row":
            row = self.model.rows[side.position]
            if row.free_upper if side.sign > 0 else row.free_lower:
                return "true"
        (least, greatest), (lo, hi) = self._span(side), self.sides[side]
        return f"(<= {greatest} {_number(hi)})" if upper else f"(>= {least} {_number(lo)})"

    def _named(self, role: str, formula: str) -> str:
        self.lines.append(f"(define-fun {self.label}_{role} () Bool {formula})")
        return f"{self.label}_{role}"

    def feasible(self) -> str:
        return self._named("feasible", _all(self._within(side, side.sign > 0) for side in self.sides))

    def active(self, side: SideOf) -> str:
        return self._within(side, side.sign < 0)

    def cost(self) -> str:
        """The midpoint objective, with its constant."""
        costs = (Interval.exactly(variable.cost.mid) for variable in self.model.variables)
        return f"(+ {self._extreme(enumerate(costs), 1)} {_number(self.model.constant)})"

    def better(self, value: str) -> str:
        return f"({'>' if self.model.maximize else '<'} {self.cost()} {_number(decode_number(value))})"

    def improves(self, point: _Vector | None) -> str:
        """As a direction from the point. Without a point, as a ray: every side counts as active."""
        costs = enumerate(variable.cost for variable in self.model.variables)
        parts = [f"(> {self._extreme(costs, 1)} 0)" if self.model.maximize else f"(< {self._extreme(costs, -1)} 0)"]
        for side in self.sides:
            least, greatest = self._span(side)
            stays = f"(<= {least} 0)" if side.sign > 0 else f"(>= {greatest} 0)"
            parts.append(stays if point is None else f"(=> {point.active(side)} {stays})")
        return self._named("improves", _all(parts))


class _Script:
    """Each method returns the ways in which its part of the claim could be false."""

    def __init__(self, statement: Statement) -> None:
        self.statement, self.model = statement, statement.model
        self.lines: list[str] = []

    def note(self, text: str) -> None:
        self.lines += ["", *comments(";", text)]

    def vector(self, label: str, raw: Json = None, model: Model | None = None) -> _Vector:
        return _Vector(self.lines, label, model or self.model, None if raw is None else self.statement.vector(raw))

    def robust(self, model: Model, cost: str | None = None) -> list[str]:
        self.note("The point x is not robustly feasible, or some direction d improves it under some realisation.")
        x = self.vector("x", self.statement.claim["point"], model)
        other = [] if cost is None else [f"(not (= {x.cost()} {_number(decode_number(cost))}))"]
        return [f"(not {x.feasible()})", self.vector("d", None, model).improves(x), *other]

    def not_robust(self, model: Model, reason: str, evidence: Json) -> list[str]:
        p = self.statement.claim["point"]
        if reason == "feasibility":
            self.note("The point p is robustly feasible after all.")
            return [self.vector("p", p, model).feasible()]
        self.note("The point p is not robustly feasible, or the proof's direction w improves it under no realisation.")
        point = self.vector("p", p, model)
        return [f"(not {point.feasible()})", f"(not {self.vector('w', evidence['direction'], model).improves(point)})"]

    def radius(self) -> list[str]:
        lower, upper, ways = self.statement.claim["lower"], self.statement.claim["upper"], []
        if lower is not None:
            self.note("First the lower end: the cost and matrix intervals are scaled by its factor.")
            ways += self.robust(self.model.scaled(decode_number(lower)))
        if upper is not None:
            self.note("The upper end: the cost and matrix intervals are scaled by its factor.")
            failure = self.statement.evidence["upper"]
            ways += self.not_robust(self.model.scaled(decode_number(upper)), failure["reason"], failure["evidence"])
        return ways

    def ordinary(self) -> list[str]:
        truth, evidence = self.statement.truth, self.statement.evidence
        if self.statement.kind == "audit":
            self.note("This covers the true answer only, not the verdict on the reported one.")
        if truth["kind"] == "infeasible":
            self.note("Some point y is feasible.")
            return [self.vector("y").feasible()]
        if truth["kind"] == "unbounded":
            self.note("The proof's point x is not feasible, or its ray d is blocked or does not improve.")
            x, d = self.vector("x", evidence["point"]), self.vector("d", evidence["ray"])
            return [f"(not {x.feasible()})", f"(not {d.improves(None)})"]
        self.note("The point x is not feasible, or has another objective value, or some feasible point y is better.")
        x, y, value = self.vector("x", truth["point"]), self.vector("y"), truth["objective"]
        other = f"(not (= {x.cost()} {_number(decode_number(value))}))"
        return [f"(not {x.feasible()})", other, _all([y.feasible(), y.better(value)])]

    def _survivor(self) -> tuple[_Vector, list[str]]:
        """An unknown point, and conditions that every robustly optimal point meets."""
        y = self.vector("y")
        conditions = [y.feasible()]
        for k, witness in enumerate(self.statement.evidence["witnesses"]):
            conditions.append(f"(not {self.vector(f'w{k}', witness['direction']).improves(y)})")
        return y, conditions

    def best(self) -> list[str]:
        claim = self.statement.claim
        ways = [] if claim["point"] is None else self.robust(self.model, claim["cost"])
        self.note("Some robustly feasible y beats the bound, and none of the proof's directions w improves it.")
        y, conditions = self._survivor()
        return [*ways, _all([*conditions, y.better(claim["bound"])])]

    def faces(self) -> list[str]:
        def inside(point: _Vector, face: Json) -> str:
            return _all(point.active(decode_side(self.model, key)) for key in face["active"])

        faces = self.statement.claim["faces"]
        self.note("Some robustly feasible y lies in no face, and none of the proof's directions w improves it.")
        y, conditions = self._survivor()
        listed = _any(inside(y, face) for face in faces)
        self.note("Or y lies in a face and some direction d improves it, or a face's own point x is not in the face.")
        ways = [_all([*conditions, f"(not {listed})"]), _all([conditions[0], listed, self.vector("d").improves(y)])]
        for k, face in enumerate(faces):
            x = self.vector(f"x{k}", face["point"])
            ways.append(f"(not {_all([x.feasible(), inside(x, face)])})")
        return ways


def to_smt2(statement: Statement) -> str:
    require_plain(statement, "SMT-LIB")
    script, kind = _Script(statement), statement.kind
    if kind == "robust":
        ways = script.robust(statement.model)
    elif kind == "not-robust":
        ways = script.not_robust(statement.model, statement.claim["reason"], statement.evidence)
    else:
        ways = {"radius": script.radius, "best": script.best, "faces": script.faces}.get(kind, script.ordinary)()
    head = comments(";", f"Claim: {statement.words}", "This script asserts the negation, so unsat confirms the claim.")
    head += ["(set-info :smt-lib-version 2.6)", "(set-logic QF_LRA)"]
    return "\n".join([*head, *script.lines, "", f"(assert {_any(ways)})", "(check-sat)", ""])
