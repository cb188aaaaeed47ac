"""The programs that write model files."""

from __future__ import annotations

DIALECTS = ("cplex", "gurobi", "glpk", "highs", "coin", "scip", "xpress", "pulp")
