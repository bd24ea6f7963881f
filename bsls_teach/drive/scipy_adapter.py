"""The methods as a custom `method` for scipy.optimize.minimize."""

import inspect
import math
import sys
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from .. import checks
from ..bands import BandsLike
from ..checks import Vector
from .endings import Ending
from .evidence import norm
from .minimize import cancellable, solve
from .oracle import Oracle
from .plans import CountsLike
from .result import Result
from .table import DEFAULT_BUDGET

# As in SciPy's BFGS. Any other failure is 2.
STATUS = {Ending.CONVERGED: 0, Ending.BUDGET: 1, Ending.NOT_FINITE: 3, Ending.CANCELLED: 99}


def scipy_method(
    fun: Callable[..., Any],
    x0: Vector,
    args: tuple[Any, ...] = (),
    jac: Callable[..., Any] | None = None,
    hess: Any = None,
    hessp: Any = None,
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    tol: float | None = None,
    *,
    bands: BandsLike | None = None,
    method: str | None = None,
    counts: CountsLike | None = None,
    gtol: float | None = None,
    max_queries: int | None = None,
    maxiter: float | None = None,
    disp: bool = False,
    **unknown: Any,
) -> Any:
    """Pass this as `method` to `scipy.optimize.minimize`, which calls it.

    Give the parameters from `bands` on in SciPy's `options`. An iteration is one gradient query.
    An interrupt is passed on, as by SciPy's own methods.

    Parameters
    ----------
    fun, x0, args, jac
        As in SciPy. `jac` must be a function, or True.
    hess, hessp
        Not used, with a warning.
    bounds, constraints
        Refused, unless they restrict nothing.
    callback : callable, optional
        In either of SciPy's forms. It gets the best point so far.
    tol : float, optional
        Sets `gtol`, unless that is given.
    bands, method, counts, gtol, max_queries : optional
        As in `minimize`. With no `bands`, they are estimated.
    maxiter : int, optional
        Another name for `max_queries`. It may be infinite.
    disp : bool
        Print the message.
    **unknown
        Any other option is ignored, with a warning.

    Returns
    -------
    scipy.optimize.OptimizeResult
        `status` is 0 for success, 1 at the limit of queries, 3 for NaN, 99 if the callback stopped
        the run, and 2 for any other failure, such as a point that is higher than the start. It
        also has the `method`, `distance_bound` and `estimate_queries` of a `Result`.

    Examples
    --------
    >>> import scipy.optimize
    >>> scipy.optimize.minimize(
    ...     lambda x: x @ x, [1, 2], jac=lambda x: 2 * x, method=scipy_method
    ... ).success
    True
    """
    optimize = checks.require("scipy.optimize")
    if _restrict(bounds) or constraints not in (None, (), [], {}):
        raise ValueError("scipy_method cannot handle bounds or constraints: use L-BFGS-B or SLSQP")
    if not callable(jac):
        raise ValueError(
            "scipy_method needs the gradient: pass a function as jac, or jac=True. Big steps "
            "would magnify the errors of finite differences."
        )
    if hess is not None or hessp is not None:
        warnings.warn("scipy_method does not use Hessian information.", RuntimeWarning, 3)
    if ignored := [name for name, value in unknown.items() if value is not None]:
        warnings.warn(f"Unknown solver options: {', '.join(ignored)}", optimize.OptimizeWarning, 3)

    # Put SciPy's arguments into our terms.
    value, x0 = _Objective(fun, args), checks.finite_array("x0", x0)
    limit, budget = _budget({"max_queries": max_queries, "maxiter": maxiter})
    oracle = Oracle(lambda x: np.atleast_1d(jac(x, *args)), x0, budget, limit)
    gtol = tol if gtol is None else gtol
    watch = None
    if callback is not None:
        watch = cancellable(_in_scipys_form(callback, value, optimize.OptimizeResult))

    result = solve(oracle, bands, method, counts, gtol, watch, needs_gradient=True)
    if result.ending is Ending.INTERRUPTED:
        raise KeyboardInterrupt  # or a caller such as basinhopping would go on

    # Here we have f as well, so we can catch two failures that the gradient does not show.
    status, message, final = STATUS.get(result.ending, 2), result.message, value(result.x)
    has_moved = (result.x != x0).any()
    if not math.isfinite(final):
        status, message = 3, "fun is NaN or infinite at the point that was found."
    elif status == 0 and has_moved and _is_higher(result, final, value(x0), oracle.epsilon):
        status = 2
        message = (
            "The gradient is small at x, but fun is higher there than at x0. Either a big step "
            "left the region where f is strongly convex, or jac is not the gradient of fun."
        )
    if disp:
        print(message)
    return optimize.OptimizeResult(
        x=result.x,
        fun=final,
        jac=np.full(x0.shape, np.nan) if result.gradient is None else result.gradient,
        success=status == 0,
        status=status,
        message=message,
        nit=result.queries - oracle.afterwards,
        nfev=value.calls,
        njev=result.queries,
        method=result.method,
        distance_bound=result.distance_bound,
        estimate_queries=result.estimate_queries,
    )


def _restrict(bounds: Any) -> bool:
    """Whether these bounds, in either of SciPy's forms, rule out any point."""
    if bounds is None:
        return False
    if hasattr(bounds, "lb"):
        return bool(np.any(bounds.lb != -math.inf) or np.any(bounds.ub != math.inf))
    return any(low not in (None, -math.inf) or high not in (None, math.inf) for low, high in bounds)


def _budget(limits: dict[str, float | None]) -> tuple[str, int]:
    """The name and the value of the lowest limit that was given."""
    given = {
        name: sys.maxsize if limit == math.inf else checks.whole_number(name, limit)
        for name, limit in limits.items()
        if limit is not None
    }
    return min(given.items(), key=lambda item: item[1], default=("max_queries", DEFAULT_BUDGET))


def _is_higher(result: Result, final: float, first: float, epsilon: float) -> bool:
    """Whether f rose by more than the last gradient and rounding can explain."""
    above_minimum = 0.0
    if result.gradient is not None and result.distance_bound < math.inf:
        above_minimum = norm(result.gradient) * result.distance_bound / 2
    L, size = result.bands.hull.L if result.bands else 0.0, norm(result.x)
    rounding = 1e-9 * abs(first) + 100 * epsilon * L * size * size
    return final - first > above_minimum + rounding


class _Objective:
    """`fun`, counted, and not called twice running at one point."""

    def __init__(self, fun: Callable[..., Any], args: tuple[Any, ...]) -> None:
        self.fun, self.args, self.calls = fun, args, 0
        self.last: tuple[Vector | None, float] = (None, math.nan)

    def __call__(self, x: Vector) -> float:
        if x is not self.last[0]:
            self.calls += 1
            value = checks.real_array("what fun returns", self.fun(x.copy(), *self.args))
            if value.size != 1:
                raise ValueError(f"fun must return one number; it returned shape {value.shape}")
            self.last = x, value.item()
        return self.last[1]


def _in_scipys_form(
    callback: Callable[..., Any], value: _Objective, OptimizeResult: Any
) -> Callable[[Vector], Any]:
    """SciPy tells the callback's two forms apart by the name of its parameter."""
    try:
        wants_result = set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except ValueError:  # some built-in functions have no signature
        wants_result = False

    if wants_result:
        return lambda x: callback(intermediate_result=OptimizeResult(x=x.copy(), fun=value(x)))
    return lambda x: callback(x.copy())
