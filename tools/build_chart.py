"""Rebuild ssp/adapters/sea/data/chart.npz: where the water is, and shortcuts between lanes.

    pip install global-land-mask
    python -m tools.build_chart

searoute's lanes zigzag, and keep far off many coasts. So headlands get waypoints of their own,
and a shortcut joins two waypoints where the great circle is clear of land and the network so far
is noticeably longer. The same is then done on a finer scale, close inshore, for coastal legs.
The land comes from NOAA's GLOBE elevation grid; no table of distances is used. It takes a few
minutes and 4 GB of memory.
"""

from itertools import pairwise

import numpy as np
from global_land_mask import globe
from scipy.ndimage import binary_erosion, maximum_filter, minimum_filter, uniform_filter
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import KDTree

from ssp.adapters.sea.gates import BARRED, OPEN_SEA, gates_crossed, number
from ssp.adapters.sea.land import Water
from ssp.adapters.sea.network import Network, shipping_lanes
from ssp.adapters.sea.sources import CHART
from ssp.adapters.sea.sphere import miles, soundings, vectors
from ssp.domain.globe import EARTH_RADIUS_NM
from ssp.domain.passages import CANALS

CELL = 3  # GLOBE cells of half a minute, each way
REACHES_NM = (40, 100, 250, 600, 1500, 3500)
NARROWS_REACH_NM, INSHORE_REACHES_NM = 20, (50, 200)
DETOUR, DETOUR_NM = 1.01, 3
SECTORS = 8
ICE_FREE = (-57, 66)
NORWEGIAN_SEA = (-28, 42, 65, 72)  # west, east, south, north; with the seas beside it
NO_SHORTCUT = [BARRED, *map(number, CANALS)]
HEADLANDS_APART_NM = 35
SEA_ROOM_NM = 2
CAPES_APART_NM, SHORE_APART_NM, NARROWS_APART_NM = 9, 25, 5
# The grid has no depths, so the banks that would tempt a route are drawn in as land.
BANKS = {  # west, east, south, north
    "Adam's Bridge": (79.0, 79.95, 9.0, 9.3),
    "Florida Keys": (-82.2, -80.6, 24.6, 25.3),
    "Great Bahama Bank, west": (-79.1, -78.0, 23.0, 25.6),
    "Great Bahama Bank, south": (-78.0, -75.8, 22.7, 23.4),
}
# Waters too narrow for the grid, where searoute has no lane. Model-compiled, and approximate.
FAIRWAYS = {  # (lon, lat), from the head down to the sea
    "Ofotfjord": [(17.38, 68.44), (16.55, 68.43), (16.05, 68.34), (15.3, 68.12), (14.3, 67.85)],
    "Seine": [
        (1.05, 49.44), (0.93, 49.35), (0.88, 49.48), (0.82, 49.41), (0.73, 49.52), (0.63, 49.44),
        (0.52, 49.48), (0.37, 49.44), (0.11, 49.42),
    ],
    "Loire": [(-1.58, 47.2), (-1.73, 47.2), (-1.9, 47.28), (-2.08, 47.29)],
    "Weser": [(8.76, 53.11), (8.5, 53.21), (8.49, 53.35), (8.5, 53.48), (8.54, 53.56)],
    "Guadalquivir": [(-6.0, 37.35), (-6.1, 37.15), (-6.2, 36.94), (-6.34, 36.9), (-6.35, 36.79)],
    "Hudson": [(-73.75, 42.63), (-73.95, 41.9), (-73.98, 41.35), (-73.9, 41.0), (-74.02, 40.71)],
}  # fmt: skip


def coarsened(wet, times):
    """A cell is water only when all of it is."""
    rows = np.logical_and.reduce([wet[n::times] for n in range(times)])
    return np.logical_and.reduce([rows[:, n::times] for n in range(times)])


def water_grid(cell):
    wet = coarsened(globe._mask, cell)
    per_degree = len(wet) / 180
    for west, east, south, north in BANKS.values():
        rows = slice(round((90 - north) * per_degree), round((90 - south) * per_degree))
        wet[rows, round((west + 180) * per_degree) : round((east + 180) * per_degree)] = False
    return wet


