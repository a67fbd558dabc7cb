"""When a linear congruential generator has the longest period that its modulus allows."""

import itertools
import math
from dataclasses import dataclass

from mclab._core.display import Displayed
from mclab.generators._lcg import checked_parameters

WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)  # enough for every number below 2⁶⁴


@dataclass(frozen=True, repr=False)
class FullPeriod(Displayed):
    """True if no condition is unmet. `unmet` gives those that are, in words."""

    unmet: tuple[str, ...]

    def __bool__(self) -> bool:
        return not self.unmet

    def _headline(self) -> str:
        return f"no full period: {'; '.join(self.unmet)}" if self.unmet else "full period"


def full_period(a: int, c: int, m: int) -> FullPeriod:
    """Whether x ← (a·x + c) mod m has period m, or m − 1 if c = 0, and if not, why.

    With c ≠ 0 these are Hull and Dobell's three conditions. With c = 0, m must be prime, and a one
    of its primitive roots.

    Examples
    --------
    >>> full_period(16807, 0, 2**31 - 1)
    full period
    >>> full_period(3, 2, 16)
    no full period: c and m share a factor; 4 divides m but not a − 1
    """
    a, c, m = checked_parameters(a, c, m)
    if c:
        faults = {
            "c and m share a factor": math.gcd(c, m) > 1,
            "a prime factor of m does not divide a − 1": any((a - 1) % p for p in prime_factors(m)),
            "4 divides m but not a − 1": m % 4 == 0 and (a - 1) % 4 != 0,
        }
    elif not is_prime(m):
        faults = {"c is 0 and m is not prime": True}
    else:
        short = any(pow(a, (m - 1) // p, m) == 1 for p in prime_factors(m - 1))
        faults = {"a is not a primitive root of m": short}
    return FullPeriod(tuple(words for words, found in faults.items() if found))


def is_prime(n: int) -> bool:
    """Miller and Rabin's test, which these witnesses make exact."""
    if n < 2 or any(n % p == 0 for p in WITNESSES):
        return n in WITNESSES
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    odd = (n - 1) >> twos
    return all(
        pow(p, odd, n) == 1 or any(pow(p, odd << i, n) == n - 1 for i in range(twos))
        for p in WITNESSES
    )


def prime_factors(n: int) -> set[int]:
    if n == 1 or is_prime(n):
        return {n} - {1}
    factor = next((p for p in WITNESSES if n % p == 0), None) or _split(n)
    return prime_factors(factor) | prime_factors(n // factor)


def _split(n: int) -> int:
    """A proper factor, by Pollard's rho method."""
    for shift in itertools.count(1):
        slow = fast = 2
        factor = 1
        while factor == 1:
            slow = (slow * slow + shift) % n
            fast = ((fast * fast + shift) ** 2 + shift) % n
            factor = math.gcd(slow - fast, n)
        if factor < n:
            break
    return factor
