"""How far one counter advanced between two readings, where that is certain."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from dgmon.analysis.totals.runs import Run
from dgmon.core.origins import MEASURED
from dgmon.core.timezones import DAY_MS, HOUR_MS
from dgmon.hourly.site.plan import Plan

_NOISE = 5e-7  # readings are compared to six decimals, as in the method
_PACE_RUNS = 48


@dataclass(frozen=True)
class Meter:
    name: str
    place: int
    """Among the readings of a run."""
    plan: Plan
    runs: Sequence[Run]
    interval_ms: int

    def reading(self, run: int) -> float | None:
        return self.runs[run].readings[self.place]

    def is_replaced(self, first: int, last: int) -> bool:
        """Tells whether the readings at the ends of two runs come from different meters."""
        step_ms = self.plan.site.sources[self.plan.source_of[self.name]].interval_ms
        first_ms, last_ms = self.runs[first].end_ms - step_ms, self.runs[last].end_ms - step_ms
        return any(first_ms < since_ms <= last_ms for since_ms in self.plan.scales[self.name].since_ms)

    def explains(self, before: float, after: float) -> float | None:
        """Gives the advance from one reading to the next by the counter's options, or None for a fall."""
        point, step = self.plan.points[self.name], after - before
        if point.signed:
            return step - round(step / point.rollover) * point.rollover if point.rollover else step
        if step >= -_NOISE:
            return max(step, 0.0)
        if point.rollover and before > point.rollover / 2 and step + point.rollover >= 0:
            return step + point.rollover
        return after if point.resets and 0 <= after < before / 2 else None

    def is_midnight_reset(self, earlier: int, later: int) -> bool:
        """Tells whether a daily reset lies between two runs' ends. The meter's clock may be an hour off."""
        start_ms, end_ms = self.runs[earlier].end_ms - HOUR_MS - 1, self.runs[later].end_ms + HOUR_MS
        return self.plan.points[self.name].resets and self._crosses_midnight(start_ms, end_ms)

    def advance(self, first: int, last: int, was_frozen: bool = False) -> float | None:
        """Gives the advance from the end of one run to the end of a later one, in the meter's own unit."""
        if self.is_replaced(first, last):
            return None
        read = [(run, value) for run in range(first, last + 1) if (value := self.reading(run)) is not None]
        if was_frozen:  # a repeat was no look at the meter. But at zero, a counter has nothing to lose by a reset
            read = read[:1] + [now for before, now in pairwise(read) if now[1] != before[1] or not now[1]]
        total = 0.0
        for (earlier, before), (later, after) in pairwise(read):
            step = self.explains(before, after)
            if step is None or self._may_hide_more(earlier, later, step, after, has_fallen=after < before - _NOISE):
                return None
            total += step
        return total

    def _may_hide_more(self, earlier: int, later: int, step: float, after: float, has_fallen: bool) -> bool:
        """While nobody read it, the counter may have gone all the way round, or have been reset."""
        point, start_ms, end_ms = self.plan.points[self.name], self.runs[earlier].end_ms, self.runs[later].end_ms
        is_watched = later == earlier + 1 and self.runs[later].state == MEASURED
        if is_watched or end_ms - start_ms <= self.interval_ms or not (point.rollover or point.resets):
            return False
        expected = self._pace(earlier, later) * (end_ms - start_ms)
        if point.rollover and expected > abs(step) + point.rollover / 2:
            return True
        if not point.resets:
            return False
        if has_fallen:  # what it counted up to the reset is lost
            return step == after
        # Resets come at midnight. Had there been one, the reading would be no more than the gap could make.
        return self._crosses_midnight(start_ms, end_ms) and after <= 2 * expected

    def _crosses_midnight(self, start_ms: int, end_ms: int) -> bool:
        return len({(at_ms + self.plan.zone.offset_ms(at_ms, "local")) // DAY_MS for at_ms in (start_ms, end_ms)}) > 1

    def _pace(self, earlier: int, later: int) -> float:
        """The mean advance in a millisecond, over the measured runs on both sides."""
        advance = time_ms = 0.0
        for run in (*range(max(earlier - _PACE_RUNS, 1), earlier + 1), *range(later + 1, later + _PACE_RUNS)):
            if run < len(self.runs) and self.runs[run].state == MEASURED:
                before, after = self.reading(run - 1), self.reading(run)
                if before is not None and after is not None and (step := self.explains(before, after)) is not None:
                    advance, time_ms = advance + step, time_ms + self.runs[run].end_ms - self.runs[run].start_ms
        return abs(advance) / time_ms if time_ms else 0.0
