"""Mail through SES."""

from email.message import EmailMessage
from email.policy import SMTP
from email.utils import formatdate
from typing import TYPE_CHECKING

from botocore.exceptions import ClientError

if TYPE_CHECKING:
    from mypy_boto3_sesv2 import SESV2Client

_REFUSALS = {
    "MessageRejected",
    "BadRequestException",
    "MailFromDomainNotVerifiedException",
    "SendingPausedException",
    "AccountSuspendedException",
}


class MailRefusedError(Exception):
    """Trying again at once would not help, and would hold up other mail."""


class Mailer:
    def __init__(self, client: "SESV2Client", sender: str) -> None:
        self._client, self._sender = client, sender

    def send(self, to: str, subject: str, text: str, pdf: tuple[str, bytes] | None = None) -> None:
        """One recipient a mail, so that contacts never see each other and a bad address stops no other."""
        message = EmailMessage(SMTP.clone(cte_type="7bit"))
        message["From"], message["To"], message["Date"] = self._sender, to, formatdate(usegmt=True)
        # Mail programs would decode "=?…?=" in a site's name, and with it a line break.
        message["Subject"] = " ".join(subject.replace("=?", "= ?").split())
        message["Auto-Submitted"] = "auto-generated"
        message.set_content(text)
        if pdf:
            message.add_attachment(pdf[1], maintype="application", subtype="pdf", filename=pdf[0])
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
