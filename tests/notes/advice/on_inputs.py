"""The advice on arguments that were not meant, and on values that cancel."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd

from mclab import datasets, paths
from mclab import integration as ig
from mclab import intervals as iv
from tests.notes.advice.following import Advice, note_of, then_printed_interval
from tests.notes.problems import FORWARD, UNIT, N, black_scholes, call, correlation, stock


def wrong_integral(is_corrected):
    def steps(rng):
        def run(mean):
            return ig.control_variate(call(100), UNIT, 2_000, controls=[(stock, mean)], rng=rng)

        found = run(0.97 * FORWARD)
        if note_of(found, "wrong-control-mean"):
            yield found
            found = run(FORWARD) if is_corrected else ig.crude(call(100), UNIT, 2_000, rng=rng)
        yield from then_printed_interval(found)

    return steps


def hundred_times(run, n):
    def steps(rng):
        found = run(rng, n)
        if note_of(found, "no-variation"):
            yield found
            found = run(rng, 100 * n)
        yield from then_printed_interval(found)

    return steps


def line_with_a_kink(x):
    """Its integral over (0, 1) is 0.5005."""
    return x + 1_000 * np.maximum(x - 0.999, 0)


def controlled(rng, n):
    return ig.control_variate(line_with_a_kink, UNIT, n, controls=[(lambda x: x, 0.5)], rng=rng)


def mirrored(rng, n):
    return ig.antithetic(lambda u: np.sin(2 * np.pi * u) + (u > 0.999), UNIT, n, rng=rng)


def cancelling(rng, n):
    x = rng.uniform(0.1, 30, n)
    return iv.difference(np.exp(np.log(x)) + (rng.random(n) < 0.001), x, paired=True)


def correlated(x, y, rng):
    return iv.bootstrap((x, y), correlation, paired=True, resamples=399, rng=rng)


def sorted_column(by_label):
    def steps(rng):
        x, y = map(pd.Series, rng.random((2, 100)).cumsum(0))
        # If position is meant, only the labels are in the wrong order.
        y = y.sort_values() if by_label else y.set_axis(y.index[::-1])
        yield (found := correlated(x, y, rng))
        if note_of(found, "misaligned-labels"):
            yield correlated(x, y.loc[x.index] if by_label else y.to_numpy(), rng)

    return steps


def gaps_in_a_file(rng):
    def run(rows):
        file = "\n".join(["x,y", *map(",".join, rows)]).encode()
        return correlated(*(datasets.read(file, column=name) for name in "xy"), rng)

    rows = [[f"{x:.4f}", f"{y:.4f}"] for x, y in rng.random((100, 2)).cumsum(1)]
    rows[5][0] = rows[90][1] = "NA"
    yield (found := run(rows))
    if note_of(found, "missing-in-pairs"):
        yield run([row for row in rows if "NA" not in row])


def uniforms_as_normals(rng):
    times, points = [0.5, 1], rng.random((100, 2))
    with warnings.catch_warnings(record=True, action="always") as caught:
        found = iv.mean(paths.from_normals(times, points)[:, -1])
    yield replace(found, notes=tuple(each.message.args[0] for each in caught))
    if caught:
        yield iv.mean(paths.from_normals(times, N.ppf(points))[:, -1])


MORE, ROOT_HALF = "100 times as many", 0.5**0.5
ADVICE = [
    Advice(
        "wrong-control-mean",
        "`control_variate`: its mean 3 % off",
        "Correct its integral",
        wrong_integral(True),
        black_scholes(100),
        600,
    ),
    Advice(
        "wrong-control-mean",
        "`control_variate`: the same, left out",
        "do without",
        wrong_integral(False),
        black_scholes(100),
        600,
    ),
    Advice(
        "no-variation",
        "`control_variate`: exact, but for 1 in 1,000",
        MORE,
        hundred_times(controlled, 100),
        0.5005,
        600,
    ),
    Advice(
        "no-variation",
        "`antithetic`: pairs cancel, but for 1 in 1,000",
        MORE,
        hundred_times(mirrored, 100),
        0.001,
    ),
    Advice(
        "no-variation",
        "`difference`: pairs cancel, but for 1 in 1,000",
        MORE,
        hundred_times(cancelling, 100),
        0.001,
    ),
    Advice(
        "misaligned-labels",
        "`bootstrap`: one column sorted",
        r"y\.loc",
        sorted_column(True),
        ROOT_HALF,
        400,
    ),
    Advice(
        "misaligned-labels",
        "`bootstrap`: one column's labels reversed",
        "to_numpy",
        sorted_column(False),
        ROOT_HALF,
        400,
    ),
    Advice(
        "missing-in-pairs",
        "`bootstrap`: a gap in each column",
        "delete those rows",
        gaps_in_a_file,
        ROOT_HALF,
        200,
    ),
    Advice(
        "uniforms-as-normals",
        "`from_normals`: uniform points",
        r"norm\.ppf",
        uniforms_as_normals,
        0,
    ),
]
