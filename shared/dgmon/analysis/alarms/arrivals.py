"""What a site's latest files say about it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dgmon.core.receipts import Status
from dgmon.hourly.site.model import Site


class Arrival(NamedTuple):
    arrived_ms: int
    filename: str
    status: Status
    sources: frozenset[str]
    """None are known for a file that was rejected, or has no header."""
    cause: str


def newest_of(arrivals: Sequence[Arrival], source_name: str, site: Site) -> Arrival | None:
    source = site.sources[source_name]

    def could_be_ours(arrival: Arrival) -> bool:
        if arrival.sources:
            return source_name in arrival.sources
        if source.files:
            return source.fits_name(arrival.filename)
        return not source.airport

    return next(filter(could_be_ours, arrivals), None)


def unresolved(arrivals: Sequence[Arrival]) -> Iterator[Arrival]:
    """The rejected files that no later one of the same name has replaced, newest first."""
    later: set[str] = set()
    for arrival in arrivals:
        if arrival.status == "rejected" and arrival.filename not in later:
            yield arrival
        later.add(arrival.filename)
