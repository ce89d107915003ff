"""Join the scripts in js/ to the npm packages that they import."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from tools.book.assets import plotly_js
from tools.book.downloads import Downloads, call, node_command
from tools.book.live.archives import Published, publish, zipped

_BOOK = Path(__file__).parents[1]
_ENTRIES = ["main.js", "widgets.js", "widgets.css", "editor.js", "worker.js"]  # each loads alone
_ESBUILD = """
import { build } from "esbuild";
const [scratch, ...entries] = process.argv.slice(1);
await build({
  absWorkingDir: scratch,
  entryPoints: entries.map((name) => `live/js/${name}`),
  outdir: "built",
  nodePaths: [`${process.cwd()}/node_modules`],
  external: ["node:*", "ws"], // which Pyodide imports only under Node
  bundle: true,
  format: "esm",
  minify: true,
  legalComments: "eof",
  logLevel: "error",
});
"""


def write_scripts(downloads: Downloads, folder: Path) -> dict[str, Published]:
    """Write the bundles and plotly.js, compressed, and return where each is."""
    with TemporaryDirectory() as scratch:
        # In a copy, where no other node_modules than the pinned one is in reach.
        for part in ("live/js", "static"):
            shutil.copytree(_BOOK / part, Path(scratch, part))
        command = node_command(_ESBUILD, scratch, *_ENTRIES)
        call(command, downloads.modules.parent, "esbuild could not join the scripts")
        built = {name: Path(scratch, "built", name).read_bytes() for name in _ENTRIES}
    built["plotly.js"] = plotly_js()
    return {name: publish(folder, f"{name}.bin", zipped(text)) for name, text in built.items()}
