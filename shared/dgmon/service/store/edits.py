"""What the journal changes in a site's results: corrections, withdrawn uploads and the operations log."""

from dataclasses import dataclass
from functools import cached_property

from dgmon.analysis.performance.log import LogEntry, without_notes
from dgmon.analysis.research.bills import Bill
from dgmon.core.corrections import Correction, correction_from
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import journal
from dgmon.service.store.events import Entry, Event, Kind, standing


@dataclass(frozen=True)
class Withdrawals:
    """An entry names one `upload_id`, or with `until_ms` discards all that had arrived or been corrected by then.

    A discard also takes the kinds of entry that it lists under `also`. An entry that is `restored` exempts its upload
    from the discards before it.
    """

    events: list[Event]

    @cached_property
    def _standing(self) -> list[Entry]:
        return standing(self.events)

    @cached_property
    def discards(self) -> list[Entry]:
        return [entry for entry in self._standing if "until_ms" in entry.body]

    @cached_property
    def _by_upload(self) -> dict[tuple[str | None, bool], Entry]:
        return {(entry.body.get("upload_id"), "restored" in entry.body): entry for entry in self._standing}

    def of(self, upload_id: str, arrived_ms: int) -> str | None:
        """The id of the withdrawal that keeps an upload out of the results."""
        return self.of_this_alone(upload_id) or self.discard_of(upload_id, arrived_ms)

    def of_this_alone(self, upload_id: str) -> str | None:
        return entry.id if (entry := self._by_upload.get((upload_id, False))) else None

    def discard_of(self, upload_id: str, arrived_ms: int) -> str | None:
        restored_at = entry.added.number if (entry := self._by_upload.get((upload_id, True))) else 0
        return next((discard.id for discard in self._covering(arrived_ms) if discard.added.number > restored_at), None)

    def sweeping(self, at_ms: int) -> str | None:
        """The id of the withdrawal that discards what was corrected at this time."""
        return next((discard.id for discard in self._covering(at_ms)), None)

    def takes(self, entry: Entry) -> bool:
        """Whether a log entry or a bill is discarded."""
        return any(entry.added.kind in discard.body.get("also", ()) for discard in self._covering(entry.added.at_ms))

    def _covering(self, at_ms: int) -> list[Entry]:
        return [discard for discard in self.discards if at_ms <= discard.body["until_ms"]]


@dataclass(frozen=True)
class Edits:
    correction_events: list[Event]
    withdrawals: Withdrawals

    @cached_property
    def in_force(self) -> list[Entry]:
        """The corrections that count, oldest first."""
        return [entry for entry in standing(self.correction_events) if not self.withdrawals.sweeping(entry.added.at_ms)]

    @cached_property
    def corrections(self) -> list[Correction]:
        return [correction_from(entry.id, entry.body) for entry in self.in_force]


def withdrawals(cloud: Cloud, site_id: str) -> Withdrawals:
    return Withdrawals(journal.events(cloud, site_id, "withdrawal"))


def kept(cloud: Cloud, site_id: str, kind: Kind) -> list[Entry]:
    """The log entries or bills that were neither withdrawn nor discarded."""
    entries = standing(journal.events(cloud, site_id, kind))
    withdrawn = withdrawals(cloud, site_id) if entries else Withdrawals([])
    return [entry for entry in entries if not withdrawn.takes(entry)]


def load(cloud: Cloud, site_id: str) -> Edits:
    return Edits(journal.events(cloud, site_id, "correction"), withdrawals(cloud, site_id))


def bills(cloud: Cloud, site_id: str) -> list[Bill]:
    return [Bill.model_validate(entry.body) for entry in kept(cloud, site_id, "bill")]


def log(cloud: Cloud, site_id: str) -> list[LogEntry]:
    """The entries that figures follow from."""
    return without_notes(log_with_notes(cloud, site_id))


def log_with_notes(cloud: Cloud, site_id: str) -> list[LogEntry]:
    return [LogEntry.model_validate(entry.body) for entry in kept(cloud, site_id, "log")]
