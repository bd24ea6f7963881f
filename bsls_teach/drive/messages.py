"""Say why a run ended, and what to try. Name the cause only where the run can tell."""

import math
from decimal import Decimal

from ..theory.counts import LARGEST_PEAK
from .endings import Ending
from .evidence import ROUNDING, norm
from .monitor import Monitor
from .table import DEFAULT_BUDGET, METHODS
from .tolerance import ENOUGH

FAR_TOO_FEW = 10  # a guarantee this many times the budget is beyond a slightly longer run


def explain(run: Monitor, score: str, tolerance: str) -> str:
    """The message for a run that aimed to bring `score` down to the argument `tolerance`."""
    took_over = run.replaced and f"{run.replaced} failed first, so {run.plan.name} took over."
    parts = [_ending(run, score, tolerance), took_over, run.plan.note]
    return " ".join(filter(None, parts))


def after(queries: int) -> str:
    """The words that say when a run ended."""
    return f"after {queries:,} {'query' if queries == 1 else 'queries'}"


def roughly(count: int) -> str:
    """A count in two digits. It may be too large to be a float."""
    return f"{count:.2g}" if count < 1e300 else f"{Decimal(count):.2g}"


def hidden_by_rounding(run: Monitor) -> float:
    """The distance that rounding inside grad could hide, if that is enough to matter, or 0."""
    share = run.oracle.epsilon * run.plan.bands.kappa
    return share * norm(run.x) if share > ENOUGH and run.x.any() else 0.0


def _ending(run: Monitor, score: str, tolerance: str) -> str:
    best, when = f"the best {score} was {run.best_score:.2g}", after(run.oracle.queries)
    match run.ending:
        case Ending.CONVERGED if run.goal.automatic:
            return f"Converged {when}: {_how_close(run)}"
        case Ending.CONVERGED:
            return f"Converged {when}: the {score} is {run.best_score:.2g}."
        case Ending.FINISHED if run.last_norm > 2 * run.first_norm:
            growth = f"{run.last_norm / run.first_norm:.2g}" if run.first_norm else "many"
            return (
                f"The schedule ended {when}, with a gradient {growth} times as large as at the "
                f"start: it may have diverged. {_cause(run)}"
            )
        case Ending.FINISHED:
            return f"The schedule ended {when}; x is its last point. To go on, raise counts[0]."
        case Ending.BUDGET:
            return f"Stopped at {run.oracle.limit}, {when}; {best}. {_go_on(run)}"
        case Ending.DIVERGED:
            return f"Diverged {when}: the run grew past any planned spike. {_cause(run)}"
        case Ending.NOT_FINITE:
            return _not_finite(run)
        case Ending.STALLED if run.missed is None and run.at_rounding_level():
            return f"Stalled {when}; {best}, {_rounding(run, tolerance)}"
        case Ending.STALLED:
            return f"Stalled {when}; {best}, far behind the method's guarantee. {_cause(run)}"
        case Ending.PLATEAU:
            return (
                f"Stopped {when}: a big step landed on a plateau, far flatter than the smallest "
                "mu, where a small gradient shows no minimum. f is not strongly convex there."
            )
        case Ending.NEGATIVE_ERROR:
            return (
                f"Stopped {when}: error(x) fell below zero, so it is not f(x) - f*, to this "
                "accuracy. Subtract the true minimum, or leave error out."
            )
        case Ending.CANCELLED:
            return f"Stopped by the callback {when}; {best}."
        case Ending.INTERRUPTED:
            return f"Interrupted {when}; {best}. To go on, start again from x."


def _how_close(run: Monitor) -> str:
    """Why a run with the default tolerance counts as converged."""
    within = f"x is within {run.distance_bound:.2g} of the minimiser"
    if run.best_score <= run.goal.target:
        within = within if run.distance_bound else "the gradient is exactly zero"
        hidden = hidden_by_rounding(run)
        if not hidden:
            return f"{within}."
        return (
            f"{within}. But the curvatures are so far apart that rounding inside grad, in "
            f"{_numbers(run)}, could hide a distance of {hidden:.1g}."
        )
    if not run.oracle.left:
        return f"{within}. Raise {run.oracle.limit} for more digits."
    if math.isnan(run.g.flat[0]):
        return f"the schedule has ended, and {within}."
    if run.at_rounding_level():
        return f"x has settled as far as rounding allows. The gradient proves only that {within}."
    return f"{within}, and the gradient falls no further."


