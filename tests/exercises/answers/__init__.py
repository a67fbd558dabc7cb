"""What each exercise's check is tried on, in a module named like the exercise's own.

`ANSWERS = {slug: (a right answer written another way, {what the message must say: wrong})}`
`SURVIVORS = {slug: {why they pass: [mutants of the solution]}}`

What a message must say is the id of one of the exercise's mistakes, or else a few of its words.
"""

from importlib import import_module
from pkgutil import iter_modules

MODULES = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
ANSWERS = {slug: answers for module in MODULES for slug, answers in module.ANSWERS.items()}
SURVIVORS = {slug: listed for module in MODULES for slug, listed in module.SURVIVORS.items()}
