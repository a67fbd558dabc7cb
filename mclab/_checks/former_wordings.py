"""Wordings that were released, by which files without ids are recognised. Only add to this.

Earlier releases stored sentences where there are now ids, and some editors drop a notebook's
metadata. No other module compares a text with one of mclab's own sentences.
"""
# ruff: noqa: E501

import re

# The opening words of a verdict, with its status.
FORMER_VERDICTS = {"✓ Right.": "right", "✗ Not yet.": "wrong", "Not attempted.": "not attempted"}

# The headings at which an exercise's part of a notebook ends.
FORMER_HEADINGS = re.compile(r"#+ (Exercise \d+ ·|What to remember|Further reading)")

# Where an exercise starts in a notebook that was exported as a script, which has no metadata.
FORMER_EXERCISE_START = re.compile(r"^(?=#+ Exercise \d+ ·)", re.MULTILINE)

# The two blank cells of an open-ended exercise.
FORMER_BLANKS = {"# Your experiments go here.", "*Your conclusions go here.*"}

# How a line of an open-ended statement points to the worked answer.
FORMER_POINTER = "Run `homework.solution("

# A handout's instructions, a statement, or the cell that works out a student's numbers.
FORMER_HANDOUT_TEXT = re.compile(
    r"Replace each `\.\.\.` with your answer, and|\A(### Exercise \d+ ·|# Run this cell, and)"
)
FORMER_NUMBERS_COMMENT = "# Run this cell, and leave it as it is."

# What an inbox, up to format 3, says of a file that is no notebook.
FORMER_NOT_A_NOTEBOOK = "The file handed in is not a notebook."

# A pattern for an answer key that has no mark.
FORMER_KEY_TITLE = "<title>[^<]*[Aa]nswer key"

# The cell that installs the course.
FORMER_INSTALL_CELL = """\
# Run this cell first. It installs the course, unless this Python already has it.
import importlib.util
import subprocess
import sys

if importlib.util.find_spec("mclab") is None:
    print("Installing the course. This takes about a minute.")
    command = [sys.executable, "-m", "pip", "install", "--quiet", {requirement}]
    pip = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if pip.returncode:
        raise RuntimeError("The course could not be installed. Tell your teacher:\\n" + pip.stderr)
    print("Installed.")"""

# The slug of each exercise that had another title.
FORMER_TITLES = {
    "Mirrored waits": "antithetic-pairs",
    "Too good to be true?": "below-the-bound",
    "The price of a tall brick": "brick-variance",
    "What a chain is worth": "chain-standard-error",
    "The price of a guarantee": "chebyshev-size",
    "Choose the cure": "choose-the-cure",
    "The best of a bad day": "clayton-best-of-many",
    "One, given the other": "clayton-conditional",
    "An interval for any law": "clt-interval",
    "Leave the last step to calculus": "conditional-sum",
    "Where a copula pays": "copula-for-a-ridge",
    "A cousin of RANDU": "count-the-planes",
    "A model with a pull": "euler-with-a-pull",
    "The exponential law by inversion": "exponential-inversion",
    "Which proposal is safe?": "finite-variance",
    "Half a bell, by rejection": "half-normal",
    "A doe's year": "kits-in-a-year",
    "A loaded die": "loaded-die",
    "Stopping on a lucky streak": "lucky-streak",
    "Ten dimensions": "many-dimensions",
    "Find the fault: a basket that is too calm": "mend-the-cholesky",
    "Find the fault: no steadier than before": "mend-the-descriptive-runs",
    "Find the fault: a rule that misbehaves": "mend-the-rule",
    "Find the fault: a gloomy report": "mend-the-total-risk",
    "The whole table of moves": "metropolis-table",
    "Sharing out the points": "neyman-count",
    "Peeking": "peeking-risk",
    "A bound that is met": "poisson-bound",
    "Any power, by inversion": "power-inversion",
    "What a rate is worth": "rate-gain",
    "Time every lamp, or look once?": "reciprocal-of-a-mean",
    "Split R-hat, from scratch": "split-r-hat",
    "The price of a dimension": "step-and-dimension",
    "Beating the mean": "uniform-end",
    "Your warren, step 4: bucks and foxes": "warren-pairs",
    "Where pairs lose": "when-antithetic",
    "What is a series worth?": "worth-of-a-series",
}

# Lines of open-ended statements that today's wording no longer resembles.
FORMER_LINES = {
    "error is the input error, which `mclab.intervals.bootstrap` can measure.",
    "warren,",
    "them?",
    "a cleverer formula win it back?",
    "The busiest desk settles most slowly, so choose the warm-up for that one.",
}

# The ids of the mistakes that are looked for in many exercises.
FORMER_GENERAL_MISTAKES = {
    "Your code has `^`, which in Python is not a power: write `**`.": "any:caret",
    "That is rounded. Return the result with all its digits.": "any:rounded",
    "The values are right, in the opposite order.": "any:reversed",
}

