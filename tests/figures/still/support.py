"""Read a still back as a viewer would: by its tick labels and its marks."""

import re
from html.parser import HTMLParser
from urllib.parse import unquote
from xml.etree import ElementTree

import numpy as np

PINK = "#ff00ff"
GREEN = "#00ff00"
HOSTILE = '</text><script>a("&")</script>'


def every(root, tag):
    return root.findall(f".//{{*}}{tag}")


def images_in(html):
    """Return the attributes of each <img>, as a browser would parse them."""
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, pairs: tag == "img" and found.append(dict(pairs))
    parser.feed(html)
    return found


def svg_of(image):
    return ElementTree.fromstring(unquote(image["src"].removeprefix("data:image/svg+xml,")))


def path_of(root, color):
    return "".join(path.get("d") for path in every(root, "path") if path.get("stroke") == color)


def spots(root, color=PINK):
    """Follow the relative moves of the one path of a colour."""
    moves = re.findall(r"[ml](-?[\d.]+) ?(-?[\d.]+)", path_of(root, color))
    return np.array(moves, dtype=float).reshape(-1, 2).cumsum(axis=0)


def label_at(root, words):
    (text,) = (text for text in every(root, "text") if text.text == words)
    return float(text.get("x")), float(text.get("y")) - 0.35 * float(text.get("font-size"))


def assert_only_text(root, count):
    assert [text.text for text in every(root, "text")].count(HOSTILE) == count
    assert not every(root, "script")
