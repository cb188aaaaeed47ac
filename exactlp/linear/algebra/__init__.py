"""Exact solution of square systems."""
