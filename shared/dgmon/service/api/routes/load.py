"""Load research, on one site or on a group."""

from collections.abc import Callable
from typing import TypeVar

from dgmon.analysis.research import params
from dgmon.analysis.research.cogeneration import Cogeneration, cogeneration
from dgmon.analysis.research.demand import Demand, demand
from dgmon.analysis.research.group import Group, group, group_span
from dgmon.analysis.research.hours import HourSource
from dgmon.analysis.research.results import SiteAnswer
from dgmon.analysis.research.sampling import SampleSize, sample_size
from dgmon.analysis.research.solar import SolarAnswer, solar
from dgmon.analysis.research.weather import Weather, weather
from dgmon.analysis.research.wind import WindAnswer, wind
from dgmon.service.api.groups import OfGroup
from dgmon.service.api.http import Request
from dgmon.service.api.routing import Routes
from dgmon.service.api.studies import check_size, sites_named, sources_of

routes = Routes("Load research")

_Question = TypeVar("_Question", bound=params.Question)
_Answer = TypeVar("_Answer", bound=SiteAnswer)


class GroupQuery(OfGroup, params.GroupQuestion):
    pass


@routes("GET /v1/load", "anyone")
def get_group_load(request: Request, query: GroupQuery) -> Group:
    """What a group of sites does together: diversified demand, coincidence, shares, firm generation and ranks.

    Give the group as `sites`, or with the filters of `GET /v1/sites`; with neither, it is every public site. Sites are
    aligned by instant, and the figures are over the hours in which all of them count. `per_site` needs no such hour.
    """
    sites = sites_named(request, [listing.id for listing in query.members(request)])
    sources = sources_of(request, sites)
    check_size(len(sources), group_span(sources, query))
    answer = group(sources, query, found_by_search=not query.sites)
    answer.recalculating = any(site.is_recalculating for site in sites)
    return answer


@routes("GET /v1/load/sample-size", "anyone")
def get_sample_size(request: Request, query: params.SampleSizeQuestion) -> SampleSize:
    """How many sites a simple random sample needs for a stated precision.

    `GET /v1/load` gives the `cv` of a group under `per_site`.
    """
    return sample_size(query)


@routes("GET ~/load", "anyone", cached=True)
def get_site_load(request: Request, query: params.DemandQuestion) -> Demand:
    """A site's peak, load factor, duration curve and profiles, and the peak demand that its generator saved."""
    return _of_site(request, demand, query)


@routes("GET ~/load/weather", "anyone", cached=True)
def get_weather_response(request: Request, query: params.WeatherQuestion) -> Weather:
    """Demand against heating and cooling degree-hours, at the lag that fits best."""
    return _of_site(request, weather, query)


@routes("GET ~/load/cogeneration", "anyone", cached=True)
def get_cogeneration(request: Request, query: params.CogenerationQuestion) -> Cogeneration:
    """The power-to-heat ratio, the share of recovered heat that is used, and efficiency by load band."""
    return _of_site(request, cogeneration, query)


@routes("GET ~/load/wind", "anyone", cached=True)
def get_wind(request: Request, query: params.WindQuestion) -> WindAnswer:
    """Speed at hub height, power density, duration curves, the binned power curve and the power coefficient.

    Heights and sizes that are not given come from `wind` in the site file.
    """
    return _of_site(request, wind, query)


@routes("GET ~/load/solar", "anyone", cached=True)
def get_solar(request: Request, query: params.SolarQuestion) -> SolarAnswer:
    """A PV array's yield and performance ratio; a thermal collector's efficiency line and the solar fraction.

    Sizes that are not given come from `solar` in the site file.
    """
    return _of_site(request, solar, query)


def _of_site(request: Request, analyse: Callable[[HourSource, _Question], _Answer], question: _Question) -> _Answer:
    (source,) = sources_of(request, [request.site])
    check_size(1, question.span(source.plan.zone, source.held))
    answer = analyse(source, question)
    answer.recalculating = request.site.is_recalculating
    return answer
