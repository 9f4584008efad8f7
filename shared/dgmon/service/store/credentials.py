"""Issues tokens, grants and sessions, and tells whose a secret is."""

import hashlib
import hmac
import re
import secrets
from contextlib import suppress
from weakref import WeakKeyDictionary

from botocore.exceptions import BotoCoreError, ClientError

from dgmon.core.errors import ConflictError, ForbiddenError, UnknownCallerError, quoted
from dgmon.core.exports import FLEET
from dgmon.core.models import Model
from dgmon.core.rights import Caller, Grant, address_key
from dgmon.core.timezones import HOUR_MS, MINUTE_MS, SECOND_MS, now_ms, utc_text
from dgmon.hourly.site.model import SITE_ID_PATTERN
from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.table import LAST
from dgmon.service.store import grants, journal
from dgmon.service.store.events import JournalChange, new_id
from dgmon.service.store.grants import StoredGrant

SESSION_MS = 2 * HOUR_MS
_SESSION, _SESSIONS, _USED = "_session", "sessions", "used"
_SECRET = re.compile(rf"dgmon_({SITE_ID_PATTERN.strip('^$')}|{FLEET}|{_SESSION})_([0-9a-f]{{12}})_[0-9a-f]{{64}}")
_ID_DIGITS = 12
_NOTED_EVERY_MS = 10 * MINUTE_MS
_noted_ms: WeakKeyDictionary[Cloud, dict[str, int]] = WeakKeyDictionary()


class Session(Model):
    sha256: str
    email: str
    expires_ms: int
    grant_ids: list[str]
    """Those that the person had on signing in. Revoking one ends the session."""


def digest(token: str) -> str:
    # 256 random bits need no slow hash.
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def issue_token(cloud: Cloud, journal_id: str, by: str, grant: Grant, label: str | None) -> tuple[str, str]:
    """The new token's id, and the token. In a site's journal it holds at that site."""
    token_id, token = _new_secret(journal_id)
    body = grant.model_dump(exclude_none=True, exclude=None if journal_id == FLEET else {"sites"})
    change = JournalChange(kind="token", added={token_id: body | {"label": label, "sha256": digest(token)}})
    journal.append(cloud, journal_id, by, lambda _: change)
    return token_id, token


def grant_person(cloud: Cloud, by: str, email: str, grant: Grant, label: str | None) -> StoredGrant:
    """The same grant again is the one that the person has. With another expiry or label, it takes that one's place."""
    body = grant.model_dump(exclude_none=True) | {"email": address_key(email), "label": label}

    def same() -> StoredGrant | None:
        wanted = grant.model_dump() | body
        return next((own for own in _of_person(cloud, email) if own.model_dump(include=set(wanted)) == wanted), None)

    def decide(_: object) -> JournalChange | None:
        replaced = [own.id for own in _of_person(cloud, email) if own.gives_the_same_as(grant)]
        added = {_person_id(email) + new_id(): body}
        reason = "granted anew" if replaced else None
        return None if same() else JournalChange(kind="person", added=added, undone=replaced, reason=reason)

    journal.append(cloud, FLEET, by, decide)
    if not (granted := same()):
        raise ConflictError("someone revoked this grant just now")
    return granted


def revoke(cloud: Cloud, grant: StoredGrant, by: str, reason: str | None, author: str | None) -> None:
    change = JournalChange(kind="person" if grant.email else "token", undone=[grant.id], reason=reason, author=author)
    journal.append(cloud, grant.journal, by, lambda _: change)


def open_session(cloud: Cloud, email: str) -> tuple[str, int]:
    """A token for a person whom the provider has vouched for, and when it expires."""
    if not (own := [grant for grant in _of_person(cloud, email) if grant.is_in_force(now_ms())]):
        raise ForbiddenError(f"{quoted(email)} has no grant in force. Ask a manager or the admin for one.")
    session_id, token = _new_secret(_SESSION)
    expires_ms = min(now_ms() + SESSION_MS, max(grant.expires_ms or now_ms() + SESSION_MS for grant in own))
    session = Session(
        sha256=digest(token), email=address_key(email), expires_ms=expires_ms, grant_ids=[grant.id for grant in own]
    )
    cloud.table.put(_SESSIONS, session_id, session.model_dump(), SESSION_MS // SECOND_MS)
    return token, expires_ms


def end_session(cloud: Cloud, session_id: str) -> None:
    cloud.table.put(_SESSIONS, session_id, {}, SESSION_MS // SECOND_MS)


def identify(cloud: Cloud, token: str) -> Caller:
    if hmac.compare_digest(digest(token), cloud.environment.admin_token_sha256.lower()):
        return Caller("admin", is_admin=True)
    parts = _SECRET.fullmatch(token)
    if parts and parts[1] == _SESSION:
        return _of_session(cloud, parts[2], token)
    grant = grants.of_token(cloud, parts[1], parts[2]) if parts else None
    if not grant or not hmac.compare_digest(digest(token), grant.sha256 or ""):
        raise UnknownCallerError("the token is not valid, or was revoked")
    if not grant.is_in_force(now_ms()):
        raise UnknownCallerError(f"the token expired at {utc_text(grant.expires_ms or 0)}")
    name = f"{grant.role} token {grant.id}"
    return Caller(f"{grant.label} ({name})" if grant.label else name, (grant,), holder_id=grant.id)


def note_use(cloud: Cloud, caller: Caller) -> None:
    """Seldom enough that a busy token costs next to no writes. A failure here must not fail the request."""
    noted_ms = _noted_ms.setdefault(cloud, {})
    if caller.holder_id and now_ms() - noted_ms.get(caller.holder_id, 0) >= _NOTED_EVERY_MS:
        with suppress(BotoCoreError, ClientError):
            cloud.table.put(_USED, caller.holder_id, now_ms())
            noted_ms[caller.holder_id] = now_ms()


def last_uses_ms(cloud: Cloud) -> dict[str, int]:
    """By `holder_of`."""
    return dict(cloud.table.between(_USED, "0", LAST))


def holder_of(grant: StoredGrant) -> str:
    """The token, or the person."""
    return grant.id[:_ID_DIGITS]


def _of_session(cloud: Cloud, session_id: str, token: str) -> Caller:
    stored = dict(cloud.table.between(_SESSIONS, session_id, session_id)).get(session_id)
    session = Session.model_validate(stored) if stored else None
    # DynamoDB deletes an expired item only within days.
    if session and hmac.compare_digest(digest(token), session.sha256) and now_ms() < session.expires_ms:
        own = _of_person(cloud, session.email)
        in_force = tuple(grant for grant in own if grant.is_in_force(now_ms()))
        if in_force and {grant.id for grant in own} >= set(session.grant_ids):
            return Caller(session.email, in_force, False, _person_id(session.email), session.email, session_id)
    raise UnknownCallerError("the session is not valid, or has ended. Sign in again.")


def _new_secret(prefix: str) -> tuple[str, str]:
    secret_id = new_id()
    return secret_id, f"dgmon_{prefix}_{secret_id}_{secrets.token_hex(32)}"


def _person_id(email: str) -> str:
    return digest(address_key(email))[:_ID_DIGITS]


def _of_person(cloud: Cloud, email: str) -> list[StoredGrant]:
    return [grant for grant in grants.starting_with(cloud, _person_id(email)) if grant.email == address_key(email)]
