"""Mails the reports that a site's contacts are owed.

A mail is struck off as soon as SES has taken it. Only a failure between those two calls, or an answer from SES that is
lost on its way, can send it twice.
"""

from collections.abc import Iterator

from botocore.exceptions import BotoCoreError, ClientError

from dgmon.analysis.reports import emails
from dgmon.analysis.reports.revisions import Revision, changes
from dgmon.core.periods import Period
from dgmon.core.timezones import now_ms, utc_text
from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.mail import MailRefusedError
from dgmon.service.store import reports
from dgmon.service.store.reports import Issue, Work
from dgmon.service.store.sites import StoredSite


def send_owed(cloud: Cloud, site: StoredSite, work: Work) -> None:
    """A revision goes out at once. Further ones wait for the next scheduled run, or corrections would be a flood."""
    refusals, failures = [], []
    for address in sorted(work.owed.keys() - work.refused):
        try:
            _send_to(cloud, site, address, work)
        except MailRefusedError as error:
            work.refused.add(address)
            work.refusals[address] = f"{utc_text(now_ms())}: {error}"
            refusals.append(f"{address}: {error}")
        except (BotoCoreError, ClientError) as error:
            failures.append(error)
    if refusals:
        text = "\n".join(["SES refused these mails. They are tried again each day.", *refusals])
        cloud.notify_operators(f"dgmon: a report of {site.id} could not be mailed", text)
        reports.save_work(cloud, site.id, work)
    if failures:
        raise failures[0]


def _send_to(cloud: Cloud, site: StoredSite, address: str, work: Work) -> None:
    owed, with_revisions = work.owed[address], address not in work.told
    if address in site.plan.site.recipients("reports"):
        if not with_revisions and min(owed.values(), default=1) > 1:
            return
        for letter, attached, months in _mails(cloud, site, dict(owed), with_revisions):
            pdf = cloud.data.read(reports.owners_pdf_key(site.id, attached))
            name = reports.pdf_name(site.id, attached.month, attached.revision)
            cloud.mail.send(address, letter.subject, letter.text, (name, pdf))
            if max([owed.pop(month) for month in months]) > 1:
                work.told.add(address)
            reports.save_work(cloud, site.id, work)
        if owed and not with_revisions:
            return
    del work.owed[address]
    work.refusals.pop(address, None)
    reports.save_work(cloud, site.id, work)


def _mails(
    cloud: Cloud, site: StoredSite, owed: dict[str, int], with_revisions: bool
) -> Iterator[tuple[emails.Letter, Issue, list[str]]]:
    """One for each new report, and one for all revised ones, with its attachment and the months that it settles."""
    revised, attached = {}, None
    for month, oldest in sorted(owed.items()):
        if (issue := reports.newest(cloud, site.id, month)) is None:
            continue
        if oldest == 1:
            yield (
                emails.first_letter(site.plan.site, Period.month(month), issue.statement, issue.summary),
                issue,
                [month],
            )
        elif with_revisions:
            known, *since = reports.issues(
                cloud, site.id, [(month, revision) for revision in range(oldest - 1, issue.revision + 1)]
            )
            # A correction that was undone again leaves nothing to tell.
            if differences := changes(known.statement, issue.statement, site.plan):
                why = [explanation for issued in since for explanation in issued.explanations]
                revised[Period.month(month)], attached = Revision(issue.revision, differences, why), issue
    if attached:
        yield emails.revision_letter(site.plan.site, revised), attached, [str(month) for month in revised]
