"""Searching among plans."""
