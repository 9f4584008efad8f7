"""A programme's monthly report: what it adds up, and who gets it how often."""

from datetime import date

import pytest

from dgmon.analysis.anomalies.anomaly import Anomaly
from dgmon.analysis.search.descriptors import usual_spellings
from dgmon.core.periods import Period
from dgmon.core.timezones import DAY_MS, now_ms, utc_text, zone_named
from dgmon.service.aws.messages import ReportsTask
from dgmon.service.jobs import programme_reports
from dgmon.service.store import anomalies, programmes
from tests.research.builders import csv_of
from tests.stack import payee
from tests.stack.harness import Harness
from tests.stack.test_comparisons import replaced
from tests.stack.test_faults import Fault
from tests.stack.test_mail import failing_with

AS_OF, MARCH = "2024-04-02", Period(date(2024, 3, 1))


def site(site_id, technology="microturbine", programme="North", **keys):
    about = {"programme": programme, "prime_movers": [{"technology": technology, "rated_kw": 200}]}
    return payee.site(site_id, name=site_id.title(), about=about, **keys)


def march(year, kwh, days=31):
    hours = [kwh + (1 if hour % 2 else -1) for hour in range(24 * days)]
    return f"log-{year}.csv", csv_of(f"{year}-03-01T00:00", generator_kwh=hours).encode()


def anomaly(title, start, end, energy_kwh, ongoing=False, kind="output-low"):
    days = {"start": date(2024, *start), "end": date(2024, *end)}
    rest = dict.fromkeys(("site", "channel", "message", "remedy", "held_against"), "") | {"size": 0, "evidence": {}}
    return Anomaly(kind=kind, title=title, energy_kwh=energy_kwh, ongoing=ongoing, suspects=[], **days, **rest)


def appoint(stack, email, role="manager", **scope):
    return stack.post("/v1/people", {"email": email, "role": role} | (scope or {"programme": "North"}))


def run(stack, programme="North", as_of=AS_OF):
    """Without the sites' own reports."""
    stack.cloud.send(ReportsTask(programme=programme, as_of=as_of))
    stack.drain()


def readers(stack):
    return sorted(mail["To"] for mail in stack.mails())


@pytest.fixture
def printed(monkeypatch):
    reports = []
    monkeypatch.setattr(programme_reports, "to_pdf", lambda report: reports.append(report) or b"%PDF")
    return reports


@pytest.fixture(scope="module")
def north(tmp_path_factory):
    with Harness(tmp_path_factory.mktemp("stack")) as stack, pytest.MonkeyPatch.context() as patch:
        patch.setattr("dgmon.service.jobs.reports.to_pdf", lambda report: b"%PDF")
        meter = {"name": "Main meter", "calibrated_on": "2023-04-20"}
        later = {"name": "Gas meter", "calibrated_on": "2023-05-01"}
        stack.site_with(site("steady", instruments=[meter, later]), [march(2023, 100), march(2024, 90)])
        stack.site_with(site("new", programme="north", private=True), [march(2024, 50)])
        stack.site_with(site("late", "fuel-cell"), [march(2023, 100), march(2024, 100, days=10)])
        for left_out in ({"synthetic": True}, {"stage": "staging"}, {"programme": "South"}):
            stack.site_with(site(f"other-{next(iter(left_out))}", **left_out), [march(2024, 190, days=1)])
        appoint(stack, "manager@example.org")
        found = [
            anomaly("Over before", (2, 1), (2, 20), 900),
            anomaly("Small", (2, 25), (3, 2), 100),
            anomaly("Large", (3, 20), (4, 1), 500, ongoing=True),
            anomaly("Drift", (1, 1), (4, 1), 700, ongoing=True, kind="drift"),
            anomaly("Begun since", (4, 1), (4, 1), 800, ongoing=True),
        ]
        anomalies.save(stack.cloud, "steady", anomalies.Findings(anomalies=found))
        reports, render = [], programme_reports.to_pdf
        patch.setattr(programme_reports, "to_pdf", lambda report: reports.append(report) or render(report))
        stack.run_job("reports", AS_OF)
        yield stack, next(report for report in reports if report.name.lower() == "north")


