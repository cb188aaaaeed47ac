"""The problem and the points of a proof, in the words of Definitions.v.

A reader of the theorem trusts this translation, or reads its output. So it copies numbers and computes nothing.
"""

from __future__ import annotations

from collections.abc import Iterator

from exactlp.exports.coq.syntax import identifier, listed, name_note, number
from exactlp.proofs.encoding import Json

Slopes = list[str]


def _identifiers(prefix: str, items: Json) -> dict[str, str]:
    return {item["name"]: identifier(prefix, item["name"], k) for k, item in enumerate(items, 1)}


def _noted(definition: str, name: str, symbol: str) -> str:
    return f"{definition}  {name_note(name)}" if "'" in symbol else definition


def _ends(raw: Json) -> str:
    lo, hi = raw if isinstance(raw, list) else (raw, raw)
    return f"{number(lo)} {number(hi)}"


def _entry(raw: Json, slopes: Slopes | None) -> str:
    if slopes:
        return f"(Entry (Interval {_ends(raw)}) {listed(slopes)})"
    return f"(between {_ends(raw)})" if isinstance(raw, list) else f"(exactly {number(raw)})"


def _row_end(raw: Json, slopes: Slopes | None) -> str:
    if slopes and raw in (None, "free"):
        raise ValueError("only an end that is an interval can have a slope")
    return "Absent" if raw is None else "Free" if raw == "free" else f"(Given {_entry(raw, slopes)})"


def _bound(raw: Json) -> str:
    return "None" if raw is None else f"(Some {number(raw)}%bigQ)"


class CoqProblem:
    """`variables`, `rows` and `parameters` map the proof's names to Coq's identifiers."""

    def __init__(self, raw: Json) -> None:
        if raw.get("integers"):
            raise ValueError("the definitions have no integer variables")
        self._raw = raw
        self._parameters = raw.get("parameters", [])
        self.variables = _identifiers("x", raw["variables"])
        self.rows = _identifiers("r", raw["rows"])
        self.parameters = _identifiers("p", self._parameters)

    def point(self, raw: Json) -> str:
        values = (f"({self.variables[name]}, {number(value)}%bigQ)" for name, value in raw["values"].items())
        return f"(Point {listed(values)} {number(raw['over'])})"

    def definitions(self) -> list[str]:
        """Each variable, parameter and row, and then `the_problem`."""
        raw = self._raw
        costs = self._terms({item["name"]: item["cost"] for item in raw["variables"]}, self._slopes("cost"))
        columns = (
            f"Column {self.variables[item['name']]} {_bound(item['lower'])} {_bound(item['upper'])}"
            for item in raw["variables"]
        )
        ranges = (f"({self.parameters[item['name']]}, Interval {_ends(item['range'])})" for item in self._parameters)
        fields = {
            "sense": {"min": "Minimize", "max": "Maximize"}[raw["sense"]],
            "costs": costs,
            "constant": number(raw["constant"]),
            "rows": listed(self.rows.values()),
            "columns": listed(columns),
            "ranges": listed(ranges),
        }
        body = ";\n".join(f"  {field} := {value}" for field, value in fields.items())
        return [*self._numbered(), "", *self._rows(), "", f"Definition the_problem : problem := {{|\n{body} |}}."]

    def _numbered(self) -> Iterator[str]:
        for kind, symbols in (("variable", self.variables), ("parameter", self.parameters)):
            for k, (name, symbol) in enumerate(symbols.items(), 1):
                yield _noted(f"Definition {symbol} : {kind} := {k}%positive.", name, symbol)

    def _rows(self) -> Iterator[str]:
        lower, upper = self._slopes("lower"), self._slopes("upper")
        matrix: dict[str, dict[str, Slopes]] = {name: {} for name in self.rows}
        for parameter in self._parameters:
            for row, slopes in parameter["matrix"].items():
                line = matrix[row]
                for name, slope in slopes.items():
                    line.setdefault(name, []).append(self._slope(parameter, slope))
        for k, row in enumerate(self._raw["rows"], 1):
            name, symbol = row["name"], self.rows[row["name"]]
            yield _noted(f"Definition {symbol} : row := Row {k}", name, symbol)
            terms = self._terms(row["terms"], matrix[name])
            yield f"  {_row_end(row['lower'], lower.get(name))} {terms} {_row_end(row['upper'], upper.get(name))}."

    def _slope(self, parameter: Json, slope: str) -> str:
        return f"({self.parameters[parameter['name']]}, {number(slope)}%bigQ)"

    def _slopes(self, place: str) -> dict[str, Slopes]:
        """By variable for the costs, and by row for the lower or the upper ends."""
        found: dict[str, Slopes] = {name: [] for name in (self.variables if place == "cost" else self.rows)}
        for parameter in self._parameters:
            for name, slope in parameter[place].items():
                found[name].append(self._slope(parameter, slope))
        return found

    def _terms(self, entries: Json, slopes: dict[str, Slopes]) -> str:
        """A variable that only a parameter brings into the line has the entry 0 besides."""
        names = entries | slopes
        return listed(f"Term {_entry(entries.get(j, '0'), slopes.get(j))} {self.variables[j]}" for j in names)
