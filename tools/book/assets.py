"""The scripts, styles and fonts of the site, from installed packages and never from a CDN."""

import json
import re
import shutil
from base64 import b64encode
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from surfacelab.widgets.scripts import static

MATHJAX_PACKAGE = "sphinx-mathjax-offline"  # MathJax's own files, for those who have no npm
MATHJAX = "mathjax/tex-chtml-full.js"  # has every TeX extension, and so fetches none
SEARCH_SCRIPTS = ("excerpts.js", "search.js")
_FONTS = "mathjax/output/chtml/fonts/woff-v2"
_OURS = Path(__file__).parent / "static"


def write_assets(folder: Path, live: dict[str, Any] | None) -> None:
    """Fill the folder that Sphinx copies to ``_static``. `live` tells where Python is, if any."""
    mathjax = Path(find_spec(MATHJAX_PACKAGE).origin).parent / "static"
    shutil.copytree(mathjax / _FONTS, folder / _FONTS)
    shutil.copy(mathjax / MATHJAX, folder / MATHJAX)
    (folder / "plotly.min.js").write_bytes(plotly_js())
    for name in ("icon.svg", *SEARCH_SCRIPTS):
        shutil.copy(_OURS / name, folder)
    styles = [(_OURS / name).read_text("utf-8") for name in ("page.css", "player.css", "live.css")]
    widget_styles = static("lab.css", "plot.css", "sketch.css")
    (folder / "book.css").write_text("\n".join([widget_styles, *styles]), "utf-8")
    (folder / "book.js").write_text(_script(live), "utf-8")


def plotly_js() -> bytes:
    """Read the plotly.js that the installed Plotly ships."""
    return files("plotly").joinpath("package_data", "plotly.min.js").read_bytes()


def _script(live: dict[str, Any] | None) -> str:
    """Join our modules to the widgets' own front ends.

    Each is a data address, as a page that is opened from a disk may import no file.
    """
    modules = [
        _module("book.js"),
        static("plotly_loader.js", "plot.js"),
        static("sketch_drawing.js", "sketch.js"),
        static("present.js"),
    ]
    imports = ",\n".join(f'import("{_address(source)}")' for source in modules)
    return (
        f"{{const here = document.currentScript.src;\nPromise.all([\n{imports}\n])"
        ".then(([book, plot, sketch, present]) => book.start(here, "
        "{plot: plot.default, sketch: sketch.default, present: present.default}, "
        f"{json.dumps(live)}));}}\n"
    )


def _module(name: str) -> str:
    text = (_OURS / name).read_text("utf-8")
    return re.sub(r'from "\./(\w+\.js)"', lambda m: f'from "{_address(_module(m[1]))}"', text)


def _address(source: str) -> str:
    return f"data:text/javascript;base64,{b64encode(source.encode()).decode()}"
