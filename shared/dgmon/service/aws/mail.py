"""Mail through SES."""

import time
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import formatdate
from typing import TYPE_CHECKING

from botocore.exceptions import ClientError

from dgmon.core.addresses import address_fault, in_ascii

if TYPE_CHECKING:
    from mypy_boto3_sesv2 import SESV2Client

_REFUSALS = {
    "AccessDeniedException",
    "NotFoundException",  # the sender's default configuration set is gone
    "MessageRejected",
    "BadRequestException",
    "MailFromDomainNotVerifiedException",
    "SendingPausedException",
    "AccountSuspendedException",
}


class MailRefusedError(Exception):
    """Trying again at once would not help, and would hold up other mail."""


class Mailer:
    def __init__(self, client: "SESV2Client", sender: str, pause_s: float) -> None:
        self._client, self._sender, self._pause_s, self._last_s = client, sender, pause_s, -pause_s

    def send(self, to: str, subject: str, text: str, pdf: tuple[str, bytes] | None = None) -> None:
        """One recipient a mail, so that contacts never see each other and a bad address stops no other."""
        if fault := address_fault(to):
            raise MailRefusedError(f"SES takes no such address: {fault}")
        to = in_ascii(to)
        message = EmailMessage(SMTP.clone(cte_type="7bit"))
        message["From"], message["To"], message["Date"] = self._sender, to, formatdate(usegmt=True)
        # Mail programs would decode "=?…?=" in a site's name, and with it a line break.
        message["Subject"] = " ".join(subject.replace("=?", "= ?").split())
        message["Auto-Submitted"] = "auto-generated"
        message.set_content(text)
        if pdf:
            message.add_attachment(pdf[1], maintype="application", subtype="pdf", filename=pdf[0])
        time.sleep(max(0, self._last_s + self._pause_s - time.monotonic()))  # to keep within SES's sending rate
        self._last_s = time.monotonic()
        try:
            self._client.send_email(
                FromEmailAddress=self._sender,
                Destination={"ToAddresses": [to]},
                Content={"Raw": {"Data": message.as_bytes()}},
            )
        except ClientError as error:
            if error.response.get("Error", {}).get("Code") in _REFUSALS:
                raise MailRefusedError(str(error)) from None
            raise
