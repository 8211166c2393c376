"""Lessons, comparisons, and powers of any objects."""

import pickle
import weakref

import numpy as np
import pytest

import kashi


def test_lessons():
    assert kashi.lesson("fermat", 561).result == "probable-prime"
    strong = kashi.lesson("miller-rabin", 561, base=2)
    assert (strong["sequence"], strong["factor"]) == ([263, 166, 67, 1], 33)
    assert "factor" in strong and "factor" not in kashi.lesson("miller-rabin", 13)
    rsa = kashi.lesson("rsa", p=61, q=53, e=17, message=65)
    assert (rsa["d"], rsa["ciphertext"], rsa.result) == (2753, 2790, 65)
    assert kashi.lesson("diffie-hellman", p=23, g=5, a=6, b=15).result == 2
    assert kashi.lesson("curve", 13, curve=(2, 2, 17), point=[5, 1]).result == {"x": 16, "y": 4}
    assert kashi.lesson("fibonacci", np.int8(100), mod=None).result == 354224848179261915075
    assert kashi.lesson("fibonacci", 10**5).result % 1000 == 875


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: kashi.lesson("chess"), ValueError, "one of fermat, "),
        (lambda: kashi.lesson("fermat"), ValueError, "^n: "),
        (lambda: kashi.lesson("rsa", p=57), ValueError, "^p: 57 = 3 × 19"),
        (lambda: kashi.lesson("rsa", m=5), TypeError, "no m; it takes p, q, e, message"),
        (lambda: kashi.lesson("curve", 3, point=5), TypeError, r"\(x, y\)"),
        (lambda: kashi.lesson("fermat", 5, n=7), TypeError, "twice"),
        (lambda: kashi.explain(2, 5).render("text", fragment=True), ValueError, "only latex"),
        (lambda: kashi.power("a", 0, str.__add__), ValueError, "at least 1"),
        (lambda: kashi.power("a", 2**40, str.__add__, method="naive"), ValueError, "million"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_each_report_draws_itself_and_pickles():
    for report in [
        kashi.lesson("curve", 13),
        kashi.lesson("rsa"),
        kashi.compare(191),
        kashi.explain(3, 23, method="window", width=3),
    ]:
        html = report._repr_mimebundle_()["text/html"]
        assert "<svg" in html and "<table" in html and "<script" not in html
        assert "document" not in report.render("latex", fragment=True)
        for copy in [pickle.loads(pickle.dumps(report)), eval(repr(report))]:
            assert (copy, str(copy)) == (report, str(report))


def test_an_explanation_has_its_steps_and_result():
    windows = kashi.explain(-3, 23, method="window", width=2)
    assert windows.result == (-3) ** 23 and windows != kashi.explain(-3, 23, method="window")
    assert [step["exponent"] for step in windows.steps] == [2, 3, 2, 4, 5, 10, 20, 23]
    assert all(step["value"] == (-3) ** sum(step["operands"]) for step in windows.steps)
    assert kashi.explain(7, 20_000).result == 7**20_000


def test_power_takes_the_steps_that_compare_counts():
    for n in [1, 2, 64, 191]:
        for row in kashi.compare(n).methods:
            calls = []
            word = kashi.power(
                "ab", n, lambda a, b, c=calls: c.append(0) or a + b, method=row["method"]
            )
            assert (word, len(calls)) == ("ab" * n, row["total"])
    fibonacci = kashi.power(np.array([[1, 1], [1, 0]], object), 100, np.matmul)
    assert fibonacci[0, 1] == 354224848179261915075


def test_power_lets_go_of_what_it_no_longer_needs():
    class Thing:
        pass

    alive, counts = weakref.WeakSet(), []

    def mul(a, b):
        alive.add(product := Thing())
        counts.append(len(alive))
        return product

    kashi.power(Thing(), 2**200 - 1, mul)
    assert max(counts) == 2
