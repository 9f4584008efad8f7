"""Mail on an account whose SES is not as one would wish."""

import json
from types import SimpleNamespace

import pytest
from botocore.exceptions import ClientError
from click.testing import CliRunner

from dgmon.cli.main import dgmon
from dgmon.core.addresses import address_fault
from dgmon.service.aws.mail import Mailer, MailRefusedError
from tests.stack import plant


def contacts(*addresses):
    return [{"name": "Owner", "email": address, "receives": ["reports", "alarms"]} for address in addresses]


def failing_with(code, to):
    def intercept(call, proceed):
        if call.operation == "SendEmail" and call.parameters["Destination"]["ToAddresses"] == [to]:
            raise ClientError({"Error": {"Code": code, "Message": "on configuration-set/default"}}, call.operation)
        return proceed()

    return intercept


def mailer(sent, pause_s=0):
    return Mailer(SimpleNamespace(send_email=lambda **mail: sent.append(mail)), "dgmon@example.org", pause_s)


@pytest.mark.parametrize(
    ("address", "sent_to"),
    [
        ("a.b+c@example.org", "a.b+c@example.org"),
        ("a@Bücher.example", "a@xn--bcher-kva.example"),
        ("a@faß.example", "a@xn--fa-hia.example"),
    ],
)
def test_a_domain_goes_to_ses_in_punycode(address, sent_to):
    mailer(sent := []).send(address, "subject", "text")
    assert sent[0]["Destination"]["ToAddresses"] == [sent_to]
    assert f"To: {sent_to}\r\n".encode() in sent[0]["Content"]["Raw"]["Data"]


@pytest.mark.parametrize("address", ["josé@example.org", "a..b@example.org", "a.@example.org", "a@ex_ample.org"])
def test_an_address_that_ses_refuses_is_refused_with_the_cause(address):
    with pytest.raises(MailRefusedError, match=address_fault(address)):
        mailer([]).send(address, "subject", "text")


def test_a_sender_pauses_between_mails(monkeypatch):
    pauses = []
    monkeypatch.setattr("dgmon.service.aws.mail.time", SimpleNamespace(monotonic=lambda: 50, sleep=pauses.append))
    own = mailer([], pause_s=0.25)
    for _ in range(2):
        own.send("a@example.org", "subject", "text")
    assert pauses == [0, 0.25]


def test_operators_are_told_of_mail_that_is_denied(stack, quick_reports):
    stack.services.interceptors.append(failing_with("AccessDeniedException", "a@example.org"))
    stack.site_with(plant.site(contacts=contacts("a@example.org")), [plant.steady(0)])
    stack.run_job("reports", "2024-02-02")
    stack.run_job("freshness", "2024-02-09")
    notices = (stack.folder.path / "operator-notices.txt").read_text()
    assert notices.count("could not be mailed") == notices.count("on configuration-set/default") == 2


def test_a_digest_that_keeps_failing_holds_up_neither_another_reader_nor_the_next_run(stack):
    stack.site_with(plant.site(contacts=contacts("a@example.org", "b@example.org")), [plant.steady(0)])
    stack.services.interceptors.append(fault := failing_with("InternalFailure", "a@example.org"))

    def run(as_of):
        stack.post("/v1/jobs/freshness", {"as_of": as_of})
        while stack.pollers["freshness"].poll(retry_after_s=3_600):
            pass

    run("2024-02-09")
    assert [mail["To"] for mail in stack.mails()] == ["b@example.org"]
    run("2024-02-20")  # a reminder is due
    assert [mail["To"] for mail in stack.mails()] == ["b@example.org"] * 2
    stack.services.interceptors.remove(fault)
    for message in stack.messages("freshness"):
        message.change_visibility(0)
    stack.failures.clear()
    stack.settle()
    assert "opened" in next(mail["Subject"] for mail in stack.mails() if mail["To"] == "a@example.org")


def test_site_check_warns_of_an_address_or_a_station_that_would_be_refused(tmp_path):
    document = plant.site(contacts=contacts("josé@example.org", "a@bücher.example"))
    for station, warned in (("KITH", []), ("72515", ['sources.air.airport: "72515" will get no weather'])):
        document["sources"]["air"]["airport"] = station
        (path := tmp_path / "site.json").write_text(json.dumps(document))
        result = CliRunner().invoke(dgmon, ["site", "check", str(path)])
        warnings = [line.partition("warning: ")[2].partition(",")[0] for line in result.stderr.splitlines()]
        assert (result.exit_code, warnings) == (0, ['"josé@example.org" will get no mail', *warned])
