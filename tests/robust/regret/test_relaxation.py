import pytest
from flint import fmpq

import exactlp
from exactlp.budget import Budget
from exactlp.formats.models import read_model
from exactlp.model.uncertainty import parse_width
from exactlp.robust.cone.methods import Optimality
from exactlp.robust.feasibility import Standing
from exactlp.robust.regret.bracket import bracket
from exactlp.robust.regret.case import Case
from exactlp.robust.regret.explorer import Explorer, Task
from exactlp.robust.regret.halves import Halves
from exactlp.robust.regret.system import regret_system

ZERO = fmpq(0)


@pytest.mark.parametrize("exact_only", [False, True])
def test_a_case_without_a_solution_gets_weights_that_close_it(written, exact_only):
    text = "Minimize\n c: [-1, 1] x + y\nSubject To\n r: [1, 2] x + y <= 50\nBounds\n -3 <= x <= 9\n y <= 4\nEnd\n"
    halves = Halves(regret_system(Standing(read_model(written("m.lp", text)), [fmpq(5), fmpq(1)])))
    half = {(halves.name(k), sign): k for k, (_, sign) in enumerate(halves.moves)}
    # x stands at 5. It cannot be negative in the rival without falling.
    case = Case.whole(halves).copy(half["move x", -1], half["rival x", 1])
    visit = Explorer(halves, exact_only).explore(Task(case, ZERO, ZERO), Budget(exact_only=exact_only))
    facts = {fact.position: fact for fact in (*halves.rows, *case.limits.values(), *case.secants.values())}
    weights, over = visit.bound.weights
    assert visit.move is None and sum(w * facts[k].room for k, w in weights.items()) == visit.bound.value * over <= 0
    for k in set(half.values()) - case.zero:
        assert sum(w * facts[i].terms.get(k, 0) for i, w in weights.items()) >= over * halves.gain.get(k, ZERO)


def test_the_cone_takes_over_again_where_no_rival_is_found(certificates, monkeypatch):
    path = certificates / "example2.lp"
    point = [fmpq(x.numerator, x.denominator) for x in exactlp.verify(path).point.values()]
    monkeypatch.setattr(Optimality, "quick", lambda _: None)
    ends, _ = bracket(Standing(read_model(path), point), parse_width("1%", ""), Budget())
    assert ends.upper == 0
