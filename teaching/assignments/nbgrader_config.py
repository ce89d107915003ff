"""Settings for nbgrader, which reads them when it is run in this folder."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))

from marker.submissions import Export, install

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "surfacelab"
c.ClearSolutions.code_stub = {"python": "# Your code here.\nraise NotImplementedError"}
# Each cell takes a second or so. A loop that never ends loses only the marks that depend on it.
c.Execute.timeout = 60
c.Execute.iopub_timeout = 60  # for what a cell has printed to arrive
c.ExportApp.plugin_class = Export
install()
