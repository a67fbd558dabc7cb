"""The warren's rules with one object per rabbit. It shares no code with the model."""

from dataclasses import dataclass, field


@dataclass
class Rabbit:
    female: bool
    age: int
    maturity: int
    dies_at: float  # she is alive at every age below this
    conceives_at: list = field(default_factory=list)
    due_at: int | None = None


def new_rabbit(warren, random, female, founder=False):
    maturity = warren.doe_maturity if female else warren.buck_maturity
    rabbit = Rabbit(female, maturity * founder, maturity, dies_at=0)
    while rabbit.dies_at <= maturity:
        rabbit.dies_at = random.gauss(warren.lifespan, warren.lifespan_sd)
    for age in range(rabbit.age, maturity):
        if random.random() > (1 - warren.juvenile_mortality) ** (1 / maturity):
            rabbit.dies_at = age + 1
            break
    return rabbit


def pick(random, histogram):
    return random.choices(list(histogram), list(histogram.values()))[0]


def simulate(warren, months, random):
    """The numbers of does, bucks and young after `months`."""
    sexes = [True] * warren.does + [False] * warren.bucks
    rabbits = [new_rabbit(warren, random, female, founder=True) for female in sexes]
    for _ in range(months):
        adults = [rabbit for rabbit in rabbits if rabbit.age >= rabbit.maturity]
        has_a_buck = any(not rabbit.female for rabbit in adults)
        for doe in (rabbit for rabbit in adults if rabbit.female):
            if (doe.age - doe.maturity) % 12 == 0:
                count = pick(random, warren.litters_per_year)
                doe.conceives_at = [doe.age + int(12 * i / count) for i in range(count)]
            if has_a_buck and doe.age in doe.conceives_at:
                doe.due_at = doe.age + warren.gestation
        for rabbit in rabbits:
            rabbit.age += 1
        rabbits = [rabbit for rabbit in rabbits if rabbit.age < rabbit.dies_at]
        kits = sum(pick(random, warren.litter_size) for r in rabbits if r.due_at == r.age)
        if warren.capacity:
            room = warren.capacity - len(rabbits)
            kits = min(room, sum(random.random() < room / warren.capacity for _ in range(kits)))
        sexes = [random.random() < warren.female_share for _ in range(kits)]
        rabbits += [new_rabbit(warren, random, female) for female in sexes]
    adults = [rabbit.female for rabbit in rabbits if rabbit.age >= rabbit.maturity]
    return sum(adults), len(adults) - sum(adults), len(rabbits) - len(adults)
