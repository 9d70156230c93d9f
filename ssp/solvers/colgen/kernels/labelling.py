"""Finds a vessel's cheapest schedules, net of the cargoes' duals.

Labels are settled in order of time. One is dropped when an earlier label at its port has the same
cargoes aboard, costs less, and has used up no cargo that is still open to it.
"""

from typing import Any

import numpy as np

from ssp.solvers.arrays import Floats, Ints
from ssp.solvers.colgen.kernels.labels import (
    NONE,
    QUEUED,
    ROUND,
    SIZE,
    STAMP,
    WORK,
    Labels,
    bucket_of,
    claim,
    dequeue,
    enqueue,
)
from ssp.solvers.jit.decorators import inline, routine, whole
from ssp.solvers.jit.tables import Tables
from ssp.solvers.nodes import cargo_of, discharge_node, is_load, load_node
from ssp.solvers.timing import NEVER, Call, load_after, sail, step, work

EXACT = 0
HEURISTIC = 1
"""Ignores what labels have used up: quick, but it may miss the best schedule."""
RELAXED = 2
"""Lets a cargo be carried twice: no schedule to use, but a valid bound."""
WITHIN = 3
"""Keeps every set of cargoes that comes within a margin of the best."""

_LONG_AGO = -(2**60)
_WORK_PER_LABEL = 150  # comparing labels can take long even where they fit


@routine
def label_vessel(
    tables: Tables,
    labels: Labels,
    vessel: int,
    order: Ints,
    duals: Floats,
    mode: int,
    margin: float,
    parcels: int,
) -> int:
    """How many labels are `finished`; NONE if there was no room to finish."""
    load_ports = _list_pickups(tables, labels, vessel, order, mode)
    labels.counts[ROUND] += 1
    labels.counts[SIZE], labels.counts[QUEUED] = 1, 0
    root = labels.items[0]
    root["cost"], root["load"], root["aboard"], root["memory"] = 0.0, 0, 0, _LONG_AGO
    root["clock"], root["port"] = tables.start_time[vessel], tables.start_port[vessel]
    enqueue(labels, whole(0))
    finished, spent = 0, labels.counts[WORK] + _WORK_PER_LABEL * len(labels.items)
    while labels.counts[QUEUED]:
        at = dequeue(labels)
        label = labels.items[at]
        bucket = bucket_of(labels, _state(tables, label["port"], label["aboard"]))
        if bucket["floor"] + margin <= label["cost"]:
            continue
        aboard, carried = _recall(tables, labels, at)
        if _dominated(tables, labels, bucket, label, margin):
            continue
        # An empty schedule that breaks a priority is no match for one that sails.
        if at or not tables.unused_cost[vessel]:
            _settle(labels, bucket, at, mode)
        if mode == WITHIN and at and _repeats(labels, bucket["key"] ^ carried, label["cost"]):
            continue
        if at and not aboard:
            labels.finished[finished] = at
            finished += 1
        if (
            labels.counts[SIZE] + len(order) + aboard > len(labels.items)
            or labels.counts[WORK] > spent
        ):
            return NONE
        labels.counts[WORK] += load_ports + 20
        for position in range(load_ports if aboard < parcels else 0):
            _sail_to(
                tables, labels, vessel, at, labels.load_ports[position], aboard, duals, mode, margin
            )
        _discharge_each(tables, labels, vessel, at, aboard, margin)
    return finished


@inline
def _state(tables: Tables, port: int, aboard: int) -> int:
    hashed: int = tables.hashes[len(tables.port) + port]
    return hashed ^ aboard


@inline
def _list_pickups(tables: Tables, labels: Labels, vessel: int, order: Ints, mode: int) -> int:
    """Lay out the nodes of her voyage graph by load port; returns the number of those ports."""
    count = load_ports = 0
    for cargo in order:
        if not tables.possible[vessel, cargo]:
            continue
        load, discharge = load_node(cargo), discharge_node(cargo)
        here, there = tables.port[load], tables.port[discharge]
        if not load_ports or labels.load_ports[load_ports - 1]["port"] != here:
            load_port = labels.load_ports[load_ports]
            load_port["port"], load_port["first"], load_port["cheapest"] = here, count, np.inf
            load_ports += 1
        pickup = labels.pickups[count]
        labels.load_ports[load_ports - 1]["end"] = count = count + 1
        pickup["cargo"] = cargo
        pickup["opens"], pickup["due"] = tables.earliest[load], tables.due[vessel, cargo]
        pickup["on_time_cost"], pickup["on_time_label"] = np.inf, NONE
        stays = tables.stay_time[vessel, load] + tables.stay_time[vessel, discharge]
        back = pickup["opens"] + stays + tables.reach[here, there] + tables.reach[there, here]
        repeats = back <= tables.latest[vessel, load] and mode != RELAXED
        labels.repeat_until[cargo] = tables.latest[vessel, load] if repeats else _LONG_AGO
    return load_ports


