"""Notebook 03 (rabbits): open-ended exercises, each written as its worked solution."""

from typing import Any

import numpy as np

import mclab
from mclab._checks.exercise import exercise
from mclab._checks.kinds import OpenEnded


@exercise(
    "facts-that-matter",
    title="Which facts matter?",
    statement="""
        `mclab.models.Warren()` models the rabbits that descend from one pair. A field biologist
        can measure one quantity more precisely for you: the lifespan, the litter size, the
        females' age at maturity or the juvenile mortality. Change each quantity by about a third
        (for the mortality, change the share of kits that survive), and estimate the effect on the
        population after two years, with intervals. Which measurement would you ask for?

        Does your choice change if the question is extinction within four years in the warren
        with predators,
        `mclab.models.Warren(juvenile_mortality=0.8, lifespan=18, lifespan_sd=6, capacity=200)`?""",
    check=OpenEnded(),
    hints=[
        "`warren.simulate(24, size=250, rng=rng).total[:, -1]` gives 250 populations after two "
        "years. An extinct warren has a total of 0.",
        "Change one parameter at a time, both down and up. `litter_size` is a dict from size to "
        "weight: the sizes 2 to 8 have two thirds of the usual mean.",
        "Compare each quantity's two results with each other, and with their error bars. Can a "
        "rabbit die of old age within two years?",
    ],
    explanation="""
        With no change, the mean population after two years is a little over 5,000. Now vary each
        quantity, from a third below its usual value to a third above it. When the litter size
        varies, the mean goes from about 1,000 to about 20,000. When the kits' survival varies, the
        mean goes from 1,200 to 17,000. When the age at maturity varies, the mean falls from about
        23,000 to 2,100. (Each of these means is a rough estimate, from one sample.) These three
        quantities change the rate of growth, so their effects are multiplied month after month.
        The lifespan has no effect that we can see, since hardly any adult dies within two years.

        So the litter size matters the most, for equal relative errors. But the errors are not
        equal. Litters are easy to count, while our juvenile mortality is a guess, and the
        mortality's effect is nearly as large. So ask for the juvenile mortality, unless the litter
        size is equally uncertain.

        For extinction, the order of importance changes. The risk is a little over one in ten. A
        shorter life raises it to 0.36, and a longer life reduces it to 0.03: the lifespan now has
        the largest effect. The litter size and the kits' survival come next, and the age at
        maturity has little effect. Most extinctions happen when the founders leave no daughter or
        no son, so the number of their litters is important. Which fact matters depends on the
        question.""",
)
def facts_that_matter() -> None:
    """Print how the population and the chance of extinction respond to each parameter."""
    rng = np.random.default_rng(1)

    def population(warren: Any) -> Any:
        """Return an interval for the mean number of rabbits after two years."""
        return mclab.intervals.mean(warren.simulate(24, size=250, rng=rng).total[:, -1])

    def extinction(warren: Any) -> Any:
        """Return an interval for the chance that no rabbit is left after four years."""
        totals = warren.simulate(48, size=500, rng=rng).total[:, -1]
        return mclab.intervals.proportion(np.sum(totals == 0), totals.size)

    def print_sensitivity(outcome: Any, **base: Any) -> None:
        print(f"{outcome.__name__}, with no change:", outcome(mclab.models.Warren(**base)))
        for k in (2 / 3, 4 / 3):
            sizes = range(round(3 * k), round(12 * k) + 1)
            changes = {
                "lifespan": {"lifespan": k * base["lifespan"]},
                "litter size": {"litter_size": dict.fromkeys(sizes, 1)},
                "age at maturity": {"doe_maturity": round(3 * k)},
                "kits' survival": {"juvenile_mortality": 1 - k * (1 - base["juvenile_mortality"])},
            }
            for name, change in changes.items():
                print(f"    {name} × {k:.2f}:", outcome(mclab.models.Warren(**(base | change))))

    print_sensitivity(population, lifespan=108, juvenile_mortality=0.5)
    print_sensitivity(extinction, lifespan=18, lifespan_sd=6, juvenile_mortality=0.8, capacity=200)


