"""Exact solution of square systems, and what FLINT's long calls and precision mean for the host process."""
