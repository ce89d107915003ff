"""The first page: the README, with a lab for its picture and a card for each lesson."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path

from nbformat import NotebookNode

from tools.book.contents import Contents
from tools.book.recording import Recording

_HEADING = re.compile(r"(?m)^# (.*)")
_QUESTION = re.compile(r"\*\*([^*]+\?)\*\*")
_PICTURE = re.compile(r"(?m)^!\[.*\]\(.*\)$")
_COURSE_TABLE = re.compile(r"(?m)(?:^\|.*\n)*^\|.*\]\(notebooks/\d.*\n(?:^\|.*\n)*")
_WAYS_IN = {"gallery": "See every lab", "teaching": "Teach with it"}


@dataclass(frozen=True)
class Card:
    """A lesson on the first page, with the question that it opens with."""

    address: str
    title: str
    question: str
    picture: str | None
    exercises: Sequence[str]  # the names under which a live book keeps their answers

    @classmethod
    def of(
        cls, notebook: NotebookNode, address: str, picture: str | None, exercises: Sequence[str]
    ) -> "Card":
        opening = notebook.cells[0].source
        title, question = _HEADING.search(opening), _QUESTION.search(opening)
        words = title[1] if title else Path(address).stem
        return cls(address, words, question[1] if question else "", picture, exercises)

    def html(self) -> str:
        picture = f'<img src="{self.picture}" alt="" loading="lazy">' if self.picture else ""
        return (
            f'<a class="book-card" href="{escape(self.address)}" '
            f'data-exercises="{escape(json.dumps(self.exercises))}"><div>{picture}</div>'
            f"<b>{escape(self.title)}</b><span>{escape(self.question)}</span></a>"
        )


def address_of(path: Path, contents: Contents) -> str:
    return contents.name(path.with_suffix(".html"))


def front_page(
    contents: Contents, cards: list[Card], lab: Recording | None, api: list[str], lesson_file: str
) -> str:
    """Write the page in MyST, with the table of contents that the side bar shows."""
    readme = contents.root / "README.md"
    text = readme.read_text("utf-8")
    grid = f'<div class="book-cards">{"".join(card.html() for card in cards)}</div>\n'
    text, found = _COURSE_TABLE.subn(lambda _: grid, text, count=1)
    if not found:
        text += f"\n## The course\n\n{grid}"
    opening, mark, sections = contents.relinked(text, readme).partition("\n## ")
    title, summary, *rest = re.split(r"\n{2,}", opening.strip(), maxsplit=2)
    usage = "\n\n".join(rest)
    if lab:
        usage = _PICTURE.sub("", usage, count=1)
    # A visitor sees the course before being asked to install it.
    course, *others = sorted((mark + sections).split("\n## ")[1:], key=lambda s: grid not in s)
    parts = [
        "---\nhtml_theme.sidebar_secondary.remove: true\n---",
        title,
        f"{{.book-summary}}\n{summary}",
        _ways_in(contents),
        _opening_lab(lab, lesson_file) if lab else "",
        f"## {course}",
        f"## Get started\n\n{usage}",
        *(f"## {section}" for section in others),
        _tree("Lessons", [contents.name(path) for path in contents.lessons]),
        _tree(
            "Beside the lessons",
            [contents.name(p) for p in contents.notebooks if p not in contents.lessons],
        ),
        _tree("Manual", [contents.name(path) for path in contents.manual]),
        _tree("Functions and classes", api),
    ]
    return "\n\n".join(parts)


def _opening_lab(lab: Recording, lesson_file: str) -> str:
    preset = 0 if lesson_file else 1  # the opening prompt asks for a drag
    return f'<div class="tag_book-cell-0" data-lesson="{lesson_file}">{lab.html(preset)}</div>'


def _ways_in(contents: Contents) -> str:
    links = {}
    if contents.lessons:
        links["Start the course"] = address_of(contents.lessons[0], contents)
    for path in contents.notebooks + contents.manual:
        if path.stem in _WAYS_IN:
            links[_WAYS_IN[path.stem]] = address_of(path, contents)
    if contents.repository and contents.lessons:
        links["Run it on Binder"] = contents.repository.binder(contents.name(contents.lessons[0]))
    buttons: list[str] = []
    for words, address in links.items():
        classes = "book-button" if buttons else "book-button book-first"
        buttons.append(f'<a class="{classes}" href="{escape(address)}">{words}</a>')
    return f'<div class="book-run book-ways">{"".join(buttons)}</div>'


def _tree(caption: str, pages: list[str]) -> str:
    listed = "\n".join(pages)
    return f"```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{listed}\n```" if pages else ""
