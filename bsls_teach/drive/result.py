"""What `minimize` hands back."""

import math
from dataclasses import dataclass, field

import numpy as np

from ..bands import Bands
from ..checks import Vector
from .endings import Ending
from .evidence import norm
from .messages import explain, hidden_by_rounding
from .monitor import Monitor


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """The point that a run found, and how far to trust it.

    Attributes
    ----------
    x : ndarray
        The best point that the run saw, or the last point of a schedule that ran to its end.
    queries : int
        Every call of the gradient that this run made, `estimate_queries` included.
    converged : bool
        Whether `x` met the tolerance.
    message : str
        Why the run stopped, and what to try. Its wording may change between releases.
    bands : Bands or None
        The bands that the method was told. None if you gave none, and none were found.
    method : str
        The method that ran last. It is "newton" if the estimate's own steps led to `x`.
    ending : str
        Why the run stopped, in a word or two.
    gradient : ndarray or None
        The gradient at `x`. None where a schedule ended, since none is asked there.
    distance_bound : float
        If the bands and the gradient are right, `x` is this close to the minimiser. As a rule it
        is ‖gradient‖/mu, or more where rounding could hide a distance. It is infinite if the run
        or the estimate gave reason to doubt that mu.
    estimate_queries : int
        The queries that went on estimating the bands, on Newton's steps, and on checking `x`.
    warnings : tuple of str
        The estimate's warnings, if the bands were estimated.
    """

    x: Vector
    queries: int
    converged: bool
    message: str
    bands: Bands | None
    method: str = ""
    ending: Ending = Ending.FINISHED
    gradient: Vector | None = None
    distance_bound: float = math.inf
    estimate_queries: int = field(default=0, kw_only=True)
    warnings: tuple[str, ...] = field(default=(), kw_only=True)

    def __repr__(self) -> str:
        x = np.array2string(self.x, precision=6, threshold=6, edgeitems=2, prefix=" " * 13)
        share = f" ({self.estimate_queries:,} for the estimate)" if self.estimate_queries else ""
        known = self.distance_bound < math.inf
        distance = f"at most {self.distance_bound:.2g}" if known else "unknown"
        return (
            f"{self.message}\n  converged  {self.converged}\n  method     {self.method}\n"
            f"  queries    {self.queries:,}{share}\n  bands      {self.bands}\n"
            f"  distance   {distance}\n  x          {x}"
        )


def result_of(run: Monitor) -> Result:
    """The result of a run that was scored by the gradient's norm."""
    met_a_flatter_curvature = run.missed is not None and run.missed < run.plan.bands.hull.mu
    mu_is_wrong = met_a_flatter_curvature or run.ending is Ending.PLATEAU
    # A gradient cannot tell x from a point that differs only beyond its last digit.
    last_digit = run.oracle.epsilon * norm(run.x)
    bound = max(run.distance_bound, hidden_by_rounding(run), last_digit)
    return Result(
        x=run.x,
        queries=run.oracle.queries,
        converged=run.ending is Ending.CONVERGED,
        message=explain(run, "gradient norm", "gtol"),
        bands=run.plan.bands,
        method=run.plan.name,
        ending=run.ending,
        gradient=None if np.isnan(run.g).any() else run.g,
        distance_bound=math.inf if mu_is_wrong else bound,
    )
