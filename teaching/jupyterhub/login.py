"""Let in the listed students, and nobody who holds only an earlier password, cookie or token."""

import hmac
import secrets
from typing import Any

from jupyterhub import orm
from jupyterhub.auth import Authenticator
from traitlets import Dict

REVOKED = "is_revoked"  # in a server's saved state: it was started under an earlier password


class RollAuthenticator(Authenticator):
    """Let in the listed students. Their passwords open the hub alone, and not ssh."""

    passwords = Dict(config=True)

    async def authenticate(self, handler: Any, data: dict[str, str]) -> str | None:
        name = self.normalize_username(data.get("username", "").strip())
        given, expected = data.get("password", "").strip(), self.passwords.get(name)
        is_right = expected and secrets.compare_digest(given.encode(), expected.encode())
        return name if is_right else None

    async def refresh_user(self, user: Any, handler: Any = None) -> bool:
        """Shut out whoever has left the list, though their browser is still logged in."""
        return user.name in self.passwords

    def add_user(self, user: orm.User) -> None:
        """Log a user out everywhere if their password has changed or gone.

        The hub calls this for each user that it knows, at each start, before it answers anyone.
        """
        super().add_user(user)
        salt = user.cookie_id.partition(":")[0]
        if user.cookie_id == self._cookie_id(user.name, salt):
            return
        user.cookie_id = self._cookie_id(user.name, secrets.token_hex(16))
        user.api_tokens = []  # the cookies of their own server hold tokens too
        user.oauth_codes = []
        for spawner in user.orm_spawners.values():
            if spawner.server:
                spawner.state = {**(spawner.state or {}), REVOKED: True}

    def _cookie_id(self, name: str, salt: str) -> str:
        """Give what a login cookie must hold. It depends on the password, and does not show it."""
        message = f"{salt}:{self.passwords.get(name, '')}".encode()
        return f"{salt}:{hmac.new(self.parent.cookie_secret, message, 'sha256').hexdigest()}"
