"""Notebook 18 (long runs of queues): an open-ended exercise, written as its solution."""

from typing import Any

import numpy as np

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "second-machine",
    title="A second machine",
    statement="""
        A ticket machine takes exactly 0.8 minutes for every customer. Customers arrive after
        exponential gaps, at the rate of 1 a minute, and a minute of waiting costs €0.25. Is a
        second machine, serving the same line, worth €40 an hour in the long run? Above what
        arrival rate is it profitable? Keep the load of a single machine below 1.

        Justify your warm-up, put an interval on each net gain, and check your one-machine waits
        against Pollaczek and Khinchine's formula,
        $w = \\lambda\\operatorname{E}[V^2]/(2(1 - \\lambda\\operatorname{E}[V]))$.""",
    check=OpenEnded(),
    hints=[
        "At the rate $\\lambda$, the net gain in an hour is $60\\lambda \\times 0.25$ times the "
        "fall in the mean wait, minus 40.",
        "Draw one table of exponentials of mean 1, and divide it by each rate. Then both desks and "
        "all the rates have common random numbers.",
        "Choose the warm-up for the busiest desk, which approaches its steady state most slowly.",
    ],
    explanation="""
        At the rate of 1 the second machine loses money. The formula gives a mean wait of 1.6
        minutes, which is half the mean wait with exponential services. Even removing all the
        waiting would save only €24 an hour, and the simulated net gain is about −€17. The load
        alone does not decide the question: the variance of the services matters too.

        The net gain rises steeply with demand. It is clearly negative at the rate of 1.06, and
        clearly positive at 1.10, so the machine is profitable above about 1.08. Near that rate
        a simulation can hardly tell which choice is better, but then the wrong choice costs
        little. At a load of 1 or more, one machine has no steady state, and the formula does
        not apply.

        The runs drop 1,000 customers, several times the warm-up that the busiest desk needs,
        and `long_run_mean` gives no note. Its intervals agree with the formula. Since all the
        rates share their random numbers, the estimates' errors are positively correlated, so
        the intervals are not four independent checks.""",
)
def second_machine() -> None:
    """Print the waits and costs of a queue with one machine and with two."""
    unit_gaps = np.random.default_rng(1).exponential(size=(11_000, 200))  # a column for each run

    def simulate_waits(rate: float, machines: int) -> Any:
        arrivals = np.cumsum(unit_gaps / rate, axis=0)
        starts = arrivals.copy()
        for i in range(machines, len(starts)):  # equal services end in the order that they began
            starts[i] = np.maximum(arrivals[i], starts[i - machines] + 0.8)
        return (starts - arrivals).T

    print(f"at the rate of 1, all the waiting costs {60 * 0.25 * 0.8**2 / (2 * 0.2):.0f} an hour")
    warm_up = 1_000
    print(f"each run drops its first {warm_up:,} customers")
    for rate in (1.00, 1.06, 1.08, 1.10):
        one, two = simulate_waits(rate, 1), simulate_waits(rate, 2)
        exact = rate * 0.8**2 / (2 * (1 - rate * 0.8))
        gains = 60 * rate * 0.25 * (one - two) - 40
        print(f"rate {rate:.2f}: exact wait {exact:.3f}")
        print("    simulated:", mclab.intervals.long_run_mean(one, warm_up=warm_up))
        print("    net gain: ", mclab.intervals.long_run_mean(gains, warm_up=warm_up))
