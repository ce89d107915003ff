"""Paths on the server are offered only on evidence that the visitor can run code."""

from types import SimpleNamespace

import pytest
from ipykernel.kernelbase import Kernel
from jupyter_client.session import Session

from surfacelab.labs.own_data import permission
from surfacelab.labs.own_data.permission import visitor_can_run_code

FROM_AN_EDITOR = {"cellId": "5f0c", "deletedCells": [], "recordTiming": False}


@pytest.fixture
def serving(monkeypatch):
    """Make it seem that a kernel, started from within Jupyter, is serving a message."""
    monkeypatch.setenv("JPY_SESSION_NAME", "lesson.ipynb")
    monkeypatch.setenv("JUPYTERHUB_USER", "student")

    def serve(message):
        kernel = Kernel()
        kernel.set_parent([], message, "shell")
        monkeypatch.setattr(permission, "get_ipython", lambda: SimpleNamespace(kernel=kernel))

    return serve


def message(kind, metadata):
    return Session().msg(kind, metadata=metadata)


def test_a_cell_run_from_an_editor_is_evidence(serving):
    serving(message("execute_request", FROM_AN_EDITOR))
    assert visitor_can_run_code() is True


@pytest.mark.parametrize("metadata", [{}, {"cellId": None}, {"cellId": ""}])
def test_a_cell_run_by_a_program_is_not(serving, metadata):
    serving(message("execute_request", metadata))
    assert visitor_can_run_code() is False


@pytest.mark.parametrize(
    "kind", ["comm_open", "comm_msg", "comm_close", "comm_info_request", "kernel_info_request"]
)
def test_nothing_that_voila_lets_a_visitor_send_is_evidence(serving, kind):
    serving(message(kind, FROM_AN_EDITOR) | {"msg_type": "execute_request"})
    assert visitor_can_run_code() is False


@pytest.mark.parametrize("name", ["VOILA_KERNEL_ID", "VOILA_PREHEAT"])
def test_a_voila_that_named_its_cells_would_still_be_refused(serving, monkeypatch, name):
    serving(message("execute_request", FROM_AN_EDITOR))
    monkeypatch.setenv(name, "False")
    assert visitor_can_run_code() is False


@pytest.mark.parametrize(
    "odd", [None, {}, {"header": {"msg_type": "execute_request"}, "metadata": ["cellId"]}]
)
def test_a_missing_or_malformed_request_is_not_evidence(serving, odd):
    serving(odd)
    assert visitor_can_run_code() is False


@pytest.mark.parametrize("shell", [None, object(), SimpleNamespace(kernel=object())])
def test_nor_is_a_script_a_terminal_or_an_unknown_kernel(monkeypatch, shell):
    monkeypatch.setattr(permission, "get_ipython", lambda: shell)
    assert visitor_can_run_code() is False
