"""Branch and bound: the greatest value of a linear goal over a polyhedron under disjunctions."""
