"""The best cargo that an open ship will find, when each cargo of the book recurs at random.

Offers come as a Poisson process, so the chance that none beats x is exp(-m), where m is the number
that can be expected to beat it. An offer is worth its `gain` if she arrives within its laycan, and
less by her time value for each day that she must wait for it.
"""

from typing import NamedTuple

import numpy as np

from ssp.solvers.arrays import Floats

_STEPS = 48  # of worth, from taking no offer up to the best that there could be


class Offers(NamedTuple):
    """Each is [V, P, C]: for a vessel that is open at a port, and a cargo."""

    gain: Floats
    """Over taking none."""
    prompt: Floats
    """How many can be expected that need no wait."""
    daily: Floats
    """How many more for each day that she will wait."""
    longest_wait: Floats
    """Beyond that, she cannot yet see the offer."""


class Outlook(NamedTuple):
    gain: Floats  # [V, P], expected of the best offer
    chance: Floats  # [V, P, C], that it is this cargo
    wait: Floats  # [V, P], in days, expected
    surplus: Floats  # [V, P, C]: what she can expect to lose if this cargo goes to another


def outlook(offers: Offers, time_value: Floats) -> Outlook:
    day = time_value[:, None, None]
    on_offer = offers.prompt > 0
    step = np.maximum((offers.gain * on_offer).max(axis=2, keepdims=True), 1) / (_STEPS - 1)
    most = _Places(offers.gain / step)
    least = _Places((offers.gain - day * offers.longest_wait) / step)
    per_step = offers.daily * step / day
    expected = _from_above(most.tally(per_step) - least.tally(per_step)) + most.tally(offers.prompt)
    unbeaten = np.exp(expected - _from_above(expected))
    once = _integral(unbeaten)
    twice = _integral(once)

    after_a_wait = (most.read(once) - least.read(once)) * per_step
    chance = offers.prompt * most.read(unbeaten) * (offers.gain > 0) + after_a_wait
    chance *= (1 - unbeaten[..., :1]) / np.maximum(chance.sum(axis=2, keepdims=True), 1e-12)
    # Short waits win more often, so the mean wait is nearer a third of the range than a half.
    wait = np.minimum(offers.longest_wait / 2, (most.at - least.at) * step / day / 3)
    surplus = offers.prompt * most.read(once) + (most.read(twice) - least.read(twice)) * per_step
    gain = (_STEPS - once[..., -1]) * step[..., 0]
    return Outlook(gain, chance, (after_a_wait * wait).sum(axis=2), surplus * step)


class _Places:
    """Where each offer falls among the steps of worth, for tables of [V, P, step]."""

    def __init__(self, steps: Floats) -> None:
        self.at = np.clip(steps, 0, _STEPS - 1)
        self._shape = *steps.shape[:2], _STEPS + 1
        rows = np.arange(steps.shape[0] * steps.shape[1]).reshape(*steps.shape[:2], 1)
        below = self.at.astype(np.int64)
        self._cells, self._upper = rows * (_STEPS + 1) + below, self.at - below

    def tally(self, amounts: Floats) -> Floats:
        size, upper = int(np.prod(self._shape)), amounts * self._upper
        table = np.bincount(self._cells.ravel(), (amounts - upper).ravel(), size)
        table += np.bincount(self._cells.ravel() + 1, upper.ravel(), size)
        return np.asarray(table, np.float64).reshape(self._shape)

    def read(self, table: Floats) -> Floats:
        below, above = table.take(self._cells), table.take(self._cells + 1)
        return np.asarray(below + (above - below) * self._upper)


def _from_above(table: Floats) -> Floats:
    return np.cumsum(table[..., ::-1], axis=2)[..., ::-1]


def _integral(table: Floats) -> Floats:
    """By the trapezoid rule, from the first step up to each."""
    return np.asarray(np.cumsum(table, axis=2) - (table + table[..., :1]) / 2)
