import pytest
from flint import fmpq

import exactlp
from exactlp.budget import Budget
from exactlp.formats.models import read_model
from exactlp.model.uncertainty import parse_width
from exactlp.robust.feasibility import Activity
from exactlp.robust.optimality import Optimality
from exactlp.robust.regret.bracket import bracket
from exactlp.robust.regret.part import RegretPart
from exactlp.search.signs.rule import Aim, SignRule
from exactlp.search.tree import Node

ZERO = fmpq(0)


@pytest.mark.parametrize("exact_only", [False, True])
def test_a_node_without_a_solution_gets_weights_that_close_it(written, exact_only):
    text = "Minimize\n c: [-1, 1] x + y\nSubject To\n r: [1, 2] x + y <= 50\nBounds\n -3 <= x <= 9\n y <= 4\nEnd\n"
    part = RegretPart(Activity(read_model(written("m.lp", text)), [fmpq(5), fmpq(1)]))
    system, root = part.system, part.tree.root.subproblem
    half = {(system.name(k), system.move(k)[1]): k for k in range(system.halves)}
    # x stands at 5. It cannot be negative in the rival without falling.
    node = Node(root.child(zero=frozenset({half["move x", -1], half["rival x", 1]})))
    assert SignRule(system, part.relaxation).visit(node, Aim(ZERO, ZERO), Budget(exact_only=exact_only)) is None
    rows = {(row.source, row.sign): row for row in (*system.inequalities, *(cut.inequality for cut in root.cuts))}
    weights, over = node.bound.evidence
    used = [(rows[k, -1], -w) if w < 0 and (k, -1) in rows else (rows[k, 1], w) for k, w in weights.items()]
    assert all(w >= 0 or row.equation for row, w in used)
    assert sum(w * row.rhs for row, w in used) <= node.bound.value * over <= 0
    for k in set(half.values()) - node.subproblem.zero:
        assert sum(w * row.terms.get(k, 0) for row, w in used) >= over * system.gain.get(k, ZERO)


def test_the_cone_takes_over_again_where_no_rival_is_found(certificates, monkeypatch):
    path = certificates / "example2.lp"
    point = [fmpq(x.numerator, x.denominator) for x in exactlp.verify(path).point.values()]
    decide = Optimality.decide
    monkeypatch.setattr(Optimality, "decide", lambda self, method: None if method == "quick" else decide(self, method))
    ends, _ = bracket(Activity(read_model(path), point), parse_width("1%", ""), Budget())
    assert ends.upper == 0
