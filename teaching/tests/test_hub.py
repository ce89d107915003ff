"""A real hub on the loopback address. One test makes accounts, and runs only when asked:

sudo SURFACELAB_TEST_ACCOUNTS=1 /opt/surfacelab/bin/pytest teaching/tests/test_hub.py
"""

import os
import pwd
import runpy
import secrets
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
import yaml
from traitlets.config import Config

pytest.importorskip("jupyterhub", reason='JupyterHub is missing; run pip install ".[teaching]".')

from benchmarks.hub import Client
from surfacelab.course.copying import shipped_lessons
from tools.hub import CONFIG, Student, hub_environment, run_hub, wait_for

FIRST = "surfacelab-lessons/00_start_here.ipynb"
NOTES = {"type": "file", "format": "text", "content": "mine"}


@pytest.fixture(scope="module", autouse=True)
def _proxy():
    if not shutil.which("configurable-http-proxy", path=hub_environment()["PATH"]):
        outcome = pytest.fail if os.environ.get("SURFACELAB_REQUIRE_BROWSER") else pytest.skip
        outcome("The hub's proxy is missing; run `npm ci`.")


class TestALecture:
    @pytest.fixture(scope="class")
    @staticmethod
    def hub(tmp_path_factory):
        roll = ["\ufeffAda  # from a spreadsheet\r", "", "ben", "# eve"]
        with run_hub(tmp_path_factory.mktemp("hub"), roll, SURFACELAB_TRIAL="1") as hub:
            yield hub

    @pytest.fixture(scope="class")
    @staticmethod
    def ada(hub):
        client = Client(hub, "ada")
        assert client.student.arrive().partition("?")[0].endswith(f"/user/ada/lab/tree/{FIRST}")
        return client

    def test_only_a_listed_name_with_its_own_password_enters(self, hub):
        assert Student(hub, "ADA").log_in(hub.password("ada"))
        for name in ("ben", "eve", "root", ""):
            for password in (hub.password("ada"), "", "pässword"):
                assert not Student(hub, name).log_in(password)

    def test_the_hub_keeps_its_own_files_private(self, hub):
        for name in ("passwords.csv", "jupyterhub.sqlite", "jupyterhub_cookie_secret"):
            assert (hub.folder / name).stat().st_mode & 0o077 == 0

    def test_a_student_has_every_lesson_and_a_lab_that_answers(self, ada):
        listed = ada.student.api("contents/surfacelab-lessons").json()["content"]
        assert {entry["name"] for entry in listed} == {path.name for path in shipped_lessons()}
        ada.open_lesson()
        ada.move()
        assert ada.drafts
        ada.let_go()
        assert all(0 < shared_out <= whole for shared_out, whole in ada.megabytes())

    def test_a_server_is_closed_to_classmates_and_strangers(self, hub, ada):
        ben = Student(hub, "ben")
        assert ben.log_in()
        assert ada.student.api(f"contents/{FIRST}").ok
        for visitor in (ben, Student(hub, "eve")):
            assert visitor.api(f"contents/{FIRST}", owner="ada").status_code == 403
        assert ben.get(f"/user/ada/files/{FIRST}").status_code == 403

    def test_the_debugger_is_not_offered_and_opens_no_port(self, ada):
        kernel = ada.student.start_kernel("debugging.ipynb")
        own = psutil.Process(int(kernel.printed("import os; print(os.getpid())"))).environ()
        request = {"type": "request", "seq": 1, "arguments": {"adapterID": "python3"}}
        kernel.ask("debug_request", "control", command="initialize", **request)  # the bug's button
        # The debugger leaves its parent, but keeps the kernel's environment.
        family = [
            process
            for process in psutil.process_iter(["environ"])
            if (process.info["environ"] or {}).get("JPY_SESSION_NAME") == own["JPY_SESSION_NAME"]
        ]
        connections = [connection for process in family for connection in process.net_connections()]
        ports = {c.laddr.port for c in connections if c.status == psutil.CONN_LISTEN}
        # The one that is left takes in what forked processes print, and sends nothing.
        assert ports == {int(kernel.printed("import sys; print(sys.stdout.pub_thread._pipe_port)"))}
        assert kernel.printed("print('debugpy.server' in sys.modules)") == "False"
        specs = ada.student.api("kernelspecs").json()["kernelspecs"]
        assert [entry["spec"]["metadata"]["debugger"] for entry in specs.values()] == [False]


