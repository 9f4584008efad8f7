"""A site's tokens."""

from dgmon.core.models import Model
from dgmon.core.timezones import utc_text
from dgmon.hourly.site.fields import Section, Text
from dgmon.service.api.http import Request
from dgmon.service.api.routing import Routes
from dgmon.service.store import journal, tokens
from dgmon.service.store.tokens import SiteRole

routes = Routes("Tokens")


class TokenRequest(Section):
    role: SiteRole
    label: Text | None = None
    """Who or what will hold it. The audit trail shows this."""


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


@routes("POST ~/tokens", "admin", status=201)
def create_token(request: Request, body: TokenRequest) -> NewToken:
    """Make a token for one site."""
    token_id, token = tokens.issue(request.cloud, request.site_id, request.caller.name, body.role, body.label)
    return NewToken(token_id=token_id, token=token)


@routes("GET ~/tokens", "admin")
def list_tokens(request: Request) -> TokenList:
    """The site's tokens that are not revoked."""
    entries = journal.entries(request.cloud, request.site_id, "token").values()
    return TokenList(
        tokens=[
            TokenInfo(token_id=one.id, created_at=utc_text(one.added.at_ms), **one.body)
            for one in entries
            if not one.undone
        ]
    )


@routes("DELETE ~/tokens/{token_id}", "admin")
def revoke_token(request: Request) -> None:
    """Revoke a token, at once."""
    journal.undo(request.cloud, request.site_id, request.caller.name, "token", request.path["token_id"])
