"""One source's records to a row for each interval, with each point's value in it."""

import json

import polars as pl

from dgmon.hourly.method import columns, counters, dated, holds
from dgmon.hourly.method.columns import START
from dgmon.hourly.records import INSTANT, block_column, interval_start, point_column
from dgmon.hourly.site.plan import Plan


def point_values(records: pl.DataFrame, source_name: str, plan: Plan) -> pl.DataFrame:
    source = plan.site.sources[source_name]
    frame = _by_interval(records, source_name, plan)
    frame = frame.select(
        START,
        *map(point_column, source.points),
        pl.lit(True).alias(columns.has_record(source_name)),
        *(
            _is_frozen(frame, number, check.stale.share, source.interval_ms).alias(columns.frozen(number, source_name))
            for number, check in plan.stale_checks(source_name).items()
            if check.stale
        ),
    )
    if source.hold_minutes and records.height:
        for column in (point_column(name) for name, point in source.points.items() if point.kind == "reading"):
            held = holds.held_means(records, column, source, plan.zone)
            frame = frame.drop(column).join(held, on=START, how="full", coalesce=True)
        frame = frame.sort(START)
    totals = {name: point for name, point in source.points.items() if point.kind == "counter"}
    if totals:
        frame = counters.with_amounts(
            frame, totals, source.interval_ms, {name: plan.scales[name].since_ms for name in totals}
        )
    scaled = {point_column(name): plan.scales[name] for name in source.points if plan.scales[name].values != (1,)}
    return frame.with_columns(pl.col(column) * dated.number_in_force(scale) for column, scale in scaled.items())


def _by_interval(records: pl.DataFrame, source_name: str, plan: Plan) -> pl.DataFrame:
    source = plan.site.sources[source_name]
    frame = records.drop(INSTANT).with_columns(interval_start(records[INSTANT], source, plan.zone).alias(START))
    if (frame[START].diff() > 0).all():
        return frame
    kinds = {point_column(name): point.kind for name, point in source.points.items()}

    def combined(column: str) -> pl.Expr:
        values = pl.col(column)
        match kinds.get(column):
            case "reading":
                return values.mean()
            case "amount":
                return pl.when(values.count() > 0).then(values.sum())
        return values.drop_nulls().last()

    return frame.group_by(START, maintain_order=True).agg(combined(name) for name in frame.columns if name != START)


def _is_frozen(frame: pl.DataFrame, check_number: int, share: float, interval_ms: int) -> pl.Expr:
    """Whether more than `share` of the block's columns repeat the record of the interval just before."""
    block = block_column(check_number)
    verdicts = []
    # Files can differ in the columns that lie between the check's first and last.
    for listed in frame[block].drop_nulls().unique() if block in frame else ():
        if compared := json.loads(listed):
            repeats = pl.sum_horizontal(pl.col(name).eq_missing(pl.col(name).shift()) for name in compared)
            verdicts.append((pl.col(block) == listed) & (repeats > round(share * len(compared), 9)))
    return (pl.any_horizontal(False, *verdicts) & (pl.col(START).diff() == interval_ms)).fill_null(False)