# By slug, the id of each typical mistake that was stored by its sentence.
FORMER_MISTAKES = {
    "more-draws": {
        "That is what `^` gives. In Python it is not a power: write `**`.": "caret-for-power",
        "The bar shrinks like 1/√n, not like 1/n.": "not-squared",
        "The root is on the wrong side: a narrower bar costs more than in proportion.": "root-for-square",
        "Is the ratio upside down? A narrower bar takes more draws.": "inverted-ratio",
    },
    "largest-uniform": {
        "Is it the smallest of the `k` numbers?": "minimum",
        "Is it the average of the `k` numbers?": "average",
        "Does each game draw only one number?": "one-draw",
    },
    "broken-stick": {
        "Are the two cuts put in order before the pieces are measured?": "not-sorted",
        "Is the second cut made in what is left of the stick? Both are uniform on all of it.": "dependent-cuts",
        "Are the cuts compared with `limit`, rather than the pieces between them?": "cuts-for-pieces",
    },
    "pi-half-width": {
        "Did you take n degrees of freedom? There are n − 1.": "degrees-of-freedom",
        "1.96 is the normal quantile, and so few values need Student's.": "normal-quantile",
        "A 95 % interval leaves 2.5 % in each tail, so it takes the 0.975-quantile.": "one-tail",
        "S is the spread of one replication. What is the spread of their mean?": "no-root-n",
    },
    "interval-meaning": {
        "The interval is about the mean. Single replications are spread √n times wider.": "covers-replications",
        "The new mean has an error of its own, on top of this study's.": "covers-new-mean",
        "More replications make the interval narrower, and it misses just as often.": "fewer-misses",
    },
    "student-interval": {
        "`x.std()` divides by n: is `ddof=1` missing?": "divides-by-n",
        "Does the quantile have n degrees of freedom instead of n − 1?": "degrees-of-freedom",
        "Is the quantile taken at `level`? The misses are shared between two tails.": "one-tail",
        "Is S divided by √n?": "no-root-n",
        "That is the normal quantile, and so few values need Student's.": "normal-quantile",
        "Is 1.96 used at every level? The quantile depends on `level` and on n.": "fixed-quantile",
        "Is `level` used? This is always the 95 % interval.": "ignores-level",
    },
    "ball-darts": {
        "That is the chance of a hit. What share of the ball lies in your cube?": "no-volume",
        "Does a hit always score 4? That is right only in two dimensions.": "fixed-score",
        "Are the coordinates squared before they are summed?": "not-squared",
    },
    "smoother-pi": {
        "These are still hits and misses. Replace each by its expected score, given U.": "hit-or-miss",
        "That estimates π/4: a hit scores 4.": "no-factor-four",
        "Is the square root missing?": "no-square-root",
    },
    "digits-earned": {
        "The last four digits of each are noise: another seed would change them all.": "not-rounded",
        "The half-width is rounded well, but the mean has digits far below its own error.": "mean-too-precise",
        "Rounding the mean so far moves it by more than the half-width.": "mean-too-rounded",
    },
    "mend-the-replications": {
        "This still has the fault: what do all the replications have in common?": "fault-remains",
        "That is the share of hits. A replication estimates π.": "no-factor-four",
        "Each replication now has its own U, but one only: all its darts share it.": "shared-uniform",
    },
    "forecast-replications": {
        "Did you use 1.96? Student's quantile is larger, and depends on n′.": "normal-quantile",
        "The precision is relative: the half-width to reach is p times the mean.": "absolute-precision",
        "One short: round up, and take t with n′ − 1 degrees of freedom.": "rounds-down",
    },
    "normality-verdict": {
        "A p-value is computed assuming normality, so it cannot be the chance of normality.": "probability-of-hypothesis",
        "The 5 % is the risk of rejecting a normal distribution, not of accepting another.": "wrong-risk",
        "Not rejected is not proved, and this test says nothing of drift or dependence.": "assumptions-proved",
    },
    "next-batch": {
        "Are the runs already made subtracted from the forecast?": "total-runs",
        "Is the result rounded down?": "rounds-down",
        "When the runs in hand are enough, the answer is 0.": "negative-count",
        "`x.std()` divides by n: is `ddof=1` missing?": "divides-by-n",
    },
    "percentile-bootstrap": {
        "Are the resamples drawn without replacement? They then all have the same mean.": "without-replacement",
        "Are these quantiles of the values? They should be quantiles of the resamples' means.": "quantiles-of-values",
        "Is `1 - level` cut off at each end? The two ends share it.": "one-tail",
        "Is the mean taken along the wrong axis? Each resample has the size of `x`.": "wrong-axis",
        "Does each resample have 200 values? There are 200 of them, each of the size of `x`.": "resample-size",
    },
    "choose-the-cure": {
        "The interval would be narrower, and still too narrow by the same factor.": "more-runs",
        "Shuffling changes neither the mean nor S. It hides the fault from the test.": "shuffles",
        "A histogram forgets the order, so it cannot show dependence.": "trusts-histogram",
    },
    "mend-the-rule": {
        "Both faults are still there.": "fault-remains",
        "One fault is mended. What should it say when all the values are equal?": "equal-values",
        "One fault is mended. What happens when the mean is negative?": "negative-mean",
        "It now refuses a sample of zeros. But a sample of ones shows no variation either.": "only-zeros",
    },
    "doubling-time": {
        "Growth is exponential, not linear: count the doublings with a logarithm.": "linear-growth",
        "That is the time to grow by a factor e. A factor ln 2 is missing.": "natural-logarithm",
        "That is the monthly growth factor. How many such months make a factor 2?": "growth-factor",
        "The ratio is upside down: that is the number of doublings in a month.": "inverted-ratio",
    },
    "slow-rabbits": {
        "That is the month before: the first pair is born in month 0.": "one-too-early",
        "That is the month after: the first pair is born in month 0.": "one-too-late",
        "Is `delay` used? These are Fibonacci's numbers.": "ignores-delay",
        "NumPy's integers have wrapped round at 2⁶³. Count in Python integers.": "overflow",
    },
    "kits-in-a-year": {
        "Do all of a doe's litters have the same size? Draw one size for each litter.": "shared-draw",
        "`rng.integers(3, 12)` never gives 12: its upper end is left out.": "excludes-upper-end",
        "`odds[0]` is the chance of one litter, not of none.": "counts-from-zero",
    },
    "family-line": {
        "Does one draw stand for a whole generation? Each daughter has a fate of her own.": "shared-draw",
        "Is it one generation short?": "one-too-early",
        "Is it reporting the families that survive?": "complement",
    },
    "warren-survivors": {
        "That is the survival over all three months, and not over one.": "three-months",
        "Chances of surviving multiply from month to month. Risks do not add up.": "adds-risks",
        "It is the chance of surviving, and not of dying, that has the cube root.": "root-of-mortality",
    },
    "warren-births": {
        "Do all of a warren's litters have the same size? Each has its own.": "shared-draw",
        "Every litter has the mean size here, which leaves out a source of chance.": "mean-for-draw",
        "Does every doe have a litter? Only one in three does.": "all-breed",
    },
    "warren-does": {
        "Are all the kits counted? Only half are female.": "counts-males",
        "That is the count a month later. Check the number of turns of your loop.": "one-too-late",
        "Do the new adults breed in the month in which they grow up? The births come first.": "births-last",
        "The young spend only two months as young. There are three ages.": "two-ages",
        "The young reach adulthood in their first month. Update the oldest first, so that no count is used after it has been replaced.": "youngest-first",
    },
    "warren-pairs": {
        "Do the does breed when their own warren has no buck?": "ignores-males",
        "That counts couples. One buck is enough for all the does.": "counts-couples",
        "That is one sex only. Return the does and the bucks together.": "one-sex",
    },
    "brick-variance": {
        "That is the variance of the mean. The standard error is its square root.": "no-square-root",
        "That is the standard deviation of one score. The estimate is the mean of many.": "no-root-n",
        "The brick's volume is its height times the box's area.": "no-area",
        "That is the error of the share of hits. The estimate is that share times the volume.": "no-volume",
    },
    "crude-integral": {
        "Is the area missing? The mean of the function is not yet its integral.": "no-area",
        "The second side runs from 1 to b, so the area is a(b − 1).": "wrong-area",
    },
    "power-inversion": {
        "Integrating xᵃ gives the power a + 1.": "wrong-power",
        "The 12 and the 4 belong to a = 1. Work them out again for any a.": "fixed-constants",
        "Stretching draws from [0, 1] gives a density in (x − 2)ᵃ, not in xᵃ.": "shifted-density",
    },
    "own-proposal": {
        "These are values of f at uniform points. Draw more points where f is large.": "crude-sampling",
        "Is your density 2x? Near 0 it falls faster than f does, so the weights there are large.": "linear-density",
        "Does your density integrate to 1?": "not-normalised",
        "Are the points drawn from p? They seem to be uniform.": "uniform-points",
        "Is the ratio upside down? A weight is f/p.": "inverted-ratio",
    },
    "gain-from-two-reports": {
        "That would be right for equal numbers of draws. B had more.": "ignores-sizes",
        "That is the ratio of the standard deviations. The gain compares variances.": "standard-deviation",
        "That is the gain of A over B. Put A's variance on top.": "inverted-ratio",
        "Are the half-widths squared? A variance per draw is proportional to nR².": "not-squared",
        "Did you divide by n? The variance per draw is n times that of the mean.": "exchanged-sizes",
    },
    "two-step-weights": {
        "Is the width missing? A density is a chance divided by a width.": "no-width",
        "Does the low step's density allow for its width? It is the chance divided by the width.": "density-without-width",
        "That is the mean of the squared weight. Subtract the square of its mean.": "second-moment",
        "That is the standard deviation. The variance is its square.": "standard-deviation",
        "Are the two chances exchanged? The one that is given belongs to the high step.": "exchanged-probabilities",
    },
    "mend-the-proposal": {
        "This still has the fault: does the density integrate to 1 over [0, b]?": "fault-remains",
        "A factor of b is right for uniform points. What is the integral of 3x² over [0, b]?": "wrong-constant",
        "Is the constant on the wrong side? It divides the density, so it multiplies the weight.": "inverted-constant",
        "This is crude sampling, which has the right mean. Keep the colleague's proposal.": "crude-sampling",
        "The points now stay in [0, 1], so this is the integral up to 1, whatever b is.": "unit-interval",
    },
    "choose-the-proposal": {
        "That has the right mean, but its weights run from 0 to e. Another's are flatter.": "crude-sampling",
        "No point ever falls below ½, so that part of the integral is lost.": "misses-region",
        "Near 0 this density falls much faster than f does. What happens to f/p there?": "infinite-variance",
    },
    "theta-from-tau": {
        "That assumes independence.": "assumes-independence",
        "Is τ being used as θ?": "tau-for-theta",
        "That is the chance of one given the other. The question is about both.": "conditional-probability",
        "That is a percentage. Give the probability itself, between 0 and 1.": "percentage",
    },
    "finite-variance": {
        "That makes the estimator unbiased, and says nothing of its variance.": "only-unbiased",
        "Bounded weights are enough, but they are not necessary.": "needs-bounded-weights",
        "Is f squared in your integral of f²/p?": "not-squared",
    },
    "clayton-conditional": {
        "Is the result flipped? Return 1 − V.": "result-not-flipped",
        "Is `x` flipped? The condition is U = 1 − x.": "condition-not-flipped",
        "Is `x` used? U is given, so only V is drawn.": "ignores-condition",
        "This is Clayton's copula itself, not its survival form.": "nothing-flipped",
    },
    "defensive-weights": {
        "Is each point divided by the density that it came from? Use the mixture's for all.": "component-density",
        "Are the two shares exchanged? `alpha` is the share of uniform points.": "exchanged-probabilities",
        "Is the coin the wrong way round? A point is uniform with the chance `alpha`.": "wrong-component",
        "Is `alpha` halved? On [0, 1] the uniform density is 1, not ½.": "halved-density",
        "Is the ratio upside down? A weight is f over the density.": "inverted-ratio",
    },
    "kendall-from-scratch": {
        "That is the share that agree. Subtract the share that disagree.": "only-agreements",
        "Is each point also compared with itself? Only two different points count.": "self-pairs",
        "That is half of τ. There are n(n − 1)/2 ways to choose two points.": "halved",
        "That is twice τ. Is each choice of two points counted in both orders?": "doubled",
        "That is the ordinary correlation, which uses the values. τ uses only their order.": "ordinary-correlation",
    },
    "mend-the-copula-weights": {
        "This still has the fault: at which point is the copula's density taken?": "fault-remains",
        "Is the copula's density missing? The points are dependent, so p needs it.": "no-copula",
        "Are the marginal densities missing? p is the copula's density times both.": "no-marginals",
    },
    "tame-the-weights": {
        "The estimate improves slowly, but the variance is still infinite at any n.": "more-runs",
        "Those weights carry the part of the integral near the edge. Without them it is lost.": "drops-large-weights",
        "The narrowest interval comes from a run that met no large weight, and is too low.": "selects-run",
    },
    "full-period": {
        "4 divides m, so it must divide a − 1 too.": "factor-four",
        "c and m share the factor 5.": "common-factor",
        "5 divides m, so it must divide a − 1 too.": "prime-factor",
    },
    "lcg-stream": {
        "The list starts after the seed.": "includes-seed",
        "These are the uniforms. Return the states themselves.": "uniforms-for-states",
        "NumPy's integers have wrapped round at 2⁶⁴. Use Python's own.": "overflow",
    },
    "lcg-jump": {
        "Is the increment `c` left out?": "no-increment",
        "The increment is multiplied by the later steps too: it does not just add up to k·c.": "adds-increments",
        "The geometric series is right, but you cannot divide by a − 1 after reducing mod m.": "divides-after-modulo",
        "Is `a` squared before the new `c` is made? That needs the old `a`.": "update-order",
    },
    "cycle-time": {
        "That uses the whole period.": "whole-period",
        "That is the number of uniforms, not of replications.": "counts-uniforms",
        "Take the square root of the period first, and divide afterwards.": "root-of-ratio",
    },
    "count-the-planes": {
        "That is RANDU's own count. The coefficients change with the multiplier.": "original-multiplier",
        "Did you count one of the two limits? No uniform is 0 or 1, so neither is reached.": "includes-one-limit",
        "Did you count both limits? No uniform is 0 or 1, so neither is reached.": "includes-both-limits",
    },
    "read-the-p-values": {
        "One p-value in twenty is below 0.05 by chance, and the other seeds do not repeat it.": "one-small-value",
        "These are on the low side, but a sound generator gives such a row quite often.": "low-values",
        "One p-value of 0.97 is as ordinary as one of 0.03, and the others are well spread.": "one-large-value",
    },
    "mend-the-jumps": {
        "This still has the fault: how many uniforms does one run use?": "fault-remains",
        "The jumps have the right length, but the first run should start from `seed` itself.": "skips-seed",
        "These runs do not overlap, but each skips a number. A seed is not itself an output.": "jump-too-long",
    },
    "exponential-inversion": {
        "Is `rate` being used as a scale? The mean is 1/rate.": "rate-as-mean",
        "Is the minus sign missing? The logarithm of a uniform is negative.": "wrong-sign",
        "Is `rate` used at all?": "ignores-rate",
        "Is F applied to the uniform, rather than its inverse?": "not-inverted",
        "Is the logarithm in base 10? Use `np.log`.": "decimal-logarithm",
    },
    "rejection-cost": {
        "That is the chance of exactly that many trials.": "exactly",
        "That is the chance of at least that many trials.": "at-least",
        "That is the chance of needing no more than that many.": "complement",
        "That is a percentage. Give the probability itself, between 0 and 1.": "percentage",
    },
    "loaded-die": {
        "The faces start at 1.": "counts-from-zero",
        "Is `p` itself searched? The heights of the staircase are its running totals.": "not-cumulative",
        "Is `p` used? This die is fair.": "equal-probabilities",
    },
    "two-speeds": {
        "A mixture picks one component. It does not average their draws.": "averages-components",
        "Does one uniform both pick the rate and give the duration?": "shared-uniform",
        "Are the two kinds swapped? The rate is `fast` with probability `p`.": "exchanged-probabilities",
        "Are the rates being used as means? The mean is 1/rate.": "rate-as-mean",
    },
    "half-normal": {
        "Is the test f(Y) alone? It must be divided by M·g(Y).": "ignores-proposal",
        "Is M left out? Where f/g is above 1, the top of f is cut off.": "no-constant",
    },
    "mend-the-rejection": {
        "This still has the fault: how high does f go, and how high do the trials go?": "fault-remains",
        "Is M always 1.5? That is the peak for k = 1, and the peak grows with k.": "first-peak-only",
        "The ceiling clears the peak for k = 1, but the peak grows with k.": "low-constant",
        "Is M on the wrong side of the test? It multiplies the height, and not the density.": "inverted-constant",
        "Every trial is kept, so these are the uniform proposals themselves.": "accepts-all",
    },
    "choose-the-sampler": {
        "That adds variables, where f adds densities. The mean is right, but no more.": "averages-components",
        "The weights are the areas under the two terms, and not their coefficients.": "coefficients-for-weights",
        "This proposal's tail falls faster than that of f, so f/g passes 10, and any other M.": "light-tail",
    },
    "days-of-computing": {
        "That makes the half-width 10⁻⁶.": "half-width",
        "That is in seconds.": "seconds",
        "That is in minutes.": "minutes",
        "That takes z as 2. Three digits need the quantile itself, 1.96.": "rounded-quantile",
    },
    "known-mean": {
        "The n − 1 makes up for using the sample's own mean, which is not used here.": "needless-correction",
        "That would make the estimate too small on average.": "divisor-too-large",
    },
    "clt-interval": {
        "Is S divided by √n?": "no-root-n",
        "Is S divided by n, where √n belongs?": "n-for-root",
        "Is the quantile taken at `level`? The misses are shared between two tails.": "one-tail",
        "Is 1.96 used at every level?": "fixed-quantile",
        "Is the variance used where S belongs?": "no-square-root",
        "Is the mean used where S belongs? They agree only for exponential values.": "mean-for-deviation",
        "Is n always 400? It must be `len(x)`.": "fixed-size",
    },
    "buffon-needle": {
        "Is the sine drawn uniformly? It is the angle that is uniform.": "uniform-sine",
        "About half of the crossings are missed. Is the angle in radians? Can its sine or cosine go negative, and need `abs`? Or is a factor 2 astray? The nearest line is at most ½ away.": "halved",
        "Does the angle run only from 0 to 1? A right angle is π/2 radians.": "angle-range",
        "The needles behave as if they were twice as long. Each half reaches only half the length from the centre.": "doubled",
    },
    "mend-the-double-integral": {
        "This still has the fault: where in the rectangle do the points lie?": "fault-remains",
        "That is the mean height of xy. The integral is that times the rectangle's area.": "no-area",
        "Scaling mends the mean for this one integrand, but the points are still on a line.": "only-rescaled",
    },
    "two-studies-averaged": {
        "That is for the average of all the draws. She gives each study the same weight.": "pools-draws",
        "Did you average the standard errors? It is the variances that add.": "adds-standard-errors",
        "Dividing a variable by 2 divides its variance by 4, not by 2.": "factor-not-squared",
        "That is for the sum of the two averages. She then divides it by 2.": "sum-for-mean",
        "That is the variance. The standard error is its square root.": "no-square-root",
    },
    "grid-or-random-points": {
        "Count its points: there are 10¹², far beyond the budget.": "fine-grid",
        "You can afford its 531,441 points, but it gives no error bar, and three points along an axis may be far too few.": "coarse-grid",
        "Ten times the points divide the error bar by √10, which leaves about ± 0.006.": "not-squared",
        "The dimension acts only on σ, which the trial has measured. The rate is still 1/√n.": "rate-by-dimension",
    },
    "shrunken-mean-error": {
        "The bias is the estimator's mean minus the truth, with its sign.": "wrong-sign",
        "That is the variance alone. The MSE adds the squared bias.": "ignores-bias",
        "A factor c multiplies the variance by c², not by c.": "factor-not-squared",
        "The factor c changes the variance too.": "variance-not-scaled",
        "The variance of a mean is that of one value, divided by n.": "ignores-n",
    },
    "efficiency-ratio": {
        "Is B's bias left out?": "ignores-bias",
        "The bias enters the MSE squared.": "bias-not-squared",
        "Is the time left out?": "ignores-cost",
        "The ratio is upside down: that is A's efficiency over B's.": "inverted-ratio",
    },
    "best-inner-count": {
        "Is the square root missing?": "no-square-root",
        "That only balances the two variances, and ignores the cost.": "ignores-cost",
        "The ratio is upside down: the more the fields vary, the more of them you need.": "inverted-ratio",
    },
    "variance-interval": {
        "The ends are exchanged: the larger quantile gives the lower end.": "exchanged-ends",
        "There are n − 1 degrees of freedom, not n.": "degrees-of-freedom",
        "`x.var()` divides by n: is `ddof=1` missing?": "divides-by-n",
        "Is the whole of 1 − `level` cut off at each end? The two tails share it.": "one-tail",
        "That is the 95 % interval, whatever `level` is.": "ignores-level",
        "That is the interval for the standard deviation. Its square is the variance.": "standard-deviation",
    },
    "lindley-wait": {
        "That is the next customer: the first one waits 0.": "one-too-late",
        "`service` is a mean, not a rate.": "mean-as-rate",
        "Is the maximum taken only at the end? No customer's wait can be negative.": "maximum-at-end",
        "Are V and A drawn only once, before the loop? Each customer needs new ones.": "shared-draw",
    },
    "mend-the-queue-interval": {
        "This still has the fault: is each wait a replication of its own?": "fault-remains",
        "Those are the columns' means, which are dependent too. A day is a row.": "wrong-axis",
        "n now counts the days, but S is still that of single waits, not of the days' means.": "spread-of-values",
        "S is now that of the days' means, but n still counts the customers.": "counts-all-values",
        "The degrees of freedom are one fewer than the days.": "degrees-of-freedom",
        "The days are now the replications, but `std()` divides by n: is `ddof=1` missing?": "divides-by-n",
    },
    "stopwatch-or-computer": {
        "± 0.3 is about the fitted model's answer, not about the real clinic's.": "ignores-input-error",
        "That halves the ± 0.3, and leaves the fitted model as wrong as it was.": "more-runs",
        "More resamples place the bootstrap's ends more exactly, but no closer together.": "more-resamples",
    },
    "delta-for-a-volume": {
        "That is the side's standard error. Multiply it by the slope of g.": "no-derivative",
        "S is the spread of one measurement, not of their mean.": "no-root-n",
        "The factor is the slope g′, not g itself.": "function-for-derivative",
        "That is the half-width of a 95 % interval. The standard error has no 1.96.": "half-width",
    },
    "tests-needed": {
        "A single bound puts all of α on one side.": "two-tails",
        "Round up.": "rounds-down",
        "The rule of three is only for 95 %, and is not exact. Go back to (1 − p)ⁿ = α.": "rule-of-three",
        "That takes ln(1 − p) to be −p, which is close, but not exact.": "approximate-logarithm",
    },
    "berry-esseen-size": {
        "A rarer event is more skewed.": "same-size",
        "Both n and p are under the square root.": "not-squared",
        "Only the expected number of events has to stay the same.": "squared",
    },
    "poisson-upper": {
        "Is the inequality strict? The observed count belongs to the tail.": "strict-inequality",
        "A single bound uses all of `alpha`.": "two-tails",
    },
    "wald-coverage": {
        "That is Wilson's coverage. Wald's standard error uses the estimate p̂, not the true p.": "wilson-interval",
        "The counts are not equally likely: weigh each by its probability.": "equal-probabilities",
        "That is a percentage. Give the probability itself, between 0 and 1.": "percentage",
    },
    "mend-the-coverage-study": {
        "This still has the fault: in how many ways can an interval miss?": "fault-remains",
        "Now only the intervals that are too low count as misses. Both kinds must.": "other-side-only",
        "That is the share that miss, not the share that hold the truth.": "complement",
        "The quantile was right as it stood. Look at the last line instead.": "fault-remains-wrong-quantile",
    },
    "wilson-ends": {
        "That is Wald's interval, which puts k/n in the standard error in place of p.": "wald-interval",
        "Is the quantile taken at `level`? The misses are shared between two tails.": "one-tail",
        "Is `level` used? This is always the 95 % interval.": "ignores-level",
        "Is 1.96 used at every level? The quantile depends on `level`.": "fixed-quantile",
        "The width is right, but Wilson's interval is not centred on k/n.": "wrong-centre",
    },
    "flood-never-drawn": {
        "A note sees only what is in the sample, and no flood is.": "trusts-no-note",
        "Every resample is made of the same years, and none of them has a flood.": "bootstrap",
        "That widens ± 0.2 to about ± 0.3. How much do floods add to the mean?": "higher-level",
    },
    "worst-case-trials": {
        "That is enough for any p at all. You know more, and so need fewer.": "ignores-bound",
        "Did you take p for the variance? It is p(1 − p).": "mean-for-variance",
        "That makes the standard error equal to r. The half-width is 1.96 standard errors.": "no-quantile",
        "p(1 − p) is σ² already. Did you square it again?": "squared-variance",
    },
    "stein-size": {
        "1.96 ignores the noise in S₀.": "normal-quantile",
        "That is the second stage alone. The pilot counts too.": "second-stage-only",
        "Does t have n₀ degrees of freedom? The pilot gives n₀ − 1.": "degrees-of-freedom",
        "That takes t for the final N, as `sample_size` does. Stein's t is the pilot's.": "final-quantile",
        "Round up.": "rounds-down",
    },
    "stopping-bias": {
        "That is so for draws that are skewed to the right.": "wrong-sign",
        "That needs a fixed n, or a symmetric distribution.": "ignores-bias",
    },
    "first-stop": {
        "Is the pilot ignored?": "ignores-pilot",
        "That is an index. The number of values is one more.": "counts-from-zero",
        "`x.std()` divides by n: is `ddof=1` missing?": "divides-by-n",
        "Does the quantile have n degrees of freedom instead of n − 1?": "degrees-of-freedom",
        "Does the search start one too late? The rule may stop at the pilot itself.": "starts-after-pilot",
        "Is that a column of `running`? Column 0 is for n = 2.": "column-index",
        "That is the normal quantile, and the rule uses Student's.": "normal-quantile",
    },
    "until-successes": {
        "That is k/N, which is too high because the run always ends on an event.": "not-corrected",
        "The last trial is an event: leave it out of k too.": "only-trials-corrected",
        "Leave the last trial out of N too.": "only-events-corrected",
    },
    "mend-the-rare-forecast": {
        "This still has the fault: of which chance is `r` a share?": "fault-remains",
        "That takes `precision` for the half-width itself. It is a share of the chance to fail.": "absolute-precision",
        "That is the number of failures to wait for. How many trials does it take to see them?": "counts-events",
    },
    "choose-the-stopping-rule": {
        "Stein's guarantee is for normal draws. Most of these pilots hold no huge claim.": "assumes-normality",
        "Draws are cheap here, and the rule is apt to stop before the first huge claim.": "stops-early",
        "The first to stop has the luckiest S, so this makes the bias worse.": "selects-run",
    },
    "quantile-exceeded": {
        "That is the chance of exceeding the true quantile. Count the gaps above its estimate.": "true-quantile",
        "That is the share of the sample above it. A new value has n + 1 gaps to fall in.": "sample-share",
        "Is nq rounded down? The rank is nq rounded up.": "rounds-down",
        "Is one gap left out? There is one above the largest value too.": "omits-top-gap",
        "The number of gaps above it is right. How many gaps are there in all?": "too-few-gaps",
        "That is the chance of falling below it.": "complement",
    },
    "scenarios-needed": {
        "A single bound puts all of α on one side.": "two-tails",
        "With 1/(1 − q) losses, the largest is below the quantile a third of the time.": "ignores-level",
        "Round up.": "rounds-down",
    },
    "quantile-ranks": {
        "With k values below the quantile, the k-th is below it too.": "upper-rank",
        "Both ends are one rank too high: the number of values below the quantile may be j, and may not be k.": "both-ranks",
        "That leaves out B = j, which is no miss. `cdf(j)` counts j itself.": "lower-rank",
        "That is a percentage. Give the probability itself, between 0 and 1.": "percentage",
    },
    "shortfall": {
        "Is m truncated? `100 * 0.29` is just below 29, so round it.": "count-rounded-down",
        "`np.quantile` interpolates between two losses. Take the order statistic.": "interpolates",
        "The value at risk is not one of the m worst, so leave it out of their mean.": "includes-quantile",
        "Is m rounded up? `100 * 0.07` is just above 7, so use `round`.": "count-rounded-up",
        "Is the rank truncated? `100 * (1 - 0.34)` is just below 66, so use `round`.": "rank-rounded-down",
        "The formula is right, but in floats `100 * (1 - 0.41)` is just above 59. Use `round`.": "rank-rounded-up",
    },
    "mend-the-total-risk": {
        "This still adds up each asset's own bad day, as if they all fell on one date.": "fault-remains",
        "That pools single assets' losses. On each day, the portfolio loses their sum.": "pools-assets",
        "That is for the mean of the assets' losses. The portfolio loses their sum.": "mean-for-sum",
        "That totals each asset over all the days. A day is a row, so add with `axis=1`.": "wrong-axis",
        "That is the p-quantile, a very good day. Large losses are at 1 − p.": "wrong-tail",
    },
    "shifted-tail": {
        "Are the points weighted?": "no-weights",
        "Is every point scored? One that is not above `c` must score 0.": "no-indicator",
        "Is the constant c²/2 missing from the weight?": "no-constant",
        "That is crude sampling, which sees next to nothing of a far tail. Centre the points on `c`.": "crude-sampling",
        "Is the ratio upside down? The standard density goes on top.": "inverted-ratio",
    },
    "chebyshev-size": {
        "That is the normal approximation, which guarantees nothing.": "normal-quantile",
        "Is the standard deviation squared? The inequality takes the variance.": "not-squared",
        "The inequality already counts both sides.": "two-tails",
        "Is the confidence used where the risk belongs? The inequality bounds the chance of a miss.": "level-for-risk",
        "That is 100 times too few. Is the risk in your formula, as a fraction and not a percentage?": "risk-as-percentage",
    },
    "poisson-bound": {
        "That is the information. The bound is its inverse.": "not-inverted",
        "That is the bound for an exponential rate. Did you take the expectation of X/λ²?": "no-expectation",
    },
    "without-replacement": {
        "That samples with replacement: the same person can be asked twice.": "with-replacement",
        "Is the chance still out of all the `people`? Fewer are left after each question.": "fixed-population",
        "Is one person too few asked?": "one-too-few",
    },
    "uniform-end": {
        "The maximum alone is always too low.": "not-corrected",
        "That is twice the mean. Which single value says the most about the upper end?": "twice-the-mean",
    },
    "draws-for-a-rare-failure": {
        "That makes one standard error so small. A 95 % half-width is 1.96 of them.": "no-quantile",
        "That is the number of failures that you must see. How many missions does each take?": "counts-events",
        "Is 1.96 squared too? Solving for n squares both it and the precision.": "quantile-not-squared",
        "Did you round 1.96 up to 2? That shows in three digits.": "rounded-quantile",
    },
    "mend-the-rare-batches": {
        "This still has the fault: which batches does it leave out?": "fault-remains",
        "The batches with no event are still left out, and their draws count too.": "drops-empty-batches",
        "That divides all the events by the draws of one batch.": "sum-for-mean",
        "That is the mean count in a batch. A probability is a count for each draw.": "mean-count",
    },
    "below-the-bound": {
        "An efficient estimator is unbiased and meets the bound. This one is below it.": "calls-it-efficient",
        "It may or may not. The MSE also counts the squared bias, which he has not reported.": "ignores-bias",
        "The bound is no approximation: it holds at every n.": "bound-is-asymptotic",
    },
    "neyman-count": {
        "That is the proportional allocation.": "proportional-allocation",
        "Use the standard deviations, not the variances.": "no-square-root",
        "That is the first stratum's share. How many points does it make?": "share-for-count",
    },
    "when-antithetic": {
        "A monotone function never loses.": "monotone-function",
        "There the two halves cancel exactly, and the variance is zero.": "antisymmetric-function",
    },
    "control-log": {
        "The control is centred on its sample mean, which cancels it. Use its exact mean.": "sample-mean",
        "That is crude sampling.": "crude-sampling",
        "Is the slope's sign wrong? The function falls as x rises.": "wrong-sign",
        "Is the control's known mean subtracted?": "not-centred",
        "The slope is far too steep. In `np.polyfit`, the control comes first.": "exchanged-regression",
    },
    "antithetic-pairs": {
        "These vary like one job with no mirror image. Is the second made from 1 − u, and averaged in?": "not-paired",
        "The two stages of one job must be independent: mirror the job, not its stages.": "mirrors-stages",
        "That averages two independent jobs. The second must be made from 1 − u.": "independent-pairs",
        "That is twice too large. Is the sum of the two jobs divided by 2?": "sum-for-mean",
        "Divide by the rate: a higher rate makes a shorter stage.": "rate-as-mean",
    },
    "conditional-sum": {
        "Is the sign of U wrong? The event is E > c − U.": "wrong-sign",
        "That is the chance of the opposite event.": "complement",
        "These are hits and misses, as in crude sampling. Return the chance of a hit, given U.": "hit-or-miss",
        "That conditions on E, which keeps most of the noise. Draw U, and average over E.": "wrong-condition",
    },
    "mend-the-strata": {
        "This still has the fault: every stratum has the same weight in the estimate.": "fault-remains",
        "The weights already add up to 1. Take the sum of the weighted means, not their mean.": "mean-for-sum",
        "The estimate is right. In its variance, the weights are squared.": "weights-not-squared",
        "The estimate is right. Keep `ddof=1` in the variances.": "divides-by-n",
    },
    "method-for-a-beam": {
        "The corrections then add up to zero, and the estimate is the crude one. A control needs an exact mean.": "sample-mean",
        "Pairs are unbiased, but they can lose: you do not know that the load is monotone.": "assumes-monotone",
        "Weak beams are then five times too common. Without the strata's weights, that is a bias.": "no-weights",
    },
    "mend-the-pair-error": {
        "This still has the fault: it takes the two halves of a pair to be independent.": "fault-remains",
        "Each pair gives one average, so n is the number of pairs, not of evaluations.": "counts-all-values",
        "That is the error of the pairs' sums. The estimate is the mean of their averages.": "sum-for-mean",
        "The pairs are right. Keep `ddof=1` in the standard deviation.": "divides-by-n",
        "The factor 1 + ρ is sound with many pairs. But S/√n needs no ρ, if you give it independent values.": "correlation-factor",
    },
    "rate-gain": {
        "That is crude sampling's rate.": "crude-sampling",
        "A faster rate needs fewer points: the power is 1/r.": "inverted-power",
    },
    "radical-inverse": {
        "The first mirrored digit is worth 1/base, not 1.": "wrong-place-value",
        "That is the point before.": "one-too-early",
        "The first base has used up k. Start again from k for each base.": "not-restarted",
        "The digits are not mirrored. The last digit of k is the one worth 1/base.": "not-reversed",
    },
    "line-discrepancy": {
        "The worst box may stop just short of a point.": "only-at-points",
        "The worst box may also reach just past a point, and so hold it.": "only-before-points",
        "Is `x` sorted first?": "not-sorted",
    },
    "shifted-grid": {
        "Are the points wrapped back into [0, 1]?": "no-modulo",
        "That uses the uniform alone, and not the grid.": "no-grid",
        "Each point has a shift of its own, which is crude sampling. Move them all together.": "separate-shifts",
        "Does the grid end at 1? It must stop at (n − 1)/n, since 1 wraps onto 0.": "includes-upper-end",
    },
    "sobol-by-hand": {
        "That counts in sixteenths. Give a number between 0 and 1.": "not-scaled",
        "Did you add the direction numbers? XOR has no carry.": "sum-for-xor",
        "That is OR. With XOR, two ones in a column give 0.": "or-for-xor",
        "The first direction number goes with the last digit of k, the ones.": "reversed-digits",
    },
    "mend-the-replicates": {
        "This still has the fault: which values belong to one replication?": "fault-remains",
        "That takes all the values as independent, but those of one row are not.": "assumes-independence",
        "The averages are right, but `std` needs `ddof=1`.": "divides-by-n",
    },
    "empty-elementary-boxes": {
        "That counts the boxes that hold a point.": "complement",
        "Are the columns and rows exchanged? With j = 0 there is one column.": "exchanged-axes",
        "Round down to find a point's box, not to the nearest whole number.": "rounds-to-nearest",
        "The boxes must fill the unit square. Give `np.histogram2d` a `range`, or the edges.": "no-range",
    },
    "where-sobol-pays": {
        "Three dimensions are few, but a threshold is a jump, which limits the gain.": "ignores-jump",
        "It is smooth, but 4,096 points cannot be even in 20 dimensions at once.": "ignores-dimension",
        "This has both handicaps: a jump, and many inputs that matter.": "ignores-both",
    },
    "descriptive-bias": {
        "The bias is the estimate less the truth.": "wrong-sign",
        "That is for the unit interval.": "unit-interval",
        "That is the estimate. Take the true mean from it.": "estimate-for-bias",
    },
    "what-replications-see": {
        "Every replication has the same bias, and averaging does not remove it.": "ignores-bias",
        "Each replication has its own shuffle, so they are independent.": "assumes-dependence",
    },
    "descriptive-mean": {
        "Take each slice's midpoint, not its left end.": "left-ends",
        "The inverse has the power 1/k.": "inverted-power",
    },
    "latin-mean": {
        "Each axis needs its own shuffle.": "shared-order",
        "These are midpoints, which is descriptive sampling. Draw a point within each slice.": "midpoints",
        "Do both axes use the same values? Each needs uniforms of its own.": "shared-uniform",
    },
    "order-alone": {
        "The longest is the same in any order, so it has only a set effect.": "maximum",
        "The order decides which ten come first, but a heavier set raises their total too.": "partial-sum",
        "A shuffle does not change that count, so it has only a set effect.": "threshold-count",
    },
    "mend-the-descriptive-runs": {
        "This still has the fault: does each run use every value once?": "fault-remains",
        "Every run has the same order. Each needs a shuffle of its own.": "shared-order",
        "That is random sampling. Keep the descriptive values.": "crude-sampling",
    },
    "latin-or-independent": {
        "The level depends on runs of dry days, so the rows act on each other.": "lowest-level",
        "A maximum is no average. A hypercube always has just one claim in the top slice, where a random sample may have none, or several.": "maximum",
        "That is an average, but each week's stock depends on the weeks before.": "dependent-terms",
    },
    "where-to-spend": {
        "It is the variances that add up, not the standard errors.": "adds-standard-errors",
        "That is the fall in the variance. Take the square root first.": "no-square-root",
        "That is a fraction, and the question asks for a percentage.": "fraction",
        "That is what would be left, and not what would be gained.": "complement",
    },
    "gamma-moments": {
        "The order is `(shape, scale)`.": "exchanged-parameters",
        "`x.var()` divides by n: is `ddof=1` missing?": "divides-by-n",
    },
    "replayed-year": {
        "Does one duration stand for all of a year's strikes?": "shared-draw",
        "Each strike needs a duration of its own, not the mean.": "mean-for-draw",
    },
    "mend-the-downtime": {
        "This still has the fault: each repair lasts `mean`, plus an exponential of mean 1.": "fault-remains",
        "The scale of an exponential is its mean, and not its rate.": "mean-as-rate",
        "Does one time stand for all of a year's repairs? Each needs its own.": "shared-draw",
    },
    "hours-from-a-pilot": {
        "That is in minutes.": "minutes",
        "That is the number of runs. How long do they take?": "counts-runs",
        "That is for a half-width of 0.05. It should be 0.05 times p.": "absolute-precision",
        "That makes the standard error 5 % of p. The half-width is 1.96 standard errors.": "no-quantile",
        "Nearly. Take 1.96 standard errors, not 2, and the variance p(1 − p), not p.": "approximation",
    },
    "next-for-the-clinic": {
        "That shrinks the ± 0.2, which is already the smallest of the errors.": "more-runs",
        "The family moved the answer by only half a point, and 30 times would still be few.": "more-families",
        "More resamples fix the interval's ends more exactly, but do not bring them closer.": "more-resamples",
    },
    "small-waiting-room": {
        "That is the number who are served. Return the number who leave.": "complement",
        "Your line can grow to `room + 1`: is a `<=` there in place of a `<`?": "extra-chair",
        "Is `servers` used? This is the answer for one server.": "one-server",
        "With no chairs, a customer who finds a free server is still served.": "ignores-free-server",
    },
    "plan-for-a-slow-start": {
        "Every run ends before the model has settled, and more runs do not shrink a bias.": "no-warm-up",
        "Orders 501 to 1,000 still come before the model has settled.": "short-warm-up",
        "Every run starts empty, so the start must be dropped from each of them.": "drops-runs",
    },
    "worth-of-a-series": {
        "Each value has neighbours on both sides: is the factor 2 missing?": "no-factor-two",
        "That counts only next-door neighbours. Add the correlations at every lag.": "first-lag-only",
        "That is τ. The effective size is n divided by it.": "tau-for-size",
        "Does your series start at 1? Its first term is r.": "includes-lag-zero",
        "Is the 1 missing from τ?": "omits-lag-zero",
        "The root of τ widens the interval, but the size is divided by τ itself.": "root-of-tau",
    },
    "mend-the-batches": {
        "This still has the fault: which values go into the first batch?": "fault-remains",
        "Your stretches have `batches` values each. There should be `batches` stretches.": "size-for-count",
        "Each row is now a batch, but `axis=0` averages down the columns.": "wrong-axis",
        "The sample is now the batch means: divide by the root of their number.": "counts-all-values",
    },
    "mend-the-pairing": {
        "This still has the fault: whose service time does each customer get?": "fault-remains",
        "Average over those who come to the desk, and not over everyone.": "averages-over-all",
        "Is `online` used? Here everyone comes to the desk.": "ignores-online",
    },
    "long-waits-by-cycles": {
        "Is the last cycle left out?": "includes-last-cycle",
        "That is the mean of the cycles' shares. Divide the totals instead.": "mean-of-ratios",
        "The lengths are random too: take the spread of Y − share × N, and not that of Y.": "ignores-lengths",
        "The share is right, but that error takes the customers to be independent.": "assumes-independence",
        "The share is right. Is `ddof=1` missing?": "divides-by-n",
    },
    "slope-in-the-arrival-rate": {
        "Mind the sign: a higher rate makes the gaps shorter, and so the waits longer.": "wrong-sign",
        "The derivative of a gap is −A/λ. Is the division by `rate` missing?": "ignores-rate",
        "The derivative is −E/λ², and `gaps` holds A = E/λ: divide by `rate` only once.": "divides-twice",
        "The first customer counts too, with a derivative of 0.": "omits-first-wait",
    },
    "mend-the-cholesky": {
        "This still has the fault: is each draw a row or a column?": "fault-remains",
        "Are the normals multiplied by `corr` itself? That gives its square as their covariance.": "matrix-for-factor",
        "These variables are independent: is `corr` used?": "assumes-independence",
    },
    "bad-days-together": {
        "That is a fraction of all the days. Count only those with at least one bad asset.": "not-conditional",
        "Are days with more than k bad assets left out?": "exactly",
        "Are days with exactly k bad assets left out?": "strict-inequality",
    },
    "prices-on-uneven-dates": {
        "A step has the variance h, so its standard deviation is √h.": "no-square-root",
        "Each date has a fresh W here. A path goes on from where it was: add up the steps.": "not-cumulative",
        "Is each step scaled by the time since 0? Use the time since the date before.": "time-for-step",
        "Are the normals added up before they are scaled? Each step needs its own √h first.": "scales-after-sum",
        "That is the price of a share that starts at 100. The growth starts at 1.": "price-for-growth",
        "Is the term −σ²/2 missing?": "no-drift-correction",
    },
    "geometric-average-variance": {
        "That treats the dates as independent. They share the early steps of the path.": "assumes-independence",
        "That is the mean of the variances, and not the variance of the mean.": "mean-of-variances",
        "That formula is for evenly spaced dates in one year. Use the values in `times`.": "even-dates",
        "Is σ squared?": "not-squared",
        "That is the standard deviation.": "standard-deviation",
    },
    "euler-with-a-pull": {
        "Is the pull multiplied by h?": "ignores-step",
        "Is `h` used? These steps need not add up to one year.": "assumes-one-year",
        "`dw` is already scaled: it needs no further √h.": "scales-twice",
    },
    "steps-or-paths": {
        "The half-width measures only the noise. Have the results stopped moving?": "ignores-bias",
        "More paths narrow the interval around the same wrong value.": "more-runs",
        "That halves the bias, to about 0.05, which is still too much.": "too-few-steps",
    },
    "clayton-best-of-many": {
        "Does each value have a V of its own? Then they are independent.": "assumes-independence",
        "Is the gamma's shape θ? It should be 1/θ.": "inverted-shape",
    },
    "bridge-three-points": {
        "Those are in the order of drawing. Return them in the order of time.": "not-sorted",
        "Is the last gap taken to be `end / 4` long? It runs from `end / 2` to `end`.": "gap-too-short",
        "Is the last gap taken to be `end` long? It is only half of that.": "gap-too-long",
        "Is `end` used? The spreads grow as its square root.": "unit-interval",
    },
    "mend-the-coarse-path": {
        "This still has the fault: what becomes of every second step?": "fault-remains",
        "Scaling by √2 mends the variance, but the coarse path still ignores half the steps.": "only-rescaled",
        "Are the two steps averaged? One after the other, they add up.": "mean-for-sum",
    },
    "metropolis-table": {
        "Is the ratio upside down? A move to a heavier state is always accepted.": "inverted-ratio",
        "Are the rows and the columns swapped? Row i holds the steps from state i.": "transposed",
        "Does each proposal have the chance 1/k? There are only k − 1 other states.": "proposes-own-state",
        "Is a ratio above 1 used as a chance? A move is accepted with the chance 1 at most.": "no-minimum",
        "The diagonal is empty. Where does the chain go when a move is refused?": "empty-diagonal",
    },
    "mend-the-bouncing-chain": {
        "The state 0 still has half of its due weight. Is the proposal symmetric there?": "fault-remains",
        "Is the correction upside down? The chance of proposing the way back goes on top.": "inverted-ratio",
        "Is only the move from 0 to 1 corrected? The move back needs its correction too.": "one-direction",
    },
    "chain-standard-error": {
        "That is the standard error of independent draws.": "assumes-independence",
        "Is the factor 2 missing? Each pair of draws counts in both orders.": "no-factor-two",
        "That counts only the first lag. Draws further apart are correlated too.": "first-lag-only",
        "Does the sum start at lag 0? That lag is the 1 in front.": "includes-lag-zero",
        "Is the 1 missing from τ?": "omits-lag-zero",
        "τ multiplies the variance, so the standard error grows by its square root.": "no-square-root",
        "That is a 95 % half-width. The question asks for the standard error.": "half-width",
    },
    "unfinished-strikes": {
        "Are the unfinished strikes left out? Their days so far are evidence too.": "omits-unfinished",
        "Are the unfinished strikes counted as ended? They bring no factor λ.": "unfinished-as-ended",
        "That is the likelihood alone. Is the prior missing?": "no-prior",
        "Is the prior exp(−10λ)? This exercise has another.": "wrong-prior",
        "Is the prior itself added, in place of its logarithm?": "no-logarithm",
    },
    "split-r-hat": {
        "Are the chains cut in two? This compares whole chains.": "not-split",
        "Is `ddof=1` missing from both variances?": "divides-by-n",
        "Is `ddof=1` missing from B?": "between-divisor",
        "Is `ddof=1` missing from W?": "within-divisor",
        "Is m the length of a whole chain? It is the length of a half.": "whole-length",
        "Is the square root missing?": "no-square-root",
    },
    "gibbs-two-lifetimes": {
        "X and Y come out independent. Is y drawn from the old x, in place of the new one?": "old-value",
        "Is the rate given to `rng.exponential`? It takes the mean, which is 1 over the rate.": "rate-as-mean",
    },
    "chains-that-agree": {
        "Throwing draws away visits no new place.": "thinning",
        "Shorter steps make a valley harder to cross.": "shorter-steps",
        "Chains that are all in one mode agree with each other perfectly well.": "trusts-r-hat",
    },
    "nile-deficit": {
        "That is the last year's deficit. The reservoir may have run dry before.": "last-year",
        "Can your deficit fall below 0? A full reservoir spills, and that water is lost.": "negative-deficit",
        "That is the worst single year. Deficits add up from one year to the next.": "not-cumulative",
    },
    "nile-risk": {
        "That is a percentage. Give the probability.": "percentage",
        "That is the chance that it never runs dry.": "complement",
    },
    "nile-persistence": {
        "Is the factor √(1 − ρ²) missing? Without it the flows vary too much.": "no-factor",
        "Is the square root missing?": "no-square-root",
        "The first year is X₁ = Z₁, with no factor.": "scales-first-year",
    },
    "pump-lives": {
        "Is ½ taken for the rate? It is the mean life of a faulty pump.": "mean-as-rate",
        "To undo a cube, take the cube root.": "inverted-power",
        "Are the two kinds of pump exchanged?": "exchanged-probabilities",
        "That is a weighted sum of the two lives. Each pump has one or the other.": "averages-components",
    },
    "pump-costs": {
        "Is the last pump paid for? Its replacement comes after the 20 years.": "includes-last-pump",
        "Is a replacement at exactly 20 years counted? Only those before it are.": "includes-upper-end",
        "Is the first pump counted? It is already paid for.": "includes-first-pump",
        "An emergency costs `damage` in all, the new pump included.": "adds-pump-cost",
    },
    "pump-budget": {
        "Are the faulty pumps left out?": "ignores-faulty",
        "An emergency costs `damage` in all, the new pump included.": "adds-pump-cost",
    },
}
