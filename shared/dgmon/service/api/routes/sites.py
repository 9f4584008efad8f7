"""A site's description and settings."""

from typing import Literal

from dgmon.analysis.reports.wording import channel_label, channel_qualifier, equipment_label
from dgmon.analysis.search.listings import Listing, description_of
from dgmon.analysis.site_files import checked_site
from dgmon.core.catalogue import Hourly
from dgmon.core.errors import NotFoundError, quoted
from dgmon.core.models import Model
from dgmon.core.timezones import utc_text
from dgmon.core.unit_systems import DESCRIBED_UNITS, SystemName
from dgmon.hourly.site.about import Contact, Instrument, PrimeMover
from dgmon.hourly.site.fields import Section
from dgmon.hourly.site.loading import decode
from dgmon.hourly.site.measures import is_difference
from dgmon.hourly.site.model import Site
from dgmon.hourly.site.plan import Plan
from dgmon.hourly.site.sections import EmissionsTest
from dgmon.service.api.http import JSON, YAML, Request, Response
from dgmon.service.api.paging import Paged, page_at
from dgmon.service.api.parameters import Why, invalid
from dgmon.service.api.routing import Routes
from dgmon.service.store import catalogue, commissioning, journal, settings, sites

routes = Routes("Sites")


class ChannelInfo(Model):
    label: str
    """As reports and mails call it."""
    qualifier: str | None
    """As in `/v1/catalogue`."""
    unit: str
    is_difference: bool
    """It is a difference of temperatures, so it converts without its measure's `offset`."""
    hourly: Hourly | None
    """Null for an efficiency, which is a ratio of sums."""
    interval_minutes: int
    calculated: bool
    """From other channels' hours, so it has no interval values and takes no corrections."""


class ShownUnit(Model):
    unit: str
    factor: float
    offset: float
    """Added to the stored value after the factor."""


class EquipmentInfo(PrimeMover):
    label: str
    capacity_kwh: float | None
    since: str | None
    until: str | None
    """Its time in service."""


class CalculationFailure(Model):
    at: str
    message: str
    """What it means, and what to do."""
    retrying: bool
    """The site has been changed since, and is being calculated again."""


class SiteDetail(Listing):
    unit_system: SystemName
    currency: str
    measures: dict[str, ShownUnit]
    """By stored unit, what the site's people see instead. Empty unless the site is metric."""
    channels: dict[str, ChannelInfo]
    equipment: dict[str, EquipmentInfo]
    """Its units. Their channels are named as in engine_1.generator_kwh."""
    instruments: list[Instrument]
    emissions_tests: list[EmissionsTest]
    first_hour: str | None
    last_hour: str | None
    last_good_hour: str | None
    """The last in which the plant itself logged a level 3 value. This tells whether the site is current."""
    updated_at: str | None
    """When its hours were last calculated."""
    recalculating: bool
    """A change is still being worked in, so some figures may be the old ones."""
    calculation_failure: CalculationFailure | None = None
    """Set once the stack has given up calculating the site, until a later calculation succeeds."""
    settings_version: int


class OwnSiteDetail(SiteDetail):
    contacts: list[Contact]
    """Only for those who may read or edit the site."""
    warnings: list[str]
    """What is valid in the site file, but unlikely to be meant. After a change, also who can now see the site, and
    after a promotion the commissioning checks that failed or could not judge."""


class PutSite(Why):
    staging_data: settings.StagingData | None = None
    """Needed to promote a staging site. Discarding takes out every upload, correction, log entry and bill so far."""
    based_on: int | None = None
    """The version that was edited, or 0 for a site that must be new. If another has come since, the answer is 409."""
    hide: bool = False
    """Needed for an edit token to restore a version from the site's staging, which takes it from the public."""
    from_file: bool = False
    """Set by `dgmon site put`, which so can tell its own versions from edits made elsewhere."""


class SettingsQuery(Section):
    stage: Literal["staging", "production"] | None = None
    """Written into the text in place of its own: to promote the site, or to restore a version and keep the stage."""


class SettingsVersion(Model):
    version: int
    at: str
    by: str
    author: str | None
    reason: str | None
    from_file: bool


class SettingsVersions(Model):
    versions: list[SettingsVersion]
    """Newest first."""
    next: str | None


def submitted_plan(request: Request) -> Plan:
    plan = checked_site(request.body)
    if plan.site.id != request.site_id:
        raise invalid("id", f"the site file says {quoted(plan.site.id)}, but the path says {quoted(request.site_id)}")
    return plan


