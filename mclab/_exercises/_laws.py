"""A continuous law for a check, where SciPy has none."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Law:
    cdf: Callable[[Any], Any]
    ppf: Callable[[Any], Any]
