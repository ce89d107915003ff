"""A class on one Linux server. Start it as root, in a folder that holds users.txt.

docs/hub.md has the command. Two variables of the environment change it:

SURFACELAB_IDLE_MINUTES
    How long a kernel may idle, 60 by default. An idle server stops after twice as long.
SURFACELAB_TRIAL=1
    Try it without root. Everyone then shares your account, so nobody's files are private.
"""

import os
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))

from accounts import StudentSpawner, TrialSpawner, check_machine
from login import RollAuthenticator
from roll import hand_out_passwords, read_roll

c = get_config()  # noqa: F821

try:
    idle_seconds = round(60 * float(os.environ.get("SURFACELAB_IDLE_MINUTES", 60)))
    if idle_seconds < 1:
        raise ValueError
except (ValueError, OverflowError):
    sys.exit("SURFACELAB_IDLE_MINUTES is not a length of time; give a positive number, such as 90.")
is_trial = os.environ.get("SURFACELAB_TRIAL") == "1"
names = read_roll(Path("users.txt"))
check_machine(is_trial)
os.umask(0o077)  # for the passwords and the database, and for every file that a student makes

# Who may enter. Nobody is an administrator, who could open the others' servers.
c.JupyterHub.authenticator_class = RollAuthenticator
c.RollAuthenticator.passwords = hand_out_passwords(names, Path("passwords.csv"))
c.Authenticator.allowed_users = set(names)
c.Authenticator.allow_existing_users = False  # or whoever once came would stay allowed
c.Authenticator.auth_refresh_strict = True  # check the list for tokens, as for cookies

# Until it is given a certificate and --ip, the hub answers on this machine alone.
c.JupyterHub.ip = "127.0.0.1"

c.JupyterHub.spawner_class = TrialSpawner if is_trial else StudentSpawner
# The script is handed over as text, since students need not be able to read this folder.
c.Spawner.environment = {"START": Path(__file__).with_name("start_server.py").read_text("utf-8")}
c.Spawner.cmd = [sys.executable, "-P", "-c", "import os; exec(os.environ.pop('START'))"]
c.Spawner.default_url = "/lab/tree/surfacelab-lessons/00_start_here.ipynb"
c.Spawner.http_timeout = 300  # a whole class arrives in the same minute
c.Spawner.args = [
    # Any account could listen to a kernel's TCP port. These sockets are files in a private folder.
    "--KernelManager.transport=ipc",
    f"--MappingKernelManager.cull_idle_timeout={idle_seconds}",
    f"--MappingKernelManager.cull_interval={max(idle_seconds // 12, 1)}",
    "--MappingKernelManager.cull_connected=True",  # a tab that was left open is idle too
]
if is_trial:
    c.Spawner.args.append("--allow-root")

# The hub hears of activity every five minutes, so a shorter limit would stop servers in use.
server_seconds = max(2 * idle_seconds, 600)
c.JupyterHub.services = [
    {
        "name": "idle-culler",
        "command": [sys.executable, "-m", "jupyterhub_idle_culler", f"--timeout={server_seconds}"],
    }
]
c.JupyterHub.load_roles = [
    {
        "name": "idle-culler",
        "services": ["idle-culler"],
        "scopes": ["list:users", "read:users:activity", "read:servers", "delete:servers"],
    }
]
