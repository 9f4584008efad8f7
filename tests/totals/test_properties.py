"""What holds for any pattern of lost rows, frozen stretches and file cuts."""

import random
from itertools import pairwise
from math import fsum

import pytest

from dgmon.analysis.questions import totals_over
from dgmon.core.timezones import Span
from tests.method.builders import at, file
from tests.totals.builders import DAY, answer, local, metered, readings

SEEDS = (*range(11), 87)  # the last has one freeze after another
DAYS = 26  # from 10 January, and so across the end of a month


class Logger:
    """A plant that stops and starts, and a logger with every fault that its counter can make up for."""

    def __init__(self, seed):
        rng = random.Random(seed)
        self.minutes, self.scale = rng.choice([10, 15, 30, 60]), rng.choice([1, 1, 0.1, 40])
        count, most, amounts = DAYS * DAY // self.minutes, 25, []
        while len(amounts) < count:
            load = rng.choice([0, 0.4, 0.9, 0.9, 0.97])
            amounts += [round(most * load * rng.uniform(0.97, 1.03), 2) for _ in range(rng.randint(1, count // 8))]
        true = [round(reading, 2) for reading in readings(amounts[:count], rng.choice([0, 5e6]))]
        self.true = [reading * self.scale for reading in true]
        rollover = rng.choice([None, 100_000])
        shown = [round(reading % rollover, 2) for reading in true] if rollover else true
        for start, end in self._stretches(rng, count):
            shown[start:end] = [shown[start - 1]] * (end - start)
        lost = {row for start, end in self._stretches(rng, count) for row in range(start, end)}
        lost |= set(rng.sample(range(1, count), round(count * rng.choice([0, 0.01, 0.3]))))
        rows = [row for row in range(count + 1) if row not in lost]
        cuts = [0, *sorted(rng.sample(range(1, len(rows)), rng.randint(0, 6))), len(rows)]
        parts = [rows[max(start - rng.randint(0, 3), 0) : end] for start, end in pairwise(cuts)]
        has_check = rng.random() < 0.4
        blocks = {0: ["meter", "power"]} if has_check else None
        # The power reading moves whenever the logger is alive, which is how the stale check tells the two apart.
        power = [
            row if shown[row] == (round(true[row] % rollover, 2) if rollover else true[row]) else -1
            for row in range(count + 1)
        ]
        self.files = [
            file(
                [row * self.minutes for row in part],
                meter=[shown[row] for row in part],
                power=[power[row] for row in part],
                blocks=blocks,
            )
            for part in rng.sample(parts, len(parts))
        ]
        stale = {
            "name": "frozen",
            "stale": {"first": "meter", "last": "power", "share": 0.9},
            "flag": ["generator_kwh"],
        }
        point = {"scale": self.scale, "rollover": rollover, "bridge_minutes": rng.choice([None, None, 180])}
        self.plan = metered(self.minutes, most * self.scale, point, checks=[stale] * has_check)

    @staticmethod
    def _stretches(rng, count):
        for _ in range(rng.randint(0, 8)):
            start = rng.randint(1, count - 1)
            yield start, min(start + rng.choice([1, 2, 3, 10, count // 50, count // 5]), count)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_counters_total_equals_its_advance_and_days_add_up_to_months(seed):
    logger = Logger(seed)
    totals, span = local(logger.plan, *logger.files), ("2024-01-10", "2024-02-05")
    whole = answer(totals, logger.plan, "total", *span)
    ((total,), (read,)) = whole.rows, whole.readings
    assert total.total == pytest.approx(logger.true[-1] - logger.true[0], abs=1e-4)
    assert (total.estimated, total.hours_missing, total.low, total.high) == (0, 0, total.total, total.total)
    assert (read.opening_at[:13], read.closing_at[:13]) == ("2024-01-10T00", "2024-02-05T00")
    months, days = (answer(totals, logger.plan, by, *span).rows for by in ("month", "day"))
    assert fsum(month.total for month in months) == pytest.approx(total.total, abs=1e-4)
    for month in months:
        for origin in ("measured", "recovered", "total"):
            own = fsum(getattr(day, origin) for day in days if day.period.startswith(month.period))
            assert own == pytest.approx(getattr(month, origin), abs=1e-4)
    # A day that is asked for alone is the same day, and its hours add up to it.
    number = seed % DAYS
    day = Span(at(number * DAY), at((number + 1) * DAY))
    alone = totals_over(totals, day).channels["generator_kwh"]
    assert alone.total(day)._asdict() == days[number].model_dump(exclude={"period", "channel", "has_data"})
    assert fsum(hour.counted()[0] for hour in alone.hours(day)) == pytest.approx(days[number].total, abs=1e-4)
    assert all(0 <= day.low <= day.total <= day.high for day in days)
