import os
from contextlib import ExitStack

import pytest

from tools.jupyter import NoChromiumError, Tab, chromium, serve


@pytest.fixture(scope="package")
def browser():
    with ExitStack() as stack:
        try:
            yield stack.enter_context(chromium(antialias=False))
        except NoChromiumError as error:
            (pytest.fail if os.environ.get("SURFACELAB_REQUIRE_BROWSER") else pytest.skip)(
                str(error)
            )


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    with serve(tmp_path_factory.mktemp("lessons")) as running:
        yield running


@pytest.fixture
def tab(browser, server):
    """A page that must log no error and ask nothing of any other host."""
    opened = Tab(browser, server, has_touch=True)
    yield opened
    errors, outside = list(opened.errors), list(opened.outside)
    opened.close()
    server.stop_kernels()
    assert (errors, outside) == ([], [])


@pytest.fixture
def run(tab, request):
    """Run cells in a new notebook, after a first cell of imports."""

    def run_cells(*sources, name=f"{request.node.originalname}.ipynb"):
        imports = "import ipywidgets, numpy as np, surfacelab as sl"
        return tab.run_cells(name, imports, *sources)

    return run_cells
