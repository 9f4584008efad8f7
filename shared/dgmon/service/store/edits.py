"""What the journal changes in a site's results: corrections, and withdrawn uploads."""

from dataclasses import dataclass
from functools import cached_property

from dgmon.core.corrections import Correction, correction_from
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import journal
from dgmon.service.store.events import Entry, Event, standing


@dataclass(frozen=True)
class Withdrawals:
    """An entry names one `upload_id`, or with `until_ms` all that had arrived by then."""

    events: list[Event]

    @cached_property
    def _by_upload(self) -> dict[str | None, list[Entry]]:
        found: dict[str | None, list[Entry]] = {None: []}
        for entry in standing(self.events):
            found.setdefault(entry.body.get("upload_id"), []).append(entry)
        return found

    def of(self, upload_id: str, arrived_ms: int) -> str | None:
        """The id of the withdrawal that keeps an upload out of the results."""
        return self.of_this_alone(upload_id) or self.sweeping(arrived_ms)

    def sweeping(self, at_ms: int) -> str | None:
        """The id of the withdrawal that discards what was uploaded or corrected at this time."""
        return next((entry.id for entry in self._by_upload[None] if at_ms <= entry.body["until_ms"]), None)

    def of_this_alone(self, upload_id: str) -> str | None:
        return next((entry.id for entry in self._by_upload.get(upload_id, [])), None)


@dataclass(frozen=True)
class Edits:
    correction_events: list[Event]
    withdrawals: Withdrawals

    @cached_property
    def in_force(self) -> list[Entry]:
        """The corrections that count, oldest first."""
        return [one for one in standing(self.correction_events) if not self.withdrawals.sweeping(one.added.at_ms)]

    @cached_property
    def corrections(self) -> list[Correction]:
        return [correction_from(entry.id, entry.body) for entry in self.in_force]


def withdrawals(cloud: Cloud, site_id: str) -> Withdrawals:
    return Withdrawals(journal.events(cloud, site_id, "withdrawal"))


def load(cloud: Cloud, site_id: str) -> Edits:
    return Edits(journal.events(cloud, site_id, "correction"), withdrawals(cloud, site_id))
