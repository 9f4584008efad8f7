"""Who has rights: tokens, and the people who sign in."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from dgmon.core import limits
from dgmon.core.errors import ForbiddenError, NotFoundError, nearest, quoted
from dgmon.core.exports import FLEET
from dgmon.core.models import Model
from dgmon.core.rights import Grant, GrantRole, Programmes, programme_key
from dgmon.core.time_parsing import TimeText, instant_ms
from dgmon.core.timezones import now_ms, utc_text, zone_named
from dgmon.hourly.site.about import Email
from dgmon.hourly.site.fields import Section, Text, fault
from dgmon.hourly.site.model import SITE_ID_PATTERN
from dgmon.service.api.http import Request
from dgmon.service.api.paging import Paged, page_at
from dgmon.service.api.parameters import Why, invalid
from dgmon.service.api.routing import Routes
from dgmon.service.store import catalogue, credentials, grants, journal
from dgmon.service.store.events import standing
from dgmon.service.store.grants import StoredGrant

routes = Routes("Access")
_SiteId = Annotated[str, Field(pattern=SITE_ID_PATTERN)]


class TokenRequest(Section):
    role: GrantRole
    """`read` sees all that `edit` does, and changes nothing. `manager` can also register, promote, grant and close."""
    label: Text | None = None
    """Who or what will hold it. The audit trail shows a token's."""
    expires: TimeText | None = None
    """When it stops working, in UTC unless it has an offset. By default, never."""


class GrantRequest(TokenRequest):
    sites: (
        Annotated[
            list[_SiteId],
            Field(min_length=1, max_length=limits.GRANT_SITES),
            AfterValidator(lambda ids: sorted(set(ids))),
        ]
        | None
    ) = None
    programme: Annotated[Text, Field(pattern=r"\S")] | None = None
    """The sites that have it as their `about.programme`, now or later. With neither, it holds at every site."""

    @model_validator(mode="after")
    def _one_scope(self) -> Self:
        if self.sites and self.programme:
            raise fault("give sites or a programme, and not both", "programme")
        return self


class PersonRequest(GrantRequest):
    email: Email
    """The address that the provider has verified."""


class NewToken(Model):
    token_id: str
    token: str
    """Shown this once: only its hash is kept."""
    warnings: list[str] = []


class GrantInfo(Model):
    role: GrantRole
    sites: list[str] | None
    programme: str | None
    """With neither, it holds at every site."""
    expires: str | None

    @classmethod
    def of(cls, grant: Grant) -> "GrantInfo":
        return cls(**dict(grant), expires=utc_text(grant.expires_ms) if grant.expires_ms else None)


class Revocation(Model):
    at: str
    by: str
    author: str | None
    reason: str | None


class HeldGrant(GrantInfo):
    label: str | None
    created_at: str
    created_by: str
    expired: bool
    last_used_at: str | None
    """To within ten minutes. A person's is that of any of their grants."""
    revoked: Revocation | None


class TokenInfo(HeldGrant):
    token_id: str


class PersonInfo(HeldGrant):
    grant_id: str
    email: str


class NewGrant(PersonInfo):
    warnings: list[str]


class GrantsQuery(Paged):
    with_revoked: bool = False
    """Adds those that were revoked, with who did it and why. For a site's own tokens, its audit trail has that."""


class TokensQuery(GrantsQuery):
    with_site_tokens: bool = False
    """Adds those that were made at a site's own route."""


class TokenList(Model):
    tokens: list[TokenInfo]
    next: str | None


class PeopleList(Model):
    people: list[PersonInfo]
    """One for each grant."""
    next: str | None


@routes("POST ~/tokens", "manager", status=201)
def create_token(request: Request, body: TokenRequest) -> NewToken:
    """Make a token for one site."""
    grant = _grant(request, GrantRequest(**dict(body), sites=[request.site_id]))
    token_id, token = credentials.issue_token(request.cloud, request.site_id, request.caller.name, grant, body.label)
    return NewToken(token_id=token_id, token=token)


@routes("GET ~/tokens", "manager")
def list_tokens(request: Request, query: Paged) -> TokenList:
    """The tokens that were made for this site alone, and are not revoked."""
    entries = standing(journal.events(request.cloud, request.site_id, "token"))
    return _token_list(request, [grants.stored_grant(request.site_id, entry) for entry in entries], query)


@routes("DELETE ~/tokens/{token_id}", "manager")
def revoke_token(request: Request, query: Why) -> None:
    """Revoke a site's token, at once."""
    journal.undo(request.cloud, request.site_id, request.caller.name, "token", request.path["token_id"], **dict(query))


@routes("POST /v1/tokens", "manager", status=201)
def create_fleet_token(request: Request, body: GrantRequest) -> NewToken:
    """Make a token for some sites, a programme, or every site.

    A manager can make none that is wider, or lasts longer, than their own grant.
    """
    token_id, token = credentials.issue_token(
        request.cloud, FLEET, request.caller.name, _grant(request, body), body.label
    )
    return NewToken(token_id=token_id, token=token, warnings=_unmatched(request, body))


@routes("GET /v1/tokens", "manager")
def list_fleet_tokens(request: Request, query: TokensQuery) -> TokenList:
    """The tokens that are not revoked. A manager sees those that hold at no site but their own."""
    tokens = [grant for grant in _within_reach(request, query.with_revoked) if not grant.email]
    return _token_list(request, [grant for grant in tokens if query.with_site_tokens or grant.journal == FLEET], query)


