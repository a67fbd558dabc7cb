"""Notebook 16 (descriptive sampling): an open-ended exercise, written as its solution."""

from typing import Any

import numpy as np

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "one-shuffle",
    title="One shuffle for all",
    statement="""
        A descriptive sample, `mclab.sampling.descriptive(n, d)`, has the midpoints
        $(i - \\frac12)/n$ in each column, shuffled independently. Each model below makes an
        exponential input from a column, as $-\\ln(1 - u)$, and reports a mean over $n = 128$ rows.
        The system lasts $\\min(G_1, \\max(G_2, G_3))$, where each $G_j$ is the square of an input;
        its true mean is 7/9. The queue starts empty, and each wait is $\\max(W + V - A, 0)$, where
        $W$ is the previous wait, the service $V$ is 0.8 times one input, and the gap $A$ is
        another.

        Run the system with a descriptive sample in which all three columns share one shuffle, and
        then the queue with no shuffle at all. What does each now estimate? Compute the first answer
        exactly. Would replications, or the notes of `mclab.intervals.mean`, have warned you? Then,
        with independent shuffles, measure the queue's descriptive bias for 32, 128 and 512
        customers: how fast does it decrease?""",
    check=OpenEnded(),
    hints=[
        "If the columns share one order, then the inputs in a row are equal. What is "
        "$\\min(G, \\max(G, G))$? What is the sign of $V - A$?",
        "The mean over a column does not depend on its order. So what can differ between two "
        "replications?",
        "The true mean wait depends on the number of customers. For each size, compare thousands "
        "of descriptive runs with random ones, by `mclab.intervals.difference`.",
    ],
    explanation="""
        With one shuffle the three lifetimes are equal, so the system lasts as long as one part.
        Every run gives $\\frac1n\\sum_i \\ln^2(1 - (i - \\frac12)/n)$, which is 1.962. This is the
        midpoint rule for $\\int_0^1 \\ln^2(1 - u)\\,du = 2$, the mean life of a part, and is far
        from 7/9. With no shuffle, each service in the queue is 0.8 times the gap that follows it,
        so nobody ever waits, and the result is 0. Each input has the intended values, but the
        inputs are no longer independent.

        Replications all agree, so the interval has no width, and misses the true value. The note
        that no variation was seen does warn you. But a correctly computed descriptive mean gets
        that note too. And the note would disappear if the result depended on another random input.
        A comparison with random sampling reveals the fault.

        With independent shuffles, the bias is about −0.34, −0.39 and −0.23 for the three
        sizes. So at first its size does not decrease, though as a share of the wait it falls
        from 20 % to 15 % and 7 %. The values are drawn without replacement, so many long
        services in one part of a run leave fewer for the rest. Long queues are therefore too
        rare. Suppose that a period of long waits has $m$ customers. The bias, as a share of
        the wait, is then roughly proportional to $m/n$. At this load, such a period can last
        for a hundred customers. For much larger $n$, the bias falls like $1/n$: with 2,048
        customers it is about −0.07.""",
)
def one_shuffle() -> None:
    """Print the biases of descriptive sampling when its values are not shuffled independently."""
    rng = np.random.default_rng(1)

    def exponential_quantiles(n: int) -> Any:  # an exponential's descriptive values, in order
        return -np.log(1 - (np.arange(n) + 0.5) / n)

    def mean_wait(services: Any, gaps: Any) -> Any:  # one run in each row
        walk = np.cumsum(0.8 * services - gaps, axis=1)[:, :-1]
        waits = walk - np.minimum(np.minimum.accumulate(walk, axis=1), 0)
        return waits.sum(axis=1) / services.shape[1]  # the first customer waits 0

    in_order = np.tile(exponential_quantiles(128), (30, 1))
    first = second = third = rng.permuted(in_order, axis=1) ** 2
    lifetimes = np.minimum(first, np.maximum(second, third)).mean(axis=1)
    print("system, one shuffle:", mclab.intervals.mean(lifetimes))
    print("queue, no shuffle:", mclab.intervals.mean(mean_wait(in_order, in_order)))
    for n, runs in [(32, 20_000), (128, 20_000), (512, 10_000), (2_048, 5_000)]:
        table = np.broadcast_to(exponential_quantiles(n), (2, 500, n))  # 500 runs at a time
        even = np.ravel([mean_wait(*rng.permuted(table, axis=2)) for _ in range(runs // 500)])
        fair = np.ravel([mean_wait(*rng.exponential(size=table.shape)) for _ in range(runs // 500)])
        bias = mclab.intervals.difference(even, fair, paired=False)
        print(f"{n:,} customers: wait {fair.mean():.2f}, bias {bias}")
        print(f"    which is {bias.estimate / fair.mean():.0%} of the wait")
