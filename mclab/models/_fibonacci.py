"""Fibonacci's immortal rabbits."""

from mclab._core import arguments


def fibonacci(months: int) -> list[int]:
    """The number of pairs in months 0, 1, …, `months`, from one newborn pair, in exact integers.

    A pair takes a month to grow up and a month to gestate, then has one pair every month.

    Examples
    --------
    >>> fibonacci(12)
    [1, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 233]
    """
    young, adult = 1, 0
    pairs = []
    for _ in range(arguments.whole("months", months, minimum=0) + 1):
        pairs.append(young + adult)
        young, adult = adult, adult + young
    return pairs
