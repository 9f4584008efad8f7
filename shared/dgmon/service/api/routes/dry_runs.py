"""What new settings or a correction would do."""

from collections.abc import Iterable, Sequence
from typing import Literal

from dgmon.core.corrections import Correction, correction_from
from dgmon.core.errors import counted
from dgmon.core.models import Model
from dgmon.core.periods import periods
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import Span
from dgmon.hourly.corrections import CorrectionDraft, warnings_about
from dgmon.hourly.site.differences import KeyDifference, differences
from dgmon.hourly.site.loading import decode
from dgmon.hourly.site.model import Site
from dgmon.hourly.site.plan import Plan
from dgmon.service.api.http import JSON, YAML, Request
from dgmon.service.api.parameters import Between
from dgmon.service.api.routes.sites import submitted_plan
from dgmon.service.api.routing import Routes
from dgmon.service.pipeline.dry_run import ChangedFigure, ChangedHour, ChangedUpload, LevelChange, Trial
from dgmon.service.pipeline.workspace import Workspace
from dgmon.service.store import edits, settings, sites

routes = Routes("Corrections")
_RESERVE_MS = 8_000
_PAGE_MONTHS = 24
_MISSING_SHOWN = 20
_DIFFERENCES_SHOWN = 200


class SettingsTrial(Between):
    staging_data: settings.StagingData | None = None
    """As it would be given to promote the site."""
    based_on: int | None = None
    """The version that was edited. With it, the dry run is refused wherever saving with `hide=true` would be."""
    compare: bool = True
    """With false, the site file is checked and its differences are listed, but no hour is compared. That works even
    while the site's calculation has failed."""


class DryRunWarning(Model):
    code: Literal["correction", "missing-column", "staging-data", "visibility", "site-file"]
    message: str
    subject: str | None = None
    """For `missing-column`: what is lacking, without the count of files, which a later page can raise."""


class DryRun(Model):
    months_compared: list[str]
    hours_changed: int
    """The hours in which any channel's value or level differs."""
    levels: list[LevelChange]
    """Those hours by channel. Where `before` equals `after`, only the value differs."""
    hours: list[ChangedHour]
    """The first 200."""
    months: list[ChangedFigure]
    uploads: list[ChangedUpload]
    """Files that would be rejected or discarded, or no longer be rejected."""
    overrides: list[str] = []
    """The corrections that this one would replace where they overlap it."""
    warnings: list[str] = []
    """What the change would do that may not be meant, such as naming a column that the files lack."""
    coded_warnings: list[DryRunWarning] = []
    """The same warnings, each with a code for programs."""
    next: str | None
    """Where time ran out, send the same body here for the months that follow."""

    def warn(self, code: str, messages: Iterable[str], subject: str | None = None) -> None:
        for message in messages:
            self.warnings.append(message)
            self.coded_warnings.append(DryRunWarning(code=code, message=message, subject=subject))


class SettingsDryRun(DryRun):
    differences: list[KeyDifference]
    """The first 200, from the version in force."""
    difference_count: int
    hides: bool
    """The site would leave the public, or go back to staging."""


@routes("POST ~/dry-runs/settings", "edit", takes={YAML: Site, JSON: Site})
def try_settings(request: Request, query: SettingsTrial) -> SettingsDryRun:
    """What a new site file would change.

    Nothing is stored. Whole months are compared: those that `start` and `end` touch, or all.
    """
    site, plan, document = request.site, submitted_plan(request), decode(request.body)
    if query.based_on is not None:
        given = query.model_dump(include={"staging_data", "based_on"})
        settings.check(request.cloud, site, settings.Submission(plan, document, request.caller, hide=True, **given))
    choice = query.staging_data if settings.is_promotion(site, plan) else None
    if query.compare:
        answer = _run(request, query, plan, [], discards=choice == "discard")
    else:
        answer = DryRun(months_compared=[], hours_changed=0, levels=[], hours=[], months=[], uploads=[], next=None)
    answer.warn("staging-data", [_staging_data(request, choice)] if choice else [])
    answer.warn("visibility", settings.cautions(site, plan, query.staging_data))
    answer.warn("site-file", plan.warnings)
    found = differences(site.settings.document, document)
    return SettingsDryRun(
        **dict(answer),
        differences=found[:_DIFFERENCES_SHOWN],
        difference_count=len(found),
        hides=settings.hides(site, plan),
    )


