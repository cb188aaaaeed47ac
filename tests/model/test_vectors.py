from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from exactlp.model.rational import from_fraction, to_fraction
from exactlp.model.vectors import combination, dense, dot, inner, sparse, transpose

numbers = st.sampled_from([0, 0, 1, -1]).map(Fraction) | st.fractions() | st.fractions().map(lambda x: x / 3**400)
vectors = st.lists(numbers, min_size=5, max_size=5)


def exact(vector):
    return [from_fraction(value) for value in vector]


@given(vectors, vectors)
def test_every_form_of_the_dot_product_agrees_with_fractions(a, x):
    expected = sum(p * q for p, q in zip(a, x))
    a, x = exact(a), exact(x)
    assert [to_fraction(v) for v in (inner(a, x), dot(sparse(a), x), dot(sparse(a), sparse(x)))] == [expected] * 3


@given(numbers, vectors, numbers, vectors)
def test_a_combination_leaves_zeros_out(s, a, t, b):
    found = combination([(from_fraction(s), sparse(exact(a))), (from_fraction(t), sparse(exact(b)))])
    assert found == sparse(exact([s * p + t * q for p, q in zip(a, b)]))


@given(st.lists(vectors, max_size=4))
def test_transposing(rows):
    columns = transpose([sparse(exact(row)) for row in rows], 5)
    assert [dense(column, len(rows)) for column in columns] == [exact([row[j] for row in rows]) for j in range(5)]
