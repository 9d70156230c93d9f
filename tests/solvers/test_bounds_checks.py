"""`make test-bounds` proves nothing unless an overrun in a kernel would fail it."""

import numpy as np
import pytest

from ssp.solvers.jit.decorators import inline, kernel


@inline
def item(values, index):
    return values[index]


@kernel
def one_past_the_end(values):
    return item(values, len(values))


@pytest.mark.bounds
def test_a_kernel_that_reads_past_an_array_fails():
    with pytest.raises(IndexError):
        one_past_the_end(np.zeros(4)[:3])  # a view, so that an unchecked read does no harm
