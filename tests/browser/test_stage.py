"""Every lab as a lecturer meets it: on a laptop, in a narrow window, and presented."""

import numpy as np
import pytest
from playwright.sync_api import expect

import surfacelab as sl
from tools.gestures import changes, drag, is_painted, presented, surface_size
from tools.jupyter import Tab

# What sticks out of the lab, or is cut off by the figure that it is in.
CLIPPED = """(lab) => [...lab.querySelectorAll(
    "button, select, .widget-label, .sl-readout span, .main-svg text, .sl-sketch > svg > g > g text"
)].filter((part) => {
    const box = part.getBoundingClientRect();
    const frame = (part.closest(".sl-plot, .sl-sketch > svg") ?? lab).getBoundingClientRect();
    const out = Math.max(frame.left - box.left, box.right - frame.right, box.bottom - frame.bottom);
    return box.width && part.textContent && out > 3;
}).map((part) => part.textContent)"""


def test_every_lab_is_large_on_a_laptop_and_whole_in_a_narrow_window(browser, server):
    tab = Tab(browser, server, width=1366, height=768).open("gallery.ipynb").run_all()
    cells, sizes, clipped = tab.widget_cells(), [], []
    assert len(cells) == len(sl.labs.__all__)
    for width in (1366, 700):
        tab.page.set_viewport_size({"width": width, "height": 768})
        for index in cells:
            lab = tab.show(index)
            assert lab.bounding_box()["height"] <= 650, (width, index)
            clipped += [(width, index, words) for words in lab.evaluate(CLIPPED)]
            expect(lab.get_by_role("button", name="Present")).to_be_visible()
            if width == 1366 and (size := surface_size(lab)):
                sizes.append(size)
    assert sum(tab.received) < 6e6
    assert len(sizes) >= 13 and min(sizes) >= 240 and np.median(sizes) >= 330, sizes
    assert (clipped, tab.errors, tab.outside) == ([], [], [])
    tab.close()
    server.stop_kernels()


def test_present_fills_the_screen_takes_a_remote_and_returns(run):
    tab = run("sl.labs.weights()")
    lab, keys = tab.show(1), tab.page.keyboard
    caption, point = lab.locator(".sl-caption"), lab.locator(".sl-selected .sl-knob")
    before = lab.bounding_box(), surface_size(lab), point.bounding_box(), caption.inner_text()
    notices = [preset.notice for preset in sl.labs.weights().presets.values()]
    with presented(lab):
        assert lab.bounding_box() == {"x": 0, "y": 0, **tab.page.viewport_size}
        assert surface_size(lab) > 1.15 * before[1]
        assert point.bounding_box()["width"] > 1.25 * before[2]["width"]
        for key, place in [("PageDown", 0), ("ArrowRight", 1), ("PageUp", 0)]:
            keys.press(key)
            expect(caption).to_contain_text(notices[place])
        keys.press("ArrowLeft")
        expect(caption).to_have_text(before[3])

        plot = lab.locator(".sl-plot").first
        changes(plot, lambda: drag(point, 20, 20, steps=1))
        changes(plot, lambda: keys.press("ArrowRight"))  # now the arrows move the point
        expect(caption).to_have_text(before[3])
        keys.press("PageDown")
        expect(caption).to_contain_text(notices[0])
    assert lab.bounding_box()["height"] == pytest.approx(before[0]["height"], abs=4)
    assert len(tab.notebook()["cells"]) == 2


def test_a_remotes_stray_keys_do_not_edit_the_notebook_behind_a_presented_lab(run):
    tab = run("sl.labs.slope()")
    lab = tab.show(1)

    def cells():
        return [(cell["source"], cell.get("execution_count")) for cell in tab.notebook()["cells"]]

    before = cells()
    with presented(lab):
        for clicked in (".sl-caption", ".sl-selected .sl-knob", "button:text('Reset')"):
            lab.locator(clicked).click()
            for key in ["b", ".", "x", "d", "d", "m", "Shift+Enter"]:
                tab.page.keyboard.press(key)
            assert cells() == before, clicked


def test_figures_with_colour_bars_follow_a_change_of_size(run):
    lab = run("sl.labs.exponents()").show(1)
    with presented(lab):
        assert lab.evaluate(CLIPPED) == []
        assert all(map(is_painted, lab.locator(".sl-plot:visible").all()))


WIDE_TABLE = """
from surfacelab.widgets import Lab, View
table = sl.Table([f"column{i}" for i in range(40)], [range(40)])
Lab(lambda: View(tabs={"Table": [table]}), {})
"""
# Scroll whatever can be scrolled to one end, and say how far a cell then sticks out of the lab.
OVERHANG = """(cell, end) => {
    const lab = cell.closest(".sl-lab");
    for (let box = cell; box !== lab; box = box.parentElement) box.scrollLeft = end;
    const [inner, outer] = [cell, lab].map((node) => node.getBoundingClientRect());
    return Math.max(outer.left - inner.left, inner.right - outer.right);
}"""


def test_a_wide_table_scrolls_to_both_of_its_edges(run):
    tab = run(WIDE_TABLE, WIDE_TABLE.replace('tabs={"Table": [table]}', "tables=[table]"))
    for index in (1, 2):
        headings = tab.show(index).locator("th")
        assert headings.last.evaluate(OVERHANG, 0) > 500
        assert headings.first.evaluate(OVERHANG, 0) <= 0
        assert headings.last.evaluate(OVERHANG, 10**5) <= 0


def test_a_map_in_utm_stays_large_and_clear_of_its_dots_with_more_open(run, tab):
    tab.page.set_viewport_size({"width": 1366, "height": 768})
    lab = run(
        "points = sl.datasets.random_points(3000)\n"
        "values = np.append(sl.datasets.franke(1)(points[1:]), np.nan)  # for a warning\n"
        "sl.explore(points * [2400, 1500] + [512_300, 4_181_200], values)"
    ).show(1)
    lab.get_by_role("button", name="More").click()
    tab.settle()
    area = lab.locator(".nsewdrag").bounding_box()
    assert area["width"] > 350 and area["height"] > 220
    dots = lab.locator(".scatterlayer .point")
    width = dots.first.evaluate("dot => dot.getBBox().width")
    assert dots.count() * width**2 < 0.1 * area["width"] * area["height"]
    assert lab.evaluate(CLIPPED) == []
