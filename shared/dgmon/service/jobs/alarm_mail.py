"""Sends each contact one digest for all their sites, and the operators one for the fleet.

What a reader knows is saved as soon as their digest is out. Only a failure between those two calls sends it twice.
"""

from collections import defaultdict

from botocore.exceptions import BotoCoreError, ClientError

from dgmon.analysis.alarms.digest import Digest, DigestEntry, digest_of, items_of
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import zone_named
from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.mail import MailRefusedError
from dgmon.service.aws.telemetry import count
from dgmon.service.store import alarms

_OPERATORS = "operators"  # no address
_FOOTER = "\n-- \nYou get this mail because a site's settings list you as a contact who receives alarms.\n"


def send_digests(cloud: Cloud, as_of: str) -> None:
    readers: dict[str, dict[str, DigestEntry]] = defaultdict(dict)
    all_open: set[str] = set()
    snoozes, snoozed = alarms.snoozes(cloud), set()
    for board in alarms.boards(cloud):
        at_ms = instant_ms(as_of, zone_named(board.timezone))
        all_open |= (items := items_of([board], at_ms)).keys()
        snoozed |= {alarm_id for alarm_id in items if snoozes.get(alarm_id, 0) > at_ms}
        for reader in () if board.is_quiet else (_OPERATORS, *board.recipients):
            readers[reader] |= items
    count("AlarmsOpen", len(readers[_OPERATORS]))
    told, failures = alarms.told(cloud), []
    for reader in sorted(readers.keys() | told.keys()):
        digest, known = digest_of(readers[reader], told.get(reader, {}), all_open, snoozed)
        try:
            if digest:
                _send(cloud, reader, digest)
            if known != told.get(reader, {}):
                alarms.save_told(cloud, reader, known)
        except (BotoCoreError, ClientError) as error:
            failures.append(error)
    if failures:
        raise failures[0]


def _send(cloud: Cloud, reader: str, digest: Digest) -> None:
    text = digest.text(cloud.environment.console_url)
    if reader == _OPERATORS:
        cloud.notify_operators(f"dgmon: {digest.subject}", text)
        return
    try:
        cloud.mail.send(reader, digest.subject, text + _FOOTER)
    except MailRefusedError as error:
        cloud.notify_operators("dgmon: an alarm digest could not be mailed", f"{reader}: {error}\n\n{text}")