def _go_on(run: Monitor) -> str:
    """What to try when the budget ran out. A larger one helps only a run that is sound."""
    limit = run.oracle.limit
    if run.missed is not None:
        return _cause(run)
    if run.goal.aiming and run.at_rounding_level():
        return f"That is near what {_numbers(run)} resolves, so raising {limit} may not help."
    guarantee = METHODS[run.plan.name].guarantee if run.plan.name in METHODS else None
    if guarantee is None or run.plan.own_counts or not run.goal.aiming:
        return f"Raise {limit} to go on."
    needed, budget = guarantee(run.plan.bands), run.oracle.budget
    if needed < FAR_TOO_FEW * budget:
        return f"Raise {limit} to go on."
    too_few = (
        f"On these bands {run.plan.name} may need {roughly(needed)} queries, which is "
        f"{roughly(needed // budget)} times {limit}."
    )
    if needed <= DEFAULT_BUDGET:
        return f"{too_few} Raise {limit} to go on."
    return (
        f"{too_few} Rescale the variables, so that the curvatures lie closer together, or split "
        "the bands at their gaps. Or try minimize with no bands, or L-BFGS."
    )


def _numbers(run: Monitor) -> str:
    """The numbers in which the gradient comes."""
    bits = round(1 - math.log2(run.oracle.epsilon))
    return {53: "float64", 24: "float32", 11: "float16"}.get(bits, f"{bits}-bit arithmetic")


def _not_finite(run: Monitor) -> str:
    """A NaN may be the end of a long divergence, or a point outside grad's domain."""
    what = "returned NaN or infinity"
    if run.oracle.raised is not None:
        what = f"raised {type(run.oracle.raised).__name__} ({run.oracle.raised})"
    if run.last_norm > 1e100 * run.first_norm:
        result = f"grad {what}" if run.oracle.raised else "it overflowed"
        return (
            f"Diverged {after(run.oracle.queries)}: the gradient grew until {result}. {_cause(run)}"
        )
    if run.oracle.queries == 1:
        return f"grad {what} at x0."
    advice = "Check that it is defined everywhere: big steps visit points far from x0."
    advice = advice if run.missed is None else _cause(run)
    return f"grad {what} at query {run.oracle.queries:,}. {advice}"


def _rounding(run: Monitor, tolerance: str) -> str:
    if run.oracle.epsilon > ROUNDING:
        kind = _numbers(run)
        return f"and grad returns {kind}, whose rounding allows little better. Use float64."
    if run.goal.automatic:
        return (
            "which is about as low as rounding allows, and x has not settled. The curvatures are "
            "too far apart for float64: rescale the variables."
        )
    return f"which is about as low as rounding allows. Raise {tolerance}."


def _cause(run: Monitor) -> str:
    """Why a run failed: first what its queries prove, and then what is only likely."""
    plan, missed = run.plan, run.missed
    if missed is not None and missed < 0:
        return (
            f"The run met a negative curvature, about {missed:.2g}: either grad has the wrong "
            "sign, or f is not convex."
        )
    if missed is not None:
        mu, L = plan.bands.hull
        where = "above the largest L" if missed > L else "in a gap"
        met = "below the smallest mu" if missed < mu else where
        flat = " No bands fit an f that is not strongly convex." if missed < mu else ""
        size = f", roughly {missed:.2g}" if missed else ""
        return (
            f"The bands {plan.bands} miss the true curvature: the run met one {met}{size}. "
            f"Widen them, or leave them out so that minimize measures them as it goes.{flat}"
        )
    if plan.caveat:
        return plan.caveat
    if plan.own_counts:
        return (
            "The run cannot tell why: there may be too few little steps, or the bands "
            f"{plan.bands} may miss the curvature."
        )
    if plan.peak * run.oracle.epsilon > LARGEST_PEAK * ROUNDING:
        milder = plan.peak > 10 * plan.bands.kappa
        others = ' "nested_item" and "bsls" stretch them less.' if milder else ""
        digits = -math.log10(run.oracle.epsilon)
        return (
            f"Rounding is the likely cause: on these bands {plan.name} can stretch errors by "
            f"{plan.peak:.0e}, and {_numbers(run)} holds {digits:.0f} digits."
            f"{others}"
        )
    return (
        f"The run cannot tell why: the bands {plan.bands} may miss the true curvature, or grad "
        "may be too inexact, as with finite differences or float32 inside it."
    )
