"""A site's whole history as the anomaly detectors take it, from its stored hours."""

import hashlib
from collections.abc import Iterable

import polars as pl

from dgmon.analysis.anomalies.history import History, point_formulas, with_point_formulas
from dgmon.core.periods import Period
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.method import columns
from dgmon.hourly.method.columns import START
from dgmon.service.aws.cloud import Cloud
from dgmon.service.pipeline import parquet
from dgmon.service.pipeline.workspace import Workspace
from dgmon.service.store import anomalies, operations, sums
from dgmon.service.store.anomalies import MonthMeans
from dgmon.service.store.sites import StoredSite


def history_of(cloud: Cloud, site: StoredSite, span: Span, means: Iterable[pl.DataFrame] = ()) -> History:
    """Give the hours that start in the span. Of two `means` for one hour, the later holds."""
    hours = parquet.history(cloud, site, "utc", detail=True)
    names = {
        f"{name}{ending}": renamed(name)
        for name in site.plan.outputs
        for ending, renamed in (("_dq", columns.level), ("_n", columns.count))
    }
    first_ms = site.progress.first_ms or 0
    hours = hours.rename(names).drop("hour").with_columns((first_ms + pl.int_range(pl.len()) * HOUR_MS).alias(START))
    if parts := list(means):
        joined = pl.concat(parts, how="diagonal").unique(START, keep="last")
        hours = hours.join(joined, on=START, how="left", maintain_order="left")
    inside = pl.col(START).is_between(span.start_ms, span.end_ms, closed="left")
    return History(site.plan, hours.filter(inside), operations.log(cloud, site.id))


def stored_means(cloud: Cloud, site: StoredSite, renew: bool) -> list[pl.DataFrame]:
    """Give the means of the formulas that name points. A month whose hours changed is calculated anew, or left out."""
    texts, span, zone = list(point_formulas(site.plan)), site.progress.span, site.plan.zone
    if not texts or not span:
        return []
    stored, work, frames = anomalies.means(cloud, site.id), Workspace.of(cloud, site), []
    for month, own in sums.months(cloud, site.id, zone.day(span.start_ms), zone.day(span.end_ms - 1)).items():
        bounds = month.span(zone)
        # A file can change a point that feeds no channel, and so leave the month's sums as they were.
        blocks = work.index.around(bounds.start_ms, bounds.end_ms - 1)
        files = [one.upload_id for one in blocks if not work.edits.withdrawals.of(one.upload_id, one.arrived_ms)]
        basis = hashlib.sha256(repr((texts, site.progress.method, own, files)).encode()).hexdigest()
        if month not in stored or stored[month].basis != basis:
            if not renew:
                continue
            stored[month] = _calculated(work, month, basis)
            anomalies.save_means(cloud, site.id, month, stored[month])
        means = stored[month].columns
        frames.append(pl.DataFrame(means, dict.fromkeys(means, pl.Float64)).cast({START: pl.Int64}))
    return frames


def _calculated(work: Workspace, month: Period, basis: str) -> MonthMeans:
    result, _ = work.calculate(month.span(work.site.plan.zone))
    means = with_point_formulas(result.hours.frame.select(START), result)
    return MonthMeans(basis=basis, columns=means.to_dict(as_series=False))
