"""Run the class's JupyterHub on the loopback address, and act as its students' browsers would."""

import csv
import json
import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from uuid import uuid4

import psutil
import requests
import websocket
from jupyter_server.services.kernels.connection.base import deserialize_binary_message

ROOT = Path(__file__).parents[1]
CONFIG = ROOT / "teaching/jupyterhub/jupyterhub_config.py"
PATIENCE = 300  # seconds, for a busy machine


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited in vain for {what}.")
        time.sleep(0.25)


def _hub_command(config):
    """Give the documented command, on free ports, and the address that it will serve."""
    with ExitStack() as stack:
        probes = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(3)]
        public, hub, proxy = (probe.getsockname()[1] for probe in probes)
    command = [sys.executable, "-m", "jupyterhub", "-f", str(config), f"--port={public}"]
    command += [f"--JupyterHub.hub_port={hub}"]
    command += [f"--ConfigurableHTTPProxy.api_url=http://127.0.0.1:{proxy}"]
    return command, f"http://127.0.0.1:{public}"


def hub_environment(**settings):
    """Pass on no thread settings, and find the proxy that `npm ci` installs."""
    kept = {name: os.environ[name] for name in ("LANG", "PYTHONPATH") if name in os.environ}
    return kept | {"PATH": f"{ROOT / 'node_modules/.bin'}:{os.environ['PATH']}"} | settings


class Hub:
    """A running hub: its address, its folder and its process."""

    def __init__(self, address, folder, process):
        self.address, self.folder, self.process = address, folder, process

    def password(self, name):
        with open(self.folder / "passwords.csv") as file:
            return dict(csv.reader(file))[name]

    def status_with(self, token: str, path: str = "user", method: str = "GET") -> int:
        """Call the hub's API with a token alone."""
        with requests.Session() as session:
            session.trust_env = False
            session.headers["Authorization"] = f"token {token}"
            address = f"{self.address}/hub/api/{path}"
            return session.request(method, address, timeout=PATIENCE).status_code

    def is_up(self):
        log = (self.folder / "hub.log").read_text()
        if self.process.poll() is not None:
            raise RuntimeError(f"The hub stopped:\n{log}")
        return "JupyterHub is now running" in log


@contextmanager
def run_hub(folder, names, config=CONFIG, **settings):
    """Start a hub for a class, with some variables of the environment. Leave no process behind."""
    folder, (command, address) = Path(folder), _hub_command(config)
    (folder / "users.txt").write_text("\n".join(names))
    with open(folder / "hub.log", "w") as log:
        process = subprocess.Popen(
            command, cwd=folder, env=hub_environment(**settings), stdout=log, stderr=log
        )
    try:
        hub = Hub(address, folder, process)
        wait_for(hub.is_up, "the hub")
        yield hub
    finally:
        started = psutil.Process(process.pid).children(True) if process.poll() is None else []
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(60)
        process.kill()
        for child in started:
            with suppress(psutil.NoSuchProcess):
                child.kill()
        psutil.wait_procs(started, 5)


class Student:
    """A browser's cookies, and the requests that JupyterLab would make with them."""

    def __init__(self, hub, name):
        self.hub, self.name, self.session = hub, name, requests.Session()
        self.session.trust_env = False  # no proxy stands between us and the loopback address

    def get(self, path):
        return self.session.get(self.hub.address + path, timeout=PATIENCE)

    def _xsrf(self, path):
        return self.session.cookies.get("_xsrf", path=path)

    def log_in(self, password=None):
        """Fill in the form, and tell whether it was accepted."""
        self.get("/hub/login")
        password = self.hub.password(self.name) if password is None else password
        form = {"username": self.name, "password": password, "_xsrf": self._xsrf("/hub/")}
        address = f"{self.hub.address}/hub/login"
        return self.session.post(address, form, allow_redirects=False, timeout=PATIENCE).is_redirect

    def arrive(self):
        """Log in, wait for the server, and return the address of the page that opens."""
        if not self.log_in():
            raise RuntimeError(f"{self.name} was not let in.")
        page = self.get("/hub/spawn")
        deadline = time.monotonic() + PATIENCE
        while "spawn-pending" in page.url and time.monotonic() < deadline:
            page.raise_for_status()
            time.sleep(0.5)
            page = self.session.get(page.url, timeout=PATIENCE)
        page.raise_for_status()
        return page.url

    def new_token(self) -> str:
        """Ask the hub for a token, as its Token page does."""
        self.get("/hub/token")
        address = f"{self.hub.address}/hub/api/users/{self.name}/tokens"
        headers = {"X-XSRFToken": self._xsrf("/hub/")}
        return self.session.post(address, headers=headers, timeout=PATIENCE).json()["token"]

    def api(self, path, method="GET", body=None, owner=None):
        """Call the student's own server, or another's."""
        return self.session.request(
            method,
            f"{self.hub.address}/user/{owner or self.name}/api/{path}",
            json=body,
            headers={"X-XSRFToken": self._xsrf(f"/user/{self.name}/")},
            timeout=PATIENCE,
        )

    def start_kernel(self, notebook):
        body = {"path": notebook, "name": notebook, "type": "notebook", "kernel": {}}
        return Kernel(self, self.api("sessions", "POST", body).json()["kernel"]["id"])


class Kernel:
    """The websocket between a student's page and a kernel."""

    def __init__(self, student, name):
        self.name, self._session = name, uuid4().hex
        address = f"{student.hub.address}/user/{student.name}/api/kernels/{name}/channels"
        cookies = student.session.prepare_request(requests.Request("GET", address)).headers[
            "Cookie"
        ]
        self.socket = websocket.create_connection(
            f"ws{address.removeprefix('http')}?session_id={self._session}",
            PATIENCE,
            cookie=cookies,
            http_no_proxy=["127.0.0.1"],
            skip_utf8_validation=True,  # in Python it would be much of the delay that is measured
        )

    def ask(self, kind, channel="shell", **content):
        """Send a message, and return all that it causes until the kernel is idle again."""
        header = {"msg_id": uuid4().hex, "msg_type": kind, "session": self._session}
        header |= {"username": "", "version": "5.3", "date": "2000-01-01T00:00:00Z"}
        message = {"header": header, "parent_header": {}, "metadata": {"cellId": "cell"}}
        self.socket.send(json.dumps(message | {"content": content, "channel": channel}))
        replies = []
        while not replies or replies[-1]["content"].get("execution_state") != "idle":
            frame = self.socket.recv()
            reply = (
                json.loads(frame) if isinstance(frame, str) else deserialize_binary_message(frame)
            )
            if reply["parent_header"].get("msg_id") == header["msg_id"]:
                replies.append(reply)
        for reply in replies:
            if reply["header"]["msg_type"] == "error":
                raise RuntimeError("{ename}: {evalue}".format(**reply["content"]))
        return replies

    def run(self, code):
        return self.ask("execute_request", code=code, silent=False, stop_on_error=False)

    def printed(self, code):
        return "".join(reply["content"].get("text", "") for reply in self.run(code)).strip()
