"""What every reader says: a warning with its place, and the name that was probably meant."""

from __future__ import annotations

import warnings
from collections.abc import Iterable

from exactlp.errors import InputWarning, located
from exactlp.model.rational import excerpt


def suggest(name: str, names: Iterable[str]) -> str:
    """`; did you mean 'x'?` for the name that is nearest to a mistyped one, or nothing if none is near."""
    import difflib
    import heapq

    wanted = name.casefold()[:100]
    pairs = {wanted[k : k + 2] for k in range(len(wanted) - 1)} | {wanted[:1]}

    def likeness(other: str) -> int:
        folded = other.casefold()[:100]
        return 1000 * (folded == wanted) + 2 * sum(map(folded.__contains__, pairs)) - abs(len(folded) - len(wanted))

    # Shared pairs of letters make a short list cheaply; only that list gets the slow comparison.
    near = {other.casefold()[:100]: other for other in reversed(heapq.nlargest(50, names, key=likeness))}
    best = difflib.get_close_matches(wanted, near, n=1, cutoff=0.5 if len(wanted) <= 2 else 0.6)
    return f"; did you mean {excerpt(near[best[0]])}?" if best else ""


def warn(cause: str, file: str | None = None, line: int | None = None) -> None:
    """Say which of several possible readings was taken."""
    warnings.warn(InputWarning(located(cause, file, line)), stacklevel=2)
