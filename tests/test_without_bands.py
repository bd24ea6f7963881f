"""`minimize(grad, x0)`, and what any run on estimated bands may claim."""

import math
import pickle
import subprocess
import sys
import warnings

import numpy as np
import pytest
from scipy.special import expit
from shared import FIGURE_1, THREE, Spy

import bsls_teach as bt
from bsls_teach.drive.without_bands import WithoutBands

pytestmark = pytest.mark.filterwarnings("error")

RACE = bt.quadratic(FIGURE_1, dim=16)
WAVY = bt.nonquadratic(FIGURE_1, dim=16)


def estimate_first(grad, x0, **options):
    with warnings.catch_warnings(action="ignore"):
        bands = bt.estimate_bands(grad, x0)
    return bt.minimize(grad, x0, bands, **options)


both_ways = pytest.mark.parametrize("solve", [bt.minimize, estimate_first])


def regression(kind, dim, raw, seed=0):
    """The gradient and the Hessian of a regression on correlated features, with an intercept."""
    rng = np.random.default_rng(seed)
    Z = rng.standard_normal((500, dim - 1)) + 0.5 * rng.standard_normal((500, 1))
    signal = Z @ rng.standard_normal(dim - 1) / dim**0.5
    X = np.column_stack([np.ones(500), (Z + 2) * np.geomspace(0.1, 1000, dim - 1) if raw else Z])
    if kind == "logistic":
        y, mean, slope = rng.random(500) < expit(signal), expit, lambda s: expit(s) * expit(-s)
    else:
        y, mean, slope = rng.poisson(np.exp(1 + signal / 2)), np.exp, np.exp
    return (lambda w: X.T @ (mean(X @ w) - y)), (lambda w: (X.T * slope(X @ w)) @ X)


@pytest.mark.parametrize("kind", ["logistic", "poisson"])
@pytest.mark.parametrize("dim", [3, 12, 31])
@pytest.mark.parametrize(("raw", "start"), [(False, 0), (False, 2), (True, 0), (True, 0.005)])
def test_ordinary_regressions_take_under_600_queries(kind, dim, raw, start):
    grad, hessian = regression(kind, dim, raw)
    spy = Spy(grad)
    result = bt.minimize(spy, np.full(dim, start))
    assert result.converged and result.queries == len(spy.points) < 600
    distance = np.linalg.norm(np.linalg.solve(hessian(result.x), grad(result.x)))
    assert distance <= result.distance_bound < 1e-4 * np.linalg.norm(result.x - start)


@pytest.mark.parametrize(
    ("answer", "x0"),
    [([1, 0.5], [30, 0]), ([12, 0.5], [0, 0]), ([1, 0.5], [-50, 0]), ([1, 0.5], [100, 100])],
)
def test_a_poisson_regression_from_far_away(answer, x0):
    X = np.column_stack([np.ones(40), np.linspace(-1, 1, 40)])
    result = bt.minimize(lambda w: X.T @ (np.exp(X @ w) - np.exp(X @ answer)) / 40, x0)
    assert result.converged and result.queries < 600 and np.allclose(result.x, answer, atol=1e-6)


def test_a_walk_that_arrives_on_its_last_query_is_not_repeated(monkeypatch):
    def walk_that_ran_out(self, hessian, queries):
        walk(self, hessian, queries)
        return False

    grad, walk = regression("logistic", 12, raw=True)[0], WithoutBands._walk
    usual = bt.minimize(grad, np.zeros(12))
    monkeypatch.setattr(WithoutBands, "_walk", walk_that_ran_out)
    result = bt.minimize(grad, np.zeros(12))
    assert result.converged and result.queries == usual.queries


def test_the_result_says_who_did_the_work():
    easy = bt.minimize(regression("logistic", 12, raw=False)[0], np.zeros(12))
    assert easy.method == "newton" and easy.queries - easy.estimate_queries == 1
    assert f"estimate took {easy.estimate_queries} queries, and its Newton steps" in easy.message
    stiff = bt.minimize(RACE.grad, RACE.x0)
    assert stiff.method == "nested_item" and "Newton" not in stiff.message
    assert stiff.estimate_queries == bt.estimate_bands(RACE.grad, RACE.x0).queries
    assert f"({stiff.estimate_queries} for the estimate)" in repr(pickle.loads(pickle.dumps(stiff)))


