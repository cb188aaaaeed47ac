"""Models and vectors as the JSON values of docs/proof-format.md, and back."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import replace
from json.encoder import encode_basestring_ascii as _quoted
from operator import add
from typing import Any

from flint import fmpq, fmpz

from exactlp.model.interval import Interval
from exactlp.model.model import Model, Parameter, Point, Row, Variable
from exactlp.model.rational import ZERO
from exactlp.model.sides import SideOf
from exactlp.model.vectors import short_divisor

Json = Any


def decode_side(model: Model, key: str) -> SideOf:
    word, _, name = key.partition(" ")
    sign = 1 if word.endswith("upper") else -1
    if word.startswith("row-"):
        return SideOf("row", model.row_index[name], sign)
    return SideOf("variable", model.variable_index[name], sign)


def encode_number(value: fmpq | None) -> str | None:
    return None if value is None else str(value)


def decode_number(text: str) -> fmpq:
    """Read a number of a proof that the checker has accepted."""
    top, _, bottom = text.partition("/")
    return fmpq(fmpz(top), fmpz(bottom or 1))


def _encode_parameter(model: Model, parameter: Parameter) -> Json:
    def by_variable(slopes: dict[int, fmpq]) -> dict[str, str]:
        return {model.variables[j].name: str(slope) for j, slope in slopes.items()}

    rows = model.rows
    return {
        "name": parameter.name,
        "range": [str(parameter.range.lo), str(parameter.range.hi)],
        "cost": by_variable(parameter.cost),
        "matrix": {rows[i].name: by_variable(slopes) for i, slopes in parameter.matrix.items() if slopes},
        "lower": {rows[i].name: str(slope) for i, slope in parameter.lower.items() if not rows[i].free_lower},
        "upper": {rows[i].name: str(slope) for i, slope in parameter.upper.items() if not rows[i].free_upper},
    }


def _decode_parameter(model: Model, raw: Json, within: Interval) -> Parameter:
    def slopes(named: Json, index: dict[str, int]) -> dict[int, fmpq]:
        return {index[name]: slope for name, text in named.items() if (slope := decode_number(text))}

    variables, rows = model.variable_index, model.row_index
    matrix = {rows[name]: found for name, named in raw["matrix"].items() if (found := slopes(named, variables))}
    cost, lower, upper = slopes(raw["cost"], variables), slopes(raw["lower"], rows), slopes(raw["upper"], rows)
    return Parameter(raw["name"], within, cost, matrix, lower, upper)


def _lines(items: list[str]) -> str:
    return "[\n   " + ",\n   ".join(items) + "\n  ]" if items else "[]"


def model_text(model: Model, version: int = 1) -> str:
    """The problem's JSON, as `layout` would write it. It is most of a large proof, so it is written directly."""
    assert version > 1 or not (model.parameters or model.integers)
    entries = [variable.cost for variable in model.variables]
    for row in model.rows:
        entries += row.terms.values()
    distinct = dict(zip(map(id, entries), entries))  # readers share one object among equal entries

    def interval(value: Interval) -> str:
        return f'"{value.lo}"' if value.certain else f'["{value.lo}","{value.hi}"]'

    def bound(value: fmpq | None) -> str:
        return "null" if value is None else '"0"' if value is ZERO else f'"{value}"'

    def side(value: Interval | None, free: bool) -> str:
        return '"free"' if free else "null" if value is None else interval(value)

    texts = {identity: ":" + interval(value) for identity, value in distinct.items()}
    names = [_quoted(variable.name) for variable in model.variables]

    def terms(row: Row) -> str:
        return ",".join(
            map(add, map(names.__getitem__, row.terms), map(texts.__getitem__, map(id, row.terms.values())))
        )

    variables = [
        f'{{"name":{name},"lower":{bound(lower)},"upper":{bound(upper)},"cost"{texts[id(cost)]}}}'
        for name, (_, cost, lower, upper) in zip(names, model.variables)
    ]
    rows = [
        f'{{"name":{_quoted(row.name)},"lower":{side(row.lower, row.free_lower)},'
        f'"upper":{side(row.upper, row.free_upper)},"terms":{{{terms(row)}}}}}'
        for row in model.rows
    ]
    parts = {
        "sense": '"max"' if model.maximize else '"min"',
        "objective": _quoted(model.objective_name),
        "constant": f'"{model.constant}"',
        "variables": _lines(variables),
        "rows": _lines(rows),
    }
    if version > 1:
        parts["parameters"] = _lines([_compact(_encode_parameter(model, parameter)) for parameter in model.parameters])
        parts["integers"] = "[" + ",".join(names[j] for j in sorted(model.integers)) + "]"
    return "{\n" + ",\n".join(f'  "{key}": {text}' for key, text in parts.items()) + "\n }"


