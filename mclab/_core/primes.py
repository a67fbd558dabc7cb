"""Primes and factors of numbers below 2⁶⁴."""

import itertools
import math

WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)  # enough for every number below 2⁶⁴


def is_prime(n: int) -> bool:
    """Whether `n` is prime, by Miller and Rabin's test, which these witnesses make exact."""
    if n < 2 or any(n % p == 0 for p in WITNESSES):
        return n in WITNESSES
    twos = ((n - 1) & (1 - n)).bit_length() - 1  # n − 1 = odd · 2^twos
    odd = (n - 1) >> twos
    return all(
        pow(p, odd, n) == 1 or any(pow(p, odd << i, n) == n - 1 for i in range(twos))
        for p in WITNESSES
    )


def prime_factors(n: int) -> set[int]:
    if n == 1 or is_prime(n):
        return {n} - {1}
    factor = next((p for p in WITNESSES if n % p == 0), None) or _proper_factor(n)
    return prime_factors(factor) | prime_factors(n // factor)


def _proper_factor(n: int) -> int:
    """Return a proper factor of a composite `n`, by Pollard's rho method."""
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
