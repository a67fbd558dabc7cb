"""How the reader's time and memory grow with a file: `python -m tests.benchmarks.reading`."""

from functools import partial

import numpy as np

from mclab import datasets
from tests.benchmarks.peers import peak_bytes, seconds


def main():
    lines = "".join(f"{x:.6f}\n" for x in np.random.default_rng(1).exponential(size=10**5)).encode()
    read = {n: partial(datasets.read, lines * (n // 10**5)) for n in (10**5, 10**6, 10**7)}
    small, large = seconds(read[10**6]), seconds(read[10**7])
    print(f"10⁷ values take {large:.0f} s, which is {large / small:.1f} times as long as 10⁶")
    print(
        f"10⁶ values take {peak_bytes(read[10**6]) / (10 * len(lines)):.1f} times the file's size"
    )


if __name__ == "__main__":
    main()
