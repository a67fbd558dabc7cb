import math

import numpy as np

ANSWERS = {
    "exponential-inversion": (
        lambda rng, size, rate: [-math.log(rng.random()) / rate for _ in range(size)],
        {
            "used as a scale": lambda rng, size, rate: -rate * np.log(rng.random(size)),
            "minus sign": lambda rng, size, rate: np.log(rng.random(size)) / rate,
            "only uniforms": lambda rng, size, rate: rng.exponential(1 / rate, size),
        },
    ),
}
