"""What the wall clock and the calendar show in each hour."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from dgmon.analysis.research.params import split_commas
from dgmon.analysis.research.results import Ints, Mask
from dgmon.core.timezones import DAY_MS, HOUR_MS, Labels, Zone
from dgmon.core.windows import HOLIDAY_WEEKDAY, parse_windows

_SATURDAY = 5
_EPOCH_WEEKDAY = 3  # 1970 began on a Thursday


class Calendar:
    def __init__(self, hour_ms: Ints, zone: Zone, clock: Labels = "standard", holidays: str | None = None) -> None:
        self.hour_ms, self._zone, self._clock = hour_ms, zone, clock
        self.wall_ms = wall_ms = hour_ms.copy()
        if hour_ms.size:
            periods = zone.periods(int(hour_ms[0]), int(hour_ms[-1]))
            offsets_ms = np.array([zone.label_offset_ms(period, clock) for period in periods])
            wall_ms += offsets_ms[np.searchsorted([period.start_ms for period in periods], hour_ms, "right") - 1]
        #: Days and months are counted from January 1970.
        self.day: Ints = wall_ms // DAY_MS
        self.month: Ints = self.day.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)
        self.hour: Ints = wall_ms % DAY_MS // HOUR_MS
        is_holiday = np.isin(self.day, np.array(split_commas(holidays), "datetime64[D]").astype(np.int64))
        self.weekday: Ints = np.where(is_holiday, HOLIDAY_WEEKDAY, (self.day + _EPOCH_WEEKDAY) % 7)
        self.is_weekend: Mask = self.weekday >= _SATURDAY

    def label(self, index: int) -> str:
        return self._zone.label(int(self.hour_ms[index]), self._clock)

    def date(self, index: int) -> str:
        return str(np.datetime64(int(self.day[index]), "D"))

    def within(self, windows: str) -> Mask:
        inside = np.zeros(self.hour_ms.size, bool)
        for window in parse_windows(windows):
            on_day = np.isin(self.month % 12, window.months) & np.isin(self.weekday, window.weekdays)
            inside |= on_day & np.isin(self.hour, window.hours)
        return inside

    def periods(self, by: Literal["month", "season", "total"]) -> Iterator[tuple[str, slice]]:
        """Seasons go by their months, December to February and so on, which suits both hemispheres."""
        if by == "total":
            yield "total", slice(0, self.hour_ms.size)
            return
        first_months = self.month if by == "month" else self.month - (self.month + 1) % 3
        months, starts = np.unique(first_months, return_index=True)
        for month, start, end in zip(months, starts, [*starts[1:], self.hour_ms.size], strict=False):
            first = np.datetime64(int(month), "M")
            yield str(first) if by == "month" else f"{first}/{first + 2}", slice(int(start), int(end))
