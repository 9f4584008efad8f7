"""Checks a request's query and body, and holds the parameters that many routes share."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, Any, Literal, TypeVar, get_origin

from pydantic import Field, ValidationError

from dgmon.core.errors import Fault, InvalidInputError, nearest, quoted
from dgmon.core.models import Model
from dgmon.core.time_parsing import TimeText, span_between
from dgmon.core.timezones import Span
from dgmon.core.unit_systems import SystemName
from dgmon.hourly.site.fields import Reason, Section, Text
from dgmon.hourly.site.loading import dotted, fault_of
from dgmon.hourly.site.measures import ServedChannels
from dgmon.service.store.sites import StoredSite

_Section = TypeVar("_Section", bound=Section)
_FAULTS_SHOWN = 20

Level = Annotated[int, Field(ge=0, le=3)]
Format = Literal["json", "csv"]


class NoQuery(Section):
    pass


class Between(Section):
    start: TimeText | None = None
    """An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour."""
    end: TimeText | None = None
    """What starts here or later is left out. By default, the end of the last hour."""

    def span(self, site: StoredSite) -> Span | None:
        """As asked, with the site's first or last hour for an end that is not given. None if nothing is left."""
        return span_between(self.start, self.end, site.plan.zone, site.progress.span)

    def held_span(self, site: StoredSite) -> Span | None:
        """Without what lies before the site's first hour or after its last."""
        span, held = self.span(site), site.progress.span
        return span and held and span.within(held)


class InUnits(Section):
    unit_system: SystemName = "us"
    """`metric` gives metric values under metric names, such as generator_fuel_m3, whatever the site's own setting."""


class OfChannels(Between):
    channels: list[str] = Field(default=[], max_length=600)
    """Names, with commas between them. By default, all."""

    def chosen(self, known: Iterable[str], served: ServedChannels | None = None) -> list[str]:
        """Gives the stored names. With `served`, a channel may be asked for by its name there."""
        known, texts = list(known), served.stored_names(self.channels) if served else self.channels
        names = [name.strip() for text in texts for name in text.split(",") if name.strip()]
        for name in names:
            if name not in known:
                raise invalid("channels", f"no channel {quoted(name)}.{nearest(name, known)}")
        return list(dict.fromkeys(names)) or known


class Linking(Section):
    redirect: bool = True
    """With false, the answer is 200 and holds the link."""


class Why(Section):
    reason: Reason | None = None
    """For the audit trail."""
    author: Text | None = None
    """Your name, where a token is shared."""


class Link(Model):
    url: str
    """Presigned, and good for 15 minutes at most."""


def about_data(site: StoredSite) -> dict[str, Any]:
    return {"synthetic": site.plan.site.synthetic, "recalculating": site.is_recalculating}


def invalid(field: str, message: str) -> InvalidInputError:
    return InvalidInputError([Fault(field, message)])


def checked_query(model: type[_Section], pairs: list[tuple[str, str]]) -> _Section:
    given: dict[str, Any] = {}
    for name, value in pairs:
        field = model.model_fields.get(name)
        if field is None:
            hint = nearest(name, model.model_fields) or f" It takes {', '.join(model.model_fields) or 'none'}."
            raise invalid(dotted((name,)), f"this route has no such parameter.{hint}")
        if not value:  # as a form sends a field that was left empty
            continue
        if get_origin(field.annotation) is list:
            given.setdefault(name, []).append(value)
        elif given.setdefault(name, value) != value:
            raise invalid(name, "it is given twice")
    query = checked(model, given)
    for name, value in query:
        if isinstance(value, int) and abs(value) >= 2**63:  # Python's integers have no bound, but polars' do
            raise invalid(name, "it is too large")
    return query


def checked(model: type[_Section], given: Any) -> _Section:
    try:
        return model.model_validate(given)
    except ValidationError as error:
        faults = map(fault_of, error.errors()[:_FAULTS_SHOWN])
        raise InvalidInputError(replace(fault, field=fault.field or "body") for fault in faults) from None
