"""A site's tokens, and those that read every site."""

from typing import Literal

from dgmon.core.exports import FLEET
from dgmon.core.models import Model
from dgmon.core.timezones import utc_text
from dgmon.hourly.site.fields import Section, Text
from dgmon.service.api.http import Request
from dgmon.service.api.paging import Paged, page_at
from dgmon.service.api.parameters import Why
from dgmon.service.api.routing import Routes
from dgmon.service.store import journal, tokens
from dgmon.service.store.events import standing
from dgmon.service.store.tokens import SiteRole

routes = Routes("Tokens")


class TokenRequest(Section):
    role: SiteRole
    """`read` sees all that `edit` does, and changes nothing."""
    label: Text | None = None
    """Who or what will hold it. The audit trail shows this."""


class FleetTokenRequest(TokenRequest):
    role: Literal["read"]


class NewToken(Model):
    token_id: str
    token: str
    """Shown this once: only its hash is kept."""


class TokenInfo(Model):
    token_id: str
    role: SiteRole
    label: str | None
    created_at: str


class TokenList(Model):
    tokens: list[TokenInfo]
    next: str | None


@routes("POST ~/tokens", "admin", status=201)
def create_token(request: Request, body: TokenRequest) -> NewToken:
    """Make a token for one site."""
    token_id, token = tokens.issue(request.cloud, _holder(request), request.caller.name, body.role, body.label)
    return NewToken(token_id=token_id, token=token)


@routes("GET ~/tokens", "admin")
def list_tokens(request: Request, query: Paged) -> TokenList:
    """The site's tokens that are not revoked."""
    found = standing(journal.events(request.cloud, _holder(request), "token"))
    page, next_url = page_at(
        request,
        found,
        query.offset,
        None,
        lambda token: TokenInfo(token_id=token.id, created_at=utc_text(token.added.at_ms), **token.body),
    )
    return TokenList(tokens=page, next=next_url)


@routes("DELETE ~/tokens/{token_id}", "admin")
def revoke_token(request: Request, query: Why) -> None:
    """Revoke a token, at once."""
    journal.undo(request.cloud, _holder(request), request.caller.name, "token", request.path["token_id"], **dict(query))


@routes("POST /v1/tokens", "admin", status=201)
def create_fleet_token(request: Request, body: FleetTokenRequest) -> NewToken:
    """Make a token that reads every site, hidden ones too, and changes nothing."""
    return create_token(request, body)


@routes("GET /v1/tokens", "admin")
def list_fleet_tokens(request: Request, query: Paged) -> TokenList:
    """The tokens for every site that are not revoked."""
    return list_tokens(request, query)


@routes("DELETE /v1/tokens/{token_id}", "admin")
def revoke_fleet_token(request: Request, query: Why) -> None:
    """Revoke a token for every site, at once."""
    revoke_token(request, query)


def _holder(request: Request) -> str:
    return request.path.get("site_id", FLEET)
