"""Photograph every lab: ``python -m tools.photograph_labs FOLDER [SETTING ...]``."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from tools.jupyter import Tab, chromium, serve

SETTINGS = {
    "light-1400": {"width": 1400, "height": 1200},
    "dark-1400": {"width": 1400, "height": 1200, "color_scheme": "dark"},
    "light-700": {"width": 700, "height": 2600},
    "dark-700": {"width": 700, "height": 2600, "color_scheme": "dark"},
    "notebook7": {"width": 1400, "height": 1400},
}


def main(target, *names):
    with TemporaryDirectory() as folder, serve(folder) as server, chromium() as browser:
        for name in names or SETTINGS:
            tab = Tab(browser, server, **SETTINGS[name])
            tab.open("gallery.ipynb", "notebooks" if name == "notebook7" else None).run_all()
            for number, index in enumerate(tab.widget_cells()):
                tab.show(index).screenshot(path=Path(target, f"{name}-{number:02}.png"))
            print(name, *tab.errors)
            tab.close()
            server.stop_kernels()


if __name__ == "__main__":
    main(*sys.argv[1:])
