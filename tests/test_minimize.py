import re
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from shared import FIGURE_1, THREE, Spy

import bsls_teach as bt
from bsls_teach.drive import progress

pytestmark = pytest.mark.filterwarnings("error")

PROBLEM = bt.quadratic(FIGURE_1, dim=12)
METHODS = ["gd", "agd", "bsls", "acbsls", "nested_item"]
EASY = [(0.05, 0.1), (1, 2)]


def solve(**changes):
    return bt.minimize(**{"grad": PROBLEM.grad, "x0": PROBLEM.x0, "bands": FIGURE_1, **changes})


@pytest.mark.parametrize("method", [*METHODS, "BSLS", "AcBsLs"])
@pytest.mark.parametrize("make", [bt.quadratic, bt.nonquadratic])
def test_converged_means_a_small_gradient_at_x(make, method):
    problem = make(EASY, dim=8)
    spy = Spy(problem.grad)
    result = bt.minimize(spy, problem.x0, EASY, method)
    assert result.converged and np.linalg.norm(problem.grad(result.x)) <= 1e-8
    assert result.queries == len(spy.points)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("x0", [5, [1, 2], np.arange(6).reshape(2, 3), np.ones((2, 1, 2), "f4")])
def test_any_start_keeps_its_shape_and_is_left_alone(x0, method):
    before = np.array(x0)
    result = bt.minimize(lambda x: 1.5 * (x - 3), x0, [(1, 2)], method)
    assert result.x.shape == before.shape and np.allclose(result.x, 3)
    assert np.array_equal(x0, before)


@pytest.mark.parametrize("method", ["bsls", "acbsls"])
def test_gradients_with_odd_habits_give_the_same_run(method):
    buffer = np.empty(12)

    def reuses(x):
        buffer[:] = PROBLEM.grad(x)
        return buffer

    def scribbles(x):
        x -= PROBLEM.x_star
        return PROBLEM.hessian @ x

    for grad in [reuses, scribbles, lambda x: PROBLEM.grad(x).tolist()]:
        assert np.array_equal(solve(grad=grad, method=method).x, solve(method=method).x)


def test_bands_in_any_order_and_overlapping():
    assert np.array_equal(solve(bands=[(4, 10), (1e-4, 2e-4), (1, 5)]).x, solve().x)
    assert np.array_equal(solve(bands=pd.DataFrame(FIGURE_1)).x, solve().x)


