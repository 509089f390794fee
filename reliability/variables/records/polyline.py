"""Short polylines through rows of slip and force. The first row is the origin."""

import math

import numpy as np
from scipy import ndimage

from reliability.arrays import FloatArray

# Fewer rows than this are taken as they are: their corners cannot be told from noise.
LEAST_NOISY_ROWS = 30
# Noise lies on alternate sides of its neighbours 73 times in 100, and a smooth curve hardly ever.
_ALTERNATING = 0.5
# Rows from which the local noise is estimated: more are steadier, but blur the steep start.
_NEIGHBOURHOOD = 15
# Rows among which slow noise is sought: fewer find slower noise, but take curvature for it.
_SPARSE_ROWS = 200
_NORMAL_MEDIAN_SIZE = 0.6745
# Below this share of the peak, noise is rounding.
_NEGLIGIBLE = 1e-4
# A corner must lower χ² by this times ln n. Schwarz's criterion has 2, and admits stray corners.
_PRICE_OF_CORNER = 3.0
_SWEEPS = 3


def with_fewer_points(curve: FloatArray, tolerance: float) -> FloatArray:
    """Some of its points, with ends and peak, that miss no force by more than `tolerance`."""
    slips, forces = curve.T
    kept = np.zeros(len(curve), dtype=bool)
    peak = int(forces.argmax())
    pending = [(0, peak), (peak, len(curve) - 1)]
    # Douglas and Peucker's subdivision, with distances measured in force.
    while pending:
        first, last = ends = pending.pop()
        kept[list(ends)] = True
        part = slice(first, last + 1)
        errors = np.abs(
            forces[part] - np.interp(slips[part], slips[list(ends)], forces[list(ends)])
        )
        worst = first + int(errors.argmax())
        if errors.max() > tolerance and first < worst < last:
            pending += [(first, worst), (worst, last)]
    return curve[kept]


def without_noise(curve: FloatArray) -> tuple[FloatArray, float]:
    """The least-squares polyline with the corners that noise does not explain, and that noise.

    A curve without noise is returned as it is. The noise is a standard deviation of the force.
    """
    from scipy.interpolate import make_lsq_spline

    slips, forces = curve.T
    noise, alike = _noise(slips, forces)
    if noise is None:
        return curve, 0.0
    weights = 1 / (alike * noise**2)
    weights[0] = 1e3 * weights.sum()  # holds the first piece to the origin
    corners = slips[_corners(slips, forces, weights)]
    knots = np.pad(corners, 1, mode="edge")
    line = make_lsq_spline(slips, forces, knots, k=1, w=np.sqrt(weights))
    fitted = np.append(0.0, np.maximum(line(corners[1:]), 0.0))
    return np.column_stack([corners, fitted]), float(np.median(noise))


def _noise(slips: FloatArray, forces: FloatArray) -> tuple[FloatArray | None, int]:
    """That of each row, and how many rows in turn share one error.

    Hum and filtered noise are smooth from row to row, and show only between rows further apart.
    """
    if len(slips) < LEAST_NOISY_ROWS:
        return None, 1
    noise, apart = _local_noise(slips, forces), len(slips) // _SPARSE_ROWS
    # Hum may keep step with some distances, but not with all.
    for step in sorted({round(apart * 2 ** (eighth / 8)) for eighth in range(9)} - {0, 1}):
        sparse = _local_noise(slips[::step], forces[::step])
        if sparse is not None and (noise is None or np.median(sparse) > 2 * np.median(noise)):
            return np.interp(slips, slips[::step], sparse), step
    return noise, 1


def _local_noise(slips: FloatArray, forces: FloatArray) -> FloatArray | None:
    """From how far each row lies off the chord of its neighbours.

    It is larger where the curve is steep, since the noise of the slip shows there.
    """
    share = np.diff(slips)[:-1] / (slips[2:] - slips[:-2])
    off = forces[1:-1] - (1 - share) * forces[:-2] - share * forces[2:]
    off /= np.sqrt(1 + share**2 + (1 - share) ** 2)
    least = _NEGLIGIBLE * forces.max()
    local = ndimage.median_filter(np.abs(off), _NEIGHBOURHOOD, mode="mirror") / _NORMAL_MEDIAN_SIZE
    signs = np.sign(off[local > least])
    if len(signs) < _NEIGHBOURHOOD or np.mean(signs[1:] * signs[:-1] < 0) < _ALTERNATING:
        return None
    overall = max(float(np.median(np.abs(off))) / _NORMAL_MEDIAN_SIZE, least)
    return np.pad(np.maximum(local, overall), 1, mode="edge")


def _corners(slips: FloatArray, forces: FloatArray, weights: FloatArray) -> list[int]:
    """The rows at which the curve bends: split while it pays, then move each between its two."""
    price = _PRICE_OF_CORNER * math.log(len(slips))

    def corner_between(first: int, last: int) -> int | None:
        if last - first < 2:
            return None
        part = slice(first, last + 1)
        gains = _gains(slips[part], forces[part], weights[part])
        return first + 1 + int(gains.argmax()) if gains.max() > price else None

    corners = [0, len(slips) - 1]
    for _ in range(_SWEEPS):
        place = 1
        while place < len(corners):
            if (new := corner_between(*corners[place - 1 : place + 1])) is None:
                place += 1
            else:
                corners.insert(place, new)
        place = 1
        while place < len(corners) - 1:
            moved = corner_between(corners[place - 1], corners[place + 1])
            corners[place : place + 1] = [] if moved is None else [moved]
            place += moved is not None
    return corners


def _gains(x: FloatArray, y: FloatArray, weights: FloatArray) -> FloatArray:
    """By how much a corner at each inner row lowers the χ² of a straight line."""
    x = x - np.average(x, weights=weights)
    spread = weights @ x**2
    residuals = y - np.average(y, weights=weights) - x * (weights @ (x * y)) / spread
    terms = weights * np.array([np.ones_like(x), x, x * x, residuals, residuals * x])
    w, wx, wxx, wr, wrx = np.cumsum(terms[:, ::-1], axis=1)[:, ::-1][:, 2:]
    at = x[1:-1]
    # The ramp max(x − at, 0), less what a straight line can do of it.
    size = wxx - 2 * at * wx + at**2 * w
    own = size - (wx - at * w) ** 2 / weights.sum() - (wxx - at * wx) ** 2 / spread
    return np.asarray((wrx - at * wr) ** 2 / np.maximum(own, 1e-12 * spread))
