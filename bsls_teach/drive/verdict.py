"""Decide what a run on estimated bands may claim.

A small gradient proves that x is near the minimiser only if no curvature is below the smallest mu.
An estimate can be wrong about that in two ways. It may have left out a curvature that it could not
tell from zero. Or the curvature at x may be lower than it was where the estimate looked.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..bands import Band, Bands
from ..checks import Vector
from .curvature import Hessian, empty_basis, lanczos, random_direction
from .endings import Ending, Stop
from .estimate import MOVING_MARGIN, EstimatedBands, look
from .evidence import ROUNDING, Query, norm
from .messages import after
from .monitor import Monitor
from .oracle import OUTSIDE_THE_DOMAIN, Oracle
from .result import Result, result_of
from .tolerance import AIM, ENOUGH, Goal, enough

LOOK = 300  # the most queries for one look at the curvatures
PROBES = 12  # the points for one test of a slope against rounding


class Verdict(NamedTuple):
    """How a run ends, the reason in words, and the distance that it may claim."""

    ending: Ending
    reason: str
    distance_bound: float = math.inf

    def passed_on(self, result: Result) -> Result:
        """The same result, with this ending, message and distance."""
        converged = self.ending is Ending.CONVERGED
        opening = f"{'Converged' if converged else 'Stopped'} {after(result.queries)}"
        return replace(
            result,
            converged=converged,
            ending=self.ending,
            message=f"{opening}: {self.reason}",
            distance_bound=self.distance_bound,
        )


FADED = Verdict(
    Ending.PLATEAU,
    "the gradient is small, but the curvature has faded away as well, so that shows no minimum. "
    "f may have none, as when a line separates the two classes of a logistic regression. A small "
    "penalty on ‖x‖² would give it one.",
)
LEFT_OUT = Verdict(
    Ending.STALLED,
    "f still slopes in a direction that the bands left out, because its curvature cannot be told "
    "from zero. Either f has no minimiser, or its curvatures are too far apart for the gradient's "
    "digits: centre and rescale the variables, or soften a penalty.",
)
SADDLE = Verdict(
    Ending.STALLED,
    "the gradient is small, but a curvature at x is negative. This may be a saddle point.",
)
ONE_OF_MANY = Verdict(
    Ending.CONVERGED,
    "the gradient shows no way down. But some curvature cannot be told from zero, so no distance "
    "is claimed: x may be one of many minimisers, or rounding inside grad may hide a slope.",
)
NO_DISTANCE = Verdict(
    Ending.CONVERGED,
    "the gradient is small. But mu is not sure to hold near x, so no distance is claimed.",
)


def goal_for(bands: Bands, gtol: float | None, x0: Vector) -> Goal:
    """The goal. A left-out direction shows only once the rest of the gradient is gone."""
    left_out = isinstance(bands, EstimatedBands) and bands.left_out
    return Goal(gtol, x0, aim=0 if left_out else AIM)


def review(run: Monitor) -> Result:
    """The result of a run, with no claim that the evidence for its bands does not support."""
    # 1. Bands that the user gave are taken on trust. So are a quadratic's, if nothing is in doubt.
    bands, oracle, result = run.plan.bands, run.oracle, result_of(run)
    if not isinstance(bands, EstimatedBands):
        return result
    result = replace(result, warnings=tuple(bands.warnings))
    if bands.quadratic and not bands.doubts:
        return result

    # 2. Two endings are worth more queries: a claim to be near the minimiser, and a stall that a
    # left-out direction may explain.
    held_up = run.ending is Ending.STALLED and bands.left_out
    verdict = None
    if run.goal.automatic and (result.converged or held_up):
        verdict = _checked_at_x(run, bands)
        checks = oracle.queries - result.queries
        oracle.afterwards += checks
        result = replace(result, queries=oracle.queries, estimate_queries=checks)

    # 3. Any other ending stands. It passes on the doubts, and claims no distance.
    if verdict is None or (held_up and verdict is not LEFT_OUT):
        message = " ".join([result.message, *bands.doubts])
        return replace(result, message=message, distance_bound=math.inf)
    return verdict.passed_on(result)


def _checked_at_x(run: Monitor, bands: EstimatedBands) -> Verdict:
    """The verdict on a run's last point. The checks are queries too, and can be cut short."""
    run.oracle.forgiven = OUTSIDE_THE_DOMAIN
    try:
        with np.errstate(all="ignore"):
            return _judge(run, bands)
    except Stop as stop:
        reason = "the gradient is small, but the bands have not been checked at x."
        return Verdict(stop.ending, f"{reason} Raise {run.oracle.limit}.")
    except KeyboardInterrupt:
        return Verdict(Ending.INTERRUPTED, "interrupted while the bands were checked at x.")


