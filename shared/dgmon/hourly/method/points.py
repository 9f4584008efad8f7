"""One source's records to a row for each interval, with each point's value in it."""

import json

import polars as pl

from dgmon.hourly.method import columns, counters, dated, holds
from dgmon.hourly.method.columns import START
from dgmon.hourly.method.grids import side_by_side
from dgmon.hourly.method.marks import marks_in, with_status_marks
from dgmon.hourly.records import INSTANT, block_column, interval_start, point_column
from dgmon.hourly.site.plan import Plan


def point_values(records: pl.DataFrame, source_name: str, plan: Plan) -> pl.DataFrame:
    source = plan.site.sources[source_name]
    records = with_status_marks(records, source)
    frame = _by_interval(records, source_name, plan)
    frame = frame.select(
        START,
        *map(point_column, source.points),
        *(column for name, point in source.points.items() for column in marks_in(frame, name, point)),
        pl.lit(True).alias(columns.has_record(source_name)),
        *(
            _is_frozen(frame, number, check.stale.share, source.interval_ms).alias(columns.frozen(number, source_name))
            for number, check in plan.stale_checks(source_name).items()
            if check.stale
        ),
    )
    holding = source.points if source.hold_minutes and records.height else {}
    means = [holds.held_means(records, name, source, plan.zone) for name in holding if holding[name].kind == "reading"]
    frame = side_by_side([frame.drop(name for mean in means for name in mean.columns if name != START), *means])
    held = {
        name: holds.held_readings(records, name, source, plan.zone)
        for name in holding
        if holding[name].kind == "counter"
    }
    frame = counters.with_amounts(frame, source, held, plan)
    scaled = {point_column(name): plan.scales[name] for name in source.points if plan.scales[name].values != (1,)}
    return frame.with_columns(pl.col(column) * dated.number_in_force(scale) for column, scale in scaled.items())


def _by_interval(records: pl.DataFrame, source_name: str, plan: Plan) -> pl.DataFrame:
    source = plan.site.sources[source_name]
    frame = records.drop(INSTANT).with_columns(interval_start(records[INSTANT], source, plan.zone).alias(START))
    if (frame[START].diff() > 0).all():
        return frame
    rules = {name: pl.col(name).drop_nulls().last() for name in frame.columns if name != START}
    for name, point in source.points.items():
        values = pl.col(column := point_column(name))
        if point.kind != "counter":
            rules[column] = values.mean() if point.kind == "reading" else pl.when(values.count() > 0).then(values.sum())
        for mark, (_, cause) in marks_in(frame, name, point).items():
            is_of_last = point.kind == "counter" and cause.code == "status"
            rules[mark] = pl.col(mark).filter(values.is_not_null()).last() if is_of_last else pl.col(mark).any()
    return frame.group_by(START, maintain_order=True).agg(rules.values())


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
