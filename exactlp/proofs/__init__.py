"""Encoding a proof, and having it checked."""
