"""The protocol's figures."""

from dgmon.analysis.performance.factors import factors_of
from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.performance.figures import figures
from dgmon.core.timezones import Span, now_ms
from dgmon.service.api.http import Request
from dgmon.service.api.parameters import AboutData, Between, about_data
from dgmon.service.api.routing import Routes
from dgmon.service.api.spans import sums_of
from dgmon.service.store import operations

routes = Routes("Performance")


class Performance(AboutData):
    start: str | None
    end: str | None
    """The period. Null where it is empty."""
    figures: dict[str, Figure]
    displaced: dict[str, float | None]
    """The factors behind effective efficiency and the savings."""


@routes("GET ~/performance", "anyone")
def get_performance(request: Request, query: Between) -> Performance:
    """The figures of the ASERTTI long-term monitoring protocol, for any period.

    Only hours at level 3 count, and a ratio divides sums over the hours in which all its inputs count. Every figure
    comes with its coverage, or is null with the reason.
    """
    site, span = request.site, query.span(request.site)
    tally = sums_of(request.cloud, site, span).performance if span else {}
    log = operations.log(request.cloud, site.id)
    return Performance(
        start=site.plan.zone.label(span.start_ms) if span else None,
        end=site.plan.zone.label(span.end_ms) if span else None,
        figures=figures(tally, log, span or Span(0, 0), site.plan, now_ms(), open_start=not query.start),
        displaced=factors_of(site.plan.site)._asdict(),
        **about_data(site),
    )