class TestChangingTheRoll:
    """Ada stays. Ben leaves, and his name is given away. Cy and Di get new passwords."""

    @pytest.fixture(scope="class")
    @staticmethod
    def seen(tmp_path_factory):
        folder, names = tmp_path_factory.mktemp("roll"), ["ada", "ben", "cy", "di"]
        with run_hub(folder, names, SURFACELAB_TRIAL="1") as hub:
            students = {name: Student(hub, name) for name in names}
            assert all(student.log_in() for student in students.values())
            passwords = {name: hub.password(name) for name in names}
            tokens = {name: student.new_token() for name, student in students.items()}
            students["di"].arrive()
            started = psutil.Process(hub.process.pid).children(True)
            (server,) = [p for p in started if "jupyterhub.singleuser" in p.cmdline()]
            tokens["di's server"] = server.environ()["JUPYTERHUB_API_TOKEN"]
            hub.process.kill()  # so that her server outlives it
            hub.process.wait()

        def what_works(hub):
            works = {f"{name}: token" for name in tokens if hub.status_with(tokens[name]) == 200}
            for name, student in students.items():
                student.hub, cookies = hub, student.session.cookies.copy()
                if student.get("/hub/home").url.endswith("/hub/home"):
                    works.add(f"{name}: cookie")
                student.session.cookies = cookies  # which the hub may have asked to clear
                if Student(hub, name).log_in(passwords[name]):
                    works.add(f"{name}: password")
            return works

        seen = {}
        try:
            (folder / "passwords.csv").write_text(
                f"ada,{passwords['ada']}\nben,{passwords['ben']}\ndi,of-my-own-choice"
            )
            with run_hub(folder, ["ada", "cy", "di"], SURFACELAB_TRIAL="1") as hub:
                seen["after leaving"] = what_works(hub)
                seen["spawning"] = hub.status_with(tokens["ben"], "users/ben/server", "POST")
                seen["server lives"] = server.is_running() and server.status() != "zombie"
                assert Student(hub, "di").arrive().partition("?")[0].endswith(FIRST)
            with run_hub(folder, names, SURFACELAB_TRIAL="1") as hub:
                seen["after reuse"] = what_works(hub)
                seen["new passwords"] = [Student(hub, name).log_in() for name in names]
        finally:
            for process in started:
                with suppress(psutil.NoSuchProcess):
                    process.kill()
        return seen

    @pytest.mark.parametrize("when", ["after leaving", "after reuse"])
    def test_only_the_unchanged_students_password_cookie_and_token_work(self, seen, when):
        assert seen[when] == {"ada: password", "ada: cookie", "ada: token"}

    def test_a_leaver_cannot_start_a_server(self, seen):
        assert seen["spawning"] == 403

    def test_a_server_from_before_the_change_is_stopped(self, seen):
        assert not seen["server lives"]

    def test_the_new_passwords_work(self, seen):
        assert seen["new passwords"] == [True] * 4


def test_the_charts_values_shut_out_a_leavers_cookie_and_token(tmp_path):
    """Apply the hub's part of values.yaml as the chart does, with a login that needs no GitHub."""
    values = yaml.safe_load(CONFIG.with_name("values.yaml").read_text())["hub"]
    settings = {name: values["config"][name] for name in ("JupyterHub", "Authenticator")}
    settings["JupyterHub"] |= {"authenticator_class": "dummy", "ip": "127.0.0.1"}
    config = tmp_path / "chart.py"
    lines = [f"c.{name}.update({section!r})" for name, section in settings.items()]
    lines += ["c.Authenticator.allowed_users = open('users.txt').read().split()"]
    config.write_text("\n".join([*lines, *values.get("extraConfig", {}).values()]))

    with run_hub(tmp_path, ["ada", "ben"], config) as hub:
        students = [Student(hub, name) for name in ("ada", "ben")]
        assert all(student.log_in("any") for student in students)
        tokens = [student.new_token() for student in students]
    with run_hub(tmp_path, ["ada"], config) as hub:
        assert [hub.status_with(token) for token in tokens] == [200, 403]
        for student in students:
            student.hub = hub
        pages = [student.get("/hub/home").url.partition("?")[0] for student in students]
        assert [page.removeprefix(hub.address) for page in pages] == ["/hub/home", "/hub/login"]


def test_the_hub_keeps_a_students_work_and_culls_idle_kernels(tmp_path):
    lesson = tmp_path / "trial/ada" / FIRST
    lesson.parent.mkdir(parents=True)
    lesson.write_text("my work")

    with run_hub(tmp_path, ["ada"], SURFACELAB_TRIAL="1", SURFACELAB_IDLE_MINUTES="0.05") as hub:
        ada = Student(hub, "ada")
        ada.arrive()
        assert lesson.read_text() == "my work"
        assert ada.api("kernels", "POST", {}).status_code == 201
        wait_for(lambda: ada.api("kernels").json() == [], "the kernel to be culled")
        log = tmp_path / "hub.log"
        assert "Culling" in log.read_text()
        wait_for(lambda: "200 GET /hub/api/users?" in log.read_text(), "the culler of servers")


