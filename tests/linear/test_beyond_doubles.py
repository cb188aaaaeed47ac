"""Where HiGHS is of no use, the proposals must still be right, so that the rational simplex has nothing left to do."""

import random
from fractions import Fraction

import pytest
from flint import ctx, fmpq
from hypothesis import given

import exactlp
from exactlp.budget import Budget
from exactlp.formats.models import read_model
from exactlp.linear import ball_simplex, decide, guide
from exactlp.linear.program import LinearProgram
from exactlp.linear.scaling import in_units, natural_exponents
from exactlp.linear.simplex import Simplex
from exactlp.linear.solve import crossed, program_of
from exactlp.linear.vertex import Vertex
from tests.generators import ordinary, randoms
from tests.linear import families

pytestmark = pytest.mark.filterwarnings("ignore::exactlp.InputWarning")  # about sides beyond 1e20


def from_slack(lp):
    return Vertex(lp, lp.slack_basis(), Budget())


def status_and_pivots(lp, proposal):
    simplex = proposal.confirming(Vertex(lp, proposal.basis, Budget()), Budget())
    return simplex.run().status, simplex.pivots


@pytest.mark.parametrize("dense", [0, 2], ids=["tableau", "sparse"])
@given(rng=randoms)
def test_balls_end_where_rationals_would(dense, rng):
    lp = program_of(ordinary(rng, 6, 8))
    if crossed(lp) or not lp.row_lower or not lp.columns:
        return
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ball_simplex, "_DENSE", dense)
        patch.setattr(ball_simplex, "interruptibly", lambda call, _: call())
        proposal = ball_simplex.propose_in_balls(from_slack(lp), natural_exponents(lp), 256, Budget())
    assert status_and_pivots(lp, proposal) == (Simplex(from_slack(lp), Budget()).run().status, 0)


def test_the_precision_rises_until_the_basis_can_be_solved():
    size, precision = 40, ctx.prec
    hilbert = [{i: fmpq(1, i + j + 1) for i in range(size)} for j in range(size)]
    ones, free = [fmpq(1)] * size, [None] * size
    lp = LinearProgram(hilbert, ones, free, free, ones, ones)
    lines = []
    assert sum(decide.decide(lp, Budget(progress=lines.append)).x) == size**2
    assert any("512 bits" in line for line in lines) and ctx.prec == precision


def test_doubles_take_most_pivots_of_a_dense_lp(written, monkeypatch):
    lp = program_of(read_model(written("code.lp", families.code_bound(60, 9))))
    monkeypatch.setattr(ball_simplex, "interruptibly", lambda call, _: call())
    monkeypatch.setattr(ball_simplex._BallSimplex, "_pivot", None)
    assert Vertex(
        lp, ball_simplex.propose_in_balls(from_slack(lp), natural_exponents(lp), 256, Budget())[0], Budget()
    ).optimal


@pytest.mark.parametrize(
    "text",
    [families.code_bound(50, 12, 4), families.reachability(120, 3), families.mixed_magnitudes(60, 90, 25)],
    ids=["code", "reachability", "magnitudes"],
)
def test_no_exact_pivot_is_needed(text, written, monkeypatch):
    monkeypatch.setattr(decide, "_UNAIDED_WORK", 0)
    monkeypatch.setattr(decide, "Simplex", None)
    assert exactlp.solve(written("model.lp", text)).status == "optimal"


def test_the_bound_of_the_golay_code_is_tight(written):
    assert exactlp.solve(written("golay.lp", families.code_bound(23, 7))).objective == 2**12 - 1


def test_units_beyond_the_range_of_doubles_are_scaled_away(written, monkeypatch):
    plain = program_of(read_model(written("plain.lp", families.mixed_magnitudes(70, 90, 1))))
    rng = random.Random(0)
    odd = in_units(plain, [rng.randint(-2000, 2000) for _ in plain.bounds])
    monkeypatch.setattr(decide, "Simplex", None)
    monkeypatch.setattr(ball_simplex, "propose_in_balls", None)
    assert len({sum(c * x for c, x in zip(lp.cost, decide.decide(lp, Budget()).x)) for lp in (plain, odd)}) == 1


def test_infeasibility_is_found_in_any_units(written, monkeypatch):
    plain, rng = program_of(read_model(written("store.lp", families.leaky_store(80, 100)))), random.Random(0)
    monkeypatch.setattr(decide, "Simplex", None)
    monkeypatch.setattr(ball_simplex, "propose_in_balls", None)
    assert (
        decide.decide(in_units(plain, [rng.randint(-200, 200) for _ in plain.bounds]), Budget()).status == "infeasible"
    )


def test_a_slow_presolve_is_given_up(written, monkeypatch):
    monkeypatch.setattr(guide, "_PRESOLVED_FROM", 0)
    monkeypatch.setattr(guide, "_PRESOLVE_SECONDS", 0)
    lp = program_of(read_model(written("store.lp", families.leaky_store(2500, 1000))))
    budget = Budget()
    assert guide.propose(lp, None, budget)[0] == "infeasible" and budget.spent["pivots"] > 0


def test_a_small_model_needs_no_guide(data, monkeypatch):
    monkeypatch.setattr(guide, "propose", None)
    assert exactlp.solve(data / "solutions/bakery.mps").objective == Fraction(2501, 28)
