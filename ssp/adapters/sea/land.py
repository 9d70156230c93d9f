"""Where the water is: a grid over the globe, one bit for each cell."""

import numpy as np

from ssp.adapters.sea.sphere import Array, miles, soundings

# A coarse look rules out most tracks before the fine one is paid for.
_SOUNDING_STEPS_NM = (150, 20)
_ROADSTEAD_CELLS = 24


class Water:
    def __init__(self, bits: Array) -> None:
        """Rows run south from the pole, and bits east from the date line."""
        self._bits = bits
        self._rows = len(bits)
        self._cell = 180 / self._rows

    def covers(self, points: Array) -> Array:
        row = np.minimum(((90 - points[..., 1]) / self._cell).astype(int), self._rows - 1)
        column = ((points[..., 0] + 180) / self._cell).astype(int) % (2 * self._rows)
        wet: Array = (self._bits[row, column >> 3] >> (7 - (column & 7))) & 1 == 1
        return wet

    def clear(self, start: Array, ends: Array) -> Array:
        """The positions in `ends` that a ship can reach on one great circle.

        `start` is one point, or one for each end.
        """
        starts, reached = np.broadcast_to(start, ends.shape), np.arange(len(ends))
        for step in (*_SOUNDING_STEPS_NM, self._cell * 40):  # two thirds of a cell
            if not len(reached):
                break
            points, track = soundings(starts[reached], ends[reached], step)
            reached = np.delete(reached, track[~self.covers(points)])
        return reached

    def offings(self, roadstead: Array, nm: float) -> Array:
        """Points round a roadstead and in sight of it, where she may turn to clear a headland."""
        bearings = np.linspace(0, 2 * np.pi, 12, endpoint=False)
        east = np.sin(bearings) / max(np.cos(np.radians(roadstead[1])), 0.1)
        ring: Array = roadstead + np.column_stack([east, np.cos(bearings)]) * nm / 60
        return ring[self.clear(roadstead, ring), :]

    def roadstead(self, port: Array) -> Array | None:
        """The open water nearest to a port; None for one far inland."""
        offsets = np.arange(-_ROADSTEAD_CELLS, _ROADSTEAD_CELLS + 1) * self._cell
        around = port + np.stack(np.meshgrid(offsets, offsets), axis=-1).reshape(-1, 2)
        around = around[np.abs(around[:, 1]) <= 90]
        wet: Array = around[self.covers(around)]
        return wet[miles(port, wet).argmin(), :] if len(wet) else None
