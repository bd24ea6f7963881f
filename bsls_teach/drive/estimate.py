"""Estimate a function's bands from its gradient alone."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..bands import Bands
from ..checks import Vector
from ..theory.nested_counts import nested_item_guarantee
from . import curvature
from .curvature import MOST_STEPS, RUNGS, Hessian, Spectrum, lanczos, random_direction
from .endings import Stop
from .evidence import Query, norm
from .newton import newton
from .oracle import OUTSIDE_THE_DOMAIN, Oracle, with_args
from .plotting import plot

GAP = 8  # curvatures this far apart go in different bands
MOST_BANDS = 5
# A band reaches this factor beyond what was seen: if all is well, if the curvature changes from
# point to point, and at an end that has not settled.
MARGIN, MOVING_MARGIN, UNSETTLED_MARGIN = 1.25, 1.6, 2.5


class EstimatedBands(Bands):
    """Bands, with the `queries` that they cost, the `spectra` seen, and the `warnings` given."""

    queries: int
    spectra: Sequence[Spectrum]
    warnings: Sequence[str]
    quadratic = False  # whether the curvature proved to be the same everywhere

    @property
    def left_out(self) -> bool:
        """Whether the estimate saw a curvature that is in no band."""
        return any(seen.left_out for seen in self.spectra)

    @property
    def doubts(self) -> list[str]:
        """Reasons to think that some curvature lies below the smallest mu."""
        doubts = list(_signs_of_no_bands(self.spectra))
        if not all(seen.rules_out(np.array([self.hull.mu]))[0] for seen in self.spectra):
            doubts.append(f"The estimate could not rule out curvatures below {self.hull.mu:.2g}.")
        return doubts

    def plot(self, ax: Any = None) -> Any:
        """Draw the curvatures that were seen with matplotlib, and return the axes."""
        return plot(self, ax)


def estimate_bands(
    grad: Callable[..., Any],
    x0: ArrayLike,
    max_queries: int = 600,
    seed: int = 0,
    args: tuple[Any, ...] = (),
) -> EstimatedBands:
    """Measure a function's bands from its gradient alone, with no matrix.

    It runs Lanczos's method on differences of the gradient at `x0`, from a random direction, until
    the bands' ends settle. If the function proves not to be quadratic, it goes downhill by Newton's
    method, looks again, and keeps only the gaps that both looks agree on. That is evidence, not
    proof: the curvature can be different at points that it did not visit.

    Use it to see the bands. If you only want the minimiser, `minimize(grad, x0)` is cheaper,
    because it goes on from where the estimate got to.

    Parameters
    ----------
    grad : callable
        `grad(x, *args)` returns the gradient at `x`, in the shape of `x0`.
    x0 : array_like
        Where to look first.
    max_queries : int
        The most calls of `grad`, 100 or more.
    seed : int
        Chooses the random direction.
    args : tuple
        Further arguments for `grad`.

    Returns
    -------
    Bands
        They also have the `queries` spent and the `warnings` given, and their `plot()` draws what
        was seen. Pass them to `minimize` as they are, and its verdict heeds those warnings.

    Warns
    -----
    UserWarning
        Of curvature that is negative or cannot be told from zero, which it leaves out; of
        curvature that fades on the way downhill; of a `grad` that is no gradient; of ends that
        have not settled; and when there is no useful gap.

    Notes
    -----
    It holds at most 270 MB, and 16 arrays of the size of `x0`: 400 MB for a million unknowns.

    Examples
    --------
    >>> curvatures = np.array([1e-4, 2e-4, 1, 4, 10])
    >>> estimate_bands(lambda x: curvatures * (x - 3), np.zeros(5))
    [8e-05, 0.00025] and [0.8, 12.5]
    """
    grad, x0 = with_args(grad, args), checks.finite_array("x0", x0)
    budget = checks.whole_number("max_queries", max_queries, least=100)
    oracle = Oracle(grad, x0, budget)
    oracle.forgiven = OUTSIDE_THE_DOMAIN
    v = random_direction(x0.size, checks.whole_number("seed", seed, least=0))
    with np.errstate(all="ignore"):
        # Look at the curvatures at x0.
        x = x0.ravel()
        if not np.isfinite(g := oracle.flat(x)).all():
            raise ValueError("grad returned NaN or infinity at x0")
        hessian = Hessian(oracle.flat, x, g, v)
        first = look(hessian, oracle.left // 2)
        if first is None:
            raise ValueError("grad returned NaN or infinity next to x0: start inside its domain")
        if not len(first.curvatures):
            raise ValueError(
                f"found no positive curvature at x0 (the lowest is {first.lowest:.2g}). Has "
                "grad the wrong sign? If not, start where the function is convex."
            )

        # Unless they are the same everywhere, go downhill and look again.
        spectra, quadratic = [first], is_quadratic(hessian, first)
        if not quadratic:
            for_the_look = min(x.size, oracle.left // 2) + RUNGS
            x, g = _downhill(hessian, oracle, min(oracle.left - for_the_look, budget // 3))
            if second := look(Hessian(oracle.flat, x, g, v), oracle.left):
                spectra.append(second)
        bands = bands_around(spectra, quadratic, oracle.queries)
    for warning in bands.warnings:
        warnings.warn(warning, stacklevel=2)
    return bands


def look(hessian: Hessian, budget: int) -> Spectrum | None:
    """The spectrum at the Hessian's point, or None if the gradient is not finite around it."""
    seen = _settle(hessian, budget)
    if seen is None:
        return None
    # The step was tried along one direction only. If it proves far less accurate along the others,
    # it crossed a kink there. So try again with a shorter one, and put up with more rounding.
    crossed_a_kink = seen.error > 1e3 * hessian.error + seen.floor
    if crossed_a_kink and budget >= 2 * seen.steps:
        hessian.step, hessian.noise = hessian.step / 100, hessian.noise * 100
        return _settle(hessian, budget - seen.steps)
    return seen