def test_only_sites_with_both_months_are_held_against_last_year(north):
    _, report = north
    assert report.technologies.rows == [
        ["Microturbine", "2 of 2", f"{140 * 744:,}", "1", f"{90 * 744:,}", f"{100 * 744:,}", "−10.0 %"],
        ["Fuel cell", "1 of 1", "24,000", "0", "–", "–", "–"],
    ]
    assert report.whole[:4] == ["All", "3 of 3", f"{140 * 744 + 24_000:,}", "1"]
    assert [row[:1] + row[3:5] for row in report.falls.rows] == [["Steady", "−7,440", "−10.0 %"]]
    assert "Other-Synthetic" in report.basis[-1]


def test_it_names_who_is_late_and_what_is_due(north):
    _, report = north
    assert [row[:3] for row in report.late.rows] == [["Late", "10 Mar 2024", "21"]]
    assert report.calibrations.rows == [["Steady", "Main meter", "April 2024"]]
    assert [row[1] for row in report.unclosed.rows] == ["Never closed"] * 3


def test_losses_are_low_output_in_the_month_and_open_anomalies_are_of_any_kind(north):
    _, report = north
    assert [row[1:] for row in report.losses.rows] == [
        ["Large", "Since 20 Mar 2024", "500"],
        ["Small", "25 Feb 2024 to 2 Mar 2024", "100"],
    ]
    assert [row[1] for row in report.open_anomalies.rows] == ["Drift", "Large"]


def test_a_manager_gets_the_pdf_that_only_the_programmes_managers_can_fetch(north):
    stack, _ = north
    (mail,) = stack.mails()
    (attached,) = mail.iter_attachments()
    assert "−10.0 %, at 1 site with both months" in mail.get_body().get_content()
    own, other, partial = (
        stack.post("/v1/tokens", {"role": "manager"} | scope)["token"]
        for scope in ({"programme": "NORTH"}, {"programme": "South"}, {"sites": ["steady"]})
    )
    path = "/v1/programme-reports"
    assert attached.get_content().startswith(b"%PDF-1")
    assert stack.follow(f"{path}/2024-03", own, programme="North") == attached.get_content()
    assert [(found["programme"], found["months"]) for found in stack.get(path, own)["programmes"]] == [
        ("North", ["2024-03"])
    ]
    assert stack.get(path, partial)["programmes"] == []
    for token, status in ((other, 403), (partial, 403), (None, 401)):
        stack.get(f"{path}/2024-03", token, status, programme="North")
    stack.get(f"{path}/2024-02", own, 404, programme="North")


def test_each_manager_in_force_gets_it_once(stack, printed, monkeypatch):
    stack.put_site(site("plant"))
    appoint(stack, "both@example.org")
    appoint(stack, "Both@example.org", sites=None)
    appoint(stack, "refused@example.org")
    appoint(stack, "editor@example.org", "edit")
    appoint(stack, "south@example.org", programme="South")
    appoint(stack, "of-one-site@example.org", sites=["plant"])
    appoint(stack, "expired@example.org", programme="North", expires=utc_text(now_ms() + DAY_MS))
    stack.delete(f"/v1/people/{appoint(stack, 'revoked@example.org')['grant_id']}")
    monkeypatch.setattr(programme_reports, "now_ms", lambda: now_ms() + 2 * DAY_MS)
    stack.services.interceptors.append(refusal := failing_with("MessageRejected", "refused@example.org"))
    run(stack)
    assert readers(stack) == ["both@example.org"]
    assert "refused@example.org" in (stack.folder.path / "operator-notices.txt").read_text()
    stack.services.interceptors.remove(refusal)
    for _ in range(2):
        run(stack, "NORTH")
    assert (readers(stack), len(printed)) == (["both@example.org", "refused@example.org"], 1)


