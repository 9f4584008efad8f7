"""The index from time to uploads: a block for each upload and UTC month, apart for each version of the settings."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from dgmon.core.models import Model
from dgmon.core.timezones import from_ms
from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.table import LAST
from dgmon.service.store import keys
from dgmon.service.store.uploads import Order

Extent = tuple[int, int]
"""The first and the last instant."""

_PAGE_SIZE = 100  # a search for a neighbour mostly ends within the month that it starts in


class Block(Model):
    order: Order
    month: str
    upload_extent: Extent
    """A month inside it has a block even with no record, so that the upload is found from each of its days."""
    sources: dict[str, Extent] = {}
    counters: dict[str, Extent] = {}
    """Where each counter has readings."""
    sha256: str | None = None
    """Of the file. Older blocks have none."""

    @property
    def upload_id(self) -> str:
        return self.order[2]

    @property
    def arrived_ms(self) -> int:
        return self.order[0]


def month_of(instant_ms: int) -> str:
    return f"{from_ms(instant_ms):%Y-%m}"


class Index:
    def __init__(self, cloud: Cloud, site_id: str, reading: str) -> None:
        self._table, self._partition, self._prefix = cloud.table, keys.partition(site_id), f"block#{reading}#"

    def around(self, first_ms: int, last_ms: int) -> list[Block]:
        """The blocks of the months that hold these instants, and of those between."""
        return list(self._blocks(month_of(first_ms), month_of(last_ms) + LAST))

    def of_month(self, month: str) -> list[Block]:
        return list(self._blocks(month, month + LAST))

    def months_from(self, instant_ms: int, backwards: bool) -> Iterator[list[Block]]:
        """Month by month, beginning with that of the instant."""
        month = month_of(instant_ms)
        blocks = self._blocks(*(("", month + LAST) if backwards else (month, LAST)), backwards, _PAGE_SIZE)
        return (list(same) for _, same in groupby(blocks, lambda block: block.month))

    def outer_months(self) -> list[str]:
        ends = (next(self._blocks("", LAST, descending, 1), None) for descending in (False, True))
        return [block.month for block in ends if block]

    def add(self, blocks: Iterable[Block]) -> None:
        values = {self._key(block.month, block.upload_id): block.model_dump() for block in blocks}
        self._table.write(self._partition, values)

    def of_upload(self, upload_id: str, months: Iterable[str]) -> list[Block]:
        found = self._table.get_all(self._partition, (self._key(month, upload_id) for month in months))
        return [Block.model_validate(value) for value in found.values()]

    def remove(self, upload_id: str, months: Iterable[str]) -> None:
        self._table.write(self._partition, {self._key(month, upload_id): None for month in months})

    def _key(self, month: str, upload_id: str) -> str:
        return f"{self._prefix}{month}#{upload_id}"

    def _blocks(self, first: str, last: str, descending: bool = False, page_size: int | None = None) -> Iterator[Block]:
        items = self._table.between(self._partition, self._prefix + first, self._prefix + last, descending, page_size)
        return (Block.model_validate(item.value) for item in items)
