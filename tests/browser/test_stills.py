"""A lesson's stored still follows its lab, and not the place of the lab on the page."""

from tools.jupyter import Tab
from tools.refresh_lessons import DENSITY, photograph_cell
from tools.stills import still_for

SHIFT_DOWN = "(node, pixels) => node.closest('.jp-Cell').style.paddingTop = `${5 + pixels}px`"


def test_a_still_is_kept_when_its_lab_shifts_and_replaced_when_the_lab_changes(browser, server):
    tab = Tab(browser, server, 1280, 900, device_scale_factor=DENSITY)
    tab.run_cells("stills.ipynb", "import surfacelab as sl", "")

    def photographs(source, shift):
        tab.run_cell(1, source)
        tab.show(1).evaluate(SHIFT_DOWN, shift)
        return photograph_cell(tab, 1)

    still = still_for(photographs("sl.labs.weights()", 0), [])
    for shift in (0.3, 0.7, 1.2):
        assert still_for(photographs("sl.labs.weights()", shift), [still]) == still
    assert still_for(photographs("sl.labs.weights().set(power=1.1)", 0), [still]) != still
    tab.close()
    server.stop_kernels()