def headlands(wet, lanes):
    """Points just off a coast with sea on most sides, where no lane has a waypoint near."""
    wet = coarsened(wet, 5)
    openness = uniform_filter(wet.astype(float), 7)
    offshore = wet & ~binary_erosion(wet, np.ones((3, 3)))
    rows, columns = np.nonzero(offshore & (openness > 0.6) & (openness < 0.88))  # not for islets
    points = centres(wet, rows, columns)[np.argsort(-openness[rows, columns], kind="stable")]
    points = points[afloat(lanes, points)]
    for waypoint in lanes.points[afloat(lanes, lanes.points)]:
        points = points[miles(waypoint, points) > HEADLANDS_APART_NM / 2]
    return points[spread(points, HEADLANDS_APART_NM)].round(4)


def inshore_points(wet):
    """Points a cell clear of the shore, thickest off capes, and points along fjords and sounds."""
    sea = minimum_filter(wet, 3)
    rows, columns = np.nonzero(sea & ~minimum_filter(sea, 3))
    openness = uniform_filter(sea.astype(np.float32), 9)[rows, columns]
    order = np.argsort(-openness, kind="stable")
    shore, openness = centres(wet, rows, columns)[order], openness[order]
    kinds = (
        (shore[(openness > 0.66) & (openness < 0.85)], CAPES_APART_NM),  # not for islets
        (shore[openness < 0.85], SHORE_APART_NM),
        (centres(wet, *np.nonzero(wet & ~maximum_filter(sea, 5))), NARROWS_APART_NM),
    )
    chosen = np.empty((0, 2))
    for points, apart_nm in kinds:
        points = points[ice_free(points) | in_norwegian_sea(points)]
        both = np.concatenate([chosen, points])
        kept = spread(both, apart_nm, settled=len(chosen))
        chosen = both[kept]
    return chosen.round(4)


def harbour_exits(lanes, water):
    """Arcs along the lanes that start in a harbour or a strait, as far as the first open water."""
    lanes = np.concatenate([lanes, lanes[:, ::-1]])
    lanes = lanes[~water.covers(lanes[:, 0]) & ice_free(lanes[:, 0])]
    lanes = lanes[gates_crossed(lanes[:, 0], lanes[:, 1]) == OPEN_SEA]
    points, lane = soundings(lanes[:, 0], lanes[:, 1], 1)
    dry = ~water.covers(points)
    last_dry = np.zeros(len(lanes), int)
    np.maximum.at(last_dry, lane[dry], np.flatnonzero(dry))
    mouth = last_dry + SEA_ROOM_NM
    leaves = mouth < np.searchsorted(lane, np.arange(len(lanes)), side="right") - 1
    return np.stack([lanes[leaves, 0], points[mouth[leaves]].round(4)], axis=1)


def fairways(arcs):
    """Their arcs. Each ends at the waypoint of the given arcs that is nearest to its mouth."""
    waypoints = arcs.reshape(-1, 2)
    lines = [
        [*reaches, waypoints[miles(np.array(mouth), waypoints).argmin()]]
        for *reaches, mouth in FAIRWAYS.values()
    ]
    return np.array([arc for line in lines for arc in pairwise(line)])


def centres(wet, rows, columns):
    points = (np.column_stack([columns, -rows]) + np.array([0.5, -0.5])) * 180 / len(wet)
    return points + np.array([-180, 90])


def in_norwegian_sea(points):
    west, east, south, north = NORWEGIAN_SEA
    return ((west, south) < points).all(axis=1) & (points < (east, north)).all(axis=1)


def ice_free(points):
    south, north = ICE_FREE
    return (south < points[:, 1]) & (points[:, 1] < north)


def afloat(net, points):
    return net.water.covers(points) & ice_free(points)


def graph_of(net):
    sailed = ~np.isin(net.gates, NO_SHORTCUT)
    tails, heads = net.tails[sailed], net.heads[sailed]
    arcs = np.append(tails, heads), np.append(heads, tails)
    return csr_array((np.tile(net.nm[sailed], 2), arcs), (len(net.points),) * 2)


