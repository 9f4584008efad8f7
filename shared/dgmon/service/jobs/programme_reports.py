"""Issues each programme's monthly report, and mails it to its managers.

The sites are read over as many runs as it takes. A mail is struck off as soon as SES has taken it, so only a failure
between those two calls, or an answer from SES that is lost on its way, can send it twice.
"""

from collections.abc import Callable, Iterator, Sequence
from datetime import date

from botocore.exceptions import BotoCoreError, ClientError

from dgmon.analysis.programme import content
from dgmon.analysis.programme import sites as site_months
from dgmon.analysis.programme.sites import Due, SiteMonth
from dgmon.analysis.reports.emails import Letter
from dgmon.analysis.reports.pdf import to_pdf
from dgmon.analysis.search.descriptors import usual_spellings
from dgmon.analysis.search.listings import Listing
from dgmon.analysis.statements.account import sum_usd
from dgmon.core.errors import quoted
from dgmon.core.periods import Period
from dgmon.core.rights import address_key, programme_key
from dgmon.core.timezones import from_ms, now_ms, zone_named
from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.mail import MailRefusedError
from dgmon.service.aws.messages import ReportsTask
from dgmon.service.jobs import report_months
from dgmon.service.store import alarms, catalogue, grants, programmes, sites, statements
from dgmon.service.store.programmes import Listed, Work
from dgmon.service.store.statements import Books
from dgmon.service.stored_data import OutdatedDaysError, StoredData

_RESERVE_MS = 60_000  # for the slowest site, or for the PDF
_DATA_ALARMS = {
    "no-data": "No data",
    "blank": "Records without values",
    "frozen": "Frozen readings",
    "low-quality": "Bad or missing values",
    "rejected": "Files rejected",
}


def begin(cloud: Cloud, run: ReportsTask, listings: Sequence[Listing]) -> None:
    names = usual_spellings(listing.about.programme for listing in listings)
    cloud.send(*(ReportsTask(programme=name, as_of=run.as_of) for name in names.values() if name))


def report(cloud: Cloud, task: ReportsTask, programme: str, time_left_ms: Callable[[], int]) -> None:
    index = catalogue.index(cloud)
    named = (site_id for site_id, own in index.column("programme").items() if _is_same(own, programme))
    if not (members := [listing for listing in map(index.listing, sorted(named)) if listing.stage == "production"]):
        return
    month = min(report_months.month_due(task.as_of, zone_named(name)) for name in {site.timezone for site in members})
    work = programmes.work_of(cloud, programme, month)
    if work.letter is None:
        # Made-up data is never added to real data.
        counted = [listing for listing in members if not listing.synthetic] or members
        read, listed = {site.id: site for site in work.sites}, programmes.listed_of(cloud, programme, month)
        for listing in counted:
            if listing.id not in read and (site := _read(cloud, listing, month, task.as_of, listed)):
                read[site.id] = site
                if time_left_ms() < _RESERVE_MS:
                    programmes.save_work(cloud, programme, month, Work(sites=list(read.values())))
                    cloud.send(task)
                    return
        if not (found := [read[listing.id] for listing in counted if listing.id in read]):
            return
        is_synthetic = counted[0].synthetic
        left_out = [listing.name for listing in members if listing.synthetic != is_synthetic]
        report = content.compose(programme, month, from_ms(now_ms()).date(), found, left_out, is_synthetic)
        cloud.data.put(programmes.pdf_key(programme, month), to_pdf(report), "application/pdf")
        listed.months |= {due.key: str(month) for site in found for due in site.statements}
        programmes.save_listed(cloud, programme, listed)
        programmes.save_work(cloud, programme, month, work := Work(letter=content.letter(report)))
    if work.letter:
        _mail(cloud, programme, month, work, work.letter)


def _is_same(programme: str | None, other: str | None) -> bool:
    return programme_key(programme) == programme_key(other)


