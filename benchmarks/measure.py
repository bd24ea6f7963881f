"""Print the figures of the book's page on speed, as Markdown. It takes about ten minutes.

Usage: python benchmarks/measure.py [PART ...], with the parts at the end of this file
"""

import contextlib
import inspect
import io
import os
import shutil
import subprocess
import sys
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any
from unittest.mock import patch

import nbformat
import numpy as np
import pandas as pd
from grading import grading_times
from nbclient import NotebookClient
from page_python import page_python_costs
from playwright.sync_api import sync_playwright
from scipy import optimize

import bsls_teach as bt

ROOT = Path(__file__).parent.parent
CHAPTERS = sorted((ROOT / "chapters").glob("[0-9]*.ipynb"))
RACE, THREE = [(1e-4, 2e-4), (1, 10)], [(1e-8, 2e-8), (1e-4, 2e-4), (1, 2)]

# From the slider's event until the browser has painted the frame with the new picture.
MOVE_SLIDERS = """async () => {
    const painted = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    const times = [];
    for (const slider of document.querySelectorAll('.bsls-explorer input')) {
        slider.scrollIntoView({behavior: 'instant', block: 'center'});
        for (let move = 0; move < 6; move++) {
            await painted();
            const start = performance.now();
            slider.value = (+slider.value + 1) % (+slider.max + 1);
            slider.dispatchEvent(new Event('input'));
            await painted();
            times.push(performance.now() - start);
        }
    }
    return times;
}"""

# Times each redraw of a playground: its mathematics, its drawing, and the browser's painting.
WATCH_PLAYGROUND = """root => {
    const [ground, draw] = [root.ground, root.ground.draw];
    window.times = [];
    ground.draw = () => {
        const [start, channel] = [performance.now(), new MessageChannel()];
        draw.call(ground);
        channel.port1.onmessage = () => times.push(performance.now() - start);
        channel.port2.postMessage(null);
    };
    root.scrollIntoView({behavior: 'instant', block: 'center'});
}"""


def seconds(job: Callable[..., Any], *arguments: Any, **options: Any) -> float:
    start = perf_counter()
    job(*arguments, **options)
    return perf_counter() - start


def row(*cells: Any) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def drag(root: Any) -> float:
    """The median redraw while a handle is dragged, or else while the game's buttons are pressed."""
    root.evaluate(WATCH_PLAYGROUND)
    page, handles = root.page, root.locator(".bsls-handle")
    if handles.count():
        handles.first.hover(force=True)  # another handle may lie over it, and will do as well
        corner = handles.first.bounding_box()
        page.mouse.down()
        page.mouse.move(corner["x"] + 200, corner["y"] + 80, steps=60)
        page.mouse.up()
    else:
        for _ in range(30):
            root.get_by_text("Little step", exact=True).click()
    return float(median(page.evaluate("times")))


def book() -> None:
    with TemporaryDirectory() as out, sync_playwright() as playwright:
        command = ["jupyter-book", "build", ROOT, "--path-output", out]
        took = seconds(subprocess.run, command, check=True, capture_output=True)
        pages = Path(out, "_build", "html", "chapters")
        chromium = shutil.which(os.environ.get("CHROMIUM", "chromium"))
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        times: list[float] = []
        drags: list[float] = []
        for chapter in CHAPTERS:
            page.goto((pages / f"{chapter.stem}.html").as_uri())
            page.evaluate("() => window.MathJax?.startup?.promise")
            times += page.evaluate(MOVE_SLIDERS)
            drags += map(drag, page.locator(".bsls-playground").all())
        row("Drag to picture, median, in the slowest playground", f"{max(drags):.0f} ms")
        row("Slider to picture in the book, median", f"{median(times):.0f} ms")
        row("Largest page", f"{max(p.stat().st_size for p in pages.iterdir()) / 1e6:.1f} MB")
        row("Building the book from nothing", f"{took:.0f} s")
        built = [pages / f"{chapter.stem}.html" for chapter in CHAPTERS]
        for measure, result in page_python_costs(page.context.browser, built):
            row(measure, result)


