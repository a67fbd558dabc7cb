"""Pseudo-random generators, bit for bit with their published definitions.

Each has `.raw(n)` for its next integers, `.random(size)` for uniforms and `.jump(k)` to skip
outputs, and can be given as `rng` wherever uniforms are all that is needed.
"""

from mclab.generators._glibc import GlibcRand

__all__ = ["GlibcRand"]
