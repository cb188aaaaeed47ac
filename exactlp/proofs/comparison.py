"""Whether an accepted proof is about a given model."""

from __future__ import annotations

from exactlp.model.model import Model
from exactlp.model.ranges import free_sides
from exactlp.proofs.encoding import Json, decode_model, decode_vector, encode_model

_WORDS = {
    ("row", "terms"): "entry",
    ("parameter", "cost"): "slope in the cost",
    ("parameter", "matrix"): "slope",
    ("parameter", "lower"): "slope in the lower side",
    ("parameter", "upper"): "slope in the upper side",
}


def _first_difference(what: str, stated: dict[str, Json], given: dict[str, Json]) -> str | None:
    for name in stated | given:
        if name not in stated or name not in given:
            return f"only the {'proof' if name in stated else 'given problem'} has the {what} {name!r}"
        for key, value in stated[name].items():
            other = given[name][key]
            key = _WORDS.get((what, key), key)
            while isinstance(value, dict) and value != other:
                inner = next(inner for inner in value | other if value.get(inner) != other.get(inner))
                nothing: Json = {} if isinstance((value | other)[inner], dict) else "0"
                key, value, other = f"{key} for {inner!r}", value.get(inner, nothing), other.get(inner, nothing)
            if value != other:
                return (
                    f"{what} {name!r} has the {key} {value!s:.60} in the proof, and {other!s:.60} in the given problem"
                )
    return None


def difference(document: Json, model: Model) -> str | None:
    """The first difference in words, or None. Order, and the names of the model and its objective, do not count."""
    stated_model, claim = decode_model(document["problem"]), document["claim"]
    if model.free_rhs is not None and stated_model.variable_index.keys() == model.variable_index.keys():
        if claim["kind"] in ("robust", "not-robust", "radius", "regret"):
            model = free_sides(model, decode_vector(model, claim["point"]))
        elif claim["kind"] in ("infeasible", "unbounded"):  # there was no midpoint optimum to fit the sides to
            model = model.midpoint()
        else:
            return "its right-hand side is not free"
    stated, given = encode_model(stated_model, 2), encode_model(model, 2)
    for key in ("sense", "constant"):
        if stated[key] != given[key]:
            return f"the objective's {key} is {stated[key]:.60} in the proof, and {given[key]:.60} in the given problem"
    for what in ("variable", "row", "parameter"):
        named = ({item["name"]: item for item in problem[what + "s"]} for problem in (stated, given))
        if found := _first_difference(what, *named):
            return found
    for name in sorted(set(stated["integers"]) ^ set(given["integers"])):
        return (
            f"the variable {name!r} is integer only in the {'proof' if name in stated['integers'] else 'given problem'}"
        )
    return None
