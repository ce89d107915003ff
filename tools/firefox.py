"""Drive the system's Firefox, which Playwright cannot, through Mozilla's own Marionette."""

import gc
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryDirectory

from marionette_driver.marionette import Marionette

_PATIENCE = 180  # s, for a busy machine
_PREFERENCES = {"ui.prefersReducedMotion": 1}  # or a page would still be scrolling


def firefox_program() -> str | None:
    return shutil.which("firefox-esr") or shutil.which("firefox")


@contextmanager
def firefox(width: int, height: int, headless: bool = True) -> Iterator[Marionette]:
    """Launch it with a new profile. Without a window it has no WebGL."""
    with TemporaryDirectory() as folder:
        browser = Marionette(
            bin=firefox_program(),
            port=0,
            headless=headless,
            prefs=_PREFERENCES,
            workspace=folder,
            gecko_log=os.devnull,
        )
        try:
            browser.start_session()
            browser.timeout.implicit = browser.timeout.script = _PATIENCE
            browser.set_window_rect(width=width, height=height)
            yield browser
        finally:
            browser.cleanup()
            browser.instance = None
            gc.collect()  # its profile cannot remove itself once Python is shutting down
