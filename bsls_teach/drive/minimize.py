"""Minimise a function of which we know the gradient, and perhaps the bands."""

from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike

from .. import checks
from ..bands import Bands, BandsLike
from ..checks import Vector
from .endings import Ending, Stop
from .monitor import Monitor, Watch
from .oracle import Oracle, with_args
from .plans import CountsLike, chosen_plan
from .result import Result
from .verdict import goal_for, review
from .without_bands import WithoutBands


def minimize(
    grad: Callable[..., Any],
    x0: ArrayLike,
    bands: BandsLike | None = None,
    method: str | None = None,
    counts: CountsLike | None = None,
    gtol: float | None = None,
    max_queries: int = 10**6,
    args: tuple[Any, ...] = (),
    callback: Callable[[Vector], Any] | None = None,
) -> Result:
    """Minimise a function from its gradient.

    Parameters
    ----------
    grad : callable
        `grad(x, *args)` returns the gradient at `x`, in the shape of `x0`.
    x0 : array_like
        The start.
    bands : list of (mu, L), optional
        Ranges that hold all the function's curvatures: up to 100 for the nested methods and the
        default. Leave them out, and they are estimated. See the notes.
    method : str, optional
        "gd", "agd", "bsls", "acbsls", "nested_item", "naive_acbsls" or "leja", in any letter case.
        By default it is the proved method with the lowest guarantee that rounding allows. Should
        that fail, as it can when your bands are slightly wrong, AcBSLS or BSLS takes over.
    counts : str or tuple of int, optional
        "tight", "paper" or (T1, ..., Tm), for "acbsls" unless you name a method. With a word, the
        method goes on until the run stops. A tuple needs `bands`, runs that schedule once, and
        returns its last point. Methods with one step size take (steps,).
    gtol : float, optional
        Converge when the 2-norm of the gradient is at most this. 0 turns off the tests for
        convergence and stalling. The notes give the default.
    max_queries : int
        The most calls of `grad`, those of an estimate included.
    args : tuple
        Further arguments for `grad`.
    callback : callable, optional
        `callback(x)` gets the best point after each query. It may raise StopIteration.

    Returns
    -------
    Result
        Check its `converged`, and read its `message`. A run that diverges, stalls or is
        interrupted still gives the best point that it saw.

    Notes
    -----
    **With no bands,** it measures them as `estimate_bands` does, and again if they stop holding.
    If the function is not quadratic, or its bands promise only a long run, the estimate first goes
    downhill by Newton's method, and the run goes on from there. On a small regression those steps
    do all the work. The result's `estimate_queries` and `method` say who did what.

    **By default** the run converges when ‖gradient‖/mu, which bounds the distance to the minimiser,
    is 1e-8 of the distance travelled. If it can go no further, it settles for 1e-4 of that, or 1e-8
    of ‖x‖; and where rounding holds the gradient up, for an x whose first four digits are at rest.

    **Estimated bands** may not hold at the answer, so a few more queries check them there. The run
    does not converge if the gradient shows a direction that they left out, or if the curvature has
    faded away, as it does when there is no minimiser. Bands that you give are taken on trust, and
    a `gtol` asks only for a small gradient.

    Examples
    --------
    >>> def grad(x):
    ...     return [1e-4, 1] * (x - 3)
    >>> result = minimize(grad, [0, 0])
    >>> result.converged, result.method, result.x.round(6).tolist()
    (True, 'nested_item', [3.0, 3.0])
    >>> minimize(grad, [0, 0], bands=[(1e-4, 2e-4), (1, 10)], method="bsls").converged
    True
    """
    grad, x0 = with_args(grad, args), checks.finite_array("x0", x0)
    oracle = Oracle(grad, x0, checks.whole_number("max_queries", max_queries))
    watch = None
    if callback is not None:
        checks.function("callback", callback)
        watch = cancellable(lambda x: callback(x.copy()))
    return solve(oracle, bands, method, counts, gtol, watch)


def solve(
    oracle: Oracle,
    bands: BandsLike | None,
    method: str | None,
    counts: CountsLike | None,
    gtol: float | None,
    watch: Watch | None,
    needs_gradient: bool = False,
) -> Result:
    """The work of `minimize` and `scipy_method`. Only the second needs the gradient at x."""
    gtol = None if gtol is None else checks.tolerance("gtol", gtol)
    if bands is None:
        return WithoutBands(oracle, method, counts, gtol, watch).run()

    plan = chosen_plan(method, Bands(bands), counts)
    goal = goal_for(plan.bands, gtol, oracle.x0)
    run = Monitor(plan, oracle, goal, oracle.x0, watch=watch).run()
    if needs_gradient:
        run.check_last_point()
    return review(run)


def cancellable(callback: Callable[[Vector], Any]) -> Watch:
    """A callback whose StopIteration ends the run."""

    def watch(x: Vector) -> None:
        try:
            callback(x)
        except StopIteration:
            raise Stop(Ending.CANCELLED) from None

    return watch
