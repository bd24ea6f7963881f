"""Go downhill by Newton's method, from gradients alone. This is truncated Newton, or Newton-CG.

The bands of a function that is not quadratic depend on where you stand. The ones that matter are
those near the minimiser, and this is how the estimate gets there.
"""

import math
from collections.abc import Iterator

import numpy as np

from ..checks import Gradient, Vector
from .curvature import Hessian, empty_basis, lanczos
from .evidence import ROUNDING, Query, norm
from .tolerance import AIM

MOST_DIRECTIONS = 100  # that one step may combine
# The share of the gradient that a step may leave: far from the minimiser, near it, and at the end.
ROUGH, CLOSE, FINE = 0.1, 1e-4, 1e-7
TRIES = 60  # the most lengths that a line search tries


def newton(hessian: Hessian, x0: Vector, aim: float = AIM / 100) -> Iterator[Query]:
    """Walk downhill from the Hessian's point, and yield each new point, until x is at rest.

    The walk may leave the share `aim` of the distance from `x0` to the minimiser.
    """
    here, tolerance = Query(hessian.x, hessian.g), ROUGH
    while here.g.any():
        # 1. Head for the bottom of the quadratic model of f, and go as far as f really falls.
        move, flattest = _to_the_bottom(hessian, tolerance)
        there = line_search(hessian.grad, here, move)
        if there is None:
            return
        yield there

        # 2. Solving the model exactly pays only where the model is right. So ask for more digits
        # after each move that the line search took whole, and for fewer after any other.
        model_was_right, was_close = (there.x == here.x + move).all(), tolerance < CLOSE
        tolerance = max(tolerance / 30, FINE) if model_was_right else min(tolerance * 10, ROUGH)
        is_close = tolerance < CLOSE

        # 3. Stop if the model has earned our trust and shows little left to gain, or if the step
        # changed only the last digit of x.
        moved, travelled = norm(there.x - here.x), norm(there.x - x0)
        arrived = 0 < norm(there.g) / flattest <= aim * travelled
        only_rounding = moved <= AIM * travelled and norm(there.g) > norm(here.g) / 2
        if (is_close and (arrived or only_rounding)) or moved < 10 * ROUNDING * norm(there.x):
            return

        # 4. Move the Hessian along. Choosing its difference step costs queries, so choose again
        # only if the model was wrong, and once more for the last digits.
        here = there
        if model_was_right and is_close == was_close:
            hessian.x, hessian.g = here
        else:
            hessian = Hessian(hessian.grad, here.x, here.g, hessian.v)


def _to_the_bottom(hessian: Hessian, tolerance: float) -> tuple[Vector, float]:
    """The move to the bottom of the quadratic model, and the lowest curvature that it used.

    The move is -g divided by the Hessian. Lanczos's method gives us that within the directions that
    g leads to, and adds directions until the move leaves only the share `tolerance` of g.
    """
    g = hessian.g
    basis, amounts, flattest = empty_basis(g, MOST_DIRECTIONS), np.zeros(0), math.inf
    for H in lanczos(hessian, g / norm(g), len(basis), basis):
        # Split g into one part for each curvature. It is the first direction of the basis.
        curvatures, vectors = np.linalg.eig(H[:-1])
        parts = np.linalg.lstsq(vectors, np.eye(len(vectors))[0], rcond=None)[0]

        # Divide each part by its curvature, unless that cannot be told from zero.
        sizes = abs(curvatures)  # a negative curvature must send us downhill too
        usable = sizes > hessian.noise + 4 * ROUNDING * sizes.max()
        amounts = (vectors[:, usable] @ (parts[usable] / sizes[usable])).real
        flattest = float(sizes[usable].min(initial=math.inf))

        # The last row of H says how much of the gradient this move would leave.
        if abs(H[-1, -1] * amounts[-1]) < tolerance:
            break
    move = -norm(g) * (amounts @ basis[: len(amounts)])
    if not g @ move < 0:  # there is no curvature to go by, so just go downhill
        move = -g / norm(g) * (norm(hessian.x) or 1.0)
    return move, flattest


def line_search(grad: Gradient, here: Query, move: Vector) -> Query | None:
    """A point along `move` at which f has nearly stopped falling, judged by its slope alone."""
    way = move / norm(move)
    t, downhill = 1.0, None
    short, long = 0.0, math.inf  # f is still falling at t = short, and no longer at t = long
    for _ in range(TRIES):
        # 1. Measure the slope at t. In these units it is -1 at the start, and 0 at the bottom.
        x = here.x + t * move
        if (x == here.x).all():
            break
        there = Query(x, grad(x))
        slope = float(there.g @ way / abs(here.g @ way))

        # 2. A small slope will do. But down an exponential the slope is soon small, far from the
        # bottom. So once t has grown, we go on for as long as f falls.
        if abs(slope) <= 0.25 and t <= 1:
            return there
        if slope < 0:
            short, downhill = t, there
        else:  # uphill, or NaN
            long = t

        # 3. Settle for the last downhill point if the bottom is pinned down, or we have gone far.
        if long < 1.1 * short or (short >= 2 and long < math.inf) or short >= 64:
            break

        # 4. Choose the next t.
        if long == math.inf:
            t = 2 * t  # the bottom lies further on
        elif short > 0:
            t = math.sqrt(short * long)  # it lies between two points that we have tried
        elif slope < 10:
            t = t / (1 + slope)  # where a parabola would have its bottom
        else:
            t = t * max(min(0.25, t), 1e-4)  # we overshot wildly, so shrink ever faster
    return downhill