def _settle(hessian: Hessian, budget: int) -> Spectrum | None:
    """Run Lanczos's method until the ends settle, or the budget is spent."""
    v, steps = hessian.v, min(budget, MOST_STEPS)
    directions = min(steps, v.size)
    fits = directions * v.nbytes <= curvature.MEMORY
    basis = np.empty((directions, v.size)) if fits else None
    H = None
    for H in lanczos(hessian, v, steps, basis):
        if len(H) % 10 == 0:  # eigenvalues take time, so we ask only now and then
            seen = Spectrum(H, hessian)
            if len(seen.curvatures) and seen.rules_out(_groups([seen]) * _widen(MARGIN)).all():
                return seen
    return None if H is None else Spectrum(H, hessian)


def is_quadratic(hessian: Hessian, seen: Spectrum) -> bool:
    """Whether the gradient is still linear along v, as far away as the minimiser can be."""
    far = max(norm(hessian.g) / seen.curvatures[0], 10 * hessian.step)
    secant = (hessian.grad(hessian.x + far * hessian.v) - hessian.g) / far
    return bool(norm(secant - hessian(hessian.v)) <= 50 * seen.floor)


def _downhill(hessian: Hessian, oracle: Oracle, queries: int) -> Query:
    """Where Newton's method gets to in so many queries, or once the gradient loses nine digits."""
    here, goal = Query(hessian.x, hessian.g), 1e-9 * norm(hessian.g)
    whole_budget, oracle.budget = oracle.budget, oracle.queries + queries
    with suppress(Stop):  # the queries may run out in the middle of a step
        for here in newton(hessian, oracle.x0.ravel()):
            if norm(here.g) <= goal:
                break
    oracle.budget = whole_budget
    return here


def _groups(spectra: Sequence[Spectrum]) -> Vector:
    """The ends of each group of curvatures, cut at the widest gaps that all looks agree on."""
    values = np.sort(np.concatenate([seen.curvatures for seen in spectra]))

    def is_gap(k: int) -> bool:
        # If the share on one side has changed, some curvature has crossed on the way.
        sides = np.array([np.bincount(s.curvatures >= values[k], s.shares, 2) for s in spectra])
        return values[k] > GAP * values[k - 1] and (sides.max(0) < 2 * sides.min(0)).all()

    widest = np.argsort(values[:-1] / values[1:])[: MOST_BANDS - 1] + 1
    cuts = sorted(filter(is_gap, widest))
    return np.array([(group[0], group[-1]) for group in np.split(values, cuts)])


def _widen(margin: float) -> Vector:
    return np.array([1 / margin, margin])


def bands_around(spectra: Sequence[Spectrum], quadratic: bool, queries: int) -> EstimatedBands:
    """The bands that hold these spectra, and what is doubtful about them."""
    # 1. Put a margin round each group of curvatures, and a wider one at an end that may yet move.
    groups = _groups(spectra)
    margin = _widen(MARGIN if quadratic else MOVING_MARGIN)
    settled = np.all([seen.rules_out(groups * margin) for seen in spectra], axis=0)
    bands = EstimatedBands(groups * np.where(settled, margin, _widen(UNSETTLED_MARGIN)))
    said = list(_signs_of_no_bands(spectra))
    if not settled.all():
        ends = ", ".join(f"{end:.2g}" for end in groups[~settled])
        said.append(
            f"The ends at {ends} have not settled: there may be curvature beyond them. They were "
            f"moved out by a factor of {UNSETTLED_MARGIN}. More max_queries may settle them."
        )

    # 2. Keep the gaps only if they promise a clear saving over one wide band.
    if 1.5 * nested_item_guarantee(bands) > nested_item_guarantee(Bands([bands.hull])):
        bands = EstimatedBands([bands.hull])
        said.append(
            f"Found no useful gap between {bands.hull.mu:.2g} and {bands.hull.L:.2g}, so this is "
            "one band. If minimize is slow on it, rescale the variables, or try L-BFGS."
        )

    # 3. Attach the evidence, so that a run on these bands can heed it.
    bands.spectra, bands.warnings = tuple(spectra), tuple(said)
    bands.quadratic, bands.queries = quadratic, queries
    return bands


def _signs_of_no_bands(spectra: Sequence[Spectrum]) -> Iterator[str]:
    """Signs that the function has no bands at all."""
    worst = min(spectra, key=lambda seen: seen.lowest - seen.floor)
    if worst.negative:
        yield (
            f"Found a negative curvature, {worst.lowest:.2g}: the function is not convex there, "
            "and no method here has a guarantee. The bands hold only the positive curvatures."
        )
    elif worst.left_out:
        yield (
            "Found a curvature that cannot be told from zero, and left it out of the bands. The "
            "minimiser may not be unique, or differences of grad are too inexact to show less "
            f"than {max(worst.floor, -worst.lowest):.1g}."
        )
    elif spectra[0].lowest > 1e3 * spectra[-1].lowest:
        yield (
            f"The lowest curvature fell from {spectra[0].lowest:.2g} to {spectra[-1].lowest:.2g} "
            "on the way downhill. If it goes on falling, as for x**4 or a loss with no minimiser, "
            "then no bands fit."
        )
    if all(seen.error > seen.curvatures.max(initial=0) / 4 for seen in spectra):
        yield (
            "Differences of grad fit no symmetric Hessian. Either grad is not the gradient of a "
            "function, or it is too noisy or kinked to measure."
        )
