"""Rare forms, on which a second checker might decide otherwise. docs/proof-format.md settles each."""

from tests.checker import cases_integers, cases_parameters, cases_ranging, cases_regret, cases_robust, cases_sets
from tests.checker.cases_linear import EXACT, OPTIMAL
from tests.checker.cases_ranging import KINK, R, fails, holds
from tests.checker.cases_sets import BEST, BOUND_ONLY, DOWN, FACES, FIRST, STEPS, on
from tests.checker.writing import at, closed, in_version_3, later, leaf, lp, parameter, rows, valid, weights, wrong

NUMBER = "a number is a string"
valid("an interval of one number in an ordinary LP", OPTIMAL, {"y.cost": (3, "6/2"), "r.lower": (3, 3)}, "0 uncertain")
ONE_NUMBER = {"problem.rows": lp({}, {"r": (None, {"x": (1, 1)}, (9, 9))})["rows"]}
valid("an interval of one number in a least regret", cases_regret.LEAST, ONE_NUMBER)
wrong("an interval of one number as a bound", OPTIMAL, {"x.lower": (0, 0)}, NUMBER)
wrong("an interval as a tolerance", EXACT, {"claim.tolerance": (1, 1)}, NUMBER)
wrong("no tolerance", EXACT, {"claim.tolerance": None}, NUMBER)
valid("a tolerance above 1", EXACT, {"claim.tolerance": 2})
valid("a number that is not in lowest terms", OPTIMAL, {"claim.objective": "016/2", "x.lower": "-0"})

valid("a row named like a variable", OPTIMAL, {"r.name": "x", "evidence": weights({"row-lower x": 1})})
SAME_NAME = {"claim.costs": {}, "evidence.costs": {}, "claim.rows": {}, "evidence.rows": {}, "evidence.duals": at(x=1)}
holds("a priced row named like a variable", SAME_NAME, {"claim.values": {}, "evidence.values": {}, "r.name": "x"})
valid("a row named like a parameter", cases_parameters.COST, {"problem.rows": lp({}, {"p": (None, {}, None)})["rows"]})

TWICE = [cases_robust.SPLIT, cases_robust.RISES, cases_robust.SPLIT, leaf(), cases_robust.FALLS]
valid("a second split that fixes both halves of a pair", cases_robust.TREE, {"evidence": TWICE})
OPEN = [on("lower x"), on("lower x"), {"face": 0}, {"empty": weights()}, FIRST]
wrong("a side both active and not, as empty by itself", FACES, {STEPS: OPEN}, "farkas:")
valid("an unused witness", FACES, {"evidence.witnesses": [DOWN, DOWN]})
wrong("a bound alone with steps for a point", BEST, BOUND_ONLY | {"evidence.robust": [[leaf()]]}, "needs one proof")
valid("a bound alone where no point is robust", BEST, BOUND_ONLY | {"x.cost": (-1, 5)})
valid("a bound short of the point's cost", BEST, {"claim.bound": 0})

WORSE = {"evidence.lower.rival": at(), "claim.lower": -1}
valid("a negative lower end of a regret", cases_regret.REGRET, WORSE, "its regret is at least -1,")
valid("a negative bound on all regrets", cases_regret.LEAST, {"claim.bound": -1})
CASE = cases_regret.UPPER
wrong("two cases without parameters", cases_regret.REGRET, {"evidence.upper": [CASE, CASE]}, "just one case")
wrong("no case without parameters", cases_regret.REGRET, {"evidence.upper": []}, "just one case")
TIE = {"evidence.upper.0.ties": [{"product": "move x", "parameter": "p"}]}
wrong("a tie without parameters", cases_regret.REGRET, TIE, "the list of ties is empty")
wrong("ties that are null", cases_regret.REGRET, {"evidence.upper.0.ties": None}, "the list of ties is empty")

NO_INTEGERS = cases_integers.audit("exact", at(2, x=3), integers=())
valid("an integer audit without integers", NO_INTEGERS, says="0 uncertain coefficients), without integrality")
wrong("integers that are null", NO_INTEGERS, {"problem.integers": None}, "expected a JSON list")
valid("a stated inequality in version 3", in_version_3(cases_regret.SHORT))
valid("parameters in version 3", in_version_3(cases_parameters.FACTOR))
wrong("version 3 without the lists of version 2", OPTIMAL | {"version": 3}, {}, "exactly the keys")

wrong("duals that name a variable", cases_ranging.RANGING, {"evidence.duals": at(x=1)}, "no such row")
wrong("a move that names a row", cases_ranging.RANGING, {f"{R}.upper.move": at(r=1)}, "no such variable")
fails("a row's duals priced without the costs", "does not fit", {f"{R}.upper.duals": at(r=-1)})
holds("a ray that keeps pace with an equation", KINK, {"r.upper": 4})
fails("a ray that outruns an equation", "a side blocks it", KINK, {"r.upper": 4, f"{R}.upper.move": at(y=1)})

# The greatest (p - 1)·x is at 0 for p <= 1.
TURNED = later(
    lp({"x": (0, None, -1)}, sense="max"), "robust", [closed(leaf())], [parameter("p", -3, 1, {"x": 1})], point=at()
)
valid("the slope of a move's cost, times the sense", TURNED)
wrong("the slope of a move's cost, without the sense", TURNED, {"p.range": (-1, 3)}, "leaf:")
# For a negative p, the row p·x >= 0 holds x at 0.
LOWER = lp({"x": (0, None, -1)}, {"r": (0, {}, None)})
HELD = later(LOWER, "robust", [closed(rows(row_r=-1))], [parameter("p", -2, -1, r={"x": 1})], point=at())
valid("the slopes of a row with a lower side, as they are stated", HELD)

# The row has no ends, so its new variable is x - 0.
LOOSE = lp({"x": (1, 1, 0)}, {"r": (None, {}, None)})
POINT = at(x=1, **{"parameter p in r": 1})
SEARCH = cases_sets.search([[leaf()]], [], {"costly": weights()})
SEPARATED = later(LOOSE, "best", SEARCH, [parameter("p", 0, 1, r={"x": 1})], point=POINT, cost=0, bound=0)
valid("a separated row without ends", SEPARATED)
wrong("a separated row without ends, with a slope of 1", SEPARATED, {"claim.point": at(x=1)}, "feasibility: violated")
NAMED = lp({"x": (1, 1, 0), "parameter p in r": (0, 0, 0)})["variables"]
wrong("a variable with a separated name", SEPARATED, {"problem.variables": NAMED}, "duplicate name")
ONE, IDLE, CLASH = (
    *SEPARATED["problem"]["parameters"],
    parameter("parameter p in r", 0, 1),
    parameter("p in r", 0, 1, {"x": 1}),
)
valid(
    "a parameter and an objective with a separated name",
    SEPARATED,
    {"problem.parameters": [ONE, IDLE], "problem.objective": "parameter p in r"},
)
wrong("two separated names that are one", SEPARATED, {"problem.parameters": [ONE, CLASH]}, "duplicate name")
EMPTY_MAP = {"evidence.witnesses.0.realisation.matrix": {"r": {}}}
valid("a witness with an empty map, with a parameter in two lines", cases_parameters.RAY, EMPTY_MAP)
