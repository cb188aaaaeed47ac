"""What `check` returns."""

from __future__ import annotations

from typing import Any

from exactlp.results.display import Block, Result


class CheckResult(Result):
    """`claim` is what the checker confirmed, and `error` is why the proof is not valid. True if it is valid."""

    def __init__(self, claim: str | None, error: str | None, compared: bool = False) -> None:
        self.valid, self.claim, self.error, self._compared = error is None, claim, error, compared

    def __bool__(self) -> bool:
        return self.valid

    def to_dict(self) -> dict[str, Any]:
        return {"valid": self.valid, "claim": self.claim, "error": self.error}

    def _report(self) -> list[Block]:
        if not self.valid:
            return [f"Invalid: {self.error}"]
        return [f"Valid. {self.claim}", "The stated problem is exactly the given one." if self._compared else ""]
