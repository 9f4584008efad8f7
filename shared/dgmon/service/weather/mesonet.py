"""The Mesonet's ASOS download, /cgi-bin/request/asos.py. docs/alarms.md says what its documentation asks of callers."""

import re
import time
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import urllib3

from dgmon import VERSION
from dgmon.core.timezones import Span, from_ms, to_ms

PAUSE_S = 1.1  # it takes one request a second from an address
_TRIES = 4
_TIMEOUT = urllib3.Timeout(connect=5, read=40)
_STAMP = re.compile(rb"^(\w+,)(\d{4}-\d\d-\d\d \d\d:\d\d)(?=,)", re.MULTILINE)


class WeatherError(Exception):
    pass


@dataclass(frozen=True)
class Observations:
    content: bytes
    """CSV, with stamps in UTC."""

    @cached_property
    def last_ms(self) -> int | None:
        newest = max((stamp for _, stamp in _STAMP.findall(self.content)), default=None)
        return newest and to_ms(datetime.fromisoformat(f"{newest.decode()}Z"))

    def with_offsets(self) -> bytes:
        """For a source whose own files follow another clock."""
        return _STAMP.sub(rb"\1\2Z", self.content)


def fetch(url: str, station: str, columns: Iterable[str], span: Span) -> Observations:
    start, end = (f"{from_ms(at_ms):%Y-%m-%dT%H:%M}:00Z" for at_ms in (span.start_ms, span.end_ms))
    fields = [("station", station.upper()), *(("data", column) for column in columns), ("sts", start), ("ets", end)]
    # Routine reports alone: special ones crowd into stormy minutes, and would bias the hour's mean.
    fields += [("tz", "UTC"), ("format", "onlycomma"), ("missing", "empty"), ("report_type", "3")]
    cause = ""
    with urllib3.PoolManager(headers={"User-Agent": f"dgmon/{VERSION}"}, timeout=_TIMEOUT, retries=False) as pool:
        for attempt in range(_TRIES):
            time.sleep(PAUSE_S * 3**attempt)
            try:
                answer = pool.request("GET", url, fields=fields)
            except urllib3.exceptions.HTTPError as error:
                cause = type(error).__name__
                continue
            # An answer that breaks off mid-line could end in half a number.
            if answer.status == 200 and answer.data.startswith(b"station,valid") and answer.data.endswith(b"\n"):
                return Observations(answer.data)
            cause = f"status {answer.status}: {answer.data[:100]!r}"
            if answer.status in (400, 404, 422):
                break
    raise WeatherError(f"no observations for {station} from {start} to {end}: {cause}")
