"""Turn a method's name and its counts into something that can be run."""

import inspect
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from .. import checks
from ..bands import Bands
from ..checks import Gradient, Vector
from ..methods.step import BestStep, Steps
from ..theory.counts import rounding_allows
from .table import DEFAULT_EPS, FOREVER, METHODS, PROMISE, Counts

Method = str | Callable[..., Any]
CountsLike = str | Iterable[int]

MAX_BANDS = 100  # each band of a nested method is a level of recursion, and multiplies the cost


@dataclass(frozen=True)
class Plan:
    """A method, ready to start, and what a sound run of it looks like."""

    name: str
    start: Callable[[Gradient, Vector], Any]
    bands: Bands
    spike: float = math.inf  # the gradient never grows by more than this factor
    patience: float = math.inf  # the error halves within this many queries
    own_counts: bool = False  # the user chose the counts, so the blame may be theirs
    levels: Bands | None = None  # the bands as the method treats them, if it merges some
    peak: float = 1.0  # the most that it stretches a rounding error
    caveat: str = ""  # why it can fail though the bands are right
    note: str = ""  # what every result should say
    fallback: str | None = None  # the method that takes over if this one fails


def chosen_plan(method: str | None, bands: Bands, counts: CountsLike | None) -> Plan:
    """The plan for `minimize`'s arguments. Only a call that gives neither gets the default."""
    if method is None and counts is None:
        first, second = _default(bands)
        return replace(plan(first, bands, "tight"), fallback=second)
    method = "acbsls" if method is None else method
    return plan(method, bands, "tight" if counts is None else counts)


def plan(
    method: Method,
    bands: Bands,
    counts: CountsLike,
    best_step: BestStep | None = None,
    eps: float = DEFAULT_EPS,
) -> Plan:
    """The plan for `method`. Without `best_step`, only the named gradient methods are known.

    A method that repeats its schedule takes the one that is proved to reach the error `eps`.
    """
    if callable(method) and best_step is not None:
        return _own(method, bands, counts)
    known = [name for name, entry in METHODS.items() if best_step or entry.told != "best_step"]
    name = str(method).lower()
    if name not in known:
        hint = " That one works with run and compare." if name in METHODS else ""
        raise ValueError(f"unknown method {method!r}: choose from {', '.join(known)}.{hint}")

    entry = METHODS[name]
    levels = bands if entry.told == "bands" else Bands([bands.hull])
    endless = _is_rule(counts)
    repeats = endless and entry.repeats
    if endless:
        goal = _schedule_goal(eps) if repeats else PROMISE
        T = _proved_counts(name, levels, str(counts).lower(), goal)
        schedules_to_promise = math.ceil(math.log(PROMISE) / math.log(goal))
        patience: float = schedules_to_promise * entry.queries(T)
    else:
        T = checked_counts(name, bands if entry.nested else None, counts)
        patience = math.inf
    told: Any = {"hull": bands.hull, "bands": tuple(bands), "best_step": best_step}[entry.told]
    note = ""
    if entry.levels is not None:
        told, T = entry.levels(bands, T)
        if len(told) < len(bands):
            tops = [0, *(level.L for level in told)]
            bottoms = [min(b.mu for b in bands if b.mu > top) for top in tops[:-1]]
            levels = Bands(zip(bottoms, tops[1:], strict=True))
            note = f"The bands were merged into {levels}."
    if endless and not repeats:
        T = (FOREVER, *T[1:])

    def once(grad: Gradient, x: Vector) -> Any:
        points = (x, x) if entry.pair else (x,)
        return entry.algorithm(grad, *points, told, T if entry.nested else T[0])

    def again_and_again(grad: Gradient, x: Vector) -> Steps:
        while True:
            end = yield from once(grad, x)
            x = end[0] if entry.pair else end

    return Plan(
        name,
        again_and_again if repeats else once,
        bands,
        spike=planned_spike(bands, levels),
        patience=patience,
        own_counts=entry.nested and not endless,
        levels=levels,
        peak=entry.peak(bands),
        caveat=entry.caveat,
        note=note,
    )


def planned_spike(bands: Bands, levels: Bands) -> float:
    """How far one step for each of `levels` can stretch the steepest band, with room to spare."""
    return 1e4 * math.prod(bands.hull.L / band.mu for band in levels)


