"""Notebook 01 (π and replications): open-ended exercises, each written as its worked solution."""

import numpy as np
from scipy import stats

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "splitting-the-darts",
    title="Many short runs, or a few long ones?",
    statement="""
        A dart is a uniform point $(U, V)$ in the unit square, and a hit if $U^2 + V^2 \\le 1$. A
        replication estimates π as 4 times its share of hits, and a study makes Student's 95 %
        interval from its replications.

        You can afford 100,000 darts in all. Split them into 2, 5, 20, 1,000 and 50,000
        replications. For each split, measure the coverage and the mean half-width over a few
        hundred studies. What does the split change, and what stays the same? Which would you
        recommend? Would you say the same for a model that starts far from its usual state, so that
        the first part of each run must be discarded?""",
    check=OpenEnded(),
    hints=[
        "Throw a study's darts once, and cut them into $n$ rows with `.reshape(n, -1)`. Does the "
        "mean of the row means depend on $n$?",
        "In $R = t\\,S/\\sqrt n$, work out how the variance of one replication depends on $n$. "
        "Which factor of $R$ still changes?",
        "If each replication discards its first part, count the work that is left for each split.",
    ],
    explanation="""
        The split does not change the estimate: it is 4 times the share of hits among all the darts,
        however they are grouped. So the real error does not change. The coverage is near 95 % for
        every split. Replications of two darts are far from normal, but there are enough of them for
        the central limit theorem.

        The split changes how well we estimate the standard error. With $n$ replications, $S$ has
        $n - 1$ degrees of freedom, and Student's quantile is large for a small $n$. The mean
        half-width is 0.05 with 2 replications, 0.014 with 5, 0.0107 with 20, and 0.0102 with 1,000
        or more. So take at least 20. For darts, more replications cost nothing extra, and give you
        more values with which to test the assumptions of Student's interval.

        A first part that must be discarded, called a warm-up, changes the advice. Each replication
        repeats the warm-up, which takes most of the budget if the runs are many and short.
        If you shorten the warm-up instead, all the runs have the same bias, which the interval
        does not include. For such a model, make 10 or 20 long runs, or make one very long run and
        use `mclab.intervals.batch_means`.""",
)
def splitting_the_darts() -> None:
    """Print the coverage and width of intervals for π, for several splits of the same darts."""
    rng = np.random.default_rng(1)
    splits, studies = (2, 5, 20, 1_000, 50_000), 500
    errors, s = np.empty(studies), np.empty((len(splits), studies))
    for study in range(studies):
        u, v = rng.random((2, 100_000))
        scores = 4.0 * (u**2 + v**2 <= 1)
        errors[study] = abs(scores.mean() - np.pi)  # the same for every split
        s[:, study] = [scores.reshape(n, -1).mean(axis=1).std(ddof=1) for n in splits]
    for n, deviations in zip(splits, s, strict=True):
        r = stats.t.ppf(0.975, n - 1) * deviations / np.sqrt(n)
        print(f"{n:,} replications cover", mclab.intervals.proportion(np.sum(errors <= r), studies))
        print(f"    mean half-width {mclab.intervals.mean(r)}")