def notebooks() -> None:
    took, each = [], []
    for chapter in CHAPTERS:
        notebook = nbformat.read(chapter, as_version=4)
        took.append(seconds(NotebookClient(notebook).execute))
        names: dict[str, Any] = {}
        with patch("IPython.display.display"), contextlib.redirect_stdout(io.StringIO()):
            code = (cell.source for cell in notebook.cells if cell.cell_type == "code")
            exec("\n".join(code), names)
            for function in filter(inspect.isfunction, list(names.values())):
                dials = getattr(function, "controls", {}).values()
                for track in [dial.track for dial in dials if hasattr(dial, "track")][:1]:
                    moves = {round(k) for k in np.linspace(0, track.max, 6)} - {track.value}
                    each.append(median(seconds(setattr, track, "value", k) for k in moves))
    row("Slider to picture in a notebook, median", f"{1000 * median(each):.0f} ms")
    row("The same, for the slowest explorer", f"{1000 * max(each):.0f} ms")
    row("Slowest chapter, top to bottom", f"{max(took):.0f} s")


def overhead() -> None:
    def bare(problem: Any, rounds: int) -> None:
        x, sizes = problem.x0, ([10.0] * 110 + [2e-4]) * rounds + [10.0] * 110
        for L in sizes:
            x = x - problem.grad(x) / L

    for dim, rounds in [(128, 20), (1000, 5)]:
        problem = bt.quadratic(RACE, dim)
        ratios = [
            seconds(bt.minimize, problem.grad, problem.x0, RACE, "bsls", (rounds, 110), gtol=1e-30)
            / seconds(bare, problem, rounds)
            for _ in range(101)
        ]
        row(f"`minimize` beside a bare loop, d = {dim:,}", f"{median(ratios):.2f}×")


def setup() -> None:
    spreads = [(width, gap) for width in (2, 30, 1000) for gap in (3, 300, 1e5)]
    sixes = [[((w * g) ** i, w * (w * g) ** i) for i in range(6)] for w, g in spreads]
    slowest = max(seconds(bt.theory.nested_item_counts, bands) for bands in sixes)
    row("Choosing nested ITEM's counts for six bands, at worst", f"{slowest:.2f} s")

    X = np.random.default_rng(0).standard_normal((100_000, 20))
    frame, y = pd.DataFrame(X), X.sum(axis=1)
    ratios = [
        seconds(bt.least_squares, frame, y) / seconds(bt.least_squares, X, y) for _ in range(7)
    ]
    row("`least_squares` on a DataFrame beside an array", f"{median(ratios):.2f}×")


def memory() -> None:
    curvatures, peaks = np.resize([1e-8, 1e-4, 1, 2], 10**6), []
    for budget in (200, 3000):
        tracemalloc.start()
        bt.minimize(lambda x: curvatures * x, curvatures, THREE, gtol=0, max_queries=budget)
        peaks.append(f"{tracemalloc.get_traced_memory()[1] / curvatures.nbytes:.0f}")
        tracemalloc.stop()
    row(
        "Memory of `minimize` at d = 10⁶, after 200 and 3,000 queries",
        " and ".join(peaks) + " vectors",
    )


def grading() -> None:
    first, entering = grading_times()
    row("Grading a made-up class of 30, one assignment", f"{first:.0f} s")
    row("Entering its marks", f"{entering:.1f} s, or {entering / first:.0%} of that")


def queries() -> None:
    def lbfgs(grad: Any, x: Any) -> None:
        options = {"ftol": 0, "gtol": 0, "maxiter": 10**6, "maxfun": 10**6}
        optimize.minimize(
            lambda x: (race.error(x), grad(x)), x, jac=True, method="L-BFGS-B", options=options
        )

    race = bt.quadratic(RACE, 128)
    named = ["gd", "line_search", "agd", "bsls", "acbsls"]
    traces = bt.compare([*named, lbfgs, "nested_item", "leja", "cg"], race)
    limit = next(k for k in range(500) if bt.minimax(RACE, k).value <= 1e-5)
    print()
    row("Method", "Queries", "÷ AGD", "÷ L-BFGS", f"÷ the limit, {limit}")
    row("---", *["--:"] * 4)
    for name, trace in traces.items():
        others = traces["agd"].queries, traces["lbfgs"].queries, limit
        ratios = (trace.queries / other for other in others)
        row(f"`{name}`", f"{trace.queries:,}", *(f"{r:,.{0 if r > 100 else 2}f}" for r in ratios))


if __name__ == "__main__":
    os.environ["BSLS_TEACH_PROGRESS"] = "0"
    every = book, notebooks, overhead, setup, memory, grading, queries
    parts = {part.__name__: part for part in every}
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"unknown part {unknown.pop()}: choose from {', '.join(parts)}")
    row("Measure", "Result")
    row("---", "--:")
    for name in sys.argv[1:] or parts:
        parts[name]()
