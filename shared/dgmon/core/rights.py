"""Who may do what: a grant is a role over some sites, and a caller holds grants."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from math import inf
from typing import Literal, get_args

from dgmon.core.models import Model

GrantRole = Literal["upload", "read", "edit", "manager"]
Role = Literal["anyone", GrantRole, "admin"]
Programmes = Mapping[str, str | None]
"""By site, the programme that it is in."""


def programme_key(name: str | None) -> str | None:
    """As in a search, letter case makes no other programme."""
    return name.strip().casefold() if name else None


def address_key(email: str) -> str:
    """Only ASCII letters are lowered: in Unicode, the Kelvin sign would become a k, and so someone else's address."""
    return email.strip().encode(errors="replace").lower().decode()


class Grant(Model):
    role: GrantRole
    sites: list[str] | None = None
    programme: str | None = None
    """With neither, it holds at every site."""
    expires_ms: int | None = None

    @property
    def is_for_all(self) -> bool:
        return self.sites is None and self.programme is None

    def is_in_force(self, at_ms: int) -> bool:
        return self.expires_ms is None or at_ms < self.expires_ms

    def gives_the_same_as(self, other: "Grant") -> bool:
        """The same role at the same sites, for however long."""
        is_alike = (self.role, self.sites) == (other.role, other.sites)
        return is_alike and programme_key(self.programme) == programme_key(other.programme)

    def holds_at(self, site_id: str, programme: str | None) -> bool:
        return site_id in self.sites if self.sites is not None else self.holds_in(programme)

    def holds_in(self, programme: str | None) -> bool:
        """At every site that the programme has, or will have."""
        return self.is_for_all or (
            self.programme is not None and programme_key(self.programme) == programme_key(programme)
        )


@dataclass(frozen=True)
class Caller:
    name: str = "anyone"
    """For the audit trail."""
    grants: tuple[Grant, ...] = ()
    """Those in force."""
    is_admin: bool = False
    holder_id: str | None = None
    """Under which its last use is noted."""
    email: str | None = None
    session_id: str | None = None

    @property
    def role(self) -> Role:
        """The highest, at any site."""
        return max(self.roles_anywhere, key=get_args(Role).index)

    @property
    def roles_anywhere(self) -> set[Role]:
        return self._roles(self.grants)

    @property
    def has_programmes(self) -> bool:
        return any(grant.programme is not None for grant in self.grants)

    @property
    def only_site(self) -> str | None:
        """That of a token for one site."""
        site_ids = {site_id for grant in self.grants for site_id in grant.sites or ()}
        return site_ids.pop() if len(site_ids) == 1 and all(grant.sites for grant in self.grants) else None

    def roles_at(self, site_id: str, programme: str | None) -> set[Role]:
        return self._roles(grant for grant in self.grants if grant.holds_at(site_id, programme))

    def has_role_at(self, site_id: str, programme: str | None) -> bool:
        """Any role shows a hidden site."""
        return self.roles_at(site_id, programme) != {"anyone"}

    def may_read(self, site_id: str, programme: str | None) -> bool:
        """What the site keeps from the public, such as its contacts and statements."""
        return bool(self.roles_at(site_id, programme) - {"anyone", "upload"})

    def may_edit(self, site_id: str, programme: str | None) -> bool:
        return bool(self.roles_at(site_id, programme) & {"edit", "manager", "admin"})

    def manages(self, site_id: str, programme: str | None) -> bool:
        return bool(self.roles_at(site_id, programme) & {"manager", "admin"})

    def manages_programme(self, programme: str) -> bool:
        return self.is_admin or any(grant.role == "manager" and grant.holds_in(programme) for grant in self.grants)

    def covers(self, other: Grant, programmes: Programmes, for_as_long: bool = False) -> bool:
        """Whether the caller manages all that the other grant holds at, and on request, until it expires."""
        own = [
            grant
            for grant in self.grants
            if grant.role == "manager" and not (for_as_long and (grant.expires_ms or inf) < (other.expires_ms or inf))
        ]
        if other.sites is not None:
            is_covered = all(any(grant.holds_at(name, programmes.get(name)) for grant in own) for name in other.sites)
        else:
            is_covered = any(grant.holds_in(other.programme) for grant in own)
        return self.is_admin or is_covered

    def _roles(self, grants: Iterable[Grant]) -> set[Role]:
        return {"anyone", "admin"} if self.is_admin else {"anyone", *(grant.role for grant in grants)}
