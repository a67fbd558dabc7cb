"""A check ends, and says why, whatever the answer does."""

import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from scipy import stats

from mclab import homework  # noqa: F401 (it registers the exercises)
from mclab._checks import resource_limits
from mclab._checks.exercise import find
from mclab._checks.judging import judge
from mclab._checks.probe import observe


def recursive(months, delay):
    return 1 if months < delay else recursive(months - 1, delay) + recursive(months - delay, delay)


def one_draw_a_call(rng, size, service, k):
    while True:
        stats.expon.rvs(size=1000, random_state=rng)


def endless(rng, size, k):
    while True:
        try:
            size += 1
        except Exception:
            continue


def hoarding(rng, size, k):
    kept = []
    while True:
        kept.append(b"x" * 10**5 + bytes(size))


def verdict_on(slug, answer, seconds=0.5):
    return judge(find(slug), partial(observe, answer), secret="", given={}, seconds=seconds)


def in_a_thread(*arguments):
    """Where no alarm can be set, as on Windows."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(verdict_on, *arguments).result()


each_way = pytest.mark.parametrize("check", [verdict_on, in_a_thread])


@each_way
@pytest.mark.parametrize(
    ("slug", "answer", "words"),
    [
        ("slow-rabbits", recursive, ["Too slow, because it calls itself", "months=200"]),
        ("largest-uniform", endless, ["Too slow, because it takes too many", "in `endless`"]),
    ],
)
@pytest.mark.slow
def test_a_slow_answer_is_told_why(check, slug, answer, words):
    verdict = check(slug, answer)
    assert verdict.status == "wrong"
    assert [each for each in words if each not in verdict.message] == []


def test_scipy_is_named_when_the_time_goes_there():
    # The stop falls on the loop's own line one time in a thousand.
    messages = (verdict_on("lindley-wait", one_draw_a_call, 0.1).message for _ in range(5))
    assert any("calls to `scipy.stats`" in message for message in messages)


@each_way
def test_an_answer_that_fills_the_memory_is_stopped(check, monkeypatch):
    monkeypatch.setattr(resource_limits, "LARGEST_GROWTH", 10**8)
    assert "MB of memory" in check("largest-uniform", hoarding, 60).message


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="only an alarm breaks into it")
def test_one_endless_operation_is_stopped():
    def by_formula(a, c, m, seed, k):
        return (a**k * seed + c * (a**k - 1) // (a - 1)) % m

    assert "Too slow" in verdict_on("lcg-jump", by_formula).message


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="there is no alarm to restore")
def test_the_callers_alarm_and_tracer_are_left_as_they_were():
    before = signal.getsignal(signal.SIGALRM), signal.getitimer(signal.ITIMER_REAL), sys.gettrace()
    verdict_on("largest-uniform", endless, 0.1)
    after = signal.getsignal(signal.SIGALRM), signal.getitimer(signal.ITIMER_REAL), sys.gettrace()
    assert after == before
