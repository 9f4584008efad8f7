"""What a closing would state now. Its preview and the closing itself both come from here."""

from collections.abc import Iterator
from functools import cached_property

from dgmon.analysis import questions
from dgmon.analysis.reports import wording
from dgmon.analysis.reports.wording import listed, one_line, sentence
from dgmon.analysis.statements import cautions
from dgmon.analysis.statements.account import ClosedPeriod, Line, Standing, cents, sum_usd
from dgmon.analysis.statements.settlement import adjustments, calculate_settlement
from dgmon.analysis.statements.statement import THIS_RELEASE, DraftStatement, Overlap, StatedCorrection
from dgmon.core.errors import ConflictError, counted
from dgmon.core.timezones import Span, utc_text
from dgmon.hourly.site.differences import KeyDifference
from dgmon.hourly.site.second_loggers import loggers_in, mixed_loggers
from dgmon.service.changes import Changes
from dgmon.service.store import edits, sites, statements, uploads
from dgmon.service.store.statements import Books, Closing, ClosingRequest
from dgmon.service.store.uploads import Upload
from dgmon.service.stored_data import StoredData

_NAMED = 10


def standing_of(books: Books, request: ClosingRequest) -> tuple[Standing, str | None]:
    """With the reason why it would have no amount due."""
    if request.is_trial or books.site.plan.site.stage == "staging":
        return "trial", "it is a trial, since the site was in staging"
    return books.account.standing_of(request.span, request.true_up)


def closed_already(books: Books, request: ClosingRequest) -> str | None:
    """The statement that the period has. A trial is none, nor one for information where it can now be paid."""
    standing, last = standing_of(books, request)[0], books.account.last_of(request.span, is_trial=False)
    is_as_good = last and standing != "trial" and (last.due_usd is not None or standing == "information")
    return last.statement_id if last and is_as_good else None


def causes(books: Books, since: Closing, span: Span, basis: Span) -> str:
    """Why a closed period has moved, since that closing."""
    at_ms, versions = (since.closed or since.asked).at_ms, since.stated.get("versions", {})
    is_new = bool(since.closed) and any(
        versions.get(name) != getattr(THIS_RELEASE, name) for name in ("method", "reader")
    )
    found = Changes(books.cloud, books.site, keeps_terms=True).since(at_ms, span, basis, has_new_method=is_new)
    return " ".join(cause.detailed for cause in found)


def explained_lines(books: Books, closing: ClosedPeriod | None = None) -> list[Line]:
    """The lines of a closing, or those that wait for the next, with the causes of each."""
    account, lines = books.account, books.account.lines(books.payments_now, closing)
    for line in lines:
        if line.kind == "balance":
            line.why = " ".join(
                f"{one_line(entry.added.reason, 300)} ({cautions.who(entry.added.author, entry.added.by)})."
                for entry in books.balance_corrections[-_NAMED:]
            )
        elif line.kind == "void":
            line.why = sentence(one_line(books.voids[str(line.statement_id)].added.reason, 300))
        elif line.kind == "adjustment" and account.has_moved(own := str(line.statement_id), books.payments_now):
            span, days = account.periods[own].span, books.site.progress.statement_days.get(own)
            basis = books.site.plan.zone.days_span(*days) if days else span
            line.why = causes(books, books.closings[account.last_stated_on.get(own, own)], span, basis)
        elif line.kind == "adjustment":
            line.why = "The statement that had settled this period was voided."
    return lines