@pytest.mark.parametrize(
    ("roll", "settings", "sentence"),
    [
        (None, {}, "list the class there"),
        ("# nobody yet", {}, "lists nobody"),
        ("ada\n../ben", {}, "'../ben' in users.txt cannot name an account"),
        ("ada\nAda", {}, "twice"),
        ("ada", {"SURFACELAB_IDLE_MINUTES": "an hour"}, "give a positive number"),
        ("ada", {}, "use sudo"),
    ],
)
def test_a_mistake_stops_the_hub_with_a_sentence(tmp_path, monkeypatch, roll, settings, sentence):
    if roll:
        (tmp_path / "users.txt").write_text(roll)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    monkeypatch.setattr(os, "environ", hub_environment(**settings))
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    with pytest.raises(SystemExit, match=sentence):
        runpy.run_path(str(CONFIG), {"get_config": Config})
    assert not (tmp_path / "passwords.csv").exists()


@pytest.fixture
def hand_out_passwords():
    return runpy.run_path(str(CONFIG.with_name("roll.py")))["hand_out_passwords"]


def test_passwords_edited_in_a_spreadsheet_are_kept(tmp_path, hand_out_passwords, capsys):
    path = tmp_path / "passwords.csv"
    path.write_bytes('\ufeffAda, "first",sent\r\n,\r\n\r\nben,\r\ncy,third'.encode())
    passwords = hand_out_passwords(["ada", "ben"], path)
    assert passwords["ada"] == "first" and len(passwords["ben"]) == 14
    assert path.read_text() == f"ada,first,sent\nben,{passwords['ben']}\n"
    assert "has new passwords for ben." in capsys.readouterr().out


@pytest.mark.parametrize(
    "content",
    [b"ada;first", b"ada\tfirst", b"first,Ada", "ada,first".encode("utf-16"), b"ada,f\xfcnf"],
)
def test_passwords_that_cannot_be_read_are_not_replaced(tmp_path, hand_out_passwords, content):
    path = tmp_path / "passwords.csv"
    path.write_bytes(content)
    with pytest.raises(SystemExit, match=r"Line 1 .* save the file with commas"):
        hand_out_passwords(["ada"], path)
    assert path.read_bytes() == content


@pytest.fixture
def newcomers():
    """Give two names that have no account, one of the greatest length, and clear up after them."""
    names = [f"a.{secrets.token_hex(11)}", f"7{secrets.token_hex(4)}"]
    yield names
    for account in {f"sl-{name}" for name in names} & {user.pw_name for user in pwd.getpwall()}:
        subprocess.run(["userdel", "--force", "--remove", account], check=True)


@pytest.mark.skipif(
    os.environ.get("SURFACELAB_TEST_ACCOUNTS") != "1",
    reason="It makes two accounts; run it as root with SURFACELAB_TEST_ACCOUNTS=1.",
)
def test_one_student_cannot_read_anothers_files(tmp_path, newcomers):
    with run_hub(tmp_path, newcomers) as hub:
        ada, ben = (Student(hub, name) for name in newcomers)
        ada.arrive()
        ben.arrive()
        assert ada.api("contents/notes.txt", "PUT", NOTES).ok
        assert ben.api("contents/notes.txt").status_code == 404
        assert ben.api("contents/notes.txt", owner=ada.name).status_code == 403

        hers, his = ada.start_kernel(FIRST), ben.start_kernel(FIRST)
        assert hers.printed("print(open('../notes.txt').read())") == "mine"
        account = pwd.getpwnam(f"sl-{ada.name}")
        assert hers.printed("import os; print(os.getuid())") == str(account.pw_uid)
        home = Path(account.pw_dir)
        scratch = hers.printed(
            "open(name := f'/tmp/{os.getuid()}-notes', 'x').close(); print(name)"
        )
        process = hers.printed("print(os.getpid())")
        private = [home / "notes.txt", home / FIRST, scratch, f"/proc/{process}/environ"]
        try:
            for path in [*private, tmp_path / "passwords.csv"]:
                assert Path(path).exists()
                with pytest.raises(RuntimeError, match="PermissionError"):
                    his.run(f"open({str(path)!r})")
        finally:
            os.remove(scratch)
        assert any(path.is_socket() for path in (home / ".run").iterdir())
