"""The reader beside NumPy and pandas, in one run: `python -m tests.benchmarks.reading`."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from mclab import datasets
from tests.benchmarks.peers import best_times, peak_bytes, seconds

ROWS = 10**6


def compare(title, folder, frame, *, sep=",", decimal=".", gaps=0.0):
    """Each reads the column `x` alone. loadtxt gets a copy with decimal points and no gaps."""
    path, plain = folder / "file.csv", folder / "plain.csv"
    write = partial(pd.DataFrame.to_csv, sep=sep, index=False, float_format="%.6f", na_rep="NA")
    write(frame, plain)
    is_gap = np.random.default_rng(2).random(ROWS) < gaps
    write(frame.assign(x=frame.x.mask(is_gap)), path, decimal=decimal)
    ours, numpy, pandas = best_times(
        partial(datasets.read, path, column="x"),
        partial(np.loadtxt, plain, delimiter=sep, skiprows=1, usecols=frame.columns.get_loc("x")),
        partial(pd.read_csv, path, sep=sep, decimal=decimal, usecols=["x"]),
    )
    print(f"{title}: {ours:.2f} s, {ours / numpy:.1f} × loadtxt, {ours / pandas:.1f} × pandas")


def growth(x):
    lines = "".join(f"{value:.6f}\n" for value in x).encode()
    read, read_more = partial(datasets.read, lines), partial(datasets.read, lines * 10)
    small, large = seconds(read), seconds(read_more)
    print(f"10⁷ values take {large:.1f} s, which is {large / small:.1f} times as long as 10⁶")
    print(f"10⁶ values take {peak_bytes(read) / len(lines):.1f} times the file's size")


def main():
    x, y = np.random.default_rng(1).exponential(size=(2, ROWS))
    frame = pd.DataFrame({"run": np.arange(ROWS), "x": x, "y": y})
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        compare("one column", folder, frame[["x"]])
        compare("three columns", folder, frame)
        compare("semicolons and decimal commas", folder, frame, sep=";", decimal=",")
        compare("the same, 5 % missing", folder, frame, sep=";", decimal=",", gaps=0.05)
    growth(x)


if __name__ == "__main__":
    main()
