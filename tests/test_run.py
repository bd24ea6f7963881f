import matplotlib
import numpy as np
import pytest
from shared import FIGURE_1

import bsls_teach as bt

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

PROBLEM = bt.quadratic(FIGURE_1, dim=12)


def test_a_trace_has_one_relative_error_for_each_query():
    trace = bt.run("bsls", PROBLEM, eps=1e-6, record=PROBLEM.error)
    assert trace.converged and len(trace.errors) == trace.queries
    assert np.allclose(trace.errors, trace.records / PROBLEM.error(PROBLEM.x0))
    assert trace.errors[-1] == trace.final_error <= 1e-6 < trace.errors[:-1].min()


def test_distance_as_the_measure():
    trace = bt.run("bsls", PROBLEM, eps=1e-6, measure="distance")
    assert 1e-7 < PROBLEM.distance(trace.x) / PROBLEM.distance(PROBLEM.x0) <= 1e-6


@pytest.mark.parametrize("method", ["bsls", "cg", "line_search"])
def test_start_at_the_optimum(method):
    problem = bt.quadratic(FIGURE_1, 2, x0=[1, 2], x_star=[1, 2])
    trace = bt.run(method, problem)
    assert trace.converged and trace.errors.tolist() == [0]
    assert not bt.run(method, problem, eps=0, max_queries=5).diverged


def test_own_methods_are_counted_and_stopped():
    def plain(grad, x, bands):
        while True:
            try:
                x -= grad(x) / bands[-1].L
            except Exception:
                continue

    def generator(grad, x):
        while True:
            x = x - 0.1 * grad(x)
            yield x

    race = bt.compare(["gd", plain, generator], PROBLEM, eps=1e-3)
    assert list(race) == ["gd", "plain", "generator"]
    assert all(np.allclose(trace.errors, race["gd"].errors) for trace in race.values())


@pytest.mark.parametrize("name", ["bsls", "acbsls"])
def test_a_copy_of_the_books_source_runs_as_an_own_method(name):
    race = bt.compare([name, getattr(bt.methods, name)], PROBLEM)
    first, second = race.values()
    assert np.array_equal(first.errors, second.errors)


def test_an_own_method_that_writes_into_its_arrays_does_not_spoil_the_best_point():
    def overshoots(grad, x):
        for size in [0.1] * 20 + [50] * 20:
            g = grad(x)
            g *= size
            x -= g

    trace = bt.run(overshoots, PROBLEM, max_queries=25, record=np.copy)
    assert np.array_equal(trace.x, trace.records[np.argmin(trace.errors)])
    assert trace.final_error == trace.errors.min() < 1 < trace.errors[-1]


def test_an_own_method_with_unknown_parameters_is_refused():
    with pytest.raises(TypeError, match="asks for eta"):
        bt.run(lambda grad, x, eta: x, PROBLEM)


def test_divergence_is_never_success():
    def reckless(grad, x):
        while True:
            x = x - grad(x)

    for trace in [bt.run(reckless, PROBLEM), bt.run("bsls", PROBLEM, counts=(3, 40))]:
        assert trace.diverged and not trace.converged and trace.message.startswith("Diverged")
        assert np.isfinite(trace.x).all() and len(trace.errors) == trace.queries


def test_compare_checks_every_name_before_it_runs_any():
    calls = []
    with pytest.raises(ValueError, match="unknown method 'bslss'.*line_search, cg"):
        bt.compare(["gd", "bslss"], PROBLEM, record=calls.append)
    assert not calls


def test_an_interrupt_ends_a_comparison():
    def interrupted(grad, x):
        grad(x)
        raise KeyboardInterrupt

    assert list(bt.compare(["bsls", interrupted, "gd"], PROBLEM)) == ["bsls", "interrupted"]


def test_a_comparison_prints_and_plots():
    matplotlib.use("agg")
    race = bt.compare(["gd", "bsls"], PROBLEM, max_queries=1500)
    lines = repr(race).splitlines()
    assert "1,500" in lines[1] and "max_queries" in lines[1] and "converged" in lines[2]
    legend = race.plot().get_legend()
    assert [text.get_text() for text in legend.get_texts()] == ["gradient descent", "BSLS"]
    assert np.array_equal(race["gd"].plot().lines[0].get_ydata(), race["gd"].errors)
