"""The protocol's figures."""

from dgmon.analysis import questions
from dgmon.analysis.converted import converted_performance
from dgmon.analysis.questions import Performance
from dgmon.service.api.http import Request
from dgmon.service.api.parameters import Between, InUnits
from dgmon.service.api.routing import Routes
from dgmon.service.stored_data import StoredData

routes = Routes("Performance")


class PerformanceQuery(Between, InUnits):
    equipment: str | None = None
    """One of the site file's units, and not the whole site."""


@routes("GET ~/performance", "anyone")
def get_performance(request: Request, query: PerformanceQuery) -> Performance:
    """The figures of the ASERTTI long-term monitoring protocol, for any period.

    Only hours at level 3 count, and a ratio divides sums over the hours in which all its inputs count. Every figure
    comes with its coverage, or is null with the reason.
    """
    answer = questions.performance(StoredData(request.cloud, request.site), query.start, query.end, query.equipment)
    return converted_performance(answer, request.site.plan.site, query.unit_system)
