"""The MPS file format."""
