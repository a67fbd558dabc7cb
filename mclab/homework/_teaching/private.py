"""Loading a teacher's own file of exercises."""

import sys
import traceback
import types
from pathlib import Path

import cloudpickle

from mclab.homework._exercise import REGISTER

MODULE = "mclab_private_exercises"


def load_private(path: Path) -> list[str]:
    """Run the file, and return the slugs that it defines."""
    source = path.read_bytes()
    before = dict(REGISTER)
    sys.modules[MODULE] = module = types.ModuleType(MODULE)
    module.__file__ = str(path)
    try:
        exec(compile(source, str(path), "exec"), module.__dict__)
    except Exception as error:
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == str(path)]
        line = frames[-1].lineno if frames else getattr(error, "lineno", 1)
        raise ValueError(f"{path}, line {line}: {type(error).__name__}: {error}") from None
    # A case may hold one of the file's functions, and a student's kernel cannot import it.
    cloudpickle.register_pickle_by_value(module)
    slugs = [slug for slug, each in REGISTER.items() if before.get(slug) is not each]
    if not slugs:
        raise ValueError(f"{path} defines no exercise: decorate a solution with homework.exercise.")
    return slugs
