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
    method: Method, bands: Bands, counts: CountsLike, best_step: BestStep | None = None
) -> Plan:
    """The plan for `method`. Without `best_step`, only the named gradient methods are known."""
    if callable(method) and best_step is not None:
        return _own(method, bands, counts)

    # 1. Find the method in the table.
    known = [name for name, entry in METHODS.items() if best_step or entry.told != "best_step"]
    name = str(method).lower()
    if name not in known:
        hint = " That one works with run and compare." if name in METHODS else ""
        raise ValueError(f"unknown method {method!r}: choose from {', '.join(known)}.{hint}")
    entry = METHODS[name]
    levels = bands if entry.told == "bands" else Bands([bands.hull])

    # 2. Settle its counts. A word such as "tight" stands for proved counts, and asks for a run with
    # no fixed end. The proof also says how long we should wait for progress.
    endless = _is_rule(counts)
    if endless:
        eps = DEFAULT_EPS if entry.repeats else PROMISE
        T = _proved_counts(name, levels, str(counts).lower(), eps)
        schedules_to_promise = math.ceil(math.log(PROMISE) / math.log(eps))
        patience: float = schedules_to_promise * entry.queries(T)
    else:
        T = checked_counts(name, bands if entry.nested else None, counts)
        patience = math.inf

    # 3. Settle what it is told about f. Nested ITEM may treat neighbouring bands as one level.
    told: Any = {"hull": bands.hull, "bands": tuple(bands), "best_step": best_step}[entry.told]
    note = ""
    if entry.levels is not None:
        told, T = entry.levels(bands, T)
        if len(told) < len(bands):
            tops = [0, *(level.L for level in told)]
            bottoms = [min(b.mu for b in bands if b.mu > top) for top in tops[:-1]]
            levels = Bands(zip(bottoms, tops[1:], strict=True))
            note = f"The bands were merged into {levels}."

    # 4. A run with no fixed end either repeats its schedule, or never leaves its outer loop.
    # The table says which, and why.
    if endless and not entry.repeats:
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
        again_and_again if endless and entry.repeats else once,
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
    """Whether `counts` is a word that names a rule, and not a tuple of numbers."""
    if str(counts).lower() in ("paper", "tight"):
        return True
    if isinstance(counts, str) or not isinstance(counts, Iterable):
        raise ValueError(f'counts must be "paper", "tight" or a tuple of numbers; got {counts!r}')
    return False


def _own(method: Callable[..., Any], bands: Bands, counts: CountsLike) -> Plan:
    """A reader's function: (grad, x), then any of `v`, `bands` and `counts`."""
    name = getattr(method, "__name__", "own method").replace("<lambda>", "own method")

    # What does it ask for?
    later = list(inspect.signature(method).parameters.values())[2:]
    names = [parameter.name for parameter in later]
    required = [
        parameter.name
        for parameter in later
        if parameter.default is parameter.empty
        and parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    ]
    if unknown := [key for key in required if key not in ("v", "bands", "counts")]:
        raise TypeError(
            f"method {name} asks for {', '.join(unknown)}. After grad and x, a method may ask for "
            "v, bands and counts, by those names; give any other parameter a default."
        )

    # A word stands for the counts of the book's method that it resembles. Only AcBSLS has a v.
    endless, like = _is_rule(counts), "acbsls" if "v" in names else "bsls"
    T: Counts = ()
    if "counts" in names and endless:
        T = (FOREVER, *_proved_counts(like, bands, str(counts).lower(), PROMISE)[1:])
    elif "counts" in names:
        T = checked_counts(name, bands, counts)

    def start(grad: Gradient, x: Vector) -> Any:
        offered = {"v": x.copy(), "bands": bands, "counts": T}

        def grad_of_copies(x: Vector) -> Vector:
            """A run holds on to its points and gradients, and this method may write into them."""
            return grad(np.array(x)).copy()

        return method(grad_of_copies, x, **{key: offered[key] for key in required})

    return Plan(name, start, bands, own_counts=True)
