"""Writes proofs by hand from docs/proof-format.md, and collects the named cases that any checker must pass."""

import json

CASES = {}  # name -> function of a checker module, which raises if the checker is wrong
TEXTS = {}  # name -> the proof, of the cases that are one
GONE = object()


def text_of(value):
    """Numbers become strings and tuples intervals."""
    if isinstance(value, dict):
        return {key: text_of(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [text_of(item) for item in value]
    return str(value) if isinstance(value, int) else value


def lp(variables, rows=None, sense="min", constant=0):
    """Variables are name: (lower, upper, cost), and rows are name: (lower, terms, upper)."""
    return {
        "sense": sense,
        "objective": "cost",
        "constant": constant,
        "variables": [{"name": k, "lower": lo, "upper": up, "cost": c} for k, (lo, up, c) in variables.items()],
        "rows": [{"name": k, "lower": lo, "upper": up, "terms": a} for k, (lo, a, up) in (rows or {}).items()],
    }


def at(over=1, **values):
    return {"values": values, "over": over}


def leaf(mu=None, over=1, **y):
    return {"leaf": {"y": y, "mu": mu or {}, "over": over}}


def combination(mu=None, **y):
    return {"y": y, "mu": mu or {}}


def lemma(pair, rise, fall=None):
    return {"lemma": pair, "rise": rise, "fall": fall}


def weights(met=None, active=None, over=1):
    return {"met": met or {}, "active": active or {}, "over": over}


def moved(direction, cost=None, **matrix):
    return {"realisation": {"cost": cost or {}, "matrix": matrix}, "direction": direction}


def proof(problem, kind, evidence, **claim):
    parts = {"problem": problem, "claim": {"kind": kind, **claim}, "evidence": evidence}
    return {"format": "exactlp-proof", "version": 1, **text_of(parts)}


def later(problem, kind, evidence, parameters=(), integers=(), **claim):
    """A proof of version 2."""
    return proof(problem | {"parameters": parameters, "integers": integers}, kind, evidence, **claim) | {"version": 2}


def in_version_3(document):
    return document | {"version": 3, "problem": {"parameters": [], "integers": []} | document["problem"]}


def parameter(name, lo, hi, cost=None, lower=None, upper=None, **matrix):
    slopes = {"cost": cost or {}, "matrix": matrix, "lower": lower or {}, "upper": upper or {}}
    return {"name": name, "range": (lo, hi), **slopes}


def closed(*steps, ties=()):
    return {"ties": ties, "steps": steps}


def rows(over=1, mu=None, **y):
    """A leaf of a derived system. In the names of its rows, `_` stands for a space, and `__` for a hyphen."""
    return {
        "leaf": {
            "y": {name.replace("__", "-").replace("_", " "): w for name, w in y.items()},
            "mu": mu or {},
            "over": over,
        }
    }


def data(cost=None, parameters=None, **matrix):
    return {"cost": cost or {}, "matrix": matrix} | ({} if parameters is None else {"parameters": parameters})


def changed(document, changes):
    """A copy with other values at paths like "claim.point.over". A variable or a row may start a path."""
    if not changes:
        return document
    document = json.loads(json.dumps(document))
    for path, value in changes.items():
        named = {
            item["name"]: item
            for part in ("variables", "rows", "parameters")
            for item in document["problem"].get(part, ())
        }
        *keys, last = path.split(".")
        holder = named if keys and keys[0] in named else document
        for key in keys:
            holder = holder[int(key) if isinstance(holder, list) else key]
        last = int(last) if isinstance(holder, list) else last
        if value is GONE:
            del holder[last]
        else:
            holder[last] = text_of(value)
    return document


def case(function, name=None):
    name = name or function.__name__.replace("_", " ")
    assert name not in CASES, name
    CASES[name] = function
    return function


def outcome(checker, text):
    try:
        return f"valid. {checker.check(text)}"
    except (checker.Invalid, checker.Unreadable) as error:
        return f"{type(error).__name__}. {error}"


def expect(name, document, changes, verdict, words):
    text = document if isinstance(document, str) else json.dumps(changed(document, changes))

    def run(checker):
        said = outcome(checker, text)
        assert said.startswith(verdict) and words in said and len(said) < 2000, said[:2000]

    case(run, name)
    TEXTS[name] = text


def valid(name, document, changes=None, says=""):
    expect(f"accepts {name}", document, changes, "valid.", says)


def wrong(name, document, changes, rule, verdict="Invalid."):
    expect(f"refuses {name}", document, changes, verdict, rule)