@pytest.mark.parametrize("make", [bt.quadratic, bt.nonquadratic])
@pytest.mark.parametrize("bands", [FIGURE_1, THREE])
def test_stiff_problems_lose_nothing(make, bands):
    problem = make(bands, dim=120)
    result, found = (
        bt.minimize(problem.grad, problem.x0),
        bt.estimate_bands(problem.grad, problem.x0),
    )
    assert result.converged and problem.distance(result.x) <= result.distance_bound < 1e-4
    assert result.queries <= found.queries + bt.minimize(problem.grad, problem.x0, found).queries


def test_bands_that_stop_holding_are_estimated_again():
    def grad(x):  # a quadratic as far as any probe from 0 can see, with a wall near its bottom
        wall = 1e3 * max(1e-2 - np.linalg.norm(x - 1), 0) ** 2
        return np.array([1e-2, 1]) * (x - 1) * (1 + 1e3 * wall)

    first = bt.estimate_bands(grad, np.zeros(2))
    assert not bt.minimize(grad, np.zeros(2), first).converged
    result = bt.minimize(grad, np.zeros(2))
    assert result.converged and np.allclose(result.x, 1) and result.bands.hull.L > 50 * first.hull.L


def test_a_quadratic_with_no_gaps_is_left_to_newton():
    c = np.geomspace(1e-10, 1, 40)
    result = bt.minimize(lambda x: c * (x - 1), np.zeros(40))
    assert result.converged and result.queries < 600 and np.allclose(result.x, 1)


@both_ways
def test_a_line_through_dates_is_not_called_solved(solve):
    day = 739_000 + np.arange(60.0)
    X, y = np.column_stack([np.ones(60), day]), 20 + 0.1 * (day - day[0])
    result = solve(lambda w: X.T @ (X @ w - y) / 60, np.zeros(2))
    assert not result.converged and result.distance_bound == math.inf
    assert "left out" in result.message and "told from zero" in " ".join(result.warnings)


@both_ways
@pytest.mark.parametrize(
    ("first", "step"), [(45_000, 1), (1e7, 1), (1.7e9, 1), (1.7e9, 86_400), (1.7e12, 1000)]
)
@pytest.mark.parametrize("rows", [10, 365])
@pytest.mark.parametrize("noise", [0, 1])
def test_a_line_through_time_stamps_is_right_or_refused(solve, first, step, rows, noise):
    row = np.arange(rows)
    y = 20 + 0.1 * row + noise * np.random.default_rng(rows).standard_normal(rows)
    X = np.column_stack([np.ones(rows), first + step * row])
    slope, intercept = np.polyfit(row, y, 1)
    answer = np.array([intercept - slope * first / step, slope / step])
    result = solve(lambda w: X.T @ (X @ w - y) / rows, np.zeros(2), max_queries=5000)
    distance = np.linalg.norm(result.x - answer)
    assert distance <= result.distance_bound
    assert not result.converged or distance < 1e-3 * np.linalg.norm(answer)


@both_ways
@pytest.mark.parametrize("dim", [3, 5, 10])
@pytest.mark.parametrize(
    ("weight", "tilted"), [(1e20, True), (1e20, False), (1e30, False), (1e40, False)]
)
def test_rounding_in_a_penalty_does_not_hide_the_slope(solve, dim, weight, tilted):
    # Past 1e20 the slope shows only where the constraint rounds to exactly zero. With a tilted
    # constraint there may be no such point nearby, and then the message can only warn.
    rng = np.random.default_rng(dim)
    target = 3 * rng.standard_normal(dim)
    normal = rng.standard_normal(dim) if tilted else np.ones(dim)
    result = solve(lambda x: x - target + weight * (normal @ x - 3) * normal, np.zeros(dim))
    assert not result.converged and result.distance_bound == math.inf


@both_ways
@pytest.mark.parametrize("kappa", [10, 1000])
@pytest.mark.parametrize("dim", [2, 20])
def test_a_claimed_distance_allows_for_float32(solve, kappa, dim):
    c = np.geomspace(1 / kappa, 1, dim).astype(np.float32)
    answer = np.random.default_rng(dim).standard_normal(dim).astype(np.float32)
    result = solve(lambda x: c * (x.astype(np.float32) - answer), np.zeros(dim))
    assert result.converged and np.linalg.norm(result.x - answer) <= result.distance_bound


