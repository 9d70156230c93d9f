"""A small random generator whose whole state is one array, so that a seed repeats on any thread."""

import numpy as np
from numpy.typing import NDArray

from ssp.solvers.jit.decorators import inline

Rng = NDArray[np.uint64]


@inline
def uniform(rng: Rng) -> float:
    """From 0 up to 1: the high bits of a 64-bit linear congruential generator."""
    rng[0] = rng[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float(np.int64(rng[0] >> np.uint64(11))) / 2.0**53


@inline
def below(rng: Rng, limit: int) -> int:
    return int(uniform(rng) * limit)