def checked_counts(name: str, bands: Bands | None, counts: Any) -> Counts:
    """Explicit counts: one for each band, or just one if the method is not nested."""
    if bands:
        _check_depth(name, bands)
    if isinstance(counts, str) or not isinstance(counts, Iterable):
        raise ValueError(f"counts must be a tuple of numbers for {name}; got {counts!r}")
    T = tuple(checks.whole_number(f"counts[{i}]", n, least=0) for i, n in enumerate(counts))
    if len(T) != (len(bands) if bands else 1):
        needs = f"{len(bands)}: one for each of the bands {bands}" if bands else "1: its steps"
        raise ValueError(f"counts has {len(T)} numbers, but {name} needs {needs}")
    return T


@lru_cache(maxsize=64)
def _default(bands: Bands) -> tuple[str, str]:
    """The method with the lowest guarantee that rounding allows, and one to fall back on.

    The lowest guarantee leaves the least room for bands that are slightly wrong.
    """
    _check_depth("the default method", bands)
    guarantees = {
        name: entry.guarantee(bands)
        for name, entry in METHODS.items()
        if entry.guarantee is not None and rounding_allows(entry.peak(bands), bands)
    }
    first = min(guarantees, key=guarantees.__getitem__)
    return first, "acbsls" if first != "acbsls" and "acbsls" in guarantees else "bsls"


def _schedule_goal(eps: float) -> float:
    """The relative error that one schedule aims for. A run with `eps=0` has no aim of its own."""
    return max(eps, PROMISE) if 0 < eps < 1 else DEFAULT_EPS


@lru_cache(maxsize=64)
def _proved_counts(name: str, bands: Bands, rule: str, eps: float) -> Counts:
    """The counts that a word stands for, with as many rounds as reach the relative error `eps`."""
    if METHODS[name].nested:
        _check_depth(name, bands)
    few_enough = bands if len(bands) <= MAX_BANDS else Bands([bands.hull])
    return METHODS[name].counts(few_enough, rule, eps)


def _check_depth(name: str, bands: Bands) -> None:
    if len(bands) > MAX_BANDS:
        raise ValueError(
            f"there are {len(bands):,} bands, and the limit for {name} is {MAX_BANDS}. Each band "
            "multiplies the cost: group them with theory.cheapest_bands."
        )


def _is_rule(counts: CountsLike) -> bool:
    word = isinstance(counts, str)
    if str(counts).lower() not in ("paper", "tight") and (word or not isinstance(counts, Iterable)):
        raise ValueError(f'counts must be "paper", "tight" or a tuple of numbers; got {counts!r}')
    return word


def _own(method: Callable[..., Any], bands: Bands, counts: CountsLike) -> Plan:
    """A reader's function: (grad, x), then any of `v`, `bands` and `counts`."""
    name = getattr(method, "__name__", "own method").replace("<lambda>", "own method")
    later = list(inspect.signature(method).parameters.values())[2:]
    names = [parameter.name for parameter in later]
    unknown = [
        parameter.name
        for parameter in later
        if parameter.default is parameter.empty
        and parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
        and parameter.name not in ("v", "bands", "counts")
    ]
    if unknown:
        raise TypeError(
            f"method {name} asks for {', '.join(unknown)}. After grad and x, a method may ask for "
            "v, bands and counts, by those names; give any other parameter a default."
        )
    endless, like = _is_rule(counts), "acbsls" if "v" in names else "bsls"
    T: Counts = ()
    if "counts" in names and endless:
        T = (FOREVER, *_proved_counts(like, bands, str(counts).lower(), PROMISE)[1:])
    elif "counts" in names:
        T = checked_counts(name, bands, counts)

    def start(grad: Gradient, x: Vector) -> Any:
        offered = {"v": x.copy(), "bands": bands, "counts": T}
        wanted = [p.name for p in later if p.name in offered and p.default is p.empty]

        def grad_of_copies(x: Vector) -> Vector:
            """A run holds on to its points and gradients, and this method may write into them."""
            return grad(np.array(x)).copy()

        return method(grad_of_copies, x, **{key: offered[key] for key in wanted})

    return Plan(name, start, bands, own_counts=True)
