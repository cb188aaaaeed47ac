"""Judge a floating-point solver's answer against the exact one. docs/proof-format.md states the tolerance rule."""

from exactlp.linear.audit.basis import with_basis_point

__all__ = ["with_basis_point"]
