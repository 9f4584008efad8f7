"""A real OpenID Connect provider on loopback, for the tests and the examples: oidc-provider-mock."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from unittest.mock import patch
from urllib.parse import parse_qs, urlsplit

import requests
from oidc_provider_mock import User, run_server_in_thread  # type: ignore[import-untyped]

CLIENT, STAFF = "console", "staff@example.org"
_PEOPLE: dict[str, dict[str, object]] = {
    "staff": {"email": "Staff@example.org", "email_verified": True},
    "pretender": {"email": STAFF, "email_verified": False},
    "silent": {"email": STAFF},
    "kelvin": {"email": "\N{KELVIN SIGN}@example.org", "email_verified": True},
    "stranger": {"email": "stranger@example.org", "email_verified": True},
}


class Provider:
    def __init__(self, port: int) -> None:
        self.port, self.url = port, f"http://127.0.0.1:{port}"
        # It knows no public clients, and takes any secret.
        self.parameters = {"OidcIssuer": self.url, "OidcClientId": CLIENT, "OidcClientSecret": "any"}

    def id_token(self, person: str = "staff", client: str = CLIENT) -> str:
        http = requests.Session()
        http.trust_env = False
        own = {"client_id": client, "redirect_uri": "http://127.0.0.1/"}
        asked = own | {"response_type": "code", "scope": "openid email", "nonce": os.urandom(8).hex()}
        sent_back = http.post(f"{self.url}/oauth2/authorize", {"sub": person}, params=asked, allow_redirects=False)
        (code,) = parse_qs(urlsplit(sent_back.headers["Location"]).query)["code"]
        proof = own | {"grant_type": "authorization_code", "code": code, "client_secret": "any"}
        return str(http.post(f"{self.url}/oauth2/token", proof).json()["id_token"])


@contextmanager
def provider(**options: Any) -> Iterator[Provider]:
    """Each has a key of its own."""
    people = [User(sub=name, claims=claims) for name, claims in _PEOPLE.items()]
    with (
        patch.dict(os.environ, AUTHLIB_INSECURE_TRANSPORT="1"),
        run_server_in_thread(user_claims=people, **options) as server,
    ):
        yield Provider(server.server_port)