@inline
def _recall(tables: Tables, labels: Labels, at: int) -> tuple[int, int]:
    """Stamp what the label has loaded, list what is aboard; returns that count, and a hash."""
    labels.counts[STAMP] += 2
    stamp, aboard, carried = labels.counts[STAMP], 0, 0
    while at:
        label = labels.items[at]
        cargo = cargo_of(label["node"])
        if is_load(label["node"]):
            if label["load"] and labels.visited[cargo] < stamp:
                labels.aboard[aboard] = cargo
                aboard += 1
                labels.visited[cargo] = stamp + 1
            carried ^= tables.hashes[discharge_node(cargo)]
        labels.counts[WORK] += 1
        labels.visited[cargo] = max(labels.visited[cargo], stamp)
        at = label["parent"]
    return aboard, carried


@inline
def _dominated(tables: Tables, labels: Labels, bucket: Any, label: Any, margin: float) -> bool:
    """Whether a settled label that remembers something dominates this one."""
    at, before = bucket["first"], NONE
    while at != NONE:
        rival = labels.items[at]
        labels.counts[WORK] += 2
        if rival["memory"] < label["clock"] or rival["cost"] >= bucket["floor"]:
            bucket["floor"] = min(bucket["floor"], rival["cost"])
            if before == NONE:
                bucket["first"] = rival["next"]
            else:
                labels.items[before]["next"] = rival["next"]
        elif rival["cost"] + margin <= label["cost"] and _as_free(tables, labels, at, label):
            return True
        else:
            before = at
        at = rival["next"]
    return bool(bucket["floor"] + margin <= label["cost"])


@inline
def _as_free(tables: Tables, labels: Labels, at: int, label: Any) -> bool:
    """Whether the rival `at` can still load everything that the label can."""
    while labels.items[at]["memory"] >= label["clock"]:
        cargo = cargo_of(labels.items[at]["node"])
        soonest = label["clock"] + tables.reach[label["port"], tables.port[load_node(cargo)]]
        labels.counts[WORK] += 2
        if labels.visited[cargo] < labels.counts[STAMP] and soonest <= labels.repeat_until[cargo]:
            return False
        at = labels.items[at]["parent"]
    return True


@inline
def _settle(labels: Labels, bucket: Any, at: int, mode: int) -> None:
    label = labels.items[at]
    claim(labels, bucket)
    if mode == HEURISTIC or label["memory"] < label["clock"]:
        bucket["floor"] = min(bucket["floor"], label["cost"])
    else:
        label["next"], bucket["first"] = bucket["first"], at


@inline
def _repeats(labels: Labels, key: int, cost: float) -> bool:
    """Whether the same cargoes have come to this state before, for no more."""
    twins = bucket_of(labels, key)
    if twins["floor"] <= cost:
        return True
    claim(labels, twins)
    twins["floor"] = cost
    return False