@pytest.mark.parametrize("method", ["bsls", "acbsls", "nested_item"])
@pytest.mark.parametrize("counts", ["paper", "tight"])
@pytest.mark.parametrize(
    "bands", [[(1, 1)], [(1e-9, 1e-9), (1, 1)], [(1e-8, 1e-8), (1e-4, 1e-4), (1, 1)], THREE]
)
def test_planned_spikes_and_bands_of_one_point_are_no_trouble(bands, counts, method):
    problem = bt.quadratic(bands, dim=6)
    assert bt.minimize(problem.grad, problem.x0, bands, method, counts, gtol=1e-9).converged


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_extreme_units(scale):
    result = solve(
        grad=lambda x: scale * PROBLEM.grad(x),
        bands=scale * np.array(FIGURE_1),
        gtol=scale * 1e-8,
    )
    assert result.converged and np.allclose(result.x, PROBLEM.x_star, atol=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_a_float32_gradient_of_zero_does_not_prove_a_distance_of_zero(seed):
    c = np.geomspace(0.1, 1, 5).astype(np.float32)
    answer = np.random.default_rng(seed).standard_normal(5).astype(np.float32)
    result = bt.minimize(lambda x: c * (x.astype(np.float32) - answer), np.zeros(5), [(0.09, 1.1)])
    assert result.converged and np.linalg.norm(result.x - answer) <= result.distance_bound < 1e-5


def test_a_huge_gradient_is_explained_with_no_warning_of_overflow():
    result = bt.minimize(
        lambda x: [1e200, 2e200] * (x - 1), [0, 0], [(1e200, 2e200)], max_queries=3
    )
    assert result.ending == "stopped at max_queries" and "e+19" in result.message


@pytest.mark.parametrize("method", METHODS)
def test_start_at_the_optimum(method):
    result = solve(x0=PROBLEM.x_star, method=method)
    assert result.converged and result.queries == 1
    assert result.x is not PROBLEM.x_star and np.array_equal(result.x, PROBLEM.x_star)
    assert solve(x0=PROBLEM.x_star, method=method, gtol=0, max_queries=50).queries == 50


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"x0": [1, np.nan]}, "x0 holds NaN"),
        ({"x0": []}, "x0 is empty"),
        ({"x0": ["a"]}, "x0 must be an array of real"),
        ({"x0": [1j]}, "x0 must be an array of real"),
        ({"grad": lambda x: x[:, None]}, r"grad returned shape \(12, 1\), but x0 has shape"),
        ({"grad": lambda x: 1.0}, "grad returned shape"),
        ({"grad": lambda x: None}, "grad returns.*None"),
        ({"grad": lambda x: 1j * x}, "grad returns.*complex"),
        ({"grad": lambda x: (x @ x, x)}, "return the gradient alone"),
        ({"grad": np.ones(12)}, "grad must be a function"),
        ({"counts": (1, 2, 3)}, "counts has 3 numbers, but acbsls needs 2"),
        ({"counts": (1, -2)}, r"counts\[1\]"),
        ({"counts": (1.5, 2)}, r"counts\[0\]"),
        ({"counts": "loose"}, "counts must be"),
        ({"counts": 5}, "counts must be"),
        ({"method": "adam"}, "unknown method 'adam'.*gd, agd, bsls, acbsls"),
        ({"method": "cg"}, "works with run"),
        ({"gtol": -1}, "gtol"),
        ({"gtol": np.nan}, "gtol"),
        ({"max_queries": 0}, "max_queries"),
    ],
)
def test_bad_arguments_name_the_cause(changes, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        solve(**changes)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("when", [1, 2, 30, 113])
@pytest.mark.parametrize("poison", [np.nan, np.inf])
def test_a_nan_gradient_ends_the_run_at_once(method, when, poison):
    spy = Spy(lambda x: PROBLEM.grad(x) + (poison if len(spy.points) >= when else 0))
    result = solve(grad=spy, method=method)
    assert not result.converged and result.queries == when
    assert np.isfinite(result.x).all() and "NaN" in result.message


@pytest.mark.parametrize("method", ["bsls", "acbsls"])
@pytest.mark.parametrize("make", [bt.quadratic, bt.nonquadratic])
@pytest.mark.parametrize(
    "bands", [[(1e-4, 2e-4), (1, 4)], [(1e-4, 2e-4), (5, 10)], [(0.1, 0.2), (1, 10)]]
)
def test_bands_that_miss_the_curvature_end_the_run_quickly(bands, make, method):
    problem = make(FIGURE_1, dim=12)
    result = bt.minimize(problem.grad, problem.x0, bands, method)
    assert not result.converged and result.queries < 10_000
    assert "miss the true curvature" in result.message and "NaN" not in result.message
    assert np.linalg.norm(problem.grad(result.x)) <= np.linalg.norm(problem.grad(problem.x0))


def test_a_nan_in_the_middle_of_a_spike_is_not_blamed_on_the_bands():
    problem = bt.quadratic(THREE, dim=6)
    spy = Spy(lambda x: problem.grad(x) * (np.nan if len(spy.points) > 3 else 1))
    assert bt.minimize(spy, problem.x0, THREE).message.startswith("grad returned NaN")


def test_an_unreachable_tolerance_blames_rounding():
    result = solve(grad=lambda x: PROBLEM.hessian @ x - PROBLEM.hessian.sum(axis=1), gtol=1e-30)
    assert not result.converged and "rounding" in result.message and result.queries < 30_000


@pytest.mark.parametrize("method", ["bsls", "acbsls"])
def test_a_budget_is_kept_and_never_returns_a_spike(method):
    for budget in [1, 2, 3, 71, 72, 110, 111, 112, 113, 141, 223]:
        spy = Spy(PROBLEM.grad)
        result = solve(grad=spy, method=method, max_queries=budget)
        assert result.queries == len(spy.points) == budget and "max_queries" in result.message
        sizes = [np.linalg.norm(PROBLEM.grad(x)) for x in [result.x, *spy.points]]
        assert sizes[0] == min(sizes)


def test_a_schedule_that_grows_says_so():
    result = solve(method="acbsls", counts=(2, 20))
    assert not result.converged and "diverged" in result.message.lower()


def test_an_interrupt_keeps_the_best_point():
    def grad(x):
        if len(spy.points) == 300:
            raise KeyboardInterrupt
        return PROBLEM.grad(x)

    spy = Spy(grad)
    result = solve(grad=spy)
    assert not result.converged and result.message.startswith("Interrupted")
    assert np.array_equal(result.x, solve(max_queries=299).x)


def test_only_a_long_run_shows_progress(monkeypatch, capsys):
    monkeypatch.delenv("BSLS_TEACH_PROGRESS", raising=False)
    monkeypatch.setattr(progress, "DELAY", 1e9)
    solve()
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(progress, "DELAY", -1)
    solve()
    assert re.search(r"nested_item: \d+ queries, best", capsys.readouterr().err)


@pytest.mark.parametrize("method", ["bsls", "acbsls"])
def test_memory_does_not_grow_with_the_run(method):
    curvatures = np.resize([1e-8, 1e-4, 1, 2], 20_000)
    tracemalloc.start()
    bt.minimize(lambda x: curvatures * x, curvatures, THREE, method, gtol=0, max_queries=3000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30 * curvatures.nbytes


def test_a_result_prints_briefly():
    text = repr(bt.minimize(lambda x: x - 1, np.zeros(10_000), [(1, 1)]))
    assert text.startswith("Converged after 2 queries") and len(text) < 300
