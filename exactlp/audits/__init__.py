"""Judge a floating-point solver's answer against the exact one. docs/proof-format.md states the tolerance rule."""