@both_ways
@pytest.mark.parametrize("weight", [1e16, 1e20, 1e30])
def test_a_penalty_too_stiff_for_float64_is_not_called_solved(solve, weight):
    result = solve(lambda x: x - [1, 2, 6] + weight * (x.sum() - 3), np.zeros(3))
    assert not result.converged and result.distance_bound == math.inf
    assert "left out" in result.message


@both_ways
@pytest.mark.parametrize(
    "signed",
    [
        [[1, 2], [2, 1], [1, 3], [3, 1]],
        [[1, 0], [-1, 0], [1, 0], [1, 1], [-1, 2]],  # only the second weight runs away
        [[1]],
    ],
)
def test_classes_that_a_line_separates_have_no_best_fit(solve, signed):
    signed = np.array(signed, dtype=float)
    result = solve(
        lambda w: -expit(-signed @ w) @ signed, np.zeros(signed.shape[1]), max_queries=5000
    )
    assert not result.converged and result.distance_bound == math.inf


@both_ways
@pytest.mark.parametrize("seed", range(8))
def test_a_rare_feature_that_decides_the_class_has_no_best_weight(solve, seed):
    rng = np.random.default_rng(seed)
    rare = np.arange(60) < 5
    X = np.column_stack([np.ones(60), rng.standard_normal((60, 2)), rare])
    y = rare | (rng.random(60) < 0.5)
    result = solve(lambda w: X.T @ (expit(X @ w) - y), np.zeros(4), max_queries=5000)
    assert not result.converged and result.distance_bound == math.inf


@both_ways
def test_a_slope_that_never_ends_is_no_minimum(solve):
    result = solve(lambda x: np.array([x[0] - 1, 1e-9]), np.zeros(2))
    assert not result.converged and "no minimiser" in result.message


@both_ways
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("redundant", ["copy", "sum", "zero"])
@pytest.mark.parametrize("form", ["residuals", "moments", "logistic"])
def test_a_redundant_column_still_converges(solve, form, redundant, seed):
    rng = np.random.default_rng(seed)
    Z = np.column_stack([np.ones(80), rng.standard_normal((80, 3))])
    extra = {"copy": Z[:, 1], "sum": Z[:, 0] - Z[:, 2], "zero": 0 * Z[:, 0]}[redundant]
    X, y = np.column_stack([Z, extra]), Z @ rng.standard_normal(4) + 2 * rng.standard_normal(80)
    grad = {
        "residuals": lambda w: X.T @ (X @ w - y),
        "moments": lambda w: (X.T @ X) @ w - X.T @ y,
        "logistic": lambda w: X.T @ (expit(X @ w) - (y > 0)),
    }[form]
    result = solve(grad, np.zeros(5))
    assert result.converged and np.linalg.norm(grad(result.x)) < 1e-8
    assert "one of many minimisers" in result.message and result.distance_bound == math.inf


@pytest.mark.parametrize("seed", range(5))
def test_a_redundant_column_among_raw_features_still_converges(seed):
    rng = np.random.default_rng(seed)
    Z = np.column_stack([np.ones(80), (rng.standard_normal((80, 3)) + 2) * [1, 10, 100]])
    X, y = np.column_stack([Z, Z[:, 0] - Z[:, 2]]), Z[:, 1] + rng.standard_normal(80)
    result = bt.minimize(lambda w: (X.T @ X) @ w - X.T @ y, np.zeros(5))
    best_fit = X @ np.linalg.lstsq(X, y, rcond=None)[0]
    assert result.converged and np.allclose(X @ result.x, best_fit, atol=1e-6)


@both_ways
def test_the_checks_at_the_end_may_leave_the_domain(solve):
    def grad(x):  # the second variable is redundant, so the checks look as far again beyond x
        return [math.log(x[0]) + 1, 0]

    result = solve(grad, [1, 0])
    assert result.converged and np.isclose(result.x[0], math.exp(-1))


@both_ways
def test_a_very_flat_minimum_gets_no_false_distance(solve):
    result = solve(lambda x: (x - 1) ** 3, [0.0], max_queries=5000)
    assert abs(result.x[0] - 1) <= min(result.distance_bound, 0.01)