class Draft:
    def __init__(self, books: Books, data: StoredData, request: ClosingRequest) -> None:
        self._books, self._data, self._request = books, data, request
        self._cloud, self._site, self._plan = books.cloud, books.site, books.site.plan
        self._money = self._plan.site.units.money
        # Under another time zone, the period's edges may no longer be those of hours.
        self._span = span = Span(*map(self._plan.zone.hour_start_ms, (request.start_ms, request.end_ms)))
        self.totals = questions.totals_over(data, span)
        self.settlement = calculate_settlement(self.totals, data.days, data.log, span, self._plan)
        self.edits = edits.load(self._cloud, self._site.id)

    @cached_property
    def statement(self) -> DraftStatement:
        books, account, span, label = self._books, self._books.account, self._request.span, self._plan.zone.label
        standing, why_no_due = standing_of(books, self._request)
        period = ClosedPeriod("", span, self.settlement.payments_usd, standing)
        lines, last = explained_lines(books, period), account.last_of(span, is_trial=standing == "trial")
        earlier = statements.parsed(books.content(last.statement_id)) if last else self.settlement
        return DraftStatement(
            **dict(self.settlement),
            standing=standing,
            due_usd=None if why_no_due else sum_usd(line.amount_usd for line in lines),
            currency=self._plan.site.currency,
            why_no_due=why_no_due,
            lines=lines,
            paid_before_usd=account.paid_usd,
            warnings=list(self._warnings(last)),
            supersedes=last.statement_id if last else None,
            differences=adjustments(earlier, self.settlement),
            overlaps=[
                Overlap(statement_id=other.statement_id, start=label(shared.start_ms), end=label(shared.end_ms))
                for other in account.statements.values()
                if other.span != span and (shared := other.span.within(span))
                if other is account.last_of(other.span, is_trial=standing == "trial")
            ],
        )

    def check(self) -> None:
        """Refuse a true-up with a null payment, and an amount other than the one that the closing is bound to."""
        request, statement, account = self._request, self.statement, self._books.account
        null = [name for name, amount_usd in statement.payments_usd.items() if amount_usd is None]
        held = (period.span != request.span and period.span.within(request.span) for period in account.periods.values())
        if null and statement.standing == "account" and any(held):
            raise ConflictError(
                f"A true-up would take back what was paid, since the payment {null[0]} cannot be stated: "
                f"{statement.payments[null[0]].why}. Nothing was closed.",
                code="payment-null",
            )
        if request.expected_due_usd is not None and cents(request.expected_due_usd) != cents(statement.due_usd):
            why = f", since {statement.why_no_due}" if statement.why_no_due else ""
            raise ConflictError(
                f"The amount due has moved since the preview, from {self._money(request.expected_due_usd)} to "
                f"{self._money(statement.due_usd or 0)}{why}. Nothing was closed. Preview it again.",
                code="amount-moved",
            )

    @cached_property
    def corrections(self) -> list[StatedCorrection]:
        label = self._plan.zone.label
        return [
            StatedCorrection(
                **entry.body,
                correction_id=entry.id,
                start=label(entry.body["start_ms"]),
                end=label(entry.body["end_ms"]),
                reason=entry.added.reason,
                by=entry.added.by,
                at=utc_text(entry.added.at_ms),
            )
            for entry in self.edits.in_force
        ]

    @cached_property
    def uploads(self) -> list[Upload]:
        """All of the site's, in the order in which they count."""
        return sorted(uploads.since(self._cloud, self._site.id, 0), key=lambda upload: upload.manifest.order)

    def _warnings(self, superseded: ClosedPeriod | None) -> Iterator[str]:
        settlement, span, plan = self.settlement, self._span, self._plan
        yield from self._changed_settings(superseded)
        yield from cautions.null_payments(settlement)
        yield from self._of_the_account()
        yield from cautions.missing_hours(settlement, plan)
        yield from cautions.unpaid_origins(settlement, plan)
        yield from self._rejected_files()
        yield from self._mixed_loggers()
        yield from cautions.corrected_amounts(self.corrections, span, plan)
        yield from cautions.open_anomalies(self._data.known_anomalies(), span, plan)
        yield from cautions.frozen_stretches(settlement, self.totals, self._data.log, span, plan)
        yield from map(sentence, self.totals.warnings(span))

    def _changed_settings(self, superseded: ClosedPeriod | None) -> Iterator[str]:
        """Since the last closing that had an amount due, or since this period's own, if that is longer ago."""
        books, changes = self._books, Changes(self._cloud, self._site)
        paying = [period for period in books.account.statements.values() if period.due_usd is not None]
        known = [*[period for period in paying if not period.is_void][-1:], *filter(paying.__contains__, [superseded])]
        closed = (books.closings[period.statement_id].closed for period in known if period)
        since = min((event.number for event in closed if event), default=0)
        is_in_production = False  # whoever promotes a site vouches for its settings
        for event in books.settings_events:
            is_news = event.number > since and (is_in_production or since)
            is_in_production = is_in_production or sites.plan_in(event).site.stage == "production"
            if is_news and (moved := changes.settings_changed(event)):
                what = "terms" if any(one.key.startswith("incentive") for one in moved) else "settings"
                day, person = wording.day_text(self._plan.zone.day(event.at_ms)), cautions.who(event.author, event.by)
                yield f"On {day}, {person} changed the {what}: {listed(list(map(_spelled, moved)), _NAMED)}."

    def _of_the_account(self) -> Iterator[str]:
        books, account = self._books, self._books.account
        for statement_id, period in account.periods.items():
            for name, amount_usd in books.payments_now[statement_id].items():
                kept_usd = account.worth(statement_id, books.payments_now)[name]
                if amount_usd is None and period.span != self._span == self._span.within(period.span):
                    yield (
                        f"This period lies inside {account.name(statement_id)}, whose payment {name} cannot be stated. "
                        "To pay for this period by itself, void that statement."
                    )
                elif amount_usd is None and kept_usd and period.span.within(self._span) != period.span:
                    yield (
                        f"The payment {name} for {account.name(statement_id)} can no longer be stated. It keeps its "
                        f"last worth of {self._money(kept_usd)} until that period is closed again."
                    )
        earlier = [name for name in account.statements if not books.closings[name].stated.get("standing")]
        since = (period for name, period in account.statements.items() if name not in earlier)
        if earlier and not books.balance_corrections and all(period.due_usd is None for period in since):
            yield (
                "The statements from before there were accounts are taken to have paid "
                f"{self._money(account.paid_usd)} "
                "in all. If another amount was paid, correct the account's balance before you close."
            )

    def _rejected_files(self) -> Iterator[str]:
        """A rejected file has no dates. It may belong to any period that began before it came."""
        withdrawals, rejected = self.edits.withdrawals, dict[str, Upload]()
        for upload in self.uploads:
            manifest = upload.manifest
            if upload.receipt.status == "processed":  # it was mended, and sent again
                rejected.pop(manifest.filename, None)
            elif upload.receipt.status == "rejected" and not withdrawals.of(manifest.upload_id, manifest.arrived_ms):
                rejected[manifest.filename] = upload
        names = [one_line(name, 80) for name, own in rejected.items() if own.manifest.arrived_ms >= self._span.start_ms]
        if names:
            yield f"{counted(len(names), 'rejected file')} may belong to this period: {listed(names, _NAMED)}."

    def _mixed_loggers(self) -> Iterator[str]:
        """While one of two loggers is silent, the other's values pass for measured."""
        withdrawals = self.edits.withdrawals
        counting = [own for own in self.uploads if not withdrawals.of(own.manifest.upload_id, own.manifest.arrived_ms)]
        of_period = (upload.receipt for upload in counting if upload.touches(self._span))
        known = loggers_in(upload.receipt for upload in counting)
        for source, pair in mixed_loggers(of_period, known, self._plan).items():
            first, second = sorted(pair)
            yield (
                f"The source {source} takes the logs of two loggers ({first}; {second}), so another meter's values "
                "may count as measured. Give each a source, or list both under serial_number if one replaced the other."
            )


def _spelled(difference: KeyDifference) -> str:
    before, after = (
        "none" if value is None else one_line(value, 300) for value in (difference.before, difference.after)
    )
    return f"{difference.key} from “{before}” to “{after}”"
