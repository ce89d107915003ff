"""Serve a built book from loopback and read it in a browser: for tests and benchmarks."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from typing import Any

from playwright.sync_api import Browser, Locator, Page

from tools.jupyter import is_harmless, is_late
from tools.scripts import imported

PHONE, LAPTOP = {"width": 360, "height": 740}, {"width": 1366, "height": 768}
PATIENCE = 180_000  # ms, for a busy machine
# This has the browser refuse every other host. Playwright's routes would stop its cache.
_ONLY_HERE = "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'"


@dataclass
class Host:
    """A server of a book, under a path as on GitHub Pages.

    Attributes
    ----------
    address : str
    caching : str
        Its Cache-Control header.
    refused : str
        It answers 404 to every address that has this in it.
    requests : list of (method, address, bytes sent)
    """

    address: str = ""
    caching: str = "max-age=3600"
    refused: str = ""
    requests: list[tuple[str, str, int]] = field(default_factory=list)

    @property
    def megabytes(self) -> float:
        return sum(size for _, _, size in self.requests) / 1e6


class _Handler(SimpleHTTPRequestHandler):
    def __init__(self, *arguments: Any, host: Host, directory: Path) -> None:
        self._host = host
        super().__init__(*arguments, directory=directory)

    def send_head(self) -> Any:
        if self._host.refused and self._host.refused in self.path:
            return self.send_error(404)
        return super().send_head()

    def send_header(self, keyword: str, value: str) -> None:
        if keyword == "Content-Length":
            self._host.requests.append((self.command, self.path, int(value)))
        super().send_header(keyword, value)

    def end_headers(self) -> None:
        self.send_header("Content-Security-Policy", _ONLY_HERE)
        self.send_header("Cache-Control", self._host.caching)
        super().end_headers()

    def log_message(self, *_: Any) -> None:
        pass


@contextmanager
def hosted(book: Path, **settings: str) -> Iterator[Host]:
    """Serve a folder as the plainest static server does, with no compression."""
    host = Host(**settings)
    handler = partial(_Handler, host=host, directory=book.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        host.address = f"http://127.0.0.1:{server.server_port}/{book.name}/"
        try:
            yield host
        finally:
            server.shutdown()


@contextmanager
def reader(
    browser: Browser, home: str, screen: dict[str, int], expected: str = "", **device: Any
) -> Iterator[Page]:
    """Give a page that must ask for nothing outside `home`, and log only `expected` errors."""
    troubles: list[str] = []

    def note(error: str) -> None:
        if not (is_harmless(error) or is_late(error) or (expected and expected in error)):
            troubles.append(error[:500])

    device |= {"viewport": screen, "reduced_motion": "reduce", "offline": home.startswith("file:")}
    inside = (home, "data:", "blob:")
    visitor = browser.new_context(**device)
    visitor.set_default_timeout(PATIENCE)
    visitor.on("request", lambda r: r.url.startswith(inside) or troubles.append(r.url))
    visitor.on("weberror", lambda thrown: note(thrown.error.stack or str(thrown.error)))
    visitor.on("console", lambda m: m.type == "error" and note(f"{m.text} {m.location}"))
    try:
        yield visitor.new_page()
    finally:
        visitor.close()
    assert troubles == [], troubles


def settle(page: Page) -> None:
    """Wait until Python has answered every move, and each figure on screen is finely drawn."""
    page.evaluate(f"async () => {imported('settle.js')}.settleBook()")


def enlivened(place: Locator) -> Locator:
    """Scroll to the place of a lab or a diagram, wait until it is live, and return its widget."""
    centre = "node => node.scrollIntoView({block: 'center', behavior: 'instant'})"
    place.evaluate(centre)
    place.locator("xpath=self::*[@data-state]").wait_for()
    excuses = place.locator("xpath=following-sibling::*[@class='book-excuse']")
    assert excuses.all_text_contents() == []
    place.evaluate(centre)
    settle(place.page)
    return place.locator(".book-live > *")
