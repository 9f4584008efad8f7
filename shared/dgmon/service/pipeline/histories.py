"""A stored site's intervals and its whole history, for the questions that need polars: anomalies and commissioning."""

import hashlib
from typing import Literal

import polars as pl

from dgmon.analysis.anomalies.anomaly import Occurrence
from dgmon.analysis.anomalies.history import History, point_formulas, with_point_formulas
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.method import columns
from dgmon.hourly.method.calculation import Result
from dgmon.hourly.method.columns import START
from dgmon.service.aws.cloud import Cloud
from dgmon.service.pipeline import parquet
from dgmon.service.pipeline.workspace import Workspace
from dgmon.service.store import anomalies, sums
from dgmon.service.store.anomalies import MonthMeans
from dgmon.service.store.sites import StoredSite
from dgmon.service.stored_data import StoredData


class StoredRecords(StoredData):
    """Implements `SiteRecords`, for the functions that have polars.

    A history holds `means`: the hourly means of the compared formulas that name points. They are stored by the month.
    With "stored", a month whose means are outdated goes without. With "renewed" they are calculated and stored again,
    which only the daily search does. A site that is only another's neighbour needs "none".
    """

    def __init__(self, cloud: Cloud, site: StoredSite, means: Literal["stored", "renewed", "none"] = "stored") -> None:
        super().__init__(cloud, site)
        self._means = means

    @property
    def dismissed_anomalies(self) -> list[Occurrence]:
        return list(anomalies.dismissals(self.cloud, self.site.id).values())

    def result(self, span: Span) -> Result:
        result, _ = Workspace.for_reading(self.cloud, self.site).calculate(span)
        return result

    def history(self, span: Span, calculated: Result | None = None) -> History:
        means = [] if self._means == "none" else _stored_means(self.cloud, self.site, renew=self._means == "renewed")
        if calculated:
            means.append(_means_of(calculated))
        hours = _stored_hours(self.cloud, self.site, means)
        inside = pl.col(START).is_between(span.start_ms, span.end_ms, closed="left")
        return History(self.plan, hours.filter(inside), self.log)


def _stored_hours(cloud: Cloud, site: StoredSite, means: list[pl.DataFrame]) -> pl.DataFrame:
    """Give all hours under the method's column names. Of two `means` for one hour, the later holds."""
    hours = parquet.history(cloud, site, "utc", detail=True)
    names = {
        f"{name}{ending}": renamed(name)
        for name in site.plan.outputs
        for ending, renamed in (("_dq", columns.level), ("_n", columns.count))
    }
    first_ms = site.progress.first_ms or 0
    hours = hours.rename(names).drop("hour").with_columns((first_ms + pl.int_range(pl.len()) * HOUR_MS).alias(START))
    if means:
        joined = pl.concat(means, how="diagonal").unique(START, keep="last")
        hours = hours.join(joined, on=START, how="left", maintain_order="left")
    return hours


def _stored_means(cloud: Cloud, site: StoredSite, renew: bool) -> list[pl.DataFrame]:
    """Give the means of the formulas that name points. A month whose hours changed is calculated anew, or left out."""
    texts, span, zone = list(point_formulas(site.plan)), site.progress.span, site.plan.zone
    if not texts or not span:
        return []
    stored, work, frames = anomalies.means(cloud, site.id), Workspace.of(cloud, site), []
    for month, month_sums in sums.months(cloud, site.id, zone.day(span.start_ms), zone.day(span.end_ms - 1)).items():
        bounds = month.span(zone)
        # A file can change a point that feeds no channel, and so leave the month's sums as they were.
        blocks = work.index.around(bounds.start_ms, bounds.end_ms - 1)
        files = [
            block.upload_id for block in blocks if not work.edits.withdrawals.of(block.upload_id, block.arrived_ms)
        ]
        basis = hashlib.sha256(repr((texts, site.progress.method, month_sums, files)).encode()).hexdigest()
        if month not in stored or stored[month].basis != basis:
            if not renew:
                continue
            result, _ = work.calculate(bounds)
            stored[month] = MonthMeans(basis=basis, columns=_means_of(result).to_dict(as_series=False))
            anomalies.save_means(cloud, site.id, month, stored[month])
        means = stored[month].columns
        frames.append(pl.DataFrame(means, dict.fromkeys(means, pl.Float64)).cast({START: pl.Int64}))
    return frames


def _means_of(result: Result) -> pl.DataFrame:
    return with_point_formulas(result.hours.frame.select(START), result)
