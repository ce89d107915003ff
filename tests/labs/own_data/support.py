"""Do to `explore` what the browser does."""

import html
import re
import warnings
from unittest.mock import patch

from numpy.testing import assert_allclose

import surfacelab as sl
from surfacelab.widgets.files import Upload
from tests.labs.support import assert_drawn
from tests.support import widgets_in

PIECE = 64_000
PERMISSION = "surfacelab.labs.own_data.lab.visitor_can_run_code"


def upload(lab, name, content, size=None, label="Upload a file"):
    """Send a file through its button, and return how many pieces the kernel asked for."""
    button = next(w for w in widgets_in(lab) if isinstance(w, Upload) and w.label == label)
    with patch.object(button, "send") as answer:
        while not answer.called or answer.call_args.args[0]["more"]:
            start = answer.call_count * PIECE
            message = {"id": 0, "name": name, "size": size or len(content), "start": start}
            button._take_piece(button, message, [memoryview(content[start : start + PIECE])])
    return answer.call_count


def upload_outline(lab, name, content, size=None):
    lab._sections.open("Map")
    return upload(lab, name, content, size, "Upload an outline")


def messages_of(lab):
    """List the notes, warnings and errors on show, and the comparison's note."""
    found = re.findall(r'(?s)<div class="sl-message[^>]*>(.*?)</div>', lab._stage.messages.value)
    notes = [table.note for table in lab.view.tables if table.note]
    return [line for text in found for line in html.unescape(text).split("\n")] + notes


def run_code(lab, **names):
    """Run "Show code", with its line that saves, and check that it fits the lab's surface."""
    assert_drawn(lab, lab.values)
    with warnings.catch_warnings(action="ignore", category=sl.DataWarning):
        exec(re.sub("(?m)^# ", "", lab.view.code), names)
        assert_allclose(names["surface"].grid(7).values, lab.surface.grid(7).values)
        assert names["surface"].names == lab.surface.names
    return names
