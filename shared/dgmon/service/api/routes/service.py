"""The stack itself."""

from typing import Any, Literal

from dgmon import VERSION
from dgmon.core.catalogue import CHANNELS, FIGURE_GROUPS, STANDARD, CatalogueEntry, Hourly
from dgmon.core.models import Model
from dgmon.core.time_parsing import TimeText
from dgmon.core.timezones import now_ms, utc_text
from dgmon.hourly.site.fields import Section
from dgmon.service.api.http import Request
from dgmon.service.api.parameters import invalid
from dgmon.service.api.routing import Routes
from dgmon.service.aws.messages import JOBS
from dgmon.service.store import reports

routes = Routes("Service")


class Health(Model):
    status: Literal["ok"] = "ok"
    version: str = VERSION


class CatalogueItem(Model):
    label: str
    qualifier: str | None
    """Follows the label, after a comma, where net or gross makes a difference. `{metering}` stands for the site's."""
    kind: str
    """The kind of quantity, such as `electricity`, `heat` or `temperature`."""
    unit: str
    decimals: int | None
    """How many to show a person. Null leaves that to the size of the value."""


class CatalogueChannel(CatalogueItem):
    hourly: Hourly | None
    """Null for an efficiency, which is a ratio of sums."""


class CatalogueFigure(CatalogueItem):
    group: str
    """The heading under which a report lists it."""


class Catalogue(Model):
    channels: dict[str, CatalogueChannel]
    figures: dict[str, CatalogueFigure]


class JobRequest(Section):
    as_of: TimeText | None = None
    """By default, now. With no offset, it is in each site's standard time."""
    site: str | None = None
    """For `reports` and `anomalies`: this site alone."""


class OwedMail(Model):
    address: str
    months: list[str]
    refusal: str | None
    """When and why SES last refused it."""


class MailState(Model):
    sender: str
    owed: list[OwedMail]


class JobStarted(Model):
    job: str


@routes("GET /v1/health", "anyone")
def get_health(request: Request) -> Health:
    """Whether the API is up."""
    return Health()


@routes("GET /v1/catalogue", "anyone")
def get_catalogue(request: Request) -> Catalogue:
    """The label, unit and decimals of every standard channel and figure.

    Reports, statements and mails use the same. A site's own description has the labels of all its channels.
    """
    channels = {
        name: CatalogueChannel(**_described(entry), hourly=STANDARD[name].hourly if name in STANDARD else None)
        for name, entry in CHANNELS.items()
    }
    figures = {
        name: CatalogueFigure(**_described(entry), group=heading)
        for heading, group in FIGURE_GROUPS.items()
        for name, entry in group.items()
    }
    return Catalogue(channels=channels, figures=figures)


def _described(entry: CatalogueEntry) -> dict[str, Any]:
    kind, unit, decimals, _ = entry.kind
    return {"label": entry.label, "qualifier": entry.qualifier, "kind": kind, "unit": unit, "decimals": decimals}


@routes("POST /v1/jobs/{job}", "admin", status=202, choices={"job": tuple(JOBS)})
def start_job(request: Request, body: JobRequest) -> JobStarted:
    """Run a scheduled function now.

    It runs as of the given time. `reports` covers the month before it.
    """
    if body.site and request.path["job"] not in ("reports", "anomalies"):
        raise invalid("site", "only reports and anomalies can be run for one site")
    site_id = request.site_named(body.site).id if body.site else None
    request.cloud.send(JOBS[request.path["job"]](site=site_id, as_of=body.as_of or utc_text(now_ms())))
    return JobStarted(job=request.path["job"])


@routes("GET ~/mail", "manager")
def get_owed_mail(request: Request) -> MailState:
    """The site's reports that SES has not yet taken, and why."""
    work = reports.work_of(request.cloud, request.site_id)
    owed = [
        OwedMail(address=to, months=sorted(months), refusal=work.refusals.get(to)) for to, months in work.owed.items()
    ]
    return MailState(sender=request.cloud.environment.mail_from, owed=owed)
