"""Measure curvature with no matrix: differences of the gradient, and Lanczos's method."""

import math
from collections.abc import Iterator

import numpy as np

from ..checks import Gradient, Vector
from .evidence import ROUNDING, norm

RUNGS = 30  # the most difference steps that are tried, each ten times the last
MEMORY = 2**28  # bytes, for the directions that Lanczos's method keeps
MOST_STEPS = 1000  # of one look, whose matrix has as many rows
QUIET = 3e-11  # rounding in a product, relative to its size, that is low enough
USELESS = 9.0  # the relative error of a product that is zero, or not finite


class Hessian:
    """The Hessian at x, as a function: each product is one difference of the gradient.

    The product with a unit vector u is about (grad(x + step * u) - g) / step. A short step drowns
    in rounding, and a long one sees the curvature change. So the first job is to choose the step.
    We try a ladder of steps along one random unit vector v, and see where neighbours agree best.
    """

    def __init__(self, grad: Gradient, x: Vector, g: Vector, v: Vector) -> None:
        self.grad, self.x, self.g, self.v = grad, x, g, v

        # 1. Climb the ladder. A rung's error is how far its product is from that of the rung below,
        # relative to its size. The errors fall while rounding rules, and then they rise.
        steps = (norm(x) or 1.0) * 10.0 ** np.arange(-12, RUNGS - 12)
        errors, sizes, last = [], [], np.zeros_like(x)
        for step in steps:
            product = (grad(x + step * v) - g) / step
            size = norm(product)
            disagreement = norm(product - last) + ROUNDING * norm(g) / step
            errors.append(disagreement / size if 0 < size < math.inf else USELESS)
            sizes.append(size)
            last, best = product, int(np.argmin(errors))

            # 2. Stop when the products agree perfectly, or have begun to agree less well.
            self.straight = max(errors[-3:]) < 1e-13  # the gradient is linear, as a quadratic's is
            past_the_best = errors[best] < 1e-2 and len(errors) > best + 2
            # Two short steps can agree by luck. Then the later errors are small, and falling.
            was_luck = past_the_best and errors[-1] < min(errors[-2], 1e-4)
            if self.straight or (past_the_best and not was_luck):
                break

        # 3. Choose a rung. Rounding lands in the flat band too, where it matters most, and it falls
        # as the step grows. So take the longest step that is accurate. But if the curvature
        # changes, take the first at which the rounding is low enough.
        accurate = np.flatnonzero(np.array(errors) <= max(errors[best], 1e-4))
        quiet = accurate[errors[best] * steps[best] / steps[accurate] < QUIET]
        chosen = quiet[0] if len(quiet) and not self.straight else accurate[-1]
        self.step = float(steps[chosen])

        # 4. Note how wrong a product can be: from both causes, and from rounding alone. Most of the
        # best disagreement came from the shorter of its two steps, hence the 5.
        self.error = errors[chosen] * sizes[chosen]
        self.noise = float(errors[best] * sizes[best] * steps[best] / self.step / 5)

    def __call__(self, u: Vector) -> Vector:
        return (self.grad(self.x + self.step * u) - self.g) / self.step


def random_direction(dim: int, seed: int = 0) -> Vector:
    """A unit vector that has a share of every direction, as good as surely."""
    v = np.random.default_rng(seed).standard_normal(dim)
    return v / norm(v)


def empty_basis(v: Vector, most: int) -> Vector:
    """Room for up to `most` directions like v, as far as the memory allows."""
    return np.empty((min(most, v.size, max(MEMORY // v.nbytes, 4)), v.size))


def lanczos(hessian: Hessian, v: Vector, steps: int, basis: Vector | None) -> Iterator[Vector]:
    """After each product, yield the Hessian as seen from the directions so far.

    With k directions that is a matrix of k + 1 rows: the last says what lies outside them. Given a
    `basis` to fill, all the directions are kept at right angles. Otherwise only two are held.
    """
    H, previous = np.zeros((steps + 1, steps)), v
    for k in range(steps):
        # 1. Multiply the newest direction by the Hessian.
        w = hessian(v)

        # 2. Take out its parts along the directions so far. Their sizes are column k of H.
        if basis is None:
            # In exact arithmetic only the last two parts are not zero, and H is symmetric.
            if k:
                H[k - 1, k] = H[k, k - 1]
                w -= H[k - 1, k] * previous
            H[k, k] = v @ w
            w -= H[k, k] * v
        else:
            basis[k] = v
            for _ in range(2):  # the second pass removes what rounding left of the first
                overlaps = basis[: k + 1] @ w
                H[: k + 1, k] += overlaps
                w -= overlaps @ basis[: k + 1]

        # 3. What is left is the next direction, unless we have run out of them.
        if not math.isfinite(size := norm(w)):
            return
        H[k + 1, k] = 0 if k + 1 == len(v) and basis is not None else size
        yield H[: k + 2, : k + 1]
        if H[k + 1, k] <= ROUNDING * abs(H[0, 0]):
            return
        previous, v = v, w / size


class Spectrum:
    """The positive `curvatures` seen at one point, rising, and the `shares` of v that they hold.

    They are the eigenvalues of `lanczos`'s matrix H. The `lowest` of all may be zero or negative.
    """

    def __init__(self, H: Vector, hessian: Hessian) -> None:
        self._H, self._dim, self.steps = H.copy(), hessian.x.size, len(H) - 1

        # 1. Find the eigenvalues, and the share of v in each. Differences make H a little
        # unsymmetric, so its eigenvectors are not at right angles, and we must solve for that.
        values, vectors = np.linalg.eig(H[:-1])
        shares = (vectors[0] * np.linalg.solve(vectors, np.eye(len(values))[0])).real

        # 2. Drop a value that holds next to nothing and still moves. It is only crossing a gap.
        doubts = H[-1, -1] * abs(vectors[-1])  # how far each may be from a true curvature
        real = (abs(shares) > 1e-4 / self._dim) | (doubts < 1e-2 * abs(values))
        self.lowest = float(values.real[real].min())

        # 3. Judge our own accuracy. No curvature below the floor can be told from zero. And a true
        # Hessian is symmetric, so what H lacks of that is error.
        self.floor = hessian.noise + 4 * ROUNDING * float(abs(values).max())
        self.error = max(hessian.error, float(abs(H[:-1] - H[:-1].T).max()))
        self.negative = self.lowest < -self.floor - self.error

        # 4. Keep the curvatures that are clearly positive, in order.
        kept = np.flatnonzero(real & (values.real > self.floor))
        kept = kept[np.argsort(values.real[kept])]
        self.curvatures, self.shares = values.real[kept], shares[kept]

    @property
    def left_out(self) -> bool:
        """Whether it saw a curvature that is not clearly positive, and so fits in no band."""
        return not self.lowest > self.floor

    def rules_out(self, curvatures: Vector) -> Vector:
        """For each of these curvatures, whether a direction that had it would have shown by now.

        Direction k is p_k(Hessian) v for a known polynomial, and has length 1. So the part of v at
        the curvature z is at most 1 / |p_k(z)|. A random v has about 1 / √dim in every direction.
        """
        p = np.ones((len(self._H), curvatures.size))
        for k, column in enumerate(self._H.T):
            unscaled = curvatures.ravel() * p[k] - column[: k + 1] @ p[: k + 1]
            with np.errstate(all="ignore"):  # when no direction is left, this divides by zero
                p[k + 1] = unscaled / column[k + 1]
        small = abs(p) < 10 * math.sqrt(self._dim)
        return np.reshape(~small.all(axis=0), curvatures.shape)
