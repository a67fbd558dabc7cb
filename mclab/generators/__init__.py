"""Pseudo-random generators, bit for bit with their published definitions, and tests of them.

Each has `.raw(n)` for its next integers, `.random(size)` for uniforms and `.jump(k)` to skip
outputs, and can be given as `rng` wherever uniforms are all that is needed. They are here to be
studied: for real work, give an integer seed, and get NumPy's default generator.
"""

from mclab.generators._battery import battery
from mclab.generators._gfsr import GFSR
from mclab.generators._glibc import GlibcRand
from mclab.generators._lcg import LCG, MINSTD, RANDU
from mclab.generators._mersenne import MT19937
from mclab.generators._modulo_two import LFSR, Taus88, WELL512a, Xorshift32
from mclab.generators._mrg import MRG, Combined, MRG32k3a
from mclab.generators._period import full_period
from mclab.generators._spectral import spectral_test

__all__ = [
    "GFSR",
    "LCG",
    "LFSR",
    "MINSTD",
    "MRG",
    "MT19937",
    "RANDU",
    "Combined",
    "GlibcRand",
    "MRG32k3a",
    "Taus88",
    "WELL512a",
    "Xorshift32",
    "battery",
    "full_period",
    "spectral_test",
]
