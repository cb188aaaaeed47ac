"""The LP file format."""
