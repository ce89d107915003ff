"""The live book, served from loopback: what a visit fetches, and how soon a lab answers."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from playwright.sync_api import Browser, Locator, Page

import surfacelab as sl
from tools.book.contents import Contents
from tools.book.site import build
from tools.build_book import ROOT
from tools.jupyter import Tab, chromium, serve
from tools.reading import LAPTOP, Host, enlivened, hosted, reader, settle

FIRST, NEXT = "00_start_here", "02_triangles"
SLOWEST = "13_your_own_data"
VISITS = 3
MOVES = 5  # of each control
# From a key on a point or a slider to the frame after the lab's first new picture.
MOVE = """async (control, key) => {
    const lab = control.closest(".sl-lab");
    const pictures = lab.querySelectorAll(lab.querySelector(".sl-plot") ? ".sl-plot" : "svg svg");
    const drawn = new Promise((resolve) => {
        const observer = new MutationObserver(() => resolve(observer.disconnect()));
        for (const picture of pictures) {
            const isPlot = picture.matches(".sl-plot");
            const sign = isPlot ? { attributeFilter: ["data-drawn"] } : { childList: true };
            observer.observe(picture, sign);
        }
    });
    const start = performance.now();
    control.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    // At the end of its range, a control does not move.
    const idle = new Promise((resolve) => setTimeout(resolve, 3000, "idle"));
    if (await Promise.race([drawn, idle])) return NaN;
    await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""
HAS_ROOM_ABOVE = """handle => {
    const [low, now, high] = ["min", "now", "max"].map(n => +handle.getAttribute(`aria-value${n}`));
    return now - low <= high - now;
}"""


def visit(page: Page, host: Host, lesson: str) -> tuple[float, float, float]:
    """Give the seconds and megabytes until the first lab is live, and those of the whole page."""
    host.requests.clear()
    start = time.perf_counter()
    page.goto(f"{host.address}notebooks/{lesson}.html", wait_until="domcontentloaded")
    lab = page.locator(".book-lab").first
    lab.evaluate("node => node.scrollIntoView()")
    lab.locator(".book-live .sl-plot[data-drawn]").first.wait_for()
    seconds, megabytes = time.perf_counter() - start, host.megabytes
    for place in page.locator(".book-player, .book-diagram, .book-exercise").all():
        place.evaluate("node => node.scrollIntoView()")
        settle(page)
    return seconds, megabytes, host.megabytes


def visits(browser: Browser, host: Host) -> sl.Table:
    measured = []
    for _ in range(VISITS):
        with reader(browser, host.address, LAPTOP) as page:  # with an empty cache
            in_order = [visit(page, host, lesson) for lesson in (FIRST, NEXT)]
        with reader(browser, host.address, LAPTOP) as page:
            measured.append([*in_order, visit(page, host, SLOWEST)])
    names = [f"{FIRST}, a first visit", f"{NEXT}, the next page", f"{SLOWEST}, a first visit"]
    rows = [(name, *row) for name, row in zip(names, np.median(measured, axis=0), strict=True)]
    columns = ["page", "s until its lab is live", "MB by then", "MB for the whole page"]
    return sl.Table(columns, rows, "From a server that compresses nothing", ".1f")


def moves(lab: Locator, settled: Callable[[], None]) -> list[float]:
    """Give the median milliseconds of a move, for the selected point and each slider on show."""
    medians = []
    for control in lab.locator(":is(.sl-sketch > svg, .noUi-handle) >> visible=true").all():
        key = "ArrowUp" if control.evaluate(HAS_ROOM_ABOVE) else "ArrowDown"
        times = []
        while len(times) < MOVES and not np.isnan(took := control.evaluate(MOVE, key)):
            times.append(took)
            settled()
        medians.append(np.median(times) if times else np.nan)
    return medians


def against_jupyter(browser: Browser, host: Host, folder: Path) -> sl.Table:
    names = {getattr(sl.labs, name)()._title: name for name in sl.labs.__all__}
    rows = []
    with serve(folder) as server, reader(browser, host.address, LAPTOP) as page:
        tab = Tab(browser, server, **LAPTOP).run_cells("a.ipynb", "import surfacelab as sl", "")
        page.goto(f"{host.address}notebooks/gallery.html")
        for place in page.locator(".book-lab").all():
            in_book = enlivened(place)
            name = names[in_book.locator(".sl-heading").inner_text().strip()]
            tab.run_cell(1, f"sl.labs.{name}()")
            theirs = np.array(moves(tab.show(1), tab.settle))
            ours = np.array(moves(in_book, partial(settle, page)))
            if np.isfinite(ratios := ours / theirs).any():
                medians = map(np.nanmedian, (ours, theirs, ratios))
                rows.append((name, *medians, np.nanmax(ratios)))
        tab.close()
    columns = ["lab", "book ms", "JupyterLab ms", "ratio", "that of the worst control"]
    return sl.Table(columns, rows, "From a key to the new picture", ".1f")


def run() -> Iterator[sl.Table]:
    with TemporaryDirectory() as scratch, chromium() as browser:
        book, lessons = Path(scratch, "book"), Path(scratch, "lessons")
        lessons.mkdir()
        build(Contents(ROOT, (FIRST, NEXT, SLOWEST, "gallery")), book, live=True)
        with hosted(book) as host:
            yield visits(browser, host)
            yield against_jupyter(browser, host, lessons)
