"""The public result classes, and every sentence and table that a user reads."""
