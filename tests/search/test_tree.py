"""The engine knows nothing of signs: a rule of a few lines makes it solve integer programs."""

import itertools
import math
from dataclasses import dataclass

import pytest
from flint import fmpq
from hypothesis import given

from exactlp.budget import Budget
from exactlp.model.vectors import combination, dot, sparse
from exactlp.search.driver import Driver
from exactlp.search.inequalities import Inequality, Relaxation, Scope
from exactlp.search.node_lp import Infeasible, NodeLP, as_double, node_lp
from exactlp.search.tree import Bound, Node, Tree
from tests.generators import randoms

ONE, MOST = fmpq(1), 4


@dataclass
class Aim:
    cutoff: fmpq | None = None


@dataclass
class IntegerRule:
    lp: NodeLP
    task_size: int

    def restart(self):
        self.lp.restart()

    def visit(self, node, aim, budget):
        scope = node.subproblem
        solution = self.lp.solve(scope, aim.cutoff, budget)
        if not isinstance(solution, Infeasible) and self.fractional(solution) is None:
            solution = self.lp.solve_exactly(scope, budget)
        if isinstance(solution, Infeasible):
            node.fathomed = solution.farkas
            return None
        node.improve(solution.bound)
        if (k := self.fractional(solution)) is None:
            return solution.z
        if not node.within(aim.cutoff):
            floor, source = fmpq(math.floor(as_double(solution.z[k]))), scope.sources
            down = {"upper": scope.upper | {k: Inequality(source, {k: ONE}, floor)}}
            up = {"lower": scope.lower | {k: Inequality(source, {k: -ONE}, -floor - 1)}}
            node.branch(k, *(scope.child(sources=source + 1, **branch) for branch in (down, up)))
        return None

    def fractional(self, solution):
        return next((k for k, z in enumerate(map(as_double, solution.z)) if abs(z - round(z)) > 1e-6), None)


def assert_proves(bound, goal, relaxation, scope):
    rows = {row.source: row for row in (*relaxation.rows, *scope.upper.values(), *scope.lower.values())}
    weights, over = bound.evidence
    covered = combination((weight, rows[source].terms) for source, weight in weights.items())
    assert all(weight >= 0 for weight in weights.values())
    assert all(covered.get(k, 0) >= over * goal.get(k, 0) for k in range(relaxation.columns))
    assert sum(weight * rows[source].rhs for source, weight in weights.items()) <= bound.value * over


@pytest.mark.parametrize("exact_only", [False, True])
@given(rng=randoms)
def test_an_integer_split_finds_the_optimum_with_a_true_bound_at_any_time(exact_only, rng):
    def vector(least):
        return sparse(fmpq(rng.randint(least, 9)) for _ in range(3))

    rows = [Inequality(i, vector(-6), fmpq(rng.randint(-12, 20))) for i in range(3)]
    upper = {k: Inequality(3 + k, {k: ONE}, fmpq(MOST)) for k in range(3)}
    relaxation, budget = Relaxation(3, vector(-5), rows, upper=upper), Budget(exact_only=exact_only)
    points = map(exact, itertools.product(range(MOST + 1), repeat=3))
    truth = max((dot(relaxation.goal, z) for z in points if all(dot(r.terms, z) <= r.rhs for r in rows)), default=None)
    tree, aim = Tree(Node(Scope(6, upper=upper)), rng.choice(["depth first", "best first"])), Aim()
    rule = IntegerRule(node_lp(relaxation, budget), rng.choice([1, 4]))
    for found in Driver(tree, rule, lambda: aim).run(lambda: budget):
        if found and (aim.cutoff is None or dot(relaxation.goal, found) > aim.cutoff):
            aim.cutoff = dot(relaxation.goal, found)
        assert truth is None or truth <= tree.bound
    assert aim.cutoff == truth == tree.bound and tree.is_fathomed == (truth is None) and tree.share_open == 0
    assert tree.nodes == len(list(tree.root.preorder()))
    for node, is_leaf in tree.root.preorder(truth):
        if is_leaf and node.fathomed is not None:
            assert node.fathomed.value < 0
        if is_leaf:
            assert_proves(
                node.fathomed or node.bound, {} if node.fathomed else relaxation.goal, relaxation, node.subproblem
            )


def exact(point):
    return [fmpq(value) for value in point]


@pytest.mark.parametrize(
    ("order", "visits"), [("depth first", "- a aa ab b ba bb"), ("breadth first", "- a b aa ab ba bb")]
)
def test_the_orders(order, visits):
    tree, seen = Tree(Node(""), order), []
    while node := tree.select():
        seen.append(node.subproblem or "-")
        if node.depth < 2:
            node.branch("split", node.subproblem + "a", node.subproblem + "b")
        else:
            node.fathomed = "closed"
    assert " ".join(seen) == visits and tree.is_fathomed


def test_best_first_takes_the_greatest_bound_and_a_pruned_node_still_counts():
    tree = Tree(Node("root"), "best first")
    root = tree.select()
    root.improve(Bound(fmpq(9), None))
    for child, value in zip(root.branch("split", "low", "high", "middle"), (3, 8, 5)):
        child.improve(Bound(fmpq(value), None))
    tree.cutoff = fmpq(5)
    node = tree.select()
    assert (node.subproblem, tree.bound) == ("high", 8)
    node.fathomed = "empty"
    assert (tree.select(), tree.bound) == (None, 5)
    assert [node.subproblem for node, _ in root.preorder(fmpq(9))] == ["root"]