def test_a_run_that_fails_at_any_call_goes_on_and_mails_once(stack, printed):
    stack.put_site(site("plant"))
    appoint(stack, "a@example.org")
    appoint(stack, "b@example.org")
    stack.settle()

    def spare_striking_off(call, proceed):
        """Nothing can tell whether a mail went out, if the very next call fails."""
        nonlocal last
        before, last = last, call.operation
        return proceed() if before == "SendEmail" and call.operation == "PutObject" else fault(call, proceed)

    stack.services.interceptors.append(spare_striking_off)
    for number in range(100):
        last, fault, month = None, Fault("reports", number, after=False), MARCH.plus(-number)
        run(stack, as_of=str(month.plus(1).first))
        assert [mail["To"] for mail in stack.mails() if month.name in mail["Subject"]] in (
            ["a@example.org", "b@example.org"],
            ["b@example.org", "a@example.org"],
        ), fault.struck
        if not fault.struck:
            break
    assert number > 10
    assert all("ThrottlingException" in str(failure) for failure in stack.failures)
    stack.failures.clear()


def test_a_large_programme_is_read_over_several_runs(stack, printed, monkeypatch):
    for site_id in "abc":
        stack.site_with(site(site_id), [march(2024, 100, days=1)])
    monkeypatch.setattr(programme_reports, "_RESERVE_MS", 10**9)
    saved, save = [], programmes.save_work
    monkeypatch.setattr(programmes, "save_work", lambda *given: saved.append(len(given[-1].sites)) or save(*given))
    run(stack)
    assert (saved, [report.whole[1:3] for report in printed]) == ([1, 2, 3, 0], [["3 of 3", "7,200"]])


def test_a_closing_is_in_the_first_report_after_it_and_an_ended_site_stays_until_it_is_paid(
    stack, quick_reports, printed
):
    stack.put_site(site("running"))
    ended = payee.Payee(stack, payee.file(0, 2), name="Ended", about={"programme": "north", "end_date": "2024-01-02"})
    for month, closed in ((4, None), (5, (0, 1)), (6, (1, 2)), (7, None)):
        if closed:
            ended.close(*closed)
        run(stack, as_of=f"2024-0{month}-02")
    assert [report.cards[-1].number for report in printed] == ["–", "$240.00", "$240.00", "–"]
    assert [[row[1:] for row in report.unclosed.rows if row[0] == "Ended"] for report in printed] == [
        [["Never closed", "Monitoring has ended"]],
        [["1 Jan 2024", "Monitoring has ended"]],
        [],
        [],
    ]
    assert {(report.fleet, len(report.late.rows)) for report in printed} == {("1 site, rated 200 kW in all", 1)}


def test_estimated_hours_are_missing_and_a_replaced_plant_has_its_own_row(stack, printed):
    name, content = march(2024, 90)
    lines = content.splitlines(keepends=True)
    stack.site_with(site("holed"), [march(2023, 100), (name, b"".join(lines[:300] + lines[372:]))])
    stack.site_with(replaced(about={"programme": "North"}), [march(2023, 160), march(2024, 80)])
    run(stack)
    (report,) = printed
    assert [row[:2] for row in report.gappy.rows] == [["Holed", "9.7 %"]]
    assert "is estimated" in report.basis[1]
    assert [(row[0], row[3]) for row in report.technologies.rows] == [
        ("Microturbine", "0"),
        ("Microturbine, last year internal combustion engine", "1"),
    ]


def test_a_programme_is_spelled_as_most_of_its_sites_do():
    assert usual_spellings(["NY-CHP", None, "NY-CHP", "ny-chp", "b", "b", "B"]) == {"ny-chp": "NY-CHP", "b": "b"}


def test_amounts_due_are_added_within_a_currency_and_without_the_unpaid_voids(stack, quick_reports, printed):
    for site_id, currency in (("a", "USD"), ("b", "USD"), ("c", "EUR"), ("void", "USD")):
        paid = payee.Payee(stack, payee.file(0, 2), site_id=site_id, about={"programme": "North"}, currency=currency)
        statement = paid.close(0, 1)
    paid.void(statement, paid=False)
    today = zone_named("America/New_York").day(now_ms())
    month = Period.of(today)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(programme_reports.report_months, "month_due", lambda *_: month)
        run(stack)
    run(stack)
    this_month, march_2024 = printed
    assert [row[:3] for row in this_month.money.rows] == [["EUR", "1", "€240.00"], ["USD", "2", "$480.00"]]
    assert (this_month.cards[-1].number, march_2024.money.rows) == ("$480.00", [])
    assert [row[1] for row in this_month.unclosed.rows] == ["1 Jan 2024"] * 3 + ["Never closed"]
