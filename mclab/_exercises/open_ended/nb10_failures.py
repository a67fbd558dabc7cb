"""Notebook 10 (when intervals fail): an open-ended exercise, written as its solution."""

import numpy as np
from scipy import stats

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "hoeffding-guarantee",
    title="A guarantee for bounded values",
    statement="""
        For $n$ independent values in $[0, 1]$ with mean $\\mu$, Hoeffding's inequality gives
        $\\operatorname{P}(|\\bar X - \\mu| > r) \\le 2e^{-2nr^2}$, with no approximation. Turn
        this inequality into an interval. Compare its coverage and its width with Student's, on
        uniform values and on a rare event. What does the guarantee cost? By the Bahadur–Savage
        theorem, no bounded interval for a mean is valid for every distribution. Why is there no
        contradiction?""",
    check=OpenEnded(),
    hints=[
        "Set the right side equal to $\\alpha$, and solve for $r$. Does $r$ depend on the data?",
        "Try 1,000 values in each study, and an event of probability 0.002. A ratio of widths, "
        "squared, is a ratio of sample sizes.",
        "How much can a very rare value change the mean, if that value is in $[0, 1]$?",
    ],
    explanation="""
        Setting $2e^{-2nr^2} = \\alpha$ gives the interval
        $\\bar X \\pm \\sqrt{\\ln(2/\\alpha)/(2n)}$. At 95 % and with 1,000 values, its
        half-width is 0.043, whatever the data. The interval almost never misses, in either case.

        The guarantee makes the interval wider. On uniform values Student's interval has the
        correct coverage, with a half-width of 0.018. Hoeffding's is 2.4 times as wide, so the
        same precision takes nearly six times the draws. On an event of probability 0.002,
        Student's coverage is only 0.86. Hoeffding's interval keeps its guarantee, but is 17
        times as wide, and contains zero. This interval ignores the variance, so it must be wide
        enough for the largest variance on $[0, 1]$, that of a fair coin.
        For a rare event, `mclab.intervals.proportion` has the same guarantee, and is far narrower.

        The theorem of Bahadur and Savage allows any tail. A value can then be too rare to appear
        in the sample, and large enough to change the mean by any amount. In $[0, 1]$ that is
        impossible: an event of probability $\\varepsilon$ moves the mean by at most
        $\\varepsilon$. So boundedness is an assumption under which their theorem does not apply.
        The bounds must come from the model, since no sample can prove them.""",
)
def hoeffding_guarantee() -> None:
    """Print the widths and coverages of Hoeffding's interval and of the usual one."""
    rng, n, studies = np.random.default_rng(1), 1_000, 4_000
    u = rng.random((studies, n))
    hoeffding = np.sqrt(np.log(2 / 0.05) / (2 * n))
    print(f"{studies:,} studies of {n:,} values")
    for name, x, truth in [("uniform", u, 0.5), ("event of 0.002", u < 0.002, 0.002)]:
        errors = abs(x.mean(axis=1) - truth)
        student = stats.t.ppf(0.975, n - 1) * x.std(axis=1, ddof=1) / np.sqrt(n)
        ratio = hoeffding / student.mean()
        print(f"{name}: {ratio:.1f} times as wide, which costs {ratio**2:.1f} times the draws")
        for method, r in [("Student", student), ("Hoeffding", hoeffding)]:
            covers = mclab.intervals.proportion(np.sum(errors <= r), studies)
            print(f"    {method}: mean half-width {np.mean(r):.4f}, covers {covers}")
