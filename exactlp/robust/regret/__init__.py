"""How much one plan can lose against the best plan in hindsight: a rival below, and a tree of bounds above."""