@routes("PUT ~", "edit", takes={YAML: Site, JSON: Site}, answer=OwnSiteDetail, creates=True)
def put_site(request: Request, query: PutSite) -> Response:
    """Register a site, or change its settings.

    The body is the site file. A change recalculates the history: `recalculating` is true until that is done.
    Only a manager or the admin can register a site, promote it, or lock its terms.
    """
    submission = settings.Submission(submitted_plan(request), decode(request.body), request.caller, **dict(query))
    before, is_new = request.found_site, settings.put(request.cloud, submission)
    # Not `request.site`: the change may have taken the site out of the caller's programme.
    if not (site := sites.find(request.cloud, request.site_id)):
        raise RuntimeError("the table lacks a site that was just saved")
    detail = _own(_detail(request, site), site.plan)
    if before:
        cautions = settings.cautions(before, submission.plan, query.staging_data)
        is_promotion = settings.is_promotion(before, submission.plan)
        of_meters = commissioning.warnings_at_promotion(request.cloud, before) if is_promotion else []
        detail.warnings = [*of_meters, *settings.new_dates(before, submission.plan), *cautions, *detail.warnings]
    return Response(detail.model_dump_json().encode(), JSON, 201 if is_new else 200)


@routes("GET ~", "anyone", cached=True, answer=SiteDetail | OwnSiteDetail)
def get_site(request: Request) -> SiteDetail:
    """A site's meta-data, channels and span."""
    detail = _detail(request, request.site)
    return _own(detail, request.site.plan) if request.sees_private else detail


def _own(detail: SiteDetail, plan: Plan) -> OwnSiteDetail:
    return OwnSiteDetail(**dict(detail), contacts=plan.site.contacts, warnings=plan.warnings)


def _detail(request: Request, site: sites.StoredSite) -> SiteDetail:
    plan, progress = site.plan, site.progress
    first_hour, last_hour = (
        None if at is None else plan.zone.label(at) for at in (progress.first_ms, progress.last_ms)
    )
    channels = {
        name: ChannelInfo(
            label=channel_label(name, plan),
            qualifier=channel_qualifier(name, plan),
            unit=output.unit,
            is_difference=is_difference(name, plan),
            hourly=output.hourly,
            interval_minutes=output.interval_minutes,
            calculated=bool(output.calculated_from),
        )
        for name, output in plan.outputs.items()
    }
    derived = catalogue.derived_of(request.cloud, site.id)
    return SiteDetail(
        **description_of(plan),
        derived=derived,
        unit_system=plan.site.unit_system,
        currency=plan.site.currency,
        measures=shown_units(plan),
        channels=channels,
        equipment={name: _equipment_info(name, plan) for name in plan.plant.units},
        instruments=plan.site.instruments,
        emissions_tests=plan.site.emissions_tests,
        first_hour=first_hour,
        last_hour=last_hour,
        last_good_hour=derived.last_good_hour,
        updated_at=utc_text(progress.updated_ms) if progress.updated_ms else None,
        recalculating=site.is_recalculating,
        calculation_failure=_failure_of(site),
        settings_version=site.settings.version,
    )


def shown_units(plan: Plan) -> dict[str, ShownUnit]:
    units = [*DESCRIBED_UNITS, *(output.unit for output in plan.outputs.values())]
    measures = {unit: plan.site.units.measure(unit) for unit in units}
    return {unit: ShownUnit(**measure._asdict()) for unit, measure in measures.items() if measure.converts}


def _equipment_info(name: str, plan: Plan) -> EquipmentInfo:
    unit, service = plan.plant.units[name], plan.plant.service[name]
    return EquipmentInfo(
        **unit.model_dump(include={*PrimeMover.model_fields, "capacity_kwh"}),
        label=equipment_label(name),
        since=unit.since and plan.zone.label(service.start_ms),
        until=unit.until and plan.zone.label(service.end_ms),
    )


def _failure_of(site: sites.StoredSite) -> CalculationFailure | None:
    if site.failure is None:
        return None
    return CalculationFailure(at=utc_text(site.failure.at_ms), message=sites.FAILURE_ADVICE, retrying=not site.is_stuck)


@routes("GET ~/settings", "edit")
def list_settings(request: Request, query: Paged) -> SettingsVersions:
    """The versions of a site's settings."""
    events = journal.events(request.cloud, request.site_id, "settings")[::-1]
    page, next_url = page_at(
        request,
        events,
        query.offset,
        None,
        lambda event: SettingsVersion(
            **dict(event),
            version=int(*event.added),
            at=utc_text(event.at_ms),
            from_file=any("from_file" in body for body in event.added.values()),
        ),
    )
    return SettingsVersions(versions=page, next=next_url)


@routes("GET ~/settings/{version}", "edit", gives=(YAML,))
def get_settings(request: Request, query: SettingsQuery) -> Response:
    """A site file as it was sent.

    The version is a number, or `latest`.
    """
    if (version := request.path["version"]) == "latest":
        text = request.site.settings.document
    elif entry := journal.entries(request.cloud, request.site_id, "settings").get(version):
        text = entry.body["document"]
    else:
        raise NotFoundError(f"no version {quoted(version)}. They run from 1 to {request.site.settings.version}.")
    if query.stage:
        from dgmon.hourly.site.rewriting import with_stage  # brings PyYAML, which a search does not need

        text = with_stage(text, query.stage)
    return Response(text.encode(), f"{YAML}; charset=utf-8")
