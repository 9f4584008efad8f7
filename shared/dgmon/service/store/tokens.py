"""Tokens. Each is random, names its site so that it can be looked up, and is kept only as a hash."""

import hashlib
import hmac
import re
import secrets
from dataclasses import dataclass
from typing import Literal

from dgmon.core.errors import UnknownCallerError
from dgmon.core.exports import FLEET
from dgmon.hourly.site.model import SITE_ID_PATTERN
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import journal
from dgmon.service.store.events import JournalChange, new_id

SiteRole = Literal["edit", "upload", "read"]
Role = Literal["anyone", SiteRole, "admin"]
_TOKEN = re.compile(rf"dgmon_({SITE_ID_PATTERN.strip('^$')}|{FLEET})_([0-9a-f]{{12}})_[0-9a-f]{{64}}")


@dataclass(frozen=True)
class Caller:
    role: Role = "anyone"
    site_id: str | None = None
    """None where the role holds at every site."""
    name: str = "anyone"
    """For the audit trail."""

    def role_at(self, site_id: str) -> Role:
        return self.role if self.site_id in (None, site_id) else "anyone"

    def may_read(self, site_id: str) -> bool:
        """What the site keeps from the public, such as its contacts and statements."""
        return self.role_at(site_id) in ("read", "edit", "admin")


def digest(token: str) -> str:
    # 256 random bits need no slow hash.
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def issue(cloud: Cloud, site_id: str, by: str, role: SiteRole, label: str | None) -> tuple[str, str]:
    """The new token's id, and the token."""
    token_id = new_id()
    token = f"dgmon_{site_id}_{token_id}_{secrets.token_hex(32)}"
    change = JournalChange(kind="token", added={token_id: {"role": role, "label": label, "sha256": digest(token)}})
    journal.append(cloud, site_id, by, lambda _: change)
    return token_id, token


def identify(cloud: Cloud, token: str) -> Caller:
    if hmac.compare_digest(digest(token), cloud.environment.admin_token_sha256.lower()):
        return Caller("admin", name="admin")
    if parts := _TOKEN.fullmatch(token):
        entry = journal.entries(cloud, parts[1], "token").get(parts[2])
        if entry and not entry.undone and hmac.compare_digest(digest(token), entry.body["sha256"]):
            role, label = entry.body["role"], entry.body["label"]
            name = f"{label} ({role} token {entry.id})" if label else f"{role} token {entry.id}"
            return Caller(role, None if parts[1] == FLEET else parts[1], name)
    raise UnknownCallerError("the token is not valid, or was revoked")
