"""The disjunction that a variable does not both rise and fall."""
