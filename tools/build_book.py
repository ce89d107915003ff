"""Build the course as a static site, from the notebooks, docs/, the README and the docstrings.

    pip install ".[docs]"
    python -m tools.build_book FOLDER

It runs the package in the reader's browser, and loads nothing from any other site.
"""

import argparse
import sys
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_NEEDED = ["myst_nb", "numpydoc", "sphinx-mathjax-offline", "sphinx_book_theme", "sympy"]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "python -m tools.build_book", description=__doc__.partition("\n")[0]
    )
    parser.add_argument("folder", type=Path, help="new, empty, or holding an earlier book")
    parser.add_argument(
        "--repository", metavar="OWNER/NAME", help="on GitHub: gives each lesson a link to Binder"
    )
    parser.add_argument("--branch", default="HEAD", help="the branch or tag that Binder runs")
    parser.add_argument(
        "--only",
        nargs="+",
        default=(),
        metavar="PAGE",
        help="just the pages whose names begin so, such as 02, gallery, choosing or api",
    )
    parser.add_argument("--strict", action="store_true", help="fail if there is any warning")
    parser.add_argument(
        "--live",
        action=argparse.BooleanOptionalAction,
        help="insist on Python for the browser, or do without; by default it is added if npm and "
        "PyPI can be reached",
    )
    return parser


def main(arguments: list[str] | None = None, root: Path = ROOT) -> int:
    options = _parser().parse_args(arguments)
    if missing := [name for name in _NEEDED if not find_spec(name)]:
        print(f'The book needs {missing[0]}; run: pip install ".[docs]"', file=sys.stderr)
        return 1

    from surfacelab import DataError
    from tools.book.contents import Contents, Repository
    from tools.book.live.site import FOLDER
    from tools.book.site import build

    try:
        repository = options.repository and Repository.named(options.repository, options.branch)
        contents = Contents(root, tuple(options.only), repository or None)
        faults = build(contents, options.folder, options.live)
    except (DataError, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    for fault in faults:
        print(fault, file=sys.stderr)
    caveat = ", but see the warnings above" if faults else ""
    print(f"Open {options.folder / 'index.html'}{caveat}.")
    if any(options.folder.glob(f"_static/{FOLDER}/*")):
        command = f'python -m http.server --bind 127.0.0.1 --directory "{options.folder}"'
        print(f"It is live only from a web server, such as: {command}")
    return 1 if options.strict and faults else 0


if __name__ == "__main__":
    sys.exit(main())
