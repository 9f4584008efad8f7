"""A result in the shapes that the checks look at."""

from collections.abc import Sequence

import polars as pl

from dgmon.analysis.commissioning.verdicts import Stretch
from dgmon.core.timezones import HOUR_MS
from dgmon.hourly.method import columns, formulas
from dgmon.hourly.method.calculation import Result
from dgmon.hourly.method.columns import DECIMALS, START
from dgmon.hourly.method.intervals import Intervals, terms_of

#: Fewer hours than this prove nothing, either way.
FEWEST_HOURS = 12
#: Below this share of its usual top, a quantity counts as idle, and ratios of it are noise.
IDLE_SHARE = 0.1
_STRETCHES_SHOWN = 5


class Evidence:
    def __init__(self, result: Result) -> None:
        self.result, self.plan, self.span = result, result.plan, result.span
        self.settings = result.plan.site.commissioning
        self._groups = {group.minutes: group for group in result.intervals}
        self._inside = pl.col(START).is_between(self.span.start_ms, self.span.end_ms, closed="left")

    def group(self, channel: str) -> Intervals:
        return self._groups[self.plan.outputs[channel].interval_minutes]

    def intervals(self, channel: str, **more: pl.Expr) -> pl.DataFrame:
        """The channel's values, and whether they are `settled`: an analyst has corrected them."""
        frame, action = self.group(channel).frame, columns.correction("action", channel)
        settled = pl.col(action).is_not_null() if action in frame else pl.lit(False)
        frame = frame.select(START, value=pl.col(channel).round(DECIMALS), settled=settled, **more)
        return frame.filter(self._inside).drop_nulls("value")

    def minutes(self, formula: str) -> int:
        return self.plan.minutes_of(self.plan.resolve(formula))

    def channels(self, texts: Sequence[str]) -> list[str]:
        """The channels that formulas name, and those that their points feed."""
        named = [self.plan.resolve(text) for text in texts]
        return [
            name
            for name, own in self.plan.inputs.items()
            if any(name in inputs.channels or set(own.points) & set(inputs.points) for inputs in named)
        ]

    def by_hour(self, texts: Sequence[str]) -> pl.DataFrame:
        """Columns "0", "1" and so on: each formula's mean over an hour's intervals.

        Only hours in which every formula has every interval, from channels at level 2 or 3. Level 2 stays in because
        a contradiction is what a comparison is looking for.
        """
        start, frames = pl.col(START), []
        for number, text in enumerate(texts):
            minutes, inputs = self.minutes(text), self.plan.resolve(text)
            usable = pl.all_horizontal(self._inside, *(pl.col(columns.level(name)) >= 2 for name in inputs.channels))
            value = pl.when(usable).then(formulas.value_of(text, terms_of(inputs, self.plan), minutes / 60))
            frames.append(
                self._groups[minutes]
                .frame.select(start - (start - self.plan.zone.phase_ms) % HOUR_MS, value=value)
                .drop_nulls()
                .group_by(START)
                .agg(pl.col("value").mean().alias(str(number)), pl.len())
                .filter(pl.col("len") == 60 // minutes)
                .drop("len")
            )
        return pl.concat(frames, how="align_inner").sort(START)

    def by_day(self, hours: pl.DataFrame, combined: pl.Expr) -> pl.DataFrame:
        """Days are counted from the span's first midnight. `len` holds the hours behind each."""
        day = self.plan.zone.day(self.span.start_ms)
        first_ms, start = self.plan.zone.days_span(day, day).start_ms, pl.col(START)
        return hours.group_by(start - (start - first_ms) % (24 * HOUR_MS)).agg(combined, pl.len()).sort(START)

    def stretch(self, start_ms: int, end_ms: int, value: float | None = None) -> Stretch:
        start_ms, end_ms, label = max(start_ms, self.span.start_ms), min(end_ms, self.span.end_ms), self.plan.zone.label
        return Stretch(start=label(start_ms), end=label(end_ms), value=value and round(value, DECIMALS))

    def worst(self, rows: pl.DataFrame, step_ms: int, value: pl.Expr, severity: pl.Expr) -> list[Stretch]:
        """Joins consecutive rows into stretches, and ranks those by the sum of their rows' severity."""
        start = pl.col(START)
        runs = (
            rows.with_columns(value=value, severity=severity)
            .group_by(run=(start.diff() != step_ms).fill_null(True).cum_sum())
            .agg(
                start.first(),
                end_ms=start.last() + step_ms,
                value=pl.col("value").sort_by("severity", maintain_order=True).last(),
                severity=pl.col("severity").sum().round(DECIMALS),
            )
        )
        return self.ranked(runs)

    def ranked(self, stretches: pl.DataFrame) -> list[Stretch]:
        first = stretches.sort("severity", START, descending=[True, False]).head(_STRETCHES_SHOWN)
        return [self.stretch(*row) for row in first.select(START, "end_ms", "value").rows()]


def number(frame: pl.DataFrame, expression: pl.Expr) -> float:
    return float(frame.select(expression).item() or 0)


def idle_below(value: pl.Expr) -> pl.Expr:
    size = value.abs().round(DECIMALS)
    return IDLE_SHARE * size.filter(size > 0).quantile(0.95).fill_null(0)


def throughout(running: pl.Expr) -> pl.Expr:
    """Leaves out the hours next to a stop, in which something ran for only a part."""
    return running & running.shift(1, fill_value=True) & running.shift(-1, fill_value=True)


def too_few(hours: int, kind: str) -> str:
    return f"it needs {FEWEST_HOURS} whole hours {kind}, and there are {hours}"