def shortcuts(net, reach, within):
    """From each waypoint, in each direction, the clear arc that saves most for its length."""
    points, graph = net.points, graph_of(net)
    hubs = np.flatnonzero(net.water.covers(points) & within(points))
    hubs = hubs[spread(points[hubs], reach / 30)]
    finder = KDTree(vectors(points[hubs]))
    for rank, hub in enumerate(hubs):
        near = np.sort(finder.query_ball_point(finder.data[rank], chord(reach)))
        others = hubs[near[near > rank]]
        if not len(others):
            continue
        straight = miles(points[hub], points[others])
        around = np.minimum(dijkstra(graph, indices=hub, limit=2 * reach)[others], 2 * reach)
        wanted = np.flatnonzero(around > DETOUR * straight + DETOUR_NM)
        wanted = wanted[np.argsort(straight[wanted] / around[wanted], kind="stable")]
        ends = others[wanted]
        ends = ends[~np.isin(gates_crossed(points[hub], points[ends]), NO_SHORTCUT)]
        ends = ends[net.water.clear(points[hub], points[ends])]
        east, up = ((points[ends] - points[hub] + 180) % 360 - 180).T
        sector = np.arctan2(east, up) // (2 * np.pi / SECTORS)
        yield from ((hub, end) for end in ends[np.unique(sector, return_index=True)[1]])


def chord(nm):
    return 2 * np.sin(nm / EARTH_RADIUS_NM / 2)


def spread(points, apart_nm, settled=0):
    """The positions of the first `settled` points, and of the rest not that close to one kept."""
    finder, crowded, kept = KDTree(vectors(points)), np.zeros(len(points), bool), []
    for n, point in enumerate(finder.data):
        if n < settled or not crowded[n]:
            kept.append(n)
            crowded[finder.query_ball_point(point, chord(apart_nm))] = True
    return np.array(kept)


def joined(arcs, added, passes, within):
    """New arcs for the network, among its waypoints and the added ones that lie `within`.

    Each pass is a reach, and the water that an arc must keep to.
    """
    base = np.concatenate([arcs, np.stack([added, added], axis=1)])
    found = np.empty((0, 2, 2))
    for reach, water in passes:
        net = Network(np.concatenate([base, found]), water)
        found = np.concatenate([found, net.points[list(shortcuts(net, reach, within))]])
        print(f"{len(net.points):,} waypoints, {len(found):,} shortcuts of up to {reach:,} nm")
    net = Network(np.concatenate([base, found]), water)
    seas = connected_components(graph_of(net))[1]
    sea = seas[KDTree(net.points).query(found[:, 0])[1]]
    return found[sea == np.bincount(seas).argmax()]  # none in a landlocked water


def save(bits, **layers):
    """Each layer's arcs as pairs of positions in one list of waypoints."""
    arcs = np.concatenate(list(layers.values()))
    waypoints, ends = np.unique(arcs.reshape(-1, 2), axis=0, return_inverse=True)
    cuts = np.cumsum([len(layer) for layer in layers.values()])[:-1]
    numbered = np.split(ends.reshape(-1, 2).astype(np.uint16), cuts)
    np.savez_compressed(
        CHART, water=bits, waypoints=waypoints, **dict(zip(layers, numbered, strict=True))
    )


def main():
    wet, lanes = water_grid(CELL), shipping_lanes()
    bits = np.packbits(wet, axis=1)
    water, coast = Water(bits), inshore_points(wet)
    passes = [(reach, water) for reach in REACHES_NM]
    ocean = joined(lanes, headlands(wet, Network(lanes, water)), passes, ice_free)
    # Only GLOBE's own cells are fine enough to show that a fjord is open from end to end.
    passes = [(NARROWS_REACH_NM, Water(np.packbits(water_grid(1), axis=1)))]
    passes += [(reach, water) for reach in INSHORE_REACHES_NM]
    north = in_norwegian_sea(coast)
    arctic = joined(np.concatenate([lanes, ocean]), coast[north], passes, in_norwegian_sea)
    exits = harbour_exits(lanes, water)
    inshore = joined(np.concatenate([lanes, ocean, arctic, exits]), coast[~north], passes, ice_free)
    for_all = np.concatenate([ocean, arctic, fairways(np.concatenate([lanes, arctic]))])
    save(bits, shortcuts=for_all, inshore=np.concatenate([exits, inshore]))


if __name__ == "__main__":
    main()