def encode_model(model: Model, version: int = 1) -> Json:
    return json.loads(model_text(model, version))


def decode_model(raw: Json) -> Model:
    """The model of an accepted proof. A free side holds 0 until `model.ranges.fit_free_sides` has seen the point."""

    def entry(value: Json) -> Interval:
        if isinstance(value, list):
            return Interval(decode_number(value[0]), decode_number(value[1]))
        return Interval.exactly(ZERO if value == "free" else decode_number(value))

    def bound(value: Json) -> fmpq | None:
        return None if value is None else decode_number(value)

    index = {item["name"]: j for j, item in enumerate(raw["variables"])}
    variables = [Variable(v["name"], entry(v["cost"]), bound(v["lower"]), bound(v["upper"])) for v in raw["variables"]]
    rows = []
    for row in raw["rows"]:
        terms = {index[name]: a for name, value in row["terms"].items() if any(a := entry(value))}
        lower, upper = (None if row[end] is None else entry(row[end]) for end in ("lower", "upper"))
        rows.append(Row(row["name"], terms, lower, upper, row["lower"] == "free", row["upper"] == "free"))
    model = Model(
        tuple(variables), tuple(rows), raw["sense"] == "max", decode_number(raw["constant"]), raw["objective"]
    )
    parameters = tuple(_decode_parameter(model, item, entry(item["range"])) for item in raw.get("parameters", ()))
    return replace(model, parameters=parameters, integers=frozenset(index[name] for name in raw.get("integers", ())))


def encode_maps(**maps: Mapping[str, fmpq]) -> Json:
    """Sparse maps with one divisor between them, under the key "over"."""
    over = short_divisor(value for entries in maps.values() for value in entries.values())

    def text(value: fmpq) -> str:
        return str(value if over == 1 else value.p * (over // value.q))

    encoded = {label: {key: text(value) for key, value in entries.items() if value} for label, entries in maps.items()}
    return {**encoded, "over": str(over)}


def encode_vector(model: Model, values: Point) -> Json:
    support = {variable.name: value for variable, value in zip(model.variables, values) if value}
    if len(support) <= 200 and all(value.height_bits() <= 128 for value in support.values()):
        return {"values": {name: str(value) for name, value in support.items()}, "over": "1"}  # easier to read
    return encode_maps(values=support)


def decode_vector(model: Model, raw: Json) -> list[fmpq]:
    values, over = [ZERO] * len(model.variables), decode_number(raw["over"])
    for name, text in raw["values"].items():
        values[model.variable_index[name]] = decode_number(text) / over
    return values


def encode_weights(model: Model, met: Mapping[SideOf, fmpq], active: Mapping[SideOf, fmpq] | None = None) -> Json:
    """Weights on the sides being met, and on those of a search that are taken to be active."""
    return encode_maps(
        met={side.key(model): weight for side, weight in met.items()},
        active={side.key(model): weight for side, weight in (active or {}).items()},
    )


_compact = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def layout(value: Json, indent: str = "") -> str:
    """JSON with one variable, row or step on each line."""
    inner = indent + " "
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        items = (layout(item, inner) if isinstance(item, list) else _compact(item) for item in value)
        return f"[\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}]"
    if isinstance(value, dict) and len(indent) < 2:
        lines = (f"{inner}{_compact(key)}: {layout(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    return _compact(value)
