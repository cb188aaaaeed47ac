"""Questions about one plan where parameters move many entries together."""
