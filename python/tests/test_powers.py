"""Every power against the built-in."""

import math

import gmpy2
import numpy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kashi

settings.register_profile(
    "seeded", derandomize=True, max_examples=400, deadline=None, database=None
)
settings.load_profile("seeded")

lengths = st.sampled_from([1, 8, 63, 64, 65, 128, 256, 521, 1100])
integers = lengths.flatmap(lambda bits: st.integers(-(2**bits), 2**bits))
naturals = integers.map(abs)


def outcome(function, *arguments):
    try:
        result = function(*arguments)
    except (TypeError, ValueError) as error:
        return type(error)
    return type(result), result


@given(integers, integers, integers)
def test_pow_with_a_modulus(base, exp, mod):
    assert outcome(kashi.pow, base, exp, mod) == outcome(pow, base, exp, mod)


@given(integers, st.integers(0, 70))
def test_pow_without_a_modulus(base, exp):
    assert kashi.pow(base, exp) == kashi.pow(base=base, exp=exp, mod=None) == base**exp


def test_edges():
    edges = [sign * value for value in (0, 1, 2, 2**63, 2**64 - 1, 2**64) for sign in (1, -1)]
    for case in ((a, e, n) for a in edges for e in edges for n in [*edges, 2.0, "3"]):
        assert outcome(kashi.pow, *case) == outcome(pow, *case), case
    assert [kashi.pow(base, 10**30 + 1) for base in (-1, 0, 1)] == [-1, 0, 1]
    assert kashi.pow(-1, 2**64) == 1
    assert kashi.pow(7, 20000) == 7**20000  # Too long to cross as decimal text.
    assert outcome(kashi.pow, 2, -1) is ValueError
    with pytest.raises(OverflowError):
        kashi.pow(2, 10**30)


def test_anything_with_index():
    assert outcome(kashi.pow, numpy.int8(-3), gmpy2.mpz(2**70 + 1), numpy.uint64(1001)) == outcome(
        pow, -3, 2**70 + 1, 1001
    )
    assert kashi.pow_many(numpy.arange(3), numpy.int64(2), gmpy2.mpz(3)) == [0, 1, 1]
    assert kashi.pow_many(numpy.array([5]), True, (n for n in [3])) == [2]


@given(st.lists(st.tuples(integers, naturals, integers.filter(bool)), max_size=20))
def test_pow_many(items):
    columns = [[item[place] for item in items] for place in range(3)]
    assert kashi.pow_many(*columns) == [pow(*item) for item in items]
    assert kashi.pow_many(columns[0], 65537, -(2**521) + 1) == [
        pow(base, 65537, -(2**521) + 1) for base in columns[0]
    ]


def test_pow_many_names_what_is_wrong():
    assert kashi.pow_many(2, 10, 1000) == [24]
    with pytest.raises(ValueError, match="item 1: .*inverse"):
        kashi.pow_many([3, 2], -1, 4)
    with pytest.raises(ValueError, match="differ in length"):
        kashi.pow_many([1, 2], [1], 5)
    for wrong in (b"12", "12", [1.5], 1.5, None):
        assert outcome(kashi.pow_many, wrong, 1, 5) is TypeError


@given(integers, integers, naturals.filter(bool))
def test_a_prepared_modulus(base, exp, n):
    modulus, expected = kashi.Modulus(n), outcome(pow, base, exp, n)
    assert outcome(modulus.pow, base, exp) == expected
    assert outcome(modulus.fixed_base(base).pow, exp) == expected
    terms = [(base, abs(exp)), (exp, abs(base))]
    assert modulus.multi_pow(iter(terms)) == math.prod(pow(*term, n) for term in terms) % n


@given(naturals, naturals, naturals)
def test_pow_secret(base, exp, n):
    modulus, expected = kashi.Modulus(n | 1), pow(base, exp, n | 1)
    assert modulus.pow_secret(base, exp) == expected
    as_bytes = modulus.pow_secret(base, exp.to_bytes(140, "big"))
    assert as_bytes == expected.to_bytes(((n | 1).bit_length() + 7) // 8, "big")
    assert outcome(modulus.pow_secret, base, -1) is ValueError
    assert outcome(kashi.Modulus(2 * n + 2).pow_secret, base, exp) is ValueError
