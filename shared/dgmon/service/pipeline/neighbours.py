"""Which records the hours of a span depend on, and which days an upload bears on. The two mirror each other.

Nearly everything lies within the plan's reach. Two things do not: a flag tells how far a counter advanced since its
last reading, however long ago; and a hold runs on past a source's record only if any later record exists.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

from dgmon.core.timezones import MINUTE_MS, Span
from dgmon.hourly.method.calculation import Records
from dgmon.hourly.site.plan import Plan
from dgmon.service.pipeline.record_cache import RecordCache, readings_at
from dgmon.service.store.edits import Withdrawals
from dgmon.service.store.index import Block, Extent
from dgmon.service.store.sites import Days

_Extents = Callable[[Block], dict[str, Extent]]


class Blocks(Protocol):
    def around(self, first_ms: int, last_ms: int) -> list[Block]: ...

    def months_from(self, instant_ms: int, backwards: bool) -> Iterator[list[Block]]: ...


@dataclass(frozen=True)
class Context:
    files: dict[str, Records]
    """By upload, oldest first, without the withdrawn ones."""
    upload_ids: set[str]
    """Of all that bear on the span."""


@dataclass(frozen=True)
class Neighbours:
    index: Blocks
    withdrawals: Withdrawals
    plan: Plan

    @property
    def reach_ms(self) -> int:
        return 2 * self.plan.reach_minutes * MINUTE_MS

    def context(self, span: Span, cache: RecordCache, enclosing: bool = False) -> Context:
        """With `enclosing`, it also has each counter's readings on both sides, which prove the sum of a gap."""
        first_ms, last_ms = span.start_ms - self.reach_ms, span.end_ms + self.reach_ms

        def is_near(extent: Extent) -> bool:
            return extent[0] <= last_ms and extent[1] >= first_ms

        around = [block for block in self.index.around(first_ms, last_ms) if is_near(block.upload_extent)]
        near = [block for block in self._standing(around) if any(map(is_near, block.sources.values()))]
        files = cache.records(near)
        # The margin, as a reading just before the span can belong to its first interval.
        inside_ms = span.start_ms - max(source.interval_ms for source in self.plan.site.sources.values())
        unanchored = {
            name: first_ms
            for name in {name for block in near for name, extent in block.counters.items() if extent[1] >= inside_ms}
            if not any(readings_at(f, name, self.plan).is_between(first_ms, inside_ms).any() for f in files.values())
        }
        held = dict.fromkeys(self._holding(near), last_ms)
        sought = [self._nearest(unanchored, _counters, True), self._nearest(held, _sources, False)]
        if enclosing:
            counters = [name for name, point in self.plan.points.items() if point.kind == "counter"]
            sides = ((first_ms, True), (last_ms, False))
            sought += [self._nearest(dict.fromkeys(counters, at_ms), _counters, back) for at_ms, back in sides]
        far = [block for found in sought for _, blocks in found for block in blocks]
        if extra := {(block.month, block.upload_id): block for block in far if block not in near}:
            files = cache.records([*near, *extra.values()])
        return Context(files, {block.upload_id for block in around})

    def adjoining(self, extent: Extent, sources: Iterable[str]) -> set[str]:
        """The ids of each source's nearest uploads before an extent and after it."""
        sides = ((dict.fromkeys(sources, at_ms), back) for at_ms, back in zip(extent, (True, False), strict=True))
        found = (blocks for from_ms, back in sides for _, blocks in self._nearest(from_ms, _sources, back))
        return {block.upload_id for blocks in found for block in blocks}

    def own_days(self, extent: Extent) -> Days:
        return self._days(extent[0] - self.reach_ms, extent[1] + self.reach_ms)

    def days_touched(self, blocks: Sequence[Block]) -> list[Days]:
        """By the coming or going of one upload's blocks, which are in the order of their months."""
        if not blocks:
            return []
        last_readings = {name: extent[1] for block in blocks for name, extent in block.counters.items()}
        holding = self._holding(blocks)
        first_records = {name: at[0] for block in blocks[::-1] for name, at in block.sources.items() if name in holding}
        far = [*self._nearest(last_readings, _counters, False), *self._nearest(first_records, _sources, True)]
        return [self.own_days(extent) for extent in (blocks[0].upload_extent, *(extent for extent, _ in far))]

    def _days(self, first_ms: int, last_ms: int) -> Days:
        return self.plan.zone.day(first_ms), self.plan.zone.day(last_ms)

    def _holding(self, blocks: Iterable[Block]) -> set[str]:
        return {name for block in blocks for name in block.sources if self.plan.site.sources[name].hold_minutes}

    def _standing(self, blocks: Iterable[Block]) -> list[Block]:
        return [block for block in blocks if not self.withdrawals.of(block.upload_id, block.arrived_ms)]

    def _nearest(
        self, from_ms: dict[str, int], extents: _Extents, backwards: bool
    ) -> Iterator[tuple[Extent, list[Block]]]:
        """For each name, where its nearest record beyond an instant lies, and the blocks that may hold it."""
        if not from_ms:
            return
        sign, left = (-1 if backwards else 1), dict(from_ms)
        for month in self.index.months_from(sign * min(sign * at_ms for at_ms in left.values()), backwards):
            standing = self._standing(month)
            for name, at_ms in list(left.items()):
                beyond = [
                    (bounds, block)
                    for block in standing
                    if name in extents(block) and (bounds := _first_beyond(extents(block)[name], at_ms, sign))
                ]
                if beyond:
                    soonest, latest = (min(bounds[end] for bounds, _ in beyond) for end in (0, 1))
                    low_ms, high_ms = sorted((sign * soonest, sign * latest))
                    yield (low_ms, high_ms), [block for bounds, block in beyond if bounds[0] <= latest]
                    del left[name]
            if not left:
                return


def _first_beyond(extent: Extent, at_ms: int, sign: int) -> Extent | None:
    """Bounds on a block's first record beyond an instant, with time running backwards for a sign of -1."""
    first, last = sorted(sign * instant_ms for instant_ms in extent)
    if last <= sign * at_ms:
        return None
    return (first, first) if first > sign * at_ms else (sign * at_ms, last)


def _counters(block: Block) -> dict[str, Extent]:
    return block.counters


def _sources(block: Block) -> dict[str, Extent]:
    return block.sources
