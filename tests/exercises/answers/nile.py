import numpy as np


def deepest(flows, demand):
    """The worst stretch of years, out of all the stretches."""
    years = range(flows.shape[1] + 1)
    return [
        max(np.sum(demand - row[start:end]) for end in years for start in range(end + 1))
        for row in flows
    ]


def persistent(z, mean, std, rho, fresh=None):
    """As one matrix: year t has a share of each earlier year's noise."""
    t = np.arange(z.shape[1])
    shares = np.triu(rho ** abs(t - t[:, None]))
    shares[1:] *= np.sqrt(1 - rho**2) if fresh is None else fresh
    return mean + std * z @ shares


ANSWERS = {
    "nile-deficit": (
        deepest,
        {
            "not-cumulative": lambda flows, demand: (demand - flows.min(axis=1)).clip(0),
            "negative-deficit": lambda flows, demand: (
                (demand - flows).cumsum(axis=1).max(axis=1).clip(0)
            ),
        },
    ),
    "nile-risk": (0.0039, {"percentage": 0.38, "complement": 0.9962}),
    "nile-persistence": (
        persistent,
        {
            "no-factor": lambda *given: persistent(*given, fresh=1),
            "no-square-root": lambda z, mean, std, rho: persistent(z, mean, std, rho, 1 - rho**2),
        },
    ),
}

SURVIVORS = {
    "nile-risk": {
        "Within the tolerance: it changes only the grid, which a student does not use.": [
            "`np.linspace(0, capacity, 201)` → `np.linspace(1, capacity, 201)`",
            "`np.linspace(0, capacity, 201)` → `np.linspace(-1, capacity, 201)`",
            "`np.linspace(0, capacity, 201)` → `np.linspace(0, capacity, 202)`",
            "`np.linspace(0, capacity, 201)` → `np.linspace(0, capacity, 200)`",
            "`np.append(0, (edges[:-1] + edges[1:]) / 2)` → `np.append(1, (edges[:-1] + "
            "edges[1:]) / 2)`",
            "`np.append(0, (edges[:-1] + edges[1:]) / 2)` → `np.append(-1, (edges[:-1] + "
            "edges[1:]) / 2)`",
            "`(edges[:-1] + edges[1:]) / 2` → `(edges[:-1] + edges[1:]) // 2`",
            "`safe[0]` → `safe[1]`",
        ],
        "Within the tolerance, which must allow for a simulation's noise.": [
            "`np.linspace(0, capacity, 201)` → `np.linspace(0, capacity + 1, 201)`",
            "`np.linspace(0, capacity, 201)` → `np.linspace(0, capacity - 1, 201)`",
            "`deficits[:, None] + demand` → `deficits[:, None] + (demand + 1)`",
            "`deficits[:, None] + demand` → `deficits[:, None] + (demand - 1)`",
            "`deficits[:, None] + demand - 919` → `deficits[:, None] + demand - 920`",
            "`deficits[:, None] + demand - 919` → `deficits[:, None] + demand - 918`",
        ],
    }
}