@inline
def _sail_to(
    tables: Tables,
    labels: Labels,
    vessel: int,
    at: int,
    load_port: Any,
    aboard: int,
    duals: Floats,
    mode: int,
    margin: float,
) -> None:
    """Extend the label by each cargo that it can load at that port."""
    label = labels.items[at]
    clock, load = label["clock"], label["load"]
    leg = sail(tables, vessel, load, label["port"], load_port["port"], clock)
    arrival, cost = leg.arrival, label["cost"] + leg.cost
    if not load and load_port["cheapest"] + margin <= cost and load_port["arrival"] <= arrival:
        return
    if arrival > NEVER:
        return  # no route
    plain = not load and (mode == HEURISTIC or label["memory"] < clock)
    if plain and cost < load_port["cheapest"]:
        load_port["cheapest"], load_port["arrival"] = cost, arrival
    while (
        load_port["first"] < load_port["end"] and labels.pickups[load_port["first"]]["due"] < clock
    ):
        load_port["first"] += 1
    labels.counts[WORK] += load_port["end"] - load_port["first"]
    barred = labels.counts[STAMP] + (mode == RELAXED)
    for position in range(load_port["first"], load_port["end"]):
        pickup = labels.pickups[position]
        cargo = pickup["cargo"]
        if arrival > pickup["due"] or (not load and pickup["on_time_cost"] + margin <= cost):
            continue
        if labels.visited[cargo] >= barred:
            continue
        if plain and arrival <= pickup["opens"] and _rebook(labels, pickup, at, cost, mode):
            continue
        node = load_node(cargo)
        size = load_after(tables, vessel, load, node)
        if size > tables.capacity[vessel]:
            continue
        call = work(tables, vessel, node, leg)
        total, hashes = cost + call.stay_cost - duals[cargo], 0
        if tables.shares[vessel] and tables.size[vessel, cargo] < tables.capacity[vessel]:
            labels.aboard[aboard] = cargo
            if not _deliverable(tables, labels, vessel, call, aboard + 1, whole(NONE)):
                continue
            hashes = label["aboard"] ^ tables.hashes[node]
        else:
            call, size = (
                step(tables, vessel, size, call.port, call.leaves, discharge_node(cargo)),
                0,
            )
            total += _cost(call)
        added = _add(tables, labels, at, node, call, total, size, hashes, margin)
        if plain and arrival <= pickup["opens"] and cost < pickup["on_time_cost"]:
            pickup["on_time_cost"], pickup["on_time_label"] = cost, added


@inline
def _rebook(labels: Labels, pickup: Any, at: int, cost: float, mode: int) -> bool:
    """All who wait for a laycan leave together, so a cheaper one takes over the queued label."""
    if pickup["on_time_label"] == NONE or mode == WITHIN:
        return False
    queued = labels.items[pickup["on_time_label"]]
    if queued["clock"] <= labels.items[at]["clock"]:
        return False  # it may have been settled
    queued["cost"] += cost - pickup["on_time_cost"]
    queued["memory"] = max(labels.items[at]["memory"], labels.repeat_until[pickup["cargo"]])
    queued["parent"], pickup["on_time_cost"] = at, cost
    return True


@inline
def _discharge_each(
    tables: Tables, labels: Labels, vessel: int, at: int, aboard: int, margin: float
) -> None:
    label = labels.items[at]
    for position in range(aboard):
        cargo = labels.aboard[position]
        node = discharge_node(cargo)
        call = step(tables, vessel, label["load"], label["port"], label["clock"], node)
        if _deliverable(tables, labels, vessel, call, aboard, cargo):
            load = load_after(tables, vessel, label["load"], node)
            hashes = label["aboard"] ^ tables.hashes[load_node(cargo)]
            _add(tables, labels, at, node, call, label["cost"] + _cost(call), load, hashes, margin)


@inline
def _cost(call: Call) -> float:
    return float(call.leg_cost + call.stay_cost) if call.in_time else np.inf


@inline
def _deliverable(
    tables: Tables, labels: Labels, vessel: int, call: Call, aboard: int, gone: int
) -> bool:
    for position in range(aboard):
        node = discharge_node(labels.aboard[position])
        soonest = call.leaves + tables.reach[call.port, tables.port[node]]
        if soonest > tables.latest[vessel, node] and labels.aboard[position] != gone:
            return False
    return True


@inline
def _add(
    tables: Tables,
    labels: Labels,
    parent: int,
    node: int,
    call: Call,
    cost: float,
    load: int,
    aboard: int,
    margin: float,
) -> int:
    """Queue a new label; NONE if it is dominated."""
    labels.counts[WORK] += 10
    port, clock = call.port, call.leaves
    if bucket_of(labels, _state(tables, port, aboard))["floor"] + margin <= cost:
        return NONE
    at = labels.counts[SIZE]
    label = labels.items[at]
    label["cost"], label["clock"], label["load"], label["aboard"] = cost, clock, load, aboard
    label["node"], label["port"], label["parent"] = node, port, parent
    label["memory"] = max(labels.items[parent]["memory"], labels.repeat_until[cargo_of(node)])
    labels.counts[SIZE] += 1
    enqueue(labels, at)
    return int(at)
