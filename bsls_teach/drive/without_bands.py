"""Minimise with no bands given: estimate them, run a method on them, and repeat if they fail."""

import math
from dataclasses import replace
from time import monotonic

import numpy as np

from ..bands import Bands
from ..checks import Vector
from ..theory.nested_counts import nested_item_guarantee
from .curvature import Hessian, Spectrum, random_direction
from .endings import FAILURES, Ending, Stop
from .estimate import EstimatedBands, bands_around, is_quadratic, look
from .evidence import norm
from .monitor import Monitor, Watch
from .newton import newton
from .oracle import OUTSIDE_THE_DOMAIN, Oracle
from .plans import CountsLike, chosen_plan
from .progress import Progress
from .result import Result
from .tolerance import AIM
from .verdict import FADED, LOOK, SADDLE, Verdict, goal_for, review

WALK = 500  # the queries for the first walk downhill. Each later one gets twice as many.
SHORT_RUN = 1000  # a guarantee up to this is never too long to wait for
IDLE_ROUNDS = 3  # in a row, that fail to halve the gradient, before we give up

REASONS = {
    Ending.BUDGET: "{limit} ran out during the estimate. Raise {limit} to go on.",
    Ending.CANCELLED: "the callback ended the run.",
    Ending.INTERRUPTED: "interrupted. To go on, start again from x.",
    Ending.NOT_FINITE: "grad returned NaN or infinity at x0.",
    Ending.DIVERGED: (
        "f is still falling, 1e150 away from x0. It seems to have no minimiser, or grad has the "
        "wrong sign."
    ),
    Ending.STALLED: (
        "neither new bands nor Newton's steps bring the gradient down. grad may be too inexact, "
        "or f may have a kink."
    ),
}


