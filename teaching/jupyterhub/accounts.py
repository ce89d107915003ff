"""Give each student a Unix account, whose home folder nobody else can enter."""

import os
import pwd
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from jupyterhub.spawner import LocalProcessSpawner, SimpleLocalProcessSpawner
from login import REVOKED

PREFIX = "sl-"  # so that a student called "root" or "mail" is not given that account
_COMMENT = "surfacelab student"


def check_machine(is_trial: bool) -> None:
    """Stop with a sentence now, where each student would otherwise meet an error page."""
    # sudo drops the environment's own programs from the path.
    os.environ["PATH"] = f"{Path(sys.executable).parent}:{os.environ.get('PATH', os.defpath)}"
    if not shutil.which("configurable-http-proxy"):
        sys.exit("The hub's proxy is missing; run npm install -g configurable-http-proxy.")
    if is_trial:
        print(
            "This is a trial: all share one account, and can read each other's files.", flush=True
        )
        return
    if os.geteuid() != 0:
        sys.exit("Only root can make the students' accounts; use sudo, or set SURFACELAB_TRIAL=1.")
    nobody, command = pwd.getpwnam("nobody"), [sys.executable, "-c", "import surfacelab"]
    as_nobody: dict[str, Any] = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
    try:
        subprocess.run(command, cwd="/", check=True, capture_output=True, **as_nobody)
    except (OSError, subprocess.CalledProcessError):
        sys.exit(
            f"Other accounts cannot run surfacelab with {sys.executable}; "
            "install it and its Python outside any home folder, as in /opt/surfacelab."
        )


class _RevocableSpawner(LocalProcessSpawner):
    """Stop a server that outlived the hub, if its owner's password has changed since.

    Or it would go on serving the pages that were open, and could not check anyone new.
    """

    _is_revoked = False

    def load_state(self, state: dict[str, Any]) -> None:
        super().load_state(state)
        self._is_revoked = state.get(REVOKED, False)

    async def poll(self) -> int | None:
        if self._is_revoked:
            self._is_revoked = False  # `stop` polls too
            await self.stop(now=True)
        return await super().poll()


class StudentSpawner(_RevocableSpawner):
    """Run a student's server in their own account, which is made at their first visit."""

    def _account(self) -> pwd.struct_passwd:
        name = PREFIX + self.user.name
        try:
            account = pwd.getpwnam(name)
        except KeyError:
            options = ["--create-home", "--user-group", "--shell=/bin/bash", "--comment", _COMMENT]
            subprocess.run(["/usr/sbin/useradd", *options, name], check=True)
            account = pwd.getpwnam(name)
        if account.pw_gecos != _COMMENT:
            raise RuntimeError(f"The account {name} is someone else's; ask for another name.")
        os.chmod(account.pw_dir, 0o700)
        return account

    def make_preexec_fn(self, name: str) -> Callable[[], None]:
        return super().make_preexec_fn(self._account().pw_name)

    def user_env(self, env: dict[str, str]) -> dict[str, str]:
        account = self._account()
        return env | {
            "USER": account.pw_name,
            "HOME": account.pw_dir,
            "SHELL": account.pw_shell,
            # A socket's whole path must fit in 107 bytes, and the usual folder's is too long.
            "JUPYTER_RUNTIME_DIR": f"{account.pw_dir}/.run",
        }


class TrialSpawner(_RevocableSpawner, SimpleLocalProcessSpawner):
    """Run every server in the hub's own account, each in a folder under trial/."""

    def __init__(self, **traits: Any) -> None:
        super().__init__(home_dir_template=str(Path("trial/{username}").absolute()), **traits)
        self._sockets = TemporaryDirectory(dir="/tmp")

    def user_env(self, env: dict[str, str]) -> dict[str, str]:
        return super().user_env(env) | {"JUPYTER_RUNTIME_DIR": self._sockets.name}