@both_ways
def test_a_saddle_is_no_minimum(solve):
    result = solve(lambda x: [1, -1] * x, [1, 0])
    assert not result.converged and "negative" in result.message


def test_a_gtol_is_met_and_the_doubt_is_told():
    result = estimate_first(lambda x: [0, 1] * x, [1, 1], gtol=1e-6)
    assert result.converged and result.distance_bound == math.inf
    assert "cannot be told from zero" in result.message
    loose, tight = (bt.minimize(WAVY.grad, WAVY.x0, gtol=gtol) for gtol in (1e-3, 1e-12))
    assert loose.converged and 1e-12 < WAVY.gradient_norm(loose.x) <= 1e-3
    assert tight.converged and WAVY.gradient_norm(tight.x) <= 1e-12


@pytest.mark.parametrize("problem", [RACE, WAVY])
@pytest.mark.parametrize("budget", [1, 2, 9, 25, 60, 100])
def test_the_budget_holds_for_the_estimate_too(problem, budget):
    spy = Spy(problem.grad)
    result = bt.minimize(spy, problem.x0, max_queries=budget)
    assert result.queries == len(spy.points) == budget and "Raise max_queries" in result.message
    assert not result.converged and np.array_equal(result.gradient, problem.grad(result.x))


@pytest.mark.parametrize("when", [1, 5, 40, 100])
@pytest.mark.parametrize(
    ("error", "ending"), [(StopIteration, "cancelled"), (KeyboardInterrupt, "interrupted")]
)
def test_a_run_can_be_stopped_at_any_time(when, error, ending):
    def callback(x):
        points.append(x)
        if len(points) == when:
            raise error

    points = []
    result = bt.minimize(WAVY.grad, WAVY.x0, callback=callback)
    assert (result.ending, result.queries) == (ending, when)
    assert np.array_equal(result.x, points[-1])


@pytest.mark.parametrize("x0", [5, [1, 2], np.arange(6).reshape(2, 3), [3, 3]])
@pytest.mark.parametrize("grad", [lambda x, c: x - c, lambda x, c: np.sinh(x - c)])
def test_any_start_keeps_its_shape(grad, x0):
    result = bt.minimize(grad, x0, args=3)
    assert result.converged and result.x.shape == np.shape(x0) and np.allclose(result.x, 3)


def test_a_named_method_runs_on_the_estimated_bands():
    result = bt.minimize(RACE.grad, RACE.x0, method="bsls")
    assert result.converged and result.method == "bsls" and len(result.bands) == 2


def test_a_step_may_leave_the_domain():
    result = bt.minimize(lambda x: [math.log(x[0]) + 3, math.exp(x[1]) - 1e3], [1, 0])
    assert result.converged and np.allclose(result.x, [math.exp(-3), math.log(1e3)])


@pytest.mark.parametrize(
    ("grad", "words"),
    [
        (np.negative, "wrong sign"),
        (np.ones_like, "no minimiser"),
        (lambda x: x * np.nan, "NaN or infinity at x0"),
        (lambda x: np.where(x == [1, 1.5], x, np.nan), "NaN or infinity next to x"),
        (np.sign, "kink"),
    ],
)
def test_a_hopeless_gradient_ends_soon_and_is_named(grad, words):
    result = bt.minimize(grad, [1, 1.5])
    assert not result.converged and words in result.message and result.queries < 20_000


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"counts": (3, 9)}, "give the bands"), ({"method": "adam"}, "unknown method")],
)
def test_bad_arguments_are_refused_before_any_query(changes, words):
    spy = Spy(RACE.grad)
    with pytest.raises(ValueError, match=words):
        bt.minimize(spy, RACE.x0, **changes)
    assert not spy.points


def test_a_pair_is_named_by_the_estimate_too():
    for call in [bt.minimize, bt.estimate_bands]:
        with pytest.raises(ValueError, match="return the gradient alone"):
            call(lambda x: (RACE.error(x), RACE.grad(x)), RACE.x0)


def test_it_needs_only_numpy():
    code = (
        "import sys; sys.modules.update(scipy=None, matplotlib=None); "
        "import numpy as np, bsls_teach as bt; assert bt.minimize(np.sinh, [1, 2]).converged"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
