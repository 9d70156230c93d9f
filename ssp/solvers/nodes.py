"""How port calls are numbered: node 2c loads cargo c, and node 2c + 1 discharges it.

No other module knows that. The functions take one number or an array, and kernels call them too.
"""

from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np

from ssp.domain.cargo import Action
from ssp.solvers.arrays import Ints

Nodes = tuple[int, ...]
"""One vessel's calls, in order."""

CALLS_PER_CARGO = 2
LOADS, DISCHARGES = slice(0, None, 2), slice(1, None, 2)
"""Turn an axis by node into one by cargo."""

_Index = TypeVar("_Index", int, Ints)


def load_node(cargo: _Index) -> _Index:
    return 2 * cargo


def discharge_node(cargo: _Index) -> _Index:
    return 2 * cargo + 1


def cargo_of(node: _Index) -> _Index:
    return node >> 1


def is_load(node: _Index) -> Any:
    return (node & 1) == 0


def action_of(node: int) -> Action:
    return Action.LOAD if is_load(node) else Action.DISCHARGE


def cargoes_of(nodes: Iterable[int]) -> list[int]:
    """In order of loading."""
    return [cargo_of(node) for node in nodes if is_load(node)]


def nodes_of(cargoes: Ints) -> Ints:
    """Each cargo's nodes, one cargo after another."""
    return np.column_stack([load_node(cargoes), discharge_node(cargoes)]).ravel()


def renumbered(nodes: Ints, cargoes: Ints) -> Ints:
    """The same calls, once each node's cargo goes by the number beside it."""
    return np.where(is_load(nodes), load_node(cargoes), discharge_node(cargoes))