@routes("DELETE /v1/tokens/{token_id}", "manager")
def revoke_fleet_token(request: Request, query: Why) -> None:
    """Revoke a token, at once."""
    _revoke(request, request.path["token_id"], "token", query)


@routes("POST /v1/people", "manager", status=201)
def grant_person(request: Request, body: PersonRequest) -> NewGrant:
    """Give a role to a person who signs in, at some sites, a programme, or every site.

    A person can have several grants. One with the same role and sites as an earlier one takes its place.
    A manager can make none that is wider, or lasts longer, than their own.
    """
    grant = credentials.grant_person(request.cloud, request.caller.name, body.email, _grant(request, body), body.label)
    return NewGrant(**_held(grant, {}), grant_id=grant.id, email=str(grant.email), warnings=_unmatched(request, body))


@routes("GET /v1/people", "manager")
def list_people(request: Request, query: GrantsQuery) -> PeopleList:
    """People's grants that are not revoked. A manager sees those that hold at no site but their own."""
    found = [grant for grant in _within_reach(request, query.with_revoked) if grant.email]
    used_ms = credentials.last_uses_ms(request.cloud)
    page, next_url = page_at(
        request,
        found,
        query.offset,
        None,
        lambda grant: PersonInfo(**_held(grant, used_ms), grant_id=grant.id, email=str(grant.email)),
    )
    return PeopleList(people=page, next=next_url)


@routes("DELETE /v1/people/{grant_id}", "manager")
def revoke_person(request: Request, query: Why) -> None:
    """Revoke a person's grant, at once. That ends their sessions."""
    _revoke(request, request.path["grant_id"], "person", query)


def _grant(request: Request, body: GrantRequest) -> Grant:
    expires_ms = instant_ms(body.expires, zone_named("UTC")) if body.expires else None
    if expires_ms is not None and expires_ms <= now_ms():
        raise invalid("expires", "it lies in the past")
    grant, caller, programmes = Grant(**dict(body), expires_ms=expires_ms), request.caller, _programmes(request)
    if not caller.covers(grant, programmes):
        raise ForbiddenError(
            "A manager can grant a role only at the sites that they manage. Name those, or their programme."
        )
    if not caller.covers(grant, programmes, for_as_long=True):
        last_ms = min(own.expires_ms for own in caller.grants if own.role == "manager" and own.expires_ms)
        raise ForbiddenError(f"It cannot last longer than your own grant. Have it expire by {utc_text(last_ms)}.")
    # A manager of a site that does not exist yet can register it.
    if grant.role != "manager" and (
        unknown := next((name for name in grant.sites or () if name not in programmes), None)
    ):
        seen = (listing.id for listing in request.listings(hidden=True))
        raise invalid("sites", f"no site {quoted(unknown)}.{nearest(unknown, seen)}")
    return grant


def _programmes(request: Request) -> Programmes:
    return {listing.id: listing.about.programme for listing in catalogue.listings(request.cloud)}


def _unmatched(request: Request, body: GrantRequest) -> list[str]:
    """A grant may wait for a site or a programme, but more often the name is mistyped."""
    seen = {listing.id: listing.about.programme for listing in request.listings(hidden=True)}
    if body.programme and programme_key(body.programme) not in map(programme_key, seen.values()):
        hint = nearest(body.programme, filter(None, seen.values()))
        return [f"No site is in the programme {quoted(body.programme)} yet.{hint}"]
    return [
        f"There is no site {quoted(name)} yet.{nearest(name, seen)}" for name in body.sites or () if name not in seen
    ]


def _within_reach(request: Request, with_revoked: bool = False) -> list[StoredGrant]:
    programmes, found = _programmes(request), grants.every(request.cloud)
    for kind in ("token", "person") if with_revoked else ():
        entries = journal.entries(request.cloud, FLEET, kind).values()
        found += [grants.stored_grant(FLEET, entry) for entry in entries if entry.undone]
    return [grant for grant in found if request.caller.covers(grant, programmes)]


def _revoke(request: Request, grant_id: str, kind: str, why: Why) -> None:
    cloud, is_person = request.cloud, kind == "person"
    if grant := next(
        (own for own in _within_reach(request) if (own.id, bool(own.email)) == (grant_id, is_person)), None
    ):
        credentials.revoke(cloud, grant, request.caller.name, **dict(why))
    elif not grants.is_revoked(cloud, grant_id):  # which makes it safe to ask again
        raise NotFoundError(f"there is no {'grant' if is_person else 'token'} {quoted(grant_id)}")


def _token_list(request: Request, found: list[StoredGrant], query: Paged) -> TokenList:
    used_ms = credentials.last_uses_ms(request.cloud)
    page, next_url = page_at(
        request, found, query.offset, None, lambda own: TokenInfo(**_held(own, used_ms), token_id=own.id)
    )
    return TokenList(tokens=page, next=next_url)


def _held(grant: StoredGrant, used_ms: dict[str, int]) -> dict[str, Any]:
    last_ms = used_ms.get(credentials.holder_of(grant))
    return dict(GrantInfo.of(grant)) | {
        "label": grant.label,
        "created_at": utc_text(grant.created_ms),
        "created_by": grant.created_by,
        "expired": not grant.is_in_force(now_ms()),
        "last_used_at": utc_text(last_ms) if last_ms else None,
        "revoked": grant.revoked and Revocation(**dict(grant.revoked), at=utc_text(grant.revoked.at_ms)),
    }
