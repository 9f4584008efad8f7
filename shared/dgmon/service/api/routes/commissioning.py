"""The commissioning check, which is calculated from the records on demand."""

from dgmon.analysis.anomalies.history import with_point_formulas
from dgmon.analysis.commissioning.procedure import check
from dgmon.analysis.commissioning.verdicts import Commissioning
from dgmon.core.time_parsing import on_grid
from dgmon.core.timezones import DAY_MS, HOUR_MS, Span
from dgmon.hourly.method.calculation import calculate
from dgmon.hourly.method.columns import START
from dgmon.service.api.http import Request
from dgmon.service.api.parameters import Between, invalid
from dgmon.service.api.routing import Routes
from dgmon.service.pipeline.histories import history_of, stored_means
from dgmon.service.pipeline.workspace import Workspace
from dgmon.service.store import anomalies

routes = Routes("Sites")
_MOST_DAYS = 92  # what one request can make us calculate


@routes("GET ~/commissioning", "edit")
def get_commissioning(request: Request, query: Between) -> Commissioning:
    """Checks the site's meters by appendix C, section 5, of the protocol, with its corrections applied.

    It covers 92 days at most: by default the last that the site has, or else those from `start` or up to `end`.
    Steps, drift, low output and the clock are judged over the whole history, from `start` if that is given.
    """
    if not (span := _span(request, query)):
        return check(calculate([], request.site.plan))
    result, _ = Workspace.for_reading(request.cloud, request.site).calculate(span)
    cloud, site = request.cloud, request.site
    means = [*stored_means(cloud, site, renew=False), with_point_formulas(result.hours.frame.select(START), result)]
    history = history_of(cloud, site, Span(span.start_ms if query.start else 0, span.end_ms), means)
    # While a change is worked in, the stored hours are not those of the result.
    is_stored = not site.is_recalculating
    return check(result, history if is_stored else None, list(anomalies.dismissals(cloud, site.id).values()))


def _span(request: Request, query: Between) -> Span | None:
    if not (held := query.held_span(request.site)):
        return None
    start_ms, end_ms = (on_grid(at_ms, HOUR_MS, request.site.plan.zone) for at_ms in (held.start_ms, held.end_ms))
    most_ms = _MOST_DAYS * DAY_MS
    if query.start and query.end and end_ms - start_ms > most_ms:
        raise invalid("end", f"a check covers {_MOST_DAYS} days at most. For more, run dgmon commission on the files.")
    allowed = Span(start_ms, start_ms + most_ms) if query.start else Span(end_ms - most_ms, end_ms)
    return allowed.within(Span(start_ms, end_ms))