class WithoutBands:
    """One call of `minimize` that was given no bands. Here x and g are plain vectors."""

    def __init__(
        self,
        oracle: Oracle,
        method: str | None,
        counts: CountsLike | None,
        gtol: float | None,
        watch: Watch | None,
    ) -> None:
        if not isinstance(counts, str | None):
            raise ValueError(
                f'with no bands, counts must be "tight" or "paper"; got {counts!r}. A tuple has '
                "a count for each band, so give the bands too."
            )
        chosen_plan(method, Bands([(1, 2)]), counts)  # refuse a misspelt name before any query
        oracle.forgiven = OUTSIDE_THE_DOMAIN
        self.oracle, self.method, self.counts = oracle, method, counts
        self.gtol, self.watch = gtol, watch
        self.x0 = oracle.x0.ravel()
        self.x, self.g = self.x0, np.full(self.x0.shape, np.nan)  # where we stand
        self.bands: EstimatedBands | None = None
        self.leader = "newton"  # the method that brought us here
        self.method_queries = 0
        self._progress = Progress("estimate")

    def run(self) -> Result:
        """Minimise, and say how the queries were shared."""
        try:
            with np.errstate(all="ignore"):
                result = self._rounds()
        except (Stop, KeyboardInterrupt) as stop:
            ending = stop.ending if isinstance(stop, Stop) else Ending.INTERRUPTED
            result = self._result(Verdict(ending, REASONS[ending].format(limit=self.oracle.limit)))
        finally:
            self._progress.close()
        spent = self.oracle.queries - self.method_queries
        if self.leader == "newton" and (self.x != self.x0).any():
            share = f"The estimate took {spent:,} queries, and its Newton steps led to x."
        else:
            share = f"The estimate took {spent:,} of the queries."
        message = f"{result.message} {share}"
        return replace(result, message=message, method=self.leader, estimate_queries=spent)

    def _rounds(self) -> Result:
        """Go downhill, estimate and run, until there is a result or no more progress."""
        self.g = self._ask(self.x)
        if not np.isfinite(self.g).all():
            raise Stop(Ending.NOT_FINITE)
        v, walk = random_direction(self.x.size), WALK
        first_norm, smallest, idle_rounds = norm(self.g), math.inf, 0
        while idle_rounds < IDLE_ROUNDS:
            # 1. Go downhill. A quadratic is spared that at first: its bands hold everywhere.
            hessian, at_rest = Hessian(self._ask, self.x, self.g, v), False
            if smallest < math.inf or not hessian.straight:
                at_rest = self._walk(hessian, walk)
                hessian, walk = Hessian(self._ask, self.x, self.g, v), 2 * walk

            # 2. Estimate the bands here.
            seen = look(hessian, LOOK)
            if seen is not None and len(seen.curvatures):
                quadratic = hessian.straight and is_quadratic(hessian, seen)
                bands = self.bands = bands_around([seen], quadratic, self.oracle.queries)

                # 3. Run the method on them. But if they promise only a long run, and Newton's steps
                # still have work to do, more of those are the better bet.
                is_slow = nested_item_guarantee(bands) > max(SHORT_RUN, 20 * min(self.x.size, walk))
                if at_rest or self._has_arrived(bands) or not is_slow:
                    result = self._run_method(bands)
                    newton_is_stuck = at_rest and norm(self.g) >= smallest / 2
                    if result.ending not in FAILURES or newton_is_stuck:
                        return result
            elif at_rest:
                return self._result(self._no_bands_here(seen, first_norm))

            # 4. Go round again, as long as that helps.
            idle_rounds = 0 if norm(self.g) < smallest / 2 else idle_rounds + 1
            smallest = min(smallest, norm(self.g))
        raise Stop(Ending.STALLED)

    def _ask(self, x: Vector) -> Vector:
        """A query of the estimate's."""
        g = self.oracle.flat(x)
        if self.watch is not None:
            self.watch(self.x.reshape(self.oracle.x0.shape))
        if monotonic() > self._progress.due:
            self._progress.show(f"{self.oracle.queries:,} queries, best {norm(self.g):.1e}")
        return g

    def _walk(self, hessian: Hessian, queries: int) -> bool:
        """Take Newton's steps for so many queries. Say whether they came to rest before that."""
        stop_at = self.oracle.queries + queries
        for here in newton(hessian, self.x0, AIM / 100 if self.gtol is None else 0):
            self.x, self.g, self.leader = here.x, here.g, "newton"
            if not norm(self.x - self.x0) < 1e150:
                raise Stop(Ending.DIVERGED)
            if self._meets_gtol():
                break
            if self.oracle.queries >= stop_at:
                return False
        return True

    def _run_method(self, bands: EstimatedBands) -> Result:
        """Run the method from where we stand, and move to its best point."""
        shape, before = self.oracle.x0.shape, self.oracle.queries
        goal = goal_for(bands, self.gtol, self.oracle.x0)
        # If the method fails, we want new bands, and not another method on the same ones.
        plan = replace(chosen_plan(self.method, bands, self.counts), fallback=None)
        run = Monitor(plan, self.oracle, goal, self.x.reshape(shape), watch=self.watch).run()
        self.method_queries += self.oracle.queries - before
        # The method gets no credit for confirming a point that Newton's steps had reached.
        if (run.x.ravel() != self.x).any() or (self.x == self.x0).all():
            self.leader = plan.name
        if run.best_score < math.inf:
            self.x, self.g = run.x.ravel(), run.g.ravel()
        return review(run)

    def _has_arrived(self, bands: Bands) -> bool:
        """Whether these bands already put x within the default tolerance of the minimiser."""
        return self.gtol is None and norm(self.g) / bands.hull.mu <= AIM * norm(self.x - self.x0)

    def _meets_gtol(self) -> bool:
        return self.gtol is not None and self.gtol > 0 and norm(self.g) <= self.gtol

    def _no_bands_here(self, seen: Spectrum | None, first_norm: float) -> Verdict:
        """The verdict on a point where Newton's steps are at rest, and no curvature is positive."""
        if self._meets_gtol():
            return Verdict(Ending.CONVERGED, f"the gradient norm is {norm(self.g):.2g}.")
        if seen is None:
            return Verdict(Ending.NOT_FINITE, "grad returned NaN or infinity next to x.")
        if norm(self.g) <= AIM * first_norm:
            return SADDLE if seen.negative else FADED
        reason = "no curvature at x is positive. f may have a kink there, or no minimiser."
        return Verdict(Ending.STALLED, reason)

    def _result(self, verdict: Verdict) -> Result:
        """The result of a call that ends during an estimate."""
        shape = self.oracle.x0.shape
        so_far = Result(
            x=self.x.reshape(shape),
            queries=self.oracle.queries,
            converged=False,
            message="",
            bands=self.bands,
            gradient=self.g.reshape(shape) if np.isfinite(self.g).all() else None,
            warnings=tuple(self.bands.warnings) if self.bands else (),
        )
        return verdict.passed_on(so_far)
