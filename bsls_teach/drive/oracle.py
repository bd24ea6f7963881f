"""The user's gradient, counted and checked. In the field's words, a first-order oracle."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .. import checks
from ..checks import Gradient, Vector
from .endings import Ending, Stop
from .evidence import ROUNDING

OVERFLOWS = (OverflowError, FloatingPointError)
# What math.exp and math.log raise. An estimate tries far-off points, so it forgives these too.
OUTSIDE_THE_DOMAIN = (ArithmeticError, ValueError)


class Oracle:
    """Calls `grad` at points shaped like `x0`, and stops the run when the `budget` is spent.

    `limit` is the user's name for that budget, which the messages need.
    """

    def __init__(self, grad: Gradient, x0: Vector, budget: int, limit: str = "max_queries") -> None:
        self.grad = grad
        self.x0 = x0
        self.budget = budget
        self.limit = limit
        self.queries = 0
        self.afterwards = 0  # how many of them only checked the point at which a run ended
        self.epsilon = ROUNDING  # the precision of the gradient's numbers
        # If grad raises one of these errors at a point that we chose, the answer is NaN.
        self.forgiven: tuple[type[Exception], ...] = OVERFLOWS
        self.raised: Exception | None = None  # the error that the last query forgave

    @property
    def left(self) -> int:
        """The queries that the budget still allows."""
        return self.budget - self.queries

    def __call__(self, x: Vector) -> Vector:
        if self.queries >= self.budget:
            raise Stop(Ending.BUDGET)
        self.queries += 1
        self.raised = None
        try:
            value = self.grad(np.array(x))  # a copy, since grad may write into its argument
        except self.forgiven as error:
            if self.queries == 1:
                raise  # x0 is the user's own point, so we played no part
            self.raised = error
            return np.full(self.x0.shape, np.nan)
        return self._checked(value)

    def flat(self, x: Vector) -> Vector:
        """The same query, with the point and the gradient as plain vectors."""
        return self(x.reshape(self.x0.shape)).ravel()

    def _checked(self, value: Any) -> Vector:
        """What grad returned, as an array of our own with the type and shape of x0."""
        if type(value) is np.ndarray and value.dtype == self.x0.dtype:
            g = value.copy()  # grad may reuse its output
        elif isinstance(value, tuple) and len(value) == 2 and np.ndim(value[0]) < np.ndim(value[1]):
            raise ValueError("grad returned a pair, like (f, gradient): return the gradient alone")
        else:
            g = checks.real_array("what grad returns", value)
            if self.queries == 1 and (dtype := np.asarray(value).dtype).kind == "f":
                self.epsilon = max(self.epsilon, float(np.finfo(dtype).eps))
        if g.shape != self.x0.shape:
            raise ValueError(f"grad returned shape {g.shape}, but x0 has shape {self.x0.shape}")
        return g


def with_args(grad: Callable[..., Any], args: Any) -> Gradient:
    """`grad(x, *args)` as a function of x alone. As in SciPy, one argument needs no tuple."""
    checks.function("grad", grad)
    args = args if isinstance(args, tuple) else (args,)
    return (lambda x: grad(x, *args)) if args else grad