@routes("POST ~/dry-runs/correction", "edit")
def try_correction(request: Request, query: Between, body: CorrectionDraft) -> DryRun:
    """What a correction would change.

    Nothing is stored.
    """
    return _run(request, query, request.site.plan, [correction_from("draft", body.stored(request.site.plan))])


def _staging_data(request: Request, choice: settings.StagingData) -> str:
    corrections = len(edits.load(request.cloud, request.site_id).in_force)
    logged, billed = (len(edits.kept(request.cloud, request.site_id, kind)) for kind in settings.DISCARDED_TOO)
    effect = "Discarding takes out" if choice == "discard" else "Keeping carries into production"
    return (
        f"{effect} every file and hour so far, {counted(corrections, 'correction')}, "
        f"{logged:,} log {'entry' if logged == 1 else 'entries'} and {counted(billed, 'bill')}."
    )


def _run(request: Request, query: Between, plan: Plan, drafts: Sequence[Correction], discards: bool = False) -> DryRun:
    if request.site.is_recalculating:
        message = "the site is being recalculated, so there is nothing to compare with. Try again shortly."
        raise sites.busy_error(request.site, message)

    def has_time() -> bool:
        return request.time_left_ms() > _RESERVE_MS

    work = Workspace.for_reading(request.cloud, request.site)
    trial = Trial(work, plan, [*work.edits.corrections, *drafts])
    cautions = {
        "overrides": [earlier for draft in drafts for earlier in draft.overrides(work.edits.corrections)],
        "warnings": [text for draft in drafts for text in warnings_about(draft, work.edits.corrections, plan)],
    }
    query.span(request.site)  # refuses an end before the start
    asked = Span(instant_ms(query.start or "1900-01-01", plan.zone), instant_ms(query.end or "2200-01-01", plan.zone))
    if discards:
        trial.discard_everything()
    elif not trial.read_files(asked, has_time):
        return _answer(trial, cautions, [], request.url_with())
    span = _at_stake(request, trial, drafts)
    span = span and span.within(asked)
    compared: list[str] = []
    for month in periods(plan.zone.day(span.start_ms), plan.zone.day(span.end_ms - 1), "month") if span else ():
        if len(compared) == _PAGE_MONTHS or (compared and not has_time()):
            return _answer(trial, cautions, compared, request.url_with(start=month.first))
        trial.compare(month)
        compared.append(str(month))
    return _answer(trial, cautions, compared, None)


def _at_stake(request: Request, trial: Trial, drafts: Sequence[Correction]) -> Span | None:
    held = request.site.progress.span
    if drafts:
        return drafts[0].span_at_stake(held)
    # A record that marks the end of its interval belongs to the moment before.
    extents = [(first_ms - 1, last_ms + 1) for first_ms, last_ms in trial.extents]
    extents += [(held.start_ms, held.end_ms)] if held else []
    return Span(min(start for start, _ in extents), max(end for _, end in extents)) if extents else None


def _answer(trial: Trial, cautions: dict[str, list[str]], compared: list[str], next_url: str | None) -> DryRun:
    levels = [
        LevelChange(channel=channel, before=before, after=after, hours=hours)
        for (channel, before, after), hours in sorted(trial.levels.items())
    ]
    answer = DryRun(
        months_compared=compared,
        hours_changed=trial.hours_changed,
        levels=levels,
        hours=trial.hours,
        months=trial.figures,
        overrides=cautions["overrides"],
        uploads=trial.uploads,
        next=next_url,
    )
    answer.warn("correction", cautions["warnings"])
    for lack, files in trial.missing_columns.most_common(_MISSING_SHOWN):
        answer.warn("missing-column", [f"In {counted(files, 'file')}: {lack}"], subject=lack)
    return answer
