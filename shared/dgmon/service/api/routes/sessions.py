"""Signing in, and who the caller is."""

from typing import TYPE_CHECKING, Annotated, Self

from pydantic import Field, model_validator

from dgmon.core.errors import NotFoundError
from dgmon.core.models import Model
from dgmon.core.rights import Role
from dgmon.core.timezones import utc_text
from dgmon.hourly.site.fields import Section, fault
from dgmon.service.api.http import Request
from dgmon.service.api.routes.tokens import GrantInfo
from dgmon.service.api.routing import Routes
from dgmon.service.store import credentials

if TYPE_CHECKING:
    from dgmon.service.oidc import Provider

routes = Routes("Access")
_Given = Annotated[str, Field(min_length=1, max_length=20_000)]


class Identity(Model):
    role: Role
    """The highest, at any site."""
    site: str | None
    """Where all the caller's rights are at one site."""
    name: str
    """As the audit trail has it."""
    email: str | None
    """That of a person who has signed in."""
    grants: list[GrantInfo]


class SignIn(Model):
    authorization_endpoint: str | None
    client_id: str | None
    """Both are null on a stack with no provider, where only tokens work."""


class SessionRequest(Section):
    id_token: _Given | None = None
    code: _Given | None = None
    """In place of the ID token: the provider's code, with the next two. The stack then fetches the token."""
    code_verifier: _Given | None = None
    redirect_uri: _Given | None = None
    nonce: _Given | None = None
    """The ID token must have it."""

    @model_validator(mode="after")
    def _one_proof(self) -> Self:
        if bool(self.id_token) == bool(self.code):
            raise fault("give either id_token or code", "id_token")
        if self.code and not (self.code_verifier and self.redirect_uri):
            raise fault("a code needs its code_verifier and redirect_uri", "code")
        return self


class NewSession(Model):
    token: str
    expires: str


@routes("GET /v1/me", "anyone")
def get_identity(request: Request) -> Identity:
    """What the caller's token is good for."""
    caller = request.caller
    grants = list(map(GrantInfo.of, caller.grants))
    return Identity(role=caller.role, site=caller.only_site, name=caller.name, email=caller.email, grants=grants)


@routes("GET /v1/sign-in", "anyone")
def get_sign_in(request: Request) -> SignIn:
    """Where people sign in, by OpenID Connect's code flow with PKCE."""
    if not request.cloud.environment.oidc_issuer:
        return SignIn(authorization_endpoint=None, client_id=None)
    provider = _provider(request)
    return SignIn(authorization_endpoint=provider.metadata.authorization_endpoint, client_id=provider.client_id)


@routes("POST /v1/sessions", "anyone", status=201)
def open_session(request: Request, body: SessionRequest) -> NewSession:
    """Exchange the provider's ID token for a token that lasts two hours, and has the grants of its verified address."""
    provider = _provider(request)
    id_token = body.id_token or provider.redeem(body.model_dump(include={"code", "code_verifier", "redirect_uri"}))
    token, expires_ms = credentials.open_session(request.cloud, provider.verified_address(id_token, body.nonce))
    return NewSession(token=token, expires=utc_text(expires_ms))


@routes("DELETE /v1/sessions/current", "anyone")
def end_session(request: Request) -> None:
    """Sign out. It ends the caller's session, and does nothing to any other kind of token."""
    if request.caller.session_id:
        credentials.end_session(request.cloud, request.caller.session_id)


def _provider(request: Request) -> "Provider":
    environment = request.cloud.environment
    if not environment.oidc_issuer:
        raise NotFoundError("this stack has no provider to sign in with. Use a token.")
    from dgmon.service.oidc import provider_at  # brings cryptography, which no other route needs

    return provider_at(environment.oidc_issuer, environment.oidc_client_id, environment.oidc_client_secret)
