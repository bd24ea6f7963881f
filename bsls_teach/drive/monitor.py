"""Stand between a method and its gradient: keep the best point, and end the run.

The `Oracle` counts the queries, the `Goal` says when the run has arrived, and the `StallAlarm`
says when it has fallen behind. Each query passes through `Monitor.query`, which consults them.
"""

import math
from collections.abc import Callable, Iterator
from time import monotonic
from typing import Any

import numpy as np

from ..checks import Vector
from ..methods import finish
from . import tolerance
from .endings import FAILURES, Ending, Stop
from .evidence import ROUNDING, Query, missed_by_drift, missed_by_growth, norm, on_a_plateau
from .oracle import Oracle
from .plans import Plan, plan
from .progress import Progress
from .stall import StallAlarm
from .tolerance import Goal

Watch = Callable[[Vector], None]  # gets the best point after each query


class Monitor:
    """One run from `start`. A point's score is `score(x, gradient norm)`, or else that norm.

    Since it watches the gradient's calls, the count is true whatever the method yields.
    """

    def __init__(
        self,
        plan: Plan,
        oracle: Oracle,
        goal: Goal,
        start: Vector,
        score: Callable[[Vector, float], float] | None = None,
        watch: Watch | None = None,
    ) -> None:
        self.plan, self.oracle, self.goal = plan, oracle, goal
        self.score, self.watch = score, watch
        self._alarm = StallAlarm(plan.patience)
        self._progress = Progress(plan.name)

        # The best point so far, its gradient and its score.
        self.x, self.g, self.best_score = start, np.full(start.shape, np.nan), math.inf
        # The last query that had a finite answer, and the lengths of the first and last gradients.
        self.last_x, self.last_g = self.x, self.g
        self.first_norm = self.last_norm = math.nan
        self._diverged_at = math.inf  # a gradient norm beyond any spike that the method plans

        # What the run came to.
        self.ending = Ending.FINISHED
        self.distance_bound = math.inf
        self.missed: float | None = None  # a curvature outside the bands, if a failure showed one
        self.replaced: str | None = None  # the method that failed first

    def run(self) -> "Monitor":
        """Run the plan. Afterwards `x` is the point to hand back, and `g` its gradient if known."""
        try:
            with np.errstate(all="ignore"):
                self._attempt()
                if self.plan.fallback and self._another_could_succeed():
                    self.replaced = self.plan.name
                    self.plan = plan(self.plan.fallback, self.plan.bands, "tight")
                    self._alarm = StallAlarm(self.plan.patience)
                    self._progress.name = self.plan.name
                    self._allow_for_spikes()
                    self._attempt()
        finally:
            self._progress.close()
        return self

    def query(self, x: Vector) -> Vector:
        """The gradient, as the method sees it. It raises `Stop` to end the run."""
        # Has the run blown up?
        g = self.oracle(x)
        size = norm(g)
        if not size < math.inf:
            raise Stop(Ending.NOT_FINITE)
        self.last_x, self.last_g, self.last_norm = x, g, size
        if math.isnan(self.first_norm):
            self.first_norm = size
            self._allow_for_spikes()
        if size >= self._diverged_at:
            raise Stop(Ending.DIVERGED)

        # Is this the best point so far? Among gradients that are all rounding, the latest is.
        score = size if self.score is None else self.score(x, size)
        if score <= self.best_score or score < self.goal.floor:
            self._keep(x, g, score)
        if self.watch is not None:
            self.watch(self.x)

        # Has the run arrived, or stalled?
        if self.goal.aiming:
            if score <= self.goal.target:
                raise Stop(Ending.CONVERGED)
            self._alarm.see(score, self.x, self.g)
        if monotonic() > self._progress.due:
            self._progress.show(f"{self.oracle.queries:,} queries, best {self.best_score:.1e}")
        return g

    def check_last_point(self) -> None:
        """If a schedule ran to its end, spend one more query on the point that it returned."""
        ended_well = self.ending in (Ending.FINISHED, Ending.CONVERGED)
        if not (ended_well and np.isnan(self.g).any() and self.oracle.left):
            return
        self.g = self.oracle(self.x)
        self.oracle.afterwards += 1
        size = norm(self.g)
        bound = size / self.plan.bands.hull.mu
        self.distance_bound = min(self.distance_bound, bound)
        if self.goal.automatic:
            arrived = tolerance.enough(self.goal.x0, self.x, bound)
        else:
            arrived = self.goal.aiming and size <= self.goal.target
        if arrived:
            self.ending, self.best_score = Ending.CONVERGED, size
            self.goal.target = max(self.goal.target, size)

    def at_rounding_level(self) -> bool:
        """Whether rounding accounts for the gradient at the best point."""
        scale = max(self.plan.bands.hull.L * norm(self.x), self.first_norm)
        return norm(self.g) <= 100 * self.oracle.epsilon * scale

    def _attempt(self) -> None:
        """Run the plan's method from the best point, and work out what it came to."""
        final, self.ending = None, Ending.FINISHED
        try:
            started = self.plan.start(self.query, self.x.copy())
            final = self._final(finish(started) if isinstance(started, Iterator) else started)
        except Stop as stop:
            self.ending = stop.ending
        except KeyboardInterrupt:
            self.ending = Ending.INTERRUPTED
        self.missed = self._missed() if self.ending is not Ending.CONVERGED else None
        if self.best_score < math.inf:
            self.distance_bound = norm(self.g) / self.plan.bands.hull.mu
        if final is not None:  # a schedule ends at a point where no gradient was asked
            self.distance_bound += norm(final - self.x)
            self.x, self.g = final, np.full(final.shape, np.nan)
        if self.goal.automatic and self.missed is None and self._close_enough():
            self.ending = Ending.CONVERGED

    def _allow_for_spikes(self) -> None:
        rounding = ROUNDING * self.plan.bands.hull.L * norm(self.x)
        self._diverged_at = self.plan.spike * max(self.first_norm, rounding) or math.inf

    def _keep(self, x: Vector, g: Vector, score: float) -> None:
        """Take x as the best point."""
        # Moving the goal takes time, so we do it only when the score has halved, or seems to win.
        if self.goal.automatic and score <= max(self._alarm.next_score, self.goal.target):
            self.goal.move_to(x, self.plan.bands.hull)
            wins_at_one_stroke = score <= self.goal.target and score < self.best_score / 1000
            if wins_at_one_stroke and self._on_a_plateau(x, g):
                raise Stop(Ending.PLATEAU)
        # The named methods never write into an array, so x needs no copy.
        self.x, self.g, self.best_score = np.asarray(x), g, score

    def _on_a_plateau(self, x: Vector, g: Vector) -> bool:
        """A gradient that vanishes at one stroke is suspect, unless mu = L promises just that."""
        hull = self.plan.bands.hull
        has_not_moved = (x == self.goal.x0).all() or self.best_score == math.inf
        if hull.mu == hull.L or has_not_moved or not self.oracle.left:
            return False
        return on_a_plateau(self.oracle, self.goal.x0, Query(x, g), hull.mu)

    def _missed(self) -> float | None:
        """A curvature outside the bands, if the run's own queries prove that there is one."""
        if self.best_score == math.inf:
            return None
        best, last = Query(self.x, self.g), Query(self.last_x, self.last_g)
        bands = self.plan.levels or self.plan.bands
        grown = missed_by_growth(bands, best, last, max(self.oracle.epsilon, ROUNDING))
        if grown is not None:
            return grown if self.last_norm > self.first_norm else None
        if self.at_rounding_level() or self._alarm.earlier is None:
            return None
        return missed_by_drift(bands, self._alarm.earlier, best)

    def _close_enough(self) -> bool:
        """Whether a run that missed the default tolerance has a good answer all the same."""
        if self.ending not in (Ending.STALLED, Ending.BUDGET, Ending.FINISHED):
            return False
        if tolerance.enough(self.goal.x0, self.x, self.distance_bound):
            return True
        held_up_by_rounding = self.ending is Ending.STALLED and self.best_score < self.goal.floor
        earlier = self._alarm.earlier
        if not held_up_by_rounding or earlier is None:
            return False
        moved = math.inf if self.x is earlier.x else norm(self.x - earlier.x)
        return tolerance.settled(self.goal.x0, self.x, min(moved, self.distance_bound))

    def _another_could_succeed(self) -> bool:
        saw_nothing = self.best_score == math.inf
        not_convex = self.missed is not None and self.missed < 0
        hopeless = saw_nothing or not_convex or self.at_rounding_level()
        return self.ending in FAILURES and not hopeless

    def _final(self, returned: Any) -> Vector | None:
        """The point that the method returned, if it returned one."""
        if returned is None:
            return None
        x0 = self.goal.x0
        x = np.array(returned[0] if isinstance(returned, tuple) else returned, dtype=x0.dtype)
        if x.shape != x0.shape:
            raise ValueError(f"method returned shape {x.shape}, but x0 has shape {x0.shape}")
        if not math.isfinite(norm(x)):
            raise Stop(Ending.DIVERGED)
        return x