def _read(cloud: Cloud, listing: Listing, month: Period, as_of: str | None, listed: Listed) -> SiteMonth | None:
    site = sites.find(cloud, listing.id)
    # The catalogue can be a moment behind, and another programme's site must not get into this one's report.
    if not (site and _is_same(site.programme, listing.about.programme)):
        return None
    is_monitored = report_months.is_reported(cloud, site, month, as_of)
    data, books, settings = StoredData(cloud, site), Books(cloud, site), site.plan.site
    closed_until, is_closing_due = site_months.closing_state(site.plan, books.account, month)
    is_closing_due &= is_monitored or (settings.about.end_date or date.max) < month.first
    dues = list(_unlisted(books, month, listed))
    carried_usd = sum_usd([*books.worths_usd.values(), -books.account.paid_usd])
    if not (is_monitored or is_closing_due or dues or carried_usd):
        return None
    now, before = (listing.during(period.span(site.plan.zone)) for period in (month, month.plus(-12)))
    try:
        output, last_year = (site_months.output_of(data, period) for period in (month, month.plus(-12)))
        is_recalculating = site.is_recalculating
    except OutdatedDaysError:
        output, last_year, is_recalculating = None, None, True
    last_good_hour, board = listing.derived.last_good_hour, alarms.board_of(cloud, site.id)
    last_good_day = date.fromisoformat(last_good_hour[:10]) if last_good_hour else None
    return SiteMonth(
        id=site.id,
        name=settings.name,
        is_monitored=is_monitored,
        technology=site_months.technology_of(now.about, before.about if last_year else None),
        rated_kw=now.rated_kw,
        currency=settings.currency,
        is_recalculating=is_recalculating,
        output=output,
        last_year=last_year,
        outage_hours=site_months.outage_hours(data, month),
        last_good_day=last_good_day,
        is_late=is_monitored and site_months.is_late(settings, last_good_day, month),
        alarm=next(filter(None, (_DATA_ALARMS.get(alarm.kind) for alarm in (board.alarms if board else ()))), None),
        anomalies=site_months.of_month(data.known_anomalies(), month),
        statements=dues,
        carried_usd=carried_usd,
        closed_until=closed_until,
        is_closing_due=is_closing_due,
        calibrations=site_months.calibrations_due(settings, month),
    )


def _unlisted(books: Books, month: Period, listed: Listed) -> Iterator[Due]:
    """What no other report has, unless it was voided as unpaid, or closed while the site was in another programme."""
    site, zone = books.site, books.site.plan.zone
    for closing in books.closings.values():
        key = f"{site.id}/{closing.id}"
        is_new = listed.months.get(key, str(month)) == str(month)
        if is_new and closing.closed and str(Period.of(zone.day(closing.closed.at_ms))) >= listed.first_month:
            period = books.account.statements[closing.id]
            if period.was_paid and (due_usd := period.due_usd):
                then = sites.plan_of(statements.parsed(books.content(closing.id)).settings).site
                if not then.about.programme or _is_same(then.about.programme, site.programme):
                    first, last = zone.day(period.span.start_ms), zone.day(period.span.end_ms - 1)
                    yield Due(key=key, first=first, last=last, due_usd=due_usd, currency=then.currency)


def _mail(cloud: Cloud, programme: str, month: Period, work: Work, letter: Letter) -> None:
    """To those who manage the programme now. What SES refuses is tried again by each day's run."""
    managers = {
        address_key(grant.email)
        for grant in grants.every(cloud)
        if grant.email and grant.role == "manager" and grant.holds_in(programme) and grant.is_in_force(now_ms())
    }
    if not (owed := sorted(managers - work.mailed)):
        return
    pdf = programmes.pdf_name(month), cloud.data.read(programmes.pdf_key(programme, month))
    refusals, failures = [], []
    for address in owed:
        try:
            cloud.mail.send(address, letter.subject, letter.text, pdf)
        except MailRefusedError as error:
            refusals.append(f"{address}: {error}")
        except (BotoCoreError, ClientError) as error:
            failures.append(error)
        else:
            work.mailed.add(address)
            programmes.save_work(cloud, programme, month, work)
    if refusals:
        text = "\n".join(["SES refused these mails. They are tried again each day.", *refusals])
        cloud.notify_operators(f"dgmon: the report of the programme {quoted(programme)} could not be mailed", text)
    if failures:
        raise failures[0]
