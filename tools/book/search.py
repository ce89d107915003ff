"""A Sphinx extension: search that ignores accents, and knows how much each page says of a word.

Sphinx's index holds only whether a page has a word. static/search.js ranks by what is added here.
"""

import json
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.search.en import SearchEnglish

from tools.book.assets import SEARCH_SCRIPTS
from tools.book.contents import API

_FILE = "vocabulary.js"
_NOT_PROSE = nodes.literal | nodes.FixedTextElement | nodes.math | nodes.raw
# How many mentions in the text a word in the page's title is worth, and one in a heading.
_TITLE = 30
_HEADING = 5


def unaccented(text: str) -> str:
    """Drop the accents, as static/search.js does from the query."""
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))


class Unaccented(SearchEnglish):
    """English, indexed without accents."""

    lang = "unaccented"

    def split(self, input: str) -> list[str]:
        return super().split(unaccented(input))


class Vocabulary:
    """The words of the book.

    Attributes
    ----------
    mentions : dict
        For each page, how often its prose has each stem. The docstrings are left out.
    accented : set
        The words that have accents, in lower case.
    """

    def __init__(self) -> None:
        self.mentions: dict[str, Counter[str]] = defaultdict(Counter)
        self.accented: set[str] = set()
        self._language = Unaccented({})
        self._stem = cache(self._language.stem)

    def read(self, app: Sphinx, tree: nodes.document, page: str) -> None:
        words = set(re.findall(r"\w+", tree.astext().lower()))
        self.accented.update(word for word in words if unaccented(word) != word)
        if page.startswith(f"{API}/"):
            return
        for text, weight in _prose(tree, tree.next_node(nodes.title)):
            for word in self._language.split(text):
                self.mentions[page][self._stem(word)] += weight

    def write(self, app: Sphinx, error: Exception | None) -> None:
        if error:
            return
        content = {"mentions": self.mentions, "accented": sorted(self.accented)}
        script = f"const VOCABULARY={json.dumps(content, separators=(',', ':'))};"
        Path(app.outdir, "_static", _FILE).write_text(script, "utf-8")


def _prose(
    node: nodes.Node, title: nodes.title | None, weight: int = 1
) -> Iterator[tuple[str, int]]:
    """Yield each piece of text that is neither code nor formula, with its weight."""
    if isinstance(node, nodes.Text):
        yield node.astext(), weight
    elif not isinstance(node, _NOT_PROSE):
        if isinstance(node, nodes.title):
            weight = _TITLE if node is title else _HEADING
        for child in node.children:
            yield from _prose(child, title, weight)


def _add_scripts(app: Sphinx, page: str, *_: Any) -> None:
    if page == "search":
        for name in (_FILE, *SEARCH_SCRIPTS):
            app.add_js_file(name, loading_method="defer")


def setup(app: Sphinx) -> None:
    vocabulary = Vocabulary()
    app.add_search_language(Unaccented)
    app.connect("doctree-resolved", vocabulary.read)
    app.connect("html-page-context", _add_scripts)
    app.connect("build-finished", vocabulary.write)
