"""The entries of a site's journal: everything that users did to it, apart from sending files."""

import secrets
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

from pydantic import AfterValidator

from dgmon.core.models import Model
from dgmon.service.store.keys import FORMAT, check_format

Kind = Literal[
    "settings",
    "token",
    "person",
    "correction",
    "withdrawal",
    "log",
    "bill",
    "snooze",
    "dismissal",
    "statement",
    "adjustment",
    "void",
    "balance",
    "lost",
]
Format = Annotated[int, AfterValidator(check_format)]


class JournalChange(Model):
    kind: Kind
    added: dict[str, dict[str, Any]] = {}
    """By id. Adding an id again replaces it, and brings it back if it was undone."""
    undone: list[str] = []
    reason: str | None = None
    author: str | None = None
    """The person, where a token is shared."""


class Event(JournalChange):
    format: Format = FORMAT
    number: int
    at_ms: int
    by: str


@dataclass(frozen=True)
class Entry:
    """One thing that an event added, such as a correction."""

    id: str
    body: dict[str, Any]
    added: Event
    undone: Event | None = None


def new_id() -> str:
    return secrets.token_hex(6)


def entries_of(events: Iterable[Event]) -> dict[str, Entry]:
    """By id, oldest first, with those that were undone."""
    entries: dict[str, Entry] = {}
    for event in events:
        for entry_id, body in event.added.items():
            entries.pop(entry_id, None)
            entries[entry_id] = Entry(entry_id, body, event)
        for entry_id in entries.keys() & event.undone:  # the others were in events that are lost
            entries[entry_id] = replace(entries[entry_id], undone=event)
    return entries


def standing(events: Iterable[Event]) -> list[Entry]:
    return [entry for entry in entries_of(events).values() if not entry.undone]
