"""Exercises that check random answers by their behaviour.

Students use `check`, `hint`, `solution` and `exercises`. Teachers write their own with `exercise`
and one kind of check: see docs/teaching.md.

>>> def draw(rng, size, rate):
...     return rng.exponential(1 / rate, size)
>>> check("exponential-inversion", draw).passed  # the right law, but not by inversion
False
"""

from mclab.homework import _course  # noqa: F401 (importing it registers the course's exercises)
from mclab.homework._checks.confidence import Confidence
from mclab.homework._checks.estimator import Estimator
from mclab.homework._checks.exact import Formula, MultipleChoice, Number
from mclab.homework._checks.sampler import Sampler
from mclab.homework._exercise import exercise
from mclab.homework._student import check, exercises, hint, solution
from mclab.homework._verdict import Verdict

__all__ = [
    "Confidence",
    "Estimator",
    "Formula",
    "MultipleChoice",
    "Number",
    "Sampler",
    "Verdict",
    "check",
    "exercise",
    "exercises",
    "hint",
    "solution",
]
