"""For each exercise, a right answer written another way, and typical wrong ones.

Each module has `ANSWERS = {slug: (right, {words that the message must have: wrong})}`.
"""

from importlib import import_module
from pkgutil import iter_modules

ANSWERS = {
    slug: answers
    for module in iter_modules(__path__)
    for slug, answers in import_module(f"{__name__}.{module.name}").ANSWERS.items()
}
