"""A proof told for a reader, as HTML or LaTeX."""
