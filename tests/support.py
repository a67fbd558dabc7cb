"""What several test files share."""

import math
import os
import shutil
import subprocess
import tracemalloc
from base64 import b64encode
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

ROOT = Path(__file__).resolve().parents[1]
SIGMAS = 4  # a right result fails one such comparison for 1 seed in 16,000


def margin(p, n):
    """The tolerance for a share of `n` trials whose probability is `p`."""
    return SIGMAS * math.sqrt(p * (1 - p) / n)


def assert_mean_is(values, expected):
    """Along the first axis, to within the standard error."""
    error = np.std(values, axis=0, ddof=1) / math.sqrt(len(values))
    gap = np.abs(np.mean(values, axis=0) - expected)
    np.testing.assert_array_less(gap, SIGMAS * error + 1e-12 * (1 + np.abs(expected)))


def skip_or_fail(why):
    """For a test that lacks a tool: a user skips it, and CI fails."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(why)


def find_program(*names, why):
    """The first of these programs on PATH."""
    for name in filter(None, names):
        if path := shutil.which(name):
            return path
    skip_or_fail(why)


def latin_1(folder):
    """An environment in which text is read and written in a code page, as on Windows."""
    localedef = find_program("localedef", why="no localedef on PATH")
    words = [localedef, "-i", "fr_FR", "-f", "ISO-8859-1", folder / "fr_FR.ISO-8859-1"]
    if subprocess.run(words, capture_output=True).returncode:
        skip_or_fail("no French locale can be made: install the package called locales")
    return {"LOCPATH": str(folder), "LC_ALL": "fr_FR.ISO-8859-1", "PYTHONUTF8": "0"}


def ar(rng, shape, rho):
    """Stationary autoregressions of variance 1, along the last axis."""
    steps = rng.normal(size=shape)
    steps[..., 1:] *= math.sqrt(1 - rho**2)
    return signal.lfilter([1], [1, -rho], steps)


def peak_bytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def as_one_string(content):
    """A notebook's file, as earlier releases of the site's lab downloaded an uploaded one."""
    return b'"' + b64encode(content) + b'"'
