"""Accepted proofs, rewritten for other checkers (VIPR, SMT-LIB) and for readers (LaTeX, HTML)."""
