"""What a few gradients prove about the curvature between their points."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..bands import Bands
from ..checks import Gradient, Vector

ROUNDING = float(np.finfo(float).eps)


class Query(NamedTuple):
    """A point and its gradient."""

    x: Vector
    g: Vector


def norm(g: Vector) -> float:
    """The 2-norm, right even where the squares would overflow or underflow."""
    square = float(np.vdot(g, g))  # unlike g @ g, this does not warn when it overflows
    if 1e-280 < square < 1e280:
        return math.sqrt(square)
    largest = float(np.abs(g).max())
    if largest == 0 or not math.isfinite(largest):
        return largest
    return largest * math.sqrt(float(np.vdot(g / largest, g / largest)))


def missed_by_growth(bands: Bands, best: Query, far: Query, epsilon: float) -> float | None:
    """A curvature outside the bands that made the gradient grow, if these queries prove one.

    If the bands are right, the change in the gradient is A times the move, for a symmetric A with
    its eigenvalues in the bands. So (A - a)(A - b) is positive across a gap (a, b), and negative
    across all the bands.
    """
    move, change = (np.asarray(b - a, dtype=float) for a, b in zip(best, far, strict=True))
    length, (mu, L) = norm(move), bands.hull
    if not (0 < length < math.inf and 0 < norm(change) < math.inf):
        return None
    # In units of the move and of L. An inexact gradient may be wrong by more than its best value.
    u, Au = move / length, change / length / L
    noise = 100 * epsilon * (norm(best.x) + norm(far.x)) / length + 3 * norm(best.g) / length / L

    def sign(a: float, b: float) -> int:
        left, right = Au - a / L * u, Au - b / L * u
        product = float(np.vdot(left, right))
        sure = abs(product) > noise * (norm(left) + norm(right) + noise)
        return int(np.sign(product)) if sure else 0

    along = float(np.vdot(u, Au))
    if along < -noise:
        return along * L
    for low, high in pairwise(bands):
        if sign(low.L, high.mu) < 0:
            return along * L if along * L > low.L else math.sqrt(low.L) * math.sqrt(high.mu)
    if sign(mu, L) > 0 and along > noise and (steepest := norm(Au) / along * norm(Au)) > 1:
        return steepest * L
    return None


def missed_by_drift(bands: Bands, earlier: Query, later: Query) -> float | None:
    """A curvature below the bands, if x went far downhill and the gradient hardly changed."""
    move, change = (np.asarray(b - a, dtype=float) for a, b in zip(earlier, later, strict=True))
    g, length = np.asarray(later.g, dtype=float), norm(move)
    if not norm(change) < norm(g) < bands.hull.mu * length / 3:
        return None
    if np.vdot(g / norm(g), move / length) > -0.5:
        return None
    return max(float(np.vdot(change, move / length)) / length, 0.0)


def on_a_plateau(grad: Gradient, x0: Vector, end: Query, mu: float) -> bool:
    """Whether the small gradient at `end` shows no minimum. As a rule this costs one query."""
    way, length = (end.x - x0) / norm(end.x - x0), norm(end.x - x0)
    step = max(1e-3 * length, 1e-5 * norm(end.x))
    if norm(grad(end.x - step * way) - end.g) >= mu * step / 10:
        return False
    if end.g.any():
        return True
    # A convex f may have a level floor. Then the way there, from x0, never goes uphill.
    low, high = 0.0, length
    for _ in range(30):
        middle = (low + high) / 2
        slope = np.vdot(grad(x0 + middle * way), way)
        if not slope <= 0:
            return True
        low, high = (middle, high) if slope < 0 else (low, middle)
    return False
