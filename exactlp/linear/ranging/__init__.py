"""The true ranges of an optimum, which depend on no basis (Jansen, de Jong, Roos and Terlaky, 1997).

Each end is a small LP that starts at the one optimal basis: over the directions that leave the optimum
(`dual_simplex`), or over the points that some optimal duals allow (`primal_simplex`). Where the optimum is not
degenerate, one pivot ends it.
"""