@exercise(
    "warren-in-cpp",
    title="The warren in C++",
    statement="""
        The model `does_only` counts female rabbits, starting from one adult. Adults never die. Each
        month, each adult has a litter with probability 4/12, of 3 to 12 kits, all sizes being
        equally likely. Then each of the young, aged 0, 1 or 2 months, survives with probability
        $0.5^{1/3}$ and grows a month older; at 3 months she is an adult. Last, each new kit is
        female with probability ½, and if so joins the young at age 0.

        Translate `does_only` into C++, with `std::mt19937` and `std::binomial_distribution`.
        Your draws will differ from NumPy's, so how can you check your program? Compare the mean
        number of adults after two years with its expected value, 272.6. In which year does a
        signed 32-bit count overflow?""",
    check=OpenEnded(),
    hints=[
        "Store counts, and not individual rabbits. The number of litters of size 3 is binomial, "
        "with probability 1/10. Among the remaining litters, the number of size 4 is binomial "
        "with probability 1/9, and so on.",
        "Two correct programs agree on average, not draw by draw. Replicate, and make an interval.",
        "Count in `long long`, and note the first month in which any count passes `INT32_MAX`. "
        "Which count is the largest?",
    ],
    explanation="""
        Compare distributions, since you cannot compare draws. The interval for the mean should
        contain 272.6, which comes from replacing each draw by its mean. Even a correct program's
        interval misses this value for one seed in twenty. So if your interval misses by a small
        amount, repeat with more warrens. The mean alone would not reveal a missing source of
        randomness, such as litters that all have the mean size. So check the standard deviation
        too, which is a little over 200.

        ```cpp
        #include <algorithm>
        #include <cmath>
        #include <cstdint>
        #include <cstdio>
        #include <map>
        #include <random>

        using Count = long long;

        Count binomial(std::mt19937 &rng, Count n, double p) {
            if (n == 0 || p >= 1) return n;
            return std::binomial_distribution<Count>(n, p)(rng);
        }

        struct Warren {
            Count young[3] = {0, 0, 0}, adults = 1, kits = 0;

            void live_a_month(std::mt19937 &rng) {
                const double survival = std::cbrt(0.5);
                Count litters = binomial(rng, adults, 4.0 / 12);
                kits = 0;
                for (int size = 3; size <= 12; size++) {
                    Count of_this_size = binomial(rng, litters, 1.0 / (13 - size));
                    kits += size * of_this_size;
                    litters -= of_this_size;
                }
                adults += binomial(rng, young[2], survival);
                young[2] = binomial(rng, young[1], survival);
                young[1] = binomial(rng, young[0], survival);
                young[0] = binomial(rng, kits, 0.5);
            }
        };

        int main() {
            const int n = 4000;
            std::mt19937 rng(1);
            std::map<int, int> overflows;  // the number of warrens, by year
            double sum = 0, squares = 0;
            for (int i = 0; i < n; i++) {
                Warren warren;
                int month = 0;
                for (; month < 24; month++) warren.live_a_month(rng);
                sum += warren.adults;
                squares += 1.0 * warren.adults * warren.adults;
                for (; std::max(warren.kits, warren.adults) <= INT32_MAX; month++)
                    warren.live_a_month(rng);
                overflows[(month + 11) / 12]++;
            }
            double mean = sum / n, s = std::sqrt((squares - n * mean * mean) / (n - 1));
            double r = 1.96 * s / std::sqrt(n);
            std::printf("%d warrens: mean %.1f +/- %.1f, deviation %.1f\\n", n, mean, r, s);
            for (auto entry : overflows)
                std::printf("overflow in year %d: %.4f\\n", entry.first, 1.0 * entry.second / n);
        }
        ```

        The first count to overflow is the month's kits, since there are more kits than adults.
        Their expected number passes $2^{31} - 1$ in month 84, at the very end of the seventh
        year. A simulated warren's count overflows earlier or later, depending on its first
        months: a little under half of the warrens overflow in year 7, nearly all the others in year
        8, and about one in a hundred later still. C++ gives no warning when this happens, which is
        why the program counts in `long long`.""",
)
def warren_in_cpp() -> None:
    """Print the number of adults and the time of overflow that the C++ program must give."""
    draw = np.random.RandomState(np.random.default_rng(1).bit_generator)

    def draw_binomial(n: Any, p: float) -> Any:  # beyond a million, the mean is close enough
        return np.where(n < 1e6, draw.binomial(np.minimum(n, 1e6).astype(int), p), np.round(n * p))

    def does_only(thin: Any, warrens: int) -> Any:
        """Simulate females only; return the adults at two years, and the month of overflow."""
        young, adults, history = np.zeros((3, warrens)), np.ones(warrens), []
        for _ in range(120):
            litters, kits = thin(adults, 4 / 12), 0
            for size in range(3, 13):
                of_this_size = thin(litters, 1 / (13 - size))
                kits, litters = kits + size * of_this_size, litters - of_this_size
            survivors = thin(young, 0.5 ** (1 / 3))
            young, adults = np.vstack([thin(kits, 0.5), survivors[:2]]), adults + survivors[2]
            history.append([adults, np.maximum(kits, adults)])
        grown, largest = np.swapaxes(history, 0, 1)
        return grown[23], 1 + np.sum(np.maximum.accumulate(largest) < 2**31, axis=0)

    [mean], [month] = does_only(np.multiply, 1)  # each draw replaced by its mean
    print(f"expected: {mean:.1f} adult does after two years, and an overflow in month {month}")
    adults, months = does_only(draw_binomial, 4_000)
    print(f"simulated: {mclab.intervals.mean(adults)}, deviation {adults.std(ddof=1):.0f}")
    for year in (7, 8, 9):
        count = np.sum(np.ceil(months / 12) == year)
        print(f"overflow in year {year}:", mclab.intervals.proportion(count, months.size))
