"""Plants that are not built yet, on a site's stored hours. Nothing is stored."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, Literal

from dgmon.analysis.research.hours import HourSource
from dgmon.analysis.research.params import Question
from dgmon.analysis.simulation.calibration import CalibrationSummary, calibrate
from dgmon.analysis.simulation.loading import load_system
from dgmon.analysis.simulation.params import CalibrationQuestion, PopulationQuestion, RunQuestion
from dgmon.analysis.simulation.population import Population, PopulationRun, population
from dgmon.analysis.simulation.running import RowWatcher, RunSummary, SystemRun, run
from dgmon.analysis.simulation.system import AnySystem
from dgmon.core import limits
from dgmon.core.errors import TooLargeError, counted
from dgmon.core.timezones import DAY_MS
from dgmon.hourly.site.fields import Section
from dgmon.service.api.http import CSV, JSON, YAML, Request, Response, csv_response
from dgmon.service.api.routing import Routes
from dgmon.service.api.studies import sources_of

routes = Routes("Simulation")

_SYSTEM: dict[str, Any] = {YAML: AnySystem, JSON: AnySystem}
_RESERVE_MS = 5_000
_INSTEAD = "or download the hours and use `dgmon simulate`."


class Formatted(Section):
    format: Literal["json", "csv"] = "json"
    """`csv` gives the simulated hours, instead of the figures."""


class RunQuery(RunQuestion, Formatted):
    pass


class PopulationQuery(PopulationQuestion, Formatted):
    pass


@routes("POST ~/simulations", "edit", reads_only=True, takes=_SYSTEM, answer=RunSummary, gives=(CSV,))
def simulate_system(request: Request, query: RunQuery) -> Response:
    """What the site would have bought with the system in the body, in place of any generator that it has.

    A request may have 732 days.
    """
    done = run(load_system(request.body), _source(request, query), query, _in_time(request))
    return _response(request, done, query)


@routes("POST ~/simulations/calibration", "edit", reads_only=True, takes=_SYSTEM)
def calibrate_system(request: Request, query: CalibrationQuestion) -> CalibrationSummary:
    """Fit what the system in the body leaves open to the site's hours, and test it on hours that are held back.

    The answer's `system` is the body for the other two routes. A request may have 732 days.
    """
    answer = calibrate(load_system(request.body), _source(request, query), query, _in_time(request)).summary
    answer.recalculating = request.site.is_recalculating
    return answer


@routes("POST ~/simulations/population", "edit", reads_only=True, takes=_SYSTEM, answer=Population, gives=(CSV,))
def simulate_customers(request: Request, query: PopulationQuery) -> Response:
    """What many customers like the site would buy together, with the system in the body and without it.

    A request may have 732 days, and 1,830,000 customer-days: 5,000 customers for a year.
    """
    done = population(load_system(request.body), _source(request, query, query.customers), query, _in_time(request))
    return _response(request, done, query)


def _source(request: Request, question: Question, customers: int = 1) -> HourSource:
    (source,) = sources_of(request, [request.site])
    span = question.span(source.plan.zone, source.held)
    days = math.ceil((span.end_ms - span.start_ms) / DAY_MS)
    if days > (most := min(limits.REQUEST_SIMULATED_DAYS, limits.REQUEST_CUSTOMER_DAYS // customers)):
        asked = f"the period has {days:,} days, and a request for {counted(customers, 'customer')} may have {most:,}"
        raise TooLargeError(f"{asked}. Ask for less, {_INSTEAD}", fields=["start", "end"])
    return source


def _in_time(request: Request) -> RowWatcher:
    """Days do not bound the work of a system with many steps in an hour, or of a fit that settles slowly."""

    def watched(rows: Sequence[int]) -> Iterator[int]:
        for row in rows:
            if request.time_left_ms() < _RESERVE_MS:
                raise TooLargeError(f"this takes too long. Ask for a shorter period or fewer customers, {_INSTEAD}")
            yield row

    return watched


def _response(request: Request, done: SystemRun | PopulationRun, query: Formatted) -> Response:
    if query.format == "csv":
        return csv_response(done.hours.as_csv())
    done.summary.recalculating = request.site.is_recalculating
    return Response(done.summary.model_dump_json().encode(), JSON)
