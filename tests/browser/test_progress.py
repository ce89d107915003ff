"""A progress bar shows under its cell, and afterwards takes no room there."""

import nbformat
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from tools.jupyter import PANEL

SETUP = """import time
from surfacelab import progress
progress._DELAY = progress._TICK = 0.1
def slow(seconds=0.5):
    with progress.working("fitting"):
        time.sleep(seconds)"""
HEIGHTS = "cells => cells.map(cell => cell.offsetHeight)"
SOME_BAR = "fitting 00:"


def assert_no_trace(page):
    """Each cell that had a bar is as high as its twin that had none."""
    for printed in ("before", "after"):
        outputs = page.locator(".jp-OutputArea-output:visible", has_text=printed)
        expect(outputs).to_have_count(2, timeout=60_000)
    expect(page.get_by_text(SOME_BAR)).to_have_count(0)
    _, _, alone, twin, between, its_twin, *_ = page.locator(".jp-CodeCell").evaluate_all(HEIGHTS)
    assert (alone, between) == (twin, its_twin)


def test_a_bar_leaves_no_trace_live_or_reopened_or_exported(run, tab, server):
    around = "print('before'); {}; print('after')"
    run(SETUP, "slow()", "pass", around.format("slow()"), around.format("pass"), name="bar.ipynb")
    assert_no_trace(tab.page)
    tab.command("docmanager:save")
    assert_no_trace(tab.open("bar.ipynb").page)

    html, _ = HTMLExporter().from_notebook_node(nbformat.read(server.folder / "bar.ipynb", 4))
    offline = tab.page.context.browser.new_page(offline=True)
    offline.set_content(html)
    assert_no_trace(offline)
    offline.close()


def test_a_widgets_callback_shows_no_bar_and_an_interrupt_wipes_one(run, tab):
    button = """button = ipywidgets.Button(description="Fit")
button.on_click(lambda _: slow() or setattr(button, "description", "Done"))
button"""
    run(SETUP, button, "slow(0)")
    tab.page.evaluate(
        f"""() => {{
            window.heard = [];
            const {{kernel}} = {PANEL}.sessionContext.session;
            kernel.iopubMessage.connect((_, message) => heard.push(message.header.msg_type));
        }}"""
    )
    tab.page.get_by_role("button", name="Fit", exact=True).click()
    tab.page.get_by_role("button", name="Done").wait_for()
    assert set(tab.page.evaluate("heard")) <= {"status", "comm_msg"}

    tab.page.evaluate(f"{PANEL}.model.cells.get(3).sharedModel.setSource('slow(100)')")
    tab.page.evaluate("() => { jupyterapp.commands.execute('notebook:run-all-cells') }")
    cell = tab.page.locator(".jp-CodeCell").nth(3)
    expect(cell).to_contain_text("fitting 00:01", timeout=60_000)
    tab.command("notebook:interrupt-kernel")
    expect(cell).to_contain_text("KeyboardInterrupt", timeout=60_000)
    expect(tab.page.get_by_text(SOME_BAR)).to_have_count(0)
