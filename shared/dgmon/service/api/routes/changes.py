"""Which of a site's months have changed, for a mirror."""

from datetime import date

from dgmon.core.models import AboutData, Model
from dgmon.core.time_parsing import TimeText, instant_ms
from dgmon.core.timezones import utc_text, zone_named
from dgmon.hourly.site.fields import Section
from dgmon.service.api.http import Request
from dgmon.service.api.parameters import about_data
from dgmon.service.api.routing import Routes
from dgmon.service.store import month_stamps, sums

routes = Routes("Data")


class ChangesQuery(Section):
    updated_since: TimeText | None = None
    """Only what changed after this time, which is in UTC unless it carries an offset. Give the last `as_of`."""


class ChangedMonth(Model):
    month: str
    start: str
    end: str
    """To ask for its hours with. If none of them has a value, the month has been emptied."""
    updated_at: str | None
    """Null for a month last calculated by a release that did not note the time. Such a month is always listed."""


class ChangedMonths(AboutData):
    months: list[ChangedMonth]
    as_of: str | None
    """The time of the latest finished change: the next request's `updated_since`."""


@routes("GET ~/changes", "anyone", cached=True)
def list_changed_months(request: Request, query: ChangesQuery) -> ChangedMonths:
    """The months whose hourly values or levels have changed since a time.

    A month that was calculated again with the same result has not changed.
    """
    stamps = month_stamps.changed_ms(request.cloud, request.site_id)
    since_ms = instant_ms(query.updated_since, zone_named("UTC")) if query.updated_since else None
    held = sums.months(request.cloud, request.site_id, date(1000, 1, 1), date.max)
    # A month is stamped before the site's span grows to hold it. Until then its hours may be cut off, so it stays news.
    settled = [at_ms for at_ms in stamps.values() if at_ms <= (request.site.progress.updated_ms or 0)]
    return ChangedMonths(
        months=[
            ChangedMonth(
                month=str(month),
                start=str(month.first),
                end=str(month.plus(1).first),
                updated_at=utc_text(stamps[month]) if month in stamps else None,
            )
            for month in sorted({*held, *stamps})
            if since_ms is None or month not in stamps or stamps[month] > since_ms
        ],
        as_of=utc_text(max(settled)) if settled else None,
        **about_data(request.site),
    )
