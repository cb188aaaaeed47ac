"""The question "can any move improve?" as z3 and as a floating-point MILP would be asked it."""

import highspy
import z3

from exactlp.model.ranges import free_sides
from exactlp.model.rational import approx_float
from exactlp.robust.cone.cone import Cone
from exactlp.robust.feasibility import Activity


def cone_at(problem, point):
    model = free_sides(problem._model, point)
    return Cone(model, Activity(model, point).active)


def z3_verdict(cone, cap):
    """The paper's absolute-value system, over the rationals."""
    d = [z3.Real(f"d{k}") for k in range(cone.columns)]
    size = [z3.If(x >= 0, x, -x) if k < cone.pairs else x for k, x in enumerate(d)]

    def form(terms, vector):
        return z3.Sum([z3.RealVal(0), *(z3.RealVal(str(a)) * vector[k] for k, a in terms if a)])

    solver = z3.Solver()
    solver.set(timeout=int(1000 * cap))
    solver.add(*(x >= 0 for x in d[cone.pairs :]))
    solver.add(form(enumerate(cone.cost_mid), d) - form(enumerate(cone.cost_radius), size) <= -1)
    for mids, radii in zip(cone.mid, cone.radius):
        centre, spread = form(mids.items(), d), form(radii.items(), size)
        solver.add(centre <= spread, -centre <= spread)
    return {"unsat": "robust", "sat": "not-robust"}.get(str(solver.check()))


def milp_verdict(cone, cap):
    """Minimise the least cost over Σz <= 1, with one binary a pair, at HiGHS's default settings."""
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("time_limit", float(cap))
    z = [solver.addVariable(0, 1, approx_float(cost)) for cost in cone.least_cost]
    solver.addConstr(solver.qsum(z) <= 1)
    for i in range(len(cone.rows)):
        for sign in (1, -1):
            solver.addConstr(
                solver.qsum(approx_float(a) * z[k] for k, a in cone.inequality(i, sign).terms.items()) <= 0
            )
    for k in range(cone.pairs):
        rises = solver.addBinary()
        solver.addConstr(z[k] <= rises)
        solver.addConstr(z[cone.columns + k] + rises <= 1)
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return "robust" if solver.getObjectiveValue() > -1e-6 else "not-robust"
