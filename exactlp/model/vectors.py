"""Exact vectors. A sparse one maps an index to its value, and a dense one is a sequence."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

from flint import fmpq, fmpz

from exactlp.model.rational import ZERO, common_denominator

Sparse = dict[int, fmpq]  # index -> value, zeros left out
Key = TypeVar("Key", bound=Hashable)

_LONG_BITS = 512  # of a denominator, from which the gcd in each sum costs more than a common denominator


def inner(a: Iterable[fmpq], x: Iterable[fmpq]) -> fmpq:
    """a·x of two dense vectors. `x` may have long denominators that are much alike, as a vertex does."""
    terms = [(factor, value) for factor, value in zip(a, x) if value and factor]
    if len(terms) > 2 and max(value.height_bits() for _, value in terms) > _LONG_BITS:
        over = common_denominator(value for _, value in terms)
        return sum((factor * (value.p * (over // value.q)) for factor, value in terms), ZERO) / over
    return sum((factor * value for factor, value in terms), ZERO)


def dot(a: Mapping[int, fmpq], x: Sequence[fmpq] | dict[int, fmpq]) -> fmpq:
    """a·x, where `a` is sparse and `x` is sparse or dense."""
    if isinstance(x, dict):
        shared = a.keys() & x.keys()
        return inner([a[k] for k in shared], [x[k] for k in shared])
    return inner(a.values(), [x[k] for k in a])


def add_multiple(total: dict[Key, fmpq], factor: fmpq | int, vector: Mapping[Key, fmpq]) -> None:
    """total += factor·vector. Entries that cancel stay, as zeros."""
    for k, value in vector.items():
        total[k] = total[k] + factor * value if k in total else factor * value


def combination(terms: Iterable[tuple[fmpq | int, Mapping[Key, fmpq]]]) -> dict[Key, fmpq]:
    """Σ factor·vector over the pairs (factor, vector)."""
    total: dict[Key, fmpq] = {}
    for factor, vector in terms:
        if factor:
            add_multiple(total, factor, vector)
    return {k: value for k, value in total.items() if value}


def short_divisor(values: Iterable[fmpq]) -> fmpz:
    """The common denominator, which lets the checker work in integers, or 1 where it would bloat the numbers."""
    denominators = [value.q for value in values]
    most = 8 * max((q.bit_length() for q in denominators), default=0) + 1024
    common = fmpz(1)
    for q in denominators:
        if common % q:
            common = common.lcm(q)
            if common.bit_length() > most:
                return fmpz(1)
    return common


def sparse(vector: Iterable[fmpq]) -> Sparse:
    return {k: value for k, value in enumerate(vector) if value}


def dense(vector: Mapping[int, fmpq], size: int) -> list[fmpq]:
    return [vector.get(k, ZERO) for k in range(size)]


def transpose(lines: Iterable[Mapping[int, fmpq]], size: int) -> list[Sparse]:
    """The `size` columns of a matrix that is given by its rows, or the reverse."""
    result: list[Sparse] = [{} for _ in range(size)]
    for j, line in enumerate(lines):
        for i, value in line.items():
            result[i][j] = value
    return result