def _judge(run: Monitor, bands: EstimatedBands) -> Verdict:
    """Check the bands at the point where the run seems to have converged."""
    oracle, x0, x = run.oracle, run.oracle.x0.ravel(), run.x.ravel()
    end = Query(x, oracle.flat(x) if np.isnan(run.g).any() else run.g.ravel())

    # 1. With nothing in doubt, one query is enough.
    if not bands.doubts and _curves_enough(oracle, end, bands.hull):
        return _within(oracle, end, bands.hull)

    # 2. Otherwise look at the curvatures at x itself.
    hessian = Hessian(oracle.flat, x, end.g, random_direction(x.size))
    seen = look(hessian, LOOK)
    if seen is not None and seen.negative:
        return SADDLE
    if seen is None or not len(seen.curvatures):
        return FADED
    hull = Band(seen.curvatures[0] / MOVING_MARGIN, seen.curvatures[-1])

    # 3. A direction with no curvature is harmless if f is level along it, as it is for a redundant
    # variable. Such a variable never feels a force, so no run moves along it. If this run did, then
    # f had a slope there, and it must rise again further on.
    if seen.left_out:
        if _slopes_where_flat(oracle, hessian, hull):
            return LEFT_OUT
        flat_way = _part_below(hull.mu, hessian, x - x0)
        if norm(flat_way) > 0.01 * norm(x - x0) and _levels_out(oracle, x, flat_way):
            return FADED

    # 4. The curvature has also faded if it fell so far that the gradient no longer puts x near a
    # minimiser. Or if f does not rise again, as far beyond x as we have come.
    mu_fell = hull.mu < bands.hull.mu / 2 and not enough(x0, x, norm(end.g) / hull.mu)
    never_rises = (x != x0).any() and oracle.flat(x + (x - x0)) @ (x - x0) <= 0
    if mu_fell or never_rises:
        return FADED

    # 5. So x is a minimiser. Claim a distance only if the new mu passes both of its tests.
    if seen.left_out:
        return ONE_OF_MANY
    if seen.rules_out(np.array([hull.mu]))[0] and _curves_enough(oracle, end, hull):
        return _within(oracle, end, hull)
    return NO_DISTANCE


def _within(oracle: Oracle, end: Query, hull: Band) -> Verdict:
    """The distance that mu proves. The gradient may be larger than it looks, by its rounding."""
    bound = (norm(end.g) + oracle.epsilon * hull.L * norm(end.x)) / hull.mu
    return Verdict(Ending.CONVERGED, f"x is within {bound:.2g} of the minimiser.", bound)


def _curves_enough(oracle: Oracle, end: Query, hull: Band) -> bool:
    """Whether f curves up as mu says it must, going downhill for twice the claimed distance."""
    way = -end.g / norm(end.g) if end.g.any() else random_direction(end.x.size)
    rounding = 100 * oracle.epsilon * hull.L * norm(end.x)
    length = (2 * norm(end.g) + rounding) / hull.mu or ROUNDING
    curvature = (oracle.flat(end.x + length * way) - end.g) @ way / length
    return bool(curvature >= 0.75 * hull.mu)


def _part_below(mu: float, hessian: Hessian, vector: Vector) -> Vector:
    """The part of `vector` that lies in directions of curvature below `mu`."""
    if not vector.any():
        return vector
    # Lanczos's method, started from the vector, splits it into one part for each curvature.
    basis = empty_basis(vector, LOOK)
    matrices = list(lanczos(hessian, vector / norm(vector), len(basis), basis))
    if not matrices:
        return 0 * vector
    H = matrices[-1][:-1]
    curvatures, vectors = np.linalg.eigh((H + H.T) / 2)
    flat = vectors[:, curvatures < mu]
    amounts = flat @ flat[0]
    return norm(vector) * (amounts @ basis[: len(amounts)])


def _levels_out(oracle: Oracle, x: Vector, way: Vector) -> bool:
    """Whether f, having fallen along `way` to x, fails to rise again beyond it."""
    behind, ahead = (oracle.flat(x + sign * way) @ way for sign in (-1, 1))
    return bool(ahead <= 1e-3 * abs(behind))


def _slopes_where_flat(oracle: Oracle, hessian: Hessian, hull: Band) -> bool:
    """Whether the gradient has a part outside the bands that is more than rounding."""

    def repaired(x: Vector) -> Query:
        """Take little steps from x, to clear the steepest direction as far as rounding allows."""
        here = Query(x, oracle.flat(x))
        while True:
            x = here.x - here.g / hull.L
            there = Query(x, oracle.flat(x))
            if not norm(there.g) < norm(here.g) / 10:
                return there
            here = there

    # 1. Rounding errors change when the last digits of x do, and a real slope does not. So ask for
    # the gradient at a few such points. The smallest has the least rounding in it.
    x, rng = hessian.x, np.random.default_rng(0)
    nudged = [repaired(x + oracle.epsilon * x * rng.uniform(-4, 4, x.size)) for _ in range(PROBES)]
    quiet = min(nudged, key=lambda query: norm(query.g))

    # 2. Find its slope in the flat directions. An inexact Hessian lets some of the rest leak in.
    part = _part_below(hull.mu, hessian, quiet.g)
    slope = norm(part)
    if not slope > hessian.error / hull.mu * norm(quiet.g):
        return False
    way = part / slope

    # 3. The slope is real if it is far above the rounding in the entries that it is made of. We go
    # entry by entry, because with raw features one entry's rounding can dwarf another's value.
    rounding = np.ptp([query.g for query in nudged], axis=0)
    if slope > 300 * (abs(way) @ rounding):
        return True

    # 4. A stiff penalty swamps every entry, except at the points where it happens to round to zero.
    # Go a little way downhill, and keep the quietest points. If they all show the same curvature,
    # that is no accident, and it tells us how far away the bottom is.
    probes = [repaired(quiet.x - t * way) for t in norm(x) * np.geomspace(1e-3, 1e-2, PROBES)]
    quietest = sorted(probes, key=lambda probe: norm(probe.g))[:3]
    curvatures = [(quiet.g - g) @ way / ((quiet.x - y) @ way) for y, g in quietest]
    agree = 0 < max(curvatures) < 1.01 * min(curvatures)
    return bool(agree and slope / max(curvatures) > ENOUGH * norm(x))