@exercise(
    "study-in-c",
    title="The whole study in C",
    statement="""
        Write a C program that estimates π from $n$ replications of 1,000 darts. It calls `srand(1)`
        once. Each dart takes $u$ and then $v$ as `rand() / (RAND_MAX + 1.0)`, and is a hit if
        $u^2 + v^2 \\le 1$. A replication's result is 4 times its share of hits.

        Print the mean, the half-width $R$ of Student's 95 % interval, and whether `M_PI` is in the
        interval. With ten replications on Linux, you should find 3.171 ± 0.031;
        `mclab.generators.GlibcRand` gives the same stream in Python. C has no Student quantile:
        where will you get yours, for any $n$ that the user asks for?""",
    check=OpenEnded(),
    hints=[
        "Update the mean and the sum of squared deviations after each replication. Then you need "
        "no array.",
        "If you can compute $\\operatorname{P}(|T| \\le t)$, bisection finds the $t$ at which it "
        "is 0.95.",
        "With $\\nu = n - 1$, put $t = \\sqrt\\nu\\tan\\theta$. The density of $\\theta$ is "
        "proportional to $\\cos^{\\nu-1}\\theta$, which you can integrate by parts, or "
        "numerically.",
    ],
    explanation="""
        A table covers only some values of $n$, and the normal quantile is too small for a small
        $n$. You could link a library such as GSL, but the quantile takes only a few lines. With
        $\\nu = n - 1$ and $t = \\sqrt\\nu\\tan\\theta$, the density of $\\theta$ is proportional to
        $\\cos^{\\nu-1}\\theta$. Write $P_\\nu$ for $\\operatorname{P}(|T| \\le t)$ at a fixed
        $\\theta$. Then $P_1 = 2\\theta/\\pi$ and $P_2 = \\sin\\theta$. Integrating by parts gives
        $P_{\\nu+2} = P_\\nu + c_\\nu\\sin\\theta\\cos^\\nu\\theta$, where $c_1 = 2/\\pi$,
        $c_2 = 1/2$ and $c_{\\nu+2} = c_\\nu(\\nu + 1)/(\\nu + 2)$. Bisection on $\\theta$ does the
        rest.

        ```c
        #define _USE_MATH_DEFINES /* for M_PI on Windows */
        #include <math.h>
        #include <stdio.h>
        #include <stdlib.h>

        /* P(|T| <= sqrt(freedom) * tan(angle)), under Student's law. */
        static double central(double angle, int freedom) {
            int odd = freedom % 2;
            double s = sin(angle), c = cos(angle);
            double p = odd ? 2 * angle / M_PI : s;
            double term = odd ? 2 * s * c / M_PI : s * c * c / 2;
            for (int k = odd ? 1 : 2; k < freedom; k += 2) {
                p += term;
                term *= c * c * (k + 1) / (k + 2);
            }
            return p;
        }

        static double student(double level, int freedom) {
            double low = 0, high = M_PI / 2;
            for (int step = 0; step < 50; step++) {
                double middle = (low + high) / 2;
                if (central(middle, freedom) < level) low = middle;
                else high = middle;
            }
            return sqrt(freedom) * tan(high);
        }

        int main(int argc, char **argv) {
            int n = argc > 1 ? atoi(argv[1]) : 10, darts = 1000;
            if (n < 2) {
                fprintf(stderr, "An interval needs at least 2 replications.\\n");
                return 1;
            }
            double mean = 0, squares = 0;
            srand(1);
            for (int i = 1; i <= n; i++) {
                int hits = 0;
                for (int j = 0; j < darts; j++) {
                    double u = rand() / (RAND_MAX + 1.0);
                    double v = rand() / (RAND_MAX + 1.0);
                    hits += u * u + v * v <= 1;
                }
                double x = 4.0 * hits / darts, gap = x - mean;
                mean += gap / i;
                squares += gap * (x - mean); /* the sum of squared deviations so far */
            }
            double t = student(0.95, n - 1), r = t * sqrt(squares / (n - 1) / n);
            printf("n = %d, t = %.4f, mean = %.4f, R = %.4f, M_PI is %s\\n", n, t, mean, r,
                   fabs(mean - M_PI) <= r ? "inside" : "outside");
            return 0;
        }
        ```

        Compile it with `cc pi.c -o pi -lm`, and run `./pi 10`. On Linux it prints the same line as
        the Python function: $t$ is 2.2622, the mean is 3.1712, $R$ is 0.0309, and `M_PI` is inside.
        Other systems have another `rand()`, so there only $t$ will match.""",
)
def study_in_c() -> None:
    """Print the intervals for π that the C program must give."""
    for n in (2, 10, 1_000):
        rand = mclab.generators.GlibcRand(1)  # Linux's rand(), after srand(1)
        darts = rand.random((n, 1_000, 2))
        x = 4 * np.mean(np.sum(darts**2, axis=2) <= 1, axis=1)
        t = stats.t.ppf(0.975, n - 1)
        r = t * x.std(ddof=1) / np.sqrt(n)
        place = "inside" if abs(x.mean() - np.pi) <= r else "outside"
        print(f"n = {n}, t = {t:.4f}, mean = {x.mean():.4f}, R = {r:.4f}, M_PI is {place}")
